//! JSON for scripts. Its fields are a promise: see docs/formats.md.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use crate::rules::{Finding, Severity};
use crate::source::Place;
use crate::terminal::printable_json;
use crate::verdict::Report;

const VERSION: u32 = 1;

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    #[serde(serialize_with = "as_object")]
    summary: Vec<(&'static str, usize)>,
    notes: &'a [String],
    findings: Vec<JsonFinding<'a>>,
}

#[derive(Serialize)]
struct JsonFinding<'a> {
    rule: &'static str,
    severity: Severity,
    subject: &'a str,
    headline: &'a str,
    #[serde(flatten)]
    location: Location<'a>,
    labels: Vec<JsonLabel<'a>>,
    related: Vec<Location<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    related_subjects: &'a [String],
    help: Option<&'a str>,
}

#[derive(Serialize)]
struct JsonLabel<'a> {
    text: &'a str,
    #[serde(flatten)]
    location: Location<'a>,
}

#[derive(Serialize)]
struct Location<'a> {
    file: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

pub(super) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let document = Document {
        version: VERSION,
        summary: report.summary(),
        notes: &report.notes,
        findings: report.standing().map(JsonFinding::of).collect(),
    };
    write_json(out, &document)
}

/// Writes `value` as indented JSON that is safe to show on a terminal.
pub(crate) fn write_json(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    let json = serde_json::to_string_pretty(value)?;
    writeln!(out, "{}", printable_json(&json))
}

fn as_object<S: Serializer>(pairs: &[(&str, usize)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().copied())
}

impl<'a> JsonFinding<'a> {
    fn of(finding: &'a Finding) -> Self {
        let labels = finding.labels.iter().map(|label| JsonLabel {
            text: &label.text,
            location: Location::of(&label.place),
        });
        Self {
            rule: finding.rule.name,
            severity: finding.severity,
            subject: &finding.subject,
            headline: &finding.headline,
            location: Location::of(&finding.place),
            labels: labels.collect(),
            related_subjects: &finding.related_subjects,
            related: finding.related.iter().map(Location::of).collect(),
            help: finding.help.as_deref(),
        }
    }
}

impl<'a> Location<'a> {
    fn of(place: &'a Place) -> Self {
        let (start, end) = (place.start(), place.end());
        Self {
            file: place.file(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    }
}
