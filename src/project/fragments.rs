//! The files that C sources take in with `#include` and that are no sources by their names, as
//! the `.def` of an X-macro is.

use std::path::Path;

use super::files::SourceFile;
use super::{Project, manifest, root};

impl Project {
    /// The fragment that `path` means in `includer`. It is looked for beside that, and then in each
    /// folder up to the root.
    pub fn fragment(
        &self,
        includer: &SourceFile,
        path: &str,
    ) -> miette::Result<Option<SourceFile>> {
        let has_extension = path
            .rsplit('/')
            .next()
            .is_some_and(|name| name.contains('.'));
        if !has_extension || self.has_source_extension(path) {
            return Ok(None);
        }
        let folders = includer.path.ancestors().skip(1);
        for folder in folders.take_while(|folder| folder.starts_with(self.root.path())) {
            if let Some(file) = self.listed_file(&folder.join(path))? {
                let is_own =
                    file.path.starts_with(self.root.path()) && !self.is_excluded(&file.name)?;
                return Ok(is_own.then_some(file));
            }
        }
        Ok(None)
    }

    /// The file at `path`, if the manifest or a walk would give it.
    fn listed_file(&self, path: &Path) -> miette::Result<Option<SourceFile>> {
        let (Some(manifest), Ok(path)) = (self.manifest()?, root::absolute(path)) else {
            return self.own_file(path);
        };
        let name = self.root.name_of(&path);
        let is_own = path.is_file() && manifest::lists(manifest, &name);
        Ok(is_own.then_some(SourceFile { name, path }))
    }
}
