//! All the files together: which macros and constants each of them can see.

use std::borrow::{Borrow, Cow};
use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::characters::unsplice;
use super::memo::Memo;
use super::outline::{Directive, DirectiveKind, name_key};
use super::variables::Mentions;
use super::{File, Macro, Names};
use crate::source::{Place, Span};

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
    /// Each `#define` and `#undef`.
    macros: Index<u32, (FileId, &'a Directive)>,
    /// The name in each file-scope definition that has a value.
    constants: Index<Cow<'a, str>, Location>,
    /// The macros that stand for `=` in a definition, as `INIT` does in `char a[] INIT("b")`.
    pub(super) initializer_macros: &'a [String],
    /// The files that each file includes, taking every file of the right base name.
    includes: Vec<Vec<FileId>>,
    /// Whether each file is a header or is included by another.
    is_shared: Vec<bool>,
    /// The files that each file includes at any depth.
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
        let (macros, (constants, includes)) = rayon::join(
            || index_macros(files),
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
            macros,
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

    /// The definitions of a macro that may be in force at `place`.
    pub fn macros_named(&self, name: &str, place: Location) -> Vec<Macro<'a>> {
        let is_definition =
            |directive: &Directive| matches!(directive.kind, DirectiveKind::Define { .. });
        let mut all = self.macros.get(&name_key(name));
        all.retain(|&(file, directive)| match directive.kind {
            DirectiveKind::Define { name: own } | DirectiveKind::Undefine { name: own } => {
                unsplice(self.file(file).source.slice(own)) == name
            }
            _ => false,
        });
        if all.is_empty() {
            return Vec::new();
        }
        let own = all.iter().filter(|(file, _)| *file == place.file);
        let (earlier, later): (Vec<_>, Vec<_>) = own
            .copied()
            .partition(|(_, directive)| directive.span.start() < place.span.start());
        let since_undefined = earlier
            .rsplit(|(_, directive)| !is_definition(directive))
            .next();
        let mut chosen = since_undefined.unwrap_or_default().to_vec();
        // The body of a macro may use one that is defined further down.
        if chosen.is_empty()
            && self
                .file(place.file)
                .macro_body_at(place.span.start())
                .is_some()
        {
            chosen.extend(
                later
                    .into_iter()
                    .filter(|(_, directive)| is_definition(directive)),
            );
        }
        if chosen.is_empty() {
            let foreign = all.iter().filter(|(file, directive)| {
                *file != place.file && self.is_shared(*file) && is_definition(directive)
            });
            chosen = self.nearest(foreign.copied().collect(), place.file, |(file, _)| *file);
        }
        // A file may also leave a macro to those that include it.
        if chosen.is_empty() && self.is_shared(place.file) {
            let of_includer = |(file, directive): &&(FileId, &Directive)| {
                *file != place.file
                    && is_definition(directive)
                    && self.reach(*file).contains(&place.file)
            };
            chosen.extend(all.iter().filter(of_includer));
        }
        let read = |(file, directive)| Macro::new(self.file(file), directive);
        chosen.into_iter().filter_map(read).collect()
    }

    pub(super) fn constants_named(&self, name: &str) -> Vec<Location> {
        self.constants.get(name)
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

    fn reach(&self, start: FileId) -> &FxHashSet<FileId> {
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

fn index_macros(files: &[File]) -> Index<u32, (FileId, &Directive)> {
    let mut index =
        Index::with_capacity(files.iter().map(|file| file.outline.macro_keys.len()).sum());
    for file in files {
        for &(key, directive) in &file.outline.macro_keys {
            index.add(key, (file.id, &file.outline.directives[directive as usize]));
        }
    }
    index
}

fn index_constants<'a>(
    files: &'a [File],
    initializer_macros: &[String],
) -> Index<Cow<'a, str>, Location> {
    let macros = Names::new(initializer_macros.iter().map(String::as_str));
    let mut index = Index::with_capacity(0);
    for file in files {
        let signs = file.outline.initializers.iter().map(|&sign| sign as usize);
        let uses = file.callees(&macros).into_iter().map(Span::start);
        let top_level = uses.filter(|&at| file.outline.function_at(at).is_none());
        for span in signs
            .chain(top_level)
            .flat_map(|at| file.declarators_before(at))
        {
            index.add(
                unsplice(file.source.slice(span)),
                Location {
                    file: file.id,
                    span,
                },
            );
        }
    }
    index
}

fn resolve_includes(files: &[File]) -> Vec<Vec<FileId>> {
    let base_name = |path: &str| path.rfind(['/', '\\']).map_or(0, |slash| slash + 1);
    let mut by_path: FxHashMap<&str, FileId> = FxHashMap::default();
    let mut by_base_name = Index::with_capacity(files.len());
    for file in files {
        let path = file.source.name();
        by_path.insert(path, file.id);
        by_base_name.add(&path[base_name(path)..], file.id);
    }
    let resolve = |includer: &str, path: &str| {
        let mut found = by_base_name.get(&path[base_name(path)..]);
        if found.len() > 1 {
            let beside = [&includer[..base_name(includer)], path].concat();
            if let Some(&file) = by_path.get(&*beside).or_else(|| by_path.get(path)) {
                found = vec![file];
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

/// A map from a name to several values. Perl has 17,000 macros, so it spends no allocation on each.
struct Index<K, T> {
    last: FxHashMap<K, u32>,
    /// Each value, with the position of the one before it under the same name.
    values: Vec<(T, Option<u32>)>,
}

impl<K: Eq + Hash, T: Copy> Index<K, T> {
    fn with_capacity(capacity: usize) -> Self {
        Self {
            last: FxHashMap::with_capacity_and_hasher(capacity, Default::default()),
            values: Vec::with_capacity(capacity),
        }
    }

    fn add(&mut self, name: K, value: T) {
        let previous = self.last.insert(name, self.values.len() as u32);
        self.values.push((value, previous));
    }

    /// The values of a name, in the order that they were added.
    fn get<Q: Eq + Hash + ?Sized>(&self, name: &Q) -> Vec<T>
    where
        K: Borrow<Q>,
    {
        let entry = |position: u32| &self.values[position as usize];
        let last = self.last.get(name).copied().map(entry);
        let entries = std::iter::successors(last, |(_, previous)| previous.map(entry));
        let mut values: Vec<_> = entries.map(|(value, _)| *value).collect();
        values.reverse();
        values
    }
}
