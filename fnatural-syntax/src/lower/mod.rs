//! Lowers a checked program to the IR of `codegen-jvm`.
//!
//! Every value is an object, except that a truth value stays a `boolean` until it is stored or passed.

mod calls;
mod expressions;
mod patterns;
mod runtime;

use codegen_jvm::{Builder, Expr, Options, Program, Type, Variable};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use source_core::{Diagnostic, SourceFile, Span};

use crate::Checked;
use crate::resolve::{BindingId, Resolution, is_function};
use crate::syntax::tree::*;
use runtime::Runtime;
pub use runtime::runtime;

/// Compiles a checked file. The main class is named after the file, and needs the classes of [`runtime()`] to run.
///
/// ```
/// use fnatural_syntax::{Options, Sources};
///
/// let sources = Sources::new();
/// let file = sources.add("answer.fn", "6 * 7;");
/// let checked = fnatural_syntax::check(&sources, &file, &Options::default());
/// let mut program = fnatural_syntax::compile(&checked, &fnatural_syntax::codegen_jvm::Options::default()).unwrap();
/// program.merge(fnatural_syntax::runtime());
/// assert_eq!(program.main_class(), Some("answer"));
/// ```
///
/// # Errors
/// The file's own errors if it has any, or else a limit of the JVM that it exceeds.
pub fn compile(checked: &Checked, options: &Options) -> Result<Program, Vec<Diagnostic>> {
    source_core::require_no_errors(checked.diagnostics())?;
    let Checked { file, tree, resolution, .. } = checked;
    let stem = file.path().file_stem().map_or("main".into(), |stem| stem.to_string_lossy());
    let builder = Builder::new(&stem.replace(|character: char| !character.is_ascii_alphanumeric(), "_"), options);
    let file_name = file.path().file_name().unwrap_or_default().to_string_lossy().replace(char::is_control, "?");
    builder.set_source_file(&file_name);
    let (variables, functions, constructors, literals) = Default::default();
    let runtime = &Runtime::new(&builder);
    Lowering {
        builder: &builder,
        runtime,
        file,
        file_name,
        tree,
        resolution,
        variables,
        functions,
        constructors,
        literals,
    }
    .program();
    builder.finish().map_err(|error| vec![error.explain(file.span(0..0))])
}

struct Lowering<'a> {
    builder: &'a Builder,
    runtime: &'a Runtime,
    file: &'a SourceFile,
    file_name: String,
    tree: &'a Tree,
    resolution: &'a Resolution,
    /// Where each value is kept. A function has a variable only if it is used early.
    variables: ArenaMap<BindingId, Variable>,
    functions: ArenaMap<BindingId, calls::Known>,
    /// The constant for each constructor in use: its one value if it has no fields, and otherwise its description.
    constructors: FxHashMap<(TypedefId, usize), Expr>,
    literals: FxHashMap<Literal, Expr>,
}

impl Lowering<'_> {
    fn program(&mut self) {
        let builder = self.builder;
        let mut code = Vec::new();
        self.declare(&self.tree.top_level, Builder::global, &mut code);
        for statement in &self.tree.top_level {
            code.extend(match *statement {
                Statement::Expression(expression) => Some(builder.call(self.runtime.show, &[self.value(expression)])),
                _ => self.statement(statement),
            });
        }
        let statements = builder.function("top level", &[], Type::VOID);
        builder.define(statements, builder.block(&code, builder.nothing()));
        let program = builder.closure(statements, self.runtime.statements);
        let start = builder.call(self.runtime.start, &[program, builder.string(&self.file_name)]);
        builder.define_main(builder.variable(builder.array_type(Type::STRING)), start);
    }

    fn block(&mut self, statements: &[Statement]) -> Expr {
        let (before, last) = match statements {
            [before @ .., Statement::Expression(last)] => (before, Some(*last)),
            _ => (statements, None),
        };
        let mut code = Vec::new();
        self.declare(before, Builder::variable, &mut code);
        code.extend(before.iter().filter_map(|statement| self.statement(statement)));
        self.builder.block(&code, last.map_or(self.runtime.nothing, |last| self.expression(last)))
    }

    /// Makes room for the definitions of a block. One that is used early holds `null` until it has run.
    fn declare(
        &mut self,
        statements: &[Statement],
        new_variable: fn(&Builder, Type) -> Variable,
        code: &mut Vec<Expr>,
    ) {
        for statement in statements {
            let Statement::Definition(name, value) = *statement else { continue };
            let binding = self.resolution.definitions[value];
            let is_used_early = self.resolution.bindings[binding].is_used_early;
            if is_used_early || !is_function(self.tree, value) {
                self.variables.insert(binding, new_variable(self.builder, Type::OBJECT));
            }
            if is_used_early {
                code.push(self.builder.bind(self.variables[binding], self.builder.null()));
            }
            if let ExpressionKind::Function(function) = &self.tree.expressions[value].kind
                && function.arity() > 0
            {
                self.functions
                    .insert(binding, self.declare_function(self.tree.names.text(name.name), function.arity()));
            }
        }
    }

    fn statement(&mut self, statement: &Statement) -> Option<Expr> {
        match *statement {
            Statement::Definition(_, value) => self.definition(value),
            Statement::Expression(expression) => Some(self.expression(expression)),
            Statement::Typedef(_) | Statement::Unsupported(..) => None,
        }
    }

    fn definition(&mut self, value: ExpressionId) -> Option<Expr> {
        let binding = self.resolution.definitions[value];
        let store = if self.resolution.bindings[binding].is_used_early { Builder::set } else { Builder::bind };
        let variable = self.variables.get(binding).copied();
        match (self.functions.get(binding).cloned(), &self.tree.expressions[value].kind) {
            (Some(known), ExpressionKind::Function(function)) => {
                self.define_function(&known, function);
                Some(store(self.builder, variable?, self.closure(&known)))
            }
            _ => Some(store(self.builder, variable?, self.value(value))),
        }
    }

    /// The text by which a run-time error points at `span`.
    fn place(&self, span: Span) -> Expr {
        let position = self.file.position(span.start());
        self.builder.string(&format!("{}:{}:{}", self.file_name, position.line, position.column))
    }
}
