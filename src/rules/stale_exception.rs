//! An exception or a baseline line that no longer excuses anything.
//!
//! Left in place, it would let the same fault come back unseen. The baseline reports its own lines.

use rustc_hash::FxHashSet;

use super::tags::{categories_fit, severity_fits};
use super::{Check, Finding, Rule, Severity};
use crate::coverage::{Row, Status};
use crate::project::{Exception, ExceptionKind};

pub(crate) static RULE: Rule = Rule {
    name: "stale-exception",
    default: Some(Severity::Warning),
    summary: "An exception or baseline line is no longer needed.",
};

/// The list is diag.t's too, and diag.t is stricter here and there. So a line is kept if either
/// would fail without it.
pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let coverage = check.coverage;
    // diag.t does not read an entry's `%#o` as `%o`.
    let is_listed = |exception: &Exception| {
        let mut entries = check.catalog.entries_for(&exception.message);
        entries.any(|entry| {
            entry
                .message
                .text()
                .split_whitespace()
                .eq(exception.message.text().split_whitespace())
        })
    };
    let mut needed = FxHashSet::default();
    for row in &coverage.rows {
        let Some(variant) = row.variant else { continue };
        let lines = variant.wording.lines();
        let readings = variant
            .readings
            .iter()
            .filter(|_| row.status == Status::Excepted);
        for form in variant
            .forms()
            .chain(&lines)
            .chain(readings.flat_map(|it| it.forms()))
        {
            let for_entry = coverage
                .exception(form, ExceptionKind::Entry)
                .filter(|exception| !is_listed(exception));
            let for_tag = coverage
                .exception(form, ExceptionKind::Tag)
                .filter(|_| breaks_first_tag(row));
            needed.extend(
                for_entry
                    .into_iter()
                    .chain(for_tag)
                    .map(|exception| (exception.message.key(), exception.kind)),
            );
        }
    }
    let exceptions = coverage.inputs.exceptions.iter();
    let stale =
        exceptions.filter(|exception| !needed.contains(&(exception.message.key(), exception.kind)));
    Ok(stale.map(|exception| finding(check, exception)).collect())
}

/// diag.t reads only the first tag of an entry.
fn breaks_first_tag(row: &Row) -> bool {
    let expectation = &row.site.expectation;
    let mut first_tags = row
        .entries
        .iter()
        .filter_map(|group| group.first()?.tags.first());
    first_tags.any(|tag| !severity_fits(expectation, tag) || !categories_fit(expectation, tag))
}

fn finding(check: &Check, exception: &Exception) -> Finding {
    let entry = check.catalog.entries_for(&exception.message).next();
    let reason = match (entry, exception.kind) {
        (Some(_), ExceptionKind::Entry) => "the message has an entry now",
        (Some(_), ExceptionKind::Tag) => "no call disagrees with the entry's tag",
        (None, ExceptionKind::Entry) => "no call needs it",
        (None, ExceptionKind::Tag) => "it excuses the tag of an entry that does not exist",
    };
    let headline = format!(
        "the exception for \"{}\" is no longer needed",
        exception.message
    );
    let finding = RULE.finding(exception.place.clone(), exception.message.text(), headline);
    finding
        .label(exception.place.clone(), reason)
        .help("remove the line")
}
