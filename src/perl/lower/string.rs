//! Strings, here-documents and patterns, and the code that may be in them.

use std::ops::Range;

use tree_sitter::Node;

use super::Lowerer;
use crate::perl::escape::{Escapes, Quoting};
use crate::perl::tree::{Edit, Id, Ids, Kind, Sigil};
use crate::perl::unparsed::Obstacle;
use crate::perl::{mend, quote};
use crate::source::Span;

/// The inside of a quote, and that of its second part if it has one.
type Parts = (Range<usize>, Option<Range<usize>>);

impl<'t> Lowerer<'_, 't> {
    pub(super) fn quote(&mut self, node: Node<'t>) -> Id {
        let Some((inside, second)) = self.parts(node) else {
            return self.out.give_up(self.span(node), Obstacle::Syntax);
        };
        let open = self.text[..inside.start]
            .chars()
            .next_back()
            .unwrap_or_default();
        let double = Quoting::new(Escapes::Double);
        let kind = match node.kind() {
            "string_literal" => {
                Kind::String(self.pieces(node, inside, Quoting::new(Escapes::Single(open))))
            }
            "interpolated_string_literal" => Kind::String(self.pieces(node, inside, double)),
            "quoted_word_list" => Kind::List(self.words(inside)),
            _ => Kind::Other(self.code_in_pattern(node, &(inside, second))),
        };
        self.push(node, kind)
    }

    pub(super) fn heredoc(&mut self, node: Node<'t>) -> Id {
        if self.heredocs.is_endless {
            return self.push(node, Kind::Unparsed);
        }
        let Some(heredoc) = self.heredocs.read(self.text, node.start_byte()) else {
            return self.out.give_up(
                self.span_of(node.start_byte()..self.text.len()),
                Obstacle::Syntax,
            );
        };
        let pieces = self.pieces(self.root, heredoc.body, heredoc.quoting);
        match node.kind() {
            "heredoc_token" => self.push(node, Kind::String(pieces)),
            _ => self.push(node, Kind::Other(pieces)),
        }
    }

    /// `TARGET =~ EDIT`, if that changes the target. With no target it is `$_`.
    pub(super) fn edit(&mut self, target: Option<Node<'t>>, edit: Node<'t>) -> Option<Kind> {
        let is_edit = matches!(
            edit.kind(),
            "substitution_regexp" | "transliteration_expression"
        );
        if !is_edit || self.modifiers(edit).contains('r') {
            return None;
        }
        let parts = self.parts(edit)?;
        Some(Kind::Edit(Box::new(Edit {
            target: match target {
                Some(target) => self.lower(target),
                None => self.push(edit, Kind::Variable(Sigil::Scalar, Span::default())),
            },
            pattern: self.span_of(parts.0.clone()),
            replacement: self.span_of(parts.1.clone().unwrap_or_default()),
            code: self.code_in_pattern(edit, &parts),
        })))
    }

    /// The text of `eval 'CODE'`, as code.
    pub(super) fn evaluated_code(&mut self, string: Node<'t>) -> Option<Id> {
        let range = match string.kind() {
            "string_literal" => self.parts(string)?.0,
            "heredoc_token" if self.spelling(string).contains('\'') => {
                self.heredocs.read(self.text, string.start_byte())?.body
            }
            _ => return None,
        };
        // Its spelling is not its code if a delimiter is escaped in it.
        let is_verbatim =
            string.kind() == "heredoc_token" || !self.text[range.clone()].contains("\\'");
        is_verbatim.then(|| self.quoted_code(range))
    }

    /// Gives `None` if the grammar ended the quote in the wrong place.
    fn parts(&mut self, node: Node<'t>) -> Option<Parts> {
        if let Some(inside) = plain_inside(self.text, node) {
            return Some((inside, None));
        }
        let mut children = (0..node.child_count()).filter_map(|index| node.child(index));
        let Some(delimiter) = children.find(|child| child.kind() == "'") else {
            // The empty pattern, `//`.
            return Some((node.start_byte()..node.start_byte(), None));
        };
        let parts = mend::quote_parts(self.text, delimiter)
            .filter(|(first, second)| mend::ends_at(node, second.as_ref().unwrap_or(first).end));
        self.has_misread_quote |= parts.is_none();
        parts
    }

    fn modifiers(&self, node: Node) -> &str {
        node.child_by_field_name("modifiers")
            .map_or("", |modifiers| self.spelling(modifiers))
    }

    fn words(&mut self, inside: Range<usize>) -> Ids {
        let (mut words, mut start) = (Vec::new(), inside.start);
        for word in self.text[inside].split(|character: char| character.is_ascii_whitespace()) {
            if !word.is_empty() {
                words.push(self.text_piece(start..start + word.len(), Quoting::BARE));
            }
            start += word.len() + 1;
        }
        words.into()
    }

    /// The texts and values of a string, whose nodes are under `parent`.
    fn pieces(&mut self, parent: Node<'t>, inside: Range<usize>, quoting: Quoting) -> Ids {
        let (mut pieces, mut start) = (Vec::new(), inside.start);
        if quoting.escapes == Escapes::Double {
            for value in quote::values(&self.text[inside.clone()]) {
                let value = inside.start + value.start..inside.start + value.end;
                if start < value.start {
                    pieces.push(self.text_piece(start..value.start, quoting));
                }
                start = value.end;
                pieces.push(self.value(parent, value));
            }
        }
        if start < inside.end {
            pieces.push(self.text_piece(start..inside.end, quoting));
        }
        pieces.into()
    }

    fn text_piece(&mut self, range: Range<usize>, quoting: Quoting) -> Id {
        self.out.tree.push(self.span_of(range), Kind::Text(quoting))
    }

    fn value(&mut self, parent: Node<'t>, range: Range<usize>) -> Id {
        let (sigil, name) = self.text[range.clone()].split_at(1);
        if sigil == "\\" {
            return self
                .out
                .tree
                .push(self.span_of(range), Kind::Other([].into()));
        }
        if name.len() == 1 || quote::name_length(name) == name.len() {
            let sigil = if sigil == "$" {
                Sigil::Scalar
            } else {
                Sigil::Array
            };
            let name = self.span_of(range.start + 1..range.end);
            return self
                .out
                .tree
                .push(self.span_of(range), Kind::Variable(sigil, name));
        }
        let node = parent.named_descendant_for_byte_range(range.start, range.end);
        match node.filter(|node| node.byte_range() == range && node.kind() != "string_content") {
            Some(node) => self.lower(node),
            None => self.quoted_code(range),
        }
    }

    /// What runs in a pattern or a command: `(?{ ... })`, `@{[ ... ]}`, and the replacement of `s///e`.
    fn code_in_pattern(&mut self, node: Node<'t>, (first, second): &Parts) -> Ids {
        let is_code = node.kind() == "substitution_regexp" && self.modifiers(node).contains('e');
        let mut code = self.blocks_in(first.clone());
        match second.clone() {
            Some(replacement) if is_code => code.push(self.quoted_code(replacement)),
            Some(replacement) => code.extend(self.blocks_in(replacement)),
            None => {}
        }
        code.into()
    }

    fn blocks_in(&mut self, range: Range<usize>) -> Vec<Id> {
        let text = &self.text[..range.end];
        let (mut blocks, mut start) = (Vec::new(), range.start);
        while let Some(offset) = text[start..].find('{') {
            let (before, after) = text.split_at(start + offset);
            start += offset + 1;
            let is_code = before.ends_with("(?")
                || before.ends_with("(??")
                || before.ends_with('@') && after.starts_with("{[")
                || before.ends_with('$') && after.starts_with("{\\");
            if is_code {
                let Some(inside) = quote::inside(text, start - 1) else {
                    break;
                };
                start = inside.end;
                blocks.push(self.quoted_code(inside));
            }
        }
        blocks
    }
}

/// The inside of a string in plain quotes that ends where it should, as most do.
fn plain_inside(text: &str, node: Node) -> Option<Range<usize>> {
    let is_plain = text.get(node.start_byte()..)?.starts_with(['"', '\'']);
    let inside = is_plain.then(|| quote::inside(text, node.start_byte()))??;
    (inside.end + 1 == node.end_byte()).then_some(inside)
}
