//! From the spelling of a text to the characters that it stands for.

use std::iter::Peekable;
use std::str::Chars;

use crate::source::mend_utf8;

/// How a stretch of text is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Quoting {
    pub(super) escapes: Escapes,
    /// How much white space `<<~` takes from the start of each line.
    pub(super) indent: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Escapes {
    None,
    /// Only of a backslash, and of the delimiters that start with this one.
    Single(char),
    Double,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    Kept,
    Upper,
    Lower,
}

impl Quoting {
    pub(super) const BARE: Self = Self::new(Escapes::None);

    pub(super) const fn new(escapes: Escapes) -> Self {
        Self { escapes, indent: 0 }
    }

    /// The characters of `spelling`, in UTF-8.
    pub(super) fn decode(self, spelling: &str) -> String {
        let spelling = self.unindented(spelling);
        match self.escapes {
            Escapes::Single(open) if spelling.contains('\\') => single_quoted(&spelling, open),
            Escapes::Double if spelling.contains('\\') => double_quoted(&spelling),
            _ => spelling,
        }
    }

    fn unindented(self, spelling: &str) -> String {
        if self.indent == 0 {
            return spelling.to_owned();
        }
        let mut lines = spelling.split_inclusive('\n');
        let first = lines.next();
        let others = lines.map(|line| without_indent(line, self.indent.into()));
        first.into_iter().chain(others).collect()
    }
}

pub(super) fn without_indent(line: &str, most: usize) -> &str {
    let blanks = line.len() - line.trim_start_matches([' ', '\t']).len();
    &line[blanks.min(most)..]
}

/// The delimiter that ends a quote which starts with `open`.
pub(super) fn closing(open: char) -> char {
    match open {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        '<' => '>',
        other => other,
    }
}

fn single_quoted(spelling: &str, open: char) -> String {
    let (mut text, mut rest) = (String::new(), spelling.chars().peekable());
    while let Some(character) = rest.next() {
        let is_escaped =
            |&next: &char| character == '\\' && ['\\', open, closing(open)].contains(&next);
        text.push(rest.next_if(is_escaped).unwrap_or(character));
    }
    text
}

fn double_quoted(spelling: &str) -> String {
    // Bytes, since `\xC3\xA9` is how a file without `use utf8` spells one character.
    let mut bytes = Vec::new();
    let (mut case, mut next_case) = (Case::Kept, None);
    let mut rest = spelling.chars().peekable();
    while let Some(mut character) = rest.next() {
        if character == '\\'
            && let Some(letter) = rest.next()
        {
            match letter {
                'U' => case = Case::Upper,
                'L' | 'F' => case = Case::Lower,
                'E' => case = Case::Kept,
                'u' => next_case = Some(Case::Upper),
                'l' => next_case = Some(Case::Lower),
                _ => {}
            }
            if "ULFEQul".contains(letter) {
                continue;
            }
            let code = escaped_code(letter, &mut rest);
            if let Ok(byte @ 0x80..) = u8::try_from(code)
                && matches!(letter, 'x' | '0'..='7')
            {
                bytes.push(byte);
                continue;
            }
            character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
        }
        let character = match next_case.take().unwrap_or(case) {
            Case::Kept => character,
            Case::Upper => character.to_ascii_uppercase(),
            Case::Lower => character.to_ascii_lowercase(),
        };
        bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
    }
    mend_utf8(&bytes)
}

/// The code point of the escape that starts with `letter` and goes on in `rest`.
fn escaped_code(letter: char, rest: &mut Peekable<Chars>) -> u32 {
    let unknown = char::REPLACEMENT_CHARACTER.into();
    let number = |digits: &str, radix| u32::from_str_radix(digits.trim(), radix).unwrap_or(unknown);
    if matches!(letter, 'x' | 'o' | 'N') && rest.next_if_eq(&'{').is_some() {
        let inside: String = rest.take_while(|&next| next != '}').collect();
        return match letter {
            'x' => number(&inside, 16),
            'o' => number(&inside, 8),
            _ => inside
                .strip_prefix("U+")
                .map_or(unknown, |digits| number(digits, 16)),
        };
    }
    let mut digits = |start: u32, radix| {
        let more =
            std::iter::from_fn(|| rest.next_if(|next| next.is_digit(radix))?.to_digit(radix));
        more.take(2).fold(start, |code, digit| code * radix + digit)
    };
    match letter {
        'x' => digits(0, 16),
        '0'..='7' => digits(u32::from(letter) - u32::from('0'), 8),
        'c' => rest
            .next()
            .map_or(unknown, |next| u32::from(next.to_ascii_uppercase()) ^ 64),
        'a' => 7,
        'b' => 8,
        't' => 9,
        'n' => 10,
        'f' => 12,
        'r' => 13,
        'e' => 27,
        other => other.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn double_quotes_have_every_escape() {
        let decode = |spelling| Quoting::new(Escapes::Double).decode(spelling);
        assert_eq!(decode(r#"a\tb\n\"\$\@\\\q"#), "a\tb\n\"$@\\q");
        assert_eq!(decode(r"\x41\x{263a}\N{U+42}\103\o{104}\cA"), "A☺BCD\x01");
        assert_eq!(decode(r"th\xC3\xA9 th\xE9"), "thé thé");
        assert_eq!(decode(r"\uone \Utwo\E \LTHREE"), "One TWO three");
    }

    #[test]
    fn single_quotes_escape_only_themselves() {
        let decode = |open, spelling| Quoting::new(Escapes::Single(open)).decode(spelling);
        assert_eq!(decode('\'', r"it\'s \\ \n \}"), r"it's \ \n \}");
        assert_eq!(decode('{', r"\{\} \'"), r"{} \'");
    }
}
