//! What is kept of a file's names when its text is not: a Bloom filter for each section.

use fearless_simd::{Level, dispatch};

use super::file::File;
use super::names::{Key, NameBytes, Names};
use super::outline::DirectiveKind;
use crate::source::Span;

/// The words of the largest filter. Each other has half as many as the next.
const MOST_WORDS: usize = 512;

/// Where a name is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Depth {
    /// But for the name in a `#define`, which has an index of its own.
    Anywhere,
    /// Outside directives and the bodies of functions, which is where things are declared.
    Top,
}

pub(super) struct Digest {
    pub filters: Vec<Filter>,
    /// Whether a splice divides any name.
    pub has_splices: bool,
}

pub(super) struct Filter {
    pub section: u32,
    pub depth: Depth,
    pub words: Box<[u64]>,
}

impl Depth {
    /// The most bits of a word that are set on average. That lets through about one absent name
    /// in 1,000, or in 50,000: many more are looked for at the top.
    fn most_bits(self) -> usize {
        match self {
            Self::Anywhere => 18,
            Self::Top => 9,
        }
    }
}

impl Digest {
    /// Also gives the [mentions](File::mentions) of `names`, since it passes them anyway.
    pub fn new(file: &File, names: &Names) -> (Self, Vec<Span>) {
        // Compiled for each processor, since newer ones shift and count bits in a third of the steps.
        dispatch!(Level::new(), _ => Self::read(file, names))
    }

    #[inline(always)]
    fn read(file: &File, names: &Names) -> (Self, Vec<Span>) {
        let (mut filters, mut mentions, mut has_splices) = (Vec::new(), Vec::new(), false);
        let (text, outline) = (file.text(), &file.outline);
        for section in 0..file.sections() {
            let mut bytes = NameBytes::new(file, section);
            bytes.leave_out(&outline.directives, |it| match it.kind {
                DirectiveKind::Define { name } => Span::new(it.span.start(), name.end()),
                _ => it.span,
            });
            let mut top = bytes.clone();
            top.leave_out(&outline.directives, |it| it.span);
            top.leave_out(&outline.functions, |it| it.body);
            bytes.subtract(&top);
            // The second filter goes on from the first, so that no name is hashed twice.
            let mut words = [0; MOST_WORDS];
            for (bytes, depth) in [(&top, Depth::Top), (&bytes, Depth::Anywhere)] {
                bytes.for_each_name(
                    #[inline(always)]
                    |start, key| {
                        for (index, bits) in probes(key, MOST_WORDS) {
                            words[index] |= bits;
                        }
                        names.add_if_exact(text, (start, key), &mut mentions);
                    },
                );
                has_splices |= bytes.has_splices.get();
                filters.extend(Filter::new(&words, section, depth));
            }
        }
        mentions.sort();
        names.add_prefixed(file, &mut mentions);
        (
            Self {
                filters,
                has_splices,
            },
            mentions,
        )
    }
}

impl Filter {
    /// The smallest that will do, unless there is no name.
    #[inline(always)]
    fn new(words: &[u64; MOST_WORDS], section: usize, depth: Depth) -> Option<Self> {
        let bits: usize = words.iter().map(|word| word.count_ones() as usize).sum();
        let size = bits
            .div_ceil(depth.most_bits())
            .next_power_of_two()
            .min(MOST_WORDS);
        let mut kept = Box::<[u64]>::from(&words[..size]);
        for part in words[size..].chunks(size) {
            kept.iter_mut()
                .zip(part)
                .for_each(|(word, more)| *word |= more);
        }
        (bits > 0).then_some(Self {
            section: section as u32,
            depth,
            words: kept,
        })
    }
}

/// Two words of a filter of `size` words, and three bits of each.
#[inline(always)]
pub(super) fn probes(Key(key): Key, size: usize) -> [(usize, u64); 2] {
    [key as u32, (key >> 32) as u32]
        .map(|half| (half as usize & (size - 1), TRIPLES[half as usize >> 21]))
}

/// Words with three bits at random. Looking one up is quicker than making it.
static TRIPLES: [u64; 1 << 11] = {
    let (mut words, mut index, mut random) = ([0u64; _], 0, 1u64);
    while index < words.len() {
        random = random.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
        words[index] |= 1 << (random >> 58);
        index += (words[index].count_ones() == 3) as usize;
    }
    words
};
