//! A message as the POD of an entry.

use super::{Catalog, Entry, Style, Tag, USUAL_SECTION};
use crate::message::Message;

/// What a stub says in place of an explanation.
pub(crate) const PLACEHOLDER: &str = "FIXME: explain this message.";

impl Catalog {
    /// The paragraph that starts an entry for `message`, in the style of the catalog's first.
    pub fn command_for(&self, message: &Message) -> String {
        self.command_like(&self.entries[0], message)
    }

    /// A whole entry with a placeholder for its text, in the style of `list`.
    pub fn stub_for(&self, list: &[Entry], message: &Message, tags: &[Tag]) -> String {
        let model = list.iter().find_map(|entry| entry.tags.first());
        let code = model.and_then(|tag| {
            let (start, end) = (tag.span.start().checked_sub(2)?, tag.span.end() + 1);
            enclosing_code(self.source.text().get(start..end)?)
        });
        let write = |tag: &Tag| enclose(code, escape(&tag.to_string())) + " ";
        let tags: String = tags.iter().map(write).collect();
        let command = self.command_like(&list[0], message);
        format!("{command}\n\n{tags}{PLACEHOLDER}")
    }

    fn command_like(&self, model: &Entry, message: &Message) -> String {
        let code = enclosing_code(self.source.slice(model.span)).filter(|_| self.is_loose);
        let text = enclose(code, escape(&message.on_one_line()));
        let marker = &self.source.text()[model.command.start()..model.span.start()];
        match model.style {
            Style::Item => item(&text),
            Style::Bullet if marker.contains("\n\n") && !text.starts_with('=') => {
                format!("=item *\n\n{text}")
            }
            Style::Bullet => format!("=item * {text}"),
            Style::Heading(level) => format!("=head{level} {text}"),
        }
    }
}

/// A new catalog. It has a stub for `message`, since one with no entry cannot be checked against.
pub(crate) fn starter(message: &Message, tag: Option<&str>) -> String {
    let command = item(&escape(&message.on_one_line()));
    let tag = tag.map(|tag| escape(tag) + " ").unwrap_or_default();
    format!("=head1 {USUAL_SECTION}\n\n=over 4\n\n{command}\n\n{tag}{PLACEHOLDER}\n\n=back\n")
}

fn item(text: &str) -> String {
    let guard = if looks_like_marker(text) { "Z<>" } else { "" };
    format!("=item {guard}{text}")
}

/// The letter of the formatting code that `written` starts and ends in.
fn enclosing_code(written: &str) -> Option<char> {
    let (letter, _) = written.strip_suffix('>')?.split_once('<')?;
    letter.parse().ok().filter(|&letter| "BCI".contains(letter))
}

/// Puts text that is escaped already in a formatting code, if there is one.
fn enclose(code: Option<char>, text: String) -> String {
    let Some(letter) = code else {
        return text;
    };
    let text = escape_closers(&text);
    // A second bracket would be read as part of the code.
    match text.strip_prefix('<') {
        Some(rest) => format!("{letter}<E<lt>{rest}>"),
        None => format!("{letter}<{text}>"),
    }
}

/// Escapes no more than it must, since `diag.t` and `diagnostics.pm` know few escapes.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.trim_start().chars() {
        match character {
            '<' if escaped.ends_with(|c: char| c.is_ascii_uppercase()) => escaped.push_str("E<lt>"),
            ' '..='~' | '\t' => escaped.push(character),
            // As a number it is right in any encoding, and needs no `=encoding`.
            _ => escaped.push_str(&format!("E<{}>", u32::from(character))),
        }
    }
    escaped
}

/// Escapes each `>` that is not the end of an escape.
fn escape_closers(text: &str) -> String {
    let close = |part: &str| match part.strip_suffix('>') {
        Some(inside) if !inside.contains("E<") => format!("{inside}E<gt>"),
        _ => part.to_owned(),
    };
    text.split_inclusive('>').map(close).collect()
}

/// Whether POD would take the text of an item for a bullet or a number.
fn looks_like_marker(text: &str) -> bool {
    let word = text.split_ascii_whitespace().next().unwrap_or_default();
    word == "*"
        || text == "o"
        || text
            .trim_end_matches('.')
            .bytes()
            .all(|byte| byte.is_ascii_digit())
}
