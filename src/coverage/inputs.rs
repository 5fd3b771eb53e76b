//! Loading all that a check reads, on every core.

use rayon::prelude::*;

use crate::c::{File, FileId, prepare_syntax};
use crate::catalog::Catalog;
use crate::project::{Exception, Project, Selection, SourceFile};
use crate::scan::{FirstLook, Scan, Scanner};
use crate::source::{ReadError, Source};

/// A project with its catalog and the scan of its sources.
pub(crate) struct Inputs {
    pub project: Project,
    pub catalog: Option<Catalog>,
    pub exceptions: Vec<Exception>,
    /// In order of name, with those that were not asked for.
    pub files: Vec<File>,
    pub selection: Selection,
    pub scan: Scan,
}

impl Inputs {
    /// Starts, in the background, the work that is the same for every project.
    pub fn prepare() {
        rayon::spawn(prepare_syntax);
    }

    pub fn load(project: Project) -> miette::Result<Self> {
        let (scanned, (catalog, exceptions)) = rayon::join(
            || scan_sources(&project),
            || {
                let catalog = Catalog::load(&project);
                catalog.iter().flatten().for_each(Catalog::prepare_index);
                (catalog, project.exceptions())
            },
        );
        let (catalog, exceptions, (files, selection, scan)) = (catalog?, exceptions?, scanned?);
        Ok(Self {
            project,
            catalog,
            exceptions,
            files,
            selection,
            scan,
        })
    }

    /// The catalog, for a command that cannot do without one.
    pub fn required_catalog(&self) -> miette::Result<&Catalog> {
        self.catalog
            .as_ref()
            .ok_or_else(|| self.project.no_catalog())
    }

    /// How many files were asked for.
    pub fn file_count(&self) -> usize {
        self.files
            .iter()
            .filter(|file| self.selection.includes(file.source.name()))
            .count()
    }
}

fn scan_sources(project: &Project) -> miette::Result<(Vec<File>, Selection, Scan)> {
    let (sources, functions) = rayon::join(|| project.sources(), || project.functions());
    let ((sources, selection), functions) = (sources?, functions?);
    let scanner = Scanner::new(&project.config, &functions);
    let (files, looks) = read_all(project, &sources, &scanner)?;
    let scan = scanner.scan(&files, looks);
    Ok((files, selection, scan))
}

fn read_all(
    project: &Project,
    sources: &[SourceFile],
    scanner: &Scanner,
) -> Result<(Vec<File>, Vec<FirstLook>), ReadError> {
    let read = |(index, file): (usize, &SourceFile)| {
        let mut source = project.read_source(file)?;
        if project.is_generated(source.text()) {
            source = Source::new(&file.name, "");
        }
        let file = File::new(FileId::new(index), source);
        let look = scanner.first_look(&file);
        Ok((file, look))
    };
    // Collected in order, so that of several unreadable files the same one is always named.
    let results: Vec<_> = sources
        .par_iter()
        .enumerate()
        .with_max_len(1)
        .map(read)
        .collect();
    results.into_iter().collect()
}
