//! A message as far as one call gives it, and what that call adds to it.

use super::program::Spot;
use super::trace::has_letters;
use crate::message::{Making, Message, Template, Text};

/// The message, traced as far as one call.
pub(super) struct Traced {
    pub call: Spot,
    /// The texts that are whole.
    pub own: Vec<Text>,
    /// Those that wait for an argument of `sub`.
    pub open: Vec<Text>,
    pub sub: Option<Spot>,
}

/// What a caller passes for the parameter in a message.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Passes {
    Message,
    /// A parameter of its own.
    Parameter,
    /// An error that was raised elsewhere, an object, or nothing.
    NoText,
    /// A name, a number, or what is not known.
    Data,
}

impl Traced {
    /// `inner` are the messages before this caller's arguments were put in.
    pub fn passes(&self, inner: &[Message]) -> Passes {
        let length = |message: &Message| message.text().split_whitespace().count();
        let shortest = if is_bare(inner) {
            0
        } else {
            inner.iter().map(length).min().unwrap_or(0)
        };
        let is_longer = |text: &Text| {
            let message = message_of(text);
            has_letters(message.text()) && length(&message) > shortest && !inner.contains(&message)
        };
        let has_text = |text: &Text| {
            matches!(text.making, Making::Literal | Making::Built) && !text.is_blank()
        };
        if self.own.iter().chain(&self.open).any(is_longer) {
            Passes::Message
        } else if self.own.iter().any(has_text) {
            Passes::Data
        } else if self.open.is_empty() {
            Passes::NoText
        } else {
            Passes::Parameter
        }
    }
}

pub(super) fn message_of(text: &Text) -> Message {
    text.template().to_message()
}

pub(super) fn parameter_of(text: &Text) -> Option<usize> {
    text.template()
        .parameters()
        .find_map(|parameter| parameter.index)
}

/// Whether some message is all parameter.
pub(super) fn is_bare(messages: &[Message]) -> bool {
    messages.iter().any(|message| message.key() == "%s")
}

/// Whether two texts say the same, or are unknown for the same reason.
pub(super) fn is_same(first: &Text, second: &Text) -> bool {
    let message = message_of(first);
    let lost_at = |text: &Text| Some(text.gap.as_ref()?.place.as_ref()?.span);
    message == message_of(second)
        && (has_letters(message.text())
            || lost_at(first).is_some() && lost_at(first) == lost_at(second))
}

/// What is left of a wrapper's `"$message: $!"` without the message is not worth an entry.
pub(super) fn forget(text: &mut Text) {
    text.variants = [Template::hole()].into();
    text.general = None;
}
