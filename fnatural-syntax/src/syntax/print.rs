//! Prints a tree as S-expressions.

use std::fmt::{self, Display, Formatter};

use source_core::limits::with_stack;

use super::Parsed;
use super::tree::*;

impl Display for Parsed {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        for statement in &self.tree.top_level {
            Printer { tree: &self.tree, formatter }.node(Node::Statement(statement))?;
            writeln!(formatter)?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum Node<'a> {
    Word(&'a str),
    Statement(&'a Statement),
    Variant(&'a Variant),
    Clause(&'a Clause),
    Annotation(AnnotationId),
    Expression(ExpressionId),
    Pattern(PatternId),
}

struct Printer<'a, 'f> {
    tree: &'a Tree,
    formatter: &'a mut Formatter<'f>,
}

impl<'a> Printer<'a, '_> {
    fn node(&mut self, node: Node<'a>) -> fmt::Result {
        with_stack(|| match node {
            Node::Word(word) => self.formatter.write_str(word),
            Node::Statement(statement) => self.statement(statement),
            Node::Variant(variant) => self.applied(variant.name, each(&variant.fields, Node::Annotation)),
            Node::Clause(clause) => {
                self.form("clause", each(&clause.patterns, Node::Pattern).chain([Node::Expression(clause.body)]))
            }
            Node::Annotation(annotation) => self.annotation(annotation),
            Node::Expression(expression) => self.expression(expression),
            Node::Pattern(pattern) => self.pattern(pattern),
        })
    }

    fn statement(&mut self, statement: &'a Statement) -> fmt::Result {
        match *statement {
            Statement::Definition(name, value) => self.form("define", [self.word(name), Node::Expression(value)]),
            Statement::Typedef(typedef) => {
                let Typedef { name, parameters, variants } = &self.tree.typedefs[typedef];
                let head: Vec<_> = std::iter::once(name).chain(parameters).map(|&name| self.word(name)).collect();
                self.form(
                    "typedef",
                    head.into_iter().chain([Node::Word("=")]).chain(variants.iter().map(Node::Variant)),
                )
            }
            Statement::Expression(expression) => self.expression(expression),
            Statement::Unsupported(..) => self.form("unsupported", []),
        }
    }

    fn annotation(&mut self, annotation: AnnotationId) -> fmt::Result {
        match self.tree.annotations[annotation].kind {
            AnnotationKind::Int => self.formatter.write_str("int"),
            AnnotationKind::Char => self.formatter.write_str("char"),
            AnnotationKind::Bool => self.formatter.write_str("bool"),
            AnnotationKind::String => self.formatter.write_str("string"),
            AnnotationKind::Nothing => self.formatter.write_str("nothing"),
            AnnotationKind::List(element) => self.form("list", [Node::Annotation(element)]),
            AnnotationKind::Named(name, ref arguments) => self.applied(name, each(arguments, Node::Annotation)),
            AnnotationKind::Function(from, to) => self.form("->", [from, to].map(Node::Annotation)),
        }
    }

    fn expression(&mut self, expression: ExpressionId) -> fmt::Result {
        match &self.tree.expressions[expression].kind {
            ExpressionKind::Name(name) => self.formatter.write_str(self.tree.names.text(*name)),
            ExpressionKind::Literal(literal) => self.literal(*literal),
            ExpressionKind::Nothing => self.formatter.write_str("nothing"),
            ExpressionKind::List(elements) => self.form("list", each(elements, Node::Expression)),
            ExpressionKind::Function(function) => self.form("fn", function.clauses.iter().map(Node::Clause)),
            ExpressionKind::Call(callee, arguments) => {
                self.form("call", std::iter::once(callee).chain(arguments).copied().map(Node::Expression))
            }
            ExpressionKind::Binary(Binary { operator, left, right, .. }) => {
                self.form(operator.symbol(), std::iter::once(left).chain(right).copied().map(Node::Expression))
            }
            ExpressionKind::Not(operand) => self.form("not", [Node::Expression(*operand)]),
            &ExpressionKind::If { condition, then, otherwise } => {
                self.form("if", [condition, then, otherwise].map(Node::Expression))
            }
            ExpressionKind::Switch(arguments, function) => {
                self.form("switch", each(arguments, Node::Expression).chain(function.clauses.iter().map(Node::Clause)))
            }
            ExpressionKind::Block(statements) => self.form("block", statements.iter().map(Node::Statement)),
            ExpressionKind::Unsupported(_) => self.form("unsupported", []),
            ExpressionKind::Broken => self.form("syntax-error", []),
        }
    }

    fn pattern(&mut self, pattern: PatternId) -> fmt::Result {
        match self.tree.patterns[pattern].kind {
            PatternKind::Wildcard => self.formatter.write_str("_"),
            PatternKind::Literal(literal) => self.literal(literal),
            PatternKind::Name(name) => self.node(self.word(name)),
            PatternKind::Applied(name, ref fields) => self.applied(name, each(fields, Node::Pattern)),
            PatternKind::List(ref elements) => self.form("list", each(elements, Node::Pattern)),
            PatternKind::Cons(first, rest) => self.form("@", [first, rest].map(Node::Pattern)),
            PatternKind::Alias(name, inner) => self.form("=", [self.word(name), Node::Pattern(inner)]),
            PatternKind::Prototyped(_) => self.form("unsupported", []),
        }
    }

    fn literal(&mut self, literal: Literal) -> fmt::Result {
        match literal {
            Literal::Integer(digits) => self.formatter.write_str(self.tree.names.text(digits)),
            Literal::Character(character) => write!(self.formatter, "{character:?}"),
            Literal::String(text) => write!(self.formatter, "{:?}", self.tree.names.text(text)),
            Literal::Boolean(truth) => write!(self.formatter, "{truth}"),
        }
    }

    fn word(&self, identifier: Identifier) -> Node<'a> {
        Node::Word(self.tree.names.text(identifier.name))
    }

    fn applied(&mut self, name: Identifier, parts: impl ExactSizeIterator<Item = Node<'a>>) -> fmt::Result {
        if parts.len() == 0 { self.node(self.word(name)) } else { self.form(self.tree.names.text(name.name), parts) }
    }

    fn form(&mut self, head: &str, parts: impl IntoIterator<Item = Node<'a>>) -> fmt::Result {
        write!(self.formatter, "({head}")?;
        for part in parts {
            self.formatter.write_str(" ")?;
            self.node(part)?;
        }
        self.formatter.write_str(")")
    }
}

fn each<'a, T: Copy>(ids: &[T], node: fn(T) -> Node<'a>) -> impl ExactSizeIterator<Item = Node<'a>> {
    ids.iter().copied().map(node)
}
