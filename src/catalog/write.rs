//! A message as the POD of an entry.

use super::{Catalog, Style};
use crate::message::Message;

/// What a stub says in place of an explanation.
pub(crate) const PLACEHOLDER: &str = "FIXME: explain this message.";

impl Catalog {
    /// The paragraph that starts an entry for `message`, in the style of the catalog's first.
    pub fn command_for(&self, message: &Message) -> String {
        let first = &self.entries[0];
        let text = escape(&message.on_one_line());
        let written = self.source.slice(first.span);
        let is_code = self.is_loose && written.starts_with("C<") && written.ends_with('>');
        let text = if is_code {
            format!("C<{}>", escape_closers(&text))
        } else {
            text
        };
        match first.style {
            Style::Item if looks_like_marker(&text) => format!("=item Z<>{text}"),
            Style::Item => format!("=item {text}"),
            Style::Bullet => format!("=item * {text}"),
            Style::Heading(level) => format!("=head{level} {text}"),
        }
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
    word.starts_with('*')
        || text == "o"
        || text
            .trim_end_matches('.')
            .bytes()
            .all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_reads_back_as_its_message_in_every_style() {
        let catalogs = [
            "=over|=item a|x|{}|x|=back",
            "=over|=item C<a>|x|{}|x|=back",
            "=over|=item * a|x|{}|x|=back",
            "=head2 a|x|{}|x",
        ];
        for pod in catalogs.map(|pod| pod.replace('|', "\n\n")) {
            for text in [
                "a <-- HERE in I<x> => E<lt>",
                "* star",
                "12.",
                "thé\u{1b}\nmore",
            ] {
                let message = Message::new(text);
                let command = Catalog::of_text(&pod.replace("{}", "")).command_for(&message);
                let catalog = Catalog::of_text(&pod.replace("{}", &command));
                assert_eq!(catalog.entries[1].message.key(), message.key(), "{command}");
                assert_eq!(catalog.document.problems(), [], "{command}");
            }
        }
    }
}
