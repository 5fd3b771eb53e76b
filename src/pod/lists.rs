//! `=over`, `=item` and `=back`.

use super::blocks::{Container, Parser};
use super::paragraphs::{Paragraph, Shape};
use super::text::Slice;
use super::{List, ListKind, Marker, NodeKind, ProblemKind};
use crate::source::Span;

const DEFAULT_INDENT: &str = "4";

/// What an `=item` says of itself.
enum Label<'s> {
    /// With the text after the star.
    Bullet(Slice<'s>),
    /// With its digits.
    Number(&'s str),
    Text,
}

impl<'s> Label<'s> {
    fn of(item: &Paragraph<'s>) -> Self {
        let content = item.content().trim();
        let (word, rest) = content.split_word();
        let digits = content.text.strip_suffix('.').unwrap_or(content.text);
        if word.is_empty() || word.text == "*" {
            Self::Bullet(rest)
        } else if !digits.is_empty() && is_digits(digits) {
            Self::Number(digits)
        } else {
            Self::Text
        }
    }

    /// The kind of the list that it starts.
    fn list_kind(&self) -> ListKind {
        match self {
            Self::Bullet(_) => ListKind::Bullet,
            Self::Number("1") => ListKind::Number,
            Self::Number(_) | Self::Text => ListKind::Text,
        }
    }
}

impl<'s> Parser<'s> {
    pub(super) fn over(&mut self, over: Paragraph<'s>) {
        let Some(next) = self.paragraphs.peek() else {
            return self.out.report(ProblemKind::OverAtEnd, over.span());
        };
        let kind = match next.shape {
            Shape::Command("item") => Label::of(next).list_kind(),
            Shape::Command("back") => ListKind::Empty,
            _ => ListKind::Block,
        };
        if kind == ListKind::Empty {
            self.out.report(ProblemKind::EmptyList, over.span());
        }
        let argument = over.content().trim();
        let mut indent = DEFAULT_INDENT;
        if is_positive_decimal(argument.text) {
            indent = argument.text;
        } else if !argument.is_empty() {
            self.out.report(ProblemKind::BadIndent, argument.span());
        }
        self.open_list(kind, indent, over.first_line());
    }

    pub(super) fn item(&mut self, item: Paragraph<'s>) {
        let label = Label::of(&item);
        let open = self
            .frames
            .iter()
            .rev()
            .find_map(|frame| match frame.container {
                Container::List(kind) => Some(kind),
                Container::Region(_) => None,
            });
        let list = open.unwrap_or_else(|| {
            self.out.report(ProblemKind::StrayItem, item.first_line());
            self.open_list(label.list_kind(), DEFAULT_INDENT, item.first_line());
            label.list_kind()
        });
        let count = self.frames.last_mut().map_or(1, |frame| {
            frame.items += 1;
            frame.items
        });
        let marker = match list {
            ListKind::Bullet => Marker::Bullet,
            ListKind::Number => Marker::Number(count),
            ListKind::Text => Marker::Text,
            ListKind::Block | ListKind::Empty => return self.item_in_block(item, count),
        };

        let nothing = item.whole.skip(item.whole.text.len());
        let (fits, after_marker) = match (marker, label) {
            (Marker::Bullet, Label::Bullet(rest)) => (true, Some(rest)),
            (Marker::Number(n), Label::Number(digits)) => (digits.parse() == Ok(n), Some(nothing)),
            // A list that starts at a number other than 1 is a list of terms.
            (Marker::Text, Label::Number(_)) => (self.is_first_of_list(count), None),
            (Marker::Text, Label::Text) => (true, None),
            _ => (false, None),
        };
        if !fits {
            let problem = ProblemKind::WrongMarker(marker);
            self.out.report(problem, item.first_line());
        }
        let is_bare = after_marker.is_some_and(Slice::is_empty);
        let taken = (self.paragraphs).next_if(|next| is_bare && next.shape == Shape::Ordinary);
        let (content, span) = match taken {
            Some(next) => (next.whole, item.span().to(next.span())),
            None => (after_marker.unwrap_or(item.content()), item.span()),
        };
        let node = self.formatted(NodeKind::Item(marker), content, span);
        self.reached = span.end();

        let next = self.paragraphs.peek().filter(|_| taken.is_none());
        let has_example = next.is_some_and(|next| next.shape == Shape::Verbatim);
        if !has_example && self.out.node(node).plain_text().is_empty() {
            self.out.report(ProblemKind::EmptyItem, item.first_line());
        }
    }

    pub(super) fn back(&mut self, back: Paragraph<'s>) {
        self.expect_no_text("back", back.content());
        match self.innermost() {
            Some(Container::List(_)) => self.pop_at(back),
            _ => self.out.report(ProblemKind::StrayBack, back.first_line()),
        }
    }

    pub(super) fn close_lists_before(&mut self, level: u8, heading: Paragraph<'s>) {
        while let Some(Container::List(_)) = self.innermost() {
            let problem = ProblemKind::HeadingInList(level);
            self.out.report(problem, heading.first_line());
            self.pop();
        }
    }

    fn open_list(&mut self, kind: ListKind, indent: &str, opener: Span) {
        let indent = indent.to_owned();
        let node = NodeKind::List(Box::new(List { kind, indent }));
        self.push(Container::List(kind), node, opener);
    }

    fn is_first_of_list(&self, count: u32) -> bool {
        count == 1 && matches!(self.innermost(), Some(Container::List(_)))
    }

    /// Keeps the item as a paragraph. One complaint does for the whole list.
    fn item_in_block(&mut self, item: Paragraph<'s>, count: u32) {
        if count == 1 {
            self.out.report(ProblemKind::ItemInBlock, item.first_line());
        }
        self.paragraph(item.content().trim_line_start(), item.span());
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_positive_decimal(text: &str) -> bool {
    let (whole, fraction) = text.split_once('.').unwrap_or(("", text));
    let is_positive = text.bytes().any(|byte| matches!(byte, b'1'..=b'9'));
    is_positive && !fraction.is_empty() && is_digits(whole) && is_digits(fraction)
}
