//! A `diag_listed_as` comment that is neither inside a diagnostic call nor just before one.
//!
//! It does nothing here, and `diag.t` would apply it to the next call, however far away.

use super::{Check, Finding, Rule, Severity};
use crate::message::Annotation;

pub(crate) static RULE: Rule = Rule {
    name: "dangling-annotation",
    default: Some(Severity::Warning),
    summary: "A diag_listed_as comment has no call of its own.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let finding = |Annotation { message, place }: &Annotation| {
        RULE.finding(
            place.clone(),
            message.text(),
            format!("the annotation \"{message}\" belongs to no call"),
        )
        .label(
            place.clone(),
            "no diagnostic call is in the statement that follows",
        )
        .help("move it to just before its call, or remove it")
    };
    let dangling = check.coverage.inputs.scan.dangling.iter();
    Ok(dangling
        .filter(|it| check.covers(&it.place))
        .map(finding)
        .collect())
}
