//! Where a function or a macro hands the texts that it is given.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::calls::{Call, literal, lone_name};
use crate::init::words::{WRITERS, has_own_words};

/// The names of standard error.
const STDERR: [&str; 2] = ["stderr", "STDERR_FILENO"];
/// What the name of a function that makes one text of another has in it.
const COPIERS: [&str; 8] = [
    "printf", "addf", "append", "format", "cpy", "cat", "dup", "gettext",
];

/// One parameter, or a buffer that it was put in, as an argument of another call.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Handoff {
    pub given: Given,
    pub receiver: String,
    pub argument: usize,
    pub is_to_stderr: bool,
}

/// What a name holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Given {
    pub parameter: usize,
    /// Whether it is all the later arguments too, as `__VA_ARGS__` is.
    pub has_rest: bool,
    /// Whether it only fills a hole in a sentence that is not its own.
    pub is_filling: bool,
}

impl Given {
    pub fn parameter(parameter: usize, has_rest: bool) -> Self {
        Self {
            parameter,
            has_rest,
            is_filling: false,
        }
    }
}

impl Handoff {
    /// That of a macro which puts a name before all that it is given.
    pub fn of_all(receiver: &str) -> Self {
        Self {
            given: Given::parameter(0, true),
            receiver: receiver.to_owned(),
            argument: 0,
            is_to_stderr: false,
        }
    }

    /// Which argument of the receiver a parameter becomes, if this hands it on.
    pub fn argument_for(&self, parameter: usize) -> Option<usize> {
        let later = parameter.checked_sub(self.given.parameter)?;
        (later == 0 || self.given.has_rest).then_some(self.argument + later)
    }
}

pub(super) fn is_stderr(name: &str) -> bool {
    STDERR.contains(&name)
}

/// Those of the calls of one body. A body that `names_stderr` may
/// keep that stream in a variable.
pub(super) fn handoffs(
    calls: &[Call],
    parameters: Vec<(String, Given)>,
    names_stderr: bool,
) -> Vec<Handoff> {
    let (mut holders, mut found) = (FxHashMap::<_, BTreeSet<_>>::default(), BTreeSet::new());
    for (name, given) in parameters {
        holders.entry(name).or_default().insert(given);
    }
    for call in calls {
        let (name, arguments) = (&*call.name.text, call.arguments());
        let is_writer = WRITERS.contains(&name);
        let is_to_stderr = is_writer && names_stderr
            || name == "write" && matches!(arguments[..], [[stream], ..] if stream.is("2"))
            || arguments
                .iter()
                .filter_map(|it| lone_name(it))
                .any(is_stderr);
        let is_copier = !is_writer && COPIERS.iter().any(|it| name.contains(it));
        let buffer = arguments
            .first()
            .and_then(|it| it.iter().find(|it| it.is_name()));
        let copy = call.target.as_ref().or(buffer).filter(|_| is_copier);
        let has_sentence = |tokens| literal(tokens).is_some_and(|it| has_own_words(it.text()));
        let sentence = arguments.iter().copied().position(has_sentence);
        for (argument, tokens) in arguments.iter().enumerate() {
            let held = tokens.iter().filter_map(|it| holders.get(&*it.text));
            let held: BTreeSet<_> = held.flatten().copied().collect();
            for mut given in held {
                given.is_filling |= sentence.is_some_and(|at| at < argument);
                found.insert(Handoff {
                    given,
                    receiver: name.to_owned(),
                    argument,
                    is_to_stderr,
                });
                if let Some(copy) = copy {
                    holders
                        .entry(copy.text.to_string())
                        .or_default()
                        .insert(given);
                }
            }
        }
    }
    Vec::from_iter(found)
}
