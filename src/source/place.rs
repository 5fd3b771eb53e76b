//! A span together with its file.

use std::fmt;
use std::num::NonZeroU32;
use std::sync::Arc;

use super::{Position, Source, Span};

#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub source: Arc<Source>,
    pub span: Span,
    /// The line and column of each end, if the source does not hold its text.
    ends: Option<[[NonZeroU32; 2]; 2]>,
}

impl Place {
    pub fn new(source: &Arc<Source>, span: Span) -> Self {
        Self {
            source: Arc::clone(source),
            span,
            ends: None,
        }
    }

    /// The same in a [deferred](Source::deferred) source, which it can be named by without reading it.
    pub fn moved_to(&self, source: &Arc<Source>) -> Self {
        let compact = |number| NonZeroU32::new(number as u32).unwrap_or(NonZeroU32::MIN);
        let ends = [self.start(), self.end()].map(|end| [end.line, end.column].map(compact));
        Self {
            ends: Some(ends),
            ..Self::new(source, self.span)
        }
    }

    pub fn file(&self) -> &str {
        self.source.name()
    }

    pub fn line(&self) -> usize {
        let line = self.known(0).map(|start| start.line);
        line.unwrap_or_else(|| self.source.line_of(self.span.start()))
    }

    pub fn start(&self) -> Position {
        (self.known(0)).unwrap_or_else(|| self.source.position(self.span.start()))
    }

    pub fn end(&self) -> Position {
        (self.known(1)).unwrap_or_else(|| self.source.position(self.span.end()))
    }

    /// Orders places by file, then from the top.
    pub fn sort_key(&self) -> (&str, Span) {
        (self.file(), self.span)
    }

    fn known(&self, end: usize) -> Option<Position> {
        let [line, column] = self.ends?[end].map(|number| number.get() as usize);
        Some(Position { line, column })
    }
}

/// Writes `file:line`.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file(), self.line())
    }
}
