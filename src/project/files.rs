//! Which files a project has, and which of them were asked for.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use miette::{IntoDiagnostic, bail, miette};

use super::gitignore::Reason;
use super::languages::{excluded_perl_files, holds_perl};
use super::values::{Glob, Language};
use super::walk::Walk;
use super::{Project, manifest};
use crate::source::{ReadError, Source, holds};

const DEFAULT_EXTENSIONS: [&str; 16] = [
    "c", "h", "cc", "cpp", "cxx", "hh", "hpp", "hxx", "y", "yy", "l", "ll", "lex", "xs", "xsh",
    "typemap",
];
/// Files that hold C but are read only when they are named or included.
const FRAGMENT_EXTENSIONS: [&str; 3] = ["inc", "inl", "def"];
const TEST_FOLDERS: [&str; 4] = ["t/", "xt/", "test/", "tests/"];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SourceFile {
    /// Its path from the root, with `/`.
    pub name: String,
    pub path: PathBuf,
}

/// The files whose findings are wanted. The others are read for their macros and constants.
#[derive(Clone, Debug)]
pub(crate) enum Selection {
    All,
    Only(HashSet<String>),
}

impl Selection {
    pub fn add(&mut self, name: &str) {
        if let Self::Only(names) = self {
            names.insert(name.to_owned());
        }
    }

    pub fn includes(&self, name: &str) -> bool {
        match self {
            Self::All => true,
            Self::Only(names) => names.contains(name),
        }
    }
}

impl Project {
    /// The sources to read, in order of name, and those of them that were asked for.
    pub fn sources(&self) -> miette::Result<(Vec<SourceFile>, Selection)> {
        // A change to any of these can make a finding in any source.
        let decides_all = |path: &PathBuf| {
            let name = self.root.name_of(path);
            name.is_empty()
                || self.is_catalog(path)
                || self.config.exceptions.as_ref() == Some(&name)
                || self
                    .config_source
                    .as_ref()
                    .is_some_and(|config| config.name() == name)
        };
        let is_whole = self.paths.iter().any(decides_all);
        let mut files = Vec::new();
        if is_whole || self.root.is_marked {
            files = self.own_sources()?;
        }
        if is_whole && files.is_empty() {
            return Err(self.no_sources(self.root.path())?);
        }
        // Folders that hold all the sources, as `src` may, are the whole project too.
        let is_in_folder = |file: &SourceFile| {
            self.paths
                .iter()
                .any(|path| file.path != *path && file.path.starts_with(path))
        };
        let is_whole = is_whole || !files.is_empty() && files.iter().all(is_in_folder);
        let mut chosen = HashSet::new();
        for path in self.paths.iter().filter(|path| !decides_all(path)) {
            let asked = self.sources_at(path, &files)?;
            chosen.extend(asked.iter().map(|file| file.name.clone()));
            files.extend(asked);
        }
        files.sort();
        files.dedup_by(|a, b| a.name == b.name);
        self.progress.start_reading(files.len());
        Ok((
            files,
            if is_whole {
                Selection::All
            } else {
                Selection::Only(chosen)
            },
        ))
    }

    /// The files that `wanted` accepts by name and that are no tests, whatever else is excluded.
    pub fn non_test_files(&self, wanted: impl Fn(&str) -> bool) -> miette::Result<Vec<SourceFile>> {
        let usual = TEST_FOLDERS.map(|folder| Glob(folder.to_owned()));
        let tests = matcher(&[&usual[..], &self.config.tests].concat())?;
        self.tree_files(|name| wanted(name) && !matches(&tests, name))
    }

    pub fn is_script(&self, name: &str) -> bool {
        self.config
            .script_extensions
            .iter()
            .any(|listed| listed == extension(name))
    }

    /// The list of the project's files, if it keeps one.
    pub(super) fn manifest(&self) -> miette::Result<Option<&Source>> {
        if let (Some(name), None) = (&self.config.manifest, self.manifest.get()) {
            let listing = self.read(name)?;
            self.manifest.get_or_init(|| listing);
        }
        Ok(self.manifest.get())
    }

    fn tree_files(&self, wanted: impl Fn(&str) -> bool) -> miette::Result<Vec<SourceFile>> {
        let Some(listing) = self.manifest()? else {
            return self.sources_under(self.root.path(), wanted);
        };
        let listed = manifest::listed(listing, &self.root, wanted)?;
        let file = |name: &str| SourceFile {
            name: name.to_owned(),
            path: self.root.path().join(name),
        };
        Ok(listed.into_iter().map(file).collect())
    }

    /// Whether a file of this name holds C, wherever it is.
    pub fn is_c(&self, name: &str) -> bool {
        let is_fragment = FRAGMENT_EXTENSIONS.contains(&extension(name));
        self.has_source_extension(name)
            || DEFAULT_EXTENSIONS.contains(&extension(name))
            || is_fragment
    }

    /// Whether `exclude` leaves out the source of this name.
    pub(super) fn is_excluded(&self, name: &str) -> miette::Result<bool> {
        Ok(matches(&matcher(&self.config.exclude)?, name))
    }

