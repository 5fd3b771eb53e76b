//! Finding where some names stand in a file, without making tokens.

use std::cell::Cell;
use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*, u8x64};
use memchr::memmem::Finder;
use rustc_hash::FxHashSet;

use super::characters::{is_name_byte, name_at, name_start};
use super::file::File;
use crate::source::Span;

/// The bytes that are searched at a time.
pub(super) const SECTION: usize = 32 << 10;
/// As many bytes as a word has bits.
const BLOCK: usize = 64;
const FILTER_WORDS: usize = 1 << 10;

/// A hash of a name. Two names may have the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key(pub(super) u64);

/// The names that are wanted. One that ends in `*` stands for all that start so.
pub(crate) struct Names {
    exact: FxHashSet<String>,
    prefixes: Vec<String>,
    /// A bit for the key of each exact name.
    filter: Box<[u64; FILTER_WORDS]>,
}

/// A bit for each byte of a section that belongs to a name in code.
#[derive(Clone)]
pub(super) struct NameBytes<'a> {
    text: &'a str,
    start: usize,
    /// With one more for the byte that follows the section.
    bits: [u64; SECTION / BLOCK + 1],
    blocks: usize,
    /// Whether a splice has been seen to divide a name.
    pub has_splices: Cell<bool>,
}

impl Key {
    pub fn of(name: &str) -> Self {
        let bytes = name.as_bytes();
        let (mut head, mut tail, length) = ([0; 8], [0; 8], bytes.len().min(8));
        head[..length].copy_from_slice(&bytes[..length]);
        tail[8 - length..].copy_from_slice(&bytes[bytes.len() - length..]);
        Self::of_ends(head, tail, bytes.len())
    }

    /// The same for a name within a text, with no branch on its length.
    #[inline(always)]
    fn within(text: &str, name: Range<usize>) -> Self {
        let bytes = text.as_bytes();
        match (
            bytes[name.start..].first_chunk(),
            bytes[..name.end].last_chunk(),
        ) {
            (Some(&head), Some(&tail)) => Self::of_ends(head, tail, name.len()),
            _ => Self::of(text.get(name).unwrap_or_default()),
        }
    }

    /// Hashes the first and the last bytes of a name, less those that lie outside it.
    #[inline(always)]
    fn of_ends(head: [u8; 8], tail: [u8; 8], length: usize) -> Self {
        let outside = 8 * (8 - length.clamp(1, 8));
        let head = u64::from_le_bytes(head) << outside ^ 0x243F_6A88_85A3_08D3;
        let tail = u64::from_le_bytes(tail) >> outside ^ 0x9E37_79B9_7F4A_7C15;
        let product = u128::from(head) * u128::from(tail.wrapping_add(length as u64));
        Self(product as u64 ^ (product >> 64) as u64)
    }

    /// A word of a filter, and a bit of that.
    fn slot(self) -> (usize, u64) {
        (self.0 as usize % FILTER_WORDS, 1 << (self.0 >> 58))
    }
}

impl Names {
    pub fn new<'n>(names: impl IntoIterator<Item = &'n str>) -> Self {
        let (mut exact, mut prefixes) = (FxHashSet::default(), Vec::new());
        for name in names {
            match name.strip_suffix('*') {
                Some(prefix) => prefixes.push(prefix.to_owned()),
                None => exact.extend([name.to_owned()]),
            }
        }
        prefixes.sort_unstable();
        prefixes.dedup_by(|longer, shorter| longer.starts_with(&*shorter));
        let mut filter = Box::new([0; _]);
        for (word, bit) in exact.iter().map(|name| Key::of(name).slot()) {
            filter[word] |= bit;
        }
        Self {
            exact,
            prefixes,
            filter,
        }
    }

    /// Whether one of the exact names is at `span`.
    #[inline(always)]
    pub(super) fn is_at(&self, text: &str, span: Span, key: Key) -> bool {
        let (word, bit) = key.slot();
        self.filter[word] & bit != 0 && self.is_exactly_at(text, span)
    }

    #[cold]
    fn is_exactly_at(&self, text: &str, span: Span) -> bool {
        self.exact.contains(&*name_at(text, span.start()).0)
            // The rest of a name after a splice is no name.
            && name_start(text.as_bytes(), span.end()) == span.start()
    }

    /// Adds the places of the names that end in `*` to those of the others.
    pub(super) fn add_prefixed(&self, file: &File, found: &mut Vec<Span>) {
        let (text, exact) = (file.text(), found.len());
        for prefix in &self.prefixes {
            for start in memchr::memmem::find_iter(text.as_bytes(), prefix) {
                let span = Span::new(start, name_at(text, start).1);
                if start < span.end() && file.is_name_in_code(span) {
                    found.push(span);
                }
            }
        }
        if found.len() > exact {
            found.sort();
            found.dedup();
        }
    }
}

