//! What the page lists: each message, each call that has none to check, and each entry that no
//! call was found for.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Page;
use crate::catalog::Entry;
use crate::coverage::{Row, Status, Ties};
use crate::message::Message;
use crate::pod::html::slug;
use crate::project::Selection;
use crate::report::stable_hash;
use crate::rules::Finding;
use crate::scan::Categories;

/// How much of a message goes into its id, before the hash that tells it from similar ones.
const MAX_SLUG_LENGTH: usize = 40;

/// What an item is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Emitted(Status),
    /// An entry that no call was found for.
    EntryOnly,
}

/// One line of the list.
pub(super) struct Item<'a> {
    pub id: String,
    pub kind: Kind,
    /// Absent for a dynamic call.
    pub message: Option<&'a Message>,
    pub calls: Vec<&'a Row<'a>>,
    pub entries: Vec<&'a Entry>,
    pub findings: Vec<&'a Finding>,
}

pub(super) struct Items<'a> {
    /// In the order of a catalog, with the dynamic calls last.
    pub all: Vec<Item<'a>>,
    /// The findings that stand and are about no item.
    pub other_findings: Vec<&'a Finding>,
}

impl Kind {
    /// In the order of the filters.
    pub const ALL: [Self; 7] = [
        Self::Emitted(Status::Undocumented),
        Self::Emitted(Status::Covered),
        Self::Emitted(Status::Excepted),
        Self::Emitted(Status::Documented),
        Self::Emitted(Status::Skipped),
        Self::Emitted(Status::Dynamic),
        Self::EntryOnly,
    ];

    /// The word for it, which is also its class in the style sheet.
    pub fn name(self) -> &'static str {
        match self {
            Self::Emitted(status) => status.name(),
            Self::EntryOnly => "entry-only",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Emitted(Status::Documented) => "Has an entry of its own",
            Self::Emitted(Status::Covered) => "Fits only a more general entry",
            Self::Emitted(Status::Excepted) => "Is a listed exception",
            Self::Emitted(Status::Undocumented) => "Has no entry",
            Self::Emitted(Status::Skipped) => "Needs no entry",
            Self::Emitted(Status::Dynamic) => "The text is known only at run time",
            Self::EntryOnly => "No call was found for this entry; other code may build its text",
        }
    }
}

impl<'a> Items<'a> {
    pub fn of(page: &Page<'a, '_>) -> Self {
        let coverage = page.coverage;
        let is_unchecked = |row: &Row| matches!(row.status, Status::Skipped | Status::Dynamic);
        let messages = coverage.by_message(|row| !is_unchecked(row));
        let mut all: Vec<_> = messages.into_iter().map(Item::of_calls).collect();
        let mut item_of: FxHashMap<_, _> = FxHashMap::default();
        for (index, item) in all.iter().enumerate() {
            item_of.extend(item.message.map(|message| (message.key(), index)));
        }
        let ties = Ties::new(page.catalog, &coverage.rows);
        let listed = coverage
            .rows
            .iter()
            .flat_map(|row| row.entries.iter().flatten());
        let listed: FxHashSet<_> = listed.map(|entry| entry.id()).collect();
        for entry in page
            .catalog
            .entries
            .iter()
            .filter(|it| !listed.contains(&it.id()))
        {
            let rows = ties.rows_of(entry).into_iter();
            let items: BTreeSet<_> = rows
                .filter_map(|row| item_of.get(row.message()?.key()))
                .collect();
            // With part of the sources, most entries would seem to have no call.
            if items.is_empty() && matches!(coverage.inputs.selection, Selection::All) {
                all.push(Item::of_entry(entry));
            }
            items
                .into_iter()
                .for_each(|&index| all[index].entries.push(entry));
        }
        let other_findings = share_out(&page.report.findings, &mut all);
        let unchecked = coverage.rows.iter().filter(|row| is_unchecked(row));
        all.extend(unchecked.map(|row| Item::of_calls(vec![row])));
        number_repeated_ids(&mut all);
        all.sort_by_cached_key(|item| {
            let key = item.message.map(|it| (it.sort_key(), it.text()));
            (
                key.as_ref().is_none_or(|(letters, _)| letters.is_empty()),
                key.is_none(),
                key,
            )
        });
        Self {
            all,
            other_findings,
        }
    }
}

