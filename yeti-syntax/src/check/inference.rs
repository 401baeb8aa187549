//! What checking learns about one file, in tables beside its tree.

use la_arena::{Arena, Idx};
use rustc_hash::FxHashMap;
use source_core::{Diagnostic, FileId, Name};
use typing_core::{Step, Type, Types};

use super::java::JavaFacts;
use super::{Interface, StateUse};
use crate::library::LibraryItem;
use crate::syntax::tree::{Binding, BindingId, Expression, ExpressionId, Tree};
use crate::types::{Alias, Kind, YetiNotation};

/// What a name in an expression stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reference {
    /// Not a name, or one already reported as unknown.
    None,
    Local(BindingId),
    Library(LibraryItem),
    /// The field of that name in the module that the statement `load` opened. A `live` one is mutable or has a getter,
    /// so it must be read at each use.
    Opened {
        load: ExpressionId,
        live: bool,
    },
}

/// A value for every node of an arena.
#[derive(Debug)]
pub(super) struct Table<Node, Value>(Vec<Value>, std::marker::PhantomData<fn(Node)>);

impl<Node, Value: Copy> Table<Node, Value> {
    pub(super) fn new(arena: &Arena<Node>, initial: Value) -> Self {
        Self(vec![initial; arena.len()], std::marker::PhantomData)
    }

    #[inline]
    pub(super) fn get(&self, id: Idx<Node>) -> Value {
        self.0[id.into_raw().into_u32() as usize]
    }

    #[inline]
    pub(super) fn set(&mut self, id: Idx<Node>, value: Value) {
        self.0[id.into_raw().into_u32() as usize] = value;
    }
}

/// The tables that the rules fill in.
#[derive(Debug)]
pub(super) struct Findings {
    pub(super) expression_types: Table<Expression, Type>,
    pub(super) binding_types: Table<Binding, Type>,
    pub(super) references: Table<Expression, Reference>,
    pub(super) replaced_fields: FxHashMap<ExpressionId, Box<[Name]>>,
    /// The typedefs that printed types are named by.
    pub(super) aliases: Vec<Alias>,
    pub(super) java: JavaFacts,
}

impl Findings {
    pub(super) fn new(tree: &Tree) -> Self {
        Self {
            expression_types: Table::new(&tree.nodes.expressions, Type::ERROR),
            binding_types: Table::new(&tree.nodes.bindings, Type::ERROR),
            references: Table::new(&tree.nodes.expressions, Reference::None),
            replaced_fields: FxHashMap::default(),
            aliases: Vec::new(),
            java: JavaFacts::default(),
        }
    }
}

/// The result of checking one file.
#[derive(Debug)]
pub(crate) struct Inference {
    /// It owns the file's names too.
    pub(crate) types: Types,
    /// In the order found.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// What other modules see. A program has none.
    pub(crate) interface: Option<Interface>,
    pub(crate) state: Option<StateUse>,
    pub(super) findings: Findings,
}

impl Inference {
    pub(crate) fn type_of(&self, expression: ExpressionId) -> Type {
        self.findings.expression_types.get(expression)
    }

    pub(crate) fn type_of_binding(&self, binding: BindingId) -> Type {
        self.findings.binding_types.get(binding)
    }

    pub(crate) fn trace(&self) -> &[Step] {
        self.types.trace()
    }

    pub(crate) fn show(&self, ty: Type) -> String {
        YetiNotation { aliases: &self.findings.aliases }.show(&self.types, ty)
    }

    /// The type of the innermost expression or binding at `offset`.
    pub(crate) fn type_at(&self, tree: &Tree, file: FileId, offset: usize) -> Option<Type> {
        let bindings = tree.nodes.bindings.iter().map(|(id, binding)| (binding.span, self.type_of_binding(id)));
        let expressions = tree.nodes.expressions.iter().map(|(id, expression)| (expression.span, self.type_of(id)));
        source_core::innermost(bindings.chain(expressions).filter(|&(_, ty)| ty != Type::ERROR), file, offset)
    }
}

#[cfg_attr(not(feature = "jvm"), expect(dead_code, reason = "only the lowering asks these"))]
impl Inference {
    pub(crate) fn kind(&self, ty: Type) -> Kind<'_> {
        Kind::of(&self.types, ty)
    }

    pub(crate) fn reference(&self, name: ExpressionId) -> Reference {
        self.findings.references.get(name)
    }

    /// The fields that a `with` takes from its right side, as far as the value there has them.
    pub(crate) fn replaced_fields(&self, with: ExpressionId) -> &[Name] {
        self.findings.replaced_fields.get(&with).map_or(&[], |fields| fields)
    }

    pub(crate) fn java(&self) -> &JavaFacts {
        &self.findings.java
    }
}
