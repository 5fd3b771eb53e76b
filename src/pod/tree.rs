//! The tree, and the ways to walk it.

use std::borrow::Cow;
use std::fmt;

use super::{Link, NodeKind, Problem};
use crate::source::Span;

/// The POD of one file.
#[derive(Debug, Default)]
pub struct Document {
    /// In document order, each before its descendants. One flat list costs one allocation, and
    /// drops without recursion.
    pub(super) records: Vec<Record>,
    /// The characters of every text node, in the same order.
    pub(super) text: String,
    pub(super) problems: Vec<Problem>,
    pub(super) switches: Vec<Span>,
    pub(super) line_directives: Vec<LineDirective>,
    pub(super) has_command: bool,
}

#[derive(Debug)]
pub(super) struct Record {
    pub kind: NodeKind,
    pub span: Span,
    /// The part of `Document::text` that the node and its descendants hold.
    pub text: Span,
    /// The index just past the last descendant.
    pub end: u32,
}

/// A `# line 12` comment in the code between two blocks of POD.
#[derive(Clone, Copy, Debug)]
pub(super) struct LineDirective {
    pub offset: usize,
    /// The number that it gives to the line after it.
    pub next_line: usize,
}

impl Document {
    /// The node that holds all others. Its span starts at the first paragraph of POD.
    pub fn root(&self) -> Node<'_> {
        Node {
            document: self,
            index: 0,
        }
    }

    /// The faults found while parsing, from the top of the file down.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Whether there is any POD to show. A line of code that merely starts with `=word` is none.
    pub fn has_content(&self) -> bool {
        self.has_command && self.records.len() > 1
    }

    /// The `=pod` and `=cut` commands, which leave no node, in order.
    pub(crate) fn switches(&self) -> &[Span] {
        &self.switches
    }
}

/// One element or run of text in a [`Document`].
#[derive(Clone, Copy)]
pub struct Node<'d> {
    document: &'d Document,
    index: usize,
}

impl<'d> Node<'d> {
    /// What it is.
    pub fn kind(self) -> &'d NodeKind {
        &self.record().kind
    }

    /// Where it is written, from its command or opening bracket to its last character.
    pub fn span(self) -> Span {
        self.record().span
    }

    /// The span of its children alone: for an item or a heading, the text without the command.
    pub fn content_span(self) -> Span {
        let spans = self.children().map(Self::span);
        spans.reduce(Span::to).unwrap_or(self.span())
    }

    /// The nodes directly inside it.
    pub fn children(self) -> impl Iterator<Item = Node<'d>> + Clone + use<'d> {
        let inside = move |index| (index < self.end()).then(|| self.at(index));
        std::iter::successors(inside(self.index + 1), move |child| inside(child.end()))
    }

    /// All the nodes inside it, each before its own children.
    pub fn descendants(self) -> impl Iterator<Item = Node<'d>> + Clone + use<'d> {
        (self.index + 1..self.end()).map(move |index| self.at(index))
    }

    /// The characters of all the text in it, that of index entries included.
    pub fn text(self) -> &'d str {
        &self.document.text[self.record().text.range()]
    }

    /// The text that a reader sees: [`text`](Self::text) less the index entries inside it.
    /// Nothing is put between the blocks of a list or region.
    pub fn plain_text(self) -> Cow<'d, str> {
        let whole = self.record().text;
        let mut shown = String::new();
        let mut from = whole.start();
        for node in self.descendants() {
            let hidden = node.record().text;
            if *node.kind() == NodeKind::IndexEntry && hidden.start() >= from {
                shown.push_str(&self.document.text[from..hidden.start()]);
                from = hidden.end();
            }
        }
        let rest = &self.document.text[from..whole.end()];
        if shown.is_empty() {
            Cow::Borrowed(rest)
        } else {
            Cow::Owned(shown + rest)
        }
    }

    /// Where it leads, if it is an `L<>`.
    pub fn link(self) -> Option<&'d Link> {
        match self.kind() {
            NodeKind::Link(link) => Some(link),
            _ => None,
        }
    }

    pub(super) fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }

    fn record(self) -> &'d Record {
        &self.document.records[self.index]
    }

    fn end(self) -> usize {
        self.record().end as usize
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {:?}", self.kind(), self.span().range())
    }
}
