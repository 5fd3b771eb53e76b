//! Finding the messages that a printed text starts with.

use std::cmp::Reverse;

use aho_corasick::AhoCorasick;
use miette::IntoDiagnostic;

use super::printed::Printed;
use crate::message::{Ellipsis, Message, Pattern};

/// A message with fewer letters of its own, such as `%s: %s`, would fit too much.
const FEWEST_LETTERS: usize = 3;

/// Messages, each with a value.
pub(super) struct Search<T> {
    candidates: Vec<Candidate<T>>,
    /// The longest fixed part of each, which a text must have to fit it.
    parts: AhoCorasick,
    ellipsis: Ellipsis,
}

struct Candidate<T> {
    /// The message and then `%s`, since a program may print more than is listed.
    start: Message,
    specificity: usize,
    has_own_location: bool,
    value: T,
}

impl<T: Copy> Search<T> {
    pub fn new(
        messages: impl Iterator<Item = (Message, T)>,
        ellipsis: Ellipsis,
    ) -> miette::Result<Self> {
        let (mut candidates, mut parts) = (Vec::new(), Vec::new());
        for (message, value) in messages {
            // A location may take the place of the full stop.
            let text = message.key();
            let text = text
                .strip_suffix('.')
                .filter(|it| !it.ends_with('.'))
                .unwrap_or(text);
            let start = Message::new(format!("{text}%s"));
            let pattern = Pattern::new(&start, ellipsis);
            let letters = pattern
                .fixed_parts()
                .flat_map(str::chars)
                .filter(|c| c.is_alphabetic());
            if letters.count() < FEWEST_LETTERS {
                continue;
            }
            let longest = pattern.fixed_parts().max_by_key(|part| part.len());
            parts.push(longest.unwrap_or_default().to_owned());
            candidates.push(Candidate {
                specificity: pattern.specificity(),
                has_own_location: text.contains(" at ") && text.contains(" line "),
                start,
                value,
            });
        }
        let parts = AhoCorasick::new(parts).into_diagnostic()?;
        Ok(Self {
            candidates,
            parts,
            ellipsis,
        })
    }

    /// The values of the messages that fit, with how much each says. The most specific is first.
    pub fn fitting(&self, printed: &Printed) -> Vec<(usize, T)> {
        let found = self.parts.find_overlapping_iter(&printed.whole);
        let mut indexes: Vec<_> = found.map(|it| it.pattern().as_usize()).collect();
        indexes.sort_unstable_by_key(|&index| (Reverse(self.candidates[index].specificity), index));
        indexes.dedup();
        let fits = |candidate: &&Candidate<T>| {
            let text = if candidate.has_own_location {
                &printed.whole
            } else {
                &printed.message
            };
            Pattern::new(&candidate.start, self.ellipsis)
                .fit(text)
                .is_some()
        };
        let candidates = indexes.into_iter().map(|index| &self.candidates[index]);
        candidates
            .filter(fits)
            .map(|it| (it.specificity, it.value))
            .collect()
    }
}
