//! Finds the call that gives a message its text.
//!
//! A message that comes from a parameter is traced again for each caller of its sub, and then for
//! theirs. A sub that adds words of its own is a wrapper only if some caller passes it a phrase:
//! `die "$file: $!"` has a message, and `die "Kiln: $message"` has its callers'.

use rustc_hash::FxHashMap;

use super::calls::{Calls, Use};
use super::program::Spot;
use super::trace::{Binding, Diagnostic, Passed, Tracer, has_letters};
use crate::message::{Cause, Making, Message, Text, Value};
use crate::project::Function;
use crate::scan::site::Categories;

/// Subs that hand one message on.
const MOST_WRAPPERS: usize = 64;
/// Callers that are traced for one diagnostic call.
const MOST_CALLERS: usize = 200_000;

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
}

pub(super) struct Search<'p, 't> {
    calls: &'p Calls<'p>,
    tracer: &'t mut Tracer<'p>,
    diagnostic: Diagnostic<'p>,
    bindings: Vec<Binding>,
    /// The messages that the calls on the way here have as their own.
    inner: Vec<Message>,
    /// Whether the sub around a call was a wrapper, given the messages that it passes on.
    seen: FxHashMap<(Spot, Vec<Message>), bool>,
    callers: usize,
}

impl<'p> Findings<'p> {
    fn append(&mut self, mut other: Self) {
        self.emitted.append(&mut other.emitted);
        self.wrappers.append(&mut other.wrappers);
    }

    /// Those that need an entry.
    fn messages(&self) -> impl Iterator<Item = Message> {
        let texts = self.emitted.iter().flat_map(|emitted| &emitted.texts);
        let own = texts.filter(|text| matches!(text.making, Making::Literal | Making::Built));
        own.map(message_of)
            .filter(|message| has_letters(message.text()))
    }
}

impl<'p, 't> Search<'p, 't> {
    pub fn new(
        calls: &'p Calls<'p>,
        tracer: &'t mut Tracer<'p>,
        diagnostic: Diagnostic<'p>,
    ) -> Self {
        Self {
            calls,
            tracer,
            diagnostic,
            bindings: Vec::new(),
            inner: Vec::new(),
            seen: FxHashMap::default(),
            callers: 0,
        }
    }

