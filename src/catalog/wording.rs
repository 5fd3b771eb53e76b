//! An entry as people write one: `Cannot open "<file>".` is the entry for `cannot open '%s'`.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use regex::Regex;

use crate::message::{Fit, Message};

/// An entry with fewer fixed letters, such as `%s: %s`, says nothing about what it would cover.
pub(super) const FEWEST_FIXED_LETTERS: usize = 4;

/// Characters of private use, which stand around italics while a text is taken apart.
const OPEN: char = '\u{e000}';
const CLOSE: char = '\u{e001}';

/// The names for a value in a manual that has no italics.
const BARE_NAMES: &str = "x+|yy+|nn+|N+|X+|FILE|FILENAME|NAME|NUMBER|STRING|TEXT|VALUE|Foo|Bar";
/// What may stand for a value. `$name` is Perl's way, and `@name@` is filled in by configure.
static HOLE: LazyLock<Regex> = LazyLock::new(|| {
    let name = r"[\w][\w .,|:/-]{0,40}";
    let pattern = format!(
        r"{OPEN}[^{CLOSE}]*{CLOSE}|%[dioxXcspfeg]|\.\.\.|<{name}>|\{{{name}\}}|\[{name}\]|@\w+@(/[\w-]+(\.\w+)?)*|\$[[:alpha:]_]\w*|\b({BARE_NAMES})\b"
    );
    Regex::new(&pattern).expect("the pattern is valid")
});
/// A text in quotes, which a number may come before, or any after a number and a dash or a colon.
static QUOTED: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(
        r"^(?:-?(?:0x)?[0-9][[:xdigit:]]*(?:[.:)]| --?)? )?'(.+)'$|^-?[0-9]+(?::| --?) (.+)$",
    )
    .expect("the pattern is valid")
});

/// What an entry may add to its message: how grave it is, or the place that perl prints.
static REMARK: LazyLock<Regex> = LazyLock::new(|| {
    let grave = "(?i-u:fatal|severe|warning|error)";
    let place = r" at \S+ line \S+";
    let pattern = format!(r"{place}$| [(\[]{grave}[)\]]$");
    Regex::new(&pattern).expect("the pattern is valid")
});

/// The text of an entry, with its italics marked.
#[derive(Debug, Default)]
pub(super) struct Written(String);

/// One way to read an entry.
#[derive(Debug)]
pub(super) struct Wording {
    pieces: Vec<Piece>,
    pattern: Message,
}

#[derive(Debug)]
struct Piece {
    /// It may always stand for itself.
    text: String,
    reach: Reach,
}

/// What else a piece may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reach {
    Nothing,
    /// A conversion, with any punctuation that touches it.
    Value,
    /// That, or words of the message, for which the entry is then too general.
    Variable,
    Anything,
}

impl Written {
    pub fn push(&mut self, text: &str) {
        self.0
            .extend(text.chars().filter(|&it| it != OPEN && it != CLOSE));
    }

    pub fn push_variable(&mut self, name: &str) {
        self.0.push(OPEN);
        self.push(name);
        self.0.push(CLOSE);
    }

    pub fn append(&mut self, other: Self) {
        self.0.push_str(&other.0);
    }

    pub fn has_variable(&self) -> bool {
        self.0.contains(OPEN)
    }

    /// What follows a prefix, whose length in a text `prefix_in` gives. It may take italics for
    /// their words or for `%s`.
    fn after(&self, prefix_in: &dyn Fn(&str) -> usize) -> Option<&str> {
        let text = self.0.trim_start();
        [false, true].into_iter().find_map(|as_holes| {
            // What is shown, and for each byte of that the offset in `text` to go on from.
            let (mut shown, mut offsets, mut is_italic) = (String::new(), vec![0], false);
            for (at, character) in text.char_indices() {
                is_italic = character == OPEN || is_italic && character != CLOSE;
                match character {
                    CLOSE if as_holes => shown.push_str("%s"),
                    OPEN | CLOSE => {}
                    _ if is_italic && as_holes => {}
                    _ => shown.push(character),
                }
                offsets.resize(shown.len() + 1, at + character.len_utf8());
            }
            let length = Some(prefix_in(&shown)).filter(|&length| length > 0)?;
            Some(text[offsets[length]..].trim_start_matches(CLOSE))
        })
    }
}

