//! One call with all that it emits, and the sites that it makes.

use std::sync::Arc;

use smallvec::SmallVec;

use super::site::{Categories, Content, Expectation, Reason, Site, Variant};
use super::vocabulary::Vocabulary;
use crate::message::{
    Annotation, Ellipsis, Fit, Gap, Making, Message, Pattern, Reading, Template, Text, Value,
};
use crate::project::Function;
use crate::source::{Place, Span};

/// So many texts of one call are each a message, however alike they are.
const FEW_TEXTS: usize = 4;

pub(super) struct Record {
    /// The name of the function, as the call spells it.
    pub function: String,
    pub name: Place,
    /// The whole call.
    pub call: Place,
    /// Why none of its messages needs an entry, if that is so.
    pub silence: Option<Reason>,
    /// One for each way through its `#if`s and each thing that its name may mean.
    pub emissions: SmallVec<[Emission; 1]>,
}

/// What a call emits as a call of one function of the settings.
pub(super) struct Emission {
    expectation: Expectation,
    /// The message argument.
    argument: Place,
    drafts: SmallVec<[Draft; 1]>,
}

/// What one text makes of a site.
struct Draft {
    content: Content,
    general: Option<Box<Variant>>,
    argument: Option<Place>,
    origin: Option<Place>,
    gap: Option<Arc<Gap>>,
    /// Those of the code that makes the text.
    annotations: Vec<Annotation>,
}

impl Emission {
    /// `value` is what `function` prints: a format has been through [`Value::printf`]. The texts
    /// that make a wrapper have been taken out of it. `place` places a span of the call's file.
    pub fn new(
        vocabulary: &Vocabulary,
        (function, categories): (&Function, Categories),
        value: Value,
        argument: Span,
        place: impl Fn(Span) -> Place,
    ) -> Self {
        // An empty text is how a buffer or a pointer waits for its real value.
        let has_real_text = value.texts().iter().any(|text| !text.is_blank());
        let texts = value.into_texts();
        let texts = texts.filter(|text| !has_real_text || !text.is_blank());
        let draft = |text: Text| Draft {
            content: content_of(vocabulary, function, &text),
            general: (text.general.as_deref())
                .filter(|general| !general.has_no_words_of_its_own())
                .map(|general| variant_of(vocabulary, function, &text, general).into()),
            argument: text.argument.filter(|&span| span != argument).map(&place),
            origin: text.origin,
            gap: text.gap,
            annotations: text.annotations,
        };
        Self {
            expectation: Expectation {
                severities: function.severities.iter().map(|letter| letter.0).collect(),
                categories,
            },
            drafts: without_special_cases(texts.map(|text| (text.making, draft(text))).collect()),
            argument: place(argument),
        }
    }

    /// That of a call which could not be read.
    pub fn unknown(gap: Option<Gap>, argument: Place) -> Self {
        let draft = Draft {
            content: Content::Dynamic,
            general: None,
            argument: None,
            origin: None,
            gap: gap.map(Arc::new),
            annotations: Vec::new(),
        };
        Self {
            expectation: Expectation {
                severities: SmallVec::new(),
                categories: Categories::Unknown,
            },
            argument,
            drafts: [draft].into(),
        }
    }

    /// Whether its holes are worth filling, if its call has no annotation.
    pub fn wants_readings(
        &self,
        vocabulary: &Vocabulary,
        wanted: &dyn Fn(&Variant) -> bool,
    ) -> bool {
        let is_listed_as = |it: &Annotation| wanted(&vocabulary.variant(it.message.clone()));
        self.drafts.iter().any(|draft| {
            let Content::Message(variants) = &draft.content else {
                return false;
            };
            let has_holes = |it: &Variant| {
                ["%s", "%c"]
                    .iter()
                    .any(|hole| it.wording.text().contains(hole))
            };
            variants.iter().any(has_holes)
                && match &draft.annotations[..] {
                    [] => variants.iter().all(wanted),
                    own => own.iter().any(is_listed_as),
                }
        })
    }
}

