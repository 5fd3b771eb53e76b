//! `diagcheck pod`: the commands that work on POD alone.

mod check;
mod html;
mod tree;

use clap::Subcommand;

use super::Exit;

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Check POD, as podchecker and podcheck.t do
    Check(check::Args),
    /// Print the tree of one file's POD as JSON
    Tree(tree::Args),
    /// Render a file, or a whole folder, as HTML
    Html(Box<html::Args>),
}

pub(super) fn run(command: Command) -> miette::Result<Exit> {
    match command {
        Command::Check(args) => check::run(&args),
        Command::Tree(args) => tree::run(&args),
        Command::Html(args) => html::run(&args),
    }
}
