//! Recognises a type as an instance of a typedef, so that it can be printed by name.
//!
//! The comparison ends because it visits each pair of nodes once. It ignores which members are required.

use rustc_hash::FxHashSet;
use source_core::Name;
use typing_core::{Member, Type, Types, View};

use super::{Kind, MUTABLE};

/// Past this many pairs a type is printed in full, which is always right.
const EFFORT: usize = 2_000;

/// A typedef that printed types may be named by.
#[derive(Clone, Debug)]
pub(crate) struct Alias {
    pub(crate) name: Name,
    definition: Type,
    parameters: Vec<Type>,
}

impl Alias {
    /// `None` if the name would say less than the type: for a private typedef, a variable or a primitive type.
    pub(crate) fn new(types: &Types, name: Name, bundle: Type) -> Option<Self> {
        let mut parts = types.parts(bundle);
        let definition = parts.next()?;
        let is_composite =
            types.parts(definition).next().is_some() || matches!(Kind::of(types, definition), Kind::Opaque { .. });
        let parameters = parts.map(|parameter| types.representative(parameter)).collect();
        (is_composite && !types.names().text(name).starts_with('_')).then_some(Self { name, definition, parameters })
    }

    /// The arguments that make this typedef `ty`.
    pub(super) fn arguments_for(&self, types: &Types, ty: Type) -> Option<Vec<Type>> {
        if !have_one_head(types, self.definition, ty) {
            return None;
        }
        let mut arguments = vec![None; self.parameters.len()];
        let mut seen = FxHashSet::default();
        // The flag tells whether the left type is part of the definition, rather than an argument met before.
        let mut pending = vec![(self.definition, ty, true)];
        while let Some((left, right, in_definition)) = pending.pop() {
            let (left, right) = (types.representative(left), types.representative(right));
            if let Some(index) = self.parameters.iter().position(|&parameter| parameter == left && in_definition) {
                pending.push((*arguments[index].get_or_insert(right), right, false));
            } else if left != right && seen.insert((left, right)) {
                let are_variables = matches!((types.view(left), types.view(right)), (View::Variable, View::Variable));
                if seen.len() > EFFORT || !(have_one_head(types, left, right) || are_variables && in_definition) {
                    return None;
                }
                pending.extend(
                    types.parts(left).zip(types.parts(right)).map(|(left, right)| (left, right, in_definition)),
                );
            }
        }
        // A type that is its own argument would be printed without end.
        arguments
            .into_iter()
            .map(|argument| argument.filter(|&argument| argument != types.representative(ty)))
            .collect()
    }
}

fn have_one_head(types: &Types, left: Type, right: Type) -> bool {
    let label = |member: &Member| (member.name(), member.marks().contains(MUTABLE));
    match (types.view(left), types.view(right)) {
        (View::Apply(left, _), View::Apply(right, _)) => left == right,
        (View::Row(left), View::Row(right)) => {
            left.constructor() == right.constructor()
                && left.members().iter().map(label).eq(right.members().iter().map(label))
        }
        _ => false,
    }
}
