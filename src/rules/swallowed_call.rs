//! A diagnostic call on the line after a `//` comment that ends in `\`.
//!
//! The backslash makes that line a part of the comment. In Shift-JIS or GBK it may be only the last
//! byte of a character, so that a compiler sees the call and a check in another encoding does not.

use super::{Check, Finding, Rule, Severity};
use crate::source::Place;

pub(crate) static RULE: Rule = Rule {
    name: "swallowed-call",
    default: Some(Severity::Warning),
    summary: "A comment that ends in a backslash hides a call.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let finding = |place: &Place| {
        let name = place.source.slice(place.span);
        let headline = format!("this {name} is a part of the comment above it, and is not checked");
        RULE.finding(place.clone(), format!("{}: {name}", place.file()), headline)
            .label(place.clone(), "the line before ends in a backslash")
            .help(
                "remove the backslash; if it is the last byte of a character, name the sources' \
                 encoding in diagcheck.toml:\n\nencoding = \"shift_jis\"",
            )
    };
    let swallowed = check.coverage.inputs.scan.swallowed.iter();
    Ok(swallowed
        .filter(|place| check.covers(place))
        .map(finding)
        .collect())
}
