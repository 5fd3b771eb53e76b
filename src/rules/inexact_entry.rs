//! A message that only a more general entry covers, as "Can't %s" covers "Can't fork".
//!
//! The entry may be about something else altogether, so someone has to say that it is meant.

use super::sites::{annotation, with_reading};
use super::{Check, Finding, Rule, Severity};
use crate::coverage::{Row, Status};

pub(crate) static RULE: Rule = Rule {
    name: "inexact-entry",
    default: Some(Severity::Error),
    summary: "A message is covered only by a more general entry.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let finding = |rows: Vec<&Row>| {
        let (message, entry) = (rows[0].message()?, rows[0].entries.first()?.first()?);
        let own_entry = check.catalog.command_for(message);
        let own_entry = own_entry.unwrap_or_else(|| message.on_one_line());
        let help = match annotation(check, rows[0].site, entry.message.text()) {
            Some(comment) => format!(
                "if that entry is meant, put this just before the call:\n\n{comment}\n\nif not, add:\n\n{own_entry}"
            ),
            None => format!("give it an entry of its own:\n\n{own_entry}"),
        };
        let headline = format!(
            "\"{message}\" is covered only by the more general \"{}\"",
            entry.message
        );
        let finding = RULE.message_finding(&rows, headline);
        Some(
            finding
                .label(entry.place(), "the general entry")
                .help(with_reading(rows[0], help)),
        )
    };
    let groups = check
        .coverage
        .by_manual(|row| row.status == Status::Covered);
    Ok(groups.into_iter().filter_map(finding).collect())
}
