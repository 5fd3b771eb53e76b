//! The files that XS sources take in with `INCLUDE:`, which may have any name.

use std::collections::BTreeSet;
use std::path::Path;

use super::files::{Selection, SourceFile};
use super::walk::Walk;
use super::{Project, root};
use crate::c::{Included, xs_includes};

/// An `INCLUDE:` whose XS is not among the project's files, as when the build makes it.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
#[error("{file}:{line}: no call is checked in {what}")]
pub(crate) struct UnreadPart {
    file: String,
    line: usize,
    what: String,
}

/// All that one XS file takes in, however indirectly.
#[derive(Default)]
struct Parts {
    files: BTreeSet<SourceFile>,
    unread: Vec<UnreadPart>,
}

impl Project {
    /// Adds to `sources` what the XS among them includes, and selects the parts of what is
    /// selected. Gives the parts that should be selected but cannot be read.
    pub fn add_xs_parts(
        &self,
        sources: &mut Vec<SourceFile>,
        selection: &mut Selection,
    ) -> miette::Result<Vec<UnreadPart>> {
        let mut wholes = Vec::new();
        for file in sources.iter().filter(|file| file.name.ends_with(".xs")) {
            wholes.push((file.clone(), self.parts_of(file)?));
        }
        let all_parts = wholes.iter().flat_map(|(_, parts)| &parts.files);
        let all_parts: BTreeSet<_> = all_parts.cloned().collect();
        let mut unread = BTreeSet::new();
        // The paths in a part start at the folder of its whole, so it is not judged by itself.
        for (whole, parts) in wholes {
            if selection.includes(&whole.name) && !all_parts.contains(&whole) {
                unread.extend(parts.unread);
                parts
                    .files
                    .iter()
                    .for_each(|part| selection.add(&part.name));
            }
        }
        sources.extend(all_parts);
        sources.sort();
        sources.dedup_by(|a, b| a.name == b.name);
        Ok(Vec::from_iter(unread))
    }

    fn parts_of(&self, whole: &SourceFile) -> miette::Result<Parts> {
        let (mut parts, mut pending) = (Parts::default(), vec![whole.clone()]);
        while let Some(file) = pending.pop() {
            let source = self.read_source(&file)?;
            for (offset, included) in xs_includes(source.text()) {
                let what = match included {
                    Included::Command(command) => format!("the output of `{command}`"),
                    Included::File(name) => {
                        match self.own_file(&whole.path.with_file_name(name))? {
                            Some(part) => {
                                let is_new = part != *whole && !self.is_excluded(&part.name)?;
                                if is_new && parts.files.insert(part.clone()) {
                                    pending.push(part);
                                }
                                continue;
                            }
                            None => format!("{name}, which is missing or ignored by git"),
                        }
                    }
                };
                let (file, line) = (file.name.clone(), source.line_of(offset));
                parts.unread.push(UnreadPart { file, line, what });
            }
        }
        Ok(parts)
    }

    /// The file at `path`, if a walk would give it. So a build does not change the result.
    pub(super) fn own_file(&self, path: &Path) -> miette::Result<Option<SourceFile>> {
        let Some(path) = root::absolute(path).ok().filter(|path| path.is_file()) else {
            return Ok(None);
        };
        let folder = path.parent().unwrap_or(&path);
        let neighbours = Walk::default().without_folders(|_| true).files(folder)?;
        let name = self.root.name_of(&path);
        Ok(neighbours
            .contains(&path)
            .then_some(SourceFile { name, path }))
    }
}
