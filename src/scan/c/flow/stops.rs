//! Which statements end a branch by never returning.

use crate::c::{Body, Location, Role, Step, Token, statements};
use crate::scan::c::context::Context;

/// How many macros and functions may lie before the call that is known not to return.
const MOST_LEVELS: usize = 4;
/// A function of more bytes is taken to have a branch, and so to return.
const LONGEST_BODY: usize = 1024;

impl<'a> Context<'_, 'a> {
    /// Whether a step is such a call. One in the middle of a block does not count, since what
    /// follows it there was meant to be read.
    pub(super) fn stops(&self, body: &Body<'a>, steps: &[Step<'a>], index: usize) -> bool {
        let (step, role) = (&steps[index], |at: usize| steps.get(at).map(|it| it.role));
        let ends_branch = matches!(
            role(index + 1),
            Some(Role::Close(_) | Role::Else | Role::Case | Role::Default | Role::Label(_))
        ) || matches!(
            index.checked_sub(1).and_then(role),
            Some(Role::If | Role::Else)
        );
        if !step.is_atom || step.is_optional || !ends_branch {
            return false;
        }
        // The settings are quick to ask. The sources are worth it only for a use of the name.
        let levels = if step.mentions { MOST_LEVELS } else { 0 };
        let callee = step.first_token(self.program, body);
        callee.is_some_and(|callee| {
            self.never_returns(&callee, body.location_of(step.clause), levels)
        })
    }

    fn never_returns(&self, callee: &Token<'a>, place: Location, levels: usize) -> bool {
        let name = &*callee.text;
        if self.lexicon.never_returns(name) {
            return true;
        } else if levels == 0 || self.lexicon.knows(name) {
            return false;
        }
        let ends_so = |tokens: &[Token<'a>]| {
            let all = statements(tokens);
            let is_plain = |it: &&(Role, _)| {
                matches!(
                    it.0,
                    Role::Open(_) | Role::Close(_) | Role::Do | Role::Until(_)
                )
            };
            let mut backwards = all
                .iter()
                .rev()
                .skip_while(|it| is_plain(it) || it.1.is_empty() && it.0 == Role::Simple);
            let last = backwards
                .next()
                .filter(|it| it.0 == Role::Simple)
                .and_then(|it| it.1.first());
            // With any branch in it, the last call may not be reached.
            backwards.all(|it| is_plain(&it) || it.0 == Role::Simple)
                && last.is_some_and(|last| self.never_returns(last, place, levels - 1))
        };
        let macros = self.program.macros_named(name, place);
        if !macros.is_empty() {
            return macros
                .iter()
                .all(|it| ends_so(&it.body().collect::<Vec<_>>()));
        }
        let definitions = self.symbols.definitions(name, place.file);
        let declarations = self.symbols.declarations_in_view(name, place.file);
        let mut declarations = declarations
            .iter()
            .flat_map(|it| self.symbols.declaration_at(it.name.location));
        declarations.any(|tokens| tokens.iter().any(Token::says_noreturn))
            || definitions.iter().any(|it| {
                let body = || {
                    self.program
                        .file(it.body.file)
                        .tokens_in(it.body.span.range())
                };
                it.head.specifiers.iter().any(Token::says_noreturn)
                    || it.body.span.range().len() <= LONGEST_BODY
                        && !self
                            .program
                            .file(it.body.file)
                            .has_directive_in(it.body.span)
                        && ends_so(&body().collect::<Vec<_>>())
            })
    }
}
