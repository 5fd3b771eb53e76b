//! The state of one evaluation: where it stands, what it has learnt, and its limits.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::c::{Expansion, Fault, Location};
use crate::message::{Cause, Parameter, Text, Value};
use crate::scan::c::context::Context;
use crate::scan::c::flow::Flows;

/// The expressions that one call may lead through, and one of its holes.
const MOST_WORK: usize = Fault::MAX_WORK;
const MOST_WORK_FOR_A_HOLE: usize = 2_000;
/// What is left to a call once it is sure to be dynamic.
const MOST_WORK_WHEN_LOST: usize = 1_000;
/// The calls of a file share so much work, and each adds its own. That keeps the cost linear.
const WORK_OF_A_FILE: usize = 20 * MOST_WORK;
const WORK_OF_A_CALL: usize = 200;
/// How often a function that calls itself is read again with what it gave the last time.
const MOST_ROUNDS: usize = 3;

pub(super) type Outcome = Result<Value, Fault>;

/// Reads the arguments of one call.
pub(in crate::scan::c) struct Evaluator<'e, 'c, 'a> {
    pub context: &'e Context<'c, 'a>,
    pub flows: &'e Flows<'e, 'c, 'a>,
    pub expansion: Expansion<'a>,
    pub call: Location,
    /// Where the tokens that are being read take their macros and variables from.
    pub place: Location,
    /// The token that tells which statement is meant, if a macro at that place has several.
    pub focus: Location,
    pub holes: Holes,
    pub aim: Aim,
    /// Whether the trail has been lost somewhere, so that a wide search would hardly pay.
    pub(super) is_lost: bool,
    /// What became of the search for the struct whose member is being read.
    pub(super) object: ObjectSearch,
    memory: &'e mut Memory,
    work_left: usize,
    depth: usize,
    visiting: Vec<Visit>,
    /// The outermost visit that has been met again, on which any result since then depends.
    cycle: Option<usize>,
    /// How many builders are being read.
    pub(super) builders: usize,
}

/// How far the values of holes are followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::scan::c) enum Holes {
    Open,
    /// As far as they are written out: through no variable, member or function.
    AtHand,
    Followed,
}

/// What the texts that are being read are wanted for, from the most demanding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::scan::c) enum Aim {
    /// Each that can be found, even if others cannot.
    Message,
    /// All or none, since one hole would stand for them all.
    Part,
    /// The same, and only if they are few.
    Hole,
    /// None at all.
    Nothing,
}

/// What is wanted of an expression.
#[derive(Clone, Debug, Default)]
pub(in crate::scan::c) struct Ask {
    /// What is taken from its value to get the text, the first step last.
    pub path: SmallVec<[Selector; 2]>,
    /// Where a pointer is read, if this is what was assigned to it. A buffer counts as it is there.
    pub read_at: Option<Location>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::scan::c) enum Selector {
    /// With its number and its spelling, if it is a constant.
    Index(Option<i64>, Option<String>),
    Member(String),
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ObjectSearch {
    /// It may be any struct of its type.
    pub is_lost: bool,
    /// One that was found can be assigned to.
    pub is_mutable: bool,
}

/// Something that is read once for each file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Topic {
    /// A write, by the address of its flow and its index there.
    Write(usize, usize),
    Returned(Location),
    /// What the function with this body leaves in an argument, and whether that is an address.
    Left(Location, usize, bool),
    Passed(Location, Option<usize>, bool),
    Global(Location),
    Member(Location),
}

/// What the calls of one file have learnt. Files do not share it, so that what a call finds
/// within its limits does not depend on the threads.
#[derive(Default)]
pub(in crate::scan::c) struct Memory {
    values: FxHashMap<(Topic, Aim, Holes), Value>,
    /// The work that has been done beyond what each call added.
    debt: usize,
}

struct Visit {
    topic: Topic,
    path: SmallVec<[Selector; 2]>,
    builders: usize,
    /// What it is taken to be when it is met again.
    so_far: Value,
}

impl Ask {
    pub fn with(&self, selector: Selector) -> Self {
        let mut ask = self.clone();
        ask.path.push(selector);
        ask
    }

    pub(super) fn is_for_member(&self) -> bool {
        self.path.iter().any(|it| matches!(it, Selector::Member(_)))
    }

