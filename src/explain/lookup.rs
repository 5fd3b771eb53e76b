//! Where the entries and the calls of a printed message are looked up.

use std::path::PathBuf;
use std::process::Command;

use miette::miette;

use crate::catalog::{Catalog, Conventions, Manual};
use crate::coverage::Inputs;
use crate::project::{Project, Request};
use crate::source::mend_utf8;

/// The catalog that applies in the current folder, and the sources that go with it.
pub(crate) struct Lookup {
    pub catalog: Catalog,
    /// Absent outside a project. An entry is worth showing even if the sources cannot be read.
    pub sources: miette::Result<Option<Inputs>>,
}

impl Lookup {
    pub fn open(mut request: Request) -> miette::Result<Self> {
        // The calls may be anywhere in the project, whichever of its folders this is.
        request.paths = vec![Project::open(&request)?.root.path().to_owned()];
        let project = Project::open(&request)?;
        let catalog = match Catalog::load(&project)? {
            Some(catalog) => catalog,
            None => installed_perldiag()?,
        };
        let sources = project.root.is_marked.then(|| {
            Inputs::prepare();
            Inputs::load(project)
        });
        let sources = sources.transpose();
        Ok(Self { catalog, sources })
    }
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
    let conventions = Conventions::default();
    let manual = Manual::read(&path, &path.to_string_lossy(), &conventions)?;
    Catalog::new(vec![manual], conventions)
}
