//! An error in the markup of the catalog, such as `=over` without `=back`.
//!
//! Formatters recover from it in different ways, so entries may vanish from the manual.

use super::{Check, Finding, Rule, Severity};
use crate::catalog::Manual;
use crate::catalog::format::Fault;
use crate::source::Place;

pub(crate) static RULE: Rule = Rule {
    name: "malformed-catalog",
    default: Some(Severity::Error),
    summary: "The catalog has a POD error.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let of_manual = |manual: &Manual| {
        let (name, format) = (manual.name(), manual.format.name());
        let finding = |Fault { span, cause, .. }: &Fault| {
            let place = Place::new(&manual.source, *span);
            let headline = format!("{name} is not valid {format}: {cause}");
            RULE.finding(place.clone(), cause, headline)
                .label(place, "here")
        };
        manual.faults.iter().map(finding).collect::<Vec<_>>()
    };
    Ok(check.catalog.manuals.iter().flat_map(of_manual).collect())
}
