//! All the files together, for as long as one batch of work: which macros each of them can see.

use std::sync::Arc;

use smallvec::SmallVec;

use super::characters::unsplice;
use super::definitions::Entry;
use super::digest::Depth;
use super::file::File;
use super::includes::FileSet;
use super::library::{Desk, Library};
use super::location::{FileId, Location};
use super::macros::Macro;
use super::memo::Memo;
use super::names::Key;
use super::outline::{Directive, DirectiveKind, name_key};
use super::token::Token;
use crate::source::{Place, Span};

/// A header takes a macro from at most this many of the files that it is compiled with.
const MOST_COMPANIONS: usize = 64;
/// A macro is looked for past this many `#undef` lines that may not be read.
const MOST_UNDEFINITIONS: usize = 16;
const FEW_DEFINITIONS: usize = 8;

type Defines<'a> = SmallVec<[(FileId, &'a Directive); 2]>;

pub(crate) struct Program<'a> {
    pub library: &'a Library<'a>,
    desk: &'a Desk,
    mentions: Memo<(FileId, String, Depth), Arc<[Span]>>,
    /// Whether a name is a function's, by its first mention at the top level of a file.
    functions: Memo<Location, bool>,
    files: Memo<(Key, Depth), Arc<[FileId]>>,
    included: Memo<FileId, Arc<FileSet>>,
}

impl<'a> Program<'a> {
    pub fn new(library: &'a Library<'a>, desk: &'a Desk) -> Self {
        Self {
            library,
            desk,
            mentions: Memo::default(),
            functions: Memo::default(),
            files: Memo::default(),
            included: Memo::default(),
        }
    }

