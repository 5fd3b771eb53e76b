//! Text that entries have and calls lack, such as the ".  Stop." of a function or the name of the
//! program.

use std::collections::BTreeMap;

use regex::Regex;

use super::manual::Pool;
use crate::catalog::{Catalog, fold};
use crate::message::{Ellipsis, Message, Pattern};

/// It takes this many entries to show a habit.
const FEWEST_ENTRIES: usize = 2;

/// What entries add, each with the texts that it is added to.
#[derive(Default)]
pub(super) struct Affixes<'p> {
    prefixes: BTreeMap<String, Vec<&'p Message>>,
    suffixes: BTreeMap<String, Vec<&'p Message>>,
}

impl<'p> Affixes<'p> {
    pub fn of(catalog: &Catalog, pool: &'p Pool) -> Self {
        let mut found = Self::default();
        for entry in &catalog.entries {
            let Some(index) = pool.text_in(entry.message.key()) else {
                continue;
            };
            let text = &pool.texts[index].0;
            let written = fold(entry.patterns().last().unwrap_or(&entry.message).key());
            let is_unmatched = catalog.entries_for(text).next().is_none();
            let (prefix, suffix) = around(&written, text)
                .filter(|_| is_unmatched)
                .unwrap_or_default();
            for pattern in prefix_pattern(prefix) {
                found.prefixes.entry(pattern).or_default().push(text);
            }
            if !suffix.is_empty() {
                found
                    .suffixes
                    .entry(suffix.to_owned())
                    .or_default()
                    .push(text);
            }
        }
        found
            .prefixes
            .retain(|it, texts| texts.len() >= FEWEST_ENTRIES || is_severity(it));
        found
            .suffixes
            .retain(|_, texts| texts.len() >= FEWEST_ENTRIES);
        found
    }

    /// A value for `ignore-prefix` that matches all the prefixes.
    pub fn prefix_pattern(&self) -> Option<String> {
        let patterns: Vec<_> = self.prefixes.keys().map(String::as_str).collect();
        (!patterns.is_empty()).then(|| format!("(?i:{})+", patterns.join("|")))
    }

    pub fn suffixes(&self) -> impl Iterator<Item = (&str, &[&'p Message])> {
        self.suffixes
            .iter()
            .map(|(suffix, texts)| (&**suffix, &texts[..]))
    }
}

/// What a folded entry has before and after a text, if it has all of that.
fn around<'e>(entry: &'e str, text: &Message) -> Option<(&'e str, &'e str)> {
    let text = Message::new(fold(text.key()));
    let parts = Pattern::new(&text, Ellipsis::Literal)
        .fixed_parts()
        .map(regex::escape)
        .collect::<Vec<_>>();
    let found = Regex::new(&format!(r"(?i){}", parts.join("'?%.'?")))
        .ok()?
        .find(entry)?;
    Some((&entry[..found.start()], &entry[found.end()..]))
}

/// Whether it is only a word such as "warning", with its punctuation.
fn is_severity(prefix: &str) -> bool {
    let word = prefix.trim_matches(|character: char| !character.is_alphabetic());
    matches!(word, "error" | "fatal" | "fatal error" | "warning")
}

/// A pattern for each part of a prefix such as `tea [brew aborted]: warning: `.
fn prefix_pattern(prefix: &str) -> Vec<String> {
    if is_severity(prefix) {
        return vec![regex::escape(prefix)];
    }
    let part = |part: &str| match part.trim_end().strip_suffix(':') {
        Some(label) if label.starts_with("%s") => Some(r"%s(:%s)?: ".to_owned()),
        Some(label) => Some(match label.split_once(' ') {
            Some((word, _)) => format!("{}( [^ :]+){{1,2}}: ", regex::escape(word)),
            None => format!("{}: ", regex::escape(label)),
        }),
        None => (!part.contains(char::is_alphanumeric) && part.ends_with(' '))
            .then(|| regex::escape(part)),
    };
    prefix
        .split_inclusive(": ")
        .map(part)
        .collect::<Option<_>>()
        .unwrap_or_default()
}
