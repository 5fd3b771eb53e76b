//! The entries of a catalog, with their severities and categories.

mod index;
mod order;
mod read;
mod tag;
mod write;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use index::Index;
pub(crate) use order::{Order, Sorted};
pub(crate) use read::USUAL_SECTION;
pub(crate) use tag::{Letters, Tag};
pub(crate) use write::{PLACEHOLDER, starter};

use crate::message::{Ellipsis, Message};
use crate::pod::{self, Document};
use crate::project::Project;
use crate::source::{Place, Source, Span};

#[derive(Debug)]
pub(crate) struct Catalog {
    pub source: Arc<Source>,
    pub document: Document,
    /// In the order of the file.
    pub entries: Vec<Entry>,
    /// The part of the file whose POD errors matter: the entries' section, or all of it.
    pub extent: Span,
    /// Whether its entries may be written as modules write them. See `loose-entries`.
    pub is_loose: bool,
    /// The indexes of the entries, by their keys.
    by_key: FxHashMap<String, SmallVec<[usize; 2]>>,
    index: OnceLock<Index>,
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub message: Message,
    pub style: Style,
    /// Its `=item` or `=head2` paragraph.
    pub command: Span,
    /// The message within that paragraph.
    pub span: Span,
    /// Its text, which entries in a row share.
    pub text: Option<Span>,
    /// Whether that text only refers to another entry.
    pub is_reference: bool,
    pub tags: SmallVec<[Tag; 1]>,
    /// Which list or section it is in, counted from 0. Each is sorted on its own.
    pub list: usize,
}

/// How an entry is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// `=item message`
    Item,
    /// `=item * message`
    Bullet,
    /// `=head2 message`, with its level.
    Heading(u8),
}

impl Catalog {
    /// Reads the project's catalog, if it has one.
    pub fn load(project: &Project) -> miette::Result<Option<Self>> {
        let Some(path) = &project.catalog else {
            return Ok(None);
        };
        let source = pod::read(path, project.root.name_of(path))?;
        let is_loose = project.config.loose_entries.unwrap_or(true);
        Self::new(source, project.config.section.as_deref(), is_loose).map(Some)
    }

    /// Reads the entries under the `=head1` called `section`. With none given, that is
    /// DIAGNOSTICS if a loose catalog has it, and else the whole file.
    pub fn new(source: Source, section: Option<&str>, is_loose: bool) -> miette::Result<Self> {
        let document = Document::parse(&source);
        let (entries, extent) = read::entries(&source, &document, section, is_loose)?;
        let mut by_key: FxHashMap<_, SmallVec<_>> = FxHashMap::default();
        by_key.reserve(entries.len());
        for (index, entry) in entries.iter().enumerate() {
            by_key
                .entry(entry.message.key().to_owned())
                .or_default()
                .push(index);
        }
        let source = Arc::new(source);
        Ok(Self {
            source,
            document,
            entries,
            extent,
            is_loose,
            by_key,
            index: OnceLock::new(),
        })
    }

    pub fn name(&self) -> &str {
        self.source.name()
    }

    pub fn place(&self, span: Span) -> Place {
        Place::new(&self.source, span)
    }

    /// The entries that match a message: one, unless it is given twice.
    pub fn entries_for<'c>(
        &'c self,
        message: &Message,
    ) -> impl Iterator<Item = &'c Entry> + use<'c> {
        let indexes = self.by_key.get(message.key()).into_iter().flatten();
        indexes.map(|&index| &self.entries[index])
    }

    /// The entries of each list or section.
    pub fn lists(&self) -> impl Iterator<Item = &[Entry]> {
        self.entries.chunk_by(|a, b| a.list == b.list)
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

    #[cfg(test)]
    pub fn of_text(text: &str) -> Self {
        Self::new(Source::new("test.pod", text), None, true).unwrap()
    }
}
