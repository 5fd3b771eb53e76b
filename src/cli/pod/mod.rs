//! `diagcheck pod`: the commands that work on POD alone.

mod tree;

use clap::Subcommand;

use super::Outcome;

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Print the tree of one file's POD as JSON
    Tree(tree::Args),
}

pub(super) fn run(command: Command) -> miette::Result<Outcome> {
    match command {
        Command::Tree(args) => tree::run(&args),
    }
}
