//! What the rules on links share: the pages of the project, and guesses at what was meant.

use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::pod::{Anchor, Index, Link, LinkKind, Node, Target};
use crate::podcheck::pods::{Pod, PodSet, Scrutiny};

/// Guessing takes time in proportion to the names to choose from, and a few guesses a file will do.
const MAX_GUESSES: usize = 50;
const MAX_GUESSED_LENGTH: usize = 200;

/// The pages that links can lead to.
pub(crate) struct Links<'a> {
    set: &'a PodSet,
    pub(super) index: Index<'a>,
    /// In a Perl tree, the pages outside it that are known to exist.
    known_pages: FxHashSet<&'a str>,
}

/// What is wrong with a link to another page.
pub(super) enum Fault<'a> {
    NoSuchPage,
    NoSuchSection,
    Several(&'a [&'a Anchor]),
    /// The link names no page, but this heading or item of its own page.
    LacksSlash(&'a Anchor),
}

impl<'a> Links<'a> {
    pub fn new(set: &'a PodSet, known_pages: impl IntoIterator<Item = &'a str>) -> Self {
        let pages: Vec<_> = set.pages().collect();
        let pages: Vec<_> = pages
            .into_par_iter()
            .map(|(name, pod)| (name, pod.page()))
            .collect();
        let mut index = Index::default();
        for (name, page) in pages {
            index.insert(name, page);
        }
        let known_pages = known_pages.into_iter().collect();
        Self {
            set,
            index,
            known_pages,
        }
    }

    /// The pages that the build would generate and that are linked to, and how many links that is.
    pub fn absent_pages(&self) -> (BTreeSet<&'a str>, usize) {
        let pods = self
            .set
            .checked()
            .filter(|pod| pod.scrutiny == Scrutiny::Full);
        let pages = pods
            .flat_map(external)
            .filter_map(|(_, link)| link.page_name());
        let absent: Vec<_> = pages.filter(|page| self.is_unbuilt(page)).collect();
        let count = absent.len();
        (absent.into_iter().collect(), count)
    }

    pub(super) fn known_pages(&self) -> impl Iterator<Item = &'a str> {
        self.known_pages.iter().copied()
    }

    /// The links from `pod` to other pages that do not lead to one place.
    pub(super) fn faulty(
        &'a self,
        pod: &'a Pod,
    ) -> impl Iterator<Item = (Node<'a>, &'a Link, Fault<'a>)> {
        external(pod).filter_map(|(node, link)| Some((node, link, self.fault(pod, link)?)))
    }

    fn is_unbuilt(&self, page: &str) -> bool {
        let tree = self.set.perl_tree.as_ref();
        tree.is_some_and(|tree| tree.generates(page)) && self.index.page(page).is_none()
    }

    fn fault(&'a self, pod: &'a Pod, link: &Link) -> Option<Fault<'a>> {
        let page = link.page_name()?;
        let tree = self.set.perl_tree.as_ref();
        if tree.is_some_and(|tree| tree.is_placeholder(pod, link)) {
            return None;
        }
        match self.index.follow(link) {
            Target::Page | Target::Anchor(_) => None,
            Target::Several(anchors) => Some(Fault::Several(anchors)),
            Target::NoSuchSection => Some(Fault::NoSuchSection),
            Target::NoSuchPage if self.known_pages.contains(page) || self.is_unbuilt(page) => None,
            Target::NoSuchPage => match self.own_section(pod, link) {
                Some(anchor) => Some(Fault::LacksSlash(anchor)),
                // Only a Perl tree keeps a list of the pages that exist outside it.
                None => tree.map(|_| Fault::NoSuchPage),
            },
        }
    }

    /// The section of `pod` that has the name of the link's page.
    fn own_section(&'a self, pod: &'a Pod, link: &Link) -> Option<&'a Anchor> {
        let page = link.page_name()?;
        let anchor = match self.index.find(pod.name.as_deref()?, page) {
            Target::Anchor(anchor) | Target::Several(&[anchor, ..]) => anchor,
            _ => return None,
        };
        if self.set.perl_tree.is_some() {
            return (anchor.text == page).then_some(anchor);
        }
        // A page often has a section on another module, and links to that module.
        let is_other_page = link.kind == LinkKind::Man
            || link.section.is_some()
            || page.contains("::")
            || pod.source.slice(anchor.span).contains("L<");
        (anchor.text == page && !is_other_page).then_some(anchor)
    }
}

fn all(pod: &Pod) -> impl Iterator<Item = (Node<'_>, &Link)> {
    let nodes = pod.document().root().descendants();
    nodes.filter_map(|node| Some((node, node.link()?)))
}

/// Whether the link names a section, and no page or its own.
fn is_internal(pod: &Pod, node: Node<'_>, link: &Link) -> bool {
    let page = pod.page();
    // Pod::Checker reads from the top, so it knows the name only once that has been given.
    let is_named = page
        .name_span()
        .is_some_and(|name| name.end() <= node.span().start());
    let is_own = link
        .page_name()
        .is_none_or(|name| is_named && page.name() == Some(name));
    link.kind == LinkKind::Pod && link.section_name().is_some() && is_own
}

fn external(pod: &Pod) -> impl Iterator<Item = (Node<'_>, &Link)> {
    all(pod).filter(|&(node, link)| link.kind != LinkKind::Url && !is_internal(pod, node, link))
}

/// The links to sections of the pod itself.
pub(super) fn internal(pod: &Pod) -> impl Iterator<Item = (Node<'_>, &Link)> {
    all(pod).filter(|&(node, link)| is_internal(pod, node, link))
}

/// `page` or `page/section`.
pub(super) fn target_name(link: &Link) -> String {
    let page = link.page_name().unwrap_or_default();
    let section = link.section_name();
    section.map_or_else(|| page.to_owned(), |section| format!("{page}/{section}"))
}

/// Guesses at the names that the links of one file were meant to have.
#[derive(Default)]
pub(super) struct Suggestions {
    guesses: usize,
}

impl Suggestions {
    /// The name that differs least from `wanted`, if it differs little.
    pub fn nearest<'n>(
        &mut self,
        wanted: &str,
        names: impl Iterator<Item = &'n str>,
    ) -> Option<&'n str> {
        self.guesses += 1;
        if self.guesses > MAX_GUESSES || wanted.len() > MAX_GUESSED_LENGTH {
            return None;
        }
        let wanted = wanted.to_lowercase();
        let allowed = wanted.len().div_ceil(4);
        let names = names.flat_map(|name| [Some(name), name.split_once(' ').map(|(word, _)| word)]);
        let similar = names
            .flatten()
            .filter(|name| name.len().abs_diff(wanted.len()) <= allowed);
        let scored =
            similar.map(|name| (strsim::osa_distance(&wanted, &name.to_lowercase()), name));
        let (distance, name) = scored.min()?;
        (distance <= allowed).then_some(name)
    }
}
