//! An exception or a baseline line that no longer excuses anything.
//!
//! Left in place, it would let the same fault come back unseen.

use super::{Rule, Severity};

pub(crate) static RULE: Rule = Rule {
    name: "stale-exception",
    default: Some(Severity::Warning),
    summary: "An exception or baseline line is no longer needed.",
};
