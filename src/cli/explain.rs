//! `diagcheck explain`: the entry for a message, and the calls that can emit it.

use std::io::{self, IsTerminal, Read};
use std::path::PathBuf;
use std::process::Command;

use miette::miette;

use super::project::ProjectArgs;
use super::{Outcome, output};
use crate::catalog::Catalog;
use crate::coverage::{Coverage, Inputs};
use crate::explain::{Explainer, Line, Log};
use crate::pod;
use crate::project::Project;
use crate::source::mend_utf8;

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// A message as it was printed [default: read a log from standard input]
    #[arg(allow_hyphen_values = true)]
    text: Option<std::ffi::OsString>,

    #[command(flatten)]
    project: ProjectArgs,
}

pub(super) fn run(args: &Args) -> miette::Result<Outcome> {
    // The calls may be anywhere in the project, whichever of its folders this is.
    let root = args.project.open(&[])?.root.path().to_owned();
    let project = args.project.open(&[root])?;
    let catalog = match Catalog::load(&project)? {
        Some(catalog) => catalog,
        None => installed_perldiag()?,
    };
    let inputs = sources_of(project, &catalog);
    let coverage = inputs.as_ref().map(Coverage::new);
    let rows = coverage.as_ref().map_or(&[][..], |coverage| &coverage.rows);
    let mut explainer = Explainer::new(&catalog, rows, output::colors())?;

    let Some(text) = args.text.as_ref().filter(|&text| text != "-") else {
        if io::stdin().is_terminal() {
            output::tell("Paste messages here, and end with Ctrl-D.");
        }
        explain(&mut explainer, io::stdin().lock())?;
        return Ok(Outcome::Passed);
    };
    explain(&mut explainer, text.as_encoded_bytes())?;
    if explainer.has_found_an_entry() {
        return Ok(Outcome::Passed);
    }
    output::tell(&format!("no entry of {} fits this text", catalog.name()));
    Ok(Outcome::Failed)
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

/// The scan of the project, if this is one. An entry is worth showing even if that fails.
fn sources_of(project: Project, catalog: &Catalog) -> Option<Inputs> {
    if !project.root.is_marked {
        return None;
    }
    Inputs::prepare();
    let warn = |failure: &miette::Report| {
        output::warn(&format!(
            "only {} is searched, not the sources: {failure}",
            catalog.name()
        ));
    };
    Inputs::load(project).inspect_err(warn).ok()
}

/// The catalog of the perl on the PATH.
fn installed_perldiag() -> miette::Result<Catalog> {
    let failure = |cause: String| {
        miette!(
            help = "run this in a project, or name a catalog with --catalog",
            "there is no catalog here, and {cause}"
        )
    };
    let answer = Command::new("perl")
        .args(["-MConfig", "-e", "print $Config{privlibexp}"])
        .output()
        .map_err(|error| failure(format!("perl cannot be run to find its own: {error}")))?;
    if !answer.status.success() {
        let reason = mend_utf8(answer.stderr.trim_ascii());
        return Err(failure(format!("perl failed to find its own: {reason}")));
    }
    let library = PathBuf::from(mend_utf8(&answer.stdout));
    // Where file names ignore case, `pod` would be the folder of the Pod:: modules.
    let mut paths = ["pod", "pods"]
        .into_iter()
        .map(|folder| library.join(folder).join("perldiag.pod"));
    let path = paths.find(|path| path.exists());
    let path = path.ok_or_else(|| {
        failure(format!(
            "perl has no perldiag.pod under {}",
            library.display()
        ))
    })?;
    Catalog::new(pod::read(&path, path.to_string_lossy())?, None, false)
}
