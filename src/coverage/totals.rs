//! The counts that close a report.

use rustc_hash::FxHashMap;

use super::{Coverage, Status};

/// What a check covered. Sites count once each; messages count once however often they are emitted.
#[derive(Debug)]
pub(crate) struct Totals {
    pub files: usize,
    pub entries: usize,
    sites: FxHashMap<Status, usize>,
    messages: FxHashMap<Status, usize>,
}

impl Totals {
    pub fn new(coverage: &Coverage) -> Self {
        let mut totals = Self {
            files: coverage.inputs.file_count(),
            entries: coverage
                .catalog()
                .map_or(0, |catalog| catalog.entries.len()),
            sites: FxHashMap::default(),
            messages: FxHashMap::default(),
        };
        let mut worst: FxHashMap<&str, Status> = FxHashMap::default();
        for row in coverage.rows.iter().filter(|row| !row.is_alternative) {
            *totals.sites.entry(row.status).or_default() += 1;
            if let Some(message) = row.message().filter(|_| row.status != Status::Skipped) {
                let status = worst.entry(message.key()).or_insert(row.status);
                *status = row.status.max(*status);
            }
        }
        for status in worst.into_values() {
            *totals.messages.entry(status).or_default() += 1;
        }
        totals
    }

    pub fn sites(&self, status: Status) -> usize {
        self.sites.get(&status).copied().unwrap_or(0)
    }

    pub fn messages(&self, status: Status) -> usize {
        self.messages.get(&status).copied().unwrap_or(0)
    }

    pub fn all_sites(&self) -> usize {
        self.sites.values().sum()
    }

    /// The messages that need an entry.
    pub fn all_messages(&self) -> usize {
        self.messages.values().sum()
    }

    /// The figures of JSON's `summary`.
    pub fn named(&self) -> Vec<(&'static str, usize)> {
        let of_messages = [
            Status::Documented,
            Status::Covered,
            Status::Excepted,
            Status::Undocumented,
        ];
        let mut figures = vec![
            ("files", self.files),
            ("entries", self.entries),
            ("sites", self.all_sites()),
            ("messages", self.all_messages()),
        ];
        figures.extend(of_messages.map(|status| (status.name(), self.messages(status))));
        figures.extend(
            [Status::Skipped, Status::Dynamic].map(|status| (status.name(), self.sites(status))),
        );
        figures
    }
}
