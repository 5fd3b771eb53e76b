//! Tokens from a stretch of a file.

use std::borrow::Cow;
use std::ops::Range;

use super::characters::{self, is_name_byte, skip_splices, unsplice};
use super::location::{FileId, Location};
use super::outline::{Directive, Outline};
use super::token::{Kind, Token};
use crate::source::Span;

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

    /// Inlined, so that a caller pays only for the parts of a token that it uses.
    #[inline(always)]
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
    #[inline(always)]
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

    #[inline(always)]
    fn read(&self, start: usize) -> Option<(Kind, Cow<'a, str>, usize)> {
        let bytes = &self.text.as_bytes()[start..];
        let (kind, (text, end)) = match *bytes {
            [first, ..] if is_name_byte(first) => {
                let (name, end) = characters::name_at(self.text, start);
                match self.text.as_bytes().get(end) {
                    Some(b'"') if STRING_PREFIXES.contains(&&*name) => {
                        return self.string(start, end);
                    }
                    _ if first.is_ascii_digit() => (Kind::Number, (name, end)),
                    _ => (Kind::Name, (name, end)),
                }
            }
            [b'"', ..] => return self.string(start, start),
            [b'\'' | b'\\', ..] | [_, b'\\', ..] | [_, _, b'\\', ..] => return self.unusual(start),
            _ => {
                let end = start + punctuator_length(bytes);
                (Kind::Punctuator, (self.text.get(start..end)?.into(), end))
            }
        };
        Some((kind, text, end))
    }

    fn string(&self, start: usize, quote: usize) -> Option<(Kind, Cow<'a, str>, usize)> {
        let end = characters::string_end(self.text.as_bytes(), quote).offset();
        Some((Kind::String, unsplice(self.text.get(start..end)?), end))
    }

    /// A character constant, or a punctuator that a splice may divide.
    fn unusual(&self, start: usize) -> Option<(Kind, Cow<'a, str>, usize)> {
        let text = self.text.as_bytes();
        let (kind, end) = match text[start..] {
            [b'\'', ..] => match characters::character_end(text, start) {
                Some(end) => (Kind::Character, end),
                None => (Kind::Punctuator, start + 1),
            },
            // A quote escaped outside a string, as in an XS typemap, opens nothing.
            [b'\\', b'"', ..] => (Kind::Punctuator, start + 2),
            _ => {
                let second = skip_splices(text, start + 1);
                let offsets = [start, second, skip_splices(text, second + 1)];
                let bytes = offsets.map(|at| text.get(at).copied().unwrap_or_default());
                (Kind::Punctuator, offsets[punctuator_length(&bytes) - 1] + 1)
            }
        };
        Some((kind, unsplice(self.text.get(start..end)?), end))
    }
}

#[inline(always)]
fn punctuator_length(text: &[u8]) -> usize {
    match *text {
        [b'.', b'.', b'.', ..] | [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => 3,
        [
            b'<' | b'>' | b'=' | b'!' | b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b'|' | b'^',
            b'=',
            ..,
        ]
        | [b'-', b'>', ..] => 2,
        [
            first @ (b'#' | b'+' | b'-' | b'<' | b'>' | b'&' | b'|' | b':'),
            second,
            ..,
        ] if first == second => 2,
        _ => 1,
    }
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
