//! Findings as text, one file to an output format.

mod concise;
mod counts;
mod excerpt;
mod github;
mod json;
mod line_hash;
pub(crate) mod listing;
pub(crate) mod page;
mod places;
mod pretty;
mod sarif;
mod stable_hash;
mod summary;
mod tap;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

use crate::verdict::Report;
use stable_hash::stable_hash;

pub(crate) use pretty::{Colors, render_failure};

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
}
