//! Finding the root of a project, and naming files from it.

use std::path::{Path, PathBuf};

use crate::source::{ReadError, name_as_text};

/// The file of settings, which also marks the root.
pub(crate) const CONFIG_FILE: &str = "diagcheck.toml";
/// The catalog of the Perl core, which also marks the root of a Perl tree.
pub(crate) const PERLDIAG: &str = "pod/perldiag.pod";

/// The folder that a project's paths start from.
#[derive(Debug)]
pub(crate) struct Root {
    path: PathBuf,
    /// Whether a configuration or a perldiag marks it. If not, the files that were asked for are
    /// all there is to the project.
    pub is_marked: bool,
}

impl Root {
    /// The nearest marked folder from `start` upward within its repository, or else the folder of
    /// `start`. A configuration named on the command line marks its folder too.
    pub fn find(start: &Path, config: Option<&Path>) -> Self {
        let own_folder = start.parent().filter(|_| !start.is_dir()).unwrap_or(start);
        for folder in own_folder.ancestors() {
            let has = |name| folder.join(name).symlink_metadata().is_ok();
            if has(CONFIG_FILE)
                || has(PERLDIAG)
                || config.and_then(Path::parent) == Some(folder) && is_near(folder, own_folder)
            {
                return Self::marked(folder);
            }
            if has(".git") {
                break;
            }
        }
        Self {
            path: own_folder.to_owned(),
            is_marked: false,
        }
    }

    pub(super) fn marked(folder: &Path) -> Self {
        Self {
            path: folder.to_owned(),
            is_marked: true,
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The path of a file of the project, if there is anything there, even a broken link.
    pub fn existing(&self, name: &str) -> Option<PathBuf> {
        Some(self.path.join(name)).filter(|path| path.symlink_metadata().is_ok())
    }

    /// What reports call an absolute path: the way to it from the root, with `/`.
    pub fn name_of(&self, path: &Path) -> String {
        let shared = self
            .path
            .iter()
            .zip(path)
            .take_while(|(ours, theirs)| ours == theirs)
            .count();
        let up = self.path.iter().skip(shared).map(|_| "..".into());
        let down = path.iter().skip(shared).map(name_as_text);
        up.chain(down).collect::<Vec<_>>().join("/")
    }
}

/// Whether a configuration in `folder` is meant as that of the project which holds `start`. One
/// that merely lies in a folder above several projects is not.
fn is_near(folder: &Path, start: &Path) -> bool {
    folder == start
        || std::env::current_dir()
            .and_then(|here| here.canonicalize())
            .is_ok_and(|here| here == folder)
}

/// The top of the repository that holds `folder`. In a worktree or a submodule, `.git` is a file.
pub(super) fn repository_top(folder: &Path) -> Option<&Path> {
    folder
        .ancestors()
        .find(|folder| folder.join(".git").exists())
}

/// The way from the top of its repository to `root`, ending in `/`. Outside one it is empty.
pub(crate) fn repository_prefix(root: &Path) -> String {
    let root = root.join(".").canonicalize().unwrap_or_default();
    let top = repository_top(&root);
    let below = top.and_then(|top| root.strip_prefix(top).ok());
    let folders = below.into_iter().flatten();
    folders
        .map(|name| format!("{}/", name_as_text(name)))
        .collect()
}

/// The absolute path of something that exists. A link to a file keeps its own name.
pub(super) fn absolute(path: &Path) -> Result<PathBuf, ReadError> {
    let resolve = || match (path.metadata()?.is_dir(), path.parent(), path.file_name()) {
        (false, Some(folder), Some(name)) => {
            Ok(Path::new(".").join(folder).canonicalize()?.join(name))
        }
        _ => path.canonicalize(),
    };
    resolve().map_err(|error| ReadError::io(path, error))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn the_search_stays_inside_the_repository() {
        let top = tempfile::tempdir().unwrap();
        let inner = top.path().join("vendor/src");
        fs::create_dir_all(&inner).unwrap();
        fs::write(top.path().join(CONFIG_FILE), "").unwrap();
        assert_eq!(Root::find(&inner.join("a.c"), None).path(), top.path());
        fs::create_dir(top.path().join("vendor/.git")).unwrap();
        assert_eq!(Root::find(&inner.join("a.c"), None).path(), inner);
    }

    #[test]
    fn a_file_outside_the_root_is_named_from_it() {
        let root = Root {
            path: "/a/b".into(),
            is_marked: true,
        };
        assert_eq!(root.name_of(Path::new("/a/b/c/d.c")), "c/d.c");
        assert_eq!(root.name_of(Path::new("/a/e.pod")), "../e.pod");
    }

    #[test]
    fn the_prefix_leads_from_the_top_of_the_repository() {
        let top = tempfile::tempdir().unwrap();
        let root = top.path().join("ext/Tea");
        fs::create_dir_all(&root).unwrap();
        fs::write(top.path().join(".git"), "").unwrap();
        assert_eq!(repository_prefix(&root), "ext/Tea/");
        assert_eq!(repository_prefix(top.path()), "");
    }
}
