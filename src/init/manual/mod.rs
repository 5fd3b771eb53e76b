//! Which of a project's documents are its catalog.

mod codes;
mod plain;
mod pool;
mod sections;

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rayon::prelude::*;

use crate::catalog::{Conventions, Manual, USUAL_SECTION, format};
use crate::project::{Project, SourceFile};
pub(super) use codes::{Codes, is_code};
use plain::Listing;
pub(super) use pool::{Owner, Pool};
pub(super) use sections::Part;

/// The folders of copies, and of documents that are not the project's own.
const COPIES: [&str; 7] = [
    "blib",
    "inc",
    "local",
    "vendor",
    "third_party",
    "node_modules",
    "regress",
];
/// What the names of the files that tell of the past start with.
const HISTORIES: [&str; 6] = ["change", "news", "history", "release", "relnotes", "todo"];
/// The files that are made from the others, and only point into them.
const INDEXES: [&str; 2] = ["tags", "index"];
const TEXT_EXTENSIONS: [&str; 8] = [
    "txt", "text", "rst", "adoc", "asciidoc", "html", "xml", "org",
];

/// The catalog that was found.
#[derive(Debug, Default)]
pub(super) struct Choice {
    pub paths: Vec<String>,
    pub sections: Vec<String>,
    pub entry_pattern: Option<String>,
    pub code_pattern: Option<String>,
    /// The texts of the pool that it lists.
    pub texts: BTreeSet<usize>,
    /// Whether most of its entries are for other things than messages.
    pub is_mixed: bool,
    /// The best section of each other file that lists any.
    pub others: Vec<Part>,
}

pub(super) fn choose(
    project: &Project,
    pool: &Pool,
    codes: Option<&Codes>,
) -> miette::Result<Option<Choice>> {
    let mut files = project.non_test_files(is_document)?;
    // A page that is made from a template beside it is not the one to edit.
    let templates = files.iter().filter_map(|it| it.name.strip_suffix("in"));
    let made: BTreeSet<_> = templates
        .map(|it| it.trim_end_matches('.').to_owned())
        .collect();
    files.retain(|file| !made.contains(&file.name));
    let parts_of = |file: &SourceFile| {
        let manual = Manual::read(&file.path, &file.name, &Conventions::loose()).ok()?;
        Some(sections::parts(&manual, pool, codes))
    };
    let marked_up = files.par_iter().filter(|file| !is_text(&file.name));
    let mut parts: Vec<_> = marked_up.filter_map(parts_of).flatten().collect();
    // A section within another is as good if it lists as many, and the title speaks for a few.
    parts.sort_by_cached_key(|part| {
        let worth = part.listed() * if part.is_titled { 5 } else { 4 };
        let worth = worth * if part.may_be_generated { 9 } else { 10 };
        let depth = part.file.matches('/').count();
        let order = (
            part.may_be_generated,
            depth,
            part.file.len(),
            part.file.clone(),
        );
        (
            Reverse((worth, part.is_usual())),
            part.entries,
            part.title.is_none(),
            order,
        )
    });
    let listing = best_listing(project, &files, pool, codes);
    // A format that is known gives better spans and texts, and takes stubs.
    let by_markup = parts.first().map_or(0, Part::listed);
    let (mut choice, has_codes) = match listing.filter(|it| it.listed * 4 > by_markup * 5) {
        Some(listing) => {
            let has_codes = listing.texts.is_empty();
            let choice = Choice {
                paths: vec![listing.path],
                entry_pattern: Some(listing.entry_pattern),
                texts: listing.texts,
                is_mixed: listing.is_mixed,
                ..Choice::default()
            };
            (choice, has_codes)
        }
        None if parts.is_empty() => return Ok(None),
        None => (of_parts(&parts), !parts[0].codes.is_empty()),
    };
    choice.code_pattern = codes.filter(|_| has_codes).map(|it| it.pattern.to_string());
    let mut seen: BTreeSet<_> = choice.paths.iter().cloned().collect();
    choice.others = parts
        .into_iter()
        .filter(|it| seen.insert(it.file.clone()))
        .collect();
    Ok(Some(choice))
}

