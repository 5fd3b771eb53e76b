//! Places in a program, cheap enough for every token to have one.

use crate::source::Span;

/// The index of a file among those of its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(u32);

/// A span of one file of the program. Unlike a [`Place`](crate::source::Place), it is free to copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Location {
    pub file: FileId,
    pub span: Span,
}

impl FileId {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Location {
    pub fn start(self) -> usize {
        self.span.start()
    }

    /// Whether `other` starts within it.
    pub fn holds(self, other: Self) -> bool {
        self.file == other.file && self.span.contains(other.start())
    }
}
