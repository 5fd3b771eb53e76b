//! The few lines that a report shows around its labels.
//!
//! miette is never given a whole file: it would search it from the top for each label, show a
//! huge line or span in full, and pass control characters on.

use std::ops::Range;
use std::sync::Arc;

use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use crate::rules::Label;
use crate::source::{Place, Source};
use crate::terminal::{printable, printable_lines};

/// As in most C that has tabs.
pub(super) const TAB_WIDTH: usize = 8;
/// A longer span is shown by its first lines.
const MAX_SPAN_LINES: usize = 8;
/// A longer line is shown by the part around its label.
const MAX_LINE_BYTES: usize = 200;
/// How much of such a line is shown before the label.
const LEAD_BYTES: usize = 40;
/// Labels share an excerpt if no more lines than this lie between them.
const MAX_GAP_LINES: usize = 2;

/// The excerpts of one finding, from any number of files, laid end to end as one text.
#[derive(Debug, Default)]
pub(super) struct Excerpts {
    text: String,
    excerpts: Vec<Excerpt>,
    labels: Vec<LabeledSpan>,
}

#[derive(Debug)]
struct Excerpt {
    /// `file:line:column` of its most important label.
    heading: String,
    lines: Range<usize>,
    /// Where it lies in [`Excerpts::text`].
    bytes: Range<usize>,
}

/// One excerpt as plain text, for a format that draws it itself.
pub(super) struct Quote {
    /// Whole lines, each with its newline.
    pub text: String,
    pub first_line: usize,
    /// The bytes of `text` to point out.
    pub marked: Range<usize>,
}

/// Labels that are close enough to be shown together.
struct Cluster<'a> {
    source: &'a Arc<Source>,
    lines: Range<usize>,
    labels: Vec<Mark<'a>>,
}

/// A label, cut down to the lines that will be shown.
struct Mark<'a> {
    label: &'a Label,
    bytes: Range<usize>,
    lines: Range<usize>,
    /// The label's real last line, if that is not shown.
    runs_on_to: Option<usize>,
}

/// The part of a source line that is shown, and where it starts in [`Excerpts::text`].
struct ShownLine {
    bytes: Range<usize>,
    offset: usize,
}

impl Excerpts {
    /// Excerpts in the order of `labels`, so the main thing comes first.
    pub fn around(labels: &[Label]) -> Self {
        let mut clusters: Vec<Cluster> = Vec::new();
        for mark in labels.iter().map(Mark::of) {
            match clusters.iter_mut().find(|cluster| cluster.takes(&mark)) {
                Some(cluster) => cluster.add(mark),
                None => clusters.push(Cluster::of(mark)),
            }
        }
        let mut excerpts = Self::default();
        clusters.iter().for_each(|cluster| excerpts.push(cluster));
        excerpts
    }

    /// The labels, with offsets into these excerpts.
    pub fn labels(&self) -> &[LabeledSpan] {
        &self.labels
    }

    fn push(&mut self, cluster: &Cluster) {
        let start = self.text.len();
        let lines = cluster.lines.clone();
        let shown: Vec<_> = lines.map(|line| self.push_line(cluster, line)).collect();
        let translate = |line: usize, offset: usize| {
            let ShownLine {
                bytes,
                offset: base,
            } = &shown[line - cluster.lines.start];
            let before = &cluster.source.text()[bytes.start..offset.clamp(bytes.start, bytes.end)];
            base + printable_lines(before).len()
        };
        for mark in &cluster.labels {
            let start = translate(mark.lines.start, mark.bytes.start);
            let end = translate(mark.lines.end - 1, mark.bytes.end);
            let span = LabeledSpan::new_with_span(mark.text(), start..end);
            self.labels.push(span);
        }
        let main = &cluster.labels[0].label.place;
        let at = main.start();
        self.excerpts.push(Excerpt {
            heading: format!("{}:{}:{}", printable(main.file()), at.line, at.column),
            lines: cluster.lines.clone(),
            bytes: start..self.text.len(),
        });
    }

    fn push_line(&mut self, cluster: &Cluster, line: usize) -> ShownLine {
        let text = cluster.source.text();
        let whole = cluster.source.line_span(line).range();
        let mut bytes = whole.clone();
        if whole.len() > MAX_LINE_BYTES {
            let mark = cluster.labels.iter().find(|mark| mark.lines.start == line);
            let focus = mark.map_or(0, |mark| mark.bytes.start.saturating_sub(LEAD_BYTES));
            let start = focus.clamp(whole.start, whole.end - MAX_LINE_BYTES);
            bytes = floor_boundary(text, start)..floor_boundary(text, start + MAX_LINE_BYTES);
        }
        if bytes.start > whole.start {
            self.text.push('…');
        }
        let offset = self.text.len();
        self.text.push_str(&printable_lines(&text[bytes.clone()]));
        if bytes.end < whole.end {
            self.text.push('…');
        }
        self.text.push('\n');
        ShownLine { bytes, offset }
    }
}

