//! POD. Entries are `=item`s, or the headings under a section that has no list.

use encoding_rs::Encoding;

use super::blocks::{Fault, Harm, Parsed};
use super::draft::{Draft, Markup};
use super::seam::Format;
use crate::catalog::entry::{Font, Style};
use crate::catalog::tag::Tag;
use crate::pod::{self, Document, ListKind, Node, NodeKind, Problem, ProblemKind};
use crate::source::Source;

#[derive(Debug)]
pub(crate) struct Pod;

impl Format for Pod {
    fn name(&self) -> &'static str {
        "POD"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["pod", "pm", "pl", "xs"]
    }

    fn is_sign(&self, line: &str) -> bool {
        ["=head", "=item", "=over", "=pod"]
            .iter()
            .any(|sign| line.starts_with(sign))
    }

    fn heading(&self) -> &'static str {
        "=head1"
    }

    fn advice(&self) -> &'static str {
        "a catalog lists each message as an =item, between =over and =back"
    }

    fn most_mib(&self) -> Option<usize> {
        None
    }

    fn decode(&self, name: &str, bytes: Vec<u8>, _: Option<&'static Encoding>) -> Source {
        pod::decode(name, bytes)
    }

    fn parse(&self, source: &Source) -> Parsed {
        let document = Document::parse(source);
        // How an editor has saved the file must not change the result, as long as it can be read.
        let is_harmless = |problem: &Problem| match problem.kind {
            ProblemKind::UndeclaredEncoding(_) => true,
            ProblemKind::IgnoredEncoding(_) | ProblemKind::ConflictingEncoding { .. } => {
                source.has_byte_order_mark()
            }
            _ => false,
        };
        let fault = |problem: &Problem| Fault {
            span: problem.span,
            cause: problem.kind.to_string(),
            harm: harm_of(&problem.kind),
        };
        let problems = document.problems().iter();
        let errors = problems.filter(|problem| problem.kind.is_error() && !is_harmless(problem));
        let faults = errors.map(fault).collect();
        Parsed { document, faults }
    }

    fn holders<'d>(&self, blocks: &[Node<'d>]) -> Vec<Node<'d>> {
        let level = entry_level(blocks);
        let is_holder = |block: &Node| match level {
            Some(level) => *block.kind() == NodeKind::Heading(level),
            None => has_items(*block),
        };
        blocks.iter().copied().filter(is_holder).collect()
    }

    fn has_variables(&self) -> bool {
        false
    }

    fn write(&self, draft: &Draft) -> Result<Markup, &'static str> {
        let code = match draft.font {
            Font::Plain => None,
            Font::Bold => Some('B'),
            Font::Code => Some('C'),
            Font::Italic => Some('I'),
        };
        let text = enclose(code, escape(&draft.message));
        let command = match draft.list.first().map_or(Style::Item, |model| model.style) {
            Style::Item => item(&text),
            Style::Bullet if draft.opening().contains("\n\n") && !text.starts_with('=') => {
                format!("=item *\n\n{text}")
            }
            Style::Bullet => format!("=item * {text}"),
            Style::Heading(level) => format!("=head{level} {text}"),
        };
        let model = draft
            .list
            .iter()
            .find_map(|it| Some((it, it.tags.first()?)));
        let code = model.and_then(|(entry, tag)| {
            let (start, end) = (tag.span.start().checked_sub(2)?, tag.span.end() + 1);
            enclosing_code(entry.source.text().get(start..end)?)
        });
        let write = |tag: &Tag| enclose(code, escape(&tag.to_string())) + " ";
        let tags: String = draft.tags.iter().map(write).collect();
        Ok(Markup {
            text: format!("{command}\n\n{tags}{}", draft.explanation),
            gap: "\n\n",
        })
    }

    fn first_list(&self, entries: &str) -> String {
        format!("=over 4\n\n{entries}\n\n=back")
    }
}

fn harm_of(problem: &ProblemKind) -> Harm {
    use ProblemKind::*;
    match problem {
        WrongMarker(_) => Harm::MixedItems,
        UnknownCommand(_)
        | TooDeep(_)
        | UnclosedList
        | HeadingInList(_)
        | StrayBack
        | StrayItem
        | ItemInBlock
        | UnclosedRegion(_)
        | StrayEnd(_)
        | MismatchedEnd { .. } => Harm::Entries,
        _ => Harm::Text,
    }
}

fn has_items(block: Node) -> bool {
    matches!(block.kind(), NodeKind::List(list) if !matches!(list.kind, ListKind::Block | ListKind::Empty))
}

/// The level of the headings that are entries, if headings are. They only group the entries when
/// most of them have a list under them.
fn entry_level(blocks: &[Node]) -> Option<u8> {
    let level_of = |block: &Node| match *block.kind() {
        NodeKind::Heading(level) => Some(level),
        _ => None,
    };
    let level = blocks
        .iter()
        .filter_map(level_of)
        .filter(|&level| level > 1)
        .min()?;
    let is_list = |block: &Node| has_items(*block);
    let parts: Vec<_> = blocks
        .split(|block| level_of(block) == Some(level))
        .collect();
    let is_group = |part: &&&[Node]| part.iter().any(is_list);
    let groups = parts[1..].iter().filter(is_group).count();
    let is_term_list =
        |block: &Node| matches!(block.kind(), NodeKind::List(list) if list.kind == ListKind::Text);
    (groups * 2 < parts.len() && !parts[0].iter().any(is_term_list) && groups < parts.len() - 1)
        .then_some(level)
}

fn item(text: &str) -> String {
    let guard = if looks_like_marker(text) { "Z<>" } else { "" };
    format!("=item {guard}{text}")
}

/// The letter of the formatting code that `written` starts and ends in.
fn enclosing_code(written: &str) -> Option<char> {
    let (letter, _) = written.strip_suffix('>')?.split_once('<')?;
    letter.parse().ok().filter(|&letter| "BCI".contains(letter))
}

/// Puts text that is escaped already in a formatting code, if there is one.
fn enclose(code: Option<char>, text: String) -> String {
    let Some(letter) = code else {
        return text;
    };
    let text = escape_closers(&text);
    // A second bracket would be read as part of the code.
    match text.strip_prefix('<') {
        Some(rest) => format!("{letter}<E<lt>{rest}>"),
        None => format!("{letter}<{text}>"),
    }
}

/// Escapes no more than it must, since `diag.t` and `diagnostics.pm` know few escapes.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.trim_start().chars() {
        match character {
            '<' if escaped.ends_with(|c: char| c.is_ascii_uppercase()) => escaped.push_str("E<lt>"),
            ' '..='~' | '\t' => escaped.push(character),
            // As a number it is right in any encoding, and needs no `=encoding`.
            _ => escaped.push_str(&format!("E<{}>", u32::from(character))),
        }
    }
    escaped
}

/// Escapes each `>` that is not the end of an escape.
fn escape_closers(text: &str) -> String {
    let close = |part: &str| match part.strip_suffix('>') {
        Some(inside) if !inside.contains("E<") => format!("{inside}E<gt>"),
        _ => part.to_owned(),
    };
    text.split_inclusive('>').map(close).collect()
}

/// Whether POD would take the text of an item for a bullet or a number.
fn looks_like_marker(text: &str) -> bool {
    let word = text.split_ascii_whitespace().next().unwrap_or_default();
    word == "*"
        || text == "o"
        || text
            .trim_end_matches('.')
            .bytes()
            .all(|byte| byte.is_ascii_digit())
}
