//! The entries of a catalog, with their severities and categories.

mod conventions;
mod entry;
pub(crate) mod format;
mod gather;
mod index;
mod likeness;
mod manual;
mod order;
mod read;
mod scope;
mod tag;
mod wording;
mod write;

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use conventions::Conventions;
pub(crate) use entry::{Entry, EntryId, Style};
pub(crate) use gather::USUAL_SECTION;
use index::Index;
pub(crate) use likeness::Lookalikes;
pub(crate) use manual::{Manual, Section};
pub(crate) use order::{Order, Sorted};
pub(crate) use scope::Scope;
pub(crate) use tag::{Letters, Tag};
pub(crate) use wording::fold;
pub(crate) use write::{PLACEHOLDER, Surroundings};

use crate::message::{Ellipsis, Message};
use crate::project::{CatalogFile, Project};

/// The indexes of some entries.
type Numbers = SmallVec<[usize; 2]>;

#[derive(Debug)]
pub(crate) struct Catalog {
    /// Its files. There is at least one.
    pub manuals: Vec<Manual>,
    /// In the order of the files, and of each file.
    pub entries: Vec<Entry>,
    pub conventions: Conventions,
    /// Whether its entries may be written as people write them. See `loose-entries`.
    pub is_loose: bool,
    /// In a new catalog, the index of the file whose section waits for the first entry.
    vacancy: Option<usize>,
    name: String,
    /// For each file that is the manual of a Perl source, that source.
    modules: FxHashMap<String, String>,
    /// For each such source, the index of the file that lists its messages, or is to.
    homes: FxHashMap<String, usize>,
    by_key: FxHashMap<String, Numbers>,
    by_code: FxHashMap<String, Numbers>,
    /// The entries with a conversion other than `%s`, as Perl would interpolate it.
    by_untyped_key: OnceLock<FxHashMap<String, Numbers>>,
    index: OnceLock<Index>,
}

impl Catalog {
    /// Reads the project's catalog, if it has one.
    pub fn load(project: &Project) -> miette::Result<Option<Self>> {
        let (files, conventions) = (project.catalog_files()?, Conventions::of(project)?);
        if files.is_empty() {
            return Ok(None);
        }
        let read = |file: &CatalogFile| {
            let module = scope::module_of(project, file);
            let mut manual = match module {
                Some(_) => Manual::of_module(&file.path, &file.name)?,
                None => Manual::read(&file.path, &file.name, &conventions)?,
            };
            manual.module = module;
            manual.is_named = file.is_named;
            Ok(manual)
        };
        // Collected in order, so that of several unreadable files the same one is always named.
        let manuals: Vec<_> = files.par_iter().map(read).collect();
        let manuals = manuals.into_iter().collect::<miette::Result<_>>()?;
        let mut catalog = Self::new(manuals, conventions)?;
        catalog.name = project.catalog_name();
        Ok(Some(catalog))
    }

    /// Reads the entries of one or more files.
    pub fn new(mut manuals: Vec<Manual>, conventions: Conventions) -> miette::Result<Self> {
        let (entries, vacancy) = gather::entries(&mut manuals, &conventions)?;
        let (mut by_key, mut by_code) = (
            FxHashMap::<_, Numbers>::default(),
            FxHashMap::<_, Numbers>::default(),
        );
        by_key.reserve(entries.len());
        for (index, entry) in entries.iter().enumerate() {
            by_key
                .entry(entry.message.key().to_owned())
                .or_default()
                .push(index);
            for code in &entry.codes {
                by_code.entry(code.clone()).or_default().push(index);
            }
        }
        let owned = manuals
            .iter()
            .enumerate()
            .filter_map(|(index, it)| Some((it.module.clone()?, index)));
        let mut homes: Vec<_> = owned.collect();
        // Of a module and the `.pod` beside it, the last stays.
        homes.sort_by_key(|&(_, index)| {
            (
                manuals[index].section.is_some(),
                manuals[index].name().ends_with(".pod"),
            )
        });
        Ok(Self {
            modules: homes
                .iter()
                .map(|(module, index)| (manuals[*index].name().to_owned(), module.clone()))
                .collect(),
            homes: homes.into_iter().collect(),
            name: manuals[0].name().to_owned(),
            manuals,
            entries,
            is_loose: conventions.is_loose,
            conventions,
            vacancy,
            by_key,
            by_code,
            by_untyped_key: OnceLock::new(),
            index: OnceLock::new(),
        })
    }

