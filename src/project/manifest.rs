//! The reader of `MANIFEST`.

use miette::bail;

use super::root::Root;
use crate::source::Source;

/// The paths that `manifest` lists and that `wanted` accepts. Each is of a file that exists.
pub(super) fn listed<'m>(
    manifest: &'m Source,
    root: &Root,
    wanted: impl Fn(&str) -> bool,
) -> miette::Result<Vec<&'m str>> {
    let existing = |(offset, name)| {
        let problem = match root.path().join(name).metadata() {
            Ok(found) if found.is_file() => return Ok(name),
            Ok(_) => "it is not a regular file".to_owned(),
            Err(error) => error.to_string(),
        };
        let (list, line) = (manifest.name(), manifest.line_of(offset));
        bail!(
            help = format!("bring the file back, or take it out of {list}"),
            "{list}:{line} lists {name}, which cannot be read: {problem}"
        )
    };
    let paths = paths(manifest.text()).filter(|(_, name)| wanted(name));
    paths.map(existing).collect()
}

/// Whether `manifest` lists one path.
pub(super) fn lists(manifest: &Source, name: &str) -> bool {
    let text = manifest.text();
    memchr::memmem::find_iter(text.as_bytes(), name).any(|at| {
        let start = text[..at].rfind('\n').map_or(0, |newline| newline + 1);
        first_path(&text[start..]) == Some(name)
    })
}

/// The paths that a manifest lists, each with the offset of the line that it starts. One with
/// spaces is in quotes.
fn paths(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let after_newlines = memchr::memchr_iter(b'\n', text.as_bytes()).map(|newline| newline + 1);
    let starts = std::iter::once(0).chain(after_newlines);
    starts.filter_map(|start| Some((start, first_path(&text[start..])?)))
}

fn first_path(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches([' ', '\t']);
    if let Some(quoted) = rest.strip_prefix('\'') {
        return quoted.split(['\'', '\n']).next();
    }
    let length = memchr::memchr3(b'\t', b' ', b'\n', rest.as_bytes()).unwrap_or(rest.len());
    Some(&rest[..length]).filter(|path| !path.is_empty() && !path.starts_with('#'))
}

#[cfg(test)]
mod tests {
    #[test]
    fn descriptions_and_comments_are_not_paths() {
        let paths = super::paths("a.c\t\tThe a.h\n\n# b.c\n'c d.c'  Spaced\ne.h");
        let paths: Vec<_> = paths.map(|(_, path)| path).collect();
        assert_eq!(paths, ["a.c", "c d.c", "e.h"]);
    }
}
