//! Where comments, literals and names end. The outline and the lexer share these rules.
//!
//! A splice is a backslash at the end of a line. C removes them before it does anything else, so
//! one may stand between any two characters.

use std::borrow::Cow;

use fearless_simd::{Level, dispatch, prelude::*, u8x16};
use memchr::{memchr, memchr3};

/// The longest character constant that is believed. An apostrophe that closes later than this
/// is prose, as in `#error don't, it isn't safe`.
const LONGEST_CHARACTER: usize = 12;
/// The longest delimiter that C++ allows a raw string.
const LONGEST_RAW_DELIMITER: usize = 16;

const SPACES: u64 = u64::from_le_bytes([b' '; _]);

/// A table, since the branches of the plain test are hard to predict.
const NAME_BYTES: [bool; 256] = {
    let mut table = [true; 256];
    let mut byte = 0u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$';
        byte += 1;
    }
    table
};

#[inline]
pub(super) const fn is_name_byte(byte: u8) -> bool {
    NAME_BYTES[byte as usize]
}

pub(super) const fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0B' | b'\x0C')
}

/// How many of the eight bytes from `at` are spaces in a row. A loop would end unpredictably.
#[inline]
pub(super) fn spaces_from(text: &[u8], at: usize) -> usize {
    let word = text[at..].first_chunk().copied().unwrap_or_default();
    (u64::from_le_bytes(word) ^ SPACES).trailing_zeros() as usize / 8
}

/// The same for the eight bytes before `end`, from the last.
#[inline]
pub(super) fn spaces_before(text: &[u8], end: usize) -> usize {
    let word = text[..end].last_chunk().copied().unwrap_or_default();
    (u64::from_le_bytes(word) ^ SPACES).leading_zeros() as usize / 8
}

/// The offset after the splice at `at`. Like GCC, this allows blanks after the backslash.
#[inline]
fn splice_end(text: &[u8], at: usize) -> Option<usize> {
    let rest = text.get(at..)?.strip_prefix(b"\\")?;
    let blanks = rest.iter().take_while(|&&byte| is_blank(byte)).count();
    (rest.get(blanks) == Some(&b'\n')).then_some(at + blanks + 2)
}

/// The start of the splice that ends just before `end`.
#[inline]
pub(super) fn splice_start(text: &[u8], end: usize) -> Option<usize> {
    let line = text[..end].strip_suffix(b"\n")?;
    let last = line.iter().rposition(|&byte| !is_blank(byte))?;
    (line[last] == b'\\').then_some(last)
}

#[inline]
pub(super) fn skip_splices(text: &[u8], mut at: usize) -> usize {
    while let Some(end) = splice_end(text, at) {
        at = end;
    }
    at
}

#[inline]
pub(super) fn skip_splices_back(text: &[u8], mut end: usize) -> usize {
    while let Some(start) = splice_start(text, end) {
        end = start;
    }
    end
}

/// The text without its splices.
pub(crate) fn unsplice(text: &str) -> Cow<'_, str> {
    if text.len() < 2 || memchr(b'\n', text.as_bytes()).is_none() {
        return Cow::Borrowed(text);
    }
    let mut joined = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        joined.push_str(&line[..splice_start(line.as_bytes(), line.len()).unwrap_or(line.len())]);
    }
    Cow::Owned(joined)
}

/// The offset of the first newline from `at` that is not spliced, or of the end.
pub(super) fn line_end(text: &[u8], mut at: usize) -> usize {
    while let Some(found) = memchr(b'\n', &text[at..]) {
        at += found + 1;
        if splice_start(text, at).is_none() {
            return at - 1;
        }
    }
    text.len()
}

/// Where a comment or a literal stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Closed(usize),
    /// It has no closing mark, and this is where the damage stops.
    Unclosed(usize),
}

impl End {
    pub fn offset(self) -> usize {
        let (Self::Closed(offset) | Self::Unclosed(offset)) = self;
        offset
    }
}

/// The end of the comment that the `/` at `slash` opens, if it opens one.
pub(super) fn comment_end(text: &[u8], slash: usize) -> Option<End> {
    comment_end_by(text, slash, |from| {
        Some(from + memchr(b'/', &text[from..])?)
    })
}

/// The same, with `skip` to go from an offset to the next `/`, or to some byte before that.
#[inline(always)]
pub(super) fn comment_end_by(
    text: &[u8],
    slash: usize,
    mut skip: impl FnMut(usize) -> Option<usize>,
) -> Option<End> {
    let second = skip_splices(text, slash + 1);
    match text.get(second)? {
        b'/' => return Some(End::Closed(line_end(text, second))),
        b'*' => {}
        _ => return None,
    }
    // Slashes are rarer than stars, which many comments have on every line.
    let mut from = second + 1;
    while let Some(at) = skip(from) {
        from = at + 1;
        let before = skip_splices_back(text, at);
        if (text[at] == b'/') & (before > second + 1) & (text[before - 1] == b'*') {
            return Some(End::Closed(from));
        }
    }
    Some(End::Unclosed(text.len()))
}

/// The end of the string that the `"` at `quote` opens.
pub(super) fn string_end(text: &[u8], quote: usize) -> End {
    if let Some(delimiter) = raw_delimiter(text, quote) {
        let closer = [b")", delimiter, b"\""].concat();
        return match memchr::memmem::find(&text[quote..], &closer) {
            Some(at) => End::Closed(quote + at + closer.len()),
            None => End::Unclosed(text.len()),
        };
    }
    let mut at = quote + 1;
    while let Some(found) = text
        .get(at..)
        .and_then(|rest| memchr3(b'"', b'\\', b'\n', rest))
    {
        at += found;
        match text[at] {
            b'"' => return End::Closed(at + 1),
            b'\n' => return End::Unclosed(at),
            _ => at = splice_end(text, at).unwrap_or_else(|| skip_splices(text, at + 1) + 1),
        }
    }
    End::Unclosed(text.len())
}

