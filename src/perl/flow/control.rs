//! The walk through blocks, branches and subs.

use super::state::{Changes, VariableId};
use super::{Body, Test, Walker, Way, Write};
use crate::perl::tree::{Arm, Id, Jump, Kind, Sigil, Sub};

/// `$_`.
pub(super) const TOPIC: (Sigil, &str) = (Sigil::Scalar, "_");
/// `@_`.
pub(super) const ARGUMENTS: (Sigil, &str) = (Sigil::Array, "_");
/// `$@`.
pub(super) const ERROR: (Sigil, &str) = (Sigil::Scalar, "@");

impl<'a> Walker<'a> {
    pub(super) fn walk(&mut self, id: Id) {
        match &self.tree[id].kind {
            Kind::Text(_) | Kind::Undefined | Kind::SubReference(_) => {}
            Kind::String(parts)
            | Kind::Concatenation(parts)
            | Kind::List(parts)
            | Kind::Other(parts) => {
                self.walk_all(parts);
            }
            Kind::Anonymous(_, inner)
            | Kind::Dereference(_, inner)
            | Kind::Not(inner)
            | Kind::Use { list: inner, .. } => {
                self.walk(*inner);
            }
            Kind::Element { container, key }
            | Kind::Slice {
                container,
                keys: key,
            } => self.walk_all(&[*container, *key]),
            Kind::Variable(..) => self.read(id),
            Kind::Declaration(lifetime, variables) => self.declare(*lifetime, *variables),
            Kind::Reference(referent) => self.reference(id, *referent),
            Kind::Call(call) => self.call(id, call),
            Kind::Assignment {
                target,
                operator,
                value,
            } => self.assignment(id, *target, *operator, *value),
            Kind::Edit(edit) => {
                self.walk(edit.target);
                self.walk_all(&edit.code);
                self.change(edit.target, id);
            }
            Kind::And(operands) => self.short_circuit(id, operands, true),
            Kind::Or(operands) => self.short_circuit(id, operands, false),
            Kind::Branch { arms, otherwise } => self.branch(id, arms, *otherwise),
            Kind::Loop(repetition) => self.repetition(id, repetition),
            Kind::Block(statements) => self.block(statements),
            Kind::Attempt(body) => self.attempt(*body),
            Kind::Handler(variable, body) => self.handler(*variable, *body),
            Kind::Sub(sub) => self.sub(id, sub),
            Kind::Return(value) => {
                self.walk(*value);
                // Within `try`, it leaves the sub too.
                let is_try = |body: &Id| {
                    !self.text[..self.tree[*body].span.start()]
                        .trim_end()
                        .ends_with("eval")
                };
                let sub = self
                    .body
                    .sub
                    .filter(|_| self.body.attempt.as_ref().is_none_or(is_try));
                for left in self.body.attempt.into_iter().chain(sub) {
                    self.state
                        .flow
                        .returns
                        .entry(left)
                        .or_default()
                        .push(*value);
                }
                self.leave(None);
            }
            Kind::Jump(jump) => self.jump(id, *jump),
            Kind::Label(statement) => self.label(id, *statement),
            Kind::Package(package) => self.walk_all(package.body.as_slice()),
            Kind::Unparsed => self.change_all_in(id),
        }
    }

    pub(super) fn walk_all(&mut self, ids: &[Id]) {
        ids.iter().for_each(|&id| self.walk(id));
    }

