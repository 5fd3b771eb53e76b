//! What one mention of a variable does to it, judged from the tokens around it.

use super::call::STATEMENT_WORDS;
use super::file::says_static;
use super::lexer::Lexer;
use super::problem::MAX_CALL_TOKENS;
use super::token::closing;
use super::{File, Token, split_arguments};
use crate::source::Span;

/// How far back the start of a statement is looked for.
const LONGEST_STATEMENT: usize = 4096;
/// How far back the start of the brackets after a declared name is looked for.
const LONGEST_BRACKETS: usize = 256;
const CHANGING_OPERATORS: [&str; 7] = ["++", "--", "+=", "-=", "|=", "&=", "^="];

#[derive(Debug)]
pub(super) struct Mention<'a> {
    pub span: Span,
    pub role: Role<'a>,
}

#[derive(Debug)]
pub(super) enum Role<'a> {
    Declares(Declaration<'a>),
    Assigns {
        value: Vec<Token<'a>>,
        /// Whether it is a statement of its own, which nothing in its block can skip.
        is_certain: bool,
    },
    /// Changes it, or lets other code change it, in a way that cannot be followed.
    Changes,
    /// Stands alone as this argument, from 0, of a call. A macro could assign to it.
    IsPassed {
        callee: Token<'a>,
        index: usize,
    },
    Reads,
}

#[derive(Debug)]
pub(super) struct Declaration<'a> {
    pub value: Option<Vec<Token<'a>>>,
    pub is_static: bool,
    pub storage: Storage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Storage {
    /// It keeps its first value.
    Constant,
    /// It can be given other values.
    Variable,
    /// An array with room to spare, which any function that it is passed to may fill.
    Buffer,
}

impl File {
    /// The names that may be declared just before `offset`. The last word there may be the name,
    /// or an attribute such as `UNUSED` that follows it.
    pub(super) fn declarators_before(&self, offset: usize) -> impl Iterator<Item = Span> {
        let last = self.word_before(offset);
        let is_attribute = |word: &Span| looks_like_attribute(self.source.slice(*word));
        let earlier = last
            .filter(is_attribute)
            .and_then(|word| self.word_before(word.start()));
        last.into_iter().chain(earlier)
    }

    /// The name before `offset`, past any `[...]` or `(...)`.
    fn word_before(&self, offset: usize) -> Option<Span> {
        let (text, mut end) = (self.text().as_bytes(), self.token_end_before(offset));
        if let [.., b']' | b')'] = text[..end] {
            let (near, mut depth) = (end.saturating_sub(LONGEST_BRACKETS), 0);
            let open = text[near..end].iter().rposition(|byte| {
                depth += i32::from(b"])".contains(byte)) - i32::from(b"[(".contains(byte));
                depth == 0
            })?;
            end = self.token_end_before(near + open);
        }
        Some(self.name_before(end)).filter(|name| name.start() < end)
    }

