//! What an array or a hash holds at a key.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::list::Items;
use super::{Reliance, Scope, Table, Term, Tracer};
use crate::perl::{Id, Kind, Sigil, Write};

/// The keys that are looked up, if they are known.
type Keys<'k> = Option<&'k [String]>;

impl Table {
    fn at(&self, keys: Keys) -> Vec<Term> {
        let mut values = match keys {
            None => self.values.clone(),
            Some(keys) => {
                let own = keys.iter().filter_map(|key| self.by_key.get(key)).flatten();
                let indexes: BTreeSet<_> = own.chain(&self.at_any_key).collect();
                indexes
                    .into_iter()
                    .map(|&index| self.values[index])
                    .collect()
            }
        };
        values.extend(values.is_empty().then_some(Term::Undefined));
        values
    }
}

impl Tracer<'_> {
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
            _ if sigil == Sigil::Hash => found.extend(self.table(term).at(keys)),
            _ => found.extend(items_at(self.items(term), keys)),
        }
        Vec::new()
    }

    /// The hash that a term's items make. It is kept if it is the same for every message.
    fn table(&mut self, term: Term) -> Rc<Table> {
        if let Some(table) = self.tables.get(&term) {
            return Rc::clone(table);
        }
        let (table, reliance) = self.watching(|tracer| Rc::new(tracer.new_table(term)));
        let is_outside_calls =
            matches!(term, Term::Node(scope, _) | Term::Write(scope, _) if scope.frame.is_none());
        let is_lasting = |value: &Term| !matches!(value, Term::Node(scope, _) | Term::Write(scope, _) if scope.frame.is_some());
        if reliance == Reliance::Nothing && is_outside_calls && table.values.iter().all(is_lasting)
        {
            self.tables.insert(term, Rc::clone(&table));
        }
        table
    }

    fn new_table(&mut self, term: Term) -> Table {
        let (items, mut table) = (self.items(term), Table::default());
        let placed = items.placed() / 2 * 2;
        for (index, pair) in items.0[..placed].chunks_exact(2).enumerate() {
            table.values.extend(pair[1].terms());
            match self.key_of(pair[0].terms()[0]) {
                Some(keys) => keys
                    .into_iter()
                    .for_each(|key| table.by_key.entry(key).or_default().push(index)),
                None => table.at_any_key.push(index),
            }
        }
        // Of the rest it is not known which are keys.
        for term in items.without(placed).all() {
            table.at_any_key.push(table.values.len());
            table.values.push(match term {
                Term::Parameter(_) => term,
                _ => Term::Unknown,
            });
        }
        table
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
