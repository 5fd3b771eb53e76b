//! All the files together: which macros and constants each of them can see.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::characters::unsplice;
use super::definitions::Definitions;
use super::memo::Memo;
use super::variables::Mentions;
use super::{File, Names};
use crate::source::{Place, Span};

/// A map from a name to its values, of which there is mostly one.
type Index<K, T> = FxHashMap<K, SmallVec<[T; 1]>>;

/// The index of a file in its [`Program`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(u32);

/// A span of one file of the program. Unlike a [`Place`], it is free to copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Location {
    pub file: FileId,
    pub span: Span,
}

pub(crate) struct Program<'a> {
    files: &'a [File],
    pub(super) definitions: Definitions,
    /// The name in each file-scope definition that has a value.
    constants: Index<Cow<'a, str>, Location>,
    /// The macros that stand for `=` in a definition, as `INIT` does in `char a[] INIT("b")`.
    pub(super) initializer_macros: &'a [String],
    /// The files that each file includes, taking every file of the right base name.
    includes: Vec<Vec<FileId>>,
    /// Whether each file is a header or is included by another.
    is_shared: Vec<bool>,
    reach: Vec<OnceLock<FxHashSet<FileId>>>,
    pub(super) mentions: Memo<(FileId, Span, String), Arc<Mentions<'a>>>,
    defined_functions: Memo<(FileId, String), bool>,
}

impl FileId {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl<'a> Program<'a> {
    /// Indexes `files`, whose ids are their positions.
    pub fn new(files: &'a [File], initializer_macros: &'a [String]) -> Self {
        let (definitions, (constants, includes)) = rayon::join(
            || Definitions::new(files),
            || {
                (
                    index_constants(files, initializer_macros),
                    resolve_includes(files),
                )
            },
        );
        let is_header = |file: &File| {
            let extension = file.source.name().rsplit('.').next();
            extension.is_some_and(|extension| extension.starts_with('h'))
        };
        let mut is_shared: Vec<_> = files.iter().map(is_header).collect();
        for included in includes.iter().flatten() {
            is_shared[included.index()] = true;
        }
        Self {
            files,
            definitions,
            constants,
            initializer_macros,
            includes,
            is_shared,
            mentions: Memo::default(),
            defined_functions: Memo::default(),
            reach: files.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    pub fn files(&self) -> &'a [File] {
        self.files
    }

    pub fn file(&self, id: FileId) -> &'a File {
        &self.files[id.index()]
    }

    pub fn place(&self, location: Location) -> Place {
        Place::new(&self.file(location.file).source, location.span)
    }

    /// Whether other files can see the macros and statics of this one.
    pub fn is_shared(&self, file: FileId) -> bool {
        self.is_shared[file.index()]
    }

    /// Whether a file has the body of a function of this name.
    pub fn defines_function(&self, file: FileId, name: &str) -> bool {
        self.defined_functions
            .get_or_make((file, name.to_owned()), |_| {
                self.file(file).defines_function(name)
            })
    }

    pub(super) fn constants_named(&self, name: &str) -> Vec<Location> {
        self.constants
            .get(name)
            .map_or_else(Vec::new, |found| found.to_vec())
    }

    /// Of definitions in several files, keeps those that `user` includes, if it includes any.
    pub fn nearest<T>(
        &self,
        mut items: Vec<T>,
        user: FileId,
        file: impl Fn(&T) -> FileId,
    ) -> Vec<T> {
        if items
            .windows(2)
            .any(|pair| file(&pair[0]) != file(&pair[1]))
        {
            let reach = self.reach(user);
            if items.iter().any(|item| reach.contains(&file(item))) {
                items.retain(|item| reach.contains(&file(item)));
            }
        }
        items
    }

    /// The files that a file includes at any depth.
    pub(super) fn reach(&self, start: FileId) -> &FxHashSet<FileId> {
        self.reach[start.index()].get_or_init(|| {
            let (mut reached, mut pending) = (FxHashSet::default(), vec![start]);
            while let Some(file) = pending.pop() {
                let included = self.includes[file.index()].iter();
                pending.extend(included.filter(|&&file| reached.insert(file)));
            }
            reached
        })
    }
}

fn index_constants<'a>(
    files: &'a [File],
    initializer_macros: &[String],
) -> Index<Cow<'a, str>, Location> {
    let macros = Names::new(initializer_macros.iter().map(String::as_str));
    let mut index = Index::default();
    for file in files {
        let signs = file.outline.initializers.iter().map(|&sign| sign as usize);
        let uses = file.callees(&macros).into_iter().map(Span::start);
        let top_level = uses.filter(|&at| file.outline.function_at(at).is_none());
        for span in signs
            .chain(top_level)
            .flat_map(|at| file.declarators_before(at))
        {
            let name = unsplice(file.source.slice(span));
            index.entry(name).or_default().push(Location {
                file: file.id,
                span,
            });
        }
    }
    index
}

fn resolve_includes(files: &[File]) -> Vec<Vec<FileId>> {
    let base_name = |path: &str| path.rfind(['/', '\\']).map_or(0, |slash| slash + 1);
    let mut by_path: FxHashMap<&str, FileId> = FxHashMap::default();
    let mut by_base_name = Index::default();
    for file in files {
        let path = file.source.name();
        by_path.insert(path, file.id);
        by_base_name
            .entry(&path[base_name(path)..])
            .or_default()
            .push(file.id);
    }
    let resolve = |includer: &str, path: &str| {
        let mut found = by_base_name
            .get(&path[base_name(path)..])
            .cloned()
            .unwrap_or_default();
        if found.len() > 1 {
            let beside = [&includer[..base_name(includer)], path].concat();
            if let Some(&file) = by_path.get(&*beside).or_else(|| by_path.get(path)) {
                found = [file].into();
            }
        }
        found
    };
    let includes_of = |file: &File| {
        (file.outline.includes.iter())
            .filter_map(|&line| file.source.slice(line).split(['"', '<', '>']).nth(1))
            .flat_map(|path| resolve(file.source.name(), path))
            .collect()
    };
    files.iter().map(includes_of).collect()
}
