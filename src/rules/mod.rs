//! The rules, one to a file, and the findings that they report.

mod finding;
mod levels;
pub(crate) mod stale_exception;

pub(crate) use finding::{Excuse, Finding, Label, Rule, Severity};
pub(crate) use levels::Levels;

/// Every rule, in the order of the manual.
pub(crate) fn all() -> impl Iterator<Item = &'static Rule> {
    [&stale_exception::RULE].into_iter()
}

/// The rule of this name.
pub(crate) fn named(name: &str) -> Option<&'static Rule> {
    all().find(|rule| rule.name == name)
}
