//! `case`: Yeti's values, as the back end's match compiler needs to see them.

use codegen_jvm::{Builder, Comparison, Expr, Key, Match, Pattern, Representation, Type};
use smallvec::SmallVec;
use source_core::Name;
use source_core::limits::with_stack;

use super::bindings::Local;
use super::values::{LONG_BITS, Value};
use super::{Lowering, runtime};
use crate::syntax::tree::{Arm, ExpressionId, ExpressionKind, Field, FieldKind, Number, PatternId, PatternKind};

#[derive(Debug, PartialEq)]
pub(super) enum Constructor<'a> {
    Number(&'a Number),
    Text(&'a [u16]),
    /// A static field of a Java class.
    Static(PatternId),
    Variant(Name),
    Empty,
    Cons,
    Structure(SmallVec<[Name; 4]>),
}

/// What `String.hashCode` gives.
fn string_hash(units: impl Iterator<Item = u16>) -> i32 {
    units.fold(0, |hash, unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}

impl<'a> Lowering<'a> {
    pub(super) fn case(&mut self, subject: ExpressionId, arms: &[Arm]) -> Value {
        let tuple = self.tuple(subject, arms);
        let mut statements = Vec::new();
        let subjects: SmallVec<[Value; 2]> = match &tuple {
            Some(fields) => fields.iter().map(|field| self.subject(field.value, None, &mut statements)).collect(),
            None => [self.subject(subject, arms.first(), &mut statements)].into_iter().collect(),
        };
        let mut matcher = Match::new();
        let (mut rows, mut bodies) = (Vec::with_capacity(arms.len()), Vec::with_capacity(arms.len()));
        for arm in arms {
            rows.push(match &tuple {
                Some(fields) => self.columns(arm.pattern, fields, &mut matcher),
                None => SmallVec::from_elem(self.pattern(arm.pattern, &mut matcher), 1),
            });
            bodies.push(self.value(arm.body));
        }
        let bodies = self.joined(&bodies);
        rows.iter().zip(&bodies.code).for_each(|(row, &body)| matcher.arm(row, None, body));
        let unmatched = match &tuple {
            Some(fields) => self.unmatched_tuple(fields, &subjects),
            None => self.code(subjects[0]),
        };
        let (builder, failure) = (self.builder, self.call(&runtime::BAD_MATCH, &[unmatched]));
        let subjects: SmallVec<[Expr; 2]> = subjects.iter().map(|&subject| self.code(subject)).collect();
        let code = matcher.compile(builder, self, bodies.representation, &subjects, builder.throw(failure));
        self.after(&statements, bodies.chosen_by(code))
    }

    /// Evaluates what is matched. It is cast once here, if the `first` arm tells its class, instead of at each test.
    fn subject(&mut self, id: ExpressionId, first: Option<&Arm>, statements: &mut Vec<Expr>) -> Value {
        let value = self.value(id);
        let class = match first.map(|arm| &self.nodes.patterns[arm.pattern].kind) {
            Some(PatternKind::Variant { .. }) => self.classes.tag,
            Some(PatternKind::List(_) | PatternKind::Cons { .. }) => self.classes.list,
            _ => Type::OBJECT,
        };
        let object = self.builder.cast(self.object(value), class);
        self.stored(object.into(), false, statements)
    }

    /// The fields of `case {a, b} of …`, if they can be matched side by side without making the structure.
    fn tuple(&self, subject: ExpressionId, arms: &[Arm]) -> Option<SmallVec<[Field; 8]>> {
        let ExpressionKind::Structure(fields) = self.syntax(subject) else { return None };
        let is_plain = |field: &Field| field.kind == FieldKind::Plain && !self.sees_siblings(field);
        let takes_apart = |arm: &Arm| {
            matches!(self.nodes.patterns[arm.pattern].kind, PatternKind::Structure(_) | PatternKind::Wildcard)
        };
        let is_tuple =
            self.optimise && fields.len() <= 8 && fields.iter().all(is_plain) && arms.iter().all(takes_apart);
        is_tuple.then(|| self.sorted_fields(fields))
    }

    fn columns(
        &mut self,
        row: PatternId,
        fields: &[Field],
        matcher: &mut Match<Constructor<'a>>,
    ) -> SmallVec<[Pattern; 2]> {
        let mut columns = SmallVec::from_elem(matcher.any(), fields.len());
        if let PatternKind::Structure(patterns) = &self.nodes.patterns[row].kind {
            for (column, field) in columns.iter_mut().zip(fields) {
                let name = self.nodes.bindings[field.binding].name;
                if let Some(field) = patterns.iter().find(|pattern| pattern.field.name == name) {
                    *column = self.pattern(field.pattern, matcher);
                }
            }
        }
        columns
    }

    fn unmatched_tuple(&mut self, fields: &[Field], values: &[Value]) -> Expr {
        let names = fields.iter().map(|field| (self.text(self.nodes.bindings[field.binding].name), false));
        let layout = self.builder.string(&super::shapes::layout(names));
        let values: Vec<_> = values.iter().map(|&value| self.code(value)).collect();
        let operands = [self.call(&runtime::SHAPE, &[layout]), self.builder.array(Type::OBJECT, &values)];
        self.call(&runtime::STRUCTURE, &operands)
    }

    fn pattern(&mut self, id: PatternId, matcher: &mut Match<Constructor<'a>>) -> Pattern {
        with_stack(|| match self.nodes.patterns[id].kind {
            PatternKind::Invalid | PatternKind::Wildcard | PatternKind::Unit => matcher.any(),
            PatternKind::Bind(binding) => {
                let variable = self.variable(Type::OBJECT, self.is_global(binding));
                self.set_local(binding, Local::Value(Value::Variable(variable, LONG_BITS)));
                matcher.bind(variable, matcher.any())
            }
            PatternKind::Number(ref number) => matcher.constructor(Constructor::Number(number), &[]),
            PatternKind::Text(ref text) => matcher.constructor(Constructor::Text(text), &[]),
            PatternKind::Static { .. } => matcher.constructor(Constructor::Static(id), &[]),
            PatternKind::Variant { tag, payload } => {
                let payload = self.pattern(payload, matcher);
                matcher.constructor(Constructor::Variant(tag.name), &[payload])
            }
            PatternKind::Cons { head, tail } => {
                let parts = [head, tail].map(|part| self.pattern(part, matcher));
                matcher.constructor(Constructor::Cons, &parts)
            }
            PatternKind::List(ref items) => {
                let empty = matcher.constructor(Constructor::Empty, &[]);
                items.iter().rfold(empty, |rest, &item| {
                    let first = self.pattern(item, matcher);
                    matcher.constructor(Constructor::Cons, &[first, rest])
                })
            }
            PatternKind::Structure(ref fields) => {
                let parts: SmallVec<[_; 4]> = fields.iter().map(|field| self.pattern(field.pattern, matcher)).collect();
                matcher
                    .constructor(Constructor::Structure(fields.iter().map(|field| field.field.name).collect()), &parts)
            }
        })
    }
}

impl<'a> Representation for Lowering<'a> {
    type Constructor = Constructor<'a>;

    fn test(&mut self, builder: &Builder, constructor: &Constructor<'a>, subject: Expr) -> Expr {
        let constant = match *constructor {
            Constructor::Number(&Number::Integer(value)) => {
                return self.call(&runtime::EQUALS_LONG, &[subject, builder.long(value)]);
            }
            Constructor::Text(text) => {
                return self.call(&runtime::STRING_EQUALS, &[builder.string_utf16(text), subject]);
            }
            Constructor::Variant(name) => {
                let found = builder.get_field(self.classes.tag_name, subject);
                return builder.compare(Comparison::Equal, found, self.name_string(name));
            }
            Constructor::Empty => return self.call(&runtime::IS_EMPTY, &[subject]),
            Constructor::Cons => return builder.not(self.call(&runtime::IS_EMPTY, &[subject])),
            Constructor::Structure(_) => return builder.boolean(true),
            Constructor::Number(number) => self.number(number),
            Constructor::Static(pattern) => self.static_pattern(pattern),
        };
        let operands = [self.object(constant), subject];
        self.call(&runtime::EQUAL, &operands)
    }

    fn part(&mut self, builder: &Builder, constructor: &Constructor<'a>, index: usize, subject: Expr) -> Expr {
        match constructor {
            Constructor::Structure(names) => self.get_field(subject.into(), names[index]),
            Constructor::Cons => self.call([&runtime::FIRST, &runtime::REST][index], &[subject]),
            _ => builder.get_field(self.classes.tag_value, subject),
        }
    }

    fn key(&mut self, constructor: &Constructor<'a>) -> Option<Key> {
        Some(Key::Hash(match *constructor {
            Constructor::Number(&Number::Integer(value)) => (value ^ (value >> 32)) as i32,
            Constructor::Text(text) => string_hash(text.iter().copied()),
            Constructor::Variant(name) => string_hash(self.text(name).encode_utf16()),
            _ => return None,
        }))
    }

    fn subject_key(&mut self, builder: &Builder, constructor: &Constructor<'a>, subject: Expr) -> Expr {
        let is_variant = matches!(constructor, Constructor::Variant(_));
        let hashed = if is_variant { builder.get_field(self.classes.tag_name, subject) } else { subject };
        self.call(&runtime::HASH_CODE, &[hashed])
    }
}
