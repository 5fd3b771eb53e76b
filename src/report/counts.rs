//! The counts of findings, with which a report ends.

use std::io::{self, Write};

use crate::rules::{Finding, Severity};
use crate::terminal::printable;
use crate::verdict::Report;
use crate::wording::counted;

/// How many findings count as what.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Counts {
    pub errors: usize,
    pub warnings: usize,
    pub excused: usize,
}

impl Report {
    /// The findings that nothing excuses.
    pub(super) fn standing(&self) -> impl Iterator<Item = &Finding> {
        let findings = self.findings.iter();
        findings.filter(|finding| finding.excuse.is_none())
    }

    pub(super) fn counts(&self) -> Counts {
        let mut counts = Counts::default();
        for finding in &self.findings {
            match (finding.excuse, finding.severity) {
                (Some(_), _) => counts.excused += 1,
                (None, Severity::Error) => counts.errors += 1,
                (None, Severity::Warning) => counts.warnings += 1,
            }
        }
        counts
    }

    /// The totals and the counts of findings, by name.
    pub(super) fn summary(&self) -> Vec<(&'static str, usize)> {
        let Counts {
            errors,
            warnings,
            excused,
        } = self.counts();
        let counts = [
            ("errors", errors),
            ("warnings", warnings),
            ("excused", excused),
        ];
        self.totals.iter().copied().chain(counts).collect()
    }

    /// The coverage and the counts of findings.
    pub(super) fn last_line(&self) -> String {
        let counts = self.counts();
        let mut line = format!(
            "{}; {}, {}",
            printable(self.coverage.trim_end_matches('.')),
            counted(counts.errors, "error"),
            counted(counts.warnings, "warning"),
        );
        if counts.excused > 0 {
            line += &format!(", {} excused", counts.excused);
        }
        line
    }

    /// Ends a format that people read.
    pub(super) fn write_ending(&self, out: &mut dyn Write) -> io::Result<()> {
        for note in &self.notes {
            writeln!(out, "note: {}", printable(note))?;
        }
        writeln!(out, "{}", self.last_line())
    }
}
