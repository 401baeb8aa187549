//! Diagnostics as text, for people.

mod excerpt;

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};

use self::excerpt::Excerpt;
use crate::{Diagnostic, SourceFile, Sources, Span, printable};

/// A message that quotes a huge token is cut to this many bytes.
const LONGEST_MESSAGE: usize = 2_000;

/// [`Excerpt`] cuts long lines, so the renderer is given more room than it can use.
const WIDTH: usize = 1 << 20;

/// How rendered text is decorated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Text alone.
    #[default]
    Plain,
    /// Text with ANSI colours.
    Coloured,
}

/// A place to underline.
struct Mark<'a> {
    span: Span,
    kind: AnnotationKind,
    label: Option<&'a str>,
}

impl Diagnostic {
    /// The diagnostic with excerpts of the source, without a final line break.
    ///
    /// Long lines are cut, and whatever would act on a terminal is escaped. Any span is safe to render.
    ///
    /// ```
    /// use source_core::{Diagnostic, Sources, Style};
    ///
    /// let sources = Sources::new();
    /// let span = sources.add("sum", "1 + x").span(4..5);
    /// let diagnostic = Diagnostic::error("name/unknown", "unknown name `x`", span).with_label("not in scope");
    /// assert_eq!(
    ///     diagnostic.render(&sources, Style::Plain),
    ///     "error[name/unknown]: unknown name `x`
    ///  --> sum:1:5
    ///   |
    /// 1 | 1 + x
    ///   |     ^ not in scope"
    /// );
    /// ```
    pub fn render(&self, sources: &Sources, style: Style) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut elements = Vec::new();
        let mut corrections = Vec::new();
        for (file, marks) in self.marks_by_file(sources) {
            elements.push(snippet(&file, &marks, &mut corrections));
        }
        let paragraph = |text: &str| text.lines().map(line).collect::<Vec<_>>().join("\n");
        elements.extend(self.notes().iter().map(|note| Level::NOTE.message(paragraph(note)).into()));
        elements.extend(self.help().map(|help| Level::HELP.message(paragraph(help)).into()));
        let renderer = match style {
            Style::Plain => Renderer::plain(),
            Style::Coloured => Renderer::styled(),
        };
        let report = level.primary_title(line(self.message())).id(self.code()).elements(elements);
        let text = renderer.term_width(WIDTH).render(&[report]);
        corrections.iter().fold(text, |text, (shown, actual)| text.replacen(shown, actual, 1))
    }

    /// The diagnostic's own file comes first, and its own mark first in that.
    fn marks_by_file(&self, sources: &Sources) -> Vec<(SourceFile, Vec<Mark<'_>>)> {
        let own = Mark { span: self.span(), kind: AnnotationKind::Primary, label: self.label() };
        let related = self.related().iter();
        let related =
            related.map(|label| Mark { span: label.span, kind: AnnotationKind::Context, label: Some(&label.message) });
        let mut files: Vec<(SourceFile, Vec<Mark<'_>>)> = Vec::new();
        for mark in std::iter::once(own).chain(related) {
            match files.iter_mut().find(|(file, _)| file.id() == mark.span.file()) {
                Some((_, marks)) => marks.push(mark),
                None => files.extend(sources.file(mark.span.file()).map(|file| (file, vec![mark]))),
            }
        }
        files
    }
}

/// The renderer takes a heading's column from the excerpt. Where cuts and escapes have moved it, the heading that
/// will be shown and the true one are added to `corrections`.
fn snippet(file: &SourceFile, marks: &[Mark<'_>], corrections: &mut Vec<(String, String)>) -> Element<'static> {
    let path = printable(&file.path().to_string_lossy()).into_owned();
    if file.text().is_empty() {
        return Origin::path(path).into();
    }
    let excerpt = Excerpt::new(file, marks.iter().map(|mark| mark.span));
    let primary = marks.iter().find(|mark| mark.kind == AnnotationKind::Primary);
    if let Some(heading) = primary.or_else(|| marks.iter().min_by_key(|mark| mark.span)) {
        let (actual, shown) = excerpt.positions(heading.span);
        if actual != shown {
            let place = |position: crate::Position| format!("{path}:{}:{}", position.line, position.column);
            corrections.push((place(shown), place(actual)));
        }
    }
    let annotations: Vec<_> =
        marks.iter().map(|mark| mark.kind.span(excerpt.range(mark.span)).label(mark.label.map(line))).collect();
    let first_line = excerpt.first_line();
    Snippet::source(excerpt.into_text()).line_start(first_line).path(path).annotations(annotations).into()
}

fn line(text: &str) -> String {
    let kept = &text[..text.floor_char_boundary(LONGEST_MESSAGE)];
    printable(kept).into_owned() + if kept.len() < text.len() { excerpt::CUT } else { "" }
}
