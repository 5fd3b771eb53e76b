//! The order in which steps can run, from the nesting of their skeleton.

use std::mem::{replace, take};

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::marks::{NameKey, Role};
use super::skeleton::{Interest, Skeleton, Word};
use super::uses::Step;

/// Statements that nest deeper count as unparsed.
const MOST_NESTED: usize = 200;

type Sources = SmallVec<[u32; 2]>;

/// Its points are in the order of the code, from the entry to the exit.
pub(crate) struct Graph(pub Vec<Point>);

pub(crate) struct Point {
    pub action: Action,
    /// The points that control comes from.
    pub sources: Sources,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Nothing,
    /// The step with this index runs.
    Step(usize),
    /// The condition of that step has this outcome.
    Outcome(usize, bool),
}

struct Builder<'b, 'a> {
    steps: &'b [Step<'a>],
    /// Those that are yet to be read.
    words: &'b [Word],
    points: Vec<Point>,
    /// Where control comes from, for the next point.
    current: Sources,
    /// The jumps that wait for the end of the innermost loop or switch, and for its next round.
    breaks: Sources,
    continues: Sources,
    exits: Sources,
    /// The head of the innermost switch, and whether it has a default.
    switch: (u32, bool),
    labels: FxHashMap<NameKey, Vec<u32>>,
    gotos: Vec<(NameKey, Sources)>,
    depth: usize,
}

impl Graph {
    /// Gives `None` if the steps do not nest. `keeps_exits` is whether the last point is wanted.
    pub fn new(steps: &[Step], interests: &[Interest], keeps_exits: bool) -> Option<Self> {
        let skeleton = Skeleton::new(steps, interests, keeps_exits);
        let mut builder = Builder {
            steps,
            words: &skeleton.words,
            points: Vec::new(),
            current: Sources::new(),
            breaks: Sources::new(),
            continues: Sources::new(),
            exits: Sources::new(),
            // A scope may start in the middle of a switch.
            switch: (0, false),
            labels: FxHashMap::default(),
            gotos: Vec::new(),
            depth: 0,
        };
        builder.add(Action::Nothing);
        while !builder.words.is_empty() {
            builder.statement()?;
        }
        for (label, sources) in take(&mut builder.gotos) {
            // A computed `goto` may reach any label.
            let computed = builder
                .labels
                .values()
                .filter(|_| label == NameKey::default());
            for &target in builder
                .labels
                .get(&label)
                .into_iter()
                .chain(computed)
                .flatten()
            {
                builder.points[target as usize]
                    .sources
                    .extend_from_slice(&sources);
            }
        }
        builder.current.append(&mut builder.exits);
        builder.add(Action::Nothing);
        Some(Self(builder.points))
    }

    pub fn has_loops(&self) -> bool {
        (0..)
            .zip(&self.0)
            .any(|(index, point)| point.sources.iter().any(|&it| it >= index))
    }
}

impl Builder<'_, '_> {
    fn add(&mut self, action: Action) -> u32 {
        let point = self.points.len() as u32;
        let sources = replace(&mut self.current, smallvec![point]);
        self.points.push(Point { action, sources });
        point
    }

    fn next_role(&self) -> Option<Role> {
        self.words.first()?.role(self.steps)
    }

    /// Passes the next word if it has a role that is wanted, and gives its step.
    fn next_if(&mut self, is_wanted: impl FnOnce(Role) -> bool) -> Option<usize> {
        self.next_role().filter(|&role| is_wanted(role))?;
        self.words.split_off_first()?.step()
    }

    fn statement(&mut self) -> Option<()> {
        self.depth += 1;
        (self.depth < MOST_NESTED).then_some(())?;
        while let Some(step) = self.next_if(Role::is_label) {
            self.label(step);
        }
        // A label may end a block. A scope may start within one, whose end then closes nothing.
        let closes = matches!(self.next_role(), Some(Role::Close(_))) && self.depth > 1;
        if !closes && let Some(&word) = self.words.split_off_first() {
            self.statement_from(word)?;
        }
        self.depth -= 1;
        Some(())
    }

