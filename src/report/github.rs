//! Workflow commands, which GitHub Actions shows as notes on the lines of a pull request.

use std::io::{self, Write};

use super::places::details;
use crate::terminal::printable_lines;
use crate::verdict::Report;

pub(super) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    for finding in report.standing() {
        let (start, end) = (finding.place.start(), finding.place.end());
        let file = format!("{}{}", report.repository_prefix, finding.place.file());
        write!(
            out,
            "::{} file={},line={},endLine={}",
            finding.severity.name(),
            escape_property(&file),
            start.line,
            end.line,
        )?;
        // GitHub takes columns only for a note on one line.
        if start.line == end.line {
            write!(out, ",col={},endColumn={}", start.column, end.column)?;
        }
        // The log shows only the text, and is all there is past the first ten notes of a level.
        let mut lines = vec![format!("{file}:{}: {}", start.line, finding.headline)];
        lines.extend(details(finding));
        let message = escape_message(&lines.join("\n"));
        writeln!(out, ",title={}::{message}", finding.rule.name)?;
    }
    for note in &report.notes {
        writeln!(out, "::notice title=diagcheck::{}", escape_message(note))?;
    }
    writeln!(out, "{}", report.last_line())
}

fn escape_message(text: &str) -> String {
    let text = text.replace('%', "%25");
    printable_lines(&text.replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}

fn escape_property(text: &str) -> String {
    escape_message(text).replace(':', "%3A").replace(',', "%2C")
}
