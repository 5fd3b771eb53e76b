//! Bytes to text, for files that do not declare their encoding.

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file is looked at to tell what kind it is.
const SNIFFED_BYTES: usize = 4096;

/// A tree in a `legacy` encoding often has newer files too, so valid UTF-8 is still taken for that.
pub(super) fn guess(
    mut bytes: Vec<u8>,
    legacy: Option<&'static Encoding>,
) -> (String, &'static Encoding) {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, length)| {
        bytes.drain(..length);
        encoding
    });
    let decode = |encoding: &'static Encoding, bytes: &[u8]| {
        let (text, _) = encoding.decode_without_bom_handling(bytes);
        (text.into_owned(), encoding)
    };
    // ISO-2022-JP has only ASCII bytes, and shows by the escapes that switch to its other sets.
    let shifted = legacy.filter(|&it| it == ISO_2022_JP && bytes.contains(&0x1b));
    match marked.or_else(|| unmarked_utf16(&bytes)).or(shifted) {
        Some(encoding) if encoding != UTF_8 => decode(encoding, &bytes),
        _ => match (String::from_utf8(bytes), legacy) {
            (Ok(text), _) => (text, UTF_8),
            (Err(error), Some(legacy)) if marked.is_none() => decode(legacy, error.as_bytes()),
            (Err(error), _) => (mend_utf8(error.as_bytes()), marked.unwrap_or(WINDOWS_1252)),
        },
    }
}

/// Source text is mostly ASCII, so in UTF-16 most bytes on one side of each pair are zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    memchr::memchr(0, head)?;
    let is_mostly = |zero: usize| {
        let pairs = head.chunks_exact(2);
        let ascii = pairs.filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0);
        ascii.count() * 4 > head.len()
    };
    if is_mostly(1) {
        Some(UTF_16LE)
    } else {
        is_mostly(0).then_some(UTF_16BE)
    }
}

/// Keeps what is valid UTF-8 and reads the rest as CP1252: old files often hold some of each.
pub(crate) fn mend_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

pub(super) fn looks_binary(text: &str) -> bool {
    let head = &text.as_bytes()[..text.len().min(SNIFFED_BYTES)];
    memchr::memchr(0, head).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "croak(\"thé\");";

    #[test]
    fn every_encoding_gives_the_same_text() {
        let utf16 = |text: &str, to_bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(to_bytes).collect()
        };
        let marked = format!("\u{feff}{TEXT}");
        for (bytes, encoding) in [
            (TEXT.into(), UTF_8),
            (marked.clone().into_bytes(), UTF_8),
            (b"croak(\"th\xe9\");".to_vec(), WINDOWS_1252),
            (utf16(&marked, u16::to_le_bytes), UTF_16LE),
            (utf16(&marked, u16::to_be_bytes), UTF_16BE),
            (utf16(TEXT, u16::to_le_bytes), UTF_16LE),
            (utf16(TEXT, u16::to_be_bytes), UTF_16BE),
        ] {
            assert_eq!(guess(bytes, None), (TEXT.to_owned(), encoding));
        }
    }

    #[test]
    fn a_stray_legacy_byte_leaves_the_utf8_alone() {
        assert_eq!(guess(b"\xa9 th\xc3\xa9".to_vec(), None).0, "© thé");
    }

    #[test]
    fn a_named_encoding_is_for_the_files_that_are_not_unicode() {
        let text = "// 表示可能\nwarn(\"予定表\");";
        for encoding in [encoding_rs::SHIFT_JIS, encoding_rs::GBK, ISO_2022_JP] {
            let read = |bytes: &[u8]| guess(bytes.to_vec(), Some(encoding));
            assert_eq!(read(&encoding.encode(text).0), (text.to_owned(), encoding));
            assert_eq!(read(text.as_bytes()), (text.to_owned(), UTF_8));
        }
    }
}
