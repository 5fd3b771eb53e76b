//! The value at the end of a trail.

use std::sync::Arc;

use super::join::{Joining, Part, literal};
use super::list::Items;
use super::{Binding, Effort, MOST_STEPS, MOST_WORK, Passed, Reliance, Scope, Term, Tracer};
use crate::message::{Cause, Making, Template, Text, Value};
use crate::perl::{Call, Callee, Id, Kind, Sigil, Test, Write, WriteId};
use crate::project::Function;
use crate::scan::perl::program::Spot;
use crate::scan::site::Version;
use crate::source::Place;

/// A call of a function of the settings.
#[derive(Clone, Copy)]
pub(in crate::scan::perl) struct Diagnostic<'p> {
    pub call: Spot,
    pub function: &'p Function,
    /// Without the invocant.
    pub arguments: &'p [Id],
}

impl<'p> Tracer<'p> {
    /// What a call prints when it is reached through `bindings`, the innermost first.
    pub fn message(
        &mut self,
        diagnostic: Diagnostic,
        bindings: &[Binding],
        passed: Passed,
    ) -> Value {
        let Diagnostic {
            call,
            function,
            arguments,
        } = diagnostic;
        for effort in [Effort::All, Effort::Clauses, Effort::None] {
            let scope = self.start(call.file, bindings, passed);
            self.run.effort = effort;
            let items = self
                .items_of_all(scope, arguments)
                .without(function.message_argument.0);
            let value = if items.0.is_empty() {
                Template::default().into()
            } else if function.list {
                self.join_items(&items, "")
            } else if function.printf && items.0.len() > 1 {
                self.sprintf(items)
            } else {
                self.any_of(&items.at(0))
            };
            if !self.is_exhausted() {
                return value;
            }
        }
        Value::unknown(
            Cause::Limit(format!(
                "this message takes more than {MOST_WORK} steps to follow"
            )),
            None,
        )
    }

    /// The fixed texts that an argument of the call can be, if it can be nothing else.
    pub fn choices(
        &mut self,
        diagnostic: Diagnostic,
        bindings: &[Binding],
        index: usize,
    ) -> Option<Vec<String>> {
        let scope = self.start(diagnostic.call.file, bindings, Passed::Phrase);
        let terms = self.items_of_all(scope, diagnostic.arguments).at(index);
        let each = terms.into_iter().map(|term| self.literals(term));
        Some(each.collect::<Option<Vec<_>>>()?.concat())
    }

    pub fn value_at(&mut self, spot: Spot) -> Value {
        let scope = self.start(spot.file, &[], Passed::Phrase);
        self.value(Term::Node(scope, spot.id))
    }

    /// The release that a call names in the argument at `index`, if that is fixed.
    pub fn version(&mut self, diagnostic: Diagnostic, index: usize) -> Option<(Version, Place)> {
        let file = self.program.file(diagnostic.call.file);
        let node = &file.tree[*diagnostic.arguments.get(index)?];
        let [text] = self.choices(diagnostic, &[], index)?.try_into().ok()?;
        let version = match node.kind {
            Kind::Text(_) => Version::Number(text),
            _ => Version::Text(text),
        };
        Some((version, file.place(node.span)))
    }

    pub(super) fn any_of(&mut self, terms: &[Term]) -> Value {
        let mut value = Value::default();
        terms.iter().for_each(|&term| value.unite(self.value(term)));
        value
    }

    pub(super) fn value(&mut self, term: Term) -> Value {
        let Term::Write(scope, _) = term else {
            return self.evaluate(term);
        };
        if let Some(value) = self.settled.get(&term) {
            return value.clone();
        }
        if let Some(known) = self.run.values.get(&term) {
            // Round a loop, a write adds nothing to itself.
            let (value, reliance) = known.clone().unwrap_or((Value::default(), Reliance::Cut));
            self.rely_on(reliance);
            return value;
        }
        self.run.values.insert(term, None);
        let (value, reliance) = self.watching(|tracer| tracer.evaluate(term));
        if reliance == Reliance::Nothing && scope.frame.is_none() && self.run.effort == Effort::All
        {
            self.settled.insert(term, value.clone());
        } else {
            self.run
                .values
                .insert(term, Some((value.clone(), reliance)));
        }
        value
    }

    fn evaluate(&mut self, term: Term) -> Value {
        let value = self.deeper(|tracer| {
            let Some(sources) = tracer.step(term) else {
                return tracer.end(term);
            };
            let mut value = Value::default();
            for (source, facts) in sources {
                value.unite(tracer.value(source).assuming(&facts));
            }
            if let Term::Node(scope, id) = term {
                tracer.place_gaps(&mut value, scope, id);
            }
            value
        });
        value.unwrap_or_else(|| {
            let cause = format!(
                "this message goes through more than {MOST_STEPS} variables, operators or calls"
            );
            Value::beyond_limit(Cause::Limit(cause), None)
        })
    }

    fn end(&mut self, term: Term) -> Value {
        match term {
            Term::Node(scope, id) => self.value_of_node(scope, id),
            Term::Write(scope, id) => self.value_of_write(scope, id),
            Term::Parameter(sub) => {
                let known = self.run.open.iter().position(|&open| open == sub);
                self.run.open.extend(known.is_none().then_some(sub));
                Value::parameter(known.or(Some(self.run.open.len() - 1)))
            }
            Term::Undefined => Value::from(Template::default()).made(Making::Built),
            Term::Unknown => Value::unknown(Cause::Computed, None),
        }
    }

