//! From text with roff's escapes to characters in fonts, and back.

use rustc_hash::FxHashMap;

use super::characters;
use super::lines::{Line, Word};
use crate::catalog::format::phrase::{Font, Phrase};
use crate::source::Span;

/// The longest string that `.ds` may define, in characters. Strings can double at each step.
const LONGEST_STRING: usize = 256;

/// Sets text, and keeps the state that escapes and requests change.
#[derive(Default)]
pub(crate) struct Setter {
    pub font: Font,
    previous: Font,
    strings: FxHashMap<String, Vec<(char, Font)>>,
    /// Whether the last text ended in `\c`, so that the next line goes on from it.
    pub is_joined: bool,
}

impl Setter {
    /// Takes in a `.ds` or an `.ft`, and passes over any other request.
    pub fn obey(&mut self, line: Line) {
        match (line.request, line.rest.split_argument()) {
            (Some("ft"), name) => self.change_font(name.map_or("P", |(name, _)| name.text)),
            (Some("ds" | "ds1"), Some((name, value))) => {
                let (mut phrase, value) = (Phrase::default(), value.trim_start());
                phrase.is_verbatim = true;
                let quote = usize::from(value.text.starts_with('"'));
                self.set_in(Font::Plain, value.after(quote), &mut phrase);
                let glyphs = phrase.glyphs.iter().take(LONGEST_STRING);
                let value = glyphs.map(|it| (it.character, it.font)).collect();
                self.strings.insert(name.text.to_owned(), value);
            }
            _ => {}
        }
    }

    /// Sets the argument of a macro, whose font ends with it.
    pub fn set_in(&mut self, font: Font, word: Word, phrase: &mut Phrase) {
        let before = (self.font, self.previous);
        (self.font, self.previous) = (font, font);
        self.set(word, phrase);
        (self.font, self.previous) = before;
    }

    pub fn set(&mut self, word: Word, phrase: &mut Phrase) {
        let mut rest = word.text;
        self.is_joined = false;
        while let Some(character) = take_character(&mut rest) {
            let offset = |rest: &str| word.span().end() - rest.len();
            let start = offset(rest) - character.len_utf8();
            if character == '"' && word.is_quoted {
                rest = rest.strip_prefix('"').unwrap_or(rest);
            }
            let shown = match character {
                '\\' => self.escape(&mut rest),
                _ => {
                    phrase.push_character(character, self.font, Span::new(start, offset(rest)));
                    continue;
                }
            };
            for (character, font) in shown {
                let font = if font == Font::Plain { self.font } else { font };
                phrase.push_character(character, font, Span::new(start, offset(rest)));
            }
        }
    }

    /// Takes the escape that `rest` starts with, after its backslash, and gives what it shows.
    fn escape(&mut self, rest: &mut &str) -> Vec<(char, Font)> {
        let plain = |text: &str| text.chars().map(|it| (it, Font::Plain)).collect();
        if rest.starts_with(['(', '[']) {
            return plain(&characters::special(take_name(rest)));
        }
        match take_character(rest).unwrap_or('\n') {
            'f' => self.change_font(take_name(rest)),
            '*' => {
                let name = take_name(rest);
                let defined = self.strings.get(name).cloned();
                return defined.unwrap_or_else(|| plain(characters::predefined(name)));
            }
            'C' => return plain(&characters::special(take_delimited(rest))),
            'N' => {
                let code = take_delimited(rest).parse().ok().and_then(char::from_u32);
                return code.map(|it| (it, Font::Plain)).into_iter().collect();
            }
            'c' => self.is_joined = true,
            's' => {
                *rest = rest.trim_start_matches(['+', '-']);
                let is_long = matches!(rest.as_bytes(), [b'1'..=b'3', b'0'..=b'9', ..]);
                *rest = &rest[usize::from(is_long)..];
                take_name(rest);
            }
            'n' | 'm' | 'M' | 'F' | 'k' | 'g' | 'V' | 'Y' | '$' => {
                *rest = rest.trim_start_matches(['+', '-']);
                take_name(rest);
            }
            'h' | 'v' | 'w' | 'o' | 'l' | 'L' | 'b' | 'x' | 'D' | 'H' | 'R' | 'S' | 'X' | 'Z' => {
                take_delimited(rest);
            }
            'e' | 'E' => return plain("\\"),
            ' ' | '~' | '0' | 't' => return plain(" "),
            '&' | '|' | '^' | '%' | ':' | '/' | ',' | ')' | '{' | '}' | '\n' => {}
            'a' | 'd' | 'p' | 'r' | 'u' | 'z' => {}
            other => return vec![(other, Font::Plain)],
        }
        Vec::new()
    }

    fn change_font(&mut self, name: &str) {
        let font = match name {
            "P" | "" => self.previous,
            "I" | "2" | "BI" | "4" | "CI" => Font::Italic,
            "B" | "3" | "CB" => Font::Bold,
            "C" | "CW" | "CR" | "V" => Font::Code,
            _ => Font::Plain,
        };
        self.previous = std::mem::replace(&mut self.font, font);
    }
}

fn take_character(rest: &mut &str) -> Option<char> {
    let mut characters = rest.chars();
    let first = characters.next();
    *rest = characters.as_str();
    first
}

/// Takes `x`, `(xx` or `[name]`.
fn take_name<'t>(rest: &mut &'t str) -> &'t str {
    let (text, count) = match (rest.strip_prefix('['), rest.strip_prefix('(')) {
        (Some(inside), _) => {
            let name;
            (name, *rest) = inside.split_once(']').unwrap_or((inside, ""));
            return name;
        }
        (_, Some(pair)) => (pair, 2),
        _ => (*rest, 1),
    };
    let end = text
        .char_indices()
        .nth(count)
        .map_or(text.len(), |(at, _)| at);
    *rest = &text[end..];
    &text[..end]
}

/// Takes `'text'`, with any character for the quotes.
fn take_delimited<'t>(rest: &mut &'t str) -> &'t str {
    let quote = take_character(rest).unwrap_or('\'');
    let inside;
    (inside, *rest) = rest.split_once(quote).unwrap_or((rest, ""));
    inside
}

/// Text as roff that shows it, in a line or in an argument.
pub(crate) fn escape(text: &str) -> String {
    let spell = |character: char| match character {
        '\\' => "\\e".to_owned(),
        '"' => "\\(dq".to_owned(),
        '`' => "\\(ga".to_owned(),
        ' '..='~' => character.to_string(),
        _ => format!("\\[u{:04X}]", u32::from(character)),
    };
    text.chars().map(spell).collect()
}

/// Roff as a line of text, which is not to be taken for a request.
pub(crate) fn text_line(roff: &str) -> String {
    let guard = if roff.starts_with(['.', '\'']) {
        "\\&"
    } else {
        ""
    };
    format!("{guard}{roff}")
}
