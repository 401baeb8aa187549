//! Literals and operators on integers. A literal takes its width from its context, or else the least that holds it.

use rustc_hash::{FxHashMap, FxHashSet};
use source_core::{Diagnostic, Span};
use typing_core::Type;
use typing_core::operators::Head;

use super::Checker;
use super::vocabulary::INTEGERS;
use crate::syntax::token::TokenKind;
use crate::syntax::tree::ExpressionId;

/// Something that must be true of a type once it is known.
#[derive(Clone, Copy)]
pub(super) struct Numeric {
    ty: Type,
    rule: Rule,
    span: Span,
}

#[derive(Clone, Copy)]
enum Rule {
    Holds(u64),
    ResultOf(TokenKind),
    ComparedBy(TokenKind),
    /// It is an integer, and at least as wide as this one.
    Widens(Type),
}

impl Checker<'_> {
    pub(super) fn number(&mut self, value: u64, ty: Type, span: Span) {
        self.impose(Numeric { ty, rule: Rule::Holds(value), span });
    }

    pub(super) fn upcast(&mut self, operand: ExpressionId, ty: Type, span: Span) {
        let from = self.infer(operand);
        self.shape(from);
        self.impose(Numeric { ty, rule: Rule::Widens(from), span });
    }

    /// The operands and the result share one width.
    pub(super) fn arithmetic(&mut self, operator: TokenKind, operands: &[ExpressionId], ty: Type, span: Span) {
        let is_sound = self.impose(Numeric { ty, rule: Rule::ResultOf(operator), span });
        operands.iter().for_each(|&operand| self.check(operand, if is_sound { ty } else { Type::ERROR }));
    }

    pub(super) fn comparison(
        &mut self,
        operator: TokenKind,
        left: ExpressionId,
        right: ExpressionId,
        span: Span,
    ) -> Type {
        let ty = self.infer(left);
        self.shape(ty);
        let is_sound = self.impose(Numeric { ty, rule: Rule::ComparedBy(operator), span });
        self.check(right, if is_sound { ty } else { Type::ERROR });
        self.vocabulary.boolean
    }

    /// Applies the rule now, or keeps it until its types are known. Gives `false` if it is broken.
    fn impose(&mut self, numeric: Numeric) -> bool {
        match self.judge(numeric) {
            None => self.body.numerics.push(numeric),
            Some(Ok(())) => {}
            Some(Err(diagnostic)) => {
                self.report(diagnostic);
                return false;
            }
        }
        true
    }

    /// Gives a width to each type that only literals and `upcast` bear on. Gives whether there was any.
    pub(super) fn default_widths(&mut self) -> bool {
        let mut ranks: FxHashMap<Type, usize> = FxHashMap::default();
        let mut unknown = Vec::new();
        let mut widenings: FxHashMap<Type, Vec<Type>> = FxHashMap::default();
        for index in 0..self.body.numerics.len() {
            let Numeric { ty, rule, span } = self.body.numerics[index];
            let Head::Awaits(variable) = self.solver.operators_mut().reduce(&mut self.types, ty) else {
                continue;
            };
            let rank = match rule {
                Rule::Holds(value) => least_rank(value),
                Rule::Widens(from) => match self.solver.operators_mut().reduce(&mut self.types, from) {
                    Head::Known(from) => self.vocabulary.integer_rank(from).unwrap_or(0),
                    Head::Awaits(from) => {
                        widenings.entry(from).or_default().push(variable);
                        0
                    }
                },
                Rule::ResultOf(_) | Rule::ComparedBy(_) => continue,
            };
            ranks.entry(variable).and_modify(|least| *least = rank.max(*least)).or_insert(rank);
            unknown.push((variable, span));
        }
        // A rank can rise three times at most, so this ends in linear time.
        let mut raised: Vec<Type> = ranks.keys().copied().collect();
        while let Some(from) = raised.pop() {
            let rank = ranks[&from];
            let narrower = widenings.get(&from).into_iter().flatten();
            raised.extend(narrower.filter(|&&to| ranks[&to] < rank && ranks.insert(to, rank).is_some()));
        }
        for &(variable, span) in &unknown {
            if self.head(variable).is_none() {
                self.equate(self.vocabulary.integers[ranks[&variable]], variable, span);
            }
        }
        !unknown.is_empty()
    }

    /// Applies the rules that had to wait. Literals that one place made wrong are reported once.
    pub(super) fn judge_numerics(&mut self) {
        let mut blamed = FxHashSet::default();
        for index in 0..self.body.numerics.len() {
            let numeric = self.body.numerics[index];
            if let Some(Err(diagnostic)) = self.judge(numeric)
                && blamed.insert(self.types.origin(numeric.ty).unwrap_or(numeric.span))
            {
                self.report(diagnostic);
            }
        }
        self.body.numerics.clear();
    }

    /// It is `None` while a type is unknown.
    fn judge(&mut self, Numeric { ty, rule, span }: Numeric) -> Option<Result<(), Diagnostic>> {
        let head = self.head(ty)?;
        let rank = self.vocabulary.integer_rank(head);
        let mismatch = |message: String| Diagnostic::error("type/mismatch", message, span);
        let diagnostic = match (rule, rank) {
            _ if head == Type::ERROR => return Some(Ok(())),
            (Rule::Holds(value), Some(rank)) if least_rank(value) > rank => {
                let message = format!("{value} does not fit in `{}`", self.show(ty));
                let note = format!("`{}` ends at {}", INTEGERS[rank].0, u64::MAX >> (64 - INTEGERS[rank].1));
                Diagnostic::error("type/literal-range", message, span).with_note(note)
            }
            (Rule::Widens(from), Some(rank)) => {
                let from_head = self.head(from)?;
                let (from, to) = match self.vocabulary.integer_rank(from_head) {
                    Some(from_rank) if from_rank <= rank => return Some(Ok(())),
                    _ if from_head == Type::ERROR => return Some(Ok(())),
                    Some(_) => (self.show(from), self.show(ty)),
                    None => {
                        return Some(Err(mismatch(format!(
                            "`upcast` needs an integer, but this is `{}`",
                            self.show(from)
                        ))));
                    }
                };
                mismatch(format!("`upcast` cannot narrow `{from}` to `{to}`"))
                    .with_help("narrow it with an abstract function")
            }
            (_, Some(_)) => return Some(Ok(())),
            (Rule::ComparedBy(_), None) if [self.vocabulary.boolean, self.vocabulary.string].contains(&head) => {
                return Some(Ok(()));
            }
            (Rule::ComparedBy(operator), None) => {
                let message = format!("`{}` cannot compare values of type `{}`", operator.spelling(), self.show(ty));
                return Some(Err(mismatch(message).with_note("only integers, `Bool` and `String` can be compared")));
            }
            (Rule::ResultOf(operator), None) => self.not_an_integer(operator, ty, head, span),
            (Rule::Holds(_) | Rule::Widens(_), None) => {
                mismatch(format!("expected `{}`, found an integer", self.show(ty)))
            }
        };
        Some(Err(match self.types.origin(ty).filter(|&origin| origin != span) {
            Some(origin) => diagnostic.with_related(origin, format!("`{}` is expected because of this", self.show(ty))),
            None => diagnostic,
        }))
    }

    fn not_an_integer(&self, operator: TokenKind, ty: Type, head: Type, span: Span) -> Diagnostic {
        let message = format!("`{}` works on integers, not on `{}`", operator.spelling(), self.show(ty));
        let diagnostic = Diagnostic::error("type/mismatch", message, span);
        if head == self.vocabulary.boolean
            && matches!(operator, TokenKind::BitAnd | TokenKind::BitOr | TokenKind::BitXor)
        {
            return diagnostic.with_note("a comparison binds tighter than this operator: write `(a .&. b) == c`");
        }
        diagnostic
    }
}

/// The place among the integer types of the narrowest that holds `value`.
fn least_rank(value: u64) -> usize {
    INTEGERS.iter().take_while(|&&(_, width)| u64::BITS - value.leading_zeros() > width).count()
}
