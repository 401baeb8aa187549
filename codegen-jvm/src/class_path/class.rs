//! What a compiler needs to know of a class that it did not compile.

/// The signatures of one class or interface. Inherited members are not listed.
#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    pub(super) access: Access,
    pub(super) name: String,
    pub(super) superclass: Option<String>,
    pub(super) interfaces: Vec<String>,
    pub(super) fields: Vec<Field>,
    pub(super) methods: Vec<Method>,
    pub(super) attributes: Vec<(String, Vec<u8>)>,
}

impl Class {
    /// The flags that the JVM enforces. For a nested class, `protected` shows as public and `private` as neither.
    pub fn access(&self) -> Access {
        self.access
    }

    /// The internal name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The superclass. That of an interface is `java/lang/Object`, which alone has none.
    pub fn superclass(&self) -> Option<&str> {
        self.superclass.as_deref()
    }

    /// The direct superinterfaces.
    pub fn interfaces(&self) -> &[String] {
        &self.interfaces
    }

    /// The fields, private ones included, in the order of the file.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The methods and constructors (`<init>`), private and synthetic ones included, in the order of the file.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }

    /// The contents of the class's attribute called `name`.
    pub fn attribute(&self, name: &str) -> Option<&[u8]> {
        self.attributes.iter().find(|(candidate, _)| candidate == name).map(|(_, contents)| contents.as_slice())
    }
}

/// A field of a [`Class`].
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub(super) access: Access,
    pub(super) name: String,
    pub(super) descriptor: String,
    pub(super) constant: Option<Constant>,
}

impl Field {
    /// The flags.
    pub fn access(&self) -> Access {
        self.access
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type, such as `[Ljava/lang/String;`. It is well formed.
    pub fn descriptor(&self) -> &str {
        &self.descriptor
    }

    /// The value, if the field is a compile-time constant.
    pub fn constant(&self) -> Option<&Constant> {
        self.constant.as_ref()
    }
}

/// The value of a constant [`Field`].
#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    /// An `int`, `short`, `char`, `byte` or `boolean`.
    Int(i32),
    /// A `long`.
    Long(i64),
    /// A `float`.
    Float(f32),
    /// A `double`.
    Double(f64),
    /// A string. Half of a surrogate pair is read as U+FFFD.
    String(String),
}

/// A method or constructor of a [`Class`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Method {
    pub(super) access: Access,
    pub(super) name: String,
    pub(super) descriptor: String,
}

impl Method {
    /// The flags.
    pub fn access(&self) -> Access {
        self.access
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type, such as `(I[J)V`. It is well formed.
    pub fn descriptor(&self) -> &str {
        &self.descriptor
    }

    /// The descriptor of each parameter.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        let mut rest = &self.descriptor[1..];
        std::iter::from_fn(move || {
            let (parameter, after) = split_type(rest)?;
            rest = after;
            Some(parameter)
        })
    }

    /// The descriptor of the result, which is `V` for none.
    pub fn result(&self) -> &str {
        &self.descriptor[self.parameters().map(str::len).sum::<usize>() + "()".len()..]
    }
}

/// The field descriptor that `text` starts with, and what follows it.
pub(super) fn split_type(text: &str) -> Option<(&str, &str)> {
    let element = text.trim_start_matches('[');
    let length = match element.bytes().next()? {
        b'B' | b'C' | b'D' | b'F' | b'I' | b'J' | b'S' | b'Z' => 1,
        b'L' => element.find(';').filter(|&end| end > 1)? + 1,
        _ => return None,
    };
    let dimensions = text.len() - element.len();
    (dimensions <= 255).then(|| text.split_at(dimensions + length))
}

/// The access flags of a class, field or method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access(pub(super) u16);

impl Access {
    /// The flags as the class file has them.
    pub fn bits(self) -> u16 {
        self.0
    }

    /// Whether it is `public`.
    pub fn is_public(self) -> bool {
        self.0 & 0x0001 != 0
    }

    /// Whether it is `private`.
    pub fn is_private(self) -> bool {
        self.0 & 0x0002 != 0
    }

    /// Whether it is `protected`.
    pub fn is_protected(self) -> bool {
        self.0 & 0x0004 != 0
    }

    /// Whether it is `static`.
    pub fn is_static(self) -> bool {
        self.0 & 0x0008 != 0
    }

    /// Whether it is `final`.
    pub fn is_final(self) -> bool {
        self.0 & 0x0010 != 0
    }

    /// Whether a method takes a variable number of arguments.
    pub fn is_varargs(self) -> bool {
        self.0 & 0x0080 != 0
    }

    /// Whether a class is an interface.
    pub fn is_interface(self) -> bool {
        self.0 & 0x0200 != 0
    }

    /// Whether it is `abstract`.
    pub fn is_abstract(self) -> bool {
        self.0 & 0x0400 != 0
    }

    /// Whether a compiler made it up.
    pub fn is_synthetic(self) -> bool {
        self.0 & 0x1000 != 0
    }
}
