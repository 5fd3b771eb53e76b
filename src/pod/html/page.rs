//! A whole page: its head, its title, and what stands around the text.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::anchor::TOP;
use super::body::{LocalUrl, Renderer};
use super::outline::Outline;
use super::{Affixes, Anchors, BodyOptions, Charset};
use crate::pod::{Document, NodeKind};

const STYLE: &str = include_str!("style.css");

/// How a page is written.
#[derive(Debug)]
pub(crate) struct PageOptions {
    pub body: BodyOptions,
    pub anchors: Anchors,
    pub has_table_of_contents: bool,
    pub titles: Titles,
    pub frame: Frame,
    pub charset: Charset,
}

/// How a page's title is chosen.
#[derive(Debug)]
pub(crate) struct Titles {
    /// Used in place of the document's own.
    pub forced: Option<String>,
    /// Used for a document that has none.
    pub default: Option<String>,
    pub affixes: Affixes,
}

/// What stands around the text.
#[derive(Debug)]
pub(crate) struct Frame {
    /// HTML for all that comes before the text, in place of ours. It may hold `{{title}}` and
    /// `{{root}}`.
    pub header: Option<String>,
    /// The same, for all that comes after.
    pub footer: Option<String>,
    /// With none, the page has a style of its own.
    pub stylesheets: Vec<String>,
    pub scripts: Vec<String>,
}

/// What a document's NAME section says: `Tea::Pot - brews tea`.
#[derive(Debug)]
pub(super) struct Name {
    pub name: String,
    pub description: Option<String>,
}

/// Where a page lies among others.
pub(super) struct Setting<'a> {
    /// The title of last resort.
    pub name: &'a str,
    /// The way up to the top folder: nothing, or `../` once or more.
    pub root: &'a str,
    /// The file of the contents page, in the top folder.
    pub contents: Option<&'a str>,
    pub local_url: LocalUrl<'a>,
}

impl PageOptions {
    /// A page that stands alone. `name` is its title if it gets no other.
    pub fn render(&self, document: &Document, name: &str) -> String {
        let setting = Setting {
            name,
            root: "",
            contents: None,
            local_url: &|_| None,
        };
        self.render_in(document, &Outline::of(document, self.anchors), &setting)
    }

    pub(super) fn render_in(
        &self,
        document: &Document,
        outline: &Outline,
        setting: &Setting,
    ) -> String {
        let own_title = Name::of(document).map(|it| it.name);
        let Titles {
            forced, default, ..
        } = &self.titles;
        let title = [forced, &own_title, default]
            .into_iter()
            .find_map(Option::as_deref);
        let navigation = html! {
            @if self.body.backlinks { div id=(TOP) {} "\n" }
            @if let Some(contents) = setting.contents.filter(|_| self.frame.header.is_none()) {
                nav.up { a href={ (setting.root) (contents) } { "All pages" } } "\n"
            }
            @if self.has_table_of_contents { (outline.table_of_contents()) }
        };
        self.framed(title.unwrap_or(setting.name), setting.root, |out| {
            let root = document.root();
            // Tags add about a third to the text.
            out.reserve(navigation.0.len() + root.text().len() * 3 / 2);
            out.push_str(&navigation.0);
            let (options, local_url) = (&self.body, setting.local_url);
            Renderer {
                options,
                outline,
                local_url,
                out,
            }
            .blocks(root.children());
        })
    }

    /// A page around the HTML that `content` appends.
    pub(super) fn framed(
        &self,
        title: &str,
        root: &str,
        content: impl FnOnce(&mut String),
    ) -> String {
        let title = self.titles.affixes.around(title);
        let fill = |template: &String| {
            let template = template.replace("{{root}}", root);
            template.replace("{{title}}", &html! { (title) }.0)
        };
        let header = self.frame.header.as_ref().map(fill);
        let mut page = header.unwrap_or_else(|| self.own_header(&title, root).0);
        content(&mut page);
        let footer = self.frame.footer.as_ref().map(fill);
        page.push_str(footer.as_deref().unwrap_or("</body>\n</html>\n"));
        self.charset.encode(page)
    }

    fn own_header(&self, title: &str, root: &str) -> Markup {
        let from_here = |url: &str| {
            let is_absolute = url.starts_with('/') || url.contains(':');
            format!("{}{url}", if is_absolute { "" } else { root })
        };
        html! {
            (DOCTYPE)
            (PreEscaped("\n<html xmlns=\"http://www.w3.org/1999/xhtml\">\n"))
            head {
                "\n"
                (void(html! { meta charset=(self.charset.name()); }))
                (void(html! { meta name="viewport" content="width=device-width, initial-scale=1"; }))
                title { (title) } "\n"
                @if self.frame.stylesheets.is_empty() { style { "\n" (PreEscaped(STYLE)) } "\n" }
                @for url in &self.frame.stylesheets {
                    (void(html! { link rel="stylesheet" href=(from_here(url)); }))
                }
                @for url in &self.frame.scripts { script src=(from_here(url)) {} "\n" }
            }
            (PreEscaped("\n<body>\n"))
        }
    }
}

/// Closes an element such as `<meta>`, which maud leaves open and XML does not.
fn void(element: Markup) -> Markup {
    PreEscaped(format!("{}/>\n", element.0.trim_end_matches('>')))
}

impl Name {
    pub fn of(document: &Document) -> Option<Self> {
        let mut blocks = document.name_section();
        let line = blocks
            .find(|it| *it.kind() == NodeKind::Paragraph)?
            .plain_text();
        let dashes = [" - ", " -- ", " – ", " — "].into_iter();
        let splits = dashes.filter_map(|dash| line.split_once(dash));
        let split = splits.min_by_key(|(name, _)| name.len());
        Some(Self {
            name: split.map_or(&*line, |(name, _)| name).trim().to_owned(),
            description: split.map(|(_, description)| description.trim().to_owned()),
        })
    }
}
