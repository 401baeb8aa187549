//! Run-time classes and standard modules for compiled Yeti programs.
//!
//! The classes are written in Java and compiled when this crate is built, which needs `javac`. [`classes`] gives them,
//! to be put on a program's class path. Each binding of a standard module is a static method, which [`export`] names,
//! so compiled code calls it directly and nothing has to be set up when a program starts.

static CLASSES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/classes.rs"));
static EXPORTS: &[Export] = include!(concat!(env!("OUT_DIR"), "/exports.rs"));

/// The internal name and the bytes of every class, sorted by name.
///
/// ```
/// assert!(yeti_runtime::classes().iter().any(|(name, _)| *name == "yeti/lang/Fun"));
/// ```
pub fn classes() -> &'static [(&'static str, &'static [u8])] {
    CLASSES
}

/// The static method that implements the binding `name` of a standard module.
///
/// The module `builtin` holds the few built-in bindings that `yeti.lang.std` lacks or defines differently.
///
/// ```
/// let length = yeti_runtime::export("yeti.lang.std", "strLength").expect("it is a standard binding");
/// assert_eq!((length.class(), length.method()), ("yeti/lang/Strings", "length"));
/// assert_eq!(length.descriptor(), "(Ljava/lang/String;)I");
/// ```
pub fn export(module: &str, name: &str) -> Option<&'static Export> {
    let index = EXPORTS.binary_search_by_key(&(module, name), |export| (export.module, export.name)).ok()?;
    Some(&EXPORTS[index])
}

/// A static method that implements a standard binding.
///
/// It takes the function's arguments all at once, or none if the binding is not a function. Its `int`, `long` and
/// `double` are numbers, `void` is unit, and a `yeti/lang/Regex` parameter is made from a string.
#[derive(Debug)]
pub struct Export {
    module: &'static str,
    name: &'static str,
    class: &'static str,
    method: &'static str,
    descriptor: &'static str,
}

impl Export {
    /// The internal name of the method's class.
    pub fn class(&self) -> &'static str {
        self.class
    }

    /// The method's name.
    pub fn method(&self) -> &'static str {
        self.method
    }

    /// The method's JVM descriptor.
    pub fn descriptor(&self) -> &'static str {
        self.descriptor
    }
}
