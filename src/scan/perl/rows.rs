//! All that was found for one file, as its part of the scan.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::annotation::{Comment, MOST_ENCLOSING};
use super::functions::{names_in, short};
use super::program::{Program, Spot};
use super::trace::Tracer;
use super::wrapper::Emitted;
use crate::message::{Cause, Gap, Making, Template, Text, Value};
use crate::perl::{Callee, File, Kind, code_lines};
use crate::scan::job::{Scan, Unreadable};
use crate::scan::record::{Emission, Record};
use crate::scan::vocabulary::Vocabulary;
use crate::source::{Place, Span};

pub(super) struct Rows<'p> {
    vocabulary: &'p Vocabulary<'p>,
    file: &'p File,
    /// By where each call starts, and its name.
    records: BTreeMap<(usize, Span), Record>,
    unreadable: Vec<Unreadable>,
}

/// Where the name of a call or a reference is, and all of it from there on.
pub(super) fn spans_of(file: &File, spot: Spot) -> (Span, Span) {
    let node = &file.tree[spot.id];
    let name = match &node.kind {
        Kind::Call(call) => call.name,
        Kind::SubReference(name) => *name,
        _ => node.span,
    };
    (name, Span::new(name.start(), node.span.end()))
}

impl<'p> Rows<'p> {
    pub fn new(vocabulary: &'p Vocabulary<'p>, file: &'p File) -> Self {
        Self {
            vocabulary,
            file,
            records: BTreeMap::new(),
            unreadable: Vec::new(),
        }
    }

    fn add_emission(&mut self, (name, call): (Span, Span), emission: Emission) {
        let file = self.file;
        let record = self
            .records
            .entry((call.start(), name))
            .or_insert_with(|| Record {
                function: file.spelling(name).split_whitespace().collect(),
                name: file.place(name),
                call: file.place(call),
                silence: None,
                emissions: Default::default(),
            });
        record.emissions.push(emission);
    }

    fn add_unknown(&mut self, spans: (Span, Span), cause: Cause) {
        let gap = Gap { place: None, cause };
        self.add_emission(
            spans,
            Emission::unknown(Some(gap), self.file.place(spans.1)),
        );
    }

    /// `all` are of one call.
    pub fn add(&mut self, mut all: Vec<Emitted>) {
        // A call needs no row for handing a text on if it has one for a text of its own.
        let is_relay = |emitted: &Emitted| {
            emitted
                .texts
                .iter()
                .all(|text| text.making == Making::Relayed)
        };
        if !all.iter().all(is_relay) {
            all.retain(|emitted| !is_relay(emitted));
        }
        for Emitted {
            call,
            function,
            categories,
            texts,
        } in all
        {
            let (file, spans) = (self.file, spans_of(self.file, call));
            let argument = self.arguments_of(call).unwrap_or(spans.1);
            let mut value: Value = texts
                .into_iter()
                .map(|text| self.placed(text, spans.1))
                .collect();
            if value.texts().is_empty() {
                value = Value::unknown(Cause::Computed, None);
            }
            let emission = Emission::new(
                self.vocabulary,
                (function, categories),
                value,
                argument,
                |span| file.place(span),
            );
            self.add_emission(spans, emission);
        }
    }

    fn arguments_of(&self, spot: Spot) -> Option<Span> {
        let call = self.file.tree.call(spot.id)?;
        let arguments = call
            .arguments
            .iter()
            .skip((call.callee == Callee::Method).into());
        arguments
            .map(|&id| self.file.tree[id].span)
            .reduce(Span::to)
    }

    fn placed(&self, mut text: Text, call: Span) -> Text {
        let is_inside = |origin: &mut Place| {
            origin.file() == self.file.source.name() && call.contains(origin.span.start())
        };
        text.origin.take_if(is_inside);
        if text
            .template()
            .to_message()
            .key()
            .split(' ')
            .all(|word| word == "%s")
        {
            text.variants = [Template::hole()].into();
            text.general = None;
        }
        text
    }

    /// Reports each name that `is_wanted` in what could not be parsed.
    pub fn add_unparsed(&mut self, is_wanted: impl Fn(&str) -> bool) {
        let file = self.file;
        for unparsed in &file.unparsed {
            let names = code_lines(file.spelling(unparsed.span)).flat_map(|(start, line)| {
                let wanted = names_in(line).filter(|(_, name)| is_wanted(short(name)));
                wanted.map(move |(at, name)| (unparsed.span.start() + start + at, name.len()))
            });
            let spans: Vec<_> = names
                .map(|(start, length)| Span::new(start, start + length))
                .collect();
            let cause = unparsed.obstacle.to_string();
            let first = spans
                .first()
                .copied()
                .or_else(|| self.call_around(unparsed.span));
            self.unreadable.extend(first.map(|first| Unreadable {
                cause,
                place: file.place(first),
            }));
            spans
                .into_iter()
                .for_each(|span| self.add_unknown((span, span), Cause::Unparsed));
        }
    }

    /// The name of the diagnostic call that has `span` in its arguments.
    fn call_around(&self, span: Span) -> Option<Span> {
        let earlier = self.records.range(..(span.start(), span));
        let mut calls = earlier.rev().take(MOST_ENCLOSING).map(|(_, record)| record);
        Some(
            calls
                .find(|it| it.call.span.contains(span.start()))?
                .name
                .span,
        )
    }

    /// An `eval` of a string that is put together at run time may call what it names.
    pub fn add_evals(&mut self, program: &Program, file: usize, is_wanted: impl Fn(&str) -> bool) {
        let mut tracer = Tracer::new(program);
        for &id in program.module(file).uses_of("eval") {
            let Some(&code) = self
                .file
                .tree
                .call(id)
                .and_then(|call| call.arguments.first())
            else {
                continue;
            };
            let value = tracer.value_at(Spot { file, id: code });
            let is_loud = |text: &Text| {
                let code = text.template().to_message();
                let is_call = |line: &str, (at, name): (usize, &str)| {
                    let arguments = line[at + name.len()..].trim_start();
                    let has_arguments = arguments
                        .starts_with(['(', '"', '\'', '$', '@', '%', 'q', '<'])
                        || arguments.starts_with("sprintf");
                    has_arguments && is_wanted(short(name))
                };
                code_lines(code.text())
                    .any(|(_, line)| names_in(line).any(|name| is_call(line, name)))
            };
            if value.texts().iter().any(is_loud) {
                self.add_unknown(spans_of(self.file, Spot { file, id }), Cause::Evaluated);
            }
        }
    }

    pub fn finish(self, comments: &[Comment]) -> Scan {
        let mut scan = Scan {
            unreadable: self.unreadable,
            ..Scan::default()
        };
        let calls: Vec<_> = self
            .records
            .values()
            .map(|record| record.call.span)
            .collect();
        let mut owned = vec![Vec::new(); calls.len()];
        let inherited = self
            .records
            .values()
            .flat_map(Record::inherited_annotations);
        let inherited: FxHashSet<_> = inherited.map(|annotation| annotation.place.span).collect();
        for comment in comments {
            match comment.owner(&calls) {
                Some(index) => owned[index].push(&comment.annotation),
                None if inherited.contains(&comment.annotation.place.span) => {}
                None => scan.dangling.push(comment.annotation.clone()),
            }
        }
        for (record, annotations) in self.records.into_values().zip(owned) {
            record.add_sites(self.vocabulary, &annotations, &mut scan.sites);
        }
        scan
    }
}
