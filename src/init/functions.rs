//! Which of the printf-like functions of a project emit diagnostics.

use std::collections::{BTreeMap, BTreeSet};

use super::Profile;
use crate::c::{File, Kind, Names, Token, Variadic, split_arguments};
use crate::scan::Site;

// Words of a name, such as the `die` of `die_errno`.
const FATAL: [&str; 6] = ["abort", "bail", "croak", "die", "fatal", "panic"];
const WARNING: [&str; 2] = ["warn", "warning"];
const OTHER_DIAGNOSTIC: [&str; 7] = [
    "bug",
    "complain",
    "diag",
    "diagnostic",
    "err",
    "error",
    "fail",
];
const CHATTER: [&str; 9] = [
    "debug", "dbg", "info", "log", "progress", "status", "trace", "usage", "verbose",
];
const OUTPUT: [&str; 4] = ["fprint", "snprint", "sprint", "write"];

/// What the C library's `<err.h>` declares: each name, its message, and whether it ends the program.
const ERR_H: [(&str, usize, bool); 4] = [
    ("err", 1, true),
    ("errx", 1, true),
    ("warn", 0, false),
    ("warnx", 0, false),
];
/// The usual names for the calls of gettext that take only the text.
const GETTEXT: [&str; 4] = ["_", "N_", "gettext", "gettext_noop"];

/// A printf-like function that the project calls.
#[derive(Debug)]
pub(crate) struct Candidate {
    pub name: String,
    /// Which argument is the message, from 0.
    pub message: usize,
    /// Whether it seems to emit diagnostics. The others are only suggested.
    pub is_diagnostic: bool,
    /// The letters that its entries may have, the plainest first. With none, any will do.
    pub severities: Vec<char>,
}

/// The candidates, in order of name, less those that `known` shows the profile to cover.
pub(super) fn find(files: &[File], known: &[Site], profile: Profile) -> Vec<Candidate> {
    let mut declared: BTreeMap<String, Vec<(&File, Variadic)>> = BTreeMap::new();
    for file in files {
        for variadic in file.variadics() {
            declared
                .entry(variadic.name.text.to_string())
                .or_default()
                .push((file, variadic));
        }
    }
    let mut candidates: BTreeMap<&str, Candidate> = BTreeMap::new();
    if files.iter().any(|file| file.text().contains("<err.h>")) && profile == Profile::None {
        let of_library =
            |(name, message, exits)| (name, Candidate::new(name, message, exits, true));
        candidates.extend(ERR_H.map(of_library));
    }
    for (name, declarations) in &declared {
        candidates.extend(Candidate::declared(declarations).map(|it| (&**name, it)));
    }
    // A module may declare those of perl's own functions that an old perl lacks.
    candidates.retain(|name, _| profile == Profile::None || !name.starts_with("Perl_"));
    for site in known {
        candidates.remove(&*site.function);
    }
    // The scan follows such a macro by itself, and keeps the text that it adds.
    let is_wrapper = |name: &str| {
        let is_other = |token: &Token| {
            !token.is(name)
                && candidates
                    .get(&*token.text)
                    .is_some_and(|it| it.is_diagnostic)
        };
        let all = declared.get(name).map_or(&[][..], Vec::as_slice);
        all.iter().all(|(_, it)| it.is_macro)
            && all.iter().any(|(_, it)| it.body.iter().any(is_other))
    };
    let wanted: BTreeSet<_> = in_use(files, &candidates)
        .into_iter()
        .filter(|name| !is_wrapper(name))
        .collect();
    candidates
        .into_values()
        .filter(|it| wanted.contains(&it.name))
        .collect()
}

/// The diagnostic functions that are called at all, and the others that are given a format.
fn in_use(files: &[File], candidates: &BTreeMap<&str, Candidate>) -> BTreeSet<String> {
    let names = Names::new(candidates.keys().copied());
    let calls = files.iter().flat_map(|file| file.calls(&names));
    let used = calls.filter_map(|call| {
        let candidate = candidates.get(&*call.name.text)?;
        let tokens = call.arguments.ok()?.into_iter().next()?;
        let is_format = |token: &Token| token.kind == Kind::String && token.text.contains('%');
        let has_format = split_arguments(&tokens)
            .get(candidate.message)
            .is_some_and(|it| it.iter().any(is_format));
        (candidate.is_diagnostic || has_format).then(|| candidate.name.clone())
    });
    used.collect()
}

impl Candidate {
    fn declared(declarations: &[(&File, Variadic)]) -> Option<Self> {
        // A macro may stand in front of a function, and one file may have its own of the same name.
        let rank =
            |(file, it): &&(&File, Variadic)| (it.is_macro, !file.source.name().ends_with(".h"));
        let (_, chief) = declarations.iter().min_by_key(rank)?;
        let mut alike = declarations
            .iter()
            .map(|(_, it)| it)
            .filter(|it| it.format == chief.format);
        let never_returns = alike.clone().any(|it| it.never_returns);
        let uses_stderr = alike.any(|it| it.body.iter().any(|token| token.is("stderr")));
        Some(Self::new(
            &chief.name.text,
            chief.format,
            never_returns,
            uses_stderr,
        ))
    }

    fn new(name: &str, message: usize, never_returns: bool, uses_stderr: bool) -> Self {
        let words = words(name);
        let has = |list: &[&str]| words.iter().any(|word| list.contains(&&**word));
        // `die_if_empty` and `warn_or_die` may do either.
        let is_conditional = has(&["if", "maybe", "or", "unless"]);
        let severities = match (has(&FATAL), has(&WARNING)) {
            _ if never_returns => vec!['F', 'P', 'X'],
            (true, false) if !is_conditional && !has(&["non", "not"]) => vec!['F', 'P', 'X'],
            (false, true) if !is_conditional => vec!['W', 'D', 'S'],
            _ => Vec::new(),
        };
        let is_named_so = has(&FATAL) || has(&WARNING) || has(&OTHER_DIAGNOSTIC);
        Self {
            name: name.to_owned(),
            message,
            is_diagnostic: never_returns
                || !has(&OUTPUT) && (is_named_so || uses_stderr && !has(&CHATTER)),
            severities,
        }
    }
}

/// The words of a name in snake or camel case, without a number or the `f` of `errorf`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (previous, character) in std::iter::once('_').chain(name.chars()).zip(name.chars()) {
        if character.is_uppercase() && previous.is_lowercase() {
            spaced.push(' ');
        }
        spaced.extend(character.to_lowercase());
    }
    let words = spaced.split(|character: char| !character.is_alphabetic());
    let without_f = |word: &str| {
        word.strip_suffix('f')
            .filter(|rest| rest.len() > 2)
            .unwrap_or(word)
            .to_owned()
    };
    words.map(without_f).collect()
}

/// The names that are gettext's, in a project that uses it. Elsewhere `_` may mean anything.
pub(super) fn transparent(files: &[File]) -> Vec<String> {
    let signs = ["gettext", "<libintl.h>", "gi18n"];
    if !files
        .iter()
        .any(|file| signs.iter().any(|sign| file.text().contains(sign)))
    {
        return Vec::new();
    }
    let is_called = |name: &&str| {
        let names = Names::new([*name]);
        files
            .iter()
            .flat_map(|file| file.calls(&names))
            .any(|call| {
                let first = call.arguments.iter().flatten().flatten().next();
                first.is_some_and(|token| token.kind == Kind::String)
            })
    };
    GETTEXT
        .into_iter()
        .filter(is_called)
        .map(String::from)
        .collect()
}