    /// Whether a tool wrote this source from another, in which its messages are checked.
    pub fn is_generated(&self, text: &str) -> bool {
        let end = memchr::memchr_iter(b'\n', text.as_bytes()).nth(9);
        let head = &text[..end.unwrap_or(text.len())];
        let mut marks = self.config.generated.iter();
        marks.any(|mark| holds(head, mark))
    }

    fn own_sources(&self) -> miette::Result<Vec<SourceFile>> {
        let include = self.config.include.as_deref().map(matcher).transpose()?;
        let exclude = matcher(&self.config.exclude)?;
        let is_perl = self.perl_filter("")?;
        self.tree_files(|name| {
            let is_included = |include| matches(include, name);
            (self.is_c_source(name) && !matches(&exclude, name) || is_perl(name))
                && include.as_ref().is_none_or(is_included)
        })
    }

    /// Whether a source is read as Perl.
    pub fn is_perl(&self, file: &SourceFile) -> bool {
        self.config.reads(Language::Perl)
            && !DEFAULT_EXTENSIONS.contains(&extension(&file.name))
            && holds_perl(&file.path)
    }

    /// Accepts the names of the Perl sources. In a `folder` that is left out, it takes them all.
    fn perl_filter(&self, folder: &str) -> miette::Result<impl Fn(&str) -> bool> {
        let globs = || [excluded_perl_files(), &self.excluded_by_user].concat();
        let exclude = self
            .config
            .reads(Language::Perl)
            .then(|| matcher(&globs()))
            .transpose()?;
        let is_asked_for = exclude
            .as_ref()
            .is_some_and(|it| !folder.is_empty() && matches_all_in(it, folder));
        Ok(move |name: &str| {
            let file = || SourceFile {
                name: name.to_owned(),
                path: self.root.path().join(name),
            };
            exclude
                .as_ref()
                .is_some_and(|it| is_asked_for || !matches(it, name))
                && self.is_perl(&file())
        })
    }

    fn is_c_source(&self, name: &str) -> bool {
        // With Perl on, `include = ["*.pm"]` does not make modules C.
        let is_module = self.config.reads(Language::Perl) && matches!(extension(name), "pm" | "pl");
        self.config.reads(Language::C) && self.has_source_extension(name) && !is_module
    }

    /// The sources that one path asks for. Naming a file or a folder overrides its exclusion.
    fn sources_at(&self, path: &Path, own: &[SourceFile]) -> miette::Result<Vec<SourceFile>> {
        let name = self.root.name_of(path);
        if !path.is_dir() {
            let file = SourceFile {
                name,
                path: path.to_owned(),
            };
            if self.is_perl(&file) || self.is_c(&file.name) && self.config.reads(Language::C) {
                return Ok(vec![file]);
            }
            let help = match self.is_c(&file.name) || holds_perl(path) {
                true => "add its language to `languages` in diagcheck.toml",
                false => "if it is, add its extension to `extensions` in diagcheck.toml",
            };
            let languages = match (
                self.config.reads(Language::C),
                self.config.reads(Language::Perl),
            ) {
                (true, true) => "C or Perl",
                (false, true) => "Perl",
                _ => "C",
            };
            bail!(
                help = help,
                "{} is not a {languages} source file",
                file.name
            );
        }
        let mut found: Vec<_> = own
            .iter()
            .filter(|file| file.path.starts_with(path))
            .cloned()
            .collect();
        if found.is_empty() {
            let exclude = matcher(&self.config.exclude)?;
            let is_excluded_anywhere = |name: &str| {
                let base_name = name.rsplit('/').next().unwrap_or(name);
                exclude.matched(base_name, false).is_ignore()
            };
            let is_perl = self.perl_filter(&name)?;
            found = self.sources_under(path, |name| {
                self.is_c_source(name) && !is_excluded_anywhere(name) || is_perl(name)
            })?;
        }
        if found.is_empty() {
            Err(self.no_sources(path)?)
        } else {
            Ok(found)
        }
    }

    /// An `include` pattern that names an extension, as `*.inc` does, makes it a source's.
    pub(super) fn has_source_extension(&self, name: &str) -> bool {
        let own = extension(name);
        let is_listed = match &self.config.extensions {
            Some(extensions) => extensions.iter().any(|listed| {
                listed
                    .strip_prefix('.')
                    .unwrap_or(listed)
                    .bytes()
                    .eq(own.bytes())
            }),
            None => DEFAULT_EXTENSIONS.contains(&own),
        };
        let mut patterns = self.config.include.iter().flatten();
        is_listed || !own.is_empty() && patterns.any(|glob| extension(&glob.0) == own)
    }

    /// The files that `walk` finds under `folder`, and that `wanted` accepts by name.
    pub fn files_under(
        &self,
        folder: &Path,
        walk: Walk,
        wanted: impl Fn(&str) -> bool,
    ) -> miette::Result<Vec<SourceFile>> {
        let excluded = matcher(&self.excluded_by_user)?;
        self.walk(folder, walk, wanted, |name| matches_all_in(&excluded, name))
    }

