//! Memory for the text of many files, in huge pages where the system has them.
//!
//! In ordinary pages, the faults for reading a code base cost more than scanning it.

use std::sync::{Mutex, PoisonError};

use memmap2::MmapMut;

const SLAB_BYTES: usize = 16 << 20;

/// What it hands out is never freed, so it suits text that is needed until the process ends.
#[derive(Default)]
pub(crate) struct Arena {
    unused: Mutex<&'static mut [u8]>,
}

impl Arena {
    /// Gives `None` if the request is too large to gain from it, or the system refuses.
    pub(super) fn take(&self, length: usize) -> Option<&'static mut [u8]> {
        if length > SLAB_BYTES / 4 {
            return None;
        }
        let mut unused = self.unused.lock().unwrap_or_else(PoisonError::into_inner);
        if unused.len() < length {
            let slab = MmapMut::map_anon(SLAB_BYTES).ok()?;
            // It is only advice: without it the pages are of the ordinary size.
            #[cfg(target_os = "linux")]
            let _ = slab.advise(memmap2::Advice::HugePage);
            *unused = &mut Box::leak(Box::new(slab))[..];
        }
        unused.split_off_mut(..length)
    }
}
