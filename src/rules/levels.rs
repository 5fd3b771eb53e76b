//! Which rules are on, and how much their findings count.

use std::collections::HashMap;

use super::{Finding, Rule, Severity};
use crate::project::{Level, Project};

/// The user's departures from the rules' defaults.
#[derive(Debug, Default)]
pub(crate) struct Levels {
    chosen: HashMap<&'static str, Option<Severity>>,
}

impl Levels {
    /// The levels of the `[rules]` table, which may name any of the `known` rules.
    pub fn configured(
        project: &Project,
        known: impl Iterator<Item = &'static Rule>,
    ) -> miette::Result<Self> {
        let known: Vec<_> = known.collect();
        let mut levels = Self::default();
        for (name, level) in &project.config.rules {
            let Some(rule) = known.iter().find(|rule| rule.name == name.get_ref()) else {
                let problem = format!("there is no rule `{name}`");
                let names = known.iter().map(|rule| rule.name);
                return Err(project.config_error(name.span(), &problem, names));
            };
            let severity = match level {
                Level::Off => None,
                Level::Warn => Some(Severity::Warning),
                Level::Error => Some(Severity::Error),
            };
            levels.set(rule, severity);
        }
        Ok(levels)
    }

    /// Sets the severity of a rule's findings; `None` turns it off.
    pub fn set(&mut self, rule: &'static Rule, level: Option<Severity>) {
        self.chosen.insert(rule.name, level);
    }

    /// Like [`Self::set`], for a rule whose level the user has not chosen.
    pub fn set_default(&mut self, rule: &'static Rule, level: Option<Severity>) {
        self.chosen.entry(rule.name).or_insert(level);
    }

    pub fn of(&self, rule: &Rule) -> Option<Severity> {
        self.chosen.get(rule.name).copied().unwrap_or(rule.default)
    }

    pub fn is_on(&self, rule: &Rule) -> bool {
        self.of(rule).is_some()
    }

    /// Drops the findings of rules that are off, grades the rest, and puts them in report order.
    pub fn apply(&self, findings: &mut Vec<Finding>) {
        findings.retain_mut(|finding| {
            if let Some(&Some(severity)) = self.chosen.get(finding.rule.name) {
                finding.severity = severity;
            }
            self.is_on(finding.rule)
        });
        findings.sort_by(|a, b| {
            let by_place = a.place.sort_key().cmp(&b.place.sort_key());
            by_place.then_with(|| (a.rule.name, &a.subject).cmp(&(b.rule.name, &b.subject)))
        });
    }
}