impl Record {
    /// `annotations` are those that belong to the call.
    pub fn add_sites(
        self,
        vocabulary: &Vocabulary,
        annotations: &[&Annotation],
        sites: &mut Vec<Site>,
    ) {
        let first = sites.len();
        let mut add = |site: Site| {
            let same = |twin: &&mut Site| twin.content.is_like(&site.content);
            match sites[first..].iter_mut().find(same) {
                Some(twin) => twin.widen(site),
                None => sites.push(site),
            }
        };
        for emission in self.emissions {
            let site = |draft: Draft, is_annotated| Site {
                function: self.function.clone(),
                name: self.name.clone(),
                call: self.call.clone(),
                argument: draft.argument.unwrap_or_else(|| emission.argument.clone()),
                origin: draft.origin,
                is_annotated,
                gap: draft
                    .gap
                    .filter(|_| matches!(draft.content, Content::Dynamic)),
                content: match self.silence {
                    Some(reason) => draft.content.silenced(reason),
                    None => draft.content,
                },
                general: draft.general,
                expectation: emission.expectation.clone(),
            };
            if !annotations.is_empty() && !annotations.iter().any(|it| it.is_skip()) {
                for annotation in annotations {
                    add(site(
                        listed_as(vocabulary, annotation, &emission.drafts),
                        true,
                    ));
                }
                continue;
            }
            for mut draft in emission.drafts {
                let own = std::mem::take(&mut draft.annotations);
                if !annotations.is_empty() || own.iter().any(Annotation::is_skip) {
                    draft.content = draft.content.silenced(Reason::Annotated);
                } else if !own.is_empty() && !matches!(draft.content, Content::Skipped(..)) {
                    let drafts = [draft];
                    own.iter()
                        .for_each(|it| add(site(listed_as(vocabulary, it, &drafts), true)));
                    continue;
                }
                add(site(draft, false));
            }
        }
    }

    /// Whether all that it emits is the result of other diagnostic calls.
    pub fn only_relays(&self) -> bool {
        let mut drafts = self
            .emissions
            .iter()
            .flat_map(|emission| &emission.drafts)
            .peekable();
        drafts.peek().is_some()
            && drafts.all(|it| matches!(it.content, Content::Skipped(_, Reason::CheckedElsewhere)))
    }

    /// The annotations that reach it by way of its texts.
    pub fn inherited_annotations(&self) -> impl Iterator<Item = &Annotation> {
        let drafts = self.emissions.iter().flat_map(|emission| &emission.drafts);
        drafts.flat_map(|draft| &draft.annotations)
    }
}

/// Building makes many texts that differ only in padding and quotes beside a hole. One that is such
/// a case of another becomes a reading of that.
fn without_special_cases(drafts: SmallVec<[(Making, Draft); 1]>) -> SmallVec<[Draft; 1]> {
    fn only(draft: &mut (Making, Draft)) -> Option<&mut Variant> {
        match draft {
            (
                Making::Built,
                Draft {
                    content: Content::Message(variants),
                    annotations,
                    ..
                },
            ) if annotations.is_empty() && variants.len() == 1 => variants.first_mut(),
            _ => None,
        }
    }
    if drafts.iter().filter(|it| it.0 == Making::Built).count() <= FEW_TEXTS {
        return drafts.into_iter().map(|it| it.1).collect();
    }
    let with_key = |draft: (Making, Draft)| match &draft.1.content {
        Content::Message(variants) => {
            let wording = &variants[0].wording;
            ((wording.sort_key(), wording.text().len()), draft)
        }
        _ => (Default::default(), draft),
    };
    let mut keyed: Vec<_> = drafts.into_iter().map(with_key).collect();
    keyed.sort_by(|a, b| a.0.cmp(&b.0));
    keyed.dedup_by(|((key, _), case), ((general_key, _), general)| {
        let (Some(case), Some(general)) = (only(case), only(general)) else {
            return false;
        };
        let pattern = || Pattern::new(&general.wording, Ellipsis::Literal);
        let is_case = key == general_key && pattern().fits(case.wording.key(), Fit::General);
        if is_case {
            if general.readings.is_empty() {
                general.readings = general.printed();
            }
            general.add_readings(case.printed());
        }
        is_case
    });
    keyed.into_iter().map(|(_, (_, draft))| draft).collect()
}

