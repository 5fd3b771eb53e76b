//! The value of a variable, from the writes that reach its use.

use std::sync::Arc;

use super::evaluator::{Aim, Ask, Evaluator, Outcome, Selector, Topic};
use crate::c::{Declarator, Fault, Form, Location, Node, Token};
use crate::message::{Cause, Making, Template, Value};
use crate::scan::c::flow::{Change, Flow, Home, Reaching, Source, State, Subject, is_terminator};
use crate::source::Span;

/// The bytes of another function than the call's whose variables are followed for a hole.
const LONGEST_FOR_A_HOLE: usize = 16 << 10;

impl<'a> Evaluator<'_, '_, 'a> {
    pub(super) fn variable(&mut self, name: &Token<'a>, ask: &Ask) -> Outcome {
        if self.aim != Aim::Message && ask.path.is_empty() && self.is_hopeless(name) {
            return Ok(self.lost(Cause::Computed, name.location, ask));
        }
        let subject = Subject::Variable(name.text.to_string());
        let Some(flow) = self.flows.at(&subject, self.place) else {
            let value = self.global(&name.text, ask)?;
            return Ok(value.unwrap_or_else(|| {
                self.lost(Cause::Unset(name.text.to_string()), name.location, ask)
            }));
        };
        let is_array = flow.declarator.as_ref().is_none_or(|it| it.arrays > 0);
        let later = ask
            .read_at
            .filter(|it| flow.body.region.holds(*it) && *it != self.place);
        if let Some(later) =
            later.filter(|_| flow.is_mutable() && !flow.writes.is_empty() && ask.path.is_empty())
            && let Some(same) = self
                .flows
                .at(&subject, later)
                .filter(|it| it.is_of_same_variable(&flow))
        {
            // A pointer to a buffer sees what is written to that in the meantime.
            let between =
                flow.body.clause_at(self.place.start()) + 1..same.body.clause_at(later.start());
            let mut writes = same.writes.iter().zip(&same.settings);
            let is_filled = |change: &Change| {
                matches!(
                    change,
                    Change::Built { .. } | Change::Passed { .. } | Change::Element { .. }
                )
            };
            if is_array && flow.home != Home::Outer
                || writes.any(|(write, setting)| {
                    between.contains(&setting.0) && is_filled(&write.change)
                })
            {
                return self.at(later, later, |this| this.read(&same, name, ask));
            }
        }
        self.read(&flow, name, ask)
    }

    /// The value of an error that was caught, if this function has put a text in it before `token`.
    pub fn rewritten_error(
        &mut self,
        name: &str,
        token: &Token<'a>,
    ) -> Result<Option<Value>, Fault> {
        let flow = self
            .flows
            .at(&Subject::Variable(name.to_owned()), self.place);
        let is_built = |flow: &Arc<Flow>| {
            flow.writes
                .iter()
                .any(|it| matches!(it.change, Change::Built { .. }))
        };
        let read = |flow| {
            self.guarded(token.location, |this| {
                this.read(&flow, token, &Ask::default())
            })
        };
        flow.filter(is_built).map(read).transpose()
    }

    /// Whether a variable is so unlikely to have only known texts that a hole may as well stay one.
    fn is_hopeless(&self, name: &Token) -> bool {
        let (program, place) = (self.context.program, self.place);
        let function = program.file(place.file).function_body_at(place.start());
        let is_far = |span: Span| {
            span.range().len() > LONGEST_FOR_A_HOLE && !Location { span, ..place }.holds(self.call)
        };
        function.is_some_and(is_far)
            || (self.context.bodies.at(program, place)).is_some_and(|it| it.steps(&name.text))
    }

    /// The value of `*pointer`, if that is a parameter through which a function hands out a text.
    pub(super) fn pointee(
        &mut self,
        pointer: Node<'_, '_, 'a>,
        ask: &Ask,
    ) -> Result<Option<Value>, Fault> {
        let ([name], Form::Name) = (pointer.tokens(), pointer.form()) else {
            return Ok(None);
        };
        let head = self
            .context
            .program
            .file(self.place.file)
            .function_at(self.place.start());
        let is_parameter =
            head.is_some_and(|head| head.parameters.iter().any(|it| it.is(&name.text)));
        let flow = is_parameter.then(|| {
            self.flows
                .at(&Subject::Pointee(name.text.to_string()), self.place)
        });
        let hands_out = |flow: &Arc<Flow>| {
            matches!(flow.home, Home::Parameter(_))
                && !flow.writes.is_empty()
                && flow.declarator.as_ref().is_some_and(|it| it.pointers > 1)
        };
        let flow = flow.flatten().filter(hands_out);
        flow.map(|flow| self.guarded(name.location, |this| this.read(&flow, name, ask)))
            .transpose()
    }

