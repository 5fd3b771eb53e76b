//! What every step of the scan of C can consult.

use super::annotation::Note;
use super::lexicon::Lexicon;
use crate::c::{
    Bodies, Body, Declarator, FileId, KnownCallees, Location, Memo, Owner, Program, Symbols, Token,
    split_arguments,
};
use crate::message::{Annotation, Cause, Value};
use crate::project::Function;
use crate::scan::Job;
use crate::scan::vocabulary::Vocabulary;

/// What holds for the whole scan.
pub(super) struct Setting<'v> {
    pub job: &'v Job<'v>,
    pub vocabulary: Vocabulary<'v>,
    pub lexicon: Lexicon<'v>,
    /// The annotations of each file.
    pub notes: Vec<Vec<Note>>,
}

impl KnownCallees for Setting<'_> {
    fn knows(&self, name: &str) -> bool {
        self.lexicon.knows(name) || self.vocabulary.names_function(name)
    }
}

/// That, with the files of one batch of work and what has been read of them.
pub(super) struct Context<'c, 'a> {
    pub vocabulary: &'c Vocabulary<'c>,
    pub lexicon: &'c Lexicon<'c>,
    pub notes: &'c [Vec<Note>],
    pub program: &'a Program<'a>,
    pub symbols: Symbols<'a>,
    pub bodies: Bodies<'a>,
    known: &'c dyn KnownCallees,
    /// For each argument of a function, as a file sees it.
    accesses: Memo<(FileId, String, usize), Access>,
}

/// What a function is declared to do with an argument.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Access {
    /// It takes it as `const`, or among its `...`.
    Reads,
    /// It may change what that points to.
    Writes,
    /// It may assign to it, as C++ allows.
    Reference,
}

impl<'c, 'a> Context<'c, 'a> {
    pub fn new(setting: &'c Setting<'c>, program: &'a Program<'a>) -> Self
    where
        'c: 'a,
    {
        Self {
            vocabulary: &setting.vocabulary,
            lexicon: &setting.lexicon,
            notes: &setting.notes,
            program,
            symbols: Symbols::new(program, &setting.vocabulary.config.initializers),
            bodies: Bodies::new(setting),
            known: setting,
            accesses: Memo::default(),
        }
    }

    /// Whether the settings say what a callee does, so that its definition need not be read.
    pub fn knows(&self, callee: &str) -> bool {
        self.known.knows(callee)
    }

    /// The index of a parameter among those that count, and its declaration.
    pub fn parameter(
        &self,
        body: &Body<'a>,
        name: &str,
    ) -> Option<(usize, Option<Declarator<'a>>)> {
        let (Owner::Function(head), Some((index, declarator))) =
            (&body.owner, body.parameter(name))
        else {
            return None;
        };
        let uncounted = split_arguments(&head.parameters).len()
            - self.lexicon.arguments(&head.parameters).len();
        Some((index.checked_sub(uncounted)?, declarator))
    }

    /// The declaration of each parameter that counts.
    pub fn parameters(&self, list: &[Token<'a>]) -> Vec<Option<Declarator<'a>>> {
        let all = self.lexicon.arguments(list).into_iter();
        all.map(|tokens| Declarator::all_in(tokens).pop()).collect()
    }

    pub fn access(&self, callee: &str, index: usize, user: FileId) -> Access {
        self.accesses
            .get_or_make((user, callee.to_owned(), index), |_| {
                let declarations = self.symbols.declarations_in_view(callee, user);
                let declared = declarations
                    .iter()
                    .filter_map(|it| it.parameters.as_deref());
                let mut lists: Vec<_> = declared
                    .filter(|it| !it.is_empty())
                    .map(<[_]>::to_vec)
                    .collect();
                if lists.is_empty() {
                    let definitions = self.symbols.definitions(callee, user);
                    lists.extend(definitions.into_iter().map(|it| it.head.parameters));
                }
                let access = |list: &Vec<Token>| {
                    let parameters = self.lexicon.arguments(list);
                    let parameter = parameters[index.min(parameters.len() - 1)];
                    // What counts is the `const` of what the outermost pointer leads to.
                    let mut levels = parameter.rsplit(|it| it.is("*") || it.is("["));
                    let pointee = levels.nth(1).unwrap_or(parameter);
                    let is_read =
                        |it: &Token| it.is("const") || it.is("...") && !callee.contains("scanf");
                    match parameter
                        .windows(2)
                        .any(|it| it[0].is("*") && it[1].is("&"))
                    {
                        true => Access::Reference,
                        false if pointee.iter().any(is_read) => Access::Reads,
                        false => Access::Writes,
                    }
                };
                lists.iter().map(access).max().unwrap_or(Access::Writes)
            })
    }

    /// The function of the settings that a call by this name with these arguments is of.
    pub fn function(&self, name: &str, arguments: &[&[Token]]) -> Option<&'c Function> {
        let only_name = |index: usize| {
            let mut words = arguments
                .get(index)?
                .iter()
                .filter(|it| !it.is("(") && !it.is(")"));
            words
                .next()
                .filter(|it| it.is_name() && words.next().is_none())
                .map(|it| &*it.text)
        };
        self.vocabulary.functions(name).find(|function| {
            function
                .arguments
                .is_none_or(|count| count == arguments.len())
                && (function.when.as_ref())
                    .is_none_or(|when| when.holds_for(only_name(when.argument.0)))
        })
    }

    pub fn annotation(&self, note: &Note, file: FileId) -> Annotation {
        Annotation {
            message: note.message.clone(),
            place: self.program.place(Location {
                file,
                span: note.span,
            }),
        }
    }

    /// The value of what an `#include` would add.
    pub fn not_included(&self, line: Location) -> Value {
        self.unknown(
            Cause::Limit("this file is not among the sources".to_owned()),
            line,
        )
    }

    /// A value whose trail is lost at `place`.
    pub fn unknown(&self, cause: Cause, place: Location) -> Value {
        Value::unknown(cause, Some(self.program.place(place)))
    }
}

/// Where some tokens are written: all of them if they stand together, or else the first.
pub(super) fn location_of(tokens: &[Token]) -> Option<Location> {
    /// Tokens that are further apart than this, on average, come from different macros.
    const WIDEST_GAP: usize = 200;
    let (first, last) = (tokens.first()?.location, tokens.last()?.location);
    let distance = last.start().checked_sub(first.span.end());
    let is_together =
        first.file == last.file && distance.is_some_and(|it| it < WIDEST_GAP * tokens.len());
    let span = if is_together {
        first.span.to(last.span)
    } else {
        first.span
    };
    Some(Location { span, ..first })
}

pub(super) fn spelling(tokens: &[Token]) -> String {
    tokens.iter().map(|token| &*token.text).collect()
}
