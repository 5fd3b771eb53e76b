//! The top of the page: the totals, and bars by file, severity and category.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use maud::{Markup, html};

use super::Page;
use super::item::{Item, Items, Kind};
use crate::coverage::Status;
use crate::wording::counted;

/// From left to right in a bar.
const STATUSES: [Status; 4] = [
    Status::Documented,
    Status::Excepted,
    Status::Covered,
    Status::Undocumented,
];

const FILES_SHOWN: usize = 14;
const CATEGORIES_SHOWN: usize = 5;

/// How many messages have each of [`STATUSES`].
#[derive(Clone, Copy, Default)]
struct Tally([usize; 4]);

/// A way to group messages. Choosing a group filters the list.
#[derive(Clone, Copy)]
pub(super) enum Facet {
    File,
    Severity,
    Category,
}

impl Facet {
    pub const ALL: [Self; 3] = [Self::File, Self::Severity, Self::Category];

    /// The groups that an item is in.
    pub fn groups_of(self, item: &Item) -> Vec<String> {
        match self {
            Self::File => item.files().into_iter().map(String::from).collect(),
            Self::Category => item.categories().into_iter().map(String::from).collect(),
            Self::Severity => match item.severities() {
                letters if letters.is_empty() => vec!["not stated".to_owned()],
                letters => letters.into_iter().map(severity_name).collect(),
            },
        }
    }

    /// What the script calls a group.
    pub fn key(self, group: &str) -> String {
        format!("{}: {group}", self.name())
    }

    fn name(self) -> &'static str {
        match self {
            Self::File => "File",
            Self::Severity => "Severity",
            Self::Category => "Category",
        }
    }
}

fn severity_name(letter: char) -> String {
    let meaning = match letter {
        'F' => " fatal error",
        'W' => " optional warning",
        'S' => " default warning",
        'D' => " deprecation",
        'P' => " internal error",
        'X' => " untrappable error",
        'A' => " from another program",
        _ => "",
    };
    format!("({letter}){meaning}")
}

impl Tally {
    fn add(&mut self, status: Status) {
        for (count, own) in self.0.iter_mut().zip(STATUSES) {
            *count += usize::from(own == status);
        }
    }

    fn all(self) -> usize {
        self.0.iter().sum()
    }

    fn documented(self) -> usize {
        self.0[0]
    }

    /// The messages that lack an entry and have no exception.
    fn gaps(self) -> usize {
        let [_, _, covered, undocumented] = self.0;
        covered + undocumented
    }

    fn badness(self) -> (usize, usize, Reverse<usize>) {
        let not_documented = self.all() - self.documented();
        (self.gaps(), not_documented, Reverse(self.documented()))
    }

    fn bar(self) -> Markup {
        let parts = || STATUSES.iter().zip(self.0).filter(|&(_, count)| count > 0);
        let words: Vec<_> = parts()
            .map(|(it, count)| format!("{count} {}", it.name()))
            .collect();
        let words = words.join(", ");
        html! {
            span.bar role="img" aria-label=(words) title=(words) {
                @for (status, count) in parts() {
                    span class={ (status.name()) " share-" ((count * 100).div_ceil(self.all())) } {}
                }
            }
        }
    }
}

/// The widths that a part of a bar can have, in percent. The page's policy allows no `style`
/// attribute.
pub(super) fn share_classes() -> String {
    let class = |share| format!(".share-{share} {{ flex-grow: {share}; }}\n");
    (1..=100).map(class).collect()
}

/// Every figure is one of JSON's `summary`, and is marked with its name there.
pub(super) fn totals(page: &Page) -> Markup {
    let summary: BTreeMap<_, _> = page.report.summary().into_iter().collect();
    let count = |name: &str| summary.get(name).copied().unwrap_or_default();
    let figure = |name: &str| html! { b data-total=(name) { (count(name)) } };
    let phrase = |name: &str, one: &str, several: &str| {
        html! { (figure(name)) " " (if count(name) == 1 { one } else { several }) }
    };
    let tally = Tally(STATUSES.map(|status| count(status.name())));
    html! {
        header {
            h1 { (page.title) " " span { "message coverage" } }
            p.verdict {
                span.error[count("errors") > 0] { (phrase("errors", "error", "errors")) }
                span.warning[count("warnings") > 0] { (phrase("warnings", "warning", "warnings")) }
                span { (phrase("excused", "excused", "excused")) }
            }
        }
        section.panel.totals aria-label="Totals" {
            p.headline {
                // Rounded down, so that 100% means all.
                @if let Some(share) = (tally.documented() * 100).checked_div(tally.all()) {
                    strong { (share) "%" } " of "
                }
                (phrase("messages", "message", "messages"))
                " documented in " code { (page.catalog.name()) }
            }
            (tally.bar())
            div.tiles {
                @for kind in STATUSES.map(Kind::Emitted) {
                    @let filter = (count(kind.name()) > 0).then(|| kind.name());
                    a.tile.(kind.name()) href=[filter.and(Some("#messages"))] data-kind=[filter] {
                        (figure(kind.name())) " " span.kind { (kind.name()) } " "
                        small { (kind.meaning()) }
                    }
                }
            }
            p.scope {
                (phrase("sites", "call", "calls")) " in " (phrase("files", "file", "files"))
                ", against " (phrase("entries", "entry", "entries")) ". Of the calls, "
                (phrase("skipped", "is skipped", "are skipped")) " and "
                (phrase("dynamic", "has", "have")) " a text known only at run time."
            }
        }
    }
}

pub(super) fn breakdowns(items: &Items) -> Markup {
    html! {
        div.breakdowns {
            (breakdown(items, Facet::File, FILES_SHOWN))
            div {
                (breakdown(items, Facet::Severity, usize::MAX))
                (breakdown(items, Facet::Category, CATEGORIES_SHOWN))
            }
        }
    }
}

/// The worst `shown` groups, and the rest behind a fold.
fn breakdown(items: &Items, facet: Facet, shown: usize) -> Markup {
    let mut groups = BTreeMap::<_, Tally>::new();
    for item in &items.all {
        let Some(status) = item.coverage() else {
            continue;
        };
        for group in facet.groups_of(item) {
            groups.entry(group).or_default().add(status);
        }
    }
    let mut groups = Vec::from_iter(groups);
    groups.sort_by_key(|(_, tally)| Reverse(tally.badness()));
    let (first, rest) = groups.split_at(shown.min(groups.len()));
    let bars = |groups: &[(String, Tally)]| {
        html! {
            ul.bars {
                @for (group, tally) in groups {
                    li {
                        a href="#messages" data-group=(facet.key(group)) {
                            @for part in group.split_inclusive('/') { (part) wbr; }
                        }
                        (tally.bar())
                        span.gaps { @if tally.gaps() > 0 { (counted(tally.gaps(), "gap")) } }
                        span.count { (tally.documented()) " of " (tally.all()) }
                    }
                }
            }
        }
    };
    html! {
        @if !groups.is_empty() {
            section.panel {
                h2 { "By " (facet.name().to_lowercase()) " " small { "most gaps first" } }
                (bars(first))
                @if !rest.is_empty() {
                    details.more { summary { (rest.len()) " more" } (bars(rest)) }
                }
            }
        }
    }
}
