//! Type operators: constructors that stand for other types, such as synonyms and read-only views.
//!
//! An operator's application stays in the graph as it was written, so it prints as it was written. It is reduced one
//! layer at a time, on demand. [`Types::unify`] does not reduce: relate such types with a [`Solver`].
//!
//! Invariant: an application is made once for each list of arguments, and reduced once. So a synonym that doubles stays
//! a graph, and one that mentions itself unfolds to finitely many nodes, which lets walks stop where they have been.
//! Reduction ends because each new node spends from a fixed budget.
//!
//! [`Solver`]: crate::fitting::Solver

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use source_core::limits::with_stack;

use crate::limits::{OPERATOR_EFFORT, TYPE_DEPTH};
use crate::{Constructor, Form, Member, Type, Types, View};

pub(crate) type Parts = SmallVec<[Type; 4]>;

/// What a new application costs of the budget, against 1 for a member of a row.
const APPLICATION_COST: usize = 6;

/// What an operator does, for [`Operators::define`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Operator {
    /// `body`, with the arguments in place of `parameters`, which are rigid variables. It may mention itself in a row.
    Synonym {
        /// One for each argument.
        parameters: Vec<Type>,
        /// What the synonym stands for.
        body: Type,
    },
    /// Its one argument, with the first constructor of each pair replaced by the second everywhere outside functions.
    ///
    /// This makes read-only views. Applying it twice is the same as once, and on a rigid variable it stays.
    Replace(Vec<(Constructor, Constructor)>),
    /// What its one argument wraps, or else the argument as it is. On a rigid variable it stays.
    Unwrap {
        /// The constructors, of one argument, that it removes.
        wrappers: Vec<Constructor>,
        /// Further constructors on which it stays, making a type that equals no other.
        opaque: Vec<Constructor>,
    },
    /// Its first argument, a row or a wrapped row, with the marks of the second. [`Operators::remark`] applies it.
    Remark,
}

/// The outermost layer of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    /// It is this type's, which no operator can change.
    Known(Type),
    /// It depends on this variable, which may be the whole type.
    Awaits(Type),
}

impl Head {
    /// The type, if it is known.
    #[inline]
    pub fn known(self) -> Option<Type> {
        if let Self::Known(ty) = self { Some(ty) } else { None }
    }
}

/// The operators of one [`Types`] store.
///
/// ```
/// use typing_core::operators::{Operator, Operators};
/// use typing_core::{Constraints, Declaration, Form, Types};
///
/// let (mut types, mut operators) = (Types::new(), Operators::new());
/// let (tuple, pair) = (types.declare(Declaration::new(",", Form::Tuple)), types.declare(Declaration::named("pair")));
/// let name = types.names_mut().intern("item");
/// let item = types.rigid(name, Constraints::NONE);
/// let body = types.apply(tuple, &[item, item]);
/// operators.define(pair, Operator::Synonym { parameters: vec![item], body });
///
/// let number = types.declare_constant("number");
/// let numbers = operators.apply(&mut types, pair, &[number]);
/// let unfolded = operators.reduce(&mut types, numbers).known().expect("it holds no variable");
/// assert_eq!([types.show(numbers), types.show(unfolded)], ["pair<number>", "(number, number)"]);
/// ```
#[derive(Debug, Default)]
pub struct Operators {
    /// By constructor.
    definitions: Vec<Option<Operator>>,
    applications: FxHashMap<(Constructor, Parts), Type>,
    reduced: FxHashMap<Type, Type>,
    spent: usize,
    depth: usize,
}

impl Operators {
    /// No operators.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes `constructor` an operator. Define it before any of its applications is reduced.
    pub fn define(&mut self, constructor: Constructor, operator: Operator) {
        if self.definitions.len() <= constructor.index() {
            self.definitions.resize(constructor.index() + 1, None);
        }
        self.definitions[constructor.index()] = Some(operator);
    }

    /// Whether a [limit](crate::limits::OPERATOR_EFFORT) has been reached. From then on, results may be
    /// [`Type::ERROR`].
    pub fn is_exhausted(&self) -> bool {
        self.spent > OPERATOR_EFFORT
    }

