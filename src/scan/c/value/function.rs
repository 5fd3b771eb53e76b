//! What a function returns, and what it leaves in an argument.

use super::evaluator::{Aim, Ask, Evaluator, Outcome, Topic};
use crate::c::{Definition, Node, Token, without_ends};
use crate::message::{Cause, Facts, Making, Need, Parameter, Value};
use crate::scan::c::flow::{Subject, call_key, fact_of_argument};

impl<'a> Evaluator<'_, '_, 'a> {
    /// The value of a call.
    pub(super) fn result_of(&mut self, node: Node<'_, '_, 'a>, ask: &Ask) -> Outcome {
        let (context, call) = (self.context, node.tokens());
        let Some(name) = node.callee() else {
            return Ok(self.lost_at(Cause::Computed, call, ask));
        };
        let arguments = context.lexicon.arguments(node.inside());
        if name.kind == crate::c::Kind::Parameter {
            return Ok(Value::parameter(None));
        } else if let Some(function) = context.function(&name.text, &arguments) {
            let parameter = Parameter {
                index: Some(function.message_argument.0),
                is_format: function.printf,
            };
            return Ok(self
                .argument(&arguments, parameter, true, Need::Words)?
                .made(Making::Relayed));
        } else if let Some(builder) = context.lexicon.builder(&name.text) {
            return self.build(builder, call, None, ask);
        } else if context.lexicon.knows(&name.text) {
            // Nothing is known of what a reader returns, nor of its members.
            return Ok(self.lost_at(Cause::Computed, call, &Ask::default()));
        }
        let expanded = self.expand(call, ask)?;
        if self.stays_at_hand() {
            return Ok(expanded.unwrap_or_else(|| self.lost_at(Cause::Computed, call, ask)));
        }
        // It may be a macro in one branch of an `#if`, and a function in another.
        let definitions = context.symbols.definitions(&name.text, self.place.file);
        if definitions.is_empty() {
            let cause = Cause::Returned(name.text.to_string());
            return Ok(expanded.unwrap_or_else(|| self.lost_at(cause, call, ask)));
        }
        let inner = Ask {
            read_at: None,
            ..ask.clone()
        };
        let mut all = expanded.unwrap_or_default();
        all.unite(self.guarded_at(call, |this| {
            this.any_of(&definitions, |this, definition| {
                let returned = this.returned(definition, &inner)?;
                let mut value = this.called(returned, definition, call, None)?;
                this.annotate(&mut value, name.location);
                Ok(value)
            })
        })?);
        Ok(all)
    }

    fn returned(&mut self, definition: &Definition<'a>, ask: &Ask) -> Outcome {
        self.visit(Topic::Returned(definition.body), ask, true, |this| {
            let program = this.context.program;
            let Some(body) = this.context.bodies.at(program, definition.body) else {
                return Ok(this.lost(Cause::Unparsed, definition.head.name.location, ask));
            };
            if let Some(line) = body.unread {
                return Ok(this.context.not_included(line));
            }
            let returns = this.flows.returns(&body);
            if returns.is_empty() {
                let name = &definition.head.name;
                return Ok(this.lost(Cause::Returned(name.text.to_string()), name.location, ask));
            }
            this.any_of(returns, |this, step| {
                if step.is_unread {
                    return Ok(this.lost(Cause::Unparsed, body.location_of(step.clause), ask));
                }
                let code = step.code(program, &body);
                this.any_of(code.iter().filter(|it| !it.is_empty()), |this, tokens| {
                    this.at(body.location_of(step.clause), tokens[0].location, |this| {
                        this.expression(tokens, ask)
                    })
                })
            })
        })
    }

