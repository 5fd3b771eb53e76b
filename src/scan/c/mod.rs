//! The front end for C.
//!
//! The scan goes in [rounds]. The first reads the mentions of the functions that the settings name.
//! A call that only passes on a parameter makes a wrapper of the macro or function around it, and
//! so does a pointer that is given the function. The next round reads the mentions of those. The
//! calls of `fallback` functions wait until the end, to see whether a wrapper claims them.

mod annotation;
mod callee;
mod category;
mod context;
mod emission;
mod findings;
mod flow;
mod lexicon;
mod load;
mod pointers;
mod reader;
mod rounds;
mod signature;
mod tables;
mod trace;
mod value;

use super::job::FrontEnd;

pub(super) static FRONT_END: FrontEnd = FrontEnd {
    takes: |_, _| true,
    scan: load::scan_files,
};

#[cfg(any(test, fuzzing))]
pub(crate) use load::scan_texts;

#[cfg(test)]
mod tests;
