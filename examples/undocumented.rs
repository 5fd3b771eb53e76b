//! Prints the messages of a project that have no entry.
//!
//! ```sh
//! cargo run --example undocumented -- perldiag-sample
//! ```

use std::process::ExitCode;

use diagcheck::check::{self, Options, Status, Totals};

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1).unwrap_or_else(|| ".".into());
    let outcome = match check::run(path, &Options::default()) {
        Ok(outcome) => outcome,
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    };
    for site in &outcome.sites {
        if let (Status::Undocumented, Some(message)) = (site.status, &site.message) {
            println!("{}: {message:?}", site.location);
        }
    }
    let Totals {
        documented,
        messages,
        ..
    } = outcome.totals;
    println!("{documented} of {messages} messages are documented");
    ExitCode::SUCCESS
}
