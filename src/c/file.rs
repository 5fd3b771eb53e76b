//! One C file with its outline, and what can be asked of the two.

use std::ops::Range;
use std::sync::Arc;

use memchr::memmem;

use super::characters::{is_name_byte, name_start};
use super::lexer::Lexer;
use super::outline::{Function, Outline};
use super::token::closing;
use super::{Dialect, FileId, Problem, Token, split_arguments};
use crate::source::{Source, Span, holds};

pub(crate) struct File {
    pub id: FileId,
    pub source: Arc<Source>,
    /// The source as C, if its dialect needs rewriting.
    rewritten: Option<String>,
    pub(super) outline: Outline,
}

/// What the definition of a function says before its body.
#[derive(Debug)]
pub(crate) struct FunctionHead<'a> {
    pub name: Token<'a>,
    pub is_static: bool,
    /// The tokens between its parentheses.
    pub parameters: Vec<Token<'a>>,
}

impl File {
    pub fn new(id: FileId, source: Source) -> Self {
        let dialect = Dialect::of(source.name(), source.text());
        let rewritten = dialect.rewrite(source.text());
        let outline = Outline::new(rewritten.as_deref().unwrap_or(source.text()), dialect);
        let source = Arc::new(source);
        Self {
            id,
            source,
            rewritten,
            outline,
        }
    }

    #[cfg(test)]
    pub fn of_text(text: &str) -> Self {
        Self::new(FileId::new(0), Source::new("test.c", text))
    }

    /// The text as C, with the offsets of the source.
    pub fn text(&self) -> &str {
        self.rewritten.as_deref().unwrap_or(self.source.text())
    }

    /// The comments and strings that are never closed, and the like.
    pub fn problems(&self) -> &[Problem] {
        &self.outline.problems
    }

    /// Whether `offset` lies under `#if 0`.
    pub fn is_dead(&self, offset: usize) -> bool {
        self.outline.dead_code_at(offset).is_some()
    }

    /// The tokens from `offset` on. Those of a directive end with it.
    pub fn tokens_from(&self, offset: usize) -> impl Iterator<Item = Token<'_>> + Clone {
        self.lexer_from(offset)
    }

    pub(super) fn lexer_from(&self, offset: usize) -> Lexer<'_> {
        let directive = offset
            .checked_sub(1)
            .and_then(|last| self.outline.directive_at(last));
        let end = directive.map_or(self.text().len(), |directive| directive.span.end());
        Lexer::new(self, offset..end)
    }

    /// The comments whose first word starts as `keyword` does.
    pub fn comments_starting_like(&self, keyword: &str) -> impl Iterator<Item = Span> {
        fn from_first_word(text: &[u8]) -> &[u8] {
            let start = text.iter().position(|&byte| is_name_byte(byte));
            &text[start.unwrap_or(text.len())..]
        }
        let wanted = from_first_word(keyword.as_bytes());
        self.outline.comments.iter().copied().filter(move |span| {
            let comment = &self.text().as_bytes()[span.range()];
            let words = from_first_word(comment);
            wanted.iter().zip(words).all(|(a, b)| a == b)
                && words.len() >= wanted.len()
                && comment.starts_with(b"/")
        })
    }

    /// The string literals of live code.
    pub fn strings(&self) -> impl Iterator<Item = Span> {
        let is_string = |span: &Span| self.text().as_bytes()[span.start()] == b'"';
        let literals = self.outline.literals.iter().copied();
        literals.filter(move |span| is_string(span) && !self.is_dead(span.start()))
    }

    /// Where the last token before `offset` ends.
    pub fn token_end_before(&self, offset: usize) -> usize {
        self.outline
            .token_end_before(self.text().as_bytes(), offset)
    }

    /// The name that ends at `end`, which may be empty.
    pub(super) fn name_before(&self, end: usize) -> Span {
        Span::new(name_start(self.text().as_bytes(), end), end)
    }

    /// Where `name` stands within `range` as a whole word of live code.
    pub(super) fn mentions(&self, name: &str, range: Range<usize>) -> impl Iterator<Item = Span> {
        let text = self.text().as_bytes();
        let found = memmem::find_iter(&text[range.clone()], name);
        found
            .map(move |at| Span::new(range.start + at, range.start + at + name.len()))
            .filter(|span| {
                let neighbours = [text[..span.start()].last(), text.get(span.end())];
                !neighbours
                    .into_iter()
                    .flatten()
                    .any(|&byte| is_name_byte(byte))
                    && self.outline.text_at(span.start()).is_none()
                    && !self.is_dead(span.start())
            })
    }

    /// The body of the function that holds `offset`.
    pub fn function_body_at(&self, offset: usize) -> Option<Span> {
        self.outline
            .function_at(offset)
            .map(|function| function.body)
    }

    /// The head of the function that holds `offset`.
    pub fn function_at(&self, offset: usize) -> Option<FunctionHead<'_>> {
        let head = self.outline.function_at(offset)?.head;
        FunctionHead::new(&Lexer::new(self, head.range()).collect::<Vec<_>>())
    }

    /// Whether `offset` lies in the body of a function with one of these names.
    pub fn is_in_function_named(&self, offset: usize, names: &[String]) -> bool {
        let function = self.outline.function_at(offset);
        function.is_some_and(|function| names.iter().any(|name| self.is_named(function, name)))
    }

    /// Whether the file uses a function other than by calling it, as it would a callback.
    pub fn takes_address_of(&self, function: &str) -> bool {
        self.mentions(function, 0..self.text().len()).any(|span| {
            let before = &self.text()[..self.token_end_before(span.start())];
            let next = self.tokens_from(span.end()).next();
            before.ends_with(['=', '&', '(', ',', '{'])
                && self.outline.directive_at(span.start()).is_none()
                && next.is_some_and(|next| matches!(&*next.text, "," | ")" | ";" | "}"))
        })
    }

    /// Whether the file has the body of a function of this name.
    pub(super) fn defines_function(&self, name: &str) -> bool {
        self.outline
            .functions
            .iter()
            .any(|function| self.is_named(function, name))
    }

    fn is_named(&self, function: &Function, name: &str) -> bool {
        holds(self.source.slice(function.head), name)
            && (self.function_at(function.body.start())).is_some_and(|head| head.name.is(name))
    }
}