    /// The first selector, and what is asked after it.
    pub(super) fn split(&self) -> Option<(Selector, Self)> {
        let mut rest = self.clone();
        Some((rest.path.pop()?, rest))
    }
}

impl Topic {
    pub fn passed(body: Location, parameter: Parameter) -> Self {
        Self::Passed(body, parameter.index, parameter.is_format)
    }
}

impl<'e, 'c, 'a> Evaluator<'e, 'c, 'a> {
    pub fn new(
        context: &'e Context<'c, 'a>,
        flows: &'e Flows<'e, 'c, 'a>,
        memory: &'e mut Memory,
        call: Location,
    ) -> Self {
        memory.debt = memory.debt.saturating_sub(WORK_OF_A_CALL);
        Self {
            context,
            flows,
            expansion: Expansion::new(context.program),
            call,
            place: call,
            focus: call,
            holes: Holes::Open,
            aim: Aim::Message,
            is_lost: false,
            object: ObjectSearch::default(),
            work_left: WORK_OF_A_FILE.saturating_sub(memory.debt).min(MOST_WORK),
            memory,
            depth: 0,
            visiting: Vec::new(),
            cycle: None,
            builders: 0,
        }
    }

    /// Whether a hole is being filled from what is written out alone.
    pub(super) fn stays_at_hand(&self) -> bool {
        self.aim == Aim::Hole && self.holes == Holes::AtHand
    }

    /// Whether some variable or function is being read, and not just the call.
    pub(super) fn is_within_trail(&self) -> bool {
        !self.visiting.is_empty()
    }

