//! Looking through the whole program for what a name is given.

use super::evaluator::{Aim, Ask, Evaluator, Outcome};
use crate::c::{Depth, FileId, Location, Token};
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

    /// The same, and for the places where a macro that stands for the name is assigned to.
    pub(super) fn search_with_aliases(
        &mut self,
        name: &Token<'a>,
        ask: &Ask,
        is_wanted: impl Fn(FileId) -> bool,
        mut read: impl FnMut(&mut Self, Location) -> Outcome,
    ) -> Outcome {
        let program = self.context.program;
        self.search(name, ask, &is_wanted, |this, place| {
            let mut value = read(this, place)?;
            let file = program.file(place.file);
            let alias = file
                .macro_at(place.start())
                .filter(|_| file.tokens_from(place.span.end()).all(|it| it.is(")")));
            if let Some(alias) = alias.filter(|_| !this.settles(&mut value)) {
                let can_see = |file| is_wanted(file) && program.library.may_see(file, place.file);
                value.unite(this.search(&alias.name, ask, can_see, |this, place| {
                    match program.file(place.file).is_assigned_to(place.span) {
                        true => read(this, place),
                        false => Ok(Value::default()),
                    }
                })?);
            }
            Ok(value)
        })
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
