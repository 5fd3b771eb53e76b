//! What the functions, macros, constants and tables of a file are, at a glance.

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{Call, calls, literal, lone_name};
use crate::c::{File, Kind, Macro, Token, split_arguments};
use crate::init::words::{is_sentence, is_translation};
use crate::message::Message;

/// A function with more texts of its own does more than report.
const MOST_OWN_TEXTS: usize = 16;
/// How many functions a text is followed through.
const MOST_STEPS: usize = 4;
const FEWEST_IN_A_TABLE: usize = 3;
const EXITS: [&str; 4] = ["exit", "_exit", "_Exit", "abort"];

/// A function or a macro that takes a text.
#[derive(Debug, Default)]
pub(crate) struct Definition {
    pub is_macro: bool,
    /// The functions that are handed its text, or a buffer that the text was put in.
    pub receivers: Vec<String>,
    pub names_stderr: bool,
    pub ends_in_exit: bool,
    /// The texts that it has of its own.
    pub texts: Vec<Message>,
    pub relay: Option<Relay>,
    /// For a macro that is given a whole list of arguments, as `#define FAIL(list) error list` is:
    /// the function before that list.
    pub applies: Option<String>,
}

/// A macro that calls one of its parameters, as `#define AT(f, text) f(here, text)` does.
#[derive(Debug)]
pub(crate) struct Relay {
    pub function: usize,
    /// For each argument of that call, the parameter that it is.
    pub arguments: Vec<Option<usize>>,
}

/// A function or a macro that is declared with a text and then `...`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Declaration {
    /// Which parameter is the text, from 0.
    pub format: usize,
    pub never_returns: bool,
    pub has_format_attribute: bool,
    /// Of several for one name, the least counts: a function before a macro, a header's first.
    rank: (bool, bool),
}

/// An array with sentences in it.
#[derive(Debug)]
pub(crate) struct Table {
    pub name: String,
    pub texts: Vec<Message>,
}

#[derive(Debug, Default)]
pub(crate) struct Definitions {
    /// Several files may each have their own.
    pub by_name: FxHashMap<String, Vec<Definition>>,
    pub declarations: FxHashMap<String, Declaration>,
    pub tables: Vec<Table>,
    pub(super) constants: FxHashMap<String, Message>,
}

impl Definitions {
    pub(super) fn of_file(file: &File) -> Self {
        let mut found = Self::default();
        let tokens: Vec<_> = file.tokens_from(0).collect();
        // The outline has every outermost block for a body, an initializer too.
        let (mut data, mut at) = (0, 0);
        while let Some(token) = tokens.get(at) {
            let Some(body) = file.function_body_at(token.location.span.start()) else {
                at += 1;
                continue;
            };
            let inside = tokens[at + 1..]
                .iter()
                .take_while(|it| it.location.span.start() < body.end());
            let end = at + 1 + inside.count();
            if !tokens[..at].last().is_some_and(|it| it.is("=")) {
                found.add_data(&tokens[data..at]);
                found.add_function(file, body.start(), &tokens[at..end]);
                data = end;
            }
            at = end;
        }
        found.add_data(&tokens[data..]);
        macros(file).for_each(|it| found.add_macro(&it));
        for variadic in file.variadics() {
            let after = file.tokens_from(variadic.name.location.span.end());
            let mut head = after.take_while(|token| !token.is(";") && !token.is("{"));
            let declaration = Declaration {
                format: variadic.format,
                never_returns: variadic.never_returns,
                has_format_attribute: !variadic.is_macro
                    && head.any(|token| token.text.to_lowercase().contains("printf")),
                rank: (variadic.is_macro, !file.source.name().ends_with(".h")),
            };
            found.declare(variadic.name.text.to_string(), declaration);
        }
        found
    }

    pub(super) fn merge(mut self, other: Self) -> Self {
        for (name, definitions) in other.by_name {
            self.by_name.entry(name).or_default().extend(definitions);
        }
        for (name, declaration) in other.declarations {
            self.declare(name, declaration);
        }
        self.tables.extend(other.tables);
        self.constants.extend(other.constants);
        self
    }

    pub fn of(&self, name: &str) -> &[Definition] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether `name` hands its text on, at last to one that `is_goal`.
    pub fn reaches(&self, name: &str, is_goal: impl Fn(&str) -> bool) -> bool {
        self.hands_on(name, is_goal, |_| true)
    }

    /// The same through macros alone.
    pub fn wraps(&self, name: &str, is_goal: impl Fn(&str) -> bool) -> bool {
        self.hands_on(name, is_goal, |all| all.iter().all(|it| it.is_macro))
    }

    fn hands_on(
        &self,
        name: &str,
        is_goal: impl Fn(&str) -> bool,
        may_pass: fn(&[Definition]) -> bool,
    ) -> bool {
        let (mut seen, mut level) = (FxHashSet::from_iter([name]), vec![name]);
        (0..MOST_STEPS).any(|_| {
            let passed = level
                .iter()
                .map(|it| self.of(it))
                .filter(|all| may_pass(all));
            let receivers = passed
                .flatten()
                .flat_map(|it| &it.receivers)
                .map(String::as_str);
            level = receivers.filter(|it| seen.insert(it)).collect();
            level.iter().any(|it| is_goal(it))
        })
    }

    fn declare(&mut self, name: String, new: Declaration) {
        let old = self.declarations.entry(name).or_insert(new);
        if old.format == new.format {
            old.never_returns |= new.never_returns;
            old.has_format_attribute |= new.has_format_attribute;
            old.rank = old.rank.min(new.rank);
        } else if new.rank < old.rank {
            *old = new;
        }
    }

