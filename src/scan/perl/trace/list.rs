//! The items of lists and arrays, and the values of hashes.

use rustc_hash::FxHashSet;

use super::{Reliance, Scope, Term, Tracer};
use crate::perl::{Case, Id, Kind, Sigil, Write, WriteId};
use crate::scan::perl::program::Spot;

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

/// The keys that are looked up, if they are known.
type Keys<'k> = Option<&'k [String]>;

impl Tracer<'_> {
    /// What a term gives as a list.
    pub(super) fn items(&mut self, term: Term) -> Items {
        let items = self.deeper(|tracer| match term {
            Term::Node(scope, id) => tracer.items_of_node(scope, id),
            Term::Write(scope, id) => tracer.remembered_items(scope, id),
            Term::Undefined => Items::default(),
            _ => Items::any_of(vec![term]),
        });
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
            Kind::Call(call)
                if matches!(
                    file.spelling(call.name),
                    "map" | "grep" | "sort" | "keys" | "values" | "split" | "splice"
                ) =>
            {
                Items::unknown()
            }
            _ => Items(vec![Item::One(Term::Node(scope, id))]),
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
        let flow = &self.file(scope).flow;
        let (mut starts, mut added) = (Vec::new(), Vec::new());
        let (mut pending, mut seen) = (vec![last], FxHashSet::default());
        while let Some(id) = pending.pop() {
            self.run.work += 1;
            match &flow[id] {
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
                Write::Changed { before, .. } => {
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
        items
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

    /// What `container` can hold at `key`.
    pub(super) fn elements(&mut self, scope: Scope, container: Id, key: Id) -> Vec<Term> {
        let keys = self.literals(Term::Node(scope, key));
        let sigil = match self.file(scope).tree[container].kind {
            Kind::Variable(sigil, _) | Kind::Dereference(sigil, _) => sigil,
            _ => Sigil::Array,
        };
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![Holder::Container(Term::Node(scope, container))];
        while let Some(holder) = pending.pop() {
            if !seen.insert(holder) {
                continue;
            }
            let search =
                |tracer: &mut Self| tracer.search(holder, sigil, keys.as_deref(), &mut found);
            match self.deeper(search) {
                Some(more) => pending.extend(more.into_iter().rev()),
                None => return vec![Term::Unknown],
            }
        }
        found
    }

    /// Adds what one holder has for the keys, and gives those that it took the rest from.
    fn search(
        &mut self,
        holder: Holder,
        sigil: Sigil,
        keys: Keys,
        found: &mut Vec<Term>,
    ) -> Vec<Holder> {
        let (Holder::Container(term) | Holder::Reference(term)) = holder;
        let like = |term| {
            if matches!(holder, Holder::Container(_)) {
                Holder::Container(term)
            } else {
                Holder::Reference(term)
            }
        };
        match term {
            Term::Write(scope, id) => match &self.file(scope).flow[id] {
                Write::Stored { before, key, value } => {
                    let stored = self.literals(Term::Node(scope, *key));
                    let both = keys.zip(stored.as_deref());
                    if both.is_none_or(|(keys, stored)| keys.iter().any(|key| stored.contains(key)))
                    {
                        found.push(Term::Write(scope, *value));
                    }
                    let is_replaced = matches!(both, Some(([key], [stored])) if key == stored);
                    return Vec::from_iter(
                        (!is_replaced).then(|| like(Term::Write(scope, *before))),
                    );
                }
                Write::Tested(before, _) => return vec![like(Term::Write(scope, *before))],
                Write::Any(_) | Write::Global(..) if sigil == Sigil::Hash => {
                    return self
                        .step(term)
                        .into_iter()
                        .flatten()
                        .map(|source| like(source.0))
                        .collect();
                }
                _ => {}
            },
            Term::Node(scope, id) => match (holder, &self.file(scope).tree[id].kind) {
                (Holder::Container(_), Kind::Variable(Sigil::Array | Sigil::Hash, _)) => {
                    return Vec::from_iter(
                        self.file(scope)
                            .flow
                            .read_at(id)
                            .map(|write| like(Term::Write(scope, write))),
                    );
                }
                (Holder::Container(_), Kind::Dereference(Sigil::Array | Sigil::Hash, inner)) => {
                    return vec![Holder::Reference(Term::Node(scope, *inner))];
                }
                (Holder::Reference(_), Kind::Anonymous(_, inner) | Kind::Reference(inner)) => {
                    return vec![Holder::Container(Term::Node(scope, *inner))];
                }
                _ => {}
            },
            _ => {}
        }
        match (holder, term) {
            (_, Term::Undefined) => found.push(term),
            (Holder::Reference(_), _) => match self.step(term) {
                Some(sources) => return sources.into_iter().map(|source| like(source.0)).collect(),
                None => found.push(Term::Unknown),
            },
            (Holder::Container(_), _) => {
                let items = self.items(term);
                found.extend(if sigil == Sigil::Hash {
                    self.values_at(items, keys)
                } else {
                    items_at(items, keys)
                });
            }
        }
        Vec::new()
    }

    fn values_at(&mut self, items: Items, keys: Keys) -> Vec<Term> {
        let (placed, mut values) = (items.placed() / 2 * 2, Vec::new());
        for pair in items.0[..placed].chunks_exact(2) {
            let may_match =
                |own: Vec<String>| keys.is_none_or(|keys| own.iter().any(|key| keys.contains(key)));
            if keys.is_none() || self.key_of(pair[0].terms()[0]).is_none_or(may_match) {
                values.extend(pair[1].terms());
            }
        }
        // Of the rest it is not known which are keys.
        let rest = items.without(placed).all().into_iter();
        values.extend(rest.map(|term| {
            if matches!(term, Term::Parameter(_)) {
                term
            } else {
                Term::Unknown
            }
        }));
        if values.is_empty() {
            values.push(Term::Undefined);
        }
        values
    }

    /// A large table is mostly plain keys, which cost no step.
    fn key_of(&mut self, term: Term) -> Option<Vec<String>> {
        let Term::Node(scope, id) = term else {
            return None;
        };
        self.file(scope)
            .literal(id)
            .map(|key| vec![key])
            .or_else(|| self.literals(term))
    }
}

/// Where elements are looked for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Container(Term),
    Reference(Term),
}

fn items_at(items: Items, keys: Keys) -> Vec<Term> {
    let indexes = keys.and_then(|keys| {
        keys.iter()
            .map(|key| key.parse::<isize>().ok())
            .collect::<Option<Vec<_>>>()
    });
    let at = |index: isize| match usize::try_from(index) {
        Ok(index) => items.clone().at(index),
        Err(_) if items.placed() == items.0.len() => {
            items.clone().at(items.0.len().wrapping_add_signed(index))
        }
        Err(_) => items.all(),
    };
    indexes.map_or_else(
        || items.all(),
        |indexes| indexes.into_iter().flat_map(at).collect(),
    )
}
