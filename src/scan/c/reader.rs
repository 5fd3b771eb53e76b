//! The mentions of one file, as one round of the scan reads them.

use std::sync::Arc;

use super::annotation::Note;
use super::callee::{Callee, Callees, Forwarding, Kind, Meaning, Target, Wrapper};
use super::context::Context;
use super::emission::{Emitted, Printed};
use super::findings::{Found, MOST_PROBLEMS};
use super::flow::Flows;
use super::pointers::holders;
use super::trace::{Tracer, Use};
use super::value::{Evaluator, Memory};
use crate::c::{Call, Fault, File, Location, Macro, Mention, Problem, Role, Token};
use crate::message::{Cause, Gap, Making, Text, Value};
use crate::scan::record::{Emission, Record};
use crate::scan::{Reason, Variant};
use crate::source::{Place, Span};

pub(super) struct Reader<'r, 'v, 'a> {
    pub context: &'r Context<'v, 'a>,
    pub flows: &'r Flows<'r, 'v, 'a>,
    pub wants_readings: &'r dyn Fn(&Variant) -> bool,
    pub file: &'a File,
    pub found: &'r mut Found,
    pub memory: Memory,
    pub wrappers: Vec<Wrapper<'v>>,
}

/// One way to read a mention as a call.
#[derive(Clone, Copy)]
struct Reading<'m, 'v, 'a> {
    name: &'m Token<'a>,
    meaning: &'m Meaning<'v>,
    call: Span,
    /// What a macro that has this in its body will have to expand.
    part: Span,
    arguments: &'m [Token<'a>],
    enclosing: Option<&'m Macro<'a>>,
    notes: &'m [&'m Note],
}