impl Wording {
    /// The entry as it is, without its prefix or a final remark, and out of its quotes. Those with
    /// no fixed text are left out. `has_variables` says whether italics may stand for words.
    pub fn all(
        written: &Written,
        prefix_in: &dyn Fn(&str) -> usize,
        has_variables: bool,
    ) -> Vec<Self> {
        let mut texts = vec![fold(Message::new(&written.0).key())];
        let groups = QUOTED.captures(&texts[0]);
        let unquoted = groups.and_then(|it| Some(fold(it.get(1).or(it.get(2))?.as_str())));
        texts.extend(unquoted);
        let remark = REMARK
            .find(&texts[0])
            .map(|it| fold(&texts[0][..it.start()]));
        texts.extend(remark);
        texts.extend(
            written
                .after(prefix_in)
                .map(|rest| fold(Message::new(rest).key())),
        );
        let wordings = texts.iter().map(|text| Self::new(text, has_variables));
        wordings.flatten().collect()
    }

    fn new(text: &str, has_variables: bool) -> Option<Self> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        let mut add = |text: &str, reach| {
            let text = text.replace([OPEN, CLOSE], "");
            pieces.push(Piece { text, reach });
        };
        for hole in HOLE.find_iter(text) {
            add(&text[start..hole.start()], Reach::Nothing);
            let reach = match hole.as_str() {
                "..." => Reach::Anything,
                "%s" => Reach::Variable,
                other if other.starts_with('%') => Reach::Nothing,
                other if other.starts_with(OPEN) && has_variables => Reach::Variable,
                _ => Reach::Value,
            };
            add(hole.as_str(), reach);
            start = hole.end();
        }
        add(&text[start..], Reach::Nothing);
        let fixed = pieces
            .iter()
            .step_by(2)
            .flat_map(|piece| piece.text.chars());
        let letters = fixed.filter(|it| it.is_alphanumeric()).count();
        for piece in pieces.iter_mut().filter(|it| it.reach != Reach::Nothing) {
            if letters < FEWEST_FIXED_LETTERS {
                piece.reach = Reach::Value;
            }
        }
        let pattern = pieces.iter().map(|piece| match piece.reach {
            Reach::Nothing => &piece.text,
            _ => "%s",
        });
        let pattern = Message::new(pattern.collect::<String>());
        (letters > 0).then_some(Self { pieces, pattern })
    }

    pub fn pattern(&self) -> &Message {
        &self.pattern
    }

    /// How the [folded](fold) key of a message fits, and how much of it the entry pins down.
    pub fn fit(&self, text: &str) -> Option<(Fit, usize)> {
        let fixed = self.pieces.iter().filter(|it| it.reach == Reach::Nothing);
        if !fixed.clone().all(|piece| text.contains(&piece.text)) {
            return None;
        }
        let fit = [Fit::Exact, Fit::General]
            .into_iter()
            .find(|&fit| self.fits(text, fit))?;
        Some((
            fit,
            self.pieces.iter().step_by(2).map(|it| it.text.len()).sum(),
        ))
    }

    /// Keeps the set of offsets that the pieces so far can reach, so there is no backtracking.
    fn fits(&self, text: &str, fit: Fit) -> bool {
        let mut reached = vec![0];
        for piece in &self.pieces {
            let Some(&first) = reached.first() else {
                return false;
            };
            let starts = reached
                .iter()
                .filter(|&&at| text[at..].starts_with(&piece.text));
            let mut ends: Vec<_> = starts.map(|at| at + piece.text.len()).collect();
            match (piece.reach, fit) {
                (Reach::Nothing, _) => {}
                (Reach::Anything, _) | (Reach::Variable, Fit::General) => {
                    ends.extend((first..=text.len()).filter(|&at| text.is_char_boundary(at)));
                }
                _ => {
                    // Names in a row are one stretch of italics, so each word may be a value.
                    let mut starts = reached.clone();
                    for _ in piece.text.split(' ') {
                        let values = starts.iter().flat_map(|&at| value_ends(text, at));
                        let values: BTreeSet<_> = values.collect();
                        let spaced = values.iter().filter(|&&at| text[at..].starts_with(' '));
                        starts = spaced.map(|at| at + 1).collect();
                        ends.extend(values);
                    }
                }
            }
            ends.sort_unstable();
            ends.dedup();
            reached = ends;
        }
        reached.last() == Some(&text.len())
    }
}

/// Where a value such as `%d`, `'%s'` or `%s:%d` could end, if it starts at `start`.
fn value_ends(text: &str, start: usize) -> Vec<usize> {
    const LONGEST_VALUE: usize = 32;
    let (bytes, mut at, mut ends) = (text.as_bytes(), start, Vec::new());
    while at - start < LONGEST_VALUE {
        match bytes[at..] {
            [b'%', letter, ..] if b"dioxXcspfegEGaA".contains(&letter) => at += 2,
            [mark, ..] if mark.is_ascii_punctuation() && ends.is_empty() => {
                at += 1;
                continue;
            }
            [mark, ..] if mark.is_ascii_punctuation() => at += 1,
            _ => break,
        }
        ends.push(at);
    }
    ends
}

