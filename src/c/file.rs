//! One C file with its outline, and what can be asked of the two.

use std::ops::Range;
use std::sync::Arc;

use super::characters::{is_name_byte, name_start};
use super::dialect::Dialect;
use super::lexer::Lexer;
use super::location::FileId;
use super::outline::{DirectiveKind, Function, Outline};
use super::problem::Problem;
use super::token::{Kind, Token, closing};
use crate::source::{Source, Span, holds};

pub(crate) struct File {
    pub id: FileId,
    pub source: Arc<Source>,
    /// The source as C, if its dialect needs rewriting.
    rewritten: Option<String>,
    pub(super) outline: Outline,
}

/// What the definition of a function says before its body.
#[derive(Clone, Debug)]
pub(crate) struct FunctionHead<'a> {
    pub name: Token<'a>,
    /// Those that it has in other branches of an `#if`.
    pub other_names: Vec<Token<'a>>,
    pub is_static: bool,
    /// What comes before its name.
    pub specifiers: Vec<Token<'a>>,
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

    /// Whether it has the name of a file of C++.
    pub fn is_cpp(&self) -> bool {
        let extension = self.source.name().rsplit('.').next();
        matches!(extension, Some("cc" | "cpp" | "cxx" | "hh" | "hpp" | "hxx"))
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
        self.lexer(offset..end)
    }

    /// The tokens of a stretch, from every live branch of its `#if`s.
    pub fn tokens_in(&self, range: Range<usize>) -> impl Iterator<Item = Token<'_>> + Clone {
        self.lexer(range)
    }

    pub(super) fn lexer(&self, range: Range<usize>) -> Lexer<'_> {
        Lexer::new(self.id, self.text(), &self.outline, range)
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

    /// The names that look like calls, on the lines that a `\` has joined to a `//` comment.
    pub fn swallowed_calls(&self) -> Vec<Span> {
        let (text, mut names) = (self.text(), Vec::new());
        let continued = self.outline.comments.iter().filter(|span| {
            let comment = &text.as_bytes()[span.range()];
            comment.starts_with(b"//") && comment.contains(&b'\n') && !self.is_dead(span.start())
        });
        for comment in continued {
            let mut start = comment.start();
            for line in text[comment.range()].split_inclusive('\n') {
                let code = line.split("//").next().unwrap_or_default();
                for (open, _) in code.match_indices('(') {
                    let before = code[..open].trim_end().as_bytes();
                    let name = name_start(before, before.len());
                    names.push(Span::new(start + name, start + before.len()));
                }
                start += line.len();
            }
        }
        names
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

    /// Whether a directive starts within a span.
    pub fn has_directive_in(&self, span: Span) -> bool {
        let directives = &self.outline.directives;
        let next = directives.get(directives.partition_point(|it| it.span.start() < span.start()));
        next.is_some_and(|it| it.span.start() < span.end())
    }

    /// Where each `#define` and `#undef` within a span starts.
    pub fn defines_within(&self, span: Span) -> impl DoubleEndedIterator<Item = usize> {
        let directives = &self.outline.directives;
        let index = |offset| directives.partition_point(|it| it.span.start() < offset);
        directives[index(span.start())..index(span.end())]
            .iter()
            .filter(|it| {
                matches!(
                    it.kind,
                    DirectiveKind::Define { .. } | DirectiveKind::Undefine { .. }
                )
            })
            .map(|it| it.span.start())
    }

    /// Whether `offset` is outside directives and the bodies of functions.
    pub fn is_at_top(&self, offset: usize) -> bool {
        self.outline.function_at(offset).is_none() && self.outline.directive_at(offset).is_none()
    }

    /// The outermost braces around `offset`, if they are those of a type or an initializer.
    pub fn data_at(&self, offset: usize) -> Option<Span> {
        self.outline.data_at(offset)
    }

    /// The top-level declaration that holds `offset`, without its `;`.
    pub fn declaration_at(&self, offset: usize) -> Span {
        let boundaries = &self.outline.boundaries;
        let (earlier, later) =
            boundaries.split_at(boundaries.partition_point(|&it| it as usize <= offset));
        let end = later
            .first()
            .map_or(self.text().len(), |&it| it as usize - 1);
        let end = self
            .function_headed_at(offset)
            .map_or(end, |it| it.head.end());
        let first = self
            .lexer(earlier.last().map_or(0, |&it| it as usize)..end)
            .next();
        Span::new(
            first.map_or(offset, |it| it.location.start().min(offset)),
            end,
        )
    }

    /// False only if the type that is named at `span` has no list for a value there.
    pub fn may_start_initializer(&self, span: Span) -> bool {
        let is_of_type = |token: &Token| {
            token.is("const") || token.is("[") || token.is("]") || token.kind == Kind::Number
        };
        let (mut depth, mut tokens) = (
            0,
            self.tokens_from(span.end())
                .skip_while(is_of_type)
                .peekable(),
        );
        // A compound literal has the type in parentheses.
        tokens.next_if(|token| token.is(")"));
        let mut has_pointer = false;
        let end = tokens.find(|token| {
            depth += token.nesting();
            has_pointer |= token.is("*");
            // A macro may give the list.
            depth < 0 || token.is(";") || token.is("{") || token.is("=") && !has_pointer
        });
        end.is_some_and(|end| end.is("{") || end.is("="))
    }

    pub(super) fn declaration_starts_with(&self, offset: usize, word: &str) -> bool {
        self.text()[self.declaration_at(offset).range()].starts_with(word)
    }

    /// The names of its top-level arrays that have an initializer.
    pub fn array_names(&self) -> impl Iterator<Item = &str> {
        self.outline.data.iter().filter_map(|list| {
            let head = self
                .text()
                .get(self.declaration_at(list.start()).start()..list.start())?;
            let before = head.split_once('[')?.0.trim_end();
            Some(&before[name_start(before.as_bytes(), before.len())..])
        })
    }

    pub fn is_in_function_head(&self, offset: usize) -> bool {
        self.function_headed_at(offset).is_some()
    }

    /// The head and the body of the function whose definition has its name at `name`.
    pub(super) fn function_named_at(&self, name: Span) -> Option<(FunctionHead<'_>, Span)> {
        let body = self.function_headed_at(name.start())?.body;
        let head = self.function_at(body.start())?;
        (head.name.location.span == name).then_some((head, body))
    }

    fn function_headed_at(&self, offset: usize) -> Option<&Function> {
        let functions = &self.outline.functions;
        let next = functions.get(functions.partition_point(|it| it.head.end() <= offset));
        next.filter(|function| function.head.contains(offset))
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
        FunctionHead::new(&self.lexer(head.range()).collect::<Vec<_>>())
    }

    /// Whether `offset` lies in the body of a macro, or else of a function, with one of these
    /// names. One that ends in `*` stands for all that start so.
    pub fn is_in_body_named(&self, offset: usize, names: &[String]) -> bool {
        let fits = |own: &str| {
            names.iter().any(|name| {
                name.strip_suffix('*')
                    .map_or(own == name, |start| own.starts_with(start))
            })
        };
        if let Some(directive) = self.outline.directive_at(offset) {
            return matches!(directive.kind, DirectiveKind::Define { name } if fits(&self.text()[name.range()]));
        }
        let head = self
            .outline
            .function_at(offset)
            .map_or("", |it| &self.text()[it.head.range()]);
        names
            .iter()
            .any(|name| holds(head, name.trim_end_matches('*')))
            && self
                .function_at(offset)
                .is_some_and(|head| fits(&head.name.text))
    }
}

