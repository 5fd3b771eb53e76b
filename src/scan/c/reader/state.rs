//! The reader of one file, and the records that it adds.

use crate::c::{File, Location, Macro, Token};
use crate::message::{Cause, Gap};
use crate::scan::c::annotation::Note;
use crate::scan::c::callee::{Callee, Meaning, Wrapper};
use crate::scan::c::context::Context;
use crate::scan::c::findings::Found;
use crate::scan::c::flow::Flows;
use crate::scan::c::pointers::holders;
use crate::scan::c::trace::{Passing, Use};
use crate::scan::c::value::{Evaluator, Memory};
use crate::scan::record::{Emission, Record};
use crate::scan::{Job, Reason};
use crate::source::{Place, Span};

pub(in crate::scan::c) struct Reader<'r, 'v, 'a> {
    pub context: &'r Context<'v, 'a>,
    pub flows: &'r Flows<'r, 'v, 'a>,
    pub job: &'r Job<'r>,
    pub file: &'a File,
    pub found: &'r mut Found,
    pub memory: Memory,
    pub wrappers: Vec<Wrapper<'v>>,
}

/// One way to read a mention as a call.
#[derive(Clone, Copy)]
pub(super) struct Invocation<'m, 'v, 'a> {
    pub name: &'m Token<'a>,
    pub meaning: &'m Meaning<'v>,
    pub call: Span,
    /// What a macro that has this in its body will have to expand.
    pub part: Span,
    pub passing: Passing<'m, 'a>,
    pub enclosing: Option<&'m Macro<'a>>,
    pub notes: &'m [&'m Note],
}

impl Invocation<'_, '_, '_> {
    /// Whether it is all that the macro around it has.
    pub fn is_whole_macro(&self) -> bool {
        let is_part =
            |it: Token| it.is("(") || it.is(")") || self.part.contains(it.location.start());
        self.enclosing
            .is_some_and(|definition| definition.body().all(is_part))
    }
}

impl<'v, 'a> Reader<'_, 'v, 'a> {
    /// Whether the settings have the last word on a macro, whatever its body does.
    pub(super) fn is_settled(&self, definition: &Macro) -> bool {
        self.context
            .vocabulary
            .is_settled(&definition.name.text, definition.arity().unwrap_or(0))
    }

    pub(super) fn evaluator(&mut self, call: Span) -> Evaluator<'_, 'v, 'a> {
        let call = Location {
            file: self.file.id,
            span: call,
        };
        Evaluator::new(self.context, self.flows, &mut self.memory, call)
    }

    pub(super) fn read_pointer(
        &mut self,
        found: (&Use<'a>, &Callee<'v>, &str),
        name: &Token<'a>,
        call: Span,
    ) {
        match holders((self.context, self.flows), found, name.location) {
            Some(holders) => self.wrappers.extend(holders),
            None => self.add_dynamic(name, call, Cause::Escapes),
        }
    }

    pub(super) fn add_dynamic(&mut self, name: &Token, call: Span, cause: Cause) {
        let place = Some(self.place(name.location.span));
        let emission = Emission::unknown(Some(Gap { place, cause }), self.place(call));
        self.add(
            name,
            call,
            self.reason_to_skip(call.start()),
            vec![emission],
        );
    }

    pub(super) fn add(
        &mut self,
        name: &Token,
        call: Span,
        silence: Option<Reason>,
        emissions: Vec<Emission>,
    ) {
        if !emissions.is_empty() {
            self.found.records.push(Record {
                function: name.text.to_string(),
                name: self.place(name.location.span),
                call: self.place(call),
                silence,
                emissions: emissions.into(),
            });
        }
    }

    pub(super) fn reason_to_skip(&self, start: usize) -> Option<Reason> {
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

    pub(super) fn place(&self, span: Span) -> Place {
        self.context.program.library.place(self.file, span)
    }
}
