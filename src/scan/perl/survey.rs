//! The subs that are given texts, for `init` to choose more diagnostic functions from.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::functions::{Functions, short};
use super::program::{Program, Spot};
use super::trace::Tracer;
use crate::message::Message;
use crate::perl::{Callee, Kind};
use crate::project::{Config, PerlSettings};
use crate::source::Source;

/// A sub or a method, with the strings that its calls have for one argument.
pub(crate) struct TextTaker {
    pub name: String,
    /// From 0, without the invocant.
    pub argument: usize,
    pub texts: Vec<Message>,
}

/// Those that the settings do not name, in order of name and argument.
pub(crate) fn text_takers(sources: Vec<Source>, config: &Config) -> Vec<TextTaker> {
    let settings = PerlSettings::of(config);
    let (functions, files) = (Functions::new(&settings), 0..sources.len());
    let program = Program::new(sources, &functions, None);
    let of_file = |file| texts_in(&program, file);
    let found: Vec<_> = files.into_par_iter().flat_map_iter(of_file).collect();
    let mut texts = BTreeMap::<_, Vec<_>>::new();
    for (key, text) in found {
        texts.entry(key).or_default().push(text);
    }
    let taker = |((name, argument), texts): ((&str, _), _)| TextTaker {
        name: name.to_owned(),
        argument,
        texts,
    };
    texts.into_iter().map(taker).collect()
}

fn texts_in<'p>(program: &'p Program<'p>, index: usize) -> Vec<((&'p str, usize), Message)> {
    let (file, functions) = (program.file(index), program.functions);
    let (mut tracer, mut found) = (Tracer::new(program), Vec::new());
    let calls = || {
        file.tree
            .nodes()
            .filter_map(|(id, _)| Some((id, file.tree.call(id)?)))
    };
    // What these return is the message, so they have a row already.
    let diagnostic = calls().filter(|(_, call)| functions.knows(short(file.spelling(call.name))));
    let makers: FxHashSet<_> = diagnostic.flat_map(|(_, call)| &call.arguments).collect();
    for (_, call) in calls().filter(|(id, _)| !makers.contains(id)) {
        let name = short(file.spelling(call.name));
        let is_named = matches!(call.callee, Callee::Function | Callee::Method) && name != "new";
        if !is_named || functions.knows(name) || functions.builder(name).is_some() {
            continue;
        }
        let arguments = call
            .arguments
            .iter()
            .skip((call.callee == Callee::Method).into());
        for (argument, &id) in arguments.enumerate() {
            if matches!(file.tree[id].kind, Kind::String(_) | Kind::Concatenation(_)) {
                let value = tracer.value_at(Spot { file: index, id });
                let text = value.texts().first().map(|it| it.template().to_message());
                found.extend(text.map(|text| ((name, argument), text)));
            }
        }
    }
    found
}
