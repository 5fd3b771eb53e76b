//! What is declared at the top level of a program: variables, functions, types and constants.

use std::sync::Arc;

use super::branches::Variants;
use super::declaration::Declarator;
use super::digest::Depth;
use super::expand::Expansion;
use super::file::{File, FunctionHead};
use super::location::{FileId, Location};
use super::memo::Memo;
use super::program::Program;
use super::structure::Structure;
use super::token::{Token, atom_length};
use crate::source::Span;

/// A name that more files than this have at their top level is not looked up beyond its own.
const MOST_FILES: usize = 48;

/// Finds declarations, and remembers them.
pub(crate) struct Symbols<'a> {
    pub(super) program: &'a Program<'a>,
    /// The macros that stand for `=` in a definition, as `INIT` does in `char a[] INIT("b")`.
    initializers: &'a [String],
    declared: Memo<(FileId, String), Arc<[Declarator<'a>]>>,
    /// By their opening braces.
    pub(super) structures: Memo<Location, Structure<'a>>,
}

/// A function that has a body.
#[derive(Clone, Debug)]
pub(crate) struct Definition<'a> {
    pub head: FunctionHead<'a>,
    pub body: Location,
}

impl<'a> Symbols<'a> {
    pub fn new(program: &'a Program<'a>, initializers: &'a [String]) -> Self {
        Self {
            program,
            initializers,
            declared: Memo::default(),
            structures: Memo::default(),
        }
    }

