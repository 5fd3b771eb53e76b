//! Perl's `t/porting/known_pod_issues.dat`: how many problems of each kind each pod may have, and
//! the pages outside the tree that links may lead to.

mod syntax;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::podcheck::pods::{KNOWN_ISSUES, PodSet, Scrutiny};
use crate::podcheck::rules::Issue;
use crate::rules::{Excuse, Finding, Severity, stale_exception};
use crate::source::{Place, Source, write_atomically};
use syntax::{Allowance, Contents, Line};

/// The list of a Perl tree.
#[derive(Debug)]
pub(crate) struct KnownIssues {
    path: PathBuf,
    source: Arc<Source>,
    contents: Contents,
}

/// How much of the list a run goes by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trust {
    All,
    /// Only the lines that accept any number of problems.
    Unlimited,
}

/// A file, by the list's name for it, and a kind of problem.
type Key = (String, String);

impl KnownIssues {
    /// A list that is missing is empty.
    pub fn load(root: &Path) -> miette::Result<Self> {
        let path = root.join(KNOWN_ISSUES);
        let source = match Source::read(&path, KNOWN_ISSUES) {
            Err(error) if error.is_not_found() => Source::new(KNOWN_ISSUES, ""),
            result => result?,
        };
        source.refuse_conflict()?;
        let contents = syntax::parse(&source)?;
        let source = Arc::new(source);
        Ok(Self {
            path,
            source,
            contents,
        })
    }

    /// The pages outside the tree.
    pub fn pages(&self) -> impl Iterator<Item = &str> {
        self.contents.pages.iter().map(String::as_str)
    }

    /// Adds pages to the file, and says how many of them are new.
    pub fn add_pages(mut self, pages: &[String]) -> miette::Result<usize> {
        if let Some(page) = pages.iter().find(|page| !syntax::is_page_name(page)) {
            miette::bail!(
                help = "write a module as Some::Module, and a manual page as crontab(5)",
                "\"{page}\" is not the name of a module or a manual page"
            );
        }
        let before = self.contents.pages.len();
        self.contents.pages.extend(pages.iter().cloned());
        self.save()?;
        Ok(self.contents.pages.len() - before)
    }

    /// The number of problems of each kind, and the files that may have any number of some kind.
    pub fn counts(&self) -> (BTreeMap<String, usize>, BTreeSet<String>) {
        let (mut counts, mut unlimited) = (BTreeMap::new(), BTreeSet::new());
        for line in &self.contents.lines {
            match line.allowance {
                Allowance::Any => _ = unlimited.insert(line.file.clone()),
                Allowance::UpTo(count) => {
                    *counts.entry(line.kind.clone()).or_default() += count as usize;
                }
            }
        }
        (counts, unlimited)
    }

    /// Excuses the problems of each kind in each file, unless there are more than the list knows:
    /// then it cannot tell which are new, and all of them stand.
    pub fn excuse(&self, issues: &mut [Issue], set: &PodSet, trust: Trust) {
        let names = FileNames::new(set, trust);
        let lines = self.by_key();
        for (key, issues) in names.group(issues.iter_mut()) {
            let found = issues.len();
            let allowance = lines.get(&key).map(|line| line.allowance);
            for Issue { finding, .. } in issues {
                match (allowance, trust) {
                    (Some(Allowance::Any), _) => finding.excuse = Some(Excuse::Exception),
                    (Some(Allowance::UpTo(known)), Trust::All) if found <= known as usize => {
                        finding.excuse = Some(Excuse::Exception);
                    }
                    (Some(Allowance::UpTo(known @ 1..)), Trust::All) => {
                        let note = format!("the file has {found} of these, and {known} known");
                        let help = finding.help.take().into_iter().chain([note]);
                        finding.help = Some(help.collect::<Vec<_>>().join("\n"));
                    }
                    _ => {}
                }
            }
        }
    }

