//! Skipping to the next byte that matters.
//!
//! `memchr` stops at three needles, and the matches here are so close together that its set-up
//! would cost more than its search. So a window of text is searched once, for a bit a match.

use std::hint::select_unpredictable;

use fearless_simd::{Level, dispatch, prelude::*, u8x64, u64x8};

use crate::c::Dialect;

/// As many bytes as a word has bits.
const BLOCK: usize = 64;
/// As many blocks as a word has bits.
const WINDOW: usize = BLOCK * 64;

/// Where the outline pass stands, which decides what it looks for.
#[derive(Clone, Copy)]
pub(super) enum Within {
    /// Slashes, quotes, `#` and braces.
    Block,
    /// Those, `;`, and in XS newlines.
    TopLevel,
    /// Slashes, quotes and newlines.
    Directive,
}

/// The bytes that matter in a text, found a window at a time.
pub(super) struct Marks<'a> {
    text: &'a [u8],
    dialect: Dialect,
    /// Where the present window ends.
    end: usize,
    /// One for each kind of [`Within`].
    sets: [Bits; 3],
}

/// A bit for each byte of a window.
#[derive(Clone, Copy)]
struct Bits {
    words: [u64; WINDOW / BLOCK],
    /// A bit for each word that has any.
    occupied: u64,
}

impl<'a> Marks<'a> {
    pub fn new(text: &'a [u8], dialect: Dialect) -> Self {
        let empty = Bits {
            words: [0; _],
            occupied: 0,
        };
        Self {
            text,
            dialect,
            end: 0,
            sets: [empty; _],
        }
    }

    /// The offset of the first mark from `from`, which must not go back between calls.
    #[inline(always)]
    pub fn next(&mut self, mut from: usize, within: Within) -> Option<usize> {
        loop {
            if from < self.end {
                let start = self.end - WINDOW;
                match self.sets[within as usize].first_from(from - start) {
                    Some(found) => return Some(start + found),
                    None => from = self.end,
                }
            }
            if from >= self.text.len() {
                return None;
            }
            self.move_to(from);
        }
    }

    #[inline(never)]
    fn move_to(&mut self, start: usize) {
        self.end = start + WINDOW;
        let mut spare = None;
        let window = window(&self.text[start..], &mut spare);
        dispatch!(Level::new(), simd => self.classify(simd, window));
    }

    #[inline(always)]
    fn classify<S: Simd>(&mut self, simd: S, window: &[u8; WINDOW]) {
        let line_marks = if self.dialect == Dialect::Xs { !0 } else { 0 };
        for (index, block) in window.as_chunks().0.iter().enumerate() {
            let (openers, newlines) =
                (matches(simd, block, *b"/\"'"), matches(simd, block, *b"\n"));
            let in_block = openers | matches(simd, block, *b"#{}");
            let at_top = in_block | matches(simd, block, *b";") | newlines & line_marks;
            for (set, word) in self
                .sets
                .iter_mut()
                .zip([in_block, at_top, openers | newlines])
            {
                set.words[index] = word;
            }
        }
        for set in &mut self.sets {
            let mut empty = 0;
            for (index, words) in set.words.as_chunks().0.iter().enumerate() {
                empty |= u64x8::load_array_ref(simd, words).simd_eq(0).to_bitmask() << (index * 8);
            }
            set.occupied = !empty;
        }
    }
}

impl Bits {
    /// It has no loop, since the distance to the next bit cannot be predicted.
    #[inline(always)]
    fn first_from(&self, bit: usize) -> Option<usize> {
        let own = bit / BLOCK % self.words.len();
        let (rest, later) = (
            self.words[own] & !0 << (bit % BLOCK),
            self.occupied & !1 << own,
        );
        let next = later.trailing_zeros() as usize % self.words.len();
        let (index, word) = select_unpredictable(rest != 0, (own, rest), (next, self.words[next]));
        (rest | later != 0).then(|| index * BLOCK + word.trailing_zeros() as usize)
    }
}

/// A bit for each byte of `block` that is one of `needles`.
#[inline(always)]
fn matches<S: Simd, const N: usize>(simd: S, block: &[u8; BLOCK], needles: [u8; N]) -> u64 {
    let bytes = u8x64::load_array_ref(simd, block);
    let mut found = bytes.simd_eq(needles[0]);
    for &needle in &needles[1..] {
        found |= bytes.simd_eq(needle);
    }
    found.to_bitmask()
}

/// The window that `text` starts with. One that is too short is filled up with zeros, in `spare`.
#[inline(always)]
fn window<'t>(text: &'t [u8], spare: &'t mut Option<[u8; WINDOW]>) -> &'t [u8; WINDOW] {
    text.first_chunk().unwrap_or_else(|| {
        let padded = spare.insert([0; WINDOW]);
        padded[..text.len()].copy_from_slice(text);
        padded
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_mark_at_every_offset() {
        const LENGTH: usize = WINDOW * 2 + BLOCK + 3;
        for at in 1..LENGTH {
            let mut text = [b' '; LENGTH];
            (text[0], text[at]) = (b'{', b'}');
            let mut marks = Marks::new(&text, Dialect::C);
            assert_eq!(marks.next(0, Within::Block), Some(0));
            assert_eq!(marks.next(1, Within::Block), Some(at));
            assert_eq!(marks.next(at + 1, Within::Block), None);
        }
    }

    #[test]
    fn each_place_has_its_own_marks() {
        let found = |within, dialect| {
            let text = b"a/\"'#{}=;\n(";
            let mut marks = Marks::new(text, dialect);
            let offsets = std::iter::successors(Some(0), |&at| marks.next(at + 1, within));
            String::from_iter(offsets.skip(1).map(|at| char::from(text[at])))
        };
        assert_eq!(found(Within::Block, Dialect::C), "/\"'#{}");
        assert_eq!(found(Within::TopLevel, Dialect::C), "/\"'#{};");
        assert_eq!(found(Within::TopLevel, Dialect::Xs), "/\"'#{};\n");
        assert_eq!(found(Within::Directive, Dialect::C), "/\"'\n");
    }
}
