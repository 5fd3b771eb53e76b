//! Findings as text, one file to an output format.

use crate::rules::Finding;

/// How findings are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Source excerpts with labels and advice
    #[default]
    Pretty,
    /// One line a finding: file:line:column: ...
    Concise,
    /// JSON, for scripts
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
    /// The Test Anything Protocol, for prove
    Tap,
}

/// The result of a check, ready to be written.
#[derive(Debug)]
pub(crate) struct Report {
    /// In report order, with the excused ones, which only some formats show.
    pub findings: Vec<Finding>,
    /// What was checked and found right. TAP shows each as a passing test.
    pub passed: Vec<String>,
    /// Remarks on the run as a whole, each said once.
    pub notes: Vec<String>,
    /// The figures for JSON's `summary`, to which the counts of errors and warnings are added.
    pub totals: Vec<(&'static str, usize)>,
    /// What was covered, as one line. It closes the formats that people read.
    pub coverage: String,
    /// The root as seen from the top of its repository, for formats whose paths start there.
    /// It is empty or ends in `/`.
    pub repository_prefix: String,
}