/// The best way to find entries by a pattern.
fn best_listing(
    project: &Project,
    files: &[SourceFile],
    pool: &Pool,
    codes: Option<&Codes>,
) -> Option<Listing> {
    let read = |file: &SourceFile| {
        let source = project.read_source(file).ok()?;
        let is_unmarked = is_text(&file.name) || format::by_content(source.text()).is_none();
        let listing = is_unmarked.then(|| plain::listing(&source, pool)).flatten();
        let has_codes = codes.is_some_and(|it| it.pattern.is_match(source.text()));
        Some((listing, has_codes.then_some(source)))
    };
    let (listings, coded): (Vec<_>, Vec<_>) = files.par_iter().filter_map(read).unzip();
    let coded: Vec<_> = coded.into_iter().flatten().collect();
    let by_codes = codes.and_then(|codes| codes.listing(&coded));
    let listings = listings.into_iter().flatten().chain(by_codes);
    listings.max_by_key(|it| (it.listed, Reverse(it.path.clone())))
}

/// The best part, and each further one that mostly lists other messages.
fn of_parts(parts: &[Part]) -> Choice {
    let (mut choice, mut codes) = (Choice::default(), BTreeSet::new());
    for (index, part) in parts.iter().enumerate() {
        let new = part
            .texts
            .difference(&choice.texts)
            .count()
            .max(part.codes.difference(&codes).count());
        // The same titles apply to every file, so whole files do not mix with sections.
        let is_like_first = part.title.is_some() == parts[0].title.is_some();
        let is_namesake = part.title.is_some() && part.title == parts[0].title || part.is_usual();
        let is_neighbour = choice.paths.contains(&part.file) && part.listed() * 2 >= part.entries;
        let adds = match is_namesake {
            true => new * 3 >= part.listed().max(1),
            false => new * 2 > part.listed() && new > 1,
        };
        let is_likely = part.is_titled || !parts[0].is_titled || is_neighbour;
        if index == 0 || is_like_first && adds && is_likely {
            choice.texts.extend(&part.texts);
            codes.extend(part.codes.iter().cloned());
            add_once(&mut choice.paths, &part.file);
            part.title
                .iter()
                .for_each(|title| add_once(&mut choice.sections, title));
        }
    }
    if matches!(&choice.sections[..], [only] if only.eq_ignore_ascii_case(USUAL_SECTION)) {
        choice.sections.clear();
    }
    choice
}

fn add_once(list: &mut Vec<String>, item: &str) {
    if !list.iter().any(|it| it.eq_ignore_ascii_case(item)) {
        list.push(item.to_owned());
    }
}

fn is_document(name: &str) -> bool {
    let (folders, file) = name.rsplit_once('/').unwrap_or(("", name));
    let (file, is_in_docs) = (
        file.to_lowercase(),
        folders.split('/').any(|it| it.starts_with("doc")),
    );
    let extension = file.trim_end_matches(".in").rsplit_once('.').map(|it| it.1);
    let is_page = extension.is_some_and(|it| {
        matches!(it, "man" | "roff" | "nroff")
            || it.len() <= 4
                && matches!(
                    it.as_bytes(),
                    [b'1'..=b'9'] | [b'1'..=b'9', b'a'..=b'z', ..]
                )
    });
    let is_plain = extension.is_none() && (is_in_docs || file == "readme" || file == "errors");
    (format::by_name(name).is_some() || is_page || is_text(name) || is_plain)
        && !folders.split('/').any(|folder| COPIES.contains(&folder))
        && !INDEXES.contains(&&*file)
        && !HISTORIES.iter().any(|start| file.starts_with(start))
}

fn is_text(name: &str) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, end)| TEXT_EXTENSIONS.contains(&end))
}