    /// The declarations of the variable, function or typedef that a name means in `user`.
    pub fn declarations(&self, name: &str, user: FileId) -> Vec<Declarator<'a>> {
        let own = self.declared_in(user, name);
        let is_private = |it: &Declarator| it.is_static() || it.is_typedef();
        let is_defining = |it: &Declarator| is_private(it) || it.value.is_some();
        if own.iter().any(is_defining) {
            return own.to_vec();
        }
        let mut found = Vec::new();
        for file in self.files_in_view(name, user) {
            found.extend_from_slice(&self.declared_in(file, name));
        }
        if !found.iter().any(|it| is_defining(it) || it.is_function) {
            for file in self.files_out_of_view(name, user) {
                let declared = self.declared_in(file, name);
                // An `extern` after a `static` still means the file's own.
                if !declared.iter().any(is_private) {
                    found.extend_from_slice(&declared);
                }
            }
        }
        let (mut defining, rest) = found.into_iter().partition(|it| it.value.is_some());
        let file = |it: &Declarator| it.name.location.file;
        self.program.keep_nearest(&mut defining, user, file);
        [defining, rest].concat()
    }

    /// Those of them that `user` can see.
    pub fn declarations_in_view(&self, name: &str, user: FileId) -> Vec<Declarator<'a>> {
        let mut found = self.declared_in(user, name).to_vec();
        if found.is_empty() {
            for file in self.files_in_view(name, user) {
                found.extend_from_slice(&self.declared_in(file, name));
            }
        }
        found
    }

    /// The functions that a call by this name in `user` may be of.
    pub fn definitions(&self, name: &str, user: FileId) -> Vec<Definition<'a>> {
        let mut found = self.defined_in(user, name);
        if !found.is_empty() {
            return found;
        }
        let defined_in = |file| self.defined_in(file, name);
        found.extend(
            self.files_in_view(name, user)
                .into_iter()
                .flat_map(defined_in),
        );
        self.program
            .keep_nearest(&mut found, user, |it| it.body.file);
        if !found
            .iter()
            .any(|it| self.program.included_in(user)(it.body.file))
        {
            let others = self
                .files_out_of_view(name, user)
                .into_iter()
                .flat_map(defined_in);
            found.extend(others.filter(|it| !it.head.is_static));
        }
        found
    }

    /// Whether a file has the body of a function of this name.
    pub fn defines_function(&self, file: FileId, name: &str) -> bool {
        !self.defined_in(file, name).is_empty()
    }

    /// The tokens of the top-level declaration at `place`, with each macro for `= value` replaced.
    pub fn declaration_at(&self, place: Location) -> Variants<'a> {
        let file = self.program.file(place.file);
        let variants = file.variants(file.declaration_at(place.start()));
        let with_values = |tokens| self.with_value(tokens, place);
        variants.into_iter().map(with_values).collect()
    }

    /// The files that may have a name at their top level, of those that `user` can see. If those
    /// are too many, the first that it includes.
    pub(super) fn files_in_view(&self, name: &str, user: FileId) -> Vec<FileId> {
        let program = self.program;
        let all = program.files_mentioning(name, Depth::Top);
        let all = all.iter().copied();
        if all.len() > MOST_FILES {
            let is_included = program.included_in(user);
            return all
                .filter(|&file| is_included(file))
                .take(MOST_FILES)
                .collect();
        }
        all.filter(|&file| program.sees(user, file)).collect()
    }

    /// The others, unless they are too many.
    fn files_out_of_view(&self, name: &str, user: FileId) -> Vec<FileId> {
        let all = self.program.files_mentioning(name, Depth::Top);
        let few = all.iter().copied().take_while(|_| all.len() <= MOST_FILES);
        few.filter(|&file| !self.program.sees(user, file)).collect()
    }

    fn defined_in(&self, file: FileId, name: &str) -> Vec<Definition<'a>> {
        let mentions = self.program.mentions(file, name, Depth::Top);
        let definition = |&span: &Span| {
            let (head, body) = self.program.file(file).function_named_at(span)?;
            let body = Location { file, span: body };
            Some(Definition { head, body })
        };
        mentions.iter().filter_map(definition).collect()
    }

    fn declared_in(&self, file: FileId, name: &str) -> Arc<[Declarator<'a>]> {
        let mentions = self.program.mentions(file, name, Depth::Top);
        if mentions.is_empty() {
            return Arc::default();
        }
        self.declared.get_or_make((file, name.to_owned()), |_| {
            let mut found = Vec::new();
            for &span in mentions.iter() {
                if may_be_declared(self.program.file(file), span) {
                    let location = Location { file, span };
                    let variants = self.declaration_at(location);
                    let declarators = variants.iter().flat_map(|it| Declarator::all_in(it));
                    found.extend(declarators.filter(|it| it.name.location == location));
                }
            }
            found.into()
        })
    }

    /// Replaces a macro at the end of a declaration with the `= value` that it stands for.
    fn with_value(&self, mut tokens: Vec<Token<'a>>, place: Location) -> Vec<Token<'a>> {
        let (mut at, mut last) = (0, None);
        while at < tokens.len() {
            if tokens[at].is("=") {
                return tokens;
            }
            let length = atom_length(&tokens[at..]).filter(|_| at > 0);
            last = length.map(|_| at);
            at += length.unwrap_or(1);
        }
        let Some(start) = last else { return tokens };
        let mut value = match &tokens[start..] {
            [name, _, inside @ .., _] if self.initializers.iter().any(|it| name.is(it)) => {
                let sign = inside
                    .first()
                    .filter(|it| !it.is("="))
                    .map(|_| name.respelled("="));
                Some(sign.into_iter().chain(inside.iter().cloned()).collect())
            }
            _ => None,
        };
        let mut pending = vec![tokens[start..].to_vec()];
        let mut expansion = Expansion::new(self.program);
        while let (None, Some(atom)) = (&value, pending.pop()) {
            for replacement in expansion.step(&atom, place).unwrap_or_default() {
                if replacement.first().is_some_and(|it| it.is("=")) {
                    value = Some(replacement);
                } else if atom_length(&replacement) == Some(replacement.len()) {
                    pending.push(replacement);
                }
            }
        }
        if let Some(value) = value {
            tokens.splice(start.., value);
        }
        tokens
    }
}

/// A quick test that spares the lexing of tables and of the heads of functions.
fn may_be_declared(file: &File, name: Span) -> bool {
    let next = file.tokens_from(name.end()).next();
    file.data_at(name.start()).is_none()
        && !file.is_in_function_head(name.start())
        && next.is_some_and(|next| !next.is("*"))
}
