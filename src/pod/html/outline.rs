//! The places on a page that have an id, and its table of contents.

use maud::{Markup, html};
use rustc_hash::FxHashMap;

use super::anchor::Ids;
use crate::pod::{Document, Marker, Node, NodeKind, Region};
use crate::source::Span;

/// The id that Pod::Simple::XHTML gives its table of contents.
const CONTENTS_ID: &str = "index";

/// What gets an id.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchors {
    Headings,
    HeadingsAndItems,
}

/// The ids of one document. They are given out before any page is written, so that one page can
/// link to those of another. The default has none.
#[derive(Debug, Default)]
pub(super) struct Outline {
    /// By where the text of the heading or item is written.
    ids: FxHashMap<Span, String>,
    headings: Vec<Heading>,
}

#[derive(Debug)]
struct Heading {
    level: u8,
    id: String,
    text: String,
}

impl Outline {
    pub fn of(document: &Document, anchors: Anchors) -> Self {
        let mut outline = Self::default();
        outline.add(document.root(), anchors, &mut Ids::default());
        outline
    }

    /// The id of the heading or item with this [`Node::content_span`].
    pub fn id(&self, text: Span) -> Option<&str> {
        self.ids.get(&text).map(String::as_str)
    }

    pub fn table_of_contents(&self) -> Markup {
        let id = Some(CONTENTS_ID).filter(|id| self.ids.values().all(|taken| taken != id));
        html! {
            @if !self.headings.is_empty() {
                nav.toc id=[id] aria-label="Contents" { (nested(&self.headings)) } "\n"
            }
        }
    }

    fn add(&mut self, parent: Node, anchors: Anchors, ids: &mut Ids) {
        for node in parent.children() {
            match node.kind() {
                &NodeKind::Heading(level) => {
                    let text = node.plain_text().into_owned();
                    let id = ids.unique(&text);
                    self.ids.insert(node.content_span(), id.clone());
                    self.headings.push(Heading { level, id, text });
                }
                NodeKind::Item(Marker::Text) if anchors == Anchors::HeadingsAndItems => {
                    self.ids
                        .insert(node.content_span(), ids.unique(&node.plain_text()));
                }
                NodeKind::List(_) => self.add(node, anchors, ids),
                NodeKind::Region(region) if is_shown(region) => self.add(node, anchors, ids),
                _ => {}
            }
        }
    }
}

pub(super) fn is_shown(region: &Region) -> bool {
    region.is_for(&["html", "HTML"])
}

/// Each heading holds the deeper ones after it.
fn nested(mut headings: &[Heading]) -> Markup {
    let sections = std::iter::from_fn(|| {
        let (first, rest) = headings.split_first()?;
        let deeper = rest.iter().take_while(|next| next.level > first.level);
        let inner;
        (inner, headings) = rest.split_at(deeper.count());
        Some((first, inner))
    });
    html! {
        ul {
            "\n"
            @for (heading, inner) in sections {
                li {
                    a href={ "#" (heading.id) } { (heading.text) }
                    @if !inner.is_empty() { (nested(inner)) }
                }
                "\n"
            }
        }
    }
}
