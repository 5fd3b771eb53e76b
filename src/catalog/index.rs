//! Finding the entries that are near a message, without comparing it with them all.

use rustc_hash::FxHashMap;

use super::{Catalog, Entry};
use crate::message::{Fit, Message, Pattern};

/// How many entries that share a word with a message are looked at for a suggestion.
const MOST_NEIGHBOURS: usize = 64;
/// How many of those are then compared letter by letter.
const MOST_COMPARED: usize = 2;
/// Longer texts are not compared letter by letter, which takes the square of their length.
const LONGEST_COMPARED: usize = 300;
const CLOSE_ENOUGH: f64 = 0.8;
/// An entry with fewer fixed letters, such as `%s: %s`, says nothing about what it would cover.
const FEWEST_FIXED_LETTERS: usize = 4;

pub(crate) struct Index<'c> {
    catalog: &'c Catalog,
    patterns: Vec<Pattern<'c>>,
    /// The entries that have each word.
    by_word: FxHashMap<&'c str, Vec<u32>>,
    /// The entries with a part that varies, each under the rarest word that a text must have to
    /// fit it, or under the empty word.
    general: FxHashMap<&'c str, Vec<u32>>,
}

impl<'c> Index<'c> {
    pub fn new(catalog: &'c Catalog) -> Self {
        let entries = catalog.entries.iter();
        let patterns: Vec<_> = entries
            .map(|entry| Pattern::new(&entry.message, catalog.ellipsis()))
            .collect();
        let mut by_word: FxHashMap<_, Vec<u32>> = FxHashMap::default();
        for (number, entry) in (0..).zip(&catalog.entries) {
            for word in words(entry.message.key()) {
                by_word.entry(word).or_default().push(number);
            }
        }
        let mut general: FxHashMap<_, Vec<u32>> = FxHashMap::default();
        for (number, pattern) in (0..).zip(&patterns) {
            let parts: Vec<_> = pattern.fixed_parts().collect();
            let letters = parts
                .iter()
                .flat_map(|part| part.chars())
                .filter(|c| c.is_alphabetic());
            if parts.len() > 1 && letters.take(FEWEST_FIXED_LETTERS).count() == FEWEST_FIXED_LETTERS
            {
                let rarest = pattern
                    .whole_parts()
                    .flat_map(words)
                    .min_by_key(|word| by_word.get(word).map(Vec::len));
                general
                    .entry(rarest.unwrap_or_default())
                    .or_default()
                    .push(number);
            }
        }
        Self {
            catalog,
            patterns,
            by_word,
            general,
        }
    }

    /// Of the entries with a part that varies, the one that says most about `text`.
    pub fn covering(&self, text: &str) -> Option<(&'c Entry, Fit)> {
        let mut keys: Vec<_> = words(text).chain([""]).collect();
        keys.sort_unstable();
        keys.dedup();
        let candidates = keys
            .into_iter()
            .filter_map(|word| self.general.get(word))
            .flatten();
        let fitting = candidates.filter_map(|&number| {
            let pattern = &self.patterns[number as usize];
            Some((
                pattern.fit(text)?,
                pattern.specificity(),
                std::cmp::Reverse(number),
            ))
        });
        let (fit, _, number) = fitting.max()?;
        Some((&self.catalog.entries[number.0 as usize], fit))
    }

    /// The entry that `message` may be a slip for.
    pub fn nearest(&self, message: &Message) -> Option<&'c Entry> {
        let text = message.key();
        let mut postings: Vec<_> = words(text)
            .filter_map(|word| self.by_word.get(word))
            .collect();
        postings.sort_by_key(|entries| entries.len());
        let mut neighbours: Vec<u32> = postings
            .into_iter()
            .flatten()
            .copied()
            .take(MOST_NEIGHBOURS)
            .collect();
        neighbours.sort_unstable();
        let is_comparable = |entry: &Entry| {
            let lengths = [text.len(), entry.message.key().len()];
            let (shorter, longer) = (lengths[0].min(lengths[1]), lengths[0].max(lengths[1]));
            longer <= LONGEST_COMPARED && shorter as f64 >= longer as f64 * CLOSE_ENOUGH
        };
        let mut sharing: Vec<_> = (neighbours.chunk_by(|a, b| a == b))
            .map(|run| (run.len(), &self.catalog.entries[run[0] as usize]))
            .filter(|(_, entry)| is_comparable(entry))
            .collect();
        sharing.sort_by_key(|&(shared, entry)| {
            (
                std::cmp::Reverse(shared),
                entry.message.key().len().abs_diff(text.len()),
            )
        });
        let scored = sharing
            .into_iter()
            .take(MOST_COMPARED)
            .map(|(_, entry)| (likeness(text, entry.message.key()), entry));
        let best = scored.rev().max_by(|a, b| a.0.total_cmp(&b.0))?;
        (best.0 >= CLOSE_ENOUGH).then_some(best.1)
    }
}

/// From 0 to 1. A shared start and end are left out of the slow part.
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
    let distance = strsim::generic_levenshtein(&middles[0], &middles[1]);
    // Slips are short, however long the part that two messages have in common.
    const LONGEST_CREDITED: usize = 48;
    1.0 - distance as f64 / a.len().max(b.len()).min(LONGEST_CREDITED) as f64
}

fn is_separator(character: char) -> bool {
    !character.is_alphanumeric()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator).filter(|word| word.len() > 1)
}

#[cfg(test)]
mod tests {
    use super::*;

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
        let index = Index::new(&catalog);
        let covering = |text| index.covering(text).map(|(entry, _)| entry.message.text());
        assert_eq!(covering("Can't stir soup"), Some("Can't stir %s"));
        assert_eq!(covering("Overboiled"), Some("%sboiled"));
        assert_eq!(covering("Soup: cold"), None);
    }

    #[test]
    fn only_a_close_entry_is_suggested() {
        let catalog = catalog();
        let index = Index::new(&catalog);
        let nearest = |text| {
            index
                .nearest(&Message::new(text))
                .map(|entry| entry.message.text())
        };
        assert_eq!(nearest("Kettle %s is emtpy"), Some("Kettle %s is empty"));
        assert_eq!(nearest("Kettle has no plug"), None);
    }
}
