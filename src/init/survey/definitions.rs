//! The functions, macros, constants and tables of all the files, and the ways of texts through them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::body::Definition;
use super::calls::literal;
use crate::c::{Declarator, File, Kind, Macro, Token};
use crate::init::words::{SINKS, is_sentence, is_translation};
use crate::message::Message;
use crate::source::Span;

/// How many functions a text is followed through.
const MOST_STEPS: usize = 6;
const FEWEST_IN_A_TABLE: usize = 3;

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
    pub file: String,
    pub texts: Vec<Message>,
}

/// How a text arrives somewhere, if it does. The best way counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Route {
    None,
    /// In a hole of a sentence that some function on the way has.
    AsFilling,
    AsMessage,
}

#[derive(Debug, Default)]
pub(crate) struct Definitions {
    /// Several files may each have their own.
    by_name: FxHashMap<String, Vec<Definition>>,
    pub declarations: FxHashMap<String, Declaration>,
    pub tables: Vec<Table>,
    pub(super) constants: FxHashMap<String, Message>,
}

impl Definitions {
    pub(super) fn of_file(file: &File) -> Self {
        let mut found = Self::default();
        for body in function_bodies(file) {
            if let Some((name, definition)) = Definition::of_function(file, body) {
                found.by_name.entry(name).or_default().push(definition);
            }
        }
        let mut end = 0;
        for string in file.strings().filter(|it| file.is_at_top(it.start())) {
            if string.start() >= end {
                let declaration = file.declaration_at(string.start());
                found.add_data(file, &Vec::from_iter(file.tokens_in(declaration.range())));
                end = declaration.end();
            }
        }
        macros(file).for_each(|it| found.add_macro(file, &it));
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

    /// Whether it is defined, and as a macro only.
    pub fn is_macro(&self, name: &str) -> bool {
        !self.of(name).is_empty() && self.of(name).iter().all(|it| it.is_macro)
    }

    /// How an argument of `name` gets to standard error or the system's log, or to a function that
    /// `is_goal`.
    pub fn route(&self, name: &str, argument: usize, is_goal: impl Fn(&str) -> bool) -> Route {
        let arrives = |receiver: &str, is_to_stderr| {
            is_to_stderr || SINKS.contains(&receiver) || is_goal(receiver)
        };
        self.search((name, argument), arrives, |_| true)
    }

    /// Whether an argument of `name` gets to a function that `is_goal`.
    pub fn reaches(&self, name: &str, argument: usize, is_goal: impl Fn(&str) -> bool) -> bool {
        self.search((name, argument), |it, _| is_goal(it), |_| true) != Route::None
    }

    /// The same through macros alone.
    pub fn wraps(&self, name: &str, argument: usize, is_goal: impl Fn(&str) -> bool) -> bool {
        self.search(
            (name, argument),
            |it, _| is_goal(it),
            |it| self.is_macro(it),
        ) != Route::None
    }

    fn search(
        &self,
        (name, argument): (&str, usize),
        arrives: impl Fn(&str, bool) -> bool,
        may_pass: impl Fn(&str) -> bool,
    ) -> Route {
        let (mut level, mut best) = (vec![(name, argument, Route::AsMessage)], Route::None);
        let mut seen = FxHashSet::from_iter(level.clone());
        for _ in 0..MOST_STEPS {
            for (name, argument, route) in std::mem::take(&mut level) {
                let definitions = self.of(name).iter().filter(|_| may_pass(name));
                for handoff in definitions.flat_map(|it| &it.handoffs) {
                    let Some(argument) = handoff.argument_for(argument) else {
                        continue;
                    };
                    let route = if handoff.given.is_filling {
                        Route::AsFilling
                    } else {
                        route
                    };
                    let next = (&*handoff.receiver, argument, route);
                    if arrives(&handoff.receiver, handoff.is_to_stderr) {
                        best = best.max(route);
                    } else if seen.insert(next) {
                        level.push(next);
                    }
                }
            }
        }
        best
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

    fn add_macro(&mut self, file: &File, definition: &Macro) {
        let name = definition.name.text.to_string();
        let is_constant = definition
            .body()
            .all(|it| !it.is_name() || is_translation(&it.text));
        if is_constant && definition.arity().is_none() {
            self.add_constant(name, &Vec::from_iter(definition.body()));
        } else if let Some(found) = Definition::of_macro(file, definition) {
            self.by_name.entry(name).or_default().push(found);
        }
    }

    fn add_constant(&mut self, name: String, value: &[Token]) {
        let text = literal(value).filter(|it| is_sentence(it.text()));
        self.constants.extend(text.map(|text| (name, text)));
    }

    /// Takes a declaration outside of functions. Its `=` may be within a macro such as `INIT`.
    fn add_data(&mut self, file: &File, tokens: &[Token]) {
        let Some(equals) = tokens.iter().position(|token| token.is("=")) else {
            return;
        };
        let (head, value) = tokens.split_at(equals);
        if !value.get(1).is_some_and(|token| token.is("{")) {
            let head = head.split(|token| token.is("[")).next().unwrap_or_default();
            let head = match head {
                [before @ .., _, open] if open.is("(") => before,
                _ => head,
            };
            if let Some(name) = head.iter().rfind(|it| it.is_name()) {
                self.add_constant(name.text.to_string(), value);
            }
            return;
        }
        let strings = value.chunk_by(|a, b| a.kind == Kind::String && b.kind == Kind::String);
        let texts: Vec<_> = strings.filter_map(literal).collect();
        if texts.iter().filter(|it| is_sentence(it.text())).count() >= FEWEST_IN_A_TABLE {
            let array = Declarator::all_in(head).pop().filter(|it| it.arrays > 0);
            let name = array.map(|it| it.name.text.to_string());
            let file = file.source.name().to_owned();
            self.tables
                .extend(name.map(|name| Table { name, file, texts }));
        }
    }
}

fn function_bodies(file: &File) -> impl Iterator<Item = Span> {
    let body_from = |start: usize| {
        let mut braces = memchr::memchr_iter(b'{', file.text().as_bytes().get(start..)?);
        braces.find_map(|at| file.function_body_at(start + at))
    };
    std::iter::successors(body_from(0), move |last| body_from(last.end()))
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
