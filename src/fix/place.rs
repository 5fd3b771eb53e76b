//! Where in the catalog each stub goes.

use super::splice::Insertion;
use super::stub::Stub;
use crate::catalog::{Catalog, Order, Sorted};
use crate::pod::NodeKind;
use crate::source::Span;

/// The regions that speak of the entry after them. Any other goes with the entry before it.
const INTRODUCTIONS: [&str; 2] = ["comment", "diagnostics"];

/// The text to put in for each stub, from the top of the file down.
pub(super) fn insertions(catalog: &Catalog, stubs: &[Stub]) -> Vec<Insertion> {
    let mut sorted: Vec<_> = stubs
        .iter()
        .map(|stub| (stub.message.sort_key(), stub))
        .collect();
    sorted.sort_by(|a, b| (&a.0, a.1.message.text()).cmp(&(&b.0, b.1.message.text())));
    let regions = trailing_regions(catalog);
    let mut insertions = Vec::new();
    for list in catalog.lists() {
        let order = Order::new(list);
        for (key, stub) in sorted.iter().filter(|(_, stub)| stub.list == list[0].list) {
            let pod = catalog.stub_for(list, &stub.message, &stub.tags);
            // Entries with no text, which only the last can be, would take the stub's for theirs.
            let earlier = order.groups[..position(&order, key)].iter();
            insertions.push(match earlier.rev().find_map(|group| group[0].text) {
                Some(text) => Insertion {
                    offset: end_of_entry(catalog, text, &regions),
                    text: format!("\n\n{pod}"),
                },
                None => Insertion {
                    offset: list[0].command.start(),
                    text: format!("{pod}\n\n"),
                },
            });
        }
    }
    insertions.sort_by_key(|insertion| insertion.offset);
    insertions
}

/// How many groups come before a new entry. If misplaced ones lie between its two neighbours, it
/// goes beside the neighbour that it is more like.
fn position(order: &Order, key: &str) -> usize {
    let likeness = |neighbour: &Sorted| {
        let pairs = key.bytes().zip(neighbour.key.bytes());
        pairs.take_while(|(a, b)| a == b).count()
    };
    match order.neighbours(key) {
        (Some(previous), Some(next)) if likeness(next) > likeness(previous) => next.group,
        (Some(previous), _) => previous.group + 1,
        (None, next) => next.map_or(0, |next| next.group),
    }
}

fn trailing_regions(catalog: &Catalog) -> Vec<Span> {
    let nodes = catalog.document.root().descendants();
    let regions = nodes.filter(|node| {
        matches!(node.kind(), NodeKind::Region(region) if !INTRODUCTIONS.contains(&&*region.target))
    });
    regions.map(|node| node.span()).collect()
}

/// The end of the last line of an entry with this text.
fn end_of_entry(catalog: &Catalog, text: Span, regions: &[Span]) -> usize {
    let source = &catalog.source;
    let mut end = text.end();
    for region in &regions[regions.partition_point(|region| region.start() < text.end())..] {
        if !source
            .slice(Span::new(end, region.start()))
            .trim_start()
            .is_empty()
        {
            break;
        }
        end = end.max(region.end());
    }
    source.line_span(source.line_of(end)).end()
}
