//! The sections, lists and displays of an mdoc page.

use super::inline::Inline;
use crate::catalog::format::blocks::{Blocks, Kind, Parsed};
use crate::catalog::format::roff::{Line, Lines, Word};
use crate::pod::ListKind;
use crate::source::{Source, Span};

/// What the items of a list are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Items {
    Tags,
    /// Tags in which no macro is called.
    Diagnostics,
    Rows,
    Bullets,
}

pub(super) fn parse(source: &Source) -> Parsed {
    let mut reader = Reader {
        blocks: Blocks::new(),
        inline: Inline::default(),
        lists: Vec::new(),
        is_in_head: false,
        displays: 0,
        paragraph_list: None,
    };
    let mut lines = Lines::new(source.text());
    while let Some(line) = lines.next() {
        let is_outermost = reader.lists.is_empty() && reader.displays == 0;
        match line.request {
            Some("Pp") if is_outermost && is_term(lines.clone()) => {
                reader.paragraph_term(line.span)
            }
            Some("Pp" | "Bl") if is_outermost => {
                reader.close_paragraph_list();
                reader.read(line);
            }
            _ => reader.read(line),
        }
    }
    reader.abandon_lists(source.text().len());
    reader.blocks.finish(source.text().len())
}

struct Reader {
    blocks: Blocks,
    inline: Inline,
    /// The open lists, each with its `.Bl`.
    lists: Vec<(Items, Span)>,
    /// Whether the head of an item goes on, as it does from `Xo` to `Xc`.
    is_in_head: bool,
    /// How many `.Bd` are open.
    displays: usize,
    /// Where the list of paragraphs that are terms ends so far, if one is open.
    paragraph_list: Option<usize>,
}

impl Reader {
    fn read(&mut self, line: Line) {
        let span = line.span;
        let has = |options: &[&str]| line.arguments().any(|it| options.contains(&it.text));
        match line.request {
            Some("Bd") => self.displays += 1,
            Some("Ed") => {
                self.displays = self.displays.saturating_sub(1);
                self.paragraph_list = self.paragraph_list.map(|_| span.end());
            }
            _ => {}
        }
        match line.request {
            Some(name @ ("Sh" | "Ss")) => {
                self.abandon_lists(span.start());
                let heading = Kind::Heading(if name == "Sh" { 1 } else { 2 }, None);
                let words: Vec<_> = line.arguments().collect();
                self.inline
                    .set("No", &words, span, self.blocks.start(heading, span));
                self.blocks.end();
            }
            Some("Bl") => {
                let (items, kind) = match () {
                    () if has(&["-diag"]) => (Items::Diagnostics, ListKind::Text),
                    () if has(&["-column"]) => (Items::Rows, ListKind::Text),
                    () if has(&["-tag", "-hang", "-ohang", "-inset"]) => {
                        (Items::Tags, ListKind::Text)
                    }
                    () => (Items::Bullets, ListKind::Bullet),
                };
                self.lists.push((items, span));
                self.blocks.open_list(kind, span);
            }
            Some("El") => match self.lists.pop() {
                Some(_) => self.blocks.close_list(span.end()),
                None => self.blocks.report(span, ".El has no .Bl"),
            },
            Some("It") => self.item(line),
            Some("Bd") if has(&["-literal", "-unfilled"]) => {
                self.blocks.start(Kind::Verbatim, span);
            }
            Some("Pp" | "Lp" | "Bd" | "sp" | "br") if !self.is_in_head => self.blocks.end(),
            Some("Ed" | "Ef" | "Ek" | "Re") if !self.is_in_head => self.blocks.end_with(span),
            Some(name @ ("D1" | "Dl")) => {
                let words: Vec<_> = line.arguments().collect();
                let font = if name == "Dl" { "Li" } else { "No" };
                self.blocks.end();
                self.inline.set(font, &words, span, self.blocks.text(span));
                self.blocks.end();
            }
            Some(name) if Inline::knows(name) => {
                let words: Vec<_> = line.arguments().collect();
                self.inline.set(name, &words, span, self.blocks.text(span));
                self.end_head();
            }
            Some(_) => self.inline.setter.obey(line),
            None => self.inline.set_text(line.rest, self.blocks.text(span)),
        }
    }

    fn item(&mut self, line: Line) {
        let span = line.span;
        let Some(&(items, _)) = self.lists.last() else {
            return self.blocks.report(span, ".It stands outside any list");
        };
        let mut words: Vec<_> = line.arguments().collect();
        self.inline.extensions = 0;
        if items == Items::Bullets {
            self.is_in_head = false;
            self.blocks.start(Kind::Bullet, span);
            return;
        }
        let cells = (items == Items::Rows).then(|| other_cells(&mut words));
        let end = words
            .last()
            .filter(|_| cells.is_some())
            .map_or(span, |it| it.span())
            .end();
        let phrase = self.blocks.start(Kind::Term, Span::new(span.start(), end));
        match items {
            Items::Diagnostics => words
                .iter()
                .for_each(|&it| self.inline.set_text(it, phrase)),
            _ => self.inline.set("No", &words, span, phrase),
        }
        self.is_in_head = true;
        self.end_head();
        if let Some(cells) = cells {
            let rest = Span::new(end, span.end());
            self.inline
                .set("No", &cells, rest, self.blocks.start(Kind::Paragraph, rest));
        }
    }

    fn paragraph_term(&mut self, span: Span) {
        if self.paragraph_list.replace(span.end()).is_none() {
            self.blocks.open_list(ListKind::Text, span);
        }
        self.blocks.start(Kind::Term, span);
    }

    fn close_paragraph_list(&mut self) {
        if let Some(end) = self.paragraph_list.take() {
            self.blocks.close_list(end);
        }
    }

    fn end_head(&mut self) {
        if self.is_in_head && self.inline.extensions == 0 {
            self.is_in_head = false;
            self.blocks.end();
        }
    }

    fn abandon_lists(&mut self, end: usize) {
        self.is_in_head = false;
        while let Some((_, start)) = self.lists.pop() {
            self.blocks.report(start, ".Bl has no .El");
            self.blocks.close_list(end);
        }
        self.displays = 0;
        self.close_paragraph_list();
    }
}

/// Whether the lines after a `.Pp` are a term: a few, with running text indented straight below.
fn is_term<'s>(lines: impl Iterator<Item = Line<'s>>) -> bool {
    const MOST_LINES: usize = 4;
    let mut last = None;
    for line in lines.take(MOST_LINES + 1) {
        if line.request == Some("Bd") {
            let has = |option| line.arguments().any(|it| it.text == option);
            return (has("-ragged") || has("-filled"))
                && has("-offset")
                && has("-compact")
                && last.is_some_and(|text: &str| !text.ends_with(':'));
        }
        if !line.request.is_none_or(Inline::knows) {
            break;
        }
        last = Some(line.rest.text);
    }
    false
}

/// Takes the words after the first cell of a row, which `Ta` or a tab ends.
fn other_cells<'s>(words: &mut Vec<Word<'s>>) -> Vec<Word<'s>> {
    let end = words
        .iter()
        .position(|it| it.text == "Ta" || it.text.contains('\t'));
    let mut others = words.split_off(end.unwrap_or(words.len()));
    if let Some(first) = others.first_mut()
        && let Some((text, _)) = first.text.split_once('\t')
    {
        words.push(Word { text, ..*first });
        *first = first.after(text.len() + 1);
    }
    others
}
