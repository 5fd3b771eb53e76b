//! Skipping to the next byte that matters.
//!
//! `memchr` stops at three needles, and the matches here are so close together that its set-up
//! would cost more than its search. So a block of text is searched once, for a bit a match.

use wide::u8x64;

pub(super) const BLOCK: usize = 64;

/// A bit for each of `needles` in the block that starts at `start`.
#[inline(always)]
pub(super) fn matches<const N: usize>(text: &[u8], start: usize, needles: [u8; N]) -> u64 {
    let rest = &text[start..];
    let bytes = u8x64::from_array(rest.first_chunk().copied().unwrap_or_else(|| padded(rest)));
    let hit = |found, needle| found | bytes.simd_eq(u8x64::splat(needle));
    needles.into_iter().fold(u8x64::splat(0), hit).to_bitmask()
}

#[cold]
fn padded(rest: &[u8]) -> [u8; BLOCK] {
    let mut block = [0; BLOCK];
    block[..rest.len()].copy_from_slice(rest);
    block
}

/// A search that keeps the matches of its last block.
#[derive(Default)]
pub(super) struct Search {
    /// Where that block ends.
    end: usize,
    found: u64,
}

impl Search {
    /// The offset of the first of `needles` from `from`. The needles must not change between
    /// calls, and `from` must not go back.
    #[inline(always)]
    pub fn next<const N: usize>(
        &mut self,
        text: &[u8],
        mut from: usize,
        needles: [u8; N],
    ) -> Option<usize> {
        loop {
            if from < self.end {
                let ahead = self.found >> (from + BLOCK - self.end);
                if ahead != 0 {
                    return Some(from + ahead.trailing_zeros() as usize);
                }
                from = self.end;
            }
            if from >= text.len() {
                return None;
            }
            self.found = matches(text, from, needles);
            self.end = from + BLOCK;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_needle_at_every_offset() {
        for at in 1..200 {
            let (mut text, mut search) = ([b' '; 200], Search::default());
            (text[0], text[at]) = (b'a', b'b');
            assert_eq!(search.next(&text, 0, *b"ab"), Some(0));
            assert_eq!(search.next(&text, 1, *b"ab"), Some(at));
            assert_eq!(search.next(&text, at + 1, *b"ab"), None);
        }
    }
}
