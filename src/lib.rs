//! Checks that every message a C code base can emit is documented in its POD catalog.
//!
//! Most users want the `diagcheck` program. The library offers its POD parser.

mod cli;
mod report;
mod rules;
pub mod source;

pub use cli::run;
