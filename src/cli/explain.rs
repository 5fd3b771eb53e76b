//! `diagcheck explain`: the entry for a message, and the calls that can emit it.

use std::io::{self, IsTerminal, Read};

use miette::miette;

use super::project::ProjectArgs;
use super::{Exit, output};
use crate::coverage::Coverage;
use crate::explain::{Explainer, Line, Log, Lookup};

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// A message as it was printed [default: read a log from standard input]
    #[arg(allow_hyphen_values = true)]
    text: Option<std::ffi::OsString>,

    #[command(flatten)]
    project: ProjectArgs,
}

pub(super) fn run(args: &Args) -> miette::Result<Exit> {
    let Lookup { catalog, sources } = args
        .project
        .run(&[], |request| Lookup::open(request.clone()))?;
    let inputs = sources.unwrap_or_else(|failure| {
        let catalog = catalog.name();
        output::warn(&format!(
            "only {catalog} is searched, not the sources: {failure}"
        ));
        None
    });
    let coverage = inputs.as_ref().map(Coverage::new);
    let rows = coverage.as_ref().map_or(&[][..], |coverage| &coverage.rows);
    let mut explainer = Explainer::new(&catalog, rows, output::colors())?;

    let Some(text) = args.text.as_ref().filter(|&text| text != "-") else {
        if io::stdin().is_terminal() {
            output::tell("Paste messages here, and end with Ctrl-D.");
        }
        explain(&mut explainer, io::stdin().lock())?;
        return Ok(Exit::Passed);
    };
    explain(&mut explainer, text.as_encoded_bytes())?;
    if explainer.has_found_an_entry() {
        return Ok(Exit::Passed);
    }
    output::tell(&format!("no entry of {} fits this text", catalog.name()));
    Ok(Exit::Failed)
}

fn explain(explainer: &mut Explainer, input: impl Read) -> miette::Result<()> {
    let (mut log, mut ending) = (Log::new(input), Ok(()));
    output::print(|out| {
        let mut next_line = || log.next_line().map_err(|error| ending = Err(error)).ok()?;
        while let Some(Line {
            text,
            is_last_for_now,
        }) = next_line()
        {
            explainer.write_line(out, &text)?;
            if is_last_for_now {
                out.flush()?;
            }
        }
        Ok(())
    })?;
    ending.map_err(|error| miette!("cannot read standard input: {error}"))
}
