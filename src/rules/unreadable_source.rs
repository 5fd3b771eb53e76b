//! A comment, string or call that is never closed, or a message that passes a limit.
//!
//! The calls in it cannot be checked, and must not pass in silence.

use super::{Check, Finding, Rule, Severity};
use crate::c::Fault;
use crate::source::Place;

pub(crate) static RULE: Rule = Rule {
    name: "unreadable-source",
    default: Some(Severity::Error),
    summary: "A piece of C is left open, or passes a limit.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let finding = |(fault, place): &(Fault, Place)| {
        let subject = format!("{}: {fault}", place.file());
        RULE.finding(
            place.clone(),
            subject,
            format!("cannot read part of {}: {fault}", place.file()),
        )
        .label(place.clone(), "it starts here")
    };
    let faults = check.coverage.inputs.scan.faults.iter();
    Ok(faults
        .filter(|(_, place)| check.covers(place))
        .map(finding)
        .collect())
}
