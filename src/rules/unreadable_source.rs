//! A comment, string or call that is never closed, or a message that passes a limit.
//!
//! The calls in it cannot be checked, and must not pass in silence.

use super::{Check, Finding, Rule, Severity};
use crate::scan::Unreadable;

pub(crate) static RULE: Rule = Rule {
    name: "unreadable-source",
    default: Some(Severity::Error),
    summary: "A piece of source is left open, does not parse, or passes a limit.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let finding = |Unreadable { cause, place }: &Unreadable| {
        let subject = format!("{}: {cause}", place.file());
        RULE.finding(
            place.clone(),
            subject,
            format!("cannot read part of {}: {cause}", place.file()),
        )
        .label(place.clone(), "it starts here")
    };
    let unreadable = check.coverage.inputs.scan.unreadable.iter();
    Ok(unreadable
        .filter(|it| check.covers(&it.place))
        .map(finding)
        .collect())
}
