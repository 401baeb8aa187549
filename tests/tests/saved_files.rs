//! However an editor saved a file, every language gives the result of the clean one, or names the cause.

use polyfront::{Diagnostic, Language, Options, Sources, Style};

/// A program that uses what is sensitive to line ends, and the file that it imports if its language has imports.
/// Each names one thing that is `missing`.
struct Sample {
    language: Language,
    main: &'static str,
    other: &'static str,
    /// A correct program with `HERE` between two tokens, `TEXT` in a string and `REMARK` in a comment.
    line: &'static str,
}

const SAMPLES: [Sample; 5] = [
    Sample {
        language: Language::Yeti,
        main: "module main;\n/* é\n*/ load other;\ntext = 'é\n';\nf x =\n    x + one;\n{f, text, g = missing} // end\n",
        other: "module other;\n{one = 1,\n    two = 'é' ^ missing}\n",
        line: "x = HERE 1; println 'TEXT' // REMARK",
    },
    Sample {
        language: Language::Cogent,
        main: "#include \"other.cogent\"\n{- é\n-}\nf : <A U8 | B> -> U8\nf v = v\n    | A n -> n + one\n    | B -> missing -- end\n",
        other: "#define one \\\n    1\n#if one\ntwo : U8\ntwo = {- é -} missing\n#endif\n",
        line: "x : String\nx = HERE \"TEXT\" -- REMARK",
    },
    Sample {
        language: Language::Mini,
        main: "import other;\n# é\ndef f(x:int)->int {\n    @addi(x, one)\n};\nmissing; # end\n",
        other: "let one = 1;\n    missing;\n",
        line: "let x = HERE \"TEXT\"; # REMARK",
    },
    Sample {
        language: Language::Oopsilon,
        main: "\"é\n\"\nclass C\n    - (String) m [ ^'é' , missing ]\nend \"end\"\n",
        other: "",
        line: "assert typeof (HERE 'TEXT') == String. \"REMARK\"",
    },
    Sample {
        language: Language::FNatural,
        main: "// é\nfn f(x) {\n    x + 1\n}\n\"é\" @@ missing; // end\n",
        other: "",
        line: "x = HERE \"TEXT\"; // REMARK",
    },
];

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(unit).collect()
}

type Form = (&'static str, fn(&str) -> Vec<u8>);

const FORMS: [Form; 8] = [
    ("a byte-order mark", |text| format!("\u{FEFF}{text}").into()),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("tabs", |text| text.replace("\n    ", "\n\t\t\t\t").into()),
    ("no final newline", |text| text.trim_end().into()),
    ("Ctrl-Z", |text| format!("{text}\x1A").into()),
    ("UTF-16 LE with CRLF", |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes)),
    ("UTF-16 BE", |text| utf16(text, u16::to_be_bytes)),
];

/// Each diagnostic with its line and column, and then each binding with its type.
fn outcome(sample: &Sample, folder: &str, extension: &str, save: fn(&str) -> Vec<u8>) -> Vec<String> {
    let sources = Sources::new();
    sources.add(format!("{folder}other.{extension}"), save(sample.other));
    let main = sources.add(format!("{folder}main.{extension}"), save(sample.main));
    let checked = polyfront::check(&sources, &[main], &Options::default()).expect("the extension is known");
    let describe = |diagnostic: &Diagnostic| {
        let (span, file) = (diagnostic.span(), sources.file(diagnostic.span().file()).expect("the file is known"));
        format!("{} {:?} {:?}", diagnostic.code(), file.position(span.start()), file.position(span.end()))
    };
    let bindings = checked.bindings().into_iter().map(|(name, printed)| format!("{name} : {printed}"));
    checked.diagnostics().iter().map(describe).chain(bindings).collect()
}

