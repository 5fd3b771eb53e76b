//! Adding a stub to the catalog for each undocumented message.
//!
//! Stubs are put into the file's own bytes, so nothing else in it can change. The result is read
//! again before it is offered, and refused unless it holds the old entries and the new.

mod diff;
mod place;
mod splice;
mod stub;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use miette::bail;

use crate::catalog::{Catalog, Entry};
use crate::coverage::Coverage;
use crate::pod::{self, ProblemKind};
use crate::rules::Finding;
use crate::source::{read_bytes, write_atomically};
use stub::Stub;

/// A change to the catalog, not yet made.
pub(crate) struct Fix {
    /// How many stubs it adds.
    pub stubs: usize,
    path: PathBuf,
    old: Vec<u8>,
    new: Vec<u8>,
}

impl Fix {
    /// The change that gives an entry to each message that `findings` report as undocumented and
    /// do not excuse. There is none if there is no such message.
    pub fn plan(coverage: &Coverage, findings: &[Finding]) -> miette::Result<Option<Self>> {
        let (project, catalog) = (
            &coverage.inputs.project,
            coverage.inputs.required_catalog()?,
        );
        let stubs = stub::wanted(coverage, catalog, findings);
        let Some(path) = project.catalog.clone().filter(|_| !stubs.is_empty()) else {
            return Ok(None);
        };
        let old = read_bytes(&path)?;
        let new = with_stubs(catalog, project.config.section.as_deref(), &old, &stubs)?;
        let stubs = stubs.len();
        Ok(Some(Self {
            stubs,
            path,
            old,
            new,
        }))
    }

    pub fn apply(&self) -> miette::Result<()> {
        Ok(write_atomically(&self.path, &self.new)?)
    }

    /// The change as a patch, to apply in the current folder if the catalog lies under it, and
    /// else in `root`.
    pub fn diff(&self, root: &Path) -> Vec<u8> {
        // The tools that apply patches do not follow links.
        let path = self
            .path
            .canonicalize()
            .unwrap_or_else(|_| self.path.clone());
        let here = Path::new(".")
            .canonicalize()
            .unwrap_or_else(|_| root.to_owned());
        let name = path.strip_prefix(here).or_else(|_| path.strip_prefix(root));
        let name = name
            .ok()
            .or(path.file_name().map(Path::new))
            .unwrap_or(&path);
        diff::unified(name, &self.old, &self.new)
    }
}

/// The bytes of the catalog, `old`, with the stubs in their places.
fn with_stubs(
    catalog: &Catalog,
    section: Option<&str>,
    old: &[u8],
    stubs: &[Stub],
) -> miette::Result<Vec<u8>> {
    let name = catalog.name();
    let mut problems = catalog.document.problems().iter();
    if let Some(problem) =
        problems.find(|it| may_hide_entries(&it.kind) && catalog.extent.contains(it.span.start()))
    {
        bail!(
            help = "mend that first: until then, it is not known which entries the catalog has",
            "cannot add stubs: {}: {}",
            catalog.place(problem.span),
            problem.kind
        );
    }
    if pod::decode(name, old.to_vec()).text() != catalog.source.text() {
        bail!("cannot add stubs: {name} changed while it was being checked");
    }
    let new = splice::insert(old, &catalog.source, &place::insertions(catalog, stubs));
    let result = Catalog::new(pod::decode(name, new.clone()), section, catalog.is_loose);
    if !result.is_ok_and(|result| has_only_gained(&result, catalog, stubs)) {
        bail!(
            help = "add the entries by hand; a numbered list, for one, would need new numbers",
            "cannot add stubs: {name} would not read back with its old entries and the new"
        );
    }
    Ok(new)
}

fn may_hide_entries(problem: &ProblemKind) -> bool {
    use ProblemKind::*;
    matches!(
        problem,
        UnknownCommand(_)
            | TooDeep(_)
            | UnclosedList
            | HeadingInList(_)
            | StrayBack
            | StrayItem
            | ItemInBlock
            | UnclosedRegion(_)
            | StrayEnd(_)
            | MismatchedEnd { .. }
    )
}

/// Whether `new` is `old` with an entry for each stub, and with no more errors.
fn has_only_gained(new: &Catalog, old: &Catalog, stubs: &[Stub]) -> bool {
    fn written<'c>(catalog: &'c Catalog, entry: &'c Entry) -> (&'c str, Option<&'c str>) {
        let text = entry.text.map(|span| catalog.source.slice(span));
        (entry.message.text(), text)
    }
    let errors = |catalog: &Catalog| {
        let problems = catalog.document.problems().iter();
        problems.filter(|problem| problem.kind.is_error()).count()
    };
    let is_old = |entry: &&Entry| old.entries_for(&entry.message).next().is_some();
    let kept = new
        .entries
        .iter()
        .filter(is_old)
        .map(|entry| written(new, entry));
    kept.eq(old.entries.iter().map(|entry| written(old, entry)))
        && stubs
            .iter()
            .all(|stub| new.entries_for(&stub.message).count() == 1)
        && errors(new) <= errors(old)
}
