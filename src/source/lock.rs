//! Making runs that change the same file take turns.
//!
//! A file is replaced and not rewritten, so a lock on the file itself would be lost with it. The
//! lock is on its folder, which leaves nothing behind and ends with the process.

use std::collections::BTreeSet;
use std::fs::File;
use std::hash::Hasher;
use std::io;
use std::path::{Path, PathBuf};

use fnv::FnvHasher;

use super::write::{WriteError, follow_links};

/// The right to change some files, until it is dropped. Take it before reading them.
#[derive(Debug)]
#[must_use = "the lock ends when it is dropped"]
pub(crate) struct Lock {
    _held: Vec<File>,
}

impl Lock {
    /// Waits for the turn to change `files`, which need not exist. Take one lock at a time.
    pub fn on(files: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, WriteError> {
        // In one order, so that two runs cannot each hold what the other waits for. Nothing can be
        // written in a folder that is missing, and the attempt will say so.
        let folders: BTreeSet<_> = (files.into_iter())
            .filter_map(|file| folder_of(file.as_ref()))
            .collect();
        let lock = |folder: &PathBuf| {
            (File::open(folder).and_then(locked))
                .or_else(|_| stand_in(folder).and_then(locked))
                .map_err(|cause| WriteError::new(folder, cause))
        };
        let _held = folders.iter().map(lock).collect::<Result<_, _>>()?;
        Ok(Self { _held })
    }
}

fn folder_of(file: &Path) -> Option<PathBuf> {
    let file = follow_links(&Path::new(".").join(file));
    file.parent()?.canonicalize().ok()
}

fn locked(file: File) -> io::Result<File> {
    file.lock().map(|()| file)
}

/// A file to lock in the place of `folder`: Windows and NFS cannot lock a folder.
fn stand_in(folder: &Path) -> io::Result<File> {
    let mut hasher = FnvHasher::default();
    hasher.write(folder.as_os_str().as_encoded_bytes());
    let path = std::env::temp_dir().join(format!("diagcheck-{:016x}.lock", hasher.finish()));
    // The one that is there may be another user's.
    File::create_new(&path).or_else(|_| File::open(&path))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_link_takes_the_lock_of_its_target_until_it_is_dropped() {
        let [here, there] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let [link, target] = [&here, &there].map(|folder| folder.path().join("list"));
        std::os::unix::fs::symlink(&target, &link).unwrap();
        let is_free = || File::open(there.path()).unwrap().try_lock().is_ok();
        let lock = Lock::on([&link, &target]).unwrap();
        assert!(!is_free());
        drop(lock);
        assert!(is_free());
    }
}
