//! `diagcheck check`: every message against the catalog.

use std::collections::HashSet;
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use super::project::ProjectArgs;
use super::reporting::{ReportingArgs, repository_prefix};
use super::{Outcome, output};
use crate::baseline::{Files, Matching, Scope};
use crate::coverage::{Coverage, Inputs, Status, Totals};
use crate::fix::Fix;
use crate::project::Selection;
use crate::report::{Format, Report, counted};
use crate::rules::{self, Check, Excuse, Finding, Levels, inexact_entry, undocumented_message};

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// The files and folders to check [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    project: ProjectArgs,

    #[command(flatten)]
    reporting: ReportingArgs,

    /// Add a stub to the catalog for each undocumented message
    #[arg(long, conflicts_with = "update_baseline")]
    fix: bool,

    /// Print what --fix would change as a patch, and write nothing
    #[arg(long, conflicts_with_all = ["update_baseline", "format"])]
    diff: bool,

    /// Print the messages with no entry on standard error, for the exception list of diag.t
    #[arg(long, conflicts_with_all = ["update_baseline", "fix", "diff"])]
    make_exceptions_list: bool,
}

pub(super) fn run(args: &Args) -> miette::Result<Outcome> {
    // The process is about to end, and freeing each of these would be a tenth of the run.
    let inputs = ManuallyDrop::new(args.project.load_with_catalog(&args.paths)?);
    let coverage = ManuallyDrop::new(Coverage::new(&inputs));
    let mut report = settled_report(args, &coverage)?;
    if args.make_exceptions_list {
        list_exceptions(&mut report);
    } else if args.diff {
        print_diff(Fix::plan(&coverage, &report.findings)?, &inputs)?;
        return Ok(args.reporting.outcome(&report));
    } else if args.fix
        && let Some(fix) = Fix::plan(&coverage, &report.findings)?
    {
        fix.apply()?;
        // The report is of the catalog as it now is, so that its places are right.
        let inputs = args.project.load_with_catalog(&args.paths)?;
        report = settled_report(args, &Coverage::new(&inputs))?;
        let (catalog, stubs) = (
            inputs.required_catalog()?.name(),
            counted(fix.stubs, "stub"),
        );
        report.notes.push(format!("{catalog}: {stubs} added"));
    }
    args.reporting.print(&report)
}

fn settled_report(args: &Args, coverage: &Coverage) -> miette::Result<Report> {
    let inputs = coverage.inputs;
    let levels = args.reporting.levels(Levels::configured(&inputs.project)?);
    let mut report = report(coverage, &levels)?;
    if inputs.scan.sites.is_empty() {
        report
            .notes
            .push("the sources call none of the functions that the settings name".to_owned());
    }
    if args.reporting.format == Format::Tap {
        report.passed = passed(coverage, &report.findings);
    }
    args.reporting.settle(
        &mut report,
        &levels,
        inputs.project.root.path(),
        scope(inputs),
    )?;
    Ok(report)
}

/// Moves the messages that need an exception from the report to standard error, as diag.t does.
/// It knows neither general entries nor the baseline, so those excuse nothing here.
fn list_exceptions(report: &mut Report) {
    let needs_exception = |finding: &mut Finding| {
        [&undocumented_message::RULE, &inexact_entry::RULE]
            .iter()
            .any(|rule| rule.name == finding.rule.name)
            && finding.excuse != Some(Excuse::Exception)
    };
    for finding in report.findings.extract_if(.., needs_exception) {
        output::tell(&finding.subject.replace('\n', " "));
    }
}

fn print_diff(fix: Option<Fix>, inputs: &Inputs) -> miette::Result<()> {
    let stubs = counted(fix.as_ref().map_or(0, |fix| fix.stubs), "stub");
    if let Some(fix) = fix {
        output::print_bytes(&fix.diff(inputs.project.root.path()))?;
    }
    output::tell(&format!(
        "--fix would add {stubs}; run without --diff to see the findings"
    ));
    Ok(())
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
