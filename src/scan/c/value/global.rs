//! What a global holds: its first value, and whatever any function gives it.

use std::sync::Arc;

use super::evaluator::{Ask, Evaluator, Outcome, Topic};
use crate::c::{Declarator, Fault, Location};
use crate::message::{Cause, Making, Value};
use crate::scan::c::flow::{Flow, Home, Subject};

impl<'a> Evaluator<'_, '_, 'a> {
    /// The value of a name that its function does not declare.
    pub(super) fn outer_variable(&mut self, flow: &Flow<'a>, ask: &Ask) -> Outcome {
        let name = flow.subject.name();
        if self.context.lexicon.is_caught_error(name) {
            return Ok(Value::rethrown());
        }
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
            let mut value = this.any_of(&declarations, |this, it| this.initial(it, ask))?;
            if declarations
                .iter()
                .all(|it| it.value.is_none() && (it.is_extern() || is_constant))
            {
                value.unite(this.lost(Cause::Unset(name.to_owned()), first.name.location, ask));
            }
            if !is_constant && !this.settles(&mut value) {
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
        let subject = Subject::Variable(name.to_owned());
        // A text that other files share, and that has no room to grow, is not worth a search.
        let is_text = declarator.arrays > 0
            && declarator.pointers == 0
            && declarator.value.is_some()
            && declarator.list().is_none()
            && !declarator.has_size
            && !declarator.is_static();
        let mut flows: Vec<Arc<Flow>> = Vec::new();
        self.search_with_aliases(&declarator.name, ask, can_see, |this, place| {
            let file = this.context.program.file(place.file);
            let means_it = place.file == home
                || this
                    .context
                    .symbols
                    .declarations(name, place.file)
                    .iter()
                    .any(|it| it.name.location == declarator.name.location);
            let is_address = file.text()[..file.token_end_before(place.start())].ends_with('&');
            if means_it
                && is_address
                && file.is_at_top(place.start())
                && declarator.pointers > 0
                && ask.path.is_empty()
            {
                return Ok(this.lost(Cause::Changed, place, ask));
            }
            if means_it
                && declarator.arrays > 0
                && !is_text
                && !ask.is_for_member()
                && file.is_at_top(place.start())
            {
                return this.changed_through_global(place, ask);
            }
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

    /// An unknown, if the array at `place` is the value of a global through which it is changed.
    fn changed_through_global(&mut self, place: Location, ask: &Ask) -> Outcome {
        let file = self.context.program.file(place.file);
        let is_value = file.data_at(place.start()).is_none()
            && file.text()[..file.token_end_before(place.start())].ends_with('=');
        let statements = if is_value {
            self.statement_at(place)
        } else {
            Vec::new()
        };
        let holds = |it: &Declarator| {
            it.value
                .iter()
                .flat_map(|it| it.iter())
                .any(|it| it.location == place)
        };
        let Some(pointer) = statements
            .iter()
            .flat_map(|it| Declarator::all_in(it))
            .find(holds)
            .filter(Declarator::can_change_content)
        else {
            return Ok(Value::default());
        };
        let subject = Subject::Variable(pointer.name.text.to_string());
        let can_see = |file| !pointer.is_static() || file == place.file;
        self.search(&pointer.name, ask, can_see, |this, place| {
            let flow = this.flows.at(&subject, place);
            Ok(
                match flow.is_some_and(|it| it.home == Home::Outer && it.may_change_content()) {
                    true => this.lost(Cause::Changed, place, ask),
                    false => Value::default(),
                },
            )
        })
    }

    /// What a function writes to a subject that outlives it, in all its calls.
    pub(super) fn published(&mut self, flow: &Arc<Flow<'a>>, ask: &Ask) -> Outcome {
        let region = flow.body.region;
        let value = self.at(region, region, |this| {
            this.value_of(flow, &flow.published(), ask)
        })?;
        self.for_all_callers(value.set_apart(region.start() as u64), &flow.body)
    }
}
