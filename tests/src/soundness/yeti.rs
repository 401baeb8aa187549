//! Generates well-typed Yeti programs that end without a failure, by building each expression for a chosen type.
//!
//! Generation ends because every part gets less fuel than its whole. The programs end because loops and recursion
//! count up to a small constant.

use super::{Generate, Random, single_file};
use crate::Case;

/// `note` prints as it is evaluated, which makes the order of evaluation part of the output.
const PRELUDE: &str = "\
note mark value = (print mark; value);
twice f x = f (f x);
choose c a b = if c then a else b fi;
";
/// No two are equal, since Yeti's own compiler confuses equal constants of different kinds.
const NUMBERS: [&str; 16] = [
    "0",
    "1",
    "2",
    "3",
    "7",
    "100",
    "1000",
    "65536",
    "2147483647",
    "4294967296",
    "4611686018427387904",
    "9223372036854775807",
    "18446744073709551616",
    "2.5",
    "0.125e0",
    "3.75e0",
];
const FIELDS: [&str; 4] = ["a", "b", "c", "d"];
const TAGS: [&str; 3] = ["A", "B", "C"];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Type {
    Number,
    String,
    Boolean,
    List(Box<Type>),
    /// Never empty, so that its first element can be read.
    Array(Box<Type>),
    /// Whether each field is mutable, and its type.
    Structure(Vec<(bool, Type)>),
    Variant(Vec<Type>),
    Function(Box<Type>, Box<Type>),
}

impl Type {
    fn is_data(&self) -> bool {
        match self {
            Self::Number | Self::String | Self::Boolean => true,
            Self::List(element) | Self::Array(element) => element.is_data(),
            Self::Structure(fields) => fields.iter().all(|field| field.1.is_data()),
            Self::Variant(payloads) => payloads.iter().all(Self::is_data),
            Self::Function(..) => false,
        }
    }

    fn list(&self) -> Self {
        Self::List(Box::new(self.clone()))
    }

    fn to(&self, result: &Self) -> Self {
        Self::Function(Box::new(self.clone()), Box::new(result.clone()))
    }
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    is_mutable: bool,
}

/// A program that must be accepted, and must run to its end.
pub fn yeti_program(random: &mut Random) -> Case {
    let mut generator = Generator { random, scope: Vec::new(), names: 0 };
    let mut text = PRELUDE.to_owned();
    for _ in 0..5 {
        let (statement, ty) = (generator.statement(4), generator.data_type(2));
        text += &format!("{statement};\nprintln {};\n", generator.value(&ty, 4));
    }
    single_file("main.yeti", text)
}

struct Generator<'a> {
    random: &'a mut Random,
    scope: Vec<Variable>,
    names: usize,
}

impl Generate for Generator<'_> {
    type Type = Type;

    fn random(&mut self) -> &mut Random {
        self.random
    }

    /// An expression of type `ty` that needs no parentheses.
    fn value(&mut self, ty: &Type, fuel: usize) -> String {
        let uses = self.uses(ty);
        if !uses.is_empty() && (fuel == 0 || self.random.one_in(4)) {
            let (head, parameters) = self.random.pick(&uses);
            if parameters.is_empty() || fuel > 0 {
                let arguments: String = parameters.iter().map(|ty| format!(" {}", self.value(ty, fuel - 1))).collect();
                return format!("({head}{arguments})");
            }
        }
        match self.random.below(if fuel == 0 { 1 } else { 5 }) {
            0 => self.literal(ty, fuel.saturating_sub(1)),
            1 | 2 => format!("({})", self.operation(ty, fuel - 1)),
            _ => format!("({})", self.control(ty, fuel - 1)),
        }
    }
}

