//! `diagcheck init`: a first `diagcheck.toml` for the current folder.

use std::path::Path;

use miette::bail;

use super::{Exit, output};
use crate::init::Proposal;
use crate::project::CONFIG_FILE;
use crate::source::{write_atomically, write_output};
use crate::terminal::printable;
use crate::wording::counted;

pub(super) fn run() -> miette::Result<Exit> {
    refuse_to_replace(CONFIG_FILE)?;
    let Proposal {
        settings,
        new_catalog,
        calls,
    } = Proposal::for_folder(Path::new("."))?;
    let mut lines = vec![format!(
        "Wrote {CONFIG_FILE}, which finds {} with a message.",
        counted(calls, "call")
    )];
    match (&settings.catalog, new_catalog) {
        (Some(name), Some(text)) => {
            refuse_to_replace(name)?;
            write_output(Path::new(name), text.as_bytes())?;
            lines.push(format!(
                "No catalog was found, so {name} is a new, empty one."
            ));
        }
        (Some(name), None) => lines.push(format!("The catalog is {name}.")),
        (None, _) => lines.push("No catalog was found: name one with `catalog`.".to_owned()),
    }
    write_atomically(Path::new(CONFIG_FILE), settings.to_string().as_bytes())?;
    lines.push(match calls {
        0 => "If the C code does emit messages, add a [[function]] for each function that takes one.",
        _ => "Next, run `diagcheck`. `--fix` adds stubs, and `--update-baseline` accepts the gaps.",
    }.to_owned());
    output::print(|out| {
        lines
            .iter()
            .try_for_each(|line| writeln!(out, "{}", printable(line)))
    })?;
    Ok(Exit::Passed)
}

fn refuse_to_replace(name: &str) -> miette::Result<()> {
    if Path::new(name).symlink_metadata().is_ok() {
        bail!(
            help = "edit it, or move it away and run this again",
            "{name} exists already, and is left as it is"
        );
    }
    Ok(())
}
