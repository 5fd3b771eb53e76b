//! What becomes of a function's name where it is not simply called.

use super::context::Context;
use crate::c::{
    Declarator, Expansion, Fault, Form, Kind, Location, Node, Role, Syntax, Token, atoms, closing,
    split_arguments, statements,
};

/// Brackets that nest deeper are not looked into.
const MOST_NESTED: usize = 64;
/// Of more tokens than this, only those between the nearest commas are parsed.
const LONGEST_SEQUENCE: usize = 128;

/// One use of the function.
pub(super) enum Use<'a> {
    /// It is called, with these tokens between the parentheses, and those of a [`Passing`] after.
    Call(Vec<Token<'a>>, Vec<Token<'a>>),
    /// What happens depends on the arguments of the macro that it is in.
    Invoker,
    /// It is what the tokens end in or come to, as in `#define complain warn`.
    Value,
    Declared(Declarator<'a>),
    /// It is assigned to this expression.
    Stored(Vec<Token<'a>>),
    /// It is this argument of a function.
    Given(Token<'a>, usize),
    Escapes,
}

/// What a call is given.
#[derive(Clone, Copy, Default)]
pub(super) struct Passing<'t, 'a> {
    /// The tokens between its parentheses.
    pub arguments: &'t [Token<'a>],
    /// A second pair with its content, for a macro that comes to a function: `LOG(error)("text")`.
    pub after: &'t [Token<'a>],
}

/// Follows one mention through the macros that it is passed to.
pub(super) struct Tracer<'t, 'c, 'a> {
    context: &'t Context<'c, 'a>,
    expansion: Expansion<'a>,
    mention: (Location, &'t str),
    place: Location,
    pub uses: Vec<Use<'a>>,
    /// The first call of a macro that it is passed to, or else the first call of the function.
    pub call: Option<Vec<Token<'a>>>,
}

/// What one expression does with one token in it.
enum Fate<'t, 'a> {
    /// The expression may be the function.
    Value,
    /// It is called, by the first of these with the second for arguments.
    Called(&'t [Token<'a>], &'t [Token<'a>]),
    /// It is this argument, counting any context, of that call.
    Passed(&'t [Token<'a>], usize),
    Stored(&'t [Token<'a>]),
    Escapes,
    Nothing,
}

