//! The part of a file that one diagnostic shows: escaped, with long lines cut, and with distant lines left blank.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::escape::push_printable;
use crate::{Position, SourceFile, Span};

/// Stands for text that is left out.
pub(super) const CUT: &str = "...";

/// A line of more bytes than this is cut.
const LONGEST_LINE: usize = 200;

/// How many bytes of a cut line are kept on each side of a span's start and end.
const CONTEXT: usize = 40;

/// The renderer shows no line that is further than this from the start or end of a span.
const NEAR_LINES: u32 = 6;

pub(super) struct Excerpt<'a> {
    file: &'a SourceFile,
    text: String,
    first_line: u32,
    /// From each start and end of a span in the file to its offset in `text`.
    offsets: BTreeMap<usize, usize>,
}

impl<'a> Excerpt<'a> {
    pub(super) fn new(file: &'a SourceFile, spans: impl Iterator<Item = Span>) -> Self {
        let ends = spans.map(|span| clamp(file, span)).flat_map(|range| [range.start, range.end]);
        let offsets: BTreeMap<usize, usize> = ends.map(|offset| (offset, 0)).collect();
        let marked: Vec<u32> = offsets.keys().map(|&offset| file.line(offset)).collect();
        let (first_line, last_line) = (marked.first().map_or(1, |&line| line), marked.last().map_or(1, |&line| line));
        let mut start = file.offset(Position { line: first_line, column: 1 }).unwrap_or(0);
        let mut excerpt = Self { file, text: String::new(), first_line, offsets };
        for (number, line) in (first_line..=last_line).zip(file.text()[start..].split('\n')) {
            if marked.iter().any(|marked| marked.abs_diff(number) <= NEAR_LINES) {
                excerpt.push_line(start..start + line.len());
            }
            excerpt.text.push('\n');
            start += line.len() + 1;
        }
        excerpt
    }

    fn push_line(&mut self, line: Range<usize>) {
        let source = self.file.text();
        let mut shown = line.start;
        for window in self.windows(&line) {
            if window.start > shown {
                self.text += CUT;
            }
            for (offset, character) in source[window.clone()].char_indices() {
                self.record(window.start + offset);
                if character == '\t' { self.text.push('\t') } else { push_printable(&mut self.text, character) }
            }
            self.record(window.end);
            shown = window.end;
        }
        if shown < line.end {
            self.text += CUT;
        }
    }

    /// The parts of `line` to show, disjoint and in order.
    fn windows(&self, line: &Range<usize>) -> Vec<Range<usize>> {
        let source = self.file.text();
        let mut windows: Vec<Range<usize>> = Vec::new();
        if line.len() > LONGEST_LINE {
            for (&offset, _) in self.offsets.range(line.start..=line.end) {
                let start = source.floor_char_boundary(offset.saturating_sub(CONTEXT)).max(line.start);
                let end = source.ceil_char_boundary(offset + CONTEXT).min(line.end);
                match windows.last_mut() {
                    Some(last) if start <= last.end + CUT.len() => last.end = end,
                    _ => windows.push(start..end),
                }
            }
        }
        if windows.is_empty() {
            windows.push(line.start..source.floor_char_boundary(line.end.min(line.start + LONGEST_LINE)));
        }
        windows
    }

    fn record(&mut self, offset: usize) {
        self.offsets.entry(offset).and_modify(|shown| *shown = self.text.len());
    }

    /// Where one of the excerpt's spans lies in its text.
    pub(super) fn range(&self, span: Span) -> Range<usize> {
        let range = clamp(self.file, span);
        self.offsets[&range.start]..self.offsets[&range.end]
    }

    /// Where one of the excerpt's spans starts: in the file, and as it is shown.
    pub(super) fn positions(&self, span: Span) -> (Position, Position) {
        let shown_before = self.text[..self.range(span).start].rsplit('\n').next().unwrap_or_default();
        let line = self.file.line(clamp(self.file, span).start);
        (self.file.position(span.start()), Position { line, column: shown_before.chars().count() as u32 + 1 })
    }

    pub(super) fn first_line(&self) -> usize {
        self.first_line as usize
    }

    pub(super) fn into_text(self) -> String {
        self.text
    }
}

/// Whole characters of the file's last line or before, and no line break at the end.
fn clamp(file: &SourceFile, span: Span) -> Range<usize> {
    let text = file.text().strip_suffix('\n').unwrap_or(file.text());
    let start = text.floor_char_boundary(span.start());
    start..start + text[start..text.ceil_char_boundary(span.end())].trim_end_matches('\n').len()
}
