//! A printf format as it is put together from literals and macros, and its catalog form.

use std::borrow::Cow;

use super::Message;
use super::conversion::{self, Conversion};
use crate::source::mend_utf8;

/// Bytes, since an escape such as `\xC3` may be half of a character.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Format {
    bytes: Vec<u8>,
    /// Whether it starts with a conversion that is to finish one begun by the text before it.
    is_completion: bool,
}

impl Format {
    pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            bytes: bytes.into(),
            is_completion: false,
        }
    }

    /// The format that prints `text` as it is.
    pub fn printing(text: &[u8]) -> Self {
        let doubled = |&byte: &u8| std::iter::repeat_n(byte, if byte == b'%' { 2 } else { 1 });
        Self::new(text.iter().flat_map(doubled).collect::<Vec<_>>())
    }

    /// A whole conversion that takes the place of an unfinished one just before it, as `PRIu64`
    /// does in `"%08" PRIu64`.
    pub fn completion(conversion: &str) -> Self {
        Self {
            bytes: conversion.into(),
            is_completion: true,
        }
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    pub fn append(&mut self, next: &Self) {
        if self.bytes.is_empty() {
            self.is_completion = next.is_completion;
        } else if next.is_completion
            && let Some(start) = self.unfinished_conversion()
        {
            self.bytes.truncate(start);
        }
        self.bytes.extend(&next.bytes);
    }

    fn unfinished_conversion(&self) -> Option<usize> {
        let percent = memchr::memrchr(b'%', &self.bytes)?;
        let run = self.bytes[..=percent]
            .iter()
            .rev()
            .take_while(|&&byte| byte == b'%');
        let rest = std::str::from_utf8(&self.bytes[percent + 1..]).ok()?;
        (run.count() % 2 == 1 && conversion::after_modifiers(rest, "#0-+").is_empty())
            .then_some(percent)
    }

    /// Whether all that it does is print its first argument.
    pub fn prints_argument(&self) -> bool {
        self.bytes.trim_ascii_end() == b"%s"
    }

    /// Whether it only prints strings that are known at run time, as `%s%.*s` does.
    pub fn has_no_words_of_its_own(&self) -> bool {
        self.bytes.starts_with(b"%") && self.to_message().text() == "%s"
    }

    pub fn to_message(&self) -> Message {
        Message::new(self.catalog_form())
    }

    /// The message with text around it that is in catalog form already.
    pub fn between(&self, prefix: &str, suffix: &str) -> Message {
        if prefix.is_empty() && suffix.is_empty() {
            return self.to_message();
        }
        Message::new([prefix, &self.catalog_form(), suffix].concat())
    }

    fn catalog_form(&self) -> String {
        let end = memchr::memchr(0, &self.bytes).unwrap_or(self.bytes.len());
        let printed = &self.bytes[..end];
        let format = str::from_utf8(printed).map_or_else(|_| mend_utf8(printed).into(), Cow::from);
        let (mut text, mut rest) = (String::with_capacity(format.len()), &*format);
        while let Some(percent) = memchr::memchr(b'%', rest.as_bytes()) {
            text.push_str(&rest[..percent]);
            rest = &rest[percent..];
            let length = if let Some(conversion) = Conversion::in_format(rest) {
                conversion::push(&mut text, conversion.letter);
                conversion.length
            } else {
                text.push('%');
                if rest.starts_with("%%") { 2 } else { 1 }
            };
            rest = &rest[length..];
        }
        text + rest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn catalog_form(format: &[u8]) -> String {
        Format::new(format).to_message().text().to_owned()
    }

    #[test]
    fn conversions_lose_their_modifiers() {
        assert_eq!(
            catalog_form(b"%.*s at %-8lu, %2$s %#04zx % d\n"),
            "%s at %u, %s %x %d"
        );
        assert_eq!(catalog_form(b"%s%s%.5s 100%% %%%s '%'"), "%s 100% %%s '%'");
    }

    #[test]
    fn escaped_bytes_are_text_up_to_a_nul() {
        assert_eq!(catalog_form(b"th\xc3\xa9 th\xe9\0unseen"), "thé thé");
    }

    #[test]
    fn a_completion_replaces_only_an_unfinished_conversion() {
        for (start, expected) in [("0x%04", "0x%X"), ("100%%", "100%%X"), ("%d ", "%d %X")] {
            let mut format = Format::new(start);
            format.append(&Format::completion("%X"));
            assert_eq!(format.to_message().text(), expected);
        }
    }

    #[test]
    fn plain_text_has_no_conversions() {
        assert_eq!(
            Format::printing(b"50% done").to_message().text(),
            "50% done"
        );
    }
}
