//! Which writes of a variable can be live where it is read.
//!
//! One walk over a file follows its scopes and its control flow, and links each read to a
//! [`Write`]. Nothing is evaluated, so the cost is that of the walk.

mod control;
mod loops;
mod state;
mod store;

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::outline::Outline;
use super::tree::{Id, Sigil, Tree};
use state::{Mark, State, VariableId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WriteId(u32);

/// How a variable came by its value.
#[derive(Debug)]
pub(crate) enum Write {
    Undefined,
    /// It is a package variable, as other files may have left it.
    Global(Sigil, Box<str>),
    /// It holds an error that was caught.
    Caught,
    /// It is the `@_` of this sub.
    Arguments(Id),
    Assigned(Id),
    Item {
        list: WriteId,
        index: usize,
    },
    /// What is left of a list without its first items.
    Rest {
        list: WriteId,
        from: usize,
    },
    /// It is each item of this list in turn.
    Each(Id),
    /// By `.=`, or for an array by `push`.
    Appended {
        before: WriteId,
        tail: Id,
    },
    /// By `unshift`.
    Prepended {
        before: WriteId,
        head: Id,
    },
    /// By a loop that appends any of these tails, any number of times.
    Grown {
        before: WriteId,
        tails: Vec<Id>,
    },
    /// An element was set, of the variable or of what it refers to.
    Stored {
        before: WriteId,
        key: Id,
        value: WriteId,
    },
    /// This node may have done anything to it.
    Changed {
        before: WriteId,
        by: Id,
    },
    /// The code is only reached if it passes a test.
    Tested(WriteId, Test),
    Any(Vec<Case>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    IsTrue,
    IsReference,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Case {
    pub write: WriteId,
    /// The way through a branch that leads to it, if there is just one.
    pub way: Option<Way>,
}

/// One way through a `Branch`, or through an `And` or an `Or` of two operands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    pub fork: Id,
    /// The index of its arm. One past the last is the way that takes none.
    pub arm: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Flow {
    writes: Vec<Write>,
    /// For each variable that is read, and each `shift`.
    reads: FxHashMap<Id, WriteId>,
    /// What each sub, and the block of each `eval`, gives to `return`.
    returns: FxHashMap<Id, Vec<Id>>,
    /// What other files can see of the package variables, by their full names.
    globals: FxHashMap<(Sigil, Box<str>), WriteId>,
}

/// The walk.
struct Walker<'a> {
    tree: &'a Tree,
    text: &'a str,
    outline: &'a Outline,
    never_returns: &'a dyn Fn(&str) -> bool,
    state: State<'a>,
    body: Body,
    /// The variable that a scalar was last given a reference to, or was copied from.
    referents: FxHashMap<VariableId, VariableId>,
}

/// The sub that is being walked, or the code outside any.
#[derive(Default)]
struct Body {
    sub: Option<Id>,
    start: Mark,
    /// The innermost `eval` block that is open in it.
    attempt: Option<Id>,
    has_goto: bool,
    /// The labels so far, and where the innermost loop starts.
    labels: FxHashMap<String, Mark>,
    loop_start: Mark,

    /// How many jumps so far go to the end of a loop, and how many may leave more than one.
    loop_jumps: usize,
    far_jumps: usize,
}

impl Flow {
    /// `never_returns` knows the functions that throw, by the names that calls give them.
    pub(super) fn new(
        tree: &Tree,
        root: Id,
        text: &str,
        outline: &Outline,
        never_returns: &dyn Fn(&str) -> bool,
    ) -> Self {
        let mut walker = Walker {
            tree,
            text,
            outline,
            never_returns,
            state: State::default(),
            body: Body::default(),
            referents: FxHashMap::default(),
        };
        walker.catch();
        walker.walk(root);
        walker.state.finish()
    }

    pub fn read_at(&self, id: Id) -> Option<WriteId> {
        self.reads.get(&id).copied()
    }

    pub fn returns_of(&self, sub: Id) -> &[Id] {
        self.returns.get(&sub).map_or(&[], Vec::as_slice)
    }

    pub fn global(&self, sigil: Sigil, name: &str) -> Option<WriteId> {
        self.globals.get(&(sigil, name.into())).copied()
    }
}

impl Index<WriteId> for Flow {
    type Output = Write;

    fn index(&self, id: WriteId) -> &Write {
        &self.writes[id.0 as usize]
    }
}

impl From<WriteId> for Case {
    fn from(write: WriteId) -> Self {
        Self { write, way: None }
    }
}
