//! What a macro may do to the function that it is used in, without being given it.

use std::sync::Arc;

use super::marks::NameKey;
use crate::c::location::Location;
use crate::c::macros::Macro;
use crate::c::memo::Memo;
use crate::c::program::Program;
use crate::c::token::Token;

/// How many macros deep a statement is looked for.
pub(super) const MOST_LEVELS: usize = 8;

#[derive(Default)]
pub(super) struct Gist {
    /// The names that it may write to, and `goto` and `return` if it has those.
    pub names: Vec<NameKey>,
    /// Whether it calls an argument, as an X-macro does.
    pub calls_argument: bool,
}

/// The callees of which enough is known to leave them as they are.
pub(crate) trait KnownCallees: Sync {
    fn knows(&self, name: &str) -> bool;
}

pub(super) struct Gists<'a> {
    pub known: &'a dyn KnownCallees,
    read: Memo<(Location, usize), Arc<Gist>>,
}

impl<'a> Gists<'a> {
    pub fn new(known: &'a dyn KnownCallees) -> Self {
        let read = Memo::default();
        Self { known, read }
    }

    /// What the macros of this name may do, when used at `place`.
    pub fn of(
        &self,
        program: &Program,
        name: &str,
        place: Location,
        level: usize,
    ) -> impl Iterator<Item = Arc<Gist>> {
        let macros = (!self.known.knows(name)).then(|| program.macros_named(name, place));
        macros.into_iter().flatten().map(move |definition| {
            let key = (definition.name.location, level);
            self.read
                .get_or_make(key, |_| self.read(program, &definition, level).into())
        })
    }

    fn read(&self, program: &Program, definition: &Macro, level: usize) -> Gist {
        let body: Vec<_> = definition.body().collect();
        let mut gist = Gist::default();
        for (index, token) in body.iter().enumerate().filter(|it| it.1.is_name()) {
            let (before, after) = (body[..index].last(), body.get(index + 1));
            let is = |token: Option<&Token>, texts: &[&str]| {
                token.is_some_and(|it| texts.contains(&&*it.text))
            };
            if definition.parameter(token).is_some() {
                gist.calls_argument |= is(after, &["("]);
            } else if is(Some(token), &["goto", "return"])
                || is(after, &["=", "+=", "[", "++"])
                || is(before, &["&"])
                || is(before, &["(", ","]) && is(after, &[",", ")", "+"])
            {
                gist.names.push(NameKey::of(&token.text));
            } else if level < MOST_LEVELS
                && (before.is_none() || is(before, &[";", "{", "}", ")", ":", "else"]))
                && !token.is_keyword()
            {
                for inner in self.of(program, &token.text, token.location, level + 1) {
                    gist.names.extend(&inner.names);
                    gist.calls_argument |= inner.calls_argument;
                }
            }
        }
        gist.names.sort_unstable();
        gist.names.dedup();
        gist
    }
}
