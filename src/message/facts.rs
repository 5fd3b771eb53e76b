//! The conditions under which a text arises, which keep branches on one condition together.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

/// More are forgotten, which can only let more texts through.
const MOST_FACTS: usize = 12;

type Few = SmallVec<[Fact; MOST_FACTS]>;

/// That an expression has some value, or has not. A plain condition is that it is not 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fact {
    /// Equal for two expressions only if they must have the same value.
    pub subject: u64,
    pub equals: i32,
    pub holds: bool,
}

/// Facts that all hold. Most are copied many times and never changed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Facts(Option<Arc<[Fact]>>);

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
        Self::of(&[fact])
    }
}

impl Facts {
    fn of(facts: &[Fact]) -> Self {
        Self((!facts.is_empty()).then(|| facts.into()))
    }

    fn all(&self) -> &[Fact] {
        self.0.as_deref().unwrap_or_default()
    }

    /// Both together, unless they cannot both hold.
    pub fn and(&self, other: &Self) -> Option<Self> {
        if self.0.is_none() {
            return Some(other.clone());
        }
        self.and_all(other.all())
    }

    /// The same for facts that are not yet together.
    pub fn and_all(&self, others: &[Fact]) -> Option<Self> {
        let mut both = Few::from_slice(self.all());
        for &fact in others {
            if self.all().iter().any(|own| own.contradicts(fact)) {
                return None;
            }
            if !both.contains(&fact) && both.len() < MOST_FACTS {
                both.push(fact);
            }
        }
        let is_same = both.len() == self.all().len();
        Some(if is_same {
            self.clone()
        } else {
            Self::of(&both)
        })
    }

    /// Keeps what holds either way.
    pub fn or(&mut self, other: &Self) {
        self.retain(|fact| other.all().contains(fact));
    }

    /// Drops what is known of an expression that has changed.
    pub fn forget(&mut self, subject: u64) {
        self.retain(|fact| fact.subject != subject);
    }

    pub(super) fn set_apart(&mut self, key: u64) {
        let apart = |all: &[Fact]| all.iter().map(|fact| fact.set_apart(key)).collect();
        self.0 = self.0.as_deref().map(apart);
    }

    fn retain(&mut self, stays: impl Fn(&Fact) -> bool) {
        if !self.all().iter().all(&stays) {
            *self = Self::of(&self.all().iter().copied().filter(stays).collect::<Few>());
        }
    }
}
