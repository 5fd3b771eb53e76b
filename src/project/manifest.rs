//! The reader of `MANIFEST`.

/// The paths that a manifest lists. Each starts a line, in quotes if it has spaces.
pub(crate) fn paths(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .filter_map(|line| match line.strip_prefix('\'') {
            Some(quoted) => quoted.split('\'').next(),
            None => line
                .split_ascii_whitespace()
                .next()
                .filter(|path| !path.starts_with('#')),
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