/// The message of an annotation, with the readings of the texts that it stands for.
fn listed_as(vocabulary: &Vocabulary, annotation: &Annotation, own: &[Draft]) -> Draft {
    let mut variant = vocabulary.variant(annotation.message.clone());
    let variants = own.iter().map(|draft| match &draft.content {
        Content::Message(variants) => variants.first(),
        _ => None,
    });
    let wordings = variants.clone().flatten().map(|it| it.wording.clone());
    variant.replaced.extend(wordings);
    if let Some(variants) = variants.collect::<Option<Vec<_>>>()
        && variants.iter().any(|it| !it.readings.is_empty())
    {
        variants
            .into_iter()
            .for_each(|it| variant.add_readings(it.printed()));
    }
    Draft {
        content: content(vocabulary, vec![variant]),
        general: None,
        argument: None,
        origin: Some(annotation.place.clone()),
        gap: None,
        annotations: Vec::new(),
    }
}

fn content_of(vocabulary: &Vocabulary, function: &Function, text: &Text) -> Content {
    let is_unknown = text.variants.iter().any(Template::has_no_words_of_its_own)
        || text.is_blank() && text.making == Making::Built;
    let mut variants: Vec<Variant> = Vec::with_capacity(1);
    for template in text.variants.iter().filter(|_| !is_unknown) {
        let variant = variant_of(vocabulary, function, text, template);
        if variants
            .iter()
            .all(|other| other.wording != variant.wording)
        {
            variants.push(variant);
        }
    }
    let own = match is_unknown {
        true => Content::Dynamic,
        false => content(vocabulary, variants),
    };
    match text.making {
        Making::Relayed => own.silenced(Reason::CheckedElsewhere),
        Making::Rethrown => own.silenced(Reason::Rethrown),
        Making::Object => own.silenced(Reason::Object),
        Making::Literal | Making::Built => own,
    }
}

fn variant_of(
    vocabulary: &Vocabulary,
    function: &Function,
    text: &Text,
    template: &Template,
) -> Variant {
    let (prefix, suffix) = (&function.prefix, &function.suffix);
    let reading = |Reading { text, broader }| {
        let Variant {
            wording, family, ..
        } = vocabulary.variant(text);
        let broader = broader
            .into_iter()
            .map(|it: Message| vocabulary.variant(it).wording);
        Reading {
            text: wording,
            broader: broader.chain(family.map(|it| *it)).collect(),
        }
    };
    let readings = template.readings(&text.facts, prefix, suffix);
    Variant {
        readings: readings.into_iter().map(reading).collect(),
        ..vocabulary.variant(template.between(prefix, suffix))
    }
}

fn content(vocabulary: &Vocabulary, mut variants: Vec<Variant>) -> Content {
    let reason_to_skip = |variant: &Variant| vocabulary.reason_to_skip(&variant.wording);
    let reasons: Option<SmallVec<[_; 1]>> = variants.iter().map(reason_to_skip).collect();
    if let Some(reasons) = reasons {
        return Content::Message(variants).silenced(reasons[0]);
    }
    if variants.len() > 1 {
        // The first stands for the message. A catalog lists it without its optional parts.
        variants.sort_by_key(|variant| variant.wording.text().len());
        variants.retain(|variant| reason_to_skip(variant).is_none());
    }
    Content::Message(variants)
}
