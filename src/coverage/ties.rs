//! Which calls can print what an entry describes.
//!
//! The entry that documents a call is one such. But a call may also print the entry
//! `print() on closed filehandle %s` by its reading `%s() on closed filehandle %s`.

use rustc_hash::FxHashMap;

use super::row::Row;
use crate::catalog::{Catalog, Entry, EntryId};
use crate::message::{Ellipsis, Message, Pattern};
use crate::scan::{Content, Reason};

/// The share of an entry's fixed text that must be the call's own, and not what fills its holes.
const LEAST_SHARE: (usize, usize) = (3, 5);

pub(crate) struct Ties<'r, 'a> {
    catalog: &'a Catalog,
    documenting: FxHashMap<EntryId<'a>, Vec<&'r Row<'a>>>,
    /// All that each call can print, under each of its words.
    texts: Vec<(&'a Message, &'r Row<'a>)>,
    by_word: FxHashMap<String, Vec<usize>>,
}

impl<'r, 'a> Ties<'r, 'a> {
    pub fn new(catalog: &'a Catalog, rows: &'r [Row<'a>]) -> Self {
        let mut ties = Self {
            catalog,
            documenting: FxHashMap::default(),
            texts: Vec::new(),
            by_word: FxHashMap::default(),
        };
        let is_live =
            |row: &&Row| !matches!(row.site.content, Content::Skipped(_, Reason::DeadCode));
        for row in rows.iter().filter(is_live) {
            let scope = catalog.seen_from(row.site.name.file());
            let forms = row.variant.into_iter().flat_map(|it| it.forms());
            let forms = forms.chain(row.readings().iter().flat_map(|it| it.forms()));
            for entry in row
                .entries
                .iter()
                .flatten()
                .copied()
                .chain(forms.flat_map(|it| scope.entries_for(it)))
            {
                let rows = ties.documenting.entry(entry.id()).or_default();
                rows.extend(
                    rows.last()
                        .is_none_or(|last| !std::ptr::eq(*last, row))
                        .then_some(row),
                );
            }
            let wording = row
                .variant
                .filter(|_| row.readings().is_empty())
                .into_iter();
            let wording = wording.flat_map(|it| std::iter::once(&it.wording).chain(&it.replaced));
            for text in row.readings().iter().map(|it| &it.text).chain(wording) {
                for word in words(text) {
                    ties.by_word.entry(word).or_default().push(ties.texts.len());
                }
                ties.texts.push((text, row));
            }
        }
        ties
    }

    /// The rows that can print an entry's message, in no order.
    pub fn rows_of(&self, entry: &Entry) -> Vec<&'r Row<'a>> {
        let documenting = self.documenting.get(&entry.id()).cloned();
        documenting.unwrap_or_else(|| self.rows_that_fit(entry))
    }

    /// An entry with a code goes by that alone.
    fn rows_that_fit(&self, entry: &Entry) -> Vec<&'r Row<'a>> {
        let (least, whole) = LEAST_SHARE;
        let mut rows = Vec::new();
        for message in entry.patterns().filter(|_| entry.codes.is_empty()) {
            let pattern = Pattern::new(message, self.catalog.ellipsis());
            let mut shared: FxHashMap<usize, usize> = FxHashMap::default();
            let words = words(message);
            for word in &words {
                let texts = self.by_word.get(word).into_iter().flatten();
                texts.for_each(|&text| *shared.entry(text).or_default() += word.len());
            }
            let letters: usize = words.iter().map(String::len).sum();
            let mut near: Vec<_> = shared
                .into_iter()
                .filter(|it| it.1 * 3 >= letters)
                .map(|it| it.0)
                .collect();
            near.sort_unstable();
            rows.extend(near.into_iter().map(|index| self.texts[index]).filter_map(
                |(text, row)| {
                    let own = Pattern::new(text, Ellipsis::Literal);
                    let common = pattern.common_text(&own)?;
                    (common * whole >= pattern.specificity() * least
                        && common * 2 >= own.specificity())
                    .then_some(row)
                },
            ));
        }
        rows.retain(|row| self.catalog.seen_from(row.site.name.file()).holds(entry));
        rows
    }
}

/// The different words of a message's fixed text, in lower case.
fn words(message: &Message) -> Vec<String> {
    let pattern = Pattern::new(message, Ellipsis::Literal);
    let words = pattern
        .fixed_parts()
        .flat_map(|part| part.split(|c: char| !c.is_alphanumeric()));
    let mut words: Vec<_> = words
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect();
    words.sort_unstable();
    words.dedup();
    words
}
