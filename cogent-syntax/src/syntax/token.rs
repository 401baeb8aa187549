//! Tokens, and the spellings of those that have only one.

use source_core::{Name, Names, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: TokenKind,
    /// The spelling of a word, a literal, a doc block or a run of symbols that is no operator.
    pub(crate) text: Option<Name>,
    /// For a token from a macro's body, the place of the call.
    pub(crate) span: Span,
    /// The column that layout goes by: from 1, with a tab stop every 8.
    pub(crate) column: u32,
    /// Set on a macro's name that turned up in its own expansion, and so is never expanded.
    pub(crate) inert: bool,
}

impl Token {
    pub(crate) fn spelling<'a>(&self, names: &'a Names) -> &'a str {
        self.text.map_or_else(|| self.kind.spelling(), |text| names.text(text))
    }
}

macro_rules! token_kinds {
    (
        varied { $($(#[$doc:meta])* $varied:ident,)* }
        punctuation { $($punctuation:ident $mark:literal,)* }
        operators { $($operator:ident $symbol:literal,)* }
        keywords { $($keyword:ident $word:literal,)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum TokenKind {
            $($(#[$doc])* $varied,)*
            $($punctuation,)*
            $($operator,)*
            $($keyword,)*
        }

        const KEYWORDS: &[TokenKind] = &[$(TokenKind::$keyword,)*];

        impl TokenKind {
            /// It is empty for the kinds that have many spellings.
            pub(crate) fn spelling(self) -> &'static str {
                match self {
                    $(Self::$varied => "",)*
                    $(Self::$punctuation => $mark,)*
                    $(Self::$operator => $symbol,)*
                    $(Self::$keyword => $word,)*
                }
            }

            pub(crate) fn operator(symbols: &str) -> Option<Self> {
                match symbols {
                    $($symbol => Some(Self::$operator),)*
                    _ => None,
                }
            }

            pub(crate) fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|*)
            }
        }
    };
}

token_kinds! {
    varied {
        Lower,
        Upper,
        /// A word that starts with `_`. Only a macro may have such a name.
        Underscored,
        Number,
        Character,
        Text,
        /// The `<path>` after `include`.
        SystemPath,
        /// `@` and the rest of its line.
        Doc,
        /// `@@` and the rest of its line.
        DocBlock,
        /// Symbols that spell no operator.
        Symbols,
        /// The `#` that starts a preprocessor directive.
        Directive,
        /// Stands where an error has been reported.
        Reported,
        End,
    }
    punctuation {
        OpenParenthesis "(", CloseParenthesis ")", OpenBrace "{", CloseBrace "}", OpenBracket "[", CloseBracket "]",
        Comma ",", Semicolon ";",
    }
    operators {
        Arrow "->", LikelyArrow "=>", UnlikelyArrow "~>", Bar "|", Otherwise "|>", Equals "=", Colon ":",
        Permits ":<", Matches ":~", DependsOn "-:", Bang "!", Hash "#", Dot ".", Dots "..", Backslash "\\",
        Plus "+", Minus "-", Star "*", Slash "/", Percent "%", Dollar "$",
        Less "<", LessOrEqual "<=", Greater ">", GreaterOrEqual ">=", Equal "==", NotEqual "/=",
        BitAnd ".&.", BitXor ".^.", BitOr ".|.", ShiftLeft "<<", ShiftRight ">>", Both "&&", Either "||",
    }
    keywords {
        All "all", And "and", Complement "complement", Else "else", False "False", If "if", In "in",
        Include "include", Let "let", Not "not", Put "put", Take "take", Then "then", True "True", Type "type",
        Compose "o", Upcast "upcast", Inline "inline", Rec "rec", Wildcard "_",
        Layout "layout", Record "record", Variant "variant", At "at", After "after", Pointer "pointer",
        Using "using", LittleEndian "LE", BigEndian "BE",
    }
}

/// An interner whose first names are the keywords, so that one look-up both interns a word and classifies it.
pub(crate) fn names_with_keywords() -> Names {
    let mut names = Names::with_capacity(1024);
    for keyword in KEYWORDS {
        names.intern(keyword.spelling());
    }
    names
}

impl TokenKind {
    /// The kind of the word `spelling`, interned as `name` in an interner from [`names_with_keywords`].
    pub(crate) fn of_word(name: Name, spelling: &str) -> Self {
        match (KEYWORDS.get(name.index()), spelling.chars().next()) {
            (Some(&keyword), _) => keyword,
            (None, Some('_')) => Self::Underscored,
            (None, Some(first)) if first.is_uppercase() => Self::Upper,
            (None, _) => Self::Lower,
        }
    }

    pub(crate) fn is_word(self) -> bool {
        matches!(self, Self::Lower | Self::Upper | Self::Underscored) || self.is_keyword()
    }
}
