//! What the rules have decided about a file's use of Java, for the lowering to carry out.

#![cfg_attr(not(feature = "jvm"), allow(dead_code, reason = "only the lowering reads these"))]

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::java::{Class, Conversion, Field, JavaType, Method};
use crate::syntax::tree::{BindingId, ClassId, ExpressionId, PatternId};

/// In a file without errors, every table has an entry for each node of its kind.
#[derive(Debug, Default)]
pub(crate) struct JavaFacts {
    /// For `new C(…)` and method calls.
    pub(crate) calls: FxHashMap<ExpressionId, Call>,
    /// For fields that are read or assigned.
    pub(crate) fields: FxHashMap<ExpressionId, FieldUse>,
    pub(crate) patterns: FxHashMap<PatternId, FieldUse>,
    /// The type after `classOf` or `instanceof`, the element of a new array, or the target of `unsafely_as`.
    pub(crate) types: FxHashMap<ExpressionId, JavaType>,
    /// The class that a `catch` names, by its body.
    pub(crate) exceptions: FxHashMap<ExpressionId, SmolStr>,
    /// For `as` and its section, and for the target of an assignment to a field. An opaque cast has none.
    pub(crate) conversions: FxHashMap<ExpressionId, Conversion>,
    /// The implicit conversion, if any, that the value of an expression goes through.
    pub(crate) coercions: FxHashMap<ExpressionId, Conversion>,
    pub(crate) classes: FxHashMap<ClassId, Definition>,
}

#[derive(Debug)]
pub(crate) struct Call {
    /// The class to name in the instruction.
    pub(crate) owner: Arc<Class>,
    pub(crate) method: Method,
    pub(crate) arguments: Box<[Conversion]>,
    /// For a protected method, the class of this file that gives the right to call it.
    pub(crate) heir: Option<SmolStr>,
    /// For a call through `super`, the `this` that it is made on.
    pub(crate) through_super: Option<BindingId>,
}

#[derive(Debug)]
pub(crate) struct FieldUse {
    pub(crate) owner: SmolStr,
    pub(crate) field: Field,
    /// For a protected field, the class of this file that gives the right to use it.
    pub(crate) heir: Option<SmolStr>,
}

#[derive(Debug)]
pub(crate) struct Definition {
    pub(crate) class: Arc<Class>,
    /// The types of the constructor's parameters.
    pub(crate) parameters: Box<[JavaType]>,
    pub(crate) super_call: Call,
    /// In the order of the tree.
    pub(crate) methods: Box<[DefinedMethod]>,
}

#[derive(Debug)]
pub(crate) struct DefinedMethod {
    pub(crate) method: Method,
    /// What the value of the body goes through.
    pub(crate) conversion: Conversion,
    /// The wider result types of the methods that it overrides, each of which needs a bridge.
    pub(crate) bridges: Vec<JavaType>,
}
