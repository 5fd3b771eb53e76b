//! What a macro may do to the function that it is used in, without being given it.

use std::sync::Arc;

use super::marks::NameKey;
use crate::c::file::File;
use crate::c::location::{FileId, Location};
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

/// That the macro `by` assigns to the variable `to`, which it is not given.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Assignment {
    pub by: NameKey,
    pub to: NameKey,
}

/// The callees of which enough is known to leave them as they are.
pub(crate) trait KnownCallees: Sync {
    fn knows(&self, name: &str) -> bool;
}

pub(super) struct Gists<'a> {
    pub known: &'a dyn KnownCallees,
    read: Memo<(Location, usize), Arc<Gist>>,
    assignments: Memo<FileId, Arc<[Assignment]>>,
}

impl<'a> Gists<'a> {
    pub fn new(known: &'a dyn KnownCallees) -> Self {
        Self {
            known,
            read: Memo::default(),
            assignments: Memo::default(),
        }
    }

    /// What the macros of a file assign to by name. Unlike gists, these are few enough to look for
    /// in every expression.
    pub fn assignments(&self, file: &File) -> Arc<[Assignment]> {
        self.assignments.get_or_make(file.id, |_| {
            let directives = file
                .outline
                .directives
                .iter()
                .filter(|it| may_assign(&file.text().as_bytes()[it.span.range()]));
            let macros = directives.filter_map(|it| file.macro_at(it.span.end() - 1));
            let mut found = Vec::new();
            for definition in macros.filter(|it| !self.known.knows(&it.name.text)) {
                let body: Vec<_> = definition.body().collect();
                for (index, pair) in body.windows(2).enumerate() {
                    let starts = body[..index]
                        .last()
                        .is_none_or(|it| ["(", ")", ",", "?", ":", ";", "{"].contains(&&*it.text));
                    if pair[1].is("=")
                        && starts
                        && pair[0].is_name()
                        && definition.parameter(&pair[0]).is_none()
                    {
                        found.push(Assignment {
                            by: NameKey::of(&definition.name.text),
                            to: NameKey::of(&pair[0].text),
                        });
                    }
                }
            }
            found.sort_unstable();
            found.dedup();
            found.into()
        })
    }

    /// What the macros of this name may do, when used at `place`.
    pub fn of(
        &self,
        program: &Program,
        name: &str,
        place: Location,
        level: usize,
    ) -> impl Iterator<Item = Arc<Gist>> {
        let defines = (!self.known.knows(name)).then(|| program.defines_of(name, place));
        defines.into_iter().flatten().map(move |(file, directive)| {
            let span = directive.span;
            self.read
                .get_or_make((Location { file, span }, level), |_| {
                    let definition = Macro::new(program.file(file), directive);
                    definition
                        .map(|it| self.read(program, &it, level))
                        .unwrap_or_default()
                        .into()
                })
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

/// Whether some code has a `=` that is no part of a comparison.
fn may_assign(code: &[u8]) -> bool {
    memchr::memchr_iter(b'=', code).any(|at| {
        !matches!(code[..at], [.., b'=' | b'!' | b'<' | b'>']) && code.get(at + 1) != Some(&b'=')
    })
}
