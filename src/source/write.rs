//! Replacing a file so that it is never seen, or left, half written.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::RwLock;

/// As many as Linux follows.
const MAX_SYMLINKS: usize = 40;

/// Each temporary file holds a share of this while it exists.
static DRAFTS: RwLock<()> = RwLock::new(());

/// A file that could not be written, and why.
#[derive(Debug, thiserror::Error, miette::Diagnostic)]
#[error("cannot write {}: {cause}", path.display())]
pub(crate) struct WriteError {
    path: PathBuf,
    cause: io::Error,
}

impl WriteError {
    pub(super) fn new(path: &Path, cause: io::Error) -> Self {
        let path = path.to_owned();
        Self { path, cause }
    }
}

/// Gives the file at `path` this content, or leaves it as it was.
///
/// The file keeps its permissions, and a symbolic link stays one: its target is replaced.
pub(crate) fn write_atomically(path: &Path, content: &[u8]) -> Result<(), WriteError> {
    replace(path, |file| {
        file.write_all(content)?;
        // Some file systems admit only now that the disk is full.
        if file.metadata()?.is_file() {
            file.sync_all()?;
        }
        Ok(())
    })
    .map_err(|cause| WriteError::new(path, cause))
}

/// Like [`write_atomically`], for a file that can be made again: it makes the file's folder, and
/// does not wait for the disk.
pub(crate) fn write_output(path: &Path, content: &[u8]) -> Result<(), WriteError> {
    let folder = path.parent().filter(|folder| !folder.exists());
    (folder.map_or(Ok(()), fs::create_dir_all))
        .and_then(|()| replace(path, |file| file.write_all(content)))
        .map_err(|cause| WriteError::new(path, cause))
}

/// Adds to the end of a file that others may add to as well, and makes it if it is missing.
pub(crate) fn append(path: &Path, content: &[u8]) -> Result<(), WriteError> {
    let file = File::options().append(true).create(true).open(path);
    file.and_then(|mut file| file.write_all(content))
        .map_err(|cause| WriteError::new(path, cause))
}

/// Waits until no temporary file is left, and lets none be made while `then` runs.
#[cfg(unix)]
pub(crate) fn finish_writing(then: impl FnOnce()) {
    let _all = DRAFTS.write();
    then();
}

/// Whether both paths lead to one file that exists.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    (a.canonicalize()).is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

fn replace(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let old = match fs::metadata(path) {
        // A pipe or a device, such as /dev/stdout, is to be written to, not replaced.
        Ok(old) if !old.is_file() => return fill(&mut File::options().write(true).open(path)?),
        Ok(old) => Some(old),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = follow_links(path);
    let folder = target.parent().unwrap_or(Path::new(""));
    let _share = DRAFTS.read();
    // Created by hand so that a new file gets the usual permissions, not a temporary file's.
    let mut draft = tempfile::Builder::new()
        .prefix(".diagcheck-")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = &old {
        inherit(draft.as_file(), old)?;
    }
    fill(draft.as_file_mut())?;
    draft.persist(&target)?;
    Ok(())
}

/// Unlike `fs::canonicalize`, this also follows a link whose target does not exist yet.
pub(super) fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_SYMLINKS {
        let Ok(target) = fs::read_link(&path) else {
            break;
        };
        path.pop();
        path.push(target);
    }
    path
}

fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away; anyone else keeps the group, if they are in it.
        let _ = fchown(file, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(file, None, Some(old.gid())));
    }
    file.set_permissions(old.permissions())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_disk_leaves_the_old_file_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("list.txt");
        fs::write(&path, "old").unwrap();
        let result = replace(&path, |file| {
            file.write_all(b"ne")?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert_eq!(result.unwrap_err().kind(), io::ErrorKind::StorageFull);
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_stay() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let folder = tempfile::tempdir().unwrap();
        let [link, file, plain] = ["link", "file", "plain"].map(|name| folder.path().join(name));
        let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        symlink("file", &link).unwrap();
        fs::write(&plain, "").unwrap();

        write_atomically(&link, b"first").unwrap();
        assert_eq!(mode(&file), mode(&plain));

        fs::set_permissions(&file, fs::Permissions::from_mode(0o440)).unwrap();
        write_atomically(&link, b"second").unwrap();
        assert!(link.is_symlink());
        assert_eq!(mode(&file), 0o440);
        assert_eq!(fs::read_to_string(&file).unwrap(), "second");
    }

    #[cfg(unix)]
    #[test]
    fn a_link_to_itself_is_an_error() {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("link");
        std::os::unix::fs::symlink("link", &link).unwrap();
        let error = write_atomically(&link, b"text").unwrap_err();
        assert!(error.to_string().starts_with("cannot write"));
        assert!(link.is_symlink());
    }
}
