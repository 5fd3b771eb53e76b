//! Manual pages in the man macros. Entries are the tags of `.TP`, `.TQ` and `.IP`.

use std::iter::Peekable;

use super::blocks::{Blocks, Kind, Parsed};
use super::draft::{Draft, Markup};
use super::phrase::{Font, Phrase};
use super::roff::{Line, Lines, Setter, escape, text_line};
use super::seam::Format;
use crate::catalog::entry::Style;
use crate::pod::ListKind;
use crate::source::{Source, Span};

#[derive(Debug)]
pub(super) struct Man;

impl Format for Man {
    fn name(&self) -> &'static str {
        "man"
    }

    /// `.1` and `.man` are mdoc's too, so the content decides.
    fn extensions(&self) -> &'static [&'static str] {
        &[]
    }

    fn is_sign(&self, line: &str) -> bool {
        matches!(line.split([' ', '\t']).next(), Some(".TH" | ".SH" | ".TP"))
    }

    fn heading(&self) -> &'static str {
        ".SH"
    }

    fn advice(&self) -> &'static str {
        "entries are the tags of .TP, .TQ and .IP"
    }

    fn parse(&self, source: &Source) -> Parsed {
        let mut reader = Reader {
            lines: Lines::new(source.text()).peekable(),
            blocks: Blocks::new(),
            setter: Setter::default(),
            margins: vec![None],
            end: 0,
            awaits_line: false,
            next_font: None,
            is_verbatim: false,
            starts_paragraph: false,
        };
        while let Some(line) = reader.lines.next() {
            reader.read(line);
        }
        reader.blocks.finish(source.text().len())
    }

    fn write(&self, draft: &Draft) -> Result<Markup, &'static str> {
        let command = draft.opening().lines().next().unwrap_or_default();
        let is_bullet = draft
            .list
            .first()
            .is_some_and(|it| it.style == Style::Bullet);
        let font = match draft.font {
            Font::Plain if !is_bullet && !draft.list.is_empty() => "\\fR",
            Font::Code => "\\f(CR",
            _ => "\\fB",
        };
        let piece = |(own, text): &(Font, String)| match own {
            Font::Italic => format!("\\fI{text}{font}"),
            _ => escape(text),
        };
        let pieces: String = draft.pieces.iter().map(piece).collect();
        let tag = match font {
            "\\fR" => text_line(&pieces),
            _ => format!("{font}{}\\fR", pieces.trim_end_matches(font)),
        };
        let text = draft.text();
        let text = match command.split(' ').next() {
            _ if is_bullet => format!(".IP \\(bu\n{tag}\n{text}"),
            Some(".IP") => format!(".IP \"{tag}\"\n{text}"),
            Some(".TP") => format!("{command}\n{tag}\n{text}"),
            _ => format!(".TP\n{tag}\n{text}"),
        };
        Ok(Markup { text, gap: "\n" })
    }
}

struct Reader<'s> {
    lines: Peekable<Lines<'s>>,
    blocks: Blocks,
    setter: Setter,
    /// The margin and each `.RS` within it, with the kind of the list that is open there.
    margins: Vec<Option<ListKind>>,
    /// Where the last line that belongs to a block ends.
    end: usize,
    /// Whether the next line of text is all of a tag or a heading.
    awaits_line: bool,
    /// The font of the next line, after a `.B` with no arguments.
    next_font: Option<Font>,
    is_verbatim: bool,
    /// Whether no text has come since a break between paragraphs.
    starts_paragraph: bool,
}

