//! Tokens cut down to what decides where a statement starts and ends.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::c::token::{Kind, Token};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub class: Class,
    /// In its file, or among the tokens of an expansion.
    pub span: Span,
    /// Whether it is in a branch of an `#if` that has no place in the flow.
    pub is_optional: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Name(NameKey),
    /// A word that starts a clause with this role.
    Keyword(Role),
    /// A whole clause, which stands for a directive.
    Ready(Role),
    /// A bracket, or one of `;:?,&*`.
    Sign(u8),
    Assign,
    /// Any other operator that changes its operand.
    Step,
    /// A condition that is always true, or never.
    Always(bool),
    Other,
}

/// What a clause is to the flow of control. A clause is a simple statement, or one of the pieces
/// that other statements are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Simple,
    Return,
    Goto(NameKey),
    Label(NameKey),
    Case,
    Default,
    Break,
    Continue,
    If,
    /// An `#if`, whose code is its directive.
    BuildIf,
    /// An `#include` among the statements.
    Include,
    Else,
    Switch,
    /// The head of a loop, with the outcome of its condition if that is constant.
    While(Option<bool>),
    /// The first and the third part of a `for`, whose second is a `While`.
    ForStart,
    ForNext,
    Do,
    /// The tail of a `do`.
    Until(Option<bool>),
    Open(Braces),
    Close(Braces),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Braces {
    Written,
    /// They group the code of a directive or a macro, and are no scope.
    Added,
}

/// A hash of a name. If two names of a body have the same, each only seems to be touched more often.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NameKey(u32);

impl Role {
    pub fn is_label(self) -> bool {
        matches!(self, Self::Label(_) | Self::Case | Self::Default)
    }

    /// Whether a clause with it can have anything to evaluate.
    pub fn has_code(self) -> bool {
        use Role::*;
        matches!(
            self,
            Simple | Return | If | Switch | While(_) | ForStart | ForNext | Until(_)
        )
    }
}

impl NameKey {
    /// These stand among the names of some code for what it may do.
    pub(super) const JUMP: Self = Self(1);
    pub(super) const RETURN: Self = Self(2);
    /// It calls a function of which the settings know nothing.
    pub(super) const CALL: Self = Self(3);
    /// It has a keyword, in a branch of an `#if`, that the flow leaves out.
    pub(super) const UNORDERED: Self = Self(4);

    pub fn of(name: &str) -> Self {
        Self(FxBuildHasher.hash_one(name) as u32)
    }

    /// Orders pairs of it and a number in one comparison.
    pub fn with(self, number: u32) -> u64 {
        u64::from(self.0) << 32 | u64::from(number)
    }
}

impl Mark {
    pub fn new(class: Class, span: Span) -> Self {
        Self {
            class,
            span,
            is_optional: false,
        }
    }

    /// The span of each is its index.
    pub fn all_of(tokens: &[Token]) -> Vec<Self> {
        let mark = |(at, token)| Self::new(Class::of(token), Span::new(at, at + 1));
        tokens.iter().enumerate().map(mark).collect()
    }

    pub fn is(&self, sign: u8) -> bool {
        matches!(self.class, Class::Sign(own) if own == sign)
    }

    /// What it does to the depth of brackets: 1, -1 or 0.
    pub fn nesting(&self) -> isize {
        match self.class {
            Class::Sign(b'(' | b'[' | b'{') => 1,
            Class::Sign(b')' | b']' | b'}') => -1,
            _ => 0,
        }
    }
}

impl Class {
    #[inline(always)]
    pub fn of(token: &Token) -> Self {
        match (token.kind, token.text.as_bytes()) {
            (Kind::Punctuator, &[sign @ (b'(' | b')' | b'[' | b']' | b'{' | b'}')])
            | (Kind::Punctuator, &[sign @ (b';' | b':' | b'?' | b',' | b'&' | b'*')]) => {
                Self::Sign(sign)
            }
            (Kind::Punctuator, b"==" | b"!=" | b"<=" | b">=") => Self::Other,
            (Kind::Punctuator, b"=") => Self::Assign,
            (Kind::Punctuator, [.., b'='] | b"++" | b"--") => Self::Step,
            (Kind::Number, [digit]) => Self::Always(*digit != b'0'),
            (Kind::Name | Kind::Parameter, _) => Self::of_word(&token.text),
            _ => Self::Other,
        }
    }

    fn of_word(word: &str) -> Self {
        Self::Keyword(match word {
            "if" => Role::If,
            "else" => Role::Else,
            "switch" => Role::Switch,
            "case" => Role::Case,
            "default" => Role::Default,
            "while" => Role::While(None),
            "for" => Role::ForStart,
            "do" => Role::Do,
            "break" => Role::Break,
            "continue" => Role::Continue,
            "goto" => Role::Goto(NameKey::default()),
            "return" => Role::Return,
            "true" | "TRUE" => return Self::Always(true),
            "false" | "FALSE" => return Self::Always(false),
            "struct" | "union" | "enum" => return Self::Other,
            _ => return Self::Name(NameKey::of(word)),
        })
    }
}
