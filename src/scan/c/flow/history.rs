//! The flow of one subject through one body, and what can be asked of it.

use std::ops::Range;
use std::sync::Arc;

use super::change::{Change, Write, is_terminator};
use super::reach::{self, Reaching, Source, State};
use super::subject::Subject;
use crate::c::{Body, Declarator, Location, Step, Token};
use crate::scan::c::context::Context;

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
    pub(super) stations: Vec<Station<'a>>,
    /// The state in which the function returns. It is known for a subject that outlives the call.
    pub exit: State,
    /// Whether it is a pointer that is stepped, and so may point at any element.
    pub is_moved: bool,
    pub(super) has_loops: bool,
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

pub(super) struct Station<'a> {
    pub step: Step<'a>,
    pub writes: Range<usize>,
    pub before: State,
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

    /// Whether its characters, or its elements, can be changed through it.
    pub fn is_mutable(&self) -> bool {
        let is_table = |it: &Declarator| {
            it.pointers + it.arrays > 1
                && !it.is_constant()
                && matches!(self.subject, Subject::Variable(_))
        };
        self.declarator
            .as_ref()
            .is_none_or(|it| !it.has_constant_content() || is_table(it))
    }

    /// Whether it is a pointer through which characters or elements are changed. Cutting a text
    /// short does not count.
    pub fn changes_content(&self) -> bool {
        self.writes.iter().any(|write| match &write.change {
            Change::Element { value, .. } => !is_terminator(value),
            change => matches!(change, Change::Built { .. }),
        })
    }

    /// The same, or whether it is handed to code that could.
    pub fn may_change_content(&self) -> bool {
        let is_handed_on = |write: &Write| {
            matches!(write.change, Change::Passed { .. } | Change::Unparsed) || write.change.lasts()
        };
        self.is_mutable() && (self.changes_content() || self.writes.iter().any(is_handed_on))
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
    pub(super) fn everything(&self) -> State {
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
}
