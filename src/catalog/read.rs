//! From the tree of a manual to its entries.

use std::sync::Arc;

use super::conventions::Conventions;
use super::entry::{Entry, Font, Style};
use super::format::Format;
use super::tag::Tag;
use super::wording::{Wording, Written};
use crate::message::Message;
use crate::pod::{self, Marker, Node, NodeKind};
use crate::source::Source;

/// Adds the entries of one file to those of the files before it.
pub(super) struct Reader<'r> {
    source: &'r Arc<Source>,
    format: &'r dyn Format,
    conventions: &'r Conventions,
    entries: &'r mut Vec<Entry>,
    /// The index of the first of the entries that share the present text.
    sharing: usize,
    list: usize,
}

impl<'r> Reader<'r> {
    pub fn new(
        source: &'r Arc<Source>,
        format: &'r dyn Format,
        conventions: &'r Conventions,
        entries: &'r mut Vec<Entry>,
    ) -> Self {
        Self {
            source,
            format,
            conventions,
            sharing: entries.len(),
            list: 0,
            entries,
        }
    }

    /// Reads the blocks under one heading, or those of a whole file.
    pub fn read(&mut self, blocks: &[Node]) {
        let is_list = |block: &Node| matches!(block.kind(), NodeKind::List(_));
        let holders = match self.conventions.is_loose {
            true => self.format.holders(blocks),
            false => blocks.iter().copied().filter(is_list).collect(),
        };
        let mut holders = holders.iter().map(|holder| holder.span()).peekable();
        // The level of the headings that are entries, among those.
        let mut open = None;
        for &block in blocks {
            match (block.kind(), holders.next_if_eq(&block.span())) {
                (&NodeKind::Heading(level), Some(_)) => {
                    if open.replace(level) != Some(level) {
                        self.start_list();
                    }
                    self.add_entry(block, Style::Heading(level));
                }
                (_, Some(_)) => self.read_list(block),
                (&NodeKind::Heading(level), None) if Some(level) <= open => open = None,
                _ if open.is_some() => self.add_text(block),
                _ => {}
            }
        }
    }

    fn start_list(&mut self) {
        self.sharing = self.entries.len();
        self.list = self.entries.last().map_or(0, |last| last.list + 1);
    }

    fn read_list(&mut self, list: Node) {
        self.start_list();
        for block in list.children() {
            match block.kind() {
                NodeKind::Item(Marker::Text) => self.add_entry(block, Style::Item),
                NodeKind::Item(_) => self.add_entry(block, Style::Bullet),
                _ => self.add_text(block),
            }
        }
    }

    fn add_entry(&mut self, node: Node, style: Style) {
        if self.entries.last().is_some_and(|last| last.text.is_some()) {
            self.sharing = self.entries.len();
        }
        let message = Message::new(node.plain_text().replace('\u{a0}', " ").trim());
        if message.text().is_empty() && self.conventions.is_loose {
            return;
        }
        let (mut wordings, mut font, mut has_variable) = (Vec::new(), Font::Plain, false);
        if self.conventions.is_loose {
            let written;
            (written, font) = written_text(node);
            has_variable = written.has_variable();
            if !self.source.name().ends_with("perldiag.pod") {
                let prefix_in = |text: &str| self.conventions.ignored_prefix(text);
                wordings = Wording::all(&written, &prefix_in, self.format.has_variables());
            }
        }
        self.entries.push(Entry {
            codes: self.conventions.codes_at_head(message.text()),
            message,
            wordings,
            source: Arc::clone(self.source),
            style,
            font,
            has_variable,
            command: node.span(),
            span: node.content_span(),
            text: None,
            is_reference: false,
            tags: Default::default(),
            list: self.list,
        });
    }

