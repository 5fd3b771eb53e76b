//! The arguments that say which project to read, which several commands share.

use std::path::PathBuf;

use clap::Args;

use super::meter;
use crate::project::Request;

#[derive(Debug, Args)]
pub(super) struct ProjectArgs {
    /// The catalog to check against [default: pod/perldiag.pod, or as configured]
    #[arg(long, value_name = "FILE")]
    catalog: Option<PathBuf>,

    /// The configuration to use [default: diagcheck.toml in the root]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

impl ProjectArgs {
    /// Does some `work` on the project at `paths`, and shows how far that has come.
    pub fn run<T>(&self, paths: &[PathBuf], work: impl FnOnce(&Request) -> T) -> T {
        let request = Request {
            paths: paths.to_vec(),
            config: self.config.clone(),
            catalog: self.catalog.clone(),
            ..Request::default()
        };
        meter::showing(&request.progress, || work(&request))
    }
}
