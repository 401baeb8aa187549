//! Random programs that are well typed by construction, and mutants of them.
//!
//! Neither can fail or run for ever: they use no partial built-in, and only the prelude is recursive.

pub(crate) const PRELUDE: &str = "
typedef option(t) { none | some(t) }
typedef pair(l, r) { both(l, r) }
fn same(x) { x }
fn less(x, y) { x + 0 < y }
fn map { (f, []) { [] } (f, x @ xs) { f(x) @ map(f, xs) } }
fn fold { (f, z, []) { z } (f, z, x @ xs) { fold(f, f(z, x), xs) } }
fn pick(c, x, y, unused) { if (c) { x } else { y } }
";

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    Char,
    List(Box<Type>),
    Option(Box<Type>),
    Pair(Box<[Type; 2]>),
    Function(Box<[Type; 2]>),
}

fn function(from: &Type, to: &Type) -> Type {
    Type::Function(Box::new([from.clone(), to.clone()]))
}

pub(crate) struct Generator {
    state: u64,
    scope: Vec<(String, Type)>,
    names: usize,
}

impl Generator {
    pub(crate) fn new(seed: u64) -> Self {
        Self { state: seed, scope: Vec::new(), names: 0 }
    }

    /// One top-level statement, with spaces around every word that [`mutant`](Self::mutant) may replace.
    pub(crate) fn statement(&mut self) -> String {
        self.names = 0;
        let ty = self.data_type(2);
        format!("{{ {} }}\n", self.expression(&ty, 4))
    }

