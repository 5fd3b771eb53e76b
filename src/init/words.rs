//! What the words of a name or of a text suggest.

use std::sync::LazyLock;

use regex::Regex;

/// The functions of the C library and of GLib that write to standard error or to the system's log.
pub(super) const SINKS: [&str; 20] = [
    "err",
    "errc",
    "errx",
    "verr",
    "verrc",
    "verrx",
    "warn",
    "warnc",
    "warnx",
    "vwarn",
    "vwarnc",
    "vwarnx",
    "error",
    "error_at_line",
    "verror",
    "perror",
    "syslog",
    "vsyslog",
    "g_printerr",
    "g_logv",
];
/// Those that write the output, unless they are given `stderr`.
pub(super) const WRITERS: [&str; 8] = [
    "printf", "vprintf", "puts", "fprintf", "vfprintf", "fputs", "fwrite", "write",
];

const FATAL: &str = "abort bail barf bomb croak die fatal fatalx panic quit";
const WARNING: &str = "warn warning warningx warnx";
const OTHER_DIAGNOSTIC: &str = "bug carp complain critical diag diagnostic emsg err errmsg error errx \
    fail failure oops perror problem raise throw whine yyerror";
const CHECKING: &str = "assert expect verify";
/// What a function may put around any message: its kind, its place, and what happens next.
const FRAME: &str = "aborted aborting at bug char character col column err errno error exiting fatal \
    file from in input internal line near note of on panic quitting severe stop syntax warn warning";
const CHATTER: &str = "dump help info note notice progress stat stats status test usage verbose";
/// The ends of words such as `snprintf` and `xstrdup`, which make text or look at it.
const STRING_WORK: [&str; 16] = [
    "snprint", "sprint", "sprintf", "cat", "cpy", "cmp", "dup", "strstr", "scan", "append",
    "catpv", "catpvs", "setpv", "setpvs", "svpv", "svpvs",
];

static COMPLAINT: LazyLock<Regex> = LazyLock::new(|| {
    let words = "bad|broken|cannot|conflict\\w*|corrupt\\w*|denied|deprecated|duplicate|empty|errors?|\
        exceed\\w*|expect\\w+|fail\\w*|fatal|ignor\\w+|illegal|impossible|in(correct|compatible|complete|sufficient|valid)|\
        malformed|mismatch\\w*|missing|must|needs?|no|not|only|out of|overflow\\w*|refus\\w+|requires?|too|\
        un(able|defined|expected\\w*|known|matched|recogni[sz]ed|supported|terminated)|warning|without|wrong|\\w+n't";
    let pattern = format!(r"(?i-u)\b({words})\b|^[(\[]?[A-Z]{{1,5}}-?\d{{2,}}\b|%m");
    Regex::new(&pattern).expect("the pattern is valid")
});

/// The words of a name in snake or camel case, without a number or the `f` of `errorf`.
pub(super) struct Name(Vec<String>);

impl Name {
    pub fn new(name: &str) -> Self {
        let mut spaced = String::new();
        for (previous, character) in std::iter::once('_').chain(name.chars()).zip(name.chars()) {
            if character.is_uppercase() && previous.is_lowercase() {
                spaced.push(' ');
            }
            spaced.extend(character.to_lowercase());
        }
        let words = spaced.split(|character: char| !character.is_alphabetic());
        let without_f = |word: &str| {
            let rest = word.strip_suffix('f').filter(|rest| rest.len() > 2);
            rest.filter(|_| word != "barf").unwrap_or(word).to_owned()
        };
        Self(words.filter(|it| !it.is_empty()).map(without_f).collect())
    }

    fn has(&self, list: &str) -> bool {
        list.split(' ')
            .any(|listed| self.0.iter().any(|word| word == listed))
    }

    /// Also as the end of a longer word, as in `syserror` and `lintwarn`.
    fn has_ending(&self, endings: &[&str]) -> bool {
        self.0
            .iter()
            .any(|word| endings.iter().any(|end| word.ends_with(end)))
    }

    /// `die_if_empty` and `warn_or_die` may do either.
    fn is_conditional(&self) -> bool {
        self.has("if maybe non not or unless")
    }

    pub fn says_fatal(&self) -> bool {
        self.has(FATAL) && !self.has(WARNING) && !self.is_conditional()
    }

    pub fn says_warning(&self) -> bool {
        self.has(WARNING) && !self.has(FATAL) && !self.is_conditional()
    }

    pub fn says_diagnostic(&self) -> bool {
        // `write_or_die` is given something to write.
        let own = Self(
            self.0
                .iter()
                .take_while(|it| *it != "or")
                .cloned()
                .collect(),
        );
        [FATAL, WARNING, OTHER_DIAGNOSTIC]
            .iter()
            .any(|list| own.has(list))
            || own.has_ending(&["error", "err", "warn", "warning", "fatal"]) && !own.has("strerror")
    }

    pub fn says_chatter(&self) -> bool {
        self.has(CHATTER) || self.says_debugging()
    }

    pub fn says_debugging(&self) -> bool {
        self.says_tracing() || self.has(CHECKING) || self.has_ending(&["assert"])
    }

    /// Unlike an assertion, this is never how a program tells its user of a fault.
    pub fn says_tracing(&self) -> bool {
        let has_start = |word: &String| {
            ["dbg", "debug", "dprint", "trace"]
                .iter()
                .any(|it| word.starts_with(it))
        };
        self.0.iter().any(has_start) || self.has_ending(&["debug", "trace"]) && !self.has("nodebug")
    }

    pub fn says_format(&self) -> bool {
        self.has("fmt format")
    }

    pub fn says_string_work(&self) -> bool {
        self.has_ending(&STRING_WORK)
    }
}

/// Whether a call of this name gives the translation of its text, as `_` and `ngettext` do.
pub(super) fn is_translation(name: &str) -> bool {
    name.len() <= 3 && name.contains('_') || name == "tr" || name.to_lowercase().contains("gettext")
}

/// The words of a text, in lower case and without its conversions.
pub(super) fn words(text: &str) -> impl Iterator<Item = String> {
    let parts = text
        .split('%')
        .enumerate()
        .map(|(index, part)| match index {
            0 => part,
            _ => part.strip_prefix(char::is_alphabetic).unwrap_or(part),
        });
    let words = parts.flat_map(|part| part.split(|character: char| !character.is_alphanumeric()));
    words.filter(|word| !word.is_empty()).map(str::to_lowercase)
}

/// Whether it has two words with a space somewhere.
pub(super) fn is_sentence(text: &str) -> bool {
    let is_word = |word: &String| word.len() > 1 && word.contains(char::is_alphabetic);
    text.contains(' ') && words(text).filter(is_word).nth(1).is_some()
}

/// Whether a format says something itself, and is not only the frame of a message.
pub(super) fn has_own_words(format: &str) -> bool {
    let is_own = |word: &String| {
        word.len() > 1
            && word.contains(char::is_alphabetic)
            && !FRAME.split(' ').any(|it| it == word)
    };
    format.contains('%') && words(format).filter(is_own).nth(1).is_some()
}

/// Whether it says that something is wrong, or starts with a code.
pub(super) fn is_complaint(text: &str) -> bool {
    COMPLAINT.is_match(text)
}
