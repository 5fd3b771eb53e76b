//! `diagcheck list`: every call, with its message and how that is documented.

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use super::project::ProjectArgs;
use super::{Exit, output};
use crate::check;
use crate::coverage::{Coverage, Readings, Status};
use crate::report::listing::{self, Format};
use crate::scan::Unreadable;

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// The files and folders to list [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    project: ProjectArgs,

    /// List only the calls whose message has no entry
    #[arg(long)]
    undocumented: bool,

    /// How to write the list
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn run(args: &Args) -> miette::Result<Exit> {
    let readings = match args.format {
        Format::Json => Readings::All,
        Format::Text => Readings::OfUnlisted,
    };
    // The process is about to end, so nothing is worth freeing.
    let inputs = ManuallyDrop::new(
        args.project
            .run(&args.paths, |request| check::load(request, readings))?,
    );
    let coverage = Coverage::new(&inputs);
    let is_wanted = |status| !args.undocumented || status == Status::Undocumented;
    let rows: Vec<_> = coverage
        .rows
        .iter()
        .filter(|row| is_wanted(row.status))
        .collect();
    output::print(|out| listing::write(out, &rows, args.format))?;

    let unreadable = inputs
        .scan
        .unreadable
        .iter()
        .filter(|it| inputs.selection.includes(it.place.file()));
    for Unreadable { cause, place } in unreadable {
        output::warn(&format!(
            "{place}:{}: the list may be incomplete: {cause}",
            place.start().column
        ));
    }
    for part in &inputs.unread_parts {
        output::warn(&part.to_string());
    }
    Ok(Exit::Passed)
}
