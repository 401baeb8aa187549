//! Requiring permissions of a type.
//!
//! Invariant: a node records the permissions asked of it before its parts are visited, and loses them again if the
//! walk fails. So the walk ends on a cycle, and no node is ever proved twice.

use source_core::Name;
use source_core::limits::with_stack;

use super::{DISCARD, SHARE};
use crate::node::Node;
use crate::operators::{Head, Operators};
use crate::{Constraints, Form, Type, Types, View};

/// Types in a message are cut at this many characters.
const SHOWN_LENGTH: usize = 160;

/// Why a type lacks a permission.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the type lacks a permission")]
pub struct Lack {
    whole: Type,
    part: Type,
    permissions: Constraints,
    /// The innermost member on the way to the part, and the form of its row.
    member: Option<(Name, Form)>,
    is_rigid: bool,
}

impl Lack {
    /// The part of the type that is to blame, which may be all of it.
    pub fn part(&self) -> Type {
        self.part
    }

    /// The required permissions that the part lacks.
    pub fn permissions(&self) -> Constraints {
        self.permissions
    }

    /// A sentence that names the part and says what is wrong with it.
    pub fn describe(&self, types: &Types) -> String {
        let mut printer = types.printer().with_limit(SHOWN_LENGTH);
        let (whole, part) = (printer.print(self.whole), printer.print(self.part));
        let nature = match super::permission_name(self.permissions) {
            Some(name) if self.is_rigid => format!("not known to be {name}"),
            _ if self.permissions.intersection(SHARE.union(DISCARD)).is_empty() => "read-only".to_owned(),
            _ => "linear".to_owned(),
        };
        let place = self.member.map_or_else(String::new, |(name, form)| {
            format!(" in its {} `{}`", if form == Form::Variant { "tag" } else { "field" }, types.names().text(name))
        });
        if whole == part {
            format!("`{whole}` is {nature}")
        } else {
            format!("`{whole}` holds `{part}`{place}, which is {nature}")
        }
    }
}

/// Requires `ty` to have `permissions`, now and whatever its variables become. [Vacant] members do not count.
///
/// Unification does not know the `operators`, so if there are any, solve the variables first.
///
/// ```
/// use typing_core::linearity::{SHARE, UNRESTRICTED, require};
/// use typing_core::operators::Operators;
/// use typing_core::{Declaration, Types};
///
/// let mut types = Types::new();
/// let list = types.declare(Declaration::named("list").with_constraints(UNRESTRICTED));
/// let file = types.declare_constant("file");
/// let files = types.apply(list, &[file]);
/// let lack = require(&mut types, &mut Operators::new(), files, SHARE).unwrap_err();
/// assert_eq!(lack.describe(&types), "`list<file>` holds `file`, which is linear");
/// ```
///
/// # Errors
/// If some part of it lacks one of them. Nothing has changed then.
///
/// [Vacant]: crate::Declaration::with_vacancy
pub fn require(types: &mut Types, operators: &mut Operators, ty: Type, permissions: Constraints) -> Result<(), Lack> {
    let mut walk = Walk { types, operators, changed: Vec::new() };
    walk.require(ty, permissions, 0).map_err(|lack| {
        for &(root, node) in walk.changed.iter().rev() {
            walk.types.graph.set(root, node);
        }
        Lack { whole: ty, ..lack }
    })
}

struct Walk<'a> {
    types: &'a mut Types,
    operators: &'a mut Operators,
    /// The nodes that have gained permissions, as they were before.
    changed: Vec<(Type, Node)>,
}

impl Walk<'_> {
    fn require(&mut self, ty: Type, permissions: Constraints, depth: usize) -> Result<(), Lack> {
        let (Head::Known(head) | Head::Awaits(head)) = self.operators.reduce(self.types, ty);
        let (root, node) = self.types.graph.resolve(head);
        let wanted = permissions.without(node.constraints);
        let lack = |permissions, is_rigid| Lack { whole: ty, part: ty, permissions, member: None, is_rigid };
        let constructor = match self.types.view(root) {
            _ if wanted.is_empty() || !self.operators.admits(depth) => return Ok(()),
            View::Error => return Ok(()),
            View::Rigid(_) => return Err(lack(wanted, true)),
            View::Variable => None,
            View::Apply(constructor, _) => Some(constructor),
            View::Row(row) => Some(row.constructor()),
        };
        self.changed.push((root, node));
        self.types.graph.set(root, Node { constraints: node.constraints.union(wanted), ..node });
        let Some(declaration) = constructor.map(|constructor| self.types.declaration(constructor)) else {
            return Ok(());
        };
        let (passed_on, form) = (wanted.without(declaration.unconditional), declaration.form());
        match passed_on.without(declaration.structural) {
            _ if passed_on.is_empty() => return Ok(()),
            lacking if !lacking.is_empty() => return Err(lack(lacking, false)),
            _ => {}
        }
        let mut index = 0;
        while let Some(part) = self.types.part(node.content, index) {
            if !self.types.is_vacant(node.content, index) {
                with_stack(|| self.require(part, passed_on, depth + 1)).map_err(|lack| {
                    match self.types.view(root) {
                        View::Row(row) => {
                            Lack { member: lack.member.or(Some((row.members()[index].name(), form))), ..lack }
                        }
                        _ => lack,
                    }
                })?;
            }
            index += 1;
        }
        Ok(())
    }
}
