//! One file of Perl code, parsed.

use std::sync::Arc;

use super::flow::Flow;
use super::lower::Lowered;
use super::outline::Outline;
use super::tree::{Id, Tree};
use super::unparsed::Unparsed;
use crate::source::{Place, Source, Span};

#[derive(Debug)]
pub(crate) struct File {
    pub source: Arc<Source>,
    pub tree: Tree,
    pub outline: Outline,
    pub flow: Flow,
    /// In order.
    pub unparsed: Vec<Unparsed>,
    /// The comments that start with a word and a colon, in order.
    pub labelled_comments: Vec<Span>,
}

impl File {
    /// `never_returns` knows the functions that throw, by the names that calls give them.
    pub fn parse(source: Arc<Source>, never_returns: &dyn Fn(&str) -> bool) -> Self {
        let text = source.text();
        let (
            Lowered {
                tree,
                unparsed,
                labelled_comments,
            },
            root,
        ) = Lowered::of_file(text);
        let outline = Outline::new(&tree, text);
        let flow = Flow::new(&tree, root, text, &outline, never_returns);
        Self {
            source,
            tree,
            outline,
            flow,
            unparsed,
            labelled_comments,
        }
    }

    pub fn spelling(&self, span: Span) -> &str {
        self.source.slice(span)
    }

    pub fn place(&self, span: Span) -> Place {
        Place::new(&self.source, span)
    }

    /// The characters of a text that has no value in it.
    pub fn literal(&self, id: Id) -> Option<String> {
        self.tree.literal(self.source.text(), id)
    }

    pub fn package_at(&self, offset: usize) -> &str {
        self.outline.package_at(self.source.text(), offset)
    }

    /// The full name of the sub that is named at `name`, if it is of the package around it.
    pub fn qualify(&self, name: Span) -> String {
        self.outline
            .qualify(self.source.text(), self.spelling(name), name.start())
    }
}
