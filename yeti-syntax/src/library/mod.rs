//! The types of the built-in bindings and of the standard modules.
//!
//! They are static text, read one binding at a time when a program names it, so checking needs no JDK and has nothing
//! to set up. The implementations are in `yeti-runtime`.

mod signatures;

use signatures::Signature;

/// A standard module, or the bindings that the language itself provides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LibraryModule {
    Builtin,
    Std,
    Io,
    Json,
    Xml,
}

/// The modules that are open in every file. The first that has a name provides it.
const PRELUDE: [LibraryModule; 3] = [LibraryModule::Builtin, LibraryModule::Io, LibraryModule::Std];

impl LibraryModule {
    /// The modules that `load` can name.
    pub(crate) const LOADABLE: [Self; 4] = [Self::Std, Self::Io, Self::Json, Self::Xml];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::LOADABLE.into_iter().find(|module| module.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Builtin => "builtin",
            Self::Std => "yeti.lang.std",
            Self::Io => "yeti.lang.io",
            Self::Json => "yeti.json",
            Self::Xml => "yeti.xml",
        }
    }

    /// The module's bindings, sorted by name.
    pub(crate) fn items(self) -> impl Iterator<Item = LibraryItem> {
        (0..self.signatures().len()).map(move |index| LibraryItem { module: self, index: index as u16 })
    }

    pub(crate) fn item(self, name: &str) -> Option<LibraryItem> {
        let index = self.signatures().binary_search_by_key(&name, |(name, _)| name).ok()?;
        Some(LibraryItem { module: self, index: index as u16 })
    }

    /// Yeti source that holds only `typedef` statements. Names that start with `_` are not exported.
    pub(crate) fn typedefs(self) -> &'static str {
        match self {
            Self::Builtin => "",
            Self::Std => include_str!("typedefs/std.yeti"),
            Self::Io => include_str!("typedefs/io.yeti"),
            Self::Json => include_str!("typedefs/json.yeti"),
            Self::Xml => include_str!("typedefs/xml.yeti"),
        }
    }

    fn signatures(self) -> &'static [Signature] {
        match self {
            Self::Builtin => signatures::BUILTIN,
            Self::Std => signatures::STD,
            Self::Io => signatures::IO,
            Self::Json => signatures::JSON,
            Self::Xml => signatures::XML,
        }
    }
}

/// One binding of a [`LibraryModule`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LibraryItem {
    module: LibraryModule,
    index: u16,
}

impl LibraryItem {
    pub(crate) fn module(self) -> LibraryModule {
        self.module
    }

    pub(crate) fn name(self) -> &'static str {
        self.module.signatures()[usize::from(self.index)].0
    }

    pub(crate) fn is_mutable(self) -> bool {
        self.name() == "_argv"
    }

    /// The type as Yeti source. It may name the module's typedefs, whose members it takes exactly as declared.
    pub(crate) fn signature(self) -> &'static str {
        self.module.signatures()[usize::from(self.index)].1
    }
}

/// What `name` means in a file that neither binds it nor loads it.
pub(crate) fn prelude(name: &str) -> Option<LibraryItem> {
    PRELUDE.into_iter().find_map(|module| module.item(name))
}

/// Every result of [`prelude`], once each.
pub(crate) fn prelude_items() -> impl Iterator<Item = LibraryItem> {
    PRELUDE.into_iter().flat_map(LibraryModule::items).filter(|&item| prelude(item.name()) == Some(item))
}

/// The full name of a class that needs no import.
pub(crate) fn predefined_class(name: &str) -> Option<&'static str> {
    signatures::CLASSES.iter().find(|(short, _)| *short == name).map(|&(_, full)| full)
}

/// The short names of the classes that need no import.
pub(crate) fn predefined_classes<'a>() -> impl Iterator<Item = &'a str> {
    signatures::CLASSES.iter().map(|&(short, _)| short)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_item_is_found_by_its_name() {
        for module in LibraryModule::LOADABLE.into_iter().chain([LibraryModule::Builtin]) {
            for item in module.items() {
                assert_eq!(module.item(item.name()), Some(item), "{} is out of order", item.name());
            }
        }
    }

    #[test]
    fn a_builtin_hides_the_module_field_of_its_name() {
        let item = prelude("strLastIndexOf'").expect("it is a builtin");
        assert_eq!((item.module(), item.signature()), (LibraryModule::Builtin, "string -> string -> number"));
        assert_eq!(prelude_items().filter(|other| other.name() == item.name()).count(), 1);
    }
}
