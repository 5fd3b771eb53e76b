//! The walk through a loop.

use rustc_hash::FxHashMap;

use super::control::TOPIC;
use super::state::VariableId;
use super::{Walker, Write, WriteId};
use crate::perl::tree::{Assign, Id, Kind, Loop, Sigil};

impl Walker<'_> {
    pub(super) fn repetition(&mut self, id: Id, repetition: &Loop) {
        let was_dead = self.state.is_dead;
        self.walk_all(repetition.list.as_slice());
        // Each variable that the body writes gets a write for "after any number of turns".
        let mut turns = Vec::new();
        for (variable, tails) in self.written_in(repetition) {
            let before = self.state.current(variable);
            let is_grown = tails.is_some();
            let write = self
                .state
                .add(tails.map_or(Write::Undefined, |tails| Write::Grown { before, tails }));
            self.state.set(variable, write);
            turns.push((variable, write, (!is_grown).then_some(before)));
        }
        let mut edited = None;
        self.landing(|walker| walker.scoped(|walker| edited = walker.turn(repetition)));
        for (variable, write, before) in turns {
            if let Some(before) = before {
                let after = self.state.current(variable);
                self.state
                    .replace(write, Write::Any(vec![before.into(), after.into()]));
            }
            self.state.set(variable, write);
        }
        if let Some((list, write)) = repetition.list.zip(edited) {
            self.write_through(id, list, write);
        }
        self.state.is_dead = was_dead;
    }

    /// Walks the body. Gives what it leaves in the variable of a `foreach`, if it writes that.
    fn turn(&mut self, repetition: &Loop) -> Option<WriteId> {
        let mut alias = None;
        if let Some(list) = repetition.list {
            let names = repetition.variables.iter();
            let mut names: Vec<_> = names.filter_map(|&id| self.name_of(id)).collect();
            names.extend(names.is_empty().then_some(TOPIC));
            for name in names {
                let variable = self.state.declare(name, Write::Each(list));
                alias = Some((variable, self.state.current(variable)));
            }
        }
        let is_block = |step: &&Id| matches!(self.tree[**step].kind, Kind::Block(_));
        match &self.tree[repetition.body].kind {
            // `next` lands before a `continue` block, and `last` after it.
            Kind::Other(steps) if steps.iter().filter(is_block).count() == 2 => {
                let (first, last) = steps.split_at(steps.len() - 1);
                self.landing(|walker| walker.walk_all(first));
                self.optionally(|walker| walker.walk_all(last));
            }
            _ => self.walk(repetition.body),
        }
        let (variable, first) = alias?;
        Some(self.state.current(variable)).filter(|&last| last != first)
    }

    /// The variable of a `foreach` is each item itself, as in `for ($text) { s/a/b/ }`.
    fn write_through(&mut self, by: Id, list: Id, write: WriteId) {
        let items = self.tree.items(&list);
        for &item in items {
            match (self.name_of(item), self.variable(item)) {
                (Some((Sigil::Scalar, _)), Some(only)) if items.len() == 1 => {
                    self.state.set(only, write)
                }
                (Some(_), _) => self.change(item, by),
                _ => match self.tree.call(item) {
                    Some(call) if &self.text[call.name.range()] == "values" => call
                        .arguments
                        .iter()
                        .for_each(|&hash| self.change(hash, by)),
                    Some(_) => {}
                    None => self.change(item, by),
                },
            }
        }
    }

    /// The variables that a loop may write, each with its tails if it is only appended to.
    fn written_in(&mut self, repetition: &Loop) -> FxHashMap<VariableId, Option<Vec<Id>>> {
        let mut written = FxHashMap::default();
        for node in self.tree.between(repetition.first, repetition.body) {
            let (target, tail) = match &node.kind {
                Kind::Assignment {
                    target,
                    operator: Assign::Append,
                    value,
                } => (*target, Some(*value)),
                Kind::Assignment { target, .. } | Kind::Reference(target) => (*target, None),
                Kind::Edit(edit) => (edit.target, None),
                Kind::Call(call) => match self.changed_by(call) {
                    Some(target) => (target, None),
                    None => {
                        written.extend(self.shifted_by(call).map(|array| (array, None)));
                        continue;
                    }
                },
                _ => continue,
            };
            for &target in self.tree.items(&target) {
                let Some(variable) = self.owner(target) else {
                    continue;
                };
                let is_whole = matches!(self.tree[target].kind, Kind::Variable(..));
                let tails = written.entry(variable).or_insert(Some(Vec::new()));
                match (tails.as_mut(), tail) {
                    (Some(tails), Some(tail)) if is_whole => tails.push(tail),
                    _ => *tails = None,
                }
            }
        }
        written
    }
}
