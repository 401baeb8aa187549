//! Java as Yeti sees it: classes and where they come from, member look-up, conversions and overloads.
//!
//! Nothing here knows the syntax tree or reports an error; `check::java` does both.

mod class;
mod conversion;
mod hierarchy;
mod library;
pub(crate) mod members;
mod overloads;
mod types;

pub(crate) use self::class::{CONSTRUCTOR, Class, Constant, Field, Method, Traits, Visibility};
pub(crate) use self::conversion::{Conversion, Cost, Native, representation};
pub(crate) use self::hierarchy::{Hierarchy, Lineage};
pub(crate) use self::library::{Absence, Library};
pub(crate) use self::overloads::Choice;
pub(crate) use self::types::{BOOLEAN, JavaType, NUM, OBJECT, Primitive, STRING, package_of, simple_name};
