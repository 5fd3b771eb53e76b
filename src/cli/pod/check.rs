//! `diagcheck pod check`.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::PathBuf;

use crate::cli::reporting::ReportingArgs;
use crate::cli::{Exit, output};
use crate::podcheck::{self, KNOWN_ISSUES, Options, Outcome, Task};
use crate::terminal::printable;
use crate::wording::counted;

const PERL_TREE: &str = "In a Perl tree";

#[derive(Debug, clap::Args)]
pub(in crate::cli) struct Args {
    /// The files and folders to check
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Check only what podchecker checks
    #[arg(long, conflicts_with_all = ["pedantic", "regen"])]
    syntax_only: bool,

    /// Which syntax warnings to give: 0 none, 1 the usual, 2 also repeated link targets
    #[arg(long, value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(0..=2))]
    warnings: u8,

    /// Also report long verbatim lines, and C<> that should be L<> or F<> [env: PERL_POD_PEDANTIC]
    #[arg(long)]
    pedantic: bool,

    /// Also report the problems that are known
    #[arg(long, alias = "show_all", conflicts_with = "update_baseline")]
    show_all: bool,

    /// The configuration to use [default: diagcheck.toml in the root]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,

    #[command(flatten)]
    reporting: ReportingArgs,

    /// Also check the pods in cpan/
    #[arg(long, help_heading = PERL_TREE)]
    cpan: bool,

    /// Also check the perldeltas of past releases
    #[arg(long, help_heading = PERL_TREE)]
    deltas: bool,

    /// Check nothing, and print how many problems of each kind are known
    #[arg(long, help_heading = PERL_TREE, group = "list", conflicts_with = "format")]
    counts: bool,

    /// Check nothing, and record that these modules or manual pages exist outside the tree
    #[arg(long, alias = "add_link", help_heading = PERL_TREE, group = "list")]
    #[arg(value_name = "PAGE", num_args = 1..)]
    add_link: Vec<String>,

    /// Accept today's problems, by writing them to t/porting/known_pod_issues.dat
    #[arg(long, help_heading = PERL_TREE, group = "list")]
    #[arg(conflicts_with_all = ["show_all", "cpan", "deltas", "warnings", "allow"])]
    regen: bool,
}

pub(super) fn run(args: &Args) -> miette::Result<Exit> {
    match podcheck::run(&args.paths, &args.options())? {
        Outcome::Checked(report) => return args.reporting.print(&report),
        Outcome::Counted { kinds, unlimited } => {
            output::print(|out| write_counts(out, &kinds, &unlimited))?;
        }
        Outcome::LinksAdded(count) => {
            let added = counted(count, "page");
            output::print(|out| writeln!(out, "{KNOWN_ISSUES}: {added} added"))?;
        }
    }
    Ok(Exit::Passed)
}

impl Args {
    fn options(&self) -> Options {
        // As in Perl, an empty value and 0 are false.
        let variable = std::env::var_os("PERL_POD_PEDANTIC");
        Options {
            task: self.task(),
            config: self.config.clone(),
            grading: self.reporting.grading(),
            warnings: self.warnings,
            syntax_only: self.syntax_only,
            pedantic: self.pedantic || variable.is_some_and(|it| !it.is_empty() && it != "0"),
            show_all: self.show_all,
            cpan: self.cpan,
            deltas: self.deltas,
        }
    }

    fn task(&self) -> Task {
        if self.counts {
            Task::Count
        } else if !self.add_link.is_empty() {
            Task::AddLinks(self.add_link.clone())
        } else if self.regen {
            Task::Regenerate
        } else {
            Task::Check
        }
    }
}

fn write_counts(
    out: &mut dyn Write,
    kinds: &BTreeMap<String, usize>,
    unlimited: &BTreeSet<String>,
) -> io::Result<()> {
    for (kind, count) in kinds {
        writeln!(out, "{count:>6}  {}", printable(kind))?;
    }
    writeln!(out, "{:>6}  in all", kinds.values().sum::<usize>())?;
    if !unlimited.is_empty() {
        writeln!(
            out,
            "\nNot counted, since any number of some kind is accepted:"
        )?;
    }
    for file in unlimited {
        writeln!(out, "  {}", printable(file))?;
    }
    Ok(())
}
