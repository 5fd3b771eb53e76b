//! The conditions on a way through a branch.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::list::Item;
use super::{Reliance, Scope, Term, Tracer};
use crate::message::{Fact, Facts};
use crate::perl::{Id, Kind, Sigil, Way, Write};

/// How many earlier arms of a chain are known to have failed.
const MOST_EARLIER_ARMS: usize = 4;
/// A longer condition is not compared with others.
const LONGEST_CONDITION: usize = 200;

impl Tracer<'_> {
    /// What holds on a way. Gives `None` if the call at hand cannot take it.
    pub(super) fn facts(&mut self, scope: Scope, Way { fork, arm }: Way) -> Option<Facts> {
        let outcomes = match &self.file(scope).tree[fork].kind {
            Kind::Branch { arms, .. } => {
                let earlier = arms[arm.saturating_sub(MOST_EARLIER_ARMS)..arm]
                    .iter()
                    .map(|it| (it.condition, false));
                earlier
                    .chain(arms.get(arm).map(|it| (it.condition, true)))
                    .collect()
            }
            Kind::And(operands) => vec![(operands[0], arm == 0)],
            Kind::Or(operands) => vec![(operands[0], arm != 0)],
            _ => Vec::new(),
        };
        let mut facts = Facts::default();
        for (mut condition, mut holds) in outcomes {
            while let Kind::Not(inner) = self.file(scope).tree[condition].kind {
                (condition, holds) = (inner, !holds);
            }
            if self.decide(scope, condition) == Some(!holds) {
                return None;
            }
            let fact = Fact::truth(self.identity(scope, condition));
            facts = facts.and(&if holds { fact } else { fact.negated() }.into())?;
        }
        Some(facts)
    }

    /// The outcome of a test of whether an argument was given, if the caller is known.
    fn decide(&mut self, scope: Scope, condition: Id) -> Option<bool> {
        scope.frame?;
        let file = self.file(scope);
        let (subject, is_defined) = match file.tree.call(condition) {
            Some(call) if file.spelling(call.name) == "defined" => (*call.arguments.first()?, true),
            _ => (condition, false),
        };
        let term = Term::Node(scope, subject);
        let (outcome, reliance) = self.watching(|tracer| match file.tree[subject].kind {
            Kind::Variable(Sigil::Array, _) => match tracer.items(term).0.first() {
                Some(Item::Many(_)) => None,
                first => Some(first.is_some()),
            },
            Kind::Variable(Sigil::Scalar, _) | Kind::Element { .. } => {
                let ends = tracer.ends(term);
                if ends.iter().all(|&end| end == Term::Undefined) {
                    return Some(false);
                }
                if is_defined && tracer.is_given(scope, subject) {
                    return Some(true);
                }
                let mut truths = ends.into_iter().map(|end| tracer.truth_of(end, is_defined));
                truths
                    .next()?
                    .filter(|&first| truths.all(|other| other == Some(first)))
            }
            _ => None,
        });
        outcome.filter(|_| reliance == Reliance::Arguments)
    }

    /// Whether the end of a trail is true, or with `is_defined` whether it is defined.
    fn truth_of(&self, end: Term, is_defined: bool) -> Option<bool> {
        let Term::Node(scope, id) = end else {
            return None;
        };
        let file = self.file(scope);
        let is_true = |text: String| is_defined || !matches!(text.as_str(), "" | "0");
        match &file.tree[id].kind {
            Kind::String(parts) | Kind::Concatenation(parts) if parts.len() > 1 => parts
                .iter()
                .filter_map(|&part| file.literal(part))
                .any(is_true)
                .then_some(true),
            _ => file.literal(id).map(is_true),
        }
    }

    /// Whether a variable still holds an argument that the caller wrote out.
    fn is_given(&mut self, scope: Scope, variable: Id) -> bool {
        let mut term = Term::Node(scope, variable);
        while let Some(Some(sources)) = self.deeper(|tracer| tracer.step(term))
            && let [(source, _)] = sources[..]
        {
            if let Term::Node(place, _) = source
                && place != scope
            {
                let is_open = |end: &Term| matches!(end, Term::Undefined | Term::Parameter(_));
                return !self.ends(source).iter().all(is_open);
            }
            term = source;
        }
        false
    }

    /// The same for two conditions that are spelled alike and read the same writes.
    fn identity(&self, scope: Scope, condition: Id) -> u64 {
        let (file, mut hasher) = (self.file(scope), FxHasher::default());
        scope.hash(&mut hasher);
        let spelling = file.spelling(file.tree[condition].span);
        if spelling.len() > LONGEST_CONDITION {
            condition.hash(&mut hasher);
            return hasher.finish();
        }
        spelling
            .split_whitespace()
            .flat_map(str::bytes)
            .for_each(|byte| hasher.write_u8(byte));
        for (id, node) in file.tree.descendants(condition) {
            match &node.kind {
                Kind::Variable(..) => {
                    let mut write = file.flow.read_at(id);
                    while let Some(Write::Tested(inner, _)) = write.map(|write| &file.flow[write]) {
                        write = Some(*inner);
                    }
                    write.hash(&mut hasher);
                }
                Kind::Call(call)
                    if !matches!(
                        file.spelling(call.name),
                        "defined" | "exists" | "ref" | "length" | "scalar" | "wantarray"
                    ) =>
                {
                    id.hash(&mut hasher);
                }
                _ => {}
            }
        }
        hasher.finish()
    }
}
