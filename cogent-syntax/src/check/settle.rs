//! What has to wait for a type, and the end of a definition, where all of it is settled.

use source_core::{Diagnostic, Name, Span};
use typing_core::fitting::Event;
use typing_core::linearity::{DISCARD, Lack, Usage, require};
use typing_core::operators::Head;
use typing_core::{Constraints, Type, View};

use super::cases::Patterns;
use super::globals::permission_letters;
use super::{Checker, TypeList};
use crate::syntax::tree::{ExpressionId, Identifier, Labelled, PatternId};

/// A rule that needs the shape of a type, and answers with the types of its parts.
pub(super) enum Question<'a> {
    Read { record: ExpressionId, field: Identifier },
    Take { fields: &'a [Labelled<PatternId>], keeps_rest: bool, span: Span },
    Put { fields: &'a [Labelled<ExpressionId>], span: Span },
    Payloads { patterns: Patterns, span: Span },
    Literals { patterns: Patterns, span: Span },
}

/// A question whose subject was not known, and the variables that have stood in for its answers.
pub(super) struct Task<'a> {
    subject: Type,
    question: Question<'a>,
    answers: TypeList,
}

/// Permissions that a type needs for a reason other than the uses of a variable.
pub(super) struct Requirement {
    ty: Type,
    permissions: Constraints,
    span: Span,
    need: Need,
}

#[derive(Clone, Copy)]
pub(super) enum Need {
    Wildcard,
    Statement,
    OmittedFields,
    Overwrite(Name),
    Forget(Name),
    Read(Name),
    Constant(Name),
    TypeArgument { global: usize, position: usize },
}

/// A type that the program could have stated, and that is to blame if it stays unknown.
#[derive(Clone, Copy)]
pub(super) enum Unknown {
    TypeArgument { ty: Type, global: usize, position: usize, span: Span },
    Variant { ty: Type, tag: Identifier },
    Parameter { ty: Type, span: Span },
}

