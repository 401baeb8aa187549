//! `typedef`: defining names for types, and using them.

use source_core::{Diagnostic, Name, Span};
use typing_core::{Extent, Member, Scheme, Type, View};

use super::Checker;
use super::annotations::Reading;
use super::names::LARGE_INSTANCE;
use crate::syntax::tree::{Identifier, Typedef, TypedefKind};
use crate::types::Alias;

/// What the name of a type stands for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Definition {
    /// A bundle of the definition and its parameters, copied at each use.
    Copied(Scheme),
    /// One type for all uses, without parameters.
    Shared(Type),
}

impl Checker<'_> {
    pub(super) fn typedef(&mut self, typedef: &Typedef, is_top_level: bool) {
        let definition = self.definition(typedef, Reading::new(self.nodes, None), self.unit_name);
        self.define(typedef.name.name, definition, is_top_level);
    }

    /// Copies what inference has made of a shared typedef so far.
    pub(super) fn unshare(&mut self, name: Identifier, is_top_level: bool) {
        let ty = match self.typedefs.get(name.name) {
            Some(&Definition::Shared(ty)) => ty,
            Some(Definition::Copied(_)) => {
                let message = format!("`{}` is not a shared typedef", self.text(name.name));
                self.report(Diagnostic::error("type/not-shared", message, name.span));
                return;
            }
            None => self.unknown_type(name),
        };
        let bundle = Scheme::of(self.types.apply(self.vocabulary.typedef, &[ty]));
        let exported = self.types.export(&[bundle]);
        for copy in self.types.import(&exported) {
            self.define(name.name, Definition::Copied(copy), is_top_level);
        }
    }

    fn define(&mut self, name: Name, definition: Definition, is_top_level: bool) {
        self.typedefs.bind(name, definition);
        if let Definition::Copied(bundle) = definition {
            if is_top_level {
                self.exported_typedefs.push((name, bundle));
            }
            if is_top_level || self.implements(bundle) {
                self.add_alias(name, bundle);
            }
        }
    }

    pub(super) fn add_alias(&mut self, name: Name, bundle: Scheme) {
        self.findings.aliases.extend(Alias::new(&self.types, name, bundle.body()));
    }

    /// Reads a typedef of the module `owner`.
    pub(super) fn definition(&mut self, typedef: &Typedef, mut reading: Reading<'_>, owner: &str) -> Definition {
        let is_shared = typedef.kind == TypedefKind::Shared;
        if !is_shared {
            self.types.enter_level();
        }
        let itself = self.types.variable();
        reading.local_names.push((typedef.name.name, itself));
        reading.local_names.extend(typedef.parameters.iter().map(|parameter| (parameter.name, self.types.variable())));
        reading.is_flexible = !is_shared;
        let mut parts: Vec<Type> = reading.local_names.iter().map(|&(_, ty)| ty).collect();
        parts[0] = self.written(typedef.definition, &mut reading);
        if self.types.unify(itself, parts[0], typedef.name.span).is_err() {
            let message = format!("the type `{}` contains itself", self.text(typedef.name.name));
            let diagnostic = Diagnostic::error("type/infinite", message, typedef.name.span);
            parts[0] = self.report(diagnostic.with_note("a type can only recur inside a structure or a variant"));
        }
        if is_shared && typedef.parameters.is_empty() {
            return Definition::Shared(parts[0]);
        }
        if typedef.kind == TypedefKind::Opaque {
            self.fix_implementation(typedef.name, &mut parts);
        }
        let bundle = self.types.apply(self.vocabulary.typedef, &parts);
        if is_shared {
            return Definition::Copied(Scheme::of(bundle));
        }
        self.large_instances.clear();
        self.types.leave_level();
        let bundle = self.types.generalise(bundle, typedef.name.span);
        Definition::Copied(match typedef.kind {
            TypedefKind::Opaque => self.declare_opaque(owner, typedef.name, bundle),
            _ => bundle,
        })
    }

    /// One use of a typedef. If it is `exact`, rows have the members that were declared, and do not flex.
    pub(super) fn apply_typedef(
        &mut self,
        definition: Definition,
        name: Identifier,
        exact: bool,
        arguments: &[Type],
        span: Span,
    ) -> Type {
        let bundle = match definition {
            Definition::Shared(ty) if arguments.is_empty() || ty == Type::ERROR => return ty,
            Definition::Shared(_) => return self.wrong_argument_count(name, 0, arguments.len(), span),
            Definition::Copied(bundle) => self.instantiate_typedef(bundle, arguments, span),
        };
        let parts: Vec<Type> = self.types.parts(bundle).collect();
        let Some((&ty, parameters)) = parts.split_first() else { return Type::ERROR };
        if parameters.len() != arguments.len() {
            return self.wrong_argument_count(name, parameters.len(), arguments.len(), span);
        }
        if exact {
            for node in self.types.nodes(ty).collect::<Vec<_>>() {
                if let View::Row(row) = self.types.view(node) {
                    let is_open = row.members().iter().all(Member::is_required);
                    self.types.settle(node, if is_open { Extent::Open } else { Extent::Closed });
                }
            }
        }
        for (&parameter, &argument) in parameters.iter().zip(arguments) {
            self.expect(parameter, argument, span, "a typedef's argument must fit its parameter");
        }
        ty
    }

    /// As [`Self::instantiate`], but a large instance is also shared by uses that have the same arguments.
    fn instantiate_typedef(&mut self, bundle: Scheme, arguments: &[Type], span: Span) -> Type {
        let class = |ty| self.types.representative(ty);
        if let Some(&earlier) = self.large_instances.of_typedefs.get(&bundle)
            && self.types.parts(earlier).skip(1).map(class).eq(arguments.iter().copied().map(class))
        {
            return earlier;
        }
        let size_before = self.types.size();
        let instance = self.instantiate(bundle, span);
        if self.types.size() - size_before > LARGE_INSTANCE && instance != Type::ERROR {
            let parameters: Vec<Type> = self.types.parts(bundle.body()).skip(1).collect();
            if self.quantifies_only(bundle, &parameters) {
                self.large_instances.of_typedefs.insert(bundle, instance);
            }
        }
        instance
    }

    /// `binding.name`, where `binding` was bound to a module.
    pub(super) fn qualified_typedef(&mut self, binding: Identifier, name: Identifier) -> Definition {
        let (owner, text) = (self.text(binding.name), self.text(name.name));
        let diagnostic = match self.values.get(binding.name).map(|value| (value.module, value.scheme.body())) {
            Some((Some(index), _)) => {
                let typedefs = &self.modules[index as usize].typedefs;
                if let Some(&(_, bundle)) = typedefs.iter().rfind(|typedef| typedef.0 == name.name) {
                    return Definition::Copied(bundle);
                }
                Diagnostic::error("name/unknown", format!("the module in `{owner}` has no typedef `{text}`"), name.span)
                    .with_suggestion(text, typedefs.iter().map(|typedef| self.text(typedef.0)))
            }
            Some((None, Type::ERROR)) => return Definition::Shared(Type::ERROR),
            _ => Diagnostic::error("name/unknown", format!("`{owner}` is not bound to a module"), binding.span)
                .with_help(format!("bind it with `{owner} = load …;` first")),
        };
        Definition::Shared(self.report(diagnostic))
    }
}
