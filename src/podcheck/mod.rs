//! A whole check of POD, from paths to findings, and all that nothing else needs.
//!
//! It does what podchecker does, and in a Perl tree what `t/porting/podcheck.t` does.

mod known_issues;
mod options;
mod pods;
mod rules;
mod run;

pub(crate) use options::{Options, Task};
pub(crate) use pods::KNOWN_ISSUES;
pub(crate) use rules::all as rules;
pub(crate) use run::{Outcome, run};