    fn statement_from(&mut self, word: Word) -> Option<()> {
        let Word::Step(step) = word else {
            if let Some(step) = word.step() {
                self.add(Action::Step(step));
            }
            if let Word::Stop(_) = word {
                self.current.clear();
            }
            return Some(());
        };
        match self.steps[step].role {
            Role::Open(_) => self.block()?,
            Role::If | Role::BuildIf => self.choice(step)?,
            Role::While(_) => self.while_loop(step)?,
            Role::Do => self.do_loop()?,
            Role::Switch => self.switch(step)?,
            Role::Return | Role::Goto(_) | Role::Break | Role::Continue => self.jump(step),
            Role::Else => return None,
            _ => drop(self.add(Action::Step(step))),
        }
        Some(())
    }

    fn block(&mut self) -> Option<()> {
        let closes = |role| matches!(role, Role::Close(_));
        while !self.words.is_empty() && self.next_if(closes).is_none() {
            self.statement()?;
        }
        Some(())
    }

    fn label(&mut self, step: usize) {
        match self.steps[step].role {
            Role::Label(name) => {
                let point = self.add(Action::Nothing);
                self.labels.entry(name).or_default().push(point);
            }
            role => {
                self.current.push(self.switch.0);
                self.switch.1 |= role == Role::Default;
            }
        }
        self.add(Action::Step(step));
    }

    fn choice(&mut self, first: usize) -> Option<()> {
        let (mut ends, mut next) = (Sources::new(), Some(first));
        // A chain of `else if` may be of any length.
        while let Some(step) = next.take() {
            let test = self.add(Action::Step(step));
            self.add(Action::Outcome(step, true));
            self.statement()?;
            ends.extend(replace(&mut self.current, smallvec![test]));
            self.add(Action::Outcome(step, false));
            if self.next_if(|role| role == Role::Else).is_some() {
                next = self.next_if(|role| matches!(role, Role::If | Role::BuildIf));
                if next.is_none() {
                    self.statement()?;
                }
            }
        }
        self.current.extend(ends);
        Some(())
    }

    fn while_loop(&mut self, step: usize) -> Option<()> {
        let is_for = self
            .steps
            .get(step + 1)
            .is_some_and(|it| it.role == Role::ForNext);
        if is_for && let Some(start) = step.checked_sub(1) {
            self.add(Action::Step(start));
        }
        let test = self.add(Action::Step(step));
        let breaks = self.loop_body()?;
        if is_for {
            self.add(Action::Step(step + 1));
        }
        let again = replace(&mut self.current, breaks);
        self.points[test as usize].sources.extend(again);
        if self.steps[step].role != Role::While(Some(true)) {
            self.current.push(test);
        }
        Some(())
    }

    fn do_loop(&mut self) -> Option<()> {
        let top = self.add(Action::Nothing);
        let breaks = self.loop_body()?;
        let tail = self.next_if(|role| matches!(role, Role::Until(_)))?;
        let test = self.add(Action::Step(tail));
        match self.steps[tail].role {
            Role::Until(Some(false)) => {}
            role => {
                self.points[top as usize].sources.push(test);
                self.current.retain(|_| role != Role::Until(Some(true)));
            }
        }
        self.current.extend(breaks);
        Some(())
    }

    /// Gives the jumps that leave the loop.
    fn loop_body(&mut self) -> Option<Sources> {
        let (breaks, continues) = (take(&mut self.breaks), take(&mut self.continues));
        self.statement()?;
        self.current.extend(replace(&mut self.continues, continues));
        Some(replace(&mut self.breaks, breaks))
    }

    fn switch(&mut self, step: usize) -> Option<()> {
        let head = self.add(Action::Step(step));
        let (outer, breaks) = (
            replace(&mut self.switch, (head, false)),
            take(&mut self.breaks),
        );
        self.current.clear();
        self.statement()?;
        self.current.extend(replace(&mut self.breaks, breaks));
        let (_, has_default) = replace(&mut self.switch, outer);
        self.current.extend((!has_default).then_some(head));
        Some(())
    }

    fn jump(&mut self, step: usize) {
        self.add(Action::Step(step));
        let sources = match self.steps[step].is_optional {
            true => self.current.clone(),
            false => take(&mut self.current),
        };
        match self.steps[step].role {
            Role::Goto(label) => self.gotos.push((label, sources)),
            Role::Break => self.breaks.extend(sources),
            Role::Continue => self.continues.extend(sources),
            _ => self.exits.extend(sources),
        }
    }
}
