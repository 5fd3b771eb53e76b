//! All the files of a program, with a small index of each.
//!
//! The text of the first [`RESIDENT_BYTES`] stays in memory. The rest is read again when it is
//! needed, onto a [`Desk`] that is cleared between batches of work.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::concordance::Concordance;
use super::definitions::Definitions;
use super::digest::{Depth, Digest};
use super::file::File;
use super::includes::{Includes, Written};
use super::location::FileId;
use super::names::{Key, Names};
use super::pasting::PastedName;
use crate::source::{Place, ReadError, Source, Span};

/// Nearly three times the C of Perl.
const RESIDENT_BYTES: usize = 32 << 20;

/// Reads a file again.
pub(crate) type Reread<'l> = dyn Fn(FileId) -> Result<Source, ReadError> + Sync + 'l;

pub(crate) struct Library<'l> {
    shelves: Vec<Shelf>,
    pub(super) definitions: Definitions,
    pub(super) includes: Includes,
    pub(super) concordance: Concordance,
    reread: &'l Reread<'l>,
    /// Why a file could not be read again.
    failure: OnceLock<ReadError>,
}

/// What is kept of one file.
pub(crate) struct Shelf {
    /// If it is not resident, it has let go of its text.
    source: Arc<Source>,
    resident: Option<File>,
    size: usize,
    digest: Digest,
    pasted_names: Vec<PastedName>,
    macro_keys: Vec<(u32, u32)>,
    includes: Vec<Written>,
}

/// Decides which files stay in memory.
pub(crate) struct Room(AtomicUsize);

/// The files that have been read again.
pub(crate) struct Desk(Vec<OnceLock<Box<File>>>);

impl Default for Room {
    fn default() -> Self {
        Self::of(RESIDENT_BYTES)
    }
}

impl Room {
    pub fn of(bytes: usize) -> Self {
        Self(bytes.into())
    }

    /// Indexes a file, and gives the [mentions](File::mentions) of `names` in it. `stand_in` makes
    /// the source that reports will use, if this one has to go.
    pub fn shelve(
        &self,
        mut file: File,
        names: &Names,
        stand_in: impl FnOnce(&Source) -> Source,
    ) -> (Shelf, Vec<Span>) {
        let (digest, mentions) = Digest::new(&file, names);
        let size = file.text().len();
        let take = |room: usize| room.checked_sub(size);
        let fits = (self
            .0
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, take))
        .is_ok();
        let shelf = Shelf {
            source: if fits {
                Arc::clone(&file.source)
            } else {
                stand_in(&file.source).into()
            },
            size,
            digest,
            pasted_names: file.pasted_names(),
            includes: written_includes(&file),
            macro_keys: std::mem::take(&mut file.outline.macro_keys),
            resident: fits.then_some(file),
        };
        (shelf, mentions)
    }
}

fn written_includes(file: &File) -> Vec<Written> {
    let mut written = Vec::new();
    for &line in &file.outline.includes {
        let mut paths: Vec<&str> = Vec::new();
        match file.text()[line.range()].split(['"', '<', '>']).nth(1) {
            Some(path) => paths.push(path),
            None => paths.extend(file.paths_defined_for(line)),
        }
        written.extend(
            paths
                .into_iter()
                .map(|path| (line.start() as u32, path.into())),
        );
    }
    written
}

impl File {
    /// For `#include NAME`, the paths that this file defines the name as.
    fn paths_defined_for(&self, line: Span) -> Vec<&str> {
        let Some(name) = self.tokens_from(line.start() + 1).nth(1) else {
            return Vec::new();
        };
        let mentions = self.mentions(&Names::new([&*name.text])).into_iter();
        let bodies = mentions.filter_map(|it| {
            self.macro_body_at(it.end())
                .filter(|body| body.start() == it.end())
        });
        bodies
            .filter_map(|body| self.text()[body.range()].split(['"', '<', '>']).nth(1))
            .collect()
    }
}

impl Shelf {
    /// The paths of its `#include` lines.
    pub fn included_paths(&self) -> impl Iterator<Item = &str> {
        self.includes.iter().map(|(_, path)| &**path)
    }
}

