//! Respelling what the grammar misreads, in a copy of the text that keeps every offset.
//!
//! The copy is only parsed. All text is still taken from the source.

use std::ops::Range;
use std::sync::LazyLock;

use regex::bytes::Regex;
use tree_sitter::{Node, Query, QueryCursor, StreamingIterator};

use super::grammar;
use super::quote::{self, Heredocs};

static QUOTES: LazyLock<Query> =
    LazyLock::new(|| grammar::query(include_str!("../../queries/perl/quotes.scm")));

/// Valid Perl that the grammar rejects. The group is filled with the byte beside it.
const RESPELLINGS: [(&str, u8); 7] = [
    // An operator after a constant, taken for a sigil or a quote.
    (r"\b[A-Z][A-Z0-9_]+ +([*&%/<]) ", b'-'),
    (r":\s*prototype\(([^)\n]*)\)", b'$'),
    // A prototype before an attribute.
    (r"\bsub\b *\w* *(\([$@%&*;\\\[\]]*\)) *:", b' '),
    // A shift, taken for a here-document.
    (r"[0-9)](<<)[A-Za-z_]", b'*'),
    (r"\b(?:warn|die|carp|croak) +(STDERR) ", b' '),
    // Words that are reserved only under a feature.
    (r"(?:\bsub +|->|&|::)(t)rue\b", b'_'),
    (r"(?:\bsub +|->|&|::)(f)alse\b", b'_'),
];

static PATTERNS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let compile =
        |(pattern, _): &(&str, u8)| Regex::new(&format!("(?-u){pattern}")).expect("valid");
    RESPELLINGS.iter().map(compile).collect()
});

/// The copy that is parsed first. The grammar would take `<< "END"` for a shift, with no error.
pub(super) fn first_copy(text: &str) -> Vec<u8> {
    // In a here-document that is cut off, the grammar would look for the end of the line for ever.
    let mut copy = [text.as_bytes(), b"\n"].concat();
    for at in memchr::memmem::find_iter(text.as_bytes(), "<< ") {
        let (start, token) = (at + 2, text[at + 2..].trim_start_matches(' '));
        let gap = text.len() - start - token.len();
        let name = token
            .strip_prefix(['"', '\''])
            .map_or(0, quote::name_length);
        if name > 0 && token[name + 1..].starts_with(&token[..1]) {
            copy[start..start + gap + name + 2].rotate_left(gap);
        }
    }
    copy
}

/// The insides of the parts of the quote that starts at `delimiter`.
pub(super) fn quote_parts(
    text: &str,
    delimiter: Node,
) -> Option<(Range<usize>, Option<Range<usize>>)> {
    let first = quote::inside(text, delimiter.start_byte())?;
    let before = text[..delimiter.start_byte()].trim_end();
    let operator = &before[before
        .trim_end_matches(|c: char| c.is_ascii_alphabetic())
        .len()..];
    let has_two = matches!(operator, "s" | "tr" | "y")
        && delimiter
            .prev_sibling()
            .is_some_and(|word| word.kind() == operator);
    let second = if has_two {
        Some(quote::second_inside(text, &first)?)
    } else {
        None
    };
    Some((first, second))
}

/// Whether the grammar's last delimiter of `quote` is at `end`.
pub(super) fn ends_at(quote: Node, end: usize) -> bool {
    let last = quote
        .child_by_field_name("modifiers")
        .map_or(quote.end_byte(), |modifiers| modifiers.start_byte());
    (end + 1..=end + size_of::<char>()).contains(&last)
        && quote
            .descendant_for_byte_range(end, last)
            .is_some_and(|last| last.kind() == "'")
}

/// Empties the quotes that the grammar got wrong. Says whether that changed `copy`.
pub(super) fn empty_quotes(root: Node, text: &str, copy: &mut [u8]) -> bool {
    let mut cursor = QueryCursor::new();
    let mut matches = cursor.matches(&QUOTES, root, text.as_bytes());
    let (mut heredocs, mut done, mut is_changed) = (Heredocs::default(), 0, false);
    while let Some(found) = matches.next() {
        let node = found.captures()[0].node;
        if node.start_byte() < done || node.is_missing() {
            continue;
        }
        if node.kind() != "'" {
            let Some(heredoc) = heredocs.read(text, node.start_byte()) else {
                break;
            };
            let content = root.descendant_for_byte_range(heredoc.body.start, heredoc.body.end + 1);
            if content
                .is_none_or(|content| content.kind() != "heredoc_content" || content.has_error())
            {
                is_changed |= blank(&mut copy[heredoc.body]);
            }
            continue;
        }
        let (Some(quote), Some((first, second))) = (node.parent(), quote_parts(text, node)) else {
            break;
        };
        let end = second.as_ref().unwrap_or(&first).end;
        done = end + 1;
        let is_in_step = !quote.is_error() && ends_at(quote, end);
        if quote.has_error() || !is_in_step {
            let is_emptied = blank(&mut copy[first]) | blank(&mut copy[second.unwrap_or_default()]);
            is_changed |= is_emptied;
            // Past this one, what the grammar calls a quote may be the code between two.
            if is_emptied && !is_in_step && !quote.is_error() {
                break;
            }
        }
    }
    is_changed
}

/// Respells the known faults in these ranges. Says whether there were any.
pub(super) fn respell(ranges: &[Range<usize>], copy: &mut [u8]) -> bool {
    let mut is_changed = false;
    for range in ranges {
        let part = &mut copy[range.clone()];
        for (pattern, (_, filler)) in PATTERNS.iter().zip(RESPELLINGS) {
            let groups = pattern
                .captures_iter(part)
                .filter_map(|found| Some(found.get(1)?.range()));
            for group in groups.collect::<Vec<_>>() {
                is_changed |= part[group.clone()].iter().any(|&byte| byte != filler);
                part[group].fill(filler);
            }
        }
    }
    is_changed
}

fn blank(bytes: &mut [u8]) -> bool {
    let filled = bytes
        .iter_mut()
        .filter(|byte| !matches!(byte, b' ' | b'\n'));
    filled.map(|byte| *byte = b' ').count() > 0
}
