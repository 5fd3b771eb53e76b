//! How far a run has come, for another thread to show.

use std::fmt;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

#[derive(Debug, Default)]
pub(crate) struct Progress {
    sources: AtomicUsize,
    /// It goes on past the number of sources, as some are read again.
    read: AtomicUsize,
}

impl Progress {
    pub(super) fn start_reading(&self, sources: usize) {
        self.read.store(0, Relaxed);
        self.sources.store(sources, Relaxed);
    }

    pub(super) fn add_read(&self) {
        self.read.fetch_add(1, Relaxed);
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.read.load(Relaxed), self.sources.load(Relaxed)) {
            (_, 0) => write!(f, "looking for sources"),
            (read, all) if read < all => write!(f, "reading source {read} of {all}"),
            (_, all) => write!(f, "following the messages of {all} sources"),
        }
    }
}
