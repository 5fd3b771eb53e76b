//! Counting lines and characters up to an offset, without starting from the top each time.

use std::sync::OnceLock;

const BLOCK: usize = 1024;

/// How many bytes of some kind precede each block of a text. It is made on first use, since most
/// files never appear in a report.
pub(super) struct Tally {
    count: fn(&[u8]) -> usize,
    totals: OnceLock<Vec<u32>>,
}

impl Tally {
    pub fn of_newlines() -> Self {
        Self::new(|bytes| memchr::memchr_iter(b'\n', bytes).count())
    }

    pub fn of_characters() -> Self {
        Self::new(|bytes| bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count())
    }

    fn new(count: fn(&[u8]) -> usize) -> Self {
        Self {
            count,
            totals: OnceLock::new(),
        }
    }

    /// How many lie in `text[start..end]`.
    pub fn between(&self, text: &[u8], start: usize, end: usize) -> usize {
        if end - start <= BLOCK {
            return (self.count)(&text[start..end]);
        }
        let before = |offset: usize| {
            let block = offset / BLOCK;
            self.totals(text)[block] as usize + (self.count)(&text[block * BLOCK..offset])
        };
        before(end) - before(start)
    }

    /// The start of the block that has number `n`, from 0, and how many precede that block.
    pub fn block_with(&self, text: &[u8], n: usize) -> (usize, usize) {
        let totals = self.totals(text);
        let block = totals.partition_point(|&total| total as usize <= n) - 1;
        ((block * BLOCK).min(text.len()), totals[block] as usize)
    }

    fn totals(&self, text: &[u8]) -> &[u32] {
        self.totals.get_or_init(|| {
            let mut total = 0;
            let after_each = text.chunks(BLOCK).map(|block| {
                total += (self.count)(block) as u32;
                total
            });
            std::iter::once(0).chain(after_each).collect()
        })
    }
}
