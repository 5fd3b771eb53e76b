//! What one call of one callee emits.

use std::sync::Arc;

use smallvec::smallvec;

use super::Version;
use super::callee::{Callee, CategorySource, Signature};
use super::outcome::{Outcome, Outcomes, Use};
use super::text::Evaluator;
use crate::c::{Fault, Kind, Token, split_arguments};
use crate::source::Span;

pub(super) struct Emission<'a> {
    /// The function that the call comes down to, once macros are expanded.
    pub signature: Arc<Signature<'a>>,
    pub outcomes: Outcomes,
    /// The message argument, as far as it is written in the call.
    pub argument: Option<Span>,
    pub categories: CategorySource,
    pub version: Option<Box<(Version, Span)>>,
}

impl<'a> Evaluator<'_, 'a> {
    /// Reads a call by the name `name`. Gives `None` if it does not fit the macro that it names.
    pub fn emission(
        &mut self,
        callee: &Callee<'a>,
        name: &Token<'a>,
        tokens: &[Token<'a>],
    ) -> Result<Option<Emission<'a>>, Fault> {
        let forwarding = match callee {
            Callee::Function(signature) => {
                return self.function_emission(signature, tokens).map(Some);
            }
            Callee::Macro(forwarding) => forwarding,
        };
        let is_open_ended = tokens.last().is_some_and(Token::is_variadic);
        if !forwarding.definition.accepts(split_arguments(tokens).len()) && !is_open_ended {
            return Ok(None);
        }
        let inner = self.expansion.substitute(
            &forwarding.definition,
            &forwarding.arguments,
            name,
            tokens,
            self.call,
        )?;
        let mut emission = self.emission(&forwarding.inner, &forwarding.inner_name, &inner)?;
        if let Some(emission) = &mut emission {
            let is_own = |outcome: &Outcome| matches!(outcome, Outcome::Text(text) if text.argument.is_none() && forwarding.own_texts.contains(&text.readings[0]));
            if !emission.outcomes.iter().all(is_own) {
                emission.outcomes.retain(|outcome| !is_own(outcome));
            }
        }
        Ok(emission)
    }

    fn function_emission(
        &mut self,
        signature: &Arc<Signature<'a>>,
        tokens: &[Token<'a>],
    ) -> Result<Emission<'a>, Fault> {
        let arguments = self.context.vocabulary.arguments(tokens);
        let rest = arguments.get(signature.message..).unwrap_or_default();
        let usage = if signature.is_format {
            Use::Format
        } else {
            Use::Plain
        };
        let outcomes = match rest {
            // The message is somewhere among the arguments that a variadic macro will be given.
            [] if tokens.last().is_some_and(Token::is_variadic) => {
                smallvec![Outcome::MacroParameter]
            }
            _ => self.message(rest, usage)?,
        };
        let argument = |index: usize| arguments.get(index).copied().unwrap_or_default();
        let categories = match &signature.categories {
            CategorySource::Argument(index) => self.categories(argument(*index))?,
            fixed => fixed.clone(),
        };
        let version = signature
            .version
            .map(|index| self.version(argument(index)))
            .transpose()?;
        Ok(Emission {
            signature: Arc::clone(signature),
            outcomes,
            argument: self.within_call(argument(signature.message)),
            categories,
            version: version.flatten().map(Box::new),
        })
    }

    fn version(&mut self, tokens: &[Token<'a>]) -> Result<Option<(Version, Span)>, Fault> {
        let version = match (&self.expression(tokens, Use::Plain)?[..], tokens) {
            ([Outcome::Text(text)], _) => {
                Some(Version::Text(text.readings[0].to_message().to_string()))
            }
            (_, [first, ..]) if first.kind == Kind::Number => Some(Version::Number(
                tokens.iter().map(|token| &*token.text).collect(),
            )),
            _ => None,
        };
        Ok(version.zip(self.within_call(tokens)))
    }
}
