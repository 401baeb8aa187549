//! What Java code can see of modules, known even while they have errors.

use codegen_jvm::{Builder, Modifiers, Options, Program, Type, Variable};

use crate::Checked;
use crate::java::{CONSTRUCTOR, Class, Method, OBJECT};
use crate::lower::jvm_type;

/// The class of each module and its public classes, with their signatures but with methods that only throw.
///
/// Java sources are compiled against these. A module that uses one of those sources has errors until then, so this is
/// how Java and Yeti code can depend on each other. A signature that names an unknown class is left out.
///
/// ```
/// use yeti_syntax::{Options, Sources};
///
/// let sources = Sources::new();
/// let file = sources.add("tools.yeti", "module app.tools; class Tool int size() NotYetCompiled#size() end");
/// let checked = yeti_syntax::check(&sources, &file, &Options::default());
/// assert!(checked.has_errors());
/// let outlines = yeti_syntax::outlines(&checked);
/// assert!(outlines.class("app/tools").is_some() && outlines.class("app/Tool").is_some());
/// ```
pub fn outlines(checked: &Checked) -> Program {
    let (mut program, options) = (Program::default(), Options::default().with_optimisation(false));
    for unit in &checked.units {
        let Some(interface) = &unit.interface else { continue };
        let builder = Builder::new(&unit.source.title.class(), &options);
        define_throwing(&builder, builder.unit_class(), Modifiers::STATIC, "eval", &[], Type::OBJECT);
        // An interface lists the classes of the modules below it too, and those came earlier.
        let is_new = |class: &Class| !class.is_local && program.class(&class.name.replace('.', "/")).is_none();
        interface.classes.iter().filter(|class| is_new(class)).for_each(|class| define_class(&builder, class));
        // Signatures that the JVM forbids have been reported, and Java code must do without them.
        program.merge(builder.finish().unwrap_or_default());
    }
    program
}

fn define_class(builder: &Builder, model: &Class) {
    let named = |name: &str| builder.class_type(&name.replace('.', "/"));
    let (class, superclass) = (named(&model.name), named(model.superclass.as_deref().unwrap_or(OBJECT)));
    let interfaces: Vec<_> = model.interfaces.iter().map(|name| named(name)).collect();
    let modifiers = if model.traits.is_abstract { Modifiers::PUBLIC | Modifiers::ABSTRACT } else { Modifiers::PUBLIC };
    builder.define_class(class, modifiers, superclass, &interfaces);
    for method in model.methods().iter().filter(|method| !method.traits.is_synthetic) {
        define_method(builder, class, superclass, method);
    }
}

fn define_method(builder: &Builder, class: Type, superclass: Type, method: &Method) {
    let types: Vec<_> = method.parameters.iter().map(|parameter| jvm_type(builder, parameter)).collect();
    let mut parameters: Vec<_> = types.iter().map(|&parameter| builder.variable(parameter)).collect();
    let (this, result) = (builder.variable(class), jvm_type(builder, &method.result));
    if method.name == CONSTRUCTOR {
        let (parent, body) = (builder.constructor(superclass, &[]), builder.throw(builder.null()));
        builder.define_constructor(Modifiers::PUBLIC, this, &parameters, parent, &[], body);
    } else if method.traits.is_abstract {
        builder.define_abstract_method(class, Modifiers::PUBLIC, &method.name, &types, result);
    } else if method.traits.is_static {
        define_throwing(builder, class, Modifiers::STATIC, &method.name, &parameters, result);
    } else {
        parameters.insert(0, this);
        define_throwing(builder, class, Modifiers::PUBLIC, &method.name, &parameters, result);
    }
}

fn define_throwing(
    builder: &Builder,
    class: Type,
    modifiers: Modifiers,
    name: &str,
    parameters: &[Variable],
    result: Type,
) {
    let function = builder.function(name, parameters, result);
    builder.define(function, builder.throw(builder.null()));
    builder.define_method(class, modifiers | Modifiers::PUBLIC, name, function);
}
