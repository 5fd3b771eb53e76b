//! The mentions of one file, as one round of the scan reads them.

mod calls;
mod mentions;
mod state;

pub(super) use state::Reader;
