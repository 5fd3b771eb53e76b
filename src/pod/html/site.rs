//! The pages of a folder, with links between them and a contents page.

use maud::html;
use rustc_hash::FxHashMap;

use super::outline::Outline;
use super::page::{Name, Setting};
use super::url::{encode_path, fragment};
use super::{Anchors, PageOptions};
use crate::pod::{Document, Index, Link, Page, Target};

/// Folders that are no part of a page's name: `lib/Tea/Pot.pm` is `Tea::Pot`.
const UNNAMED_FOLDERS: [&str; 5] = ["lib", "pod", "pods", "bin", "script"];

/// One document of a [`Site`].
#[derive(Debug)]
pub(crate) struct SitePage {
    /// Where its page goes, from the top folder, with `/` and without `.html`.
    stem: String,
    /// What its path calls it.
    path_name: String,
    document: Document,
    anchors: Page,
    outline: Outline,
}

/// Documents that are written together.
#[derive(Debug)]
pub(crate) struct Site<'a> {
    pages: &'a [SitePage],
    options: &'a PageOptions,
    by_name: FxHashMap<&'a str, &'a SitePage>,
    /// The same pages by their stems, which unlike names are unique.
    index: Index<'a>,
    contents_file: Option<String>,
}

impl SitePage {
    pub fn new(stem: String, document: Document, anchors: Anchors) -> Self {
        let parts: Vec<_> = stem.split('/').collect();
        let folders = &parts[..parts.len() - 1];
        let unnamed = folders.iter().rposition(|it| UNNAMED_FOLDERS.contains(it));
        Self {
            path_name: parts[unnamed.map_or(0, |last| last + 1)..].join("::"),
            anchors: Page::of(&document),
            outline: Outline::of(&document, anchors),
            stem,
            document,
        }
    }

    /// The path of its page from the top folder.
    pub fn file(&self) -> String {
        format!("{}.html", self.stem)
    }

    /// Its path's name, unless NAME gives a fuller one, as for the `Pot.pm` of `Tea::Pot`.
    fn name(&self) -> &str {
        let last_part = self.path_name.rsplit("::").next();
        let declared = self.anchors.name();
        let agreeing = declared.filter(|name| name.rsplit("::").next() == last_part);
        agreeing.unwrap_or(&self.path_name)
    }
}

impl<'a> Site<'a> {
    /// If pages share a name, links lead to the first.
    pub fn new(pages: &'a [SitePage], options: &'a PageOptions) -> Self {
        let declared = pages.iter().filter_map(|it| Some((it.anchors.name()?, it)));
        let by_path = pages.iter().map(|it| (it.path_name.as_str(), it));
        let mut index = Index::default();
        for page in pages {
            index.insert(&page.stem, &page.anchors);
        }
        let by_name = by_path.chain(declared).rev().collect();
        Self {
            pages,
            options,
            by_name,
            index,
            contents_file: None,
        }
    }

    /// Adds a contents page, which every page links to. Gives its file and its HTML.
    pub fn add_contents(&mut self, title: &str) -> (String, String) {
        // Some file systems ignore case.
        let is_taken = |stem: &str| {
            self.pages
                .iter()
                .any(|it| it.stem.eq_ignore_ascii_case(stem))
        };
        let mut stem = "index".to_owned();
        while is_taken(&stem) {
            stem.insert(0, '_');
        }
        let mut pages: Vec<_> = self.pages.iter().collect();
        pages.sort_by_cached_key(|page| page.name().to_lowercase());
        let content = html! {
            h1 { (title) } "\n"
            ul.pages {
                "\n"
                @for page in pages {
                    li {
                        a href=(encode_path(page.file())) { (page.name()) }
                        @if let Some(text) = Name::of(&page.document).and_then(|it| it.description) {
                            " " (text)
                        }
                    }
                    "\n"
                }
            }
        };
        let file = self.contents_file.insert(format!("{stem}.html"));
        (
            file.clone(),
            self.options
                .framed(title, "", |out| out.push_str(&content.0)),
        )
    }

    pub fn render(&self, page: &SitePage) -> String {
        let root = "../".repeat(page.stem.matches('/').count());
        let local_url = |link: &Link| {
            let Some(name) = link.page_name() else {
                return Some(self.fragment(page, link));
            };
            let target = self.by_name.get(name)?;
            let file = encode_path(target.file());
            Some(format!("{root}{file}{}", self.fragment(target, link)))
        };
        let setting = Setting {
            name: page.name(),
            root: &root,
            contents: self.contents_file.as_deref(),
            local_url: &local_url,
        };
        self.options
            .render_in(&page.document, &page.outline, &setting)
    }

    /// With the target at hand, a link can find the item that it names by its first word, or one
    /// whose id has a number added.
    fn fragment(&self, target: &SitePage, link: &Link) -> String {
        let page = Some(target.stem.clone());
        let id = match self.index.follow(&Link {
            page,
            ..link.clone()
        }) {
            Target::Anchor(anchor) | Target::Several(&[anchor, ..]) => {
                target.outline.id(anchor.span)
            }
            _ => None,
        };
        id.map_or_else(|| fragment(link), |id| format!("#{id}"))
    }
}
