//! From a POD tree to entries.

use miette::{bail, miette};

use super::{Entry, Style, Tag};
use crate::message::Message;
use crate::pod::{Document, ListKind, Marker, Node, NodeKind};
use crate::source::{Source, Span};

/// The section in which modules list their messages.
pub(crate) const USUAL_SECTION: &str = "DIAGNOSTICS";

pub(super) fn entries(
    source: &Source,
    document: &Document,
    section: Option<&str>,
    is_loose: bool,
) -> miette::Result<(Vec<Entry>, Span)> {
    let all: Vec<Node> = document.root().children().collect();
    let chosen = match section {
        Some(title) => Some(
            section_of(&all, title)
                .ok_or_else(|| miette!("{} has no =head1 {title}", source.name()))?,
        ),
        None => section_of(&all, USUAL_SECTION).filter(|_| is_loose),
    };
    let blocks = chosen.unwrap_or(&all);
    let start = chosen.map_or(0, |blocks| blocks[0].span().start());
    // The next heading is part of it, since that is where a list that was left open shows.
    let next = chosen.and_then(|blocks| {
        all.iter()
            .find(|block| block.span() > blocks[blocks.len() - 1].span())
    });
    let extent = Span::new(
        start,
        next.map_or(source.text().len() + 1, |heading| heading.span().end()),
    );

    let mut reader = Reader {
        source,
        entries: Vec::new(),
        sharing: 0,
        list: 0,
    };
    if let Some(level) = entry_level(blocks).filter(|_| is_loose) {
        reader.read_headings(blocks, level);
    } else {
        for list in blocks.iter().filter(|block| has_items(**block)) {
            reader.read_list(*list);
        }
    }
    if reader.entries.is_empty() {
        bail!(
            help = "a catalog lists each message as an =item, between =over and =back",
            "{} has no entries{}",
            source.name(),
            section
                .map(|title| format!(" under =head1 {title}"))
                .unwrap_or_default()
        );
    }
    Ok((reader.entries, extent))
}

/// The `=head1` of this title, and the blocks under it.
fn section_of<'b, 'd>(blocks: &'b [Node<'d>], title: &str) -> Option<&'b [Node<'d>]> {
    let is_head1 = |block: &Node| *block.kind() == NodeKind::Heading(1);
    let is_wanted =
        |block: &Node| is_head1(block) && block.plain_text().trim().eq_ignore_ascii_case(title);
    let rest = &blocks[blocks.iter().position(is_wanted)?..];
    let length = rest[1..]
        .iter()
        .position(is_head1)
        .map_or(rest.len(), |next| next + 1);
    Some(&rest[..length])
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

struct Reader<'s> {
    source: &'s Source,
    entries: Vec<Entry>,
    /// The index of the first of the entries that share the present text.
    sharing: usize,
    list: usize,
}

impl Reader<'_> {
    fn read_list(&mut self, list: Node) {
        self.sharing = self.entries.len();
        let is_item = |block: &Node| matches!(block.kind(), NodeKind::Item(_));
        self.entries
            .reserve(list.children().filter(is_item).count());
        for block in list.children() {
            match block.kind() {
                NodeKind::Item(Marker::Text) => self.add_entry(block, Style::Item),
                NodeKind::Item(_) => self.add_entry(block, Style::Bullet),
                _ => self.add_text(block),
            }
        }
        self.list += 1;
    }

    fn read_headings(&mut self, blocks: &[Node], level: u8) {
        for &block in blocks {
            match *block.kind() {
                NodeKind::Heading(own) if own == level => {
                    self.add_entry(block, Style::Heading(level))
                }
                NodeKind::Heading(own) if own < level => {
                    self.sharing = self.entries.len();
                    self.list += 1;
                }
                _ => self.add_text(block),
            }
        }
    }

    fn add_entry(&mut self, node: Node, style: Style) {
        if self.entries.last().is_some_and(|last| last.text.is_some()) {
            self.sharing = self.entries.len();
        }
        self.entries.push(Entry {
            message: Message::new(node.plain_text().replace('\u{a0}', " ").trim()),
            style,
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
