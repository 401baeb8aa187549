//! Classes and interfaces.

use rustc_hash::FxHashMap;
use source_core::{Diagnostic, Name, Span};
use typing_core::subtyping::{FeatureKind, Kind, Nominal, Relation, Shape};
use typing_core::{Type, limits};

use super::written::TypeName;
use super::{Checker, Checking, ClassField};
use crate::syntax::tree::{Class, Constructor, ExpressionId, Field, Interface, TypeId, Word, WrittenKind};

/// A line of interfaces that each add a field copies quadratically many.
const MOST_COPIED_FIELDS: usize = limits::STORE_SIZE / 3;

impl Checker<'_> {
    pub(super) fn class(&mut self, class: &Class) {
        let base = class.base.map_or(Ok(self.builtins.object), |base| self.base_class(class.name, base));
        let base = self.recover(base);
        let name = self.text(class.name.name).to_owned();
        let nominal = self.hierarchy.declare(&name, Kind::Class, &[]);
        let parent = if base == Type::ERROR { self.builtins.object } else { base };
        for (_, error) in self.hierarchy.inherit(&[(nominal, vec![parent])]) {
            self.report(error.explain(&self.hierarchy, class.name.span));
        }
        if self.hierarchy.nominal(base).is_none_or(|base| self.orphans.contains(&base)) {
            self.orphans.insert(nominal);
        }
        let ty = self.hierarchy.own_type(nominal);
        self.declare_type(class.name, TypeName::Plain(ty));
        class.fields.iter().for_each(|field| self.class_field(nominal, field));
        class.interfaces.iter().for_each(|&interface| self.check_implements(ty, interface));
        match &class.constructor {
            Some(constructor) => self.constructor(class.name.name, nominal, constructor),
            None => {
                let default = self.hierarchy.apply(self.builtins.function, &[ty]);
                self.typing.classes.insert(class.name.name, (nominal, default));
            }
        }
    }

    fn base_class(&mut self, class: Word, base: TypeId) -> Checking<Type> {
        let written = &self.tree.types[base];
        if matches!(written.kind, WrittenKind::Named { name, .. } if name.name == class.name) {
            let message = format!("the class `{}` cannot extend itself", self.text(class.name));
            return Err(Some(Diagnostic::error("inheritance/cycle", message, written.span)));
        }
        let base = self.resolve(base);
        let help = match self.hierarchy.shape(base) {
            Shape::Error => return Err(None),
            Shape::Nominal(own, _)
                if base == self.builtins.object || self.builtins.is_declared(&self.hierarchy, own) =>
            {
                return Ok(base);
            }
            Shape::Row(_) => "an interface follows `implements`",
            _ => "only a class can be extended",
        };
        Err(Some(
            Diagnostic::error("type/kind", format!("{} is not a class", self.quote(base)), written.span)
                .with_help(help),
        ))
    }

    fn class_field(&mut self, class: Nominal, &Field { name: word, written, is_virtual }: &Field) {
        let ty = self.resolve(written);
        let base = self.hierarchy.parents(class).first().and_then(|&base| self.hierarchy.nominal(base));
        let inherited = base.and_then(|base| self.hierarchy.feature(base, FeatureKind::Field, word.name));
        let added = self.hierarchy.add_feature(class, FeatureKind::Field, word.name, ty, word.span);
        self.check_new_name("field", word, added.err().map(|error| error.first().origin));
        let mut field = ClassField { home: class, is_virtual };
        if let Some(inherited) = inherited.filter(|_| added.is_ok()) {
            let above = self.typing.fields[&(inherited.owner, word.name)];
            field = ClassField { home: above.home, is_virtual: is_virtual || above.is_virtual };
            let (name, owner) = (self.text(word.name).to_owned(), self.hierarchy.name(inherited.owner).to_owned());
            let span = self.tree.types[written].span;
            let error = if field.is_virtual {
                self.hierarchy.check(ty, Relation::Equal, inherited.ty, span).err().map(|_| {
                    let message = format!("the virtual field `{name}` must keep the type {}", self.quote(inherited.ty));
                    Diagnostic::error("inheritance/override", message, span)
                        .with_note(format!("it can be read and set through a `{owner}`"))
                })
            } else {
                let message = format!("the field `{name}` is inherited from `{owner}`");
                Some(Diagnostic::error("name/duplicate", message, word.span).with_help("declare it `virtual` there"))
            };
            self.diagnostics.extend(error.map(|error| error.with_related(inherited.origin, "declared here")));
        }
        self.typing.fields.insert((class, word.name), field);
    }

    fn check_implements(&mut self, class: Type, written: TypeId) {
        let (interface, span) =
            (self.resolve_interface(written, "a class follows `extends`"), self.tree.types[written].span);
        if let Err(refusal) = self.hierarchy.check(class, Relation::Matches, interface, span) {
            let message = format!("{} does not match {}", self.quote(class), self.quote(interface));
            self.diagnostics.extend(self.explain(&refusal, Diagnostic::error("type/no-match", message, span)));
        }
    }

    fn constructor(&mut self, name: Name, class: Nominal, constructor: &Constructor) {
        let (function, instance) = (&self.tree.functions[constructor.function], self.hierarchy.own_type(class));
        let head = self.enter_function(function, Some((constructor.instance, instance)));
        let ty = self.function_type(constructor.function, &head, instance);
        self.typing.classes.insert(name, (class, ty));
        if let Some(call) = constructor.base_call {
            self.base_call(class, call);
        }
        function.body.iter().for_each(|statement| self.statement(statement));
        self.leave_function();
    }

    fn base_call(&mut self, class: Nominal, call: ExpressionId) {
        let made = self.expression(call);
        let Some(base) = self.hierarchy.nominal(made).filter(|_| !self.orphans.contains(&class)) else { return };
        if base == class || !self.hierarchy.inherits(class, base) {
            let message =
                format!("`{}` is not a base class of `{}`", self.hierarchy.name(base), self.hierarchy.name(class));
            self.report(Diagnostic::error("inheritance/parent", message, self.span(call)));
        }
    }

    /// The type of `new class`, which is a function.
    pub(super) fn constructor_type(&mut self, class: Word) -> Checking<Type> {
        let meaning = self.look_up(&self.type_names, "class", class)?;
        match (meaning, self.typing.classes.get(&class.name)) {
            (TypeName::Plain(Type::ERROR), _) => Err(None),
            (&TypeName::Plain(ty), Some(&(nominal, constructor))) if ty == self.hierarchy.own_type(nominal) => {
                Ok(constructor)
            }
            _ => {
                let message = format!("`{}` is not a class, so it has no constructor", self.text(class.name));
                Err(Some(Diagnostic::error("type/kind", message, class.span)))
            }
        }
    }

    pub(super) fn interface(&mut self, interface: &Interface) {
        let is_new = self.type_names.get(interface.name.name).is_none();
        self.type_names.enter();
        if is_new && !self.text(interface.name.name).starts_with('@') {
            self.declare_type(interface.name, TypeName::Unfinished);
        }
        self.type_names.enter();
        let parameters: Vec<Type> =
            interface.parameters.iter().map(|&parameter| self.type_variable(parameter)).collect();
        let mut fields = FxHashMap::default();
        let mut is_whole = true;
        for &parent in &interface.parents {
            let copied = self.copy_fields(parent, &mut fields);
            is_whole &= copied.is_ok();
            self.require(copied, |_, diagnostic| diagnostic);
        }
        for field in &interface.fields {
            let ty = self.resolve(field.written);
            is_whole &= ty != Type::ERROR;
            let earlier = fields.insert(field.name.name, (ty, field.name.span));
            self.check_new_name("field", field.name, earlier.map(|(_, origin)| origin));
        }
        self.type_names.leave();
        self.type_names.leave();
        let body = self.hierarchy.record(self.builtins.structure, fields.into_iter().map(|(name, (ty, _))| (name, ty)));
        let meaning = match (is_whole, parameters.is_empty()) {
            (false, _) => TypeName::Plain(Type::ERROR),
            (true, true) => TypeName::Plain(body),
            (true, false) => TypeName::Alias(parameters, body),
        };
        self.declare_type(interface.name, meaning);
    }

    /// Adds the fields of the interface `parent` to `fields`, each with the place that brings it.
    fn copy_fields(&mut self, parent: TypeId, fields: &mut FxHashMap<Name, (Type, Span)>) -> Checking<()> {
        let (ty, span) =
            (self.resolve_interface(parent, "an interface extends only interfaces"), self.tree.types[parent].span);
        let Shape::Row(row) = self.hierarchy.shape(ty) else { return Err(None) };
        let inherited = row.members().to_vec();
        self.copied_fields += inherited.len();
        if self.copied_fields > MOST_COPIED_FIELDS {
            let message = format!("interfaces have copied more than {MOST_COPIED_FIELDS} fields from their parents");
            return Err(Some(Diagnostic::error("limit/type-size", message, span)));
        }
        for field in inherited {
            let (other, origin) = *fields.entry(field.name()).or_insert((field.ty(), span));
            if other != field.ty() && self.hierarchy.check(other, Relation::Equal, field.ty(), span).is_err() {
                let (name, types) = (self.text(field.name()), [other, field.ty()].map(|ty| self.quote(ty)));
                let diagnostic =
                    Diagnostic::error("inheritance/diamond", format!("the parents disagree on `{name}`"), span);
                let diagnostic = diagnostic.with_label(format!("here it is {}", types[1]));
                return Err(Some(diagnostic.with_related(origin, format!("here it is {}", types[0]))));
            }
        }
        Ok(())
    }
}
