//! Two entries for one message.
//!
//! A reader finds only one of them, and they drift apart.

use super::{Check, Finding, Rule, Severity};
use crate::catalog::Entry;

pub(crate) static RULE: Rule = Rule {
    name: "duplicate-entry",
    default: Some(Severity::Warning),
    summary: "An entry is given twice.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let catalog = check.catalog;
    let finding = |entry: &Entry| {
        let first = catalog.around(entry).entries_for(&entry.message).next();
        let first = first.filter(|first| first.id() != entry.id())?;
        let headline = format!("the entry \"{}\" is given twice", entry.message);
        let finding = RULE
            .entry_finding(entry, headline, "again here")
            .label(first.place(), "first here");
        Some(finding.help("merge the two; one entry may have several tags"))
    };
    Ok(catalog.entries.iter().filter_map(finding).collect())
}
