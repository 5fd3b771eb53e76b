//! Follows an expression back to the texts that it can have.
//!
//! `step` passes through all that only hands a value on: variables, branches, constants, calls.
//! `list` and `element` find the items of arrays and hashes, `text` evaluates what is left, and
//! `join` decides which parts of a string are its words and which are holes.

mod condition;
mod element;
mod join;
mod list;
mod step;
mod text;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub(super) use join::has_letters;
pub(super) use text::Diagnostic;

use super::program::{Program, Spot};
use crate::message::Value;
use crate::perl::{File, Id, WriteId};
use list::Items;

/// Variables, operators and calls between a message and its text.
const MOST_STEPS: usize = 256;
/// Steps in all, for one message.
const MOST_WORK: usize = 50_000;

/// That a sub is taken to be called by this call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Binding {
    pub sub: Spot,
    pub call: Spot,
}

/// What a caller must pass for it to count as words of a message that has some of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Passed {
    #[default]
    Phrase,
    AnyText,
}

/// A file, and the calls that led into the code at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Scope {
    file: usize,
    frame: Option<usize>,
}

#[derive(Clone, Copy)]
struct Frame {
    sub: Spot,
    call: Id,
    caller: Scope,
}

/// Something that has a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Term {
    Node(Scope, Id),
    Write(Scope, WriteId),
    /// An argument of a sub whose caller is not known.
    Parameter(Spot),
    Undefined,
    Unknown,
}

pub(super) struct Tracer<'p> {
    program: &'p Program<'p>,
    /// The values that are the same for every message.
    settled: FxHashMap<Term, Value>,
    /// The same for hashes.
    tables: FxHashMap<Term, Rc<Table>>,
    run: Run,
}

/// A hash, as a list of pairs gives it.
#[derive(Default)]
struct Table {
    values: Vec<Term>,
    /// Indexes into `values`.
    by_key: FxHashMap<String, Vec<usize>>,
    at_any_key: Vec<usize>,
}

/// What holds while one message is traced.
#[derive(Default)]
struct Run {
    frames: Vec<Frame>,
    passed: Passed,
    /// A write that is being evaluated has no value yet.
    values: FxHashMap<Term, Option<(Value, Reliance)>>,
    lists: FxHashMap<Term, (Items, Reliance)>,
    /// The subs whose parameters were met. A [`Value::parameter`] has an index into these.
    open: Vec<Spot>,
    reliance: Reliance,
    depth: usize,
    work: usize,
    effort: Effort,
}

/// Which values in a worded text are followed. A message that takes too long gets the next.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Effort {
    #[default]
    All,
    /// Those that stand where a caller's message could.
    Clauses,
    None,
}

/// What a value depends on besides its own code.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Reliance {
    #[default]
    Nothing,
    /// A cycle or a limit cut it short, which might not happen from another start.
    Cut,
    Arguments,
}

impl<'p> Tracer<'p> {
    pub fn new(program: &'p Program<'p>) -> Self {
        Self {
            program,
            settled: FxHashMap::default(),
            tables: FxHashMap::default(),
            run: Run::default(),
        }
    }

    /// Starts on the code of `file`, as it is reached through `bindings`, the innermost first.
    fn start(&mut self, file: usize, bindings: &[Binding], passed: Passed) -> Scope {
        self.run = Run {
            passed,
            ..Run::default()
        };
        let enter = |frame, binding: &Binding| {
            let caller = Scope {
                file: binding.call.file,
                frame,
            };
            self.run.frames.push(Frame {
                sub: binding.sub,
                call: binding.call.id,
                caller,
            });
            Some(self.run.frames.len() - 1)
        };
        Scope {
            file,
            frame: bindings.iter().rev().fold(None, enter),
        }
    }

    /// The sub that a parameter in the last value belongs to.
    pub fn open_sub(&self, index: usize) -> Option<Spot> {
        self.run.open.get(index).copied()
    }

    fn file(&self, scope: Scope) -> &'p File {
        self.program.file(scope.file)
    }

    /// Does `work` one step further from the message, unless that passes a limit.
    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.run.work += 1;
        if self.run.depth == MOST_STEPS || self.is_exhausted() {
            self.rely_on(Reliance::Cut);
            return None;
        }
        self.run.depth += 1;
        let result = work(self);
        self.run.depth -= 1;
        Some(result)
    }

    fn is_exhausted(&self) -> bool {
        self.run.work > MOST_WORK
    }

    fn rely_on(&mut self, reliance: Reliance) {
        self.run.reliance = self.run.reliance.max(reliance);
    }

    /// The result of `work`, with what it alone relies on.
    fn watching<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Reliance) {
        let outer = std::mem::take(&mut self.run.reliance);
        let result = (work(self), self.run.reliance);
        self.rely_on(outer);
        result
    }
}
