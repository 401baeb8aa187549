//! Restates clauses for the core's coverage checker, and words its findings.

use source_core::limits::with_stack;
use source_core::{Diagnostic, nearest_name};
use typing_core::coverage::{self, Family, Witness};

use super::Checker;
use crate::resolve::BindingKind;
use crate::syntax::tree::*;

/// The search for a misspelt constant reads every typedef, so only the first so many diagnostics get one.
const MOST_ADVISED: usize = 20;

/// How many arguments, fields or elements of a missing case are shown.
const MOST_SHOWN: usize = 30;

/// What a pattern can ask of a value, besides the shape of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Test {
    Literal(Literal),
    Constructor(TypedefId, usize),
}

impl Checker<'_> {
    pub(super) fn check_coverage(&mut self, function: &Function) {
        for clause in &function.clauses {
            let columns = self.restate_all(&clause.patterns);
            self.coverage.add_arm(columns);
        }
        let report = match self.coverage.check() {
            Ok(report) => report,
            Err(error) => {
                let diagnostic = error.explain(function.head);
                return self.diagnostics.push(diagnostic.with_help("split it into functions of fewer arguments"));
            }
        };
        if let Some(missing) = report.missing() {
            self.report_missing(function, missing);
        }
        for &index in report.unreachable() {
            self.report_unreachable(&function.clauses[index], &function.clauses[..index]);
        }
    }

    fn restate_all(&mut self, patterns: &[PatternId]) -> Vec<coverage::Pattern> {
        patterns.iter().map(|&pattern| self.restate(pattern)).collect()
    }

    fn restate(&mut self, id: PatternId) -> coverage::Pattern {
        with_stack(|| match self.tree.patterns[id].kind {
            PatternKind::Wildcard | PatternKind::Prototyped(_) => coverage::Pattern::WILDCARD,
            PatternKind::Literal(literal) => self.restate_literal(literal),
            PatternKind::Name(_) => self.restate_name(id, &[]),
            PatternKind::Applied(_, ref fields) => self.restate_name(id, fields),
            PatternKind::Alias(_, inner) => self.restate(inner),
            PatternKind::List(ref elements) => {
                let elements = self.restate_all(elements);
                self.coverage.list(&elements, None)
            }
            PatternKind::Cons(first, rest) => {
                let [first, rest] = [first, rest].map(|part| self.restate(part));
                self.coverage.list(&[first], Some(rest))
            }
        })
    }

    fn restate_literal(&mut self, literal: Literal) -> coverage::Pattern {
        match literal {
            Literal::String(text) => {
                let characters = self.tree.names.text(text).chars();
                let characters: Vec<_> =
                    characters.map(|each| self.restate_literal(Literal::Character(each))).collect();
                self.coverage.list(&characters, None)
            }
            Literal::Boolean(_) => self.coverage.constructor(Test::Literal(literal), Family::Closed(2), []),
            Literal::Integer(_) | Literal::Character(_) => {
                self.coverage.constructor(Test::Literal(literal), Family::Open, [])
            }
        }
    }

    fn restate_name(&mut self, id: PatternId, fields: &[PatternId]) -> coverage::Pattern {
        let BindingKind::Constructor(typedef, index) = self.resolution.pattern_kind(id) else {
            return coverage::Pattern::WILDCARD;
        };
        let (family, fields) = (Family::Closed(self.tree.typedefs[typedef].variants.len()), self.restate_all(fields));
        self.coverage.constructor(Test::Constructor(typedef, index), family, fields)
    }

    fn report_missing(&mut self, function: &Function, missing: &[Witness<Test>]) {
        let name = function.name.map_or("", |name| self.tree.names.text(name));
        let arguments = self.show_all(missing, ", ");
        let diagnostic = Diagnostic::error(
            "pattern/not-exhaustive",
            format!("no clause matches `{name}({arguments})`"),
            function.head,
        )
        .with_label("this must cover all values of its arguments");
        self.diagnostics.push(if missing.iter().any(lacks_literal) {
            diagnostic
                .with_help("literals never cover `int` or `char`: add a clause with a variable or `_` in their place")
        } else {
            diagnostic.with_help(format!("add a clause `({arguments}) {{ … }}`"))
        });
    }

    fn report_unreachable(&mut self, clause: &Clause, earlier: &[Clause]) {
        let mut diagnostic = Diagnostic::warning("pattern/unreachable", "this clause is never chosen", clause.span)
            .with_label("the clauses above match all that this does");
        if self.diagnostics.len() < MOST_ADVISED {
            let mut patterns = earlier.iter().rev().take(MOST_ADVISED).flat_map(|clause| &clause.patterns);
            if let Some((variable, constant)) = patterns.find_map(|&pattern| self.misspelt_constant(pattern)) {
                diagnostic = diagnostic
                    .with_related(variable.span, "this is a variable, so it matches anything")
                    .with_help(format!("did you mean the constructor `{constant}`?"));
            }
        }
        self.diagnostics.push(diagnostic);
    }

    /// If `pattern` is a variable whose name is near that of a constant, the two of them.
    fn misspelt_constant(&self, pattern: PatternId) -> Option<(Identifier, &str)> {
        let (PatternKind::Name(variable), BindingKind::Variable) =
            (&self.tree.patterns[pattern].kind, self.resolution.pattern_kind(pattern))
        else {
            return None;
        };
        let variants = self.tree.typedefs.values().flat_map(|typedef| &typedef.variants);
        let constants =
            variants.filter(|variant| variant.fields.is_empty()).map(|variant| self.tree.names.text(variant.name.name));
        Some((*variable, nearest_name(self.tree.names.text(variable.name), constants)?))
    }

    fn show_all(&self, witnesses: &[Witness<Test>], separator: &str) -> String {
        let show = |witness| match witness {
            &Witness::ListPrefix(_) if separator != ", " => format!("({})", self.show(witness)),
            _ => self.show(witness),
        };
        let cut = (witnesses.len() > MOST_SHOWN).then(|| "…".to_owned());
        witnesses.iter().take(MOST_SHOWN).map(show).chain(cut).collect::<Vec<_>>().join(separator)
    }

    fn show(&self, witness: &Witness<Test>) -> String {
        match witness {
            Witness::Constructor(test, fields) => self.show_test(*test, fields),
            Witness::Except(named) => self.show_other(named).unwrap_or_else(|| "_".to_owned()),
            Witness::List(elements) => format!("[{}]", self.show_all(elements, ", ")),
            Witness::ListPrefix(elements) => format!("{} @ _", self.show_all(elements, " @ ")),
            Witness::Elided => "…".to_owned(),
            _ => "_".to_owned(),
        }
    }

    fn show_test(&self, test: Test, fields: &[Witness<Test>]) -> String {
        match test {
            Test::Literal(literal) => literal.spelling(&self.tree.names),
            Test::Constructor(typedef, index) => {
                let name = self.tree.names.text(self.tree.typedefs[typedef].variants[index].name.name);
                if fields.is_empty() { name.to_owned() } else { format!("{name}({})", self.show_all(fields, ", ")) }
            }
        }
    }

    /// An example of a value that passes none of the tests `named`.
    fn show_other(&self, named: &[Test]) -> Option<String> {
        let is_free = |test| named.binary_search(&test).is_err();
        match *named.first()? {
            Test::Constructor(typedef, _) => {
                let mut variants = self.tree.typedefs[typedef].variants.iter().enumerate();
                let (index, variant) = variants.find(|&(index, _)| is_free(Test::Constructor(typedef, index)))?;
                Some(self.show_test(Test::Constructor(typedef, index), &vec![Witness::Any; variant.fields.len()]))
            }
            Test::Literal(Literal::Boolean(truth)) => Some((!truth).to_string()),
            Test::Literal(Literal::Integer(_)) => (0_usize..).map(|number| number.to_string()).find(|digits| {
                self.tree.names.get(digits).is_none_or(|digits| is_free(Test::Literal(Literal::Integer(digits))))
            }),
            Test::Literal(_) => {
                let mut examples = ('a'..='z').map(|letter| Test::Literal(Literal::Character(letter)));
                Some(self.show_test(examples.find(|&example| is_free(example))?, &[]))
            }
        }
    }
}

/// Whether the witness stands for endless values that literals cannot list.
fn lacks_literal(witness: &Witness<Test>) -> bool {
    match witness {
        Witness::Except(named) => matches!(named[..], [Test::Literal(Literal::Integer(_) | Literal::Character(_)), ..]),
        Witness::Constructor(_, parts) | Witness::List(parts) | Witness::ListPrefix(parts) => {
            parts.iter().any(lacks_literal)
        }
        _ => false,
    }
}
