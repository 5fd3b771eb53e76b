//! Making the steps of a body for one name.

use std::ops::Range;

use super::clauses::{Clause, cut_tokens};
use super::gist::{Gist, Sense};
use super::marks::{Braces, NameKey, Role};
use super::normal::{Bodies, Body};
use crate::c::branches::Variants;
use crate::c::declaration::Declarator;
use crate::c::expand::Expansion;
use crate::c::location::Location;
use crate::c::program::Program;
use crate::c::token::Token;

use super::uses::{Step, Uses};

/// How many macros deep a statement is looked for.
const MOST_LEVELS: usize = 8;

/// Makes steps of clauses, expanding the macros that hide a jump or a use of one name.
pub(crate) struct Slicer<'s, 'a> {
    pub(super) program: &'a Program<'a>,
    bodies: &'s Bodies<'a>,
    pub(super) body: &'s Body<'a>,
    name: &'s str,
    pub(super) key: NameKey,
    /// Whether any macro of the body has the name.
    pub(super) is_hidden: bool,
}

impl<'s, 'a> Slicer<'s, 'a> {
    pub fn new(
        program: &'a Program<'a>,
        bodies: &'s Bodies<'a>,
        body: &'s Body<'a>,
        name: &'s str,
    ) -> Self {
        let key = if name == "return" {
            NameKey::RETURN
        } else {
            NameKey::of(name)
        };
        Self {
            program,
            bodies,
            body,
            name,
            key,
            is_hidden: body.index.has_macro_with(key),
        }
    }

