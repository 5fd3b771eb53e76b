//! The functions and macros that a file declares with a text and then `...`, as printf is.

use super::token::closing;
use super::{File, Token, split_arguments};

/// How far back from a `...` the name that it belongs to is looked for, in parentheses.
const MOST_INNER_CALLS: usize = 4;
/// No declaration has more tokens.
const LONGEST_DECLARATION: usize = 256;
/// In bytes, before the name.
const LONGEST_SPECIFIERS: usize = 256;
const FORMAT_NAMES: [&str; 6] = ["f", "fmt", "format", "message", "msg", "pat"];

/// One declaration or definition.
#[derive(Debug)]
pub(crate) struct Variadic<'a> {
    pub name: Token<'a>,
    /// Which parameter is the text, from 0.
    pub format: usize,
    pub is_macro: bool,
    pub never_returns: bool,
}

impl File {
    pub fn variadics(&self) -> impl Iterator<Item = Variadic<'_>> {
        let dots = memchr::memmem::find_iter(self.text().as_bytes(), "...");
        let in_code = dots.filter(|&at| self.outline.text_at(at).is_none() && !self.is_dead(at));
        let is_last = |&dots: &usize| {
            self.tokens_from(dots)
                .nth(1)
                .is_some_and(|next| next.is(")"))
        };
        in_code.filter(is_last).filter_map(|dots| {
            if self.outline.directive_at(dots).is_some() {
                return self.variadic_at(self.macro_at(dots)?.name.location.span.start(), dots);
            }
            let openings = memchr::memrchr_iter(b'(', &self.text().as_bytes()[..dots]);
            let mut names = openings
                .take(MOST_INNER_CALLS)
                .map(|open| self.name_before(self.token_end_before(open)));
            names.find_map(|name| {
                self.variadic_at(name.start(), dots)
                    .filter(|_| name.start() < name.end())
            })
        })
    }

    /// What is declared with the name at `start`, if the `...` at `dots` ends its parameters.
    fn variadic_at(&self, start: usize, dots: usize) -> Option<Variadic<'_>> {
        let is_macro = self.outline.directive_at(dots).is_some();
        let tokens: Vec<_> = self.tokens_from(start).take(LONGEST_DECLARATION).collect();
        tokens.get(1).filter(|token| token.is("("))?;
        let close =
            closing(&tokens, 1).filter(|&close| tokens[close - 1].location.span.start() == dots)?;
        let (parameters, rest) = (split_arguments(tokens.get(2..close)?), &tokens[close + 1..]);
        let is_text: fn(&[Token]) -> bool = if is_macro {
            is_named_like_a_format
        } else {
            is_string
        };
        let format = match parameters[..] {
            [_] if is_macro => 0,
            [.., text, _] if is_text(text) => parameters.len() - 2,
            _ => return None,
        };
        let end = rest.iter().position(|token| token.is(";") || token.is("{"));
        let attributes = &rest[..end.unwrap_or(0)];
        Some(Variadic {
            name: tokens[0].clone(),
            format,
            is_macro,
            never_returns: !is_macro
                && self
                    .specifiers_before(start)
                    .iter()
                    .chain(attributes)
                    .any(Token::says_noreturn),
        })
    }

    /// The tokens of a declaration that come before its name.
    fn specifiers_before(&self, name: usize) -> Vec<Token<'_>> {
        let is_boundary = |&at: &usize| match self.outline.directive_at(at) {
            Some(_) => true,
            None => {
                b";{}".contains(&self.text().as_bytes()[at]) && self.outline.text_at(at).is_none()
            }
        };
        let earliest = name.saturating_sub(LONGEST_SPECIFIERS);
        let earliest = (earliest..name)
            .find(|&at| self.text().is_char_boundary(at))
            .unwrap_or(name);
        let start = match (earliest..name).rev().find(is_boundary) {
            Some(boundary) => boundary + 1,
            None => self
                .outline
                .text_at(earliest)
                .map_or(earliest, |text| text.end()),
        };
        self.lexer(start..name).collect()
    }
}

fn is_string(parameter: &[Token]) -> bool {
    parameter.iter().filter(|token| token.is("*")).count() == 1
        && parameter.iter().any(|token| token.text.ends_with("char"))
}

fn is_named_like_a_format(parameter: &[Token]) -> bool {
    matches!(parameter, [name] if FORMAT_NAMES.contains(&name.text.to_lowercase().trim_matches('_')))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_text_before_the_dots_counts() {
        let file = File::of_text(
            "#define NORETURN __attribute__((noreturn))
            int warn(void (*log)(int), const char *text, ...); /* no(char *, ...) */
            NORETURN /* ; */ void die(const char *, ...);
            void quit(char *why, ...) __attribute__((__noreturn__)) { exit(1); }
            int sum(int count, ...); void (*hook)(const char *, ...); int all(char **, ...);
            #define BUG(...) bug(__LINE__, __VA_ARGS__)
            #define AT(line, fmt, args...) at(line, fmt, args)
            #define EACH(item, ...) void each(char *, ...)",
        );
        let summary = |it: Variadic| (it.name.text.to_string(), it.format, it.never_returns);
        assert_eq!(
            file.variadics().map(summary).collect::<Vec<_>>(),
            [
                ("warn".into(), 1, false),
                ("die".into(), 0, true),
                ("quit".into(), 0, true),
                ("BUG".into(), 0, false),
                ("AT".into(), 1, false),
            ]
        );
    }
}
