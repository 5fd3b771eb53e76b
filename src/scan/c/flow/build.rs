//! The flow of one subject through one body.

use std::ops::Range;
use std::sync::Arc;

use super::knowledge::Knowledge;
use super::reach::{self, Reaching, Source, State};
use super::subject::Subject;
use super::writes::{Change, Walker, Write};
use crate::c::{
    Action, Body, Declarator, Expansion, Graph, Interest, Location, Memo, Slicer, Step, Token, Uses,
};
use crate::scan::c::context::Context;

/// After one of these, any later write may have happened.
const RETURNS_TWICE: [&str; 3] = ["setjmp", "_setjmp", "sigsetjmp"];
/// How many writes are looked through to tell whether an append is in a loop.
const LONGEST_LOOP: usize = 256;

pub(in crate::scan::c) struct Flow<'a> {
    pub body: Arc<Body<'a>>,
    pub subject: Subject,
    pub home: Home,
    /// That of a local variable or a parameter.
    pub declarator: Option<Declarator<'a>>,
    pub writes: Vec<Write<'a>>,
    /// For each write, its clause and the state before it.
    pub settings: Vec<(usize, State)>,
    /// The steps that were kept, in order.
    stations: Vec<Station<'a>>,
    /// The state in which the function returns. It is known for a subject that outlives the call.
    pub exit: State,
    /// Whether it is a pointer that is stepped, and so may point at any element.
    pub is_moved: bool,
    has_loops: bool,
}

/// What a name is to its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::scan::c) enum Home {
    Local,
    /// A local that keeps its value between calls.
    Static,
    Parameter(usize),
    /// A global, a member, or a name that a macro leaves to its users.
    Outer,
}

struct Station<'a> {
    step: Step<'a>,
    writes: Range<usize>,
    before: State,
}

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
            self.build(&body, &uses, subject, (variable, extra)).into()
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
        work(&Slicer {
            program: self.context.program,
            bodies: &self.context.bodies,
            body,
            name,
            is_known: &|callee| self.context.knows(callee),
        })
    }

    fn build(
        &self,
        body: &Arc<Body<'a>>,
        uses: &Uses<'a>,
        subject: &Subject,
        (variable, extra): (Option<usize>, Option<usize>),
    ) -> Flow<'a> {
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
            _ => match self.context.parameter(body, subject.name()) {
                Some((index, declarator)) => (Home::Parameter(index), declarator),
                None => (Home::Outer, None),
            },
        };
        let mut flow = Flow {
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
        let steps = self.with_slicer(body, subject.name(), |slicer| {
            slicer.steps(uses, variable, reach)
        });
        let kept = flow.add_stations(self.context, &steps, extra);
        flow.is_moved = flow
            .writes
            .iter()
            .any(|it| matches!(it.change, Change::Moved));
        if !flow.writes.is_empty() {
            flow.follow(self.context, &steps, &kept, outlives);
        }
        flow
    }
}

