//! The entry points of programs and modules, and `load`.

use codegen_jvm::{Expr, Invoke, Modifiers, Type, Variable};
use rustc_hash::FxHashMap;
use source_core::Name;

use super::bindings::{Block, Deferred, Local};
use super::values::{LONG_BITS, Value};
use super::{Lowering, runtime};
use crate::check::Reference;
use crate::library::{LibraryItem, LibraryModule};
use crate::syntax::tree::{ExpressionId, ExpressionKind};

#[derive(Debug, Default)]
pub(super) struct Loaded {
    /// By their `load` statements.
    opened: FxHashMap<ExpressionId, Opened>,
    /// The variable for each immutable field that is used.
    fields: FxHashMap<(ExpressionId, Name), Variable>,
}

#[derive(Debug)]
struct Opened {
    structure: Value,
    is_top_level: bool,
    used: Vec<Name>,
}

impl Lowering<'_> {
    pub(super) fn program(&mut self, body: ExpressionId) {
        let builder = self.builder;
        let arguments = builder.variable(builder.array_type(Type::STRING));
        let exit = builder.variable(builder.class_type("yeti/lang/ExitError"));
        let start = self.call(&runtime::START_PROGRAM, &[builder.get(arguments)]);
        let (body, on_exit) = (self.effect(body), self.call(&runtime::EXIT_PROGRAM, &[builder.get(exit)]));
        let body = builder.try_catch(Type::VOID, body, &[(exit, on_exit)]);
        let body = builder.try_finally(body, self.call(&runtime::FINISH_PROGRAM, &[]));
        builder.define_main(arguments, builder.block(&[start], body));
    }

    /// Defines `eval`, which evaluates the body once. One that fails is tried again, and one that comes back to its own
    /// module, through a class of it, gets `null`.
    ///
    /// The body is not the class's initialiser, where it would run slowly and its exceptions would be wrapped.
    pub(super) fn module(&mut self, body: ExpressionId) {
        let (builder, class) = (self.builder, self.builder.unit_class());
        let hidden = Modifiers::STATIC | Modifiers::SYNTHETIC;
        let value = builder.define_field(class, hidden, "$value", Type::OBJECT);
        let is_ready = builder.define_field(class, hidden | Modifiers::VOLATILE, "$ready", Type::BOOLEAN);
        let is_running = builder.define_field(class, hidden, "$running", Type::BOOLEAN);
        let set = |flag, truth| builder.set_static(flag, builder.boolean(truth));

        let top_level = builder.function("module", &[], Type::OBJECT);
        builder.define(top_level, self.object_of(body));
        let store = builder.set_static(value, builder.call_function(top_level, &[]));
        let run = builder.try_finally(builder.block(&[store], set(is_ready, true)), set(is_running, false));
        let is_due = builder.not(builder.or(builder.get_static(is_ready), builder.get_static(is_running)));
        let evaluate = builder.function("evaluate", &[], Type::VOID);
        builder.define(evaluate, builder.when(is_due, builder.block(&[set(is_running, true)], run)));
        let evaluate = builder.define_method(class, hidden | Modifiers::SYNCHRONIZED, "$evaluate", evaluate);

        let ensure = builder.when(builder.not(builder.get_static(is_ready)), builder.call(evaluate, &[]));
        let eval = builder.function("eval", &[], Type::OBJECT);
        builder.define(eval, builder.block(&[ensure], builder.get_static(value)));
        builder.define_method(class, Modifiers::PUBLIC | Modifiers::STATIC, "eval", eval);
    }

    pub(super) fn load(&mut self, module: &str) -> Expr {
        self.module_value(self.builder.class_type(&module.to_lowercase().replace('.', "/")))
    }

    /// The value of the module that was compiled to `class`.
    pub(super) fn module_value(&self, class: Type) -> Expr {
        self.builder.call(self.builder.method(Invoke::Static, class, "eval", &[], Type::OBJECT), &[])
    }

    /// The statement `load module`.
    pub(super) fn open(&mut self, load: ExpressionId, module: Name, block: &mut Block) {
        if LibraryModule::named(self.text(module)).is_some() {
            return;
        }
        let (value, is_top_level) = (self.load(self.text(module)), self.depth == 0);
        let value = self.located(self.nodes.expressions[load].span, value);
        let structure = self.stored(value.into(), is_top_level, &mut block.statements);
        self.modules.opened.insert(load, Opened { structure, is_top_level, used: Vec::new() });
        block.defer(Deferred::Imports(load));
    }

    pub(super) fn opened_module(&self, load: ExpressionId) -> Value {
        self.modules.opened[&load].structure
    }

    pub(super) fn opened(&mut self, load: ExpressionId, name: Name, is_live: bool) -> Value {
        if is_live {
            return self.get_field(self.opened_module(load), name).into();
        }
        if let Some(&variable) = self.modules.fields.get(&(load, name)) {
            return Value::Variable(variable, LONG_BITS);
        }
        let variable = self.variable(Type::OBJECT, self.modules.opened[&load].is_top_level);
        self.modules.fields.insert((load, name), variable);
        self.modules.opened.entry(load).and_modify(|opened| opened.used.push(name));
        Value::Variable(variable, LONG_BITS)
    }

    /// Reads the fields that were used of an opened module.
    pub(super) fn imports(&mut self, load: ExpressionId, statements: &mut Vec<Expr>) {
        let Some(Opened { structure, used, .. }) = self.modules.opened.remove(&load) else { return };
        for name in used {
            let value = self.get_field(structure, name);
            statements.push(self.builder.bind(self.modules.fields[&(load, name)], value));
        }
    }

    /// The standard module that an expression loads or names, if it does.
    pub(super) fn library_module(&self, id: ExpressionId) -> Option<LibraryModule> {
        match (self.syntax(id), self.inference.reference(id)) {
            (ExpressionKind::Load(module), _) => LibraryModule::named(self.text(module.name)),
            (_, Reference::Local(binding)) => match self.local(binding) {
                Local::Library(module) => Some(module),
                _ => None,
            },
            _ => None,
        }
    }

    /// The standard binding that `structure.name` stands for, if it does.
    pub(super) fn library_field(&self, structure: ExpressionId, name: Name) -> Option<LibraryItem> {
        self.library_module(structure)?.item(self.text(name))
    }
}
