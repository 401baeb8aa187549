//! The types of the standard bindings, each read from its signature when a file first names it.

use rustc_hash::FxHashMap;
use source_core::{Name, Span};
use typing_core::{Extent, Marks, Member, Scheme};

use super::annotations::Reading;
use super::modules::Module;
use super::names::Value;
use super::typedefs::Definition;
use super::{Checker, Reference};
use crate::library::{self, LibraryItem, LibraryModule};
use crate::syntax::tree::Nodes;
use crate::syntax::{parse_type, parse_typedefs};
use crate::types::{Kind, MUTABLE};

#[derive(Debug, Default)]
pub(super) struct Cache {
    prelude: FxHashMap<Name, Value>,
    /// Many bindings share a signature; the arithmetic operators all do.
    schemes: FxHashMap<(LibraryModule, &'static str), Scheme>,
    typedefs: FxHashMap<LibraryModule, Vec<(Name, Scheme)>>,
}

impl Checker<'_> {
    #[inline]
    pub(super) fn prelude_value(&mut self, name: Name) -> Option<Value> {
        self.library.prelude.get(&name).copied().or_else(|| {
            let value = self.library_value(library::prelude(self.text(name))?);
            self.library.prelude.insert(name, value);
            Some(value)
        })
    }

    pub(super) fn library_value(&mut self, item: LibraryItem) -> Value {
        let scheme = self.library_scheme(item);
        // A later `()` parameter belongs to a function that the binding returns, after it has done its work.
        let (mut arity, mut rest) = (0, scheme.body());
        while let Kind::Function { parameter, result } = self.kind(rest)
            && (arity == 0 || !matches!(self.kind(parameter), Kind::Unit))
        {
            (arity, rest) = (arity + 1, result);
        }
        Value { arity, is_mutable: item.is_mutable(), ..Value::new(Reference::Library(item), scheme) }
    }

    fn library_scheme(&mut self, item: LibraryItem) -> Scheme {
        let key = (item.module(), item.signature());
        if let Some(&scheme) = self.library.schemes.get(&key) {
            return scheme;
        }
        let (mut nodes, own_steps) = (Nodes::default(), self.types.trace().len());
        let written = parse_type(item.signature(), &mut nodes, self.types.names_mut());
        self.types.enter_level();
        let ty = self.written(written, &mut Reading::new(&nodes, Some(item.module())));
        self.types.leave_level();
        self.taint_cells_within(ty, Span::default());
        let scheme = self.types.generalise(ty, Span::default());
        self.types.truncate_trace(own_steps);
        self.library.schemes.insert(key, scheme);
        scheme
    }

    pub(super) fn prelude_typedef(&mut self, name: Name) -> Option<Definition> {
        if self.text(name).starts_with('_') { None } else { self.library_typedef(LibraryModule::Io, name) }
    }

    pub(super) fn library_typedef(&mut self, module: LibraryModule, name: Name) -> Option<Definition> {
        let found = self.library_typedefs(module).iter().find(|typedef| typedef.0 == name);
        found.map(|&(_, bundle)| Definition::Copied(bundle))
    }

    /// While they are being read, these are the ones before the present one.
    fn library_typedefs(&mut self, module: LibraryModule) -> &[(Name, Scheme)] {
        if !self.library.typedefs.contains_key(&module) {
            self.library.typedefs.entry(module).or_default();
            let (mut nodes, own_steps) = (Nodes::default(), self.types.trace().len());
            for typedef in parse_typedefs(module.typedefs(), &mut nodes, self.types.names_mut()) {
                let reading = Reading::new(&nodes, Some(module));
                if let Definition::Copied(bundle) = self.definition(&typedef, reading, module.name()) {
                    self.library.typedefs.entry(module).or_default().push((typedef.name.name, bundle));
                    if module == LibraryModule::Io {
                        self.add_alias(typedef.name.name, bundle);
                    }
                }
            }
            self.types.truncate_trace(own_steps);
        }
        &self.library.typedefs[&module]
    }

    pub(super) fn library_module(&mut self, module: LibraryModule) -> Module {
        let member = |item: LibraryItem| {
            let (ty, name) = (self.library_scheme(item).body(), self.types.names_mut().intern(item.name()));
            Member::allowed(name, ty).with_marks(if item.is_mutable() { MUTABLE } else { Marks::NONE })
        };
        let members: Vec<Member> = module.items().map(member).collect();
        let structure = Scheme::of(self.types.row(self.vocabulary.structure, Extent::Closed, members));
        // A round trip quantifies the new row, as it does that of any other module.
        let exported = self.types.export(&[structure]);
        let scheme = self.types.import(&exported).pop().unwrap_or(structure);
        let mut typedefs = self.library_typedefs(module).to_vec();
        typedefs.retain(|typedef| !self.text(typedef.0).starts_with('_'));
        Module { scheme, typedefs, library: Some(module) }
    }
}
