//! Quill's typing rules.

use source_core::{Diagnostic, Name, Span};
use typing_core::coverage::{Coverage, Family, Pattern, Witness};
use typing_core::linearity::{DISCARD, Fault, Local, UNRESTRICTED, Usage};
use typing_core::scopes::Scopes;
use typing_core::{Constructor, Declaration, Extent, Form, Marks, Member, Mismatch, Scheme, Type, Types, View};

use crate::syntax::Term;

/// The type of `program`, and what is wrong with it.
pub(crate) fn check(program: &Term) -> (String, Vec<Diagnostic>) {
    let mut checker = Checker::new();
    let ty = checker.infer(program);
    let faults = checker.usage.check(&mut checker.types);
    checker.blame(faults);
    (checker.types.show(ty), checker.diagnostics)
}

struct Checker {
    types: Types,
    scopes: Scopes<(Scheme, Local)>,
    usage: Usage,
    diagnostics: Vec<Diagnostic>,
    number: Type,
    string: Type,
    function: Constructor,
    record: Constructor,
    variant: Constructor,
}

impl Checker {
    fn new() -> Self {
        let mut types = Types::new();
        let [number, string] = ["number", "string"].map(|name| {
            let constructor = types.declare(Declaration::named(name).with_constraints(UNRESTRICTED));
            types.apply(constructor, &[])
        });
        let file = types.declare_constant("file");
        let function =
            types.declare(Declaration::new("->", Form::Function).with_unconditional_constraints(UNRESTRICTED));
        let record = types.declare(Declaration::new("record", Form::Record).with_constraints(UNRESTRICTED));
        let variant =
            types.declare(Declaration::new("variant", Form::Variant).with_constraints(UNRESTRICTED).with_recursion());
        let (scopes, usage, diagnostics) = Default::default();
        let mut checker = Self { types, scopes, usage, diagnostics, number, string, function, record, variant };

        // A file comes last among the parameters, so that no partial application can hold one.
        let library: [(&str, &[Type], Type); 4] = [
            ("add", &[number, number], number),
            ("open", &[string], file),
            ("write", &[string, file], file),
            ("close", &[file], number),
        ];
        for (name, parameters, result) in library {
            let ty =
                parameters.iter().rfold(result, |rest, &parameter| checker.types.apply(function, &[parameter, rest]));
            checker.bind(&Term { word: name, items: Vec::new(), span: Span::default() }, Scheme::of(ty));
        }
        checker
    }

    fn name(&mut self, term: &Term) -> Name {
        self.types.names_mut().intern(term.word)
    }

    fn bind(&mut self, term: &Term, scheme: Scheme) {
        let name = self.name(term);
        let local = self.usage.bind(name, scheme.body(), term.span);
        self.scopes.bind(name, (scheme, local));
    }

    fn report(&mut self, diagnostic: Diagnostic) -> Type {
        self.diagnostics.push(diagnostic);
        Type::ERROR
    }

    fn solved(&mut self, outcome: Result<Type, Mismatch>) -> Type {
        outcome.unwrap_or_else(|mismatch| self.report(mismatch.explain(&self.types)))
    }

    fn expect(&mut self, expected: Type, found: Type, span: Span) -> Type {
        let outcome = self.types.unify(expected, found, span);
        self.solved(outcome.map(|()| expected))
    }

    fn blame(&mut self, faults: Vec<Fault>) {
        self.diagnostics.extend(faults.iter().map(|fault| fault.explain(&self.types)));
    }

    fn infer(&mut self, term: &Term) -> Type {
        let ty = match term.items.as_slice() {
            [] if term.word.starts_with('"') => self.string,
            [] if term.word.parse::<f64>().is_ok() => self.number,
            [] => return self.variable(term),
            [head, rest @ ..] => match (head.word, rest) {
                ("fun", [parameter, body]) => self.function(parameter, body),
                ("let", [name, value, body]) => return self.binding(name, value, body),
                ("record", fields) => self.record(fields),
                ("get", [record, field]) => return self.field(record, field),
                ("with", [record, field, value]) => self.extension(record, field, value),
                ("case", [subject, arms @ ..]) => return self.case(subject, arms, term.span),
                (_, [payload]) if is_tag(head) => self.tagged(head, payload),
                _ => self.call(head, rest),
            },
        };
        self.types.located(ty, term.span)
    }

    fn variable(&mut self, term: &Term) -> Type {
        let name = self.name(term);
        let Some(&(scheme, local)) = self.scopes.get(name) else {
            let known = self.scopes.visible().map(|(name, _)| self.types.names().text(name));
            let error = Diagnostic::error("name/unknown", format!("unknown name `{}`", term.word), term.span)
                .with_suggestion(term.word, known);
            return self.report(error);
        };
        self.usage.consume(local, term.span);
        self.types.instantiate(scheme, term.span).unwrap_or_else(|error| self.report(error.explain(term.span)))
    }

    fn function(&mut self, parameter: &Term, body: &Term) -> Type {
        let (fork, parameter_type) = (self.usage.fork(), self.types.variable());
        self.scopes.enter();
        self.bind(parameter, Scheme::of(parameter_type));
        let result = self.infer(body);
        self.scopes.leave();
        self.usage.repeat(fork, body.span);
        self.types.apply(self.function, &[parameter_type, result])
    }

    fn call(&mut self, callee: &Term, arguments: &[Term]) -> Type {
        let mut ty = self.infer(callee);
        for argument in arguments {
            let (parameter, result) = (self.types.variable(), self.types.variable());
            let function = self.types.apply(self.function, &[parameter, result]);
            let is_function = self.expect(function, ty, callee.span) != Type::ERROR && ty != Type::ERROR;
            let found = self.infer(argument);
            self.expect(parameter, found, argument.span);
            ty = if is_function { result } else { Type::ERROR };
        }
        ty
    }

