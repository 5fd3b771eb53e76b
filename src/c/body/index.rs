//! Which clauses of a body touch each name, by themselves or through a macro.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::Clause;
use super::gist::{Gists, Sense};
use super::marks::{Class, Mark, NameKey, Role};
use super::touch::{Touch, calls_pointer, may_jump, may_return};
use crate::c::location::Location;
use crate::c::program::Program;
use crate::c::token::Token;

/// How many mentions of a name, or macros with it, are looked at. Stopping there only tells equal values apart.
const FURTHEST: usize = 64;

type Entry = (NameKey, u32, Touch);

#[derive(Default)]
pub(super) struct Index {
    /// By name and then by clause.
    entries: Vec<Entry>,
    /// Each name that a macro touches and is not given, in order, with that macro.
    hidden: Vec<(NameKey, NameKey, Touch)>,
    pub declared: FxHashSet<NameKey>,
}

pub(super) struct Indexer<'i, 'a> {
    program: &'a Program<'a>,
    gists: &'i Gists<'a>,
    region: Location,
    text: &'a str,
    /// Where the body itself defines or undefines a macro.
    defines: Vec<usize>,
    /// For a name after so many of those.
    senses: FxHashMap<(NameKey, usize), Sense>,
    index: Index,
}

impl Index {
    /// Whether one of the first mentions of a name, as it is written, has this touch.
    pub fn has_touch(&self, name: NameKey, touch: Touch) -> bool {
        self.own(name).iter().take(FURTHEST).any(|it| it.2 == touch)
    }

    pub fn has_macro_with(&self, name: NameKey) -> bool {
        !run_of(&self.hidden, name).is_empty()
    }

    /// The last clause up to `clause` that touches a name so much or more.
    pub fn last_touch(&self, name: NameKey, clause: usize, least: Touch) -> Option<usize> {
        if run_of(&self.hidden, name).len() > FURTHEST {
            return Some(clause);
        }
        let last = |(entries, within): (&[Entry], Touch)| {
            let earlier = &entries[..entries.partition_point(|it| it.1 as usize <= clause)];
            let mut recent = earlier.iter().rev().enumerate();
            let found = recent.find(|(count, it)| it.2.max(within) >= least || *count == FURTHEST);
            found.map(|(_, it)| it.1 as usize)
        };
        self.all(name).filter_map(last).max()
    }

    /// The clauses that mention a name, or have a macro that touches it, in order.
    pub fn clauses_with(&self, name: NameKey) -> Vec<usize> {
        let entries = self.all(name).flat_map(|it| it.0);
        let mut clauses: Vec<_> = entries.map(|it| it.1 as usize).collect();
        clauses.sort();
        clauses.dedup();
        clauses
    }

    /// The mentions of a name, then those of each macro that has it, with the touch within that.
    fn all(&self, name: NameKey) -> impl Iterator<Item = (&[Entry], Touch)> {
        let macros = run_of(&self.hidden, name).iter();
        let through = macros.map(|&(_, key, touch)| (self.own(key), touch));
        std::iter::once((self.own(name), Touch::Read)).chain(through)
    }

    fn own(&self, name: NameKey) -> &[Entry] {
        run_of(&self.entries, name)
    }
}

impl<'i, 'a> Indexer<'i, 'a> {
    pub fn new(program: &'a Program<'a>, gists: &'i Gists<'a>, region: Location) -> Self {
        let file = program.file(region.file);
        Self {
            program,
            gists,
            region,
            text: file.text(),
            defines: file.defines_within(region.span).collect(),
            senses: FxHashMap::default(),
            index: Index::default(),
        }
    }

    /// What a mark is, if it is a name.
    pub fn sense(&mut self, mark: &Mark) -> &Sense {
        let Class::Name(name) = mark.class else {
            return &Sense::Other;
        };
        let count = self.defines.partition_point(|&it| it < mark.span.start());
        self.senses.entry((name, count)).or_insert_with(|| {
            let place = Location {
                span: mark.span,
                ..self.region
            };
            let sense = self
                .gists
                .sense(self.program, &self.text[mark.span.range()], place);
            let touched = sense.gists().iter().flat_map(|gist| &gist.names);
            self.index
                .hidden
                .extend(touched.map(|it| (it.0, name, it.1)));
            sense
        })
    }

    /// Takes the clause with this number, and its marks.
    pub fn add_clause(&mut self, number: usize, clause: &Clause, marks: &[Mark]) {
        let (mut calls, mut may_be_changed) = (calls_pointer(marks), false);
        let may_declare = matches!(clause.role, Role::Simple | Role::ForStart)
            && marks.get(1).is_some_and(may_end_type);
        for (at, mark) in marks.iter().enumerate() {
            let Class::Name(name) = mark.class else {
                continue;
            };
            if may_declare
                && marks[..at]
                    .last()
                    .is_some_and(|it| may_end_type(it) || it.is(b','))
            {
                self.index.declared.insert(name);
            }
            let touch = match Touch::of(marks, at) {
                Touch::Passed if may_be_changed => Touch::Changed,
                // A test hardly ever changes what it is given, unless it is a call.
                Touch::Passed if clause.role != Role::Simple && !calls => Touch::Read,
                touch => touch,
            };
            let sense = self.sense(mark);
            calls |= matches!(sense, Sense::Other)
                && marks.get(at + 1).is_some_and(|next| next.is(b'('))
                && name != NameKey::of("sizeof");
            may_be_changed |= sense.any(|gist| gist.changes_argument);
            self.index.entries.push((name, number as u32, touch));
        }
        let deeds = [
            (NameKey::JUMP, may_jump(marks)),
            (NameKey::RETURN, may_return(marks)),
            (NameKey::CALL, calls),
        ];
        let done = deeds.iter().filter(|it| it.1);
        self.index
            .entries
            .extend(done.map(|it| (it.0, number as u32, Touch::Changed)));
    }

    /// Takes the tokens that the `#include` at `line` adds as that clause.
    pub fn add_included<'t>(
        &mut self,
        number: usize,
        line: Location,
        tokens: impl Iterator<Item = &'t Token<'t>>,
    ) {
        let names: FxHashSet<_> = tokens
            .filter(|it| it.is_name())
            .map(|it| &*it.text)
            .collect();
        for name in names {
            let sense = self.gists.sense(self.program, name, line);
            let own = match name {
                "goto" | "break" | "continue" => NameKey::JUMP,
                "return" => NameKey::RETURN,
                _ => NameKey::of(name),
            };
            let keys = sense
                .gists()
                .iter()
                .flat_map(|it| &it.names)
                .map(|it| it.0)
                .chain([own]);
            self.index
                .entries
                .extend(keys.map(|key| (key, number as u32, Touch::Changed)));
        }
    }

    pub fn finish(mut self) -> Index {
        let entries = &mut self.index.entries;
        entries.sort_unstable_by_key(|&(name, clause, _)| name.with(clause));
        self.index.hidden.sort_unstable_by_key(|it| it.0);
        self.index.entries.shrink_to_fit();
        self.index.hidden.shrink_to_fit();
        self.index
    }
}

fn may_end_type(mark: &Mark) -> bool {
    matches!(mark.class, Class::Name(_) | Class::Sign(b'*'))
}

/// Those of some sorted items that are of one name.
fn run_of<T>(items: &[(NameKey, T, Touch)], name: NameKey) -> &[(NameKey, T, Touch)] {
    let rest = &items[items.partition_point(|it| it.0 < name)..];
    &rest[..rest.partition_point(|it| it.0 == name)]
}