    /// Takes one more step along a trail.
    pub fn deeper<T>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.spend(1)?;
        self.deeper_without_work(step)
    }

    /// The call's own text is free, since other limits bound that.
    pub(super) fn spend(&mut self, work: usize) -> Result<(), Fault> {
        if !self.is_within_trail() {
            return Ok(());
        }
        let left = self.work_left.checked_sub(work);
        self.work_left = left.ok_or(Fault::TooMuchWork)?;
        self.memory.debt += work;
        Ok(())
    }

    /// The same for a step that the limit on expansion counts.
    pub(super) fn deeper_without_work<T>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.depth >= Fault::MAX_STEPS {
            return Err(Fault::TooIndirect);
        }
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    /// Reads code at another place, whose first token is at `focus`.
    pub fn at<T>(
        &mut self,
        place: Location,
        focus: Location,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = (self.place, self.focus);
        (self.place, self.focus) = (place, focus);
        let result = read(self);
        (self.place, self.focus) = outer;
        result
    }

    /// Reads something of which no more than `aim` is wanted.
    pub(super) fn aiming<T>(&mut self, aim: Aim, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.aim;
        self.aim = outer.max(aim);
        let result = read(self);
        self.aim = outer;
        result
    }

    /// Whether nothing more that is added to a value can make it of use. What is left of it then
    /// holds under every condition, since the texts of the others are not looked for.
    pub(super) fn settles(&self, value: &mut Value) -> bool {
        let is_useless = match self.aim {
            _ if value.is_beyond_limit() => return true,
            Aim::Message => false,
            Aim::Part => value.texts().iter().any(Text::is_unknown),
            Aim::Hole | Aim::Nothing => value.cannot_fill(),
        };
        if is_useless {
            *value = Value::unknown(Cause::Computed, None);
        }
        is_useless
    }

    /// Reads the value of a hole, with work of its own. What cannot be read leaves it a hole.
    pub(super) fn filling(&mut self, read: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        if self.holes == Holes::Open {
            return Ok(Value::default());
        }
        let (left, share) = (self.work_left, self.work_left.min(MOST_WORK_FOR_A_HOLE));
        let expansion =
            std::mem::replace(&mut self.expansion, Expansion::new(self.context.program));
        self.work_left = share;
        let value = self.aiming(Aim::Hole, read);
        let value = value.unwrap_or_else(|_| Value::unknown(Cause::Computed, None));
        (self.work_left, self.expansion) = (left - (share - self.work_left), expansion);
        Ok(value)
    }

    /// Reads something that a trail may come back to, and remembers it if `is_costly`.
    pub(super) fn visit(
        &mut self,
        topic: Topic,
        ask: &Ask,
        is_costly: bool,
        mut read: impl FnMut(&mut Self) -> Outcome,
    ) -> Outcome {
        let key = (topic, self.aim, self.holes);
        let is_remembered = is_costly && ask.path.is_empty();
        if let Some(value) = self.memory.values.get(&key).filter(|_| is_remembered) {
            return Ok(value.clone());
        }
        if let Some(index) = self.visiting.iter().position(|it| it.topic == key.0) {
            self.cycle = Some(self.cycle.map_or(index, |it| it.min(index)));
            // A text that is built from itself can grow without end, and so can a path.
            let visit = &self.visiting[index];
            let is_built_on = visit.builders != self.builders;
            return Ok(match key.0 {
                Topic::Left(..) if is_built_on => {
                    let cause = Cause::Limit("this adds to its text by calling itself".to_owned());
                    Value::beyond_limit(cause, Some(self.context.program.place(self.place)))
                }
                _ if is_built_on || visit.path != ask.path => {
                    self.lost(Cause::Changed, self.place, ask)
                }
                _ => visit.so_far.clone(),
            });
        }
        let (index, outer_cycle) = (self.visiting.len(), self.cycle.take());
        self.visiting.push(Visit {
            topic: key.0.clone(),
            path: ask.path.clone(),
            builders: self.builders,
            so_far: Value::default(),
        });
        let had_fair_share = self.work_left > MOST_WORK_FOR_A_HOLE / 2;
        let mut result = self.deeper(&mut read);
        // The next hole would fare no better.
        if result.is_err() && self.aim == Aim::Hole && had_fair_share && is_remembered {
            let unknown = Value::unknown(Cause::Computed, None);
            self.memory.values.insert(key.clone(), unknown);
        }
        // A function may call itself with other arguments.
        for _ in 0..MOST_ROUNDS {
            let Ok(value) = &result else { break };
            let has_grown = value.texts().len() > self.visiting[index].so_far.texts().len();
            if self.cycle.is_none()
                || !has_grown
                || !matches!(key.0, Topic::Returned(_) | Topic::Left(..))
            {
                break;
            }
            self.visiting[index].so_far = value.clone();
            result = self.deeper(&mut read);
        }
        self.visiting.pop();
        self.cycle.take_if(|it| *it >= index);
        if let (Ok(value), None, true) = (&result, self.cycle, is_remembered) {
            self.memory.values.insert(key, value.clone());
        }
        self.cycle = self.cycle.into_iter().chain(outer_cycle).min();
        result
    }

    /// Beyond the call itself, a limit only makes a value unknown.
    pub(super) fn guarded(
        &mut self,
        place: Location,
        read: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        if self.stays_at_hand() {
            return Ok(Value::unknown(Cause::Computed, None));
        }
        match read(self) {
            Err(fault) if self.visiting.is_empty() => {
                Ok(self.context.unknown(Cause::Limit(fault.to_string()), place))
            }
            result => result,
        }
    }

    /// The trail ends at `place`. If it was that of a struct, its type may still tell.
    pub(super) fn lost(&mut self, cause: Cause, place: Location, ask: &Ask) -> Value {
        if ask.is_for_member() {
            self.object.is_lost = true;
            return Value::default();
        }
        if self.aim != Aim::Message {
            return Value::unknown(cause, None);
        }
        self.is_lost = true;
        self.work_left = self.work_left.min(MOST_WORK_WHEN_LOST);
        self.context.unknown(cause, place)
    }

    /// All that `read` gives for some items, as far as it is wanted.
    pub(super) fn any_of<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut read: impl FnMut(&mut Self, T) -> Outcome,
    ) -> Outcome {
        let mut all = Value::default();
        for item in items {
            match read(self, item) {
                // The texts that have been found are still worth checking.
                Err(fault) if self.aim == Aim::Message && self.is_within_trail() => {
                    all.unite(self.lost(
                        Cause::Limit(fault.to_string()),
                        self.place,
                        &Ask::default(),
                    ));
                    break;
                }
                result => all.unite(result?),
            }
            if self.settles(&mut all) {
                break;
            }
        }
        Ok(all)
    }
}
