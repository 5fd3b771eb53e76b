//! Checks that every message a C or Perl code base can emit is documented in its manual.
//!
//! Most users want the `diagcheck` program. The library can run a [`check`], and parse [`pod`].

#![forbid(unsafe_code)]

mod baseline;
mod c;
mod catalog;
pub mod check;
mod cli;
mod coverage;
mod explain;
mod fix;
#[cfg(fuzzing)]
pub mod fuzzing;
mod init;
mod message;
mod perl;
pub mod pod;
mod podcheck;
mod podhtml;
mod project;
mod report;
mod rules;
mod scan;
pub mod source;
mod terminal;
mod threads;
mod verdict;
mod wording;

pub use cli::run;
