//! Skipping to the next byte that matters.

use wide::u8x16;

const LANES: usize = 16;

/// The offset of the first of `needles` in `text` from `from`.
///
/// `memchr` stops at three needles, and the matches here are so close together that its set-up
/// would cost more than its search.
#[inline(always)]
pub(super) fn find_any<const N: usize>(
    text: &[u8],
    mut from: usize,
    needles: [u8; N],
) -> Option<usize> {
    let matches = |chunk: &[u8; LANES]| {
        let bytes = u8x16::from_array(*chunk);
        let hit = |found, needle| found | bytes.simd_eq(u8x16::splat(needle));
        needles.into_iter().fold(u8x16::splat(0), hit).to_bitmask()
    };
    while let Some(pair) = text.get(from..from + 2 * LANES) {
        let (chunks, _) = pair.as_chunks::<LANES>();
        let found = matches(&chunks[0]) | matches(&chunks[1]) << LANES;
        if found != 0 {
            return Some(from + found.trailing_zeros() as usize);
        }
        from += 2 * LANES;
    }
    (from..text.len()).find(|&at| needles.contains(&text[at]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_needle_at_every_offset() {
        for at in 0..100 {
            let mut text = [b' '; 100];
            text[at] = b'b';
            assert_eq!(find_any(&text, 0, *b"ab"), Some(at));
            assert_eq!(find_any(&text, at + 1, *b"ab"), None);
        }
    }
}
