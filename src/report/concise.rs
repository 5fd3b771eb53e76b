//! One line to a finding, as compilers write them and editors read them.

use std::io::{self, Write};

use super::places::also_at;
use crate::terminal::printable;
use crate::verdict::Report;

pub(super) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    for finding in report.standing() {
        let start = finding.place.start();
        write!(
            out,
            "{}:{}:{}: {}: {}",
            printable(finding.place.file()),
            start.line,
            start.column,
            finding.severity.name(),
            printable(&finding.headline),
        )?;
        if let Some(others) = also_at(finding) {
            write!(out, " ({others})")?;
        }
        writeln!(out, " [{}]", finding.rule.name)?;
    }
    report.write_ending(out)
}
