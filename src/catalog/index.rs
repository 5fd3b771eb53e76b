//! Finding the entries that are near a message, without comparing it with them all.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::entry::Entry;
use super::wording::{FEWEST_FIXED_LETTERS, fold};
use crate::message::{Ellipsis, Fit, Pattern};

/// How many entries that share a word with a message are looked at for a suggestion.
const MOST_NEIGHBOURS: usize = 64;
/// How many of those are then compared letter by letter.
const MOST_COMPARED: usize = 2;
/// Longer texts are not compared letter by letter, which takes the square of their length.
const LONGEST_COMPARED: usize = 300;
const CLOSE_ENOUGH: f64 = 0.8;

/// The numbers of entries, under the hashes of words.
#[derive(Debug)]
pub(super) struct Index {
    /// The entries that have each word.
    by_word: Postings,
    /// The entries that other texts may fit, each under the rarest word that a text must have to
    /// fit it, or under the empty word.
    general: Postings,
    /// For each of those, the [`signature`] of all the words that such a text must have.
    needs: Vec<u64>,
    ellipsis: Ellipsis,
    has_wordings: bool,
}

/// The numbers of entries, in order, by a word's hash. Words with one hash only add candidates.
#[derive(Debug)]
struct Postings(FxHashMap<u32, SmallVec<[u32; 4]>>);

impl Postings {
    fn new<'w>(room: usize, pairs: impl Iterator<Item = (&'w str, u32)>) -> Self {
        let mut by_hash = FxHashMap::with_capacity_and_hasher(room, FxBuildHasher);
        for (word, number) in pairs {
            by_hash
                .entry(hash(word))
                .or_insert_with(SmallVec::new)
                .push(number);
        }
        Self(by_hash)
    }

    fn of(&self, word: &str) -> impl ExactSizeIterator<Item = usize> + use<'_> {
        let numbers = self.0.get(&hash(word)).map_or(&[][..], |numbers| numbers);
        numbers.iter().map(|&number| number as usize)
    }
}

/// The case of the first letter does not count.
fn hash(word: &str) -> u32 {
    let mut letters = word.chars();
    let first = letters.next().and_then(|first| first.to_lowercase().next());
    FxBuildHasher.hash_one((first, letters.as_str())) as u32
}

/// A bit for each word, which several words share.
fn signature<'w>(words: impl Iterator<Item = &'w str>) -> u64 {
    words.fold(0, |bits, word| bits | 1 << (hash(word) % u64::BITS))
}

impl Index {
    pub fn new(entries: &[Entry], ellipsis: Ellipsis) -> Self {
        let numbered = || entries.iter().zip(0..);
        let count = entries.len();
        let by_word = Postings::new(
            count,
            numbered().flat_map(|(entry, number)| {
                words(entry.message.key()).map(move |word| (word, number))
            }),
        );
        let mut needs = vec![u64::MAX; count];
        let patterns = numbered().flat_map(|(entry, number)| {
            entry
                .patterns()
                .map(move |message| (entry, message, number))
        });
        let general = Postings::new(
            count / 2,
            patterns.filter_map(|(entry, message, number)| {
                let pattern = Pattern::new(message, ellipsis);
                if entry.wordings.is_empty() && !may_cover(&pattern) {
                    return None;
                }
                let needed: SmallVec<[_; 16]> = pattern.whole_parts().flat_map(words).collect();
                needs[number as usize] &= signature(needed.iter().copied());
                let rarest = needed.into_iter().min_by_key(|word| by_word.of(word).len());
                Some((rarest.unwrap_or_default(), number))
            }),
        );
        Self {
            by_word,
            general,
            needs,
            ellipsis,
            has_wordings: entries.iter().any(|entry| !entry.wordings.is_empty()),
        }
    }

    /// The entries that `text` fits, each with how well, and with how much of it they pin down.
    pub fn fitting(&self, entries: &[Entry], text: &str) -> Vec<(usize, Fit, usize)> {
        let folded = if self.has_wordings {
            fold(text)
        } else {
            String::new()
        };
        let mut keys: Vec<_> = words(text).chain([""]).collect();
        keys.sort_unstable();
        keys.dedup();
        let has = signature(keys.iter().copied());
        let candidates = keys.into_iter().flat_map(|word| self.general.of(word));
        let mut candidates: Vec<_> = candidates
            .filter(|&it| self.needs[it] & !has == 0)
            .collect();
        candidates.sort_unstable();
        candidates.dedup();
        let fit = |number: usize| {
            let entry = &entries[number];
            let pattern = Pattern::new(&entry.message, self.ellipsis);
            let as_format = pattern.fit(text).filter(|_| may_cover(&pattern));
            let as_written = entry.wordings.iter().filter_map(|it| it.fit(&folded));
            let (fit, said) = as_written
                .chain(as_format.map(|it| (it, pattern.specificity())))
                .max()?;
            Some((number, fit, said))
        };
        candidates.into_iter().filter_map(fit).collect()
    }

