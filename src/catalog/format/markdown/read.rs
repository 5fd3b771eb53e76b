//! From the events of pulldown-cmark to blocks.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::catalog::format::blocks::{Blocks, Kind, Parsed};
use crate::catalog::format::phrase::Font;
use crate::pod::ListKind;
use crate::source::{Source, Span};

pub(super) fn parse(source: &Source) -> Parsed {
    // Not heading attributes: they would take the `{name}` that ends a message.
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_DEFINITION_LIST
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    let mut reader = Reader {
        source,
        blocks: Blocks::new(),
        fonts: Vec::new(),
        hidden: 0,
        quotes: 0,
        row: None,
    };
    for (event, range) in Parser::new_ext(source.text(), options).into_offset_iter() {
        reader.read(event, Span::new(range.start, range.end));
    }
    reader.blocks.finish(source.text().len())
}

struct Reader<'s> {
    source: &'s Source,
    blocks: Blocks,
    /// The fonts that are in force, the innermost last.
    fonts: Vec<Font>,
    /// How many elements are open whose text is no part of the prose.
    hidden: usize,
    /// How many block quotes are open.
    quotes: usize,
    /// A row of a table, until the cell with its message is over.
    row: Option<Span>,
}

impl Reader<'_> {
    fn read(&mut self, event: Event, span: Span) {
        let font = self.fonts.last().copied().unwrap_or_default();
        match event {
            Event::Start(tag) if is_hidden(tag.to_end()) => self.hidden += 1,
            Event::End(tag) if is_hidden(tag) => self.hidden -= 1,
            _ if self.hidden > 0 => {}
            Event::Start(tag) => self.open(tag, self.trimmed(span)),
            Event::End(tag) => self.close(tag, self.trimmed(span)),
            Event::Text(text) => self.text(&text, font, span),
            Event::Code(text) if font == Font::Italic => self.text(&text, font, span),
            Event::Code(text) => self.text(&text, Font::Code, span),
            Event::InlineHtml(tag) => self.html(&tag, font, span),
            Event::SoftBreak => self.blocks.text(span).push("\n", font, span),
            Event::HardBreak => self.blocks.end(),
            _ => {}
        }
    }

    fn open(&mut self, tag: Tag, span: Span) {
        let start = Span::new(span.start(), span.start());
        match tag {
            Tag::Heading { level, .. } if self.blocks.depth() + self.quotes == 0 => {
                self.blocks.start(Kind::Heading(level as u8, None), span);
            }
            Tag::Paragraph | Tag::Heading { .. } => {
                self.blocks.end();
                self.blocks.text(span);
            }
            Tag::BlockQuote(_) => self.quotes += 1,
            Tag::CodeBlock(_) => _ = self.blocks.start(Kind::Verbatim, span),
            Tag::HtmlBlock if !self.source.slice(span).starts_with("<!--") => {
                self.blocks.end_with(span);
            }
            Tag::List(_) => self.blocks.open_list(ListKind::Bullet, start),
            Tag::Table(_) | Tag::DefinitionList => self.blocks.open_list(ListKind::Text, start),
            Tag::Item => _ = self.blocks.start(Kind::Bullet, start),
            Tag::DefinitionListTitle => _ = self.blocks.start(Kind::Term, span),
            Tag::TableRow => {
                self.blocks.start(Kind::Term, start);
                self.row = Some(span);
            }
            Tag::TableCell if self.row.is_some() && !self.source.slice(span).is_empty() => {
                let phrase = self.blocks.text(start);
                if !phrase.glyphs.is_empty() {
                    phrase.join();
                    phrase.push(": ", Font::Plain, start);
                }
            }
            Tag::Emphasis => self.fonts.push(Font::Italic),
            Tag::Strong => self.fonts.push(Font::Bold),
            _ => {}
        }
    }

    fn close(&mut self, tag: TagEnd, span: Span) {
        match tag {
            TagEnd::Emphasis | TagEnd::Strong => _ = self.fonts.pop(),
            TagEnd::Link => {}
            TagEnd::List(_) | TagEnd::Table | TagEnd::DefinitionList => {
                self.blocks.close_list(span.end());
            }
            TagEnd::TableCell if self.row.is_some_and(|row| self.is_number(row, span)) => {}
            TagEnd::TableCell | TagEnd::TableRow => match self.row.take() {
                // Even an empty paragraph keeps a row from sharing the text of the next.
                Some(row) => {
                    _ = self
                        .blocks
                        .start(Kind::Paragraph, Span::new(span.end(), row.end()))
                }
                None => self.blocks.end(),
            },
            _ => {
                self.quotes -= usize::from(matches!(tag, TagEnd::BlockQuote(_)));
                self.fonts.clear();
                self.blocks.end();
            }
        }
    }

    fn text(&mut self, text: &str, font: Font, span: Span) {
        let (written, phrase) = (self.source.slice(span), self.blocks.text(span));
        let text = without_anchor(text)
            .filter(|_| font == Font::Plain)
            .unwrap_or(text);
        match written.find(text) {
            Some(at) => phrase.push_written(text, font, span.start() + at),
            None => phrase.push(text, font, span),
        }
    }

    /// Most of what looks like a tag in a message is a name for a value, such as `<file>`.
    fn html(&mut self, tag: &str, font: Font, span: Span) {
        let name = tag.trim_matches(['<', '/', '>']).split([' ', '\n']).next();
        let name = name.unwrap_or_default();
        let own_font = match name {
            "b" | "strong" => Some(Font::Bold),
            "code" | "kbd" | "samp" | "tt" => Some(Font::Code),
            "i" | "em" | "var" => Some(Font::Italic),
            _ => None,
        };
        let is_closed = || {
            let line = self.source.line_span(self.source.line_of(span.end()));
            let rest = self.source.slice(Span::new(span.end(), line.end()));
            let next = memchr::memmem::find(&rest.as_bytes()[..rest.len().min(1024)], b"</");
            next.is_some()
        };
        if name == "br" {
            self.blocks.end();
        } else if tag.starts_with("</") {
            self.fonts.pop_if(|_| own_font.is_some());
        } else if own_font.is_some() && is_closed() {
            self.fonts.extend(own_font);
        } else if !tag.starts_with("<!") && !tag.contains('=') {
            self.text(tag, font, span);
        }
    }

    /// Whether a row has only a number up to the end of this cell, so that its message is to come.
    fn is_number(&self, row: Span, cell: Span) -> bool {
        let written = self
            .source
            .slice(Span::new(row.start(), cell.end().max(row.start())));
        let number = written
            .trim_matches(['|', '`', '*', ' ', '\t'])
            .trim_start_matches('-');
        !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit())
    }

    fn trimmed(&self, span: Span) -> Span {
        let length = self.source.slice(span).trim_end().len();
        Span::new(span.start(), span.start() + length)
    }
}

fn is_hidden(tag: TagEnd) -> bool {
    matches!(
        tag,
        TagEnd::TableHead | TagEnd::Image | TagEnd::FootnoteDefinition | TagEnd::MetadataBlock(_)
    )
}

/// The text before a final `{#anchor}`, if it has one.
fn without_anchor(text: &str) -> Option<&str> {
    let (before, anchor) = text.strip_suffix('}')?.rsplit_once(" {#")?;
    (!anchor.contains(' ')).then_some(before)
}