    /// `statement` with one operand or operator replaced. No definition's name is put in, so nothing becomes recursive.
    pub(crate) fn mutant(&mut self, statement: &str) -> String {
        const OPERANDS: &[&str] = &["0", "true", "'q'", "[]", "none", "some", "same", "_", "v1", "v2", "v3", "nothing"];
        const OPERATORS: &[&str] = &["+", "-", "*", "==", "!=", "and", "or", "xor", "@", "@@"];
        let mut words: Vec<&str> = statement.split(' ').collect();
        let is_operand = |word: &str| OPERANDS.contains(&word) || word.ends_with(|last: char| last.is_ascii_digit());
        let places: Vec<_> =
            (0..words.len()).filter(|&at| is_operand(words[at]) || OPERATORS.contains(&words[at])).collect();
        if !places.is_empty() {
            let place = places[self.below(places.len())];
            let choices = if is_operand(words[place]) { OPERANDS } else { OPERATORS };
            words[place] = choices[self.below(choices.len())];
        }
        words.join(" ")
    }

    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as usize % bound
    }

    fn one_of(&mut self, choices: &[&str]) -> String {
        choices[self.below(choices.len())].to_owned()
    }

    /// A type without functions, so that its values print and compare alike on every run.
    fn data_type(&mut self, depth: usize) -> Type {
        match self.below(if depth == 0 { 4 } else { 7 }) {
            0 | 1 => Type::Int,
            2 => Type::Bool,
            3 => Type::Char,
            4 => Type::List(Box::new(self.data_type(depth - 1))),
            5 => Type::Option(Box::new(self.data_type(depth - 1))),
            _ => Type::Pair(Box::new([self.data_type(depth - 1), self.data_type(depth - 1)])),
        }
    }

    fn any_type(&mut self) -> Type {
        if self.below(4) == 0 { function(&self.data_type(0), &self.data_type(1)) } else { self.data_type(2) }
    }

    fn expression(&mut self, ty: &Type, depth: usize) -> String {
        let fitting: Vec<String> =
            self.scope.iter().filter(|entry| entry.1 == *ty).map(|entry| entry.0.clone()).collect();
        if !fitting.is_empty() && self.below(depth + 1) == 0 {
            return fitting[self.below(fitting.len())].clone();
        }
        let Some(depth) = depth.checked_sub(1) else { return self.construction(ty, 0) };
        let other = self.any_type();
        let text = match self.below(12) {
            0 => self.fill("if ( # ) { # } else { # }", &[&Type::Bool, ty, ty], depth),
            1 => self.fill("# ( # )", &[&function(&other, ty), &other], depth),
            2 => self.fill("# ( # , # )", &[&function(&other, &function(&Type::Int, ty)), &other, &Type::Int], depth),
            3 => self.fill("same ( pick ( # ) ) ( # , # , 0 )", &[&Type::Bool, ty, ty], depth),
            4 => {
                let parts = [&function(ty, &function(&other, ty)), ty, &Type::List(Box::new(other.clone()))];
                self.fill("fold ( # , # , # )", &parts, depth.min(1))
            }
            5 | 6 => format!("switch ( {} ) {}", self.expression(&other, depth), self.clauses(&[&other], ty, depth)),
            7 => self.block(ty, &other, depth),
            _ => self.construction(ty, depth + 1),
        };
        format!("( {text} )")
    }

    /// `template` with an expression of each of `types` in the place of each `#`.
    fn fill(&mut self, template: &str, types: &[&Type], depth: usize) -> String {
        types.iter().fold(template.to_owned(), |text, ty| text.replacen('#', &self.expression(ty, depth), 1))
    }

    /// An expression that only values of `ty` have. At depth zero it ends because its parts' types are smaller.
    fn construction(&mut self, ty: &Type, depth: usize) -> String {
        let (choice, inner) = (if depth == 0 { 0 } else { self.below(4) }, depth.saturating_sub(1));
        let other = self.data_type(1);
        let list = Type::List(Box::new(other.clone()));
        match (ty, choice) {
            (Type::Int, 0) => self.one_of(&["0", "1", "2", "7", "4294967296", "9223372036854775807"]),
            (Type::Int, 1) => self.fill("length ( # )", &[&list], inner),
            (Type::Int, _) => self.operation(&["+", "-", "*"], ty, inner),
            (Type::Bool, 0) => self.one_of(&["true", "false"]),
            (Type::Bool, 1) => self.fill("not less ( # , # )", &[&Type::Int, &Type::Int], inner),
            (Type::Bool, 2) => self.operation(&["==", "!="], &other, inner),
            (Type::Bool, _) => self.operation(&["and", "or", "xor"], ty, inner),
            (Type::Char, _) => self.one_of(&["'a'", "'b'", "'é'"]),
            (Type::List(_), 0) if self.below(3) == 0 => "[]".to_owned(),
            (Type::List(element), 0) => self.fill("[ # , # ]", &[element, element], inner),
            (Type::List(element), 1) => self.fill("# @ #", &[element, ty], inner),
            (Type::List(element), 2) => self.fill("map ( # , # )", &[&function(&other, element), &list], inner),
            (Type::List(_), _) => self.operation(&["@@"], ty, inner),
            (Type::Option(_), _) if self.below(4) == 0 => "none".to_owned(),
            (Type::Option(content), _) => self.fill("some ( # )", &[content], inner),
            (Type::Pair(parts), 1) => self.fill("same ( both ( # ) ) ( # )", &[&parts[0], &parts[1]], inner),
            (Type::Pair(parts), _) => self.fill("both ( # , # )", &[&parts[0], &parts[1]], inner),
            (Type::Function(sides), _) => match &**sides {
                [Type::Int, Type::Int] if choice == 1 => self.fill("# -", &[&Type::Int], inner),
                [first, Type::Function(rest)] if self.below(2) == 0 => {
                    format!("fn {}", self.clauses(&[first, &rest[0]], &rest[1], inner))
                }
                [from, to] => format!("fn {}", self.clauses(&[from], to, inner)),
            },
        }
    }

    fn operation(&mut self, operators: &[&str], operand: &Type, depth: usize) -> String {
        let template = format!("# {} #", self.one_of(operators));
        self.fill(&template, &[operand, operand], depth)
    }

    /// A function that uses a value which is defined after it, and a result that may use both.
    fn block(&mut self, ty: &Type, defined: &Type, depth: usize) -> String {
        let (outer, value) = (self.scope.len(), self.expression(defined, depth));
        let value_name = self.bind("d", defined);
        let clauses = self.clauses(&[&Type::Int], ty, depth);
        let function_name = self.bind("d", &function(&Type::Int, ty));
        let argument = self.expression(&Type::Int, depth);
        self.scope.truncate(outer);
        // No space before the `=`, so that no mutant defines a name that its own value uses.
        format!("fn () {{ fn {function_name}{clauses} {value_name}= {value} ; {function_name} ( {argument} ) }}")
    }

    fn clauses(&mut self, parameters: &[&Type], result: &Type, depth: usize) -> String {
        let mut text = "{".to_owned();
        for remaining in (0..=self.below(3)).rev() {
            let outer = self.scope.len();
            let patterns: Vec<_> = parameters.iter().map(|ty| self.pattern(ty, remaining > 0)).collect();
            text += &format!(" ( {} ) {{ {} }}", patterns.join(" , "), self.expression(result, depth));
            self.scope.truncate(outer);
        }
        text + " }"
    }

    fn pattern(&mut self, ty: &Type, may_fail: bool) -> String {
        match (ty, if may_fail { self.below(8) } else { 0 }) {
            (_, 0) | (Type::Function(_), _) => self.bind("v", ty),
            (_, 1) => "_".to_owned(),
            (_, 2) => format!("( {} = {} )", self.bind("v", ty), self.pattern(ty, true)),
            (Type::Int | Type::Bool | Type::Char, _) => self.construction(ty, 0),
            (Type::List(_), 3) => "[]".to_owned(),
            (Type::List(element), 4) => {
                format!("[ {} , {} ]", self.pattern(element, true), self.pattern(element, true))
            }
            (Type::List(element), _) => format!("( {} @ {} )", self.pattern(element, true), self.pattern(ty, true)),
            (Type::Option(_), 3) => "none".to_owned(),
            (Type::Option(content), _) => format!("some ( {} )", self.pattern(content, true)),
            (Type::Pair(parts), _) => {
                format!("both ( {} , {} )", self.pattern(&parts[0], true), self.pattern(&parts[1], true))
            }
        }
    }

    fn bind(&mut self, prefix: &str, ty: &Type) -> String {
        self.names += 1;
        let name = format!("{prefix}{}", self.names);
        self.scope.push((name.clone(), ty.clone()));
        name
    }
}