    /// Findings for the lines that count too many problems, among the kinds that `was_sought`.
    /// After a run on the `whole_tree`, also for those whose file is gone.
    pub fn stale(
        &self,
        issues: &[Issue],
        set: &PodSet,
        was_sought: impl Fn(&str) -> bool,
        whole_tree: bool,
    ) -> Vec<Finding> {
        let names = FileNames::new(set, Trust::All);
        let found = names.group(issues.iter());
        let full = set.checked().filter(|pod| pod.scrutiny == Scrutiny::Full);
        let checked: BTreeSet<_> = full.map(|pod| names.of(pod.source.name())).collect();
        let stale = self.by_key().into_iter().filter_map(|(key, line)| {
            let Line { file, kind, .. } = line;
            let (headline, severity) = match line.allowance {
                Allowance::UpTo(known) if checked.contains(file) && was_sought(kind) => {
                    let found = found.get(&key).map_or(0, Vec::len);
                    let headline = format!("{file} has {found} of the {known} known \"{kind}\"");
                    (found < known as usize).then_some((headline, Severity::Warning))?
                }
                // podcheck.t fails on these.
                _ if whole_tree && !checked.contains(file) && !names.is_unbuilt(file) => (
                    format!("{file} is not among the pods that are checked"),
                    Severity::Error,
                ),
                _ => return None,
            };
            let place = Place::new(&self.source, line.span);
            let finding = (stale_exception::RULE)
                .finding(place.clone(), format!("{file}: {kind}"), headline)
                .label(place, "out of date")
                .help("run diagcheck pod check --regen");
            Some(Finding {
                severity,
                ..finding
            })
        });
        stale.collect()
    }

    /// Rewrites the file to accept just these issues, and excuses them. The lines for pages that
    /// have not been generated stay.
    pub fn regenerate(mut self, issues: &mut [Issue], set: &PodSet) -> miette::Result<usize> {
        let names = FileNames::new(set, Trust::All);
        let old = self.by_key();
        let unbuilt = old.values().filter(|line| names.is_unbuilt(&line.file));
        let mut lines: Vec<Line> = unbuilt.map(|&line| line.clone()).collect();
        for (key, issues) in names.group(issues.iter_mut()) {
            let allowance = match old.get(&key).map(|line| line.allowance) {
                Some(Allowance::Any) => Allowance::Any,
                _ => Allowance::UpTo(issues.len() as u32),
            };
            lines.push(Line::new(key.0, key.1, allowance));
            for issue in issues {
                issue.finding.excuse = Some(Excuse::Exception);
            }
        }
        lines.sort_by_cached_key(Line::sort_key);
        self.contents.lines = lines;
        self.save()?;
        Ok(self.contents.lines.len())
    }

    fn by_key(&self) -> BTreeMap<Key, &Line> {
        let lines = self.contents.lines.iter();
        lines
            .map(|line| ((line.file.clone(), line.kind.clone()), line))
            .collect()
    }

    fn save(&self) -> miette::Result<()> {
        let text = syntax::write(&self.contents);
        if text != self.source.text() {
            write_atomically(&self.path, text.as_bytes())?;
        }
        Ok(())
    }
}

/// What the list calls the files of a tree.
///
/// It is kept for a built tree, where `README.linux` is checked as its copy `pod/perllinux.pod`.
/// The same lines should do for a tree that is not built.
struct FileNames<'s> {
    set: &'s PodSet,
    /// The copies that the build would make, by their originals.
    copies: BTreeMap<&'s str, String>,
    present: BTreeSet<String>,
}

impl<'s> FileNames<'s> {
    fn new(set: &'s PodSet, trust: Trust) -> Self {
        let files = set.all().iter().map(|pod| pod.source.name());
        let present: BTreeSet<String> = files.clone().map(str::to_lowercase).collect();
        let copy = |file: &'s str| {
            let copy = format!(
                "pod/perl{}.pod",
                file.strip_prefix("README.")?.to_lowercase()
            );
            (trust == Trust::All && !present.contains(&copy)).then_some((file, copy))
        };
        let copies = files.filter_map(copy).collect();
        Self {
            set,
            copies,
            present,
        }
    }

    fn of(&self, file: &str) -> String {
        let copy = self.copies.get(file).cloned();
        copy.unwrap_or_else(|| file.to_lowercase())
    }

    fn is_unbuilt(&self, file: &str) -> bool {
        let tree = self.set.perl_tree.as_ref();
        !self.present.contains(file) && tree.is_some_and(|tree| tree.generates_file(file))
    }

    /// Sorts issues by their keys, leaving out the kinds that the list has no name for.
    fn group<T: Deref<Target = Issue>>(
        &self,
        items: impl Iterator<Item = T>,
    ) -> BTreeMap<Key, Vec<T>> {
        let mut groups: BTreeMap<Key, Vec<T>> = BTreeMap::new();
        for item in items {
            let Issue { finding, kind } = &*item;
            let key = (self.of(finding.place.file()), kind.clone());
            if syntax::is_field(&key.0) && syntax::is_field(&key.1) {
                groups.entry(key).or_default().push(item);
            }
        }
        groups
    }
}
