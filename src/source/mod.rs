//! Reading and decoding a file, and mapping its offsets to lines and columns.
//!
//! Every input comes through here, so the rest of the crate sees only UTF-8 with `\n` line ends.

mod conflict;
mod decode;
mod lock;
mod name;
mod place;
mod read;
mod span;
mod tally;
mod write;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use encoding_rs::Encoding;

pub(crate) use decode::mend_utf8;
pub(crate) use lock::Lock;
pub(crate) use name::{name_as_bytes, name_as_text};
pub(crate) use place::Place;
pub use read::ReadError;
pub(crate) use read::read_bytes;
pub use span::{Position, Span};
use tally::Tally;
#[cfg(unix)]
pub(crate) use write::finish_writing;
pub(crate) use write::{append, is_same_file, write_atomically, write_output};

/// The decoded text of one file.
///
/// A byte-order mark is dropped, and CRLF and CR become `\n`. Neither changes a line or a column.
pub struct Source {
    name: String,
    text: String,
    encoding: &'static Encoding,
    has_byte_order_mark: bool,
    newlines: Tally,
    characters: Tally,
    /// If there is one, the text above is empty.
    deferred: Option<Box<Deferred>>,
}

/// Where the text of a source is that does not hold it.
struct Deferred {
    path: PathBuf,
    legacy: Option<&'static Encoding>,
    length: usize,
    read: OnceLock<Source>,
}

impl Source {
    /// Wraps text that is already decoded. `name` is what reports call the file.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::from_parts(name.into(), text.into(), encoding_rs::UTF_8)
    }

    /// Reads a text file, telling its encoding from its bytes.
    pub(crate) fn read(path: &Path, name: impl Into<String>) -> Result<Self, ReadError> {
        Self::read_as(path, name, None)
    }

    /// Like [`Self::read`], for a file that is in `legacy` unless it is in UTF-8 or UTF-16.
    pub(crate) fn read_as(
        path: &Path,
        name: impl Into<String>,
        legacy: Option<&'static Encoding>,
    ) -> Result<Self, ReadError> {
        let source = Self::decode_as(name, read_bytes(path)?, legacy);
        if source.looks_binary() {
            return Err(ReadError::binary(path));
        }
        Ok(source)
    }

    /// Decodes bytes as UTF-16 if they are, else as UTF-8, with CP1252 for what is not valid.
    pub(crate) fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self::decode_as(name, bytes, None)
    }

    /// Like [`Self::decode`], but what is not valid UTF-8 is all in `legacy`, if that is given.
    pub(crate) fn decode_as(
        name: impl Into<String>,
        bytes: Vec<u8>,
        legacy: Option<&'static Encoding>,
    ) -> Self {
        let is_marked = Encoding::for_bom(&bytes).is_some();
        let (text, encoding) = decode::guess(bytes, legacy);
        Self::from_parts(name.into(), text, encoding).with_byte_order_mark(is_marked)
    }

    /// Wraps text that the caller decoded from `encoding`.
    pub(crate) fn from_parts(name: String, text: String, encoding: &'static Encoding) -> Self {
        let Some(newlines) = Tally::of_newlines(text.as_bytes()) else {
            return Self::from_parts(
                name,
                text.replace("\r\n", "\n").replace('\r', "\n"),
                encoding,
            );
        };
        Self {
            name,
            text,
            encoding,
            has_byte_order_mark: false,
            newlines,
            characters: Tally::of_characters(),
            deferred: None,
        }
    }

    /// The same source without its text, which it reads from `path` if that is ever asked for.
    pub(crate) fn deferred(&self, path: &Path, legacy: Option<&'static Encoding>) -> Self {
        let deferred = Deferred {
            path: path.to_owned(),
            legacy,
            length: self.text.len(),
            read: OnceLock::new(),
        };
        Self {
            deferred: Some(deferred.into()),
            ..Self::from_parts(self.name.clone(), String::new(), self.encoding)
        }
    }

    /// The source that holds the text. A file that has changed shows as blank.
    fn held(&self) -> &Self {
        let Some(Deferred {
            path,
            legacy,
            length,
            read,
        }) = self.deferred.as_deref()
        else {
            return self;
        };
        read.get_or_init(|| {
            let source = Self::read_as(path, &self.name, *legacy).ok();
            let same = source.filter(|source| source.text.len() == *length);
            same.unwrap_or_else(|| Self::new(&self.name, " ".repeat(*length)))
        })
    }

    /// Records whether the bytes started with a mark, which the text no longer has.
    pub(crate) fn with_byte_order_mark(mut self, is_marked: bool) -> Self {
        self.has_byte_order_mark = is_marked;
        self
    }

    pub(crate) fn has_byte_order_mark(&self) -> bool {
        self.has_byte_order_mark
    }

    pub(crate) fn looks_binary(&self) -> bool {
        decode::looks_binary(&self.text)
    }

    /// What reports call the file: in a project, its path from the root, with `/`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.held().text
    }

    /// The text under `span`, or nothing if the span is not of this file.
    pub fn slice(&self, span: Span) -> &str {
        self.text().get(span.range()).unwrap_or_default()
    }

    /// The line and column of the character at `offset`.
    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.text().len());
        let line = self.line_of(offset);
        let start = self.line_start(line);
        let column = self
            .held()
            .characters
            .between(self.text().as_bytes(), start, offset)
            + 1;
        Position { line, column }
    }

    /// The encoding that the file is stored in.
    pub(crate) fn encoding(&self) -> &'static Encoding {
        self.encoding
    }

    /// The line, from 1, that holds `offset`.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.held()
            .newlines
            .between(self.text().as_bytes(), 0, offset.min(self.text().len()))
            + 1
    }

    /// The span of a line, from 1, without its newline. Past the last line it is empty.
    pub(crate) fn line_span(&self, line: usize) -> Span {
        let end = self.newline(line.saturating_sub(1));
        Span::new(self.line_start(line), end.unwrap_or(self.text().len()))
    }

    fn line_start(&self, line: usize) -> usize {
        let after = |number| {
            self.newline(number)
                .map_or(self.text().len(), |newline| newline + 1)
        };
        line.checked_sub(2).map_or(0, after)
    }

    /// The offset of a newline, counted from 0.
    fn newline(&self, number: usize) -> Option<usize> {
        let text = self.text().as_bytes();
        let (start, before) = self.held().newlines.block_with(text, number);
        Some(start + memchr::memchr_iter(b'\n', &text[start..]).nth(number - before)?)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.name).finish()
    }
}

