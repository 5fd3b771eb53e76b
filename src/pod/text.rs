//! Pieces of the source, and POD's two ways with white space.

use crate::source::Span;

const TAB_WIDTH: usize = 8;

/// Some of the source text, which knows where it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slice<'s> {
    pub text: &'s str,
    pub start: usize,
}

impl<'s> Slice<'s> {
    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(self) -> Span {
        Span::new(self.start, self.end())
    }

    pub fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    /// The part from the offset `at` on.
    pub fn skip(self, at: usize) -> Self {
        Self {
            text: &self.text[at..],
            start: self.start + at,
        }
    }

    /// The part before the offset `at`.
    pub fn take(self, at: usize) -> Self {
        let text = &self.text[..at];
        Self { text, ..self }
    }

    pub fn trim_start(self) -> Self {
        self.skip(self.text.len() - self.text.trim_start().len())
    }

    /// Without the white space at its start, as far as the end of its first line.
    pub fn trim_line_start(self) -> Self {
        let is_blank = |c: char| c.is_whitespace() && c != '\n';
        self.skip(self.text.len() - self.text.trim_start_matches(is_blank).len())
    }

    pub fn trim(self) -> Self {
        self.take(self.text.trim_end().len()).trim_start()
    }

    pub fn split_once(self, separator: char) -> Option<(Self, Self)> {
        let at = self.text.find(separator)?;
        Some((self.take(at), self.skip(at + separator.len_utf8())))
    }

    /// The first word, and all that follows it.
    pub fn split_word(self) -> (Self, Self) {
        let rest = self.trim_start();
        let length = rest.text.find(char::is_whitespace);
        let length = length.unwrap_or(rest.text.len());
        (rest.take(length), rest.skip(length))
    }

    /// The lines, without their newlines.
    pub fn lines(self) -> impl Iterator<Item = Slice<'s>> {
        let unfinished = !self.is_empty() && !self.text.ends_with('\n');
        let ends = memchr::memchr_iter(b'\n', self.text.as_bytes());
        let mut start = 0;
        ends.chain(unfinished.then_some(self.text.len()))
            .map(move |end| self.take(end).skip(std::mem::replace(&mut start, end + 1)))
    }
}

/// Appends `text` with each run of white space as one space.
pub(super) fn push_collapsed(out: &mut String, text: &str) {
    let (mut copied, mut at) = (0, 0);
    loop {
        at += plain_length(&text.as_bytes()[at..]);
        let rest = &text[at..];
        let Some(first) = rest.chars().next() else {
            return out.push_str(&text[copied..]);
        };
        if first.is_whitespace() {
            out.push_str(&text[copied..at]);
            out.push(' ');
            at = text.len() - rest.trim_start().len();
            copied = at;
        } else {
            at += first.len_utf8();
        }
    }
}

/// How many bytes from the start are surely ASCII words with single spaces between them.
fn plain_length(bytes: &[u8]) -> usize {
    // Most of the parser's time is spent here. A block without branches compiles to SIMD.
    const BLOCK: usize = 16;
    let is_plain = |(&byte, &next): (&u8, &u8)| {
        let is_visible = |byte: u8| byte as i8 > b' ' as i8;
        is_visible(byte) | ((byte == b' ') & is_visible(next))
    };
    let mut length = 0;
    while let Some(block) = bytes[length..].first_chunk::<{ BLOCK + 1 }>()
        && (block.iter().zip(&block[1..])).fold(true, |all, pair| all & is_plain(pair))
    {
        length += BLOCK;
    }
    let rest = &bytes[length..];
    let pairs = rest.iter().zip(rest.get(1..).unwrap_or_default());
    length + pairs.take_while(|&pair| is_plain(pair)).count()
}

/// Appends `text` with spaces in place of its tabs.
pub(super) fn push_expanded(out: &mut String, text: &str) {
    let mut pieces = text.split('\t');
    let mut piece = pieces.next().unwrap_or_default();
    for next in pieces {
        // A piece starts at a tab stop, so its last line alone says how far the next stop is.
        let width = piece.chars().rev().take_while(|&c| c != '\n').count();
        out.push_str(piece);
        out.extend(std::iter::repeat_n(' ', TAB_WIDTH - width % TAB_WIDTH));
        piece = next;
    }
    out.push_str(piece);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pushed(push: fn(&mut String, &str), text: &str) -> String {
        let mut out = String::new();
        push(&mut out, text);
        out
    }

    #[test]
    fn any_white_space_collapses() {
        let text = " a  b\n\tthé\u{a0} c é ";
        assert_eq!(pushed(push_collapsed, text), " a b thé c é ");
    }

    #[test]
    fn tabs_stop_at_every_eighth_character() {
        let expanded = pushed(push_expanded, "é\tb\n\t\tc");
        assert_eq!(expanded, format!("é{:7}b\n{:16}c", "", ""));
    }
}
