//! An index of the names that are called in a file.
//!
//! Which names matter is not known when the outline is made, since wrappers are found later. So
//! every name before a `(` is noted, as cheaply as can be: by its end and its last few characters.

use crate::c::characters::{is_name_byte, name_start, unsplice};

const KEY_LENGTH: usize = 3;
const BITS_PER_BYTE: usize = 6;

/// A number below 64 for each byte, which is zero for those that cannot be in a name.
static CODES: [u8; 256] = {
    let mut codes = [0; 256];
    let (mut byte, mut count) = (0, 0);
    while byte < codes.len() {
        if is_name_byte(byte as u8) {
            codes[byte] = count % 63 + 1;
            count += 1;
        }
        byte += 1;
    }
    codes
};

#[derive(Clone, Copy, Debug)]
pub(in crate::c) struct Callee {
    end: u32,
    key: u32,
}

impl Callee {
    /// The name that ends at `end`, if one does.
    #[inline]
    pub(super) fn ending_at(text: &str, end: usize) -> Option<Self> {
        let before = &text.as_bytes()[..end];
        let key = match before.last_chunk::<KEY_LENGTH>() {
            Some(tail) if !tail.contains(&b'\n') => key(tail),
            _ => key_of_name(&unsplice(text.get(name_start(before, end)..end)?)),
        };
        let end = end as u32;
        (key != 0).then_some(Self { end, key })
    }

    pub fn end(self) -> usize {
        self.end as usize
    }
}

#[inline]
fn key(tail: &[u8; KEY_LENGTH]) -> u32 {
    let [first, second, last] = tail.map(|byte| u32::from(CODES[usize::from(byte)]));
    // What precedes a short name is no part of it.
    let second = if last == 0 { 0 } else { second };
    let first = if second == 0 { 0 } else { first };
    (first << BITS_PER_BYTE | second) << BITS_PER_BYTE | last
}

fn key_of_name(name: &str) -> u32 {
    let mut tail = [b' '; KEY_LENGTH];
    for (slot, byte) in tail.iter_mut().rev().zip(name.bytes().rev()) {
        *slot = byte;
    }
    key(&tail)
}

/// Lets through the callees that end as one of some names does.
pub(in crate::c) struct CalleeFilter(Vec<u64>);

impl CalleeFilter {
    pub fn new<'n>(names: impl Iterator<Item = &'n str>) -> Self {
        let mut bits = vec![0; (1 << (KEY_LENGTH * BITS_PER_BYTE)) / 64];
        for key in names.map(key_of_name) {
            bits[key as usize / 64] |= 1 << (key % 64);
        }
        Self(bits)
    }

    pub fn admits(&self, callee: Callee) -> bool {
        self.0[callee.key as usize / 64] >> (callee.key % 64) & 1 == 1
    }
}
