//! The commands of Texinfo that take a line: nodes, sections, lists and conditionals.

use super::inline::{Definition, Inline, command_name};
use crate::catalog::format::blocks::{Blocks, Kind, Parsed};
use crate::catalog::format::phrase::Phrase;
use crate::pod::ListKind;
use crate::source::{Source, Span};

/// The blocks that an Info reader is not shown, or that hold no prose.
const HIDDEN: &str = "ignore menu direntry titlepage copying documentdescription tex html xml \
    docbook latex iftex ifhtml ifxml ifdocbook iflatex ifnotinfo";
const LISTS: &str = "table ftable vtable multitable itemize enumerate";
const EXAMPLES: &str =
    "example smallexample lisp smalllisp display smalldisplay format smallformat";
/// The commands whose line is not shown, beside those of indexes and conditionals.
const SILENT: &str = "c comment include need page sp vskip group cartouche quotation smallquotation \
    indentedblock flushleft flushright raggedright float headitem opindex cindex findex kindex pindex \
    tindex vindex printindex setfilename settitle contents shortcontents summarycontents insertcopying \
    documentencoding documentlanguage dircategory unmacro codequoteundirected codequotebacktick";
/// The level of a node that no sectioning command follows.
const DEEPEST: u8 = 6;

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|it| it == name)
}

pub(super) fn parse(source: &Source) -> Parsed {
    let mut reader = Reader {
        source,
        at: 0,
        blocks: Blocks::new(),
        inline: Inline::default(),
        lists: Vec::new(),
        node: None,
        examples: 0,
        is_in_cell: false,
    };
    while let Some(line) = reader.next_line() {
        reader.read(line);
    }
    reader.place_node();
    reader.abandon_lists(source.text().len());
    if let Some(span) = reader.inline.excess {
        reader.blocks.report(span, "macros expand beyond the limit");
    }
    reader.blocks.finish(source.text().len())
}

struct Reader<'s> {
    source: &'s Source,
    at: usize,
    blocks: Blocks,
    inline: Inline,
    /// The open lists, each with its command.
    lists: Vec<(&'s str, Span)>,
    /// A node whose sectioning command may yet come.
    node: Option<(String, Span)>,
    /// How many examples are open.
    examples: usize,
    /// Whether the first cell of a row goes on.
    is_in_cell: bool,
}

impl<'s> Reader<'s> {
    fn next_line(&mut self) -> Option<Span> {
        let rest = self
            .source
            .text()
            .get(self.at..)
            .filter(|it| !it.is_empty())?;
        let line = Span::new(self.at, self.at + rest.find('\n').unwrap_or(rest.len()));
        self.at = line.end() + 1;
        Some(line)
    }

    /// The command that starts a line, if any does, and the rest of the line.
    fn split(&self, line: Span) -> (&'s str, Span) {
        let text = self.source.slice(line);
        let after = text.trim_start().strip_prefix('@').unwrap_or_default();
        let name = command_name(after);
        let rest = after[name.len()..].trim_start();
        (name, Span::new(line.end() - rest.len(), line.end()))
    }

    fn read(&mut self, line: Span) {
        let (name, rest) = self.split(line);
        let argument = self.source.slice(rest);
        let (word, value) = argument.split_once([' ', '\t']).unwrap_or((argument, ""));
        if let Some(level) = section_level(name) {
            return self.heading(level, line, rest);
        }
        match name {
            "bye" => self.at = usize::MAX,
            "node" => {
                self.place_node();
                self.abandon_lists(line.start());
                let mut phrase = Phrase::default();
                let name = argument.split(',').next().unwrap_or_default();
                self.inline.set(name, rest.start(), &mut phrase);
                self.node = Some((phrase.text().trim().to_owned(), line));
            }
            "set" => {
                _ = self
                    .inline
                    .values
                    .insert(word.to_owned(), value.trim().to_owned())
            }
            "clear" => _ = self.inline.values.remove(word),
            "macro" | "rmacro" => {
                let body = self.skip(name, line);
                let definition = Definition::new(argument, self.source.slice(body));
                self.inline
                    .macros
                    .insert(command_name(argument).to_owned(), definition);
            }
            "ifset" | "ifclear" if self.inline.values.contains_key(word) != (name == "ifset") => {
                self.skip(name, line);
            }
            _ if is_among(HIDDEN, name) => _ = self.skip(name, line),
            "verbatim" => {
                let body = self.skip(name, line);
                let whole = Span::new(line.start(), self.source.text().len().min(self.at - 1));
                let phrase = self.blocks.start(Kind::Verbatim, whole);
                phrase.push(self.source.slice(body), Default::default(), body);
                self.blocks.end();
            }
            _ if is_among(LISTS, name) => {
                self.place_node();
                let is_table = name.ends_with("table");
                let kind = if is_table {
                    ListKind::Text
                } else {
                    ListKind::Bullet
                };
                self.blocks.open_list(kind, line);
                self.lists.push((name, line));
            }
            "item" | "itemx" => self.item(line, rest),
            "end" => self.end(word, line),
            _ if is_among(EXAMPLES, name) => {
                self.blocks.start(Kind::Verbatim, line);
                self.examples += 1;
            }
            _ if is_among(SILENT, name) || name.starts_with("if") || name.ends_with("index") => {}
            _ if self.examples == 0 && self.source.slice(line).trim().is_empty() => {
                self.blocks.end();
            }
            _ => {
                self.place_node();
                self.text(line);
            }
        }
    }

