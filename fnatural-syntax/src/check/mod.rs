//! The typing rules: Hindley-Milner inference over the resolved tree.
//!
//! What the context expects is handed down into branches, clauses and elements, so that an error lands on the smallest
//! expression that is wrong.

mod coverage;
mod expressions;
mod functions;
mod notation;
mod typedefs;

use la_arena::ArenaMap;
use source_core::{Diagnostic, Span};
use typing_core::coverage::Coverage;
use typing_core::{Constructor, Declaration, Form, Scheme, Type, Types, View};

use crate::resolve::{BindingId, BindingKind, BuiltIn, Resolution};
use crate::syntax::tree::*;

/// The types of a program's parts.
#[derive(Debug)]
pub(crate) struct Typing {
    pub(crate) types: Types,
    pub(crate) bindings: ArenaMap<BindingId, Scheme>,
    pub(crate) expressions: ArenaMap<ExpressionId, Type>,
    pub(crate) patterns: ArenaMap<PatternId, Type>,
}

struct Predefined {
    int: Type,
    char: Type,
    bool: Type,
    string: Type,
    nothing: Type,
    list: Constructor,
    function: Constructor,
}

/// The type that a context wants, and why.
#[derive(Clone, Copy)]
struct Expected {
    ty: Type,
    reason: Reason,
}

#[derive(Clone, Copy)]
enum Reason {
    /// The related places of the mismatch say it all.
    Plain,
    Condition,
    Operand(Operator),
    /// The argument at this index, in a call of this callee.
    Argument(ExpressionId, usize),
    OtherBranch,
    OtherClause,
    OtherElement,
    /// The body of a clause that takes fewer arguments than the one at this place.
    ShortClause(Span),
}

impl Expected {
    fn plain(ty: Type) -> Self {
        Self { ty, reason: Reason::Plain }
    }
}

struct Checker<'a> {
    tree: &'a Tree,
    resolution: &'a Resolution,
    typing: Typing,
    predefined: Predefined,
    declared: ArenaMap<TypedefId, Constructor>,
    coverage: Coverage<coverage::Test>,
    /// Once a type has outgrown the limits, each further use would take as long to fail in the same way.
    is_exhausted: bool,
    diagnostics: Vec<Diagnostic>,
}

pub(crate) fn check(tree: &Tree, resolution: &Resolution, trace: bool) -> (Typing, Vec<Diagnostic>) {
    let mut types = Types::new().with_notation(&notation::Natural).with_trace(trace);
    let [int, char, bool, nothing] = ["int", "char", "bool", "nothing"].map(|name| types.declare_constant(name));
    let (list, function) =
        (types.declare(Declaration::named("list")), types.declare(Declaration::new("->", Form::Function)));
    let predefined = Predefined { int, char, bool, string: types.apply(list, &[char]), nothing, list, function };
    let (bindings, expressions, patterns, declared, coverage, diagnostics) = Default::default();
    let typing = Typing { types, bindings, expressions, patterns };
    let mut checker =
        Checker { tree, resolution, typing, predefined, declared, coverage, is_exhausted: false, diagnostics };
    checker.declare_built_ins();
    checker.types().truncate_trace(0);
    checker.declare_typedefs();
    for index in 0..tree.top_level.len() {
        checker.group(&tree.top_level, &[index], None);
    }
    (checker.typing, checker.diagnostics)
}

