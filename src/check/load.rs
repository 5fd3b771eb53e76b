//! From what a user asks for to the scan of the sources.

use crate::coverage::Inputs;
use crate::project::{Project, Request};

/// Opens a project and reads it. It need not have a catalog.
pub(crate) fn load(request: &Request) -> miette::Result<Inputs> {
    Inputs::prepare();
    Inputs::load(Project::open(request)?)
}

/// Like [`load`], but a project with no catalog is refused before its sources are read.
pub(super) fn load_with_catalog(request: &Request) -> miette::Result<Inputs> {
    Inputs::prepare();
    let project = Project::open(request)?;
    if !project.has_catalog() {
        return Err(project.no_catalog());
    }
    Inputs::load(project)
}