impl File {
    /// Where one of `names` stands outside comments and literals, from the top.
    pub fn mentions(&self, names: &Names) -> Vec<Span> {
        let mut found = self.mentions_in(0..self.sections(), names);
        names.add_prefixed(self, &mut found);
        found
    }

    /// The same for the exact names, in some sections.
    pub fn mentions_in(&self, sections: impl Iterator<Item = usize>, names: &Names) -> Vec<Span> {
        let mut found = Vec::new();
        for section in sections {
            NameBytes::new(self, section).for_each_name(|span, key| {
                if names.is_at(self.text(), span, key) {
                    found.push(span);
                }
            });
        }
        found
    }

    /// The same for one name that no splice divides, which is quicker found by its bytes.
    pub(super) fn plain_mentions_in(
        &self,
        sections: impl Iterator<Item = usize>,
        name: &str,
    ) -> Vec<Span> {
        let (text, finder) = (self.text(), Finder::new(name));
        let mut found = Vec::new();
        for start in sections.map(|section| section * SECTION) {
            let end = text.len().min(start + SECTION + name.len() - 1);
            let spans = finder
                .find_iter(&text.as_bytes()[start..end])
                .map(|at| Span::new(start + at, start + at + name.len()));
            found.extend(spans.filter(|span| self.is_name_in_code(*span)));
        }
        found
    }

    fn is_name_in_code(&self, span: Span) -> bool {
        name_at(self.text(), span.start()).1 == span.end()
            && name_start(self.text().as_bytes(), span.end()) == span.start()
            && self.outline.text_at(span.start()).is_none()
    }

    pub(super) fn sections(&self) -> usize {
        self.text().len().div_ceil(SECTION)
    }
}

impl<'a> NameBytes<'a> {
    pub fn new(file: &'a File, section: usize) -> Self {
        let (text, start) = (file.text(), section * SECTION);
        let bytes = text.as_bytes().get(start..).unwrap_or_default();
        let (blocks, rest) = bytes[..bytes.len().min(SECTION)].as_chunks();
        let mut last = [0; BLOCK];
        last[..rest.len()].copy_from_slice(rest);
        let mut this = Self {
            text,
            start,
            bits: [0; _],
            blocks: blocks.len() + 1,
            has_splices: Cell::default(),
        };
        dispatch!(Level::new(), simd => {
            let (mut previous, mut carry) = (0, 0);
            for (bits, block) in this.bits.iter_mut().zip(blocks.iter().chain([&last])) {
                let (word_bytes, digits) = classify(simd, block);
                // Adding the first bit of a run clears it, which takes the numbers out.
                let numbers = digits & !(word_bytes << 1 | previous >> (BLOCK - 1));
                let sum = u128::from(word_bytes) + u128::from(numbers) + carry;
                *bits = word_bytes & sum as u64;
                (previous, carry) = (word_bytes, sum >> BLOCK);
            }
        });
        // A name belongs to the section that it starts in.
        if start > 0 && !bytes.is_empty() && is_name_byte(text.as_bytes()[start - 1]) {
            let length = bytes.iter().take_while(|&&byte| is_name_byte(byte)).count();
            this.leave_out(&[Span::new(start, start + length)], |span| *span);
        }
        this.leave_out(&file.outline.comments, |span| *span);
        this.leave_out(&file.outline.literals, |span| *span);
        this
    }

