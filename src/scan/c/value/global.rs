//! What a global holds: its first value, and whatever any function gives it.

use std::sync::Arc;

use super::evaluator::{Ask, Evaluator, Outcome, Topic};
use crate::c::{Declarator, Depth, Fault, FileId, Location};
use crate::message::{Cause, Making, Need, Value};
use crate::scan::c::flow::{Flow, Home, Subject};

/// The most mentions of a name that are read to learn what it is given, and the same for a hole.
const MOST_MENTIONS: usize = 4096;
const MOST_MENTIONS_FOR_A_HOLE: usize = 64;
/// Likewise, the most files.
const MOST_FILES: usize = 256;
const MOST_FILES_FOR_A_HOLE: usize = 16;

impl<'a> Evaluator<'_, '_, 'a> {
    /// The value of a name that its function does not declare.
    pub(super) fn outer_variable(&mut self, flow: &Flow<'a>, ask: &Ask) -> Outcome {
        let name = flow.subject.name();
        Ok(match self.global(name, ask)? {
            Some(value) => value,
            None if self.is_in_macro() => Value::parameter(None),
            None => self.lost(Cause::Unset(name.to_owned()), self.place, ask),
        })
    }

    /// Gives `None` if the sources declare no variable of this name.
    pub(super) fn global(&mut self, name: &str, ask: &Ask) -> Result<Option<Value>, Fault> {
        let mut declarations = self.context.symbols.declarations(name, self.place.file);
        declarations.retain(|it| !it.is_function && !it.is_typedef());
        let Some(first) = declarations.first() else {
            return Ok(None);
        };
        let ask = &Ask {
            read_at: None,
            ..ask.clone()
        };
        let is_constant = declarations.iter().any(Declarator::is_constant);
        self.object.is_mutable |= !is_constant;
        let value = self.visit(Topic::Global(first.name.location), ask, true, |this| {
            let mut value = this.any_of(&declarations, ask, |this, it| this.initial(it, ask))?;
            if declarations
                .iter()
                .all(|it| it.value.is_none() && (it.is_extern() || is_constant))
            {
                value.unite(this.lost(Cause::Unset(name.to_owned()), first.name.location, ask));
            }
            if !is_constant && !ask.is_settled_by(&value) {
                value.unite(this.given(first, ask)?);
            }
            Ok(value)
        })?;
        Ok(Some(value))
    }

    /// The value that a declaration gives.
    pub(super) fn initial(&mut self, declarator: &Declarator<'a>, ask: &Ask) -> Outcome {
        let (Some(value), place) = (&declarator.value, declarator.name.location) else {
            return Ok(Value::default());
        };
        let layout = (&*declarator.specifiers, declarator.arrays);
        let value = self.at(place, place, |this| this.element(value, Some(layout), ask))?;
        // An array that is only as long as its text is hardly ever written to.
        Ok(
            if declarator.is_buffer() && value.texts().iter().all(|it| it.is_blank()) {
                value.made(Making::Built)
            } else {
                value
            },
        )
    }

    /// What the functions of the program write to a global.
    fn given(&mut self, declarator: &Declarator<'a>, ask: &Ask) -> Outcome {
        let (library, home) = (self.context.program.library, declarator.name.location.file);
        let name = &*declarator.name.text;
        let can_see = |file| !declarator.is_static() || library.may_see(file, home);
        let Some(places) = self.mentions(name, ask, can_see) else {
            return Ok(self.lost(
                Cause::Limit(format!("{name} is used in too many places to follow")),
                declarator.name.location,
                ask,
            ));
        };
        let subject = Subject::Variable(name.to_owned());
        let is_text = declarator.arrays > 0
            && declarator.pointers == 0
            && declarator.value.is_some()
            && !declarator.has_size;
        let mut flows: Vec<Arc<Flow>> = Vec::new();
        self.any_of(places, ask, |this, place| {
            let file = this.context.program.file(place.file);
            let means_it = place.file == home
                || this
                    .context
                    .symbols
                    .declarations(name, place.file)
                    .iter()
                    .any(|it| it.name.location == declarator.name.location);
            let may_write = means_it && !is_text && !file.is_member(place.start());
            let Some(flow) = may_write.then(|| this.flows.at(&subject, place)).flatten() else {
                return Ok(Value::default());
            };
            if flow.home != Home::Outer || flows.last().is_some_and(|last| Arc::ptr_eq(last, &flow))
            {
                return Ok(Value::default());
            }
            flows.push(Arc::clone(&flow));
            this.published(&flow, ask)
        })
    }

    /// What a function writes to a subject that outlives it, in all its calls.
    pub(super) fn published(&mut self, flow: &Arc<Flow<'a>>, ask: &Ask) -> Outcome {
        let region = flow.body.region;
        let value = self.at(region, region, |this| {
            this.value_of(flow, &flow.published(), ask)
        })?;
        self.for_all_callers(value.set_apart(region.start() as u64), &flow.body, ask.need)
    }

    /// Where a name stands in the files that `is_wanted`, unless that is too often.
    pub(super) fn mentions(
        &self,
        name: &str,
        ask: &Ask,
        is_wanted: impl Fn(FileId) -> bool,
    ) -> Option<Vec<Location>> {
        let program = self.context.program;
        let (most_files, most) = match ask.need {
            Need::Words => (MOST_FILES, MOST_MENTIONS),
            Need::Filling => (MOST_FILES_FOR_A_HOLE, MOST_MENTIONS_FOR_A_HOLE),
        };
        let files: Vec<_> = program
            .files_mentioning(name, Depth::Anywhere, is_wanted)
            .take(most_files + 1)
            .collect();
        (files.len() <= most_files).then_some(())?;
        let mut places = Vec::new();
        for file in files {
            let spans = program.mentions(file, name, Depth::Anywhere);
            (places.len() + spans.len() <= most).then_some(())?;
            places.extend(spans.iter().map(|&span| Location { file, span }));
        }
        Some(places)
    }
}
