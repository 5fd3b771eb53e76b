//! One text that an expression can have, with all that a report needs to know of its trail.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::Message;
use super::facts::Facts;
use super::template::Template;
use crate::source::{Place, Span};

/// The most texts of one value, and the most variants of one text.
pub(crate) const MOST_TEXTS: usize = 512;
/// The most bytes that joining may make of the texts of one value.
pub(super) const MOST_BYTES: usize = 1 << 20;

#[derive(Clone, Debug)]
pub(crate) struct Text {
    /// More than one if a macro in it has several definitions.
    pub variants: SmallVec<[Template; 1]>,
    /// The same with a hole for each such macro.
    pub general: Option<Box<Template>>,
    pub facts: Facts,
    pub making: Making,
    /// Where its words are written, if that is outside the call.
    pub origin: Option<Place>,
    /// The part of the call that leads to it.
    pub argument: Option<Span>,
    /// Why the first of its parts that is unknown is so.
    pub gap: Option<Arc<Gap>>,
    /// The annotations that stand before the code which makes it.
    pub annotations: Vec<Annotation>,
}

/// How a text comes to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Making {
    /// It is written out, so nothing can change it.
    Literal,
    /// It is put together in a buffer.
    Built,
    /// It is the result of a diagnostic call, which is a site of its own.
    Relayed,
    /// It is an error that was caught.
    Rethrown,
    /// It is no text, but an exception object.
    Object,
}

/// A comment that names the entry of a message.
#[derive(Clone, Debug)]
pub(crate) struct Annotation {
    pub message: Message,
    pub place: Place,
}

/// Where the trail of a text was lost, and why.
#[derive(Clone, Debug)]
pub(crate) struct Gap {
    pub place: Option<Place>,
    pub cause: Cause,
}

/// Each is worded as the label of the place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Cause {
    #[error("what {0} returns is not in the sources")]
    Returned(String),
    #[error("{0} may write any text here")]
    Filled(String),
    #[error("no text is given to {0} in the sources")]
    Unset(String),
    #[error("the text may be changed here")]
    Changed,
    #[error("this is worked out at run time")]
    Computed,
    #[error("this code could not be parsed")]
    Unparsed,
    #[error("the calls that are made through this cannot be found")]
    Escapes,
    #[error("the text is an argument of this, and no call of it is in the sources")]
    Uncalled,
    #[error("this runs code that is put together at run time")]
    Evaluated,
    #[error("this can have more than {MOST_TEXTS} texts, or {} MiB of them", MOST_BYTES >> 20)]
    TooMany,
    #[error("{0}")]
    Limit(String),
}

impl Annotation {
    pub const SKIP: &str = "SKIPME";

    /// Whether it excuses its call from having an entry.
    pub fn is_skip(&self) -> bool {
        self.message.text() == Self::SKIP
    }
}

impl PartialEq for Annotation {
    fn eq(&self, other: &Self) -> bool {
        self.place.sort_key() == other.place.sort_key()
    }
}

impl From<Template> for Text {
    fn from(template: Template) -> Self {
        Self {
            variants: smallvec![template],
            general: None,
            facts: Facts::default(),
            making: Making::Literal,
            origin: None,
            argument: None,
            gap: None,
            annotations: Vec::new(),
        }
    }
}

impl Text {
    /// The variant that stands for them all.
    pub fn template(&self) -> &Template {
        &self.variants[0]
    }

    pub fn is_blank(&self) -> bool {
        self.variants.iter().all(Template::is_blank)
    }

    /// Whether it could be any text at all.
    pub fn is_unknown(&self) -> bool {
        let is_unknown =
            |it: &Template| it.has_no_words_of_its_own() && it.parameters().count() == 0;
        self.variants.iter().any(is_unknown)
    }

    pub fn size(&self) -> usize {
        self.variants.iter().map(Template::size).sum()
    }

    /// Whether the two would make the same site.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.variants == other.variants
            && self.making == other.making
            && self.annotations == other.annotations
    }

    /// Takes `other` for what another definition of the same macro gives.
    pub fn add_variants(&mut self, other: Self) {
        self.origin = self.origin.take().or(other.origin);
        self.gap = self.gap.take().or(other.gap);
        for variant in other.variants {
            if !self.variants.contains(&variant) {
                self.variants.push(variant);
                self.general = Some(Template::hole().into());
            }
        }
    }

    /// Adds `next` to its end. Gives `None` if that makes too many variants.
    pub(super) fn append(&mut self, next: &Self) -> Option<()> {
        if self.is_blank() {
            self.making = next.making;
        } else if !next.is_blank() && [self.making, next.making] != [Making::Literal; 2] {
            self.making = Making::Built;
        }
        if self.general.is_some() || next.general.is_some() {
            let general = (self.general).get_or_insert_with(|| self.variants[0].clone().into());
            general.append(next.general.as_deref().unwrap_or(next.template()));
        }
        if let [only] = &next.variants[..] {
            self.variants.iter_mut().for_each(|it| it.append(only));
        } else if self.variants.len() * next.variants.len() > MOST_TEXTS {
            return None;
        } else {
            for start in std::mem::take(&mut self.variants) {
                for end in &next.variants {
                    let mut variant = start.clone();
                    variant.append(end);
                    if !self.variants.contains(&variant) {
                        self.variants.push(variant);
                    }
                }
            }
        }
        // The longest literal is the one by which a reader knows the message.
        let length = |text: &Self| text.origin.as_ref().map(|it| it.span.range().len());
        if length(next) > length(self) {
            self.origin.clone_from(&next.origin);
        }
        self.argument = self.argument.or(next.argument);
        self.gap = self.gap.take().or_else(|| next.gap.clone());
        for annotation in &next.annotations {
            if !self.annotations.contains(annotation) {
                self.annotations.push(annotation.clone());
            }
        }
        Some(())
    }
}
