//! Names for things that stay the same from run to run.

use std::hash::Hasher;

use fnv::FnvHasher;

/// A hash that may be stored: FNV is fixed for good, which the standard library's is not.
pub(super) fn stable_hash(parts: &[&str]) -> u64 {
    let mut hasher = FnvHasher::default();
    for part in parts {
        hasher.write(part.as_bytes());
        hasher.write(&[0]);
    }
    hasher.finish()
}
