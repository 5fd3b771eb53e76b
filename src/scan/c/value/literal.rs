//! Strings and macros side by side.

use super::evaluator::{Ask, Evaluator, Outcome};
use crate::c::{Fault, Kind, Location, Token, atoms, decode_string};
use crate::message::{Cause, MOST_TEXTS, Template, Text, Value};
use crate::scan::c::annotation::Note;

impl<'a> Evaluator<'_, '_, 'a> {
    pub(super) fn concatenation(&mut self, tokens: &[Token<'a>]) -> Outcome {
        let mut whole: Option<Value> = None;
        let mut rest = tokens;
        while let Some(atom) = atoms(rest).next() {
            let strings = rest
                .iter()
                .take_while(|token| token.kind == Kind::String)
                .count();
            let (run, later) = rest.split_at(strings.max(atom.len()));
            let part = if strings > 0 {
                self.strings(run)
            } else {
                self.part(atom)?
            };
            whole = Some(match whole {
                Some(whole) => whole.then(&part),
                None => part,
            });
            rest = later;
        }
        match whole.unwrap_or_default() {
            whole if whole.is_beyond_limit() => Err(Fault::TooManyVariants),
            whole => Ok(whole),
        }
    }

    /// A character constant.
    pub(super) fn character(&mut self, token: &Token<'a>) -> Value {
        let inside = token
            .text
            .split_once('\'')
            .and_then(|it| it.1.strip_suffix('\''));
        Template::words(decode_string(&format!(
            "\"{}\"",
            inside.unwrap_or_default()
        )))
        .into()
    }

    /// Gives its texts the annotations that stand before the code at `location`.
    pub(super) fn annotate(&self, value: &mut Value, location: Location) {
        if self.call.holds(location) {
            return;
        }
        for note in Note::over(&self.context.notes[location.file.index()], location.start()) {
            let annotation = self.context.annotation(note, location.file);
            for text in value
                .texts_mut()
                .iter_mut()
                .filter(|it| !it.annotations.contains(&annotation))
            {
                text.annotations.push(annotation.clone());
            }
        }
    }

    fn strings(&mut self, tokens: &[Token<'a>]) -> Value {
        let mut bytes = decode_string(&tokens[0].text);
        tokens[1..]
            .iter()
            .for_each(|token| bytes.extend(decode_string(&token.text)));
        let mut value = Value::from(Text {
            origin: self.origin(tokens).map(|it| self.context.program.place(it)),
            ..Template::words(bytes).into()
        });
        self.annotate(&mut value, tokens[0].location);
        value
    }

    /// The strings that have words and are written together, if that is outside the call.
    fn origin(&self, tokens: &[Token]) -> Option<Location> {
        let has_words = |token: &&Token| {
            !self.call.holds(token.location)
                && Template::words(decode_string(&token.text))
                    .format_to_message()
                    .sort_key()
                    != ""
        };
        let mut outside = tokens.iter().filter(has_words).map(|token| token.location);
        let first = outside.next()?;
        let file = self.context.program.file(first.file);
        let is_beside = |other: &Location| {
            other.file == first.file
                && file.macro_body_at(other.start()) == file.macro_body_at(first.start())
        };
        let span = outside
            .filter(is_beside)
            .fold(first.span, |span, other| span.to(other.span));
        Some(Location { span, ..first })
    }

    /// An atom of a concatenation that is no string, and that no variable can be.
    fn part(&mut self, atom: &[Token<'a>]) -> Outcome {
        let name = &atom[0];
        if name.kind == Kind::Parameter {
            return Ok(Value::parameter(None));
        } else if let Some(conversion) = self.context.lexicon.conversion(&name.text) {
            return Ok(conversion.into());
        }
        let unknown = || Cause::Unset(name.text.to_string());
        let Some(value) = self.expand(atom, &Ask::default())? else {
            return Ok(self.context.unknown(unknown(), name.location));
        };
        // Whatever its definitions give, one of them is compiled.
        let mut texts = value.into_texts();
        let mut merged = texts.next().unwrap_or_else(|| Template::hole().into());
        texts.for_each(|text| merged.add_variants(text));
        match merged.variants.len() > MOST_TEXTS {
            true => Err(Fault::TooManyVariants),
            false => Ok(merged.into()),
        }
    }
}
