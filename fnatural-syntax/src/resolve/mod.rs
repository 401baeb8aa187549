//! Finds what each name means, and the order in which a block's definitions are to be checked.
//!
//! All names of a block are declared before any of its statements is read. The top level is a row of blocks of one
//! statement each that share a scope, so a statement there sees only itself and what came before.

mod errors;
mod patterns;
mod typedefs;

use la_arena::{Arena, ArenaMap, Idx};
use rustc_hash::FxHashSet;
use source_core::limits::with_stack;
use source_core::{Diagnostic, Name, Span};
use typing_core::dependencies::Dependencies;
use typing_core::scopes::Scopes;

use crate::syntax::tree::*;

pub(crate) type BindingId = Idx<Binding>;

#[derive(Debug, Default)]
pub(crate) struct Resolution {
    pub(crate) bindings: Arena<Binding>,
    /// For a name, what it refers to. A name in error has no entry, here and in the other tables.
    pub(crate) uses: ArenaMap<ExpressionId, Use>,
    /// For the right side of a definition, what it defines.
    pub(crate) definitions: ArenaMap<ExpressionId, BindingId>,
    /// For a pattern, the variable that it binds or the constructor that it names.
    pub(crate) patterns: ArenaMap<PatternId, BindingId>,
    pub(crate) constructors: ArenaMap<TypedefId, Vec<BindingId>>,
    pub(crate) types: ArenaMap<AnnotationId, TypeName>,
    /// For a block with definitions, the indices of its statements in recursive groups, each after those it uses.
    pub(crate) groups: ArenaMap<ExpressionId, Vec<Vec<usize>>>,
}

impl Resolution {
    /// What the name at the head of `pattern` stands for.
    pub(crate) fn pattern_kind(&self, pattern: PatternId) -> BindingKind {
        self.patterns.get(pattern).map_or(BindingKind::Faulty, |&binding| self.bindings[binding].kind)
    }
}

