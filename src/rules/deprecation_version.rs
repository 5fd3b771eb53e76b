//! A deprecation whose removal version is not written `"5.N"`.
//!
//! The text goes into the warning as it is, after the word "Perl".

use super::{Check, Finding, Rule, Severity};
use crate::scan::Version;
use crate::source::Place;

pub(crate) static RULE: Rule = Rule {
    name: "deprecation-version",
    default: Some(Severity::Error),
    summary: "The version in a deprecation is not written \"5.N\".",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let inputs = check.coverage.inputs;
    let Some(pattern) = &inputs.project.config.version_pattern else {
        return Ok(Vec::new());
    };
    let finding = |(version, place): &(Version, Place)| {
        let (text, headline) = match version {
            Version::Text(text) if pattern.is_match(text) => return None,
            Version::Text(text) => (
                text,
                format!("\"{text}\" is not how a removal version is written"),
            ),
            Version::Number(number) => (
                number,
                format!("the removal version {number} is not a string"),
            ),
        };
        let finding = RULE
            .finding(place.clone(), text, headline)
            .label(place.clone(), "the version");
        Some(finding.help(format!("write it as a string that matches {}", pattern)))
    };
    let versions = inputs
        .scan
        .versions
        .iter()
        .filter(|(_, place)| check.covers(place));
    Ok(versions.filter_map(finding).collect())
}
