//! The sources and the catalog side by side: how each message is documented.

mod inputs;
mod strings;
mod totals;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub(crate) use inputs::{Inputs, Readings};
pub(crate) use strings::TreeStrings;
pub(crate) use totals::Totals;

use crate::catalog::{Catalog, Entry};
use crate::message::{Fit, Message};
use crate::project::{Exception, ExceptionKind};
use crate::scan::{Content, Site, Variant};

/// How a site's message is documented. Of several readings, the one with the least status counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Status {
    Documented,
    Excepted,
    /// Only by a more general entry.
    Covered,
    Undocumented,
    Skipped,
    Dynamic,
}

/// One site with one message.
#[derive(Debug)]
pub(crate) struct Row<'a> {
    pub site: &'a Site,
    /// Absent if the site is dynamic.
    pub reading: Option<&'a Variant>,
    pub status: Status,
    /// The entries that document or cover it: a group for the whole message, or one for each of
    /// its lines. Any entry of a group will do.
    pub entries: Vec<Vec<&'a Entry>>,
    /// Whether it is a further reading of the row before it, and no message in its own right.
    pub is_alternative: bool,
}

pub(crate) struct Coverage<'a> {
    pub inputs: &'a Inputs,
    /// For the files that were asked for, in order.
    pub rows: Vec<Row<'a>>,
    exceptions: FxHashMap<(&'a str, ExceptionKind), &'a Exception>,
}

impl Status {
    /// The word for it in listings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Documented => "documented",
            Self::Excepted => "excepted",
            Self::Covered => "covered",
            Self::Undocumented => "undocumented",
            Self::Skipped => "skipped",
            Self::Dynamic => "dynamic",
        }
    }
}

impl<'a> Row<'a> {
    /// The message in catalog form.
    pub fn message(&self) -> Option<&'a Message> {
        self.reading.map(Variant::message)
    }
}

impl<'a> Coverage<'a> {
    pub fn new(inputs: &'a Inputs) -> Self {
        let keyed =
            |exception: &'a Exception| ((exception.message.key(), exception.kind), exception);
        let mut coverage = Self {
            inputs,
            rows: Vec::new(),
            exceptions: inputs.exceptions.iter().map(keyed).collect(),
        };
        let sites = inputs.scan.sites.par_iter();
        let selected = sites.filter(|site| inputs.selection.includes(site.name.file()));
        coverage.rows = selected
            .flat_map_iter(|site| coverage.rows_of(site))
            .collect();
        coverage
    }

    pub fn catalog(&self) -> Option<&'a Catalog> {
        self.inputs.catalog.as_ref()
    }

    pub fn exception(&self, message: &Message, kind: ExceptionKind) -> Option<&'a Exception> {
        self.exceptions.get(&(message.key(), kind)).copied()
    }

    /// The rows that `wanted` accepts, in a group for each message, in order of first appearance.
    pub fn by_message(&self, wanted: impl Fn(&Row<'a>) -> bool) -> Vec<Vec<&Row<'a>>> {
        let (mut groups, mut positions) = (Vec::<Vec<_>>::new(), FxHashMap::default());
        for row in self
            .rows
            .iter()
            .filter(|row| !row.is_alternative && wanted(row))
        {
            let Some(message) = row.message() else {
                continue;
            };
            let position = *positions.entry(message.key()).or_insert_with(|| {
                groups.push(Vec::new());
                groups.len() - 1
            });
            groups[position].push(row);
        }
        groups
    }

    fn rows_of(&self, site: &'a Site) -> Vec<Row<'a>> {
        let row = |reading, (status, entries)| Row {
            site,
            reading,
            status,
            entries,
            is_alternative: false,
        };
        let readings = match &site.content {
            Content::Dynamic => return vec![row(None, (Status::Dynamic, Vec::new()))],
            Content::Skipped(reading, _) => {
                return vec![row(Some(reading), (Status::Skipped, Vec::new()))];
            }
            Content::Message(readings) => readings,
        };
        let mut rows: Vec<_> = readings
            .iter()
            .map(|reading| row(Some(reading), self.judge(reading)))
            .collect();
        if let Some(general) = &site.general
            && rows.iter().all(|row| row.status != Status::Documented)
        {
            let general = row(Some(general), self.judge(general));
            rows.extend((general.status <= Status::Excepted).then_some(general));
        }
        let best = rows.iter().map(|row| row.status).min();
        rows.retain(|row| Some(row.status) == best);
        rows.iter_mut()
            .skip(1)
            .for_each(|row| row.is_alternative = true);
        rows
    }

    fn judge(&self, reading: &Variant) -> (Status, Vec<Vec<&'a Entry>>) {
        let entries_for = |message: &Message| {
            self.catalog()
                .map(|catalog| catalog.entries_for(message))
                .into_iter()
                .flatten()
        };
        let is_excepted = |message| self.exception(message, ExceptionKind::Entry).is_some();

        let whole: Vec<_> = reading.forms().flat_map(entries_for).collect();
        if !whole.is_empty() {
            return (Status::Documented, vec![whole]);
        }
        if reading.forms().any(is_excepted) {
            return (Status::Excepted, Vec::new());
        }
        let lines = reading.wording.lines();
        let mut groups: Vec<Vec<_>> = lines
            .iter()
            .map(|line| entries_for(line).collect())
            .collect();
        let is_accounted_for = |(line, group): (_, &Vec<_>)| !group.is_empty() || is_excepted(line);
        if !lines.is_empty() && lines.iter().zip(&groups).all(is_accounted_for) {
            groups.retain(|group| !group.is_empty());
            let status = if groups.len() == lines.len() {
                Status::Documented
            } else {
                Status::Excepted
            };
            return (status, groups);
        }
        match self.general_entry(&reading.wording) {
            Some((entry, Fit::Exact)) => (Status::Documented, vec![vec![entry]]),
            Some((entry, Fit::General)) => (Status::Covered, vec![vec![entry]]),
            None => (Status::Undocumented, Vec::new()),
        }
    }

    fn general_entry(&self, message: &Message) -> Option<(&'a Entry, Fit)> {
        let catalog = self.catalog()?;
        let text = message.key();
        // A module may leave out the `Some::function(...): ` that its messages start with.
        let tails = text
            .match_indices(": ")
            .filter(|_| catalog.is_loose)
            .take(MOST_PREFIXES);
        let of_tail = |tail: &str| {
            let exact = catalog.entries_for(&Message::new(tail)).next();
            Some((
                exact.or_else(|| Some(catalog.covering(tail)?.0))?,
                Fit::General,
            ))
        };
        catalog.covering(text).or_else(|| {
            tails
                .map(|(at, mark)| &text[at + mark.len()..])
                .find_map(of_tail)
        })
    }
}

/// How many `prefix: ` parts may stand before the text that a loose entry gives.
const MOST_PREFIXES: usize = 3;
