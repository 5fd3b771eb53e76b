//! Loading all that a check reads, on every core.

use super::prospects::Prospects;
use crate::c::prepare_syntax;
use crate::catalog::Catalog;
use crate::project::{Exception, Project, Selection, SourceFile, UnreadPart};
use crate::scan::{self, Job, Scan, Variant};

/// In a larger tree, a hole that decides nothing is filled only from what its call writes out.
const MOST_SOURCES_FOR_ALL_READINGS: usize = 5000;

/// A project with its catalog and the scan of its sources.
pub(crate) struct Inputs {
    pub project: Project,
    pub catalog: Option<Catalog>,
    pub exceptions: Vec<Exception>,
    /// In order of name, with those that were not asked for.
    pub sources: Vec<SourceFile>,
    pub selection: Selection,
    pub unread_parts: Vec<UnreadPart>,
    pub scan: Scan,
}

/// Which messages have their holes filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Readings {
    All,
    /// Those whose format has no entry, if their status could depend on it.
    OfUnlisted,
    /// For a quick estimate, in which a message counts by its format alone.
    None,
}

impl Inputs {
    /// Starts, in the background, the work that is the same for every project.
    pub fn prepare() {
        rayon::spawn(prepare_syntax);
    }

    pub fn load(project: Project) -> miette::Result<Self> {
        Self::load_with(project, Readings::All)
    }

    pub fn load_with(project: Project, readings: Readings) -> miette::Result<Self> {
        let (catalog, (exceptions, sources, functions)) = rayon::join(
            || {
                let catalog = Catalog::load(&project);
                catalog.iter().flatten().for_each(Catalog::prepare_index);
                catalog
            },
            || (project.exceptions(), project.sources(), project.functions()),
        );
        let (catalog, exceptions) = (catalog?, exceptions?);
        let ((mut sources, mut selection), functions) = (sources?, functions?);
        let unread_parts = project.add_xs_parts(&mut sources, &mut selection)?;

        let prospects = catalog.as_ref().map(|it| Prospects::new(it, &exceptions));
        let is_needed = |variant: &Variant| {
            prospects
                .as_ref()
                .is_some_and(|it| it.depend_on_readings(variant))
        };
        let job = Job {
            project: &project,
            functions: &functions,
            wants_readings: &|variant| match readings {
                Readings::All if sources.len() <= MOST_SOURCES_FOR_ALL_READINGS => true,
                Readings::All | Readings::OfUnlisted => is_needed(variant),
                Readings::None => false,
            },
            wants_readings_at_hand: readings == Readings::All,
        };
        let mut scan = scan::scan(&job, &sources)?;
        for fragment in std::mem::take(&mut scan.fragments) {
            if selection.includes(&fragment.includer) {
                selection.add(&fragment.file.name);
            }
            if let Err(index) = sources.binary_search_by(|it| it.name.cmp(&fragment.file.name)) {
                sources.insert(index, fragment.file);
            }
        }
        Ok(Self {
            project,
            catalog,
            exceptions,
            sources,
            selection,
            unread_parts,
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
        let names = self.sources.iter().map(|file| &file.name);
        names.filter(|name| self.selection.includes(name)).count()
    }
}
