//! "See `C<Some::Module>`", where a link would take the reader there.

use std::sync::LazyLock;

use regex::Regex;

use super::{Check, Checking, Group};
use crate::pod::{Node, NodeKind, Style};
use crate::podcheck::pods::is_never_pod;
use crate::rules::Rule;
use crate::source::Span;

static RULE: Rule = Rule {
    name: "unlinked-reference",
    default: None,
    summary: "The text says to see something, in a code that is not a link.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Pedantic,
    kind: "? Should you be using L<...> instead of",
    run,
};

static REFERENCE: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r"(?-u:\b)[Ss]ee\s+(([^L])<([^<]*?)>)(\s+(?:under|in)\s+L<)?";
    Regex::new(pattern).expect("a valid pattern")
});

/// A block's text with its `C<>`, `F<>` and `L<>` written out.
#[derive(Default)]
struct Markup {
    text: String,
    /// The node that starts at each offset.
    starts: Vec<(usize, Span)>,
}

fn run(checking: &mut Checking<'_>) {
    let finder = memchr::memmem::Finder::new("ee");
    for block in checking.shown_nodes() {
        if block.kind().is_inline() || matches!(block.kind(), NodeKind::List(_)) {
            continue;
        }
        let text = block.text().as_bytes();
        if finder
            .find_iter(text)
            .any(|at| matches!(text[..at], [.., b'S' | b's']))
        {
            check_block(block, checking);
        }
    }
}

fn check_block(block: Node<'_>, checking: &mut Checking<'_>) {
    let mut markup = Markup::default();
    markup.add(block);
    let mut from = 0;
    for found in REFERENCE.captures_iter(&markup.text) {
        let whole = found.get_match();
        let before = &markup.text[std::mem::replace(&mut from, whole.end())..whole.start()];
        let (code, letter, name) = (&found[1], &found[2], &found[3]);
        let is_file =
            letter == "F" && (looks_like_file(name) || checking.set.root.join(name).exists());
        let leads_to_link = found.get(4).is_some();
        let is_no_page = is_file || is_never_pod(name) || name.contains(char::is_whitespace);
        if leads_to_link || is_no_page || speaks_to_reader(before) {
            continue;
        }
        let offset = found.get(1).map_or(0, |code| code.start());
        let node = markup.starts.partition_point(|&(start, _)| start <= offset);
        let (_, span) = markup.starts[node.saturating_sub(1)];
        let headline = format!("the text says to see {code}, which is not a link");
        let finding = checking.finding(span, code, headline, "cannot be followed");
        checking.report(finding.help(format!("if it is a page, write L<{name}>")));
    }
}

impl Markup {
    fn add(&mut self, node: Node<'_>) {
        self.starts.push((self.text.len(), node.span()));
        let letter = match node.kind() {
            NodeKind::Text => return self.text.push_str(node.text()),
            NodeKind::IndexEntry => return,
            NodeKind::Styled(style @ (Style::Code | Style::File)) => Some(style.letter()),
            NodeKind::Link(_) => Some('L'),
            _ => None,
        };
        self.text
            .extend(letter.into_iter().flat_map(|letter| [letter, '<']));
        node.children().for_each(|child| self.add(child));
        self.text.extend(letter.map(|_| '>'));
    }
}

/// Whether the clause is one like "you might see", which describes output and refers to nothing.
fn speaks_to_reader(before: &str) -> bool {
    let mut clauses = before.rsplit(|c: char| !is_word(c) && !c.is_whitespace());
    let clause = clauses.next().unwrap_or_default();
    clause.split_whitespace().any(|word| word == "you")
}

/// Whether it has an extension, or several folders.
fn looks_like_file(name: &str) -> bool {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    (!extension.is_empty() && extension.chars().all(is_word)) || name.matches('/').count() > 1
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
