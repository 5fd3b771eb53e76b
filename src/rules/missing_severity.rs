//! An entry whose text starts with no tag, and does not just say "See" another.
//!
//! Without a tag its calls cannot be checked. A module's catalog with no tags at all is left alone.

use super::{Check, Finding, Rule, Severity};
use crate::catalog::Entry;

pub(crate) static RULE: Rule = Rule {
    name: "missing-severity",
    default: Some(Severity::Error),
    summary: "An entry has no tag, such as (F) or (W misc).",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let catalog = check.catalog;
    if !catalog.uses_tags() {
        return Ok(Vec::new());
    }
    let finding = |entry: &Entry| {
        let headline = format!("the entry \"{}\" has no severity", entry.message);
        RULE.entry_finding(entry, headline, "its text starts with no tag")
        .help(
            "start the text with a tag, such as (F) or (W misc), or with \"See\" and another entry",
        )
    };
    let untagged = catalog
        .lists()
        .filter(|list| catalog.around(&list[0]).uses_tags())
        .flatten()
        .filter(|entry| entry.tags.is_empty() && !entry.is_reference);
    Ok(untagged.map(finding).collect())
}
