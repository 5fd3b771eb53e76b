//! Where in the catalog each stub goes.

use super::section;
use super::splice::Insertion;
use super::stub::{Destination, Stub};
use crate::catalog::format::Markup;
use crate::catalog::{Catalog, Manual, Order, PLACEHOLDER, Sorted, Surroundings, USUAL_SECTION};
use crate::pod::NodeKind;
use crate::source::{Source, Span};

/// The regions that speak of the entry after them. Any other goes with the entry before it.
const INTRODUCTIONS: [&str; 2] = ["comment", "diagnostics"];

/// The text to put into one file, from the top down, and for how many of the stubs. It fails
/// with the reason why an entry cannot be written.
pub(super) fn insertions(
    catalog: &Catalog,
    index: usize,
    stubs: &[Stub],
) -> Result<(Vec<Insertion>, usize), &'static str> {
    let manual = &catalog.manuals[index];
    let mut sorted: Vec<_> = stubs
        .iter()
        .map(|stub| (stub.message.sort_key(), stub))
        .collect();
    sorted.sort_by(|a, b| (&a.0, a.1.message.text()).cmp(&(&b.0, b.1.message.text())));
    let first = sorted.iter().map(|(_, stub)| *stub);
    let first: Vec<_> = first
        .filter(|stub| stub.destination == Destination::FirstList(index))
        .collect();
    if !first.is_empty() {
        return Ok((vec![first_list(catalog, manual, &first)?], first.len()));
    }
    let regions = trailing_regions(manual);
    let mut insertions = Vec::new();
    for list in catalog
        .lists()
        .filter(|list| list[0].source.name() == manual.name())
    {
        let (order, surroundings) = (Order::new(list), catalog.surroundings(list));
        for (key, stub) in sorted
            .iter()
            .filter(|(_, stub)| stub.destination == Destination::List(list[0].list))
        {
            let Markup { text, gap } =
                surroundings.write(&stub.message, &stub.tags, PLACEHOLDER)?;
            // Entries with no text, which only the last can be, would take the stub's for theirs.
            let earlier = order.groups[..position(&order, key)].iter();
            insertions.push(match earlier.rev().find_map(|group| group[0].text) {
                Some(before) => Insertion {
                    offset: end_of_entry(&manual.source, before, &regions),
                    text: format!("{gap}{text}"),
                },
                None => Insertion {
                    offset: line_at(&manual.source, list[0].command.start()).start(),
                    text: format!("{text}{gap}"),
                },
            });
        }
    }
    insertions.sort_by_key(|insertion| insertion.offset);
    let count = insertions.len();
    Ok((insertions, count))
}

/// All the stubs of a file that has no entry yet, under its heading.
fn first_list(
    catalog: &Catalog,
    manual: &Manual,
    stubs: &[&Stub],
) -> Result<Insertion, &'static str> {
    let heading = manual.section.as_ref().and_then(|section| section.heading);
    let surroundings = Surroundings {
        format: manual.format,
        list: &[],
        level: heading.map_or(1, |(level, _)| level),
    };
    let write = |stub: &&Stub| surroundings.write(&stub.message, &stub.tags, PLACEHOLDER);
    let entries = stubs.iter().map(write).collect::<Result<Vec<_>, _>>()?;
    let gap = entries.first().map_or("", |entry| entry.gap);
    let entries: Vec<_> = entries.into_iter().map(|entry| entry.text).collect();
    let list = manual.format.first_list(&entries.join(gap));
    if manual.module.is_some() {
        let title = catalog
            .conventions
            .sections
            .first()
            .map_or(USUAL_SECTION, String::as_str);
        let existing = manual
            .section
            .as_ref()
            .and_then(|it| section::at_end_of(manual, it, &list));
        return Ok(existing.unwrap_or_else(|| section::new_section(manual, title, &list)));
    }
    let text = manual.source.text();
    Ok(
        match heading.map_or(text.trim_end().len(), |(_, span)| span.end()) {
            0 => Insertion {
                offset: 0,
                text: format!("{list}\n"),
            },
            end => Insertion {
                offset: line_at(&manual.source, end).end(),
                text: format!("{gap}{list}"),
            },
        },
    )
}

fn line_at(source: &Source, offset: usize) -> Span {
    source.line_span(source.line_of(offset))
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

fn trailing_regions(manual: &Manual) -> Vec<Span> {
    let nodes = manual.document.root().descendants();
    let regions = nodes.filter(|node| {
        matches!(node.kind(), NodeKind::Region(region) if !INTRODUCTIONS.contains(&&*region.target))
    });
    regions.map(|node| node.span()).collect()
}

/// The end of the last line of an entry with this text.
fn end_of_entry(source: &Source, text: Span, regions: &[Span]) -> usize {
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
    line_at(source, end).end()
}
