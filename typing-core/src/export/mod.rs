//! Types outside any store: for passing a module's types to other threads, and for keeping them in compiled files.
//!
//! Invariant: only a row of a recursive kind refers to a node after itself. So an import cannot build a cycle that
//! unification would not survive, even from damaged bytes.

mod encoding;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use source_core::limits::with_stack;
use source_core::{Name, Span};

pub use self::encoding::DecodeError;
use crate::node::{Content, GENERIC, GROUND, Node, Slice};
use crate::{Constraints, Constructor, Declaration, Extent, Marks, Member, Scheme, Type, Types};

/// A self-contained copy of some schemes, which any store can [import](Types::import).
///
/// ```
/// use typing_core::{Declaration, Exported, Scheme, Types};
///
/// let mut library = Types::new();
/// let (list, item) = (library.declare(Declaration::named("list")), library.variable());
/// let empty = Scheme::of(library.apply(list, &[item]));
/// let bytes = library.export(&[empty]).to_bytes();
///
/// let mut program = Types::new();
/// let imported = program.import(&Exported::from_bytes(&bytes)?);
/// assert_eq!(program.show(imported[0].body()), "list<'a>");
/// # Ok::<(), typing_core::DecodeError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Exported {
    declarations: Vec<Declaration>,
    names: Vec<SmolStr>,
    nodes: Vec<ExportedNode>,
    roots: Vec<Reference>,
}

/// The index of a node, and the origin of this use of it. Origins are not kept in the bytes.
#[derive(Clone, Copy, Debug)]
struct Reference {
    node: u32,
    origin: Option<Span>,
}

#[derive(Clone, Debug)]
struct ExportedNode {
    constraints: Constraints,
    shape: Shape,
}

#[derive(Clone, Debug)]
enum Shape {
    Error,
    Variable,
    Apply { declaration: u32, arguments: Box<[Reference]> },
    Row { declaration: u32, extent: Extent, members: Box<[ExportedMember]> },
}

#[derive(Clone, Copy, Debug)]
struct ExportedMember {
    name: u32,
    ty: Reference,
    origin: Span,
    required: bool,
    marks: Marks,
    demanded: Marks,
}

impl Types {
    /// Copies `schemes` out of the store, quantifying every variable and row in them.
    pub fn export(&self, schemes: &[Scheme]) -> Exported {
        let (nodes, declarations, names) = Default::default();
        let mut exporter = Exporter { types: self, exported: Exported::default(), nodes, declarations, names };
        exporter.exported.roots = schemes.iter().map(|scheme| exporter.reference(scheme.body())).collect();
        exporter.exported
    }

    /// The schemes of `exported`, in the order in which they were exported.
    ///
    /// Constructors are matched by name, and those that this store lacks are declared.
    pub fn import(&mut self, exported: &Exported) -> Vec<Scheme> {
        let names: Vec<Name> = exported.names.iter().map(|name| self.names_mut().intern(name)).collect();
        let constructors: Vec<Constructor> = (exported.declarations.iter())
            .map(|declaration| match self.constructor(&declaration.name) {
                Some(known) if self.declaration(known).recursive == declaration.recursive => known,
                _ => self.declare(declaration.clone()),
            })
            .collect();
        // Nodes get their places first, since a row may refer ahead. Until it is filled in, one counts as generic.
        let places: Vec<Type> = exported.nodes.iter().map(|_| self.add(Node::new(Content::Error, GENERIC))).collect();
        let importer = Importer { exported, names, constructors, places };
        for (node, &place) in exported.nodes.iter().zip(&importer.places) {
            let content = importer.content(self, &node.shape);
            let parts = (0..).map_while(|index| self.part(content, index));
            let is_ground = self.is_exact(content) && { parts }.all(|part| self.is_ground(part));
            let level = if is_ground { GROUND } else { GENERIC };
            self.graph.set(place, Node { content, level, constraints: node.constraints });
        }
        exported.roots.iter().map(|&root| Scheme::of(importer.reference(self, root))).collect()
    }
}

struct Exporter<'a> {
    types: &'a Types,
    exported: Exported,
    nodes: FxHashMap<Type, u32>,
    declarations: FxHashMap<Constructor, u32>,
    names: FxHashMap<Name, u32>,
}

