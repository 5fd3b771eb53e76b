//! Markdown: CommonMark, with tables and definition lists.

mod headings;
mod read;
mod write;

use super::blocks::Parsed;
use super::draft::{Draft, Markup};
use super::seam::Format;
use crate::pod::Node;
use crate::source::Source;

#[derive(Debug)]
pub(super) struct Markdown;

impl Format for Markdown {
    fn name(&self) -> &'static str {
        "Markdown"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["md", "markdown", "mdown", "mkd", "mdx", "ronn"]
    }

    fn is_sign(&self, line: &str) -> bool {
        let is_underline = line.len() > 2 && line.bytes().all(|byte| byte == b'=');
        is_underline || line.starts_with('#') && line.trim_start_matches('#').starts_with(' ')
    }

    fn heading(&self) -> &'static str {
        "heading"
    }

    fn advice(&self) -> &'static str {
        "entries are headings, list items, definition terms, or the first column of a table"
    }

    fn parse(&self, source: &Source) -> Parsed {
        read::parse(source)
    }

    fn holders<'d>(&self, blocks: &[Node<'d>]) -> Vec<Node<'d>> {
        headings::holders(blocks)
    }

    fn write(&self, draft: &Draft) -> Result<Markup, &'static str> {
        write::entry(draft)
    }
}
