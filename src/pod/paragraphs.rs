//! The first pass: lines to paragraphs, leaving out the code between them.

use super::ProblemKind;
use super::builder::Builder;
use super::declaration::Declarations;
use super::text::Slice;
use super::tree::LineDirective;
use crate::source::{Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape<'s> {
    /// With its name, less the `=`.
    Command(&'s str),
    Ordinary,
    /// All the indented paragraphs in a row, with the blank lines between and after them.
    Verbatim,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Paragraph<'s> {
    pub shape: Shape<'s>,
    pub whole: Slice<'s>,
}

impl<'s> Paragraph<'s> {
    /// What follows the name of the command, or all of any other paragraph.
    pub fn content(&self) -> Slice<'s> {
        match self.shape {
            Shape::Command(name) => self.whole.skip(1 + name.len()),
            Shape::Ordinary | Shape::Verbatim => self.whole,
        }
    }

    /// From its first character to its last that is not white space.
    pub fn span(&self) -> Span {
        self.whole.take(self.whole.text.trim_end().len()).span()
    }

    pub fn first_line(&self) -> Span {
        let line = self.whole.lines().next().unwrap_or(self.whole);
        line.trim().span()
    }
}

/// The name of the command that `line` starts with.
pub(super) fn command_name(line: &str) -> Option<&str> {
    let rest = line.strip_prefix('=')?;
    let length = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
    let (name, after) = rest.split_at(length);
    let starts_well = name.starts_with(|c: char| c.is_ascii_alphabetic());
    (starts_well && after.chars().next().is_none_or(char::is_whitespace)).then_some(name)
}

pub(super) fn split<'s>(source: &'s Source, out: &mut Builder) -> Vec<Paragraph<'s>> {
    let text = Slice {
        text: source.text(),
        start: 0,
    };
    let mut splitter = Splitter {
        text,
        out,
        declarations: Declarations::new(source),
        paragraphs: Vec::new(),
        current: None,
        is_after_blank: true,
    };
    let mut is_in_pod = false;
    for line in text.lines() {
        if is_in_pod || line.text.starts_with('=') {
            splitter.declarations.see_text(line, splitter.out);
        }
        is_in_pod = (is_in_pod || splitter.starts_pod(line)) && splitter.stays_in_pod(line);
    }
    splitter.finish_paragraph();
    splitter.paragraphs
}

struct Splitter<'s, 'b> {
    text: Slice<'s>,
    out: &'b mut Builder,
    declarations: Declarations<'s>,
    paragraphs: Vec<Paragraph<'s>>,
    current: Option<(Shape<'s>, Span)>,
    is_after_blank: bool,
}

impl<'s> Splitter<'s, '_> {
    /// Reads a line of code.
    fn starts_pod(&mut self, line: Slice<'s>) -> bool {
        match command_name(line.text) {
            Some("cut") => self.out.report(ProblemKind::StrayCut, line.trim().span()),
            Some(_) => return true,
            None => {
                if let Some(next_line) = line_directive(line.text) {
                    let offset = line.start;
                    let directive = LineDirective { offset, next_line };
                    self.out.document.line_directives.push(directive);
                }
            }
        }
        false
    }

    /// Reads a line of POD.
    fn stays_in_pod(&mut self, line: Slice<'s>) -> bool {
        self.declarations.see_command(line, self.out);
        if line.text.starts_with("=cut") {
            self.cut(line);
            return false;
        }
        let is_indented = line.text.starts_with(char::is_whitespace);
        let is_blank = line.is_empty() || (is_indented && line.text.trim_start().is_empty());
        if is_blank && is_indented {
            self.out.report(ProblemKind::WhitespaceLine, line.span());
        }
        match &mut self.current {
            Some((Shape::Verbatim, span)) if is_blank || is_indented => {
                *span = span.to(line.span());
            }
            _ if is_blank => {}
            Some((_, span)) if !self.is_after_blank => *span = span.to(line.span()),
            _ => {
                let shape = match command_name(line.text) {
                    Some(name) => Shape::Command(name),
                    None if is_indented => Shape::Verbatim,
                    None => Shape::Ordinary,
                };
                self.finish_paragraph();
                self.current = Some((shape, line.span()));
            }
        }
        self.is_after_blank = is_blank;
        true
    }

    fn cut(&mut self, line: Slice<'s>) {
        self.finish_paragraph();
        self.out.document.switches.push(line.span());
        let (command, rest) = line.split_word();
        if command.text == "=cut" && !rest.trim().is_empty() {
            let problem = ProblemKind::TextAfterCommand("cut");
            self.out.report(problem, rest.trim().span());
        }
    }

    fn finish_paragraph(&mut self) {
        if let Some((shape, span)) = self.current.take() {
            let whole = self.text.take(span.end()).skip(span.start());
            let paragraph = Paragraph { shape, whole };
            if shape == Shape::Command("encoding") {
                self.declarations.settle(paragraph.span(), self.out);
            }
            self.paragraphs.push(paragraph);
        }
    }
}

/// The number in `# line 12` or `# line 12 "file"`.
fn line_directive(line: &str) -> Option<usize> {
    let rest = line.strip_prefix('#')?.trim_start().strip_prefix("line")?;
    let rest = rest.strip_prefix(char::is_whitespace)?.trim();
    let (number, file) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    if !file.is_empty() {
        let name = file.trim_start().strip_prefix('"')?.strip_suffix('"')?;
        if name.is_empty() || name.contains('"') {
            return None;
        }
    }
    let number: u32 = number.parse().ok()?;
    Some(number as usize)
}
