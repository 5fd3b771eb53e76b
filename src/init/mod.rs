//! A first configuration, from what a folder holds.

mod catalog;
mod functions;
mod settings;

use std::collections::BTreeSet;
use std::path::Path;

use crate::c::File;
use crate::coverage::{Coverage, Inputs, Status};
use crate::project::{PERLDIAG, Project};
use crate::scan::{Content, Scan};
use crate::source::Span;
pub(crate) use settings::{Profile, Settings};

/// The folders whose code is not what a project's users meet, or not its own.
const FOREIGN_FOLDERS: [&str; 9] = [
    "t/",
    "xt/",
    "test/",
    "tests/",
    "examples/",
    "vendor/",
    "third_party/",
    "third-party/",
    "3rdparty/",
];
/// What the top folder of a Perl distribution has one of.
const PERL_BUILD_FILES: [&str; 3] = ["Makefile.PL", "Build.PL", "dist.ini"];
const NEW_CATALOG: &str = "diagnostics.md";
/// The `Some::function(%d): ` that a message may start with, and its entry leave out.
const FUNCTION_PREFIX: &str = r"[\w:]+(\([^)]*\))?: ";

/// What to write in a folder.
pub(crate) struct Proposal {
    pub settings: Settings,
    /// The text of the catalog that the settings name, if it has yet to be made.
    pub new_catalog: Option<String>,
    /// How many calls with a message the settings find.
    pub calls: usize,
}

impl Proposal {
    pub fn for_folder(folder: &Path) -> miette::Result<Self> {
        let mut settings = Settings::default();
        let open = |settings: &Settings| Project::with_settings(folder, &settings.to_string());
        if folder.join(PERLDIAG).exists() {
            settings.catalog = Some(PERLDIAG.to_owned());
        } else {
            settings.exclude = foreign_folders(&open(&settings)?)?;
        }

        let mut inputs = Inputs::load(open(&settings)?)?;
        if settings.catalog.is_none() && !is_perl_module(folder, &inputs.files) {
            settings.profile = Profile::None;
            inputs.scan = Scan::default();
        }
        // In the Perl core the profile knows every function, with more care than a guess could.
        if inputs.project.config.prototypes.is_none() {
            settings.transparent = functions::transparent(&inputs.files);
            settings.functions =
                functions::find(&inputs.files, &inputs.scan.sites, settings.profile);
        }
        if settings
            .functions
            .iter()
            .any(|function| function.is_diagnostic)
        {
            inputs = Inputs::load(open(&settings)?)?;
        }

        let sites = inputs.scan.sites.iter();
        let messages: Vec<_> = sites
            .filter_map(|site| match &site.content {
                Content::Message(readings) => Some((site, readings.first()?.message())),
                _ => None,
            })
            .collect();
        let mut new_catalog = None;
        if let Some(catalog) = &inputs.catalog {
            settings.keep_severities_of(catalog);
        } else if let Some((catalog, section)) = catalog::find(&inputs.project, &messages)? {
            settings.catalog = Some(catalog.name().to_owned());
            settings.section = section;
            settings.keep_severities_of(&catalog);
            let with_prefixes = documented(open(&settings)?)?;
            settings.ignore_prefix = Some(FUNCTION_PREFIX);
            let without = documented(open(&settings)?)?;
            let is_better =
                without.len() > with_prefixes.len() && without.is_superset(&with_prefixes);
            settings.ignore_prefix.take_if(|_| !is_better);
        } else if !messages.is_empty() {
            new_catalog = Some("# Diagnostics\n".to_owned());
            let docs = if folder.join("doc").is_dir() {
                "doc"
            } else {
                "docs"
            };
            settings.catalog = Some(format!("{docs}/{NEW_CATALOG}"));
        }
        Ok(Self {
            settings,
            new_catalog,
            calls: messages.len(),
        })
    }
}

/// Where the calls are whose messages have an entry.
fn documented(project: Project) -> miette::Result<BTreeSet<(String, Span)>> {
    let inputs = Inputs::load(project)?;
    let rows = Coverage::new(&inputs).rows.into_iter();
    let places = rows
        .filter(|row| row.status == Status::Documented)
        .map(|row| &row.site.name);
    Ok(places
        .map(|place| (place.file().to_owned(), place.span))
        .collect())
}

/// Those that hold sources, unless no source lies elsewhere.
fn foreign_folders(project: &Project) -> miette::Result<Vec<String>> {
    let (sources, _) = project.sources()?;
    let folder_of = |name: &str| {
        FOREIGN_FOLDERS
            .into_iter()
            .find(|folder| name.starts_with(folder))
    };
    let folders: BTreeSet<_> = sources.iter().map(|file| folder_of(&file.name)).collect();
    let has_own = folders.contains(&None);
    Ok(folders
        .into_iter()
        .flatten()
        .filter(|_| has_own)
        .map(|folder| format!("/{folder}"))
        .collect())
}

/// A C project may have a binding for Perl in some corner, which does not make it one.
fn is_perl_module(folder: &Path, files: &[File]) -> bool {
    let is_main_xs =
        |name: &str| name.ends_with(".xs") && (!name.contains('/') || name.starts_with("lib/"));
    PERL_BUILD_FILES
        .iter()
        .any(|name| folder.join(name).exists())
        || files.iter().any(|file| is_main_xs(file.source.name()))
}
