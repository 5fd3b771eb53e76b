//! A new entry as a heading, a list item, a definition or a row.

use crate::catalog::entry::{Entry, Style};
use crate::catalog::format::draft::{Draft, Markup};
use crate::catalog::format::phrase::Font;

pub(super) fn entry(draft: &Draft) -> Result<Markup, &'static str> {
    let text = draft.text();
    let spaced = |text| Markup { text, gap: "\n\n" };
    let Some(model) = draft.list.first() else {
        let level = "#".repeat(usize::from(draft.level.min(5)) + 1);
        return Ok(spaced(format!(
            "{level} {}\n\n{text}",
            code(&draft.message)
        )));
    };
    let message = inline(draft, draft.font);
    Ok(match model.style {
        Style::Heading(level) => {
            spaced(format!("{} {message}\n\n{text}", "#".repeat(level.into())))
        }
        Style::Bullet => bullet(draft, &text),
        Style::Item => match table_rule(model) {
            Some(rule) => Markup {
                text: row(draft, rule, &text)?,
                gap: "\n",
            },
            None => spaced(format!("{message}\n: {text}")),
        },
    })
}

fn bullet(draft: &Draft, text: &str) -> Markup {
    let opening = draft.opening();
    let marker = opening.split_whitespace().next().unwrap_or("-");
    let indent = &opening[..opening.len() - opening.trim_start().len()];
    // With no markup around it, a message would seem to end at a colon or a dash.
    let may_part = |c: char| !c.is_alphanumeric() && !" %',.()/".contains(c);
    let is_plain = draft.font == Font::Plain && !draft.message.contains(may_part);
    let message = match draft.font {
        Font::Plain if is_plain => inline(draft, Font::Plain),
        Font::Bold => inline(draft, Font::Bold),
        _ => code(&draft.message),
    };
    let joint = match text {
        "" => String::new(),
        _ if is_plain => format!("\n\n{indent}{}", " ".repeat(marker.len() + 1)),
        _ => ": ".to_owned(),
    };
    let is_spaced = draft.list.iter().skip(1).any(|entry| {
        let before = &entry.source.text()[..entry.command.start()];
        before.trim_end_matches(' ').ends_with("\n\n")
    });
    Markup {
        text: format!("{indent}{marker} {message}{joint}{text}"),
        gap: if is_spaced || is_plain { "\n\n" } else { "\n" },
    }
}

/// The line of dashes above the first row of a table, if the entry is that row.
fn table_rule(model: &Entry) -> Option<&str> {
    let above = model.source.line_of(model.command.start()).checked_sub(1)?;
    let line = model.source.slice(model.source.line_span(above)).trim();
    (line.contains('|') && line.chars().all(|c| "|-: \t".contains(c))).then_some(line)
}

fn row(draft: &Draft, rule: &str, text: &str) -> Result<String, &'static str> {
    let columns = rule.trim_matches('|').split('|').count();
    let blanks = columns
        .checked_sub(2)
        .ok_or("its table has no column for an explanation")?;
    let is_numbered = |entry: &Entry| {
        let first = entry.message.text().split(':').next();
        first.is_some_and(|it| it.parse::<i64>().is_ok())
    };
    if draft.list.iter().all(is_numbered) {
        return Err("its rows start with a number, and that of a new one is not known");
    }
    let message = inline(draft, draft.font).replace('|', "\\|");
    Ok(format!("| {message} |{} {text} |", " |".repeat(blanks)))
}

fn inline(draft: &Draft, font: Font) -> String {
    // Asterisks are emphasis only at the edge of a word.
    let is_word_end = |c: Option<char>| c.is_some_and(char::is_alphanumeric);
    let (first, last) = (draft.message.chars().next(), draft.message.chars().last());
    let piece = |(font, text): &(Font, String)| match font {
        Font::Italic => format!("*{text}*"),
        _ => escape(text),
    };
    match font {
        Font::Plain if is_word_end(first) && !first.is_some_and(char::is_numeric) => {
            draft.pieces.iter().map(piece).collect()
        }
        Font::Bold if is_word_end(first) && is_word_end(last) => {
            format!("**{}**", escape(&draft.message))
        }
        _ => code(&draft.message),
    }
}

fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if "\\`*_[]<&#".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, space) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{space}{text}{space}{fence}")
}
