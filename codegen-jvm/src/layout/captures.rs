//! Finds the environment of each function and class: the outer variables that it, or anything it calls, uses.
//!
//! This is lambda lifting (Johnsson, 1985), solved one variable at a time. A variable spreads from its users to
//! whoever supplies their environments, and stops at the function that binds it. It enters each environment once, so
//! the search ends. One that would overfill an environment moves to a frame, an array that its region shares, and the
//! frame spreads in its place. That keeps the code linear however many variables are captured.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::survey::{Holder, Region, Survey};
use crate::ir::{Ir, Role};
use crate::{Error, Function, Invoke, Type, Variable};

/// The most variables, other than frames, in one environment.
const ENVIRONMENT_LIMIT: usize = 40;

/// The most slots that parameters and environment may take together. A closure's constructor needs two more.
const SLOT_LIMIT: usize = 253;

/// Where a variable's value is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Storage {
    /// In a slot, and it may be assigned.
    #[default]
    Mutable,
    /// In a slot, of which functions that capture it have copies.
    Fixed,
    /// Nowhere, since nothing uses it.
    Unused,
    /// In an array of one element, which is in the slot.
    Cell,
    /// At this index of the array in another variable.
    Framed(Variable, u32),
}

/// What a function or class captures.
#[derive(Clone, Debug, Default)]
pub(crate) struct Environment {
    pub(crate) variables: Vec<Variable>,
    /// The types of the arguments that pass it: one for each variable, unless it is packed.
    pub(crate) carriers: Vec<Type>,
    /// All of it is passed in one `Object[]`.
    pub(crate) is_packed: bool,
}

static EMPTY: Environment = Environment { variables: Vec::new(), carriers: Vec::new(), is_packed: false };

#[derive(Debug)]
pub(crate) struct Captures {
    pub(super) survey: Survey,
    storage: Vec<Storage>,
    /// Those of the classes, then those of the functions.
    environments: Vec<Environment>,
    /// The frames to make on entering a region, with their lengths.
    frames: FxHashMap<Region, Vec<(Variable, u32)>>,
}

/// The state of the search.
struct Spreader {
    /// For each environment, those that must include it.
    suppliers: Vec<SmallVec<[u32; 4]>>,
    pending: Vec<u32>,
    filled: Vec<u32>,
}

impl Captures {
    pub(crate) fn of(ir: &mut Ir) -> Self {
        let survey = Survey::of(ir);
        let storage = survey.usages.iter().map(|usage| match (usage.is_assigned, usage.is_read) {
            (true, _) => Storage::Mutable,
            (false, true) => Storage::Fixed,
            (false, false) => Storage::Unused,
        });
        let environments = vec![Environment::default(); ir.classes.len() + ir.functions.len()];
        let mut captures = Self { storage: storage.collect(), survey, environments, frames: FxHashMap::default() };
        captures.spread_all(ir);
        captures.choose_carriers(ir);
        captures
    }

    pub(crate) fn storage(&self, variable: Variable) -> Storage {
        self.storage.get(variable.index()).copied().unwrap_or_default()
    }

    pub(crate) fn of_function(&self, function: Function) -> &Environment {
        self.environments.get(self.position(Holder::Function(function))).unwrap_or(&EMPTY)
    }

    pub(crate) fn of_class(&self, class: usize) -> &Environment {
        self.environments[..self.survey.class_count].get(class).unwrap_or(&EMPTY)
    }

    pub(crate) fn frames(&self, region: Region) -> &[(Variable, u32)] {
        self.frames.get(&region).map_or(&[], Vec::as_slice)
    }

    /// The type of what the slot of `variable` holds.
    pub(crate) fn slot_type(&self, ir: &mut Ir, variable: Variable) -> Type {
        let type_ = ir[variable].type_;
        if self.storage(variable) == Storage::Cell { ir.array_type(type_.category().widest()) } else { type_ }
    }

    /// The functions that passing environments makes larger than `limit`, each with the factor by which it grows.
    pub(crate) fn oversized(&self, ir: &Ir, limit: u32) -> Vec<(Function, u32)> {
        let grown = |supplies: &[(Function, Holder)]| {
            let cost = |&(_, holder): &(Function, Holder)| {
                let environment = &self.environments[self.position(holder)];
                environment.variables.len() as u64 * if environment.is_packed { 10 } else { 2 }
            };
            let function = supplies[0].0;
            let size = u64::from(ir[ir[function].body?].size);
            let total = size + supplies.iter().map(cost).sum::<u64>();
            (total > limit.into() && total > 2 * size).then(|| (function, total.div_ceil(size) as u32))
        };
        self.survey.supplies.chunk_by(|first, second| first.0 == second.0).filter_map(grown).collect()
    }

    fn position(&self, holder: Holder) -> usize {
        match holder {
            Holder::Class(class) => class,
            Holder::Function(function) => self.survey.class_count + function.index(),
        }
    }

    fn spreader(&self, ir: &Ir) -> Spreader {
        let mut suppliers = vec![SmallVec::new(); self.environments.len()];
        for &(supplier, holder) in &self.survey.supplies {
            let (list, supplier) =
                (&mut suppliers[self.position(holder)], self.position(Holder::Function(supplier)) as u32);
            if list.last() != Some(&supplier) {
                list.push(supplier);
            }
        }
        for (position, class) in (0..).zip(&ir.classes) {
            for function in class.methods.iter().filter_map(|method| method.function) {
                suppliers[self.position(Holder::Function(function))].push(position);
            }
        }
        Spreader { suppliers, pending: Vec::new(), filled: Vec::new() }
    }

