//! The output of `diagcheck list`.

use std::io::{self, Write};

use rayon::prelude::*;
use serde::Serialize;

use crate::coverage::Row;
use crate::scan::Content;
use crate::source::Place;
use crate::terminal::{printable, printable_json};

/// How a list is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// One line a site: file:line:column: status: message
    #[default]
    Text,
    /// JSON, for scripts
    Json,
}

#[derive(Serialize)]
struct Listing<'r> {
    version: u32,
    sites: Vec<Site<'r>>,
}

#[derive(Serialize)]
struct Site<'r> {
    file: &'r str,
    line: usize,
    column: usize,
    end_line: usize,
    function: &'r str,
    message: Option<&'r str>,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// The message's own text, where `message` is that of its family.
    #[serde(skip_serializing_if = "Option::is_none")]
    wording: Option<&'r str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    readings: Vec<&'r str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    origin: Option<Origin<'r>>,
}

#[derive(Serialize)]
struct Origin<'r> {
    file: &'r str,
    line: usize,
}

pub(crate) fn write(out: &mut dyn Write, rows: &[&Row], format: Format) -> io::Result<()> {
    let sites = rows.par_iter().with_min_len(1024).map(|row| Site::new(row));
    if format == Format::Json {
        let json = serde_json::to_string_pretty(&Listing {
            version: 1,
            sites: sites.collect(),
        })?;
        return writeln!(out, "{}", printable_json(&json));
    }
    let lines: Vec<_> = sites.map(|site| site.line()).collect();
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))
}

impl<'r> Site<'r> {
    fn line(&self) -> String {
        let Self {
            file,
            line,
            column,
            function,
            status,
            ..
        } = self;
        let reason = self
            .reason
            .as_ref()
            .map(|reason| format!(" ({reason})"))
            .unwrap_or_default();
        let text = self
            .message
            .map_or_else(|| format!("{function}(...)"), String::from);
        printable(&format!("{file}:{line}:{column}: {status}{reason}: {text}")).into_owned()
    }

    fn new(row: &Row<'r>) -> Self {
        let (site, start) = (row.site, row.site.name.start());
        let origin = |place: &'r Place| Origin {
            file: place.file(),
            line: place.line(),
        };
        Self {
            file: site.name.file(),
            line: start.line,
            column: start.column,
            end_line: site.end_line(),
            function: &site.function,
            message: row.message().map(|message| message.text()),
            status: row.status.name(),
            reason: match site.content {
                Content::Skipped(_, reason) => Some(reason.to_string()),
                _ => None,
            },
            wording: row
                .variant
                .filter(|it| it.family.is_some())
                .map(|it| it.wording.text()),
            readings: row.readings().iter().map(|it| it.text.text()).collect(),
            origin: site.origin.as_ref().map(origin),
        }
    }
}
