//! What a node of the tree can be.

use super::Link;
use crate::source::Span;

/// The kind of a [`Node`](super::Node), with what is known about it beyond its children.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeKind {
    /// The root. Its children are blocks.
    Document,
    /// `=head1` to `=head6`, with its level. The section's blocks are its later siblings.
    Heading(u8),
    /// An ordinary paragraph.
    Paragraph,
    /// Indented paragraphs in a row, as one [`Text`](Self::Text) with tabs expanded.
    Verbatim,
    /// A paragraph of a region that is not POD, as one [`Text`](Self::Text).
    Data,
    /// `=over` to `=back`. Its children are the items and, between them, their blocks.
    List(Box<List>),
    /// An `=item`, whose children are its own text. An item that is only a bullet or a number
    /// takes the ordinary paragraph after it as that text.
    Item(Marker),
    /// `=begin` to `=end`, or `=for`.
    Region(Box<Region>),
    /// Characters, with `E<>` resolved and each run of white space as one space. It has no
    /// children, is never next to another text, and may be empty.
    Text,
    /// A formatting code that sets its children apart.
    Styled(Style),
    /// `L<>`. Its children are the text to show, made up from the target if the link has none.
    Link(Box<Link>),
    /// `X<>`: a term for an index, which is not shown.
    IndexEntry,
}

impl NodeKind {
    /// Whether it is part of a paragraph's text, and not a block.
    pub fn is_inline(&self) -> bool {
        matches!(
            self,
            Self::Text | Self::Styled(_) | Self::Link(_) | Self::IndexEntry
        )
    }
}

/// How a formatting code sets its text apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// `B<>`
    Bold,
    /// `I<>`
    Italic,
    /// `C<>`
    Code,
    /// `F<>`
    File,
    /// `S<>`
    NoBreak,
}

impl Style {
    /// The letter of the formatting code.
    pub fn letter(self) -> char {
        match self {
            Self::Bold => 'B',
            Self::Italic => 'I',
            Self::Code => 'C',
            Self::File => 'F',
            Self::NoBreak => 'S',
        }
    }
}

/// What an `=over` says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct List {
    /// Set by what follows the `=over`.
    pub kind: ListKind,
    /// A positive decimal number, as it was written; `4` if none was.
    pub indent: String,
}

/// The kind of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ListKind {
    /// It starts with `=item *`.
    Bullet,
    /// It starts with `=item 1`.
    Number,
    /// It starts with any other `=item`.
    Text,
    /// It has no items, and only indents its blocks.
    Block,
    /// `=back` comes straight after `=over`. Formatters leave it out.
    Empty,
}

/// What stands before an item. It follows the kind of the list, whatever the item itself says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Marker {
    /// A bullet.
    Bullet,
    /// Its number, counted from 1.
    Number(u32),
    /// Nothing: the item's text is a term.
    Text,
}

/// What a `=begin` or `=for` says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Region {
    /// The formats that it is for, as written: `html`, `:text,man`, `!html`.
    pub target: String,
    /// The words after the target of a `=begin`.
    pub title: Option<String>,
    /// The `=end` that closes it, if there is one.
    pub end: Option<Span>,
}

impl Region {
    /// Whether its paragraphs are POD, which a colon before the target says, and not data.
    pub fn holds_pod(&self) -> bool {
        self.target.starts_with(':') || self.target.starts_with("!:")
    }

    /// Whether a formatter that goes by any of these names should use it.
    pub fn is_for(&self, formats: &[&str]) -> bool {
        let is_negated = self.target.starts_with('!') || self.target.starts_with(":!");
        let mut names = self.target.trim_start_matches([':', '!']).split(',');
        names.any(|name| formats.contains(&name)) != is_negated
    }
}
