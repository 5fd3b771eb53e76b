//! One entry of a catalog.

use std::sync::Arc;

use smallvec::SmallVec;

use super::tag::Tag;
use super::wording::Wording;
use crate::message::Message;
use crate::source::{Place, Source, Span};

#[derive(Debug)]
pub(crate) struct Entry {
    /// As a reader sees it.
    pub message: Message,
    /// The ways to read it as people write messages. An entry of perldiag has none.
    pub(super) wordings: Vec<Wording>,
    /// What `code-pattern` finds at its head.
    pub codes: Vec<String>,
    /// The file that it is in, to which all its spans refer.
    pub source: Arc<Source>,
    pub style: Style,
    /// The font of its fixed text.
    pub(super) font: Font,
    /// Whether it has italics for a part that varies.
    pub(super) has_variable: bool,
    /// Its item or heading, with the markup.
    pub command: Span,
    /// The message within that.
    pub span: Span,
    /// Its text, which entries in a row share.
    pub text: Option<Span>,
    /// Whether that text only refers to another entry.
    pub is_reference: bool,
    pub tags: SmallVec<[Tag; 1]>,
    /// Which list or section of the catalog it is in, counted from 0. Each is sorted on its own.
    pub list: usize,
}

/// What tells one entry from all others: its file and its span.
pub(crate) type EntryId<'c> = (&'c str, Span);

/// How an entry is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// A term of a list, such as `=item message`, or a row of a table.
    Item,
    /// After a bullet or a number.
    Bullet,
    /// A heading, with its level.
    Heading(u8),
}

/// How text is set apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Font {
    #[default]
    Plain,
    Bold,
    Code,
    /// Emphasis or a variable: in an entry, it stands for any text.
    Italic,
}

impl Entry {
    pub fn id(&self) -> EntryId<'_> {
        (self.source.name(), self.span)
    }

    /// Where its message is.
    pub fn place(&self) -> Place {
        self.place_of(self.span)
    }

    /// The place of one of its spans, or of one of its tags'.
    pub fn place_of(&self, span: Span) -> Place {
        Place::new(&self.source, span)
    }

    /// Whether it has italics and no fixed text, so that nothing can be told of its message.
    pub fn is_all_holes(&self) -> bool {
        self.has_variable
            && self.wordings.is_empty()
            && self.codes.is_empty()
            && !self.source.name().ends_with("perldiag.pod")
    }

    /// Each way to read it, with `%s` for whatever may stand for a value. Those that people's
    /// habits add are [folded](super::fold).
    pub fn patterns(&self) -> impl Iterator<Item = &Message> {
        let others = self.wordings.iter().map(Wording::pattern);
        std::iter::once(&self.message).chain(others.filter(|it| it.key() != self.message.key()))
    }
}
