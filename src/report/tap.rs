//! The Test Anything Protocol, as `prove` reads it.
//!
//! There is no version line: nothing here needs version 13, and older harnesses reject it.

use std::io::{self, Write};

use super::places::details;
use crate::rules::{Excuse, Finding};
use crate::terminal::printable;
use crate::verdict::Report;

pub(super) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    // A plan of no tests would read as a skipped run, not a clean one.
    let nothing_found = ["nothing to report".to_owned()];
    let passed = if report.passed.is_empty() && report.findings.is_empty() {
        &nothing_found[..]
    } else {
        &report.passed
    };
    writeln!(out, "1..{}", passed.len() + report.findings.len())?;
    for (number, description) in (1..).zip(passed) {
        writeln!(out, "ok {number} - {}", escape(description))?;
    }
    for (number, finding) in (passed.len() + 1..).zip(&report.findings) {
        write_finding(out, number, finding)?;
    }
    for note in &report.notes {
        writeln!(out, "# note: {}", printable(note))?;
    }
    writeln!(out, "# {}", report.last_line())
}

fn write_finding(out: &mut dyn Write, number: usize, finding: &Finding) -> io::Result<()> {
    let description = escape(&format!(
        "{}: {}: {} [{}]",
        finding.place,
        finding.severity.name(),
        finding.headline,
        finding.rule.name,
    ));
    if let Some(excuse) = finding.excuse {
        let reason = match excuse {
            Excuse::Exception => "a listed exception",
            Excuse::Baseline => "in the baseline",
        };
        return writeln!(out, "not ok {number} - {description} # TODO {reason}");
    }
    let verdict = if finding.is_failure() { "not ok" } else { "ok" };
    writeln!(out, "{verdict} {number} - {description}")?;
    for detail in details(finding) {
        for line in detail.lines() {
            writeln!(out, "{}", format!("#   {}", printable(line)).trim_end())?;
        }
    }
    Ok(())
}

/// A bare `#` would start a directive, and a message could then pass itself off as a TODO.
fn escape(description: &str) -> String {
    printable(&description.replace('\\', r"\\").replace('#', r"\#")).into_owned()
}
