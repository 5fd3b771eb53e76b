//! `diagcheck pod check`.

use std::collections::HashSet;
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use miette::bail;

use super::known_issues;
use crate::baseline::known_issues::{KnownIssues, Trust};
use crate::baseline::{self, Files, Matching, Scope};
use crate::cli::Outcome;
use crate::cli::reporting::{ReportingArgs, repository_prefix};
use crate::project::pods::{KNOWN_ISSUES, Named, PerlTree, PodSet};
use crate::project::{Project, Request, Root};
use crate::report::{Report, counted};
use crate::rules::pod::{self, CHECKS, Check, Group, Issue, Links};
use crate::rules::{Levels, Severity};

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

/// One run, once its files are read.
struct Run<'a> {
    args: &'a Args,
    named: Vec<Named>,
    set: PodSet,
    levels: Levels,
    checks: Vec<&'static Check>,
    reads_project: bool,
}

pub(super) fn run(args: &Args) -> miette::Result<Outcome> {
    let project = Project::open(&Request {
        paths: args.paths.clone(),
        config: args.config.clone(),
        catalog: None,
    })?;
    let (root, named) = (project.root.path(), Named::all(&project));
    let mut tree = PerlTree::at(root)?;
    args.refuse_misplaced_flags(tree.is_some(), &named)?;
    if args.counts {
        return known_issues::print_counts(&KnownIssues::load(root)?);
    }
    if !args.add_link.is_empty() {
        return known_issues::add_links(KnownIssues::load(root)?, &args.add_link);
    }
    if let Some(tree) = &mut tree {
        (tree.checks_cpan, tree.checks_deltas) = (args.cpan, args.deltas);
    }

    // podcheck.t will look for everything, whatever is configured here.
    let configured = if args.regen {
        Levels::default()
    } else {
        Levels::configured(&project)?
    };
    let levels = args.levels(configured, tree.is_some());
    let is_run = |check: &&Check| {
        let is_syntax = matches!(check.group, Group::Syntax(_));
        levels.is_on(check.rule) && (is_syntax || !args.syntax_only)
    };
    let reads_project = !args.syntax_only && (tree.is_some() || is_project(&project.root));
    // The process is about to end, and freeing the trees would be a tenth of the run.
    let run = ManuallyDrop::new(Run {
        set: PodSet::load(&project, tree, &named, reads_project)?,
        checks: CHECKS.into_iter().filter(is_run).collect(),
        args,
        named,
        levels,
        reads_project,
    });
    let mut report = if run.set.perl_tree.is_some() && !args.syntax_only {
        run.against_known_issues()?
    } else {
        run.against_baseline()?
    };
    report.passed = run.passed(&report);
    args.reporting.print(&report)
}

/// Whether `root` is the top of a project, and not just the folder that some file is in.
fn is_project(root: &Root) -> bool {
    let marks = [baseline::FILE_NAME, ".git"];
    root.is_marked || marks.iter().any(|mark| root.existing(mark).is_some())
}

impl Args {
    fn refuse_misplaced_flags(&self, is_perl_tree: bool, named: &[Named]) -> miette::Result<()> {
        let perl_flags = [
            ("--cpan", self.cpan),
            ("--deltas", self.deltas),
            ("--counts", self.counts),
            ("--add-link", !self.add_link.is_empty()),
            ("--regen", self.regen),
        ];
        if !is_perl_tree && let Some((flag, _)) = perl_flags.iter().find(|(_, is_given)| *is_given)
        {
            bail!(
                help = "other projects accept their findings with --update-baseline",
                "{flag} works only in a Perl tree, which has {KNOWN_ISSUES}"
            );
        }
        if is_perl_tree && self.reporting.update_baseline {
            bail!(
                help = "run diagcheck pod check --regen",
                "a Perl tree keeps the problems of its pods in {KNOWN_ISSUES}, not in a baseline"
            );
        }
        if self.regen && !is_whole(named) {
            bail!(
                help = "run it at the top of the tree, or name that folder",
                "--regen has to check the whole tree"
            );
        }
        Ok(())
    }

