//! The one walk over the files of a folder.

use std::fs::{self, FileType};
use std::io;
use std::path::{Path, PathBuf};

use miette::miette;
use rayon::prelude::*;

use super::gitignore::{Ignores, Reason, Ruling};

/// Which files a walk gives. By default that is all but those that are hidden or that git
/// ignores. Links to folders are never followed, so there are no loops.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Walk {
    keeps_ignored: bool,
    drops_broken_links: bool,
    prunes: Option<fn(&Path) -> bool>,
}

/// What a walk came upon.
#[derive(Debug, Default)]
pub(super) struct Listing {
    files: Vec<PathBuf>,
    /// The files and folders that git ignores.
    pub ignored: Vec<(PathBuf, Reason)>,
    unreadable: Vec<(PathBuf, io::Error)>,
}

/// A folder, with the rules that it inherits unless ignored files are kept.
type Folder = (PathBuf, Option<Ignores>);

impl Walk {
    /// Also gives the files that git ignores.
    pub fn with_ignored_files(mut self) -> Self {
        self.keeps_ignored = true;
        self
    }

    /// Passes over links that lead to no file, which would else fail when they are read.
    pub fn without_broken_links(mut self) -> Self {
        self.drops_broken_links = true;
        self
    }

    /// Stays out of the folders that `prunes` accepts.
    pub fn without_folders(mut self, prunes: fn(&Path) -> bool) -> Self {
        self.prunes = Some(prunes);
        self
    }

    /// The files under `folder`, in no set order. Each path starts with `folder`.
    pub fn files(self, folder: &Path) -> miette::Result<Vec<PathBuf>> {
        self.list(folder)?.files(|_| false)
    }

    /// Walks on past a folder that it cannot read, since the caller may not need that one.
    pub(super) fn list(self, folder: &Path) -> miette::Result<Listing> {
        let mut listing = Listing::default();
        let ignores = (!self.keeps_ignored).then(|| Ignores::above(folder));
        let mut level = vec![(folder.to_owned(), ignores)];
        while !level.is_empty() {
            let folders = std::mem::take(&mut level).into_par_iter();
            let parts: Vec<_> = folders.map(|folder| self.list_one(folder)).collect();
            for part in parts {
                let (part, subfolders) = part?;
                listing.files.extend(part.files);
                listing.ignored.extend(part.ignored);
                listing.unreadable.extend(part.unreadable);
                level.extend(subfolders);
            }
        }
        Ok(listing)
    }

    /// What is directly in a folder, with the subfolders to go on to.
    fn list_one(self, (folder, ignores): Folder) -> miette::Result<(Listing, Vec<Folder>)> {
        let (mut listing, mut subfolders) = (Listing::default(), Vec::new());
        let ignores = ignores.map(|outer| outer.entering(&folder));
        let entries = entries(&folder).unwrap_or_else(|error| {
            listing.unreadable.push((folder, error));
            Vec::new()
        });
        for (path, kind) in entries {
            let ruling = match &ignores {
                Some(ignores) => ignores.ruling(&path, kind.is_dir())?,
                None => Ruling::None,
            };
            match ruling {
                Ruling::Ignored(reason) => listing.ignored.push((path, reason)),
                _ if is_hidden(&path, &ruling) || !self.takes(&path, kind) => {}
                _ if kind.is_dir() => {
                    subfolders.push((path, ignores.as_ref().map(|it| it.for_subfolder(ruling))));
                }
                _ => listing.files.push(path),
            }
        }
        Ok((listing, subfolders))
    }

    fn takes(self, path: &Path, kind: FileType) -> bool {
        if kind.is_dir() {
            self.prunes.is_none_or(|prunes| !prunes(path))
        } else if !kind.is_symlink() {
            true
        } else if self.drops_broken_links {
            path.is_file()
        } else {
            !path.is_dir()
        }
    }
}

impl Listing {
    /// The files, unless a folder could not be read and `is_spare` does not accept it.
    pub fn files(self, is_spare: impl Fn(&Path) -> bool) -> miette::Result<Vec<PathBuf>> {
        let needed = self.unreadable.iter().filter(|it| !is_spare(&it.0));
        match needed.min_by_key(|(folder, _)| folder) {
            Some((folder, error)) => Err(miette!(
                "cannot list the files of {}: {error}",
                folder.display()
            )),
            None => Ok(self.files),
        }
    }
}

fn entries(folder: &Path) -> io::Result<Vec<(PathBuf, FileType)>> {
    let describe = |entry: fs::DirEntry| Ok((entry.path(), entry.file_type()?));
    fs::read_dir(folder)?
        .map(|entry| entry.and_then(describe))
        .collect()
}

/// A `!` line of a `.gitignore` brings a hidden name to light, though never git's own folder.
fn is_hidden(path: &Path, ruling: &Ruling) -> bool {
    let name = path.file_name().unwrap_or_default();
    let has_dot = name.as_encoded_bytes().starts_with(b".");
    has_dot && (name == ".git" || !matches!(ruling, Ruling::Wanted))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(walk: Walk, top: &Path) -> Vec<PathBuf> {
        let files = walk.files(top).unwrap();
        let below = files.iter().map(|path| path.strip_prefix(top).unwrap());
        let mut names: Vec<_> = below.map(Path::to_owned).collect();
        names.sort();
        names
    }

    #[test]
    fn options_choose_among_ignored_files_and_folders() {
        let top = tempfile::tempdir().unwrap();
        let (top, walk) = (top.path(), Walk::default());
        fs::create_dir(top.join("t")).unwrap();
        for name in [".gitignore", ".hidden.c", "a.c", "made.c", "t/b.c"] {
            fs::write(top.join(name), "made.c\n").unwrap();
        }
        assert_eq!(names(walk, top), ["a.c", "t/b.c"].map(Path::new));
        let walk = walk.with_ignored_files();
        assert_eq!(names(walk, top), ["a.c", "made.c", "t/b.c"].map(Path::new));
        let walk = walk.without_folders(|folder| folder.ends_with("t"));
        assert_eq!(names(walk, top), ["a.c", "made.c"].map(Path::new));
    }

    #[cfg(unix)]
    #[test]
    fn links_to_folders_are_not_followed_and_broken_ones_are_a_choice() {
        let top = tempfile::tempdir().unwrap();
        let (top, walk) = (top.path(), Walk::default());
        fs::write(top.join("a.c"), "").unwrap();
        for (target, name) in [("a.c", "b.c"), ("gone", "c.c"), (".", "loop")] {
            std::os::unix::fs::symlink(target, top.join(name)).unwrap();
        }
        assert_eq!(names(walk, top), ["a.c", "b.c", "c.c"].map(Path::new));
        let walk = walk.without_broken_links();
        assert_eq!(names(walk, top), ["a.c", "b.c"].map(Path::new));
    }
}
