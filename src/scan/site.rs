//! What the scan finds: one site for each call and each message that it can emit.

use smallvec::smallvec;

use crate::catalog::{Letters, Tag};
use crate::message::Message;
use crate::source::{Place, Span};

#[derive(Debug)]
pub(crate) struct Site {
    /// The name of the function, as the call spells it.
    pub function: String,
    /// Where that name stands.
    pub name: Place,
    /// The offset of the closing parenthesis.
    pub end: usize,
    /// The part of the call that gives the message.
    pub argument: Place,
    /// Where the text is written, if that is outside the call.
    pub origin: Option<Place>,
    /// Whether an annotation gives the message.
    pub is_annotated: bool,
    pub content: Content,
    /// The message with `%s` for each macro that has several definitions, if any has.
    pub general: Option<Box<Reading>>,
    pub expectation: Expectation,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Content {
    /// There are several readings if a macro in the text has several definitions. One documented
    /// reading is enough.
    Message(Vec<Reading>),
    Skipped(Reading, Reason),
    /// It is known only at run time.
    Dynamic,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    pub wording: Message,
    /// The entry that would do for its whole family, such as `panic: %s`.
    pub family: Option<Box<Message>>,
}

/// Why a message needs no entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Reason {
    #[error("under #if 0")]
    DeadCode,
    #[error("in the body of an XS function")]
    SkippedBody,
    #[error("annotated SKIPME")]
    Annotated,
    #[error("matches skip-messages")]
    Pattern,
    #[error("has no text")]
    Empty,
    #[error("checked at the call that gives its text")]
    CheckedElsewhere,
}

/// What a call asks of its entry's tag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Expectation {
    /// The letters that would fit. If there are none, any does.
    pub severities: Letters,
    pub categories: Categories,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Categories {
    /// The call does not show them.
    Unknown,
    /// Each a sorted set. There are several if the call chooses at run time.
    OneOf(Vec<Vec<String>>),
}

/// How a deprecation names the release in which its feature will go.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Version {
    Text(String),
    Number(String),
}

impl Site {
    pub fn end_line(&self) -> usize {
        self.name.source.line_of(self.end)
    }
}

impl Expectation {
    /// A tag that would fit the call, keeping what it can of `old`. There is none for a call that
    /// shows no severity.
    pub fn tag_near(&self, old: Option<&Tag>) -> Option<String> {
        let mut kept = old.into_iter().flat_map(|tag| &tag.severities);
        let letter =
            kept.find(|letter| self.severities.is_empty() || self.severities.contains(letter));
        let categories = match &self.categories {
            Categories::OneOf(sets) => sets.first(),
            Categories::Unknown => old.map(|tag| &tag.categories),
        };
        let tag = Tag {
            severities: smallvec![*letter.or(self.severities.first())?],
            categories: categories.cloned().unwrap_or_default(),
            span: Span::default(),
        };
        Some(tag.to_string())
    }
}

impl Reading {
    /// The message in catalog form.
    pub fn message(&self) -> &Message {
        self.family.as_deref().unwrap_or(&self.wording)
    }

    /// Its own wording, then its family's.
    pub fn forms(&self) -> impl Iterator<Item = &Message> {
        std::iter::once(&self.wording).chain(self.family.as_deref())
    }
}
