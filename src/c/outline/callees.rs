//! An index of the names that may be called in a file.
//!
//! Which names matter is not known when the outline is made, since wrappers are found later. So
//! every `(` is noted, as cheaply as can be: with a hash of the last bytes of the token before it.
//! That lets in some that are in comments, or only end alike, which the reader must weed out.

use fearless_simd::{Level, Simd, dispatch};

use super::Outline;
use super::marks::{BLOCK, WINDOW, matches, window};
use crate::c::characters::{is_name_byte, name_start, unsplice};

/// How many bytes at the end of a name are hashed. A shorter name includes what precedes it.
const TAIL: usize = 4;

/// How far apart calls are in real code, or a little less.
const BYTES_PER_CALL: usize = 64;
/// Few blocks have more `(` than this.
const USUAL_PARENTHESES: usize = 4;

/// Each offset that follows a name has the name's key at the same position. They are in no order.
#[derive(Debug, Default)]
pub(super) struct Callees {
    keys: Vec<u16>,
    offsets: Vec<u32>,
}

/// Room for the offset of each `(` in a window.
type Parentheses = [u16; WINDOW + USUAL_PARENTHESES];

impl Outline {
    /// The ends of the names that `filter` lets through.
    pub fn callee_ends(&self, text: &[u8], filter: &CalleeFilter) -> Vec<usize> {
        let Callees { keys, offsets } = &self.callees;
        let mut ends = Vec::new();
        let mut look_closer = |keys: &[u16], first: usize| {
            for (&key, &offset) in keys.iter().zip(&offsets[first..]) {
                if filter.admits(key) {
                    ends.extend(self.name_end_before(text, offset as usize));
                }
            }
        };
        // Few get through, so one branch serves for several.
        let (groups, rest) = keys.as_chunks::<8>();
        for (index, keys) in groups.iter().enumerate() {
            if keys
                .iter()
                .fold(false, |any, &key| any | filter.admits(key))
            {
                look_closer(keys, index * keys.len());
            }
        }
        look_closer(rest, keys.len() - rest.len());
        ends
    }

    /// Notes the name that comes last before `offset`, if a name does.
    pub(super) fn add_callee(&mut self, text: &str, offset: usize) {
        if let Some(tail) = self.tail_before(text, offset) {
            self.callees.keys.push(key(tail));
            self.callees.offsets.push(offset as u32);
        }
    }

    /// Notes each `(`. Needs the rest of the outline, to look past comments.
    pub(super) fn add_parentheses(&mut self, text: &str) {
        let Callees {
            mut keys,
            mut offsets,
        } = std::mem::take(&mut self.callees);
        let bytes = text.as_bytes();
        keys.reserve(bytes.len() / BYTES_PER_CALL);
        offsets.reserve(bytes.len() / BYTES_PER_CALL);
        let key_before = |&at: &u32| {
            let tail = plain_tail_before(bytes, at as usize);
            key(tail
                .or_else(|| self.tail_before(text, at as usize))
                .unwrap_or_default())
        };
        let mut room = [0; _];
        for start in (0..bytes.len()).step_by(WINDOW) {
            dispatch!(Level::new(), simd => {
                let found = find_parentheses(simd, &bytes[start..], &mut room);
                offsets.extend(found.iter().map(|&offset| start as u32 + u32::from(offset)));
            });
            keys.extend(offsets[keys.len()..].iter().map(key_before));
        }
        self.callees = Callees { keys, offsets };
    }

    /// The end of the name before `offset`, which may be in parentheses.
    fn name_end_before(&self, text: &[u8], offset: usize) -> Option<usize> {
        let mut end = self.token_end_before(text, offset);
        if text[..end].ends_with(b")") {
            end = self.token_end_before(text, end - 1);
        }
        is_name_byte(*text[..end].last()?).then_some(end)
    }

    /// The last bytes of that name.
    #[inline(never)]
    fn tail_before(&self, text: &str, offset: usize) -> Option<u32> {
        let bytes = text.as_bytes();
        let end = self.name_end_before(bytes, offset)?;
        let tail = bytes[..end].last_chunk().copied().map(u32::from_le_bytes);
        let spliced = || tail_of(&unsplice(&text[name_start(bytes, end)..end]), b' ');
        Some(
            tail.filter(|&tail| !has_newline(tail))
                .unwrap_or_else(spliced),
        )
    }
}

/// The last bytes of the token in `token(`, `token (` or `token)(`. Gives `None` if more white
/// space, a comment or a splice may be in the way.
#[inline(always)]
fn plain_tail_before(text: &[u8], parenthesis: usize) -> Option<u32> {
    let before: [u8; 8] = *text[..parenthesis].last_chunk()?;
    let gap = u32::from((before[7] == b' ') | (before[7] == b')'));
    let tail = (u64::from_le_bytes(before) << (gap * 8) >> 32) as u32;
    let last = tail.to_le_bytes()[TAIL - 1];
    let is_unclear = (last <= b' ') | (last == b'/') | (last == b')') | has_newline(tail);
    (!is_unclear).then_some(tail)
}

/// The offset of each `(` in the window that `text` starts with.
#[inline(always)]
fn find_parentheses<'p, S: Simd>(simd: S, text: &[u8], room: &'p mut Parentheses) -> &'p [u16] {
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
    &room[..count]
}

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
