//! Constructor and method calls.

use std::sync::Arc;

use smallvec::SmallVec;
use smol_str::SmolStr;
use source_core::{Diagnostic, Span};
use typing_core::Type;

use super::Call;
use crate::check::Checker;
use crate::java::members::{self, Member, Site};
use crate::java::{CONSTRUCTOR, Choice, Class, JavaType, Lineage, Method, Traits, Visibility, simple_name};
use crate::syntax::tree::{BindingId, ExpressionId, ExpressionKind, Identifier};
use crate::types::Kind;

/// No more signatures than this are listed in an error.
const MOST_LISTED: usize = 12;

/// What stands left of a `#`.
pub(super) struct Receiver {
    pub(super) lineage: Lineage,
    pub(super) kind: ReceiverKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ReceiverKind {
    Class,
    Object,
    /// The superclass of this `this`.
    Super(BindingId),
}

/// The values in a call's parentheses, and their types.
struct Arguments<'a> {
    values: &'a [ExpressionId],
    types: SmallVec<[Type; 4]>,
}

impl Checker<'_> {
    pub(super) fn new_object(&mut self, id: ExpressionId, name: Identifier, arguments: &[ExpressionId]) -> Type {
        let lineage = self.constructible_class(name);
        let arguments = self.java_arguments(arguments);
        let Some(lineage) = lineage else { return Type::ERROR };
        let receiver = Receiver { lineage, kind: ReceiverKind::Class };
        let class = &receiver.lineage[0];
        if class.traits.is_abstract && !self.java.is_faulty(&receiver.lineage) {
            self.report(abstract_class(&receiver.lineage, name.span));
        } else if let Some(call) = self.resolve_call(&receiver, CONSTRUCTOR, name.span, &arguments) {
            self.findings.java.calls.insert(id, call);
        }
        self.class_type(&class.name)
    }

    /// The class after `new` or `extends`.
    pub(super) fn constructible_class(&mut self, name: Identifier) -> Option<Lineage> {
        let lineage = self.usable_class(name)?;
        if lineage[0].is_local && self.java.names.get(name.name).is_none_or(|class| class.import.is_some()) {
            let message = format!("`{}` can be constructed only in the scope of its definition", lineage[0].name);
            return self.refuse(Diagnostic::error("java/inaccessible", message, name.span));
        }
        Some(lineage)
    }

    /// Checks the call of a superclass's constructor. Without a `receiver`, only its arguments are checked.
    pub(super) fn super_call(
        &mut self,
        receiver: Option<Receiver>,
        span: Span,
        values: &[ExpressionId],
    ) -> Option<Call> {
        let arguments = self.java_arguments(values);
        self.resolve_call(&receiver?, CONSTRUCTOR, span, &arguments)
    }

    pub(super) fn method_call(
        &mut self,
        id: ExpressionId,
        receiver: ExpressionId,
        member: Identifier,
        arguments: &[ExpressionId],
    ) -> Type {
        let receiver = self.receiver(receiver, member);
        let (arguments, name) = (self.java_arguments(arguments), self.text(member.name).to_owned());
        let call = receiver.and_then(|receiver| self.resolve_call(&receiver, &name, member.span, &arguments));
        let Some(call) = call else { return Type::ERROR };
        if call.through_super.is_some() && call.method.traits.is_abstract {
            let message = format!("`{name}` is abstract in the superclass, so there is nothing to call");
            return self.report(Diagnostic::error("java/abstract", message, member.span));
        }
        let result = self.received_type(&call.method.result);
        self.findings.java.calls.insert(id, call);
        result
    }

    fn java_arguments<'a>(&mut self, values: &'a [ExpressionId]) -> Arguments<'a> {
        Arguments { values, types: values.iter().map(|&value| self.infer(value)).collect() }
    }

    pub(super) fn receiver(&mut self, receiver: ExpressionId, member: Identifier) -> Option<Receiver> {
        let span = self.span(receiver);
        let class = match self.nodes.expressions[receiver].kind {
            ExpressionKind::Name(name) | ExpressionKind::Tag(name) if self.values.get(name).is_some() => None,
            ExpressionKind::Name(name) if self.text(name) == "super" && self.java.instance.is_some() => {
                let (this, class) = self.java.instance.as_ref()?;
                let lineage = self.java.hierarchy.lineage(class.superclass.as_ref()?).ok()?;
                return Some(Receiver { lineage, kind: ReceiverKind::Super(*this) });
            }
            ExpressionKind::Name(name) => self.java.names.get(name).map(|_| name),
            ExpressionKind::Tag(name) => Some(name),
            _ => None,
        };
        let receiver = match class {
            Some(name) => {
                Receiver { lineage: self.usable_class(Identifier { name, span })?, kind: ReceiverKind::Class }
            }
            None => Receiver { lineage: self.class_of_object(receiver, member)?, kind: ReceiverKind::Object },
        };
        (!self.text(member.name).is_empty()).then_some(receiver)
    }

    fn class_of_object(&mut self, object: ExpressionId, member: Identifier) -> Option<Lineage> {
        let (ty, span) = (self.infer(object), self.span(object));
        let help = match self.kind(ty) {
            Kind::Error => return None,
            Kind::JavaClass(class) => match self.java.hierarchy.lineage(class) {
                Ok(lineage) => return Some(lineage),
                Err(absence) => return self.unavailable(&SmolStr::from(class), absence, span),
            },
            Kind::Unknown => "a class is not inferred from its members: declare it, as in `(x is ~java.io.File)`",
            Kind::String => "convert it first: `(text as ~String)`",
            Kind::JavaArray(_) => "use an array as a list, as in `length array`, or convert it with `as ~Object`",
            Kind::Structure(_) => "a structure's field is read with `.`",
            _ => "convert it to a Java class with `as`",
        };
        let message = format!("`#{}` needs a Java object on its left", self.text(member.name));
        let diagnostic = Diagnostic::error("java/not-an-object", message, span);
        self.refuse(diagnostic.with_label(format!("this is `{}`", self.show(ty))).with_help(help))
    }

    /// The class to name for a member of `declaring` that is sought in `receiver`, if it may be used here.
    pub(super) fn route(&self, receiver: &Receiver, declaring: &Arc<Class>, traits: Traits) -> Option<Arc<Class>> {
        let is_super = matches!(receiver.kind, ReceiverKind::Super(_));
        // Being inside a subclass gives no right to make objects with a protected constructor.
        let is_new = receiver.kind == ReceiverKind::Class && !traits.is_static;
        let enclosing = if is_new { &[] } else { &self.java.enclosing[..] };
        self.java.hierarchy.route(Site { enclosing, receiver: &receiver.lineage[0], is_super }, declaring, traits)
    }

    /// `owner`, if it is a class around this place and the member with these `traits` is protected.
    pub(super) fn heir(&self, receiver: &Receiver, owner: &Class, traits: Traits) -> Option<SmolStr> {
        let is_protected =
            traits.visibility == Visibility::Protected && !matches!(receiver.kind, ReceiverKind::Super(_));
        (is_protected && self.java.enclosing.contains(&owner.name)).then(|| owner.name.clone())
    }

    fn resolve_call(&mut self, receiver: &Receiver, name: &str, span: Span, arguments: &Arguments<'_>) -> Option<Call> {
        let named = members::methods(&receiver.lineage, name);
        let is_static = receiver.kind == ReceiverKind::Class && name != CONSTRUCTOR;
        let (mut owners, mut usable) = (Vec::new(), Vec::new());
        for method in named.iter().filter(|method| method.declared.traits.is_static == is_static) {
            if let Some(owner) = self.route(receiver, method.class, method.declared.traits) {
                owners.push(owner);
                usable.push(method.declared);
            }
        }
        let chosen = match self.java.hierarchy.choose(&self.types, &usable, &arguments.types) {
            _ if self.java.is_faulty(&receiver.lineage) => return None,
            _ if usable.is_empty() => return self.refuse(self.unusable_method(receiver, name, span, &named)),
            Choice::One(position) => position,
            _ if arguments.types.iter().any(|&ty| matches!(self.kind(ty), Kind::Error)) => return None,
            Choice::Undecided(positions) => {
                let fitting: Vec<_> = positions.into_iter().map(|position| usable[position]).collect();
                return self.refuse(self.undecided_call(&receiver.lineage[0], span, &fitting, arguments));
            }
            Choice::None => return self.refuse(self.unfitting_call(&receiver.lineage[0], span, &usable, arguments)),
        };
        let method = usable[chosen];
        if arguments.types.iter().any(|&ty| matches!(self.kind(ty), Kind::Error)) && usable.len() > 1 {
            // The choice was a guess, and its result should not be blamed for anything.
            return None;
        }
        let conversions = arguments.values.iter().zip(&arguments.types).zip(&method.parameters);
        let conversions = conversions.map(|((&value, &ty), parameter)| {
            self.passed_to_java(ty, parameter, self.result_span(value), "an argument must fit its parameter")
        });
        let (arguments, owner) = (conversions.collect::<Option<_>>()?, owners.swap_remove(chosen));
        Some(Call {
            arguments,
            heir: self.heir(receiver, &owner, method.traits).filter(|_| name != CONSTRUCTOR),
            owner,
            method: method.clone(),
            through_super: if let ReceiverKind::Super(this) = receiver.kind { Some(this) } else { None },
        })
    }

    #[cold]
    fn unusable_method(&self, receiver: &Receiver, name: &str, span: Span, named: &[Member<'_, Method>]) -> Diagnostic {
        let class = &receiver.lineage[0].name;
        let is_static = receiver.kind == ReceiverKind::Class;
        let of_right_kind = named.iter().find(|method| method.declared.traits.is_static == is_static);
        match of_right_kind.or(named.first()) {
            _ if name == CONSTRUCTOR => {
                Diagnostic::error("java/inaccessible", format!("`{class}` has no constructor that is public"), span)
            }
            Some(method) => unusable_member(receiver, name, method.declared.traits, span),
            None if members::field(&receiver.lineage, name).is_some() => Diagnostic::error(
                "java/unknown-member",
                format!("`{name}` is a field of `{class}`, not a method"),
                span,
            )
            .with_help("leave out the parentheses"),
            None => Diagnostic::error("java/unknown-member", format!("`{class}` has no method `{name}`"), span)
                .with_suggestion(name, members::names(&receiver.lineage)),
        }
    }

    #[cold]
    fn unfitting_call(&self, class: &Class, span: Span, usable: &[&Method], arguments: &Arguments<'_>) -> Diagnostic {
        let shown: Vec<_> = arguments.types.iter().map(|&ty| self.show(ty)).collect();
        let given = if shown.is_empty() { "no arguments".to_owned() } else { format!("`{}`", shown.join("`, `")) };
        let message = format!("no {} takes {given}", describe(class, usable[0]));
        let mut diagnostic = Diagnostic::error("java/no-overload", message, span);
        let has_arity = |method: &&&Method| method.parameters.len() == shown.len();
        if let [only] = usable.iter().filter(has_arity).collect::<Vec<_>>()[..] {
            for (index, parameter) in only.parameters.iter().enumerate() {
                if self.java.hierarchy.plan(&self.types, arguments.types[index], parameter).is_none() {
                    let label = format!("`{}` cannot become `{parameter}`", shown[index]);
                    diagnostic = diagnostic.with_related(self.result_span(arguments.values[index]), label);
                }
            }
        }
        let mut listed = usable.to_vec();
        listed.sort_by_key(|method| method.parameters.len().abs_diff(shown.len()));
        let takes_the_rest = |method: &&Method| {
            matches!(method.parameters.last(), Some(JavaType::Array(_))) && method.parameters.len() < shown.len()
        };
        let help = usable.iter().any(takes_the_rest).then_some("a variable number of arguments is passed as one list");
        help.into_iter().fold(diagnostic.with_note(listing("it is declared as", class, &listed)), Diagnostic::with_help)
    }

    #[cold]
    fn undecided_call(&self, class: &Class, span: Span, fitting: &[&Method], arguments: &Arguments<'_>) -> Diagnostic {
        let message = format!("more than one {} fits these arguments", describe(class, fitting[0]));
        let mut diagnostic = Diagnostic::error("java/ambiguous-call", message, span);
        for (&value, &ty) in arguments.values.iter().zip(&arguments.types) {
            let label = match self.kind(ty) {
                Kind::Unknown => "its type is not known yet: declare it with `is`",
                Kind::Unit => "`null` fits every class: choose one, as in `() as ~String`",
                _ => continue,
            };
            diagnostic = diagnostic.with_related(self.result_span(value), label);
        }
        diagnostic.with_note(listing("those that fit are", class, fitting))
    }
}