    fn value_of_node(&mut self, scope: Scope, id: Id) -> Value {
        let term = Term::Node(scope, id);
        match &self.file(scope).tree[id].kind {
            Kind::Text(_) | Kind::String(_) | Kind::Concatenation(_) => {
                let mut parts = Vec::new();
                self.add_parts(term, Joining::Operand, &mut parts);
                self.join(parts)
            }
            Kind::List(_) | Kind::Variable(Sigil::Array, _) => {
                let items = self.items(term);
                self.join_items(&items, "")
            }
            Kind::Anonymous(..) | Kind::Reference(_) | Kind::Sub(_) => object(),
            Kind::Call(call) => self.value_of_call(scope, id, call),
            _ => self.unknown_at(scope, id),
        }
    }

    fn value_of_call(&mut self, scope: Scope, id: Id, call: &Call) -> Value {
        let file = self.file(scope);
        let name = file.spelling(call.name).trim_start_matches("CORE::");
        if let Some(format) = self.built_from(scope, call) {
            let items = self.items_of_all(scope, &call.arguments);
            return self.sprintf(items.without(format.index));
        }
        match (call.callee, name, &call.arguments[..]) {
            (Callee::Builtin, "sprintf", arguments) => {
                let items = self.items_of_all(scope, arguments);
                self.sprintf(items)
            }
            (Callee::Builtin, "join", [separator, list @ ..]) => {
                let items = self.items_of_all(scope, list);
                match self.literals(Term::Node(scope, *separator)).as_deref() {
                    Some([separator]) => self.join_items(&items, separator),
                    _ => self.unknown_at(scope, id),
                }
            }
            (Callee::Builtin, "ucfirst" | "lcfirst", &[operand]) => {
                let mut value = self.value(Term::Node(scope, operand));
                let change = if name == "ucfirst" {
                    u8::make_ascii_uppercase
                } else {
                    u8::make_ascii_lowercase
                };
                let templates = value
                    .texts_mut()
                    .iter_mut()
                    .flat_map(|text| &mut text.variants);
                templates
                    .filter_map(Template::first_byte_mut)
                    .for_each(change);
                value
            }
            (Callee::Builtin, "uc" | "lc", &[operand]) => {
                let texts = self.literals(Term::Node(scope, operand));
                let change = if name == "uc" {
                    str::to_uppercase
                } else {
                    str::to_lowercase
                };
                let origin = || Some(file.place(file.tree[operand].span));
                let changed = |text: String| literal(&change(&text), origin()).into_texts();
                texts.map_or_else(
                    || self.unknown_at(scope, id),
                    |all| all.into_iter().flat_map(changed).collect(),
                )
            }
            (Callee::Builtin, "__PACKAGE__", _) => {
                let span = file.tree[id].span;
                literal(file.package_at(span.start()), None)
            }
            (Callee::Builtin, "bless", _) | (_, "new", _) => object(),
            _ => self.unknown_at(scope, id),
        }
    }

    fn value_of_write(&mut self, scope: Scope, id: WriteId) -> Value {
        let (file, write) = (self.file(scope), |id| Term::Write(scope, id));
        match &file.flow[id] {
            Write::Caught => Value::rethrown(),
            Write::Appended { before, tail } => {
                let mut parts = vec![Part::Values(vec![write(*before)], Joining::Base)];
                self.add_parts(Term::Node(scope, *tail), Joining::Operand, &mut parts);
                self.join(parts)
            }
            Write::Grown { before, tails } => {
                let start = self.value(write(*before));
                if !start.texts().iter().all(Text::is_blank) {
                    return start.then(&Template::hole().into());
                }
                // Messages that are gathered one by one are each a message.
                self.any_of(&Vec::from_iter(
                    tails.iter().map(|&tail| Term::Node(scope, tail)),
                ))
            }
            Write::Tested(_, Test::IsReference) => object(),
            Write::Tested(before, Test::IsTrue) => {
                let texts = self.value(write(*before)).into_texts();
                texts.filter(|text| text.size() > 0).collect()
            }
            Write::Stored { .. } => object(),
            Write::Changed { before, by } => {
                let before = self.value(write(*before));
                let is_caught = |text: &Text| text.making == Making::Rethrown;
                match before.texts() {
                    [only] if is_caught(only) => before,
                    _ => Value::unknown(Cause::Changed, Some(file.place(file.tree[*by].span))),
                }
            }
            Write::Arguments(_) | Write::Rest { .. } => {
                let items: Items = self.items(write(id));
                self.join_items(&items, "")
            }
            _ => Value::unknown(Cause::Computed, None),
        }
    }

    /// A trail that is lost with no node to show for it is lost at the last one on the way.
    fn place_gaps(&self, value: &mut Value, scope: Scope, id: Id) {
        let gaps = value
            .texts_mut()
            .iter_mut()
            .filter_map(|text| text.gap.as_mut());
        for gap in gaps.filter(|gap| gap.place.is_none()) {
            let file = self.file(scope);
            Arc::make_mut(gap).place = Some(file.place(file.tree[id].span));
        }
    }

    fn unknown_at(&self, scope: Scope, id: Id) -> Value {
        let file = self.file(scope);
        let node = &file.tree[id];
        let cause = match &node.kind {
            Kind::Call(call) if call.callee != Callee::Builtin => {
                Cause::Returned(file.spelling(call.name).to_owned())
            }
            Kind::Unparsed => Cause::Unparsed,
            _ => Cause::Computed,
        };
        Value::unknown(cause, Some(file.place(node.span)))
    }
}

fn object() -> Value {
    Value::from(Template::hole()).made(Making::Object)
}
