//! The texts of a project, ready to be recognised in a manual that may add to them.

use std::collections::BTreeSet;

use aho_corasick::AhoCorasick;
use miette::IntoDiagnostic;
use rustc_hash::FxHashMap;

use crate::init::words::{is_complaint, is_sentence, words};
use crate::message::{Ellipsis, Message, Pattern};

/// Who has a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Owner {
    /// A call that the settings find already.
    Scan,
    /// The candidate function, or the table, with this index.
    Function(usize),
    Table(usize),
}

pub(crate) struct Pool {
    pub texts: Vec<(Message, Owner)>,
    /// The indexes of the texts that have each of the phrases of `searcher` as their longest.
    by_phrase: Vec<Vec<usize>>,
    searcher: AhoCorasick,
}

impl Pool {
    /// Of equal texts, the first is kept.
    pub fn new(all: impl Iterator<Item = (Message, Owner)>) -> miette::Result<Self> {
        let mut texts: Vec<_> = all.filter(|(text, _)| is_sentence(text.key())).collect();
        texts.sort_by(|a, b| a.0.key().cmp(b.0.key()));
        texts.dedup_by(|a, b| a.0.key() == b.0.key());
        let mut groups: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, (text, _)) in texts.iter().enumerate() {
            for form in forms(text) {
                let parts = Pattern::new(&form, Ellipsis::Literal)
                    .fixed_parts()
                    .map(phrase)
                    .collect::<Vec<_>>();
                let longest = parts
                    .into_iter()
                    .max_by_key(String::len)
                    .unwrap_or_default();
                groups.entry(longest).or_default().push(index);
            }
        }
        let (phrases, by_phrase): (Vec<_>, Vec<_>) = groups.into_iter().unzip();
        Ok(Self {
            texts,
            by_phrase,
            searcher: AhoCorasick::new(phrases).into_diagnostic()?,
        })
    }

    /// Whether a good part of these texts say that something is wrong. A program also prints the
    /// names of its options and its controls, which its manual lists.
    pub fn has_complaints_among(&self, texts: &BTreeSet<usize>) -> bool {
        let complaints = texts
            .iter()
            .filter(|&&it| is_complaint(self.texts[it].0.text()));
        complaints.count() * 4 >= texts.len()
    }

    /// The index of the text that an entry seems to be for: all its words are there, in order, and
    /// they are at least half of the entry's.
    pub fn text_in(&self, entry: &str) -> Option<usize> {
        let own: Vec<_> = words(entry).collect();
        let phrase = phrase(entry);
        let found = self.searcher.find_overlapping_iter(&phrase);
        let indexes = found.flat_map(|it| &self.by_phrase[it.pattern().as_usize()]);
        let shared = |form: Message| {
            let (wanted, mut rest): (Vec<_>, _) = (words(form.key()).collect(), own.iter());
            let is_within = wanted.iter().all(|word| rest.any(|it| it == word));
            (is_within && wanted.len() * 2 >= own.len()).then_some(wanted.len())
        };
        let scored = indexes.filter_map(|&index| {
            let (text, owner) = &self.texts[index];
            Some((
                forms(text).filter_map(shared).max()?,
                *owner == Owner::Scan,
                index,
            ))
        });
        scored.max().map(|(.., index)| index)
    }
}

/// The text, and what follows the `function(): ` that it may start with.
fn forms(text: &Message) -> impl Iterator<Item = Message> {
    let tail = text
        .key()
        .split_once(": ")
        .filter(|(head, tail)| !head.contains(' ') && is_sentence(tail));
    std::iter::once(text.clone()).chain(tail.map(|(_, tail)| Message::new(tail)))
}

/// The words of a text, with a space before and after each.
fn phrase(text: &str) -> String {
    words(text).fold(" ".to_owned(), |phrase, word| phrase + &word + " ")
}