    pub fn file(&self, id: FileId) -> &'a File {
        self.library.file(id, self.desk)
    }

    pub fn place(&self, location: Location) -> Place {
        self.library.place(self.file(location.file), location.span)
    }

    /// The files that may mention a name, in order. None is read to tell.
    pub fn files_mentioning(&self, name: &str, depth: Depth) -> Arc<[FileId]> {
        self.files
            .get_or_make((Key::of(name), depth), |&(key, depth)| {
                let sections = self.library.concordance.find(key, depth);
                sections
                    .chunk_by(|a, b| a.0 == b.0)
                    .map(|run| run[0].0)
                    .collect()
            })
    }

    /// Tells whether a file is `user`, or is included by it at any depth.
    pub(super) fn included_in(&self, user: FileId) -> impl Fn(FileId) -> bool + use<> {
        let includes = &self.library.includes;
        let files = self
            .included
            .get_or_make(user, |_| includes.included_by(user).into());
        move |file| files.has(file)
    }

    /// Whether the two can be in one translation unit.
    pub fn sees(&self, user: FileId, file: FileId) -> bool {
        let includes = &self.library.includes;
        self.included_in(user)(file) || includes.is_shared(user) && includes.may_see(user, file)
    }

    /// Where a name stands in the live code of a file.
    pub fn mentions(&self, file: FileId, name: &str, depth: Depth) -> Arc<[Span]> {
        let concordance = &self.library.concordance;
        if concordance
            .sections(file, Key::of(name), depth)
            .next()
            .is_none()
        {
            return Arc::default();
        }
        self.mentions
            .get_or_make((file, name.to_owned(), depth), |_| {
                let file = self.file(file);
                let mut spans = self.library.mentions(file, name, depth);
                spans.retain(|span| {
                    !file.is_dead(span.start())
                        && (depth == Depth::Anywhere || file.is_at_top(span.start()))
                });
                spans.into()
            })
    }

    /// Whether a file declares or defines a function of this name.
    pub fn declares_function(&self, file: FileId, name: &str) -> bool {
        let mentions = self.mentions(file, name, Depth::Top);
        mentions.first().is_some_and(|&span| {
            let declares = |&span: &Span| self.file(file).declares_function_at(span);
            self.functions
                .get_or_make(Location { file, span }, |_| mentions.iter().any(declares))
        })
    }

    /// Of definitions in several files, keeps those that `user` includes, if it includes any.
    pub(super) fn keep_nearest<T>(
        &self,
        items: &mut Vec<T>,
        user: FileId,
        file: impl Fn(&T) -> FileId,
    ) {
        let is_included = |item: &T| self.included_in(user)(file(item));
        if items.len() > 1 && items.iter().any(is_included) {
            items.retain(is_included);
        }
    }

    /// The `#include` lines within `place`.
    pub fn includes_within(&self, place: Location) -> impl Iterator<Item = Location> {
        let lines = &self.file(place.file).outline.includes;
        let start = lines.partition_point(|line| line.start() < place.start());
        let within = lines[start..]
            .iter()
            .take_while(move |line| place.span.contains(line.start()));
        within.map(move |&span| Location { span, ..place })
    }

    /// The tokens of each file that an `#include` may mean. There are none if it is not among
    /// the sources, or includes another.
    pub fn included_by(&self, line: Location) -> Vec<Vec<Token<'a>>> {
        let meant = self
            .library
            .includes
            .of(line.file)
            .filter(|it| it.0 == line.start());
        let tokens = meant.map(|(_, file)| {
            let file = self.file(file);
            file.outline
                .includes
                .is_empty()
                .then(|| file.tokens_in(0..file.text().len()).collect())
        });
        tokens.collect::<Option<_>>().unwrap_or_default()
    }

    /// The definitions of a macro that may be in force at `place`.
    pub fn macros_named(&self, name: &str, place: Location) -> SmallVec<[Macro<'a>; 1]> {
        let read = |(file, directive)| Macro::new(self.file(file), directive);
        self.defines_of(name, place)
            .into_iter()
            .filter_map(read)
            .collect()
    }

    pub fn is_macro(&self, name: &str, place: Location) -> bool {
        !self.defines_of(name, place).is_empty()
    }

    /// The `#define` of each of [those](Self::macros_named).
    fn defines_of(&self, name: &str, place: Location) -> Defines<'a> {
        let mut defines = self.defines_in_view(name, place);
        let is_own = |it: &(FileId, _)| it.0 == place.file;
        if !defines.iter().all(is_own) && self.declares_function(place.file, name) {
            defines.retain(|it| is_own(it));
        }
        defines
    }

    /// Those that any user of the macro at `place` may see, and perhaps others. Where they are few,
    /// that is much quicker to tell than what a header sees.
    pub(super) fn defines_for_any_user(&self, name: &str, place: Location) -> Defines<'a> {
        let key = name_key(name);
        let entries = self
            .library
            .definitions
            .near(key)
            .iter()
            .filter(|it| it.key == key);
        if entries.clone().nth(FEW_DEFINITIONS).is_some() {
            return self.defines_in_view(name, place);
        }
        let visible = entries.filter(|it| it.file == place.file || self.library.is_shared(it.file));
        let define = |entry: &Entry| {
            let file = self.file(entry.file);
            let directive = file.outline.directives.get(entry.directive as usize)?;
            let is_named = matches!(directive.kind, DirectiveKind::Define { name: own } if unsplice(&file.text()[own.range()]) == name);
            is_named.then_some((entry.file, directive))
        };
        visible.filter_map(define).collect()
    }

    /// Those at `place`, with any that give way to a function of the file. Telling that takes longest.
    pub(super) fn defines_in_view(&self, name: &str, place: Location) -> Defines<'a> {
        let key = name_key(name);
        let near = self.library.definitions.near(key);
        if near.iter().all(|entry| entry.key != key) {
            return SmallVec::new();
        }
        let directive = |entry: &Entry| {
            let directives = &self.file(entry.file).outline.directives;
            directives.get(entry.directive as usize)
        };
        let named = |entry: &Entry| {
            let directive = (entry.key == key).then(|| directive(entry))??;
            let (DirectiveKind::Define { name: own } | DirectiveKind::Undefine { name: own }) =
                directive.kind
            else {
                return None;
            };
            (unsplice(&self.file(entry.file).text()[own.range()]) == name)
                .then_some((entry.file, directive))
        };
        let is_definition = |(_, directive): &(FileId, &Directive)| {
            matches!(directive.kind, DirectiveKind::Define { .. })
        };

        let (before, rest) = near.split_at(near.partition_point(|entry| entry.file < place.file));
        let (own, after) = rest.split_at(rest.partition_point(|entry| entry.file == place.file));
        let is_earlier =
            |entry: &Entry| directive(entry).is_some_and(|it| it.span.start() < place.start());
        let (earlier, later) = own.split_at(own.partition_point(is_earlier));
        let is_in_macro = || self.file(place.file).macro_body_at(place.start()).is_some();

        // From the last, as far as one that was sure to be read puts an end to the earlier ones.
        let (mut chosen, mut is_settled, mut ends) = (Defines::new(), false, 0);
        for entry in earlier.iter().rev() {
            let Some(found) = named(entry) else { continue };
            is_settled |=
                self.file(entry.file)
                    .is_certain(entry.directive as usize, name, place.start());
            if is_definition(&found) {
                chosen.push(found);
            } else if is_settled || ends == MOST_UNDEFINITIONS {
                break;
            } else {
                ends += 1;
            }
        }
        chosen.reverse();
        // The body of a macro may use one that is defined further down.
        if chosen.is_empty() && !later.is_empty() && is_in_macro() {
            chosen.extend(later.iter().filter_map(named).filter(is_definition));
        }
        let is_default = |it: &(FileId, &Directive)| self.file(it.0).is_default(it.1, name);
        let defaults = match chosen.iter().all(is_default) {
            true => std::mem::take(&mut chosen),
            false => SmallVec::new(),
        };
        if chosen.is_empty() || !is_settled {
            let includes = &self.library.includes;
            let foreign = || before.iter().chain(after).filter(|entry| entry.key == key);
            let is_included = self.included_in(place.file);
            let included = foreign().filter(|entry| is_included(entry.file));
            let has_own = !chosen.is_empty();
            chosen.extend(
                included
                    .filter_map(named)
                    .filter(is_definition)
                    .filter(|it| !has_own || !is_default(it)),
            );
            if chosen.is_empty() && includes.is_shared(place.file) {
                // What an includer defines after the line that includes a file comes too late,
                // except for the macros of that file.
                let is_in_time = |&(file, directive): &(FileId, &Directive)| {
                    let mut lines = includes.of(file);
                    includes.is_shared(file) && !includes.reaches(file, place.file)
                        || is_in_macro()
                        || lines.any(|(at, it)| {
                            at > directive.span.start() && includes.reaches(it, place.file)
                        })
                };
                let companions = foreign().filter(|entry| includes.may_see(place.file, entry.file));
                let companions = companions.take(MOST_COMPANIONS).filter_map(named);
                chosen.extend(companions.filter(is_definition).filter(is_in_time));
            }
        }
        if chosen.is_empty() { defaults } else { chosen }
    }
}
