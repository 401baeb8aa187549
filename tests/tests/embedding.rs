//! The five front ends have one face, and each is enough by itself to embed its language.

fn is_send<T: Send>() {}

fn is_shared<T: Send + Sync>() {}

/// `text` is a correct program in which the last `word` has the type `ty`, and which uses a polymorphic value.
macro_rules! embeds {
    ($front_end:ident, $name:literal, $text:literal, $word:literal, $ty:literal) => {
        #[test]
        fn $front_end() {
            use $front_end::typing_core::StepKind;
            use $front_end::{Checked, Diagnostic, Disk, Options, Parsed, SourceFile, Sources, Step, check, parse};

            is_send::<(Checked, Parsed)>();
            is_shared::<(Options, Sources, SourceFile, Diagnostic, Disk, Step)>();

            let sources = Sources::new();
            let (other, file) = (sources.add("other", $text), sources.add($name, $text));
            assert_eq!(parse(&file).diagnostics(), []);
            assert_eq!(check(&sources, &file, &Options::default()).trace(), []);

            let checked = check(&sources, &file, &Options::default().with_trace(true));
            assert_eq!(checked.diagnostics(), []);
            assert!(!checked.has_errors() && !checked.bindings().is_empty());
            let offset = $text.rfind($word).unwrap();
            assert_eq!(checked.type_at(file.id(), offset).as_deref(), Some($ty));
            assert_eq!([checked.type_at(other.id(), offset), checked.type_at(file.id(), usize::MAX)], [None, None]);

            assert!(checked.trace().iter().any(|step| step.kind() == StepKind::Instantiate));
            for step in checked.trace() {
                assert!(file.span(0..$text.len()).encloses(step.span()), "`{step}` has no place in the file");
            }
        }
    };
}

embeds!(
    yeti_syntax,
    "main.yeti",
    "size = length (readFile 'a' 'UTF-8' do input: input.lines () done); println size",
    "size",
    "number"
);
embeds!(cogent_syntax, "main.cogent", "same : all a. a -> a\nf : U8 -> U8\nf size = same size", "size", "U8");
embeds!(mini_syntax, "main.mini", r"class A {}; let f = \<T>(x:T)->x; let one = new A(); f<A>(one);", "one", "A");
embeds!(
    oopsilon_types,
    "main.oop",
    "| (Integer) n | assert typeof (true ifTrue: [n] ifFalse: [1]) <: Number.",
    "n]",
    "Integer"
);
embeds!(fnatural_syntax, "main.fn", "size = length([1]); size;", "size", "int");

/// The results of the other crates cross threads too.
const _: fn() = || {
    use polyfront::codegen_jvm::class_path::ClassPath;
    use polyfront::codegen_jvm::{Builder, Program};
    use typing_core::subtyping::{Hierarchy, Refusal};
    use typing_core::{Exported, Mismatch, Types};

    is_send::<(Types, Hierarchy, Builder, oopsilon_types::TypeSystem, polyfront::Checked, polyfront::Launch)>();
    is_shared::<(Exported, Mismatch, Refusal, Program, ClassPath, oopsilon_types::Error)>();
    is_shared::<(polyfront::Options, polyfront::Parsed, polyfront::Executable, polyfront::Error)>();
};
