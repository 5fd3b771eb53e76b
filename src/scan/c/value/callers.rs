//! What the callers of a function or a macro pass to it.

use super::evaluator::{Ask, Evaluator, Outcome, Topic};
use crate::c::{Body, Call, Location, Mention, Owner, split_arguments};
use crate::message::{Cause, Need, Parameter, Value};

impl<'a> Evaluator<'_, '_, 'a> {
    /// Puts what any caller of a body may pass in the place of its parameters.
    pub(super) fn for_all_callers(&mut self, value: Value, body: &Body<'a>) -> Outcome {
        value.substitute(&mut |parameter, need| match need {
            Need::Words => self.passed(body, parameter, &Ask::default()),
            Need::Filling => self.filling(|this| this.passed(body, parameter, &Ask::default())),
        })
    }

    /// The same for a message that has words of its own, in which a parameter is a hole.
    pub fn with_parameters_as_holes(&mut self, value: Value) -> Outcome {
        value.substitute(&mut |parameter, need| {
            let filling = self.filling(|this| {
                match this.context.bodies.at(this.context.program, this.call) {
                    Some(body) => this.passed(&body, parameter, &Ask::default()),
                    None => Ok(Value::default()),
                }
            })?;
            Ok(if need == Need::Words {
                filling.into_hole()
            } else {
                filling
            })
        })
    }

    /// An element of the table, or a member of the struct, that a function is given.
    pub(super) fn passed_table(&mut self, body: &Body<'a>, index: usize, ask: &Ask) -> Outcome {
        let parameter = Parameter {
            index: Some(index),
            is_format: false,
        };
        match ask.is_for_member() {
            true => Ok(self.lost(Cause::Computed, self.place, ask)),
            false => self.passed(
                body,
                parameter,
                &Ask {
                    read_at: None,
                    ..ask.clone()
                },
            ),
        }
    }

    fn passed(&mut self, body: &Body<'a>, parameter: Parameter, ask: &Ask) -> Outcome {
        let (name, is_private) = match (&body.owner, parameter.index) {
            (Owner::Function(head), Some(_)) => (&head.name, head.is_static),
            (Owner::Macro(definition), Some(_)) => (&definition.name, true),
            _ => return Ok(self.lost(Cause::Computed, self.place, ask)),
        };
        if self.stays_at_hand() {
            return Ok(self.lost(Cause::Computed, self.place, ask));
        }
        self.visit(Topic::passed(body.region, parameter), ask, true, |this| {
            let library = this.context.program.library;
            let can_call = |file| !is_private || library.may_see(file, body.region.file);
            let mut has_callers = false;
            let mut value = this.search(name, ask, can_call, |this, place| {
                let file = this.context.program.file(place.file);
                if file.is_member(place.start()) || !this.means(body, &name.text, place) {
                    return Ok(Value::default());
                }
                let mention = match (file.mention_at(place.span), &body.owner) {
                    (Mention::Head(call), Owner::Macro(_)) => Mention::Call(call),
                    (other, _) => other,
                };
                has_callers |= matches!(mention, Mention::Call(_) | Mention::Bare(_));
                match mention {
                    Mention::Call(call) => this.passed_in(&call, body, parameter, ask),
                    Mention::Bare(_) => Ok(this.lost(Cause::Escapes, place, ask)),
                    Mention::Inert | Mention::Head(_) => Ok(Value::default()),
                }
            })?;
            if !has_callers && value.texts().is_empty() {
                value.unite(this.lost(Cause::Unset(name.text.to_string()), name.location, ask));
            }
            Ok(value)
        })
    }

    fn passed_in(
        &mut self,
        call: &Call<'a>,
        callee: &Body<'a>,
        parameter: Parameter,
        ask: &Ask,
    ) -> Outcome {
        let (context, place) = (
            self.context,
            Location {
                span: call.span,
                ..call.name.location
            },
        );
        let Ok(variants) = &call.arguments else {
            return Ok(self.lost(Cause::Unparsed, place, ask));
        };
        let enclosing = context.program.file(place.file).macro_at(place.start());
        let value = self.any_of(variants, |this, written| {
            let opened = enclosing
                .as_ref()
                .map(|it| this.expansion.open(it, written, place))
                .transpose()?;
            let tokens = opened.as_ref().unwrap_or(written);
            let (arguments, is_variadic) = match &callee.owner {
                Owner::Function(head) => (context.lexicon.arguments(tokens), head.is_variadic()),
                _ => (split_arguments(tokens), false),
            };
            let argument = parameter.index.and_then(|index| arguments.get(index));
            this.at(place, place, |this| {
                match argument.filter(|_| !ask.path.is_empty()) {
                    Some(table) => this.expression(table, ask),
                    None => this.argument(&arguments, parameter, is_variadic, Need::Words),
                }
            })
        })?;
        let value = value.set_apart(place.start() as u64);
        match value
            .has_parameters()
            .then(|| context.bodies.at(context.program, place))
            .flatten()
        {
            Some(caller) => self.for_all_callers(value, &caller),
            None => Ok(value),
        }
    }

    /// Whether a name at `place` is that of this function or macro, and not of a namesake.
    fn means(&self, body: &Body<'a>, name: &str, place: Location) -> bool {
        match &body.owner {
            Owner::Macro(definition) => {
                let visible = self.context.program.macros_named(name, place);
                visible
                    .iter()
                    .any(|it| it.name.location == definition.name.location)
            }
            _ => {
                place.file == body.region.file
                    || !self.context.symbols.defines_function(place.file, name)
            }
        }
    }
}
