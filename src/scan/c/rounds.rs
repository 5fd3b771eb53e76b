//! The rounds of the scan, each over the files that may mention its names.

use std::cmp::Reverse;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::callee::{Callees, Kind, Known, Pasting, Refusal, Target, Wrapper};
use super::context::{Context, Setting};
use super::findings::Found;
use super::flow::Flows;
use super::reader::Reader;
use super::tables;
use super::value::Memory;
use crate::c::{Fault, File, FileId, Library, Location, Names, Problem, Program};
use crate::scan::Scan;
use crate::source::Span;

/// How much text is read again for one batch of work, besides the headers that it needs.
const BATCH_BYTES: usize = 32 << 20;

pub(super) struct Rounds<'v> {
    pub setting: &'v Setting<'v>,
    pub library: &'v Library<'v>,
    /// One for each file.
    pub found: Vec<Found>,
}

/// The callees whose names have yet to be compared with what macros paste together. Some macros
/// could make any name, so that is put off until no other wrapper is left.
#[derive(Default)]
struct Unpasted<'v> {
    callees: Vec<Arc<Callees<'v>>>,
    names: Vec<String>,
}

impl<'v> Rounds<'v> {
    pub fn run(mut self) -> miette::Result<Scan> {
        let mut known = Known::default();
        let has_unread = |found: &Found| !found.unread.is_empty();
        let wrappers = self.read(&Callees::Configured, has_unread, |found, _| {
            std::mem::take(&mut found.unread)
        });
        let configured = Unpasted {
            callees: vec![Arc::new(Callees::Configured)],
            names: self.setting.vocabulary.names().map(String::from).collect(),
        };
        self.follow(wrappers, configured, &mut known);
        let wrappers = self.read(&Callees::Fallbacks, has_unread, |found, _| {
            found.take_fallbacks()
        });
        self.follow(wrappers, Unpasted::default(), &mut known);
        self.read_tables()?;
        Ok(self.finish(&known))
    }

    /// Reads the calls of the wrappers that were found, then of those that these reveal, and so on.
    fn follow(
        &mut self,
        mut wrappers: Vec<Wrapper<'v>>,
        mut unpasted: Unpasted<'v>,
        known: &mut Known<'v>,
    ) {
        for depth in 0.. {
            let (new, refused) = known.admit(wrappers, depth);
            for (wrapper, refusal) in refused {
                let Location { file, span } = wrapper.definition;
                let (found, fault) = (&mut self.found[file.index()], Fault::TooIndirect);
                match refusal {
                    Refusal::TooDeep => found.problems.push(Problem { span, fault }),
                    Refusal::TooManyWays => found.tangled.push((wrapper.name, span)),
                }
            }
            if new.is_empty() && unpasted.names.is_empty() {
                break;
            } else if new.is_empty() {
                wrappers = self.pastings(std::mem::take(&mut unpasted));
                continue;
            }
            let names = Names::new(new.iter().map(|wrapper| &*wrapper.name));
            let may_be_pasted = new
                .iter()
                .filter(|it| !it.callee.pastes() && it.kind != Kind::Local);
            unpasted
                .names
                .extend(may_be_pasted.map(|it| it.name.clone()));
            let sections = self.sections_using(&new);
            let callees = Arc::new(Callees::wrappers(new));
            let mentions = |_: &mut Found, file: &File| {
                file.mentions_in(sections[&file.id].iter().map(|&it| it as usize), &names)
            };
            wrappers = self.read(
                &callees,
                |found| sections.contains_key(&found.file),
                mentions,
            );
            unpasted.callees.push(callees);
        }
    }

    /// The sections of each file that may use one of some wrappers, from the top.
    fn sections_using(&self, wrappers: &[Wrapper]) -> FxHashMap<FileId, Vec<u32>> {
        let mut by_name: FxHashMap<&str, Vec<_>> = FxHashMap::default();
        for wrapper in wrappers {
            by_name.entry(&wrapper.name).or_default().push(wrapper);
        }
        let library = self.library;
        let uses = by_name.into_par_iter().flat_map_iter(|(name, namesakes)| {
            let mut sections = library.sections_mentioning(name);
            sections.retain(|&(file, _)| {
                namesakes
                    .iter()
                    .any(|it| it.may_be_seen_from(library, file))
            });
            sections
        });
        let mut uses: Vec<_> = uses.collect();
        uses.sort_unstable();
        uses.dedup();
        let by_file = uses.chunk_by(|a, b| a.0 == b.0);
        by_file
            .map(|run| (run[0].0, run.iter().map(|it| it.1).collect()))
            .collect()
    }

