//! Every finding in one Markdown table, for the summary of a job on GitHub Actions.

use std::fmt::Write;

use super::places::also_at;
use crate::rules::{Finding, Severity};
use crate::terminal::printable;
use crate::verdict::Report;

/// GitHub drops a summary of over 1 MiB whole. The rest is room for the lines around the rows.
const MAX_ROW_BYTES: usize = 1_000_000;

impl Report {
    /// The totals, the notes, and the findings that nothing excuses, errors first.
    pub fn to_markdown(&self) -> String {
        let mut text = format!("### diagcheck\n\n{}\n\n", plain(&self.last_line()));
        for note in &self.notes {
            let _ = writeln!(text, "Note: {}\n", plain(note));
        }
        let mut findings: Vec<_> = self.standing().collect();
        if findings.is_empty() {
            return text;
        }
        findings.sort_by_key(|finding| finding.severity != Severity::Error);
        text += "| Place | Level | Rule | Finding |\n|---|---|---|---|\n";
        for (shown, finding) in findings.iter().enumerate() {
            let row = row(finding, &self.repository_prefix);
            if text.len() + row.len() > MAX_ROW_BYTES {
                let rest = findings.len() - shown;
                let _ = writeln!(text, "\nThere is no room for the other {rest}.");
                break;
            }
            text += &row;
        }
        text + "\n"
    }
}

fn row(finding: &Finding, prefix: &str) -> String {
    let others = also_at(finding).map(|others| format!(" ({others})"));
    format!(
        "| {} | {} | {} | {} |\n",
        plain(&format!("{prefix}{}", finding.place)),
        finding.severity.name(),
        finding.rule.name,
        plain(&format!(
            "{}{}",
            finding.headline,
            others.unwrap_or_default()
        )),
    )
}

/// `text` on one line, with a backslash before each sign that could be markup.
fn plain(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text).chars() {
        if r"\`*_~[]<>&|$#@:".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}
