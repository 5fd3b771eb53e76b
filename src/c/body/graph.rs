//! The order in which steps can run, from the parse of their skeleton.

use std::mem::{replace, take};

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::marks::{NameKey, Role};
use super::skeleton::{Interest, Skeleton, Word};
use super::uses::Step;
use crate::c::syntax::{Form, Tree};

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
    words: &'b [Word],
    tree: &'b Tree,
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
    /// Gives `None` if the steps do not parse. `keeps_exits` is whether the last point is wanted.
    pub fn new(steps: &[Step], interests: &[Interest], keeps_exits: bool) -> Option<Self> {
        let skeleton = Skeleton::new(steps, interests, keeps_exits);
        let tree = Tree::parse(&skeleton.text())?;
        let mut builder = Builder {
            steps,
            words: &skeleton.words,
            tree: &tree,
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
        builder.statement(0)?;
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

    /// The skeleton's word in a row of its text.
    fn word(&self, row: usize) -> Word {
        let word = row.checked_sub(1).and_then(|index| self.words.get(index));
        word.copied().unwrap_or(Word::Blank)
    }

    fn step(&self, row: usize) -> Option<usize> {
        self.word(row).step()
    }

    fn statements_in(&self, node: usize) -> SmallVec<[usize; 2]> {
        let children = self.tree.0[node].children.iter().map(|&it| it as usize);
        children
            .filter(|&it| self.tree.0[it].form != Form::Group)
            .collect()
    }

    fn statement(&mut self, node: usize) -> Option<()> {
        self.depth += 1;
        (self.depth < MOST_NESTED).then_some(())?;
        let (capture, inner) = (&self.tree.0[node], self.statements_in(node));
        let (row, step) = (capture.words.start, self.step(capture.words.start));
        match capture.form {
            Form::If => self.choice(node)?,
            Form::While => self.while_loop(step?, *inner.first()?)?,
            Form::Do => self.do_loop(self.step(capture.words.end - 1)?, *inner.first()?)?,
            Form::Switch => self.switch(step?, *inner.first()?)?,
            Form::Jump => self.jump(self.word(row)),
            Form::Statement => drop(step.map(|step| self.add(Action::Step(step)))),
            _ => {
                match step.map(|step| self.steps[step].role) {
                    Some(Role::Label(name)) => {
                        let point = self.add(Action::Nothing);
                        self.labels.entry(name).or_default().push(point);
                    }
                    Some(role @ (Role::Case | Role::Default)) => {
                        self.current.push(self.switch.0);
                        self.switch.1 |= role == Role::Default;
                    }
                    _ => {}
                }
                inner.into_iter().try_for_each(|it| self.statement(it))?;
            }
        }
        self.depth -= 1;
        Some(())
    }

    fn choice(&mut self, node: usize) -> Option<()> {
        let (mut ends, mut next) = (Sources::new(), Some(node));
        // A chain of `else if` may be of any length.
        while let Some(node) = next.take_if(|it| self.tree.0[*it].form == Form::If) {
            let (step, inner) = (
                self.step(self.tree.0[node].words.start)?,
                self.statements_in(node),
            );
            let test = self.add(Action::Step(step));
            self.add(Action::Outcome(step, true));
            self.statement(*inner.first()?)?;
            ends.extend(replace(&mut self.current, smallvec![test]));
            self.add(Action::Outcome(step, false));
            next = inner.get(1).copied();
        }
        next.map_or(Some(()), |last| self.statement(last))?;
        self.current.extend(ends);
        Some(())
    }

    fn while_loop(&mut self, step: usize, body: usize) -> Option<()> {
        let is_for = self
            .steps
            .get(step + 1)
            .is_some_and(|it| it.role == Role::ForNext);
        if is_for && let Some(start) = step.checked_sub(1) {
            self.add(Action::Step(start));
        }
        let test = self.add(Action::Step(step));
        let breaks = self.loop_body(body)?;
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

    fn do_loop(&mut self, tail: usize, body: usize) -> Option<()> {
        let top = self.add(Action::Nothing);
        let breaks = self.loop_body(body)?;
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
    fn loop_body(&mut self, body: usize) -> Option<Sources> {
        let (breaks, continues) = (take(&mut self.breaks), take(&mut self.continues));
        self.statement(body)?;
        self.current.extend(replace(&mut self.continues, continues));
        Some(replace(&mut self.breaks, breaks))
    }

    fn switch(&mut self, step: usize, body: usize) -> Option<()> {
        let head = self.add(Action::Step(step));
        let (outer, breaks) = (
            replace(&mut self.switch, (head, false)),
            take(&mut self.breaks),
        );
        self.current.clear();
        self.statement(body)?;
        self.current.extend(replace(&mut self.breaks, breaks));
        let (_, has_default) = replace(&mut self.switch, outer);
        self.current.extend((!has_default).then_some(head));
        Some(())
    }

    fn jump(&mut self, word: Word) {
        if let Some(step) = word.step() {
            self.add(Action::Step(step));
        }
        let sources = take(&mut self.current);
        let Word::Step(step) = word else { return };
        match self.steps[step].role {
            Role::Goto(label) => self.gotos.push((label, sources)),
            Role::Break => self.breaks.extend(sources),
            Role::Continue => self.continues.extend(sources),
            _ => self.exits.extend(sources),
        }
    }
}
