//! The command line: arguments, one file to a command, and exit codes.

mod check;
mod completions;
mod exit;
mod explain;
mod init;
#[cfg(unix)]
mod interrupt;
mod list;
#[cfg(test)]
mod manual;
mod meter;
mod output;
mod pod;
mod project;
mod report;
mod reporting;
mod rules;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use exit::Exit;

/// Checks that every message a C or Perl code base can emit is documented in its manual.
#[derive(Debug, Parser)]
#[command(name = "diagcheck", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,

    /// With no command, `check` is meant.
    #[command(flatten)]
    check: check::Args,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Check every message against the catalog (the default)
    Check(check::Args),
    /// List every diagnostic call, with its message and status
    List(list::Args),
    /// Show the entry for a message or for each in a log, and the calls that can emit it
    Explain(explain::Args),
    /// List the rules, or explain one
    Rules(rules::Args),
    /// Write an HTML page that shows what is documented, and where each message comes from
    Report(report::Args),
    /// Check, parse or render POD
    #[command(subcommand)]
    Pod(pod::Command),
    /// Write a diagcheck.toml for the current folder, from what it holds
    Init,
    /// Print a script that completes arguments in a shell
    Completions(completions::Args),
}

/// Runs the `diagcheck` program with the arguments of this process.
pub fn run() -> ExitCode {
    // `--help` and `--version` end here, before any thread is started.
    let cli = Cli::parse();
    #[cfg(unix)]
    interrupt::defer_while_writing();
    match crate::threads::in_pool(|| dispatch(cli)) {
        Ok(Exit::Passed) => ExitCode::SUCCESS,
        Ok(Exit::Failed) => ExitCode::from(1),
        Err(failure) => {
            output::complain(&failure);
            ExitCode::from(2)
        }
    }
}

fn dispatch(cli: Cli) -> miette::Result<Exit> {
    match cli.command.unwrap_or(Command::Check(cli.check)) {
        Command::Check(args) => check::run(&args),
        Command::List(args) => list::run(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Rules(args) => rules::run(&args),
        Command::Report(args) => report::run(&args),
        Command::Pod(command) => pod::run(command),
        Command::Init => init::run(),
        Command::Completions(args) => completions::run(&args, Cli::command()),
    }
}
