//! The Oopsilon type system, as an API and as a checked language.
