//! Checks that every message a C code base can emit is documented in its POD catalog.
//!
//! Most users want the `diagcheck` program. The library offers its POD parser.

mod baseline;
mod cli;
pub mod pod;
mod report;
mod rules;
pub mod source;
mod terminal;

pub use cli::run;
