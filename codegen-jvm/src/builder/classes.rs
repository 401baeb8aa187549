//! Definitions of classes and their members.

use super::Builder;
use crate::ir::{Kind, MethodDefinition, Node, Role, Traits};
use crate::passes::Splitter;
use crate::{Error, Expr, Field, Function, Invoke, Method, Modifiers, Type, Variable};

impl Builder {
    /// Defines `class`, a type from [`class_type`](Self::class_type). It has no members yet, and no constructor.
    ///
    /// Like a function, a class has no place in the tree. Its constructors and instance methods may use any variable
    /// that is in scope wherever it, or a subclass, is instantiated. What they capture is kept in hidden fields and
    /// passed as hidden arguments, so other units can instantiate only a class that captures nothing.
    pub fn define_class(&self, class: Type, modifiers: Modifiers, superclass: Type, interfaces: &[Type]) {
        let is_class =
            |&type_: &Type| type_.is_reference() && type_.denotable() == type_ && self.element_type(type_).is_none();
        let is_interface = modifiers.contains(Modifiers::INTERFACE);
        let modifiers = if is_interface { modifiers | Modifiers::ABSTRACT } else { modifiers };
        let allowed =
            Modifiers::PUBLIC | Modifiers::FINAL | Modifiers::INTERFACE | Modifiers::ABSTRACT | Modifiers::SYNTHETIC;
        let is_valid = [class, superclass].iter().chain(interfaces).all(is_class)
            && allowed.contains(modifiers)
            && !modifiers.contains(Modifiers::FINAL | Modifiers::ABSTRACT)
            && (!is_interface || superclass == Type::OBJECT)
            && [superclass].iter().chain(interfaces).all(|&parent| !self.ir().types.is_subtype(parent, class));
        if !is_valid {
            let name = self.type_name(class);
            self.invalid(format!("the class `{name}` cannot have these modifiers and supertypes"));
        }
        self.ir_mut().add_class(class, modifiers, superclass, interfaces);
    }

    /// Adds a field to `class`.
    pub fn define_field(&self, class: Type, modifiers: Modifiers, name: &str, type_: Type) -> Field {
        self.add_field(class, modifiers, Modifiers::VOLATILE, name, type_)
    }

    fn add_field(&self, class: Type, modifiers: Modifiers, allowed: Modifiers, name: &str, type_: Type) -> Field {
        let allowed = allowed | Modifiers::STATIC | Modifiers::FINAL | Modifiers::TRANSIENT;
        let position = self.position(class, name, modifiers, allowed);
        let constant = Modifiers::PUBLIC | Modifiers::STATIC | Modifiers::FINAL;
        if self.is_interface(position) && modifiers | Modifiers::SYNTHETIC != constant | Modifiers::SYNTHETIC {
            self.invalid(format!("the field `{name}` of an interface cannot have these modifiers"));
        }
        self.ir_mut().add_field(position, modifiers, name, type_)
    }

    /// Adds a `static final` field whose `value` is a literal number or string, such as a `serialVersionUID`.
    pub fn define_constant_field(&self, class: Type, modifiers: Modifiers, name: &str, value: Expr) -> Field {
        let Node { kind, type_, .. } = self.node(value);
        let modifiers = modifiers | Modifiers::STATIC | Modifiers::FINAL;
        let field = self.add_field(class, modifiers, Modifiers::PRIVATE, name, type_);
        if !kind.is_literal() || kind == Kind::Null || !(type_.is_primitive() || type_ == Type::STRING) {
            self.define_initialiser(class, self.set_static(field, value));
            return field;
        }
        let mut ir = self.ir_mut();
        let position = ir.definition(class).unwrap_or(0);
        if let Some(definition) = ir.classes[position].fields.last_mut() {
            definition.value = Some(value);
        }
        field
    }

