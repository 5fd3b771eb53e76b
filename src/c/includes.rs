//! Which files can include which, worked out with no include path.

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::location::FileId;

/// What a file includes is worth remembering if so many others include it.
const FEWEST_OF_A_HUB: usize = 64;

/// The path in an `#include`, and the offset of that line.
pub(super) type Written = (u32, Box<str>);

pub(super) struct Includes {
    files: Vec<Node>,
    /// The files that any other includes.
    included: FileSet,
}

#[derive(Default)]
struct Node {
    /// Each with the offset of the line that includes it.
    included: Vec<(u32, FileId)>,
    included_by: Vec<FileId>,
    is_header: bool,
    /// Kept only for a file that many include.
    all_included: OnceLock<FileSet>,
    includers: OnceLock<FileSet>,
}

pub(super) struct FileSet(Box<[u64]>);

impl Includes {
    /// Takes the name of each file, and what it includes.
    pub fn new(files: &[(&str, &[Written])]) -> Self {
        let mut by_base_name: FxHashMap<_, SmallVec<[_; 1]>> = FxHashMap::default();
        for (index, &(name, _)) in files.iter().enumerate() {
            let namesakes = by_base_name.entry(split(name).1).or_default();
            namesakes.push((name, FileId::new(index)));
        }
        let node = |&(name, written): &(&str, &[Written])| {
            let mut included = Vec::new();
            for (offset, path) in written {
                let namesakes = by_base_name.get(split(path).1).map_or(&[][..], |it| it);
                included.extend(resolve(name, path, namesakes).map(|file| (*offset, file)));
            }
            Node {
                included,
                is_header: name
                    .rsplit('.')
                    .next()
                    .is_some_and(|end| end.starts_with('h')),
                ..Node::default()
            }
        };
        let mut files: Vec<_> = files.par_iter().with_min_len(256).map(node).collect();
        let mut all_included = FileSet::among(files.len());
        for index in 0..files.len() {
            for position in 0..files[index].included.len() {
                let (_, included) = files[index].included[position];
                files[included.index()].included_by.push(FileId::new(index));
                all_included.insert(included);
            }
        }
        Self {
            files,
            included: all_included,
        }
    }

    /// Whether other files can see the macros and statics of this one.
    pub fn is_shared(&self, file: FileId) -> bool {
        let node = &self.files[file.index()];
        node.is_header || !node.included_by.is_empty()
    }

    /// Whether `user` is `file`, or includes it at any depth.
    pub fn reaches(&self, user: FileId, file: FileId) -> bool {
        user == file || self.is_shared(file) && self.includers(file).has(user)
    }

    /// Whether the two can be in one translation unit. A header may rely on what its includer,
    /// or another header of that, defines.
    pub fn may_see(&self, user: FileId, file: FileId) -> bool {
        match (self.is_shared(user), self.is_shared(file)) {
            (true, true) => self.includers(user).meets(self.includers(file)),
            (true, false) => self.reaches(file, user),
            (false, _) => self.reaches(user, file),
        }
    }

    /// A file, and all that it includes at any depth.
    pub fn included_by(&self, file: FileId) -> FileSet {
        let of_hub = |file: FileId| {
            let (node, find) = (&self.files[file.index()], || {
                self.closure(file, Node::included, |_| None)
            });
            (node.included_by.len() >= FEWEST_OF_A_HUB).then(|| node.all_included.get_or_init(find))
        };
        self.closure(file, Node::included, of_hub)
    }

    /// What each `#include` of a file may mean, with the offset of its line.
    pub fn of(&self, file: FileId) -> impl Iterator<Item = (usize, FileId)> {
        let included = self.files[file.index()].included.iter();
        included.map(|&(offset, file)| (offset as usize, file))
    }

    fn includers(&self, file: FileId) -> &FileSet {
        let known = |file: FileId| self.files[file.index()].includers.get();
        let find = || self.closure(file, |node| node.included_by.iter().copied(), known);
        self.files[file.index()].includers.get_or_init(find)
    }

