//! The calls of one file, as the rounds of the scan find them.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::annotation::Annotation;
use super::callee::{Callee, Callees, CategorySource, Forwarding, Signature, Wrapper};
use super::emission::Emission;
use super::outcome::{Outcome, Use};
use super::record::Record;
use super::text::Evaluator;
use super::{Categories, Context, FirstLook, Scan};
use crate::c::{
    Call, Fault, File, FunctionHead, Location, Macro, Names, Problem, Token, split_arguments,
};
use crate::source::{Place, Span};

/// After this many faults a file is given up, since each may have used up a whole budget.
const MOST_PROBLEMS: usize = 10;

pub(super) struct FileReader<'c, 'a> {
    context: &'c Context<'a>,
    file: &'a File,
    annotations: Vec<Annotation>,
    /// The names of configured functions whose calls are yet to be read.
    unread: Vec<Span>,
    records: Vec<Record<'a>>,
    problems: Vec<Problem>,
}

impl<'c, 'a> FileReader<'c, 'a> {
    pub fn new(context: &'c Context<'a>, file: &'a File, look: FirstLook) -> Self {
        Self {
            context,
            file,
            annotations: look.annotations,
            unread: look.callees,
            records: Vec::new(),
            problems: Vec::new(),
        }
    }

    pub fn read_configured(&mut self) -> Vec<Wrapper<'a>> {
        let names = std::mem::take(&mut self.unread);
        self.read(&names, &Callees::Configured)
    }

    pub fn read_wrappers(&mut self, names: &Names, wrappers: &Callees<'a>) -> Vec<Wrapper<'a>> {
        self.read(&self.file.callees(names), wrappers)
    }

    /// Reads the calls that were left to a macro, which turned out to pass on no message.
    pub fn read_fallbacks(&mut self) -> Vec<Wrapper<'a>> {
        let mut names = std::mem::take(&mut self.unread);
        if !names.is_empty() {
            let recorded: FxHashSet<_> = self
                .records
                .iter()
                .map(|record| record.span.start())
                .collect();
            names.retain(|name| !recorded.contains(&name.start()));
        }
        self.read(&names, &Callees::Fallbacks)
    }

    /// Reads the calls that start with these names, and gives the wrappers that they reveal.
    fn read(&mut self, names: &[Span], callees: &Callees<'a>) -> Vec<Wrapper<'a>> {
        let (start, mut candidates) = (self.records.len(), Vec::new());
        self.records.reserve_exact(names.len());
        for call in names.iter().filter_map(|&name| self.file.call_at(name)) {
            if self.problems.len() >= MOST_PROBLEMS {
                break;
            }
            let mut record = Record::new(&call);
            let result = self.read_call(&call, callees, &mut record);
            if let Err(fault) = result
                && !self.file.is_dead(call.span.start())
            {
                record.is_unreadable = true;
                self.report(Problem {
                    span: call.name.location.span,
                    fault,
                });
            }
            if record.is_unreadable || !record.emissions.is_empty() {
                candidates.extend(
                    result
                        .into_iter()
                        .flatten()
                        .map(|wrapper| (call.span, wrapper)),
                );
                self.records.push(record);
            } else if matches!(callees, Callees::Configured)
                && self.context.vocabulary.has_fallback(&call.name.text)
            {
                self.unread.push(call.name.location.span);
            }
        }
        // An annotation says what a call emits, whatever it is passed.
        if !candidates.is_empty() {
            let calls: Vec<_> = self.records[start..]
                .iter()
                .map(|record| record.span)
                .collect();
            let annotated: Vec<_> = self
                .annotations
                .iter()
                .filter_map(|note| note.owner(&calls))
                .map(|index| calls[index])
                .collect();
            candidates.retain(|(call, _)| !annotated.contains(call));
        }
        candidates.into_iter().map(|(_, wrapper)| wrapper).collect()
    }

    pub fn report(&mut self, problem: Problem) {
        self.problems.push(problem);
    }

    fn read_call(
        &self,
        call: &Call<'a>,
        callees: &Callees<'a>,
        record: &mut Record<'a>,
    ) -> Result<Vec<Wrapper<'a>>, Fault> {
        let vocabulary = &self.context.vocabulary;
        let enclosing = self.file.macro_at(call.span.start());
        let enclosing = match enclosing {
            Some(definition) if call.is_alias && definition.arity().is_none() => {
                Some(definition.into_alias())
            }
            _ if call.is_alias => return Ok(Vec::new()),
            other => other,
        };
        if enclosing
            .as_ref()
            .is_some_and(|definition| definition.parameter(&call.name).is_some())
        {
            return Ok(Vec::new());
        }
        let variants = match &call.arguments {
            Ok(variants) => variants,
            // A macro may leave its call for its users to close.
            Err(Fault::UnclosedCall) if enclosing.is_some() => {
                record.is_unreadable = true;
                return Ok(Vec::new());
            }
            Err(fault) => return Err(*fault),
        };
        let mut evaluator = Evaluator::new(
            self.context,
            Location {
                file: self.file.id,
                span: call.span,
            },
        );
        let mut wrappers = Vec::new();
        for written in variants {
            let opened;
            let mut tokens = written;
            if let Some(definition) = &enclosing {
                let is_settled =
                    vocabulary.is_settled(&definition.name.text, definition.arity().unwrap_or(0));
                if is_settled
                    && written
                        .iter()
                        .any(|token| definition.parameter(token).is_some())
                {
                    continue;
                }
                let placeholders = definition.placeholders();
                opened = evaluator.expansion.substitute(
                    definition,
                    written,
                    &call.name,
                    &placeholders,
                    evaluator.call,
                )?;
                tokens = &opened;
            }
            for callee in callees.of(self.context, call, vocabulary.arguments(tokens).len()) {
                // A macro does not expand in itself.
                if enclosing
                    .as_ref()
                    .is_some_and(|definition| callee.goes_through(definition.name.location))
                {
                    continue;
                }
                let Some(mut emission) = evaluator.emission(&callee, &call.name, tokens)? else {
                    continue;
                };
                if !self.file.is_dead(call.span.start()) {
                    match &enclosing {
                        Some(definition) => wrappers
                            .extend(macro_wrapper(definition, call, written, callee, &emission)),
                        None => {
                            let found = self.function_wrappers(call, &emission);
                            // Its calls through a pointer cannot be found.
                            if found.first().is_some_and(|wrapper| {
                                self.file.takes_address_of(&wrapper.name.text)
                            }) {
                                emission.outcomes.push(Outcome::Unknown);
                            }
                            wrappers.extend(found);
                        }
                    }
                }
                record.emissions.push(emission);
            }
        }
        Ok(wrappers)
    }

    fn function_wrappers(&self, call: &Call, emission: &Emission<'a>) -> Vec<Wrapper<'a>> {
        let wrapper = |outcome: &Outcome| {
            let Outcome::FunctionParameter(message, usage) = *outcome else {
                return None;
            };
            let FunctionHead {
                name,
                is_static,
                parameters,
            } = self.file.function_at(call.span.start())?;
            let count = self.context.vocabulary.arguments(&parameters).len();
            if self.context.vocabulary.is_settled(&name.text, count) {
                return None;
            }
            let context_parameters = split_arguments(&parameters).len() - count;
            let counted = |index: usize| index.checked_sub(context_parameters);
            let categories = match emission.categories {
                CategorySource::Argument(index) => counted(index).map_or(
                    CategorySource::Fixed(Categories::Unknown),
                    CategorySource::Argument,
                ),
                ref fixed => fixed.clone(),
            };
            let callee = Callee::Function(Arc::new(Signature {
                function: emission.signature.function,
                message: counted(message)?,
                is_format: usage == Use::Format,
                categories,
                version: None,
            }));
            Some(Wrapper {
                name,
                is_static,
                callee,
            })
        };
        emission.outcomes.iter().filter_map(wrapper).collect()
    }

    pub fn finish(mut self) -> Scan {
        let records = Record::merged(self.records);
        let calls: Vec<_> = records.iter().map(|record| record.span).collect();
        let place = |span: Span| Place::new(&self.file.source, span);

        let mut scan = Scan::default();
        let mut owned: Vec<Vec<&Annotation>> = vec![Vec::new(); records.len()];
        for annotation in &self.annotations {
            match annotation.owner(&calls) {
                Some(index) if owned[index].len() < Fault::MAX_VARIANTS => {
                    owned[index].push(annotation)
                }
                Some(index) => self.problems.push(Problem {
                    span: calls[index],
                    fault: Fault::TooManyVariants,
                }),
                None if self.file.is_dead(annotation.span.start()) => {}
                None => scan.dangling.push(crate::message::Annotation {
                    message: annotation.message.clone(),
                    place: place(annotation.span),
                }),
            }
        }
        scan.sites.reserve(records.len());
        for (record, annotations) in records.iter().zip(owned) {
            record.add_sites(self.context, &annotations, &mut scan);
        }
        self.problems
            .extend(self.file.problems().iter().take(MOST_PROBLEMS));
        self.problems.sort();
        self.problems.dedup();
        scan.unreadable
            .extend(self.problems.iter().map(|problem| crate::scan::Unreadable {
                cause: problem.fault.to_string(),
                place: place(problem.span),
            }));
        scan
    }
}

fn macro_wrapper<'a>(
    definition: &Macro<'a>,
    call: &Call<'a>,
    arguments: &[Token<'a>],
    inner: Callee<'a>,
    emission: &Emission,
) -> Option<Wrapper<'a>> {
    if !emission.outcomes.contains(&Outcome::MacroParameter) {
        return None;
    }
    let own_text = |outcome: &Outcome| match outcome {
        Outcome::Text(text) => text.readings.first().cloned(),
        _ => None,
    };
    let callee = Callee::Macro(Arc::new(Forwarding {
        definition: definition.clone(),
        inner_name: call.name.clone(),
        arguments: arguments.to_vec(),
        inner,
        own_texts: emission.outcomes.iter().filter_map(own_text).collect(),
    }));
    Some(Wrapper {
        name: definition.name.clone(),
        is_static: false,
        callee,
    })
}
