//! Choosing the sections of each file and reading their entries, or saying why there are none.

use miette::miette;

use super::conventions::Conventions;
use super::entry::Entry;
use super::format::{Harm, Text, by_pattern};
use super::manual::{Manual, Section};
use super::read::Reader;
use crate::pod::NodeKind;
use crate::source::Span;

/// The section in which manuals list their messages.
pub(crate) const USUAL_SECTION: &str = "DIAGNOSTICS";

/// The entries of all the files or, if there are none yet, the index of the file for the first.
pub(super) fn entries(
    manuals: &mut [Manual],
    conventions: &Conventions,
) -> miette::Result<(Vec<Entry>, Option<usize>)> {
    // A merge conflict may hide a section. Outside of those that are read, it may be an example.
    let sections = sections(manuals, conventions).or_else(|error| {
        manuals
            .iter()
            .try_for_each(|it| it.source.refuse_conflict())?;
        Err(error)
    })?;
    let (mut entries, mut vacant, mut is_new) = (Vec::new(), None, conventions.is_loose);
    for (index, (manual, sections)) in manuals.iter_mut().zip(sections).enumerate() {
        let overlaps = |a: Span, b: Span| a.start() < b.end() && b.start() < a.end();
        let matters = |conflict| sections.iter().any(|it| overlaps(it.extent, conflict));
        manual.source.refuse_conflict_where(matters)?;
        // A module's section may only say that it has no messages.
        is_new &=
            manual.module.is_some() || sections.iter().all(|it| is_blank(manual, it, conventions));
        manual.section = sections.first().cloned();
        vacant = vacant.or(sections.first().map(|_| index));
        read(manual, &sections, conventions, &mut entries);
    }
    match vacant.filter(|_| entries.is_empty()) {
        Some(index) if !is_new => Err(no_entries(manuals, &manuals[index], conventions)),
        vacant => Ok((entries, vacant)),
    }
}

fn read(
    manual: &mut Manual,
    sections: &[Section],
    conventions: &Conventions,
    entries: &mut Vec<Entry>,
) {
    let mut sections = sections.to_vec();
    if let Some(pattern) = &conventions.entry_pattern {
        let blocks = manual.blocks();
        let own_text = |section: &Section| match blocks.get(section.blocks.end) {
            Some(next) => Span::new(section.extent.start(), next.span().start()),
            None => section.extent,
        };
        let extents: Vec<_> = sections.iter().map(own_text).collect();
        let parsed = by_pattern(&manual.source, &extents, pattern);
        (manual.format, manual.document, manual.faults) = (&Text, parsed.document, parsed.faults);
        sections = vec![manual.whole()];
    }
    let is_within = |start| {
        sections
            .iter()
            .any(|section| section.extent.contains(start))
    };
    let is_minded = |harm| harm != Harm::MixedItems || !conventions.is_loose;
    let faults = &mut manual.faults;
    faults.retain(|fault| is_within(fault.span.start()) && is_minded(fault.harm));
    let blocks = manual.blocks();
    let mut reader = Reader::new(&manual.source, manual.format, conventions, entries);
    for section in sections {
        reader.read(&blocks[section.blocks]);
    }
}

/// For each file, the sections to read, from the top down.
fn sections(manuals: &[Manual], conventions: &Conventions) -> miette::Result<Vec<Vec<Section>>> {
    if conventions.sections.is_empty() {
        return Ok(usual_sections(manuals, conventions));
    }
    let titles = &conventions.sections;
    let has_modules = manuals.iter().any(|manual| manual.module.is_some());
    let is_to_come = |title: &str| has_modules && title.eq_ignore_ascii_case(USUAL_SECTION);
    let is_missing = |title: &&String| {
        manuals.iter().all(|manual| manual.section(title).is_none()) && !is_to_come(title)
    };
    if let Some(title) = titles.iter().find(is_missing) {
        return Err(no_section(manuals, title));
    }
    let of_manual = |manual: &Manual| {
        let mut found: Vec<_> = titles
            .iter()
            .filter_map(|title| manual.section(title))
            .collect();
        if found.is_empty() && manual.is_named && manual.module.is_none() {
            return Err(no_section(std::slice::from_ref(manual), &titles[0]));
        }
        found.sort_by_key(|section| section.blocks.start);
        found.dedup_by(|inner, outer| inner.blocks.start <= outer.blocks.end);
        Ok(found)
    };
    manuals.iter().map(of_manual).collect()
}

