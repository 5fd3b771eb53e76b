//! The conditions under which a text arises, which keep branches on one condition together.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

/// More are forgotten, which can only let more texts through.
const MOST_FACTS: usize = 12;

/// That an expression has some value, or has not. A plain condition is that it is not 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fact {
    /// Equal for two expressions only if they must have the same value.
    pub subject: u64,
    pub equals: i32,
    pub holds: bool,
}

/// Facts that all hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Facts(SmallVec<[Fact; 1]>);

impl Fact {
    /// That the expression with this key is true.
    pub fn truth(subject: u64) -> Self {
        Self {
            subject,
            equals: 0,
            holds: false,
        }
    }

    /// What it is called in a value that was [set apart](super::Value::set_apart) by `key`.
    pub fn set_apart(self, key: u64) -> Self {
        let subject = FxBuildHasher.hash_one((self.subject, key));
        Self { subject, ..self }
    }

    fn contradicts(self, other: Self) -> bool {
        self.subject == other.subject
            && match self.equals == other.equals {
                true => self.holds != other.holds,
                false => self.holds && other.holds,
            }
    }

    pub fn negated(self) -> Self {
        Self {
            holds: !self.holds,
            ..self
        }
    }
}

impl From<Fact> for Facts {
    fn from(fact: Fact) -> Self {
        Self([fact].into())
    }
}

impl Facts {
    /// Both together, unless they cannot both hold.
    pub fn and(&self, other: &Self) -> Option<Self> {
        let mut both = Self(SmallVec::with_capacity(self.0.len() + other.0.len()));
        both.0.extend_from_slice(&self.0);
        for &fact in &other.0 {
            if self.0.iter().any(|own| own.contradicts(fact)) {
                return None;
            }
            if !both.0.contains(&fact) && both.0.len() < MOST_FACTS {
                both.0.push(fact);
            }
        }
        Some(both)
    }

    /// Keeps what holds either way.
    pub fn or(&mut self, other: &Self) {
        self.0.retain(|fact| other.0.contains(fact));
    }

    /// Drops what is known of an expression that has changed.
    pub fn forget(&mut self, subject: u64) {
        self.0.retain(|fact| fact.subject != subject);
    }

    pub(super) fn set_apart(&mut self, key: u64) {
        self.0
            .iter_mut()
            .for_each(|fact| *fact = fact.set_apart(key));
    }
}
