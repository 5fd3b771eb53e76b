//! A POD error in the catalog, such as `=over` without `=back`.
//!
//! Formatters recover from it in different ways, so entries may vanish from the manual.

use super::{Check, Finding, Rule, Severity};
use crate::pod::{Problem, ProblemKind};

pub(crate) static RULE: Rule = Rule {
    name: "malformed-catalog",
    default: Some(Severity::Error),
    summary: "The catalog has a POD error.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let catalog = check.catalog;
    let is_within = |problem: &&Problem| catalog.extent.contains(problem.span.start());
    // How an editor has saved the file must not change the result, as long as it can be read.
    let is_harmless = |problem: &Problem| match problem.kind {
        ProblemKind::UndeclaredEncoding(_) => true,
        ProblemKind::IgnoredEncoding(_) | ProblemKind::ConflictingEncoding { .. } => {
            catalog.source.has_byte_order_mark()
        }
        _ => false,
    };
    let finding = |problem: &Problem| {
        let (place, cause) = (catalog.place(problem.span), problem.kind.to_string());
        RULE.finding(
            place.clone(),
            &cause,
            format!("{} is not valid POD: {cause}", catalog.name()),
        )
        .label(place, "here")
    };
    let errors = catalog
        .document
        .problems()
        .iter()
        .filter(|problem| problem.kind.is_error() && !is_harmless(problem));
    Ok(errors.filter(is_within).map(finding).collect())
}
