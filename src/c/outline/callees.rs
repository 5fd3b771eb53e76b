//! An index of the names that may be called in a file.
//!
//! Which names matter is not known when the outline is made, since wrappers are found later. So
//! every name before a `(` is noted, as cheaply as can be: by its end and a hash of its last bytes.
//! That lets in some that are in comments, or only end alike, which the reader must weed out.

use super::search::{BLOCK, matches};
use super::{DirectiveKind, Outline};
use crate::c::characters::{is_blank, is_name_byte, name_start, unsplice};

/// How many bytes at the end of a name are hashed. A shorter name includes what precedes it.
const TAIL: usize = 4;

/// How far apart calls are in real code, or a little less.
const BYTES_PER_CALL: usize = 56;

/// Each name has its key and its end at the same position. They are in no order.
#[derive(Debug, Default)]
pub(in crate::c) struct Callees {
    keys: Vec<u16>,
    ends: Vec<u32>,
}

impl Callees {
    /// Needs the rest of the outline, to look past comments.
    pub(super) fn new(text: &str, outline: &Outline) -> Self {
        let (mut callees, mut unclear) = Self::of_plain_calls(text.as_bytes());
        // A macro that ends in a name, and takes no arguments, is another name for a function.
        unclear.extend(
            outline
                .directives
                .iter()
                .filter_map(|directive| match directive.kind {
                    DirectiveKind::Define { name } if !text[name.end()..].starts_with('(') => {
                        Some(directive.span.end() as u32)
                    }
                    _ => None,
                }),
        );
        for at in unclear {
            let bytes = text.as_bytes();
            let mut end = outline.token_end_before(bytes, at as usize);
            if bytes[..end].ends_with(b")") {
                end = outline.token_end_before(bytes, end - 1);
            }
            if bytes[..end].last().is_some_and(|&last| is_name_byte(last)) {
                let tail = bytes[..end]
                    .last_chunk()
                    .filter(|tail| !has_newline(**tail))
                    .copied();
                let spliced = || tail_of(&unsplice(&text[name_start(bytes, end)..end]), b' ');
                callees.keys.push(key(tail.unwrap_or_else(spliced)));
                callees.ends.push(end as u32);
            }
        }
        callees
    }

    /// Notes `name(`, `name (` and `(name)(`, and gives the offsets of the `(` that need a closer
    /// look. They follow no pattern, so the loop has no branch on the text.
    fn of_plain_calls(text: &[u8]) -> (Self, Vec<u32>) {
        let (mut keys, mut ends, mut unclear) = (Vec::new(), Vec::new(), Vec::new());
        let (mut plain_count, mut unclear_count) = (0, 0);
        for start in (0..text.len()).step_by(BLOCK) {
            // Every `(` is written to both lists, and kept by counting it.
            if keys.len() < plain_count.max(unclear_count) + BLOCK {
                let room = (keys.len() * 2).max(text.len() / BYTES_PER_CALL) + BLOCK;
                keys.resize(room, 0);
                ends.resize(room, 0);
                unclear.resize(room, 0);
            }
            let mut found = matches(text, start, *b"(");
            while found != 0 {
                let at = start + found.trailing_zeros() as usize;
                found &= found - 1;
                // With too little before it, it is read as if it followed newlines.
                let before: [u8; TAIL + 1] = text[..at]
                    .last_chunk()
                    .copied()
                    .unwrap_or([b'\n'; TAIL + 1]);
                let gap = usize::from((before[TAIL] == b' ') | (before[TAIL] == b')'));
                let tail: [u8; TAIL] = std::array::from_fn(|index| before[index + 1 - gap]);
                let is_name = is_name_byte(tail[TAIL - 1]);
                let is_plain = is_name & !has_newline(tail);
                (keys[plain_count], ends[plain_count]) = (key(tail), (at - gap) as u32);
                plain_count += usize::from(is_plain);
                unclear[unclear_count] = at as u32;
                unclear_count +=
                    usize::from(!is_plain & MAY_FOLLOW_NAME[usize::from(tail[TAIL - 1])]);
            }
        }
        keys.truncate(plain_count);
        ends.truncate(plain_count);
        unclear.truncate(unclear_count);
        (Self { keys, ends }, unclear)
    }

    /// The ends of the names that `filter` lets through.
    pub fn ends(&self, filter: &CalleeFilter) -> Vec<usize> {
        let mut ends = Vec::new();
        for (&key, &end) in self.keys.iter().zip(&self.ends) {
            if filter.admits(key) {
                ends.push(end as usize);
            }
        }
        ends
    }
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
fn has_newline(tail: [u8; TAIL]) -> bool {
    tail.into_iter()
        .fold(false, |found, byte| found | (byte == b'\n'))
}

#[inline(always)]
fn key(tail: [u8; TAIL]) -> u16 {
    (u32::from_le_bytes(tail).wrapping_mul(0x9E37_79B1) >> 16) as u16
}

/// The last bytes of a name, with `padding` before one that is too short.
fn tail_of(name: &str, padding: u8) -> [u8; TAIL] {
    let mut tail = [padding; TAIL];
    for (slot, byte) in tail.iter_mut().rev().zip(name.bytes().rev()) {
        *slot = byte;
    }
    tail
}

/// Lets through the callees that may be one of some names. It has a bit for each key.
pub(in crate::c) struct CalleeFilter([u64; 1 << 10]);

impl CalleeFilter {
    pub fn new<'n>(names: impl Iterator<Item = &'n str>) -> Self {
        let mut filter = Self([0; _]);
        for name in names {
            match TAIL.saturating_sub(name.len()) {
                0 => filter.admit(key(tail_of(name, b' '))),
                1 => {
                    for before in (0..=u8::MAX).filter(|&byte| !is_name_byte(byte)) {
                        filter.admit(key(tail_of(name, before)));
                    }
                }
                // Too much of the key is not the name's own.
                _ => filter.0.fill(u64::MAX),
            }
        }
        filter
    }

    fn admit(&mut self, key: u16) {
        self.0[usize::from(key / 64)] |= 1 << (key % 64);
    }

    fn admits(&self, key: u16) -> bool {
        self.0[usize::from(key / 64)] & 1 << (key % 64) != 0
    }
}
