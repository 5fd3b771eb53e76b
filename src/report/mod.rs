//! Findings as text, one file to an output format.

mod concise;
mod excerpt;
mod github;
mod json;
mod line_hash;
pub(crate) mod listing;
pub(crate) mod page;
mod pretty;
mod sarif;
mod summary;
mod tap;
#[cfg(test)]
mod tests;

use std::hash::Hasher;
use std::io::{self, Write};

use fnv::FnvHasher;

use crate::pod::html::encode_path;
use crate::rules::{Finding, Severity};
use crate::source::{Place, name_as_bytes};
use crate::terminal::printable;
use crate::verdict::Report;
use crate::wording::counted;

pub(crate) use json::write_json;
pub(crate) use pretty::{Colors, render_failure};

/// How many of a finding's other places are named in the formats that people read.
const RELATED_SHOWN: usize = 4;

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

/// The choices that some formats have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    /// For the pretty format.
    pub colors: Colors,
    /// Whether SARIF has the excused findings too.
    pub sarif_excused: bool,
}

/// How many findings count as what.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Counts {
    errors: usize,
    warnings: usize,
    excused: usize,
}

impl Report {
    /// Writes the report.
    pub fn write(&self, out: &mut dyn Write, format: Format, style: Style) -> io::Result<()> {
        match format {
            Format::Pretty => pretty::write(out, self, style.colors),
            Format::Concise => concise::write(out, self),
            Format::Json => json::write(out, self),
            Format::Sarif => sarif::write(out, self, style.sarif_excused),
            Format::Github => github::write(out, self),
            Format::Tap => tap::write(out, self),
        }
    }

    /// The findings that nothing excuses.
    fn standing(&self) -> impl Iterator<Item = &Finding> {
        let findings = self.findings.iter();
        findings.filter(|finding| finding.excuse.is_none())
    }

    fn counts(&self) -> Counts {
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
    fn summary(&self) -> Vec<(&'static str, usize)> {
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
    fn last_line(&self) -> String {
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
    fn write_ending(&self, out: &mut dyn Write) -> io::Result<()> {
        for note in &self.notes {
            writeln!(out, "note: {}", printable(note))?;
        }
        writeln!(out, "{}", self.last_line())
    }
}

/// Names the first few of a finding's other places, if it has any.
fn also_at(finding: &Finding) -> Option<String> {
    let (shown, rest) = (finding.related).split_at(finding.related.len().min(RELATED_SHOWN));
    let places: Vec<_> = shown.iter().map(ToString::to_string).collect();
    let places = places.join(", ");
    let places = printable(&places);
    match (shown.len(), rest.len()) {
        (0, _) => None,
        (_, 0) => Some(format!("also at {places}")),
        (_, more) => Some(format!("also at {places} and {more} more")),
    }
}

/// The lines that follow a headline in a format with no excerpts.
fn details(finding: &Finding) -> impl Iterator<Item = String> {
    let help = finding.help.iter().map(|help| format!("help: {help}"));
    also_at(finding).into_iter().chain(help)
}

/// The way to a file from the top of its repository, as part of a URL.
fn url_path(repository_prefix: &str, place: &Place) -> String {
    encode_path(name_as_bytes(&[repository_prefix, place.file()].concat()))
}

/// A hash that may be stored: FNV is fixed for good, which the standard library's is not.
fn stable_hash(parts: &[&str]) -> u64 {
    let mut hasher = FnvHasher::default();
    for part in parts {
        hasher.write(part.as_bytes());
        hasher.write(&[0]);
    }
    hasher.finish()
}
