//! The sources and the catalog side by side: how each message is documented.

mod inputs;
mod prospects;
mod row;
mod strings;
mod ties;
mod totals;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub(crate) use inputs::{Inputs, Readings};
pub(crate) use row::{Row, Status};
pub(crate) use strings::TreeStrings;
pub(crate) use ties::Ties;
pub(crate) use totals::Totals;

use crate::catalog::{Catalog, Entry, Scope};
use crate::message::{Fit, Message};
use crate::project::{Exception, ExceptionKind};
use crate::scan::{Content, Site, Variant};

pub(crate) struct Coverage<'a> {
    pub inputs: &'a Inputs,
    /// For the files that were asked for, in order.
    pub rows: Vec<Row<'a>>,
    exceptions: FxHashMap<(&'a str, ExceptionKind), &'a Exception>,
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

    /// The same, split by the Perl module whose manual is to list the message.
    pub fn by_manual(&self, wanted: impl Fn(&Row<'a>) -> bool) -> Vec<Vec<&Row<'a>>> {
        let home = |row: &&Row| self.scope(row.site).and_then(Scope::home);
        let split = |mut rows: Vec<_>| {
            rows.sort_by_key(home);
            Vec::from_iter(rows.chunk_by(|a, b| home(a) == home(b)).map(<[_]>::to_vec))
        };
        let groups = self.by_message(wanted).into_iter();
        groups.flat_map(split).collect()
    }

    /// The part of the catalog that counts for a site.
    fn scope(&self, site: &Site) -> Option<Scope<'a>> {
        Some(self.catalog()?.seen_from(site.name.file()))
    }

    fn rows_of(&self, site: &'a Site) -> Vec<Row<'a>> {
        let unchecked = |variant, status| Row {
            site,
            variant,
            status,
            entries: Vec::new(),
            unlisted: None,
            is_alternative: false,
        };
        let variants = match &site.content {
            Content::Dynamic => return vec![unchecked(None, Status::Dynamic)],
            Content::Skipped(variant, _) => return vec![unchecked(Some(variant), Status::Skipped)],
            Content::Message(variants) => variants,
        };
        let mut rows: Vec<_> = variants.iter().map(|it| self.row(site, it)).collect();
        if let Some(general) = &site.general
            && rows.iter().all(|row| row.status != Status::Documented)
        {
            let general = self.row(site, general);
            rows.extend((general.status <= Status::Excepted).then_some(general));
        }
        let best = rows.iter().map(|row| row.status).min();
        rows.retain(|row| Some(row.status) == best);
        rows.iter_mut()
            .skip(1)
            .for_each(|row| row.is_alternative = true);
        rows
    }

    /// A message is documented if its format is, or else if each of its readings is.
    fn row(&self, site: &'a Site, variant: &'a Variant) -> Row<'a> {
        let scope = self.scope(site);
        let (status, entries) = self.judge(scope, &variant.wording, variant.family.as_deref());
        let mut row = Row {
            site,
            variant: Some(variant),
            status,
            entries,
            unlisted: None,
            is_alternative: false,
        };
        if status <= Status::Excepted || variant.readings.is_empty() {
            return row;
        }
        let (mut worst, mut groups) = (Status::Documented, Vec::new());
        for reading in &variant.readings {
            let verdicts = reading.forms().map(|form| self.judge(scope, form, None));
            let best = verdicts.min_by_key(|it| it.0);
            let Some((status, entries)) = best.filter(|it| it.0 <= Status::Excepted) else {
                row.unlisted = Some(&reading.text);
                return row;
            };
            worst = worst.max(status);
            groups.extend(entries);
        }
        (row.status, row.entries) = (worst, groups);
        row
    }

    fn judge(
        &self,
        scope: Option<Scope<'a>>,
        wording: &Message,
        family: Option<&Message>,
    ) -> (Status, Vec<Vec<&'a Entry>>) {
        let entries_for = |message: &Message| {
            let entries = scope.map(|scope| scope.entries_for(message));
            entries.into_iter().flatten()
        };
        let is_excepted = |message| self.exception(message, ExceptionKind::Entry).is_some();

        let forms = || std::iter::once(wording).chain(family);
        let whole: Vec<_> = forms().flat_map(entries_for).collect();
        if !whole.is_empty() {
            return (Status::Documented, vec![whole]);
        }
        if forms().any(is_excepted) {
            return (Status::Excepted, Vec::new());
        }
        let mut lines = wording.lines();
        if scope.is_some_and(|scope| scope.catalog.is_loose) && !lines.is_empty() {
            lines.extract_if(1.., |line| is_remark(line)).for_each(drop);
        }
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
        match scope.and_then(|scope| Self::general_entry(scope, wording)) {
            Some((entry, Fit::Exact)) => (Status::Documented, vec![vec![entry]]),
            Some((entry, Fit::General)) => (Status::Covered, vec![vec![entry]]),
            None => (Status::Undocumented, Vec::new()),
        }
    }

    fn general_entry(scope: Scope<'a>, message: &Message) -> Option<(&'a Entry, Fit)> {
        let text = message.key();
        // A module may leave out the `Some::function(...): ` that its messages start with.
        let tails = text
            .match_indices(": ")
            .filter(|_| scope.catalog.is_loose)
            .take(MOST_PREFIXES);
        let of_tail = |tail: &str| {
            let exact = scope.entries_for(&Message::new(tail)).next();
            Some((
                exact.or_else(|| Some(scope.covering(tail)?.0))?,
                Fit::General,
            ))
        };
        scope.covering(text).or_else(|| {
            tails
                .map(|(at, mark)| &text[at + mark.len()..])
                .find_map(of_tail)
        })
    }
}

/// Whether a later line of a message only adds to the one above, so that a manual may leave it out.
fn is_remark(line: &Message) -> bool {
    line.text().starts_with([' ', '\t', '(']) || line.key() == "%s"
}

/// How many `prefix: ` parts may stand before the text that a loose entry gives.
const MOST_PREFIXES: usize = 3;