impl<'l> Library<'l> {
    /// The id of each file is the position of its shelf.
    pub fn new(mut shelves: Vec<Shelf>, reread: &'l Reread<'l>) -> Self {
        let filters = shelves
            .iter_mut()
            .map(|it| std::mem::take(&mut it.digest.filters));
        let concordance = Concordance::new(filters.collect());
        let keys: Vec<_> = shelves.iter().map(|it| &it.macro_keys[..]).collect();
        let written = shelves
            .iter()
            .map(|it| (it.source.name(), &it.includes[..]));
        let written: Vec<_> = written.collect();
        let (definitions, includes) =
            rayon::join(|| Definitions::new(&keys), || Includes::new(&written));
        for shelf in &mut shelves {
            (shelf.macro_keys, shelf.includes) = Default::default();
        }
        Self {
            shelves,
            definitions,
            includes,
            concordance,
            reread,
            failure: OnceLock::new(),
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.shelves.len()).map(FileId::new)
    }

    pub fn desk(&self) -> Desk {
        Desk(self.shelves.iter().map(|_| OnceLock::new()).collect())
    }

    pub fn size(&self, file: FileId) -> usize {
        self.shelves[file.index()].size
    }

    /// The bytes that a file takes up on a desk.
    pub fn weight(&self, file: FileId) -> usize {
        let shelf = &self.shelves[file.index()];
        if shelf.resident.is_some() {
            0
        } else {
            shelf.size
        }
    }

    /// Whether every file that was needed again was as before.
    pub fn finish(self) -> Result<(), ReadError> {
        self.failure.into_inner().map_or(Ok(()), Err)
    }

    /// Whether the two files can be in one translation unit. It is quick for many users of one
    /// file, as [`Program::sees`](super::Program::sees) is for many files of one user.
    pub fn may_see(&self, user: FileId, file: FileId) -> bool {
        self.includes.may_see(user, file)
    }

    /// Whether other files can see the macros and statics of this one.
    pub fn is_shared(&self, file: FileId) -> bool {
        self.includes.is_shared(file)
    }

    /// The sections that may mention a name, each with its file, in order.
    pub fn sections_mentioning(&self, name: &str) -> Vec<(FileId, u32)> {
        self.concordance.find(Key::of(name), Depth::Anywhere)
    }

    /// The [mentions](File::mentions) of a name: all at that depth, and perhaps some others.
    pub fn mentions(&self, file: &File, name: &str, depth: Depth) -> Vec<Span> {
        let digest = &self.shelves[file.id.index()].digest;
        let sections = self.concordance.sections(file.id, Key::of(name), depth);
        match digest.has_splices || name.is_empty() {
            true => file.mentions_in(sections, &Names::new([name])),
            false => file.plain_mentions_in(sections, name),
        }
    }

    pub fn pasted_names(&self) -> impl ParallelIterator<Item = &PastedName> {
        let shelves = self.shelves.par_iter().with_min_len(256);
        shelves.flat_map_iter(|shelf| &shelf.pasted_names)
    }

    pub(super) fn file<'a>(&'a self, id: FileId, desk: &'a Desk) -> &'a File {
        let shelf = &self.shelves[id.index()];
        let reread = || {
            let source =
                (self.reread)(id).and_then(|source| match source.text().len() == shelf.size {
                    true => Ok(source),
                    false => Err(ReadError::changed(shelf.source.name().as_ref())),
                });
            // Blanks keep every span that is known of it good, until the run ends with the error.
            let source = source.unwrap_or_else(|error| {
                self.failure.get_or_init(|| error);
                Source::new(shelf.source.name(), " ".repeat(shelf.size))
            });
            Box::new(File::new(id, source))
        };
        match &shelf.resident {
            Some(file) => file,
            None => desk.0[id.index()].get_or_init(reread),
        }
    }

    /// A place that does not keep the text of its file in memory.
    pub fn place(&self, file: &File, span: Span) -> Place {
        let shelf = &self.shelves[file.id.index()];
        match shelf.resident {
            Some(_) => Place::new(&shelf.source, span),
            None => Place::new(&file.source, span).moved_to(&shelf.source),
        }
    }
}
