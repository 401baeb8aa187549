//! Lowering to the JVM. A program and all that it imports become one unit.
//!
//! Atoms are JVM primitives wherever their type is known, and are boxed only as `top`. That is sound because neither a
//! type argument nor a parameter under subtyping can ever turn an atom into anything else.

mod calls;
mod classes;
mod expressions;
mod functions;
mod inlining;
mod primitives;
mod representation;

use std::collections::BTreeMap;
use std::path::Path;

use codegen_jvm::{Builder, ClassFile, Expr, Function, Invoke, Method, Program, Type, Variable};
use rustc_hash::FxHashMap;
use source_core::{Diagnostic, Name, SourceFile, Span};

use crate::check::{Checked, Typing};
use crate::primitives::Primitive;
use crate::program::{Module, Step, is_standard};
use crate::syntax::tree::{ExpressionId, FunctionId, Item, Tree, VariableId};

const CLASSES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/classes.rs"));

/// The classes that every compiled program needs on its class path.
///
/// ```
/// assert!(mini_syntax::runtime().class("polyfront/mini/Program").is_some());
/// ```
pub fn runtime() -> Program {
    CLASSES.iter().map(|&(name, bytes)| ClassFile::new(name, bytes)).collect()
}

/// Compiles a checked program to classes that are named after its file. They need the [`runtime`].
///
/// ```
/// let sources = mini_syntax::Sources::new();
/// let file = sources.add("hello.mini", r#"import std; print("Hello\n");"#);
/// let checked = mini_syntax::check(&sources, &file, &mini_syntax::Options::default());
/// let mut program = mini_syntax::compile(&checked, &mini_syntax::codegen_jvm::Options::default()).unwrap();
/// program.merge(mini_syntax::runtime());
/// assert_eq!(program.main_class(), Some("hello"));
/// ```
///
/// # Errors
/// The program's own errors if it has any, or else a limit of the JVM that it exceeds.
pub fn compile(checked: &Checked, options: &codegen_jvm::Options) -> Result<Program, Vec<Diagnostic>> {
    source_core::require_no_errors(checked.diagnostics())?;
    let file = &checked.program.modules[0];
    let name = identifier(&file.path().file_stem().map_or("main".into(), |stem| stem.to_string_lossy()));
    let builder = Builder::new(&name, options);
    builder.set_source_file(&source_name(file, file));
    let mut lowering = Lowering {
        builder: &builder,
        checked,
        tree: &checked.program.tree,
        typing: &checked.typing,
        layouts: representation::Layouts::new(&builder, checked, name),
        file,
        site: 0,
        slots: FxHashMap::default(),
        frames: Vec::new(),
        constructors: FxHashMap::default(),
        primitives: FxHashMap::default(),
    };
    lowering.program();
    builder.finish().map_err(|error| vec![error.explain(file.span(0..0))])
}

/// What a variable has become.
#[derive(Clone, Copy)]
enum Slot {
    /// A global, or a local that is never set.
    Shared(Variable),
    /// A local that is set, of the function that this many others enclose. Closures must copy it.
    Mutable(Variable, usize),
    /// It is always this number or character.
    Constant(ExpressionId),
    /// It is always this function, so calls are direct. With a size, its body is small enough to be inlined.
    Function(Known, Option<usize>),
    Primitive(&'static Primitive),
    /// A parameter of an inlined function, whose argument is this lambda.
    Thunk(ExpressionId),
}

#[derive(Clone, Copy)]
struct Known {
    function: Function,
    source: FunctionId,
}

struct Lowering<'a> {
    builder: &'a Builder,
    checked: &'a Checked,
    tree: &'a Tree,
    typing: &'a Typing,
    layouts: representation::Layouts<'a>,
    /// The file whose items are being lowered.
    file: &'a SourceFile,
    /// The line of the call being inlined. Code that comes from another file is put on it.
    site: u32,
    slots: FxHashMap<VariableId, Slot>,
    /// For each enclosing function, the copies that it takes of mutable locals.
    frames: Vec<BTreeMap<Variable, Variable>>,
    constructors: FxHashMap<Name, classes::Constructor>,
    /// The primitives that have been used as values.
    primitives: FxHashMap<&'static str, Function>,
}

impl<'a> Lowering<'a> {
    fn program(&mut self) {
        let (builder, program) = (self.builder, &self.checked.program);
        let runs = program.steps.chunk_by(|(first, _), (second, _)| first == second);
        let runs: Vec<Expr> = runs.map(|steps| self.run_of_steps(steps)).collect();
        self.enter_module(0);
        let body = builder.function("program", &[], Type::VOID);
        builder.define(body, builder.block(&runs, builder.nothing()));
        let run = builder.method_by_descriptor(Invoke::Interface, "java/lang/Runnable", "run", "()V");
        let start = self.runtime_method("Program", "start", "(Ljava/lang/Runnable;)V");
        let arguments = builder.variable(builder.array_type(Type::STRING));
        builder.define_main(arguments, builder.call(start, &[builder.closure(body, run)]));
    }

    /// Steps of one module become a function of their own, since a function belongs to one source file.
    fn run_of_steps(&mut self, steps: &'a [(Module, Step)]) -> Expr {
        self.enter_module(steps[0].0);
        let mut statements = Vec::new();
        for (_, step) in steps {
            match step {
                Step::Item(Item::Class(class)) => self.class(class),
                Step::Item(Item::Statement(statement)) => self.statement(statement, true, &mut statements),
                _ => {}
            }
        }
        let function = self.builder.function("top level", &[], Type::VOID);
        self.builder.define(function, self.builder.block(&statements, self.builder.nothing()));
        self.builder.call_function(function, &[])
    }

    fn enter_module(&mut self, module: Module) {
        let modules = &self.checked.program.modules;
        self.file = &modules[module];
        self.builder.set_source_file(&source_name(self.file, &modules[0]));
    }

    fn line(&self, span: Span) -> u32 {
        if span.file() == self.file.id() { self.file.line(span.start()) } else { self.site }
    }

    fn text(&self, name: Name) -> &'a str {
        self.checked.hierarchy.types().names().text(name)
    }

    fn optimises(&self) -> bool {
        self.builder.options().optimisation()
    }

    fn runtime_method(&self, class: &str, name: &str, descriptor: &str) -> Method {
        self.builder.method_by_descriptor(Invoke::Static, &format!("polyfront/mini/{class}"), name, descriptor)
    }
}

/// `name` in characters that are safe in any class file and on any file system.
fn identifier(name: &str) -> String {
    name.chars().take(80).map(|character| if character.is_ascii_alphanumeric() { character } else { '_' }).collect()
}

/// What a fault calls `file`: its path from the folder of `main`, so that classes do not depend on where that is.
fn source_name(file: &SourceFile, main: &SourceFile) -> String {
    let path = file.path();
    let relative = main.path().parent().and_then(|folder| path.strip_prefix(folder).ok());
    let shown = relative.filter(|relative| relative.is_relative()).or(path.file_name().map(Path::new));
    shown.filter(|_| !is_standard(file)).unwrap_or(path).to_string_lossy().replace(char::is_control, "?")
}
