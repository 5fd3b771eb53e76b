//! A macro's definition, and putting arguments into its body.

use std::borrow::Cow;
use std::sync::Arc;

use smallvec::SmallVec;

use super::characters::skip_splices;
use super::file::File;
use super::lexer::{Item, Lexer};
use super::outline::{Directive, DirectiveKind};
use super::problem::Fault;
use super::token::{Arguments, Kind, Origin, Token, VARIADIC, closing, split_arguments};
use crate::source::{Span, holds};

/// One `#define`.
#[derive(Clone)]
pub(crate) struct Macro<'a> {
    pub name: Token<'a>,
    /// `None` for an object-like macro.
    parameters: Option<Vec<Cow<'a, str>>>,
    /// Whether the last parameter takes all the remaining arguments.
    is_variadic: bool,
    /// Lexed only if the macro is used.
    body: Lexer<'a>,
}

/// Expands the macros in an argument that `#` or `##` is about to use.
pub(super) type Expander<'e, 'a> = dyn FnMut(&[Token<'a>]) -> Result<Vec<Token<'a>>, Fault> + 'e;

impl File {
    /// The macro in whose body `offset` lies.
    pub fn macro_at(&self, offset: usize) -> Option<Macro<'_>> {
        self.macro_body_at(offset)?;
        Macro::new(self, self.outline.directive_at(offset)?)
    }

    /// Whether a `#define` of `name` comes straight after `#ifndef name`, and so gives way to any other.
    pub(super) fn is_default(&self, definition: &Directive, name: &str) -> bool {
        let before = self
            .token_end_before(definition.span.start())
            .saturating_sub(1);
        let test = self
            .outline
            .directive_at(before)
            .filter(|it| matches!(it.kind, DirectiveKind::If { .. }));
        test.filter(|test| holds(&self.text()[test.span.range()], name))
            .and_then(|test| self.condition_at(test.span.start()))
            .is_some_and(|it| !it.holds && it.test.strip_prefix("defined ") == Some(name))
    }

    /// Whether the `#define` or `#undef` of `name` with this index has had its effect by a later offset,
    /// whatever branches are taken.
    pub(super) fn is_certain(&self, index: usize, name: &str, offset: usize) -> bool {
        self.outline.branch_around(index).is_none_or(|(test, end)| {
            let is_redundant = || {
                self.condition_at(test.span.start())
                    .is_some_and(|it| it.holds && it.test.strip_prefix("defined ") == Some(name))
            };
            offset < end || is_redundant()
        })
    }

    /// The end of the `#define` that comes straight after `offset`, if one does.
    pub fn end_of_definition_after(&self, offset: usize) -> Option<usize> {
        match self.lexer_from(offset).next_item()? {
            Item::Directive(Directive {
                span,
                kind: DirectiveKind::Define { .. },
                ..
            }) => Some(span.end()),
            _ => None,
        }
    }

    /// What follows the name in the `#define` that holds `offset`, if `offset` lies there.
    pub fn macro_body_at(&self, offset: usize) -> Option<Span> {
        let directive = self.outline.directive_at(offset)?;
        match directive.kind {
            DirectiveKind::Define { name } if name.end() <= offset => {
                Some(Span::new(name.end(), directive.span.end()))
            }
            _ => None,
        }
    }
}

impl<'a> Macro<'a> {
    pub(super) fn new(file: &'a File, directive: &Directive) -> Option<Self> {
        let mut body = file.lexer(directive.operand as usize..directive.span.end());
        let name = body.next().filter(Token::is_name)?;
        let (mut parameters, mut is_variadic) = (None, false);
        let text = file.text().as_bytes();
        if text.get(skip_splices(text, body.offset())) == Some(&b'(') {
            let list: SmallVec<[_; 8]> = body
                .by_ref()
                .skip(1)
                .take_while(|token| !token.is(")"))
                .collect();
            is_variadic = list.last().is_some_and(|last| last.is("..."));
            let names = split_arguments(&list).into_iter().filter_map(<[_]>::first);
            let spell = |name: &Token<'a>| {
                if name.is("...") {
                    VARIADIC.into()
                } else {
                    name.text.clone()
                }
            };
            parameters = Some(names.map(spell).collect());
        }
        Some(Self {
            name,
            parameters,
            is_variadic,
            body,
        })
    }

    /// How many parameters it has, if it is function-like.
    pub fn arity(&self) -> Option<usize> {
        self.parameters.as_ref().map(Vec::len)
    }

    /// Whether it can be given this many arguments.
    pub fn accepts(&self, count: usize) -> bool {
        self.arity().is_some_and(|arity| match self.is_variadic {
            true => count + 1 >= arity,
            false => count == arity.max(1),
        })
    }

    pub fn body(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        self.body.clone()
    }

    /// The offset that follows its name and its parameters.
    pub(super) fn body_start(&self) -> usize {
        self.body.offset()
    }

    /// The index of the parameter that `token` names.
    pub fn parameter(&self, token: &Token) -> Option<usize> {
        let parameters = self.parameters.as_ref().filter(|_| token.is_name())?;
        parameters.iter().position(|name| *name == token.text)
    }

    /// Whether it has a parameter of this name.
    pub fn is_given(&self, name: &str) -> bool {
        self.parameters.iter().flatten().any(|it| it == name)
    }

    /// Arguments that stand for whatever a caller will pass.
    pub(super) fn placeholders(&self) -> Vec<Token<'a>> {
        let token = |kind, text| Token::new(kind, text, self.name.location);
        let last = self.arity().unwrap_or(0);
        let pairs = (1..=last).flat_map(|number| {
            let name = if self.is_variadic && number == last {
                VARIADIC.to_owned()
            } else {
                format!("${}", number - 1)
            };
            [
                token(Kind::Punctuator, ",".into()),
                token(Kind::Parameter, name.into()),
            ]
        });
        pairs.skip(1).collect()
    }

    /// Puts `arguments`, the tokens between the parentheses of a call by the name `invoker`, into
    /// `part` of the body.
    pub(super) fn substitute(
        &self,
        part: &[Token<'a>],
        invoker: &Token<'a>,
        arguments: &[Token<'a>],
        expand: &mut Expander<'_, 'a>,
    ) -> Result<Vec<Token<'a>>, Fault> {
        let origin = Arc::new(Origin {
            name: self.name.text.clone(),
            outer: invoker.origin.clone(),
        });
        let arguments = self.bind(arguments);
        let argument = |token: &Token| {
            Some(
                arguments
                    .get(self.parameter(token)?)
                    .copied()
                    .unwrap_or_default(),
            )
        };
        let part = self.resolve_optional(part, &arguments);
        let mut result: Vec<Token<'a>> = Vec::new();
        // Where the left operand of a pending `##` starts in the result.
        let mut glued: Option<usize> = None;
        let mut tokens = part.into_iter().peekable();
        while let Some(token) = tokens.next() {
            let start = result.len();
            let quoted = token
                .is("#")
                .then(|| tokens.peek().and_then(|next| argument(next)))
                .flatten();
            if quoted.is_some() {
                tokens.next();
            }
            let is_left_operand = tokens.next_if(|next| next.is("##")).is_some();
            match (quoted, argument(token)) {
                (Some(quoted), _) => result.push(stringify(token, &expand(quoted)?)),
                (_, Some(given)) if glued.is_some() || is_left_operand => {
                    result.extend(expand(given)?)
                }
                (_, Some(given)) => {
                    result.extend(given.iter().map(|given| Token {
                        is_deferred: true,
                        ..given.clone()
                    }));
                }
                _ => result.push(Token {
                    origin: Some(Arc::clone(&origin)),
                    ..token.clone()
                }),
            }
            if let Some(first) = result.get_mut(start) {
                first.is_spaced = token.is_spaced;
            }
            if glued.is_some_and(|left| left < start) {
                paste(&mut result, start, &origin);
            }
            glued = is_left_operand.then(|| glued.unwrap_or(start));
            if result.len() > Fault::MAX_EXPANSION {
                return Err(Fault::TooLarge);
            }
        }
        Ok(result)
    }

    /// The tokens for each parameter. A variadic one keeps its commas.
    fn bind<'t>(&self, tokens: &'t [Token<'a>]) -> Arguments<'t, 'a> {
        let mut arguments = split_arguments(tokens);
        let named = self.arity().unwrap_or(0).saturating_sub(1);
        if self.is_variadic && arguments.len() > named {
            arguments.truncate(named);
            let used: usize = arguments.iter().map(|argument| argument.len() + 1).sum();
            arguments.push(&tokens[used..]);
        }
        arguments
    }

    /// Keeps or drops the contents of each `__VA_OPT__(...)`.
    fn resolve_optional<'t>(
        &self,
        part: &'t [Token<'a>],
        arguments: &[&[Token]],
    ) -> Vec<&'t Token<'a>> {
        let extras = arguments.get(self.arity().unwrap_or(0).saturating_sub(1));
        let (mut kept, mut at) = (Vec::with_capacity(part.len()), 0);
        while let Some(token) = part.get(at) {
            match token
                .is("__VA_OPT__")
                .then(|| closing(part, at + 1))
                .flatten()
            {
                Some(close) => {
                    if extras.is_some_and(|extras| !extras.is_empty()) {
                        kept.extend(part.get(at + 2..close).unwrap_or_default());
                    }
                    at = close;
                }
                None => kept.push(token),
            }
            at += 1;
        }
        kept
    }
}

