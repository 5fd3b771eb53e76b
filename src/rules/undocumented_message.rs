//! A message that no entry matches.
//!
//! Whoever meets it has nowhere to look it up, and `use diagnostics` has nothing to say.

use rayon::prelude::*;

use super::sites::with_reading;
use super::{Check, Excuse, Finding, Rule, Severity};
use crate::coverage::{Row, Status};

pub(crate) static RULE: Rule = Rule {
    name: "undocumented-message",
    default: Some(Severity::Error),
    summary: "A message has no entry in the catalog.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let groups = |status| {
        check
            .coverage
            .by_manual(|row| row.status == status)
            .into_par_iter()
    };
    let missing = groups(Status::Undocumented).filter_map(|rows| {
        Some(finding(check, &rows)?.help(with_reading(rows[0], advice(check, rows[0])?)))
    });
    let excepted = groups(Status::Excepted).filter_map(|rows| {
        let excuse = Some(Excuse::Exception);
        Some(Finding {
            excuse,
            ..finding(check, &rows)?
        })
    });
    Ok(missing.chain(excepted).collect())
}

fn finding(check: &Check, rows: &[&Row]) -> Option<Finding> {
    let headline = format!(
        "\"{}\" has no entry in {}",
        rows[0].message()?,
        check.catalog.seen_from(rows[0].site.name.file()).name()
    );
    Some(RULE.message_finding(rows, headline))
}

fn advice(check: &Check, row: &Row) -> Option<String> {
    let (catalog, message) = (check.catalog, row.message()?);
    let scope = catalog.seen_from(row.site.name.file());
    if let Some(entry) = catalog.nearest(message).filter(|it| scope.holds(it)) {
        return Some(format!(
            "did you mean \"{}\" ({})?",
            entry.message,
            entry.place()
        ));
    }
    let elsewhere = catalog.entries_for(message).next().map(|entry| {
        let place = entry.place();
        format!("the entry at {place} is in the manual of another module\n\n")
    });
    let tag = row
        .site
        .expectation
        .tag_near(None)
        .filter(|_| scope.uses_tags());
    let text = tag.map(|tag| format!("\n\n{tag} ...")).unwrap_or_default();
    let advice = match (catalog.command_for(message), catalog.code_of(message)) {
        (Some(command), _) => {
            format!("add this entry, or run `diagcheck --fix`:\n\n{command}{text}")
        }
        (None, Some(code)) => {
            format!("add an entry for {code}, written as `entry-pattern` finds it")
        }
        (None, None) => "give it an entry, or a code that has one".to_owned(),
    };
    Some(elsewhere.unwrap_or_default() + &advice)
}
