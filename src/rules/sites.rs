//! What the findings about a message have in common: its calls, and how they are described.

use super::{Check, Finding, Rule};
use crate::coverage::Row;
use crate::message::Message;
use crate::scan::Site;

impl Rule {
    /// A finding at the first of `rows`, which all have one message. The others are related.
    pub(super) fn message_finding(&'static self, rows: &[&Row], headline: String) -> Finding {
        let site = rows[0].site;
        let subject = rows[0]
            .message()
            .map(ToString::to_string)
            .unwrap_or_default();
        let mut finding = self.finding(site.name.clone(), subject, headline);
        finding = finding.label(
            site.argument.clone(),
            format!("emitted here{}", manner(site)),
        );
        if let Some(origin) = &site.origin {
            let text = if site.is_annotated {
                "listed under this text"
            } else {
                "the text is written here"
            };
            finding = finding.label(origin.clone(), text);
        }
        finding.related = rows[1..].iter().map(|row| row.site.name.clone()).collect();
        finding
            .related
            .dedup_by(|a, b| a.sort_key() == b.sort_key());
        finding
    }
}

/// Puts before some advice a reading that has no entry, if the message has one.
pub(super) fn with_reading(row: &Row, advice: String) -> String {
    match (row.unlisted, row.readings().len()) {
        (None, _) => advice,
        (Some(reading), 1) => {
            format!("it prints \"{reading}\", and an entry for that would do too\n\n{advice}")
        }
        (Some(reading), count) => {
            format!(
                "entries for the {count} texts that it prints would do too, but \"{reading}\" has none\n\n{advice}"
            )
        }
    }
}

fn is_perl(check: &Check, site: &Site) -> bool {
    let inputs = check.coverage.inputs;
    let file = (inputs.sources).binary_search_by(|it| it.name.as_str().cmp(site.name.file()));
    file.is_ok_and(|index| inputs.project.is_perl(&inputs.sources[index]))
}

/// The comment that lists a call as `text`, in the language of the call.
pub(super) fn annotation(check: &Check, site: &Site, text: &str) -> Option<String> {
    let keyword = check.coverage.inputs.project.config.annotation()?;
    Some(match is_perl(check, site) {
        true => format!("# {keyword}: {}", Message::new(text).on_one_line()),
        false => format!("/* {keyword}: {text} */"),
    })
}

fn manner(site: &Site) -> &'static str {
    let is_within = |letters: &str| {
        site.expectation
            .severities
            .iter()
            .all(|&letter| letters.contains(letter))
    };
    match site.expectation.severities[..] {
        [] => "",
        _ if is_within("FPX") => " as a fatal error",
        _ if is_within("W") => " as an optional warning",
        _ if is_within("DS") => " as a default warning",
        _ if is_within("WDS") => " as a warning",
        _ => "",
    }
}

/// Joins words as prose does: `a`, `a or b`, `a, b or c`.
pub(super) fn one_of(words: &[String]) -> String {
    match words {
        [earlier @ .., last] if !earlier.is_empty() => format!("{} or {last}", earlier.join(", ")),
        _ => words.concat(),
    }
}
