//! `diagcheck completions`: a script that completes arguments in a shell.

use clap_complete::Shell;

use super::{Exit, output};

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// The shell to write it for
    shell: Shell,
}

pub(super) fn run(args: &Args, mut command: clap::Command) -> miette::Result<Exit> {
    // The generator would panic at a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "diagcheck", &mut script);
    output::print(|out| out.write_all(&script))?;
    Ok(Exit::Passed)
}
