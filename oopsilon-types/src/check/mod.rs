//! Checking a file: its declarations, then their bodies, then its assertions.

mod bodies;
mod declarations;
mod written;

use source_core::{Diagnostic, FileId, SourceFile, Sources, Span};
use typing_core::scopes::Scopes;
use typing_core::subtyping::{Hierarchy, Nominal, Relation, Shape};
use typing_core::{Listing, Step, Type};

use crate::syntax::tree::{self, Assertion, Operand, Tree};
use crate::system::Checking;
use crate::{Side, TypeSystem, syntax};

/// How a file is checked.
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

/// What checking a file has found.
#[derive(Debug)]
pub struct Checked {
    hierarchy: Hierarchy,
    findings: Findings,
}

#[derive(Debug, Default)]
struct Findings {
    diagnostics: Vec<Diagnostic>,
    /// The type of each expression and binding.
    types: Vec<(Span, Type)>,
    bindings: Vec<Binding>,
}

/// A class, a method or a top-level variable.
#[derive(Debug)]
struct Binding {
    word: tree::Word,
    owner: Option<(Nominal, Side)>,
    ty: Type,
}

/// Checks a file. A program is one file, so nothing is read from `sources`.
///
/// ```
/// use oopsilon_types::{Options, check};
///
/// let sources = oopsilon_types::Sources::new();
/// let file = sources.add("choice.oop", "assert typeof (true ifTrue: [1] ifFalse: ['none']) !<: Number.");
/// let checked = check(&sources, &file, &Options::default());
/// assert!(!checked.has_errors());
/// assert_eq!(checked.type_at(file.id(), 20).as_deref(), Some("Integer | String"));
/// ```
pub fn check(_sources: &Sources, file: &SourceFile, options: &Options) -> Checked {
    let mut system = prelude();
    let types = system.hierarchy.types_mut();
    *types = std::mem::take(types).with_trace(options.trace);
    let mut findings = Findings::default();
    let tree = syntax::parse_file(file, types.names_mut(), &mut findings.diagnostics);
    let mut checker = Checker::new(&mut system, &tree, findings);
    let declared = checker.declare_all(&tree.declarations);
    declared.iter().for_each(|declared| checker.check_declaration(declared));
    checker.check_assertions();
    let mut findings = checker.findings;
    source_core::sort_diagnostics(&mut findings.diagnostics);
    Checked { hierarchy: system.hierarchy, findings }
}

impl Checked {
    /// The errors and warnings, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.findings.diagnostics
    }

    /// Whether the program is rejected.
    pub fn has_errors(&self) -> bool {
        self.diagnostics().iter().any(Diagnostic::is_error)
    }

    /// Each class, method and top-level variable with its type, in source order.
    ///
    /// Methods are named as in Smalltalk, `Bag>>add:` and `Bag class>>with:`, and their types are lambdas.
    pub fn bindings(&self) -> Vec<(String, String)> {
        let mut bindings: Vec<&Binding> = self.findings.bindings.iter().collect();
        bindings.sort_by_key(|binding| binding.word.span);
        let mut listing = Listing::default();
        let describe = |binding: &Binding| {
            let name = self.hierarchy.types().names().text(binding.word.name);
            let name = match binding.owner {
                None => name.to_owned(),
                Some((owner, Side::Instance)) => format!("{}>>{name}", self.hierarchy.name(owner)),
                Some((owner, Side::Class)) => format!("{} class>>{name}", self.hierarchy.name(owner)),
            };
            (name, listing.print(self.hierarchy.printer(), binding.ty))
        };
        bindings.into_iter().map(describe).collect()
    }

    /// The type of the innermost expression or binding at `offset`.
    pub fn type_at(&self, file: FileId, offset: usize) -> Option<String> {
        source_core::innermost(self.findings.types.iter().copied(), file, offset).map(|ty| self.hierarchy.show(ty))
    }

    /// The steps of checking, if [`Options::with_trace`] asked for them.
    pub fn trace(&self) -> &[Step] {
        self.hierarchy.types().trace()
    }
}

/// A system with the classes of the prelude.
pub(crate) fn prelude() -> TypeSystem {
    let mut system = TypeSystem::bare();
    let file = Sources::new().add("prelude.oop", include_str!("../prelude.oop"));
    let mut findings = Findings::default();
    let tree = syntax::parse_file(&file, system.hierarchy.types_mut().names_mut(), &mut findings.diagnostics);
    let mut checker = Checker { is_prelude: true, ..Checker::new(&mut system, &tree, findings) };
    checker.declare_all(&tree.declarations);
    debug_assert_eq!(checker.findings.diagnostics, []);
    system
}

