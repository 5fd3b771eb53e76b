//! File names as text, so that no two files get the same one.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::fmt::Write;

/// `name` with `\xff` for each byte that is not UTF-8, and `\x5cx` for a `\x` of its own.
pub(crate) fn name_as_text(name: &OsStr) -> Cow<'_, str> {
    if let Some(text) = name.to_str().filter(|text| !text.contains('\\')) {
        return Cow::Borrowed(text);
    }
    let mut text = String::new();
    for chunk in name.as_encoded_bytes().utf8_chunks() {
        text += &chunk.valid().replace(r"\x", r"\x5cx");
        for byte in chunk.invalid() {
            let _ = write!(text, r"\x{byte:02x}");
        }
    }
    Cow::Owned(text)
}

/// The bytes that [`name_as_text`] made `text` from.
pub(crate) fn name_as_bytes(text: &str) -> Vec<u8> {
    let mut parts = text.split(r"\x");
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        let escape = part.split_at_checked(2);
        match escape.map(|(digits, rest)| (u8::from_str_radix(digits, 16), rest)) {
            Some((Ok(byte), rest)) => bytes.extend([byte].into_iter().chain(rest.bytes())),
            _ => bytes.extend(r"\x".bytes().chain(part.bytes())),
        }
    }
    bytes
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::ffi::OsStrExt;

    use super::*;

    #[test]
    fn each_name_has_a_text_of_its_own() {
        for (name, text) in [
            ("thé.c".as_bytes(), "thé.c"),
            (b"th\xe9.c", r"th\xe9.c"),
            (br"th\xe9.c", r"th\x5cxe9.c"),
            (b"a\\\xe9\\b", r"a\\xe9\b"),
        ] {
            assert_eq!(name_as_text(OsStr::from_bytes(name)), text);
            assert_eq!(name_as_bytes(text), name);
        }
    }
}
