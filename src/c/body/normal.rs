//! A function or a macro in normal form: its clauses, and an index of the names in them.

use std::ops::Range;
use std::sync::Arc;

use super::clauses::{Clause, cut};
use super::conditionals::marks_of;
use super::gist::{Gist, Gists, KnownCallees, Sense};
use super::index::{Index, Indexer};
use super::marks::{Braces, Mark, NameKey, Role};
use super::touch::Touch;
use crate::c::branches::Variants;
use crate::c::declaration::Declarator;
use crate::c::expand::Expansion;
use crate::c::file::FunctionHead;
use crate::c::location::Location;
use crate::c::macros::Macro;
use crate::c::memo::Memo;
use crate::c::program::Program;
use crate::c::token::split_arguments;
use crate::source::Span;

pub(crate) struct Body<'a> {
    pub region: Location,
    pub owner: Owner<'a>,
    pub(super) clauses: Vec<Clause>,
    /// An `#include` in it whose statements cannot be read.
    pub unread: Option<Location>,
    /// For each clause, the one that closes its block.
    block_ends: Vec<u32>,
    pub(super) index: Index,
}

pub(crate) enum Owner<'a> {
    Function(FunctionHead<'a>),
    Macro(Macro<'a>),
    /// An XSUB, or an action of a grammar.
    Nameless,
}

/// Normalises bodies, and remembers them.
pub(crate) struct Bodies<'a> {
    bodies: Memo<Location, Arc<Body<'a>>>,
    pub(super) gists: Gists<'a>,
}

impl<'a> Bodies<'a> {
    pub fn new(known: &'a dyn KnownCallees) -> Self {
        Self {
            bodies: Memo::default(),
            gists: Gists::new(known),
        }
    }

    /// The macro that holds `place`, or else the function.
    pub fn at(&self, program: &'a Program<'a>, place: Location) -> Option<Arc<Body<'a>>> {
        let (file, at) = (program.file(place.file), place.start());
        let span = file
            .macro_body_at(at)
            .or_else(|| file.function_body_at(at))?;
        Some(
            self.bodies
                .get_or_make(Location { span, ..place }, |&region| {
                    let owner = match (file.macro_at(at), file.function_at(at)) {
                        (Some(definition), _) => Owner::Macro(definition),
                        (_, Some(head)) => Owner::Function(head),
                        _ => Owner::Nameless,
                    };
                    Body::new(program, &self.gists, region, owner).into()
                }),
        )
    }
}

impl<'a> Body<'a> {
    fn new(
        program: &'a Program<'a>,
        gists: &Gists<'a>,
        region: Location,
        owner: Owner<'a>,
    ) -> Self {
        let file = program.file(region.file);
        let code = match &owner {
            Owner::Macro(definition) => Span::new(definition.body_start(), region.span.end()),
            _ => region.span,
        };
        let (marks, text) = (marks_of(file, code), file.text());
        let is_broken = |a: &Mark, b: &Mark| {
            text.get(a.span.end()..b.span.start())
                .is_some_and(|gap| gap.contains('\n'))
        };
        let mut indexer = Indexer::new(program, gists, region);
        let mut governs = |name: &Mark| match indexer.sense(name) {
            // By custom, a macro for a loop says so.
            Sense::Other => text[name.span.range()]
                .to_lowercase()
                .contains("each")
                .then_some(true),
            sense => Some(sense.any(Gist::governs)),
        };
        let mut clauses = cut(&marks, &is_broken, &mut governs);
        let mut unread = None;
        for (number, clause) in clauses.iter().enumerate() {
            if clause.role == Role::Include {
                let line = Location {
                    span: clause.span,
                    ..region
                };
                let included = program.included_by(line);
                unread = unread.or(included.is_empty().then_some(line));
                indexer.add_included(number, line, included.iter().flatten());
            }
            indexer.add_clause(
                number,
                clause,
                &marks[clause.marks.start as usize..clause.marks.end as usize],
            );
        }
        let index = indexer.finish();
        clauses.shrink_to_fit();
        for number in index.clauses_with(NameKey::JUMP) {
            clauses[number].hides_jump = true;
        }
        for number in index.clauses_with(NameKey::UNORDERED) {
            clauses[number].is_disorderly = true;
        }
        for number in index.clauses_with(NameKey::RETURN) {
            clauses[number].hides_return = true;
        }
        Self {
            region,
            owner,
            unread,
            block_ends: block_ends(&clauses),
            clauses,
            index,
        }
    }