impl<'a> FunctionHead<'a> {
    fn new(tokens: &[Token<'a>]) -> Option<Self> {
        // Macros with arguments may stand before the name, and attributes after it.
        let (mut at, mut found) = (0, None);
        while let Some(name) = tokens.get(at) {
            at += 1;
            if tokens.get(at).is_some_and(|next| next.is("(")) {
                let close = closing(tokens, at)?;
                if name.is_name() && !name.text.starts_with("__attribute") {
                    found = Some((at - 1, close));
                }
                at = close + 1;
            }
        }
        let (name, close) = found?;
        Some(Self {
            name: tokens[name].clone(),
            is_static: says_static(&tokens[..name]),
            parameters: tokens[name + 2..close].to_vec(),
        })
    }

    /// The index and the declaration of the parameter of this name.
    pub fn parameter(&self, name: &str) -> Option<(usize, &[Token<'a>])> {
        let mut declarations = split_arguments(&self.parameters).into_iter().enumerate();
        declarations.find(|(_, tokens)| {
            // What is in brackets belongs to a function pointer or an attribute.
            let mut outer = tokens.iter().take_while(|token| token.nesting() == 0);
            outer.any(|token| token.is(name))
        })
    }
}

/// Whether a declaration has `static`, or a macro for it such as `STATIC` or `MY_STATIC_INLINE`.
pub(super) fn says_static(specifiers: &[Token]) -> bool {
    specifiers
        .iter()
        .any(|token| token.is("static") || token.text.contains("STATIC"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_head_is_read_past_macros_and_attributes() {
        let text = "int a;\nQUIET(1) STATIC void\nfail(int code, const char *why) __attribute__((cold))\n{ x; }";
        let file = File::of_text(text);
        let head = file.function_at(text.find('x').unwrap()).unwrap();
        assert_eq!((&*head.name.text, head.is_static), ("fail", true));
        assert_eq!(head.parameter("why").unwrap().0, 1);
    }

    #[test]
    fn mentions_are_whole_words_of_code() {
        let text = "why; whys; \"why\"; /* why */\n#if 0\nwhy\n#endif\n(why)";
        let file = File::of_text(text);
        let starts: Vec<_> = file
            .mentions("why", 0..text.len())
            .map(Span::start)
            .collect();
        assert_eq!(starts, [0, text.len() - 4]);
    }
}
