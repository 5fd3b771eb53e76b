//! The sections of one manual that list messages.

use std::collections::BTreeSet;

use super::codes::Codes;
use super::pool::Pool;
use crate::catalog::{Manual, Section, USUAL_SECTION};
use crate::init::words::{is_sentence, words};
use crate::pod::{Node, NodeKind};
use crate::source::Span;

/// What the title of a list of messages, or the name of its file, has one of.
const TITLE_WORDS: &str = "diag diagnostic diagnostics error errors message messages warnings";
/// With no such title, it takes this many messages, and a quarter of the entries.
const FEWEST_UNTITLED: usize = 3;

/// A section that may be a part of the catalog.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub file: String,
    /// A whole file has none.
    pub title: Option<String>,
    pub entries: usize,
    /// What it lists: texts of the pool by their index, and codes.
    pub texts: BTreeSet<usize>,
    pub codes: BTreeSet<String>,
    pub is_titled: bool,
    /// Whether its format is one that is often made from another.
    pub may_be_generated: bool,
}

impl Part {
    fn new(
        manual: &Manual,
        title: Option<String>,
        entries: &[String],
        pool: &Pool,
        codes: Option<&Codes>,
    ) -> Self {
        let file = manual
            .name()
            .rsplit('/')
            .next()
            .unwrap_or_default()
            .to_lowercase();
        let known = |entry: &String| Some(codes?.known_in(entry)?.to_owned());
        Self {
            file: manual.name().to_owned(),
            entries: entries.len(),
            texts: entries
                .iter()
                .filter_map(|entry| pool.text_in(entry))
                .collect(),
            codes: entries.iter().filter_map(known).collect(),
            is_titled: match &title {
                Some(title) => words(title).any(|word| TITLE_WORDS.split(' ').any(|it| it == word)),
                None => ["diag", "error", "message"]
                    .iter()
                    .any(|it| file.contains(it)),
            },
            may_be_generated: manual.format.name() == "man",
            title,
        }
    }

    /// Whether it is the section that is read when the settings name none.
    pub fn is_usual(&self) -> bool {
        self.title
            .as_ref()
            .is_some_and(|it| it.eq_ignore_ascii_case(USUAL_SECTION))
    }

    pub fn listed(&self) -> usize {
        self.texts.len().max(self.codes.len())
    }
}

/// A section, and what its entries are.
struct Tally {
    part: Part,
    section: Section,
    sentences: usize,
}

pub(super) fn parts(manual: &Manual, pool: &Pool, codes: Option<&Codes>) -> Vec<Part> {
    let blocks = manual.blocks();
    let mut titles: Vec<_> = manual.titles().collect();
    titles.dedup_by_key(|(.., index)| *index);
    let may_be_whole = manual.section(USUAL_SECTION).is_none() && !manual.name().ends_with(".pm");
    let sections = titles
        .into_iter()
        .map(|(title, _, index)| (Some(title), manual.section_at(&blocks, index)));
    let all: Vec<_> = sections
        .chain(may_be_whole.then(|| (None, manual.whole())))
        .map(|(title, section)| {
            let entries = entries(manual, &blocks[section.blocks.clone()]);
            Tally {
                part: Part::new(manual, title, &entries, pool, codes),
                sentences: entries.iter().filter(|it| is_sentence(it)).count(),
                section,
            }
        })
        .collect();
    let lists: Vec<_> = all
        .iter()
        .filter(|it| it.is_list(pool) && it.can_be_read(manual))
        .collect();
    // Where narrower sections list as much, a list of other things is best left out.
    let is_too_wide = |outer: &Tally| {
        let inner = lists.iter().filter(|it| outer.holds(it));
        let texts: BTreeSet<_> = inner.flat_map(|it| &it.part.texts).collect();
        !outer.part.is_usual()
            && outer.part.codes.is_empty()
            && !texts.is_empty()
            && texts.len() == outer.part.texts.len()
            && all
                .iter()
                .any(|it| outer.holds(it) && it.is_of_other_things())
    };
    let narrow = lists.iter().filter(|it| !is_too_wide(it));
    narrow.map(|it| it.part.clone()).collect()
}

impl Tally {
    fn is_list(&self, pool: &Pool) -> bool {
        let (part, listed, count) = (&self.part, self.part.listed(), self.part.entries);
        // A list that has drifted altogether is still the list, but one of exit codes is not.
        let is_usual = part.is_usual()
            || part.title.is_none() && part.is_titled && part.file.ends_with(".pod");
        is_usual && self.sentences * 2 > count
            || listed > 0 && part.is_titled && listed * 20 >= count
            || listed >= FEWEST_UNTITLED
                && listed * 4 >= count
                && pool.has_complaints_among(&part.texts)
    }

    fn is_of_other_things(&self) -> bool {
        self.part.listed() == 0 && self.part.entries >= FEWEST_UNTITLED
    }

    fn holds(&self, other: &Self) -> bool {
        let (own, inner) = (&self.section.blocks, &other.section.blocks);
        own.start < inner.start && inner.end <= own.end
    }

    /// Of several sections with one title, the settings can name only the first. Nor can one with a
    /// merge conflict be read.
    fn can_be_read(&self, manual: &Manual) -> bool {
        let extent = self.section.extent;
        let is_first = |title: &String| manual.section(title).is_some_and(|it| it.extent == extent);
        let is_here = |span: Span| extent.contains(span.start());
        self.part.title.iter().all(is_first) && manual.source.refuse_conflict_where(is_here).is_ok()
    }
}

/// The texts of the entries among some blocks.
fn entries(manual: &Manual, blocks: &[Node]) -> Vec<String> {
    let holders = manual.format.holders(blocks);
    let nodes = holders
        .iter()
        .flat_map(|&holder| holder.children().chain([holder]));
    let entries = nodes.filter(|it| matches!(it.kind(), NodeKind::Item(_) | NodeKind::Heading(_)));
    entries
        .map(|it| it.plain_text().into_owned())
        .filter(|it| !it.is_empty())
        .collect()
}
