//! A first configuration, from what a folder holds.
//!
//! The sources suggest the functions, their messages find the manual, and the manual may then speak
//! for more functions. Each finer setting is kept only if a trial check is the better for it.

mod account;
mod affixes;
mod candidate;
mod distribution;
mod evidence;
mod functions;
mod manual;
mod search;
mod settings;
mod sources;
mod survey;
mod trial;
mod words;

use std::path::Path;

use crate::project::{PERLDIAG, Project};
use account::Account;
use distribution::Sources;
use search::Search;
use settings::{Profile, Settings};
use survey::Survey;
use trial::Trial;

/// What to write in a folder.
pub(crate) struct Proposal {
    /// The text of `diagcheck.toml`.
    pub settings: String,
    /// The name and the text of the catalog, if it has yet to be made.
    pub new_catalog: Option<(String, &'static str)>,
    /// What was chosen and what was passed over, and the coverage.
    pub account: Vec<String>,
}

impl Proposal {
    pub fn for_folder(folder: &Path) -> miette::Result<Self> {
        let mut settings = Settings::default();
        let open = |settings: &Settings| Project::with_settings(folder, &settings.to_string());
        let mut exclusions = Vec::new();
        let is_perl_tree = folder.join(PERLDIAG).exists();
        let found = if is_perl_tree {
            Sources::of_core()
        } else {
            Sources::of(folder)?
        };
        if is_perl_tree {
            settings.catalog.push(PERLDIAG.to_owned());
        } else if found.has_c {
            exclusions = sources::exclusions(&open(&settings)?)?;
        }
        exclusions.extend(found.helpers.iter().cloned());
        settings.exclude = exclusions.iter().map(|(path, _)| path.clone()).collect();
        settings.languages = Vec::from_iter(found.languages().filter(|_| !is_perl_tree));
        let project = open(&settings)?;
        let (mut sources, _) = project.sources()?;
        if !found.is_distribution {
            settings.profile = Profile::None;
        }
        // In the Perl core the profile knows every function, with more care than a guess could.
        sources.retain(|file| project.is_c(&file.name) && project.config.prototypes.is_none());
        let survey = Survey::of(&project, &sources);
        if !found.is_distribution {
            settings.sample = sources::sample(&sources, search::files_of_tables(&survey));
        }

        let mut search = Search::new(folder, settings, &survey)?;
        found.add_candidates(&mut search.settings, &search.trial);
        let choice = if is_perl_tree {
            None
        } else {
            search.find_catalog(&survey)?
        };
        let Search {
            mut settings,
            mut trial,
            ..
        } = search;
        found.prefer_own_sections(folder, &mut settings, &mut trial);
        if !trial.is_true_to(&settings) {
            trial = Trial::run_in_full(folder, &settings)?;
        }
        trial
            .inputs
            .catalog
            .iter()
            .for_each(|it| settings.keep_severities_of(it));
        let choice = choice.unwrap_or_default();
        settings.finds_unused = !is_perl_tree && !choice.is_mixed;
        let new_catalog = settings
            .catalog
            .is_empty()
            .then(|| new_catalog(folder, settings.profile));
        settings
            .catalog
            .extend(new_catalog.iter().map(|(name, _)| name.clone()));
        let account = Account {
            settings: &settings,
            trial: &trial,
            exclusions: &exclusions,
            other_documents: &choice.others,
            is_catalog_new: new_catalog.is_some(),
        };
        Ok(Self {
            settings: settings.to_string(),
            account: account.lines(),
            new_catalog,
        })
    }
}

/// The name and the text of an empty catalog, which replaces no file.
fn new_catalog(folder: &Path, profile: Profile) -> (String, &'static str) {
    let (extension, text) = match profile {
        Profile::Perl => ("pod", "=head1 DIAGNOSTICS\n"),
        Profile::None => ("md", "# Diagnostics\n"),
    };
    let is_usable = |docs: &&str| folder.join(docs).is_dir();
    let is_free = |name: &str| folder.join(name).symlink_metadata().is_err();
    let docs = ["doc", "docs"]
        .into_iter()
        .find(is_usable)
        .or(is_free("docs").then_some("docs"));
    let docs = docs.map(|docs| format!("{docs}/")).unwrap_or_default();
    let name = |number: usize| match number {
        1 => format!("{docs}diagnostics.{extension}"),
        _ => format!("{docs}diagnostics-{number}.{extension}"),
    };
    (
        (1..)
            .map(name)
            .find(|name| is_free(name))
            .unwrap_or_default(),
        text,
    )
}
