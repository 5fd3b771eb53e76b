//! What a call comes to: messages, or a wrapper whose callers have them.

use std::sync::Arc;

use super::state::{Invocation, Reader};
use crate::c::{self, Fault, Token};
use crate::message::{Cause, Making, Message, Text, Value};
use crate::project::Function;
use crate::scan::c::annotation::Note;
use crate::scan::c::callee::{Callee, Forwarding, Kind, Target, Wrapper};
use crate::scan::c::emission::{Emitted, Printed};
use crate::scan::c::value::{Aim, Holes};
use crate::scan::record::Emission;
use crate::scan::{Reason, Variant};
use crate::source::Span;

/// How much is found out about a call.
#[derive(Clone, Copy, PartialEq)]
enum Effort {
    /// Its severity and its categories.
    Tags,
    Texts(Holes),
}

impl<'v, 'a> Reader<'_, 'v, 'a> {
    pub(super) fn evaluate(&mut self, invocation: &Invocation<'_, 'v, 'a>) -> Result<(), Fault> {
        let Some(callee) = self.past_guard(invocation) else {
            return Ok(());
        };
        let (vocabulary, job) = (self.context.vocabulary, self.job);
        let silence = self.reason_to_skip(invocation.call.start());
        let first = self.wrappers.len();
        let holes_if = |is_wanted: bool, has_holes: &dyn Fn() -> bool| match is_wanted {
            true => Some(Holes::Followed),
            false => (job.wants_readings_at_hand && has_holes()).then_some(Holes::AtHand),
        };
        let is_wanted =
            |note: &&Note| (job.wants_readings)(&vocabulary.variant(note.message.clone()));
        let effort = match invocation.notes {
            [] => Effort::Texts(Holes::Open),
            notes if silence.is_some() || notes.iter().any(|it| it.is_skip()) => {
                Effort::Texts(Holes::Open)
            }
            // Under an annotation its own texts are only readings.
            notes => {
                holes_if(notes.iter().any(is_wanted), &|| true).map_or(Effort::Tags, Effort::Texts)
            }
        };
        let mut emissions = self.emissions(invocation, &callee, effort)?;
        let has_holes = |wanted: &dyn Fn(&Variant) -> bool| {
            emissions
                .iter()
                .any(|it| it.wants_readings(vocabulary, wanted))
        };
        // An annotation says what a call emits, whatever it is passed.
        if silence == Some(Reason::DeadCode) || !invocation.notes.is_empty() {
            self.wrappers.truncate(first);
        } else if silence.is_none()
            && let Some(holes) = holes_if(has_holes(job.wants_readings), &|| has_holes(&|_| true))
        {
            let count = self.wrappers.len();
            emissions = self
                .emissions(invocation, &callee, Effort::Texts(holes))
                .unwrap_or(emissions);
            self.wrappers.truncate(count);
        }
        self.add(invocation.name, invocation.call, silence, emissions);
        Ok(())
    }

    /// The callee, unless it emits only when it is passed a function that it is not passed here.
    fn past_guard(&self, invocation: &Invocation<'_, 'v, 'a>) -> Option<Callee<'v>> {
        let mut callee = invocation.meaning.callee.clone();
        let source = invocation.meaning.source.map(|it| it.0);
        if let Some(guard) = callee.guards.pop_if(|guard| Some(guard.function) == source) {
            let arguments = self.context.lexicon.arguments(invocation.passing.arguments);
            let may_pass = |it: &Token| it.is(&guard.name) || it.kind == c::Kind::Parameter;
            arguments
                .get(guard.argument)?
                .iter()
                .any(may_pass)
                .then_some(())?;
        }
        Some(callee)
    }

    fn emissions(
        &mut self,
        invocation: &Invocation<'_, 'v, 'a>,
        callee: &Callee<'v>,
        effort: Effort,
    ) -> Result<Vec<Emission>, Fault> {
        let holes = match effort {
            Effort::Tags => Holes::Open,
            Effort::Texts(holes) => holes,
        };
        let mut emitted = Emitted::default();
        let mut evaluator = self.evaluator(invocation.call);
        evaluator.holes = holes;
        evaluator.aim = match effort {
            Effort::Tags => Aim::Nothing,
            _ if invocation.notes.is_empty() => Aim::Message,
            _ => Aim::Part,
        };
        evaluator.emit(callee, invocation.name, invocation.passing, &mut emitted)?;
        for (found, callee, name) in &emitted.others {
            self.read_pointer((found, callee, name), invocation.name, invocation.call);
        }
        let mut emissions = Vec::with_capacity(emitted.messages.len());
        let mut own_texts = Vec::new();
        for mut printed in emitted.messages {
            let (passed_on, own): (Vec<_>, Vec<_>) = std::mem::take(&mut printed.value)
                .into_texts()
                .partition(|it| self.is_passed_on(it, invocation));
            emitted.needs_invoker |= !passed_on.is_empty();
            if invocation.enclosing.is_none() {
                passed_on
                    .iter()
                    .for_each(|text| self.add_function_wrapper(invocation.call, &printed, text));
            }
            own_texts.extend(
                own.iter()
                    .filter(|_| invocation.enclosing.is_some())
                    .map(|it| it.template().to_message()),
            );
            let mut value = Value::from_iter(own);
            if value.has_parameters() {
                let mut evaluator = self.evaluator(invocation.call);
                evaluator.holes = holes;
                value = evaluator.with_parameters_as_holes(value)?;
            }
            if let Some((version, span)) = printed.version.take().map(|it| *it) {
                self.found
                    .versions
                    .push((invocation.call, version, self.place(span)));
            }
            let categories = (printed.function, printed.categories.into_categories());
            let argument = printed.argument.unwrap_or(invocation.call);
            emissions.push(Emission::new(
                self.context.vocabulary,
                categories,
                value,
                argument,
                |span| self.place(span),
            ));
        }
        if emitted.needs_invoker || emitted.may_be_name && invocation.is_whole_macro() {
            self.add_macro_wrapper(invocation, own_texts);
        }
        Ok(emissions)
    }

    /// Whether a text is its function's or its macro's callers' to give.
    fn is_passed_on(&self, text: &Text, invocation: &Invocation) -> bool {
        let mut parameters = text
            .variants
            .iter()
            .flat_map(|it| it.parameters())
            .peekable();
        if parameters.peek().is_none() || text.making == Making::Relayed {
            return false;
        }
        // One that calls itself with a longer text, as a walk of folders does, would never be done.
        if !text.template().is_one_piece() && self.is_recursive(invocation) {
            return false;
        }
        // A function of the settings may add to its message.
        let own = self
            .own_function(invocation.call)
            .map(|it| it.message_argument.0);
        invocation.enclosing.is_some()
            || text.template().has_no_words_of_its_own()
            || parameters.any(|it| it.is_format || it.index == own)
    }

    fn is_recursive(&self, invocation: &Invocation) -> bool {
        let head = self.file.function_at(invocation.call.start());
        let callee = invocation.meaning.source.map(|it| it.0);
        head.is_some_and(|head| Some(head.name.location) == callee)
    }

    /// The function of the settings whose body holds a call.
    fn own_function(&self, call: Span) -> Option<&'v Function> {
        let head = self.file.function_at(call.start())?;
        let count = self.context.lexicon.arguments(&head.parameters).len();
        self.context
            .vocabulary
            .function(&head.name.text, count)
            .filter(|it| !it.fallback)
    }

    fn add_function_wrapper(&mut self, call: Span, printed: &Printed<'v>, text: &Text) {
        let Some(head) = self
            .file
            .function_at(call.start())
            .filter(|_| self.own_function(call).is_none())
        else {
            return;
        };
        // The calls of a method or a constructor of C++ are not told from those of others.
        if head.specifiers.last().is_some_and(|it| it.is("::")) {
            self.add_dynamic(&head.name, call, Cause::Escapes);
        }
        let macros = self
            .context
            .program
            .macros_named(&head.name.text, head.name.location);
        let renamed = macros
            .iter()
            .filter(|it| it.arity().is_none())
            .filter_map(|it| it.body().last());
        for name in [head.name.clone()]
            .into_iter()
            .chain(head.other_names.clone())
            .chain(renamed.filter(Token::is_name))
        {
            self.wrappers.push(Wrapper {
                name: name.text.to_string(),
                definition: name.location,
                kind: Kind::Function {
                    is_static: head.is_static,
                },
                callee: Callee {
                    target: Target::Function(printed.signature(text, head.is_variadic())),
                    guards: printed.guards.clone(),
                },
            });
        }
    }

    pub(super) fn add_macro_wrapper(
        &mut self,
        invocation: &Invocation<'_, 'v, 'a>,
        own_texts: Vec<Message>,
    ) {
        let Some(definition) = invocation.enclosing.filter(|it| {
            !self.is_settled(it) && self.reason_to_skip(invocation.call.start()).is_none()
        }) else {
            return;
        };
        let forwarding = Forwarding {
            definition: definition.name.location,
            part: invocation.part,
            mention: (invocation.name.location, invocation.name.text.to_string()),
            inner: invocation.meaning.clone(),
            own_texts,
        };
        self.wrappers.push(Wrapper {
            name: definition.name.text.to_string(),
            definition: definition.name.location,
            kind: Kind::Macro {
                takes_arguments: definition.arity().is_some(),
                is_alias: false,
            },
            callee: Target::Macro(Arc::new(forwarding)).into(),
        });
    }
}
