//! Tokens, and the ways to group a run of them.

use std::borrow::Cow;
use std::sync::Arc;

use smallvec::SmallVec;

use super::location::Location;

/// The name of a macro's last parameter, if it takes any number of arguments.
pub(super) const VARIADIC: &str = "__VA_ARGS__";

#[rustfmt::skip]
const KEYWORDS: [&str; 35] = [
    "auto", "bool", "break", "case", "char", "const", "continue", "default", "do", "double", "else",
    "enum", "extern", "float", "for", "goto", "if", "inline", "int", "long", "register", "restrict",
    "return", "short", "signed", "sizeof", "static", "struct", "switch", "typedef", "union",
    "unsigned", "void", "volatile", "while",
];

/// The tokens of each argument of a call.
pub(crate) type Arguments<'t, 'a> = SmallVec<[&'t [Token<'a>]; 6]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    Number,
    String,
    Character,
    Punctuator,
    /// Stands for whatever the callers of the macro that is being read will pass.
    Parameter,
}

#[derive(Clone, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    /// Its spelling, without splices.
    pub text: Cow<'a, str>,
    /// Where it is written, which for a token from a macro is in the macro.
    pub location: Location,
    /// Whether white space precedes it, which `#` keeps.
    pub(super) is_spaced: bool,
    /// Whether it is part of a macro's argument that the preprocessor would have expanded by
    /// now. That work is put off until `#` or `##` makes it matter.
    pub(super) is_deferred: bool,
    /// The macros that produced it, none of which it may invoke again.
    pub(super) origin: Option<Arc<Origin<'a>>>,
}

/// One link in the chain of macros that produced a token.
#[derive(Debug)]
pub(super) struct Origin<'a> {
    pub name: Cow<'a, str>,
    pub outer: Option<Arc<Origin<'a>>>,
}

impl<'a> Token<'a> {
    pub(super) fn new(kind: Kind, text: Cow<'a, str>, location: Location) -> Self {
        Self {
            kind,
            text,
            location,
            is_spaced: false,
            is_deferred: false,
            origin: None,
        }
    }

    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn is_name(&self) -> bool {
        self.kind == Kind::Name
    }

    /// Whether it is `=`, `++`, `+=` or the like.
    pub fn changes_operand(&self) -> bool {
        let is_comparison = matches!(&*self.text, "==" | "!=" | "<=" | ">=");
        self.kind == Kind::Punctuator
            && !is_comparison
            && (self.text.ends_with('=') || self.is("++") || self.is("--"))
    }

    pub fn is_keyword(&self) -> bool {
        KEYWORDS.contains(&&*self.text)
    }

    /// Whether it is a spelling of `noreturn`, such as `_Noreturn` or `NO_RETURN`.
    pub fn says_noreturn(&self) -> bool {
        let letters = self.text.to_lowercase().replace('_', "");
        letters.contains("noreturn")
    }

    /// Which argument of a macro it stands for, if it stands for one as it is given.
    pub fn argument_index(&self) -> Option<usize> {
        let number = self
            .text
            .strip_prefix('$')
            .filter(|_| self.kind == Kind::Parameter);
        number?.parse().ok()
    }

    /// The value of a number in decimal or hexadecimal.
    pub fn integer(&self) -> Option<i64> {
        let digits = self.text.trim_end_matches(['u', 'U', 'l', 'L']);
        match digits.as_bytes() {
            _ if self.kind != Kind::Number => None,
            [b'0', b'x' | b'X', ..] => i64::from_str_radix(&digits[2..], 16).ok(),
            [b'0', _, ..] => None,
            _ => digits.parse().ok(),
        }
    }

    /// A punctuator in its place.
    pub(super) fn respelled(&self, punctuator: &'static str) -> Self {
        Self::new(Kind::Punctuator, punctuator.into(), self.location)
    }

    /// Whether it stands for any number of a macro's arguments.
    pub fn is_variadic(&self) -> bool {
        self.kind == Kind::Parameter && self.is(VARIADIC)
    }

    /// What it does to the depth of brackets: 1, -1 or 0.
    pub fn nesting(&self) -> isize {
        match self.text.as_bytes() {
            b"(" | b"[" | b"{" => 1,
            b")" | b"]" | b"}" => -1,
            _ => 0,
        }
    }

    /// Whether it names a macro in whose own expansion it stands.
    pub(super) fn is_recursive(&self) -> bool {
        std::iter::successors(self.origin.as_deref(), |origin| origin.outer.as_deref())
            .any(|origin| origin.name == self.text)
    }
}

/// The index of the bracket that closes the one at `open`.
pub(crate) fn closing(tokens: &[Token], open: usize) -> Option<usize> {
    let mut depth = 0;
    (open..tokens.len()).find(|&index| {
        depth += tokens[index].nesting();
        depth <= 0
    })
}

/// Splits at the commas that are outside brackets. No tokens make one empty argument.
pub(crate) fn split_arguments<'t, 'a>(tokens: &'t [Token<'a>]) -> Arguments<'t, 'a> {
    let (mut arguments, mut start, mut depth) = (Arguments::new(), 0, 0);
    for (index, token) in tokens.iter().enumerate() {
        depth += token.nesting();
        if depth == 0 && token.is(",") {
            arguments.push(&tokens[start..index]);
            start = index + 1;
        }
    }
    arguments.push(&tokens[start..]);
    arguments
}

/// The length of the atom that `tokens` start with: a string, a name, or a name with arguments.
pub(super) fn atom_length(tokens: &[Token]) -> Option<usize> {
    match tokens.first()?.kind {
        Kind::String => Some(1),
        Kind::Name | Kind::Parameter if tokens.get(1).is_some_and(|next| next.is("(")) => {
            closing(tokens, 1).map(|close| close + 1)
        }
        Kind::Name | Kind::Parameter => Some(1),
        _ => None,
    }
}

/// The atoms that `tokens` start with. Side by side, they can only be parts of one string.
pub(crate) fn atoms<'t, 'a>(mut tokens: &'t [Token<'a>]) -> impl Iterator<Item = &'t [Token<'a>]> {
    std::iter::from_fn(move || tokens.split_off(..atom_length(tokens)?))
}
