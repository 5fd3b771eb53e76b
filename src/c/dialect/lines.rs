//! Going through a text by lines, and wiping what is not C.

use std::ops::Range;

/// A line, without its newline.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    pub start: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    /// The line from `start`, unless the text has ended.
    pub fn at(text: &'a str, start: usize) -> Option<Self> {
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let text = &rest[..memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())];
        Some(Self { start, text })
    }

    /// Where its newline is.
    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn is_indented(self) -> bool {
        self.text.starts_with([' ', '\t'])
    }
}

/// The lines of `text` from the offset `start` on.
pub(super) fn lines_from(text: &str, start: usize) -> impl Iterator<Item = Line<'_>> {
    std::iter::successors(Line::at(text, start), |line| Line::at(text, line.end() + 1))
}

/// Replaces a range by spaces, but for its first ASCII character, which becomes `mark`. Says whether
/// it had one: in the place of a wider character, a token would end in the middle of that.
pub(super) fn wipe(code: &mut [u8], range: Range<usize>, mark: u8) -> bool {
    let wiped = &mut code[range];
    let room = wiped.iter().position(u8::is_ascii);
    wiped.fill(b' ');
    room.map(|at| wiped[at] = mark).is_some()
}
