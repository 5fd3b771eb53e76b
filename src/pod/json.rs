//! The tree as JSON, in the shape of Pod::Simple::SimpleTree: `[name, {attributes}, children…]`.

use std::borrow::Cow;

use serde::ser::{Serialize, SerializeSeq, Serializer};
use serde_json::{Map, Value};

use super::{Document, LinkKind, ListKind, Marker, Node, NodeKind};
use crate::source::Source;

/// A node, ready to be serialized with all that is in it.
#[derive(Clone, Copy)]
pub(crate) struct SimpleTree<'d> {
    source: &'d Source,
    document: &'d Document,
    node: Node<'d>,
}

impl<'d> SimpleTree<'d> {
    pub fn new(source: &'d Source, document: &'d Document) -> Self {
        let node = document.root();
        Self {
            source,
            document,
            node,
        }
    }

    fn attributes(&self) -> Map<String, Value> {
        let mut attributes = Map::new();
        let mut set = |name: &str, value: Option<Value>| {
            attributes.extend(value.map(|value| (name.to_owned(), value)));
        };
        let text = |text: &Option<String>| text.as_deref().map(Value::from);
        match self.node.kind() {
            NodeKind::Document if self.node.span().range().is_empty() => {
                set("contentless", Some(1.into()));
            }
            NodeKind::Verbatim | NodeKind::Data => set("xml:space", Some("preserve".into())),
            NodeKind::List(list) => {
                let number = list.indent.parse::<serde_json::Number>().ok();
                let exact = number.filter(|number| number.to_string() == list.indent);
                set(
                    "indent",
                    Some(exact.map_or_else(|| list.indent.as_str().into(), Value::from)),
                );
            }
            NodeKind::Item(Marker::Number(number)) => set("number", Some((*number).into())),
            NodeKind::Region(region) => {
                set("target", Some(region.target.as_str().into()));
                set("title", text(&region.title));
            }
            NodeKind::Link(link) => {
                set("type", Some(link_type(link.kind).into()));
                set("to", text(&link.page));
                set("section", text(&link.section));
                set(
                    "content-implicit",
                    link.text.is_none().then(|| "yes".into()),
                );
            }
            _ => {}
        }
        if !self.node.kind().is_inline() {
            set("start_line", Some(self.start_line().into()));
        }
        attributes
    }

    /// The line as Perl numbers it, which a `# line` comment in the code can change.
    fn start_line(&self) -> usize {
        let command = match self.node.kind() {
            // Pod::Simple overwrites a region's line with that of its end.
            NodeKind::Region(region) => region.end,
            _ => None,
        };
        let offset = command.unwrap_or(self.node.span()).start();
        // A file with no POD starts at its last line.
        let offset = offset.min(self.source.text().len().saturating_sub(1));
        let line = self.source.line_of(offset);
        let directives = &self.document.line_directives;
        let earlier = &directives[..directives.partition_point(|it| it.offset < offset)];
        earlier.last().map_or(line, |directive| {
            let lines_between = line.saturating_sub(self.source.line_of(directive.offset) + 1);
            directive.next_line + lines_between
        })
    }
}

impl Serialize for SimpleTree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Some(name) = element_name(self.node.kind()) else {
            return serializer.serialize_str(self.node.text());
        };
        let mut element = serializer.serialize_seq(None)?;
        element.serialize_element(&name)?;
        element.serialize_element(&self.attributes())?;
        for node in self.node.children() {
            if !matches!(node.kind(), NodeKind::List(list) if list.kind == ListKind::Empty) {
                element.serialize_element(&Self { node, ..*self })?;
            }
        }
        element.end()
    }
}

/// `None` for text.
fn element_name(kind: &NodeKind) -> Option<Cow<'static, str>> {
    let name = match kind {
        NodeKind::Text => return None,
        NodeKind::Heading(level) => return Some(format!("head{level}").into()),
        NodeKind::Styled(style) => return Some(style.letter().to_string().into()),
        NodeKind::Document => "Document",
        NodeKind::Paragraph => "Para",
        NodeKind::Verbatim => "Verbatim",
        NodeKind::Data => "Data",
        NodeKind::List(list) => match list.kind {
            ListKind::Bullet => "over-bullet",
            ListKind::Number => "over-number",
            ListKind::Text => "over-text",
            ListKind::Block => "over-block",
            ListKind::Empty => "over-empty",
        },
        NodeKind::Item(Marker::Bullet) => "item-bullet",
        NodeKind::Item(Marker::Number(_)) => "item-number",
        NodeKind::Item(Marker::Text) => "item-text",
        NodeKind::Region(_) => "for",
        NodeKind::Link(_) => "L",
        NodeKind::IndexEntry => "X",
    };
    Some(name.into())
}

fn link_type(kind: LinkKind) -> &'static str {
    match kind {
        LinkKind::Pod => "pod",
        LinkKind::Man => "man",
        LinkKind::Url => "url",
    }
}
