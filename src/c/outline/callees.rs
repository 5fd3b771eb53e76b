//! An index of the names that may be called in a file.
//!
//! Which names matter is not known when the outline is made, since wrappers are found later. So
//! every name before a `(` is noted, as cheaply as can be: by its end and a hash of its last bytes.
//! That lets in some that are in comments, or only end alike, which the reader must weed out.

use fearless_simd::{Level, Simd, dispatch};

use super::Outline;
use super::marks::{BLOCK, WINDOW, matches, window};
use crate::c::characters::{is_blank, is_name_byte, name_start, unsplice};

/// How many bytes at the end of a name are hashed. A shorter name includes what precedes it.
const TAIL: usize = 4;

/// How far apart calls are in real code, or a little less.
const BYTES_PER_CALL: usize = 64;
/// Few blocks have more `(` than this.
const USUAL_PARENTHESES: usize = 4;

/// Each name has its key and its end at the same position. They are in no order.
#[derive(Debug, Default)]
pub(in crate::c) struct Callees {
    keys: Vec<u16>,
    ends: Vec<u32>,
}

/// Room for the offset of each `(` in a window.
type Parentheses = [u16; WINDOW + USUAL_PARENTHESES];

impl Outline {
    /// The end of the name before `offset`, which may be in parentheses.
    pub(super) fn name_end_before(&self, text: &[u8], offset: usize) -> Option<usize> {
        let mut end = self.token_end_before(text, offset);
        if text[..end].ends_with(b")") {
            end = self.token_end_before(text, end - 1);
        }
        is_name_byte(*text[..end].last()?).then_some(end)
    }
}

impl Callees {
    /// Notes the name that ends at `end`.
    pub(super) fn add(&mut self, text: &str, end: usize) {
        let bytes = text.as_bytes();
        let tail = bytes[..end].last_chunk().copied();
        let spliced = || tail_of(&unsplice(&text[name_start(bytes, end)..end]), b' ');
        let tail = tail
            .map(u32::from_le_bytes)
            .filter(|&tail| !has_newline(tail));
        self.keys.push(key(tail.unwrap_or_else(spliced)));
        self.ends.push(end as u32);
    }

    /// Notes the name before each `(`. Needs the rest of the outline, to look past comments.
    pub(super) fn add_calls(&mut self, text: &str, outline: &Outline) {
        let bytes = text.as_bytes();
        self.keys.reserve(bytes.len() / BYTES_PER_CALL);
        self.ends.reserve(bytes.len() / BYTES_PER_CALL);
        let mut parentheses = [0; _];
        for start in (0..bytes.len()).step_by(WINDOW) {
            let unclear = dispatch!(Level::new(), simd => {
                let found = find_parentheses(simd, &bytes[start..], &mut parentheses);
                self.add_plain_calls(bytes, start, found)
            });
            for &offset in &parentheses[..unclear] {
                if let Some(end) = outline.name_end_before(bytes, start + usize::from(offset)) {
                    self.add(text, end);
                }
            }
        }
    }

    /// Notes `name(`, `name (` and `(name)(`. Moves the `(` that need a closer look to the front
    /// of `offsets`, and gives their number.
    #[inline(always)]
    fn add_plain_calls(&mut self, text: &[u8], start: usize, offsets: &mut [u16]) -> usize {
        let (mut plain, mut unclear) = (self.keys.len(), 0);
        self.keys.resize(plain + offsets.len(), 0);
        self.ends.resize(plain + offsets.len(), 0);
        let (keys, ends) = (&mut self.keys[..], &mut self.ends[..]);
        // They follow no pattern, so each is written to both lists, and kept by counting it.
        for index in 0..offsets.len() {
            let at = start + usize::from(offsets[index]);
            // With too little before it, it is read as if it followed newlines.
            let before = text[..at].last_chunk().copied().unwrap_or([b'\n'; 8]);
            let gap = usize::from((before[7] == b' ') | (before[7] == b')'));
            let tail = (u64::from_le_bytes(before) << (gap * 8) >> 32) as u32;
            let last = tail.to_le_bytes()[TAIL - 1];
            let is_plain = is_name_byte(last) & !has_newline(tail);
            (keys[plain], ends[plain]) = (key(tail), (at - gap) as u32);
            plain += usize::from(is_plain);
            offsets[unclear] = offsets[index];
            unclear += usize::from(!is_plain & MAY_FOLLOW_NAME[usize::from(last)]);
        }
        self.keys.truncate(plain);
        self.ends.truncate(plain);
        unclear
    }

