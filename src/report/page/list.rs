//! The list of messages, each of which opens to its entry and its calls.

use maud::{Markup, html};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Page;
use super::item::{Item, Items, Kind};
use super::overview::Facet;
use super::snippet::snippet;
use crate::catalog::{Entry, Manual, Style};
use crate::coverage::Row;
use crate::message::Message;
use crate::pod::html::BodyOptions;
use crate::pod::{Link, Node};
use crate::rules::Severity;
use crate::rules::{Excuse, Finding};
use crate::scan::Content;
use crate::source::Place;
use crate::terminal::{printable, printable_lines};

/// A message with more calls has the rest behind a fold.
const CALLS_SHOWN: usize = 6;

pub(super) struct List<'a, 'c> {
    page: &'a Page<'a, 'c>,
    items: &'a Items<'a>,
    pod: BodyOptions,
    /// By the name of each file of the catalog: its blocks, and those of its outermost lists.
    blocks: FxHashMap<&'a str, [Vec<Node<'a>>; 2]>,
    /// The id of an item that shows each entry, by the entry's key.
    entry_ids: FxHashMap<&'a str, &'a str>,
}

impl<'a, 'c> List<'a, 'c> {
    pub fn new(page: &'a Page<'a, 'c>, items: &'a Items<'a>) -> Self {
        let blocks_of = |manual: &'a Manual| {
            let blocks = manual.blocks();
            let inner = blocks.iter().flat_map(|block| block.children()).collect();
            (manual.name(), [blocks, inner])
        };
        let mut entry_ids = FxHashMap::default();
        for item in &items.all {
            for key in item.entries.iter().map(|entry| entry.message.key()) {
                let is_own = item.message.is_some_and(|message| message.key() == key);
                if is_own || !entry_ids.contains_key(key) {
                    entry_ids.insert(key, item.id.as_str());
                }
            }
        }
        Self {
            page,
            items,
            pod: BodyOptions {
                heading_level: 3,
                ..BodyOptions::default()
            },
            blocks: page.catalog.manuals.iter().map(blocks_of).collect(),
            entry_ids,
        }
    }

    pub fn other_findings(&self) -> Markup {
        html! {
            @if !self.items.other_findings.is_empty() {
                details.panel.others {
                    summary { h2 { "Other findings " small { (self.items.other_findings.len()) } } }
                    @for finding in &self.items.other_findings { (self.finding(finding)) }
                }
            }
        }
    }

    pub fn messages(&self) -> Markup {
        let items: Vec<_> = self.items.all.par_iter().map(|it| self.item(it)).collect();
        html! {
            section #messages tabindex="-1" {
                h2 { "Messages " small #shown role="status" {} }
                (self.controls())
                div #list { @for item in &items { (item) "\n" } }
                p #nothing hidden { "No message matches." }
            }
        }
    }

    /// They do nothing without the script, which is what shows them.
    fn controls(&self) -> Markup {
        let all = &self.items.all;
        let filter = |name: &str, label: &str, count: usize| {
            html! {
                @if count > 0 {
                    label class={ "chip " (name) } {
                        input type="radio" name="kind" value=(name) checked[name == "all"];
                        (label) " " small { (count) }
                    }
                }
            }
        };
        let with_findings = all.iter().filter(|item| item.standing().next().is_some());
        html! {
            form #controls role="search" autocomplete="off" hidden {
                input #search type="search" spellcheck="false" aria-label="Search the messages"
                    aria-keyshortcuts="/" placeholder="Search, or paste a message";
                div.chips role="radiogroup" aria-label="Status" {
                    (filter("all", "all", all.len()))
                    (filter("has-findings", "with findings", with_findings.count()))
                    @for kind in Kind::ALL {
                        (filter(kind.name(), kind.name(), all.iter().filter(|it| it.kind == kind).count()))
                    }
                }
                button #group.chip type="button" title="Remove this filter" hidden {}
            }
        }
    }

    fn item(&self, item: &Item) -> Markup {
        let keys = |facet: Facet| {
            facet
                .groups_of(item)
                .into_iter()
                .map(move |it| facet.key(&it))
        };
        let groups: Vec<_> = Facet::ALL.into_iter().flat_map(keys).collect();
        let worst = item.standing().map(|finding| finding.severity).max();
        let (first_calls, more_calls) = item.calls.split_at(item.calls.len().min(CALLS_SHOWN));
        html! {
            details.item.(item.kind.name()).has-findings[worst.is_some()]
                id=(item.id) data-groups=(groups.join("\n")) {
                summary {
                    span.kind { (item.kind.name()) }
                    span.message { (title(item)) }
                    span.where {
                        @if let Some(severity) = worst.map(Severity::name) {
                            span class=(severity) { (severity) } " "
                        }
                        @if let Some(first) = item.calls.first() { (first.site.name) }
                        @if item.calls.len() > 1 { " +" (item.calls.len() - 1) }
                    }
                }
                div.body {
                    @for finding in &item.findings { (self.finding(finding)) }
                    @if item.coverage().is_none() { p.remark { (remark(item)) } }
                    @for entry in &item.entries { (self.entry(entry, item)) }
                    @for row in first_calls { (self.call(row)) }
                    @if !more_calls.is_empty() {
                        details.more {
                            summary { (more_calls.len()) " more" }
                            @for row in more_calls { (self.call(row)) }
                        }
                    }
                    a.permalink href={ "#" (item.id) } { "Link to this message" }
                }
            }
        }
    }

    fn finding(&self, finding: &Finding) -> Markup {
        let grade = match finding.excuse {
            None => finding.severity.name(),
            Some(Excuse::Exception) => "exception",
            Some(Excuse::Baseline) => "baseline",
        };
        html! {
            div.finding {
                p {
                    span.grade.(grade) { (grade) } " " (printable(&finding.headline)) " "
                    small { (finding.rule.name) " at " (self.place(&finding.place)) }
                }
                @if let Some(help) = &finding.help { p.help { (printable_lines(help)) } }
            }
        }
    }

    fn entry(&self, entry: &Entry, item: &Item) -> Markup {
        let [outer, inner] = &self.blocks[entry.source.name()];
        let blocks = match entry.style {
            Style::Heading(_) => outer,
            Style::Item | Style::Bullet => inner,
        };
        let text = entry.text.unwrap_or_default();
        let first = blocks.partition_point(|block| block.span().start() < text.start());
        let blocks = blocks[first..]
            .iter()
            .take_while(|it| text.contains(it.span().start()));
        html! {
            div.entry {
                p.caption {
                    (self.place(&entry.place_of(entry.command)))
                    @if item.message != Some(&entry.message) { " " code { (entry.message) } }
                }
                (self.pod.fragment(blocks.copied(), &|link| self.entry_url(link)))
            }
        }
    }

    /// A link within the catalog leads to the item of the entry that it names, or nowhere.
    fn entry_url(&self, link: &Link) -> Option<String> {
        link.page.is_none().then(|| {
            let named = Message::new(link.section.as_deref().unwrap_or_default());
            let id = self.entry_ids.get(named.key());
            id.map(|id| format!("#{id}")).unwrap_or_default()
        })
    }

    fn call(&self, row: &Row) -> Markup {
        let site = row.site;
        let of_family = row.variant.filter(|variant| variant.family.is_some());
        let (first_line, end_line) = (site.name.line(), site.end_line());
        // An annotation on the line above is shown with the call.
        let is_above = |it: &&Place| it.file() == site.name.file() && it.line() + 1 == first_line;
        let above = site
            .origin
            .as_ref()
            .filter(|_| site.is_annotated)
            .filter(is_above);
        let lines = above.map_or(first_line, Place::line)..end_line + 1;
        html! {
            div.call {
                p.caption {
                    (self.place(&site.name))
                    @if let Some(variant) = of_family { " " code { (printable(variant.wording.text())) } }
                }
                (snippet(&site.argument, lines))
                @if let Some(origin) = site.origin.as_ref().filter(|_| above.is_none()) {
                    p.caption { "The text is at " (self.place(origin)) }
                    (snippet(origin, origin.line()..origin.line() + 1))
                }
            }
        }
    }

    fn place(&self, place: &Place) -> Markup {
        let prefix = &self.page.report.repository_prefix;
        html! { a href=[self.page.source_url.map(|url| url.of(place, prefix))] { (place) } }
    }
}

/// The message or, for a call that shows none, the function.
fn title(item: &Item) -> Markup {
    html! {
        @match (item.message, item.calls.first()) {
            (Some(message), _) if !message.text().is_empty() => (printable(message.text())),
            (_, Some(row)) => i { (row.site.function) "(…)" },
            _ => {},
        }
    }
}

/// Why an item is neither documented nor a gap.
fn remark(item: &Item) -> String {
    match item.calls.first().map(|row| &row.site.content) {
        Some(Content::Skipped(_, reason)) => format!("{}: {reason}.", item.kind.meaning()),
        _ => format!("{}.", item.kind.meaning()),
    }
}
