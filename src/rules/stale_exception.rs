//! An exception or a baseline line that no longer excuses anything.
//!
//! Left in place, it would let the same fault come back unseen. The baseline reports its own lines.

use rustc_hash::FxHashSet;

use super::tags::offending_tag;
use super::{Check, Finding, Rule, Severity, category_mismatch, severity_mismatch};
use crate::coverage::{Row, Status};
use crate::project::{Exception, ExceptionKind};

pub(crate) static RULE: Rule = Rule {
    name: "stale-exception",
    default: Some(Severity::Warning),
    summary: "An exception or baseline line is no longer needed.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let coverage = check.coverage;
    let mut needed = FxHashSet::default();
    for row in &coverage.rows {
        let Some((reading, kind)) = row.reading.zip(need(row)) else {
            continue;
        };
        let lines = reading.wording.lines();
        let exceptions = reading
            .forms()
            .chain(&lines)
            .filter_map(|form| coverage.exception(form, kind));
        let is_documented = |exception: &&Exception| {
            check
                .catalog
                .entries_for(&exception.message)
                .next()
                .is_some()
        };
        let used =
            exceptions.filter(|exception| kind == ExceptionKind::Tag || !is_documented(exception));
        needed.extend(used.map(|exception| (exception.message.key(), kind)));
    }
    let exceptions = coverage.inputs.exceptions.iter();
    let stale =
        exceptions.filter(|exception| !needed.contains(&(exception.message.key(), exception.kind)));
    Ok(stale.map(|exception| finding(check, exception)).collect())
}

/// The kind of exception that a row would fail without.
fn need(row: &Row) -> Option<ExceptionKind> {
    let checks = [severity_mismatch::disagrees, category_mismatch::disagrees];
    if checks
        .into_iter()
        .any(|disagrees| offending_tag(row, disagrees).is_some())
    {
        return Some(ExceptionKind::Tag);
    }
    // diag.t may read what is skipped here, and removing the line must not make it fail.
    matches!(row.status, Status::Excepted | Status::Skipped).then_some(ExceptionKind::Entry)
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
