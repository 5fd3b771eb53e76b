//! A whole check of messages, from paths to findings.

mod checked;
mod load;

pub(crate) use checked::{Checked, all_rules};
pub(crate) use load::load;
