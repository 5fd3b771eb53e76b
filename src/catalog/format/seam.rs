//! What the rest of the program asks of a catalog's format.

use std::fmt;

use encoding_rs::Encoding;

use super::blocks::Parsed;
use super::draft::{Draft, Markup};
use super::holders;
use crate::pod::Node;
use crate::source::Source;

/// One markup.
pub(crate) trait Format: Sync + fmt::Debug {
    /// Its name in prose. In lower case, that is its name in `catalog-format`.
    fn name(&self) -> &'static str;

    /// The endings of file names that are its own, in lower case.
    fn extensions(&self) -> &'static [&'static str];

    /// Whether a file that has this line is most likely written in it.
    fn is_sign(&self, line: &str) -> bool;

    /// What it calls the start of a section, for an error.
    fn heading(&self) -> &'static str;

    /// How entries are written in it, for an error.
    fn advice(&self) -> &'static str;

    /// The size of the largest file that it reads, in MiB, if that is less than for any file.
    fn most_mib(&self) -> Option<usize> {
        Some(16)
    }

    /// `encoding` is what the settings name.
    fn decode(&self, name: &str, bytes: Vec<u8>, encoding: Option<&'static Encoding>) -> Source {
        Source::decode_as(name, bytes, encoding)
    }

    /// Never fails: what is wrong with the markup is among the faults.
    fn parse(&self, source: &Source) -> Parsed;

    /// Of the blocks under a heading, the headings that are entries and the lists whose items are.
    fn holders<'d>(&self, blocks: &[Node<'d>]) -> Vec<Node<'d>> {
        holders::lists(blocks)
    }

    /// Whether italics in an entry stand for any text, and not only for a value.
    fn has_variables(&self) -> bool {
        true
    }

    /// A new entry, or why there can be none.
    fn write(&self, draft: &Draft) -> Result<Markup, &'static str>;

    /// The first list of a section, around its entries.
    fn first_list(&self, entries: &str) -> String {
        entries.to_owned()
    }
}
