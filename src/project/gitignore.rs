//! What git ignores: that which a `.gitignore` names, unless git tracks it all the same.
//!
//! What one user ignores everywhere, or in `.git/info/exclude`, must not change a result.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder, Glob};

use super::git_index::Tracked;
use super::root::repository_top;
use crate::source::read_bytes;

const FILE_NAME: &str = ".gitignore";

/// The rules that hold in one folder. Every path is absolute.
#[derive(Clone, Default)]
pub(super) struct Ignores {
    /// From the outermost folder in.
    files: Vec<Arc<Gitignore>>,
    repository: Option<Arc<Repository>>,
    /// The rule that ignores this folder, which is entered only for the files that git tracks.
    inherited: Option<Reason>,
}

struct Repository {
    top: PathBuf,
    /// Not read until something is ignored.
    tracked: OnceLock<Tracked>,
}

/// The line of a `.gitignore` that names a path.
#[derive(Clone, Debug)]
pub(super) struct Reason {
    pub file: PathBuf,
    pub pattern: String,
}

/// What the rules say of a file or a folder.
pub(super) enum Ruling {
    None,
    /// A line with `!` names it.
    Wanted,
    Ignored(Reason),
    /// It is ignored, but git tracks it or something in it.
    Tracked(Reason),
}

impl Ignores {
    /// The rules of the folders above `folder`, within its repository.
    pub fn above(folder: &Path) -> Self {
        let Some(top) = repository_top(folder) else {
            return Self::default();
        };
        let outer = folder.ancestors().skip(1);
        let outer: Vec<_> = outer.take_while(|it| it.starts_with(top)).collect();
        (outer.into_iter().rev()).fold(Self::default(), Self::entering)
    }

    /// These rules with those of `folder`. A repository within another starts afresh.
    pub fn entering(mut self, folder: &Path) -> Self {
        if folder.join(".git").exists() {
            let (top, tracked) = (folder.to_owned(), OnceLock::new());
            self = Self::default();
            self.repository = Some(Arc::new(Repository { top, tracked }));
        }
        self.files.extend(read(folder).map(Arc::new));
        self
    }

    /// The rules for a subfolder with this ruling, before its own are added.
    pub fn for_subfolder(&self, ruling: Ruling) -> Self {
        let mut rules = self.clone();
        if let Ruling::Tracked(reason) = ruling {
            rules.inherited = Some(reason);
        }
        rules
    }

    pub fn ruling(&self, path: &Path, is_folder: bool) -> miette::Result<Ruling> {
        let matches = self
            .files
            .iter()
            .rev()
            .map(|it| it.matched(path, is_folder));
        let reason = match (
            &self.inherited,
            matches.into_iter().find(|it| !it.is_none()),
        ) {
            (Some(reason), _) => reason.clone(),
            (None, Some(Match::Ignore(glob))) => Reason::of(glob),
            (None, Some(_)) => return Ok(Ruling::Wanted),
            (None, None) => return Ok(Ruling::None),
        };
        Ok(match &self.repository {
            Some(repository) if repository.tracks(path)? => Ruling::Tracked(reason),
            _ => Ruling::Ignored(reason),
        })
    }
}

impl Repository {
    fn tracks(&self, path: &Path) -> miette::Result<bool> {
        if self.tracked.get().is_none() {
            let _ = self.tracked.set(Tracked::read(&self.top)?);
        }
        let path = path.strip_prefix(&self.top).unwrap_or(path);
        Ok(self.tracked.get().is_some_and(|tracked| tracked.has(path)))
    }
}

impl Reason {
    fn of(glob: &Glob) -> Self {
        Self {
            file: glob.from().unwrap_or(Path::new(FILE_NAME)).to_owned(),
            pattern: glob.original().to_owned(),
        }
    }
}

/// As for git, a file or a line that makes no sense ignores nothing.
fn read(folder: &Path) -> Option<Gitignore> {
    let path = folder.join(FILE_NAME);
    let bytes = read_bytes(&path).ok()?;
    let mut builder = GitignoreBuilder::new(folder);
    let text = String::from_utf8_lossy(&bytes);
    for line in text.trim_start_matches('\u{feff}').lines() {
        let _ = builder.add_line(Some(path.clone()), &with_plain_braces(line));
    }
    builder.build().ok()
}

/// To git, `{a,b}` is no choice.
fn with_plain_braces(line: &str) -> String {
    let mut plain = String::new();
    for character in line.chars() {
        if matches!(character, '{' | '}') && !plain.ends_with('\\') {
            plain.push('\\');
        }
        plain.push(character);
    }
    plain
}
