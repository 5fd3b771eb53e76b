//! The stretches of a file that the grammar could not read.

use std::ops::Range;

use tree_sitter::Node;

use crate::source::Span;

/// Constructs open at once.
pub(super) const MAX_NESTING: usize = 256;
/// How deep code may be in quotes within code, as in `s/a/eval q{b}/e`. Each level is parsed anew.
pub(super) const MOST_LEVELS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unparsed {
    pub span: Span,
    pub obstacle: Obstacle,
}

/// Why some code was not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Obstacle {
    #[error("this Perl code cannot be parsed")]
    Syntax,
    #[error(
        "this Perl code nests more than {MAX_NESTING} deep, or in more than {MOST_LEVELS} quotes"
    )]
    Nesting,
}

/// Each error with as much around it as may be misread: its simple statement, or else its line.
/// They are in order, and do not overlap.
pub(super) fn errors(root: Node, text: &str) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    let mut pending = vec![(root, None::<Range<usize>>)];
    while let Some((node, statement)) = pending.pop() {
        if node.is_error() || node.is_missing() {
            found.push(statement.unwrap_or_else(|| with_lead(node, text)));
            continue;
        }
        let statement = match node.kind() {
            "expression_statement" => Some(node.byte_range()),
            "block" => None,
            _ => statement,
        };
        let mut cursor = node.walk();
        let faulty = node.children(&mut cursor).filter(Node::has_error);
        pending.extend(faulty.map(|child| (child, statement.clone())));
    }
    found.sort_by_key(|range| range.start);
    found.dedup_by(|later, earlier| {
        let overlaps = later.start <= earlier.end;
        if overlaps {
            earlier.end = earlier.end.max(later.end);
        }
        overlaps
    });
    found
}

/// The error with the statement that it cuts short, or what is before it on its line.
fn with_lead(error: Node, text: &str) -> Range<usize> {
    let before = text.get(..error.start_byte()).unwrap_or_default();
    let start = match error.prev_sibling() {
        Some(statement) if statement.kind() == "expression_statement" => statement.start_byte(),
        _ => before.rfind(['\n', ';']).map_or(0, |end| end + 1),
    };
    start..error.end_byte()
}

/// The lines of `text` that are no comment and no POD, up to `__END__`, each with its offset.
/// This is all that can be told without a parse.
pub(crate) fn code_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut is_in_pod = false;
    let lines = text.split_inclusive('\n').scan(0, |next, line| {
        let start = std::mem::replace(next, *next + line.len());
        Some((start, line))
    });
    let code = lines.filter(move |(_, line)| {
        let is_command =
            matches!(line.as_bytes(), [b'=', letter, ..] if letter.is_ascii_alphabetic());
        if is_command {
            is_in_pod = !line.starts_with("=cut");
        }
        !is_command && !is_in_pod && !line.trim_start().starts_with('#')
    });
    code.take_while(|(_, line)| !matches!(line.trim_end(), "__END__" | "__DATA__"))
}
