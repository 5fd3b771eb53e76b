//! Counting lines and characters up to an offset, without starting from the top each time.

use std::sync::OnceLock;

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

const BLOCK: usize = 1024;

/// How many bytes of some kind precede each block of a text.
pub(super) struct Tally {
    count: fn(&[u8]) -> usize,
    totals: OnceLock<Vec<u32>>,
}

impl Tally {
    /// Gives `None` if the text has a CR. Looking for one now and counting later would cost more.
    pub fn of_newlines(text: &[u8]) -> Option<Self> {
        let totals = dispatch!(Level::new(), simd => newline_totals(simd, text))?;
        Some(Self {
            count: |bytes| memchr::memchr_iter(b'\n', bytes).count(),
            totals: totals.into(),
        })
    }

    /// Counts on first use, since few texts have a line long enough to need it.
    pub fn of_characters() -> Self {
        Self {
            count: |bytes| bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count(),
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

#[inline(always)]
fn newline_totals<S: Simd>(simd: S, text: &[u8]) -> Option<Vec<u32>> {
    let (mut totals, mut total) = (Vec::with_capacity(text.len() / BLOCK + 2), 0);
    totals.push(0);
    for block in text.chunks(BLOCK) {
        let (chunks, rest) = block.as_chunks();
        let mut returns = u64::from(rest.contains(&b'\r'));
        for chunk in chunks {
            let bytes = u8x64::load_array_ref(simd, chunk);
            total += bytes.simd_eq(b'\n').to_bitmask().count_ones();
            returns |= bytes.simd_eq(b'\r').to_bitmask();
        }
        if returns != 0 {
            return None;
        }
        total += rest.iter().filter(|&&byte| byte == b'\n').count() as u32;
        totals.push(total);
    }
    Some(totals)
}