    /// The value of a flow's subject where `name` stands for it.
    pub(super) fn read(&mut self, flow: &Arc<Flow<'a>>, name: &Token<'a>, ask: &Ask) -> Outcome {
        let clause = flow.body.clause_at(self.place.start());
        let state = flow.state_at(self.context, clause, name.location, self.focus);
        let ask = Ask {
            read_at: ask
                .read_at
                .filter(|it| flow.body.region.holds(*it))
                .or(Some(self.place)),
            ..if flow.is_moved {
                ask.at_any_index()
            } else {
                ask.clone()
            }
        };
        self.object.is_mutable |= flow
            .declarator
            .as_ref()
            .is_some_and(|it| it.pointers == 0 && !it.is_constant());
        let value = self.value_of(flow, &state, &ask)?;
        Ok(self.or_unset(value, name, &ask))
    }

    /// A variable that is given no text at all gets it in some way that was not seen.
    pub(super) fn or_unset(&mut self, value: Value, name: &Token<'a>, ask: &Ask) -> Value {
        match value.texts().is_empty() && ask.path.is_empty() && !self.is_within_trail() {
            true => self.lost(Cause::Unset(name.text.to_string()), name.location, ask),
            false => value,
        }
    }

    pub(super) fn value_of(&mut self, flow: &Arc<Flow<'a>>, state: &State, ask: &Ask) -> Outcome {
        // What is appended in a loop is one hole, which also covers no round at all.
        let (mut starts, mut rest, mut lasting) = (Vec::new(), Vec::new(), Vec::new());
        for reaching in state.iter() {
            match reaching.source {
                Source::Write(index) if flow.writes[index].change.lasts() => lasting.push(index),
                Source::Write(index) => match flow.start_of_loop(index) {
                    Some(more) => starts.extend(more),
                    None => rest.push(reaching),
                },
                _ => rest.push(reaching),
            }
        }
        rest.retain(|it| !starts.contains(&it.source));
        let mut value = self.any_of(rest, |this, it| this.arriving(flow, it, ask))?;
        if !starts.is_empty() {
            let start =
                self.value_of(flow, &starts.into_iter().map(Reaching::from).collect(), ask)?;
            let tail = self.lost(Cause::Changed, self.place, ask);
            value.unite(start.then(&tail).made(Making::Built));
        }
        for index in lasting {
            let write = &flow.writes[index];
            let is_buffer = value.texts().is_empty()
                || value.texts().iter().any(|it| it.making == Making::Built);
            let may_change = match &write.change {
                Change::Aliased(alias) => {
                    let other = || self.flow_of_alias(flow, index, alias.as_ref());
                    match ask.path.is_empty() {
                        true if is_buffer => other().is_none_or(|it| it.may_change_content()),
                        // Most parameters are no buffers, so only a sure write counts.
                        true => {
                            value.has_parameters() && other().is_some_and(|it| it.changes_content())
                        }
                        // A search for a member finds the writes to that through any pointer.
                        false if ask.is_for_member() => {
                            other().is_some_and(|it| it.changes_content())
                        }
                        false => other().is_some_and(|it| it.may_change_content()),
                    }
                }
                _ => !flow
                    .declarator
                    .as_ref()
                    .is_some_and(Declarator::is_constant),
            };
            if may_change {
                value.unite(self.lost(Cause::Changed, write.location, ask));
            }
        }
        Ok(value)
    }

    fn arriving(&mut self, flow: &Arc<Flow<'a>>, reaching: &Reaching, ask: &Ask) -> Outcome {
        let mut value = match reaching.source {
            Source::TooMany => return Ok(self.lost(Cause::TooMany, self.place, ask)),
            Source::Outside => self.outside(flow, ask)?,
            Source::Write(index) => {
                let is_costly = matches!(
                    flow.writes[index].change,
                    Change::Built { .. } | Change::Passed { .. }
                );
                let topic = Topic::Write(Arc::as_ptr(flow).addr(), index);
                let place = flow.body.location_of(flow.settings[index].0);
                self.visit(topic, ask, is_costly, |this| {
                    this.at(place, flow.writes[index].location, |this| {
                        this.written(flow, index, ask)
                    })
                })?
            }
        };
        if flow.declarator.as_ref().is_some_and(|it| it.is_buffer())
            && matches!(flow.home, Home::Local | Home::Static)
        {
            value = value.made(Making::Built);
        }
        if reaching.is_stale {
            value = value.set_apart(flow.body.region.start() as u64);
        }
        Ok(value.assuming(&reaching.facts))
    }

