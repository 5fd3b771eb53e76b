//! `diagcheck check`: every message against the catalog.

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use super::project::ProjectArgs;
use super::reporting::ReportingArgs;
use super::{Exit, output};
use crate::check::Checked;
use crate::wording::counted;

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

pub(super) fn run(args: &Args) -> miette::Result<Exit> {
    let run = match args.fix && !args.diff {
        true => Checked::run_with_fix,
        false => Checked::run,
    };
    let checked = args.project.run(&args.paths, |request| {
        run(request, &args.reporting.grading())
    })?;
    // The process is about to end, and freeing the sources would be a tenth of the run.
    let mut checked = ManuallyDrop::new(checked);
    if args.diff {
        print_diff(&checked)?;
        return args.reporting.finish(&checked.report);
    }
    if args.make_exceptions_list {
        for message in checked.take_needed_exceptions() {
            output::tell(&message);
        }
    }
    checked.report.fold();
    args.reporting.print(&checked.report)
}

fn print_diff(checked: &Checked) -> miette::Result<()> {
    let fix = checked.plan_fix()?;
    let stubs = counted(fix.as_ref().map_or(0, |fix| fix.stubs), "stub");
    if let Some(fix) = fix {
        output::print_bytes(&fix.diff(checked.inputs.project.root.path()))?;
    }
    output::tell(&format!(
        "--fix would add {stubs}; run without --diff to see the findings"
    ));
    Ok(())
}
