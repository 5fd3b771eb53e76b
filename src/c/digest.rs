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
        let outline = &file.outline;
        for section in 0..file.sections() {
            let mut bytes = NameBytes::new(file, section);
            bytes.leave_out(&outline.directives, |it| match it.kind {
                DirectiveKind::Define { name } => Span::new(it.span.start(), name.end()),
                _ => it.span,
            });
            filters.extend(Filter::new(
                &bytes,
                section,
                Depth::Anywhere,
                |span, key| {
                    if names.is_at(file.text(), span, key) {
                        mentions.push(span);
                    }
                },
            ));
            has_splices |= bytes.has_splices.get();
            bytes.leave_out(&outline.directives, |it| it.span);
            bytes.leave_out(&outline.functions, |it| it.body);
            filters.extend(Filter::new(&bytes, section, Depth::Top, |_, _| {}));
        }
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
    fn new(
        bytes: &NameBytes,
        section: usize,
        depth: Depth,
        mut visit: impl FnMut(Span, Key),
    ) -> Option<Self> {
        let mut words = [0; MOST_WORDS];
        bytes.for_each_name(
            #[inline(always)]
            |span, key| {
                for (index, bits) in probes(key, MOST_WORDS) {
                    words[index] |= bits;
                }
                visit(span, key);
            },
        );
        let bits: usize = words.iter().map(|word| word.count_ones() as usize).sum();
        let size = bits
            .div_ceil(depth.most_bits())
            .next_power_of_two()
            .min(MOST_WORDS);
        let (kept, rest) = words.split_at_mut(size);
        for part in rest.chunks(size) {
            kept.iter_mut()
                .zip(part)
                .for_each(|(word, more)| *word |= more);
        }
        (bits > 0).then(|| Self {
            section: section as u32,
            depth,
            words: (&*kept).into(),
        })
    }
}

/// Two words of a filter of `size` words, and three bits of each.
#[inline(always)]
pub(super) fn probes(Key(key): Key, size: usize) -> [(usize, u64); 2] {
    [key as u32, (key >> 32) as u32].map(|half| {
        let bit = |shift: u32| 1u64.wrapping_shl(half >> shift);
        (half as usize & (size - 1), bit(12) | bit(18) | bit(24))
    })
}
