//! The variables in scope, and the write that each holds at the present point of the walk.

use rustc_hash::FxHashMap;

use super::{Case, Flow, Way, Write, WriteId};
use crate::perl::tree::{Id, Sigil};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct VariableId(usize);

type Name<'a> = (Sigil, &'a str);

/// What some code left in the variables that it wrote.
pub(super) type Changes = Vec<(VariableId, WriteId)>;

struct Variable {
    slot: Slot,
    /// How many subs are around its declaration.
    level: usize,
    is_global: bool,
    /// What inner subs see of it. That is known only at the end, when this write is filled in.
    shared: Option<WriteId>,
    /// What it held when a closure took it, and at the end of its scope.
    settled: Vec<Case>,
    /// What inner subs leave in it, and what a jump carries back. Any read may see these.
    foreign: Vec<Case>,
    /// Whether every write counts as foreign.
    is_lasting: bool,
}

#[derive(Clone, Copy)]
struct Slot {
    write: WriteId,
    /// How many subs are around the write.
    level: usize,
    /// The counts of jumps and of calls when it was made.
    jumps: usize,
    calls: usize,
}

/// A point of the walk to go back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    trail: usize,
    variables: usize,
    escaped: usize,
    jumps: usize,
}

#[derive(Default)]
pub(super) struct State<'a> {
    pub flow: Flow,
    /// Whether no path reaches this point.
    pub is_dead: bool,
    variables: Vec<Variable>,
    visible: FxHashMap<Name<'a>, Vec<VariableId>>,
    /// The names of the open scopes, the innermost last.
    declared: Vec<Name<'a>>,
    globals: FxHashMap<(Sigil, Box<str>), VariableId>,
    /// Each write with what it replaced, so that a branch can be undone.
    trail: Vec<(VariableId, Slot)>,
    /// Values that a jump may have carried off before they were replaced.
    escaped: Changes,
    jumps: usize,
    /// Of subs, any of which may write the variables outside it.
    pub calls: usize,
    /// How much of the trail a jump has carried back.
    carried_back: usize,
    level: usize,
    /// Whether the outermost open sub has a name, and so may run at any time.
    is_in_named_sub: bool,
    /// The reads that the walk gives only the writes of their own sub, though another may have run.
    own_reads: Vec<(Id, VariableId)>,
}

impl<'a> State<'a> {
    pub fn add(&mut self, write: Write) -> WriteId {
        self.flow.writes.push(write);
        WriteId(self.flow.writes.len() as u32 - 1)
    }

    pub fn replace(&mut self, id: WriteId, write: Write) {
        self.flow.writes[id.0 as usize] = write;
    }

    fn create(&mut self, write: Write) -> VariableId {
        let is_global = matches!(write, Write::Global(..));
        let level = if is_global { 0 } else { self.level };
        let slot = Slot {
            write: self.add(write),
            level,
            jumps: self.jumps,
            calls: self.calls,
        };
        self.variables.push(Variable {
            slot,
            level,
            is_global,
            shared: None,
            settled: Vec::new(),
            foreign: Vec::new(),
            is_lasting: false,
        });
        VariableId(self.variables.len() - 1)
    }

    pub fn declare(&mut self, name: Name<'a>, write: Write) -> VariableId {
        let variable = self.create(write);
        self.alias(name, variable);
        variable
    }

    /// Makes a name stand for a variable to the end of the scope.
    pub fn alias(&mut self, name: Name<'a>, variable: VariableId) {
        self.visible.entry(name).or_default().push(variable);
        self.declared.push(name);
    }

    pub fn lexical(&self, name: Name<'a>) -> Option<VariableId> {
        self.visible.get(&name)?.last().copied()
    }

    pub fn global(&mut self, sigil: Sigil, name: String) -> VariableId {
        let key = (sigil, name.into_boxed_str());
        if let Some(&variable) = self.globals.get(&key) {
            return variable;
        }
        let variable = self.create(Write::Global(sigil, key.1.clone()));
        self.globals.insert(key, variable);
        variable
    }