#[test]
fn every_form_gives_the_result_of_the_clean_file() {
    for sample in &SAMPLES {
        let (language, extension) = (sample.language, sample.language.extension());
        let clean = outcome(sample, "", extension, |text| text.into());
        let errors = clean.iter().take_while(|line| line.starts_with("name/unknown")).count();
        assert_eq!(errors, if sample.other.is_empty() { 1 } else { 2 }, "{language}: {clean:#?}");
        for (form, save) in FORMS {
            assert_eq!(outcome(sample, "", extension, save), clean, "{language} with {form}");
        }
        let renamed = outcome(sample, "Mes données/", &extension.to_uppercase(), |text| text.into());
        assert_eq!(renamed, clean, "{language} under another name");
    }
}

/// Whether each diagnostic of `contents` is an error, and its text. Neither that nor its JSON may hold controls.
fn report(language: Language, contents: Vec<u8>) -> Vec<(bool, String)> {
    let sources = Sources::new();
    let file = sources.add(format!("main.{}", language.extension()), contents);
    let checked = polyfront::check(&sources, &[file], &Options::default()).expect("the extension is known");
    let render = |diagnostic: &Diagnostic| {
        let text = diagnostic.render(&sources, Style::Plain);
        for line in text.split('\n').chain([diagnostic.to_json(&sources).as_str()]) {
            assert!(!line.contains(|character: char| character.is_control() || character == '\u{202E}'), "{line:?}");
        }
        (diagnostic.is_error(), text)
    };
    checked.diagnostics().iter().map(render).collect()
}

#[test]
fn a_stray_character_is_one_diagnostic_that_names_it() {
    let strays: [(&str, &[u8], bool, &str); 9] = [
        ("REMARK", b"caf\xE9", false, "not valid UTF-8"),
        ("TEXT", b"caf\xE9", true, "not valid UTF-8"),
        ("HERE", b"\xE9", true, "not valid UTF-8"),
        ("HERE", "“".as_bytes(), true, "typographic quote"),
        ("HERE", "\u{200B}".as_bytes(), true, "zero-width space"),
        ("HERE", "\u{FEFF}".as_bytes(), true, "byte-order mark"),
        ("HERE", "\u{202E}".as_bytes(), true, "text-direction mark"),
        ("HERE", b"\x1B", true, "control character"),
        ("HERE", b"\0", true, "control character"),
    ];
    for Sample { language, line, .. } in SAMPLES {
        for (place, stray, is_error, cause) in strays {
            let (before, after) = line.split_once(place).expect("each sample has each place");
            let contents =
                [before.replace("HERE", "").as_bytes(), stray, after.replace("HERE", "").as_bytes()].concat();
            let found = report(language, contents);
            assert!(matches!(&found[..], [(error, text)] if *error == is_error && text.contains(cause)), "{found:#?}");
        }
        let found = report(language, line.replace("HERE", "\u{A0}").into());
        let is_named = matches!(&found[..], [(true, text)] if text.contains("non-breaking space"));
        assert!(if language == Language::Yeti { found.is_empty() } else { is_named }, "{found:#?}");
    }
}

#[test]
fn a_binary_file_is_one_error() {
    let noise: Vec<u8> = (0..20_000u32).map(|index| (index.wrapping_mul(2_654_435_761) >> 13) as u8).collect();
    for Sample { language, main, other, .. } in SAMPLES {
        let found = report(language, noise.clone());
        assert!(matches!(&found[..], [(true, text)] if text.contains("binary file")), "{found:#?}");
        if !other.is_empty() {
            let sources = Sources::new();
            sources.add(format!("other.{}", language.extension()), noise.clone());
            let main = sources.add(format!("main.{}", language.extension()), main);
            let checked = polyfront::check(&sources, &[main], &Options::default()).expect("the extension is known");
            let codes: Vec<_> = checked.diagnostics().iter().map(Diagnostic::code).collect();
            assert_eq!(codes, ["syntax/binary-file"], "imported by {language}");
        }
    }
}
