//! The pass that makes an outline: comments, literals and braces.

use super::marks::{Marks, Within};
use super::{Function, Outline};
use crate::c::characters::{self, End, name_start};
use crate::c::{Dialect, Fault, Problem};
use crate::source::Span;

/// Text further before a function's body than this is taken to be no part of its head.
const LONGEST_HEAD: usize = 8192;

pub(super) struct Builder<'a> {
    pub text: &'a str,
    pub bytes: &'a [u8],
    pub dialect: Dialect,
    pub outline: Outline,
    pub conditionals: Vec<Conditional>,
    /// How many blocks are open.
    pub depth: usize,
    /// Whether the outermost is the body of a type or an initializer.
    pub is_in_data: bool,
    /// Whether an `#if` has left the braces of this function uneven, so that they cannot be
    /// trusted to show its end.
    pub is_uneven: bool,
    /// Where the present top-level declaration starts.
    pub head_start: usize,
    /// Where the present `#if 0` starts.
    pub dead_since: Option<usize>,
    pub marks: Marks<'a>,
}

/// An `#if` whose `#endif` is still to come.
pub(super) struct Conditional {
    /// The indexes of its `#if`, and of the directive that opens its present branch.
    pub first: usize,
    pub branch: usize,
    /// How many blocks are open at the start of each branch.
    pub depth: usize,
    /// Whether the whole of it lies under `#if 0`.
    pub is_in_dead_code: bool,
}

impl Outline {
    pub fn new(text: &str, dialect: Dialect) -> Self {
        let mut builder = Builder {
            text,
            bytes: text.as_bytes(),
            dialect,
            outline: Self::default(),
            conditionals: Vec::new(),
            depth: 0,
            is_in_data: false,
            is_uneven: false,
            head_start: 0,
            dead_since: None,
            marks: Marks::new(text.as_bytes(), dialect),
        };
        builder.read_code();
        builder.finish()
    }
}

