//! Every call among some tokens, whatever it calls.

use crate::c::{Kind, Token, decode_string};
use crate::init::words::is_translation;
use crate::message::{Message, Template};

/// No more of an argument is looked at, which keeps nested calls linear.
const LONGEST_ARGUMENT: usize = 64;
const KEYWORDS: [&str; 9] = [
    "if",
    "for",
    "while",
    "switch",
    "return",
    "sizeof",
    "defined",
    "else",
    "__attribute__",
];

pub(super) struct Call<'t, 'a> {
    pub name: &'t Token<'a>,
    pub arguments: Vec<&'t [Token<'a>]>,
    /// Whether its value is thrown away or returned, and not assigned or passed on.
    pub is_statement: bool,
}

/// In the order in which they end, so that an inner call comes before the outer.
pub(super) fn calls<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<Call<'t, 'a>> {
    // For each open bracket, its index and those of the commas directly within it.
    let (mut open, mut found) = (Vec::<Vec<usize>>::new(), Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        match (token.kind, &*token.text) {
            (Kind::Punctuator, "(") => open.push(vec![index]),
            (Kind::Punctuator, ",") => open.last_mut().into_iter().for_each(|it| it.push(index)),
            (Kind::Punctuator, ")") => {
                let mut marks = open.pop().unwrap_or_default();
                marks.push(index);
                found.extend(call(tokens, &marks));
            }
            _ => {}
        }
    }
    found
}

/// `marks` are the indexes of its parentheses and commas.
fn call<'t, 'a>(tokens: &'t [Token<'a>], marks: &[usize]) -> Option<Call<'t, 'a>> {
    let (name, before) = tokens[..marks[0]].split_last()?;
    let previous = before.last().map_or(";", |token| &token.text);
    let is_call =
        name.is_name() && !KEYWORDS.contains(&&*name.text) && !matches!(previous, "." | "->");
    let argument = |pair: &[usize]| &tokens[pair[0] + 1..pair[1].min(pair[0] + LONGEST_ARGUMENT)];
    is_call.then(|| Call {
        name,
        arguments: marks.windows(2).map(argument).collect(),
        is_statement: matches!(
            previous,
            ";" | "{" | "}" | ")" | ":" | "else" | "do" | "return"
        ),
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
