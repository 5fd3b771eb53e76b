//! Which messages their readings could document. Filling holes costs more than all the rest of a
//! scan, and is in vain if no entry has the words around them.

use std::sync::OnceLock;

use memchr::memmem;
use rustc_hash::FxHashSet;

use crate::catalog::Catalog;
use crate::message::{Ellipsis, Message, Pattern};
use crate::project::{Exception, ExceptionKind};
use crate::scan::Variant;

pub(super) struct Prospects<'a> {
    catalog: &'a Catalog,
    has_codes: bool,
    excepted: FxHashSet<&'a str>,
    /// All entries and exceptions, each after a newline.
    listed: OnceLock<String>,
}

impl<'a> Prospects<'a> {
    pub fn new(catalog: &'a Catalog, exceptions: &'a [Exception]) -> Self {
        let excepted = exceptions
            .iter()
            .filter(|it| it.kind == ExceptionKind::Entry);
        Self {
            catalog,
            has_codes: catalog.entries.iter().any(|entry| !entry.codes.is_empty()),
            excepted: excepted.map(|it| it.message.key()).collect(),
            listed: OnceLock::new(),
        }
    }

    pub fn depend_on_readings(&self, variant: &Variant) -> bool {
        let is_listed = |form: &Message| {
            self.catalog.entries_for(form).next().is_some() || self.excepted.contains(form.key())
        };
        let has_listed_lines = || {
            let lines = variant.wording.lines();
            !lines.is_empty() && lines.iter().all(is_listed)
        };
        !variant.forms().any(is_listed)
            && !has_listed_lines()
            && self.may_list_a_reading(&variant.wording)
    }

    fn may_list_a_reading(&self, format: &Message) -> bool {
        let (catalog, listed) = (self.catalog, self.listed());
        let is_listed =
            |text: &str| memmem::find(listed.as_bytes(), text.to_lowercase().as_bytes()).is_some();
        let lines = Some(format.lines()).filter(|lines| !lines.is_empty());
        let has_words_of = |line: &Message| {
            let pattern = Pattern::new(line, Ellipsis::Literal);
            let mut parts = pattern.fixed_parts();
            if !catalog.is_loose {
                // With an entry that only starts as it does, the report should still name a reading.
                let start = line
                    .key()
                    .split('%')
                    .next()
                    .filter(|it| it.trim().contains(' '));
                return start.is_some_and(|start| is_listed(&format!("\n{start}")))
                    || parts.all(|part| is_listed(part.trim_matches(is_no_letter)));
            }
            // An entry that people wrote may have a hole where the message has words.
            let words: Vec<_> = parts.flat_map(|part| part.split(is_no_letter)).collect();
            let letters = |wanted: &dyn Fn(&str) -> bool| {
                words
                    .iter()
                    .filter(|it| wanted(it))
                    .map(|it| it.len())
                    .sum::<usize>()
            };
            letters(&is_listed) * 2 >= letters(&|_| true)
        };
        // A hole may hold the code.
        self.has_codes
            || has_words_of(format)
            || lines.is_some_and(|lines| lines.iter().all(has_words_of))
    }

    fn listed(&self) -> &str {
        self.listed.get_or_init(|| {
            let entries = self.catalog.entries.iter().map(|it| it.message.key());
            let all = entries.chain(self.excepted.iter().copied());
            String::from_iter(all.flat_map(|text| ["\n", text])).to_lowercase()
        })
    }
}

fn is_no_letter(character: char) -> bool {
    !character.is_alphanumeric()
}
