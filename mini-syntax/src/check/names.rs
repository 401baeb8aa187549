//! Scopes and modules. All globals share one name space, but a module sees only those of what it imports.

use source_core::limits::SUGGESTIONS;
use source_core::{Diagnostic, Name, Span};
use typing_core::Type;
use typing_core::scopes::Scopes;

use super::written::TypeName;
use super::{Checker, Checking, Meaning, Variable};
use crate::primitives::{PRIMITIVES, Primitive};
use crate::program::Module;
use crate::syntax::tree::{Broken, VariableId, Word};

#[derive(Clone, Copy)]
pub(super) struct Entry<T> {
    pub meaning: T,
    /// The default span for what is built in, or was saved from an item with a syntax error.
    pub origin: Span,
    /// `None` if every module sees it.
    pub module: Option<Module>,
    /// How many functions enclose it.
    pub depth: usize,
}

/// The modules that one module sees.
#[derive(Clone)]
pub(super) struct Sight {
    bits: Vec<u64>,
    /// An import has failed, so an unknown name may be one that it would have brought.
    is_partial: bool,
}

impl Sight {
    pub(super) fn of(module: Module) -> Self {
        let mut bits = vec![0; module / 64];
        bits.push(1 << (module % 64));
        Self { bits, is_partial: false }
    }

    fn sees(&self, module: Module) -> bool {
        self.bits.get(module / 64).is_some_and(|word| word >> (module % 64) & 1 == 1)
    }
}

