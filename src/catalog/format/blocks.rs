//! Builds the tree of a manual that is not POD, out of the nodes that POD has.
//!
//! Headings, lists and paragraphs are the same in every markup. With one tree for all, entries are
//! picked, explained and shown as HTML in one way.

use super::phrase::{Font, Glyph, Phrase, marked_lead, split_item};
use crate::pod::{Builder, Document, List, ListKind, Marker, NodeKind, Open, Style};
use crate::source::Span;

/// Lists inside lists. What lies deeper is a fault.
pub(super) const MOST_DEPTH: usize = 64;

/// A file as a tree, and what is wrong with its markup.
#[derive(Debug)]
pub(crate) struct Parsed {
    pub document: Document,
    pub faults: Vec<Fault>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub span: Span,
    pub cause: String,
    pub harm: Harm,
}

/// What a fault does to the reading of a catalog.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Harm {
    /// Items are marked in several ways, which only the tools that read perldiag mind.
    MixedItems,
    /// Some text may be shown wrongly.
    Text,
    /// It leaves in doubt which entries there are.
    Entries,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// With its level, and another name that it goes by.
    Heading(u8, Option<String>),
    Paragraph,
    Verbatim,
    /// An item whose text is a term.
    Term,
    /// An item whose first paragraph starts with its message, or is it.
    Bullet,
    /// The same, but with no message unless one is set apart at its start.
    MarkedBullet,
}

struct Block {
    kind: Kind,
    span: Span,
    phrase: Phrase,
    takes_text: bool,
}

pub(super) struct Blocks {
    builder: Builder,
    root: Open,
    /// The open lists, the outermost first. Those past the limit have no node.
    lists: Vec<Option<Open>>,
    /// The last block, which is not in the tree yet.
    last: Option<Block>,
    faults: Vec<Fault>,
}

impl Blocks {
    pub fn new() -> Self {
        let mut builder = Builder::default();
        Self {
            root: builder.open(NodeKind::Document, Span::default()),
            builder,
            lists: Vec::new(),
            last: None,
            faults: Vec::new(),
        }
    }

    /// Starts a block, whose command is at `span`.
    pub fn start(&mut self, kind: Kind, span: Span) -> &mut Phrase {
        self.flush();
        let phrase = Phrase {
            is_verbatim: kind == Kind::Verbatim,
            ..Phrase::default()
        };
        let block = self.last.insert(Block {
            kind,
            span,
            phrase,
            takes_text: true,
        });
        &mut block.phrase
    }

    /// The text of the present block, or of a new paragraph, which takes in the markup at `span`.
    pub fn text(&mut self, span: Span) -> &mut Phrase {
        if !self.last.as_ref().is_some_and(|last| last.takes_text) {
            self.flush();
        }
        let block = self.last.get_or_insert_with(|| Block {
            kind: Kind::Paragraph,
            span,
            phrase: Phrase::default(),
            takes_text: true,
        });
        block.span = block.span.to(span);
        &mut block.phrase
    }

    /// Ends the present block. A bullet waits for its text.
    pub fn end(&mut self) {
        if let Some(last) = &mut self.last {
            let is_bullet = matches!(last.kind, Kind::Bullet | Kind::MarkedBullet);
            last.takes_text &= is_bullet && last.phrase.glyphs.is_empty();
        }
    }

    /// Ends the present block with the markup at `span`, so that no stub is put between the two.
    pub fn end_with(&mut self, span: Span) {
        match &mut self.last {
            Some(last) if matches!(last.kind, Kind::Paragraph | Kind::Verbatim) => {
                last.span = last.span.to(span);
            }
            _ => _ = self.start(Kind::Paragraph, span),
        }
        self.end();
    }

    pub fn depth(&self) -> usize {
        self.lists.len()
    }

    pub fn open_list(&mut self, kind: ListKind, span: Span) {
        self.flush();
        if self.depth() == MOST_DEPTH {
            self.report(
                span,
                format!("lists are nested more than {MOST_DEPTH} deep"),
            );
        }
        let indent = "4".to_owned();
        let kind = NodeKind::List(Box::new(List { kind, indent }));
        let node = (self.depth() < MOST_DEPTH).then(|| self.builder.open(kind, span));
        self.lists.push(node);
    }

