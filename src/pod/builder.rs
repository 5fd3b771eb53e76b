//! Appends nodes to a document.

use super::tree::Record;
use super::{Document, Node, NodeKind, Problem, ProblemKind};
use crate::source::Span;

/// A node that is still taking children.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Open(usize);

#[derive(Default)]
pub(crate) struct Builder {
    pub document: Document,
    /// Whether the last node is a text that more characters should join.
    is_in_text: bool,
}

impl Builder {
    pub fn open(&mut self, kind: NodeKind, span: Span) -> Open {
        let Document { records, text, .. } = &mut self.document;
        records.push(Record {
            kind,
            span,
            text: Span::new(text.len(), text.len()),
            end: records.len() as u32 + 1,
        });
        self.is_in_text = false;
        Open(records.len() - 1)
    }

    /// Ends a node, and stretches its span to the offset `end`.
    pub fn close(&mut self, node: Open, end: usize) {
        let Document { records, text, .. } = &mut self.document;
        let count = records.len() as u32;
        let record = &mut records[node.0];
        record.end = count;
        record.text = Span::new(record.text.start(), text.len());
        record.span = Span::new(record.span.start(), end.max(record.span.end()));
        self.is_in_text = false;
    }

    /// Adds the characters that `write` appends, which stand at `span` in the source.
    pub fn text_with(&mut self, span: Span, write: impl FnOnce(&mut String)) {
        if !self.is_in_text {
            self.open(NodeKind::Text, span);
            self.is_in_text = true;
        }
        let Document { records, text, .. } = &mut self.document;
        write(text);
        if let Some(record) = records.last_mut() {
            record.span = record.span.to(span);
            record.text = Span::new(record.text.start(), text.len());
        }
    }

    pub fn text(&mut self, span: Span, characters: &str) {
        self.text_with(span, |text| text.push_str(characters));
    }

    /// The characters of the nodes that `build` adds. The nodes go again; their problems stay.
    pub fn text_of(&mut self, build: impl FnOnce(&mut Self)) -> String {
        let was_in_text = std::mem::take(&mut self.is_in_text);
        let (count, length) = (self.document.records.len(), self.document.text.len());
        build(self);
        self.is_in_text = was_in_text;
        self.document.records.truncate(count);
        self.document.text.split_off(length)
    }

    pub fn node(&self, node: Open) -> Node<'_> {
        self.document.root().at(node.0)
    }

    pub fn kind_mut(&mut self, node: Open) -> &mut NodeKind {
        &mut self.document.records[node.0].kind
    }

    pub fn report(&mut self, kind: ProblemKind, span: Span) {
        self.document.problems.push(Problem { kind, span });
    }
}
