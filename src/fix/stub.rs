//! Which stubs to add, with which tags, and to which list.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::catalog::{Catalog, Tag};
use crate::coverage::{Coverage, Row, Status};
use crate::message::Message;
use crate::rules::tags::{categories_fit, severity_fits};
use crate::rules::{Finding, undocumented_message};
use crate::scan::{Categories, Expectation, Site};
use crate::source::Span;

/// An entry to add.
#[derive(Debug)]
pub(super) struct Stub {
    pub message: Message,
    pub tags: Vec<Tag>,
    /// Which list it goes in, as `Entry::list` counts them.
    pub list: usize,
}

pub(super) fn wanted<'a>(
    coverage: &Coverage<'a>,
    catalog: &'a Catalog,
    findings: &[Finding],
) -> Vec<Stub> {
    let is_standing = |finding: &&Finding| {
        finding.rule.name == undocumented_message::RULE.name && finding.excuse.is_none()
    };
    let subjects: FxHashSet<_> = findings
        .iter()
        .filter(is_standing)
        .map(|it| &*it.subject)
        .collect();
    let habits = Habits::new(coverage, catalog);
    let stub = |rows: Vec<&Row>| {
        let message = rows[0]
            .message()
            .filter(|it| subjects.contains(it.text()))?;
        let tags = habits.tags_for(&rows);
        Some(Stub {
            message: message.clone(),
            list: habits.list_for(rows[0].site, tags.first()).unwrap_or(0),
            tags,
        })
    };
    let groups = coverage.by_message(|row| row.status == Status::Undocumented);
    groups.into_iter().filter_map(stub).collect()
}

/// What the catalog does already, which decides what a call leaves open.
#[derive(Default)]
struct Habits<'a> {
    uses_tags: bool,
    /// Each list, with its length.
    lists: Vec<(usize, usize)>,
    /// How many tags have a letter, for each kind of category.
    by_category: FxHashMap<(&'a str, char), usize>,
    /// How many tags have a letter, in each list.
    by_list: FxHashMap<(usize, char), usize>,
    /// How many calls of a function are documented in each list.
    calls: FxHashMap<(usize, &'a str), usize>,
}

impl<'a> Habits<'a> {
    fn new(coverage: &Coverage<'a>, catalog: &'a Catalog) -> Self {
        let mut habits = Self {
            uses_tags: catalog.uses_tags(),
            lists: catalog
                .lists()
                .map(|list| (list[0].list, list.len()))
                .collect(),
            ..Self::default()
        };
        for entry in &catalog.entries {
            for tag in &entry.tags {
                for &letter in &tag.severities {
                    *habits
                        .by_category
                        .entry((kind_of(&tag.categories), letter))
                        .or_default() += 1;
                    *habits.by_list.entry((entry.list, letter)).or_default() += 1;
                }
            }
        }
        for row in &coverage.rows {
            for entry in row.entries.iter().flatten() {
                *habits
                    .calls
                    .entry((entry.list, &row.site.function))
                    .or_default() += 1;
            }
        }
        habits
    }

    /// As few tags as fit all the calls of one message.
    fn tags_for(&self, rows: &[&Row]) -> Vec<Tag> {
        if !self.uses_tags {
            return Vec::new();
        }
        let mut calls: Vec<_> = rows.iter().map(|row| &row.site.expectation).collect();
        // The tag for a demanding call may do for the others too.
        calls.sort_by_key(|call| {
            (
                call.categories == Categories::Unknown,
                call.severities.len(),
            )
        });
        let mut tags = Vec::new();
        for call in calls {
            if !tags
                .iter()
                .any(|tag| severity_fits(call, tag) && categories_fit(call, tag))
            {
                tags.extend(self.tag_for(call));
            }
        }
        tags
    }

    /// Of the letters that fit, the one that is usual with such categories.
    fn tag_for(&self, call: &Expectation) -> Option<Tag> {
        let categories = match &call.categories {
            Categories::OneOf(sets) => sets.first().cloned().unwrap_or_default(),
            Categories::Unknown => Vec::new(),
        };
        // With no category there is nothing to go by, and the first letter is the plain one.
        let uses = |letter| {
            self.by_category
                .get(&(kind_of(&categories), letter))
                .filter(|_| !categories.is_empty())
                .copied()
        };
        let letter = *call
            .severities
            .iter()
            .min_by_key(|&&letter| Reverse(uses(letter)))?;
        Some(Tag {
            severities: smallvec::smallvec![letter],
            categories,
            span: Span::default(),
        })
    }

    /// The list with the most of its kind: errors and warnings may each have their own.
    fn list_for(&self, site: &Site, tag: Option<&Tag>) -> Option<usize> {
        let kinship = |&&(list, length): &&(usize, usize)| {
            let tagged = tag.and_then(|tag| self.by_list.get(&(list, tag.severities[0])));
            Reverse((
                tagged.copied(),
                self.calls.get(&(list, &*site.function)).copied(),
                length,
            ))
        };
        self.lists.iter().min_by_key(kinship).map(|&(list, _)| list)
    }
}

/// `experimental` for `experimental::class`, so that a new category follows its kin.
fn kind_of(categories: &[String]) -> &str {
    let first = categories.first().and_then(|name| name.split("::").next());
    first.unwrap_or_default()
}
