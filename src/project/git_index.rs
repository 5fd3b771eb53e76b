//! The paths that git tracks, read from its index.
//!
//! Asking `git` would fail just where it matters: in a container, git is often missing, or refuses
//! a checkout that another user owns. The format is that of gitformat-index(5), versions 2 to 4.

use std::fs;
use std::path::{Path, PathBuf};

use miette::miette;

use crate::source::read_bytes;

/// The times, device, inode, mode, owner, group and size that start an entry.
const STAT_BYTES: usize = 40;
const SHA1_BYTES: usize = 20;
const SHA256_BYTES: usize = 32;
const HAS_MORE_FLAGS: u16 = 0x4000;
/// Longer than any path that a system opens. It bounds what a damaged index can make us hold.
const MAX_PATH_BYTES: usize = 32 << 10;

/// The paths in the index of one repository, from its top, with `/` and in order.
#[derive(Debug, Default)]
pub(super) struct Tracked(Vec<Vec<u8>>);

impl Tracked {
    /// A repository with no index tracks nothing.
    pub fn read(top: &Path) -> miette::Result<Self> {
        let git = git_folder(top);
        let path = git.join("index");
        if !path.exists() {
            return Ok(Self::default());
        }
        let hash_bytes = hash_bytes(&git);
        let Index { mut paths, shared } = Index::read(&path, hash_bytes)?;
        if let Some(shared) = shared {
            // With those that were removed since it was split: a file too many is the safe side.
            paths.extend(Index::read(&git.join(shared), hash_bytes)?.paths);
        }
        paths.sort_unstable();
        Ok(Self(paths))
    }

    /// Whether git tracks this path from the top, or anything under it.
    pub fn has(&self, path: &Path) -> bool {
        let parts: Vec<_> = path.iter().map(|part| part.as_encoded_bytes()).collect();
        let file = parts.join(&b'/');
        let folder = [&file[..], b"/"].concat();
        let first_under = self.0.get(self.0.partition_point(|path| *path < folder));
        self.0.binary_search(&file).is_ok() || first_under.is_some_and(|it| it.starts_with(&folder))
    }
}

/// In a worktree or a submodule, `.git` is a file that names the folder.
fn git_folder(top: &Path) -> PathBuf {
    let text = fs::read_to_string(top.join(".git")).unwrap_or_default();
    top.join(text.strip_prefix("gitdir:").map_or(".git", str::trim))
}

fn hash_bytes(git: &Path) -> usize {
    let common = fs::read_to_string(git.join("commondir")).unwrap_or_default();
    let config = read_bytes(&git.join(common.trim()).join("config")).unwrap_or_default();
    let config = String::from_utf8_lossy(&config).to_ascii_lowercase();
    let says_sha256 = |line: &str| line.trim().starts_with("objectformat") && line.contains("256");
    if config.lines().any(says_sha256) {
        SHA256_BYTES
    } else {
        SHA1_BYTES
    }
}

struct Index {
    paths: Vec<Vec<u8>>,
    /// The name of the file with the other entries, if the index is split.
    shared: Option<String>,
}

impl Index {
    fn read(path: &Path, hash_bytes: usize) -> miette::Result<Self> {
        Self::parse(Reader(&read_bytes(path)?), hash_bytes).ok_or_else(|| {
            miette!(
                help = "it says which ignored files git tracks all the same; try `git status`",
                "cannot read {}: it is damaged, or of an unknown version",
                path.display()
            )
        })
    }