    /// Makes `function` a method of `class`. Unless it is static, its first parameter is the receiver, of type `class`.
    ///
    /// A static method captures nothing, and can still be used as a function: this is how one is offered to other
    /// units. An instance method is called only through the [`Method`].
    pub fn define_method(&self, class: Type, modifiers: Modifiers, name: &str, function: Function) -> Method {
        let types = self.parameter_types(function);
        let parameters = match types.split_first() {
            _ if modifiers.contains(Modifiers::STATIC) => &types[..],
            Some((&receiver, rest)) if receiver == class => rest,
            _ => {
                self.invalid(format!("the first parameter of the method `{name}` must have the type of its class"));
                &[]
            }
        };
        let result = self.ir()[function].result;
        let position =
            self.position(class, name, modifiers, Modifiers::STATIC | Modifiers::FINAL | Modifiers::SYNCHRONIZED);
        let method = self.method(self.invocation(position, modifiers), class, name, parameters, result);
        self.add_method(position, modifiers, method, Some(function))
    }

    /// Adds an abstract method to `class`. `parameters` leaves out the receiver.
    pub fn define_abstract_method(
        &self,
        class: Type,
        modifiers: Modifiers,
        name: &str,
        parameters: &[Type],
        result: Type,
    ) -> Method {
        let position = self.position(class, name, modifiers, Modifiers::ABSTRACT);
        let method = self.method(self.invocation(position, modifiers), class, name, parameters, result);
        self.add_method(position, modifiers | Modifiers::ABSTRACT, method, None)
    }

    /// Adds a constructor to the class that is the type of `this`.
    ///
    /// It calls `parent`, a constructor of the superclass or of the class itself, with `arguments`, then runs `body`.
    /// The `parameters` are in scope in both, and `this` only in `body`.
    pub fn define_constructor(
        &self,
        modifiers: Modifiers,
        this: Variable,
        parameters: &[Variable],
        parent: Method,
        arguments: &[Expr],
        body: Expr,
    ) -> Method {
        let class = self.variable_type(this);
        let position = self.position(class, "<init>", modifiers, Modifiers::PACKAGE);
        let (invoke, owner) = (self.ir()[parent].invoke, self.ir()[parent].owner);
        if invoke != Invoke::Constructor || (owner != class && owner != self.ir().classes[position].superclass) {
            let name = self.type_name(class);
            self.invalid(format!("a constructor of `{name}` must call one of that class or of its superclass"));
        }
        let function = self.function("new", parameters, Type::VOID);
        let mut children = self.fit_arguments(parent, arguments);
        for argument in &mut children {
            // The verifier allows no loop while `this` is not initialised.
            if self.node(*argument).traits.contains(Traits::CLEARS_STACK) {
                *argument = Splitter::new(self, function, u32::MAX).outline(*argument);
            }
        }
        children.push(body);
        self.define(function, self.push(Kind::Construct(parent, this), Type::VOID, &children));
        self.add_method(position, modifiers, self.constructor(class, &self.parameter_types(function)), Some(function))
    }

    /// Appends `statement` to the static initialiser of `class`.
    ///
    /// Keep real work out of it: until it ends, the class's code runs slowly and other threads wait for it.
    pub fn define_initialiser(&self, class: Type, statement: Expr) {
        let position = self.position(class, "<clinit>", Modifiers::PACKAGE, Modifiers::PACKAGE);
        self.ir_mut().classes[position].initialiser.push(statement);
    }

    /// Stores `contents` in the file of `class`, for tools to read. The JVM ignores an attribute that it does not know,
    /// so `name` must not be one of its own.
    pub fn define_attribute(&self, class: Type, name: &str, contents: &[u8]) {
        let position = self.position(class, name, Modifiers::PACKAGE, Modifiers::PACKAGE);
        let mut ir = self.ir_mut();
        let name = ir.symbols.intern(name);
        ir.classes[position].attributes.push((name, contents.to_vec()));
    }

