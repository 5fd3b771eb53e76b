//! The arguments that say which project to read, which several commands share.

use std::path::PathBuf;

use clap::Args;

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
    pub fn request(&self, paths: &[PathBuf]) -> Request {
        Request {
            paths: paths.to_vec(),
            config: self.config.clone(),
            catalog: self.catalog.clone(),
        }
    }
}