    fn parse(mut reader: Reader, hash_bytes: usize) -> Option<Self> {
        let (signature, version, count) = (reader.take(4)?, reader.number()?, reader.number()?);
        if signature != b"DIRC" || !(2..=4).contains(&version) {
            return None;
        }
        let mut paths: Vec<Vec<u8>> = Vec::new();
        for _ in 0..count {
            let before = reader.0.len();
            reader.take(STAT_BYTES + hash_bytes)?;
            if u16::from_be_bytes(reader.array()?) & HAS_MORE_FLAGS != 0 {
                reader.take(2)?;
            }
            let path = if version == 4 {
                // The path before, less some bytes at its end, and then more.
                let previous = paths.last().map_or(&[][..], Vec::as_slice);
                let kept = previous.len().checked_sub(reader.varint()?)?;
                [&previous[..kept], reader.until_nul()?].concat()
            } else {
                let path = reader.until_nul()?.to_vec();
                let length = before - reader.0.len();
                reader.take(length.next_multiple_of(8) - length)?;
                path
            };
            paths.push(Some(path).filter(|path| path.len() <= MAX_PATH_BYTES)?);
        }
        let mut shared = None;
        while reader.0.len() > hash_bytes {
            let (name, length) = (reader.take(4)?, reader.number()?);
            let hash = reader.take(length)?.get(..hash_bytes).unwrap_or_default();
            if name == b"link" && hash.iter().any(|&byte| byte != 0) {
                let digits: String = hash.iter().map(|byte| format!("{byte:02x}")).collect();
                shared = Some(format!("sharedindex.{digits}"));
            }
        }
        (reader.0.len() == hash_bytes).then_some(Self { paths, shared })
    }
}

/// The bytes that are left. Each method gives `None` if they end too soon.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    fn number(&mut self) -> Option<usize> {
        u32::from_be_bytes(self.array()?).try_into().ok()
    }

    fn until_nul(&mut self) -> Option<&'a [u8]> {
        let text = self.take(memchr::memchr(0, self.0)?)?;
        self.take(1).map(|_| text)
    }

    /// Seven bits to a byte, high ones first, with one added for each byte that follows.
    fn varint(&mut self) -> Option<usize> {
        let mut value = 0_usize;
        loop {
            let [byte] = self.array()?;
            value |= usize::from(byte & 0x7f);
            if byte < 0x80 {
                return Some(value);
            }
            value = value.checked_add(1)?.checked_mul(0x80)?;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An index of version 4 with SHA-256 names, whose entries each drop and add to the last path.
    fn compressed(entries: &[(&[u8], &str)]) -> Vec<u8> {
        let mut bytes = [*b"DIRC", [0, 0, 0, 4], [0, 0, 0, entries.len() as u8]].concat();
        for (dropped, added) in entries {
            bytes.extend([0; STAT_BYTES + SHA256_BYTES]);
            bytes.extend([&[0x40, 0, 0, 0], *dropped, added.as_bytes(), &[0]].concat());
        }
        bytes
    }

    #[test]
    fn a_worktree_with_a_split_and_compressed_index_is_read() {
        let long = format!("lib/{}", "x".repeat(130));
        let shared = compressed(&[(&[0], &long), (&[0x80, 2], "z/a.c")]);
        let own = compressed(&[(&[0], "lib.c")]);
        let link = [&b"link"[..], &[0, 0, 0, 32], &[0xab; 32]].concat();
        let top = tempfile::tempdir().unwrap();
        fs::create_dir_all(top.path().join("main/tree")).unwrap();
        for (name, content) in [
            (".git", b"gitdir: main/tree\n".to_vec()),
            ("main/config", b"\tobjectFormat = sha256\n".to_vec()),
            ("main/tree/commondir", b"..\n".to_vec()),
            ("main/tree/index", [own, link, vec![0; 32]].concat()),
            (
                &format!("main/tree/sharedindex.{}", "ab".repeat(32)),
                [shared, vec![0; 32]].concat(),
            ),
        ] {
            fs::write(top.path().join(name), content).unwrap();
        }
        let tracked = Tracked::read(top.path()).unwrap();
        let has = |path: &str| tracked.has(Path::new(path));
        assert!(["lib", "lib.c", "lib/z", "lib/z/a.c", &long].map(has) == [true; 5]);
        assert!(["li", "lib/x", "lib/z/a", "z"].map(has) == [false; 4]);
    }

    #[test]
    fn an_index_that_is_cut_short_is_refused() {
        let whole = [compressed(&[(&[0], "a.c"), (&[1], "h")]), vec![0; 32]].concat();
        let parse = |length| Index::parse(Reader(&whole[..length]), SHA256_BYTES);
        assert_eq!(parse(whole.len()).unwrap().paths, [b"a.c", b"a.h"]);
        assert!((0..whole.len()).all(|length| parse(length).is_none()));
    }
}