impl Builder<'_> {
    fn read_code(&mut self) {
        let mut from = self.enter_xs_line(0);
        while let Some(at) = self.next_mark(from) {
            from = at + 1;
            match self.bytes[at] {
                b'/' | b'"' | b'\'' => from = self.skip_text(at),
                b'#' => from = self.read_directive(at),
                b'\n' => from = self.enter_xs_line(from),
                _ if self.dead_since.is_some() => {}
                b'{' => self.open_block(at),
                b'}' => self.close_block(at),
                _ if self.depth > 0 => {}
                _ => self.end_declaration(from),
            }
        }
    }

    #[inline(always)]
    fn next_mark(&mut self, from: usize) -> Option<usize> {
        match self.depth {
            1.. if self.dialect != Dialect::Xs => self.marks.next(from, Within::Block),
            _ => self.marks.next(from, Within::TopLevel),
        }
    }

    /// Notes the comment or literal that may start at `at`, and gives the offset to go on from.
    pub fn skip_text(&mut self, at: usize) -> usize {
        let literal = match self.bytes[at] {
            b'/' => return self.skip_comment(at),
            b'\'' => characters::character_end(self.bytes, at).map(End::Closed),
            _ if self.bytes[..at].ends_with(b"\\") => None,
            _ => Some(characters::string_end(self.bytes, at)),
        };
        let Some(end) = literal else { return at + 1 };
        if let End::Unclosed(end) = end
            && (self.dead_since.is_none() || end == self.bytes.len())
        {
            self.report(Span::new(at, at + 1), Fault::UnclosedString);
        }
        self.outline.literals.push(Span::new(at, end.offset()));
        end.offset()
    }

    pub fn skip_comment(&mut self, slash: usize) -> usize {
        let skip = |from| self.marks.next(from, Within::Block);
        let Some(end) = characters::comment_end_by(self.bytes, slash, skip) else {
            return slash + 1;
        };
        if let End::Unclosed(_) = end {
            self.report(Span::new(slash, slash + 2), Fault::UnclosedComment);
        }
        self.add_comment(Span::new(slash, end.offset()));
        end.offset()
    }

    pub fn add_comment(&mut self, span: Span) {
        self.outline.comments.push(span);
        if !self.bytes[span.range()].ends_with(b"/") {
            self.outline.line_comments.push(span);
        }
    }

    pub fn report(&mut self, span: Span, fault: Fault) {
        self.outline.problems.push(Problem { span, fault });
    }

    fn open_block(&mut self, brace: usize) {
        if self.depth > 0 {
            self.depth += 1;
        } else if self.holds_declarations(brace) {
            self.end_declaration(brace + 1);
        } else if self.holds_data(brace) {
            self.end_outermost(brace);
            (self.depth, self.is_in_data) = (1, true);
            self.outline.data.push(Span::new(brace, self.bytes.len()));
        } else {
            self.open_function(brace);
        }
    }

    fn end_declaration(&mut self, end: usize) {
        self.head_start = end;
        self.outline.boundaries.push(end as u32);
    }

    /// Whether the brace opens an initializer, or the body of a struct, a union or an enum.
    fn holds_data(&self, brace: usize) -> bool {
        /// The keyword, an attribute and the tag.
        const MOST_WORDS: usize = 3;
        let mut end = self.outline.token_end_before(self.bytes, brace);
        if matches!(self.bytes[..end], [.., b'=' | b'(']) {
            return true;
        }
        (0..MOST_WORDS).any(|_| {
            let start = name_start(self.bytes, end);
            let is_keyword = matches!(&self.bytes[start..end], b"struct" | b"union" | b"enum");
            end = self.outline.token_end_before(self.bytes, start);
            is_keyword
        })
    }

    /// Whether the brace is that of `extern "C"`, a namespace or a yacc prologue, whose contents
    /// are as good as top-level.
    fn holds_declarations(&self, brace: usize) -> bool {
        let end = self.outline.token_end_before(self.bytes, brace);
        if self.bytes[..end].ends_with(b")") {
            return false;
        }
        let word = name_start(self.bytes, end);
        let before_word = self.outline.token_end_before(self.bytes, word);
        matches!(self.bytes[..end], [.., b'"' | b'%'])
            || self.bytes[word..end] == *b"namespace"
            || self.bytes[..before_word].ends_with(b"namespace")
    }

    /// Its body reaches to the end of the file until it is closed.
    pub fn open_function(&mut self, start: usize) {
        let head = Span::new(self.trimmed_head_start(start), start);
        self.end_outermost(head.start());
        (self.depth, self.is_in_data) = (1, false);
        let body = Span::new(start, self.bytes.len());
        self.outline.functions.push(Function { head, body });
    }

    /// Where the declaration before `end` starts, less the comments above it.
    fn trimmed_head_start(&self, end: usize) -> usize {
        let mut start = self.head_start.max(end.saturating_sub(LONGEST_HEAD));
        while start < end {
            if self.bytes[start].is_ascii_whitespace() || !self.text.is_char_boundary(start) {
                start += 1;
            } else if let Some(text) = self.outline.text_at(start) {
                start = text.end();
            } else {
                break;
            }
        }
        start.min(end)
    }

    fn close_block(&mut self, brace: usize) {
        let is_in_first_column = self.bytes[..brace].ends_with(b"\n");
        if self.depth > 1 && !(self.is_uneven && is_in_first_column) {
            self.depth -= 1;
        } else if self.outline.xs_section.is_none() {
            self.close_all_blocks(brace + 1);
        }
    }

    pub fn close_all_blocks(&mut self, end: usize) {
        let is_data = self.depth > 0 && self.is_in_data;
        if self.depth > 0
            && let Some(body) = self.last_block()
        {
            *body = Span::new(body.start(), end);
        }
        (self.depth, self.is_uneven, self.head_start) = (0, false, end);
        if !is_data {
            self.end_declaration(end);
        }
    }

    /// Ends the last outermost block by `end`. It is still open if another `#if` branch began it.
    fn end_outermost(&mut self, end: usize) {
        if let Some(body) = self.last_block() {
            *body = Span::new(body.start(), body.end().min(end));
        }
    }

    fn last_block(&mut self) -> Option<&mut Span> {
        match self.is_in_data {
            true => self.outline.data.last_mut(),
            false => self.outline.functions.last_mut().map(|it| &mut it.body),
        }
    }

    fn finish(mut self) -> Outline {
        if let Some(start) = self.dead_since {
            self.outline
                .dead_code
                .push(Span::new(start, self.bytes.len()));
        }
        // An open comment is the cause of whatever else is left open.
        let is_cut_short = |problem: &Problem| problem.fault == Fault::UnclosedComment;
        if !self.outline.problems.last().is_some_and(is_cut_short)
            && let Some(span) = self.unclosed_conditional()
        {
            self.report(span, Fault::UnclosedConditional);
        }
        self.outline
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bodies(text: &str, dialect: Dialect) -> Vec<&str> {
        let functions = Outline::new(text, dialect).functions;
        functions
            .iter()
            .map(|function| &text[function.body.range()])
            .collect()
    }

    fn faults(text: &str) -> Vec<(usize, Fault)> {
        let problems = Outline::new(text, Dialect::C).problems;
        problems
            .iter()
            .map(|problem| (problem.span.start(), problem.fault))
            .collect()
    }

    #[test]
    fn each_branch_may_open_the_same_block() {
        let first = "{\n#if A\nif (a) {\n#else\nif (b) {\n#endif\n }\n }";
        assert_eq!(
            bodies(&format!("f() {first}\ng() {{}}"), Dialect::C),
            [first, "{}"]
        );
    }

    #[test]
    fn each_branch_may_close_the_same_block() {
        let first = "{ if (a) {\n#if A\n }\n#else\n }\n#endif\n }";
        assert_eq!(
            bodies(&format!("f() {first}\ng() {{}}"), Dialect::C),
            [first, "{}"]
        );
    }

    #[test]
    fn layout_ends_a_function_whose_braces_are_uneven() {
        let first = "{\n#if A\nif (a) {\n#endif\n#if !A\nif (b) {\n#endif\n }\n}";
        assert_eq!(
            bodies(&format!("f() {first}\ng() {{}}"), Dialect::C),
            [first, "{}"]
        );
    }

    #[test]
    fn braces_in_text_macros_and_dead_code_do_not_count() {
        let text = "extern \"C\" {\n#define A {\n#if 0\n{\n#endif\nf() { '{'; \"{\"; /* { */ }\n}";
        assert_eq!(bodies(text, Dialect::C), ["{ '{'; \"{\"; /* { */ }"]);
    }

    #[test]
    fn a_yacc_prologue_is_top_level() {
        assert_eq!(
            bodies("%{\nf() {1}\n%}\n%%\na: '{' {2};", Dialect::Yacc),
            ["{1}", "{2}"]
        );
    }

    #[test]
    fn an_xsub_reaches_to_the_next() {
        let text = "MODULE = A\n\nint\nf()\n  CODE:\n    {}\n\n    x;\n\nvoid\ng()\n";
        let xsubs = &bodies(text, Dialect::Xs)[1..];
        assert_eq!(
            xsubs,
            ["int\nf()\n  CODE:\n    {}\n\n    x;\n\n", "void\ng()\n"]
        );
    }

    #[test]
    fn what_is_left_open_is_reported_at_its_start() {
        assert_eq!(faults("#if A\na /* b"), [(8, Fault::UnclosedComment)]);
        assert_eq!(faults("a \"b\nc"), [(2, Fault::UnclosedString)]);
        assert_eq!(faults("a\n#if 0\nb"), [(2, Fault::UnclosedConditional)]);
    }

    #[test]
    fn looking_back_passes_whole_comments_only() {
        let text = "a /* b */ // (\n(";
        let outline = Outline::new(text, Dialect::C);
        let end_before = |offset| outline.token_end_before(text.as_bytes(), offset);
        assert_eq!(&text[..end_before(text.len() - 1)], "a");
        assert_eq!(&text[..end_before(text.len() - 3)], "a /* b */ //");
    }

    #[test]
    fn prose_may_have_a_lone_quote() {
        assert_eq!(faults("#error a \" b\n#if 0\nc \" d\n#endif\n"), []);
    }
}
