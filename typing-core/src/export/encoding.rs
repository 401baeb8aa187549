//! The bytes of exported types.
//!
//! Every number is an unsigned LEB128; a list is its length and then its items; a string is a list of UTF-8 bytes.
//!
//! ```text
//! exported    = version(1) list(declaration) list(string) list(node) list(node index)
//! declaration = string form list(variance) structural unconditional recursive exact-marks capabilities vacancy
//! node        = constraints (0 | 1 | 2 declaration-index list(node index) | 3 declaration-index extent list(member))
//! member      = string-index node-index required marks demanded
//! ```
//!
//! The node tags stand for the error type, a variable, an application and a row. Forms, variances and extents are
//! numbered as in the tables below, which may only grow.

use super::{Exported, ExportedMember, ExportedNode, Reference, Shape};
use crate::{Constraints, Declaration, Extent, Form, Marks, Span, Variance};

const VERSION: u32 = 1;
const FORMS: [Form; 5] = [Form::Named, Form::Function, Form::Tuple, Form::Record, Form::Variant];
const VARIANCES: [Variance; 3] = [Variance::Covariant, Variance::Contravariant, Variance::Invariant];
const EXTENTS: [Extent; 3] = [Extent::Open, Extent::Closed, Extent::Flexible];
const BOOLEANS: [bool; 2] = [false, true];

/// Why bytes are not exported types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// A later release wrote them.
    #[error("the types are in format {0}, and this release reads up to format {VERSION}")]
    Newer(u32),
    /// They are cut short or inconsistent.
    #[error("the types are damaged")]
    Damaged,
}

impl Exported {
    /// The bytes, in a versioned format that every later release reads. The same types give the same bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut writer = Writer(Vec::new());
        writer.number(VERSION);
        writer.list(&self.declarations, Writer::declaration);
        writer.list(&self.names, |writer, name| writer.string(name));
        writer.list(&self.nodes, Writer::node);
        writer.list(&self.roots, |writer, root| writer.number(root.node));
        writer.0
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote.
    ///
    /// # Errors
    /// If the bytes are damaged, or of a later format.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, DecodeError> {
        let mut reader = Reader(bytes);
        match reader.number()? {
            VERSION => {}
            0 => return Err(DecodeError::Damaged),
            later => return Err(DecodeError::Newer(later)),
        }
        let exported = Self {
            declarations: reader.list(Reader::declaration)?,
            names: reader.list(|reader| reader.string().map(Into::into))?,
            nodes: reader.list(Reader::node)?,
            roots: reader.list(Reader::reference)?,
        };
        if reader.0.is_empty() && exported.is_consistent() { Ok(exported) } else { Err(DecodeError::Damaged) }
    }

    fn is_consistent(&self) -> bool {
        let below = |reference: &Reference, bound: usize| (reference.node as usize) < bound;
        let is_sound = |(index, node): (usize, &ExportedNode)| match &node.shape {
            Shape::Error | Shape::Variable => true,
            Shape::Apply { declaration, arguments } => {
                (*declaration as usize) < self.declarations.len() && arguments.iter().all(|ty| below(ty, index))
            }
            Shape::Row { declaration, members, .. } => {
                self.declarations.get(*declaration as usize).is_some_and(|kind| {
                    let bound = if kind.recursive { self.nodes.len() } else { index };
                    members.iter().all(|member| below(&member.ty, bound) && (member.name as usize) < self.names.len())
                })
            }
        };
        self.nodes.iter().enumerate().all(is_sound) && self.roots.iter().all(|root| below(root, self.nodes.len()))
    }
}

struct Writer(Vec<u8>);

impl Writer {
    fn number(&mut self, number: impl Into<u32>) {
        let mut rest = number.into();
        while rest >= 0x80 {
            self.0.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        self.0.push(rest as u8);
    }

    fn choice<T: PartialEq>(&mut self, table: &[T], value: &T) {
        self.number(table.iter().take_while(|entry| *entry != value).count() as u32);
    }

    fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.number(items.len() as u32);
        items.iter().for_each(|item| write(self, item));
    }

    fn string(&mut self, text: &str) {
        self.list(text.as_bytes(), |writer, &byte| writer.0.push(byte));
    }

