//! The syntax of Perl. It knows nothing of diagnostics, and never runs the code.
//!
//! tree-sitter parses a file, `mend` respells what it misreads, and `lower` reduces its nodes to a
//! small [`Tree`]. From that come the file's [`Outline`] and the [`Flow`] of its variables.

mod escape;
mod file;
mod flow;
mod grammar;
mod lower;
mod margins;
mod mend;
mod outline;
mod quote;
mod tree;
mod unparsed;

pub(crate) use file::File;
pub(crate) use flow::{Case, Test, Way, Write, WriteId};
pub(crate) use margins::Margins;
pub(crate) use outline::Definition;
pub(crate) use quote::name_length;
pub(crate) use tree::{Call, Callee, Id, Kind, Sigil};
pub(crate) use unparsed::code_lines;