/// The delimiter of a raw string of C++, `R"delimiter(...)delimiter"`.
fn raw_delimiter(text: &[u8], quote: usize) -> Option<&[u8]> {
    text[..quote].strip_suffix(b"R")?;
    let prefix = &text[name_start(text, quote)..quote];
    if !matches!(prefix, b"R" | b"LR" | b"uR" | b"UR" | b"u8R") {
        return None;
    }
    let rest = &text[quote + 1..];
    let mut head = rest.iter().take(LONGEST_RAW_DELIMITER + 1);
    let length = head.position(|byte| b"(\" \\\n".contains(byte))?;
    (rest[length] == b'(').then(|| &rest[..length])
}

/// The end of the character constant that the `'` at `quote` opens, if it opens one.
pub(super) fn character_end(text: &[u8], quote: usize) -> Option<usize> {
    // In `1'000` it only separates digits.
    let word = name_start(text, quote);
    if word < quote && text[word].is_ascii_digit() {
        return None;
    }
    let mut at = quote + 1;
    for _ in 0..LONGEST_CHARACTER {
        at = skip_splices(text, at);
        match text.get(at)? {
            b'\'' => return Some(at + 1),
            b'\n' => return None,
            b'\\' => at = skip_splices(text, at + 1) + 1,
            _ => at += 1,
        }
    }
    None
}

/// The name or number that starts at `start`, without its splices, and where it ends.
#[inline(always)]
pub(super) fn name_at(text: &str, start: usize) -> (Cow<'_, str>, usize) {
    let end = start + name_length(&text.as_bytes()[start..]);
    match text.as_bytes().get(end) {
        Some(b'\\') => spliced_name_at(text, start, end),
        _ => (text.get(start..end).unwrap_or_default().into(), end),
    }
}

#[cold]
fn spliced_name_at(text: &str, start: usize, mut end: usize) -> (Cow<'_, str>, usize) {
    let bytes = text.as_bytes();
    while bytes.get(end) == Some(&b'\\') {
        let next = skip_splices(bytes, end);
        match name_length(&bytes[next..]) {
            0 => break,
            length => end = next + length,
        }
    }
    (unsplice(text.get(start..end).unwrap_or_default()), end)
}

/// Sixteen bytes at a time, since where a name ends is a branch that cannot be predicted.
#[inline(always)]
fn name_length(text: &[u8]) -> usize {
    let mut length = 0;
    while let Some(chunk) = text[length..].first_chunk() {
        let more =
            dispatch!(Level::baseline(), simd => name_bits(simd, chunk)).trailing_ones() as usize;
        length += more;
        if more < chunk.len() {
            return length;
        }
    }
    length
        + text[length..]
            .iter()
            .take_while(|&&byte| is_name_byte(byte))
            .count()
}

/// A bit for each byte that a name may have.
#[inline(always)]
fn name_bits<S: Simd>(simd: S, chunk: &[u8; 16]) -> u64 {
    let bytes = u8x16::load_array_ref(simd, chunk);
    let letters = ((bytes | 0x20) - b'a').simd_le(b'z' - b'a');
    let digits = (bytes - b'0').simd_le(9);
    let signs = bytes.simd_eq(b'_') | bytes.simd_eq(b'$');
    (letters | digits | signs | bytes.simd_ge(0x80)).to_bitmask()
}

/// The start of the name or number that ends at `end`, which is `end` if there is none.
pub(super) fn name_start(text: &[u8], end: usize) -> usize {
    let mut start = end;
    loop {
        let previous = skip_splices_back(text, start);
        let before = text[..previous].iter().rev();
        let length = before.take_while(|&&byte| is_name_byte(byte)).count();
        if length == 0 {
            return start;
        }
        start = previous - length;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_splice_may_split_the_marks_of_a_comment() {
        let text = b"/\\\n* a *\\\n/ b";
        assert_eq!(comment_end(text, 0), Some(End::Closed(text.len() - 2)));
        assert_eq!(comment_end(b"/*/ a", 0), Some(End::Unclosed(5)));
        assert_eq!(comment_end(b"// a \\\n b\nc", 0), Some(End::Closed(9)));
        assert_eq!(comment_end(b"/ 2", 0), None);
    }

    #[test]
    fn a_string_ends_at_its_own_quote() {
        assert_eq!(string_end(br#""a\"b" c"#, 0), End::Closed(6));
        assert_eq!(string_end(b"\"a\\\\\n\"b\" c", 0), End::Closed(8));
        assert_eq!(string_end(b"\"a\nb\"", 0), End::Unclosed(2));
        assert_eq!(string_end(br#"R"x(a")x" b"#, 1), End::Closed(9));
    }

    #[test]
    fn a_name_has_the_same_bytes_in_a_long_text() {
        for byte in 0..=u8::MAX {
            let mut text = [b'a'; 40];
            text[20] = byte;
            assert_eq!(name_length(&text) == 40, is_name_byte(byte), "{byte}");
        }
    }

    #[test]
    fn an_apostrophe_need_not_open_a_constant() {
        assert_eq!(character_end(br"'\'' x", 0), Some(4));
        assert_eq!(character_end(b"don't go, it is bad, isn't it", 3), None);
        assert_eq!(character_end(b"1'000'000", 1), None);
    }
}
