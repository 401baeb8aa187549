//! Type checking. Items are checked in the order in which they run, since Mini has no forward references.

mod bounds;
mod declarations;
mod expressions;
mod fitting;
mod functions;
mod names;
mod written;

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};
use source_core::{Diagnostic, FileId, Name, Names, SourceFile, Sources, Span};
use typing_core::scopes::Scopes;
use typing_core::subtyping::{Hierarchy, Nominal};
use typing_core::{Listing, Type, Types};

use crate::primitives::Primitive;
use crate::program::{Module, Program, Step};
use crate::syntax::tree::{ExpressionId, FunctionId, Item, Statement, Tree, VariableId};
use crate::types::Builtins;

/// How a program is checked.
#[derive(Clone, Debug, Default)]
pub struct Options {
    trace: bool,
}

impl Options {
    /// Records every subtyping goal and instantiation, for [`Checked::trace`].
    #[must_use]
    pub fn with_trace(mut self, trace: bool) -> Self {
        self.trace = trace;
        self
    }
}

/// A program with all that it imports, and what checking has found.
#[derive(Debug)]
pub struct Checked {
    pub(crate) program: Program,
    pub(crate) hierarchy: Hierarchy,
    #[cfg(feature = "jvm")]
    pub(crate) builtins: Builtins,
    pub(crate) typing: Typing,
    diagnostics: Vec<Diagnostic>,
}

/// What the checker knows of the tree.
#[derive(Debug)]
pub(crate) struct Typing {
    /// A literal has the type of the place that it was written in.
    pub expressions: ArenaMap<ExpressionId, Type>,
    pub meanings: ArenaMap<ExpressionId, Meaning>,
    pub variables: ArenaMap<VariableId, Variable>,
    /// The type of each function, without its quantifiers.
    pub functions: ArenaMap<FunctionId, Type>,
    /// Each class by its name, and the type of its constructor.
    pub classes: FxHashMap<Name, (Nominal, Type)>,
    pub fields: FxHashMap<(Nominal, Name), ClassField>,
    /// The expressions of type `array(bottom)` that stand for an empty array of this other type.
    pub emptied: FxHashMap<ExpressionId, Type>,
}

