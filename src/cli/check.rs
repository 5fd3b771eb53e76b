//! `diagcheck check`: every message against the catalog.

use std::collections::HashSet;
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use super::Outcome;
use super::project::ProjectArgs;
use super::reporting::{ReportingArgs, repository_prefix};
use crate::baseline::{Files, Matching, Scope};
use crate::coverage::{Coverage, Inputs, Status, Totals};
use crate::project::Selection;
use crate::report::{Format, Report, counted};
use crate::rules::{self, Check, Finding, Levels};

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// The files and folders to check [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    project: ProjectArgs,

    #[command(flatten)]
    reporting: ReportingArgs,
}

pub(super) fn run(args: &Args) -> miette::Result<Outcome> {
    // The process is about to end, and freeing each of these would be a tenth of the run.
    let inputs = ManuallyDrop::new(args.project.load_with_catalog(&args.paths)?);
    let levels = args.reporting.levels(Levels::configured(&inputs.project)?);
    let coverage = ManuallyDrop::new(Coverage::new(&inputs));
    let mut report = report(&coverage, &levels)?;
    if args.reporting.format == Format::Tap {
        report.passed = passed(&coverage, &report.findings);
    }
    args.reporting
        .finish(report, &levels, inputs.project.root.path(), scope(&inputs))
}

/// Runs the rules. The findings have yet to be graded, and to meet the baseline.
pub(super) fn report(coverage: &Coverage, levels: &Levels) -> miette::Result<Report> {
    let catalog = coverage.inputs.required_catalog()?;
    let (findings, totals) = rayon::join(
        || Check { coverage, catalog }.run(levels),
        || Totals::new(coverage),
    );
    Ok(Report {
        findings: findings?,
        passed: Vec::new(),
        notes: Vec::new(),
        totals: totals.named(),
        coverage: coverage_line(&totals),
        repository_prefix: repository_prefix(coverage.inputs.project.root.path()),
    })
}

/// What a check of these inputs covers, for the baseline.
pub(super) fn scope(inputs: &Inputs) -> Scope {
    Scope {
        rules: rules::of_check().collect(),
        files: match &inputs.selection {
            Selection::All => Files::All,
            Selection::Only(names) => Files::Only(names.clone()),
        },
        matching: Matching::Anywhere,
    }
}

fn passed(coverage: &Coverage, findings: &[Finding]) -> Vec<String> {
    let failed: HashSet<_> = findings.iter().map(|finding| &*finding.subject).collect();
    let groups = coverage.by_message(|row| row.status == Status::Documented);
    let messages = groups
        .iter()
        .filter_map(|rows| rows[0].message())
        .map(|message| message.text());
    messages
        .filter(|text| !failed.contains(text))
        .map(String::from)
        .collect()
}

fn coverage_line(totals: &Totals) -> String {
    let (documented, all) = (totals.messages(Status::Documented), totals.all_messages());
    // Rounded down, so that 100% means all.
    let share = (documented * 100)
        .checked_div(all)
        .map(|share| format!(" ({share}%)"))
        .unwrap_or_default();
    let mut line = format!(
        "{documented} of {} documented{share} in {}",
        counted(all, "message"),
        counted(totals.files, "file")
    );
    match totals.sites(Status::Dynamic) {
        0 => {}
        count => line += &format!(", {} known only at run time", counted(count, "call")),
    }
    line
}
