//! The findings that a project accepts for now, kept in `diagcheck-baseline.txt`.
//!
//! `check` and `pod check` share the file, and either may run on part of a project. So a run
//! states its [`Scope`], and what lies outside it is left alone.

mod syntax;
#[cfg(test)]
mod tests;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::rules::{Excuse, Finding, Rule, stale_exception};
use crate::source::{Place, Source, name_as_bytes, write_atomically};
use syntax::Line;

/// The name of the baseline, in the root.
pub(crate) const FILE_NAME: &str = "diagcheck-baseline.txt";

/// What a run looked at.
#[derive(Debug)]
pub(crate) struct Scope {
    /// The rules that it ran.
    pub rules: Vec<&'static Rule>,
    pub files: Files,
    pub matching: Matching,
}

/// The files that a run covered.
#[derive(Debug)]
pub(crate) enum Files {
    /// The whole project, so also the files that it no longer has.
    All,
    /// These files and folders, by their paths from the root with `/`.
    Only(HashSet<String>),
}

/// Which findings a line accepts, of those with its rule and subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Matching {
    /// All of them: a message is the same one when it moves to another file.
    Anywhere,
    /// One, in the line's own file: the same slip in POD elsewhere, or once more, is a new one.
    OncePerFile,
}

/// A project's baseline. It is empty if the project has none.
#[derive(Debug)]
pub(crate) struct Baseline {
    path: PathBuf,
    source: Arc<Source>,
    lines: Vec<Line>,
}

/// What an update did, in lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Update {
    pub added: usize,
    pub removed: usize,
}

impl Baseline {
    pub fn load(root: &Path) -> miette::Result<Self> {
        let path = root.join(FILE_NAME);
        let source = match Source::read(&path, FILE_NAME) {
            Err(error) if error.is_not_found() => Source::new(FILE_NAME, ""),
            result => result?,
        };
        source.refuse_conflict()?;
        let lines = syntax::parse(&source).map_err(|error| *error)?;
        let source = Arc::new(source);
        Ok(Self {
            path,
            source,
            lines,
        })
    }

    /// Excuses the findings that it accepts, and adds a finding for each line that is not needed.
    pub fn apply(&self, findings: &mut Vec<Finding>, scope: &Scope) {
        let mut is_needed = vec![false; self.lines.len()];
        for (finding, line) in self.pair(findings, scope.matching) {
            if let Some(line) = line {
                finding.excuse = Some(Excuse::Baseline);
                is_needed[line] = true;
            }
        }
        let lines = self.lines.iter().zip(is_needed);
        let stale = lines.filter(|(line, is_needed)| !is_needed && scope.covers(line));
        findings.extend(stale.map(|(line, _)| self.stale_finding(line)));
    }

    /// Rewrites the part of the file within `scope` to accept just these findings, and excuses
    /// them. Those that have an excuse already are left out.
    pub fn update(self, findings: &mut [Finding], scope: &Scope) -> miette::Result<Update> {
        let mut lines = self.lines.clone();
        for line in lines.iter_mut().filter(|line| scope.ran(line)) {
            line.files.retain(|file| !scope.files.include(file));
        }
        let mut new_lines = HashMap::new();
        for (index, (finding, line)) in self.pair(findings, scope.matching).enumerate() {
            let twin = (scope.matching == Matching::OncePerFile).then_some(index);
            let line = line.unwrap_or_else(|| {
                let key = (finding.rule.name, finding.subject.clone(), twin);
                *new_lines.entry(key).or_insert_with(|| {
                    let (rule, subject) = (finding.rule.name.into(), finding.subject.clone());
                    lines.push(Line {
                        rule,
                        subject,
                        ..Line::default()
                    });
                    lines.len() - 1
                })
            });
            lines[line].files.extend(files_of(finding, scope.matching));
            finding.excuse = Some(Excuse::Baseline);
        }
        let added = new_lines.len();
        lines.retain(|line| !line.files.is_empty());
        lines.sort();
        let text = syntax::write(&lines);
        if text != self.source.text() {
            write_atomically(&self.path, text.as_bytes())?;
        }
        let removed = self.lines.len() + added - lines.len();
        Ok(Update { added, removed })
    }

    /// Each finding that has no excuse yet, with the index of the line that accepts it.
    fn pair<'f>(
        &self,
        findings: &'f mut [Finding],
        matching: Matching,
    ) -> impl Iterator<Item = (&'f mut Finding, Option<usize>)> {
        let mut unused: HashMap<_, Vec<usize>> = HashMap::new();
        for (index, line) in self.lines.iter().enumerate().rev() {
            for file in &line.files {
                let key = matching.key(&line.rule, &line.subject, file);
                unused.entry(key).or_default().push(index);
            }
        }
        let mut accepting = move |finding: &Finding| {
            let key = matching.key(finding.rule.name, &finding.subject, finding.place.file());
            let lines = unused.get_mut(&key)?;
            match matching {
                Matching::Anywhere => lines.last().copied(),
                Matching::OncePerFile => lines.pop(),
            }
        };
        let standing = findings.iter_mut().filter(|it| it.excuse.is_none());
        standing.map(move |finding| {
            let line = accepting(finding);
            (finding, line)
        })
    }

    fn stale_finding(&self, line: &Line) -> Finding {
        let place = Place::new(&self.source, line.span);
        let Line { rule, subject, .. } = line;
        let headline = format!("the baseline no longer needs to accept {rule} for \"{subject}\"");
        stale_exception::RULE
            .finding(place.clone(), subject, headline)
            .label(place, "no finding needs this line")
            .help("delete the line, or run again with --update-baseline")
    }
}

fn files_of(finding: &Finding, matching: Matching) -> BTreeSet<String> {
    let others = match matching {
        Matching::Anywhere => &finding.related[..],
        Matching::OncePerFile => &[],
    };
    let places = std::iter::once(&finding.place).chain(others);
    places.map(|place| place.file().to_owned()).collect()
}

impl Scope {
    fn ran(&self, line: &Line) -> bool {
        self.rules.iter().any(|rule| rule.name == line.rule)
    }

    /// Whether the run would have seen the finding that `line` was written for.
    fn covers(&self, line: &Line) -> bool {
        self.ran(line) && line.files.iter().all(|file| self.files.include(file))
    }
}

impl Files {
    fn include(&self, file: &str) -> bool {
        let Self::Only(paths) = self else {
            return true;
        };
        let mut folders = file.match_indices('/').map(|(slash, _)| &file[..slash]);
        paths.contains(file) || folders.any(|folder| paths.contains(folder))
    }
}

impl Matching {
    fn key(self, rule: &str, subject: &str, file: &str) -> (String, String, Option<String>) {
        // Some baselines have U+FFFD for the bytes of a name that are not UTF-8.
        let loosely = || String::from_utf8_lossy(&name_as_bytes(file)).into_owned();
        let file = (self == Self::OncePerFile).then(loosely);
        (rule.to_owned(), subject.to_owned(), file)
    }
}