    fn binding(&mut self, name: &Term, value: &Term, body: &Term) -> Type {
        let fork = self.usage.fork();
        self.types.enter_level();
        let ty = self.infer(value);
        let faults = self.usage.check_since(fork, &mut self.types);
        self.blame(faults);
        self.types.leave_level();
        let scheme = self.types.generalise(ty, name.span);

        self.scopes.enter();
        self.bind(name, scheme);
        let result = self.infer(body);
        self.scopes.leave();
        result
    }

    fn record(&mut self, fields: &[Term]) -> Type {
        let mut members: Vec<Member> = Vec::new();
        for field in fields {
            let [label, value] = field.items.as_slice() else {
                return self.report(Diagnostic::error("syntax/malformed", "a field is `(name value)`", field.span));
            };
            let member = Member::required(self.name(label), self.infer(value)).with_origin(label.span);
            if members.iter().any(|earlier| earlier.name() == member.name()) {
                self.report(Diagnostic::error("name/duplicate", "this field is given twice", label.span));
            }
            members.push(member);
        }
        self.types.row(self.record, Extent::Closed, members)
    }

    fn select(&mut self, record: Type, field: &Term) -> Type {
        let name = self.name(field);
        let outcome = self.types.select(record, self.record, name, Marks::NONE, field.span);
        self.solved(outcome)
    }

    fn discard(&mut self, ty: Type, span: Span) {
        let outcome = self.types.constrain(ty, DISCARD, span);
        self.solved(outcome.map(|()| ty));
    }

    fn field(&mut self, record: &Term, field: &Term) -> Type {
        let ty = self.infer(record);
        let selected = self.select(ty, field);
        self.discard(ty, record.span);
        selected
    }

    fn extension(&mut self, record: &Term, field: &Term, value: &Term) -> Type {
        let (ty, name, value_type) = (self.infer(record), self.name(field), self.infer(value));
        if let View::Row(row) = self.types.view(ty)
            && (row.constructor(), row.extent()) == (self.record, Extent::Closed)
            && row.member(name).is_none()
        {
            let members = [row.members(), &[Member::required(name, value_type).with_origin(field.span)]].concat();
            return self.types.row(self.record, Extent::Closed, members);
        }
        let old = self.select(ty, field);
        self.discard(old, field.span);
        self.expect(old, value_type, value.span);
        ty
    }

    fn tagged(&mut self, tag: &Term, payload: &Term) -> Type {
        let member = Member::required(self.name(tag), self.infer(payload)).with_origin(tag.span);
        self.types.row(self.variant, Extent::Open, [member])
    }

    fn case(&mut self, subject: &Term, arms: &[Term], span: Span) -> Type {
        let Some(arms) = arms.iter().map(split_arm).collect::<Option<Vec<_>>>().filter(|arms| !arms.is_empty()) else {
            return self.report(Diagnostic::error(
                "syntax/malformed",
                "a `case` has arms like `(Tag payload body)`",
                span,
            ));
        };
        let mut members: Vec<Member> = Vec::new();
        for [tag, ..] in &arms {
            let name = self.name(tag);
            if members.iter().all(|member| member.name() != name) {
                members.push(Member::allowed(name, self.types.variable()).with_origin(tag.span));
            }
        }
        let (found, handled) = (self.infer(subject), self.types.row(self.variant, Extent::Closed, members.clone()));
        self.expect(handled, found, subject.span);

        let (mut fork, mut coverage, result) = (self.usage.fork(), Coverage::new(), self.types.variable());
        for [tag, payload, body] in &arms {
            let name = self.name(tag);
            let ty = members.iter().find(|member| member.name() == name).map_or(Type::ERROR, Member::ty);
            self.scopes.enter();
            let inner = if payload.word.parse::<f64>().is_ok() {
                self.expect(ty, self.number, payload.span);
                coverage.constructor(payload.word, Family::Open, [])
            } else {
                self.bind(payload, Scheme::of(ty));
                Pattern::WILDCARD
            };
            let pattern = coverage.constructor(tag.word, Family::Closed(members.len()), [inner]);
            coverage.add_arm([pattern]);
            let found = self.infer(body);
            self.expect(result, found, body.span);
            self.scopes.leave();
            self.usage.end_branch(&mut fork, body.span);
        }
        self.usage.join(fork);
        self.judge(coverage, &arms, span);
        result
    }

    fn judge(&mut self, mut coverage: Coverage<&str>, arms: &[&[Term; 3]], span: Span) {
        let report = match coverage.check() {
            Ok(report) => report,
            Err(error) => return self.diagnostics.push(error.explain(span)),
        };
        for &arm in report.unreachable() {
            self.report(Diagnostic::warning("pattern/unreachable", "this arm is never chosen", arms[arm][0].span));
        }
        if let Some([Witness::Constructor(tag, payload)]) = report.missing()
            && let [Witness::Except(numbers)] = payload.as_slice()
        {
            let message = format!("no arm matches `{tag}` of a number other than {}", numbers.join(" or "));
            self.report(Diagnostic::error("pattern/not-exhaustive", message, span));
        }
    }
}

fn is_tag(term: &Term) -> bool {
    term.word.starts_with(char::is_uppercase)
}

fn split_arm<'a, 'b>(arm: &'a Term<'b>) -> Option<&'a [Term<'b>; 3]> {
    arm.items
        .as_slice()
        .try_into()
        .ok()
        .filter(|[tag, payload, _]: &&[Term; 3]| is_tag(tag) && payload.items.is_empty())
}
