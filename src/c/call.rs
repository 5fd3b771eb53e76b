//! Telling a call from the other mentions of a name, and reading its arguments.

use super::branches::{Variants, read_arguments};
use super::file::File;
use super::problem::Fault;
use super::token::{Kind, Token, split_arguments};
use crate::source::Span;

/// The words that can start a parameter's declaration but no expression.
const TYPE_WORDS: [&str; 14] = [
    "char", "const", "double", "enum", "float", "int", "long", "register", "short", "signed",
    "struct", "unsigned", "void", "volatile",
];
/// The words that can precede a call. After any other, a name is being declared.
const STATEMENT_WORDS: [&str; 6] = ["case", "do", "else", "goto", "return", "sizeof"];

/// What a name is where it stands, as far as the tokens beside it tell.
#[derive(Debug)]
pub(crate) enum Mention<'a> {
    Call(Call<'a>),
    /// It has no arguments: it may be a pointer to a function, or some other thing of that name.
    Bare(Token<'a>),
    /// It has types for arguments, or starts a line at the top level. Only for a macro is that a call.
    Head(Call<'a>),
    /// It is what a declaration of a function, a directive or an attribute is about.
    Inert,
}

/// A call of a function or of a macro: before expansion the two look the same.
#[derive(Debug)]
pub(crate) struct Call<'a> {
    pub name: Token<'a>,
    /// From the name to the closing parenthesis.
    pub span: Span,
    /// The tokens between the parentheses, once for each way through the `#if`s among them.
    pub arguments: Result<Variants<'a>, Fault>,
}

impl File {
    /// The parentheses that follow `offset`, if any do, with their content.
    pub fn parentheses_after(&self, offset: usize) -> Vec<Token<'_>> {
        let mut lexer = self.lexer_from(offset);
        let open = lexer.next().filter(|token| token.is("("));
        let end = open.and_then(|_| read_arguments(self, lexer).ok());
        end.map_or_else(Vec::new, |(_, end)| self.tokens_in(offset..end).collect())
    }

    /// Whether the name at `offset` follows `.` or `->`.
    pub fn is_member(&self, offset: usize) -> bool {
        let before = &self.text()[..self.token_end_before(offset)];
        (before.ends_with("->") || before.ends_with('.') && !before.ends_with(".."))
            && self.is_code_before(offset)
    }

    /// Reads one of the [mentions](Self::mentions).
    pub fn mention_at(&self, span: Span) -> Mention<'_> {
        let start = span.start();
        let before = &self.text()[..self.token_end_before(start)];
        let is_attribute = before.ends_with("((")
            && self.text()[self
                .name_before(self.token_end_before(before.len() - 2))
                .range()]
            .starts_with("__attribute");
        let mut lexer = self.lexer_from(start);
        let is_in_directive =
            self.outline.directive_at(start).is_some() && self.macro_body_at(start).is_none();
        let Some(name) = lexer.next().filter(|_| !is_in_directive && !is_attribute) else {
            return Mention::Inert;
        };
        let mut next = lexer.next();
        if next.as_ref().is_some_and(|token| token.is(")")) && self.is_parenthesized(before) {
            next = lexer.next();
        }
        let Some(open) = next.filter(|token| token.is("(")) else {
            return Mention::Bare(name);
        };
        let (arguments, end) = match read_arguments(self, lexer) {
            Ok((variants, end)) => (Ok(variants), end),
            Err(fault) => (Err(fault), open.location.span.end()),
        };
        let call = Call {
            name,
            span: Span::new(start, end),
            arguments,
        };
        self.tell_from_declaration(call)
    }

    /// Whether a name at the top level is that of a function which is declared or defined there.
    pub(super) fn declares_function_at(&self, name: Span) -> bool {
        let mut tokens = self.tokens_from(name.end());
        self.data_at(name.start()).is_none()
            && tokens.next().is_some_and(|open| open.is("("))
            && tokens
                .next()
                .is_some_and(|first| first.is_name() || first.is(")"))
            && (self.follows_type(name.start()) || self.is_in_function_head(name.start()))
            && matches!(self.mention_at(name), Mention::Inert | Mention::Head(_))
    }

    /// Whether the token before `offset` belongs with it, and is not the end of a directive.
    fn is_code_before(&self, offset: usize) -> bool {
        let holder = |offset| {
            self.outline
                .directive_at(offset)
                .map(|directive| directive.span)
        };
        holder(self.token_end_before(offset).saturating_sub(1)) == holder(offset)
    }

    /// Whether `before` ends with the `(` of `(name)`, which C allows around what is called.
    fn is_parenthesized(&self, before: &str) -> bool {
        before.ends_with('(') && !self.follows_type(before.len() - 1)
    }

    /// Whether a word precedes `offset` that cannot precede an expression.
    fn follows_type(&self, offset: usize) -> bool {
        let end = self.token_end_before(offset);
        let word = &self.text()[self.name_before(end).range()];
        let is_type = !word.is_empty() && !STATEMENT_WORDS.contains(&word);
        (is_type || self.text()[..end].ends_with('*')) && self.is_code_before(offset)
    }

    fn tell_from_declaration<'a>(&self, call: Call<'a>) -> Mention<'a> {
        let tokens = call.arguments.iter().flatten().next();
        let Some(tokens) = tokens.filter(|it| it.iter().all(|token| token.kind != Kind::String))
        else {
            return Mention::Call(call);
        };
        let start = call.span.start();
        let is_top_level = self.outline.directive_at(start).is_none()
            && match self.outline.xs_section {
                Some(section) if section < start => self.text()[..start].ends_with('\n'),
                _ => self.is_at_top(start) && self.data_at(start).is_none(),
            };
        let is_defined = || {
            self.tokens_from(call.span.end())
                .next()
                .is_some_and(|next| !next.is(";"))
        };
        let has_types = declares_parameters(tokens);
        if (has_types || is_top_level) && self.follows_type(start) {
            Mention::Inert
        } else if has_types || is_top_level && self.text()[..start].ends_with('\n') && is_defined()
        {
            Mention::Head(call)
        } else {
            Mention::Call(call)
        }
    }
}

