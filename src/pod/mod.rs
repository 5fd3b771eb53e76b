//! POD, parsed as `perlpodspec` describes it and as Pod::Simple reads it.
//!
//! [`read`] and [`decode`] give a [`Source`](crate::source::Source) in the encoding that the POD
//! declares. [`Document::parse`] turns that into a tree of [`Node`]s. Parsing never fails: it
//! recovers from each fault as Pod::Simple does, and lists the faults as [`Problem`]s.
//!
//! ```
//! use diagcheck::pod::{Document, NodeKind};
//! use diagcheck::source::Source;
//!
//! let source = Source::new("Kettle.pod", "=head1 The C<boil> method\n\nSee L<Stove/Heat>.\n");
//! let document = Document::parse(&source);
//! assert!(document.problems().is_empty());
//!
//! let heading = document.root().children().next().unwrap();
//! assert_eq!(heading.kind(), &NodeKind::Heading(1));
//! assert_eq!(heading.plain_text(), "The boil method");
//!
//! let link = document.root().descendants().find(|node| node.link().is_some()).unwrap();
//! assert_eq!(source.slice(link.span()), "L<Stove/Heat>");
//! assert_eq!(link.link().unwrap().page.as_deref(), Some("Stove"));
//! ```

mod blocks;
mod builder;
mod charset;
mod codes;
mod declaration;
mod decode;
mod escape;
mod extend;
pub(crate) mod html;
mod index;
mod inline;
mod json;
mod kind;
mod link;
mod link_parts;
mod lists;
mod paragraphs;
mod parse;
mod problem;
mod regions;
#[cfg(test)]
mod tests;
mod text;
mod tree;

pub(crate) use builder::{Builder, Open};
pub(crate) use charset::encoding_named;
pub use decode::{decode, read};
pub use index::{Anchor, AnchorKind, Index, Page, Target};
pub(crate) use index::{DEEPEST_ANCHOR, name_in};
pub(crate) use json::SimpleTree;
pub use kind::{List, ListKind, Marker, NodeKind, Region, Style};
pub use link::{Link, LinkKind};
pub use problem::{MAX_DEPTH, Problem, ProblemKind};
pub use tree::{Document, Node};