    /// The options choose each rule's default. The configuration, then the flags, override that.
    fn levels(&self, mut levels: Levels, is_perl_tree: bool) -> Levels {
        // As in Perl, an empty value and 0 are false.
        let variable = std::env::var_os("PERL_POD_PEDANTIC");
        let is_pedantic =
            self.pedantic || self.regen || variable.is_some_and(|it| !it.is_empty() && it != "0");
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
        self.reporting.levels(levels)
    }
}

fn is_whole(named: &[Named]) -> bool {
    named.iter().any(|named| named.name.is_empty())
}

impl Run<'_> {
    fn against_baseline(&self) -> miette::Result<Report> {
        let issues = self.check(&Links::new(&self.set, []))?;
        let mut report = self.report(issues);
        if self.args.show_all {
            self.levels.apply(&mut report.findings);
            return Ok(report);
        }
        // Without the rest of the project, a link into it cannot be seen to be broken.
        let sees_links = self.reads_project || is_whole(&self.named);
        let complete = self
            .checks
            .iter()
            .filter(|it| sees_links || it.group != Group::Project);
        let names = self.named.iter().map(|named| named.name.clone());
        let scope = Scope {
            rules: complete.map(|check| check.rule).collect(),
            files: if is_whole(&self.named) {
                Files::All
            } else {
                Files::Only(names.collect())
            },
            matching: Matching::OncePerFile,
        };
        (self.args.reporting).settle(&mut report, &self.levels, &self.set.root, scope)?;
        Ok(report)
    }

    fn against_known_issues(&self) -> miette::Result<Report> {
        let (args, set) = (self.args, &self.set);
        let known = KnownIssues::load(&set.root)?;
        let links = Links::new(set, known.pages());
        let mut issues = self.check(&links)?;
        let mut notes = Vec::from_iter(known_issues::unbuilt_note(&links));
        let mut stale = Vec::new();
        if args.regen {
            let lines = counted(known.regenerate(&mut issues, set)?, "line");
            notes.push(format!("{KNOWN_ISSUES} now has {lines} of known problems"));
        } else if self.named.iter().all(|named| !named.is_folder) {
            // As podcheck.t does, show all the problems of files that are named.
        } else if args.show_all {
            known.excuse(&mut issues, set, Trust::Unlimited);
        } else {
            known.excuse(&mut issues, set, Trust::All);
            let was_sought = |kind: &str| pod::looks_for(&self.levels, kind);
            stale = known.stale(&issues, set, was_sought, is_whole(&self.named));
        }
        let mut report = self.report(issues);
        report.notes.append(&mut notes);
        report.findings.append(&mut stale);
        self.levels.apply(&mut report.findings);
        Ok(report)
    }

    fn check(&self, links: &Links<'_>) -> miette::Result<Vec<Issue>> {
        let issues = pod::run(&self.set, links, &self.checks);
        if issues.is_empty() && !self.set.checked().any(|pod| pod.document().has_content()) {
            let paths: Vec<_> = self
                .args
                .paths
                .iter()
                .map(|it| it.display().to_string())
                .collect();
            bail!("there is no POD in {}", paths.join(", "));
        }
        Ok(issues)
    }

    fn report(&self, issues: Vec<Issue>) -> Report {
        let (pods, blank): (Vec<_>, Vec<_>) = self
            .set
            .checked()
            .partition(|pod| pod.document().has_content());
        let notes = blank
            .iter()
            .map(|pod| format!("{} holds no POD", pod.source.name()));
        Report {
            findings: issues.into_iter().map(|issue| issue.finding).collect(),
            passed: Vec::new(),
            notes: notes
                .chain(self.set.unread.iter().map(ToString::to_string))
                .collect(),
            totals: vec![("files", pods.len())],
            coverage: format!("checked the POD of {}", counted(pods.len(), "file")),
            repository_prefix: repository_prefix(&self.set.root),
        }
    }

    fn passed(&self, report: &Report) -> Vec<String> {
        let standing = report.findings.iter().filter(|it| it.excuse.is_none());
        let faulty: HashSet<&str> = standing.map(|finding| finding.place.file()).collect();
        let files = self.set.checked().map(|pod| pod.source.name());
        let sound = files.filter(|file| !faulty.contains(file));
        sound.map(|file| format!("POD of {file}")).collect()
    }
}
