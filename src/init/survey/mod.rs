//! A quick look at all the C of a project, before it is known which functions matter: what is
//! called with a text, and what the callee does with it.

mod calls;
mod definitions;

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::c::{File, FileId, Token, split_arguments};
use crate::message::Message;
use crate::project::{Project, SourceFile};
use calls::{Call, calls, literal, lone_name, translation_in};
pub(super) use definitions::{Declaration, Definitions, Table};

use super::words::{Name, is_translation};

pub(super) struct Survey {
    pub definitions: Definitions,
    /// By the name that is called.
    pub uses: BTreeMap<String, Vec<Use>>,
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
        let found: Vec<_> = files()
            .flat_map_iter(|file| uses_in(&file, &definitions))
            .collect();
        let mut uses = BTreeMap::<_, Vec<_>>::new();
        for (name, one) in found {
            uses.entry(name).or_default().push(one);
        }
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

fn uses_in(file: &File, definitions: &Definitions) -> Vec<(String, Use)> {
    let bodies = definitions::macros(file).map(|it| it.body().collect());
    // In plain C, what looks like a call outside of functions and macros is an attribute or a test.
    let is_plain = [".c", ".h"]
        .iter()
        .any(|end| file.source.name().ends_with(end));
    let is_run = |call: &Call| {
        let start = call.name.location.span.start();
        !is_plain
            || file
                .function_body_at(start)
                .or(file.macro_body_at(start))
                .is_some()
    };
    let mut uses = Vec::new();
    for tokens in bodies.chain([file.tokens_from(0).collect::<Vec<_>>()]) {
        for call in calls(&tokens).into_iter().filter(is_run) {
            let (name, arguments) =
                relayed(&call, definitions).unwrap_or((&call.name.text, call.arguments.clone()));
            let arguments: Vec<_> = arguments
                .iter()
                .map(|it| argument(it, definitions))
                .collect();
            if !is_translation(name)
                && arguments
                    .iter()
                    .any(|it| matches!(it, Argument::Text { .. }))
            {
                let is_statement = call.is_statement;
                uses.push((
                    name.to_owned(),
                    Use {
                        arguments,
                        is_statement,
                    },
                ));
            }
        }
    }
    uses
}

/// The call that a macro makes of a function, or with a list of arguments, which it is given.
fn relayed<'t, 'a>(
    call: &Call<'t, 'a>,
    definitions: &'t Definitions,
) -> Option<(&'t str, Vec<&'t [Token<'a>]>)> {
    let own = definitions.of(&call.name.text);
    if let Some(function) = own.iter().find_map(|it| it.applies.as_deref())
        && let [[open, list @ .., _]] = call.arguments[..]
        && open.is("(")
        && !Name::new(&call.name.text).says_debugging()
    {
        return Some((function, split_arguments(list).into_vec()));
    }
    let relay = own.first()?.relay.as_ref()?;
    let given = |index: &Option<usize>| call.arguments.get((*index)?).copied();
    let arguments = relay
        .arguments
        .iter()
        .map(|index| given(index).unwrap_or_default());
    Some((
        lone_name(call.arguments.get(relay.function)?)?,
        arguments.collect(),
    ))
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