/// Whether what is between some parentheses can only be a list of parameters.
pub(crate) fn declares_parameters(tokens: &[Token]) -> bool {
    split_arguments(tokens).into_iter().any(declares_parameter)
}

fn declares_parameter(tokens: &[Token]) -> bool {
    let mut words = tokens.iter().take_while(|token| token.is_name());
    tokens.first().is_some_and(|token| token.is("..."))
        || words.any(|word| TYPE_WORDS.contains(&&*word.text))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn calls(text: &str) -> Vec<String> {
        let file = File::of_text(text);
        let mentions = file.mentions(&crate::c::Names::new(["die", "x", "NOTE_*"]));
        let calls = mentions
            .into_iter()
            .filter_map(|name| match file.mention_at(name) {
                Mention::Call(call) if !file.is_member(name.start()) => Some(call),
                _ => None,
            });
        calls
            .map(|call| text[call.span.range()].to_owned())
            .collect()
    }

    #[test]
    fn calls_are_found_in_any_layout() {
        let text = "f() { die /* a */\n (1); di\\\ne(2); x(3); (die)(4); NOTE_A(5); }";
        let expected = [
            "die /* a */\n (1)",
            "di\\\ne(2)",
            "x(3)",
            "die)(4)",
            "NOTE_A(5)",
        ];
        assert_eq!(calls(text), expected);
    }

    #[test]
    fn other_uses_of_the_name_are_no_calls() {
        let text = "#define die(a) b\n#if die(1)\n#endif\nf() { a->die(1); a.die(2); indie(3); g(die)(4); }";
        assert_eq!(calls(text), [""; 0]);
    }

    #[test]
    fn declarations_are_no_calls() {
        let text =
            "void die(LPCSTR a);\nf() { void die(const char *, ...); }\ndie(a)\nchar *a;\n{}";
        assert_eq!(calls(text), [""; 0]);
    }

    #[test]
    fn a_directive_before_a_call_is_no_part_of_it() {
        assert_eq!(calls("f() {\n#warning Old.\ndie(a); }"), ["die(a)"]);
    }
}
