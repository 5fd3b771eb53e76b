//! Messages that start with a code, such as `E123`, and the text files that list those codes.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use regex::Regex;

use super::plain::Listing;
use crate::message::Message;
use crate::source::Source;

/// With fewer codes of one kind, they may be anything.
const FEWEST_CODES: usize = 3;
/// A series with fewer codes is left out beside one with this many times more.
const DWARFED_BY: usize = 20;

/// A code at the start of a message, or after a word such as "error".
static LEADING: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r"^\W?(?:(?i:error|warning|fatal|%s)\W{1,3})?(([A-Z]{1,8}[-_]?)[0-9]{1,6})(?:[\]):.]| -| \w|$)";
    Regex::new(pattern).expect("the pattern is valid")
});

/// Whether a text is a code and no more.
pub(crate) fn is_code(text: &Message) -> bool {
    let groups = LEADING.captures(text.key());
    groups.is_some_and(|groups| groups[1] == *text.key())
}

/// The codes that a project's messages have.
pub(crate) struct Codes {
    /// What each looks like, as a regular expression.
    shape: String,
    pub pattern: Regex,
    known: BTreeSet<String>,
}

impl Codes {
    /// There are none unless a good part of the calls have one.
    pub fn of<'m>(messages: impl Iterator<Item = &'m Message>) -> Option<Self> {
        let keys: Vec<_> = messages.map(Message::key).collect();
        let (mut series, mut coded) = (BTreeMap::<_, BTreeSet<_>>::new(), 0);
        for groups in keys.iter().filter_map(|key| LEADING.captures(key)) {
            coded += 1;
            series
                .entry(groups[2].to_owned())
                .or_default()
                .insert(groups[1].to_owned());
        }
        let most = series.values().map(BTreeSet::len).max()?;
        series.retain(|_, codes| codes.len() * DWARFED_BY > most);
        let starts: Vec<_> = series.keys().map(String::as_str).collect();
        let shape = match starts[..] {
            [only] => format!(r"{only}\d+"),
            _ => format!(r"(?:{})\d+", starts.join("|")),
        };
        let known: BTreeSet<_> = series.into_values().flatten().collect();
        let pattern = Regex::new(&format!(r"\b{shape}\b")).ok()?;
        (known.len() >= FEWEST_CODES && coded * 5 >= keys.len()).then_some(Self {
            shape,
            pattern,
            known,
        })
    }

    /// The first code in a text, if some message has it.
    pub fn known_in<'t>(&self, text: &'t str) -> Option<&'t str> {
        let code = self.pattern.find(text)?.as_str();
        self.known.contains(code).then_some(code)
    }

    /// The files and the marks that hold the most codes. A code in running text is no entry.
    pub(super) fn listing(&self, files: &[Source]) -> Option<Listing> {
        let mut groups = BTreeMap::<_, (BTreeSet<&str>, BTreeSet<&str>, usize)>::new();
        for file in files {
            let (name, text) = (file.name(), file.text());
            let folder = name.rfind('/').map_or("", |at| &name[..=at]);
            let extension = name[folder.len()..].rsplit_once('.').map(|it| it.1);
            let path = extension.map_or(name.to_owned(), |it| format!("{folder}*.{it}"));
            for found in self
                .pattern
                .find_iter(text)
                .filter(|it| self.known.contains(it.as_str()))
            {
                if let Some(marks) = marks(&text[..found.start()], &text[found.end()..]) {
                    let (codes, names, uses) = groups.entry((path.clone(), marks)).or_default();
                    codes.insert(found.as_str());
                    names.insert(name);
                    *uses += 1;
                }
            }
        }
        // Of two marks that hold as many, the one that repeats them is for references.
        let best = groups
            .into_iter()
            .max_by_key(|(_, (codes, _, uses))| (codes.len(), std::cmp::Reverse(*uses)));
        let ((path, (before, after)), (codes, names, _)) = best?;
        (codes.len() >= 2).then(|| Listing {
            path: names
                .first()
                .filter(|_| names.len() == 1)
                .map_or(path, |it| it.to_string()),
            entry_pattern: format!("{before}({}){after}", self.shape),
            listed: codes.len(),
            texts: BTreeSet::new(),
            is_mixed: false,
        })
    }
}

/// The patterns for what sets a code apart: marks on both sides, or the start of a line.
fn marks(before: &str, after: &str) -> Option<(String, String)> {
    const LONGEST_MARKER: usize = 12;
    let mark = |character: Option<char>| {
        let mark = character.filter(char::is_ascii_punctuation)?;
        Some(regex::escape(&mark.to_string()))
    };
    if let Some(marks) = mark(before.chars().next_back()).zip(mark(after.chars().next())) {
        return Some(marks);
    }
    let line = before
        .bytes()
        .rev()
        .take_while(|&byte| byte != b'\n')
        .take(LONGEST_MARKER + 1);
    let marker = before
        .get(before.len() - line.count()..)
        .filter(|it| it.len() <= LONGEST_MARKER)?;
    (!marker.contains(char::is_alphanumeric)).then(|| {
        let marker = regex::escape(marker.trim());
        let gap = if marker.is_empty() { "" } else { " *" };
        (format!(r"(?m)^[ \t]*{marker}{gap}"), r"\b".to_owned())
    })
}
