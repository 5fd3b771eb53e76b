//! The part of a catalog that a Perl module's messages are checked against.
//!
//! Who meets a module's message reads that module's manual. So a file of the catalog that is a
//! module, or the `.pod` beside one, speaks for that module, and not for another that has its own.

use std::cmp::Reverse;
use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashMap;

use super::entry::Entry;
use super::{Catalog, Numbers, fold};
use crate::message::{Fit, Message};
use crate::project::{CatalogFile, Project, SourceFile};

/// A catalog as one source sees it.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'c> {
    pub catalog: &'c Catalog,
    /// The source, if it has a manual of its own.
    module: Option<&'c str>,
    /// Whether the source is Perl, whose `%s` may be what an entry calls a number or a character.
    is_perl: bool,
}

static TYPED_CONVERSION: LazyLock<Regex> =
    LazyLock::new(|| Regex::new("%[bcdefgoxX]").expect("valid"));

/// The Perl source whose manual a file is.
pub(super) fn module_of(project: &Project, file: &CatalogFile) -> Option<String> {
    let source = |end: &str| match file.name.strip_suffix(".pod") {
        Some(stem) => SourceFile {
            name: [stem, if end.is_empty() { "" } else { "." }, end].concat(),
            path: file.path.with_extension(end),
        },
        None => SourceFile {
            name: file.name.clone(),
            path: file.path.clone(),
        },
    };
    let mut sources = ["pm", "pl", ""].into_iter().map(source);
    sources
        .find(|it| project.is_perl(it) && it.path.is_file())
        .map(|it| it.name)
}

impl Catalog {
    pub fn whole(&self) -> Scope<'_> {
        Scope {
            catalog: self,
            module: None,
            is_perl: false,
        }
    }

    /// What counts for the messages of the source of this name.
    pub fn seen_from(&self, source: &str) -> Scope<'_> {
        let module = self
            .homes
            .get_key_value(source)
            .map(|(module, _)| module.as_str());
        Scope {
            catalog: self,
            module,
            is_perl: module.is_some() || source.ends_with(".pm") || source.ends_with(".pl"),
        }
    }

    /// What counts for the messages that an entry is there for.
    pub fn around(&self, entry: &Entry) -> Scope<'_> {
        Scope {
            catalog: self,
            module: self.modules.get(entry.source.name()).map(String::as_str),
            is_perl: false,
        }
    }

    fn untyped(&self, key: &str) -> String {
        let key = TYPED_CONVERSION.replace_all(key, "%s");
        match self.is_loose {
            true => fold(&key),
            false => key.into_owned(),
        }
    }

    /// The entries that differ from a message only in the types of its values.
    fn typed_entries(&self, key: &str) -> Option<&Numbers> {
        let by_key = self.by_untyped_key.get_or_init(|| {
            let mut by_key = FxHashMap::<_, Numbers>::default();
            for (number, entry) in self.entries.iter().enumerate() {
                let key = entry.message.key();
                if TYPED_CONVERSION.is_match(key) {
                    by_key.entry(self.untyped(key)).or_default().push(number);
                }
            }
            by_key
        });
        by_key.get(&self.untyped(key))
    }
}

impl<'c> Scope<'c> {
    /// The index of the file in which the module lists its messages, or is to.
    pub fn home(self) -> Option<usize> {
        self.catalog.homes.get(self.module?).copied()
    }

    /// What reports call it.
    pub fn name(self) -> &'c str {
        self.home().map_or(self.catalog.name(), |home| {
            self.catalog.manuals[home].name()
        })
    }

    /// Whether an entry counts here.
    pub fn holds(self, entry: &Entry) -> bool {
        self.module.is_none_or(|module| {
            let owner = self.catalog.modules.get(entry.source.name());
            owner.is_none_or(|owner| owner == module)
        })
    }

    /// Whether tags are expected. A module with entries of its own has its own habit.
    pub fn uses_tags(self) -> bool {
        let catalog = self.catalog;
        let is_own = |list: &&[Entry]| {
            let owner = catalog.modules.get(list[0].source.name());
            owner.is_some_and(|owner| Some(owner.as_str()) == self.module)
        };
        let mut own = catalog.lists().filter(is_own).flatten().peekable();
        match catalog.is_loose && own.peek().is_some() {
            true => own.any(|entry| !entry.tags.is_empty()),
            false => catalog.uses_tags(),
        }
    }

    fn fitting(self, text: &str) -> Vec<(usize, Fit, usize)> {
        let mut fitting = self.catalog.index().fitting(&self.catalog.entries, text);
        fitting.retain(|&(number, ..)| self.holds(&self.catalog.entries[number]));
        fitting
    }

    /// The entries that document a message: those with its very text, or else those with its
    /// code, or else those that say the same as people write it.
    pub fn entries_for(self, message: &Message) -> impl Iterator<Item = &'c Entry> + use<'c> {
        let (catalog, key) = (self.catalog, message.key());
        let held = |numbers: &Numbers| {
            let held: Numbers = numbers
                .iter()
                .copied()
                .filter(|&number| self.holds(&catalog.entries[number]))
                .collect();
            (!held.is_empty()).then_some(held)
        };
        let of_code = || held(catalog.by_code.get(catalog.conventions.code(key)?)?);
        let is_untyped = self.is_perl && key.contains("%s");
        let typed = || held(is_untyped.then(|| catalog.typed_entries(key))??);
        let numbers = match (catalog.by_key.get(key).and_then(held).or_else(of_code)).or_else(typed)
        {
            Some(numbers) => numbers,
            None if catalog.is_loose => {
                let mut fitting = self.fitting(key);
                fitting.retain(|&(_, fit, _)| fit == Fit::Exact);
                let most = fitting.iter().map(|&(.., said)| said).max();
                let best = fitting.iter().filter(|&&(.., said)| Some(said) == most);
                best.map(|&(number, ..)| number).collect()
            }
            None => Numbers::new(),
        };
        numbers.into_iter().map(|number| &catalog.entries[number])
    }

    /// Of the entries with a part that varies, the one that says most about `text`.
    pub fn covering(self, text: &str) -> Option<(&'c Entry, Fit)> {
        let fitting = self.fitting(text).into_iter();
        let best = fitting.max_by_key(|&(number, fit, said)| (fit, said, Reverse(number)));
        best.map(|(number, fit, _)| (&self.catalog.entries[number], fit))
    }
}