    /// The entry that `text` may be a slip for.
    pub fn nearest<'e>(&self, entries: &'e [Entry], text: &str) -> Option<&'e Entry> {
        let mut postings: Vec<_> = words(text).map(|word| self.by_word.of(word)).collect();
        postings.sort_by_key(ExactSizeIterator::len);
        let mut neighbours: Vec<_> = postings
            .into_iter()
            .flatten()
            .take(MOST_NEIGHBOURS)
            .collect();
        neighbours.sort_unstable();
        let is_comparable = |entry: &Entry| {
            let lengths = [text.len(), entry.message.key().len()];
            let (shorter, longer) = (lengths[0].min(lengths[1]), lengths[0].max(lengths[1]));
            longer <= LONGEST_COMPARED && shorter as f64 >= longer as f64 * CLOSE_ENOUGH
        };
        let mut sharing: Vec<_> = (neighbours.chunk_by(|a, b| a == b))
            .map(|run| (run.len(), &entries[run[0]]))
            .filter(|(_, entry)| is_comparable(entry))
            .collect();
        sharing.sort_by_key(|&(shared, entry)| {
            (
                Reverse(shared),
                entry.message.key().len().abs_diff(text.len()),
            )
        });
        let scored = sharing
            .into_iter()
            .take(MOST_COMPARED)
            .map(|(_, entry)| (closest(text, entry), entry));
        let best = scored.rev().max_by(|a, b| a.0.total_cmp(&b.0))?;
        (best.0 >= CLOSE_ENOUGH).then_some(best.1)
    }
}

/// Whether it has a part that varies, and enough that does not.
fn may_cover(pattern: &Pattern) -> bool {
    let characters = pattern.fixed_parts().flat_map(str::chars);
    let mut letters = characters.filter(|c| c.is_alphabetic());
    pattern.fixed_parts().nth(1).is_some() && letters.nth(FEWEST_FIXED_LETTERS - 1).is_some()
}

fn closest(text: &str, entry: &Entry) -> f64 {
    let scores = entry.patterns().map(|it| likeness(text, it.key()));
    scores.fold(0.0, f64::max)
}

/// Up to 1, for equal texts. A shared start and end are left out of the slow part.
fn likeness(a: &str, b: &str) -> f64 {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    let start = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let end = a[start..]
        .iter()
        .rev()
        .zip(b[start..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let middles = [a, b].map(|text| text[start..text.len() - end].to_vec());
    // Slips are short, however long the part that two messages have in common.
    const LONGEST_CREDITED: usize = 48;
    let credited = a.len().max(b.len()).min(LONGEST_CREDITED) as f64;
    // The letters that one has more of than the other are a floor for the distance.
    let mut surplus = [0isize; 256];
    middles[0]
        .iter()
        .for_each(|&byte| surplus[usize::from(byte)] += 1);
    middles[1]
        .iter()
        .for_each(|&byte| surplus[usize::from(byte)] -= 1);
    let floor = surplus
        .iter()
        .map(|count| count.unsigned_abs())
        .sum::<usize>()
        / 2;
    if 1.0 - floor as f64 / credited < CLOSE_ENOUGH {
        return 0.0;
    }
    1.0 - strsim::generic_levenshtein(&middles[0], &middles[1]) as f64 / credited
}

fn is_separator(character: char) -> bool {
    !character.is_alphanumeric()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator).filter(|word| word.len() > 1)
}

#[cfg(test)]
mod tests {
    use crate::catalog::Catalog;
    use crate::message::Message;

    fn catalog() -> Catalog {
        let items = [
            "%s: %s",
            "Can't %s",
            "Can't stir %s",
            "%sboiled",
            "Kettle %s is empty",
        ];
        Catalog::of_text(&format!(
            "=over\n\n=item {}\n\n=back\n",
            items.join("\n\n=item ")
        ))
    }

    #[test]
    fn the_most_specific_entry_covers() {
        let catalog = catalog();
        let covering = |text| {
            catalog
                .whole()
                .covering(text)
                .map(|(entry, _)| entry.message.text())
        };
        assert_eq!(covering("Can't stir soup"), Some("Can't stir %s"));
        assert_eq!(covering("Overboiled"), Some("%sboiled"));
        assert_eq!(covering("Soup: cold"), None);
    }

    #[test]
    fn only_a_close_entry_is_suggested() {
        let catalog = catalog();
        let nearest = |text| {
            catalog
                .nearest(&Message::new(text))
                .map(|entry| entry.message.text())
        };
        assert_eq!(nearest("Kettle %s is emtpy"), Some("Kettle %s is empty"));
        assert_eq!(nearest("Kettle has no plug"), None);
    }
}
