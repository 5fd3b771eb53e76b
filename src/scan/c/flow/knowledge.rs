//! What the steps of a flow tell of its conditions: by testing, by setting a flag, or by returning.

use rustc_hash::FxHashMap;

use super::conditions::{Comparison, call_key, fact_of_result, fact_of_value};
use super::reach::{self, State};
use crate::c::{Action, Body, Graph, Role, Step, Token, Touch, atoms};
use crate::message::Fact;
use crate::scan::c::context::Context;

/// A variable that is changed more often is no flag.
const MOST_SETTINGS: usize = 16;
const MOST_FLAGS: usize = 4;

#[derive(Default)]
pub(super) struct Knowledge {
    /// What holds when the condition of a step is true.
    tests: FxHashMap<usize, Fact>,
    /// What holds after a step, in the place of what held of that subject before.
    settings: FxHashMap<usize, Vec<Fact>>,
    /// The subject of each flag, and the last clause that sets it before its test.
    flags: Vec<(u64, usize)>,
}

impl Knowledge {
    /// `callee_in` gives the function that a clause hands the subject to, if there is one.
    pub fn new<'t, 'a: 't>(
        (context, body): (&Context<'_, 'a>, &Body<'a>),
        steps: &[Step<'a>],
        graph: &Graph,
        callee_in: impl Fn(usize) -> Option<&'t Token<'a>>,
    ) -> Self {
        let mut this = Self::default();
        for point in &graph.0 {
            let (Action::Outcome(index, true) | Action::Step(index)) = point.action else {
                continue;
            };
            let step = &steps[index];
            let place = body.location_of(step.clause);
            if point.action == Action::Step(index) {
                let code = (step.role == Role::Return).then(|| step.code(context.program, body));
                let result =
                    code.and_then(|code| fact_of_result(code.first().filter(|_| code.len() == 1)?));
                this.settings.extend(result.map(|fact| (index, vec![fact])));
            } else if step.role == Role::BuildIf {
                this.tests.extend(
                    context
                        .fact_of_directive(body, place)
                        .map(|fact| (index, fact)),
                );
            } else if let [condition] = &step.code(context.program, body)[..] {
                let comparison = Comparison::new(condition);
                let of_result = result_tested((context, body), step.clause, comparison.operand)
                    .and_then(|clause| {
                        Some(
                            comparison
                                .of_result(call_key(body.location_of(clause), callee_in(clause)?)),
                        )
                    });
                let fact = of_result.or_else(|| context.fact(body, step.clause, condition));
                this.tests.extend(fact.map(|fact| (index, fact)));
                if let (Some(fact), [flag], None) = (fact, comparison.operand, of_result) {
                    this.add_flag((context, body), steps, (flag, fact.subject), step.clause);
                }
            }
        }
        this
    }

    /// Whether a step has to be in the graph for what it sets.
    pub fn needs(&self, step: usize) -> bool {
        self.settings.contains_key(&step)
    }

    pub fn has_flags(&self) -> bool {
        !self.flags.is_empty()
    }

    pub fn test(&self, step: usize) -> Option<Fact> {
        self.tests.get(&step).copied()
    }

    pub fn after(&self, step: usize, state: State) -> State {
        let facts = self.settings.get(&step).into_iter().flatten();
        facts.fold(state, |state, fact| {
            reach::assuming(&reach::forgetting(&state, fact.subject), *fact)
        })
    }

    /// A state in a clause, less what it knows of flags that will be set again before their test.
    /// A text that is made there must not take that along.
    pub fn lasting(&self, state: State, clause: usize) -> State {
        let passing = self.flags.iter().filter(|flag| clause <= flag.1);
        passing.fold(state, |state, flag| reach::forgetting(&state, flag.0))
    }

    /// A flag is a local that is declared with a constant, and only ever given others.
    fn add_flag<'a>(
        &mut self,
        (context, body): (&Context<'_, 'a>, &Body<'a>),
        steps: &[Step<'a>],
        (name, subject): (&Token, u64),
        test: usize,
    ) -> Option<()> {
        (self.flags.len() < MOST_FLAGS && self.flags.iter().all(|it| it.0 != subject))
            .then_some(())?;
        let earlier =
            |&clause: &usize| body.last_touch(&name.text, clause.checked_sub(1)?, Touch::Changed);
        let clauses = std::iter::successors(earlier(&test), earlier);
        let mut settings = Vec::new();
        for clause in clauses.take(MOST_SETTINGS) {
            let index = steps.partition_point(|it| it.clause < clause);
            let step = steps
                .get(index)
                .filter(|it| it.clause == clause && it.role == Role::Simple && !it.is_optional)?;
            let code = step.code(context.program, body);
            let ([specifiers @ .., own, sign, value], 1) = (&code.first()?[..], code.len()) else {
                return None;
            };
            (own.is(&name.text)
                && sign.is("=")
                && specifiers.iter().all(|it| it.is_name() && !it.is("static")))
            .then_some(())?;
            settings.push((index, fact_of_value(subject, std::slice::from_ref(value))?));
            if !specifiers.is_empty() {
                self.flags.push((subject, steps[settings[0].0].clause));
                for (index, fact) in settings {
                    self.settings.entry(index).or_default().push(fact);
                }
                return Some(());
            }
        }
        None
    }
}

/// The clause of the call whose result an operand is: its own, or that of `operand = call(...)`.
fn result_tested<'a>(
    (context, body): (&Context<'_, 'a>, &Body<'a>),
    clause: usize,
    operand: &[Token<'a>],
) -> Option<usize> {
    // With a call among its arguments, either might be the one that has the subject.
    let is_one_call = |tokens: &[Token]| {
        let is_whole = atoms(tokens)
            .next()
            .is_some_and(|atom| atom.len() == tokens.len() && atom.len() > 1);
        let inner = tokens
            .windows(2)
            .skip(1)
            .filter(|pair| pair[0].is_name() && pair[1].is("("));
        is_whole
            && inner.map(|pair| &pair[0]).all(|name| {
                context
                    .program
                    .is_macro(&name.text, body.location_of(clause))
            })
    };
    let [variable] = operand else {
        return is_one_call(operand).then_some(clause);
    };
    let earlier = body
        .last_touch(&variable.text, clause, Touch::Changed)
        .filter(|it| it + 1 == clause)?;
    let code = body.code(context.program, earlier);
    let tokens = code.first().filter(|_| code.len() == 1)?;
    let sign = tokens.iter().position(|it| it.is("="))?;
    (tokens[..sign].last()?.is(&variable.text) && is_one_call(&tokens[sign + 1..]))
        .then_some(earlier)
}