    fn add_function(&mut self, file: &File, start: usize, body: &[Token]) {
        let Some(head) = file.function_at(start) else {
            return;
        };
        // A parameter with no type is declared in the old way, and may be a text.
        let is_text = |tokens: &&[Token]| {
            tokens.len() == 1 || tokens.iter().any(|token| token.text.contains("char"))
        };
        let parameters = split_arguments(&head.parameters)
            .into_iter()
            .filter(is_text);
        let names = parameters.filter_map(|tokens| tokens.iter().rfind(|it| it.is_name()));
        let texts: FxHashSet<_> = names
            .map(|name| &*name.text)
            .filter(|&it| it != "void")
            .collect();
        if !texts.is_empty() {
            let definition = Definition::new(body, &calls(body), texts);
            self.by_name
                .entry(head.name.text.to_string())
                .or_default()
                .push(definition);
        }
    }

    fn add_macro(&mut self, definition: &Macro) {
        let (name, body) = (
            definition.name.text.to_string(),
            Vec::from_iter(definition.body()),
        );
        let is_constant = body
            .iter()
            .all(|it| !it.is_name() || is_translation(&it.text));
        if let Some(text) = literal(&body).filter(|it| is_constant && is_sentence(it.text())) {
            self.constants.insert(name, text);
            return;
        }
        let parameters = body
            .iter()
            .filter(|token| definition.parameter(token).is_some());
        let calls = calls(&body);
        let mut found = Definition::new(&body, &calls, parameters.map(|it| &*it.text).collect());
        found.is_macro = true;
        found.relay = calls.iter().find_map(|call| {
            let parameter = |tokens: &&[Token]| {
                lone_name(tokens)?;
                tokens.iter().find_map(|token| definition.parameter(token))
            };
            Some(Relay {
                function: definition.parameter(call.name)?,
                arguments: call.arguments.iter().map(parameter).collect(),
            })
        });
        let is_applied =
            |pair: &&[Token]| pair[0].is_name() && definition.parameter(&pair[1]).is_some();
        let applied = body
            .windows(2)
            .find(is_applied)
            .filter(|_| definition.arity() == Some(1));
        found.applies = applied.map(|pair| pair[0].text.to_string());
        found.receivers.extend(found.applies.clone());
        // `#define fail die` hands on all that it is given.
        if let [alias] = &body[..] {
            found
                .receivers
                .extend(alias.is_name().then(|| alias.text.to_string()));
        }
        if !found.receivers.is_empty() {
            self.by_name.entry(name).or_default().push(found);
        }
    }

    /// The constants and tables among the declarations outside of functions.
    fn add_data(&mut self, tokens: &[Token]) {
        for statement in tokens.split(|token| token.is(";")) {
            let Some(equals) = statement.iter().position(|token| token.is("=")) else {
                continue;
            };
            let (head, value) = statement.split_at(equals);
            let bracket = head.iter().position(|token| token.is("["));
            let Some(name) = head[..bracket.unwrap_or(equals)]
                .iter()
                .rfind(|it| it.is_name())
            else {
                continue;
            };
            let name = name.text.to_string();
            if value.get(1).is_some_and(|token| token.is("{")) {
                let strings =
                    value.chunk_by(|a, b| a.kind == Kind::String && b.kind == Kind::String);
                let texts: Vec<_> = strings.filter_map(literal).collect();
                let sentences = texts.iter().filter(|it| is_sentence(it.text())).count();
                if bracket.is_some() && sentences >= FEWEST_IN_A_TABLE {
                    self.tables.push(Table { name, texts });
                }
            } else if let Some(text) = literal(value).filter(|it| is_sentence(it.text())) {
                self.constants.insert(name, text);
            }
        }
    }
}

impl Definition {
    /// `holders` are the names that hold its text at the start.
    fn new<'t>(body: &[Token], calls: &[Call<'t, '_>], mut holders: FxHashSet<&'t str>) -> Self {
        let mut receivers = Vec::new();
        for call in calls {
            let mut tokens = call.arguments.iter().copied().flatten();
            if tokens.any(|token| holders.contains(&*token.text)) {
                receivers.push(call.name.text.to_string());
                let fills_buffer = ["printf", "cpy", "cat"]
                    .iter()
                    .any(|it| call.name.text.contains(it));
                let buffer = call
                    .arguments
                    .first()
                    .and_then(|it| it.iter().find(|it| it.is_name()));
                holders.extend(buffer.filter(|_| fills_buffer).map(|it| &*it.text));
            }
        }
        receivers.sort_unstable();
        receivers.dedup();
        let strings = body.iter().filter(|token| token.kind == Kind::String);
        let texts = strings.filter_map(|token| literal(std::slice::from_ref(token)));
        Self {
            receivers,
            names_stderr: body
                .iter()
                .any(|it| it.is("stderr") || it.is("STDERR_FILENO")),
            ends_in_exit: ends_in_exit(body),
            texts: texts.take(MOST_OWN_TEXTS).collect(),
            ..Self::default()
        }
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

/// The macros of live code.
pub(super) fn macros(file: &File) -> impl Iterator<Item = Macro<'_>> {
    let text = file.text();
    let starts = memchr::memmem::find_iter(text.as_bytes(), "define");
    starts
        .filter(|&at| !file.is_dead(at))
        .filter_map(move |at| {
            let name = file.tokens_from(at + "define".len()).next()?;
            let found = file.macro_at(name.location.span.end())?;
            (found.name.location.span == name.location.span).then_some(found)
        })
}
