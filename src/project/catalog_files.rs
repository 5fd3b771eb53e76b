//! The files of a project's catalog, from the paths and patterns that name them.

use std::path::{Path, PathBuf};

use ignore::overrides::{Override, OverrideBuilder};
use miette::miette;

use super::Project;
use super::catalog_path::CatalogPath;
use super::walk::Walk;

#[derive(Debug)]
pub(crate) struct CatalogFile {
    /// Its path from the root, with `/`.
    pub name: String,
    pub path: PathBuf,
    /// Whether the settings name it, and not only a pattern that it matches.
    pub is_named: bool,
}

impl Project {
    pub fn has_catalog(&self) -> bool {
        !self.catalog.is_empty()
    }

    /// What reports call the catalog.
    pub fn catalog_name(&self) -> String {
        let name = |path: &CatalogPath| match path {
            CatalogPath::File(path) => self.root.name_of(path),
            CatalogPath::Pattern(pattern) => pattern.clone(),
        };
        let names: Vec<_> = self.catalog.iter().map(name).collect();
        names.join(" or ")
    }

    /// Each once, in the order of the settings and then of their names.
    pub fn catalog_files(&self) -> miette::Result<Vec<CatalogFile>> {
        let mut files = Vec::new();
        for path in &self.catalog {
            match path {
                CatalogPath::File(path) => files.push(CatalogFile {
                    name: self.root.name_of(path),
                    path: path.clone(),
                    is_named: true,
                }),
                CatalogPath::Pattern(pattern) => files.extend(self.files_matching(pattern)?),
            }
        }
        // A link and its target are one manual.
        let mut seen = std::collections::HashSet::new();
        files.retain(|file| seen.insert(file.path.canonicalize().unwrap_or(file.path.clone())));
        Ok(files)
    }

    /// Whether `path`, which is absolute, is a file of the catalog.
    pub(super) fn is_catalog(&self, path: &Path) -> bool {
        self.catalog.iter().any(|listed| match listed {
            CatalogPath::File(file) => file == path,
            CatalogPath::Pattern(pattern) => {
                matcher(pattern).is_ok_and(|it| matches(&it, &self.root.name_of(path)))
            }
        })
    }

    fn files_matching(&self, pattern: &str) -> miette::Result<Vec<CatalogFile>> {
        let matcher = matcher(pattern)?;
        // Starting as deep as it can, the walk also reaches a folder that is hidden or ignored.
        let fixed = pattern
            .split(['*', '?', '[', '{'])
            .next()
            .unwrap_or_default();
        let folder = self
            .root
            .path()
            .join(fixed.rsplit_once('/').map_or("", |it| it.0));
        let walk = Walk::default().without_broken_links();
        let mut found = Vec::new();
        for walk in [walk, walk.with_ignored_files()] {
            if found.is_empty() && folder.is_dir() {
                found = self.files_under(&folder, walk, |name| matches(&matcher, name))?;
            }
        }
        if found.is_empty() {
            let all = self.files_under(self.root.path(), walk, |_| true)?;
            let distance = |name: &&String| (strsim::levenshtein(pattern, name), (*name).clone());
            let help = match all.iter().map(|file| &file.name).min_by_key(distance) {
                Some(name) => format!("the nearest file is {name}; a pattern starts at the root"),
                None => "a pattern starts at the root".to_owned(),
            };
            return Err(miette!(
                help = help,
                "the catalog pattern {pattern} matches no file"
            ));
        }
        found.sort();
        let files = found.into_iter().map(|file| CatalogFile {
            name: file.name,
            path: file.path,
            is_named: false,
        });
        Ok(files.collect())
    }
}

fn matcher(pattern: &str) -> miette::Result<Override> {
    let mut builder = OverrideBuilder::new(".");
    builder.allow_unclosed_class(false);
    let built = builder
        .add(&format!("/{pattern}"))
        .and_then(|it| it.build());
    built.map_err(|error| miette!("the catalog pattern {pattern} is not valid: {error}"))
}

fn matches(matcher: &Override, name: &str) -> bool {
    matcher.matched(name, false).is_whitelist()
}
