//! A function or a macro in normal form: its clauses, and an index of the names in them.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::clauses::{Clause, cut};
use super::conditionals::marks_of;
use super::gist::{Gists, KnownCallees};
use super::marks::{Braces, Class, Mark, NameKey, Role};
use crate::c::branches::Variants;
use crate::c::declaration::Declarator;
use crate::c::expand::Expansion;
use crate::c::file::FunctionHead;
use crate::c::location::Location;
use crate::c::macros::Macro;
use crate::c::memo::Memo;
use crate::c::program::Program;
use crate::c::token::{Token, split_arguments};
use crate::source::Span;

pub(crate) struct Body<'a> {
    pub region: Location,
    pub owner: Owner<'a>,
    pub(super) clauses: Vec<Clause>,
    /// An `#include` in it whose statements cannot be read.
    pub unread: Option<Location>,
    /// For each clause, the one that closes its block.
    block_ends: Vec<u32>,
    /// Sorted.
    names: Vec<(NameKey, u32, Touch)>,
    /// The names that a macro within an expression assigns to, each with the clause. Sorted.
    hidden: Vec<(NameKey, u32)>,
}

pub(crate) enum Owner<'a> {
    Function(FunctionHead<'a>),
    Macro(Macro<'a>),
    /// An XSUB, or an action of a grammar.
    Nameless,
}

/// What the tokens beside a name say of it, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Touch {
    Read,
    /// It is an argument of a statement, which may change what it points to.
    Passed,
    Changed,
    /// It is changed by `++`, `+=` or the like.
    Stepped,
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
    fn new(program: &'a Program<'a>, gists: &Gists, region: Location, owner: Owner<'a>) -> Self {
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
        let clauses = cut(&marks, &is_broken);

        let (assignments, mut hidden) = (gists.assignments(file), Vec::new());
        let (mut names, mut unread) = (Vec::with_capacity(marks.len() / 2), None);
        for (index, clause) in clauses.iter().enumerate() {
            if clause.role == Role::Include {
                let line = Location {
                    span: clause.span,
                    ..region
                };
                let included = program.included_by(line);
                unread = unread.or(included.is_empty().then_some(line));
                let keys = names_within(program, gists, included.iter().flatten(), line);
                names.extend(
                    keys.into_iter()
                        .map(|key| (key, index as u32, Touch::Changed)),
                );
            }
            let own = &marks[clause.marks.start as usize..clause.marks.end as usize];
            for (at, mark) in own.iter().enumerate() {
                if let Class::Name(key) = mark.class {
                    // A macro that is a whole statement is expanded instead.
                    if at > 0 || !clause.is_atom {
                        let own = &assignments[assignments.partition_point(|it| it.by < key)..];
                        hidden.extend(
                            own.iter()
                                .take_while(|it| it.by == key)
                                .map(|it| (it.to, index as u32)),
                        );
                    }
                    names.push((
                        key,
                        index as u32,
                        touch(clause.role, own[..at].last(), own.get(at + 1)),
                    ));
                }
            }
            let mut candidates = own
                .iter()
                .filter(|mark| clause.is_atom && matches!(mark.class, Class::Name(_)));
            let mut add_gists = |mark: &Mark| {
                let place = Location {
                    span: mark.span,
                    ..region
                };
                gists
                    .of(program, &text[mark.span.range()], place, 0)
                    .fold(false, |calls, gist| {
                        names.extend(
                            gist.names
                                .iter()
                                .map(|&key| (key, index as u32, Touch::Changed)),
                        );
                        calls || gist.calls_argument
                    })
            };
            if candidates.next().is_some_and(&mut add_gists) {
                candidates.for_each(|argument| _ = add_gists(argument));
            }
        }
        names.extend(
            hidden
                .iter()
                .map(|&(key, clause)| (key, clause, Touch::Changed)),
        );
        hidden.sort_unstable();
        names.sort_unstable_by_key(|&(key, clause, _)| key.with(clause));
        Self {
            region,
            owner,
            unread,
            block_ends: block_ends(&clauses),
            clauses,
            names,
            hidden,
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
        /// It is a hint, so the first mentions will do.
        const FURTHEST: usize = 64;
        self.entries(NameKey::of(name))
            .iter()
            .take(FURTHEST)
            .any(|it| it.2 == Touch::Stepped)
    }

    pub fn mentions(&self, name: &str) -> bool {
        !self.entries(NameKey::of(name)).is_empty()
    }

    /// The last clause up to `clause` that touches a name so much or more. While that stays the
    /// same, so does the value of the name.
    pub fn last_touch(&self, name: &str, clause: usize, least: Touch) -> Option<usize> {
        /// Looking no further back can only tell two equal values apart.
        const FURTHEST: usize = 64;
        let entries = self.entries(NameKey::of(name));
        let earlier = &entries[..entries.partition_point(|it| it.1 as usize <= clause)];
        let mut recent = earlier.iter().rev().enumerate();
        recent
            .find(|(count, it)| it.2 >= least || *count == FURTHEST)
            .map(|(_, it)| it.1 as usize)
    }

    /// The clauses of a range that mention a name, or have a macro that may write to it.
    pub(super) fn clauses_with(&self, key: NameKey, range: Range<usize>) -> Vec<usize> {
        let entries = self.entries(key);
        let position = |clause| entries.partition_point(|it| (it.1 as usize) < clause);
        let entries = &entries[position(range.start)..position(range.end)];
        let mut clauses: Vec<_> = entries.iter().map(|it| it.1 as usize).collect();
        clauses.dedup();
        clauses
    }

    pub(super) fn hides_write(&self, name: &str, clause: usize) -> bool {
        self.hidden
            .binary_search(&(NameKey::of(name), clause as u32))
            .is_ok()
    }

    /// From a clause to the end of its block.
    pub(super) fn scope_from(&self, clause: usize) -> Range<usize> {
        clause..self.block_ends[clause] as usize
    }

    fn entries(&self, key: NameKey) -> &[(NameKey, u32, Touch)] {
        let start = self.names.partition_point(|it| it.0 < key);
        &self.names[start..start + self.names[start..].partition_point(|it| it.0 == key)]
    }
}

/// The names among some included tokens, and those that their macros may write to.
fn names_within<'t>(
    program: &Program,
    gists: &Gists,
    tokens: impl Iterator<Item = &'t Token<'t>>,
    line: Location,
) -> Vec<NameKey> {
    let names: FxHashSet<_> = tokens
        .filter(|it| it.is_name())
        .map(|it| &*it.text)
        .collect();
    let mut keys: Vec<_> = names.iter().map(|name| NameKey::of(name)).collect();
    for gist in names
        .iter()
        .flat_map(|name| gists.of(program, name, line, 0))
    {
        keys.extend(&gist.names);
    }
    keys
}

fn touch(role: Role, before: Option<&Mark>, after: Option<&Mark>) -> Touch {
    match (before.map(|it| it.class), after.map(|it| it.class)) {
        (_, Some(Class::Change)) if after.is_some_and(|it| it.span.range().len() > 1) => {
            Touch::Stepped
        }
        (Some(Class::Sign(b'&')), _) | (_, Some(Class::Change)) => Touch::Changed,
        // `++n`, but not `m = n`.
        (Some(Class::Change), _) if before.is_some_and(|it| it.span.range().len() > 1) => {
            Touch::Changed
        }
        (Some(Class::Sign(b'(' | b',')), Some(Class::Sign(b')' | b',')))
            if role == Role::Simple =>
        {
            Touch::Passed
        }
        _ => Touch::Read,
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
