//! A message in the form that a catalog lists it.

use std::fmt;

use super::conversion::{self, Conversion};

const NO_BREAK_SPACE: char = '\u{a0}';

/// A message or an entry in catalog form: `Can't open %s`, with no flags or widths.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Message {
    text: String,
    /// Absent when it is the same as the text, as it mostly is.
    key: Option<Box<str>>,
}

impl Message {
    /// Takes text that is in catalog form already, as an entry or an annotation is.
    pub fn new(text: impl Into<String>) -> Self {
        let mut text = text.into();
        text.truncate(text.trim_end().len());
        let key = (!is_own_key(&text))
            .then(|| key_of(&text))
            .filter(|key| *key != text)
            .map(Box::from);
        Self { text, key }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// What two messages have in common if they match: each run of white space is one space, a
    /// conversion has no flags, and `%i` and `%u` are `%d`.
    pub fn key(&self) -> &str {
        self.key.as_deref().unwrap_or(&self.text)
    }

    /// The message on one line, as an `=item` or an exception would give it.
    pub fn on_one_line(&self) -> String {
        self.text.replace('\n', " ")
    }

    /// The lines of a message that has several. Each may have an entry of its own.
    pub fn lines(&self) -> Vec<Self> {
        if !self.text.contains('\n') {
            return Vec::new();
        }
        let lines = self.text.lines().filter(|line| !line.trim().is_empty());
        lines.map(Self::new).collect()
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A quick test that most messages pass: ASCII with single spaces, and only `%s`, `%d` and `%c`.
fn is_own_key(text: &str) -> bool {
    let bytes = text.as_bytes();
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    let is_odd = |(&byte, &next): (&u8, &u8)| {
        let is_plain_letter = (next == b's') | (next == b'd') | (next == b'c');
        (byte < b' ')
            | (byte == b' ') & (next == b' ')
            | (byte == b'%') & !is_plain_letter
            | (byte == b's') & (next == b'%')
    };
    text.is_ascii()
        && !text.starts_with(' ')
        && !pairs.fold(false, |found, pair| found | is_odd(pair))
}

fn key_of(text: &str) -> String {
    if text.contains(NO_BREAK_SPACE) {
        return key_of(&text.replace(NO_BREAK_SPACE, " "));
    }
    let mut key = String::with_capacity(text.len());
    let mut rest = text.trim();
    let is_special = |pair: &[u8]| {
        pair[0] == b'%'
            || pair[0].is_ascii_whitespace() && (pair[0] != b' ' || pair[1].is_ascii_whitespace())
    };
    while let Some(at) = rest.as_bytes().windows(2).position(is_special) {
        key.push_str(&rest[..at]);
        rest = &rest[at..];
        if !rest.starts_with('%') {
            key.push(' ');
            rest = rest.trim_ascii_start();
        } else if let Some(conversion) = Conversion::in_catalog(rest) {
            let letter = if matches!(conversion.letter, 'i' | 'u') {
                'd'
            } else {
                conversion.letter
            };
            conversion::push(&mut key, letter);
            rest = &rest[conversion.length..];
        } else {
            key.push('%');
            rest = &rest[1..];
        }
    }
    key + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_ignore_flags_spacing_and_signedness() {
        let key = |text| Message::new(text).key().to_owned();
        assert_eq!(
            key("Got %lu of %i,\n  code %#o%s%s "),
            "Got %d of %d, code %o%s"
        );
        assert_eq!(key("100% done, 5%"), "100% done, 5%");
        assert_ne!(key("Got %x"), key("Got %d"));
    }
}