/// What `hash`, a `#`, makes of an argument.
fn stringify<'a>(hash: &Token<'a>, argument: &[Token<'a>]) -> Token<'a> {
    if let Some(unknown) = argument.iter().find(|token| token.kind == Kind::Parameter) {
        return Token::new(Kind::Parameter, "#".into(), unknown.location);
    }
    let mut text = String::from('"');
    for (index, token) in argument.iter().enumerate() {
        if token.is_spaced && index > 0 {
            text.push(' ');
        }
        match &*token.text {
            // Only the compiler knows these, so they are a part of the text that varies.
            "__LINE__" | "__FILE__" if token.is_deferred => text.push_str("%s"),
            spelling => text.push_str(&spelling.replace('\\', r"\\").replace('"', "\\\"")),
        }
    }
    text.push('"');
    let location = argument.first().unwrap_or(hash).location;
    Token::new(Kind::String, text.into(), location)
}

/// Joins the token at `right` to the one before it.
fn paste<'a>(tokens: &mut Vec<Token<'a>>, right: usize, origin: &Arc<Origin<'a>>) {
    // GNU C: in `, ## __VA_ARGS__` nothing is joined, and the comma goes if no argument follows.
    if tokens[right - 1].is(",") {
        if right == tokens.len() {
            tokens.pop();
        }
    } else if right < tokens.len() {
        let removed = tokens.remove(right);
        let left = &mut tokens[right - 1];
        left.text.to_mut().push_str(&removed.text);
        left.origin = Some(Arc::clone(origin));
        left.is_deferred = false;
        if matches!(removed.kind, Kind::Parameter | Kind::String) && left.kind != Kind::Parameter {
            left.kind = removed.kind;
        }
    }
}
