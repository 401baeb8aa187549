//! Cogent's typing rules.
//!
//! Every definition has a signature, so each body is checked on its own, from the outside in. What cannot be decided
//! on the spot waits in the core's [`Solver`]. Once a body's types are solved, the permissions that its variables need
//! are required of them.

mod cases;
mod control;
mod definitions;
mod expressions;
mod globals;
mod mismatches;
mod notation;
mod numbers;
mod patterns;
mod records;
mod settle;
mod vocabulary;
mod written;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use source_core::limits::SUGGESTIONS;
use source_core::{Diagnostic, Name, Names, Span};
use typing_core::coverage::Coverage;
use typing_core::fitting::Solver;
use typing_core::linearity::{Local, Usage};
use typing_core::scopes::Scopes;
use typing_core::{Type, Types};

use self::cases::Case;
use self::definitions::NamedType;
use self::globals::Global;
use self::notation::CogentNotation;
use self::numbers::Numeric;
use self::settle::{Requirement, Task, Unknown};
use self::vocabulary::Vocabulary;
use crate::syntax::Findings;
use crate::syntax::tree::{Identifier, Tree};

/// Types in a message are cut at this many characters.
const SHOWN_LENGTH: usize = 160;

type TypeList = SmallVec<[Type; 8]>;

/// What checking leaves for later questions.
#[derive(Debug)]
pub(crate) struct Typing {
    pub(crate) types: Types,
    pub(crate) globals: Vec<Global>,
    /// The type of each expression and pattern.
    pub(crate) places: Vec<(Span, Type)>,
}

struct Checker<'a> {
    tree: &'a Tree,
    findings: &'a Findings,
    types: Types,
    solver: Solver<Task<'a>>,
    vocabulary: Vocabulary,
    coverage: Coverage<Case>,
    named_types: FxHashMap<Name, NamedType>,
    type_variables: Scopes<Type>,
    globals: Vec<Global>,
    global_indices: FxHashMap<Name, usize>,
    locals: Scopes<Binding>,
    usage: Usage,
    body: Body,
    places: Vec<(Span, Type)>,
    diagnostics: Vec<Diagnostic>,
    errors: usize,
}

/// A local variable in scope.
#[derive(Clone, Copy)]
struct Binding {
    local: Local,
    span: Span,
    /// How many lambdas enclose it.
    lambda_depth: usize,
    /// Set once it has been blamed, so that its other uses are not.
    is_blamed: bool,
}

/// What is gathered from the definition that is being checked.
#[derive(Default)]
struct Body {
    lambda_depth: usize,
    /// The globals that it names, and where.
    references: Vec<(usize, Span)>,
    mentioned_type_variables: FxHashSet<Name>,
    numerics: Vec<Numeric>,
    requirements: Vec<Requirement>,
    unknowns: Vec<Unknown>,
}

pub(crate) fn check(tree: &Tree, names: Names, findings: &Findings, trace: bool) -> (Typing, Vec<Diagnostic>) {
    let mut types = Types::new().with_names(names).with_notation(&CogentNotation).with_trace(trace);
    types.reserve(2 * tree.types.len() + tree.expressions.len());
    let (vocabulary, solver) = Vocabulary::declare(&mut types);
    let mut checker = Checker {
        tree,
        types,
        solver,
        vocabulary,
        coverage: Coverage::new(),
        named_types: FxHashMap::default(),
        type_variables: Scopes::new(),
        globals: Vec::new(),
        global_indices: FxHashMap::default(),
        locals: Scopes::new(),
        usage: Usage::new(),
        body: Body::default(),
        places: Vec::with_capacity(tree.expressions.len() + tree.patterns.len()),
        diagnostics: Vec::new(),
        errors: usize::from(findings.has_errors()),
        findings,
    };
    checker.define_types();
    checker.define_values();
    let Checker { types, globals, places, diagnostics, .. } = checker;
    (Typing { types, globals, places }, diagnostics)
}

impl Checker<'_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error());
        // Past the limit, types are cut off at arbitrary places, and complaints about them mean nothing.
        if !self.solver.operators_mut().is_exhausted() {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports an error, and gives the type that silences its consequences.
    fn refuse(&mut self, diagnostic: Diagnostic) -> Type {
        self.report(diagnostic);
        Type::ERROR
    }

    /// Reports that there is no `what` called `name`, with the nearest of the `candidates`.
    fn unknown_name(&mut self, what: &str, name: Identifier, candidates: impl FnOnce(&Self) -> Vec<Name>) -> Type {
        if self.findings.may_hide(name.name) {
            self.errors += 1;
            return Type::ERROR;
        }
        let candidates = if self.errors < SUGGESTIONS { candidates(self) } else { Vec::new() };
        let text = self.text(name.name);
        let diagnostic = Diagnostic::error("name/unknown", format!("there is no {what} called `{text}`"), name.span);
        self.refuse(diagnostic.with_suggestion(text, candidates.into_iter().map(|candidate| self.text(candidate))))
    }

    /// The error for the second of two things of one name.
    fn duplicate(&self, what: &str, verb: &str, name: Identifier, first: Span) -> Diagnostic {
        Diagnostic::error("name/duplicate", format!("the {what} `{}` is {verb} twice", self.text(name.name)), name.span)
            .with_related(first, format!("first {verb} here"))
    }

    fn text(&self, name: Name) -> &str {
        self.types.names().text(name)
    }

    fn show(&self, ty: Type) -> String {
        self.types.printer().with_limit(SHOWN_LENGTH).print(ty)
    }

    fn variable(&mut self) -> Type {
        self.solver.variable(&mut self.types)
    }

    /// The outermost layer of a type that may still gain bounds, if it is known.
    fn head(&mut self, ty: Type) -> Option<Type> {
        self.solver.operators_mut().reduce(&mut self.types, ty).known()
    }

    /// The outermost layer of the type of a finished expression, if it can be known yet.
    fn shape(&mut self, ty: Type) -> Option<Type> {
        self.solver.shape(&mut self.types, ty).known()
    }
}

/// Each of `names` that repeats an earlier one, with the place of the first.
fn repeats(names: impl ExactSizeIterator<Item = Identifier>) -> Vec<(Identifier, Span)> {
    if names.len() < 2 {
        return Vec::new();
    }
    let mut sorted: SmallVec<[Identifier; 16]> = names.collect();
    sorted.sort_by_key(|identifier| identifier.name);
    let runs = sorted.chunk_by(|first, second| first.name == second.name);
    runs.flat_map(|run| run[1..].iter().map(|&repeat| (repeat, run[0].span))).collect()
}