    /// As [`Types::apply`], giving the same type for the same arguments. As it is shared, they lose their origins.
    pub fn apply(&mut self, types: &mut Types, constructor: Constructor, arguments: &[Type]) -> Type {
        let key = arguments.iter().map(|&argument| types.representative(argument)).collect();
        match self.applications.entry((constructor, key)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                self.spent += APPLICATION_COST + arguments.len();
                let application = types.apply(constructor, &new.key().1);
                *new.insert(application)
            }
        }
    }

    /// `body` with `arguments` in place of `parameters`. It follows `body` as a tree, so that should be a written type.
    pub fn substitute(&mut self, types: &mut Types, body: Type, parameters: &[Type], arguments: &[Type]) -> Type {
        if types.is_ground(body) {
            return body;
        }
        if let View::Rigid(_) = types.view(body) {
            // Parameters are usually made one after another, and so are sorted.
            let rigid = types.representative(body);
            let index = parameters.binary_search(&rigid).ok().or_else(|| parameters.iter().position(|&it| it == rigid));
            return index.and_then(|index| arguments.get(index).copied()).unwrap_or(body);
        }
        self.deeper(Type::ERROR, |this| {
            this.map_parts(types, body, |this, types, part| this.substitute(types, part, parameters, arguments))
        })
    }

    /// Reduces the operators at the top of `ty`.
    #[inline]
    pub fn reduce(&mut self, types: &mut Types, ty: Type) -> Head {
        let root = types.representative(ty);
        match types.view(root) {
            View::Variable => Head::Awaits(root),
            View::Apply(constructor, _) if self.definition(constructor).is_some() => match self.reduced.get(&root) {
                Some(&reduced) => Head::Known(reduced),
                None => self.deeper(Head::Known(Type::ERROR), |this| this.unfold(types, root)),
            },
            _ => Head::Known(root),
        }
    }

    /// `ty`, a row or a wrapped row, with the marks and origins of `changes` on its members of the same names.
    ///
    /// The result applies `operator`, a [`Operator::Remark`], to the type that was first changed and to a row of what
    /// now differs from that. If nothing does, it is that type itself.
    pub fn remark(&mut self, types: &mut Types, operator: Constructor, ty: Type, changes: &[Member]) -> Type {
        let (base, earlier) = match types.view(ty) {
            View::Apply(constructor, &[base, earlier]) if constructor == operator => (base, Some(earlier)),
            _ => (ty, None),
        };
        let Some(row) = self.row_within(types, base) else { return ty };
        let View::Row(row) = types.view(row) else { return ty };
        // The sort is stable, so the latest change to a member is the one that is kept.
        let mut members: Vec<Member> = changes.iter().rev().copied().collect();
        if let Some(View::Row(earlier)) = earlier.map(|earlier| types.view(earlier)) {
            members.extend(earlier.members());
        }
        self.spent += members.len();
        members.sort_by_key(Member::name);
        members.dedup_by_key(|member| member.name);
        members.retain(|change| row.member(change.name).is_some_and(|original| original.marks != change.marks));
        if members.is_empty() || self.is_exhausted() {
            return base;
        }
        let changes = members.into_iter().map(|change| Member { ty: Type::ERROR, required: true, ..change });
        let changes = types.row(row.constructor(), crate::Extent::Closed, changes);
        types.apply(operator, &[base, changes])
    }

    /// Whether `ty` is a variable, or a synonym that stands for one.
    pub(crate) fn is_variable(&mut self, types: &mut Types, mut ty: Type) -> bool {
        while let View::Apply(constructor, arguments) = types.view(ty)
            && let Some(Operator::Synonym { parameters, body }) = self.definition(constructor)
            && !self.is_exhausted()
        {
            let (parameters, body, arguments) = (Parts::from_slice(parameters), *body, Parts::from_slice(arguments));
            self.spent += 1;
            ty = self.substitute(types, body, &parameters, &arguments);
        }
        matches!(types.view(ty), View::Variable)
    }

    /// Runs `work` one level further into a type, or gives `otherwise` beyond the limits.
    #[inline]
    fn deeper<T>(&mut self, otherwise: T, work: impl FnOnce(&mut Self) -> T) -> T {
        if !self.admits(self.depth) {
            return otherwise;
        }
        self.depth += 1;
        let result = with_stack(|| work(self));
        self.depth -= 1;
        result
    }

    /// Whether a walk may go on at `depth`.
    #[inline]
    pub(crate) fn admits(&mut self, depth: usize) -> bool {
        if depth > TYPE_DEPTH {
            self.spent = OPERATOR_EFFORT + 1;
        }
        !self.is_exhausted()
    }

    pub(crate) fn spend(&mut self, effort: usize) {
        self.spent += effort;
    }

    #[inline]
    fn definition(&self, constructor: Constructor) -> Option<&Operator> {
        self.definitions.get(constructor.index())?.as_ref()
    }

    fn row_within(&mut self, types: &mut Types, ty: Type) -> Option<Type> {
        let head = self.reduce(types, ty).known()?;
        let View::Apply(_, &[wrapped]) = types.view(head) else { return Some(head) };
        self.reduce(types, wrapped).known()
    }

    /// Follows a chain of synonyms in a loop, as it may be very long.
    fn unfold(&mut self, types: &mut Types, start: Type) -> Head {
        let mut chain = Parts::new();
        let mut current = start;
        let head = loop {
            let View::Apply(constructor, arguments) = types.view(current) else { break self.reduce(types, current) };
            if let Some(&reduced) = self.reduced.get(&current) {
                break Head::Known(reduced);
            }
            let arguments = Parts::from_slice(arguments);
            chain.push(current);
            self.spent += 1;
            current = match (self.definition(constructor), &arguments[..]) {
                _ if self.is_exhausted() => break Head::Known(Type::ERROR),
                (Some(Operator::Synonym { parameters, body }), _) => {
                    let (parameters, body) = (Parts::from_slice(parameters), *body);
                    let expansion = self.substitute(types, body, &parameters, &arguments);
                    types.representative(expansion)
                }
                (Some(_), &[operand, ..]) => match self.reduce(types, operand) {
                    Head::Known(operand) => break self.operate(types, constructor, operand, &arguments),
                    waiting => break waiting,
                },
                _ => {
                    chain.pop();
                    break Head::Known(current);
                }
            };
        };
        if let Head::Known(reduced) = head {
            self.reduced.extend(chain.into_iter().map(|link| (link, reduced)));
        }
        head
    }

    /// The result of an operator other than a synonym, given the head of its first argument.
    fn operate(&mut self, types: &mut Types, operator: Constructor, operand: Type, arguments: &[Type]) -> Head {
        let (constructor, wrapped) = match types.view(operand) {
            View::Error => return Head::Known(Type::ERROR),
            View::Apply(constructor, _) if constructor == operator => return Head::Known(operand),
            View::Apply(constructor, parts) => (constructor, parts.first().copied()),
            View::Row(row) => (row.constructor(), None),
            _ => return Head::Known(self.apply(types, operator, &[operand])),
        };
        let is_operator = self.definition(constructor).is_some();
        Head::Known(match (self.definition(operator), wrapped, arguments) {
            (Some(Operator::Unwrap { wrappers, .. }), Some(wrapped), _) if wrappers.contains(&constructor) => {
                return self.reduce(types, wrapped);
            }
            (Some(Operator::Unwrap { opaque, .. }), ..) if !opaque.contains(&constructor) && !is_operator => operand,
            (Some(Operator::Replace(pairs)), ..) => {
                let replacement = pairs.iter().find(|pair| pair.0 == constructor).map(|pair| pair.1);
                let replaced = if self.is_fixed_by(types, operator, operand) {
                    operand
                } else {
                    self.map_parts(types, operand, |this, types, part| this.replace_within(types, operator, part))
                };
                let parts: Parts = types.parts(replaced).filter(|_| replacement.is_some()).collect();
                replacement.map_or(replaced, |replacement| self.apply(types, replacement, &parts))
            }
            (Some(Operator::Remark), Some(wrapped), &[_, changes]) => {
                let remarked = types.apply(operator, &[wrapped, changes]);
                types.apply(constructor, &[remarked])
            }
            (Some(Operator::Remark), None, &[_, changes]) => self.with_changes(types, operand, changes),
            _ => self.apply(types, operator, &[operand]),
        })
    }

    /// Applies a [`Operator::Replace`] to `part`, unless it plainly changes nothing, which keeps printed types clean.
    fn replace_within(&mut self, types: &mut Types, operator: Constructor, part: Type) -> Type {
        let head = match types.view(part) {
            View::Apply(_, []) => self.reduce(types, part),
            _ => Head::Known(part),
        };
        match head {
            Head::Known(head) if self.is_fixed_by(types, operator, head) => part,
            _ => self.apply(types, operator, &[part]),
        }
    }

    fn is_fixed_by(&self, types: &Types, operator: Constructor, ty: Type) -> bool {
        let (View::Apply(constructor, arguments), Some(Operator::Replace(pairs))) =
            (types.view(ty), self.definition(operator))
        else {
            return false;
        };
        constructor == operator
            || types.declaration(constructor).form() == Form::Function
            || pairs.iter().any(|pair| pair.1 == constructor)
            || arguments.is_empty() && pairs.iter().all(|pair| pair.0 != constructor)
    }

    fn with_changes(&mut self, types: &mut Types, row: Type, changes: Type) -> Type {
        let (View::Row(row), View::Row(changes)) = (types.view(row), types.view(changes)) else { return row };
        let changed = |member: &Member| match changes.member(member.name) {
            Some(change) => Member { marks: change.marks, origin: change.origin, ..*member },
            None => *member,
        };
        let members: Vec<Member> = row.members().iter().map(changed).collect();
        self.spent += members.len();
        types.row_in_place(row.constructor(), row.extent(), members)
    }

    fn map_parts(
        &mut self,
        types: &mut Types,
        ty: Type,
        mut map: impl FnMut(&mut Self, &mut Types, Type) -> Type,
    ) -> Type {
        match types.view(ty) {
            View::Apply(constructor, arguments) => {
                let mut arguments = Parts::from_slice(arguments);
                arguments.iter_mut().for_each(|argument| *argument = map(self, types, *argument));
                self.apply(types, constructor, &arguments)
            }
            View::Row(row) => {
                let (constructor, extent, mut members) = (row.constructor(), row.extent(), row.members().to_vec());
                members.iter_mut().for_each(|member| member.ty = map(self, types, member.ty));
                self.spent += members.len();
                types.row_in_place(constructor, extent, members)
            }
            _ => ty,
        }
    }
}

impl Types {
    /// A row of `members` that come from another row, and keep their declared positions.
    pub(crate) fn row_in_place(
        &mut self,
        constructor: Constructor,
        extent: crate::Extent,
        mut members: Vec<Member>,
    ) -> Type {
        members.sort_unstable_by_key(|member| member.position);
        self.row(constructor, extent, members)
    }
}
