//! The last step for a page: its characters as bytes that XML, and a terminal, can take.

use std::fmt::Write;
use std::str::FromStr;

use encoding_rs::{Encoding, UTF_8};

use crate::terminal::is_unprintable;

/// The start of the pictures of the control characters, from ␀ on.
const CONTROL_PICTURES: u32 = 0x2400;
const CHUNK: usize = 64;

/// The charset that a page declares.
#[derive(Clone, Debug)]
pub(crate) struct Charset {
    name: String,
    is_utf8: bool,
}

impl Charset {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// In any charset but UTF-8 the page is ASCII with numeric references, which reads the same
    /// in all of them.
    pub fn encode(&self, html: String) -> String {
        let mut out = String::new();
        let mut rest = html.as_str();
        while let Some((plain, special)) = split_at_special(rest) {
            out.reserve(rest.len());
            out.push_str(plain);
            rest = &rest[plain.len() + special.len_utf8()..];
            let shown = stand_in(special);
            if self.is_utf8 && !is_unprintable(shown) {
                out.push(shown);
            } else {
                let _ = write!(out, "&#{};", u32::from(shown));
            }
        }
        if out.is_empty() { html } else { out + rest }
    }
}

fn split_at_special(text: &str) -> Option<(&str, char)> {
    let is_special = |byte: u8| !matches!(byte, b' '..=b'~' | b'\n' | b'\t');
    // With no early exit inside it, a chunk is tested in a few vector instructions.
    let has_special = |chunk: &[u8]| {
        chunk
            .iter()
            .fold(false, |has, &byte| has | is_special(byte))
    };
    let start = text.as_bytes().chunks(CHUNK).position(has_special)? * CHUNK;
    let (plain, rest) = text.split_at(start + text[start..].bytes().position(is_special)?);
    Some((plain, rest.chars().next()?))
}

/// XML has no way to write most control characters, even as references.
fn stand_in(character: char) -> char {
    match character {
        ..' ' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or_default(),
        '\u{7f}'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

impl Default for Charset {
    fn default() -> Self {
        let name = "utf-8".to_owned();
        Self {
            name,
            is_utf8: true,
        }
    }
}

impl FromStr for Charset {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let encoding =
            Encoding::for_label(name.as_bytes()).ok_or("browsers know no such charset")?;
        if !encoding.is_ascii_compatible() {
            return Err("the charset must extend ASCII");
        }
        let (name, is_utf8) = (name.to_owned(), encoding == UTF_8);
        Ok(Self { name, is_utf8 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_xml_and_the_charset_allow_is_written() {
        let text = "thé\n\x1b\u{85}\u{202e}\u{ffff}";
        assert_eq!(
            Charset::default().encode(text.into()),
            "thé\n␛\u{fffd}&#8238;\u{fffd}"
        );
        let latin1: Charset = "ISO-8859-1".parse().unwrap();
        assert_eq!(
            latin1.encode(text.into()),
            "th&#233;\n&#9243;&#65533;&#8238;&#65533;"
        );
        assert!("utf-16".parse::<Charset>().is_err());
    }
}
