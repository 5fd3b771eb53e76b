//! Text files that list messages with no markup: each on a line, with its explanation indented.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use regex::Regex;

use super::pool::Pool;
use crate::source::Source;

/// The whole file is read, so it has to be mostly a list of messages.
const FEWEST_MESSAGES: usize = 5;
const LEAST_PERCENT: usize = 40;

static TERM: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(?m)^(\S.*)\n[ \t]").expect("the pattern is valid"));

/// One or more text files, and the pattern that finds their entries.
pub(super) struct Listing {
    pub path: String,
    pub entry_pattern: String,
    /// How many messages or codes it has.
    pub listed: usize,
    /// The texts of the pool among them.
    pub texts: BTreeSet<usize>,
}

pub(super) fn listing(file: &Source, pool: &Pool) -> Option<Listing> {
    let terms: Vec<_> = TERM
        .find_iter(file.text())
        .map(|it| it.as_str().trim_end())
        .collect();
    let texts: BTreeSet<_> = terms.iter().filter_map(|term| pool.text_in(term)).collect();
    (texts.len() >= FEWEST_MESSAGES && texts.len() * 100 >= terms.len() * LEAST_PERCENT).then(
        || Listing {
            path: file.name().to_owned(),
            entry_pattern: TERM.to_string(),
            listed: texts.len(),
            texts,
        },
    )
}