impl<'v, 'a> Reader<'_, 'v, 'a> {
    pub fn read(&mut self, names: &[Span], callees: &Callees<'v>) {
        let mentions: Vec<_> = names
            .iter()
            .map(|&name| self.file.mention_at(name))
            .collect();
        let span_of = |mention: &Mention| match mention {
            Mention::Call(call) => Some(call.span),
            Mention::Bare(name) => Some(name.location.span),
            Mention::Inert => None,
        };
        let calls: Vec<_> = mentions.iter().filter_map(span_of).collect();
        let notes = self.context.notes[self.file.id.index()].iter();
        let annotated: Vec<_> = notes
            .filter_map(|note| Some((calls[note.owner(&calls)?], note)))
            .collect();

        for mention in &mentions {
            let Some(span) = span_of(mention).filter(|_| self.found.problems.len() < MOST_PROBLEMS)
            else {
                continue;
            };
            let begun = &annotated[..annotated.partition_point(|it| it.0.start() <= span.start())];
            let notes: Vec<_> = begun
                .iter()
                .rev()
                .take_while(|it| it.0.contains(span.start()))
                .map(|it| it.1)
                .collect();
            let enclosing = self.file.macro_at(span.start());
            let (name, result) = match mention {
                Mention::Call(call) => (
                    &call.name,
                    self.read_call(call, callees, enclosing.as_ref(), &notes),
                ),
                Mention::Bare(name) => (
                    name,
                    self.read_bare(name, callees, enclosing.as_ref(), &notes),
                ),
                Mention::Inert => continue,
            };
            match result {
                Err(fault) if !self.file.is_dead(span.start()) => {
                    self.add_dynamic(name, span, Cause::Limit(fault.to_string()));
                    self.found.problems.push(Problem {
                        span: name.location.span,
                        fault,
                    });
                }
                Ok(false)
                    if matches!(callees, Callees::Configured)
                        && self.context.vocabulary.has_fallback(&name.text) =>
                {
                    self.found.unread.push(name.location.span);
                }
                _ => {}
            }
        }
    }

    /// Says whether the name means any of the callees.
    fn read_call(
        &mut self,
        call: &Call<'a>,
        callees: &Callees<'v>,
        enclosing: Option<&Macro<'a>>,
        notes: &[&Note],
    ) -> Result<bool, Fault> {
        let (context, name) = (self.context, &call.name);
        let place = Location {
            span: call.span,
            ..name.location
        };
        if enclosing.is_some_and(|it| it.parameter(name).is_some()) {
            return Ok(true);
        }
        let variants = match &call.arguments {
            Ok(variants) => variants,
            Err(_) if self.meanings(callees, name, None, enclosing).is_empty() => return Ok(false),
            // A macro may leave its call for its users to close.
            Err(fault @ Fault::UnclosedCall) if enclosing.is_some() => {
                self.add_dynamic(name, call.span, Cause::Limit(fault.to_string()));
                return Ok(true);
            }
            Err(fault) => return Err(*fault),
        };
        let mut is_meant = false;
        for written in variants {
            if enclosing.is_some_and(|it| {
                self.is_settled(it) && written.iter().any(|token| it.parameter(token).is_some())
            }) {
                return Ok(true);
            }
            let opened = enclosing
                .map(|it| crate::c::Expansion::new(context.program).open(it, written, place))
                .transpose()?;
            let arguments = opened.as_ref().unwrap_or(written);
            for meaning in self.meanings(
                callees,
                name,
                Some(context.lexicon.arguments(arguments).len()),
                enclosing,
            ) {
                is_meant = true;
                self.evaluate(&Reading {
                    name,
                    meaning: &meaning,
                    call: call.span,
                    part: call.span,
                    arguments,
                    enclosing,
                    notes,
                })?;
            }
        }
        Ok(is_meant)
    }

    /// A name with no arguments.
    fn read_bare(
        &mut self,
        name: &Token<'a>,
        callees: &Callees<'v>,
        enclosing: Option<&Macro<'a>>,
        notes: &[&Note],
    ) -> Result<bool, Fault> {
        let (context, place) = (self.context, name.location);
        if self.file.is_dead(place.start())
            || enclosing.is_some_and(|it| it.parameter(name).is_some())
        {
            return Ok(true);
        }
        let meanings = self.meanings(callees, name, None, enclosing);
        for meaning in &meanings {
            let mut reading = Reading {
                name,
                meaning,
                call: place.span,
                part: place.span,
                arguments: &[],
                enclosing,
                notes,
            };
            if meaning.is_bare_macro() {
                self.evaluate(&reading)?;
                continue;
            } else if !meaning.is_pointer() && self.is_some_other_thing(name) {
                continue;
            }
            let body = context.bodies.at(context.program, place);
            let clause = body.as_ref().map(|it| {
                (
                    it.location_of(it.clause_at(place.start())),
                    it.role_of(it.clause_at(place.start())),
                )
            });
            let (statement, role) = clause.unwrap_or((
                Location {
                    span: self.file.declaration_at(place.start()),
                    ..place
                },
                Role::Simple,
            ));
            reading.part = statement.span;
            for tokens in self.evaluator(place.span).statement_at(place) {
                let mut tracer = Tracer::new(context, (place, &name.text), place);
                tracer.code(&tokens)?;
                let written = tracer
                    .call
                    .iter()
                    .flatten()
                    .map(|it| it.location)
                    .filter(|it| statement.holds(*it));
                reading.call = written.fold(place.span, |span, it| span.to(it.span));
                for found in tracer.uses {
                    match found {
                        Use::Call(arguments) => self.evaluate(&Reading {
                            arguments: &arguments,
                            ..reading
                        })?,
                        Use::Invoker => self.add_macro_wrapper(&reading, Vec::new()),
                        Use::Value => self.read_value(&reading, statement.span, role),
                        // Only a macro can be given the name of a macro.
                        _ if meaning.takes_arguments() => {}
                        other => self.read_pointer(
                            (&other, &meaning.callee, &name.text),
                            name,
                            place.span,
                        ),
                    }
                }
            }
        }
        Ok(!meanings.is_empty())
    }

    /// A statement that comes to the function. At the end of a macro, that is another name for it.
    fn read_value(&mut self, reading: &Reading<'_, 'v, 'a>, statement: Span, role: Role) {
        let is_last = self.file.tokens_from(statement.end()).next().is_none();
        match reading.enclosing {
            Some(definition) if is_last && definition.arity().is_none() => {
                if !self.is_settled(definition) {
                    self.wrappers.push(Wrapper {
                        name: definition.name.text.to_string(),
                        definition: definition.name.location,
                        kind: Kind::Macro {
                            takes_arguments: reading.meaning.takes_arguments(),
                            is_alias: true,
                        },
                        callee: reading.meaning.callee.clone(),
                    });
                }
            }
            Some(_) if is_last => self.add_dynamic(reading.name, reading.call, Cause::Escapes),
            _ if role == Role::Return => {
                self.add_dynamic(reading.name, reading.call, Cause::Escapes)
            }
            _ => {}
        }
    }

    fn read_pointer(&mut self, found: (&Use<'a>, &Callee<'v>, &str), name: &Token<'a>, call: Span) {
        match holders((self.context, self.flows), found, name.location) {
            Some(holders) => self.wrappers.extend(holders),
            None => self.add_dynamic(name, call, Cause::Escapes),
        }
    }

    fn meanings(
        &self,
        callees: &Callees<'v>,
        name: &Token<'a>,
        count: Option<usize>,
        enclosing: Option<&Macro>,
    ) -> Vec<Meaning<'v>> {
        let is_meant = |meaning: &Meaning| {
            // A macro does not expand in itself.
            !enclosing.is_some_and(|it| meaning.callee.goes_through(it.name.location))
                && match meaning.source {
                    Some((definition, Kind::Local)) => {
                        self.declaration_of(name) == Some(Some(definition))
                    }
                    Some((_, Kind::Global { .. })) => self.declaration_of(name).is_none(),
                    _ => true,
                }
        };
        callees
            .of(self.context, name, name.location, count)
            .into_iter()
            .filter(is_meant)
            .collect()
    }

    /// Where the local variable or the parameter is declared that a name means, if it means one.
    fn declaration_of(&self, name: &Token) -> Option<Option<Location>> {
        Some(
            self.flows
                .local(&name.text, name.location)?
                .map(|it| it.name.location),
        )
    }

    /// Whether a variable, a type or a constant has the name of the function here.
    fn is_some_other_thing(&self, name: &Token) -> bool {
        let (symbols, library) = (&self.context.symbols, self.context.program.library);
        let mut declarations = symbols.declarations(&name.text, self.file.id).into_iter();
        self.declaration_of(name).is_some()
            || declarations
                .any(|it| !it.is_function && library.may_see(self.file.id, it.name.location.file))
            || symbols.enumerator(&name.text, self.file.id).is_some()
    }

    /// Whether the settings have the last word on a macro, whatever its body does.
    fn is_settled(&self, definition: &Macro) -> bool {
        self.context
            .vocabulary
            .is_settled(&definition.name.text, definition.arity().unwrap_or(0))
    }

    fn evaluator(&mut self, call: Span) -> Evaluator<'_, 'v, 'a> {
        let call = Location {
            file: self.file.id,
            span: call,
        };
        Evaluator::new(self.context, self.flows, &mut self.memory, call)
    }

    fn evaluate(&mut self, reading: &Reading<'_, 'v, 'a>) -> Result<(), Fault> {
        let Some(callee) = self.past_guard(reading) else {
            return Ok(());
        };
        let first = self.wrappers.len();
        let mut emissions = self.emissions(reading, &callee, false)?;
        let annotations: Vec<_> = reading
            .notes
            .iter()
            .map(|it| self.context.annotation(it, self.file.id))
            .collect();
        let annotations: Vec<_> = annotations.iter().collect();
        let silence = self.reason_to_skip(reading.call.start());
        if silence.is_none()
            && emissions.iter().any(|it| {
                it.wants_readings(self.context.vocabulary, &annotations, self.wants_readings)
            })
        {
            let count = self.wrappers.len();
            emissions = self.emissions(reading, &callee, true).unwrap_or(emissions);
            self.wrappers.truncate(count);
        }
        // An annotation says what a call emits, whatever it is passed.
        if silence == Some(Reason::DeadCode) || !reading.notes.is_empty() {
            self.wrappers.truncate(first);
        }
        self.add(reading.name, reading.call, emissions);
        Ok(())
    }

    /// The callee, unless it emits only when it is passed a function that it is not passed here.
    fn past_guard(&self, reading: &Reading<'_, 'v, 'a>) -> Option<Callee<'v>> {
        let mut callee = reading.meaning.callee.clone();
        let source = reading.meaning.source.map(|it| it.0);
        if let Some(guard) = callee.guards.pop_if(|guard| Some(guard.function) == source) {
            let arguments = self.context.lexicon.arguments(reading.arguments);
            let may_pass = |it: &Token| it.is(&guard.name) || it.kind == crate::c::Kind::Parameter;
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
        reading: &Reading<'_, 'v, 'a>,
        callee: &Callee<'v>,
        fills: bool,
    ) -> Result<Vec<Emission>, Fault> {
        let mut emitted = Emitted::default();
        let mut evaluator = self.evaluator(reading.call);
        evaluator.fills = fills;
        evaluator.emit(callee, reading.name, reading.arguments, &mut emitted)?;
        for (found, callee, name) in emitted.others.iter().filter(|_| !fills) {
            self.read_pointer((found, callee, name), reading.name, reading.call);
        }
        let (mut emissions, mut own_texts) = (Vec::new(), Vec::new());
        for mut printed in emitted.messages {
            let (passed_on, own): (Vec<_>, Vec<_>) = std::mem::take(&mut printed.value)
                .into_texts()
                .partition(|it| self.is_passed_on(it, reading));
            emitted.needs_invoker |= !passed_on.is_empty();
            if reading.enclosing.is_none() {
                passed_on
                    .iter()
                    .for_each(|text| self.add_function_wrapper(reading.call, &printed, text));
            }
            own_texts.extend(
                own.iter()
                    .filter(|_| reading.enclosing.is_some())
                    .map(|it| it.template().to_message()),
            );
            let mut value = Value::from_iter(own);
            if value.has_parameters() {
                let mut evaluator = self.evaluator(reading.call);
                evaluator.fills = fills;
                value = evaluator.with_parameters_as_holes(value)?;
            }
            if let Some((version, span)) = printed.version.take().map(|it| *it).filter(|_| !fills) {
                self.found
                    .versions
                    .push((reading.call, version, self.place(span)));
            }
            let categories = (printed.function, printed.categories.into_categories());
            let argument = printed.argument.unwrap_or(reading.call);
            emissions.push(Emission::new(
                self.context.vocabulary,
                categories,
                value,
                argument,
                |span| self.place(span),
            ));
        }
        if emitted.needs_invoker {
            self.add_macro_wrapper(reading, own_texts);
        }
        Ok(emissions)
    }

    /// Whether a text is its function's or its macro's callers' to give.
    fn is_passed_on(&self, text: &Text, reading: &Reading) -> bool {
        let mut parameters = text
            .variants
            .iter()
            .flat_map(|it| it.parameters())
            .peekable();
        if parameters.peek().is_none() || text.making == Making::Relayed {
            return false;
        }
        // A function of the settings may add to its message.
        let own = self
            .own_function(reading.call)
            .map(|it| it.message_argument.0);
        reading.enclosing.is_some()
            || text.template().has_no_words_of_its_own()
            || parameters.any(|it| it.is_format || it.index == own)
    }

    /// The function of the settings whose body holds a call.
    fn own_function(&self, call: Span) -> Option<&'v crate::project::Function> {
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
        self.wrappers.push(Wrapper {
            name: head.name.text.to_string(),
            definition: head.name.location,
            kind: Kind::Function {
                is_static: head.is_static,
            },
            callee: Callee {
                target: Target::Function(printed.signature(text, head.is_variadic())),
                guards: printed.guards.clone(),
            },
        });
    }

    fn add_macro_wrapper(
        &mut self,
        reading: &Reading<'_, 'v, 'a>,
        own_texts: Vec<crate::message::Message>,
    ) {
        let Some(definition) = reading.enclosing.filter(|it| {
            !self.is_settled(it) && self.reason_to_skip(reading.call.start()).is_none()
        }) else {
            return;
        };
        let forwarding = Forwarding {
            definition: definition.name.location,
            part: reading.part,
            mention: (reading.name.location, reading.name.text.to_string()),
            inner: reading.meaning.clone(),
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

    fn add_dynamic(&mut self, name: &Token, call: Span, cause: Cause) {
        let place = Some(self.place(name.location.span));
        let emission = Emission::unknown(Some(Gap { place, cause }), self.place(call));
        self.add(name, call, vec![emission]);
    }

    fn add(&mut self, name: &Token, call: Span, emissions: Vec<Emission>) {
        if !emissions.is_empty() {
            self.found.records.push(Record {
                function: name.text.to_string(),
                name: self.place(name.location.span),
                call: self.place(call),
                silence: self.reason_to_skip(call.start()),
                emissions: emissions.into(),
            });
        }
    }

    fn reason_to_skip(&self, start: usize) -> Option<Reason> {
        let (config, file) = (self.context.vocabulary.config, self.file);
        if file.is_dead(start) {
            return Some(Reason::DeadCode);
        }
        // A macro that is defined in the body of a function may be used anywhere.
        let is_skipped = file.is_in_body_named(start, config.skip_bodies.as_deref()?)
            && (file.macro_body_at(start).is_some()
                || !config
                    .read_bodies_in
                    .iter()
                    .any(|name| name == file.source.name()));
        is_skipped.then_some(Reason::SkippedBody)
    }

    fn place(&self, span: Span) -> Place {
        self.context.program.library.place(self.file, span)
    }
}
