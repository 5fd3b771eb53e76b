//! What `diagcheck pod check` says about a Perl tree and its list of known issues.

use crate::baseline::known_issues::KnownIssues;
use crate::cli::{Outcome, output};
use crate::project::pods::KNOWN_ISSUES;
use crate::report::counted;
use crate::rules::pod::Links;
use crate::terminal::printable;

/// `--counts`
pub(super) fn print_counts(known: &KnownIssues) -> miette::Result<Outcome> {
    let (counts, unlimited) = known.counts();
    output::print(|out| {
        for (kind, count) in &counts {
            writeln!(out, "{count:>6}  {}", printable(kind))?;
        }
        writeln!(out, "{:>6}  in all", counts.values().sum::<usize>())?;
        if !unlimited.is_empty() {
            writeln!(
                out,
                "\nNot counted, since any number of some kind is accepted:"
            )?;
        }
        unlimited
            .iter()
            .try_for_each(|file| writeln!(out, "  {}", printable(file)))
    })?;
    Ok(Outcome::Passed)
}

/// `--add-link`
pub(super) fn add_links(known: KnownIssues, pages: &[String]) -> miette::Result<Outcome> {
    let added = counted(known.add_pages(pages)?, "page");
    output::print(|out| writeln!(out, "{KNOWN_ISSUES}: {added} added"))?;
    Ok(Outcome::Passed)
}

/// Says once what would else be said of each link to a page that the build generates.
pub(super) fn unbuilt_note(links: &Links<'_>) -> Option<String> {
    let (pages, count) = links.absent_pages();
    (count > 0).then(|| {
        let (links, pages) = (counted(count, "link"), Vec::from_iter(pages).join(", "));
        format!("the tree is not built, so {links} to generated pages went unchecked: {pages}")
    })
}