impl<'t, 'c, 'a> Tracer<'t, 'c, 'a> {
    pub fn new(
        context: &'t Context<'c, 'a>,
        mention: (Location, &'t str),
        place: Location,
    ) -> Self {
        Self {
            context,
            expansion: Expansion::new(context.program),
            mention,
            place,
            uses: Vec::new(),
            call: None,
        }
    }

    /// Reads one statement or more.
    pub fn code(&mut self, tokens: &[Token<'a>]) -> Result<(), Fault> {
        self.statements(tokens, 0)
    }

    fn statements(&mut self, tokens: &[Token<'a>], depth: usize) -> Result<(), Fault> {
        let all = statements(tokens);
        for (index, (role, tokens)) in all.iter().enumerate() {
            let declarators = match role {
                Role::Simple | Role::ForStart
                    if self.find(tokens).next().is_some() && !self.is_followed(tokens) =>
                {
                    Declarator::all_in(tokens)
                }
                _ => Vec::new(),
            };
            for declarator in &declarators {
                if self.expression(declarator.value.as_deref().unwrap_or_default(), depth)? {
                    self.uses.push(Use::Declared(declarator.clone()));
                }
            }
            if declarators.is_empty() && self.expression(tokens, depth)? {
                match role {
                    Role::Simple | Role::Return if index + 1 == all.len() => {
                        self.uses.push(Use::Value)
                    }
                    Role::Return => self.uses.push(Use::Escapes),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Says whether the expression may be the function.
    fn expression(&mut self, tokens: &[Token<'a>], depth: usize) -> Result<bool, Fault> {
        if depth >= Fault::MAX_STEPS {
            return Err(Fault::TooIndirect);
        }
        let fates: Vec<_> = self
            .find(tokens)
            .map(|index| self.fate_at(tokens, index))
            .collect();
        for fate in &fates {
            if let Fate::Passed(call, _) = fate
                && let Some(is_value) = self.through_macro(tokens, call, depth)?
            {
                return Ok(is_value);
            }
        }
        let mut is_value = false;
        for fate in fates {
            match fate {
                Fate::Value => is_value = true,
                Fate::Called(call, arguments) => {
                    self.call.get_or_insert_with(|| call.to_vec());
                    self.uses.push(
                        match call.last().is_some_and(|it| it.kind == Kind::Parameter) {
                            true => Use::Invoker,
                            false => Use::Call(
                                arguments.to_vec(),
                                parentheses_after(tokens, call).to_vec(),
                            ),
                        },
                    );
                }
                Fate::Passed([name, ..], _) if name.kind == Kind::Parameter => {
                    self.uses.push(Use::Invoker)
                }
                Fate::Passed(call @ [name, open, inside @ .., _], index)
                    if name.is_name() && open.is("(") =>
                {
                    let uncounted = split_arguments(inside).len()
                        - self.context.lexicon.arguments(inside).len();
                    self.call.get_or_insert_with(|| call.to_vec());
                    self.uses
                        .push(Use::Given(name.clone(), index.saturating_sub(uncounted)));
                }
                Fate::Stored([parameter]) if parameter.kind == Kind::Parameter => {
                    self.uses.push(Use::Invoker)
                }
                Fate::Stored(target) => self.uses.push(Use::Stored(target.to_vec())),
                Fate::Passed(..) | Fate::Escapes => self.uses.push(Use::Escapes),
                Fate::Nothing => {}
            }
        }
        Ok(is_value)
    }

    /// Reads `tokens` again with `call` expanded, if that is of a macro.
    fn through_macro(
        &mut self,
        tokens: &[Token<'a>],
        call: &[Token<'a>],
        depth: usize,
    ) -> Result<Option<bool>, Fault> {
        let replacements = self.expansion.step(call, self.place)?;
        let Some(start) = tokens
            .iter()
            .position(|it| std::ptr::eq(it, &call[0]))
            .filter(|_| !replacements.is_empty())
        else {
            return Ok(None);
        };
        self.call.get_or_insert_with(|| call.to_vec());
        let count = self.uses.len();
        for replacement in &replacements {
            let spliced = [&tokens[..start], replacement, &tokens[start + call.len()..]].concat();
            self.statements(&spliced, depth + 1)?;
        }
        let values = self.uses.extract_if(count.., |it| matches!(it, Use::Value));
        Ok(Some(values.count() > 0))
    }

    fn find<'s>(&self, tokens: &'s [Token<'a>]) -> impl Iterator<Item = usize> + use<'s, 't, 'a> {
        let (location, name) = self.mention;
        (0..tokens.len())
            .filter(move |&index| tokens[index].location == location && tokens[index].is(name))
    }

    /// Whether arguments follow the mention, so that it is no name of a type.
    fn is_followed(&self, tokens: &[Token<'a>]) -> bool {
        let mut next = self.find(tokens).filter_map(|index| tokens.get(index + 1));
        next.any(|it| it.is("(") || it.kind == Kind::Parameter)
    }

    fn fate_at<'s>(&self, tokens: &'s [Token<'a>], index: usize) -> Fate<'s, 'a> {
        let rest = &tokens[index..];
        match rest.get(1) {
            _ if tokens[..index]
                .last()
                .is_some_and(|it| it.is(".") || it.is("->"))
                && !self.is_member() =>
            {
                Fate::Nothing
            }
            Some(open) if open.is("(") => match closing(rest, 1) {
                Some(close) => Fate::Called(&rest[..=close], &rest[2..close]),
                None => Fate::Escapes,
            },
            // `croak arguments`, where those have their own parentheses.
            Some(next) if next.kind == Kind::Parameter => Fate::Called(&rest[..2], &[]),
            Some(next)
                if next.is_name() && self.context.program.is_macro(&next.text, self.place) =>
            {
                atoms(&rest[1..])
                    .next()
                    .map_or(Fate::Escapes, |atom| Fate::Passed(atom, 0))
            }
            _ => self.fate_in(tokens, &tokens[index], 0),
        }
    }

    fn is_member(&self) -> bool {
        let (location, _) = self.mention;
        self.context
            .program
            .file(location.file)
            .is_member(location.start())
    }

    fn fate_in<'s>(&self, tokens: &'s [Token<'a>], name: &Token<'a>, depth: usize) -> Fate<'s, 'a> {
        // A file that is included in a table is one long list.
        let holds = |it: &&[Token<'a>]| it.as_ptr_range().contains(&std::ptr::from_ref(name));
        let item = (tokens.len() > LONGEST_SEQUENCE)
            .then(|| split_arguments(tokens).into_iter().find(holds));
        let tokens = item.flatten().unwrap_or(tokens);
        match Syntax::expression(tokens) {
            Some(syntax) => self.fate(syntax.root(), name, depth),
            // It could be anything where a value can stand.
            None => {
                let next = tokens
                    .iter()
                    .skip_while(|it| !std::ptr::eq(*it, name))
                    .nth(1);
                let may_end_value =
                    next.is_none_or(|it| [",", ")", "}", ":", ";"].iter().any(|sign| it.is(sign)));
                if may_end_value {
                    Fate::Escapes
                } else {
                    Fate::Nothing
                }
            }
        }
    }

    fn fate<'s>(&self, node: Node<'_, 's, 'a>, name: &Token<'a>, depth: usize) -> Fate<'s, 'a> {
        let holds =
            |tokens: &[Token<'a>]| tokens.as_ptr_range().contains(&std::ptr::from_ref(name));
        if depth > MOST_NESTED {
            return Fate::Escapes;
        }
        let Some((position, child)) = node
            .children()
            .enumerate()
            .find(|it| holds(it.1.tokens()) && node.form() != Form::Group)
        else {
            let inside = if matches!(
                node.form(),
                Form::Group | Form::List | Form::Call | Form::Index
            ) {
                node.inside()
            } else {
                &[]
            };
            let Some((index, part)) = split_arguments(inside)
                .into_iter()
                .enumerate()
                .find(|it| holds(it.1))
            else {
                return if matches!(node.form(), Form::Name | Form::Member) {
                    Fate::Value
                } else {
                    Fate::Nothing
                };
            };
            let (target, part) = match part {
                [dot, member, sign, value @ ..]
                    if dot.is(".") && sign.is("=") && !std::ptr::eq(member, name) =>
                {
                    (Some(&part[..2]), value)
                }
                _ => (None, part),
            };
            return match (self.fate_in(part, name, depth + 1), node.form()) {
                (Fate::Value, Form::Call) => Fate::Passed(node.tokens(), index),
                (Fate::Value, Form::Index) => Fate::Nothing,
                (Fate::Value, _) => target.map_or(Fate::Value, Fate::Stored),
                // It may be an argument of a macro that takes any tokens.
                (Fate::Escapes, Form::Call) => Fate::Passed(node.tokens(), index),
                (other, _) => other,
            };
        };
        match (self.fate(child, name, depth + 1), node.form(), position) {
            (Fate::Value, Form::Call, _) => Fate::Called(node.tokens(), node.inside()),
            (Fate::Value, Form::Assignment, 1) => node
                .first()
                .map_or(Fate::Escapes, |it| Fate::Stored(it.tokens())),
            (Fate::Value, Form::Choice, 0) if node.children().count() == 2 => Fate::Value,
            (Fate::Value, Form::Cast | Form::Pointer | Form::Index, _)
            | (Fate::Value, Form::Choice | Form::Sequence, 1..) => Fate::Value,
            (Fate::Value, ..) => Fate::Nothing,
            (other, ..) => other,
        }
    }
}

/// The parentheses, with their content, that follow `call` among the `tokens` that it is a part of.
fn parentheses_after<'t, 'a>(tokens: &'t [Token<'a>], call: &[Token<'a>]) -> &'t [Token<'a>] {
    let next = call.as_ptr_range().end;
    let open = tokens
        .iter()
        .position(|it| std::ptr::eq(it, next) && it.is("("));
    open.and_then(|open| tokens.get(open..=closing(tokens, open)?))
        .unwrap_or_default()
}