    /// The clause that holds an offset, or else the last before it.
    pub fn clause_at(&self, offset: usize) -> usize {
        let begun = self
            .clauses
            .partition_point(|clause| clause.span.start() <= offset);
        let holder = self.clauses[..begun]
            .iter()
            .rev()
            .take(4)
            .position(|it| it.span.contains(offset));
        begun.saturating_sub(1 + holder.unwrap_or(0))
    }

    pub fn location_of(&self, clause: usize) -> Location {
        let span = self
            .clauses
            .get(clause)
            .map_or(self.region.span, |it| it.span);
        Location {
            span,
            ..self.region
        }
    }

    pub fn role_of(&self, clause: usize) -> Role {
        self.clauses.get(clause).map_or(Role::Simple, |it| it.role)
    }

    /// The tokens of a clause, once for each way through its `#if`s. A macro's parameters are
    /// replaced by placeholders.
    pub fn code(&self, program: &'a Program<'a>, clause: usize) -> Variants<'a> {
        let place = self.location_of(clause);
        let mut variants = program.file(place.file).variants(place.span);
        if let Owner::Macro(definition) = &self.owner {
            for tokens in &mut variants {
                *tokens = Expansion::new(program)
                    .open(definition, tokens, place)
                    .unwrap_or_default();
            }
        }
        variants
    }

    /// The index of the parameter of this name, and its declaration.
    pub fn parameter(&self, name: &str) -> Option<(usize, Option<Declarator<'a>>)> {
        let Owner::Function(head) = &self.owner else {
            return None;
        };
        let parameters = split_arguments(&head.parameters).into_iter().enumerate();
        parameters
            .filter(|it| it.1.iter().any(|token| token.is(name)))
            .find_map(|(index, tokens)| {
                let declarator = Declarator::all_in(tokens).pop();
                let is_it = declarator
                    .as_ref()
                    .map_or(tokens.len() == 1, |it| it.name.is(name));
                is_it.then_some((index, declarator))
            })
    }

    /// Whether any variable of this name is stepped, as a pointer that runs over a text is.
    pub fn steps(&self, name: &str) -> bool {
        self.index.has_touch(NameKey::of(name), Touch::Stepped)
    }

    /// Whether a parameter has this name, or a statement looks as if it declared it.
    pub fn declares(&self, name: &str) -> bool {
        self.index.declared.contains(&NameKey::of(name))
            || matches!(&self.owner, Owner::Function(head) if head.parameters.iter().any(|it| it.is(name)))
    }

    /// Whether the address of any variable of this name is stored.
    pub fn lends(&self, name: &str) -> bool {
        self.index.has_touch(NameKey::of(name), Touch::Lent)
    }

    /// The last clause up to `clause` that touches a name so much or more. While that stays the
    /// same, so does the value of the name.
    pub fn last_touch(&self, name: &str, clause: usize, least: Touch) -> Option<usize> {
        self.index.last_touch(NameKey::of(name), clause, least)
    }

    /// The last clause before `clause` that has a call of a function which may do anything.
    pub fn last_call(&self, clause: usize) -> Option<usize> {
        self.index
            .last_touch(NameKey::CALL, clause.checked_sub(1)?, Touch::Read)
    }

    /// The clauses that have such a call, or a macro with one, in order.
    pub fn calls(&self) -> Vec<usize> {
        self.index.clauses_with(NameKey::CALL)
    }

    /// Whether it is a function that calls itself.
    pub fn is_recursive(&self) -> bool {
        matches!(&self.owner, Owner::Function(head)
            if self.last_touch(&head.name.text, usize::MAX, Touch::Read).is_some())
    }

    /// From a clause to the end of its block.
    pub(super) fn scope_from(&self, clause: usize) -> Range<usize> {
        clause..self.block_ends[clause] as usize
    }
}

fn block_ends(clauses: &[Clause]) -> Vec<u32> {
    let (mut ends, mut open) = (vec![0; clauses.len()], Vec::new());
    for (index, clause) in clauses.iter().enumerate().rev() {
        match clause.role {
            Role::Close(Braces::Written) => open.push(index),
            Role::Open(Braces::Written) => drop(open.pop()),
            _ => {}
        }
        ends[index] = open.last().copied().unwrap_or(clauses.len()) as u32;
    }
    ends
}
