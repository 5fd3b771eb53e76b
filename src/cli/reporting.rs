//! The arguments and the ending that `check` and `pod check` share.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, FromArgMatches};

use super::{Exit, output};
use crate::check::all_rules;
use crate::report::{Format, Style};
use crate::rules::{Rule, Severity};
use crate::source::append;
use crate::verdict::{BaselineUse, Grading, Report};

/// How findings are graded and written.
#[derive(Debug, Args)]
pub(super) struct ReportingArgs {
    /// How to write the findings
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Keep the excused findings in SARIF, as suppressed results, which GitHub takes for open ones
    #[arg(long)]
    sarif_excused: bool,

    /// Also add the findings to this file as a Markdown table, for a job summary
    #[arg(long, value_name = "FILE")]
    summary: Option<PathBuf>,

    /// Exit with 0 even if errors are found
    #[arg(long)]
    exit_zero: bool,

    #[command(flatten)]
    level_flags: LevelFlags,

    /// Accept today's findings, by writing them to diagcheck-baseline.txt
    #[arg(long, conflicts_with = "no_baseline")]
    update_baseline: bool,

    /// Do not read diagcheck-baseline.txt
    #[arg(long)]
    no_baseline: bool,
}

impl ReportingArgs {
    pub fn grading(&self) -> Grading {
        let baseline = if self.no_baseline {
            BaselineUse::Ignore
        } else if self.update_baseline {
            BaselineUse::Update
        } else {
            BaselineUse::Apply
        };
        let levels = self.level_flags.0.clone();
        Grading { levels, baseline }
    }

    pub fn print(&self, report: &Report) -> miette::Result<Exit> {
        let style = Style {
            colors: output::colors(),
            sarif_excused: self.sarif_excused,
        };
        output::print(|out| report.write(out, self.format, style))?;
        self.finish(report)
    }

    /// Ends a run, whether or not its report was printed.
    pub fn finish(&self, report: &Report) -> miette::Result<Exit> {
        if let Some(path) = &self.summary {
            append(path, report.to_markdown().as_bytes())?;
        }
        Ok(if report.has_failure() && !self.exit_zero {
            Exit::Failed
        } else {
            Exit::Passed
        })
    }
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

/// Reads the name of a rule, with a suggestion for one that is misspelt.
pub(super) fn rule_parser() -> impl TypedValueParser<Value = &'static Rule> {
    PossibleValuesParser::new(all_rules().map(|rule| rule.name)).try_map(|name| {
        all_rules()
            .find(|rule| rule.name == name)
            .ok_or("no such rule")
    })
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
    use crate::rules::Levels;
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
            command
                .reporting
                .grading()
                .over(Levels::default())
                .of(&RULE)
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
}