/// As `str::contains`, for a text too short to repay the set-up of a searcher.
pub(crate) fn holds(text: &str, word: &str) -> bool {
    let (text, word) = (text.as_bytes(), word.as_bytes());
    word.first().is_none_or(|&first| {
        memchr::memchr_iter(first, text).any(|start| text[start..].starts_with(word))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let source = Source::new("a.c", "one\r\nthé two\rthree");
        let position = |word| source.position(source.text().find(word).unwrap());
        assert_eq!(position("two"), Position { line: 2, column: 5 });
        assert_eq!(position("three"), Position { line: 3, column: 1 });
    }

    #[test]
    fn a_very_long_line_has_the_same_columns() {
        let source = Source::new("a.c", format!("é\n{}!", "thé ".repeat(1000)));
        assert_eq!(
            source.position(source.text().len() - 1),
            Position {
                line: 2,
                column: 4001
            }
        );
    }

    #[test]
    fn lines_are_counted_across_blocks() {
        let text: String = (1..=2000).map(|line| format!("{line}\n")).collect();
        let source = Source::new("a.c", text);
        for line in 1..=2000 {
            let span = source.line_span(line);
            assert_eq!(source.slice(span), line.to_string());
            assert_eq!(
                [source.line_of(span.start()), source.line_of(span.end())],
                [line; 2]
            );
        }
    }

    #[test]
    fn lines_past_the_end_are_empty() {
        let source = Source::new("a.c", "one\ntwo");
        let line = |number| source.slice(source.line_span(number));
        assert_eq!([line(1), line(2), line(3)], ["one", "two", ""]);
    }
}
