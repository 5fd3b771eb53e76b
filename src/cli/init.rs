//! `diagcheck init`: a first `diagcheck.toml` for the current folder.

use std::path::Path;

use miette::bail;

use super::{Exit, output};
use crate::init::Proposal;
use crate::project::CONFIG_FILE;
use crate::source::{write_atomically, write_output};
use crate::terminal::printable;

pub(super) fn run() -> miette::Result<Exit> {
    refuse_to_replace(CONFIG_FILE)?;
    let proposal = Proposal::for_folder(Path::new("."))?;
    if let Some((name, text)) = &proposal.new_catalog {
        refuse_to_replace(name)?;
        write_output(Path::new(name), text.as_bytes())?;
    }
    write_atomically(Path::new(CONFIG_FILE), proposal.settings.as_bytes())?;
    let mut lines = vec![format!("Wrote {CONFIG_FILE}."), String::new()];
    lines.extend(proposal.account);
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
