//! `diagcheck pod tree`.

use std::path::PathBuf;

use miette::miette;

use crate::cli::{Exit, output};
use crate::pod::{self, Document, ProblemKind, SimpleTree};
use crate::terminal::printable_json;

#[derive(Debug, clap::Args)]
pub(in crate::cli) struct Args {
    /// A file that holds POD
    file: PathBuf,
}

pub(super) fn run(args: &Args) -> miette::Result<Exit> {
    let source = pod::read(&args.file, args.file.display().to_string())?;
    let document = Document::parse(&source);
    // After any other problem, the tree is still the one that Pod::Simple gives.
    let refusal = document.problems().iter().find(|problem| {
        matches!(
            problem.kind,
            ProblemKind::UnsupportedEncoding(_) | ProblemKind::TooDeep(_)
        )
    });
    // Whatever encoding it names, text in ASCII has most likely been read right.
    let is_usable = refusal.is_none_or(|problem| {
        matches!(problem.kind, ProblemKind::UnsupportedEncoding(_)) && source.text().is_ascii()
    });
    if is_usable {
        output::print(|out| {
            let json = serde_json::to_string(&SimpleTree::new(&source, &document))?;
            writeln!(out, "{}", printable_json(&json))
        })?;
    }
    refusal.map_or(Ok(Exit::Passed), |problem| {
        let line = source.line_of(problem.span.start());
        Err(miette!(
            "cannot parse {}:{line}: {}",
            source.name(),
            problem.kind
        ))
    })
}
