//! The nodes of a tree as HTML elements.

use std::iter::Peekable;

use maud::{Markup, PreEscaped, Render, html};

use super::anchor::TOP;
use super::outline::{Outline, is_shown};
use super::url::{Affixes, MAN_PREFIX, POD_PREFIX, runs_script, without_script_links};
use crate::pod::{Link, LinkKind, ListKind, Node, NodeKind, Style};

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

/// Writes the nodes of one page.
pub(super) struct Renderer<'a> {
    pub options: &'a BodyOptions,
    pub outline: &'a Outline,
    pub local_url: LocalUrl<'a>,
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
        let outline = &Outline::default();
        Renderer {
            options: self,
            outline,
            local_url,
        }
        .blocks(blocks)
    }
}

impl Renderer<'_> {
    pub fn blocks<'d>(&self, blocks: impl IntoIterator<Item = Node<'d>>) -> Markup {
        html! { @for block in blocks { (self.block(block)) } }
    }

    fn block(&self, node: Node) -> Markup {
        let element = match node.kind() {
            NodeKind::Heading(level) => self.heading(node, *level),
            NodeKind::Verbatim => html! { pre { code { (Text(node.text())) } } },
            NodeKind::List(list) => self.list(node, list.kind),
            NodeKind::Region(region) if is_shown(region) => {
                return self.blocks(node.children());
            }
            NodeKind::Data if self.options.raw_html => {
                PreEscaped(without_script_links(node.text()).into_owned())
            }
            NodeKind::Region(_) | NodeKind::Data => return html! {},
            _ => html! { p { (self.inline(node)) } },
        };
        PreEscaped(element.into_string() + "\n")
    }

    fn heading(&self, node: Node, level: u8) -> Markup {
        let id = self.outline.id(node.content_span());
        let content = html! {
            (self.inline(node))
            @if self.options.backlinks && level == 1 {
                " " a.back href={ "#" (TOP) } aria-label="Back to the top" { "↑" }
            }
        };
        match level + self.options.heading_level - 1 {
            1 => html! { h1 id=[id] { (content) } },
            2 => html! { h2 id=[id] { (content) } },
            3 => html! { h3 id=[id] { (content) } },
            4 => html! { h4 id=[id] { (content) } },
            5 => html! { h5 id=[id] { (content) } },
            _ => html! { h6 id=[id] { (content) } },
        }
    }

    fn list(&self, list: Node, kind: ListKind) -> Markup {
        match kind {
            ListKind::Bullet => html! { ul { "\n" (self.points(list)) } },
            ListKind::Number => html! { ol { "\n" (self.points(list)) } },
            ListKind::Text => html! { dl { "\n" (self.terms(list)) } },
            ListKind::Block => html! { blockquote { "\n" (self.blocks(list.children())) } },
            ListKind::Empty => html! {},
        }
    }

    fn points(&self, list: Node) -> Markup {
        let mut nodes = list.children().peekable();
        html! {
            @while let Some(item) = nodes.next() {
                li { (self.block(item)) (self.until_next_item(&mut nodes)) } "\n"
            }
        }
    }

    fn terms(&self, list: Node) -> Markup {
        let mut nodes = list.children().peekable();
        html! {
            @while let Some(item) = nodes.next() {
                dt id=[self.outline.id(item.content_span())] { (self.inline(item)) }
                "\n"
                // Terms in a row share the next text.
                @if !nodes.peek().is_some_and(is_item) {
                    dd { (self.until_next_item(&mut nodes)) } "\n"
                }
            }
        }
    }

    fn until_next_item<'d>(&self, nodes: &mut Peekable<impl Iterator<Item = Node<'d>>>) -> Markup {
        self.blocks(std::iter::from_fn(|| nodes.next_if(|node| !is_item(node))))
    }

    fn inline(&self, parent: Node) -> Markup {
        html! {
            @for node in parent.children() {
                @match node.kind() {
                    NodeKind::Text => (Text(node.text())),
                    NodeKind::Styled(Style::Bold) => b { (self.inline(node)) },
                    NodeKind::Styled(Style::Italic | Style::File) => i { (self.inline(node)) },
                    NodeKind::Styled(Style::Code) => code { (self.inline(node)) },
                    NodeKind::Styled(Style::NoBreak) => {
                        span style="white-space: nowrap" { (self.inline(node)) }
                    },
                    NodeKind::Link(link) => a href=[self.url(link)] { (self.inline(node)) },
                    _ => {},
                }
            }
        }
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

/// Text to be escaped. maud copies it byte by byte, so it is given only the bytes that may change.
struct Text<'a>(&'a str);

impl Render for Text<'_> {
    fn render_to(&self, html: &mut String) {
        let mut start = 0;
        // Between tags, quotes mean nothing.
        for special in memchr::memchr3_iter(b'<', b'>', b'&', self.0.as_bytes()) {
            html.push_str(&self.0[start..special]);
            self.0[special..=special].render_to(html);
            start = special + 1;
        }
        html.push_str(&self.0[start..]);
    }
}