/// DIAGNOSTICS, or else the whole file. But where some files have that section, those that only
/// match a pattern and lack it have nothing to list. Nor has a Perl module that lacks it, unless it
/// is named for its messages: its items are its methods.
fn usual_sections(manuals: &[Manual], conventions: &Conventions) -> Vec<Vec<Section>> {
    let is_wanted = conventions.is_loose && conventions.entry_pattern.is_none();
    let usual = |manual: &Manual| is_wanted.then(|| manual.section(USUAL_SECTION)).flatten();
    let found: Vec<_> = manuals.iter().map(usual).collect();
    let has_any = found.iter().any(Option::is_some) || manuals.iter().any(|it| it.module.is_some());
    let or_whole = |(manual, section): (&Manual, Option<Section>)| {
        let is_list = manual.module.is_none() || manual.name().to_lowercase().contains("diag");
        let is_whole = is_list && (manual.is_named || !has_any);
        Vec::from_iter(section.or_else(|| is_whole.then(|| manual.whole())))
    };
    manuals.iter().zip(found).map(or_whole).collect()
}

/// Whether nothing has been written there but a title.
fn is_blank(manual: &Manual, section: &Section, conventions: &Conventions) -> bool {
    let blocks = &manual.blocks()[section.blocks.clone()];
    match (blocks, section.heading) {
        ([], Some(_)) => true,
        ([title], None) if conventions.entry_pattern.is_none() => {
            *title.kind() == NodeKind::Heading(1)
        }
        _ => {
            manual.source.text().trim().is_empty()
                && conventions.entry_pattern.is_none()
                && manual.format.has_variables()
        }
    }
}

fn name_of(manuals: &[Manual]) -> String {
    match manuals {
        [only] => only.name().to_owned(),
        _ => format!("the catalog, in {} files,", manuals.len()),
    }
}

fn no_section(manuals: &[Manual], title: &str) -> miette::Report {
    let wanted = title.to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        strsim::jaro_winkler(&wanted, &name) + strsim::sorensen_dice(&wanted, &name)
    };
    let titles = manuals
        .iter()
        .flat_map(|manual| manual.titles().map(move |it| (it.0, manual)));
    let nearest = titles.min_by(|a, b| likeness(&b.0).total_cmp(&likeness(&a.0)));
    let help = match nearest {
        Some((name, manual)) => format!("the nearest is \"{name}\", in {}", manual.name()),
        None => format!(
            "read as {}, it has no sections at all; `catalog-format` names another format",
            manuals[0].format.name()
        ),
    };
    miette!(
        help = help,
        "{} has no {} {title}",
        name_of(manuals),
        manuals[0].format.heading()
    )
}

fn no_entries(manuals: &[Manual], first: &Manual, conventions: &Conventions) -> miette::Report {
    let under = match &conventions.sections[..] {
        [] => String::new(),
        titles => format!(" under {} {}", first.format.heading(), titles.join(" or ")),
    };
    let fullest = manuals.iter().flat_map(|manual| {
        let blocks = manual.blocks();
        manual.titles().map(move |(title, _, index)| {
            let section = manual.section_at(&blocks, index);
            let holders = manual.format.holders(&blocks[section.blocks]);
            let items = holders.iter().flat_map(|it| it.descendants().chain([*it]));
            let is_entry =
                |kind: &NodeKind| matches!(kind, NodeKind::Item(_) | NodeKind::Heading(_));
            (
                items
                    .filter(|it| is_entry(it.kind()) && it.text().contains(' '))
                    .count(),
                title,
                manual.name(),
            )
        })
    });
    let is_likely = |title: &str| {
        ["diag", "error", "message", "warning"]
            .iter()
            .any(|it| title.to_lowercase().contains(it))
    };
    let nearest = fullest
        .filter(|it| it.0 > 0)
        .max_by_key(|it| (is_likely(&it.1), it.0));
    let mut help = first.format.advice().to_owned();
    if let Some((_, title, name)) = nearest {
        help += &format!("\nthe nearest section that has some is \"{title}\", in {name}");
    }
    miette!(help = help, "{} has no entries{under}", name_of(manuals))
}
