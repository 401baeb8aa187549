//! The arenas that hold a unit while it is built and compiled.
//!
//! Nodes never change once they are made, and a node's children are older than it, so trees are free of cycles and may
//! share parts. A pass that rewrites a tree copies the path to what it changes.

mod members;
mod node;
mod symbols;
mod types;

pub use members::{Invoke, Modifiers};
pub use node::{Comparison, Operator};

pub(crate) use members::{ClassData, FieldData, FieldDefinition, MethodData, MethodDefinition};
pub(crate) use node::{Kind, Node, Traits};
pub(crate) use symbols::{Symbols, encode};
pub(crate) use types::{Category, Types};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::Error;

/// Declares the index of an arena.
macro_rules! handle {
    ($($(#[$attribute:meta])* $visibility:vis $name:ident;)*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(u32);

        impl $name {
            pub(crate) fn at(index: usize) -> Self {
                Self(index as u32)
            }

            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

/// Lets the IR be indexed by a handle.
macro_rules! arena {
    ($($handle:ty => $field:ident: $data:ty,)*) => {$(
        impl std::ops::Index<$handle> for Ir {
            type Output = $data;

            fn index(&self, handle: $handle) -> &$data {
                &self.$field[handle.index()]
            }
        }

        impl std::ops::IndexMut<$handle> for Ir {
            fn index_mut(&mut self, handle: $handle) -> &mut $data {
                &mut self.$field[handle.index()]
            }
        }
    )*};
}

handle! {
    /// An expression. It may be used in several places, and is evaluated at each, unless it binds a variable or label.
    pub Expr;
    /// A JVM type. Equal types have equal handles.
    pub Type;
    /// A local variable, a parameter or a global.
    pub Variable;
    /// A place that [`Builder::exit`](crate::Builder::exit) can leave.
    pub Label;
    /// A piece of code with parameters. It may use the variables of the functions around it.
    pub Function;
    /// A reference to a method or constructor of any class, with the way to invoke it.
    pub Method;
    /// A reference to a field of any class.
    pub Field;
    /// An interned string in the encoding of class files.
    pub(crate) Symbol;
}

arena! {
    Expr => nodes: Node,
    Variable => variables: VariableData,
    Function => functions: FunctionData,
    Method => methods: MethodData,
    Field => fields: FieldData,
    Label => labels: Type,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct VariableData {
    pub(crate) type_: Type,
    /// The static field that holds a global.
    pub(crate) global: Option<Field>,
    /// Its scope goes on beyond the piece of a split block that binds it.
    pub(crate) outlives_piece: bool,
    /// Its slot is cleared at its last use.
    pub(crate) is_transient: bool,
}

/// What a function is compiled to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A static method of the back end's choosing, which takes its captures as arguments.
    Lifted,
    /// A lifted function that was cut out of a larger one.
    Piece,
    /// A method, constructor or initialiser that the client named.
    Member(Method),
}

#[derive(Debug)]
pub(crate) struct FunctionData {
    pub(crate) name: Symbol,
    pub(crate) parameters: Vec<Variable>,
    /// If the client's parameters are too many for a method, they are these, and the only real one is an array.
    pub(crate) packed: Vec<Variable>,
    pub(crate) result: Type,
    pub(crate) body: Option<Expr>,
    pub(crate) role: Role,
    /// It was called before it had a body, as it must be to call itself.
    pub(crate) may_recurse: bool,
    pub(crate) source_file: Option<Symbol>,
}

/// Everything that is known of a unit.
#[derive(Debug, Default)]
pub(crate) struct Ir {
    pub(crate) symbols: Symbols,
    pub(crate) types: Types,
    pub(crate) nodes: Vec<Node>,
    pub(crate) children: Vec<Expr>,
    pub(crate) variables: Vec<VariableData>,
    pub(crate) transient_types: Vec<Type>,
    pub(crate) labels: Vec<Type>,
    pub(crate) functions: Vec<FunctionData>,
    pub(crate) methods: Vec<MethodData>,
    pub(crate) fields: Vec<FieldData>,
    /// The unit's own class comes first.
    pub(crate) classes: Vec<ClassData>,
    /// For each switch, its keys in rising order, each with the number of its case.
    pub(crate) switches: Vec<Vec<(i32, u32)>>,
    /// The final fields that the unit defines.
    pub(crate) final_fields: FxHashSet<Field>,
    pub(crate) loops: u32,
    pub(crate) source_file: Option<Symbol>,
    /// The first mistake.
    pub(crate) error: Option<Error>,
    method_index: FxHashMap<MethodData, Method>,
    field_index: FxHashMap<FieldData, Field>,
}

impl Ir {
    /// An IR with room for a module of a few hundred lines. Pages that stay untouched cost nothing.
    pub(crate) fn new() -> Self {
        let mut ir = Self {
            symbols: Symbols::with_capacity(800),
            nodes: Vec::with_capacity(8_192),
            children: Vec::with_capacity(8_192),
            variables: Vec::with_capacity(1_024),
            method_index: FxHashMap::with_capacity_and_hasher(200, FxBuildHasher),
            field_index: FxHashMap::with_capacity_and_hasher(100, FxBuildHasher),
            ..Self::default()
        };
        ir.add_fixed_types();
        ir
    }

    pub(crate) fn children(&self, node: &Node) -> &[Expr] {
        &self.children[node.children()]
    }

    pub(crate) fn fail(&mut self, error: Error) {
        self.error.get_or_insert(error);
    }

    /// Takes the first mistake, if there was one.
    pub(crate) fn check(&mut self) -> Result<(), Error> {
        self.error.take().map_or(Ok(()), Err)
    }

    /// The function as a message shows it.
    pub(crate) fn function_name(&self, function: Function) -> String {
        format!("the function `{}`", self.symbols.text(self[function].name))
    }

    pub(crate) fn variable(&mut self, type_: Type) -> Variable {
        let is_transient = self.transient_types.contains(&type_);
        self.variables.push(VariableData { type_, global: None, outlives_piece: false, is_transient });
        Variable::at(self.variables.len() - 1)
    }

    /// The position in `classes` of a class that this unit defines.
    pub(crate) fn definition(&self, class: Type) -> Option<usize> {
        self.types[class].definition
    }
}
