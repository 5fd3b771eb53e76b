//! What printf and the other builders make of their arguments.

use super::evaluator::{Aim, Ask, Evaluator, Holes, Outcome};
use super::expression::either_definition;
use crate::c::{Token, split_arguments, without_ends};
use crate::message::{Cause, FormatArguments, Making, Need, Parameter, Template, Text, Value};
use crate::project::Builder;

/// The most texts that appending may make.
const MOST_WAYS: usize = 128;

impl<'a> Evaluator<'_, '_, 'a> {
    /// What a parameter is given in a call. `is_variadic` is whether the arguments that follow a
    /// format are sure to be its own.
    pub fn argument(
        &mut self,
        arguments: &[&[Token<'a>]],
        parameter: Parameter,
        is_variadic: bool,
        need: Need,
    ) -> Outcome {
        let rest = parameter
            .index
            .and_then(|index| arguments.get(index..))
            .unwrap_or_default();
        let is_open_ended = arguments
            .last()
            .and_then(|it| it.last())
            .is_some_and(Token::is_variadic);
        let read = |this: &mut Self| match rest {
            // It is somewhere among the arguments that a variadic macro will be given.
            [] if is_open_ended => Ok(Value::parameter(None)),
            [] => Ok(this.lost(Cause::Computed, this.place, &Ask::default())),
            _ if parameter.is_format => this.printf(rest, is_variadic && !is_open_ended),
            [text, ..] => this.expression(text, &Ask::default()),
        };
        match need {
            _ if self.aim == Aim::Nothing => Ok(Template::hole().into()),
            Need::Words => read(self),
            Need::Filling => self.filling(read),
        }
    }

    /// Takes a format, and the arguments that follow it.
    fn printf(&mut self, all: &[&[Token<'a>]], is_aligned: bool) -> Outcome {
        let mut values = Vec::new();
        for replacement in self.spread(all[0])? {
            let mut spread = split_arguments(&replacement);
            spread.extend_from_slice(&all[1..]);
            values.push(self.deeper(|this| this.printf(&spread, is_aligned))?);
        }
        if !values.is_empty() {
            return Ok(either_definition(values));
        }
        let format = self.expression(all[0], &Ask::default())?;
        let count = Some(all.len() - 1).filter(|_| is_aligned && self.holes != Holes::Open);
        let value = |index: usize, need: Need| {
            let parameter = Parameter {
                index: Some(index + 1),
                is_format: false,
            };
            self.builders += 1;
            let value = self.argument(all, parameter, false, need);
            self.builders -= 1;
            value
        };
        format.printf(&mut FormatArguments { count, value })
    }

    /// The text of a builder's call. `start` is what it appends to, if that is known already.
    pub(super) fn build(
        &mut self,
        builder: &Builder,
        call: &[Token<'a>],
        start: Option<Value>,
        ask: &Ask,
    ) -> Outcome {
        let arguments = self.context.lexicon.arguments(without_ends(&call[1..]));
        let argument = |index: usize| arguments.get(index).copied().unwrap_or_default();
        if !builder.copy && !builder.printf {
            return self.any_of(builder.text_argument.all(), |this, it| {
                this.expression(argument(it.0), ask)
            });
        } else if !ask.path.is_empty() {
            return Ok(self.lost_at(Cause::Computed, call, ask));
        }
        self.builders += 1;
        let made = self.put_together(builder, call, start);
        self.builders -= 1;
        made.map(|value| value.made(Making::Built))
    }

    fn put_together(
        &mut self,
        builder: &Builder,
        call: &[Token<'a>],
        start: Option<Value>,
    ) -> Outcome {
        let arguments = self.context.lexicon.arguments(without_ends(&call[1..]));
        let target = builder
            .target_argument
            .filter(|_| builder.append && start.is_none());
        let target = target.map(|it| arguments.get(it.0).copied().unwrap_or_default());
        let target = target.map(|tokens| self.expression(tokens, &Ask::default()));
        // Only what is empty can be appended to before it is given any text.
        let start = start
            .or(target.transpose()?)
            .filter(|it| !it.texts().is_empty());

        let aim = match start.as_ref().is_some_and(has_words) {
            true => Aim::Part,
            false => Aim::Message,
        };
        let mut text = self.aiming(aim, |this| {
            this.any_of(builder.text_argument.all(), |this, it| {
                let parameter = Parameter {
                    index: Some(it.0),
                    is_format: builder.printf,
                };
                this.argument(&arguments, parameter, true, Need::Words)
            })
        })?;
        if builder.text_argument.all().is_empty() {
            text = Template::default().into();
        }
        self.annotate(&mut text, call[0].location);
        Ok(match start {
            Some(start) if start.texts().len() * text.texts().len() > MOST_WAYS => {
                let cause = format!("this text is put together in more than {MOST_WAYS} ways");
                let place = self.context.program.place(call[0].location);
                Value::beyond_limit(Cause::Limit(cause), Some(place))
            }
            Some(start) if start.is_beyond_limit() => start,
            Some(start) => appended(start, text),
            None => text,
        })
    }
}

fn has_words(value: &Value) -> bool {
    let has_words = |it: &Text| !it.is_blank() && !it.template().has_no_words_of_its_own();
    !value.texts().is_empty() && value.texts().iter().all(has_words)
}

fn appended(mut start: Value, mut tail: Value) -> Value {
    // What is added to an error that was caught is a message of its own.
    if !tail.texts().iter().any(Text::is_unknown) {
        for text in start
            .texts_mut()
            .iter_mut()
            .filter(|it| it.making == Making::Rethrown)
        {
            *text = Text {
                facts: text.facts.clone(),
                ..Template::default().into()
            };
        }
    // After words, what may be anything is a hole, as it would be in a format.
    } else if !tail.is_beyond_limit() && has_words(&start) {
        tail = Template::hole().into();
    }
    start.then(&tail)
}
