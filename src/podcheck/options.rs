//! What a run is asked to do, and which rules that calls for.

use std::path::PathBuf;

use miette::bail;

use super::pods::KNOWN_ISSUES;
use super::rules::{self, CHECKS, Check, Group};
use crate::project::Project;
use crate::rules::{Levels, Severity};
use crate::verdict::{BaselineUse, Grading};

/// Each is described as a flag in docs/pod.md.
#[derive(Debug)]
pub(crate) struct Options {
    pub task: Task,
    pub config: Option<PathBuf>,
    pub grading: Grading,
    /// Pod::Checker's level of warnings, from 0 to 2.
    pub warnings: u8,
    pub syntax_only: bool,
    pub pedantic: bool,
    /// Whether the problems that are known count too.
    pub show_all: bool,
    pub cpan: bool,
    pub deltas: bool,
}

/// What is to be done. All but the first need a Perl tree, with its list of known issues.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Task {
    Check,
    /// Check, and rewrite the list to accept what is found.
    Regenerate,
    /// Count what the list accepts.
    Count,
    /// Record in the list that these pages exist outside the tree.
    AddLinks(Vec<String>),
}

impl Options {
    /// Refuses what belongs to a Perl tree outside one, and the reverse.
    pub(super) fn refuse_misplaced(&self, is_perl_tree: bool) -> miette::Result<()> {
        let perl_flag = match self.task {
            _ if self.cpan => Some("--cpan"),
            _ if self.deltas => Some("--deltas"),
            Task::Count => Some("--counts"),
            Task::AddLinks(_) => Some("--add-link"),
            Task::Regenerate => Some("--regen"),
            Task::Check => None,
        };
        if !is_perl_tree && let Some(flag) = perl_flag {
            bail!(
                help = "other projects accept their findings with --update-baseline",
                "{flag} works only in a Perl tree, which has {KNOWN_ISSUES}"
            );
        }
        if is_perl_tree && self.grading.baseline == BaselineUse::Update {
            bail!(
                help = "run diagcheck pod check --regen",
                "a Perl tree keeps the problems of its pods in {KNOWN_ISSUES}, not in a baseline"
            );
        }
        Ok(())
    }

    /// The options choose each rule's default. The configuration, then the grading, override that.
    pub(super) fn levels(&self, project: &Project, is_perl_tree: bool) -> miette::Result<Levels> {
        let known = crate::rules::of_check().chain(rules::all());
        // podcheck.t will look for everything, whatever is configured here.
        let (mut levels, is_pedantic) = match self.task {
            Task::Regenerate => (Levels::default(), true),
            _ => (Levels::configured(project, known)?, self.pedantic),
        };
        for check in CHECKS {
            let default = match check.group {
                Group::Syntax(level) if level > self.warnings => None,
                // podcheck.t fails on Pod::Checker's warnings too.
                Group::Syntax(1) if is_perl_tree && !self.syntax_only => Some(Severity::Error),
                Group::Syntax(2) => Some(Severity::Warning),
                Group::Pedantic => is_pedantic.then_some(Severity::Error),
                _ => continue,
            };
            levels.set_default(check.rule, default);
        }
        Ok(self.grading.over(levels))
    }

    /// The checks to run at these levels.
    pub(super) fn checks(&self, levels: &Levels) -> Vec<&'static Check> {
        let is_run = |check: &&Check| {
            let is_syntax = matches!(check.group, Group::Syntax(_));
            levels.is_on(check.rule) && (is_syntax || !self.syntax_only)
        };
        CHECKS.into_iter().filter(is_run).collect()
    }
}
