//! What other programs get from a check: plain values, which tie them to nothing inside.

use std::fmt;
use std::path::PathBuf;

use super::checked::Checked;
use crate::coverage::{self, Coverage, Row};
use crate::rules;
use crate::source::{Place, Position};

/// What a check found. Its texts come from the project's files, and may hold control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The folder that each [`Location::file`] starts from.
    pub root: PathBuf,
    /// In order of place, without those that a baseline or a list of exceptions accepts.
    pub findings: Vec<Finding>,
    /// The rows of `diagcheck list`. A call has one for each message that it can emit.
    pub sites: Vec<Site>,
    /// How much was checked, and how much of that is documented.
    pub totals: Totals,
    /// Remarks on the run as a whole.
    pub notes: Vec<String>,
}

/// One fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The name of its rule, such as `undocumented-message`.
    pub rule: &'static str,
    /// How much it counts.
    pub severity: Severity,
    /// The message or entry that it is about, with `%s` for a value.
    pub subject: String,
    /// What is wrong, as one sentence. The wording may change.
    pub headline: String,
    /// What to do about it. The wording may change.
    pub help: Option<String>,
    /// Where it is filed. For a call this is the function's name.
    pub location: Location,
    /// The other places with the same fault.
    pub related: Vec<Location>,
}

/// How much a finding counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It is reported, and the check still passes.
    Warning,
    /// It fails the check.
    Error,
}

/// A call with one of its messages.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Site {
    /// The function, as the call spells it.
    pub function: String,
    /// Where that name stands.
    pub location: Location,
    /// The message as an entry would write it. A [dynamic](Status::Dynamic) site has none.
    pub message: Option<String>,
    /// How the message is documented.
    pub status: Status,
}

/// How the message of a site is documented.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It has an entry.
    Documented,
    /// Only a more general entry fits it.
    Covered,
    /// The project's list of exceptions lets it go without an entry.
    Excepted,
    /// It has no entry, whether or not the baseline accepts that.
    Undocumented,
    /// It needs no entry, as under `#if 0`.
    Skipped,
    /// It is known only at run time.
    Dynamic,
}

/// The counts of a check. A message counts once, however many calls emit it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// The source files that were checked.
    pub files: usize,
    /// The entries of the catalog.
    pub entries: usize,
    /// The messages that need an entry.
    pub messages: usize,
    /// The messages that have an entry.
    pub documented: usize,
    /// The messages that only a more general entry fits.
    pub covered: usize,
    /// The messages on the list of exceptions.
    pub excepted: usize,
    /// The messages that have no entry.
    pub undocumented: usize,
    /// The sites whose message is known only at run time.
    pub dynamic: usize,
}

/// A point in a file. It is displayed as `file:line:column`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Location {
    /// The path from the [root](Outcome::root), with `/`.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
}

impl Outcome {
    /// Whether no finding is an error.
    pub fn passed(&self) -> bool {
        let mut findings = self.findings.iter();
        findings.all(|finding| finding.severity != Severity::Error)
    }

    pub(super) fn of(checked: &Checked) -> Self {
        let (coverage, report) = (checked.coverage(), &checked.report);
        let standing = report.findings.iter().filter(|it| it.excuse.is_none());
        Self {
            root: checked.inputs.project.root.path().to_owned(),
            findings: standing.map(Finding::of).collect(),
            sites: coverage.rows.iter().map(Site::of).collect(),
            totals: Totals::of(&coverage),
            notes: report.notes.clone(),
        }
    }
}

impl Finding {
    fn of(finding: &rules::Finding) -> Self {
        Self {
            rule: finding.rule.name,
            severity: match finding.severity {
                rules::Severity::Warning => Severity::Warning,
                rules::Severity::Error => Severity::Error,
            },
            subject: finding.subject.clone(),
            headline: finding.headline.clone(),
            help: finding.help.clone(),
            location: Location::of(&finding.place),
            related: finding.related.iter().map(Location::of).collect(),
        }
    }
}

impl Site {
    fn of(row: &Row) -> Self {
        Self {
            function: row.site.function.clone(),
            location: Location::of(&row.site.name),
            message: row.message().map(|message| message.text().to_owned()),
            status: match row.status {
                coverage::Status::Documented => Status::Documented,
                coverage::Status::Covered => Status::Covered,
                coverage::Status::Excepted => Status::Excepted,
                coverage::Status::Undocumented => Status::Undocumented,
                coverage::Status::Skipped => Status::Skipped,
                coverage::Status::Dynamic => Status::Dynamic,
            },
        }
    }
}

impl Totals {
    fn of(coverage: &Coverage) -> Self {
        let totals = coverage::Totals::new(coverage);
        Self {
            files: totals.files,
            entries: totals.entries,
            messages: totals.all_messages(),
            documented: totals.messages(coverage::Status::Documented),
            covered: totals.messages(coverage::Status::Covered),
            excepted: totals.messages(coverage::Status::Excepted),
            undocumented: totals.messages(coverage::Status::Undocumented),
            dynamic: totals.sites(coverage::Status::Dynamic),
        }
    }
}

impl Location {
    fn of(place: &Place) -> Self {
        let Position { line, column } = place.start();
        let file = place.file().to_owned();
        Self { file, line, column }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}
