//! Which of the functions that a project calls with a text emit diagnostics.

use std::collections::BTreeSet;

use super::candidate::{Candidate, Verdict, When};
use super::evidence::Evidence;
use super::manual::is_code;
use super::survey::{Declaration, Definitions, Route, Survey, Use, Uses};
use super::words::{Name, WRITERS, is_complaint, is_sentence};
use crate::message::Message;

/// The candidates, in order of name, less those that `is_known` accepts.
pub(super) fn find(survey: &Survey, is_known: impl Fn(&str) -> bool) -> Vec<Candidate> {
    let definitions = &survey.definitions;
    let uses = survey.uses.iter().filter(|(name, _)| !is_known(name));
    let mut candidates: Vec<_> = uses
        .filter_map(|(name, uses)| candidate(name, uses, definitions))
        .collect();
    let plain = candidates
        .iter()
        .filter(|it| it.is_chosen() && it.when.is_none());
    let plain: BTreeSet<_> = plain.map(|it| it.name.clone()).collect();
    for candidate in &mut candidates {
        let (own, message) = (&candidate.name, candidate.message);
        let is_other = |name: &str| name != own && (plain.contains(name) || is_known(name));
        if is_filler(candidate, definitions, is_other) {
            candidate.verdict = Verdict::Unwanted;
        } else if definitions.wraps(own, message, is_other) {
            candidate.verdict = match candidate.verdict {
                Verdict::Chosen(reason) => Verdict::Wrapper(reason),
                _ => Verdict::Unwanted,
            };
        }
    }
    candidates.retain(|it| it.verdict != Verdict::Unwanted);
    candidates
}

/// Whether its texts fill a hole in another's message, as that of `expected("a name")` does.
fn is_filler(
    candidate: &Candidate,
    definitions: &Definitions,
    is_diagnostic: impl Fn(&str) -> bool,
) -> bool {
    let is_message = |text: &&Message| text.text().is_empty() || is_complaint(text.text());
    let messages = candidate.texts.iter().filter(is_message).count();
    messages * 4 < candidate.texts.len()
        && !definitions.declarations.contains_key(&candidate.name)
        && definitions.route(&candidate.name, candidate.message, is_diagnostic) == Route::AsFilling
}

fn candidate(name: &str, uses: &Uses, definitions: &Definitions) -> Option<Candidate> {
    let (uses, others) = (&uses.with_text, uses.others);
    let declaration = definitions.declarations.get(name).copied();
    let message = message_argument(uses, declaration)?;
    let mut uses: Vec<_> = uses
        .iter()
        .filter(|it| it.text_at(message).is_some())
        .collect();
    let when = condition(name, &uses, message);
    uses.retain(|it| match &when {
        Some(When::Stderr(index)) => it.name_at(*index) == Some("stderr"),
        Some(When::NotLevel(index, levels)) => {
            !levels.iter().any(|level| it.name_at(*index) == Some(level))
        }
        None => true,
    });
    let texts: Vec<_> = uses
        .iter()
        .filter_map(|it| it.text_at(message))
        .cloned()
        .collect();
    // Those that write elsewhere were not told apart.
    let others = if when.is_some() { 0 } else { others };
    let evidence = Evidence::new(name, &uses, message, when.as_ref(), definitions);
    let words = Name::new(name);
    let severities = match () {
        () if evidence.never_returns || words.says_fatal() => vec!['F', 'P', 'X'],
        () if words.says_warning() => vec!['W', 'D', 'S'],
        () => Vec::new(),
    };
    let has_conversion =
        |text: &Message| ["%s", "%d", "%c"].iter().any(|it| text.key().contains(it));
    let is_unseen =
        definitions.of(name).is_empty() && !matches!(name, "perror" | "fputs" | "yyerror");
    Some(Candidate {
        name: name.to_owned(),
        message,
        is_printf: declaration.is_some()
            || is_unseen
            || words.says_format()
            || texts.iter().any(has_conversion),
        when,
        severities,
        suffix: None,
        verdict: evidence.verdict(name, &words, others),
        texts,
        codes: code_argument(&uses, message),
    })
}

/// The format that is declared, unless the calls have their sentences elsewhere.
fn message_argument(uses: &[Use], declaration: Option<Declaration>) -> Option<usize> {
    let width = uses.iter().map(|it| it.arguments.len()).max().unwrap_or(0);
    let texts = |index: usize| uses.iter().filter_map(move |it| it.text_at(index));
    let sentences = |index: usize| texts(index).filter(|it| is_sentence(it.text())).count();
    let best = (0..width)
        .rev()
        .max_by_key(|&index| (sentences(index), texts(index).count()));
    // Sentences after a format are the values of its conversions.
    let format = (0..width)
        .find(|&index| texts(index).filter(|it| it.text().contains('%')).count() * 2 > uses.len());
    let declared = declaration.map(|it| it.format);
    let declared =
        declared.filter(|&index| texts(index).count() * 4 >= uses.len() || best > declared);
    declared.or(format.filter(|_| format < best)).or(best)
}

/// The argument before the message at which most calls have a code, as `report("E12", "...")` does.
fn code_argument(uses: &[&Use], message: usize) -> Option<(usize, Vec<Message>)> {
    (0..message).find_map(|index| {
        let texts = uses.iter().filter_map(|it| it.text_at(index));
        let codes: Vec<_> = texts.filter(|it| is_code(it)).cloned().collect();
        (codes.len() * 2 > uses.len()).then_some((index, codes))
    })
}

/// The stream or the level that tells the calls which report from those which do not.
fn condition(name: &str, uses: &[&Use], message: usize) -> Option<When> {
    let names = |index: usize| uses.iter().filter_map(move |it| it.name_at(index));
    let stream = (0..=message + 1).find(|&index| names(index).any(|it| it == "stderr"));
    let has_others =
        |&index: &usize| WRITERS.contains(&name) || names(index).any(|it| it == "stdout");
    if let Some(index) = stream.filter(has_others) {
        return Some(When::Stderr(index));
    }
    (0..message).find_map(|index| {
        let has = |level: &str, parts: &[&str]| {
            parts.iter().any(|part| level.to_uppercase().contains(part))
        };
        let is_grave =
            |level: &str| has(level, &["ERR", "WARN", "CRIT", "FATAL", "ALERT", "EMERG"]);
        let is_light = |level: &&str| has(level, &["DEBUG", "DBG", "INFO", "TRACE", "VERB"]);
        let constants = names(index).filter(|it| it.contains(char::is_uppercase));
        let light: BTreeSet<_> = constants
            .clone()
            .filter(is_light)
            .filter(|it| !is_grave(it))
            .collect();
        let levels = constants
            .filter(|it| is_grave(it) || light.contains(it))
            .count();
        (!light.is_empty() && levels * 2 > uses.len())
            .then(|| When::NotLevel(index, light.into_iter().map(String::from).collect()))
    })
}
