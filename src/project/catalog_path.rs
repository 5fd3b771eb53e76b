//! A path or a pattern, as the `catalog` setting gives it.

use std::path::{Path, PathBuf};

/// One of the things that `catalog` lists.
#[derive(Clone, Debug)]
pub(super) enum CatalogPath {
    File(PathBuf),
    /// From the root.
    Pattern(String),
}

impl CatalogPath {
    /// `path` is where a file called `written` would be. If one is there, no pattern is meant.
    pub fn new(written: &str, path: PathBuf) -> Self {
        if written.contains(['*', '?', '[', '{']) && !path.exists() {
            Self::Pattern(written.trim_start_matches("./").to_owned())
        } else {
            Self::File(path)
        }
    }

    pub fn as_path(&self) -> &Path {
        match self {
            Self::File(path) => path,
            Self::Pattern(pattern) => Path::new(pattern),
        }
    }
}
