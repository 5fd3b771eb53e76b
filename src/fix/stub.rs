//! Which stubs to add, with which tags, and to which list.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::catalog::{Catalog, Entry, Tag};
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
    pub destination: Destination,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Destination {
    /// As `Entry::list` counts them.
    List(usize),
    /// A new list, in the file of this index.
    FirstList(usize),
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
        let uses_tags = catalog.seen_from(rows[0].site.name.file()).uses_tags();
        let tags = uses_tags.then(|| habits.tags_for(&rows));
        let tags = tags.unwrap_or_default();
        Some(Stub {
            message: message.clone(),
            destination: habits.destination(catalog, rows[0].site, tags.first())?,
            tags,
        })
    };
    let groups = coverage.by_manual(|row| row.status == Status::Undocumented);
    let mut seen = FxHashSet::default();
    let is_new = |stub: &Stub| seen.insert((stub.destination, stub.message.key().to_owned()));
    groups.into_iter().filter_map(stub).filter(is_new).collect()
}

/// What the catalog does already, which decides what a call leaves open.
#[derive(Default)]
struct Habits<'a> {
    lists: Vec<&'a [Entry]>,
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
            lists: catalog.lists().collect(),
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
    fn destination(
        &self,
        catalog: &Catalog,
        site: &Site,
        tag: Option<&Tag>,
    ) -> Option<Destination> {
        let home = catalog.seen_from(site.name.file()).home();
        let is_at_home = |list: &&&[Entry]| {
            home.is_none_or(|home| list[0].source.name() == catalog.manuals[home].name())
        };
        let kinship = |entries: &&&[Entry]| {
            let (list, length) = (entries[0].list, entries.len());
            let tagged = tag.and_then(|tag| self.by_list.get(&(list, tag.severities[0])));
            Reverse((
                tagged.copied(),
                self.calls.get(&(list, &*site.function)).copied(),
                length,
            ))
        };
        let best = self.lists.iter().filter(is_at_home).min_by_key(kinship);
        let first = || home.or(catalog.first_home()).map(Destination::FirstList);
        best.map(|list| Destination::List(list[0].list))
            .or_else(first)
    }
}

/// `experimental` for `experimental::class`, so that a new category follows its kin.
fn kind_of(categories: &[String]) -> &str {
    let first = categories.first().and_then(|name| name.split("::").next());
    first.unwrap_or_default()
}