#[derive(Debug)]
pub(crate) struct Binding {
    pub(crate) name: Identifier,
    pub(crate) kind: BindingKind,
    /// Whether some [`Use`] of this definition is early.
    pub(crate) is_used_early: bool,
    hidden: Option<BindingId>,
    /// Set while the block that defines the name is being read.
    position: Option<Position>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BindingKind {
    BuiltIn(BuiltIn),
    Definition,
    Variable,
    /// The constructor at this index of the typedef.
    Constructor(TypedefId, usize),
    Type(TypedefId),
    /// Bound by something that has been reported. Its uses raise nothing more.
    Faulty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BuiltIn {
    Head,
    Tail,
    Length,
    Print,
}

const BUILT_INS: [(&str, BuiltIn); 4] =
    [("head", BuiltIn::Head), ("tail", BuiltIn::Tail), ("length", BuiltIn::Length), ("print", BuiltIn::Print)];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Use {
    pub(crate) binding: BindingId,
    /// Whether this may be evaluated before the definition has run.
    #[cfg_attr(not(feature = "jvm"), expect(dead_code, reason = "only running a program tells the difference"))]
    pub(crate) is_early: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum TypeName {
    Parameter(usize),
    Declared(TypedefId),
}

#[derive(Clone, Copy, Debug)]
struct Position {
    /// An index into [`Resolver::blocks`].
    block: usize,
    statement: usize,
    /// The first statement that cannot run without the value. Adjacent functions come into being together.
    ready_from: usize,
}

struct OpenBlock {
    statement: usize,
    function_depth: usize,
    dependencies: Dependencies,
}

struct Resolver<'a> {
    tree: &'a Tree,
    resolution: Resolution,
    scopes: Scopes<BindingId>,
    blocks: Vec<OpenBlock>,
    /// How many function bodies, whose evaluation is put off, lie around the current expression.
    function_depth: usize,
    /// The features and the unknown names that have been reported. Each is reported at its first use only.
    refused: Vec<Feature>,
    unknown: FxHashSet<Name>,
    diagnostics: Vec<Diagnostic>,
}

pub(crate) fn resolve(tree: &Tree) -> (Resolution, Vec<Diagnostic>) {
    let mut resolver = Resolver {
        tree,
        resolution: Resolution::default(),
        scopes: Scopes::new(),
        blocks: Vec::new(),
        function_depth: 0,
        refused: Vec::new(),
        unknown: FxHashSet::default(),
        diagnostics: Vec::new(),
    };
    for (text, built_in) in BUILT_INS {
        if let Some(name) = tree.names.get(text) {
            resolver.bind(Identifier { name, span: Span::default() }, BindingKind::BuiltIn(built_in));
        }
    }
    for statement in tree.top_level.chunks(1) {
        resolver.statements(statement);
    }
    (resolver.resolution, resolver.diagnostics)
}

/// Whether `value` is a function that takes arguments, so that evaluating it runs none of its code.
pub(crate) fn is_function(tree: &Tree, value: ExpressionId) -> bool {
    matches!(&tree.expressions[value].kind, ExpressionKind::Function(function) if function.arity() > 0)
}

impl Resolver<'_> {
    /// Reads statements in the current scope, and tells which of them use which.
    fn statements(&mut self, statements: &[Statement]) -> Dependencies {
        let defined = self.declare_all(statements);
        let dependencies = Dependencies::new(if defined.is_empty() { 0 } else { statements.len() });
        let block = self.blocks.len();
        self.blocks.push(OpenBlock { statement: 0, function_depth: self.function_depth, dependencies });
        for (index, statement) in statements.iter().enumerate() {
            self.blocks[block].statement = index;
            match *statement {
                Statement::Definition(_, value) | Statement::Expression(value) => self.expression(value),
                Statement::Typedef(typedef) => self.field_types(typedef),
                Statement::Unsupported(feature, span, _) => self.refuse(feature, span),
            }
        }
        for binding in defined {
            self.resolution.bindings[binding].position = None;
        }
        self.blocks.pop().map(|block| block.dependencies).unwrap_or_default()
    }

    /// Declares every name of a block, and returns the definitions.
    fn declare_all(&mut self, statements: &[Statement]) -> Vec<BindingId> {
        let (mut defined, mut functions_start) = (Vec::new(), 0);
        for (index, statement) in statements.iter().enumerate() {
            match *statement {
                Statement::Definition(name, value) => {
                    if !is_function(self.tree, value) {
                        functions_start = index + 1;
                    }
                    let binding = self.declare(name, BindingKind::Definition);
                    let position = Position { block: self.blocks.len(), statement: index, ready_from: functions_start };
                    self.resolution.bindings[binding].position = Some(position);
                    self.resolution.definitions.insert(value, binding);
                    defined.push(binding);
                }
                Statement::Typedef(typedef) => self.declare_typedef(typedef),
                Statement::Expression(_) => functions_start = index + 1,
                Statement::Unsupported(_, _, ref names) => {
                    for &name in names {
                        self.bind(name, BindingKind::Faulty);
                    }
                }
            }
        }
        defined
    }

    /// Binds `name`, which must be new to its scope and must not hide a constructor.
    fn declare(&mut self, name: Identifier, kind: BindingKind) -> BindingId {
        let is_in_scope = self.scopes.get_in_current(name.name).is_some();
        let clash = self.look_up(name.name).filter(|&earlier| match self.kind(earlier) {
            BindingKind::Faulty => false,
            BindingKind::Constructor(..) => true,
            _ => is_in_scope,
        });
        let binding = self.bind(name, kind);
        if let Some(earlier) = clash {
            self.report_clash(earlier, binding);
            self.bind(name, BindingKind::Faulty);
        }
        binding
    }

    fn bind(&mut self, name: Identifier, kind: BindingKind) -> BindingId {
        let hidden = self.look_up(name.name);
        let binding =
            self.resolution.bindings.alloc(Binding { name, kind, is_used_early: false, hidden, position: None });
        self.scopes.bind(name.name, binding);
        binding
    }

    fn look_up(&self, name: Name) -> Option<BindingId> {
        self.scopes.get(name).copied()
    }

    fn kind(&self, binding: BindingId) -> BindingKind {
        self.resolution.bindings[binding].kind
    }

    fn is_doubtful(&self, name: Name) -> bool {
        self.tree.doubtful.binary_search(&name).is_ok()
    }

    fn expression(&mut self, id: ExpressionId) {
        let Expression { kind, span } = &self.tree.expressions[id];
        with_stack(|| match *kind {
            ExpressionKind::Name(name) => self.name(id, Identifier { name, span: *span }),
            ExpressionKind::Literal(_) | ExpressionKind::Nothing | ExpressionKind::Broken => {}
            ExpressionKind::List(ref elements) => self.expressions(elements),
            ExpressionKind::Function(ref function) => self.function(function, 0),
            ExpressionKind::Call(callee, ref arguments) => {
                self.expression(callee);
                self.expressions(arguments);
            }
            ExpressionKind::Binary(Binary { left, right: Some(right), .. }) => self.expressions(&[left, right]),
            ExpressionKind::Binary(Binary { left, right: None, .. }) => {
                self.function_depth += 1;
                self.expression(left);
                self.function_depth -= 1;
            }
            ExpressionKind::Not(operand) => self.expression(operand),
            ExpressionKind::If { condition, then, otherwise } => self.expressions(&[condition, then, otherwise]),
            ExpressionKind::Switch(ref arguments, ref function) => {
                self.expressions(arguments);
                self.function(function, arguments.len());
            }
            ExpressionKind::Block(_) => {
                self.scopes.enter();
                self.block_in_current_scope(id);
                self.scopes.leave();
            }
            ExpressionKind::Unsupported(feature) => self.refuse(feature, *span),
        });
    }

    fn expressions(&mut self, expressions: &[ExpressionId]) {
        expressions.iter().for_each(|&expression| self.expression(expression));
    }

    fn block_in_current_scope(&mut self, block: ExpressionId) {
        if let ExpressionKind::Block(statements) = &self.tree.expressions[block].kind {
            let groups = self.statements(statements).groups();
            if !groups.is_empty() {
                self.resolution.groups.insert(block, groups);
            }
        }
    }

    /// Reads a function that is given `supplied` arguments on the spot.
    fn function(&mut self, function: &Function, supplied: usize) {
        let is_put_off = usize::from(function.arity() > supplied);
        self.function_depth += is_put_off;
        for clause in &function.clauses {
            self.scopes.enter();
            self.patterns(&clause.patterns);
            self.block_in_current_scope(clause.body);
            self.scopes.leave();
        }
        self.function_depth -= is_put_off;
    }

    fn name(&mut self, id: ExpressionId, name: Identifier) {
        let Some(innermost) = self.look_up(name.name) else { return self.report_unknown_value(name) };
        let binding = self.skip_undefined(innermost);
        match self.kind(binding) {
            BindingKind::Faulty => return,
            BindingKind::Type(typedef) => return self.report_type_as_value(name, typedef),
            _ => {}
        }
        let target = &mut self.resolution.bindings[binding];
        let is_early = target.position.is_some_and(|position| {
            let block = &mut self.blocks[position.block];
            block.dependencies.add(block.statement, position.statement);
            block.statement < position.ready_from
        });
        target.is_used_early |= is_early;
        self.resolution.uses.insert(id, Use { binding, is_early });
    }

    /// A definition that certainly has not run yet does not hide an outer value, so `n = n + 1` reads the outer `n`.
    fn skip_undefined(&self, innermost: BindingId) -> BindingId {
        let is_ahead = |position: Position| {
            let block = &self.blocks[position.block];
            block.function_depth == self.function_depth && block.statement <= position.statement
        };
        let bindings = &self.resolution.bindings;
        std::iter::successors(Some(innermost), |&binding| bindings[binding].hidden)
            .find(|&binding| !bindings[binding].position.is_some_and(is_ahead))
            .filter(|&binding| !matches!(self.kind(binding), BindingKind::Type(_)))
            .unwrap_or(innermost)
    }
}
