//! Every call in a stretch of a file, whatever it calls, and what its arguments are at a glance.

use crate::c::{File, Kind, Mention, Token, decode_string, split_arguments};
use crate::init::words::is_translation;
use crate::message::{Message, Template};

/// What looks like a call, and is neither that nor a keyword.
const OPERATORS: [&str; 2] = ["defined", "__attribute__"];
/// What comes before a call whose value is thrown away or returned.
const STATEMENT_STARTS: [&str; 8] = [";", "{", "}", ")", ":", "else", "do", "return"];

pub(super) struct Call<'a> {
    pub name: Token<'a>,
    /// Those between its parentheses, by the first way through any `#if`.
    tokens: Vec<Token<'a>>,
    /// Whether its value is thrown away or returned, and not assigned or passed on.
    pub is_statement: bool,
    /// The variable that its value is assigned to.
    pub target: Option<Token<'a>>,
}

impl<'a> Call<'a> {
    pub fn arguments(&self) -> Vec<&[Token<'a>]> {
        split_arguments(&self.tokens).into_vec()
    }
}

/// The calls whose names are among `tokens`, from the top.
pub(super) fn calls<'a>(
    file: &'a File,
    tokens: impl Iterator<Item = Token<'a>>,
) -> impl Iterator<Item = Call<'a>> {
    let mut last: [Option<Token>; 3] = Default::default();
    tokens.filter_map(move |token| {
        let call = token.is("(").then(|| call(file, &last)).flatten();
        last.rotate_left(1);
        last[2] = Some(token);
        call
    })
}

/// Takes the three tokens before a parenthesis.
fn call<'a>(file: &'a File, last: &[Option<Token<'a>>; 3]) -> Option<Call<'a>> {
    let [target, previous, Some(name)] = last else {
        return None;
    };
    let previous = previous.as_ref().map_or(";", |token| &token.text);
    let is_callee = name.is_name() && !name.is_keyword() && !OPERATORS.contains(&&*name.text);
    if !is_callee || matches!(previous, "." | "->") {
        return None;
    }
    let Mention::Call(call) = file.mention_at(name.location.span) else {
        return None;
    };
    Some(Call {
        name: call.name,
        tokens: call.arguments.ok()?.into_iter().next()?,
        is_statement: STATEMENT_STARTS.contains(&previous),
        target: target.clone().filter(|it| previous == "=" && it.is_name()),
    })
}

/// The one name that an argument is, within any parentheses.
pub(super) fn lone_name<'t>(argument: &'t [Token]) -> Option<&'t str> {
    let mut inside = argument.iter().filter(|it| !it.is("(") && !it.is(")"));
    let first = inside.next().filter(|it| it.is_name())?;
    inside.next().is_none().then_some(&first.text)
}

/// Whether an argument is translated, unless it has a call of anything else.
pub(super) fn translation_in(argument: &[Token]) -> Option<bool> {
    let called = argument
        .windows(2)
        .filter(|pair| pair[0].is_name() && pair[1].is("("));
    let mut names = called.map(|pair| &*pair[0].text).peekable();
    let has_any = names.peek().is_some();
    names.all(is_translation).then_some(has_any)
}

/// The first text among some tokens, with `%s` for a macro between two of its literals.
pub(super) fn literal(tokens: &[Token]) -> Option<Message> {
    let rest = tokens.iter().skip_while(|token| token.kind != Kind::String);
    let mut parts = rest
        .take_while(|it| matches!(it.kind, Kind::String | Kind::Name))
        .peekable();
    parts.peek()?;
    let mut format = Template::default();
    for token in parts {
        format.append(&match token.kind {
            Kind::String => Template::words(decode_string(&token.text)),
            _ => Template::completion("%s"),
        });
    }
    Some(format.format_to_message())
}