    /// The ends of the names that `filter` lets through.
    pub fn ends(&self, filter: &CalleeFilter) -> Vec<usize> {
        let mut ends = Vec::new();
        // Few get through, so one branch serves for several.
        let (groups, rest) = self.keys.as_chunks::<8>();
        let mut look_closer = |keys: &[u16], first: usize| {
            let admitted = keys
                .iter()
                .zip(&self.ends[first..])
                .filter(|(key, _)| filter.admits(**key));
            ends.extend(admitted.map(|(_, &end)| end as usize));
        };
        for (index, keys) in groups.iter().enumerate() {
            if keys
                .iter()
                .fold(false, |any, &key| any | filter.admits(key))
            {
                look_closer(keys, index * keys.len());
            }
        }
        look_closer(rest, self.keys.len() - rest.len());
        ends
    }
}

/// The offset of each `(` in the window that `text` starts with.
#[inline(always)]
fn find_parentheses<'p, S: Simd>(simd: S, text: &[u8], room: &'p mut Parentheses) -> &'p mut [u16] {
    let mut count = 0;
    for (index, block) in window(text, &mut None).as_chunks().0.iter().enumerate() {
        let mut found = matches(simd, block, *b"(");
        let mut next = count;
        count += found.count_ones() as usize;
        // Writing too many is quicker than stopping at the last.
        loop {
            for slot in &mut room[next % WINDOW..][..USUAL_PARENTHESES] {
                *slot = (index * BLOCK) as u16 + found.trailing_zeros() as u16;
                found &= found.wrapping_sub(1);
            }
            if found == 0 {
                break;
            }
            next += USUAL_PARENTHESES;
        }
    }
    &mut room[..count]
}

/// The last bytes of a name, and of the white space, comments and `)` that may come after one.
static MAY_FOLLOW_NAME: [bool; 256] = {
    let (mut table, mut index) = ([false; 256], 0);
    while index < table.len() {
        let byte = index as u8;
        table[index] = is_name_byte(byte) || is_blank(byte) || matches!(byte, b'\n' | b'/' | b')');
        index += 1;
    }
    table
};

#[inline(always)]
fn has_newline(tail: u32) -> bool {
    // The usual test for a zero byte in a word.
    let zeroed = tail ^ u32::from_le_bytes([b'\n'; TAIL]);
    zeroed.wrapping_sub(0x0101_0101) & !zeroed & 0x8080_8080 != 0
}

#[inline(always)]
fn key(tail: u32) -> u16 {
    (tail.wrapping_mul(0x9E37_79B1) >> 16) as u16
}

/// The last bytes of a name, with `padding` before one that is too short.
fn tail_of(name: &str, padding: u8) -> u32 {
    let mut tail = [padding; TAIL];
    for (slot, byte) in tail.iter_mut().rev().zip(name.bytes().rev()) {
        *slot = byte;
    }
    u32::from_le_bytes(tail)
}

/// Lets through the callees that may be one of some names. It has a flag for each key.
pub(in crate::c) struct CalleeFilter(Box<[bool; 1 << u16::BITS]>);

impl CalleeFilter {
    pub fn new<'n>(names: impl Iterator<Item = &'n str>) -> Self {
        let mut filter = Self(Box::new([false; _]));
        for name in names {
            match TAIL.saturating_sub(name.len()) {
                0 => filter.admit(key(tail_of(name, b' '))),
                1 => {
                    for before in (0..=u8::MAX).filter(|&byte| !is_name_byte(byte)) {
                        filter.admit(key(tail_of(name, before)));
                    }
                }
                // Too much of the key is not the name's own.
                _ => filter.0.fill(true),
            }
        }
        filter
    }

    fn admit(&mut self, key: u16) {
        self.0[usize::from(key)] = true;
    }

    fn admits(&self, key: u16) -> bool {
        self.0[usize::from(key)]
    }
}
