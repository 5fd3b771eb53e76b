//! Comparing a call with the tags of its entry, for the two rules that do.

use smallvec::SmallVec;

use super::{Check, Excuse, Finding, Rule};
use crate::catalog::{Entry, Tag};
use crate::coverage::{Row, Status};
use crate::project::ExceptionKind;
use crate::scan::{Categories, Expectation};

/// Tells whether the tags of a message's entries disagree with a call.
pub(super) type Disagrees = fn(&Expectation, &[&Tag]) -> bool;

pub(crate) fn severity_fits(expectation: &Expectation, tag: &Tag) -> bool {
    let wanted = &expectation.severities;
    wanted.is_empty() || tag.severities.iter().any(|letter| wanted.contains(letter))
}

pub(crate) fn categories_fit(expectation: &Expectation, tag: &Tag) -> bool {
    match &expectation.categories {
        Categories::Unknown => true,
        Categories::OneOf(sets) => sets.contains(&tag.categories),
    }
}

/// The tag nearest to a row's call, with its entry, if its entries have any and `disagrees` holds of them.
fn offending_tag<'a>(row: &Row<'a>, disagrees: Disagrees) -> Option<(&'a Entry, &'a Tag)> {
    if !matches!(row.status, Status::Documented | Status::Excepted) {
        return None;
    }
    row.entries.iter().find_map(|group| {
        let tags: SmallVec<[_; 4]> = group
            .iter()
            .flat_map(|entry: &&'a Entry| &entry.tags)
            .collect();
        let own = tags
            .iter()
            .find(|tag| severity_fits(&row.site.expectation, tag));
        let tag = *own.or(tags.first())?;
        let has_it = |entry: &&&Entry| entry.tags.iter().any(|it| std::ptr::eq(it, tag));
        let entry = *group.iter().find(has_it)?;
        disagrees(&row.site.expectation, &tags).then_some((entry, tag))
    })
}

/// A finding for each message with a call that its tags disagree with. `describe` gives the
/// headline from the first such call and the tag.
pub(super) fn mismatches(
    check: &Check,
    rule: &'static Rule,
    disagrees: Disagrees,
    describe: fn(&Row, &Tag) -> String,
) -> Vec<Finding> {
    let finding = |rows: Vec<&Row>| {
        let (row, (entry, tag)) = (rows[0], offending_tag(rows[0], disagrees)?);
        let wanted = row.site.expectation.tag_near(Some(tag)).unwrap_or_default();
        let mut finding = rule
            .message_finding(&rows, describe(row, tag))
            .label(entry.place_of(tag.span), format!("listed as {tag}"))
            .help(format!("change the call or the tag; if both are meant, give the entry a second tag, {wanted}"));
        let mut forms = row.variant?.forms();
        let exception = forms.find_map(|form| check.coverage.exception(form, ExceptionKind::Tag));
        finding.excuse = exception.map(|_| Excuse::Exception);
        Some(finding)
    };
    let groups = check
        .coverage
        .by_message(|row| offending_tag(row, disagrees).is_some());
    groups.into_iter().filter_map(finding).collect()
}