    fn heading(&mut self, level: u8, line: Span, title: Span) {
        // One that makes no section of its own may stand in the text of an item.
        if level > 4 && !self.lists.is_empty() {
            self.blocks.end();
            self.text(title);
            return self.blocks.end();
        }
        self.abandon_lists(line.start());
        let (node, span) = self.node.take().unzip();
        self.blocks
            .start(Kind::Heading(level, node), line.to(span.unwrap_or(line)));
        self.text(title);
        self.blocks.end();
    }

    /// Makes a heading of a node that has no sectioning command.
    fn place_node(&mut self) {
        if let Some((name, span)) = self.node.take() {
            let phrase = self.blocks.start(Kind::Heading(DEEPEST, None), span);
            phrase.push(&name, Default::default(), span);
            self.blocks.end();
        }
    }

    fn item(&mut self, line: Span, rest: Span) {
        let Some(&(list, _)) = self.lists.last() else {
            return self.blocks.report(line, "@item stands outside any list");
        };
        let kind = if list.ends_with("table") {
            Kind::Term
        } else {
            Kind::MarkedBullet
        };
        self.inline.close_braces();
        self.is_in_cell = list == "multitable";
        self.blocks
            .start(kind, Span::new(line.start(), rest.start()));
        self.text(rest);
        if list.ends_with("table") && list != "multitable" {
            self.blocks.end();
        }
    }

    fn text(&mut self, mut span: Span) {
        if self.is_in_cell
            && let Some(tab) = self.source.slice(span).find("@tab")
        {
            self.is_in_cell = false;
            self.text(Span::new(span.start(), span.start() + tab));
            span = Span::new(span.start() + tab, span.end());
            self.blocks.start(Kind::Paragraph, span);
        }
        let phrase = self.blocks.text(span);
        self.inline
            .set(self.source.slice(span), span.start(), phrase);
        self.inline
            .put("\n", Span::new(span.end(), span.end()), phrase);
    }

    fn end(&mut self, name: &str, line: Span) {
        if is_among(LISTS, name) {
            self.is_in_cell = false;
            match self.lists.pop_if(|(open, _)| *open == name) {
                Some(_) => self.blocks.close_list(line.end()),
                None => self
                    .blocks
                    .report(line, format!("@end {name} has no @{name}")),
            }
        } else if is_among(EXAMPLES, name) {
            self.examples = self.examples.saturating_sub(1);
            self.blocks.end_with(line);
        } else if !name.starts_with("if") && self.examples == 0 && self.node.is_none() {
            self.blocks.end_with(line);
        }
    }

    /// Passes over a block up to its `@end`, and gives what lies between the two.
    fn skip(&mut self, name: &str, opening: Span) -> Span {
        let (start, mut depth) = (self.at.min(self.source.text().len()), 1);
        while let Some(line) = self.next_line() {
            let (own, rest) = self.split(line);
            depth += usize::from(own == name && !matches!(name, "verbatim" | "ignore"));
            depth -= usize::from(own == "end" && command_name(self.source.slice(rest)) == name);
            if depth == 0 {
                return Span::new(start, line.start());
            }
        }
        self.blocks
            .report(opening, format!("@{name} has no @end {name}"));
        Span::new(start, self.source.text().len())
    }

    fn abandon_lists(&mut self, end: usize) {
        self.inline.close_braces();
        (self.examples, self.is_in_cell) = (0, false);
        while let Some((name, span)) = self.lists.pop() {
            self.blocks
                .report(span, format!("@{name} has no @end {name}"));
            self.blocks.close_list(end);
        }
    }
}

fn section_level(name: &str) -> Option<u8> {
    Some(match name {
        "top" | "chapter" | "unnumbered" | "appendix" | "majorheading" | "chapheading" => 1,
        "section" | "unnumberedsec" | "appendixsec" | "appendixsection" => 2,
        "subsection" | "unnumberedsubsec" | "appendixsubsec" => 3,
        "subsubsection" | "unnumberedsubsubsec" | "appendixsubsubsec" => 4,
        "heading" | "subheading" => 5,
        "subsubheading" => DEEPEST,
        _ => return None,
    })
}
