//! Finds the files that hold POD.

use std::path::{Path, PathBuf};

use memchr::memmem;
use rayon::prelude::*;

use super::perl_tree::PODCHECK;
use super::pod::is_script;
use super::{PerlTree, Pod, names};
use crate::pod;
use crate::project::{Project, SourceFile, Walk};
use crate::source::{ReadError, read_bytes};

/// Of sources that are not Perl, archives, build products and editors' leavings.
#[rustfmt::skip]
const NEVER_POD_EXTENSIONS: &[&str] = &[
    "SH", "U", "a", "al", "bak", "bat", "bs", "bz2", "c", "cmd", "eg", "exe", "gif", "gz", "h", "jar",
    "lis", "lst", "map", "mms", "o", "old", "opt", "orig", "patch", "rej", "sh", "so", "swo", "swp",
    "t", "tar", "tgz", "ts", "txt", "xs", "zip",
];

/// Whether podcheck.t passes over a file of this name, whatever it holds.
pub(crate) fn is_never_pod(name: &str) -> bool {
    let (stem, _) = name.split_once('.').unwrap_or((name, ""));
    let extension = name.rsplit_once('.').map(|(_, extension)| extension);
    let mut words = name.split(|c: char| !c.is_alphanumeric() && c != '_');
    extension.is_some_and(|extension| NEVER_POD_EXTENSIONS.contains(&extension))
        || matches!(stem, "core" | "vgcore")
        || name == "typemap"
        || name.eq_ignore_ascii_case("Makefile.PL")
        || name.ends_with('~')
        || name.contains(".#")
        || name.contains(".core")
        || words.any(|word| word == "Changes")
}

pub(super) struct Search<'a> {
    pub project: &'a Project,
    pub perl_tree: Option<&'a PerlTree>,
}

#[derive(Default)]
pub(super) struct Found {
    pub pods: Vec<Pod>,
    /// The names in the POD that a Perl tree's generators hold.
    pub generated_names: Vec<String>,
    /// The files that could not be read, though nothing says that they hold POD.
    pub unread: Vec<ReadError>,
}

/// What a file's name says about the POD in it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Promise {
    /// Any command makes it a pod.
    Perl,
    /// Only a NAME section does.
    Unknown,
    /// Its POD is a template for a file that the build writes.
    Generator,
}

impl Search<'_> {
    /// The pods of the whole project.
    pub fn project(&self) -> miette::Result<Found> {
        let root = &self.project.root;
        let mut files = self.files(root.path())?;
        if self.perl_tree.is_some() {
            let name = PODCHECK.to_owned();
            files.extend(
                root.existing(PODCHECK)
                    .map(|path| SourceFile { name, path }),
            );
        } else {
            self.project.drop_excluded_by_user(&mut files)?;
        }
        Ok(self.read_all(files)?)
    }

    /// The pods in one folder, even if the project leaves it out.
    pub fn folder(&self, folder: &Path) -> miette::Result<Found> {
        Ok(self.read_all(self.files(folder)?)?)
    }

    fn read_all(&self, mut files: Vec<SourceFile>) -> Result<Found, ReadError> {
        files.sort_unstable();
        let read = |SourceFile { name, path }| {
            let promise = self.promise(&name)?;
            let pod = read(&path, name, promise).transpose()?;
            Some((promise, pod.map(|pod| self.introduce(pod, promise, path))))
        };
        // Collected in full first, so that the error reported is the same on every run.
        let results: Vec<_> = files.into_par_iter().filter_map(read).collect();
        let mut found = Found::default();
        for result in results {
            match result {
                (Promise::Generator, Ok(pod)) => found.generated_names.extend(pod.name),
                (_, Ok(pod)) => found.pods.push(pod),
                (Promise::Perl, Err(error)) => return Err(error),
                (_, Err(error)) => found.unread.push(error),
            }
        }
        Ok(found)
    }

    /// Names a pod while its text is fresh in the processor's cache.
    fn introduce(&self, mut pod: Pod, promise: Promise, path: PathBuf) -> Pod {
        let is_skipped = |tree: &PerlTree| tree.skips(pod.source.name());
        if promise == Promise::Generator || self.perl_tree.is_some_and(is_skipped) {
            pod.name = names::sighted(&pod).or_else(|| names::given(&pod));
            return pod.shelved(path);
        }
        names::introduced(pod, self.perl_tree)
    }

    fn files(&self, folder: &Path) -> miette::Result<Vec<SourceFile>> {
        let walk = match self.perl_tree {
            None => Walk::default(),
            // The pages that the build writes are in .gitignore, and podcheck.t checks them.
            // A tree that has been cleaned has links that lead nowhere.
            Some(_) => Walk::default()
                .with_ignored_files()
                .without_broken_links()
                .without_folders(PerlTree::prunes),
        };
        self.project.files_under(folder, walk, |_| true)
    }

    /// `None` for a file that is not worth reading.
    fn promise(&self, name: &str) -> Option<Promise> {
        let leaf = name.rsplit('/').next().unwrap_or(name);
        match self.perl_tree {
            None if is_script(name) => Some(Promise::Perl),
            Some(_) if name == PODCHECK => Some(Promise::Perl),
            Some(tree) if tree.checks_changes && leaf == "Changes" => Some(Promise::Unknown),
            _ if is_never_pod(leaf) => None,
            Some(tree) if tree.is_generator(name) => Some(Promise::Generator),
            _ if leaf.ends_with(".pm") || leaf.ends_with(".pod") => Some(Promise::Perl),
            _ => Some(Promise::Unknown),
        }
    }
}

/// `None` if the file holds no POD.
fn read(path: &Path, name: String, promise: Promise) -> Result<Option<Pod>, ReadError> {
    if promise == Promise::Perl {
        let source = pod::read(path, name)?;
        let text = source.text().as_bytes();
        let has_command = text.starts_with(b"=") || memmem::find(text, b"\n=").is_some();
        return Ok(has_command.then(|| Pod::new(source)));
    }
    let bytes = read_bytes(path)?;
    let source = memmem::find(&bytes, b"=head1").map(|_| pod::decode(name, bytes));
    let source =
        source.filter(|it| !it.looks_binary() && names::after_heading(it.text()).is_some());
    Ok(source.map(Pod::new))
}
