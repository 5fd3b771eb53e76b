//! The index of pages and anchors: what links can lead to.

use rustc_hash::FxHashMap;

use super::text::push_collapsed;
use super::{Document, Link, LinkKind, Marker, Node, NodeKind};
use crate::source::Span;

/// Pod::Checker knows nothing of `=head5` and `=head6`, so a link to one fails Perl's own tests.
pub(crate) const DEEPEST_ANCHOR: u8 = 4;

/// What one document offers to links: its name and its anchors.
#[derive(Clone, Debug, Default)]
pub struct Page {
    name: Option<(String, Span)>,
    anchors: Vec<Anchor>,
}

/// A place in a page that has a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Anchor {
    /// Its plain text, with single spaces and none at the end. It is never empty.
    pub text: String,
    /// What makes it an anchor.
    pub kind: AnchorKind,
    /// Where its text is written.
    pub span: Span,
}

/// What makes an anchor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnchorKind {
    /// `=head1` to `=head4`.
    Heading,
    /// An item of a list of terms.
    Term,
    /// An item with a bullet or a number. Only its own page can link to it.
    MarkedItem,
    /// `X<>`. Only its own page can link to it.
    IndexEntry,
}

impl Anchor {
    /// The first of several words. It does as a name too: `L<perlfunc/open>` leads to
    /// `=item open FILEHANDLE`.
    pub fn first_word(&self) -> Option<&str> {
        let (word, _) = self.text.split_once(' ')?;
        (!word.is_empty() && self.kind != AnchorKind::IndexEntry).then_some(word)
    }

    /// Whether other pages can link to it.
    pub fn is_public(&self) -> bool {
        matches!(self.kind, AnchorKind::Heading | AnchorKind::Term)
    }

    fn of(node: Node<'_>) -> Option<Self> {
        let kind = match node.kind() {
            NodeKind::Heading(..=DEEPEST_ANCHOR) => AnchorKind::Heading,
            NodeKind::Item(Marker::Text) => AnchorKind::Term,
            NodeKind::Item(_) => AnchorKind::MarkedItem,
            NodeKind::IndexEntry => AnchorKind::IndexEntry,
            _ => return None,
        };
        let mut text = String::new();
        push_collapsed(&mut text, node.plain_text().trim_end());
        let span = node.content_span();
        (!text.is_empty()).then_some(Self { text, kind, span })
    }
}

impl Page {
    /// Finds the name and the anchors of a document.
    pub fn of(document: &Document) -> Self {
        let blocks = document.name_section();
        let mut paragraphs = blocks.filter(|node| *node.kind() == NodeKind::Paragraph);
        let name = |node: Node<'_>| Some((name_in(&node.plain_text())?.to_owned(), node.span()));
        let nodes = document.root().descendants();
        Self {
            name: paragraphs.find_map(name),
            anchors: nodes.filter_map(Anchor::of).collect(),
        }
    }

    /// The word before the dash or comma in `=head1 NAME`.
    pub fn name(&self) -> Option<&str> {
        self.name.as_ref().map(|(name, _)| name.as_str())
    }

    /// The paragraph that gives the name.
    pub fn name_span(&self) -> Option<Span> {
        self.name.as_ref().map(|&(_, span)| span)
    }

    /// Its anchors, from the top.
    pub fn anchors(&self) -> &[Anchor] {
        &self.anchors
    }
}

/// The name in `Name - what it does`.
pub(crate) fn name_in(paragraph: &str) -> Option<&str> {
    let text = paragraph.trim_start();
    let (end, _) = text.match_indices([',', '-']).find(|&(at, _)| at > 0)?;
    let name = text[..end].trim_end();
    (!name.contains(char::is_whitespace)).then_some(name)
}

impl Document {
    /// The nodes from each `=head1 NAME` to the next heading, less the heading and its text.
    pub(crate) fn name_section(&self) -> impl Iterator<Item = Node<'_>> {
        let mut is_inside = false;
        self.root().descendants().filter(move |node| {
            if let NodeKind::Heading(level @ ..=DEEPEST_ANCHOR) = *node.kind() {
                is_inside = level == 1 && node.plain_text().trim_end() == "NAME";
                return false;
            }
            is_inside && !node.kind().is_inline()
        })
    }
}

/// Pages by name, to follow links from one to another.
///
/// ```
/// use diagcheck::pod::{Document, Index, Link, Page, Target};
/// use diagcheck::source::Source;
///
/// let source = Source::new("Stove.pod", "=head1 NAME\n\nStove - heats\n\n=head1 light BURNER\n");
/// let page = Page::of(&Document::parse(&source));
/// let mut index = Index::default();
/// index.insert("Stove", &page);
///
/// let follow = |link| index.follow(&Link::parse(link).unwrap());
/// assert_eq!(follow("Stove/light"), Target::Anchor(&page.anchors()[1]));
/// assert_eq!(follow("Stove/clean"), Target::NoSuchSection);
/// assert_eq!(follow("Oven"), Target::NoSuchPage);
/// ```
#[derive(Debug, Default)]
pub struct Index<'p> {
    pages: FxHashMap<&'p str, Entry<'p>>,
}

#[derive(Debug)]
struct Entry<'p> {
    page: &'p Page,
    by_text: FxHashMap<&'p str, Vec<&'p Anchor>>,
    by_first_word: FxHashMap<&'p str, &'p Anchor>,
}

/// What a link to another page leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target<'a> {
    /// The top of a page in the index.
    Page,
    /// One heading or item.
    Anchor(&'a Anchor),
    /// Any of these, which have the same text.
    Several(&'a [&'a Anchor]),
    /// The page is in the index, but has no such heading or item.
    NoSuchSection,
    /// The index has no page of that name. It never has a URL, nor a link that names no page.
    NoSuchPage,
}

impl<'p> Index<'p> {
    /// Adds a page under a name, in place of any other that has it.
    pub fn insert(&mut self, name: &'p str, page: &'p Page) {
        let mut entry = Entry {
            page,
            by_text: FxHashMap::default(),
            by_first_word: FxHashMap::default(),
        };
        for anchor in page.anchors.iter().filter(|anchor| anchor.is_public()) {
            entry.by_text.entry(&anchor.text).or_default().push(anchor);
            if let Some(word) = anchor.first_word() {
                entry.by_first_word.entry(word).or_insert(anchor);
            }
        }
        self.pages.insert(name, entry);
    }

    /// The page of this name.
    pub fn page(&self, name: &str) -> Option<&'p Page> {
        self.pages.get(name).map(|entry| entry.page)
    }

    /// The names of its pages, in no order.
    pub fn names(&self) -> impl Iterator<Item = &'p str> {
        self.pages.keys().copied()
    }

    /// Where a link leads.
    pub fn follow(&self, link: &Link) -> Target<'_> {
        let page = link.page_name().filter(|_| link.kind != LinkKind::Url);
        match (page, link.section_name()) {
            (Some(page), Some(section)) => self.find(page, section),
            (Some(page), None) if self.pages.contains_key(page) => Target::Page,
            _ => Target::NoSuchPage,
        }
    }

    /// Looks for a section of a page.
    pub fn find(&self, page: &str, section: &str) -> Target<'_> {
        let Some(entry) = self.pages.get(page) else {
            return Target::NoSuchPage;
        };
        match entry.by_text.get(section).map(Vec::as_slice) {
            Some([anchor]) => Target::Anchor(anchor),
            Some(anchors) => Target::Several(anchors),
            None => (entry.by_first_word.get(section))
                .map_or(Target::NoSuchSection, |anchor| Target::Anchor(anchor)),
        }
    }
}
