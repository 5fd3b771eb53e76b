//! The control flow of some steps, with all that cannot matter left out.
//!
//! The statements that are not kept are blanked, and so are the branches and loops that this
//! empties. No state is then carried through them, and their conditions are never read.

use rustc_hash::FxHashSet;

use super::marks::Role;
use super::uses::Step;

/// What a step is to the question that is being asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interest {
    pub is_kept: bool,
    /// Whether it is a call that does not return.
    pub stops: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Word {
    /// A statement that does nothing of interest.
    Blank,
    /// A step as a statement of its own, whatever its role.
    Plain(usize),
    Step(usize),
    /// A jump from which no way leads to anything of interest. It may be a step that is kept.
    Stop(Option<usize>),
}

impl Word {
    pub fn step(self) -> Option<usize> {
        match self {
            Self::Step(step) | Self::Plain(step) => Some(step),
            Self::Stop(step) => step,
            Self::Blank => None,
        }
    }

    /// That of its step, if it plays it.
    pub fn role(self, steps: &[Step]) -> Option<Role> {
        match self {
            Self::Step(index) => Some(steps[index].role),
            _ => None,
        }
    }
}

pub(super) struct Skeleton<'s, 'a> {
    steps: &'s [Step<'a>],
    interests: &'s [Interest],
    pub words: Vec<Word>,
}

impl<'s, 'a> Skeleton<'s, 'a> {
    /// `keeps_exits` is whether the state in which the function returns is of interest.
    pub fn new(steps: &'s [Step<'a>], interests: &'s [Interest], keeps_exits: bool) -> Self {
        let mut this = Self {
            steps,
            interests,
            words: Vec::new(),
        };
        let roles = || steps.iter().map(|step| step.role);
        // Past the last step of interest, only a jump back can lead to one.
        let last_kept = interests.iter().rposition(|it| it.is_kept).unwrap_or(0);
        let last_jump = roles()
            .rposition(|role| matches!(role, Role::Goto(_)))
            .unwrap_or(0);
        let end = if keeps_exits {
            steps.len()
        } else {
            this.end_of_loops(last_kept.max(last_jump))
        };
        let labels: FxHashSet<_> = roles()
            .take(end)
            .filter(|role| matches!(role, Role::Label(_)))
            .collect();

        let mut index = 0;
        while let Some(step) = steps.get(index) {
            let Interest { is_kept, stops } = interests[index];
            let word = match step.role {
                // One that may not be taken leaves the way on open.
                Role::Return if step.is_optional && !keeps_exits => Word::Plain(index),
                Role::Goto(_) if step.is_optional => Word::Step(index),
                Role::Simple if stops => Word::Stop(is_kept.then_some(index)),
                Role::Simple if !is_kept => Word::Blank,
                Role::Return if !keeps_exits => Word::Stop(is_kept.then_some(index)),
                Role::Goto(label)
                    if !labels.contains(&Role::Label(label)) && label != Default::default() =>
                {
                    Word::Stop(None)
                }
                // They are words of their `While`.
                Role::ForStart | Role::ForNext => {
                    index += 1;
                    continue;
                }
                Role::Open(_) => this
                    .end_of_idle_loop(index)
                    .map_or(Word::Step(index), |close| {
                        index = close;
                        Word::Blank
                    }),
                _ => Word::Step(index),
            };
            index += 1;
            this.push(word, steps.get(index).map(|it| it.role));
        }
        this
    }

    /// The first step from `start` that no loop around `start` holds.
    fn end_of_loops(&self, start: usize) -> usize {
        let is_loop = |step: &Step| matches!(step.role, Role::While(_) | Role::Do);
        let has_loops = self.steps.iter().take(start).any(is_loop);
        if has_loops {
            self.steps.len()
        } else {
            start + 1
        }
    }

    /// If a block is the body of a loop or a switch, and nothing in it matters, where it ends.
    fn end_of_idle_loop(&self, open: usize) -> Option<usize> {
        let head = self.words.last()?.role(self.steps)?;
        matches!(head, Role::While(_) | Role::Switch | Role::Do).then_some(())?;
        let mut depth = 0;
        for (index, step) in self.steps.iter().enumerate().skip(open) {
            match step.role {
                _ if self.interests[index].is_kept => return None,
                Role::Goto(_) | Role::Label(_) => return None,
                Role::Continue if head == Role::Switch => return None,
                Role::Open(_) => depth += 1,
                Role::Close(_) if depth == 1 => return Some(index),
                Role::Close(_) => depth -= 1,
                _ => {}
            }
        }
        None
    }

    /// Adds a word, and takes away what that shows to be idle. `next` is the role that follows.
    fn push(&mut self, word: Word, next: Option<Role>) {
        self.words.push(word);
        while let Some((count, replacement)) = self.reduction(next == Some(Role::Else)) {
            self.words.truncate(self.words.len() - count);
            self.words.extend(replacement);
        }
    }

    /// How many of the last words can go, and what takes their place.
    fn reduction(&self, is_before_else: bool) -> Option<(usize, Option<Word>)> {
        use Role::*;
        use Word::{Blank, Stop};
        let word = |back: usize| self.words.len().checked_sub(back).map(|at| self.words[at]);
        let role = |back: usize| word(back).and_then(|it| it.role(self.steps));
        let is_idle = |back: usize| matches!(word(back), Some(Word::Step(it)) if self.is_idle(it));
        let is_head = |back| {
            matches!(
                role(back),
                Some(If | BuildIf | Else | Switch | While(_) | Do)
            )
        };
        let last = word(1)?;
        let is_single = matches!(word(2), Some(Stop(_) | Word::Plain(_)))
            || matches!(role(2), Some(Simple | Return | Goto(_) | Break | Continue));
        Some(match (role(3), role(2), role(1)) {
            (_, Some(Open(_)), Some(Close(_))) => (2, Some(Blank)),
            (Some(Open(_)), _, Some(Close(_))) if is_single && role(4) != Some(Switch) => {
                (3, word(2))
            }
            (Some(Do), _, Some(Until(_))) if word(2) == Some(Blank) && is_idle(1) => {
                (3, Some(Blank))
            }
            (Some(Do), Some(Simple), Some(Until(Some(false)))) if is_idle(1) => (3, word(2)),
            (_, Some(Case | Default), Some(Case)) => (1, None),
            (_, Some(If | BuildIf), _)
                if matches!(last, Blank | Stop(None)) && is_idle(2) && !is_before_else =>
            {
                (2, Some(Blank))
            }
            _ if last != Blank => return None,
            (_, Some(Else), _) if !is_before_else => (2, None),
            (_, Some(While(_) | Switch), _) if is_idle(2) => (2, Some(Blank)),
            (_, Some(Switch), _) => (2, word(2)?.step().map(Word::Plain)),
            // What a head governs stays, with its labels.
            _ if !(2..)
                .find(|&back| !role(back).is_some_and(Role::is_label))
                .is_some_and(is_head) =>
            {
                (1, None)
            }
            _ => return None,
        })
    }

    fn is_idle(&self, head: usize) -> bool {
        let is_for = self
            .steps
            .get(head + 1)
            .is_some_and(|it| it.role == Role::ForNext);
        let parts = if is_for {
            head.saturating_sub(1)..head + 2
        } else {
            head..head + 1
        };
        self.interests[parts].iter().all(|it| !it.is_kept)
    }
}
