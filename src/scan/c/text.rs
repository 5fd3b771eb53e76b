//! Following an argument to the texts that it can be.

use smallvec::{SmallVec, smallvec};

use super::Context;
use super::outcome::{Outcome, Outcomes, Text, Use};
use crate::c::{
    Expansion, Fault, Kind, Location, Operand, Token, Value, atoms, decode_string, operands,
    split_arguments,
};
use crate::message::Format;
use crate::source::Span;

/// Reads the arguments of one call.
pub(super) struct Evaluator<'c, 'a> {
    pub context: &'c Context<'a>,
    pub expansion: Expansion<'c, 'a>,
    pub call: Location,
    /// The values of variables that are being read, from the outermost. Meeting one again adds nothing.
    visiting: Vec<Location>,
    depth: usize,
}

impl<'c, 'a> Evaluator<'c, 'a> {
    pub fn new(context: &'c Context<'a>, call: Location) -> Self {
        let expansion = Expansion::new(&context.program);
        Self {
            context,
            expansion,
            call,
            visiting: Vec::new(),
            depth: 0,
        }
    }

    /// Where the tokens that are being read take their macros and variables from.
    pub fn place(&self) -> Location {
        self.visiting.last().copied().unwrap_or(self.call)
    }

    /// What a format with its arguments can print. `"%s"` prints whatever its argument is.
    pub fn message(&mut self, arguments: &[&[Token<'a>]], usage: Use) -> Result<Outcomes, Fault> {
        let Some((first, rest)) = arguments.split_first() else {
            return Ok(smallvec![Outcome::Unknown]);
        };
        let mut outcomes = self.expression(first, usage)?;
        let prints_argument = |outcome: &Outcome| matches!(outcome, Outcome::Text(text) if text.readings.iter().all(Format::prints_argument));
        if outcomes.iter().any(prints_argument) {
            outcomes.retain(|outcome| !prints_argument(outcome));
            outcomes
                .extend(self.expression(rest.first().copied().unwrap_or_default(), Use::Plain)?);
        }
        Ok(outcomes)
    }

    pub fn expression(&mut self, tokens: &[Token<'a>], usage: Use) -> Result<Outcomes, Fault> {
        self.deeper(|this| {
            let mut outcomes = Outcomes::new();
            for (operand, tokens) in operands(tokens) {
                let start = outcomes.len();
                outcomes.extend(match operand {
                    Operand::Text => this.concatenation(tokens, usage)?,
                    Operand::Name | Operand::Call => this.atom(tokens, usage)?,
                    Operand::Other if matches!(tokens, [zero] if zero.is("0")) => {
                        smallvec![Outcome::Nothing]
                    }
                    Operand::Other => smallvec![Outcome::Unknown],
                });
                for outcome in &mut outcomes[start..] {
                    if let Outcome::Text(text) | Outcome::Relayed { text, .. } = outcome {
                        this.locate(text, tokens);
                    }
                }
                if outcomes.len() > Fault::MAX_VARIANTS {
                    return Err(Fault::TooManyVariants);
                }
            }
            Ok(outcomes)
        })
    }

    pub fn deeper<T>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.depth >= Fault::MAX_STEPS {
            return Err(Fault::TooIndirect);
        }
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    /// Reads one value of a variable in its own place, unless it is being read already.
    pub fn visit<T: Default>(
        &mut self,
        value: &[Token<'a>],
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let place = value.first().map_or(self.place(), |first| first.location);
        if self.visiting.contains(&place) {
            return Ok(T::default());
        }
        self.expansion.spend(value)?;
        self.visiting.push(place);
        let result = read(self);
        self.visiting.pop();
        result
    }

    /// The span of those of `tokens` that are written in the call.
    pub fn within_call(&self, tokens: &[Token]) -> Option<Span> {
        let inside = tokens.iter().filter(|token| self.is_in_call(token));
        inside.map(|token| token.location.span).reduce(Span::to)
    }

    fn is_in_call(&self, token: &Token) -> bool {
        token.location.file == self.call.file
            && self.call.span.contains(token.location.span.start())
    }

    fn locate(&self, text: &mut Text, tokens: &[Token]) {
        text.argument = text.argument.or_else(|| self.within_call(tokens));
        let mut outside = tokens
            .iter()
            .filter(|token| token.kind == Kind::String && !self.is_in_call(token));
        text.origin = text.origin.or_else(|| {
            let first = outside.next()?.location;
            let file = self.context.program.file(first.file);
            let macro_of = |location: Location| file.macro_body_at(location.span.start());
            let beside = outside
                .map(|token| token.location)
                .filter(|other| other.file == first.file && macro_of(*other) == macro_of(first));
            Some(Location {
                span: beside.fold(first.span, |span, other| span.to(other.span)),
                ..first
            })
        });
    }

    /// Strings and macros side by side.
    fn concatenation(&mut self, tokens: &[Token<'a>], usage: Use) -> Result<Outcomes, Fault> {
        let mut whole = Text::of(Format::default());
        let mut is_readable = false;
        for atom in atoms(tokens) {
            let mut choices = SmallVec::<[_; 1]>::new();
            for outcome in self.part(atom, usage)? {
                match outcome {
                    Outcome::MacroParameter => return Ok(smallvec![Outcome::MacroParameter]),
                    Outcome::Text(text) | Outcome::Relayed { text, .. } => {
                        is_readable = true;
                        whole.origin = whole.origin.or(text.origin);
                        choices.extend(text.readings);
                    }
                    _ => choices.push(Format::completion("%s")),
                }
            }
            whole.append(&choices)?;
        }
        Ok(smallvec![if is_readable {
            Outcome::Text(whole)
        } else {
            Outcome::Unknown
        }])
    }

    /// One atom of a concatenation, which no variable can be.
    fn part(&mut self, atom: &[Token<'a>], usage: Use) -> Result<Outcomes, Fault> {
        let name = &*atom[0].text;
        let format = match atom[0].kind {
            Kind::Parameter => return Ok(smallvec![Outcome::MacroParameter]),
            Kind::String if usage == Use::Plain => Format::printing(&decode_string(name)),
            Kind::String => Format::new(decode_string(name)),
            _ => match self.conversion_macro(name) {
                Some(conversion) => conversion,
                None => {
                    return Ok(self
                        .expand(atom, usage)?
                        .unwrap_or(smallvec![Outcome::Unknown]));
                }
            },
        };
        Ok(smallvec![Outcome::Text(Text::of(format))])
    }

    fn conversion_macro(&self, name: &str) -> Option<Format> {
        if let Some(conversion) = self.context.vocabulary.config.format_macros.get(name) {
            return Some(Format::completion(conversion));
        }
        // Those of <inttypes.h>, such as PRIu64.
        let letter = name
            .strip_prefix("PRI")?
            .chars()
            .next()
            .filter(|letter| "diouxX".contains(*letter))?;
        Some(Format::completion(&format!("%{letter}")))
    }

    /// A name, with or without arguments, that stands alone.
    fn atom(&mut self, atom: &[Token<'a>], usage: Use) -> Result<Outcomes, Fault> {
        let vocabulary = &self.context.vocabulary;
        match atom {
            [name] if name.kind == Kind::Parameter => {
                return Ok(smallvec![Outcome::MacroParameter]);
            }
            [name] if name.is("NULL") || name.is("nullptr") => {
                return Ok(smallvec![Outcome::Nothing]);
            }
            [name, _, inside @ .., _] => {
                let arguments = vocabulary.arguments(inside);
                if vocabulary.is_transparent(&name.text) {
                    return self.expression(arguments[0], usage);
                }
                if vocabulary.is_formatter(&name.text) {
                    return self.message(&arguments, Use::Format);
                }
                if let Some(function) = vocabulary.function(&name.text, arguments.len()) {
                    let rest = arguments
                        .get(function.message_argument.0..)
                        .unwrap_or_default();
                    let is_nested = self.is_in_call(name);
                    let relay = |outcome| match outcome {
                        Outcome::Text(text) => Outcome::Relayed { text, is_nested },
                        other => other,
                    };
                    return Ok(self
                        .message(rest, Use::Format)?
                        .into_iter()
                        .map(relay)
                        .collect());
                }
            }
            _ => {}
        }
        match (self.expand(atom, usage)?, atom) {
            (Some(outcomes), _) => Ok(outcomes),
            (None, [name]) => self.variable(name, usage),
            (None, _) => Ok(smallvec![Outcome::Unknown]),
        }
    }

    /// What a macro gives, or `None` if `atom` is no macro.
    fn expand(&mut self, atom: &[Token<'a>], usage: Use) -> Result<Option<Outcomes>, Fault> {
        let replacements = self.expansion.step(atom, self.place())?;
        if replacements.is_empty() {
            return Ok(None);
        }
        let mut outcomes = Outcomes::new();
        // The texts of several definitions are readings of one message.
        let mut merged: Option<Text> = None;
        for replacement in replacements {
            let found = match replacement.is_empty() {
                true => smallvec![Outcome::Text(Text::of(Format::default()))],
                false => self.definition(&replacement, usage)?,
            };
            match (found.into_inner(), &mut merged) {
                (Ok([Outcome::Text(text)]), Some(merged)) => merged.add_readings(text),
                (Ok([Outcome::Text(text)]), None) => merged = Some(text),
                (Ok(one), _) => outcomes.extend(one),
                (Err(several), _) => outcomes.extend(several),
            }
        }
        outcomes.insert_many(0, merged.map(Outcome::Text));
        Ok(Some(outcomes))
    }

    /// A macro may give a format together with its arguments.
    fn definition(&mut self, replacement: &[Token<'a>], usage: Use) -> Result<Outcomes, Fault> {
        match &split_arguments(replacement)[..] {
            [only] => self.expression(only, usage),
            several => self.message(several, usage),
        }
    }

    fn variable(&mut self, name: &Token<'a>, usage: Use) -> Result<Outcomes, Fault> {
        let mut outcomes = Outcomes::new();
        for value in self.context.program.values(name, self.place()) {
            match value {
                Value::Expression(tokens) => {
                    outcomes.extend(self.visit(&tokens, |this| this.expression(&tokens, usage))?);
                }
                Value::Parameter(index) if self.is_in_own_function() => {
                    outcomes.push(Outcome::FunctionParameter(index, usage));
                }
                Value::Parameter(_) | Value::Unknown => outcomes.push(Outcome::Unknown),
            }
        }
        // An empty text is how a buffer or a pointer waits for its real value.
        let is_blank = |outcome: &Outcome| matches!(outcome, Outcome::Text(text) if text.readings[..] == [Format::default()]);
        outcomes.retain(|outcome| !is_blank(outcome));
        Ok(outcomes)
    }

    /// Whether what is being read lies in the function of the call. A global may be given its
    /// value in another.
    pub fn is_in_own_function(&self) -> bool {
        let body = |place: Location| {
            (
                place.file,
                self.context
                    .program
                    .file(place.file)
                    .function_body_at(place.span.start()),
            )
        };
        body(self.place()) == body(self.call)
    }
}
