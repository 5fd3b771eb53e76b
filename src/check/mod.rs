//! A whole check of messages, from a path to its findings. It prints nothing and writes no file.
//!
//! ```
//! use diagcheck::check::{self, Options, Status};
//!
//! let outcome = check::run("perldiag-sample", &Options::default())?;
//! for finding in &outcome.findings {
//!     println!("{}: {} [{}]", finding.location, finding.headline, finding.rule);
//! }
//! assert!(!outcome.passed());
//! assert!(outcome.totals.documented < outcome.totals.messages);
//! assert!(outcome.sites.iter().any(|site| site.status == Status::Undocumented));
//! # Ok::<(), check::Error>(())
//! ```

mod checked;
mod library;
mod load;
mod outcome;

pub(crate) use checked::{Checked, all_rules};
pub use library::{Error, Options, run};
pub(crate) use load::load;
pub use outcome::{Finding, Location, Outcome, Severity, Site, Status, Totals};
