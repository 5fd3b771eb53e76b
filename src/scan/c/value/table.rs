//! The elements of an initializer, with the rows that macros and included files add to it.

use super::evaluator::{Ask, Evaluator, Outcome, Selector};
use super::expression::is_null;
use crate::c::{Fault, Kind, Location, Token, atoms, closing, split_arguments, without_ends};
use crate::message::Cause;
use crate::scan::c::context::{location_of, spelling};

/// Cutting up so many tokens of a list costs as much as reading one expression.
const TOKENS_PER_WORK: usize = 16;

/// The specifiers of what a list initializes, and how many times that is an array.
pub(super) type Layout<'t, 'a> = (&'t [Token<'a>], usize);

/// One element of a list.
pub(in crate::scan::c) struct Item<'a> {
    pub designator: Option<Selector>,
    pub value: Vec<Token<'a>>,
    /// Where its macros are looked up.
    pub place: Location,
}

/// The elements of a list.
pub(in crate::scan::c) struct Items<'a> {
    pub items: Vec<Item<'a>>,
    /// Whether each is sure to have the position that it has here.
    pub is_ordered: bool,
    /// An `#include` among them of a file that is not in the sources.
    pub unread: Option<Location>,
}

impl<'a> Evaluator<'_, '_, 'a> {
    /// Takes a list with its braces.
    pub(super) fn list(
        &mut self,
        tokens: &[Token<'a>],
        layout: Option<Layout<'_, 'a>>,
        ask: &Ask,
    ) -> Outcome {
        let Items {
            mut items,
            is_ordered,
            unread,
        } = self.items(tokens)?;
        let (specifiers, arrays) = layout.unwrap_or_default();
        let (inner, ask) = match ask.split() {
            // A string may have braces of its own, but single characters make no text.
            None if items.len() == 1 => (None, ask.clone()),
            None => return Ok(self.lost_at(Cause::Computed, tokens, ask)),
            Some((Selector::Member(name), rest)) if arrays == 0 => {
                let structure = self.context.symbols.structure(specifiers, self.place.file);
                let members = structure
                    .as_ref()
                    .filter(|it| it.is_complete && is_ordered)
                    .map(|it| &it.members[..]);
                let position = |name: &str| members?.iter().position(|it| it.name.is(name));
                let (mut next, mut is_unsure) = (Some(0), false);
                items.retain(|item| {
                    let (own, is_it) = match &item.designator {
                        Some(Selector::Member(own)) => (position(own), *own == name),
                        _ => (next, next.is_some() && next == position(&name)),
                    };
                    is_unsure |= item.designator.is_none()
                        && own.and(position(&name)).is_none()
                        && !is_null(&item.value);
                    next = own.map(|it| it + 1);
                    is_it
                });
                if is_unsure && items.is_empty() {
                    return Ok(self
                        .context
                        .unknown(Cause::Unparsed, location_of(tokens).unwrap_or(self.place)));
                }
                let member = structure.and_then(|it| it.member(&name).cloned());
                (member.map(|it| (it.specifiers, it.arrays)), rest)
            }
            // A pointer to a table is one to its first row, or to any once it has moved.
            Some((Selector::Member(_), _)) => (Some((specifiers.into(), arrays - 1)), ask.clone()),
            Some((Selector::Index(number, name), rest)) => {
                keep_chosen(&mut items, number.filter(|_| is_ordered), name);
                (Some((specifiers.into(), arrays.saturating_sub(1))), rest)
            }
        };
        let inner: Option<(std::sync::Arc<[Token]>, usize)> = inner;
        let layout = inner.as_ref().map(|it| (&*it.0, it.1));
        let mut value = self.any_of(items, |this, Item { value, place, .. }| {
            this.at(place, place, |this| this.element(&value, layout, &ask))
        })?;
        if let Some(line) = unread {
            value.unite(self.context.not_included(line));
        }
        Ok(value)
    }

    /// A list, or an expression in the place of one.
    pub fn element(
        &mut self,
        tokens: &[Token<'a>],
        layout: Option<Layout<'_, 'a>>,
        ask: &Ask,
    ) -> Outcome {
        match tokens.first().is_some_and(|it| it.is("{")) {
            true => self.deeper(|this| this.list(tokens, layout, ask)),
            false => self.expression(tokens, ask),
        }
    }

    pub fn items(&mut self, list: &[Token<'a>]) -> Result<Items<'a>, Fault> {
        self.spend(list.len() / TOKENS_PER_WORK)?;
        let program = self.context.program;
        let (first, last) = (list[0].location, list[list.len() - 1].location);
        let whole = Location {
            span: first.span.to(last.span),
            ..first
        };
        let is_written = first.file == last.file
            && program
                .file(first.file)
                .macro_body_at(first.start())
                .is_none();
        let has_directives = is_written && program.file(first.file).has_directive_in(whole.span);
        let mut found = Items {
            items: Vec::new(),
            is_ordered: !has_directives,
            unread: None,
        };
        // A macro may be defined between the braces.
        let place = self.place;
        let place_of = |token: &Token| {
            if has_directives && whole.holds(token.location) {
                token.location
            } else {
                place
            }
        };
        self.add_items(without_ends(list), &place_of, &mut found.items)?;
        for line in program.includes_within(whole).filter(|_| has_directives) {
            let included = program.included_by(line);
            found.unread = found.unread.or(included.is_empty().then_some(line));
            for tokens in included {
                self.add_items(&tokens, &|_| line, &mut found.items)?;
            }
        }
        Ok(found)
    }

    fn add_items(
        &mut self,
        tokens: &[Token<'a>],
        place_of: &dyn Fn(&Token) -> Location,
        items: &mut Vec<Item<'a>>,
    ) -> Result<(), Fault> {
        let mut flat = Vec::with_capacity(tokens.len());
        let mut places = Vec::with_capacity(tokens.len());
        let mut rest = tokens;
        while let Some(first) = rest.first() {
            let place = place_of(first);
            self.flatten(take_unit(&mut rest), place, &mut flat)?;
            places.resize(flat.len(), place);
        }
        let mut at = 0;
        for item in split_arguments(&flat) {
            let start = at;
            at = start + item.len() + 1;
            let (designator, value) = match item {
                [dot, name, sign, value @ ..] if dot.is(".") && sign.is("=") => {
                    (Some(Selector::Member(name.text.to_string())), value)
                }
                [open, ..] if open.is("[") => {
                    let close = closing(item, 0).unwrap_or(0);
                    let index = self.at(places[start], places[start], |this| {
                        this.index(without_ends(&item[..=close]))
                    });
                    (Some(index), item.get(close + 2..).unwrap_or_default())
                }
                _ => (None, item),
            };
            if !value.is_empty() {
                items.push(Item {
                    designator,
                    value: value.to_vec(),
                    place: places[start],
                });
            }
        }
        Ok(())
    }

    /// Adds a unit, or what it expands to if it is a macro that may stand for several elements.
    fn flatten(
        &mut self,
        unit: &[Token<'a>],
        place: Location,
        flat: &mut Vec<Token<'a>>,
    ) -> Result<(), Fault> {
        let may_expand = unit[0].is_name()
            && !self.context.knows(&unit[0].text)
            && self.context.lexicon.conversion(&unit[0].text).is_none();
        let replacements = if may_expand {
            self.expansion.step(unit, place)?
        } else {
            Vec::new()
        };
        let has_rows = |tokens: &Vec<Token>| {
            split_arguments(tokens).len() > 1
                || tokens
                    .first()
                    .is_some_and(|it| it.is("{") || it.is("[") || it.is("."))
        };
        if replacements.is_empty() || replacements.len() > 1 && !replacements.iter().any(has_rows) {
            flat.extend_from_slice(unit);
            return Ok(());
        }
        for replacement in &replacements {
            let mut rest = &replacement[..];
            while !rest.is_empty() {
                let unit = take_unit(&mut rest);
                self.deeper_without_work(|this| this.flatten(unit, place, flat))?;
            }
        }
        Ok(())
    }

    /// What is known of the index between some brackets.
    pub(super) fn index(&mut self, tokens: &[Token<'a>]) -> Selector {
        let (program, place) = (self.context.program, self.place);
        let [only] = tokens else {
            return Selector::Index(None, None);
        };
        let macros = program.macros_named(&only.text, place);
        let number = match &macros[..] {
            _ if only.kind != Kind::Name => only.integer(),
            [definition] => {
                let mut words = definition.body().filter(|it| !it.is("(") && !it.is(")"));
                words
                    .next()
                    .and_then(|it| it.integer())
                    .filter(|_| words.next().is_none())
            }
            // By custom, a constant has a capital, and most other indexes have none.
            _ if !only.text.contains(|c: char| c.is_uppercase())
                || self.flows.local(&only.text, place).is_some() =>
            {
                return Selector::Index(None, None);
            }
            _ => match self.context.symbols.enumerator(&only.text, place.file) {
                Some(number) => number,
                None => return Selector::Index(None, None),
            },
        };
        Selector::Index(number, Some(spelling(tokens)).filter(|_| only.is_name()))
    }
}

/// Takes a name with its arguments, a pair of brackets with all in them, or else one token.
fn take_unit<'t, 'a>(tokens: &mut &'t [Token<'a>]) -> &'t [Token<'a>] {
    let length = atoms(tokens).next().map(<[_]>::len);
    let length = length.or_else(|| closing(tokens, 0).map(|close| close + 1));
    let (unit, rest) = tokens.split_at(length.unwrap_or(tokens.len()));
    *tokens = rest;
    unit
}

/// Keeps the element with this number or designator, if it can be told which that is.
fn keep_chosen(items: &mut Vec<Item>, number: Option<i64>, name: Option<String>) {
    let is_named = |item: &Item| matches!(&item.designator, Some(Selector::Index(_, own)) if own.is_some() && *own == name);
    if items.iter().any(is_named) {
        return items.retain(is_named);
    }
    let mut next = Some(0i64);
    let position = |item: &Item| {
        let own = match item.designator {
            Some(Selector::Index(own, _)) => own,
            _ => next,
        };
        next = own.map(|it| it.saturating_add(1));
        own
    };
    let positions: Option<Vec<_>> = items.iter().map(position).collect();
    if let Some(chosen) = positions.and_then(|all| all.iter().rposition(|&it| Some(it) == number)) {
        *items = vec![items.swap_remove(chosen)];
    }
}
