//! What the rounds have found in one file, and the sites that it makes in the end.

use super::context::Context;
use crate::c::{Fault, FileId, Location, Problem};
use crate::scan::record::Record;
use crate::scan::{Scan, Unreadable, Version};
use crate::source::{Place, Span};

/// After this many faults a file is given up, since each may have used up a whole budget.
pub(super) const MOST_PROBLEMS: usize = 10;

pub(super) struct Found {
    pub file: FileId,
    /// The names of configured functions whose calls are yet to be read.
    pub unread: Vec<Span>,
    pub records: Vec<Record>,
    /// Each with its call.
    pub versions: Vec<(Span, Version, Place)>,
    pub problems: Vec<Problem>,
    /// Those of the outline, which give up nothing.
    pub left_open: Vec<Problem>,
}

impl Found {
    /// The calls that were left to a macro, which turned out to pass on no message.
    pub fn take_fallbacks(&mut self) -> Vec<Span> {
        let mut names = std::mem::take(&mut self.unread);
        if !names.is_empty() {
            let mut recorded: Vec<_> = self.records.iter().map(|record| record.name.span).collect();
            recorded.sort_unstable();
            names.retain(|name| recorded.binary_search(name).is_err());
        }
        names
    }

    /// The annotations that it calls dangling may yet belong to a call that their text reaches.
    pub fn finish(&mut self, context: &Context) -> Scan {
        let records = merged(std::mem::take(&mut self.records));
        // A call that only hands on the message of a call inside it leaves that its annotation.
        let owners: Vec<_> = (0..records.len())
            .filter(|&index| {
                let is_around_next = records
                    .get(index + 1)
                    .is_some_and(|next| records[index].call.span.contains(next.call.span.start()));
                !is_around_next || !records[index].only_relays()
            })
            .collect();
        let calls: Vec<_> = owners
            .iter()
            .map(|&index| records[index].call.span)
            .collect();

        let mut scan = Scan::default();
        let mut owned = vec![Vec::new(); records.len()];
        for note in &context.notes[self.file.index()] {
            let annotation = context.annotation(note, self.file);
            match note.owner(&calls).map(|it| owners[it]) {
                Some(index) if owned[index].len() < Fault::MAX_VARIANTS => {
                    owned[index].push(annotation)
                }
                Some(index) => self.problems.push(Problem {
                    span: records[index].call.span,
                    fault: Fault::TooManyVariants,
                }),
                None if note.is_dead => {}
                None => scan.dangling.push(annotation),
            }
        }
        let is_silent = |call: Span| {
            let index = records.partition_point(|it| it.call.span.start() < call.start());
            records
                .get(index)
                .is_none_or(|it| it.silence.is_some() || owned[index].iter().any(|it| it.is_skip()))
        };
        self.versions.sort_by_key(|it| it.0);
        let versions = self.versions.drain(..).filter(|it| !is_silent(it.0));
        scan.versions
            .extend(versions.map(|(_, version, place)| (version, place)));

        scan.sites.reserve(records.len());
        for (record, annotations) in records.into_iter().zip(owned) {
            scan.inherited
                .extend(record.inherited_annotations().cloned());
            record.add_sites(
                context.vocabulary,
                &Vec::from_iter(&annotations),
                &mut scan.sites,
            );
        }
        self.problems.append(&mut self.left_open);
        self.problems.sort();
        self.problems.dedup();
        scan.unreadable
            .extend(self.problems.iter().map(|problem| Unreadable {
                cause: problem.fault.to_string(),
                place: context.program.place(Location {
                    file: self.file,
                    span: problem.span,
                }),
            }));
        scan
    }
}

/// Sorts records and joins those of one call, which different rounds may have read.
fn merged(mut records: Vec<Record>) -> Vec<Record> {
    records.sort_by_cached_key(|record| record.call.span.start());
    records.dedup_by(|later, earlier| {
        let is_same = later.call.span.start() == earlier.call.span.start();
        if is_same {
            earlier.emissions.append(&mut later.emissions);
        }
        is_same
    });
    records
}
