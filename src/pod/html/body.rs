//! The nodes of a tree as HTML elements.

use std::iter::Peekable;

use maud::{Markup, PreEscaped, Render, html};

use super::anchor::TOP;
use super::outline::{Outline, is_shown};
use super::url::{Affixes, MAN_PREFIX, POD_PREFIX, runs_script, without_script_links};
use crate::pod::{Link, LinkKind, ListKind, Node, NodeKind, Style};

const HEADINGS: [&str; 6] = ["h1", "h2", "h3", "h4", "h5", "h6"];

/// How the text of a page is written.
#[derive(Clone, Debug)]
pub(crate) struct BodyOptions {
    /// The HTML level of a `=head1`.
    pub heading_level: u8,
    /// Whether each `=head1` has a link to the top.
    pub backlinks: bool,
    /// Whether the data of `=begin html` is copied to the page.
    pub raw_html: bool,
    pub pod_urls: Affixes,
    pub man_urls: Affixes,
}

/// Says where a link to POD leads, if not to the usual site.
pub(crate) type LocalUrl<'a> = &'a dyn Fn(&Link) -> Option<String>;

/// A name, and a value that has yet to be escaped.
type Attribute<'a> = (&'static str, &'a str);

/// Writes the nodes of one page.
///
/// All go into one buffer. An `html!` for each would copy its text once for each element around it.
pub(super) struct Renderer<'a> {
    pub options: &'a BodyOptions,
    pub outline: &'a Outline,
    pub local_url: LocalUrl<'a>,
    pub out: &'a mut String,
}

impl Default for BodyOptions {
    fn default() -> Self {
        let after = |prefix: &str| Affixes {
            prefix: prefix.to_owned(),
            ..Affixes::default()
        };
        Self {
            heading_level: 1,
            backlinks: false,
            raw_html: false,
            pod_urls: after(POD_PREFIX),
            man_urls: after(MAN_PREFIX),
        }
    }
}

impl BodyOptions {
    /// Any run of blocks, such as the text under one item, for a page that has ids of its own.
    pub fn fragment<'d>(
        &self,
        blocks: impl IntoIterator<Item = Node<'d>>,
        local_url: LocalUrl,
    ) -> Markup {
        let mut out = String::new();
        let outline = &Outline::default();
        Renderer {
            options: self,
            outline,
            local_url,
            out: &mut out,
        }
        .blocks(blocks);
        PreEscaped(out)
    }
}