/// The type that is all of `file`, as it would be read in a method of `owner`.
pub(crate) fn lone_type(
    system: &mut TypeSystem,
    file: &SourceFile,
    owner: Option<(Nominal, Side)>,
) -> Result<Type, Diagnostic> {
    let mut findings = Findings::default();
    let (tree, written) = syntax::parse_type(file, system.hierarchy.types_mut().names_mut(), &mut findings.diagnostics);
    let mut checker = Checker::new(system, &tree, findings);
    if let Some((owner, side)) = owner {
        checker.enter(owner, Place::Member(owner, side));
    }
    let ty = written.map_or(Type::ERROR, |written| checker.resolve(written));
    checker.findings.diagnostics.into_iter().find(Diagnostic::is_error).map_or(Ok(ty), Err)
}

/// Where a type or an expression is written, which decides what the self types mean.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Outside,
    Header,
    Member(Nominal, Side),
}

struct Checker<'a> {
    system: &'a mut TypeSystem,
    tree: &'a Tree,
    findings: Findings,
    /// The prelude is in no file that a diagnostic could point to.
    is_prelude: bool,
    place: Place,
    type_variables: Scopes<Type>,
    variables: Scopes<bodies::Local>,
    /// The result of the method being checked, and where that is written.
    result: Option<(Type, Span)>,
}

impl<'a> Checker<'a> {
    fn new(system: &'a mut TypeSystem, tree: &'a Tree, findings: Findings) -> Self {
        let (type_variables, variables) = Default::default();
        Self {
            system,
            tree,
            findings,
            is_prelude: false,
            place: Place::Outside,
            type_variables,
            variables,
            result: None,
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) -> Type {
        self.findings.diagnostics.push(diagnostic);
        Type::ERROR
    }

    fn recover(&mut self, outcome: Checking<Type>) -> Type {
        outcome.unwrap_or_else(|error| error.map_or(Type::ERROR, |diagnostic| self.report(diagnostic)))
    }

    /// Brings the formals of `owner` into scope, until [`leave`](Self::leave).
    fn enter(&mut self, owner: Nominal, place: Place) {
        self.place = place;
        self.type_variables.enter();
        self.bring_into_scope(self.system.formals(owner).to_vec());
    }

    fn leave(&mut self) {
        self.place = Place::Outside;
        self.type_variables.leave();
    }

    fn bring_into_scope(&mut self, variables: Vec<Type>) {
        for variable in variables {
            if let Shape::Variable(name) = self.system.hierarchy.shape(variable) {
                self.type_variables.bind(name, variable);
            }
        }
    }

    fn check_assertions(&mut self) {
        let tree = self.tree;
        for variable in &tree.variables {
            let ty = self.declared_type(variable.written);
            self.bind_variable(variable.name, ty, true);
            self.findings.bindings.push(Binding { word: variable.name, owner: None, ty });
        }
        for assertion in &tree.assertions {
            let [left, right] = [assertion.left, assertion.right].map(|operand| match operand {
                Operand::Type(written) => self.resolve(written),
                Operand::TypeOf(expression) => self.expression(expression),
            });
            let error = self.assertion_error(assertion, left, right);
            self.findings.diagnostics.extend(error);
        }
    }

    fn assertion_error(&mut self, assertion: &Assertion, left: Type, right: Type) -> Option<Diagnostic> {
        let (relation, is_claimed, phrase) = match assertion.relation {
            tree::Relation::Subtype => (Relation::Subtype, true, "is not a subtype of"),
            tree::Relation::NotSubtype => (Relation::Subtype, false, "is a subtype of"),
            tree::Relation::Equal => (Relation::Equal, true, "is not equal to"),
            tree::Relation::NotEqual => (Relation::Equal, false, "is equal to"),
        };
        let outcome = self.system.hierarchy.check(left, relation, right, assertion.span);
        let system = &*self.system;
        let denial = || {
            let message = format!("this assertion is false: {} {phrase} {}", system.quote(left), system.quote(right));
            Diagnostic::error("type/assertion", message, assertion.span)
        };
        let is_ill_formed = |ty| system.hierarchy.types().nodes(ty).any(|part| part == Type::ERROR);
        match outcome {
            Err(refusal) if is_claimed || !refusal.is_decided() => system.explain(&refusal, denial()),
            Ok(()) if !is_claimed && !is_ill_formed(left) && !is_ill_formed(right) => Some(denial()),
            _ => None,
        }
    }
}
