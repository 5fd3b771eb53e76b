//! Finds the call that gives a message its text.
//!
//! A message that comes from a parameter is traced again for each caller of its sub, and then for
//! theirs. The callers also show whether the sub is a wrapper at all: `die "$file: $!"` has a
//! message of its own, and `die "Kiln: $message"` has those of its callers.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{Calls, Use};
use super::functions::categories_of;
use super::program::Spot;
use super::trace::{Binding, Diagnostic, Passed, Tracer, has_letters};
use super::traced::{Passes, Traced, forget, is_bare, is_same, message_of, parameter_of};
use crate::message::{Cause, Gap, Making, Message, Template, Text, Value};
use crate::project::Function;
use crate::scan::site::{Categories, Version};
use crate::source::{Place, Span};

/// Subs that hand one message on.
const MOST_WRAPPERS: usize = 64;
/// Callers that are traced for the diagnostic calls of one file.
const MOST_CALLERS: usize = 200_000;
/// Texts that callers may make of a message by what they pass for its holes.
const MOST_FILLED: usize = 64;

/// Texts that one call makes a function print.
pub(super) struct Emitted<'p> {
    pub call: Spot,
    pub function: &'p Function,
    pub categories: Categories,
    pub texts: Vec<Text>,
}

/// All that one diagnostic call leads to.
#[derive(Default)]
pub(super) struct Findings<'p> {
    pub emitted: Vec<Emitted<'p>>,
    pub wrappers: Vec<Spot>,
    /// The release that it names, if it is a deprecation.
    pub version: Option<(Version, Place)>,
}

pub(super) struct Search<'p, 't> {
    calls: &'p Calls<'p>,
    tracer: &'t mut Tracer<'p>,
    diagnostic: Diagnostic<'p>,
    bindings: Vec<Binding>,
    /// The texts that the calls on the way here have as their own.
    inner: Vec<Text>,
    /// Whether the sub around a call was a wrapper, given the messages that it passes on.
    seen: FxHashMap<(Spot, Vec<Message>), bool>,
    /// How many have been traced for this file.
    callers: &'t mut usize,
}

impl<'p> Findings<'p> {
    fn append(&mut self, mut other: Self) {
        self.emitted.append(&mut other.emitted);
        self.wrappers.append(&mut other.wrappers);
    }
}

impl<'p, 't> Search<'p, 't> {
    pub fn new(
        calls: &'p Calls<'p>,
        tracer: &'t mut Tracer<'p>,
        diagnostic: Diagnostic<'p>,
        callers: &'t mut usize,
    ) -> Self {
        Self {
            calls,
            tracer,
            diagnostic,
            bindings: Vec::new(),
            inner: Vec::new(),
            seen: FxHashMap::default(),
            callers,
        }
    }

