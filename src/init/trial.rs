//! What a check would find with some settings.

use std::collections::BTreeSet;
use std::path::Path;

use super::settings::Settings;
use crate::coverage::{Coverage, Inputs, Readings, Status, Totals};
use crate::message::Message;
use crate::project::Project;
use crate::scan::Content;
use crate::source::Span;

pub(super) struct Trial {
    pub inputs: Inputs,
    pub totals: Totals,
    /// The text of its settings, and which holes it filled.
    basis: (String, Readings),
    /// Where the calls are whose messages have an entry.
    documented: BTreeSet<(String, Span)>,
    /// The keys of those messages.
    listed: BTreeSet<String>,
}

impl Trial {
    /// A quick one, in which a message counts by its format alone.
    pub fn run(folder: &Path, settings: &Settings) -> miette::Result<Self> {
        Self::with(folder, settings, Readings::None)
    }

    /// One whose figures are those of a check.
    pub fn run_in_full(folder: &Path, settings: &Settings) -> miette::Result<Self> {
        Self::with(folder, settings, Readings::OfUnlisted)
    }

    fn with(folder: &Path, settings: &Settings, readings: Readings) -> miette::Result<Self> {
        let text = settings.for_trial();
        let project = Project::with_settings(folder, &text)?;
        let inputs = Inputs::load_with(project, readings)?;
        let coverage = Coverage::new(&inputs);
        let rows = coverage
            .rows
            .iter()
            .filter(|row| row.status == Status::Documented);
        let listed = rows
            .clone()
            .filter_map(|row| Some(row.message()?.key().to_owned()))
            .collect();
        let documented = rows.map(|row| (row.site.name.file().to_owned(), row.site.name.span));
        let (documented, totals) = (documented.collect(), Totals::new(&coverage));
        drop(coverage);
        Ok(Self {
            inputs,
            totals,
            basis: (text, readings),
            documented,
            listed,
        })
    }

    /// Whether a check with these settings would have its very figures.
    pub fn is_true_to(&self, settings: &Settings) -> bool {
        let (text, readings) = &self.basis;
        *text == settings.for_trial() && (*readings != Readings::None || self.totals.entries == 0)
    }

    /// The message of each call that has one.
    pub fn messages(&self) -> impl Iterator<Item = &Message> {
        self.inputs
            .scan
            .sites
            .iter()
            .filter_map(|site| match &site.content {
                Content::Message(variants) => Some(variants.first()?.message()),
                _ => None,
            })
    }

    /// Whether each message that has an entry in `other` has one here, for some call at least.
    pub fn documents_all_of(&self, other: &Self) -> bool {
        self.listed.is_superset(&other.listed)
    }

    /// Whether it documents more calls than `other`, at the cost of few or none.
    pub fn is_better_than(&self, other: &Self) -> bool {
        let gained = self.documented.difference(&other.documented).count();
        gained > 2 * other.documented.difference(&self.documented).count()
    }
}
