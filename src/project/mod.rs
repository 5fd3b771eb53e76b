//! A project: its root, its settings and its files.

mod builder;
mod catalog_files;
mod catalog_path;
mod categories;
mod config;
mod exceptions;
mod files;
mod fragments;
mod function;
mod git_index;
mod gitignore;
mod languages;
mod manifest;
mod pattern;
mod progress;
mod prototypes;
mod root;
mod values;
mod walk;
mod xs_parts;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

pub(crate) use builder::{Builder, Table};
pub(crate) use catalog_files::CatalogFile;
pub(crate) use categories::category_name;
pub(crate) use config::Config;
pub(crate) use exceptions::{Exception, ExceptionKind};
pub(crate) use files::{Selection, SourceFile};
pub(crate) use function::{Condition, Function};
pub(crate) use languages::PerlSettings;
pub(crate) use pattern::Regex;
pub(crate) use progress::Progress;
pub(crate) use root::{CONFIG_FILE, PERLDIAG, Root, repository_prefix};
pub(crate) use values::Level;
pub(crate) use walk::Walk;
pub(crate) use xs_parts::UnreadPart;

use crate::source::Source;
use catalog_path::CatalogPath;
use config::{ConfigError, Layout};

/// What a user says about a project, to open it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    /// The files and folders to check. None means the current folder.
    pub paths: Vec<PathBuf>,
    pub config: Option<PathBuf>,
    pub catalog: Option<PathBuf>,
    pub progress: Arc<Progress>,
}

#[derive(Debug)]
pub(crate) struct Project {
    pub root: Root,
    /// The profile's settings, with the user's on top.
    pub config: Config,
    /// The user's configuration file, if there is one.
    config_source: Option<Arc<Source>>,
    /// The user's own `exclude`, without the profile's.
    excluded_by_user: Vec<values::Glob>,
    catalog: Vec<CatalogPath>,
    paths: Vec<PathBuf>,
    progress: Arc<Progress>,
    /// Read when it is first needed.
    manifest: OnceLock<Source>,
}

impl Project {
    /// Finds the root and reads the settings.
    pub fn open(request: &Request) -> miette::Result<Self> {
        let given = match &request.paths[..] {
            [] => &[PathBuf::from(".")],
            paths => paths,
        };
        let paths = given.iter().map(|path| root::absolute(path));
        let paths = paths.collect::<Result<Vec<_>, _>>()?;
        let named_config = request.config.as_deref().map(root::absolute).transpose()?;
        let root = Root::find(&paths[0], named_config.as_deref());
        let config_path = named_config.or_else(|| root.existing(CONFIG_FILE));
        let read = |path: &Path| Source::read(path, root.name_of(path)).map(Arc::new);
        let config_source = config_path.as_deref().map(read).transpose()?;
        let named_catalog = request.catalog.as_deref().map(root::absolute).transpose()?;
        Ok(Self {
            progress: Arc::clone(&request.progress),
            ..Self::new(root, paths, config_source, config_path, named_catalog)?
        })
    }

    /// The project that `folder` would be with these settings in its configuration file.
    pub fn with_settings(folder: &Path, settings: &str) -> miette::Result<Self> {
        let folder = root::absolute(folder)?;
        let source = Arc::new(Source::new(CONFIG_FILE, settings));
        Self::new(
            Root::marked(&folder),
            vec![folder],
            Some(source),
            None,
            None,
        )
    }

    /// A project with these settings that has no files.
    #[cfg(any(test, fuzzing))]
    pub fn for_tests(settings: &str) -> Self {
        let source = Arc::new(Source::new(CONFIG_FILE, settings));
        let root = Root::marked(Path::new("/nowhere"));
        Self::new(root, Vec::new(), Some(source), None, None).expect("the settings are valid")
    }

    fn new(
        root: Root,
        paths: Vec<PathBuf>,
        config_source: Option<Arc<Source>>,
        config_path: Option<PathBuf>,
        named_catalog: Option<PathBuf>,
    ) -> miette::Result<Self> {
        let user = config_source
            .as_deref()
            .map(Config::parse)
            .transpose()?
            .unwrap_or_default();

        // A configuration kept outside the project may have the catalog beside it.
        let locate = |name: &String| {
            let beside = config_path
                .as_ref()
                .map(|config| config.with_file_name(name));
            let found = root.existing(name).or(beside.filter(|path| path.exists()));
            found.unwrap_or_else(|| root.path().join(name))
        };
        let catalog_of = |config: &Config| match &named_catalog {
            Some(path) => vec![CatalogPath::File(path.clone())],
            None => {
                let names = config.catalog.iter().flat_map(|names| &names.0);
                names
                    .map(|name| CatalogPath::new(name, locate(name)))
                    .collect()
            }
        };
        let layout = layout(
            &root,
            catalog_of(&user).first().map(CatalogPath::as_path),
            &user,
        );
        let excluded_by_user = user.exclude.clone();
        let config = user.over_profile(layout, &root);
        let catalog = catalog_of(&config);
        Ok(Self {
            root,
            config,
            config_source,
            excluded_by_user,
            catalog,
            paths,
            progress: Arc::default(),
            manifest: OnceLock::new(),
        })
    }

    /// The files and folders that were asked for, as absolute paths.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// Reads a file that the settings name by its path from the root.
    fn read(&self, name: &str) -> miette::Result<Source> {
        let source = Source::read(&self.root.path().join(name), name)?;
        source.refuse_conflict()?;
        Ok(source)
    }

    /// The error for a value of the configuration that turns out to be none of `choices`.
    pub fn config_error<'c>(
        &self,
        span: Range<usize>,
        problem: &str,
        choices: impl Iterator<Item = &'c str>,
    ) -> miette::Report {
        match &self.config_source {
            Some(source) => ConfigError::report(source, span, problem, choices),
            None => miette::miette!("{problem}"),
        }
    }

    /// The error for a command that needs a catalog, in a project that has none.
    pub fn no_catalog(&self) -> miette::Report {
        miette::miette!(
            help = "name one with --catalog, or run `diagcheck init`",
            "no catalog: {} has no {PERLDIAG}, and no {CONFIG_FILE} that names another",
            self.root.path().display()
        )
    }
}

fn layout(root: &Root, catalog: Option<&Path>, user: &Config) -> Layout {
    let is_perl_tree = root.existing(PERLDIAG).is_some();
    let Some(catalog) = catalog else {
        return if is_perl_tree {
            Layout::Core
        } else {
            Layout::Loose
        };
    };
    let is_manual = user.section.is_some() || catalog.extension().is_some_and(|end| end == "pm");
    if is_perl_tree && !is_manual {
        Layout::Core
    } else if catalog.ends_with("perldiag.pod") {
        Layout::Loose
    } else {
        Layout::Module
    }
}
