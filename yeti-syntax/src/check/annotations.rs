//! Turns written types into types.

use rustc_hash::{FxHashMap, FxHashSet};
use source_core::limits::with_stack;
use source_core::{Diagnostic, Name, Span};
use typing_core::{Constraints, Constructor, Extent, Marks, Member, Type};

use super::Checker;
use super::typedefs::Definition;
use crate::library::LibraryModule;
use crate::syntax::tree::{Identifier, Nodes, WrittenMember, WrittenTypeId, WrittenTypeKind};
use crate::types::{Kind, MUTABLE, MapFamily, ORDERED, TAINTED};

const BUILTIN_NAMES: [&str; 8] = ["number", "string", "boolean", "list", "array", "list?", "hash", "map"];

/// The state of reading one written type. Its variables mean nothing outside it.
pub(super) struct Reading<'a> {
    nodes: &'a Nodes,
    variables: FxHashMap<Name, Type>,
    /// A typedef's parameters and its own name.
    pub(super) local_names: Vec<(Name, Type)>,
    /// Whether rows are left for their uses to decide, as those of a typedef are.
    pub(super) is_flexible: bool,
    /// The standard module whose text this is. It sees only that module's typedefs, exactly as they are declared.
    pub(super) library: Option<LibraryModule>,
    has_typedefs: bool,
}

impl<'a> Reading<'a> {
    pub(super) fn new(nodes: &'a Nodes, library: Option<LibraryModule>) -> Self {
        let (variables, local_names) = Default::default();
        Self { nodes, variables, local_names, is_flexible: false, library, has_typedefs: false }
    }
}

