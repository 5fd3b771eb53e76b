//! What one call of one callee emits.

use std::sync::Arc;

use super::callee::{Callee, Forwarding, Guard, Meaning, Pasting, Target};
use super::signature::{CategorySource, Signature};
use super::trace::{Passing, Tracer, Use};
use super::value::{Ask, Evaluator, is_null};
use crate::c::{
    Fault, Kind, Location, Macro, Token, closing, declares_parameters, split_arguments,
};
use crate::message::{Cause, Template, Text, Value};
use crate::project::Function;
use crate::scan::Version;
use crate::source::Span;

/// What a call comes to, once macros are expanded.
#[derive(Default)]
pub(super) struct Emitted<'v, 'a> {
    pub messages: Vec<Printed<'v>>,
    /// What else becomes of the function in those macros.
    pub others: Vec<(Use<'a>, Callee<'v>, String)>,
    /// Whether it is not known until the macro that it is in gets its arguments.
    pub needs_invoker: bool,
    /// Whether it comes to a name that depends on those, and is not called.
    pub may_be_name: bool,
}

/// One call of a function of the settings.
pub(super) struct Printed<'v> {
    pub function: &'v Function,
    pub value: Value,
    /// The message argument, as far as it is written in the call.
    pub argument: Option<Span>,
    pub categories: CategorySource,
    pub version: Option<Box<(Version, Span)>>,
    pub guards: Vec<Guard>,
}

