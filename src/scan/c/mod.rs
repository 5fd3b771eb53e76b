//! From calls to the messages that they can emit.
//!
//! The scan goes in rounds. The first reads the calls of the functions that the settings name.
//! A call that only passes on a parameter makes a wrapper of the macro or function around it, and
//! the next round reads the calls of those. The calls of `fallback` functions wait until the end,
//! to see whether a wrapper of that name claims them.

mod annotation;
mod arguments;
mod callee;
mod category;
mod emission;
mod outcome;
mod reader;
mod record;
mod text;

use rayon::prelude::*;

use super::{
    Categories, Content, Expectation, Job, Reason, Scan, Site, Variant as Reading, Version,
    job::FrontEnd,
};

use super::vocabulary::Vocabulary;
use crate::c::{Fault, File, Location, Names, Problem, Program};
use crate::project::{Config, Function};
use crate::source::Span;
use annotation::Annotation;
use callee::{Callees, Known, Wrapper};
use reader::FileReader;

pub(super) static FRONT_END: FrontEnd = FrontEnd {
    takes: |_, _| true,
    scan: scan_files,
};

fn scan_files(job: &Job, sources: &[&crate::project::SourceFile]) -> miette::Result<Scan> {
    let files = sources.par_iter().enumerate().map(|(index, file)| {
        let mut source = job.project.read_source(file)?;
        if job.project.is_generated(source.text()) {
            source = crate::source::Source::new(&file.name, "");
        }
        Ok(File::new(crate::c::FileId::new(index), source))
    });
    let files = files
        .collect::<Vec<miette::Result<_>>>()
        .into_iter()
        .collect::<miette::Result<Vec<_>>>()?;
    let scanner = Scanner::new(&job.project.config, job.functions);
    let looks = files.iter().map(|file| scanner.first_look(file));
    Ok(scanner.scan(&files, looks.collect()))
}

/// Scans the files of one project.
pub(crate) struct Scanner<'a> {
    vocabulary: Vocabulary<'a>,
    configured: Names,
}

/// What the scan takes from a file on its own. That is best done while the text is in the cache.
pub(crate) struct FirstLook {
    annotations: Vec<Annotation>,
    /// The names that may be calls of the configured functions.
    callees: Vec<Span>,
}

/// What every step of the scan can consult.
struct Context<'a> {
    program: Program<'a>,
    vocabulary: &'a Vocabulary<'a>,
}

impl<'a> Scanner<'a> {
    pub fn new(config: &'a Config, functions: &'a [Function]) -> Self {
        let vocabulary = Vocabulary::new(config, functions);
        let configured = Names::new(vocabulary.names());
        Self {
            vocabulary,
            configured,
        }
    }

    pub fn first_look(&self, file: &File) -> FirstLook {
        let keyword = self.vocabulary.config.annotation();
        FirstLook {
            annotations: keyword.map_or_else(Vec::new, |keyword| Annotation::all_in(file, keyword)),
            callees: file.callees(&self.configured),
        }
    }

    /// Takes the files, whose ids are their positions, and the first look at each.
    pub fn scan(&self, files: &[File], looks: Vec<FirstLook>) -> Scan {
        let vocabulary = &self.vocabulary;
        let program = Program::new(files, &vocabulary.config.initializers);
        let context = Context {
            program,
            vocabulary,
        };
        let reader = |(file, look)| FileReader::new(&context, file, look);
        let mut readers: Vec<_> = files.iter().zip(looks).map(reader).collect();

        let mut known = Known::default();
        let found = round(&mut readers, FileReader::read_configured);
        follow_wrappers(&mut readers, found, &mut known);
        let found = readers
            .iter_mut()
            .flat_map(FileReader::read_fallbacks)
            .collect();
        follow_wrappers(&mut readers, found, &mut known);
        join(readers)
    }
}

/// Scans files that are loaded already, with the functions of the settings alone.
#[cfg(any(test, fuzzing))]
pub(crate) fn scan(files: &[File], config: &Config) -> Scan {
    let scanner = Scanner::new(config, &config.function);
    let looks = files.iter().map(|file| scanner.first_look(file));
    scanner.scan(files, looks.collect())
}

/// Reads some calls in every file, and gives the wrappers that they reveal.
fn round<'c, 'a>(
    readers: &mut [FileReader<'c, 'a>],
    read: impl Fn(&mut FileReader<'c, 'a>) -> Vec<Wrapper<'a>> + Sync + Send,
) -> Vec<Wrapper<'a>> {
    readers
        .par_iter_mut()
        .with_max_len(1)
        .flat_map_iter(read)
        .collect()
}

/// Reads the calls of the wrappers that were found, then of those that these reveal, and so on.
fn follow_wrappers<'a>(
    readers: &mut [FileReader<'_, 'a>],
    mut found: Vec<Wrapper<'a>>,
    known: &mut Known<'a>,
) {
    for depth in 0.. {
        let (new, refused) = known.admit(found, depth);
        for (Location { file, span }, fault) in refused {
            readers[file.index()].report(Problem { span, fault });
        }
        if new.is_empty() {
            break;
        }
        let names = Names::new(new.iter().map(|wrapper| &*wrapper.name.text));
        let wrappers = Callees::wrappers(new);
        found = round(readers, |reader| reader.read_wrappers(&names, &wrappers));
    }
}

fn join(readers: Vec<FileReader>) -> Scan {
    let parts: Vec<Scan> = readers
        .into_par_iter()
        .with_max_len(1)
        .map(FileReader::finish)
        .collect();
    let mut whole = Scan::default();
    whole
        .sites
        .reserve(parts.iter().map(|part| part.sites.len()).sum());
    for part in parts {
        whole.sites.extend(part.sites);
        whole.dangling.extend(part.dangling);
        whole.versions.extend(part.versions);
        whole.unreadable.extend(part.unreadable);
    }
    whole
}

#[cfg(test)]
mod tests;
