//! One walk over the code that can be reached, which notes who binds, uses and calls what.

use rustc_hash::FxHashSet;

use crate::ir::{Ir, Kind, Node, Role};
use crate::{Error, Expr, Function, Invoke, Method, Modifiers, Variable};

/// A stretch of code in one run of which each of its bindings runs at most once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Region {
    /// The body of a function, with its pieces but without its loops.
    Function(Function),
    /// One round of the loop with this number, which lies in this function.
    Loop(Function, u32),
}

impl Region {
    pub(super) fn function(self) -> Function {
        let (Self::Function(function) | Self::Loop(function, _)) = self;
        function
    }
}

/// Something that has an environment.
#[derive(Clone, Copy, Debug)]
pub(super) enum Holder {
    Function(Function),
    Class(usize),
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Usage {
    pub(super) binder: Option<(Function, Region)>,
    pub(super) is_read: bool,
    pub(super) is_assigned: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Reached {
    pub(super) function: Function,
    /// The class whose code led to it first.
    pub(super) home: usize,
    /// The class that it must be in, as it assigns a final field of that class or calls a method of its superclass.
    pub(super) pin: Option<usize>,
    region: Region,
}

#[derive(Debug, Default)]
pub(super) struct Survey {
    pub(super) class_count: usize,
    pub(super) reached: Vec<Reached>,
    pub(super) usages: Vec<Usage>,
    /// Each use of a variable by a function that does not bind it.
    pub(super) free_uses: Vec<(Variable, Function)>,
    /// Each place where a function must supply the environment of something.
    pub(super) supplies: Vec<(Function, Holder)>,
    pub(super) closures: Vec<(Function, Method)>,
    /// How many numbers may need a constant.
    pub(super) numbers: usize,
}

struct Walker<'a> {
    ir: &'a Ir,
    survey: Survey,
    current: Reached,
    is_reached: Vec<bool>,
    closures: FxHashSet<(Function, Method)>,
    error: Option<String>,
}

impl Survey {
    pub(super) fn of(ir: &mut Ir) -> Self {
        let usages = vec![Usage::default(); ir.variables.len()];
        let survey = Survey { class_count: ir.classes.len(), usages, ..Survey::default() };
        let function = Function::at(0);
        let current = Reached { function, home: 0, pin: None, region: Region::Function(function) };
        let is_reached = vec![false; ir.functions.len()];
        let mut walker = Walker { ir, survey, current, is_reached, closures: FxHashSet::default(), error: None };
        for (position, class) in ir.classes.iter().enumerate() {
            walker.current.home = if class.modifiers.contains(Modifiers::SYNTHETIC) { 0 } else { position };
            walker.walk_from(class.methods.iter().filter_map(|method| method.function));
        }
        let Walker { survey, error, .. } = walker;
        if let Some(message) = error {
            ir.fail(Error::Invalid(message));
        }
        survey
    }
}

impl Walker<'_> {
    fn walk_from(&mut self, members: impl Iterator<Item = Function>) {
        let mut next = self.survey.reached.len();
        members.for_each(|member| self.reach(member));
        while let Some(&reached) = self.survey.reached.get(next) {
            self.current = reached;
            let data = &self.ir[reached.function];
            data.parameters.iter().for_each(|&parameter| self.bind(parameter));
            match data.body {
                Some(body) => self.walk(body),
                None => self.fail("is used but never defined"),
            }
            self.survey.reached[next].pin = self.current.pin;
            next += 1;
        }
    }

    fn reach(&mut self, function: Function) {
        if !std::mem::replace(&mut self.is_reached[function.index()], true) {
            let is_piece = self.ir[function].role == Role::Piece;
            let region = if is_piece { self.current.region } else { Region::Function(function) };
            self.survey.reached.push(Reached { function, home: self.current.home, pin: None, region });
        }
    }

