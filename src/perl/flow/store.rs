//! The nodes that name, declare or write a variable.

use super::control::{ARGUMENTS, ERROR, TOPIC};
use super::state::VariableId;
use super::{Walker, Write, WriteId};
use crate::perl::quote::name_length;
use crate::perl::tree::{Assign, Call, Callee, Id, Kind, Lifetime, Parameter, Sigil};

/// Functions that declare a constant, as in `Readonly my $X => VALUE`.
const CONSTANT_MAKERS: [&str; 5] = [
    "Readonly",
    "Readonly::Scalar",
    "Readonly::Array",
    "Readonly::Hash",
    "const",
];

impl<'a> Walker<'a> {
    pub(super) fn name_of(&self, id: Id) -> Option<(Sigil, &'a str)> {
        match self.tree[id].kind {
            Kind::Variable(sigil, name) => Some(match &self.text[name.range()] {
                "" => (sigil, "_"),
                "EVAL_ERROR" if sigil == Sigil::Scalar => ERROR,
                name => (sigil, name),
            }),
            Kind::Declaration(_, variable) => self.name_of(variable),
            _ => None,
        }
    }

    pub(super) fn variable(&mut self, id: Id) -> Option<VariableId> {
        let name = self.name_of(id)?;
        Some(
            self.state
                .lexical(name)
                .unwrap_or_else(|| self.global(id, name)),
        )
    }

    fn global(&mut self, id: Id, (sigil, name): (Sigil, &str)) -> VariableId {
        let name = self
            .outline
            .qualify(self.text, name, self.tree[id].span.start());
        self.state.global(sigil, name)
    }

    /// The variable that holds a target, or that refers to what holds it.
    pub(super) fn owner(&mut self, target: Id) -> Option<VariableId> {
        match &self.tree[target].kind {
            Kind::Element {
                container: inner, ..
            }
            | Kind::Slice {
                container: inner, ..
            }
            | Kind::Dereference(_, inner) => self.owner(*inner),
            Kind::Block(inner) => self.owner(*inner.last()?),
            Kind::Variable(..) => self.variable(target),
            _ => None,
        }
    }

    pub(super) fn read(&mut self, id: Id) {
        if let Some(variable) = self.variable(id) {
            self.state.read(id, variable);
        }
    }

    pub(super) fn declare(&mut self, lifetime: Lifetime, variables: Id) {
        for &id in self.tree.items(&variables) {
            match (self.name_of(id), lifetime) {
                (Some(name), Lifetime::Lexical) => drop(self.state.declare(name, Write::Undefined)),
                (Some(name), Lifetime::Lasting) => {
                    let variable = self.state.declare(name, Write::Undefined);
                    self.state.make_lasting(variable);
                }
                (Some(name), Lifetime::Package) => {
                    let variable = self.global(id, name);
                    self.state.alias(name, variable);
                }
                (None, _) => {}
            }
        }
    }

    /// Gives a sub or a file a `$@` of its own, which holds what was caught before.
    pub(super) fn catch(&mut self) {
        self.state.declare(ERROR, Write::Caught);
    }

    /// An `eval` replaces the text that the code gave to `$@`.
    pub(super) fn forget_error(&mut self) {
        let Some(error) = self.state.lexical(ERROR) else {
            return;
        };
        let held = self.state.current(error);
        if !matches!(self.state.flow[held], Write::Caught) {
            let caught = self.state.add(Write::Caught);
            self.state.set(error, caught);
        }
    }

    pub(super) fn reference(&mut self, id: Id, referent: Id) {
        self.walk(referent);
        for &item in self.tree.items(&referent) {
            if let Some((Sigil::Scalar, _)) = self.name_of(item) {
                self.change(item, id);
            }
        }
    }

    pub(super) fn assignment(&mut self, id: Id, target: Id, operator: Assign, value: Id) {
        self.walk_all(&[value, target]);
        let assigned = self.state.add(Write::Assigned(value));
        let before = self
            .state
            .flow
            .read_at(target)
            .unwrap_or_else(|| self.state.add(Write::Assigned(target)));
        let write = match operator {
            Assign::Set => assigned,
            Assign::Append => self.state.add(Write::Appended {
                before,
                tail: value,
            }),
            Assign::Default => self
                .state
                .add(Write::Any(vec![before.into(), assigned.into()])),
            Assign::Other => self.state.add(Write::Changed { before, by: id }),
        };
        self.state.flow.reads.insert(id, write);
        self.store(target, write, id);
        if let (Assign::Set, Some((Sigil::Scalar, _))) = (operator, self.name_of(target)) {
            self.note_referent(target, value);
        }
    }

