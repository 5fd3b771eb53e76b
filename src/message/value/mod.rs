//! The texts that an expression can have. Every source language answers in this one type.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::facts::Facts;
use super::template::{Filling, Hole, Parameter, Piece, Template};
use super::text::{Cause, Gap, MOST_BYTES, MOST_TEXTS, Making, Text};
use crate::source::Place;

/// A hole with more values than this stays a hole.
const MOST_FILLINGS: usize = 64;

/// A set of texts with holes. One that is all hole says that the value may also be unknown.
/// The default has no text at all, as a null pointer has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Value {
    texts: SmallVec<[Text; 1]>,
    /// Whether it has passed a limit. It is then unknown, and stays so.
    is_full: bool,
}

/// What the value of an argument is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Need {
    /// It is the message, or a part of its words.
    Words,
    /// It only fills a hole, so it may be called unknown to save work.
    Filling,
}

/// The arguments that follow a format.
pub(crate) struct FormatArguments<F> {
    /// How many there are, if they are sure to be those that the format takes.
    pub count: Option<usize>,
    /// The value of one, by its index.
    pub value: F,
}

impl From<Text> for Value {
    fn from(text: Text) -> Self {
        Self {
            texts: smallvec![text],
            is_full: false,
        }
    }
}

impl From<Template> for Value {
    fn from(template: Template) -> Self {
        Text::from(template).into()
    }
}

impl FromIterator<Text> for Value {
    fn from_iter<I: IntoIterator<Item = Text>>(texts: I) -> Self {
        let mut value = Self::default();
        texts.into_iter().for_each(|text| value.add(text));
        value
    }
}

impl Value {
    pub fn unknown(cause: Cause, place: Option<Place>) -> Self {
        Self::from(Text {
            gap: Some(Arc::new(Gap { place, cause })),
            ..Template::hole().into()
        })
    }

    /// An error that was caught, such as Perl's `$@`.
    pub fn rethrown() -> Self {
        Self::from(Template::hole()).made(Making::Rethrown)
    }

    /// An argument of the function that is being read, by its index.
    pub fn parameter(index: Option<usize>) -> Self {
        let is_format = false;
        Template::parameter(Parameter { index, is_format }).into()
    }

    /// Unknown, and so is any text that it is made a part of.
    pub fn beyond_limit(cause: Cause, place: Option<Place>) -> Self {
        Self {
            is_full: true,
            ..Self::unknown(cause, place)
        }
    }

    pub fn is_beyond_limit(&self) -> bool {
        self.is_full
    }

    fn too_many(place: Option<Place>) -> Self {
        Self::beyond_limit(Cause::TooMany, place)
    }

    pub fn texts(&self) -> &[Text] {
        &self.texts
    }

    pub fn texts_mut(&mut self) -> &mut [Text] {
        &mut self.texts
    }

    pub fn into_texts(self) -> impl Iterator<Item = Text> {
        self.texts.into_iter()
    }

    /// Whether nothing more that is added can make it fit to fill a hole.
    pub fn cannot_fill(&self) -> bool {
        self.texts.len() > MOST_FILLINGS || self.texts.iter().any(Text::is_unknown)
    }

    fn add(&mut self, text: Text) {
        if self.is_full {
        } else if let Some(twin) = self.texts.iter_mut().find(|twin| twin.is_like(&text)) {
            twin.facts.or(&text.facts);
        } else if self.texts.len() == MOST_TEXTS {
            *self = Self::too_many(text.origin);
        } else {
            self.texts.push(text);
        }
    }

    /// Lets it also be any text of `other`.
    pub fn unite(&mut self, other: Self) {
        if self.texts.is_empty() || other.is_full {
            *self = other;
        } else {
            other.into_texts().for_each(|text| self.add(text));
        }
    }

    /// What is left of it where `facts` hold.
    pub fn assuming(mut self, facts: &Facts) -> Self {
        self.texts.retain(|text| {
            let both = text.facts.and(facts);
            both.map(|both| text.facts = both).is_some()
        });
        self
    }

    /// For a value that leaves a function or a round of a loop, whose conditions say nothing of
    /// another. Its facts then agree only with those that are set apart by the same `key`.
    pub fn set_apart(mut self, key: u64) -> Self {
        for text in &mut self.texts {
            text.facts.set_apart(key);
            text.variants.iter_mut().for_each(|it| it.set_apart(key));
        }
        self
    }

    /// Whether any of its texts has a parameter, even as what a hole holds.
    pub fn has_parameters(&self) -> bool {
        let mut variants = self.texts.iter().flat_map(|text| &text.variants);
        variants.any(|it| it.depends_on(&|_| true))
    }

    /// Marks how its texts were made. One that is relayed or rethrown stays so in a buffer.
    pub fn made(mut self, making: Making) -> Self {
        for text in &mut self.texts {
            if making != Making::Built || text.making == Making::Literal {
                text.making = making;
            }
        }
        self
    }

    /// Each of its texts followed by each of `next` that can arise with it. A side with no text
    /// is a hole.
    pub fn then(self, next: &Self) -> Self {
        let hole = [Text::from(Template::hole())];
        let ends = if next.texts.is_empty() {
            &hole
        } else {
            next.texts()
        };
        let starts = if self.texts.is_empty() {
            hole.clone().into()
        } else {
            self.texts
        };
        let (mut joined, mut size) = (Self::default(), 0);
        for start in starts {
            for (mut text, end) in std::iter::repeat_n(start, ends.len()).zip(ends) {
                let Some(facts) = text.facts.and(&end.facts) else {
                    continue;
                };
                text.facts = facts;
                size += text.size() + end.size();
                if size > MOST_BYTES || text.append(end).is_none() {
                    return Self::too_many(text.origin);
                }
                joined.add(text);
            }
        }
        // A part that passed a limit is no hole: it has words, which would go unchecked.
        if self.is_full || next.is_full {
            return Self::too_many(joined.texts.first().and_then(|it| it.origin.clone()));
        }
        joined
    }

