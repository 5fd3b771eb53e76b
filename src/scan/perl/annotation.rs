//! `# diag_listed_as: TEXT`, and the call that each belongs to.

use crate::message::{Annotation, Message, Text};
use crate::perl::{File, Kind};
use crate::source::Span;

/// Calls do not nest deeper than this in real code.
pub(super) const MOST_ENCLOSING: usize = 16;

pub(super) struct Comment {
    pub annotation: Annotation,
    /// From the comment to the end of the statement that follows it. It reaches no further.
    pub reach: Span,
}

impl Comment {
    pub fn all_in(file: &File, keyword: Option<&str>) -> Vec<Self> {
        let annotation = |&span: &Span| {
            let text = file.spelling(span).trim_start_matches('#').trim_start();
            let message = Message::new(text.strip_prefix(keyword?)?.strip_prefix(':')?.trim());
            Some(Annotation {
                message,
                place: file.place(span),
            })
        };
        let annotations: Vec<_> = file
            .labelled_comments
            .iter()
            .filter_map(annotation)
            .collect();
        let ends = if annotations.is_empty() {
            Vec::new()
        } else {
            statement_ends(file)
        };
        let comment = |annotation: Annotation| {
            let start = annotation.place.span.start();
            let end = ends.get(ends.partition_point(|&end| end <= start));
            Self {
                annotation,
                reach: Span::new(start, end.copied().unwrap_or(start)),
            }
        };
        annotations.into_iter().map(comment).collect()
    }

    /// The index of its call among `calls`, which are in the order of the file.
    pub fn owner(&self, calls: &[Span]) -> Option<usize> {
        let start = self.reach.start();
        let following = calls.partition_point(|call| call.start() < start);
        let is_next = calls
            .get(following)
            .is_some_and(|call| self.reach.contains(call.start()));
        let mut earlier = (0..following).rev().take(MOST_ENCLOSING);
        is_next
            .then_some(following)
            .or_else(|| earlier.find(|&index| calls[index].contains(start)))
    }
}

/// Where each statement ends. The one word in a block such as that of `@{$list}` is none.
fn statement_ends(file: &File) -> Vec<usize> {
    let statements = file.tree.nodes().flat_map(|(_, node)| match &node.kind {
        Kind::Block(statements) => &statements[..],
        _ => &[],
    });
    let spans = statements.map(|&id| file.tree[id].span);
    let is_statement = |span: &Span| {
        file.source.text()[span.end()..].starts_with(';')
            || file.spelling(*span).contains([' ', '(', '\n'])
    };
    let mut ends: Vec<_> = spans.filter(is_statement).map(Span::end).collect();
    ends.sort_unstable();
    ends
}

/// Gives a text the annotations that stand before the statement in which it is written.
pub(super) fn attach(comments: &[&Comment], text: &mut Text) {
    let Some(origin) = &text.origin else { return };
    let before = &comments
        [..comments.partition_point(|comment| comment.reach.start() <= origin.span.start())];
    let reaching = before
        .iter()
        .rev()
        .take_while(|comment| comment.reach.contains(origin.span.start()));
    let own = reaching
        .map(|comment| &comment.annotation)
        .filter(|annotation| annotation.place.file() == origin.file());
    text.annotations.extend(own.cloned());
}