    pub fn open_scope(&self) -> usize {
        self.declared.len()
    }

    pub fn close_scope(&mut self, start: usize) {
        for name in self.declared.split_off(start) {
            if let Some(VariableId(index)) = self.visible.get_mut(&name).and_then(Vec::pop) {
                let variable = &mut self.variables[index];
                if variable.shared.is_some() && !variable.is_global {
                    variable.settled.push(variable.slot.write.into());
                }
            }
        }
    }

    pub fn current(&mut self, VariableId(index): VariableId) -> WriteId {
        let slot = self.variables[index].slot;
        if slot.level == self.level {
            return slot.write;
        }
        let shared = self.shared(index);
        let settled = &mut self.variables[index].settled;
        if (slot.level > 0 || !self.is_in_named_sub)
            && settled.last().is_none_or(|last| last.write != slot.write)
        {
            settled.push(slot.write.into());
        }
        shared
    }

    fn shared(&mut self, index: usize) -> WriteId {
        let shared = self.variables[index]
            .shared
            .unwrap_or_else(|| self.add(Write::Undefined));
        *self.variables[index].shared.insert(shared)
    }

    pub fn read(&mut self, id: Id, variable: VariableId) {
        let write = self.current(variable);
        self.flow.reads.insert(id, write);
        let Variable { level, slot, .. } = self.variables[variable.0];
        if level == self.level || slot.level == self.level && slot.calls != self.calls {
            self.own_reads.push((id, variable));
        }
    }

    pub fn set(&mut self, variable: VariableId, write: WriteId) {
        let slot = Slot {
            write,
            level: self.level,
            jumps: self.jumps,
            calls: self.calls,
        };
        let own = &mut self.variables[variable.0];
        own.foreign
            .extend(own.is_lasting.then(|| Case::from(write)));
        let old = std::mem::replace(&mut self.variables[variable.0].slot, slot);
        if old.jumps != self.jumps && old.level == self.level {
            self.escaped.push((variable, old.write));
        }
        self.trail.push((variable, old));
    }

    /// Notes that control may leave from here for the end of some block.
    pub fn jump(&mut self) {
        self.jumps += 1;
    }

    /// Notes that control may go back from here, as far as `start`.
    pub fn jump_back(&mut self, start: Mark) {
        let from = self.carried_back.max(start.trail).min(self.trail.len());
        for &(VariableId(index), _) in &self.trail[from..] {
            let variable = &mut self.variables[index];
            variable.foreign.push(variable.slot.write.into());
        }
        self.carried_back = self.trail.len();
    }

    /// Lets a variable keep its value until its scope is entered again.
    pub fn make_lasting(&mut self, variable: VariableId) {
        self.variables[variable.0].is_lasting = true;
    }

    pub fn mark(&self) -> Mark {
        Mark {
            trail: self.trail.len(),
            variables: self.variables.len(),
            escaped: self.escaped.len(),
            jumps: self.jumps,
        }
    }

    fn outlives(&self, variable: VariableId, mark: Mark) -> bool {
        variable.0 < mark.variables || self.variables[variable.0].is_global
    }

    /// Undoes all since `mark`, and gives what that code left in the variables that outlive it.
    pub fn undo(&mut self, mark: Mark) -> Changes {
        let mut last = Vec::new();
        self.carried_back = self.carried_back.min(mark.trail);
        for (variable, old) in self.trail.split_off(mark.trail).into_iter().rev() {
            if self.outlives(variable, mark) {
                last.push((
                    variable,
                    std::mem::replace(&mut self.variables[variable.0].slot, old),
                ));
            }
        }
        last.sort_by_key(|(variable, _)| *variable);
        last.dedup_by_key(|(variable, _)| *variable);
        let carried_off = last.iter().filter(|(_, slot)| slot.jumps != self.jumps);
        self.escaped
            .extend(carried_off.map(|(variable, slot)| (*variable, slot.write)));
        last.into_iter()
            .map(|(variable, slot)| (variable, slot.write))
            .collect()
    }

