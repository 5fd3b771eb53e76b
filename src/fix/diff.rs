//! A unified diff of bytes, as `patch -p1` and `git apply` read it.

use std::ops::Range;
use std::path::Path;

use similar::{Algorithm, ChangeTag};

const CONTEXT_LINES: usize = 3;

pub(super) fn unified(path: &Path, old: &[u8], new: &[u8]) -> Vec<u8> {
    let (old, new) = (lines(old), lines(new));
    let (from, to) = (file_name("a", path), file_name("b", path));
    let mut patch = format!("--- {from}\n+++ {to}\n").into_bytes();
    let edits = similar::capture_diff_slices(Algorithm::Patience, &old, &new);
    for hunk in similar::group_diff_ops(edits, CONTEXT_LINES) {
        let (first, last) = (hunk[0], hunk[hunk.len() - 1]);
        let from = range(first.old_range().start..last.old_range().end);
        let to = range(first.new_range().start..last.new_range().end);
        patch.extend(format!("@@ -{from} +{to} @@\n").bytes());
        for change in hunk.iter().flat_map(|edit| edit.iter_changes(&old, &new)) {
            patch.push(match change.tag() {
                ChangeTag::Equal => b' ',
                ChangeTag::Delete => b'-',
                ChangeTag::Insert => b'+',
            });
            patch.extend(change.value());
            if !change.value().ends_with(b"\n") {
                patch.extend(b"\n\\ No newline at end of file\n");
            }
        }
    }
    patch
}

/// To those tools only a line feed ends a line, whatever the file's own custom.
fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

fn range(lines: Range<usize>) -> String {
    format!("{},{}", lines.start + 1, lines.len())
}

/// In quotes with C's escapes, unless it is plain.
fn file_name(side: &str, path: &Path) -> String {
    let parts = path.iter().map(|part| part.as_encoded_bytes());
    let name = std::iter::once(side.as_bytes())
        .chain(parts)
        .collect::<Vec<_>>()
        .join(&b'/');
    let spell = |&byte: &u8| match byte {
        b' '..=b'~' if !b"\"\\".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    let name: String = name.iter().map(spell).collect();
    if name.contains([' ', '\\']) {
        format!("\"{name}\"")
    } else {
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn odd_names_are_quoted_and_a_missing_newline_is_marked() {
        let patch = unified(Path::new("my docs/thé.pod"), b"a\r\nb", b"a\r\nb\r\nc");
        let expected = "--- \"a/my docs/th\\303\\251.pod\"\n+++ \"b/my docs/th\\303\\251.pod\"\n\
            @@ -1,2 +1,3 @@\n a\r\n-b\n\\ No newline at end of file\n\
            +b\r\n+c\n\\ No newline at end of file\n";
        assert_eq!(String::from_utf8(patch).unwrap(), expected);
    }
}