impl Exporter<'_> {
    fn reference(&mut self, ty: Type) -> Reference {
        let (root, node) = self.types.graph.resolve(ty);
        let index = self.nodes.get(&root).copied().unwrap_or_else(|| with_stack(|| self.node(root, node)));
        Reference { node: index, origin: self.types.origin(ty) }
    }

    fn node(&mut self, root: Type, node: Node) -> u32 {
        let types = self.types;
        let mut reserved = None;
        let shape = match node.content {
            Content::Error | Content::Link { .. } => Shape::Error,
            Content::Variable | Content::Rigid(_) => Shape::Variable,
            Content::Apply { constructor, arguments } => {
                let arguments = types.arguments[arguments.range()].iter().map(|&ty| self.reference(ty)).collect();
                Shape::Apply { declaration: self.declaration(constructor), arguments }
            }
            Content::Row { constructor, extent, members } => {
                if types.declaration(constructor).recursive {
                    reserved = Some(self.reserve(root, node.constraints));
                }
                let mut members = types.members[members.range()].to_vec();
                members.sort_by_key(|member| member.position);
                let members = members.into_iter().map(|member| self.member(member)).collect();
                Shape::Row { declaration: self.declaration(constructor), extent, members }
            }
        };
        // A node on a cycle has been written meanwhile, on the way back to itself.
        let index = reserved.or_else(|| self.nodes.get(&root).copied());
        let index = index.unwrap_or_else(|| self.reserve(root, node.constraints));
        self.exported.nodes[index as usize].shape = shape;
        index
    }

    fn reserve(&mut self, root: Type, constraints: Constraints) -> u32 {
        let index = self.exported.nodes.len() as u32;
        self.exported.nodes.push(ExportedNode { constraints, shape: Shape::Error });
        self.nodes.insert(root, index);
        index
    }

    fn member(&mut self, member: Member) -> ExportedMember {
        let Member { origin, required, marks, demanded, .. } = member;
        let name = *self.names.entry(member.name).or_insert_with(|| {
            self.exported.names.push(self.types.names().text(member.name).into());
            self.exported.names.len() as u32 - 1
        });
        ExportedMember { name, ty: self.reference(member.ty), origin, required, marks, demanded }
    }

    fn declaration(&mut self, constructor: Constructor) -> u32 {
        *self.declarations.entry(constructor).or_insert_with(|| {
            self.exported.declarations.push(self.types.declaration(constructor).clone());
            self.exported.declarations.len() as u32 - 1
        })
    }
}

struct Importer<'a> {
    exported: &'a Exported,
    names: Vec<Name>,
    constructors: Vec<Constructor>,
    places: Vec<Type>,
}

impl Importer<'_> {
    fn reference(&self, types: &mut Types, reference: Reference) -> Type {
        let place = self.places[reference.node as usize];
        match (reference.origin, &self.exported.nodes[reference.node as usize].shape) {
            (Some(origin), Shape::Apply { .. } | Shape::Row { .. }) => types.add(Node::link(place, origin)),
            _ => place,
        }
    }

    fn content(&self, types: &mut Types, shape: &Shape) -> Content {
        match *shape {
            Shape::Error => Content::Error,
            Shape::Variable => Content::Variable,
            Shape::Apply { declaration, ref arguments } => {
                let start = types.arguments.len();
                for &argument in arguments {
                    let argument = self.reference(types, argument);
                    types.arguments.push(argument);
                }
                let arguments = Slice::new(start..types.arguments.len());
                Content::Apply { constructor: self.constructors[declaration as usize], arguments }
            }
            Shape::Row { declaration, extent, ref members } => {
                let start = types.members.len();
                for (&ExportedMember { name, ty, origin, required, marks, demanded }, position) in
                    members.iter().zip(0..)
                {
                    let (name, ty) = (self.names[name as usize], self.reference(types, ty));
                    types.members.push(Member { name, ty, origin, position, required, marks, demanded });
                }
                let members = types.sort_members(start);
                Content::Row { constructor: self.constructors[declaration as usize], extent, members }
            }
        }
    }
}
