//! What the fuzz targets do with an input. Each panics if polyfront breaks a promise.

use std::num::NonZero;

use polyfront::codegen_jvm::class_path::ClassPath;
use polyfront::{Diagnostic, Error, Language, Options, Sources, Style};

/// Parts one input into files. No language needs this control character.
const FILE_SEPARATOR: u8 = 0x1C;

/// Rendering is slow beside checking, and an input can hold a thousand errors of one kind.
const MOST_RENDERED: usize = 8;

/// Parses, checks, queries and compiles `input`, which holds the files `main`, `a` and `b`.
pub fn source(language: Language, input: &[u8]) {
    source_with(language, input, Options::default());
}

/// As [`source`], with further options.
pub fn source_with(language: Language, input: &[u8], options: Options) {
    let sources = Sources::new();
    let parts = input.split(|&byte| byte == FILE_SEPARATOR).zip(["main", "a", "b"]);
    let files: Vec<_> =
        parts.map(|(text, name)| sources.add(format!("{name}.{}", language.extension()), text)).collect();
    let main = &files[0];
    let options = options.with_threads(NonZero::<usize>::MIN).with_trace(input.len().is_multiple_of(8));

    let parsed = polyfront::parse(main).expect("the extension is known");
    inspect(&sources, parsed.diagnostics());
    let checked = polyfront::check(&sources, &files[..1], &options).expect("no Java source is needed");
    inspect(&sources, checked.diagnostics());
    checked.bindings();
    for quarter in 0..=4 {
        checked.type_at(main.id(), input.len() * quarter / 4);
    }
    if language.runs() && !checked.has_errors() {
        match checked.compile(&options.with_optimisation(!input.len().is_multiple_of(3))) {
            Ok(_) => {}
            Err(Error::Rejected(errors)) => assert_lawful_refusal(&errors),
            Err(error) => panic!("an accepted program was not compiled: {error}"),
        }
    }
}

/// Checks and compiles each of the Yeti `programs`, with `class` on the class path as `library`.
pub fn against_class(class: Vec<u8>, programs: &[&str]) {
    let class_path = ClassPath::new().with_classes([("library", class)]);
    let options = yeti_syntax::Options::default().with_threads(NonZero::<usize>::MIN).with_class_path(class_path);
    for &program in programs {
        let sources = Sources::new();
        let checked = yeti_syntax::check(&sources, &sources.add("user.yeti", program), &options);
        checked.bindings();
        // The errors are much the same each time, and the other targets render enough of them.
        if !checked.has_errors()
            && let Err(errors) = yeti_syntax::compile(&checked, &Default::default())
        {
            assert_lawful_refusal(&errors);
        }
    }
}

/// Every place must lie on characters of its file, and no text may carry a control character to the terminal.
fn inspect(sources: &Sources, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        for span in diagnostic.related().iter().map(|label| label.span).chain([diagnostic.span()]) {
            let file = sources.file(span.file()).expect("a diagnostic lies in a known file");
            assert!(file.text().get(span.start()..span.end()).is_some(), "misplaced: {diagnostic:?}");
        }
    }
    let mut codes = Vec::new();
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        if index >= MOST_RENDERED && codes.contains(&diagnostic.code()) {
            continue;
        }
        codes.push(diagnostic.code());
        let (text, json) = (diagnostic.render(sources, Style::Plain), diagnostic.to_json(sources));
        assert!(!text.contains(|character: char| character.is_control() && character != '\n'), "{text:?}");
        assert!(!json.contains(char::is_control), "{json:?}");
    }
}

/// The back end may find a checked program too large, but never senseless.
fn assert_lawful_refusal(errors: &[Diagnostic]) {
    assert!(errors.iter().all(|error| !error.message().contains("invalid IR")), "{errors:?}");
}
