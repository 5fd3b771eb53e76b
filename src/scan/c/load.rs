//! Reading and indexing the files, on every core.

use rayon::prelude::*;

use super::annotation::Note;
use super::context::Setting;
use super::findings::{Found, MOST_PROBLEMS};
use super::lexicon::Lexicon;
use super::rounds::Rounds;
use crate::c::{File, FileId, Library, Names, Room};
use crate::project::SourceFile;
use crate::scan::vocabulary::Vocabulary;
use crate::scan::{Job, Scan};
use crate::source::{ReadError, Source};

pub(super) fn scan_files(job: &Job, sources: &[&SourceFile]) -> miette::Result<Scan> {
    let project = job.project;
    let read = |id: FileId| {
        let file = sources[id.index()];
        let source = project.read_source(file)?;
        Ok(match project.is_generated(source.text()) {
            true => Source::new(&file.name, ""),
            false => source,
        })
    };
    let stand_in =
        |source: &Source, id: FileId| project.deferred_source(sources[id.index()], source);
    scan(job, sources.len(), &read, (&Room::default(), &stand_in))
}

/// Scans texts by their names, with room in memory for so many bytes of them.
#[cfg(any(test, fuzzing))]
pub(crate) fn scan_texts(
    project: &crate::project::Project,
    texts: &[(&str, &str)],
    room: usize,
) -> miette::Result<Scan> {
    let job = Job {
        project,
        functions: &project.functions()?,
        wants_readings: &|_| true,
    };
    let source = |id: FileId| Source::new(texts[id.index()].0, texts[id.index()].1);
    let room = (&Room::of(room), &|_: &Source, id| source(id));
    scan(&job, texts.len(), &|id| Ok(source(id)), (room.0, room.1))
}

fn scan(
    job: &Job,
    count: usize,
    read: &(dyn Fn(FileId) -> Result<Source, ReadError> + Sync),
    (room, stand_in): (&Room, &(dyn Fn(&Source, FileId) -> Source + Sync)),
) -> miette::Result<Scan> {
    let config = &job.project.config;
    let vocabulary = Vocabulary::new(config, job.functions);
    let names = Names::new(vocabulary.names());
    // All that needs a file's text is done while that is in the cache.
    let first_look = |index| {
        let id = FileId::new(index);
        let file = File::new(id, read(id)?);
        let notes = config
            .annotation()
            .map_or_else(Vec::new, |keyword| Note::all_in(&file, keyword));
        let left_open = file
            .problems()
            .iter()
            .take(MOST_PROBLEMS)
            .copied()
            .collect();
        let (shelf, unread) = room.shelve(file, &names, |source| stand_in(source, id));
        let found = Found {
            file: id,
            unread,
            records: Vec::new(),
            versions: Vec::new(),
            problems: Vec::new(),
            left_open,
        };
        Ok((shelf, notes, found))
    };
    // Collected in order, so that of several unreadable files the same one is always named.
    let looks: Vec<Result<_, ReadError>> = (0..count)
        .into_par_iter()
        .with_max_len(1)
        .map(first_look)
        .collect();
    let (shelves, notes, found) = looks
        .into_iter()
        .collect::<Result<(Vec<_>, Vec<_>, Vec<_>), _>>()?;

    let library = Library::new(shelves, read);
    let setting = Setting {
        job,
        vocabulary,
        lexicon: Lexicon::new(config),
        notes,
    };
    let rounds = Rounds {
        setting: &setting,
        library: &library,
        found,
    };
    let scan = rounds.run()?;
    library.finish()?;
    Ok(scan)
}