/// Gives each finding to the item that it is about, and returns the rest.
fn share_out<'a>(findings: &'a [Finding], items: &mut [Item<'a>]) -> Vec<&'a Finding> {
    let keyed = |(index, item): (usize, &Item<'a>)| Some((item.message?.key(), index));
    let by_key: FxHashMap<_, _> = items.iter().enumerate().rev().filter_map(keyed).collect();
    let mut others = Vec::new();
    for finding in findings {
        match by_key.get(Message::new(&finding.subject).key()) {
            Some(&index) => items[index].findings.push(finding),
            None if finding.excuse.is_none() => others.push(finding),
            None => {}
        }
    }
    others
}

fn number_repeated_ids(items: &mut [Item]) {
    let mut counts = FxHashMap::<String, usize>::default();
    for item in items {
        let count = counts.entry(item.id.clone()).or_default();
        *count += 1;
        if *count > 1 {
            item.id = format!("{}-{count}", item.id);
        }
    }
}

/// Depends on nothing but `text`, so that a link outlasts changes to the code and the catalog.
fn id_of(text: &str) -> String {
    let mut words = slug(text);
    words.truncate(MAX_SLUG_LENGTH);
    let words = words.trim_end_matches('-');
    let words = if words.is_empty() { "message" } else { words };
    format!("{words}-{:06x}", stable_hash(&[text]) & 0xff_ffff)
}

impl<'a> Item<'a> {
    fn of_calls(calls: Vec<&'a Row<'a>>) -> Self {
        let first = calls[0];
        let status = calls
            .iter()
            .map(|row| row.status)
            .fold(first.status, Ord::max);
        let entries = calls.iter().flat_map(|row| row.entries.iter().flatten());
        let entries: BTreeMap<_, _> = entries.map(|&entry| (entry.id(), entry)).collect();
        let id = match first.message() {
            Some(message) => id_of(message.key()),
            None => id_of(&format!(
                "{} {}",
                first.site.name.file(),
                first.site.function
            )),
        };
        Self {
            id,
            kind: Kind::Emitted(status),
            message: first.message(),
            calls,
            entries: entries.into_values().collect(),
            findings: Vec::new(),
        }
    }

    fn of_entry(entry: &'a Entry) -> Self {
        Self {
            id: id_of(entry.message.key()),
            kind: Kind::EntryOnly,
            message: Some(&entry.message),
            calls: Vec::new(),
            entries: vec![entry],
            findings: Vec::new(),
        }
    }

    /// Its status, if it is a message that needs an entry.
    pub fn coverage(&self) -> Option<Status> {
        match self.kind {
            Kind::Emitted(Status::Skipped | Status::Dynamic) | Kind::EntryOnly => None,
            Kind::Emitted(status) => Some(status),
        }
    }

    pub fn files(&self) -> BTreeSet<&'a str> {
        self.calls.iter().map(|row| row.site.name.file()).collect()
    }

    /// The letters of its entries' tags or, with no tag, those that its calls suggest.
    pub fn severities(&self) -> BTreeSet<char> {
        let tags = self.entries.iter().flat_map(|entry| &entry.tags);
        let listed: BTreeSet<_> = tags.flat_map(|tag| &tag.severities).copied().collect();
        if !listed.is_empty() {
            return listed;
        }
        let calls = self.calls.iter().map(|row| &row.site.expectation);
        calls
            .filter_map(|call| call.severities.first().copied())
            .collect()
    }

    /// The categories of its entries' tags, and those that its calls name.
    pub fn categories(&self) -> BTreeSet<&'a str> {
        let tags = self.entries.iter().flat_map(|entry| &entry.tags);
        let named = self
            .calls
            .iter()
            .flat_map(|row| match &row.site.expectation.categories {
                Categories::OneOf(sets) => &sets[..],
                Categories::Unknown => &[],
            });
        let sets = tags.map(|tag| &tag.categories).chain(named);
        sets.flatten().map(String::as_str).collect()
    }

    /// Its findings that nothing excuses.
    pub fn standing(&self) -> impl Iterator<Item = &'a Finding> {
        self.findings
            .iter()
            .copied()
            .filter(|finding| finding.excuse.is_none())
    }
}
