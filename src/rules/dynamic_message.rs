//! A call whose message cannot be read from the source.
//!
//! Nothing checks that such a message is documented, until an annotation says what it is.

use super::{Check, Finding, Rule};
use crate::coverage::{Row, Status};

pub(crate) static RULE: Rule = Rule {
    name: "dynamic-message",
    default: None,
    summary: "A message is known only at run time.",
};

/// A longer argument is cut short in the subject, which a baseline has to hold.
const LONGEST_SUBJECT: usize = 80;

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let help = match check.coverage.inputs.project.config.annotation() {
        Some(keyword) => {
            format!("name its entry in a comment just before the call:\n\n/* {keyword}: ... */")
        }
        None => {
            "pass a literal text, or set `annotation` and name its entry in a comment".to_owned()
        }
    };
    let finding = |row: &Row| {
        let (site, argument) = (row.site, &row.site.argument);
        let words = argument
            .source
            .slice(argument.span)
            .split_ascii_whitespace()
            .flat_map(|word| " ".chars().chain(word.chars()));
        let subject = format!(
            "{}({})",
            site.function,
            words.skip(1).take(LONGEST_SUBJECT).collect::<String>()
        );
        RULE.finding(
            site.name.clone(),
            subject,
            format!("the message of this {} cannot be read", site.function),
        )
        .label(argument.clone(), "known only at run time")
        .help(&help)
    };
    let rows = check
        .coverage
        .rows
        .iter()
        .filter(|row| row.status == Status::Dynamic);
    Ok(rows.map(finding).collect())
}
