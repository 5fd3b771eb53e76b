//! A call whose kind disagrees with the letter in its entry's tag.
//!
//! The letter tells the reader whether the program goes on, and whether the message can be silenced.

use super::sites::one_of;
use super::tags::{mismatches, severity_fits};
use super::{Check, Finding, Rule, Severity};
use crate::catalog::Tag;
use crate::coverage::Row;
use crate::scan::Expectation;

pub(crate) static RULE: Rule = Rule {
    name: "severity-mismatch",
    default: Some(Severity::Error),
    summary: "A call disagrees with the severity in its entry's tag.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    Ok(mismatches(check, &RULE, disagrees, describe))
}

fn disagrees(expectation: &Expectation, tags: &[&Tag]) -> bool {
    !tags.iter().any(|tag| severity_fits(expectation, tag))
}

fn describe(row: &Row, tag: &Tag) -> String {
    let letters = row.site.expectation.severities.iter();
    let wanted: Vec<_> = letters.map(|letter| format!("({letter})")).collect();
    let message = row.message().map(ToString::to_string).unwrap_or_default();
    format!(
        "\"{message}\" is listed as {tag}, but {} calls for {}",
        row.site.function,
        one_of(&wanted)
    )
}
