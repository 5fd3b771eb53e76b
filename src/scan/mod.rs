//! From calls to the messages that they can emit.
//!
//! A front end finds the calls in the files of its language, and follows the message of each to a
//! [`Value`](crate::message::Value). What is left is the same for every language: a
//! [`Record`](record::Record) turns the values of a call, and its annotations, into sites.

mod c;
mod job;
mod perl;
mod record;
mod site;
mod vocabulary;

#[cfg(fuzzing)]
pub(crate) use c::scan_texts;
pub(crate) use job::{Job, Scan, Unreadable};
#[cfg(any(test, fuzzing))]
pub(crate) use perl::scan as scan_perl;
pub(crate) use perl::{TextTaker, text_takers};
pub(crate) use site::{Categories, Content, Expectation, Reason, Site, Variant, Version};

use crate::project::SourceFile;
use job::FrontEnd;

/// A file is read by the first that takes it.
static FRONT_ENDS: [&FrontEnd; 2] = [&perl::FRONT_END, &c::FRONT_END];

/// Scans the sources of a project, which are in order of name.
pub(crate) fn scan(job: &Job, sources: &[SourceFile]) -> miette::Result<Scan> {
    let mut whole = Scan::default();
    let mut rest: Vec<_> = sources.iter().collect();
    for front_end in FRONT_ENDS {
        let taken = rest.extract_if(.., |file| (front_end.takes)(job.project, file));
        let taken: Vec<_> = taken.collect();
        if !taken.is_empty() {
            whole.append((front_end.scan)(job, &taken)?);
        }
    }
    if !whole.sites.is_sorted_by_key(|site| site.name.file()) {
        whole.sites.sort_by(|a, b| a.name.file().cmp(b.name.file()));
    }
    Ok(whole)
}
