use crate::c::{Arguments, Token, split_arguments};
use crate::scan::vocabulary::Vocabulary;

impl Vocabulary<'_> {
    /// The arguments that count, out of the tokens between a call's parentheses.
    pub fn arguments<'t, 'k>(&self, tokens: &'t [Token<'k>]) -> Arguments<'t, 'k> {
        let is_context = |token: &Token| {
            token.is_name() && self.config.context.iter().any(|name| token.is(name))
        };
        let mut arguments = split_arguments(tokens);
        match arguments[0] {
            [.., last] if is_context(last) && arguments.len() > 1 => drop(arguments.remove(0)),
            [first, rest @ ..] if is_context(first) => arguments[0] = rest,
            _ => {}
        }
        arguments
    }
}
