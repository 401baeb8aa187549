//! The syntax that deals with Java: `new`, `classOf`, `#`, and class definitions.

use super::operators::{Dots, Position};
use super::parser::Parser;
use super::token::Kind;
use super::tree::{
    Bind, Class, ClassId, ExpressionId, ExpressionKind, Identifier, JavaExpression, JavaParameter, JavaTypeName,
    Method, Parent,
};

impl Parser<'_> {
    pub(super) fn new_object(&mut self) -> ExpressionKind {
        self.advance();
        let class = self.dotted_name("a class name", true);
        let expression = match self.token.kind {
            Kind::OpenParenthesis => JavaExpression::New { class, arguments: self.arguments() },
            Kind::OpenBracket => {
                let length = self.enclosed(Kind::CloseBracket, &[], Self::sequence);
                let dimensions = if self.is_attached() { self.dimensions() } else { 0 };
                JavaExpression::NewArray { element: JavaTypeName { name: class, dimensions }, length }
            }
            _ => {
                self.unexpected("the constructor's arguments in `(…)`, or a length in `[…]`");
                return ExpressionKind::Invalid;
            }
        };
        ExpressionKind::Java(Box::new(expression))
    }

    pub(super) fn class_of(&mut self) -> ExpressionKind {
        self.advance();
        ExpressionKind::Java(Box::new(JavaExpression::ClassOf(self.class_reference())))
    }

    pub(super) fn class_reference(&mut self) -> JavaTypeName {
        self.eat_symbol("~");
        self.java_type("a class name")
    }

    fn java_type(&mut self, expected: &str) -> JavaTypeName {
        JavaTypeName { name: self.dotted_name(expected, true), dimensions: self.dimensions() }
    }

    pub(super) fn dimensions(&mut self) -> u32 {
        let mut dimensions = 0;
        while self.eat_pair(Kind::OpenBracket, Kind::CloseBracket) {
            dimensions += 1;
        }
        dimensions
    }

    /// In `f a#b (c)` the member is a field, but in `a#b (c)` it must be a method, as no field is a function.
    pub(super) fn java_member(&mut self, receiver: ExpressionId, position: Position) -> ExpressionKind {
        self.advance();
        let member = self.java_word("a field or method name");
        let is_call = self.at(Kind::OpenParenthesis) && (self.is_attached() || position == Position::Function);
        let arguments = is_call.then(|| self.arguments());
        ExpressionKind::Java(Box::new(JavaExpression::Member { receiver, member, arguments }))
    }

    fn arguments(&mut self) -> Box<[ExpressionId]> {
        self.parenthesised_list(|parser| parser.item(Dots::Operator))
    }

    fn parenthesised_list<T>(&mut self, item: fn(&mut Self) -> T) -> Box<[T]> {
        self.enclosed(Kind::CloseParenthesis, &[Kind::Comma], |parser| parser.comma_separated(item))
    }

    pub(super) fn class(&mut self) -> ClassId {
        let start = self.token.start;
        let mut class = self.enclosed(Kind::End, &[Kind::Comma], Self::class_body);
        class.span = self.span_from(start);
        self.nodes.classes.alloc(class)
    }

    fn class_body(&mut self) -> Class {
        let name = self.java_word("a class name");
        let this = Identifier { name: self.names.intern("this"), span: name.span };
        let this = self.add_binding(this, false);
        let parameters = if self.at(Kind::OpenParenthesis) { self.java_parameters() } else { Box::default() };
        let parents = self.parents();
        let (mut fields, mut methods) = (Vec::new(), Vec::new());
        self.comma_separated(|parser| {
            parser.recovery.statement_start = parser.token.start;
            if parser.at_method() { methods.push(parser.method()) } else { fields.push(parser.class_field()) }
        });
        Class { name, span: name.span, this, parameters, parents, fields: fields.into(), methods: methods.into() }
    }

    fn parents(&mut self) -> Box<[Parent]> {
        let mut parents = Vec::new();
        let mut has_more = self.at_word("extends") && self.eat(Kind::Name);
        while has_more {
            let class = self.dotted_name("a class or interface name", true);
            parents.push(Parent { class, arguments: self.at(Kind::OpenParenthesis).then(|| self.arguments()) });
            has_more = self.eat(Kind::Comma);
        }
        parents.into()
    }

    fn java_parameters(&mut self) -> Box<[JavaParameter]> {
        self.parenthesised_list(|parser| {
            let declared = parser.java_type("a parameter's Java type");
            let name = parser.expect_identifier("the parameter's name after its Java type");
            JavaParameter { declared, binding: parser.add_binding(name, false) }
        })
    }

    /// Whether a type, a name and a parameter list come next. `f x () = …` is a field all the same.
    fn at_method(&mut self) -> bool {
        self.look_ahead(|parser| {
            let has_modifier = parser.at_word("static") || parser.at_word("abstract");
            if !parser.token.kind.is_name() {
                return false;
            }
            parser.advance();
            if parser.at(Kind::Dot) || parser.at(Kind::OpenBracket) || has_modifier && parser.at_any_word() {
                return true;
            }
            if !parser.at_any_word() || parser.at(Kind::Is) {
                return false;
            }
            parser.advance();
            parser.at(Kind::OpenParenthesis)
                && !parser.at_parenthesised_name()
                && !(parser.eat_unit() && matches!(parser.token.kind, Kind::Equals | Kind::Is))
        })
    }

    fn method(&mut self) -> Method {
        let (is_static, is_abstract) = (self.at_word("static"), self.at_word("abstract"));
        if is_static || is_abstract {
            self.advance();
        }
        let ((result, name, parameters), broken) = self.isolated(|parser| {
            let (result, name) = (parser.java_type("the method's result type"), parser.java_word("the method's name"));
            if !parser.at(Kind::OpenParenthesis) {
                parser.unexpected("the method's parameters in `(…)`");
                return (result, name, Box::default());
            }
            (result, name, parser.java_parameters())
        });
        while is_abstract && self.eat(Kind::Semicolon) {}
        let start = self.token.start;
        let body = (!is_abstract).then(|| self.sequence());
        let body = body.map(|body| if broken { self.finish(start, ExpressionKind::Invalid) } else { body });
        Method { name, is_static, result, parameters, body }
    }

    fn class_field(&mut self) -> Bind {
        let start = self.token.start;
        let ((mut bind, _), broken) = self.isolated(|parser| parser.binding(Self::sequence));
        if broken {
            self.invalidate_binding(&mut bind, start);
        }
        bind
    }
}