    /// Leaves out the spans that `span` gives for some items, which are in order and apart.
    pub fn leave_out<T>(&mut self, items: &[T], span: impl Fn(&T) -> Span) {
        let end = self.start + SECTION;
        let passed = items.partition_point(|it| span(it).end() <= self.start);
        let spans = items[passed..].iter().map(span);
        for span in spans.take_while(|span| span.start() < end) {
            let from = span.start().saturating_sub(self.start);
            let to = span.end().clamp(self.start, end) - self.start;
            let (before, after) = (!(!0 << (from % BLOCK)), !0 << (to % BLOCK));
            match &mut self.bits[from / BLOCK..=to / BLOCK] {
                [only] => *only &= before | after,
                [first, middle @ .., last] => {
                    *first &= before;
                    middle.fill(0);
                    *last &= after;
                }
                [] => {}
            }
        }
    }

    #[inline(always)]
    pub fn subtract(&mut self, other: &Self) {
        (self.bits.iter_mut().zip(&other.bits)).for_each(|(bits, theirs)| *bits &= !theirs);
    }

    #[inline(always)]
    pub fn for_each_name(&self, mut visit: impl FnMut(Span, Key)) {
        let (mut carry, mut open) = (0, None);
        for (index, &bits) in self.bits[..self.blocks].iter().enumerate() {
            let follows_name = bits << 1 | carry;
            let (mut starts, mut ends) = (bits & !follows_name, !bits & follows_name);
            carry = bits >> (BLOCK - 1);
            let next = |set: &mut u64| {
                let offset = self.start + index * BLOCK + set.trailing_zeros() as usize;
                *set &= set.wrapping_sub(1);
                offset
            };
            while ends != 0 {
                let start = open.take().unwrap_or_else(|| next(&mut starts));
                let (span, key) = self.name(start, next(&mut ends));
                visit(span, key);
            }
            if starts != 0 {
                open = Some(next(&mut starts));
            }
        }
    }

    #[inline(always)]
    fn name(&self, start: usize, end: usize) -> (Span, Key) {
        // It may go on after a splice, or in the next section.
        if self.text.as_bytes().get(end) == Some(&b'\\') || end == self.start + SECTION {
            let (name, end) = name_at(self.text, start);
            self.has_splices
                .update(|has| has || name.len() < end - start);
            return (Span::new(start, end), Key::of(&name));
        }
        (Span::new(start, end), Key::within(self.text, start..end))
    }
}

/// A bit for each byte of `block` that [`is_name_byte`], and one for each digit.
#[inline(always)]
fn classify<S: Simd>(simd: S, block: &[u8; BLOCK]) -> (u64, u64) {
    let bytes = u8x64::load_array_ref(simd, block);
    let is_letter = ((bytes | 0x20) - b'a').simd_lt(26);
    let is_digit = (bytes - b'0').simd_lt(10);
    let is_other = bytes.simd_eq(b'_') | bytes.simd_eq(b'$') | bytes.simd_gt(0x7F);
    (
        (is_letter | is_digit | is_other).to_bitmask(),
        is_digit.to_bitmask(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn starts(text: &str, name: &str) -> Vec<usize> {
        let mentions = File::of_text(text).mentions(&Names::new([name]));
        mentions.into_iter().map(Span::start).collect()
    }

    #[test]
    fn a_mention_is_a_whole_name_in_code() {
        let text = "why; whys; \"why\"; /* why */ so\\\nwhy éwhy w\\\nhy(why)";
        assert_eq!(starts(text, "why"), [0, 42, 48]);
        assert_eq!(starts(text, "why*"), [0, 5, 48]);
    }

    #[test]
    fn a_name_is_found_once_wherever_it_falls() {
        for name in ["a", "rather_long_name"] {
            for start in (0..70).chain(SECTION - 20..SECTION + 2) {
                let text = format!("{}{name}", " ".repeat(start));
                assert_eq!(starts(&text, name), [start]);
                assert_eq!(starts(&format!("{text} /*{text}*/ x{name}"), name), [start]);
                assert_eq!(
                    starts(&format!("{}1 {name}", "1".repeat(start)), name),
                    [start + 2]
                );
            }
        }
    }
}
