//! The items of lists and arrays.

use rustc_hash::FxHashSet;

use super::{Reliance, Scope, Term, Tracer};
use crate::perl::{Callee, Case, Id, Kind, Sigil, Write, WriteId};
use crate::scan::perl::program::{Spot, Target};

/// A longer list is unknown. Each line of a program can double one.
const MOST_ITEMS: usize = 1 << 16;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Item {
    One(Term),
    /// Any number of these, in any order.
    Many(Vec<Term>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Items(pub Vec<Item>);

impl Item {
    pub fn terms(&self) -> &[Term] {
        match self {
            Self::One(term) => std::slice::from_ref(term),
            Self::Many(terms) => terms,
        }
    }
}

impl Items {
    fn one(term: Term) -> Self {
        Self(vec![Item::One(term)])
    }

    fn any_of(terms: Vec<Term>) -> Self {
        Self(vec![Item::Many(terms)])
    }

    fn unknown() -> Self {
        Self::any_of(vec![Term::Unknown])
    }

    /// How many items at the start have a known position.
    pub fn placed(&self) -> usize {
        self.0
            .iter()
            .take_while(|item| matches!(item, Item::One(_)))
            .count()
    }

    pub fn all(&self) -> Vec<Term> {
        self.0.iter().flat_map(Item::terms).copied().collect()
    }

    /// What can stand at an index.
    pub fn at(self, index: usize) -> Vec<Term> {
        let rest = self.without(index);
        match rest.0.first() {
            Some(Item::One(term)) => vec![*term],
            // Behind a list of unknown length, no item has a place.
            Some(Item::Many(terms))
                if terms
                    .iter()
                    .any(|term| matches!(term, Term::Unknown | Term::Parameter(_))) =>
            {
                terms.clone()
            }
            Some(Item::Many(_)) => rest.all(),
            None => vec![Term::Undefined],
        }
    }

    pub fn without(mut self, count: usize) -> Self {
        self.0.drain(..count.min(self.placed()));
        self
    }
}

impl Tracer<'_> {
    /// What a term gives as a list.
    pub(super) fn items(&mut self, term: Term) -> Items {
        let items = self.deeper(|tracer| match term {
            Term::Node(scope, id) => tracer.items_of_node(scope, id),
            Term::Write(scope, id) => tracer.remembered_items(scope, id),
            Term::Undefined => Items::default(),
            _ => Items::any_of(vec![term]),
        });
        let size = |items: &Items| items.0.iter().map(|item| item.terms().len()).sum::<usize>();
        let items = items.filter(|items| size(items) <= MOST_ITEMS);
        items.unwrap_or_else(Items::unknown)
    }

    pub(super) fn items_of_all(&mut self, scope: Scope, ids: &[Id]) -> Items {
        Items(
            ids.iter()
                .flat_map(|&id| self.items_of_node(scope, id).0)
                .collect(),
        )
    }

    fn items_of_node(&mut self, scope: Scope, id: Id) -> Items {
        let file = self.file(scope);
        match &file.tree[id].kind {
            Kind::List(ids) => self.items_of_all(scope, ids),
            Kind::Variable(Sigil::Array | Sigil::Hash, _) => self.items(
                file.flow
                    .read_at(id)
                    .map_or(Term::Unknown, |write| Term::Write(scope, write)),
            ),
            Kind::Dereference(Sigil::Array | Sigil::Hash, reference) => {
                match self.containers(Term::Node(scope, *reference))[..] {
                    [only] => self.items(only),
                    ref several => Items::any_of(
                        several
                            .iter()
                            .flat_map(|&it| self.items(it).all())
                            .collect(),
                    ),
                }
            }
            Kind::Slice { container, keys } => {
                // `@_[1 .. $#_]` is the usual way to leave out the object.
                let range = file.spelling(file.tree[*keys].span).split_once("..");
                let from = range
                    .filter(|(_, to)| to.trim().starts_with("$#"))
                    .and_then(|(from, _)| from.trim().parse().ok());
                match from {
                    Some(from) => self.items(Term::Node(scope, *container)).without(from),
                    None => Items::unknown(),
                }
            }
            Kind::Call(call) => match (file.spelling(call.name), &call.arguments[..]) {
                ("map", &[each, ..]) => Items::any_of(vec![Term::Node(scope, each)]),
                ("grep" | "sort" | "keys" | "values" | "split" | "splice", _) => Items::unknown(),
                (_, []) if call.callee != Callee::Builtin => self.items_of_constant(scope, id),
                _ => Items::one(Term::Node(scope, id)),
            },
            _ => Items::one(Term::Node(scope, id)),
        }
    }

    /// `use constant` may give a name a whole list.
    fn items_of_constant(&mut self, scope: Scope, call: Id) -> Items {
        let spot = Spot {
            file: scope.file,
            id: call,
        };
        match self.program.targets(spot)[..] {
            [_, Target::Constant(Spot { file, id })]
                if matches!(self.program.file(file).tree[id].kind, Kind::List(_)) =>
            {
                self.items(Term::Node(Scope { file, frame: None }, id))
            }
            _ => Items::one(Term::Node(scope, call)),
        }
    }

    fn remembered_items(&mut self, scope: Scope, id: WriteId) -> Items {
        let term = Term::Write(scope, id);
        if let Some((items, reliance)) = self.run.lists.get(&term).cloned() {
            self.rely_on(reliance);
            return items;
        }
        // A loop that takes from an array what it left there itself.
        self.run
            .lists
            .insert(term, (Items::unknown(), Reliance::Cut));
        let known = self.watching(|tracer| tracer.items_of_write(scope, id));
        self.run.lists.insert(term, known.clone());
        known.0
    }

    fn items_of_write(&mut self, scope: Scope, id: WriteId) -> Items {
        let flow = &self.file(scope).flow;
        match &flow[id] {
            Write::Undefined => Items::default(),
            Write::Assigned(list) => self.items(Term::Node(scope, *list)),
            Write::Arguments(sub) => self.arguments(
                scope,
                Spot {
                    file: scope.file,
                    id: *sub,
                },
            ),
            Write::Rest { list, from } => self.items(Term::Write(scope, *list)).without(*from),
            Write::Appended { before, tail } => Items(
                [
                    self.items(Term::Write(scope, *before)).0,
                    self.items(Term::Node(scope, *tail)).0,
                ]
                .concat(),
            ),
            Write::Prepended { before, head } => {
                let head = self.items(Term::Node(scope, *head));
                Items([head.0, self.items(Term::Write(scope, *before)).0].concat())
            }
            Write::Global(sigil, name) => match self.in_other_files(scope, *sigil, name)[..] {
                [only] => self.items(only),
                _ => Items::unknown(),
            },
            Write::Any(_) | Write::Stored { .. } | Write::Changed { .. } => {
                self.items_of_history(scope, id)
            }
            _ => Items::unknown(),
        }
    }

    /// An array that is filled on several paths: how it starts, then all that may be added.
    fn items_of_history(&mut self, scope: Scope, last: WriteId) -> Items {
        let file = self.file(scope);
        let (mut starts, mut added, mut is_rearranged) = (Vec::new(), Vec::new(), false);
        let (mut pending, mut seen) = (vec![last], FxHashSet::default());
        while let Some(id) = pending.pop() {
            self.run.work += 1;
            match &file.flow[id] {
                _ if !seen.insert(id) => {}
                _ if self.is_exhausted() => return Items::unknown(),
                Write::Any(cases) => {
                    let is_open =
                        |case: &&Case| case.way.is_none_or(|way| self.facts(scope, way).is_some());
                    pending.extend(cases.iter().filter(is_open).map(|case| case.write));
                }
                Write::Appended { before, tail } => {
                    added.extend(self.items(Term::Node(scope, *tail)).all());
                    pending.push(*before);
                }
                Write::Stored { before, value, .. } => {
                    added.push(Term::Write(scope, *value));
                    pending.push(*before);
                }
                Write::Changed { before, by } => {
                    is_rearranged |= match &file.tree[*by].kind {
                        Kind::Call(call) => file.spelling(call.name) == "splice",
                        kind => matches!(kind, Kind::Loop(_) | Kind::Assignment { .. }),
                    };
                    added.push(Term::Unknown);
                    pending.push(*before);
                }
                _ => starts.push(self.items(Term::Write(scope, id))),
            }
        }
        starts.dedup();
        let mut items = match starts.len() {
            0 | 1 => starts.pop().unwrap_or_default(),
            _ if starts.iter().all(|start| start.0.len() <= 1) => {
                Items::any_of(starts.iter().flat_map(Items::all).collect())
            }
            _ => Items::unknown(),
        };
        added.reverse();
        items
            .0
            .extend((!added.is_empty()).then_some(Item::Many(added)));
        if is_rearranged {
            Items::any_of(items.all())
        } else {
            items
        }
    }

    fn arguments(&mut self, scope: Scope, sub: Spot) -> Items {
        self.rely_on(Reliance::Arguments);
        let Some(frame) = self.frames_of(scope).find(|frame| frame.sub == sub) else {
            return Items::any_of(vec![Term::Parameter(sub)]);
        };
        let call = self.file(frame.caller).tree.call(frame.call);
        self.items_of_all(frame.caller, call.map_or(&[], |call| &call.arguments))
    }

    /// The arrays or hashes that a reference can point to, each as a term for its items.
    fn containers(&mut self, reference: Term) -> Vec<Term> {
        let ends = self
            .ends(reference)
            .into_iter()
            .filter(|&end| end != Term::Undefined);
        let container = |end| match end {
            Term::Node(scope, id) => match self.file(scope).tree[id].kind {
                Kind::Anonymous(_, inner) | Kind::Reference(inner) => Term::Node(scope, inner),
                _ => Term::Unknown,
            },
            _ => Term::Unknown,
        };
        ends.map(container).collect()
    }
}
