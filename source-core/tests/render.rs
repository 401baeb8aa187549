//! Diagnostics as people see them.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use source_core::{Diagnostic, Sources, Style};

fn render(text: &str, range: std::ops::Range<usize>) -> String {
    let sources = Sources::new();
    Diagnostic::error("test/code", "message", sources.add("file", text).span(range)).render(&sources, Style::Plain)
}

#[test]
fn related_places_are_shown_in_their_files() {
    let sources = Sources::new();
    let (main, library) = (sources.add("main", "load list;\n\n\n\nhead 1\n"), sources.add("list", "head xs = 0"));
    let diagnostic = Diagnostic::warning("type/mismatch", "expected a list", main.span(19..20))
        .with_label("a number")
        .with_related(library.span(5..7), "a list")
        .with_related(main.span(5..9), "loaded here")
        .with_note("one\ntwo")
        .with_help("add brackets");
    let expected = "\
warning[type/mismatch]: expected a list
 --> main:5:6
  |
1 | load list;
  |      ---- loaded here
...
5 | head 1
  |      ^ a number
  |
 ::: list:1:6
  |
1 | head xs = 0
  |      -- a list
  |
  = note: one
          two
  = help: add brackets";
    assert_eq!(diagnostic.render(&sources, Style::Plain), expected);
    assert!(diagnostic.render(&sources, Style::Coloured).contains("\x1b["));
}

#[test]
fn a_long_line_is_cut_and_keeps_its_true_column() {
    let text = format!("{}here{}", "é".repeat(100_000), ")".repeat(100_000));
    let rendered = render(&text, 200_000..200_004);
    assert!(rendered.contains("--> file:1:100001\n"), "{rendered}");
    assert!(rendered.contains(&format!("1 | ...{}here{}...\n", "é".repeat(20), ")".repeat(40))), "{rendered}");
    assert!(render(&text, 0..text.len()).len() < 500);
}

#[test]
fn a_span_of_many_lines_is_folded() {
    let text = "line\n".repeat(100_000);
    assert!(render(&text, 0..text.len()).lines().count() < 16);
}

#[test]
fn a_huge_message_is_cut() {
    let sources = Sources::new();
    let diagnostic = Diagnostic::error("test/code", "é".repeat(100_000), sources.add("file", "x").span(0..1));
    assert!(diagnostic.render(&sources, Style::Plain).len() < 3_000);
}

#[test]
fn echoed_text_cannot_act_on_the_terminal() {
    let sources = Sources::new();
    let span = sources.add("a\x1b[2Jb", "\u{202e}\u{9b} x").span(6..7);
    let diagnostic = Diagnostic::error("test/code", "one\ntwo", span).with_label("\x07").with_note("\r\u{2066}");
    let expected = r"error[test/code]: one\ntwo
 --> a\u{1b}[2Jb:1:4
  |
1 | \u{202e}\u{9b} x
  |                ^ \u{7}
  |
  = note: \r\u{2066}";
    assert_eq!(diagnostic.render(&sources, Style::Plain), expected);
}

#[test]
fn the_end_of_the_file_is_shown_after_its_last_line() {
    assert!(render("(1\n", 3..3).ends_with("--> file:2:1\n  |\n1 | (1\n  |   ^"));
    assert_eq!(render("", 0..0), "error[test/code]: message\n--> file");
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_spans_render_as_plain_text(
        pieces in prop::collection::vec((prop::sample::select(vec!["a", " ", "\t", "\n", "é", "界", "\x1b", "\u{301}"]), 0..120usize), 0..8),
        spans in prop::collection::vec((0..600usize, 0..300usize), 1..4),
    ) {
        let sources = Sources::new();
        let file = sources.add("file", pieces.iter().map(|(piece, count)| piece.repeat(*count)).collect::<String>());
        let mut spans = spans.into_iter().map(|(start, length)| file.span(start..start + length));
        let diagnostic = Diagnostic::error("test/code", "message", spans.next().unwrap());
        let diagnostic = spans.fold(diagnostic, |diagnostic, span| diagnostic.with_related(span, "related"));
        let rendered = diagnostic.render(&sources, Style::Plain);
        prop_assert!(!rendered.contains(|character: char| character.is_control() && character != '\n'));
    }
}