impl Checker<'_> {
    /// A type written in an expression. The rows of its typedefs stay flexible.
    pub(super) fn annotation(&mut self, written: WrittenTypeId) -> Type {
        self.written(written, &mut Reading::new(self.nodes, None))
    }

    /// A type declared for a binding. Its typedefs demand their members where consumed, and offer them where produced.
    pub(super) fn binding_annotation(&mut self, written: WrittenTypeId) -> Type {
        let mut reading = Reading::new(self.nodes, None);
        let ty = self.written(written, &mut reading);
        let mut seen = FxHashSet::default();
        let mut pending = Vec::from_iter(reading.has_typedefs.then_some((ty, false)));
        while let Some((part, is_consumed)) = pending.pop() {
            if !seen.insert(self.types.representative(part)) {
                continue;
            }
            match self.kind(part) {
                Kind::Function { parameter, result } => {
                    pending.extend([(result, is_consumed), (parameter, !is_consumed)])
                }
                kind => {
                    let is_open = is_consumed == matches!(kind, Kind::Structure(_));
                    self.types.settle(part, if is_open { Extent::Open } else { Extent::Closed });
                    pending.extend(self.types.parts(part).map(|inner| (inner, is_consumed)));
                }
            }
        }
        ty
    }

    pub(super) fn written(&mut self, written: WrittenTypeId, reading: &mut Reading<'_>) -> Type {
        let ty = with_stack(|| self.written_kind(written, reading));
        if reading.library.is_some() { ty } else { self.types.located(ty, reading.nodes.types[written].span) }
    }

    fn written_kind(&mut self, written: WrittenTypeId, reading: &mut Reading<'_>) -> Type {
        let node = &reading.nodes.types[written];
        match node.kind {
            WrittenTypeKind::Invalid => Type::ERROR,
            WrittenTypeKind::Unit => self.vocabulary.unit,
            WrittenTypeKind::Variable { name, ordered } => {
                let variable = *reading.variables.entry(name).or_insert_with(|| self.types.variable());
                let is_tainted = self.text(name).starts_with('_');
                self.effects.any_taint |= is_tainted;
                let flags = [(ordered, ORDERED), (is_tainted, TAINTED)].into_iter().filter(|flag| flag.0);
                let constraints = flags.fold(Constraints::NONE, |all, flag| all.union(flag.1));
                if let Err(mismatch) = self.types.constrain(variable, constraints, node.span) {
                    self.report(self.explain(&mismatch));
                }
                variable
            }
            WrittenTypeKind::Function { parameter, result } => {
                let (parameter, result) = (self.written(parameter, reading), self.written(result, reading));
                self.function(parameter, result)
            }
            WrittenTypeKind::Structure(ref members) => self.written_row(self.vocabulary.structure, members, reading),
            WrittenTypeKind::Variant(ref members) => self.written_row(self.vocabulary.variant, members, reading),
            WrittenTypeKind::Java(name) if reading.library.is_some() => {
                let class = self.text(name.name.name).to_owned();
                let class = self.vocabulary.java_class(&mut self.types, &class);
                (0..name.dimensions).fold(class, |element, _| self.vocabulary.java_array(&mut self.types, element))
            }
            WrittenTypeKind::Java(name) => self.java_type(name),
            WrittenTypeKind::Named { module, name, exact, ref arguments } => {
                let arguments: Vec<Type> = arguments.iter().map(|&argument| self.written(argument, reading)).collect();
                self.named_type(module, name, exact || reading.library.is_some(), &arguments, reading, node.span)
            }
        }
    }

    fn written_row(&mut self, kind: Constructor, written: &[WrittenMember], reading: &mut Reading<'_>) -> Type {
        let mut places = FxHashMap::default();
        let mut members = Vec::with_capacity(written.len());
        for &WrittenMember { name, required, mutable, written } in written {
            if let Some(first) = places.insert(name.name, name.span) {
                let message = format!("`{}` is listed twice in this type", self.text(name.name));
                self.report(
                    Diagnostic::error("name/duplicate", message, name.span).with_related(first, "first listed here"),
                );
            }
            let ty = self.written(written, reading);
            let member = if required { Member::required(name.name, ty) } else { Member::allowed(name.name, ty) };
            let origin = if reading.library.is_some() { Span::default() } else { name.span };
            members.push(member.with_marks(if mutable { MUTABLE } else { Marks::NONE }).with_origin(origin));
        }
        let required = written.iter().filter(|member| member.required).count();
        let extent = match required {
            _ if reading.is_flexible && (required == 0 || required == written.len()) => Extent::Flexible,
            _ if required == written.len() => Extent::Open,
            _ => Extent::Closed,
        };
        self.types.row(kind, extent, members)
    }

    fn named_type(
        &mut self,
        module: Option<Identifier>,
        name: Identifier,
        exact: bool,
        arguments: &[Type],
        reading: &mut Reading<'_>,
        span: Span,
    ) -> Type {
        let local =
            reading.local_names.iter().rfind(|local| local.0 == name.name).map(|local| Definition::Shared(local.1));
        let definition = match (module, reading.library) {
            (Some(module), _) => Some(self.qualified_typedef(module, name)),
            (None, Some(_)) if BUILTIN_NAMES.contains(&self.text(name.name)) => None,
            (None, Some(library)) => local.or_else(|| self.library_typedef(library, name.name)),
            (None, None) => local.or_else(|| self.typedefs.get(name.name).copied()),
        };
        if let Some(definition) = definition {
            reading.has_typedefs = true;
            return self.apply_typedef(definition, name, exact, arguments, span);
        }
        let (vocabulary, types) = (&self.vocabulary, &mut self.types);
        match (types.names().text(name.name), arguments) {
            ("number", []) => vocabulary.number,
            ("string", []) => vocabulary.string,
            ("boolean", []) => vocabulary.boolean,
            ("list", &[value]) => vocabulary.collection(types, MapFamily::List, value),
            ("array", &[value]) => vocabulary.collection(types, MapFamily::Array, value),
            ("list?", &[value]) => vocabulary.collection(types, MapFamily::ListOrArray, value),
            ("hash", &[key, value]) => vocabulary.map(types, MapFamily::Hash, key, value),
            ("map", &[key, value]) => vocabulary.map(types, MapFamily::Any, key, value),
            ("number" | "string" | "boolean", _) => self.wrong_argument_count(name, 0, arguments.len(), span),
            ("list" | "array" | "list?", _) => self.wrong_argument_count(name, 1, arguments.len(), span),
            ("hash" | "map", _) => self.wrong_argument_count(name, 2, arguments.len(), span),
            _ => match self.prelude_typedef(name.name) {
                Some(definition) => {
                    reading.has_typedefs = true;
                    self.apply_typedef(definition, name, exact, arguments, span)
                }
                None => self.unknown_type(name),
            },
        }
    }

    #[cold]
    pub(super) fn wrong_argument_count(&mut self, name: Identifier, expected: usize, given: usize, span: Span) -> Type {
        let plural = if expected == 1 { "" } else { "s" };
        let message = format!("`{}` takes {expected} type argument{plural} here, not {given}", self.text(name.name));
        self.report(Diagnostic::error("type/arity", message, span))
    }

    #[cold]
    pub(super) fn unknown_type(&mut self, name: Identifier) -> Type {
        if self.has_unknown_names {
            return Type::ERROR;
        }
        let text = self.text(name.name);
        let diagnostic = Diagnostic::error("name/unknown", format!("unknown type `{text}`"), name.span);
        let diagnostic = match text {
            "int" | "integer" | "float" | "double" | "long" => {
                diagnostic.with_help("all numbers have the type `number`")
            }
            _ => {
                let visible = self.typedefs.visible().rev().take(1_000).map(|(name, _)| self.text(name));
                diagnostic.with_suggestion(text, visible.chain(BUILTIN_NAMES))
            }
        };
        self.report(diagnostic)
    }
}
