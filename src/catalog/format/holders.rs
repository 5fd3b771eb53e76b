//! Which lists of a section hold its entries, in the formats other than POD.

use crate::pod::{ListKind, Node, NodeKind};

pub(super) fn list_kind(block: Node) -> Option<ListKind> {
    match block.kind() {
        NodeKind::List(list) => Some(list.kind),
        _ => None,
    }
}

/// Whether it is a list of terms, or one in which most items start with a text that is set apart.
pub(super) fn is_marked_list(block: Node) -> bool {
    let is_marked = |item: &Node| {
        item.text().starts_with(['"', '“'])
            || matches!(
                item.children().next().map(Node::kind),
                Some(NodeKind::Styled(_))
            )
    };
    let items = block
        .children()
        .filter(|it| matches!(it.kind(), NodeKind::Item(_)));
    list_kind(block).is_some_and(|kind| {
        kind == ListKind::Text || items.clone().filter(is_marked).count() * 2 >= items.count()
    })
}

/// The marked lists. Plain bullets are remarks beside those, and entries only where there are none.
pub(super) fn lists<'d>(blocks: &[Node<'d>]) -> Vec<Node<'d>> {
    let all = blocks.iter().copied().filter(|&it| list_kind(it).is_some());
    let marked: Vec<_> = all.clone().filter(|&it| is_marked_list(it)).collect();
    if marked.is_empty() {
        all.collect()
    } else {
        marked
    }
}
