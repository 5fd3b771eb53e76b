//! The lines of a page that a formatter would set, without comments and definitions.

use crate::source::Span;

/// A line of text or a request, which backslashes may continue over several lines of the file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'s> {
    /// The name after the dot. A line of text has none.
    pub request: Option<&'s str>,
    /// The text or the arguments.
    pub rest: Word<'s>,
    pub span: Span,
}

/// Some of a line, with its escapes as they are written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word<'s> {
    pub text: &'s str,
    pub start: usize,
    /// Whether it stood in quotes, in which `""` is one.
    pub is_quoted: bool,
}

#[derive(Clone)]
pub(crate) struct Lines<'s> {
    text: &'s str,
    at: usize,
    /// Whether the last `.ie` held.
    has_held: bool,
}

impl<'s> Word<'s> {
    pub fn span(self) -> Span {
        Span::new(self.start, self.start + self.text.len())
    }

    /// What follows its first `length` bytes.
    pub fn after(self, length: usize) -> Self {
        Self {
            text: &self.text[length..],
            start: self.start + length,
            ..self
        }
    }

    pub fn trim_start(mut self) -> Self {
        while let Some(space) = [" ", "\\\n"].iter().find(|it| self.text.starts_with(**it)) {
            self = self.after(space.len());
        }
        self
    }

    /// Its first argument, and what follows that.
    pub fn split_argument(self) -> Option<(Self, Self)> {
        let rest = self.trim_start();
        let is_quoted = *rest.text.as_bytes().first()? == b'"';
        let rest = rest.after(usize::from(is_quoted));
        let (bytes, mut at) = (rest.text.as_bytes(), 0);
        while at < bytes.len() {
            at += match bytes[at..] {
                [b'\\', next, ..] if next.is_ascii() => 2,
                [b'"', b'"', ..] if is_quoted => 2,
                [b'"', ..] if is_quoted => break,
                [b' ', ..] if !is_quoted => break,
                _ => 1,
            };
        }
        let argument = Self {
            text: &rest.text[..at],
            start: rest.start,
            is_quoted,
        };
        Some((argument, rest.after(bytes.len().min(at + 1))))
    }
}

impl<'s> Line<'s> {
    pub fn arguments(self) -> impl Iterator<Item = Word<'s>> {
        let first = self.rest.split_argument();
        std::iter::successors(first, |(_, rest)| rest.split_argument()).map(|(word, _)| word)
    }

    fn new(whole: Word<'s>) -> Self {
        let (mut request, mut rest) = (None, whole);
        if whole.text.starts_with(['.', '\'']) {
            let name = whole.text[1..].trim_start_matches([' ', '\t']);
            let length = name.find([' ', '\t', '\\']).unwrap_or(name.len());
            request = Some(&name[..length]);
            let arguments = name[length..].trim_start_matches([' ', '\t']);
            rest = whole.after(whole.text.len() - arguments.len());
        }
        Self {
            request,
            rest,
            span: whole.span(),
        }
    }
}

impl<'s> Lines<'s> {
    pub fn new(text: &'s str) -> Self {
        Self {
            text,
            at: 0,
            has_held: false,
        }
    }

    /// The next line, up to any comment.
    fn next_written(&mut self) -> Option<Word<'s>> {
        let start = self.at;
        let rest = self.text.get(start..).filter(|rest| !rest.is_empty())?;
        let (bytes, mut at, mut comment) = (rest.as_bytes(), 0, None);
        while at < bytes.len() && bytes[at] != b'\n' {
            match bytes[at..] {
                _ if comment.is_some() => {}
                [b'\\', b'"' | b'#', ..] => comment = Some(at),
                [b'\\', _, ..] => at += 1,
                _ => {}
            }
            at += 1;
        }
        self.at = start + at + 1;
        Some(Word {
            text: &rest[..comment.unwrap_or(at)],
            start,
            is_quoted: false,
        })
    }

    /// Passes over the body of a definition, which the request `end` closes.
    fn skip_to(&mut self, end: &str) {
        while self
            .next_written()
            .is_some_and(|it| Line::new(it).request != Some(end))
        {}
    }

    /// Passes over a branch that starts with `first`, and goes on as long as its braces are open.
    fn skip_branch(&mut self, first: Word<'s>) {
        let (mut line, mut depth) = (Some(first), 0);
        while let Some(Word { text, .. }) = line {
            depth += text.matches("\\{").count();
            depth = depth.saturating_sub(text.matches("\\}").count());
            line = if depth > 0 { self.next_written() } else { None };
        }
    }
}

impl<'s> Iterator for Lines<'s> {
    type Item = Line<'s>;

    fn next(&mut self) -> Option<Line<'s>> {
        let mut line = Line::new(self.next_written()?);
        loop {
            let argument = |index| line.arguments().nth(index).map_or(".", |it| it.text);
            match line.request {
                Some("de" | "de1" | "am" | "am1") => self.skip_to(argument(1)),
                Some("ig") => self.skip_to(argument(0)),
                Some(name @ ("if" | "ie" | "el")) => {
                    let (holds, body) = match name {
                        "el" => (!self.has_held, line.rest),
                        _ => condition(line.rest),
                    };
                    self.has_held = if name == "ie" { holds } else { self.has_held };
                    let brace = if body.text.starts_with("\\{") { 2 } else { 0 };
                    let inside = body.after(brace).trim_start();
                    if !holds {
                        self.skip_branch(body);
                    } else if !inside.text.is_empty() {
                        line = Line::new(inside);
                        continue;
                    }
                }
                Some("") => {}
                _ => return Some(line),
            }
            line = Line::new(self.next_written()?);
        }
    }
}

/// Whether a condition holds for groff on a terminal, and what follows it. One that would need
/// registers to tell does not.
fn condition(text: Word) -> (bool, Word) {
    let is_negated = text.text.starts_with('!');
    let text = text.after(usize::from(is_negated));
    let mut parts = text.text.splitn(4, ['\'', '"']);
    let (holds, length) = match [(); 4].map(|()| parts.next()) {
        [Some(""), Some(left), Some(right), Some(rest)] => {
            (left == right, text.text.len() - rest.len())
        }
        _ => {
            let word = text.text.split(' ').next().unwrap_or_default();
            let word = word.split("\\{").next().unwrap_or_default();
            (matches!(word, "n" | "1" | "\\n(.g" | "\\n[.g]"), word.len())
        }
    };
    (holds != is_negated, text.after(length).trim_start())
}
