//! `diagcheck report`: coverage as a page.

use std::path::PathBuf;

use miette::bail;

use super::project::ProjectArgs;
use super::{Exit, output};
use crate::check::Checked;
use crate::coverage::Readings;
use crate::report::page::{Page, SourceUrl};
use crate::source::{is_same_file, write_output};
use crate::verdict::Grading;

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// The files and folders to report on [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The HTML file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Link lines to a repository: the URL of its top folder, or one with {file} and {line} in it
    #[arg(long, value_name = "URL")]
    source_url: Option<SourceUrl>,

    /// The project's name [default: that of the root folder]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,

    #[command(flatten)]
    project: ProjectArgs,
}

/// Findings do not fail it: the page is wanted most when there are some.
pub(super) fn run(args: &Args) -> miette::Result<Exit> {
    let checked = args.project.run(&args.paths, |request| {
        Checked::run_with(request, &Grading::default(), Readings::All)
    })?;
    let inputs = &checked.inputs;
    let root = inputs.project.root.path();
    let folder_name = root.file_name().unwrap_or_default().to_string_lossy();
    let page = Page {
        title: args.title.as_deref().unwrap_or(&folder_name),
        coverage: &checked.coverage(),
        catalog: inputs.required_catalog()?,
        report: &checked.report,
        source_url: args.source_url.as_ref(),
    };
    let html = page.render();
    let sources = inputs.sources.iter().map(|file| file.path.clone());
    let manuals = page.catalog.manuals.iter();
    let mut read = sources.chain(manuals.map(|manual| manual.path.clone()));
    match &args.output {
        Some(path) if read.any(|input| is_same_file(path, &input)) => {
            bail!(
                "the page would replace {}, which it is made from",
                path.display()
            )
        }
        Some(path) => write_output(path, html.as_bytes())?,
        None => output::print(|out| out.write_all(html.as_bytes()))?,
    }
    Ok(Exit::Passed)
}
