//! What each mention of a name is: a call, a use of the function as a value, or something else.

use super::state::{Invocation, Reader};
use crate::c::{Call, Expansion, Fault, Location, Macro, Mention, Problem, Role, Token};
use crate::message::Cause;
use crate::scan::c::annotation::Note;
use crate::scan::c::callee::{Callees, Kind, Meaning, Wrapper};
use crate::scan::c::findings::MOST_PROBLEMS;
use crate::scan::c::trace::{Passing, Tracer, Use};
use crate::source::Span;

impl<'v, 'a> Reader<'_, 'v, 'a> {
    pub fn read(&mut self, names: &[Span], callees: &Callees<'v>) {
        let mentions: Vec<_> = names
            .iter()
            .map(|&name| match self.file.mention_at(name) {
                Mention::Head(call)
                    if self
                        .meanings(callees, &call.name, None, None)
                        .iter()
                        .any(Meaning::takes_arguments) =>
                {
                    Mention::Call(call)
                }
                other => other,
            })
            .collect();
        let span_of = |mention: &Mention| match mention {
            Mention::Call(call) => Some(call.span),
            Mention::Bare(name) => Some(name.location.span),
            Mention::Inert | Mention::Head(_) => None,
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
                Mention::Inert | Mention::Head(_) => continue,
            };
            match result {
                Err(fault)
                    if !self.file.is_dead(span.start()) && !callees.only_paste(&name.text) =>
                {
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
        let after = self.file.parentheses_after(call.span.end());
        let whole = after
            .last()
            .map_or(call.span, |it| call.span.to(it.location.span));
        let mut is_meant = false;
        for written in variants {
            if enclosing.is_some_and(|it| {
                self.is_settled(it) && written.iter().any(|token| it.parameter(token).is_some())
            }) {
                return Ok(true);
            }
            let open = |tokens: &[Token<'a>]| {
                let opened =
                    enclosing.map(|it| Expansion::new(context.program).open(it, tokens, place));
                opened.transpose()
            };
            let opened = (open(written)?, open(&after)?);
            let passing = Passing {
                arguments: opened.0.as_ref().unwrap_or(written),
                after: opened.1.as_ref().unwrap_or(&after),
            };
            let count = context.lexicon.arguments(passing.arguments).len();
            for meaning in &self.meanings(callees, name, Some(count), enclosing) {
                is_meant = true;
                self.evaluate(&Invocation {
                    name,
                    meaning,
                    call: whole,
                    part: whole,
                    passing,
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
            let mut invocation = Invocation {
                name,
                meaning,
                call: place.span,
                part: place.span,
                passing: Passing::default(),
                enclosing,
                notes,
            };
            if meaning.is_bare_macro() {
                self.evaluate(&invocation)?;
                continue;
            } else if self.file.is_given_to_alias(place.start()) {
                self.add_dynamic(name, place.span, Cause::Escapes);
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
            let (statement, role) = clause.unwrap_or_else(|| {
                let span = self.file.declaration_at(place.start());
                (Location { span, ..place }, Role::Simple)
            });
            invocation.part = statement.span;
            for tokens in self.evaluator(place.span).statement_at(place) {
                let mut tracer = Tracer::new(context, (place, &name.text), place);
                tracer.code(&tokens)?;
                let written = tracer
                    .call
                    .iter()
                    .flatten()
                    .map(|it| it.location)
                    .filter(|it| statement.holds(*it));
                invocation.call = written.fold(place.span, |span, it| span.to(it.span));
                for found in tracer.uses {
                    match found {
                        Use::Call(arguments, after) => {
                            let passing = Passing {
                                arguments: &arguments,
                                after: &after,
                            };
                            self.evaluate(&Invocation {
                                passing,
                                ..invocation
                            })?;
                        }
                        Use::Invoker => self.add_macro_wrapper(&invocation, Vec::new()),
                        Use::Value => self.read_value(&invocation, statement.span, role),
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
    fn read_value(&mut self, invocation: &Invocation<'_, 'v, 'a>, statement: Span, role: Role) {
        let is_last = self.file.tokens_from(statement.end()).next().is_none();
        match invocation.enclosing {
            Some(definition) if is_last && self.is_settled(definition) => {}
            Some(definition) if is_last && definition.arity().is_none() => {
                self.wrappers.push(Wrapper {
                    name: definition.name.text.to_string(),
                    definition: definition.name.location,
                    kind: Kind::Macro {
                        takes_arguments: invocation.meaning.takes_arguments(),
                        is_alias: true,
                    },
                    callee: invocation.meaning.callee.clone(),
                });
            }
            Some(_) if is_last => self.add_macro_wrapper(invocation, Vec::new()),
            _ if role == Role::Return => {
                self.add_dynamic(invocation.name, invocation.call, Cause::Escapes)
            }
            _ => {}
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
        let symbols = &self.context.symbols;
        let mut declarations = symbols
            .declarations_in_view(&name.text, self.file.id)
            .into_iter();
        self.declaration_of(name).is_some()
            || declarations.any(|it| !it.is_function)
            || symbols.enumerator(&name.text, self.file.id).is_some()
    }
}