    /// What the diagnostic call prints, whoever calls the sub around it.
    pub fn alone(mut self) -> Findings<'p> {
        let value = self.tracer.message(self.diagnostic, &[], Passed::Phrase);
        Findings {
            emitted: vec![self.emitted(self.diagnostic.call, value.into_texts().collect())],
            wrappers: Vec::new(),
        }
    }

    pub fn with_callers(mut self) -> Findings<'p> {
        self.settle(self.diagnostic.call, Passed::Phrase)
    }

    /// Traces the message as far as `call`, and from there on if that only passes it on.
    fn settle(&mut self, call: Spot, passed: Passed) -> Findings<'p> {
        let value = self.tracer.message(self.diagnostic, &self.bindings, passed);
        let (mut open, mut own): (Vec<_>, Vec<_>) = value
            .into_texts()
            .partition(|text| parameter_of(text).is_some());
        let sub = open
            .iter()
            .find_map(parameter_of)
            .and_then(|index| self.tracer.open_sub(index));
        let mut relayed = Vec::from_iter(open.first().or(own.first()).cloned());
        own.retain(|text| !self.inner.contains(&message_of(text)));

        let outer = self.inner.len();
        self.inner.extend(
            own.iter()
                .map(message_of)
                .filter(|message| has_letters(message.text())),
        );
        let beyond = sub.and_then(|sub| self.follow_once(call, sub, &open));
        self.inner.truncate(outer);
        if beyond.is_none() {
            let is_hook = sub.is_some_and(|sub| {
                self.calls
                    .uses_of(sub)
                    .iter()
                    .any(|it| matches!(it, Use::Hook(_)))
            });
            open.iter_mut()
                .for_each(|text| self.leave_open(text, sub, is_hook));
            own.append(&mut open);
        }
        if own.iter().all(Text::is_blank) && (beyond.is_some() || own.is_empty()) {
            relayed
                .iter_mut()
                .for_each(|text| text.making = Making::Relayed);
            own = relayed;
        }
        let mut findings = beyond.unwrap_or_default();
        findings.emitted.push(self.emitted(call, own));
        findings
    }

    /// Says why a text whose parameter no caller gives is not known.
    fn leave_open(&self, text: &mut Text, sub: Option<Spot>, is_hook: bool) {
        if is_hook && !has_letters(message_of(text).text()) {
            text.making = Making::Rethrown;
        } else if let Some(sub) = sub {
            let file = self.calls.program.file(sub.file);
            let cause = match self.bindings.len() {
                MOST_WRAPPERS => Cause::Limit(format!(
                    "this message goes through more than {MOST_WRAPPERS} wrappers"
                )),
                _ => Cause::Uncalled,
            };
            let span = file.tree[sub.id].span;
            let head = file.spelling(span).find('{').map_or(span, |end| {
                crate::source::Span::new(span.start(), span.start() + end)
            });
            text.gap = Value::unknown(cause, Some(file.place(head)))
                .into_texts()
                .find_map(|text| text.gap);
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
        self.callers += uses.len();
        if self.bindings.len() == MOST_WRAPPERS || self.callers > MOST_CALLERS {
            return None;
        }
        let mut of_callers = Vec::new();
        for &found in &uses {
            let (Use::Call(call) | Use::PossibleCall(call)) = found else {
                continue;
            };
            if self.calls.is_settled(call)
                || self.bindings.iter().any(|binding| binding.call == call)
            {
                continue;
            }
            let findings = self.through(Binding { sub, call }, Passed::Phrase);
            let has_text = findings.messages().any(|message| !open.contains(&message));
            if has_text || found == Use::Call(call) {
                of_callers.push((call, has_text, findings));
            }
        }
        let is_bare = open.iter().any(|message| message.key() == "%s");
        if of_callers.is_empty() || !is_bare && !of_callers.iter().any(|caller| caller.1) {
            return None;
        }
        let mut whole = Findings {
            emitted: Vec::new(),
            wrappers: vec![sub],
        };
        for (call, has_text, findings) in of_callers {
            let is_worth_more = !has_text && !is_bare && findings.wrappers.is_empty();
            whole.append(if is_worth_more {
                self.through(Binding { sub, call }, Passed::AnyText)
            } else {
                findings
            });
        }
        for found in uses {
            if let Use::Escape(reference) = found {
                whole.emitted.push(self.emitted(
                    reference,
                    Value::unknown(Cause::Escapes, None).into_texts().collect(),
                ));
            }
        }
        Some(whole)
    }

    fn through(&mut self, binding: Binding, passed: Passed) -> Findings<'p> {
        self.bindings.push(binding);
        let findings = self.settle(binding.call, passed);
        self.bindings.pop();
        findings
    }

    fn emitted(&mut self, call: Spot, texts: Vec<Text>) -> Emitted<'p> {
        let function = self.diagnostic.function;
        let categories = match (function.category_argument, &function.categories) {
            (Some(argument), _) => {
                let names = self
                    .tracer
                    .choices(self.diagnostic, &self.bindings, argument.0);
                names.map(|names| names.into_iter().map(|name| vec![name]).collect())
            }
            (None, fixed) => fixed.clone().map(|mut names| {
                names.sort();
                vec![names]
            }),
        };
        Emitted {
            call,
            function,
            categories: categories.map_or(Categories::Unknown, Categories::OneOf),
            texts,
        }
    }
}

fn message_of(text: &Text) -> Message {
    text.template().to_message()
}

fn parameter_of(text: &Text) -> Option<usize> {
    text.template()
        .parameters()
        .find_map(|parameter| parameter.index)
}