/// A text without what people vary: the case of its first letter, a final period, the kind of
/// quotes, and the marks that a formatter makes of dashes and dots.
pub(crate) fn fold(text: &str) -> String {
    let text = text.trim();
    let text = text
        .strip_suffix('.')
        .filter(|it| !it.ends_with('.'))
        .unwrap_or(text);
    let mut folded = String::with_capacity(text.len());
    for character in text.trim_end().chars() {
        match character {
            // TeX's ``quotes'' are one mark each.
            '\'' | '`' | '"' | '‘' | '’' | '“' | '”' | '„' | '‚' | '«' | '»' | '´' =>
            {
                folded.extend((!folded.ends_with('\'')).then_some('\''));
            }
            '–' | '—' => folded.push_str("--"),
            '‐' | '‑' | '−' => folded.push('-'),
            '…' => folded.push_str("..."),
            '⟨' => folded.push('<'),
            '⟩' => folded.push('>'),
            _ if folded.chars().all(|it| it == OPEN || it == '\'') => {
                folded.extend(character.to_lowercase());
            }
            _ => folded.push(character),
        }
    }
    folded
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In `entry`, asterisks stand around italics.
    fn fit(entry: &str, message: &str) -> Option<Fit> {
        let mut written = Written::default();
        for (index, part) in entry.split('*').enumerate() {
            match index % 2 {
                0 => written.push(part),
                _ => written.push_variable(part),
            }
        }
        let (wordings, text) = (
            Wording::all(&written, &|_| 0, true),
            fold(Message::new(message).key()),
        );
        wordings
            .iter()
            .filter_map(|it| Some(it.fit(&text)?.0))
            .max()
    }

    #[test]
    fn each_kind_of_name_stands_for_a_value() {
        for name in [
            "%s",
            "...",
            "…",
            "<name>",
            "{a name}",
            "[name]",
            "*name*",
            "$name",
            "@name@",
            "xx",
            "N",
            "{a,b}",
            "@dir@/pot.conf",
        ] {
            for value in ["%s", "%lu", "'%s'", "%s:%d"] {
                let found = fit(
                    &format!("pot {name} is cold"),
                    &format!("pot {value} is cold"),
                );
                assert_eq!(found, Some(Fit::Exact), "{name} for {value}");
            }
        }
    }

    #[test]
    fn names_in_a_row_stand_for_as_many_values_at_most() {
        assert_eq!(fit("pour *count drink*", "pour %d %s"), Some(Fit::Exact));
        assert_eq!(fit("pour *count drink*", "pour %s"), Some(Fit::Exact));
        assert_eq!(fit("pour *drink*", "pour %d %s"), Some(Fit::General));
    }

    #[test]
    fn a_name_may_also_be_the_text_itself() {
        let found = fit("usage: *tea* [options] <pot>", "usage: tea [options] %s");
        assert_eq!(found, Some(Fit::Exact));
    }

    #[test]
    fn case_period_quotes_and_a_number_do_not_matter() {
        for entry in [
            "No “tea” left.",
            "no ``tea'' left",
            "10 \"No `tea' left.\"",
            "“no 'tea' left”.",
            "10 — No 'tea' left",
            "10: no 'tea' left",
        ] {
            assert_eq!(fit(entry, "no \"tea\" left"), Some(Fit::Exact), "{entry}");
        }
    }

    #[test]
    fn an_entry_may_end_in_its_gravity_or_its_place() {
        for entry in ["no tea in [pot]. (FATAL)", "no tea in Foo at %s line %d."] {
            assert_eq!(fit(entry, "no tea in %s"), Some(Fit::Exact), "{entry}");
        }
        assert_eq!(fit("no tea (green)", "no tea"), None);
    }

    #[test]
    fn other_words_are_another_message() {
        for (entry, message) in [
            ("no Tea left", "no tea left"),
            ("no tea left!", "no tea left"),
            ("no tea left", "no %s left"),
            ("no %d left", "no %s left"),
            ("no <drink> left", "no tea left"),
            ("no <drink>", "no %s: %s"),
            ("10 no tea", "no tea"),
        ] {
            assert_eq!(fit(entry, message), None, "{entry}");
        }
        assert_eq!(fit("no *drink* left", "no tea left"), Some(Fit::General));
    }

    #[test]
    fn an_entry_with_no_fixed_text_matches_nothing() {
        for entry in ["...", "*file*: *reason*", "<file>: <reason>", "%s: ..."] {
            assert_eq!(fit(entry, "%s: %s"), None, "{entry}");
            assert_eq!(fit(entry, "pot: cold"), None, "{entry}");
        }
    }
}
