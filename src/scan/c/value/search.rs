//! Looking through the whole program for what a name is given.

use super::evaluator::{Aim, Ask, Evaluator, Outcome};
use crate::c::{Depth, FileId, Location, Macro, Token};
use crate::message::{Cause, Value};

/// How far one search goes.
#[derive(Clone, Copy)]
struct Breadth {
    files: usize,
    mentions: usize,
}

const WIDE: Breadth = Breadth {
    files: 64,
    mentions: 2048,
};
/// For a part of a message, and for a message that is dynamic anyway.
const NARROW: Breadth = Breadth {
    files: 8,
    mentions: 64,
};

/// Reading the function around one costs about as much as so many expressions.
const WORK_OF_A_MENTION: usize = 8;
/// With the name itself.
const MOST_ALIASES: usize = 32;

impl<'a> Evaluator<'_, '_, 'a> {
    /// All that `read` gives for the places where a name stands, in the files that `is_wanted`.
    pub(super) fn search(
        &mut self,
        name: &Token<'a>,
        ask: &Ask,
        is_wanted: impl Fn(FileId) -> bool,
        mut read: impl FnMut(&mut Self, Location) -> Outcome,
    ) -> Outcome {
        let Some(places) = self.mentions(&name.text, is_wanted) else {
            let cause = Cause::Limit(format!(
                "{} is used in too many places to follow",
                name.text
            ));
            return Ok(self.lost(cause, name.location, ask));
        };
        self.any_of(places, |this, place| {
            this.spend(WORK_OF_A_MENTION)?;
            read(this, place)
        })
    }

    /// The same, and for the places of each macro that stands for the name.
    pub(super) fn search_with_aliases(
        &mut self,
        name: &Token<'a>,
        ask: &Ask,
        is_wanted: impl Fn(FileId) -> bool,
        mut read: impl FnMut(&mut Self, Location) -> Outcome,
    ) -> Outcome {
        let program = self.context.program;
        let (mut names, mut all) = (vec![name.clone()], Value::default());
        for index in 0..MOST_ALIASES {
            let Some(name) = names
                .get(index)
                .cloned()
                .filter(|_| !self.settles(&mut all))
            else {
                return Ok(all);
            };
            let can_see = |file| {
                is_wanted(file) && (index == 0 || program.library.may_see(file, name.location.file))
            };
            all.unite(self.search(&name, ask, can_see, |this, place| {
                let file = program.file(place.file);
                let is_last = |_: &Macro| file.tokens_from(place.span.end()).all(|it| it.is(")"));
                let alias = file
                    .macro_at(place.start())
                    .filter(|it| !it.is_given(&name.text))
                    .filter(is_last);
                let is_new = |alias: &Token| names.iter().all(|it| it.text != alias.text);
                let alias = alias.map(|it| it.name).filter(is_new);
                names.extend(alias);
                read(this, place)
            })?);
        }
        let cause = Cause::Limit(format!("too many macros stand for {}", name.text));
        all.unite(self.lost(cause, name.location, ask));
        Ok(all)
    }

    fn mentions(&self, name: &str, is_wanted: impl Fn(FileId) -> bool) -> Option<Vec<Location>> {
        let program = self.context.program;
        let most = match self.aim {
            Aim::Message if !self.is_lost => WIDE,
            _ => NARROW,
        };
        let files = program.files_mentioning(name, Depth::Anywhere);
        let files = files.iter().copied().filter(|&file| is_wanted(file));
        // The index also names a few files that do not have it, which must not decide the result.
        let candidates: Vec<_> = files.take(2 * most.files + 1).collect();
        (candidates.len() <= 2 * most.files).then_some(())?;
        let (mut places, mut files) = (Vec::new(), 0);
        for file in candidates {
            let spans = program.mentions(file, name, Depth::Anywhere);
            files += usize::from(!spans.is_empty());
            (files <= most.files && places.len() + spans.len() <= most.mentions).then_some(())?;
            places.extend(spans.iter().map(|&span| Location { file, span }));
        }
        Some(places)
    }
}