impl<'v, 'a> Evaluator<'_, 'v, 'a> {
    /// Reads a call by the name `name`.
    pub(super) fn emit(
        &mut self,
        callee: &Callee<'v>,
        name: &Token<'a>,
        passing: Passing<'_, 'a>,
        out: &mut Emitted<'v, 'a>,
    ) -> Result<(), Fault> {
        let (first, tokens) = (out.messages.len(), passing.arguments);
        match &callee.target {
            Target::Configured(own_name) => {
                let arguments = self.context.lexicon.arguments(tokens);
                if let Some(function) = self.context.function(own_name, &arguments) {
                    out.messages.push(self.print(
                        &Signature::configured(function, own_name),
                        name,
                        tokens,
                    )?);
                }
            }
            Target::Function(signature) => out.messages.push(self.print(signature, name, tokens)?),
            Target::Macro(forwarding) => {
                self.deeper(|this| this.forward(forwarding, name, passing, out))?
            }
            Target::Pasted(pasting) => {
                self.deeper(|this| this.paste(pasting, name, passing, out))?
            }
        }
        for printed in &mut out.messages[first..] {
            printed.guards.extend_from_slice(&callee.guards);
        }
        Ok(())
    }

    fn forward(
        &mut self,
        forwarding: &Forwarding<'v>,
        name: &Token<'a>,
        passing: Passing<'_, 'a>,
        out: &mut Emitted<'v, 'a>,
    ) -> Result<(), Fault> {
        let Forwarding {
            mention: (mention, inner_name),
            inner,
            ..
        } = forwarding;
        if !inner.holds_at(self.context, inner_name, self.place)
            && !inner.holds_at(self.context, inner_name, *mention)
        {
            return Ok(());
        }
        let Some(part) = self.invoke(forwarding.definition, forwarding.part, name, passing)? else {
            return Ok(());
        };
        let Some(inner_token) = part.iter().find(|it| it.location == *mention).cloned() else {
            return Ok(());
        };
        let first = out.messages.len();
        if inner.is_bare_macro() {
            self.emit(&inner.callee, &inner_token, Passing::default(), out)?;
        } else {
            let mut tracer = Tracer::new(self.context, (*mention, inner_name), self.place);
            tracer.code(&part)?;
            for found in tracer.uses {
                match found {
                    Use::Call(arguments, after) => {
                        let passing = Passing {
                            arguments: &arguments,
                            after: &after,
                        };
                        self.emit(&inner.callee, &inner_token, passing, out)?;
                    }
                    Use::Invoker => out.needs_invoker = true,
                    other => out
                        .others
                        .push((other, inner.callee.clone(), inner_name.clone())),
                }
            }
        }
        let is_own = |text: &Text| {
            text.origin.is_some() && forwarding.own_texts.contains(&text.template().to_message())
        };
        for printed in &mut out.messages[first..] {
            if !forwarding.own_texts.is_empty() && !printed.value.texts().iter().all(is_own) {
                printed.value = std::mem::take(&mut printed.value)
                    .into_texts()
                    .filter(|it| !is_own(it))
                    .collect();
            }
        }
        Ok(())
    }

    fn paste(
        &mut self,
        pasting: &Pasting<'v>,
        name: &Token<'a>,
        passing: Passing<'_, 'a>,
        out: &mut Emitted<'v, 'a>,
    ) -> Result<(), Fault> {
        let call = self.invoke(pasting.definition, pasting.part, name, passing)?;
        let Some([callee, rest @ ..]) = call.as_deref() else {
            return Ok(());
        };
        let Some(close) = closing(rest, 0).filter(|_| rest[0].is("(")) else {
            out.may_be_name |= callee.kind == Kind::Parameter;
            let meanings = pasting.meanings(self.context, callee, self.place, None);
            let escapes = |it: Meaning<'v>| (Use::Value, it.callee, callee.text.to_string());
            out.others.extend(meanings.into_iter().map(escapes));
            return Ok(());
        };
        out.needs_invoker |= callee.kind == Kind::Parameter;
        let (arguments, after) = (&rest[1..close], &rest[close + 1..]);
        let count = self.context.lexicon.arguments(arguments).len();
        if !declares_parameters(arguments) {
            for meaning in pasting.meanings(self.context, callee, self.place, Some(count)) {
                self.emit(&meaning.callee, callee, Passing { arguments, after }, out)?;
            }
        }
        Ok(())
    }

    /// A part of a macro with the arguments of a call put in, unless those do not fit it.
    fn invoke(
        &mut self,
        definition: Location,
        part: Span,
        name: &Token<'a>,
        Passing {
            arguments: tokens,
            after,
        }: Passing<'_, 'a>,
    ) -> Result<Option<Vec<Token<'a>>>, Fault> {
        let file = self.context.program.file(definition.file);
        let is_open_ended = tokens.last().is_some_and(Token::is_variadic);
        let fits = |it: &Macro| {
            it.arity().is_none() || is_open_ended || it.accepts(split_arguments(tokens).len())
        };
        let Some(definition) = file.macro_at(part.start()).filter(fits) else {
            return Ok(None);
        };
        let part: Vec<_> = file.tokens_in(part.range()).collect();
        let mut result = self
            .expansion
            .substitute(&definition, &part, name, tokens, self.place)?;
        result.extend_from_slice(after);
        Ok(Some(result))
    }

    fn print(
        &mut self,
        signature: &Signature<'v>,
        name: &Token<'a>,
        tokens: &[Token<'a>],
    ) -> Result<Printed<'v>, Fault> {
        self.focus = name.location;
        let arguments = self.context.lexicon.arguments(tokens);
        let argument = |index: usize| arguments.get(index).copied().unwrap_or_default();
        let message = signature
            .text
            .parameters()
            .find_map(|it| it.index)
            .map_or(&[][..], argument);
        let mut value =
            Value::from(signature.text.clone()).substitute(&mut |parameter, need| {
                self.argument(&arguments, parameter, signature.is_variadic, need)
            })?;
        if value.texts().is_empty() {
            value = match is_null(message) {
                true => {
                    // A null message stands for the error that was caught.
                    let caught = self.context.vocabulary.config.caught_errors.first();
                    let rewritten = caught.map(|name| self.rewritten_error(name, &message[0]));
                    rewritten
                        .transpose()?
                        .flatten()
                        .unwrap_or_else(|| Template::default().into())
                }
                false => self.lost_at(
                    Cause::Unset(super::context::spelling(message)),
                    message,
                    &Ask::default(),
                ),
            };
        }
        let categories = match &signature.categories {
            CategorySource::Argument(index) => self.categories(argument(*index)),
            fixed => fixed.clone(),
        };
        let version = signature
            .version
            .map(|index| self.version(argument(index)))
            .transpose()?;
        Ok(Printed {
            function: signature.function,
            value,
            argument: self.within_call(message),
            categories,
            version: version.flatten().map(Box::new),
            guards: Vec::new(),
        })
    }

    fn version(&mut self, tokens: &[Token<'a>]) -> Result<Option<(Version, Span)>, Fault> {
        let version = match (self.expression(tokens, &Ask::default())?.texts(), tokens) {
            ([text], _) if !text.template().has_no_words_of_its_own() => {
                Some(Version::Text(text.template().to_message().to_string()))
            }
            (_, [first, ..]) if first.kind == Kind::Number => {
                Some(Version::Number(super::context::spelling(tokens)))
            }
            _ => None,
        };
        Ok(version.zip(self.within_call(tokens)))
    }
}

impl<'v> Printed<'v> {
    /// What a function does with its arguments, if this text in it is made of its parameters.
    pub fn signature(&self, text: &Text, is_variadic: bool) -> Arc<Signature<'v>> {
        Arc::new(Signature {
            function: self.function,
            text: text.template().unfilled(),
            is_variadic,
            categories: self.categories.clone(),
            version: None,
        })
    }
}