    /// After `$copy = $reference` or `$reference = \%table`, a write through the one is to the other.
    fn note_referent(&mut self, target: Id, value: Id) {
        let other = match self.tree[value].kind {
            Kind::Reference(referent) => self.variable(referent),
            Kind::Variable(Sigil::Scalar, _) => self.variable(value),
            _ => None,
        };
        match (self.variable(target), other) {
            (Some(variable), Some(other)) => drop(self.referents.insert(variable, other)),
            (Some(variable), None) => drop(self.referents.remove(&variable)),
            (None, _) => {}
        }
    }

    fn referent_of(&mut self, reference: Id) -> Option<VariableId> {
        let variable = self.variable(reference)?;
        self.referents.get(&variable).copied()
    }

    fn store(&mut self, target: Id, write: WriteId, by: Id) {
        match &self.tree[target].kind {
            Kind::Declaration(_, variables) => self.store(*variables, write, by),
            Kind::List(targets) => {
                for (index, &target) in targets.iter().enumerate() {
                    let part = self.part(target, write, index);
                    self.store(target, part, by);
                }
            }
            Kind::Variable(..) => {
                let variable = self.variable(target);
                variable
                    .into_iter()
                    .for_each(|variable| self.state.set(variable, write));
            }
            Kind::Element { container, key } => {
                let holder = match self.tree[*container].kind {
                    Kind::Dereference(_, reference) => reference,
                    _ => *container,
                };
                let before = self
                    .state
                    .flow
                    .read_at(holder)
                    .unwrap_or_else(|| self.state.add(Write::Assigned(holder)));
                let stored = self.state.add(Write::Stored {
                    before,
                    key: *key,
                    value: write,
                });
                self.store(holder, stored, by);
                if let Some(other) = self.referent_of(holder) {
                    let (before, key) = (self.state.current(other), *key);
                    let stored = self.state.add(Write::Stored {
                        before,
                        key,
                        value: write,
                    });
                    self.state.set(other, stored);
                }
            }
            Kind::Dereference(Sigil::Scalar, reference) => {
                self.change(target, by);
                if let Some(other) = self.referent_of(*reference) {
                    self.change_variable(other, by);
                }
            }
            Kind::Branch { arms, otherwise } => {
                for target in arms.iter().map(|arm| arm.then).chain(*otherwise) {
                    self.optionally(|walker| walker.store(target, write, by));
                }
            }
            // As in `substr($text, 0, 1) = ""`.
            Kind::Call(call) if call.callee == Callee::Builtin => {
                call.arguments
                    .first()
                    .into_iter()
                    .for_each(|&first| self.change(first, by));
            }
            _ => self.change(target, by),
        }
    }

    /// What the target at `index` of a list takes of `list`.
    fn part(&mut self, target: Id, list: WriteId, index: usize) -> WriteId {
        self.state.add(match self.name_of(target) {
            Some((Sigil::Array | Sigil::Hash, _)) => Write::Rest { list, from: index },
            _ => Write::Item { list, index },
        })
    }

    pub(super) fn bind(&mut self, parameter: &Parameter, list: WriteId, index: usize) {
        let mut write = self.part(parameter.variable, list, index);
        if let Some(default) = parameter.default {
            let default = self.state.add(Write::Assigned(default));
            write = self
                .state
                .add(Write::Any(vec![write.into(), default.into()]));
        }
        self.store(parameter.variable, write, parameter.variable);
    }

    pub(super) fn change(&mut self, target: Id, by: Id) {
        let variable = match self.tree[target].kind {
            // As in `(my $copy = $text) =~ s/a/b/`.
            Kind::Assignment { target, .. } => return self.change(target, by),
            Kind::Declaration(..) => self.variable(target),
            Kind::Element { .. } => {
                let before = self.state.add(Write::Assigned(target));
                let write = self.state.add(Write::Changed { before, by });
                return self.store(target, write, by);
            }
            _ => self.owner(target),
        };
        variable
            .into_iter()
            .for_each(|variable| self.change_variable(variable, by));
    }

    fn change_variable(&mut self, variable: VariableId, by: Id) {
        let before = self.state.current(variable);
        let write = self.state.add(Write::Changed { before, by });
        self.state.set(variable, write);
    }

