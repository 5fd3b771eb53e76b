//! What a member holds. It is followed by its object where that can be found, else by its struct
//! where the type can be told, and by its name only if one struct has it.

use std::mem::{replace, take};
use std::sync::Arc;

use super::evaluator::{Ask, Evaluator, Outcome, Selector, Topic};
use crate::c::{
    Declarator, Form, Location, Node, Structure, Syntax, Token, atoms, closing, unsplice,
    without_ends,
};
use crate::message::{Cause, Value};
use crate::scan::c::context::location_of;
use crate::scan::c::flow::{Flow, Subject, path_ending};

/// How many steps of an expression are followed to tell its type.
const MOST_STEPS: usize = 16;

impl<'a> Evaluator<'_, '_, 'a> {
    pub(super) fn member(
        &mut self,
        node: Node<'_, '_, 'a>,
        base: Node<'_, '_, 'a>,
        ask: &Ask,
    ) -> Outcome {
        let path = node.tokens();
        let name = &path[path.len() - 1];
        match self
            .flows
            .at(&Subject::member(path), self.place)
            .filter(|flow| !flow.writes.is_empty())
        {
            Some(flow) => self.read(&flow, name, ask),
            None => {
                let value = self.of_object(base, name, ask)?;
                Ok(self.or_unset(value, name, ask))
            }
        }
    }

    /// The value of a member that its function has not written to.
    pub(super) fn outer_member(&mut self, flow: &Flow<'a>, ask: &Ask) -> Outcome {
        let path = flow.path(self.context);
        let syntax = Syntax::expression(&path);
        match (
            syntax.as_ref().and_then(|it| it.root().first()),
            path.last(),
        ) {
            (Some(base), Some(name)) => self.of_object(base, name, ask),
            _ => Ok(self.lost(Cause::Unparsed, self.place, ask)),
        }
    }

    fn of_object(&mut self, base: Node<'_, '_, 'a>, name: &Token<'a>, ask: &Ask) -> Outcome {
        let outer = take(&mut self.object);
        let inner = Ask {
            read_at: None,
            ..ask.with(Selector::Member(name.text.to_string()))
        };
        let found = self.node(base, &inner);
        let search = replace(&mut self.object, outer);
        // A struct within another is as mutable as that, and no better known.
        if ask.is_for_member() {
            self.object.is_mutable |= search.is_mutable;
            self.object.is_lost |= search.is_lost;
        }
        let mut value = found?;
        if (search.is_lost || search.is_mutable) && !self.settles(&mut value) {
            let Some(structure) = self.owner(base, &name.text) else {
                let cause = Cause::Limit(format!(
                    "the struct that has this {} is not known",
                    name.text
                ));
                value.unite(self.lost(cause, name.location, ask));
                return Ok(value);
            };
            let member = structure
                .member(&name.text)
                .map_or(structure.id, |it| it.name.location);
            value.unite(self.visit(Topic::Member(member), ask, true, |this| {
                let twins = structure.twins_of(&name.text).map(|it| &it.name);
                this.any_of(twins.chain([name]), |this, name| {
                    this.assigned(&structure, name, ask)
                })
            })?);
            if search.is_lost && !self.settles(&mut value) {
                value.unite(self.visit(Topic::Global(member), ask, true, |this| {
                    this.initialized(&structure, name, ask)
                })?);
            }
        }
        Ok(value)
    }

