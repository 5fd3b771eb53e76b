//! One call with all that it emits, and the sites that it makes.

use smallvec::{SmallVec, smallvec};

use super::annotation::Annotation;
use super::callee::CategorySource;
use super::emission::Emission;
use super::outcome::{Outcome, Text};
use super::{Categories, Content, Context, Expectation, Reading, Reason, Scan, Site};
use crate::c::{Call, File, Location, Token};
use crate::message::{Format, Message};
use crate::source::{Place, Span};

pub(super) struct Record<'a> {
    name: Token<'a>,
    pub span: Span,
    /// One for each way through its `#if`s and each thing that its name may mean.
    pub emissions: SmallVec<[Emission<'a>; 1]>,
    pub is_unreadable: bool,
}

/// A site before it is placed.
struct Draft {
    content: Content,
    general: Option<Box<Reading>>,
    argument: Option<Span>,
    origin: Option<Location>,
}

impl<'a> Record<'a> {
    pub fn new(call: &Call<'a>) -> Self {
        Self {
            name: call.name.clone(),
            span: call.span,
            emissions: SmallVec::new(),
            is_unreadable: false,
        }
    }

    /// Sorts records and joins those of one call, which different rounds may have read. A call
    /// that only hands on the message of a call inside it is left out.
    pub fn merged(mut records: Vec<Self>) -> Vec<Self> {
        records.sort_by_cached_key(|record| record.span.start());
        records.dedup_by(|later, earlier| {
            let is_same = later.span.start() == earlier.span.start();
            if is_same {
                earlier.emissions.append(&mut later.emissions);
                earlier.is_unreadable |= later.is_unreadable;
            }
            is_same
        });
        let is_nested = |outcome: &Outcome| {
            matches!(
                outcome,
                Outcome::Relayed {
                    is_nested: true,
                    ..
                }
            )
        };
        records.retain(|record| {
            let mut outcomes = record
                .emissions
                .iter()
                .flat_map(|emission| &emission.outcomes)
                .peekable();
            outcomes.peek().is_none() || !outcomes.all(is_nested)
        });
        records
    }

    pub fn add_sites(&self, context: &Context, annotations: &[&Annotation], scan: &mut Scan) {
        let file = context.program.file(self.name.location.file);
        let place = |span| Place::new(&file.source, span);
        let silence = match annotations.iter().any(|annotation| annotation.is_skip()) {
            true => Some(Reason::Annotated),
            false => self.reason_to_skip(context, file),
        };
        let is_annotated = !annotations.is_empty() && silence != Some(Reason::Annotated);
        let first = scan.sites.len();
        let mut add = |draft: Draft, expectation: Expectation| {
            let content = match silence {
                Some(reason) => draft.content.silenced(reason),
                None => draft.content,
            };
            if let Some(twin) = scan.sites[first..]
                .iter_mut()
                .find(|site| site.content.is_like(&content))
            {
                return twin.expectation.widen(expectation);
            }
            scan.sites.push(Site {
                function: self.name.text.to_string(),
                name: place(self.name.location.span),
                call: place(self.span),
                end: self.span.end() - 1,
                gap: None,
                argument: place(draft.argument.unwrap_or(self.span)),
                origin: draft.origin.map(|origin| context.program.place(origin)),
                is_annotated,
                content,
                general: draft.general,
                expectation,
            });
        };
        for emission in &self.emissions {
            let drafts = match is_annotated {
                true => annotations
                    .iter()
                    .map(|note| annotated(context, file, note, emission))
                    .collect(),
                false => drafts(context, emission),
            };
            drafts
                .into_iter()
                .for_each(|draft| add(draft, emission.expectation()));
        }
        if self.is_unreadable {
            let draft = Draft {
                content: Content::Dynamic,
                general: None,
                argument: None,
                origin: None,
            };
            add(
                draft,
                Expectation {
                    severities: SmallVec::new(),
                    categories: Categories::Unknown,
                },
            );
        }
        let versions = self
            .emissions
            .iter()
            .filter_map(|emission| emission.version.as_deref().cloned());
        scan.versions.extend(
            versions
                .filter(|_| silence.is_none())
                .map(|(text, span)| (text, place(span))),
        );
    }

