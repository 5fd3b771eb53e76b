//! Text from a file, made safe to show.
//!
//! A control character can move the cursor or retitle the window, and a bidirectional mark can
//! reorder what the reader sees, so both are written as escapes.

use std::borrow::Cow;
use std::fmt::Write;

/// Whether a terminal would act on `character` rather than show it.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
        )
}

/// `text` as one line, with escapes such as `\n`, `\x1b` and `\u{202e}`.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    escape(text, is_unprintable, write_c_escape)
}

/// Like [`printable`], but newlines and tabs stay.
pub(crate) fn printable_lines(text: &str) -> Cow<'_, str> {
    let is_escaped = |character| !matches!(character, '\n' | '\t') && is_unprintable(character);
    escape(text, is_escaped, write_c_escape)
}

/// The same JSON, with `\u` escapes for the unprintable characters that JSON allows raw.
pub(crate) fn printable_json(json: &str) -> Cow<'_, str> {
    let is_escaped = |character| character > ' ' && is_unprintable(character);
    escape(json, is_escaped, |out, character| {
        let _ = write!(out, "\\u{:04x}", u32::from(character));
    })
}

fn write_c_escape(out: &mut String, character: char) {
    let _ = match character {
        '\n' | '\r' | '\t' => write!(out, "{}", character.escape_default()),
        ..='\u{7f}' => write!(out, "\\x{:02x}", u32::from(character)),
        _ => write!(out, "{}", character.escape_unicode()),
    };
}

fn escape(
    text: &str,
    is_escaped: impl Fn(char) -> bool,
    write_escape: impl Fn(&mut String, char),
) -> Cow<'_, str> {
    let Some(first) = text.find(&is_escaped) else {
        return Cow::Borrowed(text);
    };
    let mut out = text[..first].to_owned();
    for character in text[first..].chars() {
        if is_escaped(character) {
            write_escape(&mut out, character);
        } else {
            out.push(character);
        }
    }
    Cow::Owned(out)
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOSTILE: &str = "thé\n\t\x1b[2J\x7f\u{9b}\u{202e}";

    #[test]
    fn controls_and_bidi_marks_become_escapes() {
        assert_eq!(printable(HOSTILE), r"thé\n\t\x1b[2J\x7f\u{9b}\u{202e}");
        assert_eq!(
            printable_lines(HOSTILE),
            "thé\n\t\\x1b[2J\\x7f\\u{9b}\\u{202e}"
        );
    }

    #[test]
    fn escaped_json_has_the_same_value() {
        let json = serde_json::to_string(HOSTILE).unwrap();
        let json = printable_json(&json);
        assert!(!json.contains(is_unprintable));
        assert_eq!(serde_json::from_str::<String>(&json).unwrap(), HOSTILE);
    }
}
