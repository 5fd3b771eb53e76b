//! What is kept of a file's names when its text is not: a Bloom filter for each section.

use super::file::File;
use super::names::{Key, NameBytes, Names, SECTION};
use crate::source::Span;

/// A filter has a bit for this many bytes. It then lets through some 3 in 10,000 absent names.
const BYTES_PER_BIT: usize = 2;
const WORDS_PER_SECTION: usize = SECTION / BYTES_PER_BIT / 64;
/// A small file has more different names for its size.
const SPARE_WORDS: usize = 24;

/// Where a name is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Depth {
    Anywhere,
    /// Outside directives and the bodies of functions, which is where things are declared.
    Top,
}

pub(super) struct Digest {
    words: Box<[u64]>,
    /// Whether a splice divides any name.
    pub has_splices: bool,
}

impl Digest {
    /// Also gives the [mentions](File::mentions) of `names`, since it passes them anyway.
    pub fn new(file: &File, names: &Names) -> (Self, Vec<Span>) {
        let size = file.text().len() / BYTES_PER_BIT / 64 + SPARE_WORDS;
        let mut words = vec![0; size.min(file.sections() * WORDS_PER_SECTION)];
        let (mut mentions, mut has_splices) = (Vec::new(), false);
        for (section, filter) in words.chunks_mut(WORDS_PER_SECTION).enumerate() {
            let mut insert = |key, depth| {
                for (index, bits) in probes(key, depth, filter.len()) {
                    filter[index] |= bits;
                }
            };
            let mut bytes = NameBytes::new(file, section);
            bytes.for_each_name(|span, key| {
                insert(key, Depth::Anywhere);
                if names.is_at(file.text(), span, key) {
                    mentions.push(span);
                }
            });
            has_splices |= bytes.has_splices.get();
            bytes.leave_out(&file.outline.directives, |it| Some(it.span));
            bytes.leave_out(&file.outline.functions, |it| Some(it.body));
            bytes.for_each_name(|_, key| insert(key, Depth::Top));
        }
        names.add_prefixed(file, &mut mentions);
        let words = words.into();
        (Self { words, has_splices }, mentions)
    }

    /// The sections that may hold one of the names with these keys.
    pub fn sections(&self, keys: &[Key], depth: Depth) -> impl Iterator<Item = usize> {
        let filters = self.words.chunks(WORDS_PER_SECTION).enumerate();
        filters.filter_map(move |(section, filter)| {
            let has = |(index, bits): (usize, u64)| filter[index] & bits == bits;
            let mut probes = keys.iter().map(|&key| probes(key, depth, filter.len()));
            probes
                .any(|probes| probes.into_iter().all(has))
                .then_some(section)
        })
    }
}

/// Two words of a filter of `size` words, and three bits of each.
#[inline(always)]
fn probes(Key(key): Key, depth: Depth, size: usize) -> [(usize, u64); 2] {
    let key = match depth {
        Depth::Anywhere => key,
        Depth::Top => key.rotate_left(23),
    };
    [key as u32, (key >> 32) as u32].map(|half| {
        let bit = |shift: u32| 1u64.wrapping_shl(half >> shift);
        let index = (u64::from(half) * size as u64) >> 32;
        (index as usize, bit(0) | bit(6) | bit(12))
    })
}