    pub(super) fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let scope = self.state.open_scope();
        walk(self);
        self.state.close_scope(scope);
    }

    fn block(&mut self, statements: &[Id]) {
        self.scoped(|walker| {
            for &statement in statements {
                match walker.tree[statement].kind {
                    // A bare block is a loop that runs once.
                    Kind::Block(_) => walker.landing(|walker| walker.walk(statement)),
                    _ => walker.walk(statement),
                }
            }
        });
    }

    fn jump(&mut self, id: Id, jump: Jump) {
        let label = self.text[self.tree[id].span.range()]
            .split_whitespace()
            .last();
        let earlier = match jump {
            Jump::Redo => Some(self.body.loop_start),
            Jump::Goto => label.and_then(|name| self.body.labels.get(name)).copied(),
            Jump::Loop | Jump::OuterLoop => None,
        };
        if let Some(start) = earlier {
            self.state.jump_back(start);
        }
        self.leave(Some(jump));
    }

    /// Ends a path with a jump, or else with a `return`.
    fn leave(&mut self, jump: Option<Jump>) {
        self.body.has_goto |= jump == Some(Jump::Goto);
        self.body.loop_jumps += usize::from(matches!(
            jump,
            Some(Jump::Loop | Jump::OuterLoop | Jump::Redo)
        ));
        self.body.far_jumps += usize::from(jump != Some(Jump::Loop));
        self.state.jump();
        self.state.is_dead = true;
    }

    /// Walks the body of a loop, at whose end a `next` or a `last` lands.
    pub(super) fn landing(&mut self, walk: impl FnOnce(&mut Self)) {
        let (mark, loop_jumps, far_jumps) =
            (self.state.mark(), self.body.loop_jumps, self.body.far_jumps);
        let outer = std::mem::replace(&mut self.body.loop_start, mark);
        walk(self);
        self.body.loop_start = outer;
        if self.body.loop_jumps != loop_jumps {
            self.state.land(mark);
        }
        if self.body.far_jumps != far_jumps {
            self.state.jump();
        }
    }

    fn label(&mut self, id: Id, statement: Id) {
        let name = self.text[self.tree[id].span.range()]
            .split(':')
            .next()
            .unwrap_or_default();
        self.body
            .labels
            .insert(name.trim().to_owned(), self.state.mark());
        if self.body.has_goto {
            self.state.land_all(self.body.start);
            self.state.jump();
        }
        match self.tree[statement].kind {
            Kind::Block(_) => self.landing(|walker| walker.walk(statement)),
            _ => self.walk(statement),
        }
    }

    fn attempt(&mut self, body: Id) {
        let (was_dead, mark) = (self.state.is_dead, self.state.mark());
        let outer = self.body.attempt.replace(body);
        self.walk(body);
        self.state.land(mark);
        self.body.attempt = outer;
        self.forget_error();
        self.state.is_dead = was_dead;
    }

    /// Walks one way through a fork and undoes it. Gives its changes if it comes out again.
    fn way(&mut self, walk: impl FnOnce(&mut Self)) -> Option<Changes> {
        let mark = self.state.mark();
        self.state.is_dead = false;
        walk(self);
        let changes = self.state.undo(mark);
        (!self.state.is_dead).then_some(changes)
    }

    /// The same for code that runs if `condition` has this outcome.
    fn way_if(&mut self, condition: Id, holds: bool, code: Id) -> Option<Changes> {
        let mut narrowed = None;
        let mut changes = self.way(|walker| {
            if let Some((variable, test)) = walker.test_in(condition, holds) {
                let before = walker.state.current(variable);
                let write = walker.state.add(Write::Tested(before, test));
                walker.state.set(variable, write);
                narrowed = Some((variable, write));
            }
            walker.walk(code);
        })?;
        changes.retain(|&change| Some(change) != narrowed);
        Some(changes)
    }

    /// What this outcome of a condition shows of a variable.
    fn test_in(&mut self, condition: Id, holds: bool) -> Option<(VariableId, Test)> {
        match &self.tree[condition].kind {
            Kind::Not(inner) => self.test_in(*inner, !holds),
            _ if !holds => None,
            Kind::And(operands) => operands
                .iter()
                .rev()
                .find_map(|&operand| self.test_in(operand, true)),
            Kind::Variable(Sigil::Scalar, _) => Some((self.variable(condition)?, Test::IsTrue)),
            Kind::Call(call) => {
                let test = match self.text[call.name.range()].rsplit("::").next()? {
                    "length" => Test::IsTrue,
                    "ref" | "blessed" | "isa" => Test::IsReference,
                    _ => return None,
                };
                let &subject = call.arguments.first()?;
                let is_scalar = matches!(self.tree[subject].kind, Kind::Variable(Sigil::Scalar, _));
                self.variable(subject)
                    .filter(|_| is_scalar)
                    .map(|variable| (variable, test))
            }
            _ => None,
        }
    }

    fn branch(&mut self, fork: Id, arms: &[Arm], otherwise: Option<Id>) {
        let was_dead = self.state.is_dead;
        self.scoped(|walker| {
            let mut ways = Vec::new();
            let mut add = |arm, changes: Option<_>| {
                ways.extend(changes.map(|it| (Some(Way { fork, arm }), it)))
            };
            for (index, arm) in arms.iter().enumerate() {
                walker.walk(arm.condition);
                add(index, walker.way_if(arm.condition, true, arm.then));
            }
            match otherwise.zip(arms.last()) {
                Some((code, last)) => add(arms.len(), walker.way_if(last.condition, false, code)),
                None => add(arms.len(), Some(Changes::new())),
            }
            walker.state.join(ways);
        });
        self.state.is_dead |= was_dead;
    }

    /// Each operand runs only if the one before it has the outcome `goes_on`.
    fn short_circuit(&mut self, fork: Id, operands: &[Id], goes_on: bool) {
        self.walk_all(&operands[..operands.len().min(1)]);
        let was_dead = self.state.is_dead;
        let way = |arm| (operands.len() == 2).then_some(Way { fork, arm });
        for pair in operands.windows(2) {
            let taken = self
                .way_if(pair[0], goes_on, pair[1])
                .map(|changes| (way(0), changes));
            self.state.join(
                taken
                    .into_iter()
                    .chain([(way(1), Changes::new())])
                    .collect(),
            );
        }
        self.state.is_dead = was_dead;
    }

    fn handler(&mut self, variable: Option<Id>, body: Id) {
        self.optionally(|walker| {
            let name = variable.and_then(|variable| walker.name_of(variable));
            walker.state.declare(name.unwrap_or(TOPIC), Write::Caught);
            walker.walk(body);
        });
    }

    /// Walks a scope that may not run at all.
    pub(super) fn optionally(&mut self, walk: impl FnOnce(&mut Self)) {
        let was_dead = self.state.is_dead;
        let taken = self.way(|walker| walker.scoped(walk));
        self.state.join(
            taken
                .into_iter()
                .chain([Changes::new()])
                .map(|changes| (None, changes))
                .collect(),
        );
        self.state.is_dead = was_dead;
    }

    fn sub(&mut self, id: Id, sub: &Sub) {
        let was_dead = std::mem::take(&mut self.state.is_dead);
        let start = self.state.enter_sub(sub.name.is_some());
        let outer = std::mem::replace(
            &mut self.body,
            Body {
                sub: Some(id),
                start,
                ..Body::default()
            },
        );
        self.scoped(|walker| {
            walker.catch();
            let all = walker.state.declare(ARGUMENTS, Write::Arguments(id));
            let mut list = walker.state.current(all);
            let before = walker.state.add(Write::Undefined);
            walker
                .state
                .declare(TOPIC, Write::Changed { before, by: id });
            if sub.is_method {
                walker
                    .state
                    .declare((Sigil::Scalar, "self"), Write::Item { list, index: 0 });
                list = walker.state.add(Write::Rest { list, from: 1 });
                walker.state.set(all, list);
            }
            for (index, parameter) in sub.parameters.iter().enumerate() {
                walker.walk_all(parameter.default.as_slice());
                walker.walk(parameter.variable);
                walker.bind(parameter, list, index);
            }
            walker.walk(sub.body);
        });
        self.state.leave_sub(start);
        self.body = outer;
        self.state.is_dead = was_dead;
    }
}