impl<'a> Renderer<'a> {
    pub fn blocks<'d>(&mut self, blocks: impl IntoIterator<Item = Node<'d>>) {
        for block in blocks {
            self.block(block);
        }
    }

    fn block(&mut self, node: Node) {
        match node.kind() {
            NodeKind::Heading(level) => self.heading(node, *level),
            NodeKind::Verbatim => {
                self.element("pre", None, |it| it.inline_in("code", None, node));
            }
            NodeKind::List(list) => match list.kind {
                ListKind::Bullet => self.list("ul", |it| it.points(node)),
                ListKind::Number => self.list("ol", |it| it.points(node)),
                ListKind::Text => self.list("dl", |it| it.terms(node)),
                ListKind::Block => self.list("blockquote", |it| it.blocks(node.children())),
                ListKind::Empty => return,
            },
            NodeKind::Region(region) if is_shown(region) => return self.blocks(node.children()),
            NodeKind::Data if self.options.raw_html => {
                self.out.push_str(&without_script_links(node.text()));
            }
            NodeKind::Region(_) | NodeKind::Data => return,
            _ => self.inline_in("p", None, node),
        }
        self.out.push('\n');
    }

    fn heading(&mut self, node: Node, level: u8) {
        let rank = usize::from(level + self.options.heading_level - 1).clamp(1, HEADINGS.len());
        self.element(HEADINGS[rank - 1], self.id_of(node), |it| {
            it.inline(node);
            if it.options.backlinks && level == 1 {
                let link =
                    html! { " " a.back href={ "#" (TOP) } aria-label="Back to the top" { "↑" } };
                link.render_to(it.out);
            }
        });
    }

    fn list(&mut self, name: &'static str, content: impl FnOnce(&mut Self)) {
        self.element(name, None, |it| {
            it.out.push('\n');
            content(it);
        });
    }

    fn points(&mut self, list: Node) {
        let mut nodes = list.children().peekable();
        while let Some(item) = nodes.next() {
            let blocks = std::iter::once(item).chain(until_next_item(&mut nodes));
            self.element("li", None, |it| it.blocks(blocks));
            self.out.push('\n');
        }
    }

    fn terms(&mut self, list: Node) {
        let mut nodes = list.children().peekable();
        while let Some(item) = nodes.next() {
            self.inline_in("dt", self.id_of(item), item);
            self.out.push('\n');
            // Terms in a row share the next text.
            if !nodes.peek().is_some_and(is_item) {
                self.element("dd", None, |it| it.blocks(until_next_item(&mut nodes)));
                self.out.push('\n');
            }
        }
    }

    fn inline(&mut self, parent: Node) {
        for node in parent.children() {
            match node.kind() {
                NodeKind::Text => self.text(node.text()),
                NodeKind::Styled(Style::Bold) => self.inline_in("b", None, node),
                NodeKind::Styled(Style::Italic | Style::File) => self.inline_in("i", None, node),
                NodeKind::Styled(Style::Code) => self.inline_in("code", None, node),
                NodeKind::Styled(Style::NoBreak) => {
                    self.inline_in("span", Some(("style", "white-space: nowrap")), node);
                }
                NodeKind::Link(link) => {
                    let url = self.url(link);
                    self.inline_in("a", url.as_deref().map(|url| ("href", url)), node);
                }
                _ => {}
            }
        }
    }

    fn inline_in(&mut self, name: &'static str, attribute: Option<Attribute>, parent: Node) {
        self.element(name, attribute, |it| it.inline(parent));
    }

    fn element(
        &mut self,
        name: &'static str,
        attribute: Option<Attribute>,
        content: impl FnOnce(&mut Self),
    ) {
        self.out.extend(["<", name]);
        if let Some((key, value)) = attribute {
            self.out.extend([" ", key, "=\""]);
            value.render_to(self.out);
            self.out.push('"');
        }
        self.out.push('>');
        content(self);
        self.out.extend(["</", name, ">"]);
    }

    /// maud escapes byte by byte, so it is given only the bytes that matter between tags.
    fn text(&mut self, text: &str) {
        let mut start = 0;
        for special in memchr::memchr3_iter(b'<', b'>', b'&', text.as_bytes()) {
            self.out.push_str(&text[start..special]);
            text[special..=special].render_to(self.out);
            start = special + 1;
        }
        self.out.push_str(&text[start..]);
    }

    fn id_of(&self, node: Node) -> Option<Attribute<'a>> {
        Some(("id", self.outline.id(node.content_span())?))
    }

    fn url(&self, link: &Link) -> Option<String> {
        let BodyOptions {
            pod_urls, man_urls, ..
        } = self.options;
        let url = match link.kind {
            LinkKind::Url => link.page.clone()?,
            LinkKind::Man => man_urls.man_url(link.page.as_ref()?)?,
            LinkKind::Pod => (self.local_url)(link).unwrap_or_else(|| pod_urls.pod_url(link)),
        };
        (!url.is_empty() && !runs_script(&url)).then_some(url)
    }
}

fn is_item(node: &Node) -> bool {
    matches!(node.kind(), NodeKind::Item(_))
}

fn until_next_item<'d>(
    nodes: &mut Peekable<impl Iterator<Item = Node<'d>>>,
) -> impl Iterator<Item = Node<'d>> {
    std::iter::from_fn(|| nodes.next_if(|node| !is_item(node)))
}