    pub fn uses(&self) -> Uses<'a> {
        let mut uses = Uses {
            hits: Vec::new(),
            variables: Vec::new(),
        };
        for clause in self.body.index.clauses_with(self.key) {
            let (steps, mut depth) = (self.expanded(clause), 0);
            for step in &steps {
                match step.role {
                    Role::Open(Braces::Written) => depth += 1,
                    Role::Close(Braces::Written) => depth -= 1,
                    Role::Simple | Role::ForStart if step.mentions => {
                        let code = step.code(self.program, self.body);
                        let mut declarators = code.iter().flat_map(|it| Declarator::all_in(it));
                        if let Some(declarator) = declarators
                            .find(|it| it.name.is(self.name) && !it.is_extern() && !it.is_function)
                        {
                            let block = self.body.scope_from(clause);
                            let scope = match step.role {
                                _ if depth > 0 => clause..clause + 1,
                                Role::ForStart => clause..self.end_of_statement(block, clause),
                                _ => block,
                            };
                            uses.declare(declarator, scope);
                        }
                    }
                    _ => {}
                }
            }
            uses.hits.push((clause, steps));
        }
        uses
    }

    /// The `return` statements, with those that macros hide. The name in question is `return`.
    pub fn returns(&self) -> Vec<Step<'a>> {
        let steps = (0..self.body.clauses.len()).flat_map(|clause| {
            match self.body.clauses[clause].hides_return {
                true => self.expanded(clause),
                false => vec![self.written(clause)],
            }
        });
        // One within an expression cannot be read.
        let settled = |step: Step<'a>| Step {
            is_unread: step.is_unread || step.role != Role::Return,
            ..step
        };
        steps
            .filter(|step| step.role == Role::Return || step.mentions)
            .map(settled)
            .collect()
    }

    /// The steps of a variable's life, or of the whole body for a name that is not local. They
    /// end soon after the last mention, or after `reach` if that comes later.
    pub fn steps(&self, uses: &Uses<'a>, variable: Option<usize>, reach: usize) -> Vec<Step<'a>> {
        let clauses = &self.body.clauses;
        let scope = variable.map_or(0..clauses.len(), |it| uses.variables[it].scope.clone());
        let hits = &uses.hits[..uses.hits.partition_point(|it| it.0 < scope.end)];
        let last = hits.last().map_or(0, |it| it.0).max(reach);
        let range = scope.start..self.end_of_statement(scope.clone(), last);
        let hides_jump =
            |clause: &Clause| clause.hides_jump || clause.hides_return && reach >= clauses.len();
        let mut steps = Vec::with_capacity(range.len());
        for clause in range {
            let start = steps.len();
            match uses.steps_of(clause) {
                Some(known) => steps.extend_from_slice(known),
                None if hides_jump(&clauses[clause]) => steps.extend(self.expanded(clause)),
                None => steps.push(self.written(clause)),
            }
            if steps[start..].iter().any(|step| step.mentions)
                && uses.variable_at(clause) != variable
            {
                steps[start..]
                    .iter_mut()
                    .for_each(|step| step.mentions = false);
            }
        }
        steps
    }

    /// The end of the statement of `scope` that holds the clause `last`. If a jump could come
    /// back from further on, it is the end of the scope.
    fn end_of_statement(&self, scope: Range<usize>, last: usize) -> usize {
        let clauses = &self.body.clauses;
        // The whole of a function is one block, whose statements are those that count.
        let floor =
            i32::from(scope.start == 0 && self.body.role_of(0) == Role::Open(Braces::Written));
        let (mut depth, mut loops) = (0, 0);
        for index in scope.clone() {
            match clauses[index].role {
                Role::Label(_) => break,
                Role::Open(_) => depth += 1,
                Role::Close(_) => depth -= 1,
                Role::Do => loops += 1,
                Role::Until(_) => loops -= 1,
                _ => {}
            }
            let is_end = matches!(
                clauses[index].role,
                Role::Simple | Role::Return | Role::Close(_) | Role::Until(_)
            );
            if index >= last
                && depth <= floor
                && loops <= 0
                && is_end
                && self.body.role_of(index + 1) != Role::Else
            {
                return index + 1;
            }
        }
        scope.end
    }

    fn written(&self, clause: usize) -> Step<'a> {
        let written = &self.body.clauses[clause];
        Step {
            role: match written.role {
                Role::Include => Role::Simple,
                role => role,
            },
            clause,
            is_optional: written.is_optional,
            is_atom: written.is_atom,
            mentions: false,
            is_unread: false,
            is_disorderly: written.is_disorderly,
            tokens: None,
        }
    }

    fn expanded(&self, clause: usize) -> Vec<Step<'a>> {
        let (step, mut steps) = (self.written(clause), Vec::with_capacity(1));
        let expansion = &mut Expansion::new(self.program);
        if self.body.role_of(clause) == Role::Include {
            let included = self.program.included_by(self.body.location_of(clause));
            self.add_alternatives(&step, &included, 0, expansion, &mut steps);
        } else {
            let code = self.body.code(self.program, clause);
            self.expand(step, code, 0, expansion, &mut steps);
        }
        steps
    }

    /// Adds a step with this code, or else the steps of the macro that it is.
    fn expand(
        &self,
        step: Step<'a>,
        code: Variants<'a>,
        level: usize,
        expansion: &mut Expansion<'a>,
        steps: &mut Vec<Step<'a>>,
    ) {
        let place = self.body.location_of(step.clause);
        let mentions = self.is_in(&code);
        let sense = match &code[..] {
            [atom] if step.is_atom && level < MOST_LEVELS => {
                atom.first().map(|name| self.sense(name, place))
            }
            _ => None,
        };
        let is_wanted = |sense: &&Sense| {
            !sense.gists().is_empty() && (mentions || self.may_matter(sense, &code[0]))
        };
        let replacements = match sense.as_ref().filter(is_wanted) {
            Some(_) => expansion.step(&code[0], place),
            None => Ok(Vec::new()),
        };
        match replacements {
            Ok(replacements) if !replacements.is_empty() => {
                let start = steps.len();
                self.add_alternatives(&step, &replacements, level, expansion, steps);
                steps[start].is_disorderly =
                    step.is_disorderly || sense.is_some_and(|it| it.any(Gist::opens_block));
            }
            Ok(_) => steps.push(self.unfolded(step, code, expansion)),
            Err(_) => steps.push(step.unread(code)),
        }
    }

    /// Adds the steps of some code, one run of which takes the place of `step`.
    fn add_alternatives(
        &self,
        step: &Step<'a>,
        replacements: &[Vec<Token<'a>>],
        level: usize,
        expansion: &mut Expansion<'a>,
        steps: &mut Vec<Step<'a>>,
    ) {
        let added = |role| Step::added(role, step.clause);
        steps.push(added(Role::Open(Braces::Added)));
        for (index, tokens) in replacements.iter().enumerate() {
            steps.extend((index > 0).then(|| added(Role::Else)));
            steps.extend((index + 1 < replacements.len()).then(|| added(Role::If)));
            steps.push(added(Role::Open(Braces::Added)));
            for clause in cut_tokens(tokens) {
                let inner = Step {
                    role: clause.role,
                    is_atom: clause.is_atom,
                    ..step.clone()
                };
                let code = [tokens[clause.span.range()].to_vec()].into();
                self.expand(inner, code, level + 1, expansion, steps);
            }
            steps.push(added(Role::Close(Braces::Added)));
        }
        steps.push(added(Role::Close(Braces::Added)));
    }

    /// Whether a macro with its arguments may hide a jump, or a use of the name.
    fn may_matter(&self, sense: &Sense, atom: &[Token]) -> bool {
        let wanted = [self.key, NameKey::JUMP, NameKey::RETURN];
        sense.any(|gist| gist.calls_argument || wanted.iter().any(|&key| gist.has(key)))
            || ["goto", "break", "continue", "return"]
                .iter()
                .any(|jump| atom.iter().any(|it| it.is(jump)))
    }

    pub(super) fn is_in(&self, code: &Variants) -> bool {
        code.iter()
            .flatten()
            .any(|token| token.is_name() && token.is(self.name))
    }

    pub(super) fn sense(&self, name: &Token, place: Location) -> Sense {
        match name.is_name() {
            true => self.bodies.gists.sense(self.program, &name.text, place),
            false => Sense::Other,
        }
    }
}
