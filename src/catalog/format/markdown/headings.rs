//! Which headings of a Markdown section are entries, and which only group them.

use rustc_hash::FxHashMap;

use crate::catalog::format::holders::{is_marked_list, list_kind, lists};
use crate::pod::{Node, NodeKind};

/// The last words of titles such as "Fatal errors".
const GROUP_WORDS: [&str; 8] = [
    "codes",
    "diagnostics",
    "errors",
    "failures",
    "messages",
    "notices",
    "problems",
    "warnings",
];
/// A heading with this many words reads as a sentence.
const WORDS_OF_A_MESSAGE: usize = 4;

/// A heading and the blocks under it.
type Part<'b, 'd> = (Node<'d>, &'b [Node<'d>]);

pub(super) fn holders<'d>(blocks: &[Node<'d>]) -> Vec<Node<'d>> {
    let (preamble, parts) = split(blocks);
    // Titles such as "Cause" and "Remedy" come again under each entry.
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    for (title, _) in parts.iter().flat_map(|(_, body)| split(body).1) {
        *uses.entry(title.text()).or_default() += 1;
    }
    let is_group = |&(heading, body): &Part| {
        let has_own_headings = split(body).1.iter().any(|(title, _)| {
            uses[title.text()] == 1 && (parts.len() > 1 || is_like_message(*title))
        });
        let has_any = body
            .iter()
            .any(|&it| level(it).is_some() || list_kind(it).is_some());
        let is_title = level(heading) == Some(1) && parts.len() == 1;
        if is_title || names_a_group(heading) {
            has_any || is_title
        } else {
            !is_like_message(heading)
                && (has_own_headings || body.iter().any(|&it| is_marked_list(it)))
        }
    };
    let are_groups: Vec<_> = parts.iter().map(is_group).collect();
    let has_terms = preamble.iter().any(|&it| is_marked_list(it));
    let are_most_groups = are_groups.iter().filter(|&&it| it).count() * 2 > parts.len();
    let mut found = Vec::new();
    for (&(heading, body), is_group) in parts.iter().zip(are_groups) {
        if is_group {
            found.extend(holders(body));
        } else if is_like_message(heading) || !(are_most_groups || has_terms) {
            found.push(heading);
        }
    }
    // Beside headings that are entries, a list is their table of contents, or a remark.
    let is_repeated = |list: &Node| {
        let first = list.children().next().map(Node::text);
        found.iter().any(|heading| Some(heading.text()) == first)
    };
    let mut own = lists(preamble);
    own.retain(|list| found.is_empty() || is_marked_list(*list) && !is_repeated(list));
    own.extend(found);
    own
}

fn level(block: Node) -> Option<u8> {
    match block.kind() {
        NodeKind::Heading(level) => Some(*level),
        _ => None,
    }
}

/// The blocks before any heading, and each heading that is under no other.
fn split<'b, 'd>(blocks: &'b [Node<'d>]) -> (&'b [Node<'d>], Vec<Part<'b, 'd>>) {
    let before = |blocks: &[Node], deepest: Option<u8>| {
        let ends = |&block: &Node| level(block).is_some() && level(block) <= deepest;
        blocks.iter().position(ends).unwrap_or(blocks.len())
    };
    let (preamble, mut rest) = blocks.split_at(before(blocks, Some(u8::MAX)));
    let mut parts = Vec::new();
    while let [heading, after @ ..] = rest {
        let (body, later) = after.split_at(before(after, level(*heading)));
        parts.push((*heading, body));
        rest = later;
    }
    (preamble, parts)
}

fn is_set_apart(heading: Node) -> bool {
    heading
        .text()
        .contains(['%', '"', '\'', '<', '{', '[', '“'])
        || heading
            .children()
            .any(|it| matches!(it.kind(), NodeKind::Styled(_)))
}

fn names_a_group(heading: Node) -> bool {
    let text = heading.text().to_lowercase();
    let mut words = text.split(|character: char| !character.is_alphabetic());
    words.any(|word| GROUP_WORDS.contains(&word)) && !is_set_apart(heading)
}

fn is_like_message(heading: Node) -> bool {
    let text = heading.text();
    is_set_apart(heading)
        || text.starts_with(char::is_lowercase) && text.contains(' ')
        || text.split(' ').count() >= WORDS_OF_A_MESSAGE
        || text.starts_with(char::is_alphabetic) && text.contains(|c: char| c.is_ascii_digit())
}