impl<'a> Flow<'a> {
    /// The writes that can be live where `name` is read in a clause. Where a macro repeats that
    /// token, `focus` is another token of the same statement.
    pub fn state_at(
        &self,
        context: &Context<'_, 'a>,
        clause: usize,
        name: Location,
        focus: Location,
    ) -> State {
        let start = self.stations.partition_point(|it| it.step.clause < clause);
        let stations = self.stations[start..]
            .iter()
            .take_while(|it| it.step.clause == clause);
        let position = |station: &Station<'a>, wanted: Location| {
            let code = station.step.code(context.program, &self.body);
            code.iter()
                .find_map(|tokens| tokens.iter().position(|it| it.location == wanted))
        };
        let rank =
            |it: &&Station<'a>| (position(it, name).is_none(), position(it, focus).is_none());
        let Some(station) = stations.min_by_key(rank) else {
            return self.everything();
        };
        let mut state = Arc::clone(&station.before);
        if !station.writes.is_empty() {
            let read = position(station, name)
                .or_else(|| position(station, focus))
                .unwrap_or(0);
            for index in station.writes.clone() {
                if position(station, self.writes[index].last).is_some_and(|end| end < read) {
                    state = reach::after(&state, &self.writes, index);
                }
            }
        }
        if state.is_empty() {
            self.everything()
        } else {
            state
        }
    }

    /// The tokens of its subject, if that is a member.
    pub fn path(&self, context: &Context<'_, 'a>) -> Vec<Token<'a>> {
        let codes = self
            .stations
            .iter()
            .map(|it| it.step.code(context.program, &self.body));
        let mut paths = codes.filter_map(|code| {
            code.iter()
                .find_map(|tokens| Some(self.subject.path_in(tokens)?.to_vec()))
        });
        paths.next().unwrap_or_default()
    }

    /// What other functions can see of a subject that outlives the call.
    pub fn published(&self) -> State {
        let is_call = |it: &(&Write, _)| matches!(it.0.change, Change::Elsewhere);
        let at_calls = self
            .writes
            .iter()
            .zip(&self.settings)
            .filter(is_call)
            .map(|it| &it.1.1);
        // A pointer may be read by a call that comes before its next write.
        let assigned = (0..self.writes.len())
            .filter(|&it| matches!(self.writes[it].change, Change::Assigned(_)));
        let all = at_calls
            .chain([&self.exit])
            .flat_map(|state| state.iter().map(|it| it.source));
        let all = all
            .chain(assigned.map(Source::Write))
            .filter(|it| *it != Source::Outside);
        reach::merged(all.map(Reaching::from).collect())
    }

    pub fn is_of_same_variable(&self, other: &Self) -> bool {
        let declared = |flow: &Self| flow.declarator.as_ref().map(|it| it.name.location);
        declared(self) == declared(other)
    }

    /// Whether its characters can be changed through it.
    pub fn is_mutable(&self) -> bool {
        !self
            .declarator
            .as_ref()
            .is_some_and(Declarator::has_constant_content)
    }

    /// If an append can run again on its own result, the writes that the first round starts from.
    pub fn start_of_loop(&self, append: usize) -> Option<Vec<Source>> {
        let is_link = |index: usize| {
            !matches!(
                self.writes[index].change,
                Change::Assigned(_) | Change::Declared | Change::Built { appends: false, .. }
            )
        };
        let earlier = |index: usize| self.settings[index].1.iter().map(|it| it.source);
        let leads_to = |from: usize, goal: usize| {
            let (mut seen, mut at) = (vec![from], 0);
            while let Some(&index) = seen.get(at).filter(|_| at < LONGEST_LOOP) {
                for source in earlier(index) {
                    match source {
                        Source::Write(it) if it == goal => return true,
                        Source::Write(it) if is_link(it) && !seen.contains(&it) => seen.push(it),
                        _ => {}
                    }
                }
                at += 1;
            }
            false
        };
        (self.writes[append].change.extends() && self.has_loops && leads_to(append, append))
            .then_some(())?;
        let (mut inside, mut starts, mut at) = (vec![append], Vec::new(), 0);
        while let Some(&index) = inside.get(at) {
            for source in earlier(index) {
                match source {
                    Source::Write(it) if inside.contains(&it) => {}
                    Source::Write(it) if is_link(it) && leads_to(it, append) => inside.push(it),
                    _ => starts.push(source),
                }
            }
            at += 1;
        }
        starts.sort();
        starts.dedup();
        Some(starts)
    }

    /// Any write at all, for where the order of the code cannot be told.
    fn everything(&self) -> State {
        let writes = (0..self.writes.len())
            .filter(|&it| !matches!(self.writes[it].change, Change::Elsewhere));
        reach::merged(
            writes
                .map(Source::Write)
                .chain([Source::Outside])
                .map(Reaching::from)
                .collect(),
        )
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
        let mut kept = vec![None; steps.len()];
        for (index, step) in steps.iter().enumerate() {
            let start = self.writes.len();
            let place = self.body.location_of(step.clause);
            if step.mentions {
                self.add_writes(context, step, place);
            } else if self.home == Home::Outer
                && start > 0
                && index < last
                && self.may_write_unseen(context, step)
            {
                let (change, is_certain) = (Change::Elsewhere, false);
                self.writes.push(Write {
                    change,
                    location: place,
                    last: place,
                    is_certain,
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
            all_write &= walker.writes.len() > count;
        }
        let settled = |write: Write<'a>| Write {
            is_certain: write.is_certain && all_write,
            ..write
        };
        self.writes.extend(walker.writes.into_iter().map(settled));
    }

    /// Whether a step calls a function that could write to a global, or, for a member, changes
    /// anything: that may be the pointer which leads to it.
    fn may_write_unseen(&self, context: &Context<'_, 'a>, step: &Step<'a>) -> bool {
        let is_member = matches!(self.subject, Subject::Member { .. });
        let may_write = |pair: &[Token]| match &*pair[1].text {
            "(" => pair[0].is_name() && !pair[0].is_keyword() && !context.knows(&pair[0].text),
            sign => is_member && matches!(sign, "=" | "++" | "--" | "+="),
        };
        step.role.has_code()
            && step
                .code(context.program, &self.body)
                .iter()
                .any(|it| it.windows(2).any(may_write))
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
            let (change, location) = (Change::Unparsed, self.body.region);
            self.writes.push(Write {
                change,
                location,
                last: location,
                is_certain: false,
            });
            self.settings.push(Default::default());
            return self.settle_all(self.everything());
        };
        if RETURNS_TWICE.iter().any(|name| self.body.mentions(name))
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
