//! What the scan finds: one site for each call and each message that it can emit.

use std::sync::Arc;

use smallvec::smallvec;

use crate::catalog::{Letters, Tag};
use crate::message::{Gap, Message, Reading};
use crate::source::{Place, Span};

#[derive(Debug)]
pub(crate) struct Site {
    /// The name of the function, as the call spells it.
    pub function: String,
    /// Where that name stands.
    pub name: Place,
    /// From the name to the closing parenthesis.
    pub call: Place,
    /// The part of the call that gives the message.
    pub argument: Place,
    /// Where the text is written, if that is outside the call.
    pub origin: Option<Place>,
    /// Whether an annotation gives the message.
    pub is_annotated: bool,
    pub content: Content,
    /// Why it is dynamic, if it is.
    pub gap: Option<Arc<Gap>>,
    /// The message with `%s` for each macro that has several definitions, if any has.
    pub general: Option<Box<Variant>>,
    pub expectation: Expectation,
}

#[derive(Debug)]
pub(crate) enum Content {
    /// There are several variants if a macro in the text has several definitions. One documented
    /// variant is enough.
    Message(Vec<Variant>),
    Skipped(Variant, Reason),
    /// It is known only at run time.
    Dynamic,
}

#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub wording: Message,
    /// The entry that would do for its whole family, such as `panic: %s`.
    pub family: Option<Box<Message>>,
    /// All that it can print, if the values of some of its holes are known and were asked for.
    pub readings: Vec<Reading>,
    /// If an annotation gives it, the texts of the call that this stands for.
    pub replaced: Vec<Message>,
}

/// Why a message needs no entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Reason {
    #[error("under #if 0")]
    DeadCode,
    #[error("in a body that skip-bodies names")]
    SkippedBody,
    #[error("annotated SKIPME")]
    Annotated,
    #[error("matches skip-messages")]
    Pattern,
    #[error("has no text")]
    Empty,
    #[error("checked at the call that gives its text")]
    CheckedElsewhere,
    #[error("only rethrows an error")]
    Rethrown,
    #[error("throws an exception object")]
    Object,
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
        self.call.end().line
    }

    /// Takes in another site of the same call and message. A wrapper may warn or die as its
    /// caller chooses, and one format may be given different arguments.
    pub(super) fn widen(&mut self, other: Self) {
        self.expectation.widen(other.expectation);
        if let (Content::Message(own), Content::Message(more)) = (&mut self.content, other.content)
        {
            for (own, more) in own.iter_mut().zip(more) {
                if !own.readings.is_empty() || !more.readings.is_empty() {
                    own.readings = own.printed();
                    own.add_readings(more.printed());
                }
            }
        }
    }
}

impl Content {
    pub(super) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Message(a), Self::Message(b)) => a
                .iter()
                .map(|it| &it.wording)
                .eq(b.iter().map(|it| &it.wording)),
            (Self::Skipped(a, why), Self::Skipped(b, too)) => a.wording == b.wording && why == too,
            (Self::Dynamic, Self::Dynamic) => true,
            _ => false,
        }
    }

    pub(super) fn silenced(self, reason: Reason) -> Self {
        let variant = match self {
            Self::Message(mut variants) => variants.swap_remove(0),
            Self::Skipped(variant, _) => variant,
            Self::Dynamic => Variant {
                wording: Message::new("%s"),
                family: None,
                readings: Vec::new(),
                replaced: Vec::new(),
            },
        };
        Self::Skipped(variant, reason)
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

    /// Also accepts what `other` does.
    pub(super) fn widen(&mut self, other: Self) {
        if self.severities.is_empty() || other.severities.is_empty() {
            self.severities.clear();
        } else {
            let added: Vec<_> = other
                .severities
                .into_iter()
                .filter(|letter| !self.severities.contains(letter))
                .collect();
            self.severities.extend(added);
        }
        match (&mut self.categories, other.categories) {
            (Categories::OneOf(sets), Categories::OneOf(mut more)) => {
                more.retain(|set| !sets.contains(set));
                sets.extend(more);
            }
            (categories, _) => *categories = Categories::Unknown,
        }
    }
}

impl Variant {
    /// The message in catalog form.
    pub fn message(&self) -> &Message {
        self.family.as_deref().unwrap_or(&self.wording)
    }

    /// Its own wording, then its family's.
    pub fn forms(&self) -> impl Iterator<Item = &Message> {
        std::iter::once(&self.wording).chain(self.family.as_deref())
    }

    /// Its readings, or else its wording as the only one.
    pub(super) fn printed(&self) -> Vec<Reading> {
        if !self.readings.is_empty() {
            return self.readings.clone();
        }
        vec![Reading {
            text: self.wording.clone(),
            broader: self.family.as_deref().into_iter().cloned().collect(),
        }]
    }

    pub(super) fn add_readings(&mut self, readings: Vec<Reading>) {
        for reading in readings {
            if self.readings.iter().all(|own| own.text != reading.text) {
                self.readings.push(reading);
            }
        }
    }
}