/// The error for a member that exists, but is reached in the wrong way or from the wrong place.
#[cold]
pub(super) fn unusable_member(receiver: &Receiver, name: &str, traits: Traits, span: Span) -> Diagnostic {
    let class = &receiver.lineage[0].name;
    let (code, fault, help) = match (traits.is_static, receiver.kind == ReceiverKind::Class, traits.visibility) {
        (true, false, _) => ("java/static", "is static", format!("write `{}#{name}`", simple_name(class))),
        (false, true, _) => ("java/static", "is not static", "put an object left of the `#`".to_owned()),
        (_, _, Visibility::Protected) => {
            ("java/inaccessible", "is protected", "only a subclass can use it, on its own instances".to_owned())
        }
        (_, _, Visibility::Package) => {
            ("java/inaccessible", "is not public", "only its own package can use it".to_owned())
        }
        (_, _, Visibility::Public) => {
            ("java/inaccessible", "is in a class that is not public", "use it through a public supertype".to_owned())
        }
    };
    Diagnostic::error(code, format!("`{name}` of `{class}` {fault}"), span).with_help(help)
}

#[cold]
fn abstract_class(lineage: &[Arc<Class>], span: Span) -> Diagnostic {
    let class = &lineage[0];
    let kind = if class.is_interface { "an interface" } else { "abstract" };
    let message = format!("`{}` is {kind}, so `new` cannot make one", class.name);
    let diagnostic = Diagnostic::error("java/abstract", message, span);
    let missing: Vec<_> = members::unimplemented(lineage).iter().map(|method| method.declared).collect();
    if missing.is_empty() || class.is_interface {
        return diagnostic.with_help("use a class that extends it");
    }
    diagnostic.with_note(listing("it has no code for", class, &missing))
}

fn describe(class: &Class, method: &Method) -> String {
    match method.name.as_str() {
        CONSTRUCTOR => format!("constructor of `{}`", class.name),
        name => format!("method `{name}` of `{}`", class.name),
    }
}

fn listing(heading: &str, class: &Class, methods: &[&Method]) -> String {
    if let [only] = methods {
        return format!("{heading} `{}`", only.signature(&class.name));
    }
    let mut lines: Vec<_> = methods.iter().take(MOST_LISTED).map(|method| method.signature(&class.name)).collect();
    lines.extend((methods.len() > MOST_LISTED).then(|| format!("and {} more", methods.len() - MOST_LISTED)));
    format!("{heading}:\n  {}", lines.join("\n  "))
}
