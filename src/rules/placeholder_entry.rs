//! A stub from `--fix` that still has its placeholder.
//!
//! A stub is no documentation. A check of some files fails for the stubs of their own messages.

use rustc_hash::FxHashSet;

use super::{Check, Finding, Rule, Severity};
use crate::catalog::{Entry, PLACEHOLDER};
use crate::project::Selection;
use crate::source::Span;

pub(crate) static RULE: Rule = Rule {
    name: "placeholder-entry",
    default: Some(Severity::Error),
    summary: "A stub from --fix has not been filled in.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let catalog = check.catalog;
    let finder = memchr::memmem::Finder::new(PLACEHOLDER);
    let finding = |entry: &Entry| {
        let text = entry.text?;
        let start = text.start() + finder.find(entry.source.slice(text).as_bytes())?;
        let span = Span::new(start, start + PLACEHOLDER.len());
        let headline = format!("the entry \"{}\" is still a stub", entry.message);
        let finding = RULE.finding(entry.place(), entry.message.text(), headline);
        Some(
            finding
                .label(entry.place_of(span), "fill this in")
                .help("say what causes the message, and what to do about it"),
        )
    };
    let mut findings: Vec<_> = catalog.entries.iter().filter_map(finding).collect();
    if matches!(check.coverage.inputs.selection, Selection::Only(_)) && !findings.is_empty() {
        let entries = check.coverage.rows.iter().flat_map(|row| &row.entries);
        let used: FxHashSet<_> = entries.flatten().map(|entry| entry.id()).collect();
        findings.retain(|finding| used.contains(&finding.place.sort_key()));
    }
    Ok(findings)
}
