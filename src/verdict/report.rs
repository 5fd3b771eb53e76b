//! The result of a run, in no output format yet.

use crate::rules::Finding;

/// All that an output format has to show.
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

impl Report {
    /// Whether there is an error that nothing excuses.
    pub fn has_failure(&self) -> bool {
        self.findings.iter().any(Finding::is_failure)
    }
}
