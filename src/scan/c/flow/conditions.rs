//! What a condition says, in a form that is the same wherever it must have the same outcome.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::c::{Body, Kind, Location, Token, Touch, closing, without_ends};
use crate::message::Fact;
use crate::scan::c::context::Context;
use crate::source::Span;

/// A longer expression is hardly ever repeated.
const LONGEST: usize = 32;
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
        let place = body.location_of(clause);
        let is_indirect = operand
            .iter()
            .any(|it| ["*", "->", "[", "("].iter().any(|sign| it.is(sign)));
        let least = if is_indirect {
            Touch::Passed
        } else {
            Touch::Changed
        };
        let (mut words, mut is_shared) = (Vec::with_capacity(operand.len()), false);
        for (index, token) in operand.iter().enumerate() {
            let is_call =
                token.is_name() && operand.get(index + 1).is_some_and(|next| next.is("("));
            if ["=", "++", "--"].iter().any(|it| token.is(it))
                || is_call && !self.is_plain_macro(token, place)
                || token.is_name() && body.lends(&token.text)
            {
                return None;
            }
            let touch = token
                .is_name()
                .then(|| body.last_touch(&token.text, clause, least))
                .flatten();
            // By custom a constant has no small letter, and a local is set before it is tested.
            let may_be_global = touch.is_none()
                && token.is_name()
                && !is_call
                && token.text.contains(char::is_lowercase)
                && body.parameter(&token.text).is_none();
            is_shared |= may_be_global || token.is("->");
            words.push((&*token.text, touch));
        }
        words.extend(is_shared.then(|| ("", body.last_call(clause))));
        Some(Fact {
            subject: key(body.region, &words),
            ..fact
        })
    }

    /// Whether a name is a macro that neither changes anything nor is just another function.
    fn is_plain_macro(&self, name: &Token, place: Location) -> bool {
        let macros = self.program.macros_named(&name.text, place);
        !macros.is_empty()
            && macros.iter().all(|definition| {
                let body: Vec<_> = definition.body().collect();
                let may_change = |pair: &[Token]| match &*pair[1].text {
                    "(" => {
                        pair[0].is_name()
                            && !pair[0].is_keyword()
                            && !self.program.is_macro(&pair[0].text, place)
                    }
                    sign => ["=", "++", "--"].contains(&sign),
                };
                !body.windows(2).any(may_change)
            })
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