impl Question<'_> {
    fn answer_count(&self) -> usize {
        match self {
            Self::Read { .. } => 1,
            Self::Take { fields, .. } => fields.len() + 1,
            Self::Put { fields, .. } => fields.len() + 1,
            Self::Payloads { patterns, .. } => patterns.len(),
            Self::Literals { .. } => 0,
        }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn require(&mut self, ty: Type, permissions: Constraints, span: Span, need: Need) {
        if !permissions.is_empty() {
            self.body.requirements.push(Requirement { ty, permissions, span, need });
        }
    }

    /// The answers to `question` or, if the shape of `subject` is not known yet, variables for them.
    pub(super) fn ask(&mut self, subject: Type, question: Question<'a>) -> TypeList {
        match self.awaited(subject) {
            Head::Known(head) => self.answer(subject, head, &question),
            Head::Awaits(variable) => {
                let answers: TypeList = (0..question.answer_count()).map(|_| self.variable()).collect();
                self.solver.defer(variable, Task { subject, question, answers: answers.clone() });
                answers
            }
        }
    }

    /// The head of `subject`, once the head of what it boxes is known too.
    fn awaited(&mut self, subject: Type) -> Head {
        let head = self.solver.shape(&mut self.types, subject);
        let Head::Known(known) = head else { return head };
        let (_, contents) = self.unwrap_box(known);
        match self.solver.shape(&mut self.types, contents) {
            Head::Known(_) => head,
            waiting => waiting,
        }
    }

    fn answer(&mut self, subject: Type, head: Type, question: &Question<'a>) -> TypeList {
        let answers = match *question {
            _ if head == Type::ERROR => None,
            Question::Read { record, field } => self.read_field(subject, head, record, field),
            Question::Take { fields, keeps_rest, span } => self.take_fields(subject, head, fields, keeps_rest, span),
            Question::Put { fields, span } => self.put_fields(subject, head, fields, span),
            Question::Payloads { ref patterns, span } => self.payloads(subject, head, patterns, span),
            Question::Literals { ref patterns, span } => {
                self.cover(subject, head, patterns, span);
                None
            }
        };
        answers.unwrap_or_else(|| TypeList::from_elem(Type::ERROR, question.answer_count()))
    }

    fn resume(&mut self, task: Task<'a>) {
        let head = match self.awaited(task.subject) {
            Head::Known(head) => head,
            Head::Awaits(variable) => return self.solver.defer(variable, task),
        };
        let answers = self.answer(task.subject, head, &task.question);
        for (index, (&stand_in, answer)) in task.answers.iter().zip(answers).enumerate() {
            let span = match task.question {
                // The value that is put flows into its field. Every other answer flows out.
                Question::Put { fields, .. } if index < fields.len() => {
                    self.fit(answer, stand_in, self.tree.expressions[fields[index].value].span);
                    continue;
                }
                Question::Read { field, .. } => field.span,
                Question::Take { fields, span, .. } => fields.get(index).map_or(span, |field| field.label.span),
                Question::Payloads { ref patterns, .. } => self.tree.patterns[patterns[index]].span,
                Question::Put { span, .. } | Question::Literals { span, .. } => span,
            };
            self.fit(stand_in, answer, span);
        }
    }

    /// Solves the types of the definition named at `name`, and then checks its linearity.
    ///
    /// A wrong type upsets both, so what is unknown or misused is reported only if nothing else was.
    pub(super) fn settle(&mut self, name: Span, errors_before: usize, declarations_are_sound: bool) {
        loop {
            while let Some(event) = self.solver.next_event() {
                match event {
                    Event::Ready(task) => self.resume(task),
                    Event::Failed(mismatch) => self.mismatch(&mismatch),
                    Event::Forgot { member, span } => {
                        self.require(member.ty(), DISCARD, span, Need::Forget(member.name()))
                    }
                }
            }
            if self.solver.operators_mut().is_exhausted()
                || !self.solver.decide(&mut self.types) && !self.default_widths()
            {
                break;
            }
        }
        self.judge_numerics();
        let is_solved = self.solver.finish(&self.types);
        if self.errors > errors_before || !is_solved {
            if self.errors == errors_before && declarations_are_sound {
                self.report(self.ambiguity(name));
            }
            self.usage = Usage::new();
        } else {
            self.check_permissions();
        }
        self.body.requirements.clear();
        self.body.unknowns.clear();
    }

    fn check_permissions(&mut self) {
        for fault in self.usage.check_with(&mut self.types, self.solver.operators_mut()) {
            self.report(fault.explain(&self.types));
        }
        for index in 0..self.body.requirements.len() {
            let Requirement { ty, permissions, span, need } = self.body.requirements[index];
            if let Err(lack) = require(&mut self.types, self.solver.operators_mut(), ty, permissions) {
                self.report(self.unmet(need, ty, &lack, span).with_note(lack.describe(&self.types)));
            }
        }
    }

    fn unmet(&self, need: Need, ty: Type, lack: &Lack, span: Span) -> Diagnostic {
        let dropped = |message: String| Diagnostic::error("linear/dropped", message, span);
        let shared = |message: String| Diagnostic::error("linear/used-twice", message, span);
        match need {
            Need::Wildcard => dropped("`_` drops a value that must be used".to_owned()),
            Need::Statement => {
                dropped("`;` drops a result that must be used".to_owned()).with_help("bind it with `let`")
            }
            Need::OmittedFields => dropped("this pattern leaves out a field that must be used".to_owned()),
            Need::Overwrite(field) => dropped(format!("this put overwrites the value in `{}`", self.text(field)))
                .with_help("take the old value out first, and use it"),
            Need::Forget(field) => {
                dropped(format!("the field `{}` is still present, and would be lost here", self.text(field)))
                    .with_help("the expected type has it taken, so take it first, and use its value")
            }
            Need::Read(field) => shared(format!("reading `{}` needs a record that is not linear", self.text(field)))
                .with_help("take the field with a pattern, or observe the record with `!`"),
            Need::Constant(name) => shared(format!(
                "the constant `{}` can be used any number of times, so it cannot be linear",
                self.text(name)
            )),
            Need::TypeArgument { global, position } => {
                let global = &self.globals[global];
                let (parameter, letters) =
                    (self.show(global.parameters[position]), permission_letters(lack.permissions()));
                let (function, argument) = (self.text(global.name.name), self.show(ty));
                let message =
                    format!("`{function}` needs `{parameter} :< {letters}`, but `{parameter}` is `{argument}` here");
                Diagnostic::error("linear/permission", message, span)
                    .with_related(global.name.span, format!("`{function}` is declared here"))
            }
        }
    }

    /// Blames the first type that is wholly unknown, or else the first that is partly so.
    fn ambiguity(&self, definition: Span) -> Diagnostic {
        let ty = |unknown: &Unknown| match *unknown {
            Unknown::TypeArgument { ty, .. } | Unknown::Variant { ty, .. } | Unknown::Parameter { ty, .. } => ty,
        };
        let is_unknown = |ty: Type| matches!(self.types.view(ty), View::Variable);
        let unknowns = || self.body.unknowns.iter();
        let blamed = unknowns()
            .find(|&it| is_unknown(ty(it)))
            .or_else(|| unknowns().find(|&it| self.types.nodes(ty(it)).any(is_unknown)));
        let error = |message: String, span| Diagnostic::error("type/ambiguous", message, span);
        match blamed {
            Some(&Unknown::TypeArgument { global, position, span, .. }) => {
                let global = &self.globals[global];
                let (function, parameter) = (self.text(global.name.name), self.show(global.parameters[position]));
                error(format!("cannot infer the type argument `{parameter}` of `{function}`"), span)
                    .with_related(global.name.span, format!("`{function}` is declared here"))
                    .with_help(format!("supply it in place of `T`: `{function}[{}T]`", "_, ".repeat(position)))
            }
            Some(&Unknown::Variant { tag, .. }) => {
                let name = self.text(tag.name);
                error(format!("cannot infer which variant `{name}` belongs to"), tag.span)
                    .with_note("nothing here gives the full set of tags")
                    .with_help(format!("state its type, as in `({name} … : <{name} … | Other>)`"))
            }
            Some(&Unknown::Parameter { span, .. }) => error("cannot infer the type of this parameter".to_owned(), span)
                .with_help("state it, as in `\\x : U32 => …`"),
            None => error("cannot infer all the types in this definition".to_owned(), definition)
                .with_help("annotate its bindings"),
        }
    }
}