    /// Gives the unit's class a `main` method and makes it the program's main class. `arguments` is a `String[]`.
    pub fn define_main(&self, arguments: Variable, body: Expr) {
        if self.element_type(self.variable_type(arguments)) != Some(Type::STRING) {
            self.mismatch("the parameter of `main`", "`java/lang/String[]`", self.get(arguments));
        }
        let main = self.function("main", &[arguments], Type::VOID);
        self.define(main, body);
        self.define_method(self.unit_class(), Modifiers::PUBLIC | Modifiers::STATIC, "main", main);
        self.has_main.set(true);
    }

    /// Makes each class's constants and statements its static initialiser.
    pub(crate) fn seal_initialisers(&self, budget: u32) {
        let count = self.ir().classes.len();
        for class in 0..count {
            let constants = self.statics.borrow_mut().constants.remove(&class).unwrap_or_default();
            let statements = std::mem::take(&mut self.ir_mut().classes[class].initialiser);
            self.add_initialiser(class, &constants, &statements, budget);
        }
    }

    /// Only the `statements` are split: a field counts as a constant only if the initialiser itself assigns it.
    pub(crate) fn add_initialiser(&self, class: usize, constants: &[Expr], statements: &[Expr], budget: u32) {
        if constants.is_empty() && statements.is_empty() {
            return;
        }
        let (function, owner) = (self.function("initialiser", &[], Type::VOID), self.ir().classes[class].type_);
        let rest = Splitter::new(self, function, budget).split(self.block(statements, self.nothing()));
        self.define(function, self.block(constants, rest));
        self.add_method(
            class,
            Modifiers::STATIC,
            self.method(Invoke::Static, owner, "<clinit>", &[], Type::VOID),
            Some(function),
        );
    }

    /// Finds the definition of `class`, and checks the modifiers of its new member.
    fn position(&self, class: Type, member: &str, modifiers: Modifiers, allowed: Modifiers) -> usize {
        let access = Modifiers::PUBLIC | Modifiers::PROTECTED;
        if !(allowed | access | Modifiers::SYNTHETIC).contains(modifiers)
            || (modifiers.0 & (access | Modifiers::PRIVATE).0).count_ones() > 1
            || modifiers.contains(Modifiers::FINAL | Modifiers::VOLATILE)
        {
            self.invalid(format!("the member `{member}` cannot have these modifiers"));
        }
        let position = self.ir().definition(class);
        position.unwrap_or_else(|| {
            let name = self.type_name(class);
            self.invalid(format!("the class `{name}` must be defined before its member `{member}`"));
            0
        })
    }

    fn is_interface(&self, class: usize) -> bool {
        self.ir().classes[class].modifiers.contains(Modifiers::INTERFACE)
    }

    fn invocation(&self, class: usize, modifiers: Modifiers) -> Invoke {
        match (self.is_interface(class), modifiers.contains(Modifiers::STATIC)) {
            (false, false) => Invoke::Virtual,
            (false, true) => Invoke::Static,
            (true, false) => Invoke::Interface,
            (true, true) => Invoke::InterfaceStatic,
        }
    }

    fn add_method(&self, class: usize, modifiers: Modifiers, method: Method, function: Option<Function>) -> Method {
        let name = self.ir().symbols.text(self.ir()[method].name).into_owned();
        let allowed = Modifiers::PUBLIC | Modifiers::STATIC | Modifiers::ABSTRACT | Modifiers::SYNTHETIC;
        let suits_interface = allowed.contains(modifiers) && modifiers.contains(Modifiers::PUBLIC) && name != "<init>";
        if self.is_interface(class) && !suits_interface && name != "<clinit>" {
            self.invalid(format!("the method `{name}` of an interface cannot have these modifiers"));
        }
        if let Some(function) = function {
            let previous = std::mem::replace(&mut self.ir_mut()[function].role, Role::Member(method));
            if !self.ir()[function].packed.is_empty() {
                self.ir_mut().fail(Error::Limit("a method has more than 254 parameters".into()));
            }
            if previous != Role::Lifted {
                self.invalid(format!("{} is made a method twice", self.function_name(function)));
            }
        }
        self.ir_mut().classes[class].methods.push(MethodDefinition { method, modifiers, function });
        method
    }
}
