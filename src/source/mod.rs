//! Reading and decoding a file, and mapping its offsets to lines and columns.
//!
//! Every input comes through here, so the rest of the crate sees only UTF-8 with `\n` line ends.

mod arena;
mod decode;
mod read;
mod span;
mod write;

use std::borrow::Cow;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use encoding_rs::Encoding;
use wide::u8x64;

pub(crate) use arena::Arena;
pub(crate) use decode::mend_utf8;
pub use read::ReadError;
pub(crate) use read::read_bytes;
pub use span::{Position, Span};
pub(crate) use write::{is_same_file, write_atomically, write_output};

const COUNTED_BLOCK: usize = 1024;

/// The decoded text of one file.
///
/// A byte-order mark is dropped, and CRLF and CR become `\n`. Neither changes a line or a column.
pub struct Source {
    name: String,
    text: Cow<'static, str>,
    encoding: &'static Encoding,
    has_byte_order_mark: bool,
    /// Built on first use: most files never appear in a report.
    line_starts: OnceLock<Vec<u32>>,
    /// The characters before each block, so that a column of a very long line costs no more.
    character_counts: OnceLock<Vec<usize>>,
}

impl Source {
    /// Wraps text that is already decoded. `name` is what reports call the file.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::from_parts(name.into(), text.into(), encoding_rs::UTF_8)
    }

    /// Reads a text file, telling its encoding from its bytes.
    pub(crate) fn read(path: &Path, name: impl Into<String>) -> Result<Self, ReadError> {
        Self::decode(name, read_bytes(path)?).unless_binary(path)
    }

    /// The same, for one of many files that are kept to the end.
    pub(crate) fn read_into(arena: &Arena, path: &Path, name: &str) -> Result<Self, ReadError> {
        let bytes = read::read_into(arena, path)?;
        let ready = match bytes {
            Cow::Borrowed(bytes) => decode::as_it_stands(bytes),
            Cow::Owned(_) => None,
        };
        let source = match ready {
            Some(text) => Self {
                text: text.into(),
                ..Self::new(name, "")
            },
            None => Self::decode(name, bytes.into_owned()),
        };
        source.unless_binary(path)
    }

    fn unless_binary(self, path: &Path) -> Result<Self, ReadError> {
        if self.looks_binary() {
            Err(ReadError::binary(path))
        } else {
            Ok(self)
        }
    }

    /// Decodes bytes as UTF-16 if they are, else as UTF-8, with CP1252 for what is not valid.
    pub(crate) fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        let is_marked = Encoding::for_bom(&bytes).is_some();
        let (text, encoding) = decode::guess(bytes);
        Self::from_parts(name.into(), text, encoding).with_byte_order_mark(is_marked)
    }

    /// Wraps text that the caller decoded from `encoding`.
    pub(crate) fn from_parts(name: String, text: String, encoding: &'static Encoding) -> Self {
        Self {
            name,
            text: decode::normalize_line_ends(text).into(),
            encoding,
            has_byte_order_mark: false,
            line_starts: OnceLock::new(),
            character_counts: OnceLock::new(),
        }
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
        &self.text
    }

    /// The text under `span`, or nothing if the span is not of this file.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The line and column of the character at `offset`.
    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        let line = self.line_of(offset);
        let start = self.line_span(line).start();
        let column = 1 + match &self.text.as_bytes()[start..offset] {
            before if before.len() <= COUNTED_BLOCK => count_characters(before),
            _ => self.characters_before(offset) - self.characters_before(start),
        };
        Position { line, column }
    }

    /// The encoding that the file is stored in.
    pub(crate) fn encoding(&self) -> &'static Encoding {
        self.encoding
    }

    /// The line, from 1, that holds `offset`.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.line_starts()
            .partition_point(|&start| start as usize <= offset)
    }

    /// The span of a line, from 1, without its newline. Past the last line it is empty.
    pub(crate) fn line_span(&self, line: usize) -> Span {
        let starts = self.line_starts();
        let length = self.text.len();
        let start = starts.get(line.saturating_sub(1));
        let next = starts.get(line.max(1));
        Span::new(
            start.map_or(length, |&start| start as usize),
            next.map_or(length, |&next| next as usize - 1),
        )
    }

    fn characters_before(&self, offset: usize) -> usize {
        let text = self.text.as_bytes();
        let counts = self.character_counts.get_or_init(|| {
            let mut total = 0;
            let after_each = text.chunks(COUNTED_BLOCK).map(|block| {
                total += count_characters(block);
                total
            });
            std::iter::once(0).chain(after_each).collect()
        });
        let block = offset / COUNTED_BLOCK;
        counts[block] + count_characters(&text[block * COUNTED_BLOCK..offset])
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts
            .get_or_init(|| find_line_starts(self.text.as_bytes()))
    }
}

/// Lines are too short for `memchr`, which would set up a new search for each.
fn find_line_starts(text: &[u8]) -> Vec<u32> {
    let mut starts = Vec::with_capacity(memchr::memchr_iter(b'\n', text).count() + 1);
    starts.push(0);
    let (chunks, rest) = text.as_chunks();
    let mut last = [0; 64];
    last[..rest.len()].copy_from_slice(rest);
    for (offset, chunk) in (0..).step_by(last.len()).zip(chunks.iter().chain([&last])) {
        let mut newlines = u8x64::from_array(*chunk)
            .simd_eq(u8x64::splat(b'\n'))
            .to_bitmask();
        while newlines != 0 {
            starts.push(offset + newlines.trailing_zeros() + 1);
            newlines &= newlines - 1;
        }
    }
    starts
}

fn count_characters(bytes: &[u8]) -> usize {
    let is_first_byte = |byte: &&u8| **byte & 0xC0 != 0x80;
    bytes.iter().filter(is_first_byte).count()
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.name).finish()
    }
}

/// A span together with its file.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub source: Arc<Source>,
    pub span: Span,
}

impl Place {
    pub fn new(source: &Arc<Source>, span: Span) -> Self {
        let source = Arc::clone(source);
        Self { source, span }
    }

    pub fn file(&self) -> &str {
        self.source.name()
    }

    pub fn line(&self) -> usize {
        self.source.line_of(self.span.start())
    }

    pub fn start(&self) -> Position {
        self.source.position(self.span.start())
    }

    pub fn end(&self) -> Position {
        self.source.position(self.span.end())
    }

    /// Orders places by file, then from the top.
    pub fn sort_key(&self) -> (&str, Span) {
        (self.file(), self.span)
    }
}

/// Writes `file:line`.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file(), self.line())
    }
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
    fn lines_past_the_end_are_empty() {
        let source = Source::new("a.c", "one\ntwo");
        let line = |number| source.slice(source.line_span(number));
        assert_eq!([line(1), line(2), line(3)], ["one", "two", ""]);
    }
}
