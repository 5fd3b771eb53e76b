//! Source excerpts with labels and advice, drawn by miette.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::Arc;

use miette::{Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, SourceCode};
use rayon::prelude::*;

use super::excerpt::{Excerpts, TAB_WIDTH, bare_label};
use super::places::also_at;
use crate::rules::{Finding, Label, Severity};
use crate::source::{Place, Source, Span};
use crate::terminal::{printable, printable_lines};
use crate::verdict::Report;

/// How many findings are drawn before they are written, which bounds the memory for them.
const BATCH: usize = 512;
/// A longer line of a headline or of help is shown by its two ends.
const MAX_LINE_CHARS: usize = 1000;

/// Whether output may hold colour codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colors {
    On,
    Off,
}

/// A finding or a failure as miette wants it, with all its text made printable.
#[derive(Debug, thiserror::Error)]
#[error("{headline}")]
struct Drawing {
    code: Option<String>,
    severity: Severity,
    headline: String,
    excerpts: Excerpts,
    help: Option<String>,
}

pub(super) fn write(out: &mut dyn Write, report: &Report, colors: Colors) -> io::Result<()> {
    let handler = handler(colors);
    let findings: Vec<_> = report.standing().collect();
    for batch in findings.chunks(BATCH) {
        let drawn: Vec<_> = (batch.par_iter().with_min_len(8))
            .map(|finding| Drawing::of_finding(finding).render(&handler))
            .collect();
        for text in drawn {
            writeln!(out, "{text}")?;
        }
    }
    report.write_ending(out)
}

/// Draws the reason why a command could not do its work, as a finding is drawn.
pub(crate) fn render_failure(failure: &miette::Report, colors: Colors) -> String {
    let causes: Vec<_> = failure.chain().map(ToString::to_string).collect();
    let drawing = Drawing {
        code: None,
        severity: Severity::Error,
        headline: shortened(&printable_lines(&causes.join(": "))),
        excerpts: Excerpts::around(&labels_of(failure.as_ref()).unwrap_or_default()),
        help: (failure.help()).map(|help| shortened(&printable_lines(&help.to_string()))),
    };
    drawing.render(&handler(colors))
}

fn labels_of(failure: &dyn Diagnostic) -> Option<Vec<Label>> {
    let code = failure.source_code()?;
    let whole = code.read_span(&(0, 0).into(), 0, usize::MAX).ok()?;
    let text = String::from_utf8_lossy(whole.data());
    let source = Arc::new(Source::new(whole.name().unwrap_or("input"), text));
    let labels = failure.labels()?.map(|it| Label {
        place: Place::new(&source, Span::new(it.offset(), it.offset() + it.len())),
        text: it.label().unwrap_or_default().to_owned(),
    });
    Some(labels.collect())
}

/// Nothing is wrapped: help holds text to paste, and a message is to be found by a search.
fn handler(colors: Colors) -> GraphicalReportHandler {
    let theme = match colors {
        Colors::On => GraphicalTheme::unicode(),
        Colors::Off => GraphicalTheme::unicode_nocolor(),
    };
    GraphicalReportHandler::new_themed(theme)
        .with_wrap_lines(false)
        .without_primary_span_start()
        .without_syntax_highlighting()
        .tab_width(TAB_WIDTH)
}

fn shortened(text: &str) -> String {
    let lines = text.lines().map(|line| {
        let head = line.char_indices().nth(MAX_LINE_CHARS / 2);
        let tail = line.char_indices().nth_back(MAX_LINE_CHARS / 2);
        match head.zip(tail) {
            Some(((head, _), (tail, _))) if head < tail => {
                Cow::Owned(format!("{}…{}", &line[..head], &line[tail..]))
            }
            _ => Cow::Borrowed(line),
        }
    });
    lines.collect::<Vec<_>>().join("\n")
}

impl Drawing {
    fn of_finding(finding: &Finding) -> Self {
        let excerpts = if finding.labels.is_empty() {
            Excerpts::around(&[bare_label(&finding.place)])
        } else {
            Excerpts::around(&finding.labels)
        };
        let mut headline = shortened(&printable(&finding.headline));
        if let Some(others) = also_at(finding) {
            headline = format!("{headline}\n{others}");
        }
        Self {
            code: Some(finding.rule.name.to_owned()),
            severity: finding.severity,
            headline,
            excerpts,
            help: (finding.help.as_ref()).map(|help| shortened(&printable_lines(help))),
        }
    }

    fn render(&self, handler: &GraphicalReportHandler) -> String {
        let mut text = String::with_capacity(1024);
        if handler.render_report(&mut text, self).is_err() {
            text = format!("{}\n", self.headline);
        }
        text
    }
}

impl Diagnostic for Drawing {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.code.as_ref()?))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
        })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(&self.excerpts)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpts.labels().iter().cloned()))
    }
}