    fn declaration(&mut self, declaration: &Declaration) {
        self.string(&declaration.name);
        self.choice(&FORMS, &declaration.form);
        self.list(&declaration.variances, |writer, variance| writer.choice(&VARIANCES, variance));
        self.number(declaration.structural.0);
        self.number(declaration.unconditional.0);
        self.number(declaration.recursive);
        self.number(declaration.exact_marks.0);
        self.number(declaration.capabilities.0);
        self.number(declaration.vacancy.0);
    }

    fn node(&mut self, node: &ExportedNode) {
        self.number(node.constraints.0);
        match &node.shape {
            Shape::Error => self.number(0u8),
            Shape::Variable => self.number(1u8),
            Shape::Apply { declaration, arguments } => {
                self.number(2u8);
                self.number(*declaration);
                self.list(arguments, |writer, argument| writer.number(argument.node));
            }
            Shape::Row { declaration, extent, members } => {
                self.number(3u8);
                self.number(*declaration);
                self.choice(&EXTENTS, extent);
                self.list(members, Self::member);
            }
        }
    }

    fn member(&mut self, member: &ExportedMember) {
        self.number(member.name);
        self.number(member.ty.node);
        self.number(member.required);
        self.number(member.marks.0);
        self.number(member.demanded.0);
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn number(&mut self) -> Result<u32, DecodeError> {
        let mut number = 0u64;
        for shift in (0..35).step_by(7) {
            let byte = self.0.split_off_first().ok_or(DecodeError::Damaged)?;
            number |= u64::from(byte & 0x7F) << shift;
            if byte & 0x80 == 0 {
                return u32::try_from(number).map_err(|_| DecodeError::Damaged);
            }
        }
        Err(DecodeError::Damaged)
    }

    fn flags(&mut self) -> Result<u8, DecodeError> {
        u8::try_from(self.number()?).map_err(|_| DecodeError::Damaged)
    }

    fn choice<T: Copy>(&mut self, table: &[T]) -> Result<T, DecodeError> {
        table.get(self.number()? as usize).copied().ok_or(DecodeError::Damaged)
    }

    /// Collecting results reserves no room ahead, so a damaged length cannot exhaust memory.
    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T, DecodeError>) -> Result<Vec<T>, DecodeError> {
        (0..self.number()?).map(|_| read(self)).collect()
    }

    fn string(&mut self) -> Result<&'a str, DecodeError> {
        let length = self.number()? as usize;
        let bytes = self.0.split_off(..length).ok_or(DecodeError::Damaged)?;
        str::from_utf8(bytes).map_err(|_| DecodeError::Damaged)
    }

    fn reference(&mut self) -> Result<Reference, DecodeError> {
        Ok(Reference { node: self.number()?, origin: None })
    }

    fn declaration(&mut self) -> Result<Declaration, DecodeError> {
        Ok(Declaration {
            name: self.string()?.into(),
            form: self.choice(&FORMS)?,
            variances: self.list(|reader| reader.choice(&VARIANCES))?,
            structural: Constraints(self.flags()?),
            unconditional: Constraints(self.flags()?),
            recursive: self.choice(&BOOLEANS)?,
            exact_marks: Marks(self.flags()?),
            capabilities: Marks(self.flags()?),
            vacancy: Marks(self.flags()?),
        })
    }

    fn node(&mut self) -> Result<ExportedNode, DecodeError> {
        let constraints = Constraints(self.flags()?);
        let shape = match self.number()? {
            0 => Shape::Error,
            1 => Shape::Variable,
            2 => Shape::Apply { declaration: self.number()?, arguments: self.list(Self::reference)?.into() },
            3 => Shape::Row {
                declaration: self.number()?,
                extent: self.choice(&EXTENTS)?,
                members: self.list(Self::member)?.into(),
            },
            _ => return Err(DecodeError::Damaged),
        };
        Ok(ExportedNode { constraints, shape })
    }

    fn member(&mut self) -> Result<ExportedMember, DecodeError> {
        Ok(ExportedMember {
            name: self.number()?,
            ty: self.reference()?,
            origin: Span::default(),
            required: self.choice(&BOOLEANS)?,
            marks: Marks(self.flags()?),
            demanded: Marks(self.flags()?),
        })
    }
}