    /// All that `next` leads to from a file. `known` may give that for any on the way.
    fn closure<'s, I: Iterator<Item = FileId>>(
        &'s self,
        start: FileId,
        next: impl Fn(&'s Node) -> I,
        known: impl Fn(FileId) -> Option<&'s FileSet>,
    ) -> FileSet {
        let mut set = FileSet::among(self.files.len());
        let mut pending = vec![start];
        set.insert(start);
        while let Some(file) = pending.pop() {
            // A file that none includes can only be the start of a way down, or the end of one up.
            match known(file) {
                Some(all) => set
                    .0
                    .iter_mut()
                    .zip(&all.0)
                    .for_each(|(word, more)| *word |= more),
                None => pending.extend(
                    next(&self.files[file.index()])
                        .filter(|&file| set.insert(file) && self.included.has(file)),
                ),
            }
        }
        set
    }
}

impl Node {
    fn included(&self) -> impl Iterator<Item = FileId> {
        self.included.iter().map(|it| it.1)
    }
}

impl FileSet {
    fn among(files: usize) -> Self {
        Self(vec![0; files.div_ceil(64)].into())
    }

    fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    pub fn has(&self, file: FileId) -> bool {
        self.0[file.index() / 64] >> (file.index() % 64) & 1 == 1
    }

    /// Says whether it is new.
    fn insert(&mut self, file: FileId) -> bool {
        let is_new = !self.has(file);
        self.0[file.index() / 64] |= 1 << (file.index() % 64);
        is_new
    }
}

/// A path's folder, with its last slash, and its base name.
fn split(path: &str) -> (&str, &str) {
    path.split_at(path.rfind(['/', '\\']).map_or(0, |slash| slash + 1))
}

/// The files that `path` may mean in `includer`, among those of its base name.
fn resolve(
    includer: &str,
    path: &str,
    namesakes: &[(&str, FileId)],
) -> impl Iterator<Item = FileId> {
    let mut found: SmallVec<[_; 4]> = namesakes.into();
    if found.len() > 1 {
        let beside = beside(includer, path);
        let path = path.trim_start_matches(['.', '/']);
        let root_of = |name: &str| {
            let root = name.strip_suffix(path)?;
            (root.is_empty() || root.ends_with('/')).then_some(root.len())
        };
        let nearness = |name: &str| match root_of(name).map(|end| home(&name[..end])) {
            _ if name == beside => usize::MAX,
            Some(home) if includer.starts_with(home) => 2 + home.len(),
            Some(_) => 1,
            None => 0,
        };
        let marks: SmallVec<[_; 32]> = found.iter().map(|it| nearness(it.0)).collect();
        let (best, mut marks) = (marks.iter().max(), marks.iter());
        found.retain(|_| marks.next() == best);
    }
    found.into_iter().map(|it| it.1)
}

/// The name of the file that `path` leads to from the folder of `includer`.
fn beside(includer: &str, path: &str) -> String {
    let mut parts: Vec<_> = split(includer).0.split_terminator('/').collect();
    for part in path.split(['/', '\\']) {
        match part {
            "." | "" => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// The folder whose sources a folder of headers serves: `lib/` for `lib/include/` and for `lib/`.
fn home(folder: &str) -> &str {
    let parts = folder.split_inclusive('/');
    let before = parts.take_while(|part| *part != "include/");
    &folder[..before.map(str::len).sum()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_file_with_the_whole_path_is_meant() {
        let names = [
            "include/x/a.h",
            "tools/include/x/a.h",
            "unix/y/a.h",
            "vms/y/a.h",
            "src/a.h",
        ];
        let namesakes: Vec<_> = (0..)
            .zip(names)
            .map(|(n, name)| (name, FileId::new(n)))
            .collect();
        let meant =
            |includer, path| Vec::from_iter(resolve(includer, path, &namesakes).map(FileId::index));
        assert_eq!(meant("src/b.c", "x/a.h"), [0]);
        assert_eq!(meant("tools/z/b.c", "x/a.h"), [1]);
        assert_eq!(meant("src/b.c", "y/a.h"), [2, 3]);
        assert_eq!(meant("lib/b.c", "../src/a.h"), [4]);
        assert_eq!(meant("lib/b.c", "installed/a.h").len(), 5);
    }
}