    /// Code that could not be parsed may write any variable that it names.
    pub(super) fn change_all_in(&mut self, id: Id) {
        let code = &self.text[self.tree[id].span.range()];
        for (at, _) in code.match_indices(['$', '@', '%']) {
            let name = &code[at + 1..][..name_length(&code[at + 1..])];
            for sigil in [Sigil::Scalar, Sigil::Array, Sigil::Hash] {
                if let Some(variable) = self.state.lexical((sigil, name)) {
                    self.change_variable(variable, id);
                }
            }
        }
    }

    fn function_name(&self, call: &Call) -> &'a str {
        match call.callee {
            Callee::Builtin | Callee::Function | Callee::Bareword => {
                self.text[call.name.range()].trim_start_matches("CORE::")
            }
            _ => "",
        }
    }

    /// The argument that a function of Perl's own writes.
    pub(super) fn changed_by(&self, call: &Call) -> Option<Id> {
        match (self.function_name(call), &call.arguments[..]) {
            ("push" | "unshift" | "pop" | "splice" | "chop" | "tie", &[first, ..])
            | ("substr", &[first, _, _, _])
            | ("read" | "sysread" | "recv", &[_, first, ..]) => Some(first),
            _ => None,
        }
    }

    /// The array that a call of `shift` takes from.
    pub(super) fn shifted_by(&mut self, call: &Call) -> Option<VariableId> {
        match (self.function_name(call), &call.arguments[..]) {
            ("shift", []) => self.state.lexical(ARGUMENTS),
            ("shift", &[array]) => self.variable(array),
            _ => None,
        }
    }

    pub(super) fn call(&mut self, id: Id, call: &Call) {
        if let Callee::Computed(code) = call.callee {
            self.walk(code);
        }
        self.arguments(id, call);
        let name = self.function_name(call);
        if let Some(array) = self.shifted_by(call) {
            let list = self.state.current(array);
            let first = self.state.add(Write::Item { list, index: 0 });
            self.state.flow.reads.insert(id, first);
            let rest = self.state.add(Write::Rest { list, from: 1 });
            self.state.set(array, rest);
        } else if let Some(target) = self.changed_by(call) {
            match (name, self.owner(target)) {
                ("push", Some(array)) if self.name_of(target).is_some() => {
                    for &tail in &call.arguments[1..] {
                        let before = self.state.current(array);
                        let write = self.state.add(Write::Appended { before, tail });
                        self.state.set(array, write);
                    }
                }
                ("unshift", Some(array)) if self.name_of(target).is_some() => {
                    for &head in call.arguments[1..].iter().rev() {
                        let before = self.state.current(array);
                        let write = self.state.add(Write::Prepended { before, head });
                        self.state.set(array, write);
                    }
                }
                _ => self.change(target, id),
            }
        } else if name == "eval" {
            self.forget_error();
        } else if let (true, Some((&target, values))) = (
            CONSTANT_MAKERS.contains(&name),
            call.arguments.split_first(),
        ) {
            self.constant(id, target, values);
        }
        let throws = name == "exit" || !name.is_empty() && (self.never_returns)(name);
        self.state.calls += usize::from(call.callee != Callee::Builtin);
        if self.body.attempt.is_some() {
            self.state.jump();
        }
        self.state.is_dead |= throws;
    }

    fn arguments(&mut self, id: Id, call: &Call) {
        let name = self.function_name(call);
        for (index, &argument) in call.arguments.iter().enumerate() {
            match self.tree[argument].kind {
                ref kind
                    if index == 0
                        && (matches!(kind, Kind::Block(_)) || matches!(name, "map" | "grep")) =>
                {
                    self.callback(id, argument, name.rsplit("::").next() == Some("catch"));
                }
                // The callee may fill a container that it is given.
                Kind::Reference(referent) if self.name_of(referent).is_some() => {
                    self.walk(referent);
                    self.change(referent, id);
                }
                _ => self.walk(argument),
            }
        }
    }

    /// The block of a `map`, a `catch` or the like, which runs any number of times with its own `$_`.
    fn callback(&mut self, call: Id, block: Id, is_handler: bool) {
        self.optionally(|walker| {
            let before = walker.state.add(Write::Undefined);
            walker.state.declare(
                TOPIC,
                if is_handler {
                    Write::Caught
                } else {
                    Write::Changed { before, by: call }
                },
            );
            walker.walk(block);
        });
    }

    fn constant(&mut self, id: Id, target: Id, values: &[Id]) {
        let write = match *values {
            [value] => self.state.add(Write::Assigned(value)),
            _ => {
                let empty = self.state.add(Write::Undefined);
                values.iter().fold(empty, |before, &tail| {
                    self.state.add(Write::Appended { before, tail })
                })
            }
        };
        self.store(target, write, id);
    }
}
