//! Working out a flow: the writes of each step, and then the state before each.

use std::sync::Arc;

use super::change::{Change, Write};
use super::history::{Flow, Home, Station};
use super::knowledge::Knowledge;
use super::reach::{self, Source, State};
use super::subject::Subject;
use super::writes::Walker;
use crate::c::{
    Action, Body, Expansion, Graph, Interest, Location, Role, Slicer, Step, Token, Touch, Uses,
    closing,
};
use crate::scan::c::context::Context;

/// A local that is written once needs a graph only for its conditions, which a long life does not repay.
const MOST_STEPS_OF_A_CONSTANT: usize = 64;

impl<'a> Flow<'a> {
    /// `variable` is the local that the subject's name means, and `extra` one more clause to keep.
    pub(super) fn new(
        (context, slicer): (&Context<'_, 'a>, &Slicer<'_, 'a>),
        (body, uses): (&Arc<Body<'a>>, &Uses<'a>),
        subject: &Subject,
        (variable, extra): (Option<usize>, Option<usize>),
    ) -> Self {
        let local = variable.map(|it| uses.variables[it].declarator.clone());
        let (home, declarator) = match (local, subject) {
            (Some(it), _) => (
                if it.is_static() {
                    Home::Static
                } else {
                    Home::Local
                },
                Some(it),
            ),
            (_, Subject::Member { .. }) => (Home::Outer, None),
            _ => match context.parameter(body, subject.name()) {
                Some((index, declarator)) => (Home::Parameter(index), declarator),
                None => (Home::Outer, None),
            },
        };
        let mut flow = Self {
            body: Arc::clone(body),
            subject: subject.clone(),
            home,
            declarator,
            writes: Vec::new(),
            settings: Vec::new(),
            stations: Vec::new(),
            is_moved: false,
            has_loops: false,
            exit: [Source::Outside.into()].into(),
        };
        let outlives = match home {
            Home::Local => false,
            Home::Parameter(_) => flow.is_mutable() || matches!(subject, Subject::Pointee(_)),
            Home::Static | Home::Outer => true,
        };
        let reach = if outlives {
            usize::MAX
        } else {
            extra.unwrap_or(0)
        };
        let steps = slicer.steps(uses, variable, reach);
        let kept = flow.add_stations(context, &steps, extra);
        flow.is_moved = flow
            .writes
            .iter()
            .any(|it| matches!(it.change, Change::Moved));
        if home == Home::Local && flow.writes.len() == 1 && steps.len() > MOST_STEPS_OF_A_CONSTANT {
            flow.settle_all([Source::Write(0).into()].into());
            flow.settings[0].1 = State::default();
        } else if !flow.writes.is_empty() {
            flow.follow(context, &steps, &kept, outlives);
        }
        flow
    }

    /// Finds the writes, and gives the station of each step that has one.
    fn add_stations(
        &mut self,
        context: &Context<'_, 'a>,
        steps: &[Step<'a>],
        extra: Option<usize>,
    ) -> Vec<Option<usize>> {
        let last = steps
            .iter()
            .rposition(|it| it.mentions || Some(it.clause) == extra)
            .unwrap_or(0);
        let goes_back =
            |step: &Step| matches!(step.role, Role::While(_) | Role::Do | Role::Label(_));
        let may_go_back = steps.iter().take(last + 1).any(goes_back);
        let is_shared =
            self.home == Home::Outer || self.home == Home::Static && self.body.is_recursive();
        let calls = if is_shared {
            self.body.calls()
        } else {
            Vec::new()
        };
        let mut kept = vec![None; steps.len()];
        for (index, step) in steps.iter().enumerate() {
            let start = self.writes.len();
            let place = self.body.location_of(step.clause);
            if step.is_unread || self.body.unread == Some(place) {
                self.writes.push(Write::uncertain(Change::Unparsed, place));
            } else if step.mentions {
                self.add_writes(context, step, place);
            }
            let may_matter =
                start > 0 && self.writes.len() == start && (index <= last || may_go_back);
            if is_shared
                && may_matter
                && let Some(last) = self.unseen_write(context, step, &calls)
            {
                self.writes.push(Write {
                    last,
                    ..Write::uncertain(Change::Elsewhere, place)
                });
            }
            if step.mentions
                || self.writes.len() > start
                || Some(step.clause) == extra && step.role.has_code()
            {
                let before: State = [Source::Outside.into()].into();
                self.settings
                    .resize(self.writes.len(), (step.clause, Arc::clone(&before)));
                kept[index] = Some(self.stations.len());
                self.stations.push(Station {
                    step: step.clone(),
                    writes: start..self.writes.len(),
                    before,
                });
            }
        }
        kept
    }

    fn add_writes(&mut self, context: &Context<'_, 'a>, step: &Step<'a>, place: Location) {
        let code = step.code(context.program, &self.body);
        let mut walker = Walker {
            context,
            subject: &self.subject,
            is_mutable: self.is_mutable(),
            place,
            writes: Vec::new(),
            expansion: Expansion::new(context.program),
        };
        // Of the ways through the `#if`s of a statement, the first writes and the others add.
        let mut all_write = true;
        for (index, tokens) in code.iter().enumerate() {
            let count = walker.writes.len();
            walker.statement(tokens, index == 0 && !step.is_optional);
            if step.role == Role::Return {
                walker.returned(tokens);
            }
            all_write &= walker.writes.len() > count;
        }
        let settled = |write: Write<'a>| Write {
            is_certain: write.is_certain && all_write,
            ..write
        };
        self.writes.extend(walker.writes.into_iter().map(settled));
    }

