//! Adding a stub to the catalog for each undocumented message.
//!
//! Stubs are put into the file's own bytes, so nothing else in it can change. The result is read
//! again before it is offered, and refused unless it holds the old entries and the new.

mod diff;
mod place;
mod section;
mod splice;
mod stub;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use miette::{bail, miette};

use crate::catalog::format::Harm;
use crate::catalog::{Catalog, Entry, Manual, PLACEHOLDER};
use crate::coverage::Coverage;
use crate::rules::Finding;
use crate::source::{Place, read_bytes, write_atomically};
use stub::Stub;

/// A change to the catalog, not yet made.
pub(crate) struct Fix {
    /// How many stubs it adds.
    pub stubs: usize,
    edits: Vec<Edit>,
}

/// The change to one file.
struct Edit {
    name: String,
    path: PathBuf,
    stubs: usize,
    old: Vec<u8>,
    new: Vec<u8>,
}

impl Fix {
    /// The change that gives an entry to each message that `findings` report as undocumented and
    /// do not excuse. There is none if there is no such message.
    pub fn plan(coverage: &Coverage, findings: &[Finding]) -> miette::Result<Option<Self>> {
        let catalog = coverage.inputs.required_catalog()?;
        let stubs = stub::wanted(coverage, catalog, findings);
        if stubs.is_empty() {
            return Ok(None);
        }
        let edits = edits(catalog, &stubs, |manual| Ok(read_bytes(&manual.path)?))?;
        let stubs = stubs.len();
        Ok(Some(Self { stubs, edits }))
    }

    pub fn apply(&self) -> miette::Result<()> {
        let mut edits = self.edits.iter();
        Ok(edits.try_for_each(|edit| write_atomically(&edit.path, &edit.new))?)
    }

    /// The name of each file that it changes, and how many stubs that gets.
    pub fn stubs_by_file(&self) -> impl Iterator<Item = (&str, usize)> {
        self.edits.iter().map(|edit| (&*edit.name, edit.stubs))
    }

    /// The change as a patch, to apply in the current folder if the catalog lies under it, and
    /// else in `root`.
    pub fn diff(&self, root: &Path) -> Vec<u8> {
        // The tools that apply patches do not follow links.
        let real = |edit: &Edit| edit.path.canonicalize().unwrap_or(edit.path.clone());
        let here = Path::new(".").canonicalize().ok();
        let here = here.filter(|here| self.edits.iter().all(|it| real(it).starts_with(here)));
        let patch = |edit: &Edit| {
            let path = real(edit);
            let name = path.strip_prefix(here.as_deref().unwrap_or(root)).ok();
            let name = name.or(path.file_name().map(Path::new)).unwrap_or(&path);
            diff::unified(name, &edit.old, &edit.new)
        };
        self.edits.iter().flat_map(patch).collect()
    }
}

/// The files that get stubs, with the stubs in their places. `read` gives the bytes of a file.
fn edits(
    catalog: &Catalog,
    stubs: &[Stub],
    read: impl Fn(&Manual) -> miette::Result<Vec<u8>>,
) -> miette::Result<Vec<Edit>> {
    let (mut edits, mut manuals) = (Vec::new(), Vec::new());
    for (index, manual) in catalog.manuals.iter().enumerate() {
        let name = manual.name();
        if let Some(fault) = manual
            .faults
            .iter()
            .find(|fault| fault.harm == Harm::Entries)
        {
            bail!(
                help = "mend that first: until then, it is not known which entries the catalog has",
                "cannot add stubs: {}: {}",
                Place::new(&manual.source, fault.span),
                fault.cause
            );
        }
        let (insertions, stubs) = place::insertions(catalog, index, stubs).map_err(|cause| {
            miette!(
                help = "add the entries by hand",
                "cannot add stubs to {name}: {cause}"
            )
        })?;
        if insertions.is_empty() {
            manuals.push(manual.with_source(manual.source.clone()));
            continue;
        }
        let old = read(manual)?;
        let decode = |bytes: &[u8]| {
            manual
                .format
                .decode(name, bytes.to_vec(), catalog.conventions.encoding)
        };
        if decode(&old).text() != manual.source.text() {
            bail!("cannot add stubs: {name} changed while it was being checked");
        }
        let new = splice::insert(&old, &manual.source, &insertions);
        manuals.push(manual.with_source(decode(&new).into()));
        edits.push(Edit {
            name: name.to_owned(),
            path: manual.path.clone(),
            stubs,
            old,
            new,
        });
    }
    let result = Catalog::new(manuals, catalog.conventions.clone());
    if !result.is_ok_and(|result| has_only_gained(&result, catalog, stubs)) {
        bail!(
            help = "add the entries by hand; a numbered list, for one, would need new numbers",
            "cannot add stubs: {} would not read back with its old entries and the new",
            catalog.name()
        );
    }
    Ok(edits)
}

/// Whether `new` is `old` with a stub for each message, and with no more errors.
fn has_only_gained(new: &Catalog, old: &Catalog, stubs: &[Stub]) -> bool {
    fn written(entry: &Entry) -> (&str, &str) {
        let text = entry.source.slice(entry.text.unwrap_or_default());
        (entry.message.text(), text.trim())
    }
    let errors = |catalog: &Catalog| catalog.manuals.iter().flat_map(|it| &it.faults).count();
    let is_stub = |entry: &Entry| written(entry).1.contains(PLACEHOLDER);
    let mut kept = old.entries.iter().map(written).peekable();
    let added = new
        .entries
        .iter()
        .filter(|entry| kept.next_if_eq(&written(entry)).is_none());
    let added: Vec<_> = added.collect();
    kept.next().is_none()
        && added.len() == stubs.len()
        && added.into_iter().all(is_stub)
        && stubs
            .iter()
            .all(|stub| new.entries_for(&stub.message).any(is_stub))
        && errors(new) <= errors(old)
}