impl Reader<'_> {
    fn read(&mut self, line: Line) {
        let span = line.span;
        match line.request {
            None if line.rest.text.is_empty() && !self.is_verbatim => self.break_paragraph(),
            None => self.text(line, &[]),
            Some(name @ ("SH" | "SS")) => self.heading(line, if name == "SH" { 1 } else { 2 }),
            Some("TP" | "TQ") => {
                self.item(Kind::Term, span);
                self.awaits_line = true;
            }
            Some("IP") => self.indented(line),
            Some("PP" | "LP" | "P" | "HP") => {
                self.break_paragraph();
                self.setter.font = Font::Plain;
                if !self.is_term_next() {
                    self.close_list();
                }
            }
            Some("sp") if !self.is_verbatim => self.break_paragraph(),
            Some("br") if !self.is_verbatim && !self.awaits_line => self.blocks.end(),
            Some("RS") => {
                self.blocks.end();
                self.margins.push(None);
            }
            Some("RE") if self.margins.len() > 1 => {
                self.close_list();
                self.margins.pop();
                self.end_with(span);
            }
            Some("nf" | "EX" | "Vb" | "TS") if !self.awaits_line => {
                self.blocks.start(Kind::Verbatim, span);
                self.is_verbatim = true;
            }
            Some("fi" | "EE" | "Ve" | "TE") if self.is_verbatim => {
                self.end_with(span);
                self.is_verbatim = false;
            }
            Some("SM" | "UR" | "MT") => self.text(line, &[Font::Plain]),
            Some("B" | "SB") => self.text(line, &[Font::Bold]),
            Some("I") => self.text(line, &[Font::Italic]),
            Some(name @ ("BI" | "BR" | "IB" | "IR" | "RB" | "RI")) => {
                let font = |letter| match letter {
                    'B' => Font::Bold,
                    'I' => Font::Italic,
                    _ => Font::Plain,
                };
                self.text(line, &name.chars().map(font).collect::<Vec<_>>());
            }
            Some(_) => self.setter.obey(line),
        }
    }

    fn heading(&mut self, line: Line, level: u8) {
        while !self.margins.is_empty() {
            self.close_list();
            self.margins.pop();
        }
        self.margins.push(None);
        self.blocks.start(Kind::Heading(level, None), line.span);
        (self.awaits_line, self.is_verbatim) = (true, false);
        self.setter.font = Font::Plain;
        self.text(line, &[Font::Plain]);
    }

    fn item(&mut self, kind: Kind, span: Span) -> &mut Phrase {
        let list = if kind == Kind::Term {
            ListKind::Text
        } else {
            ListKind::Bullet
        };
        // Bullets after a tagged paragraph, at its margin, are a part of its text.
        let kind = match self.margins.last() {
            Some(&Some(ListKind::Text)) if list == ListKind::Bullet => Kind::Paragraph,
            Some(&open) if open == Some(list) => kind,
            _ => {
                self.close_list();
                self.blocks.open_list(list, span);
                self.margins.pop();
                self.margins.push(Some(list));
                kind
            }
        };
        (self.end, self.starts_paragraph) = (span.end(), false);
        (self.setter.font, self.is_verbatim) = (Font::Plain, false);
        self.blocks.start(kind, span)
    }

    /// An `.IP`, whose tag may be a term, a bullet, or nothing.
    fn indented(&mut self, line: Line) {
        let mut tag = Phrase::default();
        if let Some(word) = line.arguments().next() {
            self.setter.set_in(Font::Plain, word, &mut tag);
        }
        let text = tag.text();
        let text = text.trim();
        let is_number = text
            .strip_suffix(['.', ')'])
            .is_some_and(|it| it.parse::<u8>().is_ok());
        if text.is_empty() {
            self.blocks.end();
        } else if is_number || matches!(text, "•" | "*" | "-" | "o" | "+" | "–" | "—" | "·")
        {
            self.item(Kind::Bullet, line.span);
        } else {
            *self.item(Kind::Term, line.span) = tag;
            self.blocks.end();
        }
    }

    /// A line of text, or the arguments of a macro that sets them in these fonts by turns.
    fn text(&mut self, line: Line, fonts: &[Font]) {
        if !fonts.is_empty() && line.rest.text.is_empty() {
            self.next_font = Some(fonts[0]);
            return;
        }
        if self.starts_paragraph && is_term(line, self.lines.clone()) {
            self.item(Kind::Term, line.span);
            self.awaits_line = true;
        }
        let phrase = self.blocks.text(line.span);
        match (fonts, self.next_font.take()) {
            ([], None) => self.setter.set(line.rest, phrase),
            ([], Some(font)) => self.setter.set_in(font, line.rest, phrase),
            _ => {
                for (index, word) in line.arguments().enumerate() {
                    if fonts.len() == 1 && index > 0 {
                        phrase.separate(' ');
                    }
                    self.setter.set_in(fonts[index % fonts.len()], word, phrase);
                }
            }
        }
        (self.end, self.starts_paragraph) = (line.span.end(), false);
        if !self.setter.is_joined {
            phrase.separate('\n');
            if std::mem::take(&mut self.awaits_line) {
                self.blocks.end();
                self.setter.font = Font::Plain;
            }
        }
    }

    fn is_term_next(&self) -> bool {
        let mut lines = self.lines.clone();
        lines.next().is_some_and(|next| is_term(next, lines))
    }

    fn break_paragraph(&mut self) {
        if !self.awaits_line {
            self.blocks.end();
            self.starts_paragraph = true;
        }
    }

    fn end_with(&mut self, span: Span) {
        self.blocks.end_with(span);
        self.end = span.end();
    }

    fn close_list(&mut self) {
        if self.margins.last_mut().and_then(Option::take).is_some() {
            self.blocks.close_list(self.end);
        }
    }
}

/// Whether a paragraph of one line is a term as DocBook, Asciidoctor and mandoc write one: with its text
/// under `.RS 4`.
fn is_term<'s>(line: Line, mut after: impl Iterator<Item = Line<'s>>) -> bool {
    matches!(line.request, None | Some("B"))
        && !line.rest.text.ends_with(':')
        && after
            .next()
            .is_some_and(|it| it.request == Some("RS") && matches!(it.rest.text, "4" | "4n"))
        && after.next().is_some_and(|it| it.request.is_none())
}
