//! The way into a check for other programs.

use std::path::{Path, PathBuf};

use super::checked::Checked;
use super::outcome::Outcome;
use crate::project::Request;
use crate::verdict::{BaselineUse, Grading};

/// Departures from what the project's own files say. The default has none.
#[derive(Clone, Debug, Default)]
pub struct Options {
    config: Option<PathBuf>,
    catalog: Option<PathBuf>,
    baseline: BaselineUse,
}

impl Options {
    /// Takes the settings from this file, and not from the root's `diagcheck.toml`.
    #[must_use]
    pub fn config(mut self, path: impl Into<PathBuf>) -> Self {
        self.config = Some(path.into());
        self
    }

    /// Checks against this catalog, and not the one that the settings name.
    #[must_use]
    pub fn catalog(mut self, path: impl Into<PathBuf>) -> Self {
        self.catalog = Some(path.into());
        self
    }

    /// Also gives the findings that `diagcheck-baseline.txt` accepts.
    #[must_use]
    pub fn no_baseline(mut self) -> Self {
        self.baseline = BaselineUse::Ignore;
        self
    }
}

/// Why a check could not be made. It names the file and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    help: Option<String>,
}

impl Error {
    /// What to try next.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    fn of(failure: &miette::Report) -> Self {
        let causes: Vec<_> = failure.chain().map(ToString::to_string).collect();
        Self {
            message: causes.join(": "),
            help: failure.help().map(|help| help.to_string()),
        }
    }
}

/// Checks a project, or one of its files or folders, as `diagcheck check PATH` does.
///
/// It starts a thread for each core, or as many as `RAYON_NUM_THREADS` says, and ends them again.
///
/// # Errors
///
/// If a file cannot be read, the settings are wrong, or there is no source or no catalog. A message
/// with no entry is not an error, but a [finding](Outcome::findings).
pub fn run(path: impl AsRef<Path>, options: &Options) -> Result<Outcome, Error> {
    let request = Request {
        paths: vec![path.as_ref().to_owned()],
        config: options.config.clone(),
        catalog: options.catalog.clone(),
        ..Request::default()
    };
    let grading = Grading {
        baseline: options.baseline,
        ..Grading::default()
    };
    let run = || Ok(Outcome::of(&Checked::run(&request, &grading)?));
    crate::threads::in_pool(run).map_err(|failure| Error::of(&failure))
}