    /// What the diagnostic call prints, whoever calls the sub around it.
    pub fn alone(mut self) -> Findings<'p> {
        let Traced {
            call, own, open, ..
        } = self.trace(Passed::Phrase);
        Findings {
            emitted: vec![self.emitted(call, [own, open].concat())],
            ..Findings::default()
        }
    }

    pub fn with_callers(mut self) -> Findings<'p> {
        let traced = self.trace(Passed::Phrase);
        let sub = self.tracer.open_sub(0);
        let mut findings = self.settle(traced);
        if let (Some(sub), [own], []) = (sub, &mut findings.emitted[..], &findings.wrappers[..])
            && let Some(filled) = self.filled(sub, &own.texts)
        {
            own.texts = filled;
        }
        findings
    }

    /// The texts of a sub that is no wrapper, once for each caller, whose arguments give readings.
    fn filled(&mut self, sub: Spot, texts: &[Text]) -> Option<Vec<Text>> {
        let messages: Vec<_> = texts.iter().map(message_of).collect();
        if !messages.iter().all(|message| has_letters(message.text())) {
            return None;
        }
        let mut filled = Vec::new();
        for call in self.calls.all_calls_of(sub)? {
            let bindings = [Binding { sub, call }];
            let value = self
                .tracer
                .message(self.diagnostic, &bindings, Passed::Phrase);
            filled.extend(value.into_texts());
            if filled.len() > MOST_FILLED {
                return None;
            }
        }
        let made: FxHashSet<_> = filled.iter().map(message_of).collect();
        (made == FxHashSet::from_iter(messages)).then_some(filled)
    }

    fn trace(&mut self, passed: Passed) -> Traced {
        let value = self.tracer.message(self.diagnostic, &self.bindings, passed);
        let (open, mut own): (Vec<_>, Vec<_>) = value
            .into_texts()
            .partition(|text| parameter_of(text).is_some());
        own.retain(|text| !self.inner.iter().any(|inner| is_same(inner, text)));
        Traced {
            call: self
                .bindings
                .last()
                .map_or(self.diagnostic.call, |binding| binding.call),
            sub: open
                .iter()
                .find_map(parameter_of)
                .and_then(|index| self.tracer.open_sub(index)),
            own,
            open,
        }
    }

    /// Gives a call its texts, and goes on to the callers of its sub for the rest.
    fn settle(
        &mut self,
        Traced {
            call,
            mut own,
            mut open,
            sub,
        }: Traced,
    ) -> Findings<'p> {
        let outer = self.inner.len();
        self.inner
            .extend(own.iter().filter(|text| !text.is_blank()).cloned());
        let beyond = sub.and_then(|sub| self.follow_once(call, sub, &open));
        self.inner.truncate(outer);
        if let (Some(sub), None) = (sub, &beyond) {
            self.leave_open(sub, &mut open);
            own.append(&mut open);
        } else if own.iter().all(Text::is_blank) && (sub.is_some() || !self.inner.is_empty()) {
            let text = open.pop().unwrap_or_else(|| Template::hole().into());
            own = vec![Text {
                making: Making::Relayed,
                ..text
            }];
        }
        let mut findings = beyond.unwrap_or_default();
        findings.emitted.push(self.emitted(call, own));
        findings
    }

    /// Says why the parameter in these texts is not known.
    fn leave_open(&self, sub: Spot, texts: &mut [Text]) {
        let (file, uses) = (self.calls.program.file(sub.file), self.calls.uses_of(sub));
        let span = file.tree[sub.id].span;
        let head = file
            .spelling(span)
            .find('{')
            .map_or(span, |end| Span::new(span.start(), span.start() + end));
        let cause = match self.bindings.len() {
            MOST_WRAPPERS => Cause::Limit(format!(
                "this message goes through more than {MOST_WRAPPERS} wrappers"
            )),
            _ => Cause::Uncalled,
        };
        let gap = Arc::new(Gap {
            place: Some(file.place(head)),
            cause,
        });
        let is_hook = uses.iter().any(|found| matches!(found, Use::Hook(_)));
        for text in texts {
            text.gap = Some(Arc::clone(&gap));
            if is_hook && !has_letters(message_of(text).text()) {
                text.making = Making::Rethrown;
            }
        }
    }

    /// Two chains of wrappers that meet need not both go on.
    fn follow_once(&mut self, call: Spot, sub: Spot, open: &[Text]) -> Option<Findings<'p>> {
        let key = (call, Vec::from_iter(open.iter().map(message_of)));
        if let Some(&is_wrapper) = self.seen.get(&key) {
            return is_wrapper.then(Findings::default);
        }
        self.seen.insert(key.clone(), true);
        let findings = self.follow(sub, &key.1);
        self.seen.insert(key, findings.is_some());
        findings
    }

    /// What the callers of `sub` make of the messages `open`, if it is a wrapper.
    fn follow(&mut self, sub: Spot, open: &[Message]) -> Option<Findings<'p>> {
        if self.calls.is_listed(sub) {
            return Some(Findings::default());
        }
        let uses = self.calls.uses_of(sub);
        *self.callers += uses.len();
        if self.bindings.len() == MOST_WRAPPERS || *self.callers > MOST_CALLERS {
            return None;
        }
        let callers = self.trace_callers(sub, &uses, open);
        let count = |wanted| {
            callers
                .iter()
                .filter(|(passes, _)| *passes == wanted)
                .count()
        };
        let (messages, data) = (count(Passes::Message), count(Passes::Data));
        let is_sure = match is_bare(open) {
            true => messages > 0 || data == 0 && count(Passes::NoText) > 0,
            false => messages > 0 && messages * 2 >= data,
        };
        if !is_sure && data > 0 {
            return None;
        }
        let mut whole = Findings::default();
        for (passes, mut traced) in callers {
            self.bindings.push(Binding {
                sub,
                call: traced.call,
            });
            if passes == Passes::Data {
                traced = self.trace(Passed::AnyText);
                traced
                    .own
                    .iter_mut()
                    .filter(|text| !has_letters(message_of(text).text()))
                    .for_each(forget);
            }
            whole.append(self.settle(traced));
            self.bindings.pop();
        }
        // Where all that its callers do is hand on their own parameters, theirs must tell.
        if !is_sure && whole.wrappers.is_empty() {
            return None;
        }
        whole.wrappers.push(sub);
        for &found in uses.iter() {
            if let Use::Escape(reference) = found {
                let texts = Value::unknown(Cause::Escapes, None).into_texts().collect();
                whole.emitted.push(self.emitted(reference, texts));
            }
        }
        Some(whole)
    }

    fn trace_callers(
        &mut self,
        sub: Spot,
        uses: &[Use],
        open: &[Message],
    ) -> Vec<(Passes, Traced)> {
        let mut callers = Vec::new();
        for &found in uses {
            let (Use::Call(call) | Use::PossibleCall(call)) = found else {
                continue;
            };
            let is_possible = found != Use::Call(call);
            let is_recursive = self.bindings.iter().any(|binding| binding.call == call);
            if is_recursive
                || self.calls.is_settled(call)
                || is_possible && !self.calls.has_string(call)
            {
                continue;
            }
            self.bindings.push(Binding { sub, call });
            let traced = self.trace(Passed::Phrase);
            self.bindings.pop();
            let passes = traced.passes(open);
            callers.extend((!is_possible || passes == Passes::Message).then_some((passes, traced)));
        }
        // A guess does not make a wrapper of a sub that has a message of its own.
        let is_sure = |traced: &Traced| uses.binary_search(&Use::Call(traced.call)).is_ok();
        if !is_bare(open)
            && !callers
                .iter()
                .any(|(passes, traced)| *passes == Passes::Message && is_sure(traced))
        {
            callers.retain(|(_, traced)| is_sure(traced));
        }
        callers
    }

    fn emitted(&mut self, call: Spot, texts: Vec<Text>) -> Emitted<'p> {
        let function = self.diagnostic.function;
        let categories = match function.category_argument {
            Some(argument) => {
                let names = self
                    .tracer
                    .choices(self.diagnostic, &self.bindings, argument.0);
                names.map(|names| names.into_iter().map(|name| vec![name]).collect())
            }
            None => {
                let spot = self.diagnostic.call;
                let file = self.calls.program.file(spot.file);
                let name = file
                    .tree
                    .call(spot.id)
                    .map_or("", |it| file.spelling(it.name));
                categories_of(function, name).map(|names| vec![names])
            }
        };
        Emitted {
            call,
            function,
            categories: categories.map_or(Categories::Unknown, Categories::OneOf),
            texts,
        }
    }
}