    /// Like [`Self::files_under`], for sources, which more of the settings can rule out.
    fn sources_under(
        &self,
        folder: &Path,
        wanted: impl Fn(&str) -> bool,
    ) -> miette::Result<Vec<SourceFile>> {
        let excluded = matcher(&self.config.exclude)?;
        let is_left_out = |name: &str| {
            let misses = |globs: &Vec<Glob>| !globs.iter().any(|glob| glob.may_match_in(name));
            matches_all_in(&excluded, name) || self.config.include.as_ref().is_some_and(misses)
        };
        self.walk(folder, Walk::default(), wanted, is_left_out)
    }

    /// A subfolder that `is_left_out` need not be readable, unless `folder` is left out as well:
    /// then it was asked for by name, which overrides the settings.
    fn walk(
        &self,
        folder: &Path,
        walk: Walk,
        wanted: impl Fn(&str) -> bool,
        is_left_out: impl Fn(&str) -> bool,
    ) -> miette::Result<Vec<SourceFile>> {
        let root = self.root.path();
        let is_left_out = |path: &Path| path != root && is_left_out(&self.root.name_of(path));
        let is_spare = |inner: &Path| is_left_out(inner) && !is_left_out(folder);
        let named = |path: PathBuf| SourceFile {
            name: self.root.name_of(&path),
            path,
        };
        let files = walk.list(folder)?.files(is_spare)?.into_iter().map(named);
        Ok(files.filter(|file| wanted(&file.name)).collect())
    }

    /// The error for a folder with nothing to check, which says what hides its sources.
    fn no_sources(&self, folder: &Path) -> miette::Result<miette::Report> {
        let problem = format!("no source files to check in {}", folder.display());
        if let Some(list) = &self.config.manifest
            && folder == self.root.path()
        {
            return Ok(miette!(
                help = format!("add them to {list}, and check `include` and `exclude`"),
                "{problem}: {list} lists none that the settings take"
            ));
        }
        let everything = Walk::default().with_ignored_files().list(folder)?;
        let mut sources = everything.files(|_| true)?;
        let is_perl = self.perl_filter("")?;
        let has_modules = sources
            .iter()
            .any(|path| path.extension().is_some_and(|end| end == "pm"));
        sources.retain(|path| {
            let name = self.root.name_of(path);
            self.is_c_source(&name) || is_perl(&name)
        });
        sources.sort();
        let ignored = BTreeMap::from_iter(Walk::default().list(folder)?.ignored);
        let hidden = sources.iter().find_map(|path| {
            let reason = path.ancestors().find_map(|it| ignored.get(it))?;
            Some((self.root.name_of(path), reason))
        });
        Ok(match hidden {
            Some((example, Reason { file, pattern })) => miette!(
                help = "change that line, add the sources to git, or name them as arguments",
                "{problem}: the line `{pattern}` of {} hides sources such as {example}",
                self.root.name_of(file)
            ),
            None if has_modules && !self.config.reads(Language::Perl) => miette!(
                help = "for the Perl modules in it, run `diagcheck init`, or add \"perl\" to `languages`",
                "{problem}"
            ),
            None => miette!(
                help = "check the path, and `include` and `exclude` in diagcheck.toml",
                "{problem}"
            ),
        })
    }

    /// A stand-in for a source that was read, which reads it again if its text is asked for.
    pub fn deferred_source(&self, file: &SourceFile, read: &Source) -> Source {
        read.deferred(&file.path, self.config.encoding())
    }

    /// Reads a source, in the encoding that the settings name.
    pub fn read_source(&self, file: &SourceFile) -> Result<Source, ReadError> {
        self.progress.add_read();
        Source::read_as(&file.path, &file.name, self.config.encoding())
    }

    /// Drops the files that the user's own `exclude` names. The profile's is about sources alone.
    pub fn drop_excluded_by_user(&self, files: &mut Vec<SourceFile>) -> miette::Result<()> {
        let excluded = matcher(&self.excluded_by_user)?;
        files.retain(|file| !matches(&excluded, &file.name));
        Ok(())
    }
}

/// A file named `typemap` counts as one with that extension.
fn extension(name: &str) -> &str {
    if name.rsplit('/').next() == Some("typemap") {
        return "typemap";
    }
    let dot = name.bytes().rposition(|byte| byte == b'.' || byte == b'/');
    dot.and_then(|dot| name[dot..].strip_prefix('.'))
        .unwrap_or_default()
}

fn matcher(globs: &[Glob]) -> miette::Result<Gitignore> {
    let mut builder = GitignoreBuilder::new(".");
    for glob in globs {
        builder.add_line(None, &glob.0).into_diagnostic()?;
    }
    builder.build().into_diagnostic()
}

fn matches(globs: &Gitignore, name: &str) -> bool {
    !name.starts_with('/') && globs.matched_path_or_any_parents(name, false).is_ignore()
}

/// Whether the patterns match every file in `folder`, judged by a name that none could single out.
fn matches_all_in(globs: &Gitignore, folder: &str) -> bool {
    matches(globs, &format!("{folder}/\0"))
}
