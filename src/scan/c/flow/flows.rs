//! The flows that have been asked for.

use std::sync::Arc;

use super::history::Flow;
use super::subject::Subject;
use crate::c::{Body, Declarator, Location, Memo, Slicer, Step, Uses};
use crate::scan::c::context::Context;

/// A subject in a body, the variable that its name means, and one more clause to keep.
type FlowKey = (Location, Subject, Option<usize>, Option<usize>);

/// Works out flows, and remembers them.
pub(in crate::scan::c) struct Flows<'f, 'c, 'a> {
    context: &'f Context<'c, 'a>,
    uses: Memo<(Location, String), Arc<Uses<'a>>>,
    flows: Memo<FlowKey, Arc<Flow<'a>>>,
}

impl<'f, 'c, 'a> Flows<'f, 'c, 'a> {
    pub fn new(context: &'f Context<'c, 'a>) -> Self {
        Self {
            context,
            uses: Memo::default(),
            flows: Memo::default(),
        }
    }

    /// The declaration of the local variable or the parameter that a name means at `place`. A
    /// parameter may have none that can be read.
    pub fn local(&self, name: &str, place: Location) -> Option<Option<Declarator<'a>>> {
        let body = self.context.bodies.at(self.context.program, place)?;
        let uses = self.uses(&body, name);
        match uses.variable_at(body.clause_at(place.start())) {
            Some(variable) => Some(Some(uses.variables[variable].declarator.clone())),
            None => body.parameter(name).map(|it| it.1),
        }
    }

    /// The flow of a subject as it is meant at `place`, if that is in a function or a macro.
    pub fn at(&self, subject: &Subject, place: Location) -> Option<Arc<Flow<'a>>> {
        let body = self.context.bodies.at(self.context.program, place)?;
        let (uses, clause) = (
            self.uses(&body, subject.name()),
            body.clause_at(place.start()),
        );
        let variable = uses
            .variable_at(clause)
            .filter(|_| !matches!(subject, Subject::Member { .. }));
        let extra = Some(clause).filter(|&it| !uses.is_in(it));
        let key = (body.region, subject.clone(), variable, extra);
        Some(self.flows.get_or_make(key, |_| {
            self.with_slicer(&body, subject.name(), |slicer| {
                Flow::new(
                    (self.context, slicer),
                    (&body, &uses),
                    subject,
                    (variable, extra),
                )
            })
            .into()
        }))
    }

    /// The `return` statements of a body, with those that its macros hide.
    pub fn returns(&self, body: &Body<'a>) -> Vec<Step<'a>> {
        self.with_slicer(body, "return", |slicer| slicer.returns())
    }

    fn uses(&self, body: &Body<'a>, name: &str) -> Arc<Uses<'a>> {
        let key = (body.region, name.to_owned());
        self.uses.get_or_make(key, |_| {
            self.with_slicer(body, name, |slicer| slicer.uses().into())
        })
    }

    fn with_slicer<T>(
        &self,
        body: &Body<'a>,
        name: &str,
        work: impl FnOnce(&Slicer<'_, 'a>) -> T,
    ) -> T {
        work(&Slicer::new(
            self.context.program,
            &self.context.bodies,
            body,
            name,
        ))
    }
}