    /// Deals with the commonest leaves itself, as a call costs more than they do.
    #[inline(always)]
    fn walk(&mut self, expr: Expr) {
        let node = &self.ir[expr];
        match node.kind {
            Kind::Get(variable) => self.use_(variable).is_read = true,
            Kind::Int(_) | Kind::Long(_) | Kind::Float(_) | Kind::Double(_) => self.survey.numbers += 1,
            Kind::Nothing | Kind::Null | Kind::String(_) => {}
            _ => node.descend(|| self.walk_node(node)),
        }
    }

    #[inline(never)]
    fn walk_node(&mut self, node: &Node) {
        let (ir, region) = (self.ir, self.current.region);
        match node.kind {
            Kind::Set(variable) => self.use_(variable).is_assigned = true,
            Kind::Bind(variable) | Kind::Catch(variable) => self.bind(variable),
            Kind::Loop(number) => self.current.region = Region::Loop(self.current.function, number),
            Kind::Invoke(method) => self.invoke(method, ir.children(node)),
            Kind::Construct(method, this) => {
                self.invoke(method, &[]);
                self.bind(this);
            }
            Kind::SetField(field) if ir.final_fields.contains(&field) => {
                self.pin(ir.definition(ir[field].owner), "assigns a final field of another class")
            }
            Kind::Call(function) => self.call(function),
            Kind::Closure(function, convention) => {
                self.call(function);
                if self.closures.insert((function, convention)) {
                    self.survey.closures.push((function, convention));
                }
            }
            _ => {}
        }
        for &child in ir.children(node) {
            self.walk(child);
        }
        self.current.region = region;
    }

    fn bind(&mut self, variable: Variable) {
        let binder = (self.current.function, self.current.region);
        if self.survey.usages[variable.index()].binder.replace(binder).is_some() {
            self.fail("binds a variable that is bound elsewhere too");
        } else if self.ir[variable].global.is_some() {
            self.fail("has a global as a parameter or in a handler");
        }
    }

    #[inline]
    fn use_(&mut self, variable: Variable) -> &mut Usage {
        let (usage, user) = (&mut self.survey.usages[variable.index()], self.current.function);
        if usage.binder.is_none_or(|(binder, _)| binder != user) {
            self.survey.free_uses.push((variable, user));
        }
        usage
    }

    fn call(&mut self, function: Function) {
        match self.ir[function].role {
            Role::Member(method) if self.ir[method].invoke.has_receiver() => {
                self.fail("uses an instance method as a function")
            }
            // It is reached from its own class, and captures nothing.
            Role::Member(_) => {}
            Role::Lifted | Role::Piece => {
                self.reach(function);
                self.survey.supplies.push((self.current.function, Holder::Function(function)));
            }
        }
    }

    fn invoke(&mut self, method: Method, arguments: &[Expr]) {
        let ir = self.ir;
        match ir[method].invoke {
            Invoke::Constructor => {
                let class = ir.definition(ir[method].owner);
                self.survey.supplies.extend(class.map(|class| (self.current.function, Holder::Class(class))));
            }
            Invoke::Super => {
                let class = arguments.first().and_then(|&receiver| ir.definition(ir[receiver].type_));
                self.pin(class, "calls a method of a superclass on a receiver that is not of its own class");
            }
            _ => {}
        }
    }

    /// Requires the current function to be in `class`.
    fn pin(&mut self, class: Option<usize>, otherwise: &str) {
        let host = match self.ir[self.current.function].role {
            Role::Member(member) => self.ir.definition(self.ir[member].owner),
            Role::Lifted | Role::Piece => self.current.pin.or(class),
        };
        if class.is_none() || class != host {
            self.fail(otherwise);
        }
        self.current.pin = class;
    }

    #[cold]
    fn fail(&mut self, predicate: &str) {
        let name = self.ir.function_name(self.current.function);
        self.error.get_or_insert(format!("{name} {predicate}"));
    }
}