    fn add_text(&mut self, block: Node) {
        // A region, such as `=for comment`, is not shown.
        if matches!(block.kind(), NodeKind::Region(_)) {
            return;
        }
        let span = block.span();
        let is_paragraph = *block.kind() == NodeKind::Paragraph;
        let text = if is_paragraph {
            block.text().trim_start()
        } else {
            ""
        };
        let written = self.source.slice(span);
        let mut tags = Tag::all_leading(text, written, span.start());
        if tags.is_empty()
            && is_paragraph
            && self.entries.last().is_some_and(|last| last.tags.is_empty())
        {
            // As in diag.t, the first tag may also start a later line.
            let mut lines = written
                .match_indices("\n(")
                .map(|(at, _)| (&written[at + 1..], span.start() + at + 1));
            let found = lines.find_map(|(line, start)| {
                Some(Tag::all_leading(line, line, start)).filter(|tags| !tags.is_empty())
            });
            tags = found.unwrap_or_default();
        }
        for entry in &mut self.entries[self.sharing..] {
            entry.is_reference |= entry.text.is_none() && text.starts_with("See");
            entry.text = Some(entry.text.map_or(span, |earlier| earlier.to(span)));
            entry.tags.extend(tags.iter().cloned());
        }
    }
}

/// The text of an item or a heading with its italics, and the font that the rest of it is in.
fn written_text(node: Node) -> (Written, Font) {
    let font_of = |child: Node| match child.kind() {
        NodeKind::Styled(pod::Style::Italic) => Font::Italic,
        NodeKind::Styled(pod::Style::Bold) => Font::Bold,
        NodeKind::Styled(pod::Style::Code) => Font::Code,
        _ => Font::Plain,
    };
    let is_shown = |child: &Node| *child.kind() != NodeKind::IndexEntry;
    let has_words = |child: &Node| child.text().contains(char::is_alphanumeric);
    let parts: Vec<_> = node.children().filter(is_shown).filter(has_words).collect();
    // Several words that are all in italics are a message, and not a name for one.
    let is_all_italic =
        matches!(parts[..], [only] if font_of(only) == Font::Italic && only.text().contains(' '));
    let mut written = Written::default();
    for child in node.children().filter(is_shown) {
        match font_of(child) {
            Font::Italic if !is_all_italic => written.push_variable(&child.plain_text()),
            _ if child.children().any(|inner| font_of(inner) == Font::Italic) => {
                written.append(written_text(child).0);
            }
            _ => written.push(&child.plain_text()),
        }
    }
    let fonts = parts.iter().map(|&part| font_of(part));
    let fonts = fonts.filter(|&font| is_all_italic || font != Font::Italic);
    let font = fonts.reduce(|a, b| if a == b { a } else { Font::Plain });
    (written, font.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use crate::catalog::Catalog;

    /// Each entry with its tags. A `|` stands for a blank line.
    fn entries(pod: &str) -> Vec<String> {
        let catalog = Catalog::of_text(&pod.replace('|', "\n\n"));
        let tags = |entry: &super::Entry| {
            entry
                .tags
                .iter()
                .map(ToString::to_string)
                .collect::<String>()
        };
        catalog
            .entries
            .iter()
            .map(|entry| format!("{}{}", entry.message, tags(entry)))
            .collect()
    }

    #[test]
    fn items_in_a_row_share_the_next_text() {
        let pod = "=over|=item A S<<-- >E<gt>\nb|=item C<c>X<x>|B<(F)> Text|(W io) More|=item d|See c|=back";
        assert_eq!(entries(pod), ["A <-- > b(F)(W io)", "c(F)(W io)", "d"]);
    }

    #[test]
    fn inner_lists_and_regions_hold_no_entries() {
        let pod =
            "=over|=item a|=over|=item b|(F) Inner|=back|=begin comment|=item c|=end comment|=back";
        assert_eq!(entries(pod), ["a"]);
    }

    #[test]
    fn a_module_lists_them_under_diagnostics() {
        let pod = "=head1 METHODS|=over|=item new|=back|=head1 DIAGNOSTICS|=over|=item * a|(F) x|=item *|b|=back";
        assert_eq!(entries(pod), ["a(F)", "b"]);
    }

    #[test]
    fn headings_are_entries_unless_they_group_lists() {
        let list = "=over|=item * c|=back";
        assert_eq!(
            entries(&format!(
                "=head1 DIAGNOSTICS|=head2 a|x|{list}|=head2 b|y|=head1 BUGS"
            )),
            ["a", "b"]
        );
        assert_eq!(
            entries(&format!(
                "=head1 DIAGNOSTICS|=head2 Errors|{list}|=head2 Warnings|{list}"
            )),
            ["c", "c"]
        );
    }
}