    /// The value of an argument after a call that is given it, or its address, as `index`.
    pub(super) fn left_by(
        &mut self,
        call: &[Token<'a>],
        (index, is_address): (usize, bool),
        before: Value,
        ask: &Ask,
    ) -> Outcome {
        let name = &call[0];
        let is_named = name.is_name() && call.get(1).is_some_and(|it| it.is("("));
        let definitions = match is_named {
            true => self
                .context
                .symbols
                .definitions(&name.text, self.place.file),
            false => Vec::new(),
        };
        let unknown = self.lost_at(Cause::Filled(name.text.to_string()), call, ask);
        if definitions.is_empty() {
            return Ok(after_unknown_write(before, unknown, is_address));
        }
        self.any_of(&definitions, |this, definition| {
            let parameters = this.context.parameters(&definition.head.parameters);
            let Some(Some(parameter)) = parameters.get(index) else {
                return Ok(after_unknown_write(
                    before.clone(),
                    unknown.clone(),
                    is_address,
                ));
            };
            let name = parameter.name.text.to_string();
            let subject = if is_address && parameter.pointers + parameter.arrays > 1 {
                Subject::Pointee(name)
            } else {
                Subject::Variable(name)
            };
            let left = this.visit(
                Topic::Left(definition.body, index, is_address),
                ask,
                true,
                |this| match this.flows.at(&subject, definition.body) {
                    Some(flow) => this.value_of(&flow, &flow.exit, ask),
                    None => Ok(unknown.clone()),
                },
            )?;
            if left.is_beyond_limit() {
                return Ok(left);
            }
            let (mut written, mut value) = (Value::default(), Value::default());
            let untouched = Value::parameter(Some(index));
            for text in left.into_texts() {
                let is_untouched = text.template().has_no_words_of_its_own()
                    && text
                        .template()
                        .parameters()
                        .any(|it| it.index == Some(index));
                match text.making {
                    // It was handed on to code that is not in the sources.
                    _ if is_untouched && text.gap.is_some() => {
                        value.unite(after_unknown_write(before.clone(), unknown.clone(), false))
                    }
                    // The callee only pointed its own parameter elsewhere.
                    Making::Literal if !is_address && !text.is_unknown() => {
                        written.unite(untouched.clone().assuming(&text.facts))
                    }
                    _ => written.unite(text.into()),
                }
            }
            value.unite(this.called(written, definition, call, Some((index, &before)))?);
            Ok(value)
        })
    }

    /// What a summary of a function comes to in one call. `known` is the value of one argument.
    fn called(
        &mut self,
        summary: Value,
        definition: &Definition<'a>,
        call: &[Token<'a>],
        known: Option<(usize, &Value)>,
    ) -> Outcome {
        let arguments = self.context.lexicon.arguments(without_ends(&call[1..]));
        let mut facts = Facts::default();
        for (parameter, argument) in self
            .context
            .lexicon
            .arguments(&definition.head.parameters)
            .iter()
            .zip(&arguments)
        {
            let fact = parameter
                .last()
                .and_then(|name| fact_of_argument(definition.body, &name.text, argument));
            facts = fact.and_then(|it| facts.and(&it.into())).unwrap_or(facts);
        }
        let value = summary
            .assuming(&facts)
            .set_apart(call_key(self.place, &call[0]));
        // Among words, an argument is a part like any that is appended.
        let templates = value.texts().iter().flat_map(|text| &text.variants);
        let bare = templates.filter(|it| it.has_no_words_of_its_own());
        let whole: Vec<_> = bare.flat_map(|it| it.parameters()).collect();
        value.substitute(&mut |parameter, need| match known {
            Some((index, value)) if parameter.index == Some(index) => Ok(value.clone()),
            _ => {
                let is_whole = parameter.is_format || whole.contains(&parameter);
                self.aiming(if is_whole { Aim::Message } else { Aim::Part }, |this| {
                    this.argument(&arguments, parameter, definition.head.is_variadic(), need)
                })
            }
        })
    }
}

/// What is left of a value that unknown code may write to. Through an address, that can put any
/// text in its place. Otherwise it can only change a buffer.
fn after_unknown_write(before: Value, unknown: Value, is_address: bool) -> Value {
    let gap = unknown.texts().first().and_then(|it| it.gap.clone());
    let is_buffer =
        before.texts().is_empty() || before.texts().iter().any(|it| it.making == Making::Built);
    let mut after: Value = before
        .into_texts()
        .filter(|it| it.making != Making::Built)
        .collect();
    // A parameter may be the caller's buffer.
    for text in after
        .texts_mut()
        .iter_mut()
        .filter(|it| it.template().has_no_words_of_its_own())
    {
        text.gap = text.gap.take().or_else(|| gap.clone());
    }
    if is_buffer || is_address {
        after.unite(unknown);
    }
    after
}