    fn spread_all(&mut self, ir: &mut Ir) {
        let mut spreader = self.spreader(ir);
        let mut uses = std::mem::take(&mut self.survey.free_uses);
        uses.sort_unstable();
        let mut frame_uses = Vec::new();
        for uses in uses.chunk_by(|first, second| first.0 == second.0) {
            let variable = uses[0].0;
            let Some((binder, region)) = self.survey.usages[variable.index()].binder else {
                // A class outlives the dead code around it. Any other user leads to a static method, which is refused.
                self.spread(&mut spreader, uses, None, usize::MAX);
                continue;
            };
            if !ir[variable].outlives_piece && self.spread(&mut spreader, uses, Some(binder), ENVIRONMENT_LIMIT) {
                if self.storage(variable) == Storage::Mutable {
                    self.storage[variable.index()] = Storage::Cell;
                }
                continue;
            }
            let frame = self.move_to_frame(ir, variable, region);
            let users = uses.iter().map(|&(_, user)| user).chain([binder]);
            frame_uses.extend(users.map(|user| ((frame, user), region.function())));
        }
        frame_uses.sort_unstable();
        for same in frame_uses.chunk_by(|first, second| first.0.0 == second.0.0) {
            let uses: Vec<_> = same.iter().map(|&(use_, _)| use_).collect();
            self.spread(&mut spreader, &uses, Some(same[0].1), usize::MAX);
        }
    }

    /// Adds the variable of `uses` to every environment that needs it, or to none if one would exceed `limit`.
    fn spread(
        &mut self,
        spreader: &mut Spreader,
        uses: &[(Variable, Function)],
        binder: Option<Function>,
        limit: usize,
    ) -> bool {
        let (variable, binder) = (uses[0].0, binder.map(|binder| self.position(Holder::Function(binder)) as u32));
        let Spreader { suppliers, pending, filled } = spreader;
        filled.clear();
        pending.clear();
        pending.extend(uses.iter().map(|&(_, user)| self.position(Holder::Function(user)) as u32));
        while let Some(position) = pending.pop() {
            let variables = &mut self.environments[position as usize].variables;
            if Some(position) == binder || variables.last() == Some(&variable) {
                continue;
            }
            if variables.len() >= limit {
                for &position in filled.iter() {
                    self.environments[position as usize].variables.pop();
                }
                return false;
            }
            variables.push(variable);
            filled.push(position);
            pending.extend_from_slice(&suppliers[position as usize]);
        }
        true
    }

    fn move_to_frame(&mut self, ir: &mut Ir, variable: Variable, region: Region) -> Variable {
        let type_ = ir.array_type(ir[variable].type_.category().widest());
        let frames = self.frames.entry(region).or_default();
        let position = frames.iter().position(|&(frame, _)| ir[frame].type_ == type_).unwrap_or_else(|| {
            frames.push((ir.variable(type_), 0));
            frames.len() - 1
        });
        let (frame, length) = &mut frames[position];
        self.storage[variable.index()] = Storage::Framed(*frame, *length);
        *length += 1;
        *frame
    }

    fn choose_carriers(&mut self, ir: &mut Ir) {
        for position in 0..self.environments.len() {
            if self.environments[position].variables.is_empty() {
                continue;
            }
            let taken = match position.checked_sub(self.survey.class_count) {
                Some(function) => parameter_slots(ir, Function::at(function)),
                None => constructor_slots(ir, position),
            };
            let types: Vec<_> =
                self.environments[position].variables.iter().map(|&each| self.slot_type(ir, each)).collect();
            let environment = &mut self.environments[position];
            environment.is_packed = taken + slots(&types) > SLOT_LIMIT;
            environment.carriers = if environment.is_packed { vec![Type::OBJECT_ARRAY] } else { types };
        }
        self.check_members(ir);
    }

    /// Nothing can hand an environment to a static method or to an interface.
    fn check_members(&self, ir: &mut Ir) {
        let is_stranded = |&function: &Function| match ir[function].role {
            Role::Member(method) if !matches!(ir[method].invoke, Invoke::Virtual | Invoke::Constructor) => {
                !self.of_function(function).variables.is_empty()
            }
            _ => false,
        };
        if let Some(function) = self.survey.reached.iter().map(|reached| reached.function).find(is_stranded) {
            let name = ir.function_name(function);
            ir.fail(Error::Invalid(format!(
                "{name}, or something that it uses, needs a variable that is not in scope there"
            )));
        }
    }
}

fn slots(types: &[Type]) -> usize {
    types.iter().map(|type_| type_.width()).sum()
}

fn parameter_slots(ir: &Ir, function: Function) -> usize {
    ir[function].parameters.iter().map(|&parameter| ir[parameter].type_.width()).sum()
}

fn constructor_slots(ir: &mut Ir, class: usize) -> usize {
    let methods = ir.classes[class].methods.iter().map(|definition| &ir[definition.method]);
    let most =
        methods.filter(|method| method.invoke == Invoke::Constructor).map(|method| slots(&method.parameters)).max();
    if most > Some(SLOT_LIMIT) {
        ir.fail(Error::Limit("a constructor has no room for what its class captures".into()));
    }
    most.unwrap_or(0)
}
