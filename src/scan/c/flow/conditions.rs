//! What a condition says, in a form that is the same wherever it must have the same outcome.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::c::{Body, Kind, Location, Token, Touch, closing, without_ends};
use crate::message::Fact;
use crate::scan::c::context::Context;
use crate::source::Span;

/// A longer expression is hardly ever repeated.
const LONGEST: usize = 32;
/// The macros past so many tokens are taken to read nothing that changes.
const LONGEST_WITH_MACROS: usize = 64;
/// The subject of the facts about what a function returns.
const RESULT: u64 = 0;

/// A condition as a comparison with a constant. A plain one is that its operand is not 0.
pub(super) struct Comparison<'t, 'a> {
    pub operand: &'t [Token<'a>],
    /// It is yet to get its subject.
    fact: Fact,
}

impl<'t, 'a> Comparison<'t, 'a> {
    pub fn new(mut operand: &'t [Token<'a>]) -> Self {
        let mut fact = Fact::truth(RESULT);
        loop {
            operand = match operand {
                [open, ..] if open.is("(") && closing(operand, 0) == Some(operand.len() - 1) => {
                    without_ends(operand)
                }
                [not, rest @ ..] if not.is("!") && is_operand(rest) => {
                    fact = fact.negated();
                    rest
                }
                _ => break,
            };
        }
        let is_negated = fact.holds;
        if let [left @ .., sign, right] = operand
            && (sign.is("==") || sign.is("!="))
            && let Some(equals) = constant(right).filter(|_| is_operand(left))
        {
            (operand, fact.equals, fact.holds) = (left, equals, sign.is("==") != is_negated);
        }
        Self { operand, fact }
    }

    /// What it says if its operand is the result of the call that `key` [sets apart](call_key).
    pub fn of_result(&self, key: u64) -> Fact {
        self.fact.set_apart(key)
    }
}

impl<'a> Context<'_, 'a> {
    /// What holds if a condition in a clause is true. There is nothing if it may differ each time.
    pub fn fact(&self, body: &Body<'a>, clause: usize, condition: &[Token<'a>]) -> Option<Fact> {
        (1..=LONGEST).contains(&condition.len()).then_some(())?;
        let Comparison { operand, fact } = Comparison::new(condition);
        let mut read = operand.to_vec();
        self.add_macro_bodies(&mut read, body.location_of(clause))?;
        let is_indirect = read
            .iter()
            .any(|it| ["*", "->", "[", "("].iter().any(|sign| it.is(sign)));
        let least = if is_indirect {
            Touch::Passed
        } else {
            Touch::Changed
        };
        let (mut words, mut is_shared) = (Vec::with_capacity(read.len()), false);
        for (index, token) in read.iter().enumerate() {
            if token.changes_operand() {
                return None;
            }
            // By custom a constant has no small letter.
            let is_variable = token.is_name()
                && !token.is_keyword()
                && token.text.contains(char::is_lowercase)
                && !read.get(index + 1).is_some_and(|next| next.is("("))
                && !read[..index].last().is_some_and(|it| it.is("."));
            is_shared |= token.is("->") || is_variable && !body.declares(&token.text);
            let touch = token
                .is_name()
                .then(|| body.last_touch(&token.text, clause, least));
            if touch.flatten().is_some() && body.lends(&token.text) {
                return None;
            }
            words.push((&*token.text, touch.flatten()));
        }
        // Any function may change a global, or what a pointer leads to.
        words.extend(is_shared.then(|| ("", body.last_call(clause))));
        Some(Fact {
            subject: key(body.region, &words),
            ..fact
        })
    }

    /// Adds the tokens of the macros among `read`, but for their parameters, and so on. Gives `None`
    /// if the condition calls a function, itself or in a macro that it has written out.
    fn add_macro_bodies(&self, read: &mut Vec<Token<'a>>, place: Location) -> Option<()> {
        let (written, mut index) = (read.len(), 0);
        let mut strict = written;
        while let Some(name) = read
            .get(index)
            .filter(|_| index < LONGEST_WITH_MACROS)
            .cloned()
        {
            index += 1;
            if !name.is_name() || name.is_keyword() || index > written && self.knows(&name.text) {
                continue;
            }
            let macros = self.program.macros_named(&name.text, place);
            let is_call = read.get(index).is_some_and(|next| next.is("("));
            (!macros.is_empty() || !is_call || index > strict).then_some(())?;
            for definition in macros {
                read.extend(
                    definition
                        .body()
                        .filter(|it| definition.parameter(it).is_none()),
                );
            }
            strict = if index <= written { read.len() } else { strict };
        }
        Some(())
    }

    /// What holds in the first branch of the `#if` at `place`.
    pub(super) fn fact_of_directive(&self, body: &Body, place: Location) -> Option<Fact> {
        let file = self.program.file(place.file);
        let condition = file.condition_at(place.start())?;
        let last_define = file
            .defines_within(Span::new(body.region.start(), place.start()))
            .next_back();
        let fact = Fact::truth(FxBuildHasher.hash_one((&condition.test, last_define)));
        Some(if condition.holds {
            fact
        } else {
            fact.negated()
        })
    }
}

/// What tells the facts of one call from those of another: its clause and its name.
pub(in crate::scan::c) fn call_key(place: Location, name: &Token) -> u64 {
    FxBuildHasher.hash_one((place, name.location))
}

/// What holds of a parameter in the body of its function, if it is given this constant.
pub(in crate::scan::c) fn fact_of_argument(
    body: Location,
    parameter: &str,
    argument: &[Token],
) -> Option<Fact> {
    fact_of_value(key(body, &[(parameter, None)]), argument)
}

/// What holds of a function's result, if it returns this constant.
pub(super) fn fact_of_result(value: &[Token]) -> Option<Fact> {
    fact_of_value(RESULT, value)
}

pub(super) fn fact_of_value(subject: u64, value: &[Token]) -> Option<Fact> {
    let equals = match value {
        [text] if text.kind == Kind::String => return Some(Fact::truth(subject)),
        [only] => constant(only)?,
        [minus, number] if minus.is("-") => constant(number)?.checked_neg()?,
        _ => return None,
    };
    Some(Fact {
        subject,
        equals,
        holds: true,
    })
}

/// Each word comes with the clause that last changed it.
fn key(body: Location, words: &[(&str, Option<usize>)]) -> u64 {
    FxBuildHasher.hash_one((body, words))
}

/// Whether no operator stands outside the brackets.
fn is_operand(tokens: &[Token]) -> bool {
    let mut depth = 0;
    tokens.iter().all(|token| {
        depth += token.nesting();
        depth > 0
            || token.kind != Kind::Punctuator
            || [")", "]", ".", "->"].iter().any(|it| token.is(it))
    })
}

fn constant(token: &Token) -> Option<i32> {
    match (&*token.text, token.text.as_bytes()) {
        ("NULL" | "nullptr" | "false" | "FALSE", _) => Some(0),
        ("true" | "TRUE", _) => Some(1),
        (_, &[b'\'', character, b'\'']) => Some(character.into()),
        _ => token.integer()?.try_into().ok(),
    }
}
