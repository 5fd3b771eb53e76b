//! A message as a new entry, in the markup and the style of those around it.

use super::entry::{Entry, Font};
use super::format::{Draft, Format, Markup};
use super::tag::Tag;
use super::wording::{Wording, Written, fold};
use crate::message::{Ellipsis, Fit, Message, Pattern};

/// What a stub says in place of an explanation.
pub(crate) const PLACEHOLDER: &str = "FIXME: explain this message.";

/// Where a new entry goes.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings<'c> {
    pub format: &'c dyn Format,
    /// The list that it joins, which is empty in a new catalog.
    pub list: &'c [Entry],
    /// The level of the heading of a new catalog.
    pub level: u8,
}

impl Surroundings<'_> {
    /// An entry with this explanation, or why there can be none.
    pub fn write(
        self,
        message: &Message,
        tags: &[Tag],
        explanation: &str,
    ) -> Result<Markup, &'static str> {
        let line = message.on_one_line();
        let line = line.trim_start();
        let has_variables = self.list.iter().any(|entry| entry.has_variable);
        let pieces = has_variables.then(|| with_variables(message)).flatten();
        self.format.write(&Draft {
            pieces: pieces.unwrap_or_else(|| vec![(Font::Plain, line.to_owned())]),
            message: line.to_owned(),
            font: self.list.first().map_or(Font::Plain, |model| model.font),
            list: self.list,
            level: self.level,
            tags,
            explanation,
        })
    }
}

/// The message with a name in italics for each conversion, if each stands clear of the others and
/// of any word.
fn with_variables(message: &Message) -> Option<Vec<(Font, String)>> {
    let (pattern, mut rest) = (Pattern::new(message, Ellipsis::Literal), message.key());
    let mut pieces = Vec::new();
    for part in pattern.fixed_parts() {
        let is_first = rest.len() == message.key().len() && pieces.is_empty();
        rest = rest.strip_prefix(part)?;
        let touches = |edge: Option<char>| edge.is_none_or(char::is_alphanumeric);
        let is_crowded = !is_first && touches(part.chars().next())
            || !rest.is_empty() && touches(part.chars().last());
        if is_crowded && !(part.is_empty() && (is_first || rest.is_empty())) {
            return None;
        }
        pieces.extend((!part.is_empty()).then(|| (Font::Plain, part.to_owned())));
        if let Some((conversion, later)) = rest.split_at_checked(2) {
            let name = if matches!(conversion, "%s" | "%c") {
                "text"
            } else {
                "n"
            };
            pieces.push((Font::Italic, name.to_owned()));
            rest = later;
        }
    }
    stand_for(&pieces, message).then_some(pieces)
}

/// Whether an entry of these pieces documents the message, as one with no fixed text would not.
fn stand_for(pieces: &[(Font, String)], message: &Message) -> bool {
    let mut written = Written::default();
    for (font, text) in pieces {
        match font {
            Font::Italic => written.push_variable(text),
            _ => written.push(text),
        }
    }
    let (wordings, text) = (Wording::all(&written, &|_| 0, true), fold(message.key()));
    wordings
        .iter()
        .any(|it| matches!(it.fit(&text), Some((Fit::Exact, _))))
}
