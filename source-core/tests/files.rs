//! Decoding, positions, searching, suggestions and JSON.

use std::path::Path;

use serde_json::{Value, json};
use source_core::{Diagnostic, LoadError, Position, SourceFile, Sources, limits, nearest_name};

fn file(bytes: impl Into<Vec<u8>>) -> SourceFile {
    Sources::new().add("file", bytes)
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn codes(file: &SourceFile) -> Vec<&'static str> {
    file.decoding_diagnostics(&[]).iter().map(Diagnostic::code).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_text() {
    let clean = "a\té\n\n𝄞\n";
    let marked = format!("\u{FEFF}{clean}");
    let saved = [
        marked.clone().into_bytes(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        format!("{clean}\x1A").into_bytes(),
        format!("{clean}\x1A\r\n").into_bytes(),
        utf16(&marked, u16::to_be_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
    ];
    for file in saved.map(file) {
        assert_eq!(file.text(), clean);
        assert!(file.is_well_formed());
    }
}

#[test]
fn bad_bytes_are_a_warning_in_a_comment_and_an_error_elsewhere() {
    let file = file(*b"// caf\xE9\nx\xE9 y\xE9");
    let comment = 0..file.text().find('\n').unwrap();
    let [warning, error] = &file.decoding_diagnostics(&[comment])[..] else { panic!("expected two diagnostics") };
    assert!(!warning.is_error() && error.is_error());
    assert!(error.message().contains("UTF-8"));
    assert_eq!(file.position(error.span().start()), Position { line: 2, column: 2 });
    assert_eq!(error.notes(), ["this is the first of 2 such places"]);
    assert_eq!(file.unexpected_character(error.span().start()), None);
}

#[test]
fn what_is_not_text_gives_one_error() {
    assert_eq!(codes(&file((0..=255).cycle().take(4096).collect::<Vec<u8>>())), ["syntax/binary-file"]);
    assert_eq!(codes(&file(utf16("println 1", u16::to_le_bytes))), ["syntax/encoding"]);
    assert_eq!(codes(&file(*b"\xFF\xFEa\0b")), ["syntax/encoding"]);
    assert_eq!(codes(&file(vec![0; limits::FILE_SIZE + 1])), ["syntax/file-too-large"]);
}

#[test]
fn look_alike_characters_are_named() {
    let message = |text: &str| file(text).unexpected_character(1).unwrap().message().to_owned();
    assert_eq!(message("x“"), "unexpected typographic quote (U+201C)");
    assert_eq!(message("x\u{A0}"), "unexpected non-breaking space (U+00A0)");
    assert_eq!(message("x\u{200B}"), "unexpected invisible zero-width space (U+200B)");
    assert_eq!(message("x§"), "unexpected character `§`");
}

#[test]
fn positions_count_characters_and_lead_back_to_offsets() {
    let file = file("é\tx\n\n𝄞y");
    assert_eq!(file.position(3), Position { line: 1, column: 3 });
    assert_eq!(file.position(1), Position { line: 1, column: 1 }, "inside a character");
    assert_eq!(file.position(1_000), Position { line: 3, column: 3 }, "beyond the end");
    for (offset, _) in file.text().char_indices() {
        assert_eq!(file.offset(file.position(offset)), Some(offset));
    }
    for (line, column) in [(0, 1), (1, 0), (1, 5), (4, 1)] {
        assert_eq!(file.offset(Position { line, column }), None);
    }
}

#[test]
fn columns_are_right_along_a_very_long_line() {
    let line = "aé界𝄞".repeat(512);
    let file = file(format!("é\n{line}"));
    for (column, offset) in (1..).zip(line.char_indices().map(|(offset, _)| offset).chain([line.len()])) {
        assert_eq!(file.position("é\n".len() + offset), Position { line: 2, column });
    }
}

#[test]
fn a_search_tries_folders_then_roots_and_lists_what_it_tried() {
    let sources = Sources::new().with_root("root");
    let (near, far) = (sources.add("near/a.x", ""), sources.add("root/b.X", ""));
    sources.add("root/a.x", "");
    let search = |name: &str| sources.search(&[Path::new("near")], &[name]);
    assert_eq!(search("a.x").unwrap().id(), near.id());
    assert_eq!(search("b.x").unwrap().id(), far.id());
    assert_eq!(sources.load("./root/../near/a.x").unwrap().id(), near.id());
    let Err(LoadError::NotFound { sought }) = search("c.x") else { panic!("c.x was found") };
    assert_eq!(sought, [Path::new("near/c.x"), Path::new("root/c.x")]);
}

#[test]
fn suggestions_are_near_and_stable() {
    assert_eq!(nearest_name("pritnln", ["print", "println"]), Some("println"));
    assert_eq!(nearest_name("none", ["None"]), Some("None"));
    assert_eq!(nearest_name("cat", ["cut", "bat"]), Some("bat"));
    assert_eq!(nearest_name("x", ["x", "y"]), None);
}

#[test]
fn json_is_one_line_that_keeps_every_part() {
    let sources = Sources::new();
    let (first, second) = (sources.add("naïve \"a\"", "é x\nyz"), sources.add("b", "w"));
    let message = "\\ \n \x1b \u{7f} \u{9b} \u{202e} 𝄞";
    let diagnostic = Diagnostic::warning("test/code", message, first.span(3..6))
        .with_label("label")
        .with_related(second.span(0..1), "related")
        .with_note("note");
    let line = diagnostic.to_json(&sources);
    assert_eq!(source_core::printable(&line), line);
    let expected = json!({
        "severity": "warning", "code": "test/code", "message": message, "label": "label",
        "file": "naïve \"a\"", "line": 1, "column": 3, "end_line": 2, "end_column": 2,
        "related": [{ "message": "related", "file": "b", "line": 1, "column": 1, "end_line": 1, "end_column": 2 }],
        "notes": ["note"], "help": null,
    });
    assert_eq!(serde_json::from_str::<Value>(&line).unwrap(), expected);
}

#[test]
fn columns_on_a_huge_line_count_characters() {
    let line = "aé𝄞".repeat(1_000);
    let file = file(format!("é\n{line}"));
    for ((offset, _), column) in line.char_indices().chain([(line.len(), ' ')]).zip(1..) {
        assert_eq!(file.position(offset + 3), Position { line: 2, column });
    }
}
