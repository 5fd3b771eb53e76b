//! The first list of a Perl module, and the section for it if there is none.

use super::splice::Insertion;
use crate::catalog::{Manual, Section};
use crate::perl::Margins;

/// How the headings start that custom puts after DIAGNOSTICS.
const LATER_HEADINGS: [&str; 19] = [
    "CONFIGURATION",
    "ENVIRONMENT",
    "FILES",
    "DEPENDENCIES",
    "INCOMPATIBILITIES",
    "CAVEATS",
    "BUGS",
    "KNOWN",
    "LIMITATIONS",
    "RESTRICTIONS",
    "SEE ALSO",
    "SUPPORT",
    "HISTORY",
    "ACKNOWLEDG",
    "AUTHOR",
    "MAINTAINER",
    "CONTRIBUTORS",
    "COPYRIGHT",
    "LICEN",
];

/// `list` after what the section says already.
pub(super) fn at_end_of(manual: &Manual, section: &Section, list: &str) -> Option<Insertion> {
    let last = manual.blocks()[..section.blocks.end].last()?.span();
    let line = manual.source.line_span(manual.source.line_of(last.end()));
    Some(Insertion {
        offset: line.end(),
        text: format!("\n\n{list}"),
    })
}

/// A section of this title with `list` in it. It changes neither the code nor its data.
pub(super) fn new_section(manual: &Manual, title: &str, list: &str) -> Insertion {
    let (text, section) = (
        manual.source.text(),
        format!("=head1 {title}\n\n{list}\n\n"),
    );
    let margins = (!manual.name().ends_with(".pod")).then(|| Margins::of(text));
    let data = margins.as_ref().and_then(|it| start_of_data(text, it));
    let is_free = |&start: &usize| {
        margins.as_ref().is_none_or(|it| it.hold(start)) && data.is_none_or(|data| start < data)
    };
    let blocks = manual.blocks();
    let is_later = |title: &str| {
        LATER_HEADINGS
            .iter()
            .any(|start| title.to_uppercase().starts_with(start))
    };
    let later = manual
        .titles()
        .filter(|(title, level, _)| *level == 1 && is_later(title));
    let mut starts = later.map(|(.., index)| blocks[index].span().start());
    match (starts.find(is_free), data) {
        (Some(offset), _) => Insertion {
            offset,
            text: section,
        },
        (None, Some(offset)) => Insertion {
            offset,
            text: format!("\n{section}=cut\n\n"),
        },
        (None, None) => {
            let gap =
                "\n".repeat(2_usize.saturating_sub(text.len() - text.trim_end_matches('\n').len()));
            Insertion {
                offset: text.len(),
                text: format!("{gap}{section}=cut\n"),
            }
        }
    }
}

/// The line after which the file is what the code reads from `DATA`.
fn start_of_data(text: &str, margins: &Margins) -> Option<usize> {
    let (start, marker) = margins.end_of_code()?;
    let mut words = text[..start].split(|it: char| !it.is_alphanumeric() && it != '_');
    (marker == "__DATA__" || words.any(|word| word == "DATA")).then_some(start)
}
