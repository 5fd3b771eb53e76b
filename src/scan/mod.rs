//! From calls to the messages that they can emit.
//!
//! The scan goes in rounds. The first reads the calls of the functions that the settings name.
//! A call that only passes on a parameter makes a wrapper of the macro or function around it, and
//! the next round reads the calls of those.

mod annotation;
mod callee;
mod category;
mod emission;
mod outcome;
mod reader;
mod record;
mod site;
mod text;
mod vocabulary;

use rayon::prelude::*;

pub(crate) use site::{Categories, Content, Expectation, Reading, Reason, Site, Version};

use crate::c::{Fault, File, Names, Problem, Program};
use crate::message::Message;
use crate::project::{Config, Function};
use crate::source::Place;
use callee::{Callees, Wrapper};
use reader::FileReader;
use vocabulary::Vocabulary;

/// All that the sources have to say, in the order of the files and from the top of each.
#[derive(Debug, Default)]
pub(crate) struct Scan {
    pub sites: Vec<Site>,
    /// The annotations that belong to no call.
    pub dangling: Vec<(Message, Place)>,
    /// The versions that deprecations name.
    pub versions: Vec<(Version, Place)>,
    /// What could not be read.
    pub faults: Vec<(Fault, Place)>,
}

/// What every step of the scan can consult.
struct Context<'a> {
    program: Program<'a>,
    vocabulary: Vocabulary<'a>,
}

/// The words that the scan will [search](File::search) every file for.
pub(crate) fn words(config: &Config) -> Vec<&str> {
    let names = config.function.iter().flat_map(|function| &function.name.0);
    let mut words = Names::prefixes(names.map(String::as_str));
    words.extend(annotation::keyword(config));
    words
}

pub(crate) fn scan(files: &[File], config: &Config, functions: &[Function]) -> Scan {
    let context = Context {
        program: Program::new(files, &config.initializers),
        vocabulary: Vocabulary::new(config, functions),
    };
    let mut readers: Vec<_> = files
        .par_iter()
        .map(|file| FileReader::new(&context, file))
        .collect();
    let mut callees = Callees::Configured(&context.vocabulary);
    let mut known = callee::Known::default();
    for round in 0.. {
        let names = Names::new(callees.names());
        let found: Vec<Wrapper> = readers
            .par_iter_mut()
            .with_max_len(1)
            .flat_map_iter(|reader| reader.read(&names, &callees))
            .collect();
        let (new, refused) = known.admit(found, round);
        for (location, fault) in refused {
            readers[location.file.index()].report(Problem {
                span: location.span,
                fault,
            });
        }
        if new.is_empty() {
            break;
        }
        callees = Callees::wrappers(new);
    }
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
        whole.faults.extend(part.faults);
    }
    whole
}

#[cfg(test)]
mod tests;