    /// What printf prints with it as the format. A format with no words of its own, such as
    /// `%s\n`, prints whatever its arguments are.
    pub fn printf<E, F>(self, arguments: &mut FormatArguments<F>) -> Result<Self, E>
    where
        F: FnMut(usize, Need) -> Result<Self, E>,
    {
        if self.is_full {
            return Ok(self);
        }
        let mut result = Self::default();
        for mut text in self.texts {
            if matches!(text.making, Making::Relayed | Making::Rethrown) {
                result.add(text);
                continue;
            }
            let mut printed: SmallVec<[_; 1]> =
                text.variants.iter().map(|it| it.printed()).collect();
            text.general = text.general.map(|it| it.printed().template.into());
            if let [only] = &printed[..]
                && only.template.has_no_words_of_its_own()
                && !only.holes.is_empty()
            {
                let argument_of = |index| only.holes.iter().find(|it| it.0 == index).map(|it| it.1);
                result.unite(replace(&text, &only.template, |index, _| {
                    let value = argument_of(index).map(|it| (arguments.value)(it, Need::Words));
                    value.transpose()
                })?);
                continue;
            }
            for printed in &mut printed {
                let is_aligned = arguments.count == Some(printed.arguments);
                for &(index, argument) in printed.holes.iter().filter(|_| is_aligned) {
                    if let Piece::Hole(hole) = &mut printed.template.0[index]
                        && matches!(hole.letter, 's' | 'c')
                    {
                        hole.fillings = (arguments.value)(argument, Need::Filling)?.fillings();
                    }
                }
            }
            text.variants = printed.into_iter().map(|it| it.template).collect();
            result.add(text);
        }
        Ok(result)
    }

    /// A hole that holds it, as in a string that a variable is interpolated into.
    pub fn into_hole(self) -> Self {
        let fillings = self.fillings();
        let hole = Piece::Hole(Hole {
            letter: 's',
            fillings,
        });
        Template(smallvec![hole]).into()
    }

    fn fillings(&self) -> Option<Arc<[Filling]>> {
        if self.texts.is_empty() || self.cannot_fill() {
            return None;
        }
        let fillings = self.texts.iter().flat_map(|text| {
            text.variants.iter().map(|template| Filling {
                template: template.clone(),
                facts: text.facts.clone(),
            })
        });
        Some(fillings.collect())
    }

    /// Puts what a caller passes in the place of each parameter.
    pub fn substitute<E>(
        self,
        passed: &mut dyn FnMut(Parameter, Need) -> Result<Self, E>,
    ) -> Result<Self, E> {
        if self.is_full {
            return Ok(self);
        }
        let mut result = Self::default();
        for text in self.texts {
            if !text.variants.iter().any(|it| it.depends_on(&|_| true)) {
                result.add(text);
                continue;
            }
            for variant in &text.variants {
                result.unite(replace(&text, variant, |_, piece| match piece {
                    Piece::Parameter(parameter) => passed(*parameter, Need::Words).map(Some),
                    Piece::Hole(hole) => refill(hole, passed),
                    _ => Ok(None),
                })?);
            }
        }
        Ok(result)
    }
}

/// The hole, with the parameters among its fillings replaced, if it has any fillings.
fn refill<E>(
    hole: &Hole,
    passed: &mut dyn FnMut(Parameter, Need) -> Result<Value, E>,
) -> Result<Option<Value>, E> {
    let Some(fillings) = &hole.fillings else {
        return Ok(None);
    };
    let text = |filling: &Filling| Text {
        facts: filling.facts.clone(),
        ..filling.template.clone().into()
    };
    let value: Value = fillings.iter().map(text).collect();
    let value = value.substitute(&mut |parameter, _| passed(parameter, Need::Filling))?;
    let (letter, fillings) = (hole.letter, value.fillings());
    let hole = Piece::Hole(Hole { letter, fillings });
    Ok(Some(Template(smallvec![hole]).into()))
}

/// `template`, a variant of `text`, with some of its pieces replaced by values.
fn replace<E>(
    text: &Text,
    template: &Template,
    mut replacement: impl FnMut(usize, &Piece) -> Result<Option<Value>, E>,
) -> Result<Value, E> {
    let has_words = !template.has_no_words_of_its_own();
    let mut whole = Value::from(Text {
        variants: smallvec![Template::default()],
        general: None,
        origin: text.origin.clone().filter(|_| has_words),
        argument: text.argument.filter(|_| has_words),
        ..text.clone()
    });
    for (index, piece) in template.0.iter().enumerate() {
        match replacement(index, piece)? {
            // A null pointer that is only handed on is still no text.
            Some(part) if part.texts.is_empty() && template.0.len() == 1 => return Ok(part),
            Some(part) => whole = whole.then(&part),
            None => whole = whole.then(&Template(smallvec![piece.clone()]).into()),
        }
    }
    Ok(match text.making {
        Making::Literal => whole,
        making => whole.made(making),
    })
}

#[cfg(test)]
mod tests;
