//! An entry as text for a terminal.

use textwrap::{Options, WordSeparator, WordSplitter};

use crate::catalog::{Catalog, Entry};
use crate::pod::{LinkKind, Marker, Node, NodeKind, Style};
use crate::report::Colors;
use crate::source::Span;
use crate::terminal::{printable, printable_lines};

const WIDTH: usize = 74;
/// How far a list sets its text in.
const STEP: usize = 4;
/// Stands for a space that is not to be broken, while a paragraph is filled.
const TIE: &str = "\u{a0}";
/// The codes that turn a style on and off.
const BOLD: [&str; 2] = ["\x1b[1m", "\x1b[22m"];
const UNDERLINE: [&str; 2] = ["\x1b[4m", "\x1b[24m"];

/// The entry's message and place, and then the paragraphs of its text.
pub(super) fn of_entry(catalog: &Catalog, entry: &Entry, colors: Colors) -> Vec<String> {
    let mut writer = Writer {
        colors,
        paragraphs: Vec::new(),
    };
    let title = writer.styled(BOLD, printable(entry.message.text()).into_owned());
    let place = entry.place_of(entry.command).to_string();
    writer
        .paragraphs
        .push(format!("{title}\n{}", printable(&place)));
    if let Some(text) = entry.text {
        writer.blocks_within(catalog.manual_of(entry).document.root(), text);
    }
    writer.paragraphs
}

struct Writer {
    colors: Colors,
    paragraphs: Vec<String>,
}

impl Writer {
    fn blocks_within(&mut self, parent: Node, text: Span) {
        for node in parent.children() {
            if text.contains(node.span().start()) {
                self.block(node, 0);
            } else if node.span().contains(text.start()) {
                self.blocks_within(node, text);
            }
        }
    }

    fn block(&mut self, node: Node, indent: usize) {
        match node.kind() {
            NodeKind::Paragraph if node.text().is_empty() => {}
            NodeKind::Paragraph => self.fill(&self.inline(node), indent, ""),
            NodeKind::Heading(_) => self.fill(&self.styled(BOLD, self.inline(node)), indent, ""),
            NodeKind::Verbatim | NodeKind::Data => {
                let text = printable_lines(node.text().trim_end());
                self.paragraphs
                    .push(textwrap::indent(&text, &" ".repeat(indent)));
            }
            NodeKind::List(_) => node.children().for_each(|it| self.block(it, indent + STEP)),
            NodeKind::Item(marker) => {
                let (indent, marker) = match marker {
                    Marker::Bullet => (indent, "* ".to_owned()),
                    Marker::Number(number) => (indent, format!("{number}. ")),
                    Marker::Text => (indent.saturating_sub(STEP), String::new()),
                };
                self.fill(&self.inline(node), indent, &marker);
            }
            NodeKind::Region(region) if region.is_for(&["text"]) => {
                node.children().for_each(|it| self.block(it, indent));
            }
            _ => {}
        }
    }

    /// Adds a paragraph, with `marker` in the margin of its first line.
    fn fill(&mut self, text: &str, indent: usize, marker: &str) {
        let (first, rest) = (format!("{marker:>indent$}"), " ".repeat(indent));
        let options = Options::new(WIDTH)
            .initial_indent(&first)
            .subsequent_indent(&rest)
            .word_separator(WordSeparator::AsciiSpace)
            .word_splitter(WordSplitter::NoHyphenation)
            .break_words(false);
        self.paragraphs
            .push(textwrap::fill(text.trim(), options).replace(TIE, " "));
    }

    fn inline(&self, parent: Node) -> String {
        let piece = |node: Node| match node.kind() {
            NodeKind::Text => printable(node.text()).into_owned(),
            NodeKind::Styled(Style::Bold | Style::Code) => self.styled(BOLD, self.inline(node)),
            NodeKind::Styled(Style::Italic | Style::File) => {
                self.styled(UNDERLINE, self.inline(node))
            }
            NodeKind::Styled(Style::NoBreak) => self.inline(node).replace(' ', TIE),
            NodeKind::Link(link) => match link.page.as_deref() {
                Some(url) if link.kind == LinkKind::Url && url != node.text() => {
                    format!("{} <{}>", self.inline(node), printable(url))
                }
                _ => self.inline(node),
            },
            _ => String::new(),
        };
        parent.children().map(piece).collect()
    }

    fn styled(&self, [on, off]: [&str; 2], text: String) -> String {
        match self.colors {
            Colors::On => [on, &text, off].concat(),
            Colors::Off => text,
        }
    }
}
