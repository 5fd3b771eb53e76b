//! Carrying the live writes through the graph of a function.

use std::sync::Arc;

use super::change::{Change, Write};
use crate::c::{Action, Graph};
use crate::message::{Fact, Facts, MOST_TEXTS};

/// Over all the points of one function. It bounds both the time and the memory.
const MOST_ENTRIES: usize = 2_000_000;

/// Where a value can come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::scan::c) enum Source {
    /// More writes than can be followed. It takes the place of all others.
    TooMany,
    /// It had the value before the function, or got it from code that is not here.
    Outside,
    Write(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::scan::c) struct Reaching {
    pub source: Source,
    /// What holds on every way from there.
    pub facts: Facts,
    /// Whether some way goes round a loop, after which a condition may have another outcome.
    pub is_stale: bool,
}

/// In order of source. It is empty where control cannot come.
pub(in crate::scan::c) type State = Arc<[Reaching]>;

impl From<Source> for Reaching {
    fn from(source: Source) -> Self {
        Self {
            source,
            facts: Facts::default(),
            is_stale: false,
        }
    }
}

/// The state after the write with this index.
pub(super) fn after(state: &State, writes: &[Write], index: usize) -> State {
    let write = &writes[index];
    let mut facts = state.first().map(|it| it.facts.clone()).unwrap_or_default();
    state.iter().for_each(|other| facts.or(&other.facts));
    let source = match write.change {
        Change::Elsewhere => Source::Outside,
        _ => Source::Write(index),
    };
    let stays = |it: &&Reaching| {
        !write.is_certain || matches!(it.source, Source::Write(it) if writes[it].change.lasts())
    };
    let new = Reaching {
        facts,
        ..source.into()
    };
    merged(state.iter().filter(stays).cloned().chain([new]).collect())
}

/// The state before each point, unless that takes too long. `run` gives the state after a step.
pub(super) fn states(
    graph: &Graph,
    run: impl Fn(usize, &State) -> State,
    fact: impl Fn(usize) -> Option<Fact>,
) -> Option<Vec<State>> {
    let points = &graph.0;
    let (mut before, mut after) = (
        vec![State::default(); points.len()],
        vec![State::default(); points.len()],
    );
    // Whether the state after each point changed at its last turn.
    let mut is_new = vec![true; points.len()];
    let (has_loops, mut entries) = (graph.has_loops(), 0);
    for round in 0.. {
        for (index, point) in points.iter().enumerate() {
            if round > 0 && !point.sources.iter().any(|&it| is_new[it as usize]) {
                is_new[index] = false;
                continue;
            }
            before[index] = match point.sources[..] {
                [] if index == 0 => [Source::Outside.into()].into(),
                [only] if (only as usize) < index => Arc::clone(&after[only as usize]),
                _ => {
                    let arriving = point.sources.iter().flat_map(|&source| {
                        after[source as usize].iter().map(move |it| {
                            match source as usize >= index {
                                true => Reaching {
                                    is_stale: true,
                                    ..it.source.into()
                                },
                                false => it.clone(),
                            }
                        })
                    });
                    merged(arriving.collect())
                }
            };
            let state = match point.action {
                Action::Step(step) => run(step, &before[index]),
                Action::Outcome(step, outcome) => match fact(step) {
                    Some(fact) => {
                        assuming(&before[index], if outcome { fact } else { fact.negated() })
                    }
                    None => Arc::clone(&before[index]),
                },
                Action::Nothing => Arc::clone(&before[index]),
            };
            entries += state.len() + 1;
            (entries < MOST_ENTRIES).then_some(())?;
            is_new[index] = has_loops && state != after[index];
            after[index] = state;
        }
        if !is_new.contains(&true) {
            break;
        }
    }
    Some(before)
}

pub(super) fn forgetting(state: &State, subject: u64) -> State {
    let mut entries = state.to_vec();
    entries.iter_mut().for_each(|it| it.facts.forget(subject));
    entries.into()
}

pub(super) fn assuming(state: &State, fact: Fact) -> State {
    let known = |it: &Reaching| {
        Some(Reaching {
            facts: it.facts.and_all(&[fact])?,
            ..*it
        })
    };
    let left: State = state.iter().filter_map(known).collect();
    // A branch that seems impossible was still written to be run.
    if left.is_empty() {
        Arc::clone(state)
    } else {
        left
    }
}

pub(super) fn merged(mut entries: Vec<Reaching>) -> State {
    entries.sort_by_key(|it| it.source);
    entries.dedup_by(|later, earlier| {
        let is_same = later.source == earlier.source;
        if is_same {
            earlier.facts.or(&later.facts);
            earlier.is_stale |= later.is_stale;
        }
        is_same
    });
    match entries.first() {
        Some(first) if first.source == Source::TooMany || entries.len() > MOST_TEXTS => {
            [Source::TooMany.into()].into()
        }
        _ => entries.into(),
    }
}