    /// Goes on from where several ways meet, each of which has been undone.
    pub fn join(&mut self, ways: Vec<(Option<Way>, Changes)>) {
        self.is_dead = ways.is_empty();
        let numbered = ways.iter().enumerate();
        let mut all: Vec<_> = numbered
            .flat_map(|(number, (_, changes))| {
                changes
                    .iter()
                    .map(move |&(variable, write)| (variable, number, write))
            })
            .collect();
        all.sort_unstable();
        for group in all.chunk_by(|a, b| a.0 == b.0) {
            let variable = group[0].0;
            let mut cases: Vec<_> = group
                .iter()
                .map(|&(_, number, write)| Case {
                    write,
                    way: ways[number].0,
                })
                .collect();
            if group.len() < ways.len() {
                let first_other = (0..)
                    .zip(group)
                    .take_while(|(number, change)| *number == change.1)
                    .count();
                let way = ways[first_other]
                    .0
                    .filter(|_| group.len() + 1 == ways.len());
                cases.push(Case {
                    write: self.current(variable),
                    way,
                });
            }
            self.set_any(variable, cases);
        }
    }

    /// Lets the jumps since `mark` land here.
    pub fn land(&mut self, mark: Mark) {
        let mut escaped = self.escaped[mark.escaped..].to_vec();
        escaped.retain(|&(variable, _)| self.outlives(variable, mark));
        escaped.sort_unstable();
        escaped.dedup();
        for group in escaped.chunk_by(|a, b| a.0 == b.0) {
            let variable = group[0].0;
            let current = self.current(variable);
            let others = group
                .iter()
                .map(|change| change.1)
                .filter(|&write| write != current);
            let cases = std::iter::once(current)
                .chain(others)
                .map(Case::from)
                .collect();
            self.set_any(variable, cases);
        }
        self.escaped.truncate(mark.escaped);
        self.is_dead &= self.jumps == mark.jumps;
    }

    /// Lets every jump of the sub so far land here, as at a label.
    pub fn land_all(&mut self, sub: Mark) {
        self.land(Mark {
            variables: self.variables.len(),
            ..sub
        });
    }

    fn set_any(&mut self, variable: VariableId, cases: Vec<Case>) {
        let write = match cases[..] {
            [only] => only.write,
            _ => self.add(Write::Any(cases)),
        };
        self.set(variable, write);
    }

    pub fn enter_sub(&mut self, is_named: bool) -> Mark {
        if self.level == 0 {
            self.is_in_named_sub = is_named;
        }
        self.level += 1;
        self.mark()
    }

    pub fn leave_sub(&mut self, mark: Mark) {
        self.land(mark);
        for (variable, write) in self.undo(mark) {
            self.variables[variable.0].foreign.push(write.into());
        }
        self.escaped.truncate(mark.escaped);
        self.jumps = mark.jumps;
        self.level -= 1;
    }

    /// Adds what could not be known on the way: the writes of subs, which may run at any time.
    pub fn finish(mut self) -> Flow {
        for (name, VariableId(index)) in std::mem::take(&mut self.globals) {
            let shared = self.shared(index);
            self.flow.globals.insert(name, shared);
            let variable = &mut self.variables[index];
            variable.settled.push(variable.slot.write.into());
        }
        let mut foreign = FxHashMap::default();
        for (index, mut variable) in std::mem::take(&mut self.variables).into_iter().enumerate() {
            if !variable.foreign.is_empty() {
                let any = self.add(Write::Any(variable.foreign));
                foreign.insert(VariableId(index), any);
                variable.settled.push(any.into());
            }
            if let Some(shared) = variable.shared {
                self.replace(shared, Write::Any(variable.settled));
            }
        }
        for (id, variable) in std::mem::take(&mut self.own_reads) {
            if let Some(&any) = foreign.get(&variable) {
                let both = self.add(Write::Any(vec![self.flow.reads[&id].into(), any.into()]));
                self.flow.reads.insert(id, both);
            }
        }
        self.flow
    }
}
