//! The arguments and the ending that `check` and `pod check` share.

use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, FromArgMatches};

use super::{Outcome, output};
use crate::baseline::{self, Baseline, Scope, Update};
use crate::project::repository_top;
use crate::report::{Format, Report, counted};
use crate::rules::{self, Finding, Levels, Rule, Severity};

/// How findings are graded and written.
#[derive(Debug, Default, Args)]
pub(super) struct ReportingArgs {
    /// How to write the findings
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,

    /// Exit with 0 even if errors are found
    #[arg(long)]
    exit_zero: bool,

    #[command(flatten)]
    level_flags: LevelFlags,

    /// Accept today's findings, by writing them to diagcheck-baseline.txt
    #[arg(long, conflicts_with = "no_baseline")]
    pub update_baseline: bool,

    /// Do not read diagcheck-baseline.txt
    #[arg(long)]
    no_baseline: bool,
}

impl ReportingArgs {
    /// The levels of the configuration, with those of the command line on top.
    pub fn levels(&self, configured: Levels) -> Levels {
        self.level_flags.over(configured)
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
        if self.no_baseline {
            return Ok(());
        }
        scope.rules.retain(|rule| levels.is_on(rule));
        let baseline = Baseline::load(root)?;
        if self.update_baseline {
            let Update { added, removed } = baseline.update(&mut report.findings, &scope)?;
            let (file, added) = (baseline::FILE_NAME, counted(added, "line"));
            report
                .notes
                .push(format!("{file}: {added} added, {removed} removed"));
        } else {
            baseline.apply(&mut report.findings, &scope);
            // The findings for stale lines are new, and have yet to be graded.
            levels.apply(&mut report.findings);
        }
        Ok(())
    }

    /// Writes a report whose findings are settled.
    pub fn print(&self, report: &Report) -> miette::Result<Outcome> {
        output::print(|out| report.write(out, self.format, output::colors()))?;
        Ok(self.outcome(report))
    }

    /// How a run ends whose findings are settled.
    pub fn outcome(&self, report: &Report) -> Outcome {
        if !self.exit_zero && report.findings.iter().any(Finding::is_failure) {
            Outcome::Failed
        } else {
            Outcome::Passed
        }
    }
}

/// The value of [`Report::repository_prefix`]. It is empty outside a repository.
pub(super) fn repository_prefix(root: &Path) -> String {
    let root = root.join(".").canonicalize().unwrap_or_default();
    let top = repository_top(&root);
    let below = top.and_then(|top| root.strip_prefix(top).ok());
    let folders = below.into_iter().flatten();
    folders.map(|name| format!("{}/", name.display())).collect()
}

/// `--allow`, `--warn` and `--deny` in the order given, which clap's derive cannot keep.
#[derive(Debug, Default)]
struct LevelFlags(Vec<(&'static Rule, Option<Severity>)>);

const LEVEL_FLAGS: [(&str, Option<Severity>, &str); 3] = [
    ("allow", None, "Turn a rule off"),
    (
        "warn",
        Some(Severity::Warning),
        "Report a rule's findings as warnings",
    ),
    (
        "deny",
        Some(Severity::Error),
        "Report a rule's findings as errors",
    ),
];

impl LevelFlags {
    fn over(&self, mut levels: Levels) -> Levels {
        for &(rule, level) in &self.0 {
            levels.set(rule, level);
        }
        levels
    }
}

/// Reads the name of a rule, with a suggestion for one that is misspelt.
pub(super) fn rule_parser() -> impl TypedValueParser<Value = &'static Rule> {
    PossibleValuesParser::new(rules::all().map(|rule| rule.name))
        .try_map(|name| rules::named(&name).ok_or("no such rule"))
}

impl Args for LevelFlags {
    fn augment_args(command: clap::Command) -> clap::Command {
        command.args(LEVEL_FLAGS.map(|(name, _, help)| {
            Arg::new(name)
                .long(name)
                .help(help)
                .value_name("RULE")
                .value_parser(rule_parser())
                .value_delimiter(',')
                .hide_possible_values(true)
                .action(ArgAction::Append)
        }))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for LevelFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Vec::new();
        for (name, level, _) in LEVEL_FLAGS {
            let indices = matches.indices_of(name).into_iter().flatten();
            let rules = matches
                .get_many::<&'static Rule>(name)
                .into_iter()
                .flatten();
            given.extend(indices.zip(rules.map(|&rule| (rule, level))));
        }
        given.sort_by_key(|&(index, _)| index);
        Ok(Self(given.into_iter().map(|(_, flag)| flag).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.extend(Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;
    use crate::rules::stale_exception::RULE;

    #[derive(Debug, Parser)]
    struct Command {
        #[command(flatten)]
        reporting: ReportingArgs,
    }

    #[test]
    fn the_last_level_given_wins() {
        let level = |flags: [&str; 3]| {
            let arguments = flags.into_iter().flat_map(|flag| [flag, RULE.name]);
            let command = Command::parse_from(["diagcheck"].into_iter().chain(arguments));
            command.reporting.levels(Levels::default()).of(&RULE)
        };
        assert_eq!(level(["--allow", "--deny", "--allow"]), None);
        assert_eq!(
            level(["--deny", "--allow", "--warn"]),
            Some(Severity::Warning)
        );
        assert_eq!(
            level(["--warn", "--allow", "--deny"]),
            Some(Severity::Error)
        );
    }

    #[test]
    fn a_misspelt_rule_gets_a_suggestion() {
        let error = Command::try_parse_from(["diagcheck", "--deny", "stale-exeption"]).unwrap_err();
        assert!(
            error
                .to_string()
                .contains("similar value exists: 'stale-exception'")
        );
    }

    #[test]
    fn the_prefix_leads_from_the_top_of_the_repository() {
        let top = tempfile::tempdir().unwrap();
        let root = top.path().join("ext/Tea");
        std::fs::create_dir_all(&root).unwrap();
        std::fs::write(top.path().join(".git"), "").unwrap();
        assert_eq!(repository_prefix(&root), "ext/Tea/");
        assert_eq!(repository_prefix(top.path()), "");
    }
}
