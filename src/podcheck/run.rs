//! One run, from its paths to its outcome.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::PathBuf;

use miette::bail;

use super::known_issues::{KnownIssues, Trust};
use super::options::{Options, Task};
use super::pods::{KNOWN_ISSUES, Named, PerlTree, PodSet};
use super::rules::{self, Check, Group, Issue, Links};
use crate::baseline::{self, Files, Matching, Scope};
use crate::project::{Project, Request, Root, repository_prefix};
use crate::rules::Levels;
use crate::source::Lock;
use crate::verdict::Report;
use crate::wording::counted;

/// What came of a [`Task`].
#[derive(Debug)]
pub(crate) enum Outcome {
    Checked(Report),
    Counted {
        /// How many problems of each kind are known.
        kinds: BTreeMap<String, usize>,
        /// The files that may have any number of some kind, which are not counted.
        unlimited: BTreeSet<String>,
    },
    /// How many of the pages were new.
    LinksAdded(usize),
}

/// A check, once its files are read.
struct Run<'a> {
    paths: &'a [PathBuf],
    options: &'a Options,
    named: Vec<Named>,
    set: PodSet,
    levels: Levels,
    checks: Vec<&'static Check>,
    reads_project: bool,
}

/// Does the task of `options` on these files and folders.
pub(crate) fn run(paths: &[PathBuf], options: &Options) -> miette::Result<Outcome> {
    let project = Project::open(&Request {
        paths: paths.to_vec(),
        config: options.config.clone(),
        ..Request::default()
    })?;
    let root = project.root.path();
    let tree = PerlTree::at(root)?;
    options.refuse_misplaced(tree.is_some())?;
    let changes_list = matches!(options.task, Task::Regenerate | Task::AddLinks(_));
    let _lock = Lock::on(changes_list.then(|| root.join(KNOWN_ISSUES)))?;
    Ok(match &options.task {
        Task::Check | Task::Regenerate => {
            Outcome::Checked(Run::load(&project, tree, paths, options)?.finish()?)
        }
        Task::Count => {
            let known = KnownIssues::load(root)?;
            let (kinds, unlimited) = known.counts();
            Outcome::Counted { kinds, unlimited }
        }
        Task::AddLinks(pages) => Outcome::LinksAdded(KnownIssues::load(root)?.add_pages(pages)?),
    })
}

impl<'a> Run<'a> {
    fn load(
        project: &Project,
        mut tree: Option<PerlTree>,
        paths: &'a [PathBuf],
        options: &'a Options,
    ) -> miette::Result<Self> {
        let named = Named::all(project);
        if options.task == Task::Regenerate && !is_whole(&named) {
            bail!(
                help = "run it at the top of the tree, or name that folder",
                "--regen has to check the whole tree"
            );
        }
        if let Some(tree) = &mut tree {
            (tree.checks_cpan, tree.checks_deltas) = (options.cpan, options.deltas);
        }
        let levels = options.levels(project, tree.is_some())?;
        let reads_project = !options.syntax_only && (tree.is_some() || is_project(&project.root));
        Ok(Self {
            set: PodSet::load(project, tree, &named, reads_project)?,
            checks: options.checks(&levels),
            paths,
            options,
            named,
            levels,
            reads_project,
        })
    }

    fn finish(self) -> miette::Result<Report> {
        let mut report = if self.set.perl_tree.is_some() && !self.options.syntax_only {
            self.against_known_issues()?
        } else {
            self.against_baseline()?
        };
        report.passed = self.passed(&report);
        // Freeing the trees is a tenth of the work, and nobody need wait for it.
        rayon::spawn(move || drop(self.set));
        Ok(report)
    }

    fn against_baseline(&self) -> miette::Result<Report> {
        let issues = self.check(&Links::new(&self.set, []))?;
        let mut report = self.report(issues);
        if self.options.show_all {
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
        (self.options.grading).settle(&mut report, &self.levels, &self.set.root, scope)?;
        Ok(report)
    }

    fn against_known_issues(&self) -> miette::Result<Report> {
        let (options, set) = (self.options, &self.set);
        let known = KnownIssues::load(&set.root)?;
        let links = Links::new(set, known.pages());
        let mut issues = self.check(&links)?;
        let mut notes = Vec::from_iter(unbuilt_note(&links));
        let mut stale = Vec::new();
        if options.task == Task::Regenerate {
            let lines = counted(known.regenerate(&mut issues, set)?, "line");
            notes.push(format!("{KNOWN_ISSUES} now has {lines} of known problems"));
        } else if self.named.iter().all(|named| !named.is_folder) {
            // As podcheck.t does, show all the problems of files that are named.
        } else if options.show_all {
            known.excuse(&mut issues, set, Trust::Unlimited);
        } else {
            known.excuse(&mut issues, set, Trust::All);
            let was_sought = |kind: &str| rules::looks_for(&self.levels, kind);
            stale = known.stale(&issues, set, was_sought, is_whole(&self.named));
        }
        let mut report = self.report(issues);
        report.notes.append(&mut notes);
        report.findings.append(&mut stale);
        self.levels.apply(&mut report.findings);
        Ok(report)
    }

    fn check(&self, links: &Links<'_>) -> miette::Result<Vec<Issue>> {
        let issues = rules::run(&self.set, links, &self.checks);
        if issues.is_empty() && !self.set.checked().any(|pod| pod.document().has_content()) {
            let paths: Vec<_> = self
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

/// Whether `root` is the top of a project, and not just the folder that some file is in.
fn is_project(root: &Root) -> bool {
    let marks = [baseline::FILE_NAME, ".git"];
    root.is_marked || marks.iter().any(|mark| root.existing(mark).is_some())
}

fn is_whole(named: &[Named]) -> bool {
    named.iter().any(|named| named.name.is_empty())
}

/// Says once what would else be said of each link to a page that the build generates.
fn unbuilt_note(links: &Links<'_>) -> Option<String> {
    let (pages, count) = links.absent_pages();
    (count > 0).then(|| {
        let (links, pages) = (counted(count, "link"), Vec::from_iter(pages).join(", "));
        format!("the tree is not built, so {links} to generated pages went unchecked: {pages}")
    })
}
