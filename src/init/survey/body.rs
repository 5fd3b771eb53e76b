//! What one function or macro does with the texts that it is given.

use super::calls::{Call, calls, literal, lone_name};
use super::handoff::{Given, Handoff, handoffs, is_stderr};
use crate::c::{File, Kind, Macro, Token, split_arguments};
use crate::message::Message;
use crate::source::Span;

/// A function with more texts of its own does more than report.
const MOST_OWN_TEXTS: usize = 16;
const EXITS: [&str; 4] = ["exit", "_exit", "_Exit", "abort"];
/// What a macro has that speaks to the compiler, and not to a user.
const COMPILERS_WORDS: [&str; 5] = [
    "__attribute__",
    "__declspec",
    "_Pragma",
    "_Static_assert",
    "extern",
];

/// A function or a macro that takes a text.
#[derive(Debug, Default)]
pub(crate) struct Definition {
    pub is_macro: bool,
    pub is_for_compiler: bool,
    pub never_returns: bool,
    /// The texts that it has of its own.
    pub texts: Vec<Message>,
    pub(super) handoffs: Vec<Handoff>,
    pub(super) relay: Option<Relay>,
    /// For a macro that is given a whole list of arguments, as `#define FAIL(list) error list` is:
    /// the function before that list.
    pub(super) applies: Option<String>,
}

/// A macro that calls one of its parameters, as `#define AT(f, text) f(here, text)` does.
#[derive(Debug)]
pub(super) struct Relay {
    pub function: usize,
    /// For each argument of that call, the parameter that it is.
    pub arguments: Vec<Option<usize>>,
}

impl Definition {
    /// The function with this body and its name, if it may take a text.
    pub(super) fn of_function(file: &File, body: Span) -> Option<(String, Self)> {
        let head = file.function_at(body.start())?;
        // A parameter with no type is declared in the old way, and may be a text.
        let is_text = |tokens: &[Token]| {
            matches!(tokens, [name] if !name.is("void"))
                || tokens.iter().any(|token| token.text.contains("char"))
        };
        let parameters = split_arguments(&head.parameters).into_iter().enumerate();
        let holders: Vec<_> = parameters
            .filter(|(_, tokens)| is_text(tokens))
            .flat_map(|(index, tokens)| {
                // A macro such as `UNUSED` may stand after the name.
                let names = tokens.iter().filter(|it| it.is_name() && !it.is_keyword());
                let names = names.filter(|it| !it.text.contains("char"));
                names.map(move |it| (it.text.to_string(), Given::parameter(index, false)))
            })
            .collect();
        if holders.is_empty() {
            return None;
        }
        let tokens: Vec<_> = file.tokens_in(body.range()).collect();
        let calls: Vec<_> = calls(file, tokens.iter().cloned()).collect();
        let definition = Self {
            never_returns: ends_in_exit(&tokens)
                || head.specifiers.iter().any(Token::says_noreturn),
            ..Self::new(&tokens, &calls, holders)
        };
        Some((head.name.text.to_string(), definition))
    }

    /// There is none for a macro that neither hands anything on nor speaks to the compiler.
    pub(super) fn of_macro(file: &File, definition: &Macro) -> Option<Self> {
        let (body, arity) = (Vec::from_iter(definition.body()), definition.arity());
        let holder = |token: &Token| {
            let index = definition.parameter(token)?;
            let has_rest = arity == Some(index + 1) && definition.accepts(index + 2);
            Some((token.text.to_string(), Given::parameter(index, has_rest)))
        };
        let calls: Vec<_> = calls(file, body.iter().cloned()).collect();
        let is_applied = |pair: &&[Token]| {
            pair[0].is_name() && !pair[0].is_keyword() && definition.parameter(&pair[1]).is_some()
        };
        let applied = body
            .windows(2)
            .find(is_applied)
            .filter(|_| arity == Some(1));
        let mut found = Self {
            is_macro: true,
            is_for_compiler: arity.is_some()
                && body.iter().any(|it| COMPILERS_WORDS.contains(&&*it.text)),
            relay: calls.iter().find_map(|call| Relay::new(definition, call)),
            applies: applied.map(|pair| pair[0].text.to_string()),
            ..Self::new(&body, &calls, body.iter().filter_map(holder).collect())
        };
        // `#define fail die` hands on all that it is given.
        let alias = lone_name(&body).filter(|_| arity.is_none());
        let of_all = alias.or(found.applies.as_deref()).map(Handoff::of_all);
        found.handoffs.extend(of_all);
        (!found.handoffs.is_empty() || found.is_for_compiler).then_some(found)
    }

    fn new(body: &[Token], calls: &[Call], holders: Vec<(String, Given)>) -> Self {
        let strings = body.iter().filter(|token| token.kind == Kind::String);
        let texts = strings.filter_map(|token| literal(std::slice::from_ref(token)));
        let names_stderr = body.iter().any(|it| is_stderr(&it.text));
        Self {
            handoffs: handoffs(calls, holders, names_stderr),
            texts: texts.take(MOST_OWN_TEXTS).collect(),
            ..Self::default()
        }
    }
}

impl Relay {
    fn new(definition: &Macro, call: &Call) -> Option<Self> {
        let parameter = |tokens: &[Token]| {
            lone_name(tokens)?;
            tokens.iter().find_map(|token| definition.parameter(token))
        };
        Some(Self {
            function: definition.parameter(&call.name)?,
            arguments: call.arguments().into_iter().map(parameter).collect(),
        })
    }
}

/// Whether the last statement of a function is a call of `exit`, under no condition.
fn ends_in_exit(body: &[Token]) -> bool {
    let [before @ .., end, brace] = body else {
        return false;
    };
    let last = before
        .rsplit(|token| token.is(";") || token.is("{") || token.is("}"))
        .next();
    let first = last.and_then(<[Token]>::first);
    !body.iter().any(|token| token.is("return"))
        && end.is(";")
        && brace.is("}")
        && first.is_some_and(|it| EXITS.contains(&&*it.text))
}