    /// Ends the innermost list at the offset `end`.
    pub fn close_list(&mut self, end: usize) {
        self.flush();
        if let Some(Some(list)) = self.lists.pop() {
            self.builder.close(list, end);
        }
    }

    pub fn report(&mut self, span: Span, cause: impl Into<String>) {
        self.faults.push(Fault {
            span,
            cause: cause.into(),
            harm: Harm::Entries,
        });
    }

    /// The tree of a text that ends at the offset `end`.
    pub fn finish(mut self, end: usize) -> Parsed {
        self.flush();
        while self.depth() > 0 {
            self.close_list(end);
        }
        self.builder.close(self.root, end);
        self.faults.sort_by_key(|fault| fault.span);
        Parsed {
            document: self.builder.document,
            faults: self.faults,
        }
    }

    fn flush(&mut self) {
        let Some(mut block) = self.last.take() else {
            return;
        };
        block.phrase.join();
        let (span, glyphs) = (block.span, &block.phrase.glyphs[..]);
        let bullet = NodeKind::Item(Marker::Bullet);
        match block.kind {
            Kind::Heading(level, alias) => self.add(NodeKind::Heading(level), span, glyphs, alias),
            Kind::Paragraph => self.add(NodeKind::Paragraph, span, glyphs, None),
            Kind::Term => self.add(NodeKind::Item(Marker::Text), span, glyphs, None),
            Kind::Verbatim => {
                let node = self.builder.open(NodeKind::Verbatim, span);
                self.builder.text(span, &block.phrase.text());
                self.builder.close(node, span.end());
            }
            Kind::Bullet | Kind::MarkedBullet if self.depth() > 1 => {
                self.add(bullet, span, glyphs, None);
            }
            Kind::Bullet | Kind::MarkedBullet => {
                let (lead, rest) = match (block.kind, marked_lead(glyphs)) {
                    (Kind::MarkedBullet, None) => glyphs.split_at(0),
                    _ => split_item(glyphs),
                };
                // The paragraph is there even if it is empty: bullets in a row share no text.
                let middle = rest.first().map_or(span.end(), |first| first.span.start());
                self.add(bullet, Span::new(span.start(), middle), lead, None);
                self.add(
                    NodeKind::Paragraph,
                    Span::new(middle, span.end()),
                    rest,
                    None,
                );
            }
        }
    }

    fn add(&mut self, kind: NodeKind, span: Span, glyphs: &[Glyph], alias: Option<String>) {
        let node = self.builder.open(kind, span);
        let mut fonts: Vec<_> = glyphs.iter().map(|glyph| glyph.font).collect();
        // A space is set apart only between two characters that are alike.
        for at in (0..glyphs.len()).filter(|&at| glyphs[at].character.is_whitespace()) {
            let before = at.checked_sub(1).map(|before| fonts[before]);
            let shared = before.filter(|font| Some(font) == fonts.get(at + 1));
            fonts[at] = shared.unwrap_or_default();
        }
        let mut rest = glyphs;
        for run in fonts.chunk_by(PartialEq::eq) {
            let (glyphs, later) = rest.split_at(run.len());
            self.add_run(run[0], glyphs);
            rest = later;
        }
        if let Some(alias) = alias {
            let entry = self.builder.open(NodeKind::IndexEntry, span);
            self.builder.text(span, &alias);
            self.builder.close(entry, span.end());
        }
        self.builder.close(node, span.end());
    }

    fn add_run(&mut self, font: Font, glyphs: &[Glyph]) {
        let spans = glyphs.iter().map(|glyph| glyph.span);
        let span = spans.reduce(Span::to).unwrap_or_default();
        let style = match font {
            Font::Plain => None,
            Font::Bold => Some(Style::Bold),
            Font::Code => Some(Style::Code),
            Font::Italic => Some(Style::Italic),
        };
        let node = style.map(|style| self.builder.open(NodeKind::Styled(style), span));
        let shown = glyphs.iter().map(|glyph| match glyph.character {
            space if space.is_whitespace() => ' ',
            other => other,
        });
        self.builder.text_with(span, |text| text.extend(shown));
        if let Some(node) = node {
            self.builder.close(node, span.end());
        }
    }
}
