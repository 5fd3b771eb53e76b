//! A typemap: a table of types, and `INPUT` and `OUTPUT` sections in which each name in the first
//! column is followed by indented code. That code becomes a block, and all else is wiped.

use super::interpolation::interpolate;
use super::lines::{Line, lines_from, wipe};

/// Whether a text has the heading of a section that holds code.
pub(super) fn has_section_of_code(text: &str) -> bool {
    lines_from(text, 0).any(starts_code)
}

pub(super) fn rewrite_file(text: &str, code: &mut [u8]) {
    rewrite(text, 0, code);
}

/// Rewrites the typemap that `text` has from `start` on. Gives the byte that should follow it, to
/// close its last block.
pub(super) fn rewrite(text: &str, start: usize, code: &mut [u8]) -> u8 {
    let mut is_in_code = false;
    // Where the code of the present name starts.
    let mut entry = None;
    for line in lines_from(text, start) {
        if line.text.trim_ascii_start().starts_with('#') {
            wipe(code, line.range(), b' ');
        } else if entry.is_none() || !line.is_indented() && !line.text.is_empty() {
            let closer = close(entry.take(), line.start, code);
            wipe(code, line.range(), closer);
            if starts_code(line) || line.text.trim_ascii_end() == "TYPEMAP" {
                is_in_code = starts_code(line);
            } else if is_in_code && line.end() < text.len() && !line.text.is_empty() {
                code[line.end()] = b'{';
                entry = Some(line.end() + 1);
            }
        }
    }
    close(entry, text.len(), code)
}

fn starts_code(line: Line) -> bool {
    matches!(line.text.trim_ascii_end(), "INPUT" | "OUTPUT")
}

/// Rewrites the code of an entry, if one is open, and gives the byte that ends it.
fn close(entry: Option<usize>, end: usize, code: &mut [u8]) -> u8 {
    let Some(start) = entry else { return b' ' };
    let c = interpolate(&code[start..end]);
    code[start..end].copy_from_slice(&c);
    b'}'
}
