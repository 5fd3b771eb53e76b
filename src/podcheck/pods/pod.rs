//! One file that holds POD.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use crate::pod::{Document, Page};
use crate::source::{ReadError, Source, Span};

/// A file with POD in it. It is parsed when something first needs that.
#[derive(Debug)]
pub(crate) struct Pod {
    pub source: Arc<Source>,
    /// What its NAME section calls it.
    pub name: Option<String>,
    pub scrutiny: Scrutiny,
    /// Whether links to its name lead to it, and not to a copy or a rival.
    pub(super) owns_name: bool,
    /// The indices of the different pods that have its name.
    pub(super) rivals: Vec<usize>,
    /// Where to read it again, if its text has been let go.
    shelf: Option<PathBuf>,
    document: OnceLock<Document>,
    page: OnceLock<Page>,
}

/// How far a pod is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scrutiny {
    None,
    /// By itself, since it is no part of what the project publishes or maintains.
    Alone,
    /// With its links to other pages.
    Full,
}

impl Pod {
    pub(super) fn new(source: Source) -> Self {
        Self {
            source: Arc::new(source),
            name: None,
            scrutiny: Scrutiny::None,
            owns_name: false,
            rivals: Vec::new(),
            shelf: None,
            document: OnceLock::new(),
            page: OnceLock::new(),
        }
    }

    /// Keeps only the name of a pod that is not to be checked. Few of those are looked into, and
    /// in a Perl tree they are half of all the text.
    pub(super) fn shelved(self, path: PathBuf) -> Self {
        Self {
            name: self.name,
            shelf: Some(path),
            ..Self::new(Source::new(self.source.name(), ""))
        }
    }

    /// Reads the text again, if it has been let go.
    pub(super) fn unshelve(&mut self) -> Result<(), ReadError> {
        if let Some(path) = self.shelf.take() {
            self.source = Arc::new(crate::pod::read(&path, self.source.name())?);
        }
        Ok(())
    }

    pub fn document(&self) -> &Document {
        self.document.get_or_init(|| Document::parse(&self.source))
    }

    pub fn page(&self) -> &Page {
        self.page.get_or_init(|| Page::of(self.document()))
    }

    /// The first paragraph of its NAME section, or else the start of its POD.
    pub fn name_span(&self) -> Span {
        let start = self.document().root().span().start();
        let first = self.document().name_section().next();
        first.map_or(Span::new(start, start), |block| block.span())
    }

    /// Whether it is a script or a test, whose POD may be mere comments.
    pub fn is_script(&self) -> bool {
        is_script(self.source.name())
    }
}

pub(super) fn is_script(name: &str) -> bool {
    [".pl", ".plx", ".t"].iter().any(|end| name.ends_with(end))
}
