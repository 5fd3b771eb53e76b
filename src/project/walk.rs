//! The one walk over the files of a folder.

use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder};
use miette::miette;

use super::root::repository_top;

/// Which files a walk gives. By default that is all but those that are hidden or that a
/// `.gitignore` names. Links to folders are never followed, so there are no loops.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Walk {
    keeps_ignored: bool,
    drops_broken_links: bool,
    prunes: Option<fn(&Path) -> bool>,
}

impl Walk {
    /// Also gives the files that a `.gitignore` names.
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
        let mut walker = WalkBuilder::new(folder);
        // What one user ignores everywhere must not change the result.
        walker.standard_filters(false).hidden(true);
        if !self.keeps_ignored {
            let is_in_repository = repository_top(folder).is_some();
            walker.git_ignore(true);
            walker
                .require_git(is_in_repository)
                .parents(is_in_repository);
        }
        if let Some(prunes) = self.prunes {
            walker.filter_entry(move |entry| !(is_folder(entry) && prunes(entry.path())));
        }
        let mut files = Vec::new();
        for entry in walker.build() {
            let entry = entry.map_err(|error| {
                miette!("cannot list the files of {}: {error}", folder.display())
            })?;
            if self.gives(&entry) {
                files.push(entry.into_path());
            }
        }
        Ok(files)
    }

    fn gives(self, entry: &DirEntry) -> bool {
        if !entry.path_is_symlink() {
            !is_folder(entry)
        } else if self.drops_broken_links {
            entry.path().is_file()
        } else {
            !entry.path().is_dir()
        }
    }
}

fn is_folder(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_dir())
}

#[cfg(test)]
mod tests {
    use std::fs;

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
