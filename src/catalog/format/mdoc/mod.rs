//! Manual pages in the mdoc macros. Entries are the heads of `.It`.

mod inline;
mod read;

use super::blocks::Parsed;
use super::draft::{Draft, Markup};
use super::phrase::Font;
use super::roff::escape;
use super::seam::Format;
use crate::catalog::entry::Style;
use crate::source::Source;

#[derive(Debug)]
pub(super) struct Mdoc;

impl Format for Mdoc {
    fn name(&self) -> &'static str {
        "mdoc"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["mdoc"]
    }

    /// Not `.Sh`, which pages in the man macros define for themselves.
    fn is_sign(&self, line: &str) -> bool {
        matches!(line.split(' ').next(), Some(".Dd" | ".Dt" | ".Nd" | ".Bl"))
    }

    fn heading(&self) -> &'static str {
        ".Sh"
    }

    fn advice(&self) -> &'static str {
        "a page lists each message as an .It, between .Bl and .El"
    }

    fn parse(&self, source: &Source) -> Parsed {
        read::parse(source)
    }

    fn write(&self, draft: &Draft) -> Result<Markup, &'static str> {
        let model = draft.list.first();
        let before = model.map_or("", |it| &it.source.text()[..it.command.start()]);
        let list = before
            .lines()
            .rfind(|line| line.starts_with(".Bl"))
            .unwrap_or_default();
        let is_bullet = model.is_some_and(|it| it.style == Style::Bullet);
        let font = match draft.font {
            Font::Code => "Li",
            Font::Plain if model.is_some() && !is_bullet => "No",
            _ => "Sy",
        };
        let (head, text) = (head(draft, font), draft.text());
        let text = if is_bullet {
            format!(".It\n.{head}\n{text}")
        } else if let Some(display) = display_after_term(draft) {
            format!(".Pp\n.{head}\n{display}\n{text}\n.Ed")
        } else if list.contains("-diag") {
            format!(".It {}\n{text}", quoted(&draft.message))
        } else if list.contains("-column") {
            format!(".It {head} Ta {}", quoted(&text))
        } else {
            format!(".It {}\n{text}", head.strip_prefix("No ").unwrap_or(&head))
        };
        Ok(Markup { text, gap: "\n" })
    }

    fn first_list(&self, entries: &str) -> String {
        format!(".Bl -tag -width Ds\n{entries}\n.El")
    }
}

/// The `.Bd` line under its model, if that is a paragraph and no item.
fn display_after_term<'d>(draft: &Draft<'d>) -> Option<&'d str> {
    let model = draft
        .list
        .first()
        .filter(|_| draft.opening().starts_with(".Pp"))?;
    let mut later = model.source.text()[model.command.end()..].lines();
    later.find(|line| line.starts_with(".Bd"))
}

/// The macros that set a message, with `font` for its fixed text.
fn head(draft: &Draft, font: &str) -> String {
    let (mut words, mut is_spaced) = (Vec::new(), true);
    for (own, text) in &draft.pieces {
        if !is_spaced && !text.starts_with(' ') {
            words.push("Ns".to_owned());
        }
        match own {
            Font::Italic => words.push(format!("Ar {text}")),
            _ if text.trim().is_empty() => {}
            _ => words.push(format!("{font} {}", quoted(text.trim()))),
        }
        is_spaced = text.ends_with(' ');
    }
    words.join(" ")
}

/// One argument, which is taken for neither a macro nor a delimiter.
fn quoted(text: &str) -> String {
    let guard = if text.len() <= 3 { "\\&" } else { "" };
    format!("\"{guard}{}\"", escape(text))
}