/// What a name or a field selection refers to.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "jvm"), expect(dead_code, reason = "most of it is for the lowering"))]
pub(crate) enum Meaning {
    Variable(VariableId),
    Primitive(&'static Primitive),
    /// A field that is stored in this class.
    ClassField(Nominal),
    StructField,
    /// A field of a value whose type is a variable, so that only its name is known.
    BoundField,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    pub ty: Type,
    /// How many `set` statements assign it.
    pub assignments: u32,
    /// Its value is a lambda, and its type is that lambda's own.
    pub is_lambda: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ClassField {
    /// The class that first declares it.
    pub home: Nominal,
    pub is_virtual: bool,
}

/// Checks a file and the modules that it imports, which come through `sources`.
///
/// A module is sought beside the file that imports it, beside `file`, and in the roots of `sources`. If no `std` is
/// found there, the one that comes with this crate is used.
///
/// ```
/// use mini_syntax::{Options, check};
///
/// let sources = mini_syntax::Sources::new();
/// sources.add("shapes.mini", "class Shape {}; class Disc extends Shape {radius:float};");
/// let file = sources.add("main.mini", "import shapes; let shape:Shape = new Disc(); shape.radius;");
/// let checked = check(&sources, &file, &Options::default());
/// assert_eq!(checked.diagnostics()[0].message(), "`Shape` has no field `radius`");
/// assert_eq!(checked.type_at(file.id(), 42).as_deref(), Some("Disc"));
/// ```
pub fn check(sources: &Sources, file: &SourceFile, options: &Options) -> Checked {
    let (mut names, mut diagnostics) = (Names::new(), Vec::new());
    let program = Program::load(sources, file, &mut names, &mut diagnostics);
    let (hierarchy, builtins) = Builtins::declare(Types::new().with_names(names).with_trace(options.trace));
    let mut checker = Checker::new(&program, hierarchy, builtins, diagnostics);
    for (module, step) in &program.steps {
        checker.module = *module;
        checker.step(step);
    }
    checker.check_writes_through_bounds();
    let Checker { hierarchy, typing, mut diagnostics, .. } = checker;
    source_core::sort_diagnostics(&mut diagnostics);
    Checked {
        program,
        hierarchy,
        #[cfg(feature = "jvm")]
        builtins,
        typing,
        diagnostics,
    }
}

impl Checked {
    /// The errors and warnings, file by file in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether the program is rejected.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Each global of the file itself with its type, in source order. The constructor of `Point` is `new Point`.
    pub fn bindings(&self) -> Vec<(String, String)> {
        let text = |name| self.hierarchy.types().names().text(name);
        let own = self.program.steps.iter().filter(|&&(module, _)| module == 0);
        let bindings = own.filter_map(|(_, step)| match step {
            Step::Item(Item::Statement(Statement::Let { variable, .. })) => Some((
                text(self.program.tree.variables[*variable].name).to_owned(),
                self.typing.variables.get(*variable)?.ty,
            )),
            Step::Item(Item::Class(class)) => {
                Some((format!("new {}", text(class.name.name)), self.typing.classes.get(&class.name.name)?.1))
            }
            _ => None,
        });
        let mut listing = Listing::default();
        bindings.map(|(name, ty)| (name, listing.print(self.hierarchy.printer(), ty))).collect()
    }

    /// The type of the innermost expression or variable at `offset`.
    pub fn type_at(&self, file: FileId, offset: usize) -> Option<String> {
        let tree = &self.program.tree;
        let expressions = self.typing.expressions.iter().map(|(id, &ty)| (tree.expressions[id].span, ty));
        let variables = self.typing.variables.iter().map(|(id, variable)| (tree.variables[id].span, variable.ty));
        source_core::innermost(expressions.chain(variables), file, offset).map(|ty| self.hierarchy.show(ty))
    }

    /// The steps of checking, if [`Options::with_trace`] asked for them.
    pub fn trace(&self) -> &[typing_core::Step] {
        self.hierarchy.types().trace()
    }
}

/// A result whose error is `None` if it follows from one that has been reported.
type Checking<T> = Result<T, Option<Diagnostic>>;

struct Checker<'a> {
    tree: &'a Tree,
    files: &'a [SourceFile],
    hierarchy: Hierarchy,
    builtins: Builtins,
    typing: Typing,
    diagnostics: Vec<Diagnostic>,
    module: Module,
    sight: Vec<names::Sight>,
    variables: Scopes<names::Entry<VariableId>>,
    type_names: Scopes<names::Entry<written::TypeName>>,
    primitives: FxHashMap<Name, (&'static Primitive, Type)>,
    /// The variables whose initialisers are being checked.
    being_defined: Vec<Name>,
    /// The variable `self` of the latest constructor.
    instance: Option<VariableId>,
    /// The classes that have lost an ancestor to an error. What they seem to lack is not reported.
    orphans: FxHashSet<Nominal>,
    bounds: bounds::Uses,
    /// How many fields interfaces have copied from their parents.
    copied_fields: usize,
    is_inside_forall: bool,
}

impl<'a> Checker<'a> {
    fn new(program: &'a Program, hierarchy: Hierarchy, builtins: Builtins, diagnostics: Vec<Diagnostic>) -> Self {
        let count = program.tree.expressions.len();
        let (expressions, meanings) = (ArenaMap::with_capacity(count), ArenaMap::with_capacity(count));
        let (variables, functions, classes, fields, emptied) = Default::default();
        let mut checker = Self {
            tree: &program.tree,
            files: &program.modules,
            hierarchy,
            builtins,
            typing: Typing { expressions, meanings, variables, functions, classes, fields, emptied },
            diagnostics,
            module: 0,
            sight: (0..program.modules.len()).map(names::Sight::of).collect(),
            variables: Scopes::new(),
            type_names: Scopes::new(),
            primitives: FxHashMap::default(),
            being_defined: Vec::new(),
            instance: None,
            orphans: FxHashSet::default(),
            bounds: bounds::Uses::default(),
            copied_fields: 0,
            is_inside_forall: false,
        };
        checker.name_builtin_types();
        checker
    }

    fn step(&mut self, step: &Step) {
        match step {
            Step::Imported(module) => self.import(*module),
            Step::Item(Item::Import { .. }) => {}
            Step::Item(Item::Class(class)) => self.class(class),
            Step::Item(Item::Interface(interface)) => self.interface(interface),
            Step::Item(Item::Statement(statement)) => self.statement(statement),
            Step::Item(Item::Broken(broken)) => self.declare_broken(broken),
        }
    }

    fn text(&self, name: Name) -> &str {
        self.hierarchy.types().names().text(name)
    }

    fn quote(&self, ty: Type) -> String {
        format!("`{}`", self.hierarchy.show_briefly(ty))
    }

    fn span(&self, expression: ExpressionId) -> Span {
        self.tree.expressions[expression].span
    }

    fn report(&mut self, diagnostic: Diagnostic) -> Type {
        self.diagnostics.push(diagnostic);
        Type::ERROR
    }

    fn recover(&mut self, outcome: Checking<Type>) -> Type {
        outcome.unwrap_or_else(|error| error.map_or(Type::ERROR, |diagnostic| self.report(diagnostic)))
    }

    /// Reports the error of `outcome`, if it has one, as `circumstance` completes it.
    fn require(&mut self, outcome: Checking<()>, circumstance: impl FnOnce(&Self, Diagnostic) -> Diagnostic) {
        if let Err(Some(diagnostic)) = outcome {
            self.report(circumstance(self, diagnostic));
        }
    }
}
