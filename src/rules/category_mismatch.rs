//! A call whose categories differ from those in its entry's tag.
//!
//! A reader who turns off the listed category would still get the warning.

use super::sites::one_of;
use super::tags::{categories_fit, mismatches, severity_fits};
use super::{Check, Finding, Rule, Severity};
use crate::catalog::Tag;
use crate::coverage::Row;
use crate::scan::{Categories, Expectation};

pub(crate) static RULE: Rule = Rule {
    name: "category-mismatch",
    default: Some(Severity::Error),
    summary: "A call disagrees with the categories in its entry's tag.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    Ok(mismatches(check, &RULE, disagrees, describe))
}

/// Of several tags, only those of the right severity are about this call, if there are any.
fn disagrees(expectation: &Expectation, tags: &[&Tag]) -> bool {
    let has_own = tags.iter().any(|tag| severity_fits(expectation, tag));
    let mut relevant = tags
        .iter()
        .filter(|tag| !has_own || severity_fits(expectation, tag));
    !relevant.any(|tag| categories_fit(expectation, tag))
}

fn describe(row: &Row, tag: &Tag) -> String {
    let spell = |set: &Vec<String>| match &set[..] {
        [] => "no category".to_owned(),
        [only] => format!("the category {only}"),
        several => format!("the categories {}", several.join(", ")),
    };
    let given: Vec<_> = match &row.site.expectation.categories {
        Categories::OneOf(sets) => sets.iter().map(spell).collect(),
        Categories::Unknown => Vec::new(),
    };
    let message = row.message().map(ToString::to_string).unwrap_or_default();
    format!(
        "\"{message}\" is listed as {tag}, but is emitted with {}",
        one_of(&given)
    )
}