    /// Judges the name at `span`. A member of that name is no mention.
    pub(super) fn mention(&self, span: Span, initializer_macros: &[String]) -> Option<Mention<'_>> {
        let before: Vec<_> =
            Lexer::new(self, self.statement_start(span.start())..span.start()).collect();
        let before = without_labels(&before);
        let previous = before.last().map_or("", |token| &token.text);
        if matches!(previous, "." | "->") {
            return None;
        }
        let mut after = self.lexer_from(span.end()).peekable();
        let is_array = after.next_if(|token| token.is("[")).is_some();
        let has_size = is_array && after.by_ref().take_while(|token| !token.is("]")).count() > 0;
        let is_initializer = |token: &Token| initializer_macros.iter().any(|name| token.is(name));
        while after
            .next_if(|token| {
                token.is_name() && looks_like_attribute(&token.text) && !is_initializer(token)
            })
            .is_some()
        {
            if after.next_if(|token| token.is("(")).is_some() {
                expression(after.by_ref());
            }
        }
        let next = after.next();
        let is_initializer = next.as_ref().is_some_and(is_initializer);
        let next = next.as_ref().map_or("", |token| &token.text);
        let role = if let Some(specifiers) = specifiers(before) {
            let has_value = next == "=" || is_initializer && after.next().is_some();
            let is_constant = |tokens: &[Token]| {
                tokens
                    .iter()
                    .any(|token| token.text.to_lowercase().ends_with("const"))
            };
            Role::Declares(Declaration {
                value: has_value.then(|| expression(after)),
                is_static: says_static(specifiers),
                storage: match (is_array, previous) {
                    (true, _) if is_constant(specifiers) => Storage::Constant,
                    (_, "const") => Storage::Constant,
                    _ if has_size => Storage::Buffer,
                    _ => Storage::Variable,
                },
            })
        } else if next == "=" && !is_array && previous != "*" {
            Role::Assigns {
                value: expression(after),
                is_certain: before.is_empty(),
            }
        } else if next == "="
            || takes_address(before)
            || [previous, next]
                .iter()
                .any(|word| CHANGING_OPERATORS.contains(word))
        {
            Role::Changes
        } else if matches!(next, "," | ")")
            && let Some((callee, index)) = enclosing_call(before)
        {
            Role::IsPassed {
                callee: callee.clone(),
                index,
            }
        } else {
            Role::Reads
        };
        Some(Mention { span, role })
    }

    fn statement_start(&self, offset: usize) -> usize {
        let text = self.text().as_bytes();
        let body = self.macro_body_at(offset);
        let floor = body
            .map_or(0, Span::start)
            .max(offset.saturating_sub(LONGEST_STATEMENT));
        let mut end = offset;
        while let Some(found) = memchr::memrchr3(b';', b'{', b'}', &text[floor..end]) {
            let directive = self
                .outline
                .directive_at(floor + found)
                .filter(|_| body.is_none());
            let inert = directive.map(|directive| directive.span);
            match inert.or_else(|| self.outline.text_at(floor + found)) {
                Some(span) if span.start() < floor => return span.end(),
                Some(span) => end = span.start(),
                None => return floor + found + 1,
            }
        }
        // The floor may have cut into a comment, a directive or a character.
        let cut = self
            .outline
            .directive_at(floor)
            .filter(|_| body.is_none())
            .map(|directive| directive.span);
        let cut = cut.or_else(|| self.outline.text_at(floor));
        (cut.map_or(floor, Span::end)..offset)
            .find(|&at| self.text().is_char_boundary(at))
            .unwrap_or(offset)
    }
}

fn looks_like_attribute(word: &str) -> bool {
    word.starts_with("__") || !word.bytes().any(|byte| byte.is_ascii_lowercase())
}

/// The tokens up to the `,`, `;` or bracket that ends an expression.
fn expression<'a>(tokens: impl Iterator<Item = Token<'a>>) -> Vec<Token<'a>> {
    let mut depth = 0;
    let continues = |token: &Token| {
        depth += token.nesting();
        depth > 0 || depth == 0 && !token.is(",") && !token.is(";")
    };
    tokens.take(MAX_CALL_TOKENS).take_while(continues).collect()
}

/// Drops what leads up to `case 1:`, a label or a keyword of XS, which ends no statement.
fn without_labels<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let conditional = tokens.iter().position(|token| token.is("?"));
    let lead = &tokens[..conditional.unwrap_or(tokens.len())];
    let colon = lead.iter().rposition(|token| token.is(":"));
    &tokens[colon.map_or(0, |colon| colon + 1)..]
}

/// The type words of the declaration that these tokens begin, if a declarator's name comes next.
fn specifiers<'t, 'a>(before: &'t [Token<'a>]) -> Option<&'t [Token<'a>]> {
    let mut before = match before {
        [keyword, open, rest @ ..] if keyword.is("for") && open.is("(") => rest,
        _ => before,
    };
    // A macro with arguments may stand before a declaration with no semicolon of its own.
    while let [name, open, ..] = before
        && name.is_name()
        && open.is("(")
        && !matches!(&*name.text, "if" | "while" | "for")
    {
        before = &before[closing(before, 1)? + 1..];
    }
    let is_type_part = |token: &Token| {
        token.is("*") || token.is_name() && !STATEMENT_WORDS.contains(&&*token.text)
    };
    let declarators = split_arguments(before);
    let length = before
        .iter()
        .take_while(|token| is_type_part(token))
        .count();
    let is_typed = before.first()?.is_name() && length >= declarators.len().min(2);
    (is_typed && declarators.last()?.iter().all(is_type_part)).then(|| &before[..length])
}

fn takes_address(before: &[Token]) -> bool {
    match before {
        [.., operand, sign] => sign.is("&") && !operand.is_name(),
        _ => false,
    }
}

/// The call whose argument starts right after these tokens, and that argument's index.
fn enclosing_call<'t, 'a>(before: &'t [Token<'a>]) -> Option<(&'t Token<'a>, usize)> {
    before.last().filter(|last| last.is("(") || last.is(","))?;
    let mut depth = 0;
    let open = before.iter().rposition(|token| {
        depth += token.nesting();
        depth > 0
    })?;
    let callee = before[..open].last().filter(|token| token.is_name())?;
    Some((callee, split_arguments(&before[open + 1..]).len() - 1))
}
