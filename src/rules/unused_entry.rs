//! An entry whose message is gone from the code.
//!
//! Some messages come from scripts, or are printed by no diagnostic function, so having no call
//! that can print it is not enough: an entry is unused only if no one string has its text either.

use rayon::prelude::*;

use super::{Check, Finding, Rule};
use crate::catalog::{Entry, Lookalikes};
use crate::coverage::{Status, Ties, TreeStrings};
use crate::message::{Message, Pattern};
use crate::source::Place;

pub(crate) static RULE: Rule = Rule {
    name: "unused-entry",
    default: None,
    summary: "Nothing in the tree can emit an entry's message.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let (catalog, inputs) = (check.catalog, check.coverage.inputs);
    let ties = Ties::new(catalog, &check.coverage.rows);
    let foreign = &inputs.project.config.foreign_severities;
    let is_foreign = |entry: &Entry| {
        let mut letters = entry.tags.iter().flat_map(|tag| &tag.severities);
        // An entry that only refers to another does not say where its message comes from.
        entry.is_reference && entry.tags.is_empty()
            || letters.any(|letter| foreign.iter().any(|foreign| foreign.0 == *letter))
    };
    let entries = catalog.entries.par_iter();
    let suspects: Vec<_> = entries
        .filter(|entry| {
            !is_foreign(entry) && !entry.is_all_holes() && ties.rows_of(entry).is_empty()
        })
        .collect();
    if suspects.is_empty() {
        return Ok(Vec::new());
    }
    let forms: Vec<_> = suspects.iter().map(|entry| forms(check, entry)).collect();
    let patterns: Vec<_> = forms
        .iter()
        .flatten()
        .map(|message| Pattern::new(message, catalog.ellipsis()))
        .collect();
    let mut are_written = TreeStrings::load(&inputs.project)?
        .have(&patterns)?
        .into_iter();
    let is_alive = forms.iter().map(|forms| {
        let own = are_written.by_ref().take(forms.len());
        own.filter(|&is_written| is_written).count() > 0
    });
    let unused = suspects.into_iter().zip(is_alive);
    let unused: Vec<_> = unused.filter(|(_, is_alive)| !is_alive).collect();
    if unused.is_empty() {
        return Ok(Vec::new());
    }
    // A message that has no entry of its own is the likelier to be this one, reworded.
    let messages = [false, true].map(|is_documented| messages(check, is_documented));
    let finding = |&(entry, _): &(&Entry, bool)| {
        let headline = format!("nothing emits \"{}\"", entry.message);
        let label = "no call can print it, and no string has its text";
        let help = match messages.iter().find_map(|it| it.nearest(entry)) {
            Some((message, place)) => format!(
                "the nearest message is \"{message}\" ({place}); reword the entry, or remove it"
            ),
            None => "remove the entry, or bring it up to date if the message was reworded".into(),
        };
        RULE.entry_finding(entry, headline, label).help(help)
    };
    Ok(unused.par_iter().map(finding).collect())
}

/// What the calls can print, with their places: those that have an entry, or the others.
fn messages<'a>(
    check: &Check<'_, 'a>,
    is_documented: bool,
) -> Lookalikes<(&'a Message, &'a Place)> {
    let rows = check.coverage.rows.iter().filter(|row| {
        row.status != Status::Skipped && (row.status == Status::Documented) == is_documented
    });
    Lookalikes::new(rows.flat_map(|row| {
        let readings = row.readings().iter().map(|it| &it.text);
        let texts = row
            .variant
            .map(|it| &it.wording)
            .into_iter()
            .chain(readings);
        texts.map(|text| (text, (text, &row.site.name)))
    }))
}

/// The texts of which any one keeps an entry alive. One with a code lives by that alone.
fn forms(check: &Check, entry: &Entry) -> Vec<Message> {
    if !entry.codes.is_empty() {
        return entry.codes.iter().map(Message::new).collect();
    }
    let mut forms: Vec<_> = entry.patterns().map(|it| own_words(check, it)).collect();
    // The ways in which people write an entry start in lower case, and its message may not.
    let capitalized: Vec<_> = forms[1..].iter().filter_map(capitalized).collect();
    forms.extend(capitalized);
    forms
}

fn capitalized(message: &Message) -> Option<Message> {
    let mut characters = message.key().chars();
    let first = characters.next().filter(|it| it.is_lowercase())?;
    Some(Message::new(format!(
        "{}{}",
        first.to_uppercase(),
        characters.as_str()
    )))
}

/// A message less what a diagnostic function adds to all that it is given.
fn own_words(check: &Check, message: &Message) -> Message {
    let functions = check.coverage.inputs.project.config.function.iter();
    let stripped = functions.filter_map(|function| {
        message
            .key()
            .strip_prefix(&function.prefix)?
            .strip_suffix(&function.suffix)
    });
    Message::new(
        stripped
            .min_by_key(|text| text.len())
            .unwrap_or(message.key()),
    )
}
