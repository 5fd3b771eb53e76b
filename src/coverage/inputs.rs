//! Loading all that a check reads, on every core.

use rayon::prelude::*;

use crate::c::{File, FileId, prepare_syntax};
use crate::catalog::Catalog;
use crate::project::{Exception, Project, Selection, SourceFile};
use crate::scan::{self, Scan};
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
        let (sources, (catalog, exceptions, functions)) = rayon::join(
            || {
                let (sources, selection) = project.sources()?;
                miette::Result::<_>::Ok((read_all(&project, &sources)?, selection))
            },
            || {
                let catalog = Catalog::load(&project);
                catalog.iter().flatten().for_each(Catalog::prepare_index);
                (catalog, project.exceptions(), project.functions())
            },
        );
        let (catalog, exceptions, (files, selection)) = (catalog?, exceptions?, sources?);
        let scan = scan::scan(&files, &project.config, &functions?);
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

fn read_all(project: &Project, sources: &[SourceFile]) -> Result<Vec<File>, ReadError> {
    let words = scan::words(&project.config);
    let read = |(index, file): (usize, &SourceFile)| {
        let mut source = Source::read(&file.path, &file.name)?;
        if project.is_generated(source.text()) {
            source = Source::new(&file.name, "");
        }
        let file = File::new(FileId::new(index), source);
        for word in &words {
            file.search(word);
        }
        Ok(file)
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
