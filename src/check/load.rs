//! From what a user asks for to the scan of the sources.

use crate::coverage::{Inputs, Readings};
use crate::project::{Project, Request};

/// Opens a project and reads it. It need not have a catalog.
pub(crate) fn load(request: &Request, readings: Readings) -> miette::Result<Inputs> {
    Inputs::prepare();
    Inputs::load_with(Project::open(request)?, readings)
}

/// Opens a project, and refuses one with no catalog before its sources are read.
pub(super) fn open_with_catalog(request: &Request) -> miette::Result<Project> {
    Inputs::prepare();
    let project = Project::open(request)?;
    match project.has_catalog() {
        true => Ok(project),
        false => Err(project.no_catalog()),
    }
}