impl Checker<'_> {
    fn declare_built_ins(&mut self) {
        for (id, binding) in self.resolution.bindings.iter() {
            let BindingKind::BuiltIn(built_in) = binding.kind else { continue };
            self.types().enter_level();
            let element = self.types().variable();
            let list = self.list_of(element);
            let ty = match built_in {
                BuiltIn::Head => self.curried(&[list], element),
                BuiltIn::Tail => self.curried(&[list], list),
                BuiltIn::Length => self.curried(&[list], self.predefined.int),
                BuiltIn::Print => self.curried(&[self.predefined.string], self.predefined.string),
            };
            self.types().leave_level();
            self.generalise(id, ty);
        }
    }

    fn block(&mut self, id: ExpressionId, statements: &[Statement], expected: Expected) {
        match self.resolution.groups.get(id) {
            Some(groups) => groups.iter().for_each(|group| self.group(statements, group, Some(expected))),
            None => (0..statements.len()).for_each(|index| self.group(statements, &[index], Some(expected))),
        }
        if !matches!(statements.last(), Some(Statement::Expression(_))) {
            let span = self.tree.expressions[id].span;
            if let Err(diagnostic) = self.try_unify(expected, self.predefined.nothing, span) {
                self.diagnostics
                    .push(diagnostic.with_help("a block that ends without an expression has the value `nothing`"));
            }
        }
    }

    /// Checks statements that use one another. `expected` is for the last statement of their block.
    fn group(&mut self, statements: &[Statement], group: &[usize], expected: Option<Expected>) {
        // Nothing can refer to an expression, so it is alone in its group.
        if let &[index] = group
            && let Statement::Expression(expression) = statements[index]
        {
            return match expected.filter(|_| index + 1 == statements.len()) {
                Some(expected) => self.expect(expression, expected),
                None => drop(self.infer(expression)),
            };
        }
        let resolution = self.resolution;
        let definitions = group.iter().filter_map(|&index| match statements[index] {
            Statement::Definition(_, value) => Some((resolution.definitions[value], value)),
            _ => None,
        });
        self.types().enter_level();
        for (binding, _) in definitions.clone() {
            let unknown = self.types().variable();
            self.typing.bindings.insert(binding, Scheme::of(unknown));
        }
        for (binding, value) in definitions.clone() {
            self.expect(value, Expected::plain(self.typing.bindings[binding].body()));
        }
        self.types().leave_level();
        for (binding, _) in definitions {
            self.generalise(binding, self.typing.bindings[binding].body());
        }
    }

    fn generalise(&mut self, binding: BindingId, ty: Type) {
        let scheme = self.typing.types.generalise(ty, self.resolution.bindings[binding].name.span);
        self.typing.bindings.insert(binding, scheme);
    }

    fn instantiate(&mut self, binding: BindingId, span: Span) -> Type {
        let Some(&scheme) = self.typing.bindings.get(binding).filter(|_| !self.is_exhausted) else {
            return Type::ERROR;
        };
        self.types().instantiate(scheme, span).unwrap_or_else(|error| {
            self.is_exhausted = true;
            self.diagnostics.push(error.explain(span));
            Type::ERROR
        })
    }

    /// Reports a mismatch, and tells whether there was none.
    fn unify(&mut self, expected: Expected, found: Type, span: Span) -> bool {
        self.try_unify(expected, found, span).map_err(|diagnostic| self.diagnostics.push(diagnostic)).is_ok()
    }

    fn try_unify(&mut self, expected: Expected, found: Type, span: Span) -> Result<(), Diagnostic> {
        let Err(mismatch) = self.types().unify(expected.ty, found, span) else { return Ok(()) };
        let diagnostic = mismatch.explain(&self.typing.types);
        Err(match expected.reason {
            Reason::Plain => diagnostic,
            Reason::Condition => diagnostic.with_note("the test of an `if` is a `bool`"),
            Reason::Operand(Operator::Cons) => {
                diagnostic.with_note("`@` puts an element before a list; `@@` joins two lists")
            }
            Reason::Operand(operator) => diagnostic.with_note(format!("this is an operand of `{}`", operator.symbol())),
            Reason::Argument(callee, index) => {
                diagnostic.with_note(format!("this is in argument {} of {}", index + 1, self.describe(callee)))
            }
            Reason::OtherBranch => diagnostic.with_note("both branches of an `if` have one type"),
            Reason::OtherClause => diagnostic.with_note("all clauses of a function have one type"),
            Reason::OtherElement => diagnostic.with_note("all elements of a list have one type"),
            Reason::ShortClause(longest) => diagnostic.with_related(longest, "this clause takes more arguments"),
        })
    }

    /// What is expected of the siblings after the first. If the context has no demand, the first one sets it.
    fn after_first(&self, expected: Expected, reason: Reason) -> Expected {
        if matches!(self.typing.types.view(expected.ty), View::Variable) {
            Expected { reason, ..expected }
        } else {
            expected
        }
    }

    fn describe(&self, expression: ExpressionId) -> String {
        match self.tree.expressions[expression].kind {
            ExpressionKind::Name(name) => format!("`{}`", self.tree.names.text(name)),
            ExpressionKind::Switch(..) => "this `switch`".to_owned(),
            _ => "this expression".to_owned(),
        }
    }

    fn types(&mut self) -> &mut Types {
        &mut self.typing.types
    }

    fn list_of(&mut self, element: Type) -> Type {
        self.typing.types.apply(self.predefined.list, &[element])
    }

    fn curried(&mut self, parameters: &[Type], result: Type) -> Type {
        let function = self.predefined.function;
        parameters.iter().rfold(result, |result, &parameter| self.types().apply(function, &[parameter, result]))
    }

    /// The `N` arguments of `ty` as an application of `constructor`, which it becomes if it is still unknown.
    fn take_apart<const N: usize>(&mut self, constructor: Constructor, ty: Type, span: Span) -> Option<[Type; N]> {
        match self.typing.types.view(ty) {
            View::Error => Some([Type::ERROR; N]),
            View::Apply(found, arguments) if found == constructor => arguments.try_into().ok(),
            View::Variable => {
                let arguments = [(); N].map(|()| self.types().variable());
                let whole = self.types().apply(constructor, &arguments);
                self.unify(Expected::plain(ty), whole, span);
                Some(arguments)
            }
            _ => None,
        }
    }
}
