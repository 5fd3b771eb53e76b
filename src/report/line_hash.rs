//! `primaryLocationLineHash`, the one fingerprint that GitHub's code scanning reads.
//!
//! Any stable text would serve the service. But its upload action works out this value when there
//! is none, and warns of each that differs, so it must be the same.

use std::collections::HashMap;
use std::iter;

use crate::source::{Place, Source};

/// How many UTF-16 units go into a hash, from the start of a line on.
const WINDOW: usize = 100;
const BASE: u64 = 37;
const BYTE_ORDER_MARK: u16 = 0xfeff;
const END_OF_FILE: u16 = 0xffff;

/// By file and line, a hash and how many lines up to that one have it.
#[derive(Default)]
pub(super) struct LineHashes(HashMap<String, Vec<(u64, usize)>>);

impl LineHashes {
    /// The fingerprint of the line on which `place` starts.
    pub fn of(&mut self, place: &Place) -> String {
        let lines = self.0.entry(place.file().to_owned());
        let lines = lines.or_insert_with(|| hash_lines(&place.source));
        let (hash, count) = lines.get(place.line() - 1).copied().unwrap_or_default();
        format!("{hash:x}:{count}")
    }
}

fn hash_lines(source: &Source) -> Vec<(u64, usize)> {
    let is_blank = |unit| unit == u16::from(b' ') || unit == u16::from(b'\t');
    let mark = source.has_byte_order_mark().then_some(BYTE_ORDER_MARK);
    let units: Vec<_> = (mark.into_iter().chain(source.text().encode_utf16()))
        .filter(|&unit| !is_blank(unit))
        .chain([END_OF_FILE])
        .collect();
    let starts = (0..units.len()).filter(|&at| at == 0 || units[at - 1] == u16::from(b'\n'));
    let mut counts = HashMap::new();
    let hash_from = |start| {
        let window = units[start..].iter().chain(iter::repeat(&0)).take(WINDOW);
        let hash = window.fold(0_u64, |hash, &unit| {
            hash.wrapping_mul(BASE).wrapping_add(unit.into())
        });
        let count = counts.entry(hash).or_insert(0);
        *count += 1;
        (hash, *count)
    };
    starts.map(hash_from).collect()
}