impl Generator<'_> {
    fn any_type(&mut self, depth: usize) -> Type {
        let count = 1 + self.random.below(3);
        match self.random.below(if depth == 0 { 4 } else { 10 }) {
            0 | 1 | 4 => Type::Number,
            2 => Type::String,
            3 => Type::Boolean,
            5 => self.any_type(depth - 1).list(),
            6 => Type::Array(Box::new(self.any_type(depth - 1))),
            7 => Type::Structure((0..=count).map(|_| (self.random.one_in(3), self.any_type(depth - 1))).collect()),
            8 => Type::Variant((0..count).map(|_| self.any_type(depth - 1)).collect()),
            _ => self.any_type(depth - 1).to(&self.any_type(depth - 1)),
        }
    }

    fn data_type(&mut self, depth: usize) -> Type {
        Some(self.any_type(depth)).filter(Type::is_data).unwrap_or(Type::Number)
    }

    fn fresh(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    fn declare(&mut self, ty: &Type, is_mutable: bool) -> String {
        let name = self.fresh();
        self.scope.push(Variable { name: name.clone(), ty: ty.clone(), is_mutable });
        name
    }

    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.scope.len();
        let text = write(self);
        self.scope.truncate(outer);
        text
    }

    /// A binding or an effect. Its names stay in scope.
    fn statement(&mut self, fuel: usize) -> String {
        let (ty, fuel) = (self.any_type(2), fuel.saturating_sub(1));
        match self.random.below(7) {
            0..=2 => {
                let (value, is_mutable) = (self.value(&ty, fuel), self.random.one_in(2));
                format!("{}{} = {value}", if is_mutable { "var " } else { "" }, self.declare(&ty, is_mutable))
            }
            3 => {
                let (first, second) = (self.any_type(1), self.any_type(1));
                let head = self.scoped(|this| {
                    let parameters = [this.declare(&first, false), this.declare(&second, false)];
                    format!("{} = {}", parameters.join(" "), this.value(&ty, fuel))
                });
                format!("{} {head}", self.declare(&first.to(&second.to(&ty)), false))
            }
            _ => self.effect(fuel),
        }
    }

    fn effect(&mut self, fuel: usize) -> String {
        let less = fuel.saturating_sub(1);
        match self.random.below(if fuel == 0 { 1 } else { 7 }) {
            1 => format!("if {} then {} fi", self.value(&Type::Boolean, less), self.effect(less)),
            2 => {
                let element = self.any_type(1);
                let list = self.value(&element.list(), less);
                self.scoped(|this| {
                    format!("for (take 3 {list}) do {}: {} done", this.declare(&element, false), this.effect(less))
                })
            }
            3 => self.scoped(|this| {
                format!("for [1 .. 3] do {}: {} done", this.declare(&Type::Number, false), this.effect(less))
            }),
            4 => self.scoped(|this| {
                let counter = this.declare(&Type::Number, false);
                format!("(var {counter} = 0; {counter} < 2 loop ({}; {counter} := {counter} + 1))", this.effect(less))
            }),
            _ => self.assignment(less),
        }
    }

    fn assignment(&mut self, fuel: usize) -> String {
        let mut targets = Vec::new();
        for Variable { name, ty, is_mutable } in &self.scope {
            targets.extend(is_mutable.then(|| (name.clone(), ty.clone())));
            match ty {
                // The order in which the two sides are evaluated is open, so the left one must not change.
                Type::Array(element) if !is_mutable => targets.push((format!("{name}[0]"), (**element).clone())),
                Type::Structure(fields) if !is_mutable => {
                    let mutable = fields.iter().zip(FIELDS).filter(|(field, _)| field.0);
                    targets.extend(mutable.map(|(field, label)| (format!("{name}.{label}"), field.1.clone())));
                }
                _ => {}
            }
        }
        if targets.is_empty() {
            return format!("print {}", self.value(&Type::Number, fuel));
        }
        let (target, ty) = self.random.pick(&targets);
        format!("{target} := {}", self.value(ty, fuel))
    }

    /// The ways to get a `ty` from a variable, each with the types of the arguments that it takes.
    fn uses(&self, wanted: &Type) -> Vec<(String, Vec<Type>)> {
        let mut uses = Vec::new();
        for Variable { name, ty, .. } in &self.scope {
            let (mut rest, mut parameters) = (ty, Vec::new());
            while let Type::Function(parameter, result) = rest
                && rest != wanted
            {
                parameters.push((**parameter).clone());
                rest = result;
            }
            uses.extend((rest == wanted).then(|| (name.clone(), parameters)));
            match ty {
                Type::Array(element) if **element == *wanted => uses.push((format!("{name}[0]"), Vec::new())),
                Type::Structure(fields) => {
                    let fitting = fields.iter().zip(FIELDS).filter(|(field, _)| field.1 == *wanted);
                    uses.extend(fitting.map(|(_, label)| (format!("{name}.{label}"), Vec::new())));
                }
                _ => {}
            }
        }
        uses
    }

    fn literal(&mut self, ty: &Type, fuel: usize) -> String {
        match ty {
            Type::Number if self.random.one_in(3) => (*self.random.pick(&NUMBERS)).to_owned(),
            Type::Number => self.random.below(10).to_string(),
            Type::String => format!("\"{}\"", self.random.pick(&["", "a", "yeti", "x y"])),
            Type::Boolean => self.random.one_in(2).to_string(),
            Type::List(element) => {
                let elements: Vec<String> = (0..self.random.below(4)).map(|_| self.value(element, fuel)).collect();
                format!("[{}]", elements.join(", "))
            }
            Type::Array(element) => format!("(array [{}, {}])", self.value(element, fuel), self.value(element, fuel)),
            Type::Structure(fields) => self.structure(fields.iter().zip(FIELDS), fuel),
            Type::Variant(payloads) => {
                let index = self.random.below(payloads.len());
                format!("({} {})", TAGS[index], self.value(&payloads[index], fuel))
            }
            Type::Function(parameter, result) => {
                self.scoped(|this| format!("do {}: {} done", this.declare(parameter, false), this.value(result, fuel)))
            }
        }
    }

    fn structure<'f>(&mut self, fields: impl Iterator<Item = (&'f (bool, Type), &'f str)>, fuel: usize) -> String {
        let field = |((is_mutable, ty), label): (&(bool, Type), &str)| {
            format!("{}{label} = {}", if *is_mutable { "var " } else { "" }, self.value(ty, fuel))
        };
        format!("{{{}}}", fields.map(field).collect::<Vec<_>>().join(", "))
    }

    /// A use of the library that gives a `ty`.
    fn operation(&mut self, ty: &Type, fuel: usize) -> String {
        let (number, string, boolean, other) = (&Type::Number, &Type::String, &Type::Boolean, &self.data_type(1));
        let (numbers, others) = (&[number, number][..], &other.list());
        match ty {
            Type::Number => self.template(
                fuel,
                &[
                    ("$ + $", numbers),
                    ("$ - $", numbers),
                    ("$ * $", numbers),
                    ("- $", &[number]),
                    ("max $ $", numbers),
                    ("$ div (int (abs $) + 1)", numbers),
                    ("$ % (int (abs $) + 1)", numbers),
                    ("$ / 4", &[number]),
                    ("$ % 1000 b_and 255", &[number]),
                    ("length $", &[others]),
                    ("strLength $", &[string]),
                    ("sum $", &[&number.list()]),
                    ("[\"k\": $, \"l\": $][\"k\"]", numbers),
                ],
            ),
            Type::String => self.template(
                fuel,
                &[
                    ("$ ^ $", &[string, string]),
                    ("\"<\\($)|\\($)>\"", &[other, number]),
                    ("string $", &[other]),
                    ("strJoin \"-\" $", &[others]),
                    ("strUpper $", &[string]),
                ],
            ),
            Type::Boolean => self.template(
                fuel,
                &[
                    ("$ < $", numbers),
                    ("$ >= $", numbers),
                    ("$ == $", numbers),
                    ("$ <= $", &[string, string]),
                    ("$ != $", &[other, other]),
                    ("$ and $", &[boolean, boolean]),
                    ("$ or $", &[boolean, boolean]),
                    ("not $", &[boolean]),
                    ("empty? $", &[others]),
                    ("any $ $", &[&other.to(boolean), others]),
                ],
            ),
            Type::List(element) => self.template(
                fuel,
                &[
                    ("$ :: $", &[&**element, ty]),
                    ("take 4 ($ ++ $)", &[ty, ty]),
                    ("reverse $", &[ty]),
                    ("map' $ $", &[&other.to(element), others]),
                    ("map' $ [1 .. 3]", &[&number.to(element)]),
                    ("reverse (filter $ $)", &[&element.to(boolean), ty]),
                    ("reverse (map $ $)", &[&other.to(element), others]),
                ],
            ),
            Type::Structure(fields) => {
                format!("{} with {}", self.value(ty, fuel), self.structure(fields.iter().zip(FIELDS).take(1), fuel))
            }
            Type::Function(parameter, result) => self.template(
                fuel,
                &[
                    ("$ . $", &[&other.to(result), &parameter.to(other)]),
                    ("$ $", &[&other.to(ty), other]),
                    ("const $", &[result]),
                    ("flip $ $", &[&parameter.to(&other.to(result)), other]),
                ],
            ),
            Type::Array(_) | Type::Variant(_) => self.literal(ty, fuel),
        }
    }

    /// A construct that gives any type.
    fn control(&mut self, ty: &Type, fuel: usize) -> String {
        let (other, boolean) = (&self.any_type(1), &Type::Boolean);
        match self.random.below(8) {
            0 | 1 => self.scoped(|this| format!("{}; {}", this.statement(fuel + 1), this.value(ty, fuel))),
            2 | 3 => self.case(ty, fuel),
            4 => {
                let (walk, count, start) = (self.fresh(), self.fresh(), self.value(ty, fuel));
                self.scoped(|this| {
                    let (carried, next) = (this.declare(ty, false), this.value(ty, fuel));
                    let step = format!("if {count} < 2 then {walk} ({count} + 1) {next} else {carried} fi");
                    format!("{walk} {count} {carried} = {step}; {walk} 0 {start}")
                })
            }
            _ => self.template(
                fuel,
                &[
                    ("if $ then $ else $ fi", &[boolean, ty, ty]),
                    ("note \".\" $", &[ty]),
                    ("note \",\" $", &[ty]),
                    ("choose $ $ $", &[boolean, ty, ty]),
                    ("$ $", &[&other.to(ty), other]),
                    ("$ |> $", &[other, &other.to(ty)]),
                    ("twice $ $", &[&ty.to(ty), ty]),
                    ("fold $ $ (take 2 $)", &[&ty.to(&other.to(ty)), ty, &other.list()]),
                    ("{x = $, get y () = $}.y", &[other, ty]),
                    (
                        "try if $ then failWith \"\" else $ fi catch Failure: $ finally print \"!\" yrt",
                        &[boolean, ty, ty],
                    ),
                    ("withExit do leave: if $ then leave $ fi; $ done", &[boolean, ty, ty]),
                ],
            ),
        }
    }

    fn case(&mut self, ty: &Type, fuel: usize) -> String {
        let subject = self.any_type(2);
        let value = self.value(&subject, fuel);
        let mut arms = Vec::new();
        for _ in 0..if matches!(subject, Type::Number | Type::String | Type::List(_)) { 2 } else { 0 } {
            arms.push(self.scoped(|this| format!("{}: {}", this.refutable(&subject), this.value(ty, fuel))));
        }
        if let Type::Variant(payloads) = &subject {
            for (payload, tag) in payloads.iter().zip(TAGS) {
                arms.push(self.scoped(|this| format!("{tag} {}: {}", this.irrefutable(payload), this.value(ty, fuel))));
            }
        } else {
            arms.push(self.scoped(|this| format!("{}: {}", this.irrefutable(&subject), this.value(ty, fuel))));
        }
        format!("case {value} of {} esac", arms.join("; "))
    }

    fn refutable(&mut self, ty: &Type) -> String {
        match ty {
            Type::Number => self.random.below(4).to_string(),
            Type::String => self.literal(ty, 0),
            Type::List(element) => match self.random.below(3) {
                0 => "[]".to_owned(),
                1 => format!("[{}]", self.irrefutable(element)),
                _ => format!("({} :: {})", self.refutable(element), self.irrefutable(ty)),
            },
            _ => self.irrefutable(ty),
        }
    }

    fn irrefutable(&mut self, ty: &Type) -> String {
        match ty {
            Type::Structure(fields) if self.random.one_in(2) => {
                format!("{{a = {}, b = {}}}", self.irrefutable(&fields[0].1), self.irrefutable(&fields[1].1))
            }
            _ => self.declare(ty, false),
        }
    }
}
