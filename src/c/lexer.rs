//! Tokens from a stretch of a file.

use std::borrow::Cow;
use std::ops::Range;

use super::characters::{self, is_name_byte, skip_splices, unsplice};
use super::location::{FileId, Location};
use super::outline::{Directive, Outline};
use super::token::{Kind, Token};
use crate::source::Span;

/// The punctuators of more than one character, longest first.
const OPERATORS: [&str; 24] = [
    "...", "<<=", ">>=", "##", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||",
    "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "::",
];
const STRING_PREFIXES: [&str; 9] = ["L", "u", "U", "u8", "R", "LR", "uR", "UR", "u8R"];

/// What the lexer meets next.
pub(super) enum Item<'a> {
    Token(Token<'a>),
    Directive(&'a Directive),
}

/// As an iterator, it passes over directives and the code under `#if 0`.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    file: FileId,
    outline: &'a Outline,
    /// The file's text, up to where the lexer stops.
    text: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(file: FileId, text: &'a str, outline: &'a Outline, range: Range<usize>) -> Self {
        Self {
            file,
            outline,
            text: text.get(..range.end).unwrap_or_default(),
            at: range.start,
        }
    }

    pub fn offset(&self) -> usize {
        self.at
    }

    pub fn jump_to(&mut self, offset: usize) {
        self.at = offset;
    }

    pub fn next_item(&mut self) -> Option<Item<'a>> {
        let is_spaced = self.skip_trivia();
        let start = self.at;
        if *self.text.as_bytes().get(start)? == b'#'
            && let Some(directive) = self.outline.directive_at(start)
            && directive.span.start() == start
        {
            self.at = directive.span.end();
            return Some(Item::Directive(directive));
        }
        let (kind, text, end) = self.read(start)?;
        self.at = end;
        let location = Location {
            file: self.file,
            span: Span::new(start, end),
        };
        let mut token = Token::new(kind, text, location);
        token.is_spaced = is_spaced;
        Some(Item::Token(token))
    }

    /// Passes white space, splices and comments, and says whether any of that was a space.
    fn skip_trivia(&mut self) -> bool {
        let text = self.text.as_bytes();
        let mut is_spaced = false;
        loop {
            match text.get(self.at) {
                Some(&byte) if byte == b'\n' || characters::is_blank(byte) => {
                    self.at += 1 + characters::spaces_from(text, self.at + 1);
                }
                Some(b'/') => match characters::comment_end(text, self.at) {
                    Some(end) => self.at = end.offset(),
                    None => return is_spaced,
                },
                Some(b'\\') if skip_splices(text, self.at) > self.at => {
                    self.at = skip_splices(text, self.at);
                    continue;
                }
                _ => return is_spaced,
            }
            is_spaced = true;
        }
    }

    fn read(&self, start: usize) -> Option<(Kind, Cow<'a, str>, usize)> {
        let first = self.text.as_bytes()[start];
        if matches!(first, b'(' | b')' | b',' | b';') {
            return Some((
                Kind::Punctuator,
                self.text.get(start..=start)?.into(),
                start + 1,
            ));
        }
        let (kind, end) = if is_name_byte(first) {
            let (name, end) = characters::name_at(self.text, start);
            if !self.text.get(end..)?.starts_with('"') || !STRING_PREFIXES.contains(&&*name) {
                return Some((
                    if first.is_ascii_digit() {
                        Kind::Number
                    } else {
                        Kind::Name
                    },
                    name,
                    end,
                ));
            }
            (
                Kind::String,
                characters::string_end(self.text.as_bytes(), end).offset(),
            )
        } else {
            self.measure(start)
        };
        Some((kind, unsplice(self.text.get(start..end)?), end))
    }

    /// The kind and the end of a token that does not start as a name does.
    fn measure(&self, start: usize) -> (Kind, usize) {
        let text = self.text.as_bytes();
        match text[start] {
            b'"' => (Kind::String, characters::string_end(text, start).offset()),
            b'\'' => match characters::character_end(text, start) {
                Some(end) => (Kind::Character, end),
                None => (Kind::Punctuator, start + 1),
            },
            // A quote escaped outside a string, as in an XS typemap, opens nothing.
            b'\\' if text.get(start + 1) == Some(&b'"') => (Kind::Punctuator, start + 2),
            _ if !text.get(start + 1).is_some_and(may_continue_operator) => {
                (Kind::Punctuator, start + 1)
            }
            _ => {
                let mut ends = OPERATORS
                    .iter()
                    .filter_map(|operator| spelled(text, start, operator));
                (Kind::Punctuator, ends.next().unwrap_or(start + 1))
            }
        }
    }
}

/// Whether `byte` is the second of some operator, or may start a splice before that.
fn may_continue_operator(byte: &u8) -> bool {
    const SECOND_BYTES: [u8; OPERATORS.len()] = {
        let (mut bytes, mut index) = ([0; _], 0);
        while index < OPERATORS.len() {
            bytes[index] = OPERATORS[index].as_bytes()[1];
            index += 1;
        }
        bytes
    };
    *byte == b'\\' || SECOND_BYTES.contains(byte)
}

/// The end of `operator`, if it stands at `at`.
fn spelled(text: &[u8], at: usize, operator: &str) -> Option<usize> {
    if text[at] != operator.as_bytes()[0] {
        return None;
    }
    operator.bytes().try_fold(at, |at, byte| {
        let at = skip_splices(text, at);
        (text.get(at) == Some(&byte)).then_some(at + 1)
    })
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            match self.next_item()? {
                Item::Token(token) => return Some(token),
                Item::Directive(directive) => {
                    if let Some(dead) = self.outline.dead_code_at(directive.span.end()) {
                        self.at = dead.end();
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::c::File;

    fn spellings(text: &str) -> Vec<String> {
        let file = File::of_text(text);
        let tokens = file.lexer(0..text.len());
        tokens.map(|token| token.text.into_owned()).collect()
    }

    #[test]
    fn splices_vanish_from_names_strings_and_operators() {
        let text = "cro\\\nak(\"a\\\nb\", p-\\\n>x)";
        assert_eq!(
            spellings(text),
            ["croak", "(", "\"ab\"", ",", "p", "->", "x", ")"]
        );
    }

    #[test]
    fn comments_directives_and_dead_code_are_passed_over() {
        let text = "a /* b */ '\"'\n#if 0\nc\n#else\nL\"d\" // e\n#endif\n";
        assert_eq!(spellings(text), ["a", "'\"'", "L\"d\""]);
    }
}
