//! Finding where some names stand in a file, without making tokens.

use std::cell::Cell;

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
    /// With two more, so that the last block has a next.
    bits: [u64; SECTION / BLOCK + 2],
    blocks: usize,
    /// Whether a splice has been seen to divide a name.
    pub has_splices: Cell<bool>,
}

impl Key {
    pub fn of(name: &str) -> Self {
        let bytes = name.as_bytes();
        let word = |start: usize| {
            let (mut word, rest) = ([0; 8], &bytes[start..bytes.len().min(start + 8)]);
            word[..rest.len()].copy_from_slice(rest);
            word
        };
        Self::of_words(word, bytes.len())
    }

    /// Hashes the first and the last eight bytes of a name, with no branch on its length. `word`
    /// gives eight bytes from an offset, of which those past its end do not count.
    #[inline(always)]
    fn of_words(word: impl Fn(usize) -> [u8; 8], length: usize) -> Self {
        let last = length.saturating_sub(8);
        let outside = 8 * (last + 8 - length) as u32;
        let inside = |start| u64::from_le_bytes(word(start)).wrapping_shl(outside);
        let (head, tail) = (
            inside(0) ^ 0x243F_6A88_85A3_08D3,
            inside(last) ^ 0x9E37_79B9_7F4A_7C15,
        );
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

    /// Adds the name at `start` to `found`, if it is one of the exact names.
    #[inline(always)]
    pub(super) fn add_if_exact(
        &self,
        text: &str,
        (start, key): (usize, Key),
        found: &mut Vec<Span>,
    ) {
        let (word, bit) = key.slot();
        if self.filter[word] & bit != 0 {
            self.look_up(text, start, found);
        }
    }

    #[cold]
    fn look_up(&self, text: &str, start: usize, found: &mut Vec<Span>) {
        let (name, end) = name_at(text, start);
        // The rest of a name after a splice is no name.
        if self.exact.contains(&*name) && name_start(text.as_bytes(), end) == start {
            found.push(Span::new(start, end));
        }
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
        let (text, mut found) = (self.text(), Vec::new());
        for section in sections {
            NameBytes::new(self, section)
                .for_each_name(|start, key| names.add_if_exact(text, (start, key), &mut found));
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

    /// Gives the offset and the key of each name.
    #[inline(always)]
    pub fn for_each_name(&self, mut visit: impl FnMut(usize, Key)) {
        let mut carry = 0;
        for (index, pair) in self.bits[..=self.blocks].windows(2).enumerate() {
            let mut starts = pair[0] & !(pair[0] << 1 | carry);
            carry = pair[0] >> (BLOCK - 1);
            if starts == 0 {
                continue;
            }
            let (start, bits) = (
                self.start + index * BLOCK,
                u128::from(pair[1]) << BLOCK | u128::from(pair[0]),
            );
            let window = self.text.as_bytes()[start..].first_chunk();
            while starts != 0 {
                let at = starts.trailing_zeros() as usize;
                starts &= starts - 1;
                let length = ((bits >> at) as u64).trailing_ones() as usize;
                let key = window.and_then(|window| plain_key(window, at, length));
                visit(start + at, key.unwrap_or_else(|| self.key_at(start + at)));
            }
        }
    }

    #[cold]
    fn key_at(&self, start: usize) -> Key {
        let (name, end) = name_at(self.text, start);
        self.has_splices
            .update(|has| has || name.len() < end - start);
        Key::of(&name)
    }
}

/// The key of a name that starts in the first block of `window`, unless it may go on past
/// `length`: after a splice, or in the next section.
#[inline(always)]
fn plain_key(window: &[u8; 2 * BLOCK + 8], start: usize, length: usize) -> Option<Key> {
    let word = |at: usize| {
        window[start + at..]
            .first_chunk()
            .copied()
            .unwrap_or_default()
    };
    let next = window[start + length];
    (!is_name_byte(next) & (next != b'\\')).then(|| Key::of_words(word, length))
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