impl<'a> FunctionHead<'a> {
    /// Whether it takes `...`.
    pub fn is_variadic(&self) -> bool {
        self.parameters.last().is_some_and(|last| last.is("..."))
    }

    fn new(tokens: &[Token<'a>]) -> Option<Self> {
        // Macros with arguments may stand before the name, and attributes after it.
        let (mut at, mut found) = (0, Vec::new());
        while let Some(name) = tokens.get(at) {
            at += 1;
            if tokens.get(at).is_some_and(|next| next.is("(")) {
                let close = closing(tokens, at)?;
                if name.is_name() && !name.text.starts_with("__attribute") {
                    found.push((at - 1, close));
                }
                at = close + 1;
            }
        }
        let (name, close) = found.pop()?;
        let words =
            |(name, close): (usize, usize)| tokens[name + 1..close].iter().map(|it| &it.text);
        let others = found.into_iter().filter(|&other| {
            tokens[other.0].text != tokens[name].text && words(other).eq(words((name, close)))
        });
        Some(Self {
            other_names: others.map(|it| tokens[it.0].clone()).collect(),
            name: tokens[name].clone(),
            is_static: says_static(&tokens[..name]),
            specifiers: tokens[..name].to_vec(),
            parameters: tokens[name + 2..close].to_vec(),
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
        assert_eq!(head.parameters.len(), 7);
    }
}