impl Checker<'_> {
    pub(super) fn import(&mut self, imported: Option<Module>) {
        let other = imported.map_or(Sight { bits: Vec::new(), is_partial: true }, |module| self.sight[module].clone());
        let own = &mut self.sight[self.module];
        own.bits.resize(own.bits.len().max(other.bits.len()), 0);
        own.bits.iter_mut().zip(other.bits).for_each(|(word, more)| *word |= more);
        own.is_partial |= other.is_partial;
    }

    pub(super) fn declare_broken(&mut self, broken: &Broken) {
        self.sight[self.module].is_partial |= broken.has_import;
        for &variable in &broken.variables {
            let name = self.tree.variables[variable].name;
            self.typing.variables.insert(variable, Variable { ty: Type::ERROR, assignments: 0, is_lambda: false });
            if self.variables.get(name).is_none() {
                self.variables.bind(name, self.entry(variable, Span::default()));
            }
        }
        for word in &broken.types {
            if self.type_names.get(word.name).is_none() {
                self.type_names.bind(word.name, self.entry(TypeName::Plain(Type::ERROR), Span::default()));
            }
        }
    }

    pub(super) fn declare_variable(&mut self, variable: VariableId, ty: Type, is_lambda: bool) {
        let word = self.tree.variables[variable];
        self.typing.variables.insert(variable, Variable { ty, assignments: 0, is_lambda });
        let earlier = self.variables.get_in_current(word.name).map(|entry| entry.origin);
        self.check_new_name("variable", word, earlier.filter(|&origin| origin != Span::default()));
        self.variables.bind(word.name, self.entry(variable, word.span));
    }

    pub(super) fn declare_type(&mut self, word: Word, meaning: TypeName) {
        let is_broken = |entry: &&Entry<_>| entry.origin == Span::default() && entry.module.is_some();
        let earlier = self.type_names.get_in_current(word.name).filter(|entry| !is_broken(entry));
        let is_builtin = earlier.is_some_and(|entry| entry.module.is_none());
        self.check_new_name("type", word, earlier.map(|entry| entry.origin));
        if !is_builtin {
            self.type_names.bind(word.name, self.entry(meaning, word.span));
        }
    }

    /// Complains if `word` is reserved, or has an `earlier` declaration.
    pub(super) fn check_new_name(&mut self, what: &str, word: Word, earlier: Option<Span>) {
        let name = self.text(word.name);
        let diagnostic = match earlier {
            _ if name.starts_with('@') => {
                Diagnostic::error("name/reserved", format!("`{name}` cannot be declared"), word.span)
                    .with_note("names that start with `@` are kept for primitives")
            }
            None => return,
            Some(first) if first == Span::default() => {
                Diagnostic::error("name/duplicate", format!("`{name}` is a built-in type"), word.span)
            }
            Some(first) => {
                Diagnostic::error("name/duplicate", format!("the {what} `{name}` is declared twice"), word.span)
                    .with_related(first, "first declared here")
            }
        };
        self.report(diagnostic);
    }

    /// What a name in an expression means, and its type.
    pub(super) fn look_up_value(&mut self, word: Word) -> Checking<(Meaning, Type)> {
        if let Some(&(primitive, ty)) = self.primitives.get(&word.name) {
            return Ok((Meaning::Primitive(primitive), ty));
        }
        if self.variables.get(word.name).is_none()
            && let Some(primitive) = Primitive::named(self.text(word.name))
        {
            let ty = self.builtins.primitive_type(&mut self.hierarchy, primitive);
            self.primitives.insert(word.name, (primitive, ty));
            return Ok((Meaning::Primitive(primitive), ty));
        }
        let found = self.look_up(&self.variables, "variable", word);
        let variable =
            *found.map_err(|error| error.map(|diagnostic| self.advise_on_variable(word.name, diagnostic)))?;
        Ok((Meaning::Variable(variable), self.typing.variables[variable].ty))
    }

    fn advise_on_variable(&self, name: Name, diagnostic: Diagnostic) -> Diagnostic {
        let text = self.text(name);
        let instance = self.instance.filter(|&own| self.variables.get(self.tree.variables[own].name).is_some());
        let class = instance.and_then(|own| self.hierarchy.nominal(self.typing.variables[own].ty));
        if self.being_defined.contains(&name) {
            diagnostic.with_note("a variable is not in scope in its own definition").with_help(format!(
                "for recursion, declare a global with `let {text}:function(…);` and then `set {text} = …;`"
            ))
        } else if class.is_some_and(|class| self.typing.fields.contains_key(&(class, name))) {
            diagnostic.with_help(format!("the field is `self.{text}`"))
        } else if text == "self" {
            diagnostic.with_note("`self` exists only in a constructor")
        } else if text.starts_with('@') {
            diagnostic.with_suggestion(text, PRIMITIVES.iter().map(|primitive| primitive.name))
        } else {
            diagnostic
        }
    }

    pub(super) fn look_up<'s, T>(&self, scopes: &'s Scopes<Entry<T>>, what: &str, word: Word) -> Checking<&'s T> {
        let sight = &self.sight[self.module];
        let entry = scopes.get(word.name);
        match entry {
            Some(entry) if entry.module.is_none_or(|module| sight.sees(module)) => return Ok(&entry.meaning),
            _ if sight.is_partial => return Err(None),
            _ => {}
        }
        let name = self.text(word.name);
        let diagnostic = Diagnostic::error("name/unknown", format!("there is no {what} `{name}` here"), word.span);
        Err(Some(match entry.and_then(|entry| entry.module) {
            Some(module) => {
                let file = self.files[module].path().display();
                diagnostic.with_note(format!("it is declared in {file}, but a module sees only what it imports"))
            }
            None if !self.may_suggest() => diagnostic,
            None if crate::program::standard_declares(name) => diagnostic.with_help("add `import std;`"),
            None => diagnostic.with_suggestion(name, scopes.visible().map(|(known, _)| self.text(known))),
        }))
    }

    pub(super) fn may_suggest(&self) -> bool {
        self.diagnostics.len() < SUGGESTIONS
    }

    fn entry<T>(&self, meaning: T, origin: Span) -> Entry<T> {
        Entry { meaning, origin, module: Some(self.module), depth: self.variables.depth() }
    }
}
