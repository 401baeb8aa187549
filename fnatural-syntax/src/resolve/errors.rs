//! The errors about names that values, patterns and types share, and the refusal of unsupported features.

use source_core::{Diagnostic, Name, Span};

use super::{BindingId, BindingKind, Resolver};
use crate::syntax::tree::*;

/// Advice looks through the whole program, so only the first so many errors get any.
const MOST_ADVISED: usize = 20;

impl<'a> Resolver<'a> {
    pub(super) fn text(&self, identifier: Identifier) -> &'a str {
        self.tree.names.text(identifier.name)
    }

    pub(super) fn noun(&self, binding: BindingId) -> &'static str {
        match self.kind(binding) {
            BindingKind::BuiltIn(_) => "a built-in function",
            BindingKind::Definition | BindingKind::Faulty => "a definition",
            BindingKind::Variable => "a variable",
            BindingKind::Constructor(..) => "a constructor",
            BindingKind::Type(_) => "a type",
        }
    }

    /// Points at where `binding` was made, unless it is built in.
    pub(super) fn with_origin(&self, diagnostic: Diagnostic, binding: BindingId, label: &str) -> Diagnostic {
        match self.kind(binding) {
            BindingKind::BuiltIn(_) => diagnostic,
            _ => diagnostic.with_related(self.resolution.bindings[binding].name.span, label),
        }
    }

    pub(super) fn report_clash(&mut self, earlier: BindingId, later: BindingId) {
        let name = self.resolution.bindings[later].name;
        let text = self.text(name);
        let error = |code, message: String| Diagnostic::error(code, message, name.span);
        let diagnostic = match (self.kind(earlier), self.kind(later)) {
            (_, BindingKind::Constructor(..)) => {
                error("name/duplicate", format!("`{text}` is already {}", self.noun(earlier)))
                    .with_note("a constructor needs a name that means nothing else where it is declared")
            }
            (BindingKind::Constructor(..), _) => error(
                "name/constructor-overridden",
                format!("the constructor `{text}` cannot be given another meaning"),
            )
            .with_note("constructors are constants in every scope, so that patterns can name them"),
            (BindingKind::Variable, BindingKind::Variable) => {
                error("pattern/repeated-variable", format!("`{text}` occurs twice in this clause's patterns"))
                    .with_help("to test for equal values, use two names and compare them with `==`")
            }
            (BindingKind::BuiltIn(_), _) => error("name/duplicate", format!("`{text}` is already a built-in function"))
                .with_note("only an inner scope may hide it"),
            _ => error("name/duplicate", format!("`{text}` is defined twice in one scope")),
        };
        self.diagnostics.push(self.with_origin(diagnostic, earlier, "first bound here"));
    }

    pub(super) fn report_type_as_value(&mut self, name: Identifier, typedef: TypedefId) {
        let typedef = &self.tree.typedefs[typedef];
        let message = format!("`{}` is a type, not a value", self.text(name));
        let help = format!("its values come from constructors such as `{}`", self.text(typedef.variants[0].name));
        let diagnostic = Diagnostic::error("name/not-a-value", message, name.span);
        self.diagnostics.push(diagnostic.with_related(typedef.name.span, "declared here").with_help(help));
    }

    pub(super) fn report_unknown_value(&mut self, name: Identifier) {
        let feature = match self.text(name) {
            "here" => Feature::Continuations,
            "globalenv" => Feature::Environments,
            "error" => Feature::Error,
            "exit" => Feature::Exit,
            _ => return self.report_unknown(name, "name", |kind| !matches!(kind, BindingKind::Type(_))),
        };
        if !self.is_doubtful(name.name) {
            self.refuse(feature, name.span);
        }
    }

    /// Reports that no `noun` is called `name`, and suggests a binding whose kind `fits`.
    pub(super) fn report_unknown(&mut self, name: Identifier, noun: &str, fits: fn(BindingKind) -> bool) {
        if self.is_doubtful(name.name) || !self.unknown.insert(name.name) {
            return;
        }
        let mut diagnostic =
            Diagnostic::error("name/unknown", format!("unknown {noun} `{}`", self.text(name)), name.span);
        if self.diagnostics.len() < MOST_ADVISED {
            diagnostic = match self.later_at_top_level(name.name) {
                Some(later) => diagnostic
                    .with_related(later, "it is defined only here")
                    .with_note("a top-level statement sees only itself and what came before")
                    .with_help("move the definition up, or put both statements in one `{ … }` block"),
                None => diagnostic.with_suggestion(self.text(name), self.visible(fits)),
            };
        }
        self.diagnostics.push(diagnostic);
    }

    pub(super) fn report_unknown_type(&mut self, name: Identifier, parameters: impl Iterator<Item = Name>) {
        if self.is_doubtful(name.name) || !self.unknown.insert(name.name) {
            return;
        }
        let text = self.text(name);
        let mut diagnostic = Diagnostic::error("name/unknown", format!("unknown type `{text}`"), name.span)
            .with_note("a field's type is predefined, a parameter of this typedef, or declared by now");
        if self.diagnostics.len() < MOST_ADVISED {
            let candidates = (self.visible(|kind| matches!(kind, BindingKind::Type(_))))
                .chain(parameters.map(|parameter| self.tree.names.text(parameter)))
                .chain(["int", "char", "bool", "string", "nothing", "list"]);
            diagnostic = match self.later_at_top_level(name.name) {
                Some(later) => self.type_declared_later(name, later),
                None => diagnostic.with_suggestion(text, candidates),
            };
        }
        self.diagnostics.push(diagnostic);
    }

    pub(super) fn type_declared_later(&self, name: Identifier, declaration: Span) -> Diagnostic {
        Diagnostic::error("name/unknown", format!("the type `{}` is not declared yet", self.text(name)), name.span)
            .with_related(declaration, "it is declared only here")
            .with_note("a typedef may use only itself and earlier typedefs")
    }

    fn visible(&self, fits: fn(BindingKind) -> bool) -> impl Iterator<Item = &str> {
        let bound = self.scopes.visible().filter(move |&(_, &binding)| fits(self.kind(binding)));
        let built_ins = super::BUILT_INS.iter().filter(move |&&(_, built_in)| fits(BindingKind::BuiltIn(built_in)));
        bound.map(|(name, _)| self.tree.names.text(name)).chain(built_ins.map(|&(text, _)| text))
    }

    /// Where the top level binds `name`, which is not in scope and so must come later.
    fn later_at_top_level(&self, name: Name) -> Option<Span> {
        let found = self.tree.top_level.iter().find_map(|statement| match *statement {
            Statement::Definition(defined, _) => Some(defined).filter(|defined| defined.name == name),
            Statement::Typedef(typedef) => {
                let typedef = &self.tree.typedefs[typedef];
                let constructors = typedef.variants.iter().map(|variant| variant.name);
                constructors.chain([typedef.name]).find(|declared| declared.name == name)
            }
            _ => None,
        });
        found.map(|identifier| identifier.span)
    }

    /// Refuses the first use of `feature` in the file.
    pub(super) fn refuse(&mut self, feature: Feature, span: Span) {
        if self.refused.contains(&feature) {
            return;
        }
        self.refused.push(feature);
        // Both yield environments, so the `.` that follows them is part of the same mistake.
        if matches!(feature, Feature::Load | Feature::Prototypes) {
            self.refused.push(Feature::Environments);
        }
        let (subject, help) = match feature {
            Feature::Backtracking => ("backtracking (`then`, `back`) is", "return a list of the alternatives"),
            Feature::Continuations => ("continuations (`here`) are", "pass the continuation as a function"),
            Feature::Threads => ("threads (`spawn`) are", "run the two parts one after the other"),
            Feature::Environments => ("environments (`env`, `.`, `globalenv`) are", "define the names in a block"),
            Feature::Prototypes => ("prototypes (`prototype`, `name: p`) are", "pass the values in a constructor"),
            Feature::Load => ("loading files (`load`) is", "put the definitions in this file"),
            Feature::Unknown => ("the third truth value (`unknown`) is", "declare a type with three constructors"),
            Feature::Error => ("the built-in `error` is", "return a constructor that stands for the failure"),
            Feature::Exit => ("the built-in `exit` is", "let the program run to its end"),
        };
        let diagnostic = Diagnostic::error("unsupported/feature", format!("{subject} not supported"), span)
            .with_note("only the typedef core of F♮ is implemented")
            .with_help(help);
        self.diagnostics.push(diagnostic);
    }
}
