//! Finding the message that an entry was once for, by the words that they share.

use rustc_hash::FxHashMap;

use super::entry::Entry;
use crate::message::{Ellipsis, Message, Pattern};

/// The share of their letters that two texts must have in common, in percent.
const LEAST_PERCENT: usize = 55;
/// One word in common is chance.
const FEWEST_SHARED_WORDS: usize = 2;

/// Some messages, each with a value, under each of their words.
pub(crate) struct Lookalikes<T> {
    /// With the number of letters in the words of its message.
    values: Vec<(T, usize)>,
    by_word: FxHashMap<String, Vec<usize>>,
}

impl<T> Lookalikes<T> {
    pub fn new<'m>(messages: impl Iterator<Item = (&'m Message, T)>) -> Self {
        let (mut values, mut by_word) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for (index, (message, value)) in messages.enumerate() {
            let words = words(message);
            values.push((value, words.iter().map(String::len).sum()));
            for word in words {
                by_word.entry(word).or_default().push(index);
            }
        }
        Self { values, by_word }
    }

    /// The value of the message that is most like an entry. Of equals, the first is taken.
    pub fn nearest(&self, entry: &Entry) -> Option<&T> {
        let scored = entry.patterns().flat_map(|it| self.scores(&words(it)));
        let (_, index) = scored.max_by_key(|&(score, index)| (score, std::cmp::Reverse(index)))?;
        Some(&self.values[index].0)
    }

    /// The percentage and the index of each message that is near enough.
    fn scores(&self, words: &[String]) -> Vec<(usize, usize)> {
        let mut shared = FxHashMap::<usize, (usize, usize)>::default();
        for word in words {
            for &index in self.by_word.get(word).into_iter().flatten() {
                let (count, letters) = shared.entry(index).or_default();
                (*count, *letters) = (*count + 1, *letters + word.len());
            }
        }
        let own: usize = words.iter().map(String::len).sum();
        let score = |(index, (count, letters)): (usize, (usize, usize))| {
            let percent = 200 * letters / (own + self.values[index].1);
            (count >= FEWEST_SHARED_WORDS && percent >= LEAST_PERCENT).then_some((percent, index))
        };
        shared.into_iter().filter_map(score).collect()
    }
}

/// The different words of its fixed text, in lower case.
fn words(message: &Message) -> Vec<String> {
    let pattern = Pattern::new(message, Ellipsis::Literal);
    let parts = pattern.fixed_parts();
    let words = parts.flat_map(|part| part.split(|it: char| !it.is_alphanumeric()));
    let words = words.filter(|word| !word.is_empty());
    let mut words: Vec<_> = words.map(str::to_lowercase).collect();
    words.sort_unstable();
    words.dedup();
    words
}
