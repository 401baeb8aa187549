//! The `@` functions, which need no import.

/// The types that the signatures of primitives are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Nil,
    Char,
    Int,
    Float,
    Top,
    Bottom,
    List,
    Addressable,
    /// The one type variable of a generic primitive.
    Any,
    Array(&'static Sort),
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Primitive {
    pub name: &'static str,
    /// The parameters, then the result.
    pub signature: &'static [Sort],
}

impl Primitive {
    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        PRIMITIVES.iter().find(|primitive| primitive.name == name)
    }

    pub(crate) fn is_generic(&self) -> bool {
        self.signature.iter().any(|sort| matches!(sort, Any | Array(Any)))
    }
}

use Sort::{Addressable, Any, Array, Bottom, Char, Float, Int, List, Nil, Top};

const STRING: Sort = Array(&Char);

macro_rules! primitives {
    ($($($name:literal)+ => $signature:expr;)*) => {
        &[$($(Primitive { name: $name, signature: &$signature },)+)*]
    };
}

pub(crate) const PRIMITIVES: &[Primitive] = primitives! {
    "@addi" "@subi" "@muli" "@divi" "@modi" "@and" "@or" "@xor" => [Int, Int, Int];
    "@eqi" "@nei" "@lti" "@lei" "@gti" "@gei" "@cmpi" => [Int, Int, Int];
    "@negi" "@not" => [Int, Int];
    "@addf" "@subf" "@mulf" "@divf" "@modf" => [Float, Float, Float];
    "@eqf" "@nef" "@ltf" "@lef" "@gtf" "@gef" "@cmpf" => [Float, Float, Int];
    "@negf" => [Float, Float];
    "@ftoi" => [Float, Int];
    "@ftoc" => [Float, Char];
    "@ctoi" => [Char, Int];
    "@ctof" => [Char, Float];
    "@itof" => [Int, Float];
    "@itoc" => [Int, Char];
    "@bool" => [Top, Int];
    "@array" => [Int, STRING];
    "@arrayi" => [Int, Array(&Int)];
    "@arrayf" => [Int, Array(&Float)];
    "@alloc" => [Int, Array(&Any)];
    "@aget" => [STRING, Int, Char];
    "@ageti" => [Array(&Int), Int, Int];
    "@agetf" => [Array(&Float), Int, Float];
    "@get" => [List, Int, Any];
    "@aset" => [STRING, Int, Char, Nil];
    "@aseti" => [Array(&Int), Int, Int, Nil];
    "@asetf" => [Array(&Float), Int, Float, Nil];
    "@set" => [Array(&Any), Int, Any, Nil];
    "@len" => [Addressable, Int];
    "@copy" => [Addressable, Int, Int, Addressable, Int, Nil];
    "@throw" => [STRING, Bottom];
    "@exit" => [Nil];
    "@open" => [STRING, Int, Int];
    "@close" => [Int, Nil];
    "@read" => [Int, Int, Char, STRING];
    "@write" => [Int, STRING, Int];
    "@format" => [STRING, Array(&Top), STRING];
};
