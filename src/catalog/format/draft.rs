//! What a format is given to write a new entry from.

use super::phrase::Font;
use crate::catalog::entry::Entry;
use crate::catalog::tag::Tag;

/// A new entry.
pub(crate) struct Draft<'a> {
    /// Its message, on one line. The parts that vary are italic, if the catalog has them so.
    pub pieces: Vec<(Font, String)>,
    /// The same with its conversions, for where there can be no italics.
    pub message: String,
    /// The font of its fixed text.
    pub font: Font,
    /// The list that it joins, whose first entry is its model. A new catalog has none.
    pub list: &'a [Entry],
    /// The level of the heading that it stands under.
    pub level: u8,
    pub tags: &'a [Tag],
    /// What it says after its tags. With nothing, only the start of the entry is wanted.
    pub explanation: &'a str,
}

/// A new entry in the markup of its catalog.
pub(crate) struct Markup {
    pub text: String,
    /// What parts it from the entries before and after it.
    pub gap: &'static str,
}

impl Draft<'_> {
    /// Its tags and its explanation.
    pub(super) fn text(&self) -> String {
        let tags = self.tags.iter().map(|tag| format!("{tag} "));
        tags.chain([self.explanation.to_owned()]).collect()
    }

    /// The markup of its model, from the start of the line to the message.
    pub(super) fn opening(&self) -> &str {
        self.list.first().map_or("", |model| {
            let text = model.source.text();
            let line = model.source.line_of(model.command.start());
            let start = model.source.line_span(line).start();
            text.get(start..model.span.start()).unwrap_or_default()
        })
    }
}
