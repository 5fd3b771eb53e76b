//! Text files that list messages in no markup that has a reader, where a pattern can find them.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use regex::Regex;

use super::pool::Pool;
use crate::source::Source;

/// The whole file is read, so it has to be mostly a list of messages, or else to have many.
const FEWEST_MESSAGES: usize = 5;
const LEAST_PERCENT: usize = 40;
const MANY_MESSAGES: usize = 20;
const LEAST_PERCENT_OF_MANY: usize = 10;

/// The terms of HTML, of AsciiDoc and of reStructuredText, and a line with indented text below it.
static TERMS: LazyLock<[Regex; 4]> = LazyLock::new(|| {
    let patterns = [
        r"<dt[^>]*>(?:\s*<\w[^>]*>)*([^<]+)",
        r"(?m)^`?(\S.*?)`?::$",
        r"(?m)^``(.+)``\n[ \t]",
        r"(?m)^(\S.*)\n[ \t]",
    ];
    patterns.map(|it| Regex::new(it).expect("the pattern is valid"))
});

/// One or more text files, and the pattern that finds their entries.
pub(super) struct Listing {
    pub path: String,
    pub entry_pattern: String,
    /// How many messages or codes it has.
    pub listed: usize,
    /// The texts of the pool among them.
    pub texts: BTreeSet<usize>,
    /// Whether most of its entries are for other things than messages.
    pub is_mixed: bool,
}

/// The last pattern also takes in the others' marks, so it must find clearly more than they do.
pub(super) fn listing(file: &Source, pool: &Pool) -> Option<Listing> {
    let listings = TERMS.iter().filter_map(|it| by_pattern(file, it, pool));
    listings.reduce(|best, next| {
        if next.listed > 2 * best.listed {
            next
        } else {
            best
        }
    })
}

fn by_pattern(file: &Source, pattern: &Regex, pool: &Pool) -> Option<Listing> {
    let terms = pattern.captures_iter(file.text());
    let found: Vec<_> = terms.map(|groups| pool.text_in(&groups[1])).collect();
    let texts: BTreeSet<_> = found.iter().flatten().copied().collect();
    let has = |count: usize, percent: usize| {
        texts.len() >= count && texts.len() * 100 >= found.len() * percent
    };
    let is_mixed = !has(FEWEST_MESSAGES, LEAST_PERCENT);
    let has_enough = !is_mixed || has(MANY_MESSAGES, LEAST_PERCENT_OF_MANY);
    (has_enough && pool.has_complaints_among(&texts)).then(|| Listing {
        path: file.name().to_owned(),
        entry_pattern: pattern.to_string(),
        listed: texts.len(),
        texts,
        is_mixed,
    })
}