impl Quote {
    /// The lines of `place`, and also `context` if that keeps it short.
    pub fn of(place: &Place, context: Range<usize>) -> Self {
        let label = bare_label(place);
        let mut cluster = Cluster::of(Mark::of(&label));
        let lines = union(&cluster.lines, &context);
        if lines.len() <= MAX_SPAN_LINES {
            cluster.lines = lines;
        }
        let mut excerpts = Excerpts::default();
        excerpts.push(&cluster);
        let span = &excerpts.labels[0];
        Self {
            first_line: cluster.lines.start,
            marked: span.offset()..span.offset() + span.len(),
            text: excerpts.text,
        }
    }
}

impl SourceCode for Excerpts {
    /// Refuses a span that crosses excerpts, which is how miette learns to draw them apart.
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let holds_span = |excerpt: &&Excerpt| {
            excerpt.bytes.start <= span.offset() && span.offset() + span.len() < excerpt.bytes.end
        };
        let excerpt = self.excerpts.iter().find(holds_span);
        let excerpt = excerpt.ok_or(MietteError::OutOfBounds)?;
        Ok(Box::new(MietteSpanContents::new_named(
            excerpt.heading.clone(),
            self.text[excerpt.bytes.clone()].as_bytes(),
            excerpt.bytes.clone().into(),
            excerpt.lines.start - 1,
            0,
            excerpt.lines.len(),
        )))
    }
}

impl<'a> Cluster<'a> {
    fn of(mark: Mark<'a>) -> Self {
        Self {
            source: &mark.label.place.source,
            lines: mark.lines.clone(),
            labels: vec![mark],
        }
    }

    fn takes(&self, mark: &Mark) -> bool {
        let is_near = mark.lines.start <= self.lines.end + MAX_GAP_LINES
            && self.lines.start <= mark.lines.end + MAX_GAP_LINES;
        // miette pushes the second of two overlapping underlines aside, and a long line is cut
        // around one label only.
        let clashes = |other: &Mark| {
            let overlaps = mark.bytes.start < other.bytes.end.max(other.bytes.start + 1)
                && other.bytes.start < mark.bytes.end.max(mark.bytes.start + 1);
            let is_long = |line| self.source.line_span(line).range().len() > MAX_LINE_BYTES;
            let mut shared = mark.lines.clone().filter(|line| other.lines.contains(line));
            overlaps || shared.any(is_long)
        };
        Arc::ptr_eq(self.source, &mark.label.place.source)
            && is_near
            && !self.labels.iter().any(clashes)
    }

    fn add(&mut self, mark: Mark<'a>) {
        self.lines = union(&self.lines, &mark.lines);
        self.labels.push(mark);
    }
}

impl<'a> Mark<'a> {
    fn of(label: &'a Label) -> Self {
        let source = &label.place.source;
        let start = floor_boundary(source.text(), label.place.span.start());
        let end = floor_boundary(source.text(), label.place.span.end());
        let end = start + source.text()[start..end].trim_end_matches('\n').len();
        let (first, last) = (source.line_of(start), source.line_of(end));
        let last_shown = last.min(first + MAX_SPAN_LINES - 1);
        Self {
            label,
            bytes: start..end.min(source.line_span(last_shown).end()),
            lines: first..last_shown + 1,
            runs_on_to: (last > last_shown).then_some(last),
        }
    }

    fn text(&self) -> Option<String> {
        let text = printable(&self.label.text);
        match (self.runs_on_to, text.is_empty()) {
            (None, true) => None,
            (None, false) => Some(text.into_owned()),
            (Some(line), true) => Some(format!("and on to line {line}")),
            (Some(line), false) => Some(format!("{text} (and on to line {line})")),
        }
    }
}

/// A label that only underlines.
pub(super) fn bare_label(place: &Place) -> Label {
    let (place, text) = (place.clone(), String::new());
    Label { place, text }
}

fn union(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.min(b.start)..a.end.max(b.end)
}

/// The start of the character at `offset`, or the end of the text.
fn floor_boundary(text: &str, offset: usize) -> usize {
    let mut candidates = (0..=offset.min(text.len())).rev();
    candidates
        .find(|&at| text.is_char_boundary(at))
        .unwrap_or(0)
}
