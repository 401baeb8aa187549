//! Structure literals, fields and `with`.

use codegen_jvm::Expr;
use smallvec::SmallVec;
use source_core::Name;

use super::bindings::{Block, Local};
use super::shapes::{Slot, layout};
use super::usage::Reach;
use super::values::Value;
use super::{Lowering, runtime};
use crate::syntax::tree::{ExpressionId, ExpressionKind, Field, FieldKind, FieldPattern, PatternId, PatternKind};

impl<'a> Lowering<'a> {
    fn field_name(&self, field: &Field) -> Name {
        self.nodes.bindings[field.binding].name
    }

    /// The fields in the order of their names, which is also that of their evaluation. A getter precedes its setter.
    pub(super) fn sorted_fields(&self, fields: &[Field]) -> SmallVec<[Field; 8]> {
        let mut sorted = SmallVec::from_slice(fields);
        sorted.sort_by_key(|field: &Field| (self.text(self.field_name(field)), field.kind == FieldKind::Setter));
        sorted
    }

    pub(super) fn sees_siblings(&self, field: &Field) -> bool {
        field.recursive && matches!(self.syntax(field.value), ExpressionKind::Lambda { .. })
    }

    pub(super) fn structure(&mut self, fields: &[Field]) -> Value {
        let fields = self.sorted_fields(fields);
        if !fields.iter().any(|field| self.sees_siblings(field)) {
            let values: SmallVec<[Value; 8]> = fields.iter().map(|field| self.value(field.value)).collect();
            return self.assembled(&fields, &values).into();
        }
        let mut block = Block::default();
        let is_shared =
            |field: &&Field| field.kind == FieldKind::Variable && self.usage.reach(field.binding) != Reach::Unused;
        let shared: Vec<_> = fields.iter().filter(is_shared).map(|field| field.binding).collect();
        let owner = (!shared.is_empty()).then(|| self.variable(self.classes.structure, self.depth == 0));
        if let Some(owner) = owner {
            block.statements.push(self.builder.bind(owner, self.builder.null()));
            shared.into_iter().for_each(|binding| self.set_local(binding, Local::Field(owner)));
        }
        let evaluated = self.bind_siblings(&fields, &mut block);
        let value = |(field, value): (&Field, Option<Value>)| match value {
            Some(value) => value,
            None if field.kind == FieldKind::Plain => self.local_value(field.binding),
            None => self.value(field.value),
        };
        let values: Vec<_> = fields.iter().zip(evaluated).map(value).collect();
        let mut structure = self.assembled(&fields, &values);
        let mut statements = self.finished(block);
        if let Some(owner) = owner {
            statements.push(self.builder.set(owner, structure));
            structure = self.builder.get(owner);
        }
        self.builder.block(&statements, structure).into()
    }

    /// Evaluates the fields that do not see their siblings, giving their values, and binds every plain field.
    fn bind_siblings(&mut self, fields: &[Field], block: &mut Block) -> Vec<Option<Value>> {
        let (mut values, mut functions) = (Vec::with_capacity(fields.len()), Vec::new());
        for field in fields {
            let is_plain = field.kind == FieldKind::Plain;
            if self.sees_siblings(field) {
                functions.extend(is_plain.then_some((field.binding, field.value)));
                values.push(None);
                continue;
            }
            let value = self.value(field.value);
            values.push(Some(if is_plain {
                self.bind_value(field.binding, value, &mut block.statements);
                self.local_value(field.binding)
            } else {
                self.stabilised(value, &mut block.statements)
            }));
        }
        self.bind_functions(&functions, block);
        values
    }

    /// Makes the structure, from a value for each of the sorted `fields`.
    fn assembled(&mut self, fields: &[Field], values: &[Value]) -> Expr {
        let mut slots = SmallVec::<[Slot<'a>; 8]>::new();
        let mut index = 0;
        while let Some(field) = fields.get(index) {
            let (name, mut value) = (self.text(self.field_name(field)), values[index]);
            index += 1;
            if field.kind == FieldKind::Getter {
                let has_setter = fields.get(index).is_some_and(|next| next.kind == FieldKind::Setter);
                let accessors = [value, if has_setter { values[index] } else { self.unit_value() }];
                let accessors = accessors.map(|accessor| self.object(accessor));
                value = self.call(&runtime::ACCESSOR, &accessors).into();
                index += usize::from(has_setter);
            }
            slots.push(Slot { name, kind: field.kind, value });
        }
        self.new_structure(&slots)
    }

    /// Whether `{…} = {…}` can bind its names straight to the fields, as when it defines mutually recursive functions.
    pub(super) fn can_take_apart(&self, patterns: &[FieldPattern], fields: &[Field]) -> bool {
        let is_name = |field: &FieldPattern| matches!(self.nodes.patterns[field.pattern].kind, PatternKind::Bind(_));
        let is_small = patterns.len() * fields.len() <= 10_000;
        is_small && patterns.iter().all(is_name) && fields.iter().all(|field| field.kind == FieldKind::Plain)
    }

    pub(super) fn take_apart(&mut self, patterns: &[FieldPattern], fields: &[Field], block: &mut Block) {
        self.bind_siblings(&self.sorted_fields(fields), block);
        for pattern in patterns {
            let field = fields.iter().find(|field| self.field_name(field) == pattern.field.name);
            if let (Some(field), &PatternKind::Bind(binding)) = (field, &self.nodes.patterns[pattern.pattern].kind) {
                match self.local(field.binding) {
                    Local::Value(value) => self.bind_value(binding, value, &mut block.statements),
                    function => self.set_local(binding, function),
                }
            }
        }
    }

    pub(super) fn field(&mut self, structure: ExpressionId, name: Name) -> Value {
        if let Some(item) = self.library_field(structure, name) {
            return self.library_value(item);
        }
        let structure = self.value(structure);
        self.get_field(structure, name).into()
    }

    pub(super) fn get_field(&mut self, structure: Value, name: Name) -> Expr {
        let operands = [self.object(structure), self.name_string(name)];
        self.call(&runtime::GET_FIELD, &operands)
    }

    pub(super) fn set_field(&mut self, structure: Value, name: Name, source: ExpressionId) -> Expr {
        let operands = [self.object(structure), self.name_string(name), self.object_of(source)];
        self.call(&runtime::SET_FIELD, &operands)
    }

    /// What to keep of an argument until `parameter` is bound: for a structure pattern, the fields as they are now.
    pub(super) fn snapshot(&mut self, parameter: PatternId, argument: Value) -> Value {
        let PatternKind::Structure(fields) = &self.nodes.patterns[parameter].kind else { return argument };
        let layout = self.plain_layout(fields.iter().map(|field| field.field.name));
        let operands = [self.object(argument), self.shape(layout)];
        self.call(&runtime::SNAPSHOT, &operands).into()
    }

    pub(super) fn with(&mut self, id: ExpressionId, base: ExpressionId, replacement: ExpressionId) -> Value {
        let layout = self.plain_layout(self.inference.replaced_fields(id).iter().copied());
        let merger = self.call(&runtime::MERGER, &[self.builder.string(&layout)]);
        let operands = [self.hoisted(merger), self.object_of(base), self.object_of(replacement)];
        self.call(&runtime::MERGE, &operands).into()
    }

    fn plain_layout(&self, names: impl Iterator<Item = Name>) -> String {
        let mut names: Vec<_> = names.map(|name| self.text(name)).collect();
        names.sort_unstable();
        names.dedup();
        layout(names.into_iter().map(|name| (name, false)))
    }
}
