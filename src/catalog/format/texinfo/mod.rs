//! Texinfo. Entries are the `@item`s of a table, or the `@samp`s that start those of a list.

mod inline;
mod read;

use super::blocks::Parsed;
use super::draft::{Draft, Markup};
use super::phrase::Font;
use super::seam::Format;
use crate::catalog::entry::Style;
use crate::source::Source;

#[derive(Debug)]
pub(super) struct Texinfo;

impl Format for Texinfo {
    fn name(&self) -> &'static str {
        "Texinfo"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["texi", "texinfo", "txi", "tex-info"]
    }

    fn is_sign(&self, line: &str) -> bool {
        ["\\input texinfo", "@node ", "@table "]
            .iter()
            .any(|sign| line.starts_with(sign))
    }

    fn heading(&self) -> &'static str {
        "node or section"
    }

    fn advice(&self) -> &'static str {
        "a manual lists each message as an @item of a @table; name each @include file that has any"
    }

    fn parse(&self, source: &Source) -> Parsed {
        read::parse(source)
    }

    fn write(&self, draft: &Draft) -> Result<Markup, &'static str> {
        let piece = |(font, text): &(Font, String)| match font {
            Font::Italic => format!("@var{{{text}}}"),
            _ => escape(text),
        };
        let message: String = draft.pieces.iter().map(piece).collect();
        let (model, text) = (draft.list.first(), draft.text());
        let before = model.map_or("", |it| &it.source.text()[..it.command.start()]);
        let table = before
            .lines()
            .rfind(|it| it.starts_with('@') && it.contains("table "));
        let command = draft.opening().trim_end().strip_suffix('{');
        let command = command
            .and_then(|it| it.rsplit_once('@'))
            .map(|(_, name)| name);
        let message = match command {
            Some(name @ ("samp" | "code" | "t" | "strong" | "b")) => {
                format!("@{name}{{{message}}}")
            }
            _ if model.is_some_and(|it| it.style == Style::Bullet) => format!("@samp{{{message}}}"),
            _ => message,
        };
        let text = match model.map(|it| it.style) {
            Some(Style::Bullet) => format!("@item\n{message}\n\n{text}"),
            _ if table.is_some_and(|it| it.starts_with("@multitable")) => {
                format!("@item {message} @tab {text}")
            }
            _ => format!("@item {message}\n{text}"),
        };
        Ok(Markup { text, gap: "\n\n" })
    }

    fn first_list(&self, entries: &str) -> String {
        format!("@table @samp\n{entries}\n@end table")
    }
}

fn escape(text: &str) -> String {
    let spell = |character: char| match character {
        '@' | '{' | '}' => format!("@{character}"),
        ' '..='~' => character.to_string(),
        _ => format!("@U{{{:04X}}}", u32::from(character)),
    };
    text.chars().map(spell).collect()
}
