//! Reading a file without hanging on it or running out of memory.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Some thirty times the largest source file of Perl.
const MAX_FILE_MIB: u64 = 128;
const MAX_FILE_BYTES: u64 = MAX_FILE_MIB << 20;

/// A file that could not be read, and why.
#[derive(Debug, thiserror::Error, miette::Diagnostic)]
#[error("cannot read {}: {cause}", path.display())]
pub struct ReadError {
    path: PathBuf,
    cause: Cause,
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("it is not a regular file")]
    NotRegular,
    #[error("it is larger than the limit of {MAX_FILE_MIB} MiB")]
    TooLarge,
    #[error("it is a binary file, not text")]
    Binary,
    #[error("it changed while it was being checked")]
    Changed,
}

impl ReadError {
    pub(crate) fn io(path: &Path, error: io::Error) -> Self {
        Self::new(path, error.into())
    }

    pub(crate) fn binary(path: &Path) -> Self {
        Self::new(path, Cause::Binary)
    }

    pub(crate) fn changed(path: &Path) -> Self {
        Self::new(path, Cause::Changed)
    }

    /// Whether there is no such file, which is no fault for an optional one.
    pub(crate) fn is_not_found(&self) -> bool {
        matches!(&self.cause, Cause::Io(error) if error.kind() == io::ErrorKind::NotFound)
    }

    fn new(path: &Path, cause: Cause) -> Self {
        let path = path.to_owned();
        Self { path, cause }
    }
}

/// The bytes of a regular file within the size limit.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    read_regular(path).map_err(|cause| ReadError::new(path, cause))
}

fn read_regular(path: &Path) -> Result<Vec<u8>, Cause> {
    // Asked before opening: opening a FIFO blocks until something writes to it.
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(Cause::NotRegular);
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err(Cause::TooLarge);
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    let mut file = File::open(path)?.take(MAX_FILE_BYTES + 1);
    if file.read_to_end(&mut bytes)? as u64 > MAX_FILE_BYTES {
        return Err(Cause::TooLarge);
    }
    Ok(bytes)
}