    /// What reports call it: its file, or the paths and patterns of its files.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file that one of its entries is in.
    pub fn manual_of(&self, entry: &Entry) -> &Manual {
        let own = self
            .manuals
            .iter()
            .find(|it| it.name() == entry.source.name());
        own.unwrap_or(&self.manuals[0])
    }

    /// See [`Scope::entries_for`].
    pub fn entries_for<'c>(
        &'c self,
        message: &Message,
    ) -> impl Iterator<Item = &'c Entry> + use<'c> {
        self.whole().entries_for(message)
    }

    /// What `code-pattern` finds in a message.
    pub fn code_of<'m>(&self, message: &'m Message) -> Option<&'m str> {
        self.conventions.code(message.key())
    }

    /// The first entry with the code that `text` has.
    pub fn entry_by_code(&self, text: &str) -> Option<&Entry> {
        let numbers = self.by_code.get(self.conventions.code(text)?)?;
        numbers.first().map(|&number| &self.entries[number])
    }

    /// The entry that `message` may be a slip for. One with another code is none.
    pub fn nearest(&self, message: &Message) -> Option<&Entry> {
        let nearest = self.index().nearest(&self.entries, message.key());
        nearest.filter(|entry| entry.codes.is_empty() || entry.codes[0] != entry.message.key())
    }

    /// Builds the index now, for a caller that has a core to spare.
    pub fn prepare_index(&self) {
        self.index();
    }

    fn index(&self) -> &Index {
        self.index
            .get_or_init(|| Index::new(&self.entries, self.ellipsis()))
    }

    /// The entries of each list or section.
    pub fn lists(&self) -> impl Iterator<Item = &[Entry]> {
        self.entries.chunk_by(|a, b| a.list == b.list)
    }

    /// The file that is to have the first entry of a catalog which has none.
    pub fn first_home(&self) -> Option<usize> {
        let main = || {
            self.homes
                .values()
                .copied()
                .min_by_key(|&index| (self.manuals[index].name().len(), index))
        };
        self.vacancy
            .or_else(main)
            .filter(|_| self.entries.is_empty())
    }

    /// What an entry that joins `list` is to be like. In a new catalog that list is empty.
    pub fn surroundings<'c>(&'c self, list: &'c [Entry]) -> Surroundings<'c> {
        let manual = match list.first() {
            Some(model) => self.manual_of(model),
            None => &self.manuals[self.first_home().unwrap_or(0)],
        };
        let heading = manual.section.as_ref().and_then(|section| section.heading);
        Surroundings {
            format: manual.format,
            list,
            level: heading.map_or(1, |(level, _)| level),
        }
    }

    /// The start of an entry for `message`, in the style of the longest list. There is none if
    /// it is not known how entries are written.
    pub fn command_for(&self, message: &Message) -> Option<String> {
        let list = self
            .lists()
            .min_by_key(|list| std::cmp::Reverse(list.len()));
        let markup = self
            .surroundings(list.unwrap_or_default())
            .write(message, &[], "");
        Some(markup.ok()?.text.trim_end().to_owned())
    }

    /// Whether tags are expected. Perl's catalog must have them; a loose one may do without any.
    pub fn uses_tags(&self) -> bool {
        !self.is_loose || self.entries.iter().any(|entry| !entry.tags.is_empty())
    }

    pub fn ellipsis(&self) -> Ellipsis {
        if self.is_loose {
            Ellipsis::Wildcard
        } else {
            Ellipsis::Literal
        }
    }

    /// A catalog of one POD file.
    #[cfg(test)]
    pub fn of_text(text: &str) -> Self {
        let manual = Manual::new(crate::source::Source::new("test.pod", text), &format::Pod);
        Self::new(vec![manual], Conventions::loose()).unwrap()
    }
}
