//! Which POD file of a project is its catalog.

use crate::catalog::{Catalog, Conventions, Manual, USUAL_SECTION, format::Pod};
use crate::message::Message;
use crate::pod;
use crate::project::{Project, SourceFile};
use crate::scan::Site;
use crate::source::Source;

/// The titles that a list of messages goes by, the likeliest first.
const SECTIONS: [&str; 5] = [
    USUAL_SECTION,
    "ERROR MESSAGES",
    "MESSAGES",
    "ERRORS",
    "WARNINGS",
];
/// What the name of a file that is all catalog may hold.
const NAME_PARTS: [&str; 3] = ["diag", "errors", "messages"];

/// The likeliest catalog, with its section if that has to be named.
pub(super) fn find(
    project: &Project,
    messages: &[(&Site, &Message)],
) -> miette::Result<Option<(Catalog, Option<&'static str>)>> {
    let is_pod = |name: &str| {
        let is_copy = ["blib/", "inc/", "local/"]
            .iter()
            .any(|folder| name.starts_with(folder));
        !is_copy && [".pod", ".pm"].iter().any(|end| name.ends_with(end))
    };
    let mut files = project.non_test_files(is_pod)?;
    // Of equals the last is taken: that is the one nearest the top, and first by name.
    files
        .sort_by_key(|file| std::cmp::Reverse((file.name.matches('/').count(), file.name.clone())));
    let mut candidates = Vec::new();
    for file in &files {
        let Some((catalog, section)) = read(file)? else {
            continue;
        };
        let is_listed = |message: &Message| {
            catalog.entries_for(message).next().is_some()
                || catalog.covering(message.key()).is_some()
        };
        let listed = messages
            .iter()
            .filter(|(_, message)| is_listed(message))
            .count();
        let is_usual = section == Some(USUAL_SECTION);
        let base_name = file
            .name
            .rsplit('/')
            .next()
            .unwrap_or_default()
            .to_lowercase();
        let is_named =
            base_name.ends_with(".pod") && NAME_PARTS.iter().any(|part| base_name.contains(part));
        if listed > 0 || is_usual || is_named {
            candidates.push(((listed, is_usual), catalog, section.filter(|_| !is_usual)));
        }
    }
    let best = candidates.into_iter().max_by_key(|(score, ..)| *score);
    Ok(best.map(|(_, catalog, section)| (catalog, section)))
}

/// The entries of a section with a likely title. Only a `.pod` may be a catalog as a whole.
fn read(file: &SourceFile) -> miette::Result<Option<(Catalog, Option<&'static str>)>> {
    let source = pod::read(&file.path, &file.name)?;
    let whole = file.name.ends_with(".pod").then_some(None);
    let mut sections = SECTIONS.map(Some).into_iter().chain(whole);
    Ok(sections.find_map(|section| {
        let copy = Source::new(source.name(), source.text());
        let conventions = Conventions {
            sections: section.into_iter().map(String::from).collect(),
            ..Conventions::loose()
        };
        Some((
            Catalog::new(vec![Manual::new(copy, &Pod)], conventions).ok()?,
            section,
        ))
    }))
}
