//! What speaks for a function's being a diagnostic one, and what against.

use super::candidate::{Verdict, When};
use super::survey::{Definitions, Route, Use};
use super::words::{Name, SINKS, WRITERS, is_complaint, is_sentence};
use crate::message::Message;

/// The functions of the C library that report and never return.
const FATAL_SINKS: [&str; 3] = ["err", "errc", "errx"];
/// With fewer sentences, their wording proves nothing.
const ENOUGH_SENTENCES: usize = 5;
/// With so many calls that have no text for each that has, it is given the names of things.
const MOST_OTHERS: usize = 3;

/// What is known about one function, and counts of its calls.
pub(super) struct Evidence {
    calls: usize,
    sentences: usize,
    complaints: usize,
    translated: usize,
    statements: usize,
    takes_format: bool,
    pub never_returns: bool,
    route: Route,
    is_for_compiler: bool,
    has_levels: bool,
}

impl Evidence {
    /// `message` is the argument at which each of the `uses` has a text.
    pub fn new(
        name: &str,
        uses: &[&Use],
        message: usize,
        when: Option<&When>,
        definitions: &Definitions,
    ) -> Self {
        let (declaration, own) = (definitions.declarations.get(name), definitions.of(name));
        let mut texts = uses
            .iter()
            .filter_map(|it| it.text_at(message))
            .map(Message::text);
        let sentences = texts.clone().filter(|it| is_sentence(it));
        let exits = match own {
            [] => FATAL_SINKS.contains(&name),
            _ => own.iter().all(|it| it.never_returns),
        };
        Self {
            calls: uses.len(),
            sentences: sentences.clone().count(),
            complaints: sentences.filter(|it| is_complaint(it)).count(),
            translated: uses
                .iter()
                .filter(|it| it.is_translated_at(message))
                .count(),
            statements: uses.iter().filter(|it| it.is_statement).count(),
            takes_format: declaration.is_some_and(|it| {
                it.has_format_attribute || texts.any(|it| it.contains(['%', ' ']))
            }),
            never_returns: exits || declaration.is_some_and(|it| it.never_returns),
            route: match when {
                Some(When::Stderr(_)) => Route::AsMessage,
                _ if SINKS.contains(&name) => Route::AsMessage,
                _ => definitions.route(name, message, |_| false),
            },
            is_for_compiler: own.iter().any(|it| it.is_for_compiler)
                && own.iter().all(|it| it.is_macro)
                && declaration.is_none(),
            has_levels: matches!(when, Some(When::NotLevel(..))),
        }
    }

    /// `others` is the number of its calls that have no text.
    pub fn verdict(&self, name: &str, words: &Name, others: usize) -> Verdict {
        let is_named = words.says_diagnostic();
        let has_text = self.sentences + self.translated > 0 || self.takes_format;
        let is_often = self.sentences >= ENOUGH_SENTENCES;
        let is_mostly_translated = self.translated * 2 > self.calls;
        if !(has_text || is_named && self.reaches_stderr())
            || WRITERS.contains(&name) && !self.reaches_stderr()
            || words.says_string_work() && !is_named
            || self.is_for_compiler
        {
            Verdict::Unwanted
        } else if self.has_levels && self.calls == 0
            || words.says_chatter() && !self.is_grave(words)
        {
            Verdict::Chatter
        } else if !is_often && !self.takes_format && others > MOST_OTHERS * (self.calls + 1) {
            Verdict::PassedOver("most of its calls have no text")
        } else if self.never_returns {
            Verdict::Chosen("never returns")
        } else if is_named && self.reaches_stderr() {
            Verdict::Chosen("is named so, and reaches stderr or syslog")
        } else if is_named && self.takes_format {
            Verdict::Chosen("is named so, and takes a format")
        } else if is_named && (self.complains(30) || is_mostly_translated) {
            Verdict::Chosen("is named so, and is given complaints")
        } else if is_named && self.statements == self.calls {
            Verdict::Chosen("is named so, and is given sentences")
        } else if self.statements * 2 < self.calls {
            Verdict::PassedOver("makes a value, which its callers use")
        } else if self.reaches_stderr() && (self.complains(25) || self.has_levels) {
            Verdict::Chosen("reaches stderr or syslog with complaints")
        } else if self.has_levels && self.complains(50) {
            Verdict::Chosen("is given complaints, and a level for errors")
        } else if is_often && self.complains(if is_mostly_translated { 55 } else { 70 }) {
            Verdict::Chosen("most of its texts are complaints")
        } else if self.complains(50) && !is_often {
            Verdict::PassedOver("too few sentences to tell")
        } else {
            Verdict::PassedOver("too few of its texts are complaints")
        }
    }

    /// Any text may end up in a hole of some message, as the name of a file does.
    fn reaches_stderr(&self) -> bool {
        self.route == Route::AsMessage || self.route == Route::AsFilling && self.complains(50)
    }

    /// Whether it reports faults in spite of its name, as `usage_error` and `usage(why)` may.
    fn is_grave(&self, words: &Name) -> bool {
        !words.says_debugging()
            && (words.says_diagnostic()
                || self.complains(60)
                    && (self.never_returns
                        || self.reaches_stderr()
                        || self.sentences >= ENOUGH_SENTENCES))
    }

    /// Whether at least this share of its sentences say that something is wrong.
    fn complains(&self, percent: usize) -> bool {
        self.complaints > 0 && self.complaints * 100 >= self.sentences * percent
    }
}
