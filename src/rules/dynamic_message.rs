//! A call whose message cannot be read from the source.
//!
//! Nothing checks that such a message is documented, until a setting mends its trail or an
//! annotation says what it is.

use super::sites::annotation;
use super::{Check, Finding, Rule, Severity};
use crate::coverage::{Row, Status};
use crate::message::Cause;
use crate::scan::Site;

pub(crate) static RULE: Rule = Rule {
    name: "dynamic-message",
    default: Some(Severity::Warning),
    summary: "A message is known only at run time.",
};

/// A longer argument is cut short in the subject, which a baseline has to hold.
const LONGEST_SUBJECT: usize = 80;

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let finding = |row: &Row| {
        let (site, argument) = (row.site, &row.site.argument);
        let headline = format!("the message of this {} cannot be read", site.function);
        let mut finding = RULE.finding(site.name.clone(), subject(site), headline);
        let lost = site
            .gap
            .as_deref()
            .and_then(|gap| Some((gap.place.as_ref()?, &gap.cause)));
        finding = match lost {
            Some((place, cause)) if place.sort_key() == argument.sort_key() => {
                finding.label(place.clone(), cause.to_string())
            }
            Some((place, cause)) => finding
                .label(argument.clone(), "known only at run time")
                .label(place.clone(), format!("the trail ends here: {cause}")),
            None => finding.label(argument.clone(), "known only at run time"),
        };
        finding.help(advice(check, site))
    };
    let rows = check.coverage.rows.iter();
    Ok(rows
        .filter(|row| row.status == Status::Dynamic)
        .map(finding)
        .collect())
}

fn subject(site: &Site) -> String {
    let words = site
        .argument
        .source
        .slice(site.argument.span)
        .split_ascii_whitespace();
    let text = words
        .flat_map(|word| " ".chars().chain(word.chars()))
        .skip(1);
    format!(
        "{}({})",
        site.function,
        String::from_iter(text.take(LONGEST_SUBJECT))
    )
}

/// The setting that would mend the trail, if one could, and then the annotation.
fn advice(check: &Check, site: &Site) -> String {
    let annotation = match annotation(check, site, "...") {
        Some(comment) => format!("name its entry in a comment just before the call:\n\n{comment}"),
        None => {
            "pass a literal text, or set `annotation` and name its entry in a comment".to_owned()
        }
    };
    let setting = match site.gap.as_deref().map(|gap| &gap.cause) {
        Some(Cause::Returned(name)) => format!(
            "if {name} makes its text from an argument, say so in diagcheck.toml:\n\n\
             [[builder]]\nname = \"{name}\"\ntext-argument = 1"
        ),
        Some(Cause::Filled(name)) => format!(
            "if {name} changes nothing, add it to `readers` in diagcheck.toml; if it makes its text \
             from an argument, say so there:\n\n\
             [[builder]]\nname = \"{name}\"\ntarget-argument = 1\ntext-argument = 2"
        ),
        _ => return annotation,
    };
    format!("{setting}\n\nor else {annotation}")
}
