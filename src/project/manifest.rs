//! The reader of `MANIFEST`.

/// The paths that a manifest lists. Each starts a line, in quotes if it has spaces.
pub(crate) fn paths(text: &str) -> impl Iterator<Item = &str> {
    let after_newlines = memchr::memchr_iter(b'\n', text.as_bytes()).map(|newline| newline + 1);
    std::iter::once(0)
        .chain(after_newlines)
        .filter_map(|start| {
            let rest = text[start..].trim_start_matches([' ', '\t']);
            if let Some(quoted) = rest.strip_prefix('\'') {
                return quoted.split(['\'', '\n']).next();
            }
            let length = memchr::memchr3(b'\t', b' ', b'\n', rest.as_bytes()).unwrap_or(rest.len());
            Some(&rest[..length]).filter(|path| !path.is_empty() && !path.starts_with('#'))
        })
}

#[cfg(test)]
mod tests {
    #[test]
    fn descriptions_and_comments_are_not_paths() {
        let paths: Vec<_> = super::paths("a.c\t\tThe a.h\n\n# b.c\n'c d.c'  Spaced\ne.h").collect();
        assert_eq!(paths, ["a.c", "c d.c", "e.h"]);
    }
}