    /// The value that a flow's subject has when nothing in the function has written to it.
    fn outside(&mut self, flow: &Arc<Flow<'a>>, ask: &Ask) -> Outcome {
        match (flow.home, &flow.declarator, &flow.subject) {
            (Home::Local, ..) => Ok(Value::default()),
            (Home::Parameter(index), ..) if ask.path.is_empty() => {
                Ok(Value::parameter(Some(index)))
            }
            (Home::Parameter(index), ..) => self.passed_table(&flow.body, index, ask),
            (Home::Static, Some(declarator), _) => {
                let mut value = self.initial(declarator, ask)?;
                let topic = Topic::Global(declarator.name.location);
                value.unite(self.visit(topic, ask, false, |this| this.published(flow, ask))?);
                Ok(value)
            }
            (_, _, Subject::Member { .. }) => self.outer_member(flow, ask),
            _ => self.outer_variable(flow, ask),
        }
    }

    fn written(&mut self, flow: &Arc<Flow<'a>>, index: usize, ask: &Ask) -> Outcome {
        let (write, before) = (&flow.writes[index], &flow.settings[index].1);
        let of_content = Ask {
            read_at: None,
            ..ask.clone()
        };
        match (&write.change, ask.split()) {
            (Change::Declared, _) => Ok(Value::default()),
            (Change::Assigned(value), _) => {
                let layout = flow
                    .declarator
                    .as_ref()
                    .map(|it| (&*it.specifiers, it.arrays));
                self.element(
                    value,
                    layout,
                    &if flow.is_moved {
                        ask.at_any_index()
                    } else {
                        ask.clone()
                    },
                )
            }
            (Change::Element { value, .. }, Some((Selector::Index(..), rest))) => {
                let mut all = self.value_of(flow, before, ask)?;
                all.unite(self.expression(value, &rest)?);
                Ok(all)
            }
            // Another function has moved it, so the index of this one says nothing.
            (Change::Moved, Some((Selector::Index(Some(_), _), _))) => {
                Ok(self.lost(Cause::Changed, write.location, ask))
            }
            (Change::Moved, Some(_)) => self.value_of(flow, before, ask),
            // Whatever fills a table or a struct, it may be anything of its type.
            (Change::Built { .. } | Change::Passed { .. } | Change::Element { .. }, Some(_)) => {
                let mut all = self.value_of(flow, before, ask)?;
                let of_any_text = Ask::default();
                let ask = if self.fills_unseen(&write.change) {
                    &of_any_text
                } else {
                    ask
                };
                all.unite(self.lost(Cause::Changed, write.location, ask));
                Ok(all)
            }
            (Change::Element { is_first, value }, None) if is_terminator(value) => match is_first {
                true => Ok(Value::from(Template::default()).made(Making::Built)),
                false => self.value_of(flow, before, ask),
            },
            (Change::Built { call, appends }, None) => {
                let Some(builder) = self.context.lexicon.builder(&call[0].text) else {
                    return Ok(Value::default());
                };
                self.builders += 1;
                let start = appends.then(|| self.value_of(flow, before, &of_content));
                self.builders -= 1;
                self.build(builder, call, start.transpose()?, &of_content)
            }
            (
                Change::Passed {
                    call,
                    index,
                    is_address,
                },
                None,
            ) => {
                let mut before = self.value_of(flow, before, &of_content)?;
                if (!is_address || before.is_beyond_limit()) && self.settles(&mut before) {
                    return Ok(before);
                }
                self.left_by(call, (*index, *is_address), before, &of_content)
            }
            (Change::Unparsed, _) => Ok(self.lost(Cause::Unparsed, write.location, ask)),
            _ => Ok(self.lost(Cause::Changed, write.location, ask)),
        }
    }

    /// Whether a struct is filled in a way that no search for its members would find.
    fn fills_unseen(&self, change: &Change<'a>) -> bool {
        match change {
            Change::Built { call, .. } => {
                let builder = self.context.lexicon.builder(&call[0].text);
                builder.is_some_and(|it| !it.text_argument.all().is_empty())
            }
            Change::Passed {
                call,
                is_address: true,
                ..
            } => self
                .context
                .symbols
                .definitions(&call[0].text, self.place.file)
                .is_empty(),
            _ => false,
        }
    }

    /// The flow of the other pointer that a write gives the subject to, if that is a variable.
    fn flow_of_alias(
        &self,
        flow: &Flow<'a>,
        write: usize,
        alias: Option<&Token<'a>>,
    ) -> Option<Arc<Flow<'a>>> {
        let place = flow.body.location_of(flow.settings[write].0);
        self.flows
            .at(&Subject::Variable(alias?.text.to_string()), place)
    }
}