    /// The struct whose member follows `base`.
    fn owner(&mut self, base: Node<'_, '_, 'a>, member: &str) -> Option<Structure<'a>> {
        let (symbols, user) = (&self.context.symbols, self.place.file);
        if let Some(specifiers) = self.type_of(base, 0) {
            if let Some(structure) = symbols.structure(&specifiers, user) {
                return structure.member(member).is_some().then_some(structure);
            }
            let is_indirect = |it: &Token| {
                it.text.contains("typeof")
                    || it.is("auto")
                    || it.is("__auto_type")
                    || self.context.program.is_macro(&it.text, self.place)
            };
            // Otherwise its type is known, and is not in the sources.
            specifiers.iter().any(is_indirect).then_some(())?;
        }
        let mut candidates = symbols.structures_with(member, user);
        candidates.pop().filter(|_| candidates.is_empty())
    }

    /// The specifiers that an expression's type is declared with.
    fn type_of(&mut self, node: Node<'_, '_, 'a>, steps: usize) -> Option<Arc<[Token<'a>]>> {
        (steps < MOST_STEPS).then_some(())?;
        let (symbols, place, tokens) = (&self.context.symbols, self.place, node.tokens());
        let of_tokens = |this: &mut Self, tokens: &[Token<'a>]| {
            this.type_of(Syntax::expression(tokens)?.root(), steps + 1)
        };
        if matches!(node.form(), Form::Name | Form::Call)
            && let Some(replacement) = self.expansion.step(tokens, place).ok()?.first()
        {
            return of_tokens(self, replacement);
        }
        let global = |name: &Token| {
            symbols
                .declarations(&name.text, place.file)
                .into_iter()
                .next()
        };
        match node.form() {
            Form::Name => Some(
                self.flows
                    .local(&tokens[0].text, place)
                    .unwrap_or_else(|| global(&tokens[0]))?
                    .specifiers,
            ),
            Form::Group => of_tokens(self, node.inside()),
            Form::Cast => Some(without_ends(node.head()).into()),
            Form::Index | Form::Pointer | Form::Update | Form::Binary => {
                self.type_of(node.first()?, steps + 1)
            }
            Form::Member => {
                let structure =
                    symbols.structure(&self.type_of(node.first()?, steps + 1)?, place.file)?;
                Some(Arc::clone(
                    &structure.member(&tokens.last()?.text)?.specifiers,
                ))
            }
            Form::Call => {
                let name = node.callee()?;
                let defined = symbols.definitions(&name.text, place.file).pop();
                defined
                    .map(|it| it.head.specifiers.into())
                    .or_else(|| Some(global(name)?.specifiers))
            }
            _ => None,
        }
    }

    /// What any function writes to a member of this struct.
    fn assigned(&mut self, structure: &Structure<'a>, name: &Token<'a>, ask: &Ask) -> Outcome {
        let (program, home) = (self.context.program, structure.id.file);
        let mut seen: Vec<Arc<Flow>> = Vec::new();
        let can_see = |file| program.library.may_see(file, home);
        self.search_with_aliases(name, ask, can_see, |this, place| {
            let file = program.file(place.file);
            let is_designator = || {
                file.tokens_from(place.span.end())
                    .next()
                    .is_some_and(|it| it.is("=") || it.is("[") || it.is("."))
            };
            // The first value of a global can only take its address.
            if file.is_at_top(place.start()) && file.is_member(place.start()) && !is_designator() {
                return Ok(this.lost(Cause::Changed, place, ask));
            }
            let path = this.path_at(place, &name.text).unwrap_or_default();
            let flow = (path.len() > 2)
                .then(|| this.flows.at(&Subject::member(&path), place))
                .flatten();
            let Some(flow) = flow.filter(|it| {
                !it.writes.is_empty() && !seen.iter().any(|other| Arc::ptr_eq(other, it))
            }) else {
                return Ok(Value::default());
            };
            seen.push(Arc::clone(&flow));
            let syntax = Syntax::expression(&path);
            let base = syntax.as_ref().and_then(|it| it.root().first());
            let is_typed = base
                .is_some_and(|base| this.at(place, place, |this| this.type_of(base, 0).is_some()));
            match base.and_then(|base| this.at(place, place, |this| this.owner(base, &name.text))) {
                Some(owner) if owner.id == structure.id => this.published(&flow, ask),
                None if !is_typed => {
                    Ok(this.lost(Cause::Changed, location_of(&path).unwrap_or(place), ask))
                }
                _ => Ok(Value::default()),
            }
        })
    }

    /// What the initializer of any object of this struct gives the member.
    fn initialized(&mut self, structure: &Structure<'a>, name: &Token<'a>, ask: &Ask) -> Outcome {
        let (program, home) = (self.context.program, structure.id.file);
        let can_see = |file| program.library.may_see(file, home);
        let mut value = self.initialized_at(structure.id, name, ask)?;
        for alias in self.context.symbols.names_of(structure) {
            if !self.settles(&mut value) {
                value.unite(
                    self.search_with_aliases(&alias, ask, can_see, |this, place| {
                        let file = program.file(place.file);
                        // As a member of another struct, it may be anywhere in the lists of that.
                        let is_member = file.data_at(place.start()).is_some()
                            && file
                                .tokens_from(place.span.end())
                                .next()
                                .is_some_and(|it| it.is_name());
                        match file.may_start_initializer(place.span) {
                            _ if is_member => Ok(this.lost(Cause::Computed, place, ask)),
                            true => this.initialized_at(place, name, ask),
                            false => Ok(Value::default()),
                        }
                    })?,
                );
            }
        }
        Ok(value)
    }

    /// The same for the objects whose type is named or defined at `place`.
    fn initialized_at(&mut self, place: Location, name: &Token<'a>, ask: &Ask) -> Outcome {
        let wanted = ask.with(Selector::Member(name.text.to_string()));
        let (mut value, outer) = (Value::default(), take(&mut self.object));
        let is_type = |token: &Token| token.location == place;
        for tokens in self.statement_at(place) {
            for declarator in Declarator::all_in(&tokens) {
                let is_macro = |first: &Token| self.context.program.is_macro(&first.text, place);
                let first = declarator.value.as_deref().and_then(<[_]>::first);
                if first.is_some_and(|it| it.is("{") || is_macro(it))
                    && declarator.pointers == 0
                    && declarator.specifiers.iter().any(is_type)
                {
                    value.unite(self.initial(&declarator, &wanted)?);
                }
            }
            // A compound literal.
            let at = tokens.iter().position(is_type).unwrap_or(tokens.len());
            let rest = &tokens[at..];
            if let Some(close) = rest
                .iter()
                .position(|it| it.is(")") || it.is("*") || it.is("("))
                && rest[close].is(")")
                && rest.get(close + 1).is_some_and(|it| it.is("{"))
                && let Some(end) = closing(rest, close + 1)
            {
                let arrays = rest[..close].iter().filter(|it| it.is("[")).count();
                let layout = (&tokens[at.saturating_sub(1)..=at], arrays);
                value.unite(self.at(place, place, |this| {
                    this.list(&rest[close + 1..=end], Some(layout), &wanted)
                })?);
            }
        }
        // A member of one of these may itself be copied from a struct that is not known.
        if replace(&mut self.object, outer).is_lost {
            value.unite(self.lost(Cause::Computed, place, ask));
        }
        let context = self.context;
        let body = value
            .has_parameters()
            .then(|| context.bodies.at(context.program, place));
        match body.flatten() {
            Some(body) => self.for_all_callers(value, &body),
            None => Ok(value),
        }
    }

    /// The tokens of the statement or the top-level declaration at `place`.
    pub fn statement_at(&self, place: Location) -> Vec<Vec<Token<'a>>> {
        let (context, file) = (self.context, self.context.program.file(place.file));
        match context.bodies.at(context.program, place) {
            Some(body) => body
                .code(context.program, body.clause_at(place.start()))
                .into_vec(),
            None if file.is_in_function_head(place.start()) || !file.is_at_top(place.start()) => {
                Vec::new()
            }
            None => context.symbols.declaration_at(place).into_vec(),
        }
    }

    /// The expression that ends in a member, such as `a->b[1].c`. At `place` is that member, or a
    /// macro that stands for it.
    fn path_at(&mut self, place: Location, member: &str) -> Option<Vec<Token<'a>>> {
        let file = self.context.program.file(place.file);
        let is_alias = unsplice(&file.text()[place.span.range()]) != member;
        (!file.is_at_top(place.start()) && (is_alias || file.is_member(place.start())))
            .then_some(())?;
        self.statement_at(place).into_iter().find_map(|mut tokens| {
            let mut end = tokens.iter().position(|it| it.location == place)?;
            if is_alias {
                let atom = atoms(&tokens[end..]).next()?;
                tokens = self.expansion.until(atom, member, place)?;
                end = tokens.iter().rposition(|it| it.is(member))?;
            }
            Some(path_ending(&tokens[..=end]).to_vec())
        })
    }
}
