//! The part of a body that concerns one name: its variables, and the steps that each lives through.

use std::ops::Range;
use std::sync::Arc;

use super::marks::Role;
use super::normal::Body;
use crate::c::branches::Variants;
use crate::c::declaration::Declarator;
use crate::c::program::Program;
use crate::c::token::Token;

/// A clause of a body, or of a macro that is used there.
#[derive(Clone, Debug)]
pub(crate) struct Step<'a> {
    pub role: Role,
    /// The clause of the body that it is, or comes from.
    pub clause: usize,
    pub is_optional: bool,
    /// Whether it is just a name, with or without arguments.
    pub is_atom: bool,
    /// Whether it has the name in question.
    pub mentions: bool,
    /// Whether it has a macro that may matter and is not expanded.
    pub is_unread: bool,
    /// Whether control may leave it, or come back to it, in a way that no graph shows.
    pub is_disorderly: bool,
    /// Its tokens, if they have been made.
    pub(super) tokens: Option<Arc<Variants<'a>>>,
}

/// The mentions of one name in one body.
pub(crate) struct Uses<'a> {
    /// The steps of each clause that has it, in order of clause.
    pub(super) hits: Vec<(usize, Vec<Step<'a>>)>,
    /// In order of their start.
    pub variables: Vec<Variable<'a>>,
}

/// A local variable.
pub(crate) struct Variable<'a> {
    pub declarator: Declarator<'a>,
    /// The clauses that can see it.
    pub(super) scope: Range<usize>,
    /// The variable that it hides.
    outer: Option<usize>,
}

impl<'a> Step<'a> {
    /// Its tokens, once for each way through its `#if`s.
    pub fn code(&self, program: &'a Program<'a>, body: &Body<'a>) -> Arc<Variants<'a>> {
        (self.tokens.clone()).unwrap_or_else(|| body.code(program, self.clause).into())
    }

    /// Whether it is a whole clause that has not had to be read.
    pub fn is_as_written(&self) -> bool {
        self.tokens.is_none()
    }

    pub fn first_token(&self, program: &'a Program<'a>, body: &Body<'a>) -> Option<Token<'a>> {
        let place = body.location_of(self.clause);
        match &self.tokens {
            Some(variants) => variants.first()?.first().cloned(),
            None => program
                .file(place.file)
                .tokens_in(place.span.range())
                .next(),
        }
    }

    pub(super) fn unread(self, code: Variants<'a>) -> Self {
        Self {
            mentions: true,
            is_unread: true,
            tokens: Some(code.into()),
            ..self
        }
    }

    pub(super) fn added(role: Role, clause: usize) -> Self {
        Self {
            role,
            clause,
            is_optional: false,
            is_atom: false,
            mentions: false,
            is_unread: false,
            is_disorderly: false,
            tokens: Some(Arc::default()),
        }
    }
}

impl<'a> Uses<'a> {
    /// The local variable that the name means in a clause, if it means one.
    pub fn variable_at(&self, clause: usize) -> Option<usize> {
        let begun = self
            .variables
            .partition_point(|it| it.scope.start <= clause);
        let mut chain = std::iter::successors(begun.checked_sub(1), |&it| self.variables[it].outer);
        chain.find(|&index| self.variables[index].scope.contains(&clause))
    }

    /// Whether a clause has a step that mentions the name.
    pub fn is_in(&self, clause: usize) -> bool {
        self.steps_of(clause)
            .is_some_and(|steps| steps.iter().any(|step| step.mentions))
    }

    pub(super) fn steps_of(&self, clause: usize) -> Option<&[Step<'a>]> {
        let index = self.hits.binary_search_by_key(&clause, |it| it.0).ok()?;
        Some(&self.hits[index].1)
    }

    pub(super) fn declare(&mut self, declarator: Declarator<'a>, scope: Range<usize>) {
        let outer = self.variable_at(scope.start);
        // Declarations that end together are one variable, in two branches of an `#if`.
        if outer
            .is_none_or(|outer| self.variables[outer].scope.end != scope.end || scope.len() == 1)
        {
            self.variables.push(Variable {
                declarator,
                scope,
                outer,
            });
        }
    }
}
