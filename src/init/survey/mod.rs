//! A quick look at all the C of a project, before it is known which functions matter: what is
//! called with a text, and what the callee does with it.

mod body;
mod calls;
mod definitions;
mod handoff;

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::c::{File, FileId, Token, split_arguments};
use crate::message::Message;
use crate::project::{Project, SourceFile};
use calls::{Call, calls, literal, lone_name, translation_in};
pub(super) use definitions::{Declaration, Definitions, Route, Table};

use super::words::{Name, is_translation};

pub(super) struct Survey {
    pub definitions: Definitions,
    /// By the name that is called.
    pub uses: BTreeMap<String, Uses>,
}

/// The calls of one name.
#[derive(Default)]
pub(super) struct Uses {
    pub with_text: Vec<Use>,
    pub others: usize,
}

/// A call that has a text.
pub(super) struct Use {
    pub arguments: Vec<Argument>,
    pub is_statement: bool,
}

pub(super) enum Argument {
    Text { text: Message, is_translated: bool },
    Name(String),
    Other,
}

impl Survey {
    /// Each file is read twice, so that none has to be kept: a call may use any file's constants.
    pub fn of(project: &Project, sources: &[SourceFile]) -> Self {
        let files = || {
            let texts = sources
                .par_iter()
                .filter_map(|file| project.read_source(file).ok());
            texts.map(|source| File::new(FileId::new(0), source))
        };
        let definitions = files()
            .map(|file| Definitions::of_file(&file))
            .reduce(Definitions::default, Definitions::merge);
        let mut uses = files().map(|file| uses_in(&file, &definitions)).reduce(
            FxHashMap::default,
            |mut all, more| {
                for (name, more) in more {
                    let own = all.entry(name).or_default();
                    own.with_text.extend(more.with_text);
                    own.others += more.others;
                }
                all
            },
        );
        uses.retain(|_, it| !it.with_text.is_empty());
        let uses = uses.into_iter().collect();
        Self { definitions, uses }
    }
}

impl Use {
    pub fn text_at(&self, index: usize) -> Option<&Message> {
        match self.arguments.get(index)? {
            Argument::Text { text, .. } => Some(text),
            _ => None,
        }
    }

    pub fn is_translated_at(&self, index: usize) -> bool {
        matches!(
            self.arguments.get(index),
            Some(Argument::Text {
                is_translated: true,
                ..
            })
        )
    }

    pub fn name_at(&self, index: usize) -> Option<&str> {
        match self.arguments.get(index)? {
            Argument::Name(name) => Some(name),
            _ => None,
        }
    }
}

fn uses_in(file: &File, definitions: &Definitions) -> FxHashMap<String, Uses> {
    // In plain C, what looks like a call outside of functions and macros is an attribute or a test.
    let is_plain = [".c", ".h"]
        .iter()
        .any(|end| file.source.name().ends_with(end));
    let is_run = |call: &Call| !is_plain || !file.is_at_top(call.name.location.start());
    let in_macros = definitions::macros(file).flat_map(|it| calls(file, it.body()));
    let mut uses = FxHashMap::<_, Uses>::default();
    for call in in_macros
        .chain(calls(file, file.tokens_from(0)))
        .filter(is_run)
    {
        let (name, arguments) =
            relayed(&call, definitions).unwrap_or_else(|| (&call.name.text, call.arguments()));
        if is_translation(name) {
            continue;
        }
        let arguments: Vec<_> = arguments
            .iter()
            .map(|it| argument(it, definitions))
            .collect();
        let own = uses.entry(name.to_owned()).or_default();
        if arguments
            .iter()
            .any(|it| matches!(it, Argument::Text { .. }))
        {
            let is_statement = call.is_statement;
            own.with_text.push(Use {
                arguments,
                is_statement,
            });
        } else {
            own.others += 1;
        }
    }
    uses
}

/// The call that a macro makes of a function, or with a list of arguments, which it is given.
fn relayed<'t, 'a>(
    call: &'t Call<'a>,
    definitions: &'t Definitions,
) -> Option<(&'t str, Vec<&'t [Token<'a>]>)> {
    let (own, given) = (definitions.of(&call.name.text), call.arguments());
    if let Some(function) = own.iter().find_map(|it| it.applies.as_deref())
        && let [[open, list @ .., _]] = given[..]
        && open.is("(")
        && !Name::new(&call.name.text).says_debugging()
    {
        return Some((function, split_arguments(list).into_vec()));
    }
    let relay = own.first()?.relay.as_ref()?;
    let passed = |index: &Option<usize>| given.get((*index)?).copied();
    let arguments = relay
        .arguments
        .iter()
        .map(|index| passed(index).unwrap_or_default());
    Some((lone_name(given.get(relay.function)?)?, arguments.collect()))
}

fn argument(tokens: &[Token], definitions: &Definitions) -> Argument {
    let Some(is_translated) = translation_in(tokens) else {
        return Argument::Other;
    };
    let constant = || {
        tokens
            .iter()
            .find_map(|it| definitions.constants.get(&*it.text).cloned())
    };
    match (literal(tokens).or_else(constant), lone_name(tokens)) {
        (Some(text), _) => Argument::Text {
            text,
            is_translated,
        },
        // Its text is not at hand, but it is for a person.
        _ if is_translated => Argument::Text {
            text: Message::new(""),
            is_translated,
        },
        (_, Some(name)) => Argument::Name(name.to_owned()),
        _ => Argument::Other,
    }
}
