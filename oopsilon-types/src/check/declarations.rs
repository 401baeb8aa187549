//! Declarations. Their order does not matter, so each stage goes through all of them: names, parents, members.

use rustc_hash::FxHashMap;
use source_core::limits::with_stack;
use source_core::{Diagnostic, Span};
use typing_core::Type;
use typing_core::subtyping::{self, FeatureKind, Kind, Nominal};

use super::{Binding, Checker, Place};
use crate::Side;
use crate::syntax::tree::{Damage, Declaration, Word};
use crate::system::{self, point_at};

pub(super) struct Declared<'a> {
    syntax: &'a Declaration,
    nominal: Nominal,
    /// The type of each method.
    signatures: Vec<Type>,
}

impl<'a> Checker<'a> {
    pub(super) fn declare_all(&mut self, declarations: &'a [Declaration]) -> Vec<Declared<'a>> {
        let mut declared: Vec<Declared<'a>> = declarations.iter().filter_map(|syntax| self.declare(syntax)).collect();
        self.link(&declared);
        if !self.system.damage.is_empty() {
            let mut inherited = FxHashMap::default();
            for declared in &declared {
                self.inherited_damage(declared.nominal, &mut inherited);
            }
            self.system.damage = inherited;
        }
        declared.iter_mut().for_each(|declared| self.add_members(declared));
        declared
    }

    pub(super) fn check_declaration(&mut self, &Declared { syntax, nominal, ref signatures }: &Declared<'_>) {
        let parents = syntax.superclass.iter().chain(&syntax.protocols);
        let header = parents.fold(syntax.name.span, |header, parent| header.to(parent.span));
        let errors = self.system.conformance_errors(nominal, header);
        self.findings.diagnostics.extend(errors);
        let superclass = self.system.superclass(nominal);
        for Word { name, span } in syntax.variables.iter().map(|variable| variable.name) {
            if let Some(inherited) = self.system.hierarchy.feature(superclass, FeatureKind::Field, name) {
                let (name, owner) = (self.system.text(name), self.system.hierarchy.name(inherited.owner));
                let message = format!("the instance variable `{name}` is inherited from `{owner}`");
                self.report(point_at(
                    Diagnostic::error("name/duplicate", message, span),
                    inherited.origin,
                    "declared here",
                ));
            }
        }
        for (method, &signature) in syntax.methods.iter().zip(signatures).filter(|(method, _)| method.body.is_some()) {
            self.enter(nominal, Place::Member(nominal, method.side));
            self.check_method(method, signature);
            self.leave();
        }
    }

    /// `word` as the system should remember it.
    fn placed(&self, word: Word) -> Word {
        if self.is_prelude { Word { span: Span::default(), ..word } } else { word }
    }

    fn declare(&mut self, syntax: &'a Declaration) -> Option<Declared<'a>> {
        let name = self.placed(syntax.name);
        if syntax.damage == Damage::Header {
            self.system.declared.entry(name.name).or_insert(system::Declared { nominal: None, origin: name.span });
            return None;
        }
        let nominal = match self.system.require_unused(name) {
            Err(_) if self.is_prelude => Nominal::TOP,
            unused => {
                self.findings.diagnostics.extend(unused.err());
                let variable = |&(keyword, formal): &(Word, Word)| {
                    (keyword.name, self.system.hierarchy.variable_named(formal.name))
                };
                let formals: Vec<_> = syntax.formals.iter().map(variable).collect();
                self.system.declare(name, if syntax.is_protocol { Kind::Protocol } else { Kind::Class }, &formals)
            }
        };
        if syntax.damage != Damage::None {
            self.system.damage.insert(nominal, syntax.damage);
        }
        Some(Declared { syntax, nominal, signatures: Vec::new() })
    }

    fn link(&mut self, declared: &[Declared<'_>]) {
        let linked = declared.iter().filter(|declared| declared.nominal != Nominal::TOP);
        let headers: Vec<_> = linked.map(|declared| (declared.nominal, self.parents(declared))).collect();
        for (nominal, error) in self.system.hierarchy.inherit(&headers) {
            if let subtyping::Error::Cycle(cycle) = &error {
                self.system.damage.extend(cycle.iter().map(|&member| (member, Damage::Header)));
            }
            let position = declared.partition_point(|declared| declared.nominal < nominal);
            self.report(error.explain(&self.system.hierarchy, declared[position].syntax.name.span));
        }
    }

    fn parents(&mut self, &Declared { syntax, nominal, .. }: &Declared<'_>) -> Vec<Type> {
        // Only now are all the names known that a formal must not reuse.
        self.type_variables.enter();
        for &(_, formal) in &syntax.formals {
            self.declare_type_variable(formal);
        }
        self.type_variables.leave();
        self.enter(nominal, Place::Header);
        let mut parents =
            Vec::from_iter(syntax.superclass.as_ref().map(|superclass| self.parent(superclass, Kind::Class)));
        parents.extend(syntax.protocols.iter().map(|protocol| self.parent(protocol, Kind::Protocol)));
        self.leave();
        if parents.contains(&Type::ERROR) {
            self.system.damage.insert(nominal, Damage::Header);
        }
        parents
    }

    fn inherited_damage(&self, nominal: Nominal, known: &mut FxHashMap<Nominal, Damage>) -> Damage {
        if let Some(&damage) = known.get(&nominal) {
            return damage;
        }
        let hierarchy = &self.system.hierarchy;
        let parents = hierarchy.parents(nominal).iter().filter_map(|&parent| hierarchy.nominal(parent));
        let inherited = parents.map(|parent| with_stack(|| self.inherited_damage(parent, known)));
        let damage = inherited.fold(self.system.damage(hierarchy.own_type(nominal)), Ord::max);
        known.insert(nominal, damage);
        damage
    }

    fn add_members(&mut self, declared: &mut Declared<'_>) {
        let Declared { syntax, nominal, .. } = *declared;
        if !syntax.is_protocol {
            let instance = self.system.hierarchy.instance(nominal, &[]);
            let class = self.system.class_of(instance);
            self.record_binding(syntax.name, None, class);
        }
        self.enter(nominal, Place::Member(nominal, Side::Instance));
        for variable in &syntax.variables {
            let (Word { name, span }, ty) = (variable.name, self.declared_type(variable.written));
            self.findings.types.push((span, ty));
            if let Err(error) = self.system.hierarchy.add_feature(nominal, FeatureKind::Field, name, ty, span) {
                self.report_repeated_variable(variable.name, error.first().origin);
            }
        }
        for method in &syntax.methods {
            self.place = Place::Member(nominal, method.side);
            let parameters = method.parameters.iter().map(|parameter| parameter.written);
            let signature = self.lambda(parameters, &method.clause, |checker, types| {
                // A body binds its parameters itself.
                if method.body.is_none() {
                    checker.with_parameters(&method.parameters, types, |_| ());
                }
                checker.declared_type(method.result)
            });
            let defined = self.system.define_method(nominal, method.side, self.placed(method.selector), signature);
            self.findings.diagnostics.extend(defined.err());
            self.record_binding(method.selector, Some((nominal, method.side)), signature);
            declared.signatures.push(signature);
        }
        self.leave();
    }

    fn record_binding(&mut self, word: Word, owner: Option<(Nominal, Side)>, ty: Type) {
        self.findings.types.push((word.span, ty));
        self.findings.bindings.push(Binding { word, owner, ty });
    }
}
