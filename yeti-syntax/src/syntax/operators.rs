//! Operators, application and sections, by precedence climbing.

use smallvec::SmallVec;
use source_core::{Diagnostic, Span, limits};

use super::parser::Parser;
use super::token::{Kind, Level};
use super::tree::{
    CastKind, ExpressionId, ExpressionKind, Identifier, JavaExpression, ListItem, PatternKind, Statement,
};

/// What a `..` means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dots {
    Operator,
    Range,
}

/// Whether a value is the first of an application or a later one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Function,
    Argument,
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> ExpressionId {
        self.section_or_operators(Dots::Operator)
    }

    pub(super) fn section_or_operators(&mut self, dots: Dots) -> ExpressionId {
        let (start, before) = (self.token.start, self.previous_end);
        let kind = match self.token.kind {
            Kind::Dot => self.selector(),
            Kind::Is | Kind::As | Kind::UnsafelyAs | Kind::InstanceOf => self.cast(None),
            Kind::Operator(_) | Kind::Range if !self.peek().kind.ends_expression() => {
                let operator = self.operator_name();
                ExpressionKind::RightSection { operator, operand: self.operators(Level::Loop, dots) }
            }
            _ => {
                let value = self.operators(Level::Loop, dots);
                if !self.token.kind.is_named_operator() || self.at(Kind::Range) && dots == Dots::Range {
                    return value;
                }
                ExpressionKind::Apply { function: self.operator_name(), argument: value }
            }
        };
        let is_parenthesised = self.at(Kind::CloseParenthesis) && self.text[..before].ends_with('(');
        if !is_parenthesised && self.token.kind.ends_expression() && !self.recovery.broken {
            self.lacks_operand(start);
        }
        self.finish(start, kind)
    }

    /// The manual wants parentheses around a section, but Yeti 1.2 takes one anywhere, and programs may rely on that.
    fn lacks_operand(&mut self, start: usize) {
        let message = "this operator lacks an operand, which makes it a function";
        let warning = Diagnostic::warning("syntax/missing-operand", message, self.span_from(start));
        self.warn(warning.with_help("add the operand, or put the section in parentheses"));
    }

    fn selector(&mut self) -> ExpressionKind {
        let mut fields = SmallVec::<[_; 2]>::new();
        while self.eat(Kind::Dot) {
            fields.push(self.field_name());
        }
        ExpressionKind::Selector(fields.into_boxed_slice())
    }

    fn operator_name(&mut self) -> ExpressionId {
        let operator = self.take_identifier();
        self.add(operator.span, ExpressionKind::Name(operator.name))
    }

    /// Reads operands joined by operators no looser than `loosest`. It stops before an operator that ends a section.
    fn operators(&mut self, loosest: Level, dots: Dots) -> ExpressionId {
        let start = self.token.start;
        let mut left = self.prefixed(Position::Function);
        loop {
            let next = self.token.kind;
            let kind = match next {
                _ if let Some(list) = self.attached_list.take() => {
                    let list_start = self.nodes.expressions[list].span.start();
                    ExpressionKind::Apply {
                        function: left,
                        argument: self.suffixes(list_start, list, Position::Argument),
                    }
                }
                kind if kind.starts_argument() => {
                    ExpressionKind::Apply { function: left, argument: self.prefixed(Position::Argument) }
                }
                Kind::Is | Kind::As | Kind::UnsafelyAs if loosest <= Level::Pipe => self.cast(Some(left)),
                Kind::InstanceOf if loosest <= Level::Compare => self.cast(Some(left)),
                Kind::Range if dots == Dots::Range => return left,
                kind => match kind.level().filter(|&level| level >= loosest) {
                    Some(level) => match self.binary(left, level, dots) {
                        Some(binary) => binary,
                        None => return left,
                    },
                    None => return left,
                },
            };
            left = self.finish(start, kind);
        }
    }

    fn binary(&mut self, left: ExpressionId, level: Level, dots: Dots) -> Option<ExpressionKind> {
        let (cursor, token) = (self.cursor(), self.token);
        self.advance();
        if self.token.kind.ends_expression() {
            if token.kind == Kind::Loop {
                return Some(ExpressionKind::Loop { condition: left, body: None });
            }
            if token.kind.is_named_operator() {
                self.rewind(cursor);
                return None;
            }
        }
        // A chain that groups to the right is flat to its reader, so it does not count as nesting.
        let right = match level {
            Level::Cons | Level::Loop => limits::with_stack(|| self.operators(level, dots)),
            _ => self.operators(level.of_right_operand(), dots),
        };
        Some(match token.kind {
            Kind::Loop => ExpressionKind::Loop { condition: left, body: Some(right) },
            Kind::Assign => ExpressionKind::Assign { target: left, value: right },
            Kind::With => ExpressionKind::With { base: left, replacement: right },
            _ => {
                let name = self.names.intern(self.text[token.start..token.end].trim_matches('`'));
                let operator = self.add(self.span(token.start..token.end), ExpressionKind::Name(name));
                ExpressionKind::Binary { operator, left, right }
            }
        })
    }

    fn cast(&mut self, value: Option<ExpressionId>) -> ExpressionKind {
        let keyword = self.token.kind;
        self.advance();
        let kind = match keyword {
            Kind::Is => CastKind::Is,
            Kind::As => CastKind::As,
            Kind::UnsafelyAs => CastKind::UnsafelyAs,
            _ => {
                let class = self.class_reference();
                return ExpressionKind::Java(Box::new(JavaExpression::InstanceOf { value, class }));
            }
        };
        ExpressionKind::Cast { kind, value, target: self.written_type() }
    }

    fn prefixed(&mut self, position: Position) -> ExpressionId {
        let (start, prefix, span) = (self.token.start, self.token.kind, self.token_span());
        if !matches!(prefix, Kind::Minus | Kind::Not | Kind::Backslash) {
            let value = self.primary();
            return self.suffixes(start, value, position);
        }
        self.advance();
        let operand = self.nested(|parser| match prefix {
            Kind::Not => parser.operators(Level::Compare, Dots::Operator),
            _ => parser.prefixed(Position::Argument),
        });
        let kind = if prefix == Kind::Backslash {
            self.short_lambda(span, operand)
        } else {
            let name = self.names.intern(if prefix == Kind::Not { "not" } else { "negate" });
            ExpressionKind::Apply { function: self.add(span, ExpressionKind::Name(name)), argument: operand }
        };
        self.finish(start, kind)
    }

    /// `\body` ignores its argument, unless the body is a `case` without a subject, which then matches it.
    fn short_lambda(&mut self, backslash: Span, body: ExpressionId) -> ExpressionKind {
        let expressions = &self.nodes.expressions;
        let parameter = match expressions[body].kind {
            ExpressionKind::Case { subject, .. } if expressions[subject].span.range().is_empty() => {
                let name = self.names.intern("\\case");
                self.nodes.expressions[subject].kind = ExpressionKind::Name(name);
                PatternKind::Bind(self.add_binding(Identifier { name, span: backslash }, false))
            }
            _ => PatternKind::Wildcard,
        };
        ExpressionKind::Lambda { parameters: Box::new([self.add_pattern(backslash, parameter)]), body }
    }

    fn suffixes(&mut self, start: usize, mut value: ExpressionId, position: Position) -> ExpressionId {
        loop {
            let kind = match self.token.kind {
                Kind::Dot => self.field_access(value),
                Kind::Hash => self.java_member(value, position),
                Kind::OpenBracket if !self.text[..self.token.start].ends_with(char::is_whitespace) => {
                    match self.index_or_list() {
                        Some(key) => ExpressionKind::Index { map: value, key },
                        None => return value,
                    }
                }
                Kind::Operator(Level::Reference) if !self.peek().kind.ends_expression() => {
                    let operator = self.operator_name();
                    ExpressionKind::Binary { operator, left: value, right: self.primary() }
                }
                _ => return value,
            };
            value = self.finish(start, kind);
        }
    }

    fn field_access(&mut self, structure: ExpressionId) -> ExpressionKind {
        let dot = self.token_span();
        self.advance();
        if self.at(Kind::OpenBracket) && self.is_attached() {
            let warning = Diagnostic::warning("syntax/old-index", "`.[…]` is an old way to write an index", dot);
            self.warn(warning.with_help("leave out the dot"));
            let key = self.enclosed(Kind::CloseBracket, &[], Self::sequence);
            return ExpressionKind::Index { map: structure, key };
        }
        ExpressionKind::Field { structure, field: self.field_name() }
    }

    /// Brackets that touch a value hold its index, if they hold one plain item. Any other list is an argument.
    fn index_or_list(&mut self) -> Option<ExpressionId> {
        let start = self.token.start;
        let contents = self.enclosed(Kind::CloseBracket, &[Kind::Comma], |parser| parser.list_or_hash(Self::key));
        if let ExpressionKind::List(items) = &contents
            && let [ListItem::Single(key)] = **items
        {
            return Some(key);
        }
        self.attached_list = Some(self.finish(start, contents));
        None
    }

    /// An item that may be a sequence.
    fn key(&mut self) -> ExpressionId {
        if self.at_binding() || self.at_declaration_keyword() {
            return self.sequence();
        }
        let start = self.token.start;
        let first = self.section_or_operators(Dots::Range);
        if !self.at(Kind::Semicolon) || self.peek().kind.ends_expression() || self.at_outdented_semicolon() {
            return first;
        }
        let result = self.sequence();
        self.finish(start, ExpressionKind::Sequence { statements: Box::new([Statement::Expression(first)]), result })
    }
}
