//! Reading and indexing the files, on every core.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::annotation::Note;
use super::context::Setting;
use super::findings::Found;
use super::lexicon::Lexicon;
use super::rounds::Rounds;
use crate::c::{File, FileId, Library, Names, Room, Shelf};
use crate::project::SourceFile;
use crate::scan::job::Fragment;
use crate::scan::vocabulary::Vocabulary;
use crate::scan::{Job, Scan};
use crate::source::{ReadError, Source};

type Read<'r> = dyn Fn(&SourceFile) -> Result<Source, ReadError> + Sync + 'r;

/// Where the texts come from.
struct Store<'s> {
    read: &'s Read<'s>,
    room: Room,
    /// Makes the source that reports use for one that there is no room for.
    stand_in: &'s (dyn Fn(&SourceFile, &Source) -> Source + Sync),
}

/// What is taken from a file while its text is in the cache.
struct Look {
    shelf: Shelf,
    notes: Vec<Note>,
    found: Found,
    fragments: Vec<SourceFile>,
}

pub(super) fn scan_files(job: &Job, sources: &[&SourceFile]) -> miette::Result<Scan> {
    let project = job.project;
    let store = Store {
        read: &|file| {
            let source = project.read_source(file)?;
            Ok(match project.is_generated(source.text()) {
                true => Source::new(&file.name, ""),
                false => source,
            })
        },
        room: Room::default(),
        stand_in: &|file, source| project.deferred_source(file, source),
    };
    scan(job, sources, &store)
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
        wants_readings_at_hand: false,
    };
    let source = |file: &SourceFile| {
        let text = texts.iter().find(|it| it.0 == file.name);
        Source::new(&file.name, text.map_or("", |it| it.1))
    };
    let store = Store {
        read: &|file| Ok(source(file)),
        room: Room::of(room),
        stand_in: &|file, _| source(file),
    };
    let file = |&(name, _): &(&str, _)| SourceFile {
        name: name.to_owned(),
        path: name.into(),
    };
    let files: Vec<_> = texts.iter().map(file).collect();
    scan(&job, &Vec::from_iter(&files), &store)
}

fn scan(job: &Job, sources: &[&SourceFile], store: &Store) -> miette::Result<Scan> {
    let vocabulary = Vocabulary::new(&job.project.config, job.functions);
    let names = Names::new(vocabulary.names());
    let (mut looks, mut fragments) = (Vec::new(), Vec::new());
    let mut added: Vec<SourceFile> = Vec::new();
    while looks.len() < sources.len() + added.len() {
        let file = |index: usize| {
            sources
                .get(index)
                .copied()
                .unwrap_or_else(|| &added[index - sources.len()])
        };
        let indexes = (looks.len()..sources.len() + added.len()).into_par_iter();
        let look = |index| Look::new((job, store), FileId::new(index), file(index), &names);
        // Collected in order, so that of several unreadable files the same one is always named.
        let more: Vec<_> = indexes.with_max_len(1).map(look).collect();
        let mut new = BTreeSet::new();
        looks.reserve(more.len());
        for look in more {
            let mut look = look?;
            for fragment in look.fragments.drain(..) {
                let is_source = sources
                    .binary_search_by(|it| it.name.cmp(&fragment.name))
                    .is_ok();
                new.extend((!is_source && !added.contains(&fragment)).then(|| fragment.clone()));
                fragments.push(Fragment {
                    file: fragment,
                    includer: file(looks.len()).name.clone(),
                });
            }
            looks.push(look);
        }
        added.extend(new);
    }

    let parts = looks.into_iter().map(|it| (it.shelf, it.notes, it.found));
    let (shelves, notes, found) = parts.collect();
    let all: Vec<_> = sources.iter().copied().chain(&added).collect();
    let reread = |id: FileId| (store.read)(all[id.index()]);
    let library = Library::new(shelves, &reread);
    let setting = Setting {
        job,
        vocabulary,
        lexicon: Lexicon::new(&job.project.config),
        notes,
    };
    let rounds = Rounds {
        setting: &setting,
        library: &library,
        found,
    };
    let scan = rounds.run()?;
    library.finish()?;
    Ok(Scan { fragments, ..scan })
}

impl Look {
    fn new(
        (job, store): (&Job, &Store),
        id: FileId,
        source: &SourceFile,
        names: &Names,
    ) -> miette::Result<Self> {
        let file = File::new(id, (store.read)(source)?);
        let keyword = job.project.config.annotation();
        let notes = keyword.map_or_else(Vec::new, |keyword| Note::all_in(&file, keyword));
        let mut found = Found::new(&file);
        let (shelf, unread) =
            (store.room).shelve(file, names, |read| (store.stand_in)(source, read));
        found.unread = unread;
        let paths = shelf.included_paths();
        let fragments = paths.filter_map(|path| job.project.fragment(source, path).transpose());
        Ok(Self {
            fragments: fragments.collect::<Result<_, _>>()?,
            shelf,
            notes,
            found,
        })
    }
}
