//! The arguments that say which project to read, which several commands share.

use std::path::PathBuf;

use clap::Args;

use crate::coverage::Inputs;
use crate::project::{Project, Request};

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
    pub fn open(&self, paths: &[PathBuf]) -> miette::Result<Project> {
        Project::open(&Request {
            paths: paths.to_vec(),
            config: self.config.clone(),
            catalog: self.catalog.clone(),
        })
    }

    /// Opens the project and reads it, for a command that needs a catalog.
    pub fn load_with_catalog(&self, paths: &[PathBuf]) -> miette::Result<Inputs> {
        Inputs::prepare();
        let project = self.open(paths)?;
        match project.catalog {
            Some(_) => Inputs::load(project),
            None => Err(project.no_catalog()),
        }
    }
}
