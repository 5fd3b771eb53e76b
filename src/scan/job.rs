//! What a source language is given, and what it gives back.

use super::site::{Site, Variant, Version};
use crate::message::Annotation;
use crate::project::{Function, Project, SourceFile};
use crate::source::Place;

/// One source language.
pub(super) struct FrontEnd {
    /// Whether a source of the project is in this language.
    pub takes: fn(&Project, &SourceFile) -> bool,
    /// Scans all that it took, which is at least one file.
    pub scan: fn(&Job, &[&SourceFile]) -> miette::Result<Scan>,
}

/// What a scan is asked to do.
pub(crate) struct Job<'a> {
    pub project: &'a Project,
    pub functions: &'a [Function],
    /// Whether to follow what fills the holes of a message, which may cost more than all the rest.
    pub wants_readings: &'a (dyn Fn(&Variant) -> bool + Sync),
    /// Whether the holes of the other messages are filled from what their calls write out.
    pub wants_readings_at_hand: bool,
}

/// All that the sources have to say, in the order of the files and from the top of each.
#[derive(Debug, Default)]
pub(crate) struct Scan {
    pub sites: Vec<Site>,
    /// The annotations that belong to no call.
    pub dangling: Vec<Annotation>,
    /// The annotations that reach a call by way of its text, and so do not dangle.
    pub(super) inherited: Vec<Annotation>,
    /// The versions that deprecations name.
    pub versions: Vec<(Version, Place)>,
    pub unreadable: Vec<Unreadable>,
    /// The names of the calls that a comment has swallowed by going on past its line.
    pub swallowed: Vec<Place>,
    pub fragments: Vec<Fragment>,
}

/// A file that was read because a source includes it.
#[derive(Debug)]
pub(crate) struct Fragment {
    pub file: SourceFile,
    pub includer: String,
}

/// A piece of a source that could not be read.
#[derive(Debug)]
pub(crate) struct Unreadable {
    /// Why not, such as `this comment is never closed`.
    pub cause: String,
    /// Where it starts.
    pub place: Place,
}

impl Scan {
    /// Every place that a report could show.
    #[cfg(any(test, fuzzing))]
    pub fn places(&self) -> impl Iterator<Item = &Place> {
        let of_sites = self.sites.iter().flat_map(|site| {
            let gap = site.gap.iter().flat_map(|gap| &gap.place);
            let own = [&site.name, &site.call, &site.argument];
            own.into_iter().chain(&site.origin).chain(gap)
        });
        of_sites
            .chain(self.unreadable.iter().map(|it| &it.place))
            .chain(&self.swallowed)
            .chain(self.dangling.iter().map(|it| &it.place))
    }

    pub(super) fn append(&mut self, mut later: Self) {
        if self.sites.capacity() == 0 {
            self.sites = later.sites;
        } else {
            self.sites.append(&mut later.sites);
        }
        self.dangling.append(&mut later.dangling);
        self.inherited.append(&mut later.inherited);
        self.versions.append(&mut later.versions);
        self.unreadable.append(&mut later.unreadable);
        self.swallowed.append(&mut later.swallowed);
        self.fragments.append(&mut later.fragments);
    }
}
