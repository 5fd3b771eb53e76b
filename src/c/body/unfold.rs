//! The macros within an expression, where they hide a jump or a use of one name.

use super::marks::{Mark, NameKey};
use super::slicer::Slicer;
use super::touch::{may_jump, may_return};
use super::uses::Step;
use crate::c::branches::Variants;
use crate::c::expand::Expansion;
use crate::c::location::Location;
use crate::c::token::{Token, atom_length};

/// How many macros of one statement are expanded, over all their definitions.
const MOST_EXPANSIONS: usize = 64;

impl<'a> Slicer<'_, 'a> {
    /// A step with this code, in which each macro that hides the name is expanded.
    pub(super) fn unfolded(
        &self,
        step: Step<'a>,
        code: Variants<'a>,
        expansion: &mut Expansion<'a>,
    ) -> Step<'a> {
        let place = self.body.location_of(step.clause);
        let clause = &self.body.clauses[step.clause];
        let is_disorderly = (clause.hides_jump || clause.hides_return)
            && code.iter().any(|tokens| self.jumps(tokens, place));
        let code = match self.is_hidden {
            true => match self.unfold(&code, place, expansion) {
                Some(unfolded) => unfolded,
                None => return step.unread(code),
            },
            false => code,
        };
        Step {
            mentions: self.is_in(&code),
            is_disorderly: is_disorderly || step.is_disorderly,
            tokens: Some(code.into()),
            ..step
        }
    }

    fn jumps(&self, tokens: &[Token], place: Location) -> bool {
        let (marks, jumps) = (Mark::all_of(tokens), [NameKey::JUMP, NameKey::RETURN]);
        let hides = |token| {
            self.sense(token, place)
                .any(|gist| jumps.iter().any(|&key| gist.has(key)))
        };
        may_jump(&marks) || may_return(&marks) || tokens.iter().any(hides)
    }

    fn unfold(
        &self,
        code: &Variants<'a>,
        place: Location,
        expansion: &mut Expansion<'a>,
    ) -> Option<Variants<'a>> {
        let hides = |token: &Token| {
            !token.is_recursive() && self.sense(token, place).any(|gist| gist.has(self.key))
        };
        // Each with the number of its tokens that have been looked at.
        let mut pending: Vec<_> = code
            .iter()
            .rev()
            .map(|tokens| (tokens.clone(), 0))
            .collect();
        let (mut done, mut count) = (Variants::new(), 0);
        while let Some((tokens, seen)) = pending.pop() {
            let Some(at) = (seen..tokens.len()).find(|&at| hides(&tokens[at])) else {
                done.push(tokens);
                continue;
            };
            let end = at + atom_length(&tokens[at..])?;
            let replacements = expansion.step(&tokens[at..end], place).ok()?;
            count += replacements.len();
            // With no arguments here, it is called by the macro that it is given to.
            (!replacements.is_empty() && count <= MOST_EXPANSIONS).then_some(())?;
            let spliced = |inner: &Vec<_>| ([&tokens[..at], inner, &tokens[end..]].concat(), at);
            pending.extend(replacements.iter().rev().map(spliced));
        }
        Some(done)
    }
}
