//! Any text file, in which `entry-pattern` finds the entries.

use std::ops::Range;

use super::blocks::{Blocks, Kind, Parsed};
use super::draft::{Draft, Markup};
use super::phrase::Font;
use super::seam::Format;
use crate::pod::ListKind;
use crate::project::Regex;
use crate::source::{Source, Span};

/// How much of what follows an entry is taken for its explanation.
const MOST_LINES: usize = 20;

/// A file with no markup that is known.
#[derive(Debug)]
pub(crate) struct Text;

impl Format for Text {
    fn name(&self) -> &'static str {
        "text"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &[]
    }

    fn is_sign(&self, _: &str) -> bool {
        false
    }

    fn heading(&self) -> &'static str {
        "section"
    }

    fn advice(&self) -> &'static str {
        "each match of `entry-pattern` is an entry"
    }

    fn parse(&self, source: &Source) -> Parsed {
        Blocks::new().finish(source.text().len())
    }

    fn write(&self, _: &Draft) -> Result<Markup, &'static str> {
        Err("`entry-pattern` says how to find an entry, but not how to write one")
    }
}

/// One list, with an item for each match within `extents`. Those on one line share a text.
pub(crate) fn by_pattern(source: &Source, extents: &[Span], pattern: &Regex) -> Parsed {
    let mut blocks = Blocks::new();
    for extent in extents {
        let (start, end) = (extent.start(), extent.end().min(source.text().len()));
        let span = |found: Range<usize>| Span::new(start + found.start, start + found.end);
        let mut entries = pattern
            .names_in(source.slice(Span::new(start, end)))
            .map(|(whole, name)| (span(whole), span(name)))
            .filter(|(_, name)| !source.slice(*name).trim().is_empty())
            .peekable();
        blocks.open_list(ListKind::Text, Span::new(start, start));
        while let Some((whole, name)) = entries.next() {
            let phrase = blocks.start(Kind::Term, Span::new(whole.start(), name.end()));
            phrase.push_written(source.slice(name), Font::Plain, name.start());
            let limit = entries.peek().map_or(end, |(next, _)| {
                source.line_span(source.line_of(next.start())).start()
            });
            // A match may go on into the next line, to see that it is indented.
            let line = source.line_of(name.end());
            let last_line = source.line_span(line + MOST_LINES);
            let text = Span::new(
                whole.end().min(source.line_span(line).end()),
                limit.min(last_line.end()),
            );
            let written = source.slice(text);
            if !written.trim().is_empty() {
                let shown = textwrap::dedent(written);
                let shown = shown.trim_start_matches('\n');
                blocks
                    .start(Kind::Verbatim, text)
                    .push(shown, Font::Plain, text);
            }
        }
        blocks.close_list(end);
    }
    blocks.finish(source.text().len())
}
