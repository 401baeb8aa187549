//! Yeti's typing rules. One pass over the tree states constraints, and `typing-core` solves and explains them.
//!
//! Whatever has been reported gets [`Type::ERROR`], which fits everywhere, so one mistake gives one diagnostic.

mod annotations;
mod bindings;
mod calls;
mod exhaustiveness;
mod expressions;
mod inference;
mod interface;
pub(crate) mod java;
mod library;
mod modules;
mod names;
mod opaque;
mod patterns;
mod restriction;
mod state;
mod structures;
mod typedefs;

use rustc_hash::FxHashMap;
use source_core::{Diagnostic, Name, Names, Span};
use typing_core::coverage::Coverage;
use typing_core::limits::QUOTED_LENGTH;
use typing_core::scopes::Scopes;
use typing_core::{Constructor, Mismatch, Scheme, Type, Types};

use self::inference::Findings;
pub(crate) use self::inference::{Inference, Reference};
pub(crate) use self::interface::{Environment, Interface};
pub(crate) use self::state::{Agreement, StateUse};
use crate::syntax::tree::{ExpressionId, Header, Nodes, Tree};
use crate::types::{Kind, Vocabulary, YetiNotation};

/// Checks one file, whose `names` are those of its `tree`. `unit_name` is the dotted name of its module or program.
pub(crate) fn check_module(
    tree: &Tree,
    names: Names,
    unit_name: &str,
    environment: &dyn Environment,
    trace: bool,
) -> Inference {
    let (vocabulary, types) = Vocabulary::with_store(names);
    let mut checker = Checker {
        nodes: &tree.nodes,
        unit_name,
        environment,
        types: types.with_trace(trace),
        vocabulary,
        findings: Findings::new(tree),
        diagnostics: Vec::new(),
        values: Scopes::new(),
        typedefs: Scopes::new(),
        modules: Vec::new(),
        state: Vec::new(),
        module_indices: FxHashMap::default(),
        library: library::Cache::default(),
        exported_typedefs: Vec::new(),
        implementations: FxHashMap::default(),
        effects: restriction::Effects::default(),
        large_instances: names::LargeInstances::default(),
        coverage: Coverage::new(),
        top_level: tree.body,
        has_unknown_names: false,
        depth: 0,
        java: java::JavaScope::new(tree, unit_name, environment),
    };
    checker.types.reserve(tree.nodes.expressions.len() * 2);
    checker.import_modules();
    let interface = match tree.header {
        Header::Module { name, deprecated } => Some(checker.module(name, deprecated, tree.body)),
        Header::Program { .. } => {
            checker.program(tree.body);
            None
        }
    };
    let state = StateUse::new(&checker.types, checker.state);
    Inference { types: checker.types, diagnostics: checker.diagnostics, interface, state, findings: checker.findings }
}

struct Checker<'a> {
    nodes: &'a Nodes,
    unit_name: &'a str,
    environment: &'a dyn Environment,
    types: Types,
    vocabulary: Vocabulary,
    findings: Findings,
    diagnostics: Vec<Diagnostic>,
    values: Scopes<names::Value>,
    typedefs: Scopes<typedefs::Definition>,
    /// The modules that this file loads, and the index of each by the name that loads it.
    modules: Vec<modules::Module>,
    module_indices: FxHashMap<Name, u32>,
    /// The mutable state of the loaded modules that have any, and then that of this one.
    state: Vec<state::StateRows>,
    library: library::Cache,
    exported_typedefs: Vec<(Name, Scheme)>,
    /// For each opaque type of this file, the bundle of its implementation and parameters.
    implementations: FxHashMap<Constructor, Scheme>,
    effects: restriction::Effects,
    large_instances: names::LargeInstances,
    coverage: Coverage<exhaustiveness::Head<'a>>,
    /// The file's body, whose typedefs and classes are exported.
    top_level: ExpressionId,
    /// Set once a module that could not be loaded has been opened: any unknown name might have come from it.
    has_unknown_names: bool,
    /// How many expressions enclose the present one.
    depth: usize,
    java: java::JavaScope<'a>,
}

impl Checker<'_> {
    fn span(&self, expression: ExpressionId) -> Span {
        self.nodes.expressions[expression].span
    }

    fn text(&self, name: Name) -> &str {
        self.types.names().text(name)
    }

    fn kind(&self, ty: Type) -> Kind<'_> {
        Kind::of(&self.types, ty)
    }

    fn notation(&self) -> YetiNotation<'_> {
        YetiNotation { aliases: &self.findings.aliases }
    }

    fn show(&self, ty: Type) -> String {
        typing_core::Printer::new(&self.types, &self.notation()).with_limit(QUOTED_LENGTH).print(ty)
    }

    fn function(&mut self, parameter: Type, result: Type) -> Type {
        self.vocabulary.function(&mut self.types, parameter, result)
    }

    /// Records an error, and returns the type of whatever it is about.
    #[cold]
    fn report(&mut self, diagnostic: Diagnostic) -> Type {
        // A type that is too large fails at each of its uses, and a chain that is too long at each operand of its end.
        let code = diagnostic.code();
        let recurs = matches!(code, "limit/type-size" | "limit/chain-length");
        if !(recurs && self.diagnostics.last().is_some_and(|last| last.code() == code)) {
            self.diagnostics.push(diagnostic);
        }
        Type::ERROR
    }

    #[cold]
    fn explain(&self, mismatch: &Mismatch) -> Diagnostic {
        mismatch.explain_in(&self.types, &self.notation())
    }

    /// Unifies, and on failure reports the mismatch with the `rule` that asked for it. Returns whether they fit.
    #[inline]
    fn expect(&mut self, expected: Type, found: Type, span: Span, rule: &str) -> bool {
        let Err(mismatch) = self.types.unify(expected, found, span) else { return true };
        self.report(self.explain(&mismatch).with_note(rule));
        false
    }
}
