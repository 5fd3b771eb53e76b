//! What a user chooses for one run: the levels of rules, and the use of the baseline.

use std::path::Path;

use super::report::Report;
use crate::baseline::{self, Baseline, Scope, Update};
use crate::rules::{Levels, Rule, Severity};
use crate::source::Lock;
use crate::wording::counted;

/// How the findings of one run are to count.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grading {
    /// Levels that override the configuration's. Of two for one rule, the later holds.
    pub levels: Vec<(&'static Rule, Option<Severity>)>,
    pub baseline: BaselineUse,
}

/// What a run does with the baseline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum BaselineUse {
    /// Excuses the findings that it accepts.
    #[default]
    Apply,
    /// Rewrites it to accept the findings of this run.
    Update,
    Ignore,
}

impl Grading {
    /// The configured levels, with those of this run on top.
    pub fn over(&self, mut configured: Levels) -> Levels {
        for &(rule, level) in &self.levels {
            configured.set(rule, level);
        }
        configured
    }

    /// Grades and sorts the findings, and applies or updates the baseline in `root`. `scope` may
    /// name rules that are off.
    pub fn settle(
        &self,
        report: &mut Report,
        levels: &Levels,
        root: &Path,
        mut scope: Scope,
    ) -> miette::Result<()> {
        levels.apply(&mut report.findings);
        scope.rules.retain(|rule| levels.is_on(rule));
        match self.baseline {
            BaselineUse::Apply => {
                Baseline::load(root)?.apply(&mut report.findings, &scope);
                // The findings for stale lines are new, and have yet to be graded.
                levels.apply(&mut report.findings);
            }
            BaselineUse::Update => {
                let _lock = Lock::on([root.join(baseline::FILE_NAME)])?;
                let Update { added, removed } =
                    Baseline::load(root)?.update(&mut report.findings, &scope)?;
                let (file, added) = (baseline::FILE_NAME, counted(added, "line"));
                let note = format!("{file}: {added} added, {removed} removed");
                report.notes.push(note);
            }
            BaselineUse::Ignore => {}
        }
        Ok(())
    }
}
