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
    pub fn listed(&self) -> usize {
        self.texts.len().max(self.codes.len())
    }
}

pub(super) fn parts(manual: &Manual, pool: &Pool, codes: Option<&Codes>) -> Vec<Part> {
    let blocks = manual.blocks();
    let mut titles: Vec<_> = manual.titles().collect();
    titles.dedup_by_key(|(.., index)| *index);
    let has_usual = titles
        .iter()
        .any(|(title, ..)| title.eq_ignore_ascii_case(USUAL_SECTION));
    let file = manual
        .name()
        .rsplit('/')
        .next()
        .unwrap_or_default()
        .to_lowercase();
    let is_named = ["diag", "error", "message"]
        .iter()
        .any(|it| file.contains(it));
    let part = |title: Option<&str>, section: Section| {
        let entries = entries(manual, &blocks[section.blocks]);
        let known = |entry: &String| Some(codes?.known_in(entry)?.to_owned());
        let part = Part {
            file: manual.name().to_owned(),
            title: title.map(String::from),
            entries: entries.len(),
            texts: entries
                .iter()
                .filter_map(|entry| pool.text_in(entry))
                .collect(),
            codes: entries.iter().filter_map(known).collect(),
            is_titled: title.map_or(is_named, |title| {
                words(title).any(|word| TITLE_WORDS.split(' ').any(|it| it == word))
            }),
            may_be_generated: manual.format.name() == "man",
        };
        // A list that has drifted altogether is still the list, but one of exit codes is not.
        let is_usual = title.map_or(is_named && file.ends_with(".pod"), |it| {
            it.eq_ignore_ascii_case(USUAL_SECTION)
        });
        let sentences = entries.iter().filter(|it| is_sentence(it)).count();
        let (listed, count) = (part.listed(), entries.len());
        let is_list = is_usual && sentences * 2 > count
            || listed > 0 && part.is_titled && listed * 20 >= count
            || listed >= FEWEST_UNTITLED && listed * 4 >= count;
        // Of several sections with one title, the settings can name only the first.
        let is_reachable = || {
            title.is_none_or(|it| {
                manual
                    .section(it)
                    .is_some_and(|it| it.extent == section.extent)
            })
        };
        let is_here = |span: Span| section.extent.contains(span.start());
        let is_sound = || manual.source.refuse_conflict_where(is_here).is_ok();
        (is_list && is_reachable() && is_sound()).then_some(part)
    };
    let sections = titles
        .iter()
        .filter_map(|(title, _, index)| part(Some(title), manual.section_at(&blocks, *index)));
    let may_be_whole = !has_usual && !file.ends_with(".pm");
    sections
        .chain(may_be_whole.then(|| part(None, manual.whole())).flatten())
        .collect()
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
