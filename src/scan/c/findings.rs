//! What the rounds have found in one file, and the sites that it makes in the end.

use super::callee::Known;
use super::context::Context;
use crate::c::{Fault, File, FileId, Location, Problem};
use crate::message::{Cause, Gap};
use crate::scan::record::{Emission, Record};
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
    /// The wrappers that pass their parameters on in too many ways.
    pub tangled: Vec<(String, Span)>,
    /// Those of the outline, which give up nothing.
    left_open: Vec<Problem>,
    /// The names that look like calls in comments which go on past their line.
    swallowed: Vec<(String, Span)>,
    /// Those that the linker is told to give another name.
    linked: Vec<(String, Span)>,
}

impl Found {
    pub fn new(file: &File) -> Self {
        let spelled = |name: Span| (file.text()[name.range()].to_owned(), name);
        Self {
            file: file.id,
            unread: Vec::new(),
            records: Vec::new(),
            versions: Vec::new(),
            problems: Vec::new(),
            tangled: Vec::new(),
            left_open: file
                .problems()
                .iter()
                .take(MOST_PROBLEMS)
                .copied()
                .collect(),
            linked: file.linked_names().map(spelled).collect(),
            swallowed: file.swallowed_calls().into_iter().map(spelled).collect(),
        }
    }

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
    pub fn finish(&mut self, context: &Context, known: &Known) -> Scan {
        let is_diagnostic = |name: &str| context.vocabulary.names_function(name) || known.has(name);
        let too_many =
            || Cause::Limit("this passes its arguments on in too many ways to follow".to_owned());
        let tangled = self.tangled.drain(..).map(|it| (it, too_many()));
        let linked = self.linked.drain(..).filter(|it| is_diagnostic(&it.0));
        for ((function, span), cause) in tangled.chain(linked.map(|it| (it, Cause::Escapes))) {
            let name = context.program.place(Location {
                file: self.file,
                span,
            });

            let gap = Gap {
                place: Some(name.clone()),
                cause,
            };
            let emissions = [Emission::unknown(Some(gap), name.clone())].into();
            self.records.push(Record {
                function,
                call: name.clone(),
                name,
                silence: None,
                emissions,
            });
        }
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
        // A call is read a second time for its readings.
        self.versions.dedup_by(|a, b| a.0 == b.0 && a.1 == b.1);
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
        for (name, span) in std::mem::take(&mut self.swallowed) {
            if is_diagnostic(&name) {
                scan.swallowed.push(context.program.place(Location {
                    file: self.file,
                    span,
                }));
            }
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