    fn reason_to_skip(&self, context: &Context, file: &File) -> Option<Reason> {
        let (config, start) = (context.vocabulary.config, self.span.start());
        if file.is_dead(start) {
            return Some(Reason::DeadCode);
        }
        let skipped = config.skip_bodies.as_deref()?;
        // A macro that is defined in such a body may be used anywhere.
        let is_skipped = file.is_in_function_named(start, skipped)
            && file.macro_body_at(start).is_none()
            && !config
                .read_bodies_in
                .iter()
                .any(|name| name == file.source.name());
        is_skipped.then_some(Reason::SkippedBody)
    }
}

fn annotated(
    context: &Context,
    file: &File,
    annotation: &Annotation,
    emission: &Emission,
) -> Draft {
    Draft {
        content: content(context, std::iter::once(annotation.message.clone())),
        general: None,
        argument: emission.argument,
        origin: Some(Location {
            file: file.id,
            span: annotation.span,
        }),
    }
}

fn drafts(context: &Context, emission: &Emission) -> SmallVec<[Draft; 1]> {
    let function = emission.signature.function;
    let worded = |format: &Format| format.between(&function.prefix, &function.suffix);
    let dynamic = || Draft {
        content: Content::Dynamic,
        general: None,
        argument: emission.argument,
        origin: None,
    };
    let of_text = |text: &Text| {
        if text.readings.iter().any(Format::has_no_words_of_its_own) {
            return dynamic();
        }
        let content = content(context, text.readings.iter().map(worded));
        Draft {
            content,
            general: text
                .general
                .as_ref()
                .map(|general| context.vocabulary.variant(worded(general)).into()),
            argument: text.argument.or(emission.argument),
            origin: text.origin,
        }
    };
    let draft = |outcome: &Outcome| match outcome {
        Outcome::Text(text) => Some(of_text(text)),
        Outcome::Relayed {
            text,
            is_nested: false,
        } => {
            let draft = of_text(text);
            Some(Draft {
                content: draft.content.silenced(Reason::CheckedElsewhere),
                ..draft
            })
        }
        Outcome::Unknown => Some(dynamic()),
        _ => None,
    };
    if emission
        .outcomes
        .iter()
        .all(|outcome| *outcome == Outcome::Nothing)
    {
        return smallvec![dynamic()];
    }
    emission.outcomes.iter().filter_map(draft).collect()
}

fn content(context: &Context, messages: impl Iterator<Item = Message>) -> Content {
    let mut readings: Vec<Reading> = Vec::with_capacity(1);
    for reading in messages.map(|message| context.vocabulary.variant(message)) {
        if readings.iter().all(|it| it.wording != reading.wording) {
            readings.push(reading);
        }
    }
    let reason_to_skip = |reading: &Reading| context.vocabulary.reason_to_skip(&reading.wording);
    match readings
        .iter()
        .map(reason_to_skip)
        .collect::<Option<Vec<_>>>()
    {
        Some(reasons) => Content::Message(readings).silenced(reasons[0]),
        None => {
            if readings.len() > 1 {
                // The first stands for the message. A catalog lists it without its optional parts.
                readings.sort_by_key(|reading| reading.wording.text().len());
                readings.retain(|reading| reason_to_skip(reading).is_none());
            }
            Content::Message(readings)
        }
    }
}

impl Emission<'_> {
    fn expectation(&self) -> Expectation {
        Expectation {
            severities: self
                .signature
                .function
                .severities
                .iter()
                .map(|letter| letter.0)
                .collect(),
            categories: match &self.categories {
                CategorySource::Fixed(categories) => categories.clone(),
                CategorySource::Argument(_) => Categories::Unknown,
            },
        }
    }
}
