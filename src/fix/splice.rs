//! Putting text into a file's own bytes, in its encoding and with its line ends.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::source::Source;

/// Text, to go in at the start or the end of a line of the decoded file.
pub(super) struct Insertion {
    pub offset: usize,
    pub text: String,
}

/// `bytes`, which decode to `source`, with the insertions, which are in order.
pub(super) fn insert(bytes: &[u8], source: &Source, insertions: &[Insertion]) -> Vec<u8> {
    let encoding = source.encoding();
    let ends = line_ends(bytes, encoding);
    let (mut result, mut copied) = (Vec::with_capacity(bytes.len()), 0);
    for Insertion { offset, text } in insertions {
        let line = source.line_of(*offset);
        let before = line.checked_sub(2).and_then(|index| ends.get(index));
        let after = ends.get(line - 1);
        let at = if *offset > source.line_span(line).start() {
            after.map_or(bytes.len(), |end| end.start)
        } else {
            let mark = Encoding::for_bom(bytes).map_or(0, |(_, length)| length);
            before.map_or(mark, |end| end.end)
        };
        let newline = after.or(before).map(|end| bytes[end.clone()].to_vec());
        let newline = newline.unwrap_or_else(|| encode("\n", encoding));
        let lines: Vec<_> = text
            .split('\n')
            .map(|line| encode(line, encoding))
            .collect();
        result.extend(&bytes[copied..at]);
        result.extend(lines.join(&newline[..]));
        copied = at;
    }
    result.extend(&bytes[copied..]);
    result
}

fn line_ends(bytes: &[u8], encoding: &'static Encoding) -> Vec<Range<usize>> {
    let spellings = ["\r\n", "\n", "\r"].map(|end| encode(end, encoding));
    let unit = spellings[1].len();
    let (mut ends, mut at) = (Vec::new(), 0);
    while at < bytes.len() {
        let end = spellings.iter().find(|end| bytes[at..].starts_with(end));
        ends.extend(end.map(|end| at..at + end.len()));
        at += end.map_or(unit, Vec::len);
    }
    ends
}

/// What the encoding lacks comes out as other text, so the file will not read back and is refused.
fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    if encoding == UTF_16LE {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if encoding == UTF_16BE {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else {
        encoding.encode(text).0.into()
    }
}