    /// The macros that may paste one of some names together.
    fn pastings(&self, Unpasted { callees, names }: Unpasted<'v>) -> Vec<Wrapper<'v>> {
        let calls = self.library.pasted_names();
        let calls = calls.filter(|call| names.iter().any(|name| call.may_be(name)));
        let calls = calls.filter(|call| !self.setting.vocabulary.names_function(&call.macro_name));
        calls
            .map(|call| Wrapper {
                name: call.macro_name.clone(),
                definition: call.definition,
                kind: Kind::Macro {
                    takes_arguments: true,
                    is_alias: false,
                },
                callee: Target::Pasted(Arc::new(Pasting {
                    definition: call.definition,
                    part: call.span,
                    callees: callees.clone(),
                }))
                .into(),
            })
            .collect()
    }

    /// Reads some mentions in the files that `is_wanted`, and gives the wrappers that they reveal.
    fn read(
        &mut self,
        callees: &Callees<'v>,
        is_wanted: impl Fn(&Found) -> bool,
        mentions: impl Fn(&mut Found, &File) -> Vec<Span> + Sync,
    ) -> Vec<Wrapper<'v>> {
        let (setting, library) = (self.setting, self.library);
        let mut wanted: Vec<_> = self.found.iter_mut().filter(|it| is_wanted(it)).collect();
        let mut wrappers = Vec::new();
        for batch in batches(library, &mut wanted, |it| it.file) {
            let desk = library.desk();
            let program = Program::new(library, &desk);
            let context = &Context::new(setting, &program);
            let flows = &Flows::new(context);
            let read = |found: &mut &mut Found| {
                let file = program.file(found.file);
                let names = mentions(found, file);
                let mut reader = Reader {
                    context,
                    flows,
                    job: setting.job,
                    file,
                    found,
                    memory: Memory::default(),
                    wrappers: Vec::new(),
                };
                reader.read(&names, callees);
                (file.id, reader.wrappers)
            };
            // The largest first, so that no thread is left alone with one at the end.
            batch.sort_by_key(|found| Reverse(library.size(found.file)));
            let mut results: Vec<_> = batch.iter_mut().par_bridge().map(read).collect();
            results.sort_by_key(|it| it.0);
            wrappers.extend(results.into_iter().flat_map(|it| it.1));
        }
        wrappers
    }

    fn read_tables(&mut self) -> miette::Result<()> {
        let project = self.setting.job.project;
        for table in &project.config.table {
            let desk = self.library.desk();
            let program = Program::new(self.library, &desk);
            let context = Context::new(self.setting, &program);
            tables::read(
                project,
                table,
                (&context, &Flows::new(&context)),
                &mut self.found,
            )?;
        }
        Ok(())
    }

    fn finish(mut self, known: &Known) -> Scan {
        let desk = self.library.desk();
        let program = Program::new(self.library, &desk);
        let context = Context::new(self.setting, &program);
        let parts: Vec<_> = self
            .found
            .par_iter_mut()
            .map(|found| found.finish(&context, known))
            .collect();
        let mut whole = Scan::default();
        whole
            .sites
            .reserve(parts.iter().map(|part| part.sites.len()).sum());
        parts.into_iter().for_each(|part| whole.append(part));
        let inherited = std::mem::take(&mut whole.inherited);
        let inherited: FxHashSet<_> = inherited.iter().map(|it| it.place.sort_key()).collect();
        whole
            .dangling
            .retain(|it| !inherited.contains(&it.place.sort_key()));
        whole
    }
}

/// Cuts some work into runs whose files fit on one desk.
fn batches<'w, T>(
    library: &Library,
    work: &'w mut [T],
    file: impl Fn(&T) -> FileId,
) -> Vec<&'w mut [T]> {
    let mut weight = 0;
    let is_full = |item: &T| {
        weight += library.weight(file(item));
        weight > BATCH_BYTES && std::mem::take(&mut weight) > 0
    };
    work.split_inclusive_mut(is_full).collect()
}