    /// Where a step calls a function that could write to a global, or, for a member, changes
    /// anything: that may be the pointer which leads to it. `calls` are those of the body.
    fn unseen_write(
        &self,
        context: &Context<'_, 'a>,
        step: &Step<'a>,
        calls: &[usize],
    ) -> Option<Location> {
        let place = self.body.location_of(step.clause);
        let has_call = step.role.has_code() && calls.binary_search(&step.clause).is_ok();
        let is_member = step.role.has_code() && matches!(self.subject, Subject::Member { .. });
        let moves =
            |root| self.body.last_touch(root, step.clause, Touch::Changed) == Some(step.clause);
        if is_member && !step.mentions && self.subject.root().is_some_and(moves) {
            return Some(place);
        } else if has_call && step.is_as_written() || !has_call && !is_member {
            return has_call.then_some(place);
        }
        let may_write = |name: &Token| match context.lexicon.builder(&name.text) {
            Some(builder) => is_member && builder.target_argument.is_some(),
            None => !name.is_keyword() && !context.knows(&name.text),
        };
        let end_of_write = |tokens: &[Token], at: usize| match &*tokens[at].text {
            "(" if tokens[at - 1].is_name() && may_write(&tokens[at - 1]) => closing(tokens, at),
            "=" | "++" | "--" | "+=" if is_member => Some(tokens.len() - 1),
            _ => None,
        };
        let code = step.code(context.program, &self.body);
        code.iter().find_map(|tokens| {
            let end = (1..tokens.len())
                .filter_map(|at| end_of_write(tokens, at))
                .min()?;
            Some(tokens[end].location)
        })
    }

    fn follow(
        &mut self,
        context: &Context<'_, 'a>,
        steps: &[Step<'a>],
        kept: &[Option<usize>],
        outlives: bool,
    ) {
        let interest = |index: usize| Interest {
            is_kept: kept[index].is_some(),
            stops: context.stops(&self.body, steps, index),
        };
        let mut interests: Vec<_> = (0..steps.len()).map(interest).collect();
        let Some(mut graph) = Graph::new(steps, &interests, outlives) else {
            self.writes
                .push(Write::uncertain(Change::Unparsed, self.body.region));
            self.settings.push(Default::default());
            return self.settle_all(self.everything());
        };
        if steps.iter().any(|step| step.is_disorderly)
            && self.writes.iter().all(|it| !it.change.extends())
        {
            return self.settle_all(self.everything());
        }
        let callee_in = |clause: usize| {
            let start = self.settings.partition_point(|it| it.0 < clause);
            let mut writes =
                (start..self.writes.len()).take_while(|&it| self.settings[it].0 == clause);
            writes.find_map(|index| match &self.writes[index].change {
                Change::Passed { call, .. } => call.first(),
                _ => None,
            })
        };
        let knowledge = Knowledge::new((context, &self.body), steps, &graph, callee_in);
        if knowledge.has_flags() {
            (0..)
                .zip(&mut interests)
                .for_each(|(index, it)| it.is_kept |= knowledge.needs(index));
            graph = Graph::new(steps, &interests, outlives).unwrap_or(graph);
        }
        let run = |step: usize, state: &State| {
            let writes = kept[step].map_or(0..0, |it| self.stations[it].writes.clone());
            let written = writes.fold(Arc::clone(state), |state, index| {
                reach::after(&state, &self.writes, index)
            });
            knowledge.after(step, written)
        };
        let Some(states) = reach::states(&graph, run, |step| knowledge.test(step)) else {
            return self.settle_all([Source::TooMany.into()].into());
        };
        self.settle_all(State::default());
        self.has_loops = graph.has_loops();
        for (point, state) in graph.0.iter().zip(states) {
            if let Action::Step(step) = point.action
                && let Some(station) = kept[step]
            {
                let mut state = knowledge.lasting(Arc::clone(&state), steps[step].clause);
                self.stations[station].before = Arc::clone(&state);
                for index in self.stations[station].writes.clone() {
                    self.settings[index].1 = Arc::clone(&state);
                    state = reach::after(&state, &self.writes, index);
                }
            }
            self.exit = state;
        }
    }

    fn settle_all(&mut self, state: State) {
        let stations = self.stations.iter_mut().map(|it| &mut it.before);
        let writes = self.settings.iter_mut().map(|it| &mut it.1);
        stations
            .chain(writes)
            .chain([&mut self.exit])
            .for_each(|it| *it = Arc::clone(&state));
    }
}
