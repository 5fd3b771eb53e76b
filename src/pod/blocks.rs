//! The second pass: paragraphs to blocks. Lists and regions have a file each.

use std::iter::Peekable;
use std::vec;

use super::builder::{Builder, Open};
use super::extend::Meanings;
use super::paragraphs::{self, Paragraph, Shape};
use super::text::{Slice, push_expanded};
use super::{Document, ListKind, MAX_DEPTH, NodeKind, ProblemKind, Region, inline};
use crate::source::{Source, Span};

const DEEPEST_HEADING: u8 = 6;

pub(super) struct Parser<'s> {
    pub out: Builder,
    pub paragraphs: Peekable<vec::IntoIter<Paragraph<'s>>>,
    /// The open lists and regions, outermost first.
    pub frames: Vec<Frame>,
    meanings: Meanings,
    /// Where the last paragraph that was dealt with ends.
    pub reached: usize,
}

/// A list or region that is open.
pub(super) struct Frame {
    pub container: Container,
    pub node: Open,
    /// The command that opened it.
    opener: Span,
    /// How many items stand directly in it.
    pub items: u32,
}

pub(super) enum Container {
    List(ListKind),
    Region(Region),
}

pub(super) fn parse(source: &Source) -> Document {
    let mut out = Builder::default();
    let paragraphs = paragraphs::split(source, &mut out);
    let length = paragraphs.iter().map(|p| p.whole.text.len()).sum();
    out.document.text.reserve(length);
    out.document.records.reserve(paragraphs.len() * 4);

    let first = paragraphs.first();
    let start = first.map_or(source.text().len(), |first| first.whole.start);
    let root = out.open(NodeKind::Document, Span::new(start, start));
    let mut parser = Parser {
        out,
        paragraphs: paragraphs.into_iter().peekable(),
        frames: Vec::new(),
        meanings: Meanings::default(),
        reached: start,
    };
    parser.run();
    parser.out.close(root, parser.reached);

    let mut document = parser.out.document;
    document.problems.sort_by_key(|problem| problem.span);
    document.switches.sort();
    document
}

impl<'s> Parser<'s> {
    fn run(&mut self) {
        while let Some(paragraph) = self.paragraphs.next() {
            match paragraph.shape {
                Shape::Command(name) => self.command(name, paragraph),
                Shape::Ordinary => self.paragraph(paragraph.whole, paragraph.span()),
                Shape::Verbatim => self.verbatim(paragraph),
            }
            self.reached = self.reached.max(paragraph.span().end());
            if self.frames.len() > MAX_DEPTH {
                let problem = ProblemKind::TooDeep("lists and regions");
                self.out.report(problem, paragraph.first_line());
                // The rest is unread, so nothing can be said about what it closes.
                while self.pop().is_some() {}
                return;
            }
        }
        while let Some(frame) = self.pop() {
            let problem = match frame.container {
                Container::List(_) => ProblemKind::UnclosedList,
                Container::Region(region) => ProblemKind::UnclosedRegion(region.target),
            };
            self.out.report(problem, frame.opener);
        }
    }

    fn command(&mut self, name: &str, paragraph: Paragraph<'s>) {
        let level = match name.as_bytes() {
            [b'h', b'e', b'a', b'd', digit @ b'0'..=b'9'] => Some(digit - b'0'),
            _ => None,
        };
        if let Some(level) = level {
            self.close_lists_before(level, paragraph);
        }
        match (name, level) {
            (_, Some(level @ 1..=DEEPEST_HEADING)) => {
                let kind = NodeKind::Heading(level);
                self.formatted(kind, paragraph.content(), paragraph.span());
            }
            ("over", _) => self.over(paragraph),
            ("item", _) => self.item(paragraph),
            ("back", _) => self.back(paragraph),
            ("begin", _) => self.begin(paragraph),
            ("end", _) => self.end(paragraph),
            ("for", _) => self.short_region(paragraph),
            ("pod", _) => self.pod(paragraph),
            ("encoding", _) => {}
            ("extend", _) => {
                if self.meanings.extend(paragraph.content().text).is_none() {
                    self.out.report(ProblemKind::BadExtend, paragraph.span());
                }
            }
            _ => {
                let span = paragraph.whole.split_word().0.span();
                let problem = ProblemKind::UnknownCommand(name.to_owned());
                return self.out.report(problem, span);
            }
        }
        self.out.document.has_command = true;
    }

    fn pod(&mut self, paragraph: Paragraph<'s>) {
        self.out.document.switches.push(paragraph.span());
        let mut first_line = paragraph.content();
        if let Some((first, rest)) = first_line.split_once('\n') {
            let span = rest.trim().span();
            self.out.report(ProblemKind::LinesAfterPod, span);
            first_line = first;
        }
        self.expect_no_text("pod", first_line);
    }

    pub fn expect_no_text(&mut self, command: &'static str, content: Slice<'s>) {
        let text = content.trim();
        if !text.is_empty() {
            let problem = ProblemKind::TextAfterCommand(command);
            self.out.report(problem, text.span());
        }
    }

    /// Adds an ordinary paragraph, which is data in a region that is not POD.
    pub fn paragraph(&mut self, content: Slice<'s>, span: Span) {
        if self.is_in_data() {
            self.data(content, span);
        } else {
            self.formatted(NodeKind::Paragraph, content, span);
        }
    }

    /// Adds a block whose text has formatting codes.
    pub fn formatted(&mut self, kind: NodeKind, content: Slice<'s>, span: Span) -> Open {
        let node = self.out.open(kind, span);
        let mut content = content.trim();
        // Empty text would else lie in the white space after the block.
        content.start = content.start.min(span.end());
        inline::parse(content, &self.meanings, &mut self.out);
        self.out.close(node, span.end());
        node
    }

    fn verbatim(&mut self, paragraph: Paragraph<'s>) {
        if self.is_in_data() {
            return self.data(paragraph.whole, paragraph.span());
        }
        let (text, span) = (paragraph.whole.text, paragraph.span());
        let node = self.out.open(NodeKind::Verbatim, span);
        let write = |out: &mut String| push_expanded(out, text.trim_end_matches('\n'));
        self.out.text_with(span, write);
        self.out.close(node, span.end());
    }

    fn data(&mut self, content: Slice<'s>, span: Span) {
        let node = self.out.open(NodeKind::Data, span);
        let written = Span::new(content.start.min(span.end()), span.end());
        self.out.text(written, content.text);
        self.out.close(node, span.end());
    }

    pub fn push(&mut self, container: Container, kind: NodeKind, opener: Span) {
        let node = self.out.open(kind, opener);
        self.frames.push(Frame {
            container,
            node,
            opener,
            items: 0,
        });
    }

    /// Ends the innermost list or region at the last paragraph that was dealt with.
    pub fn pop(&mut self) -> Option<Frame> {
        let frame = self.frames.pop()?;
        self.out.close(frame.node, self.reached);
        Some(frame)
    }

    /// Ends the innermost list or region with the command that closes it.
    pub fn pop_at(&mut self, closer: Paragraph<'s>) {
        self.reached = closer.span().end();
        self.pop();
    }

    pub fn innermost(&self) -> Option<&Container> {
        self.frames.last().map(|frame| &frame.container)
    }
}
