//! A message as it was printed: perl adds where it happened, and a log may put its own words first.

use std::sync::LazyLock;

use regex::Regex;

use crate::catalog::fold;
use crate::message::Message;

/// How many parts such as `fatal: ` or `[12:00] ` may stand before a message.
const MOST_PREFIXES: usize = 4;
/// More of a line says no more about which message it is.
const LONGEST_TEXT: usize = 1 << 14;

static LINE_NUMBER: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(" (line|chunk) [0-9]").expect("the pattern is valid"));
static PREFIX_END: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"[:\]] |^# |^[0-9][0-9T:.Z+-]{7,} ").expect("the pattern is valid")
});

/// One guess at where a message starts and ends. Its text is spaced as a message's key is.
pub(super) struct Printed {
    /// The message without ` at FILE line 3` and what follows that, such as `, near "..."`.
    pub message: String,
    /// All of it, for an entry that has such words of its own.
    pub whole: String,
}

impl Printed {
    /// The ways to read some lines of a log, the likeliest first.
    pub fn readings(text: &str) -> impl Iterator<Item = Self> {
        let text = Message::new(text).key().to_owned();
        let end = text
            .char_indices()
            .nth(LONGEST_TEXT)
            .map_or(text.len(), |(at, _)| at);
        let (text, message) = (&text[..end], without_location(&text[..end]));
        let reading = |message: &str, whole: &str| Self {
            message: message.to_owned(),
            whole: whole.to_owned(),
        };
        let mut readings = vec![reading(message, text)];
        let inside = message
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        readings.extend(inside.map(|inside| reading(inside, inside)));
        let starts = PREFIX_END
            .find_iter(message)
            .map(|end| end.end())
            .take(MOST_PREFIXES);
        readings.extend(starts.map(|start| reading(&message[start..], &text[start..])));
        // What looked like a location may have been part of a value, such as a pattern.
        readings.extend((message != text).then(|| reading(text, text)));
        readings.into_iter()
    }

    /// Without what the entries of a loose catalog may vary.
    pub fn folded(&self) -> Self {
        Self {
            message: fold(&self.message),
            whole: fold(&self.whole),
        }
    }
}

/// Whether the line says where it happened, as the last line of a message does.
pub(super) fn has_location(line: &str) -> bool {
    without_location(line).len() < line.len()
}

/// A message may have an ` at ` of its own, so the one nearest to the line number counts.
fn without_location(text: &str) -> &str {
    let first = text.find(" at ");
    let number = first.and_then(|first| LINE_NUMBER.find_at(text, first + " at ".len()));
    let start = number.and_then(|number| text[..number.start()].rfind(" at "));
    &text[..start.unwrap_or(text.len())]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_location_and_what_follows_it_go() {
        for (text, expected) in [
            ("Cold at my tea.pl line 3, <FH> line 5.", "Cold"),
            (
                "Cold at dawn at - line 3, near \"at b line 2\"",
                "Cold at dawn",
            ),
            ("Pot line 2 is cold at a line 3.", "Pot line 2 is cold"),
            ("Cold at line 3", "Cold at line 3"),
        ] {
            assert_eq!(without_location(text), expected);
        }
    }
}
