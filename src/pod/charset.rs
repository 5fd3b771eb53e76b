//! The encodings that POD can declare, under the names that Perl's Encode has for them.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// A way to turn bytes into text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Charset {
    // The web reads the first two as CP1252, and gives that five more characters. Perl does not.
    Ascii,
    Latin1,
    Cp1252,
    Web(&'static Encoding),
}

/// The bytes that CP1252 leaves undefined.
pub(super) const NOT_CP1252: [u8; 5] = [0x81, 0x8D, 0x8F, 0x90, 0x9D];

/// The parts of ISO 8859 that are Latin-1 to Latin-10.
const LATIN_PARTS: [u8; 10] = [1, 2, 3, 4, 9, 10, 13, 14, 15, 16];

/// A name without what varies between its spellings.
pub(super) fn squeeze(name: &str) -> String {
    name.replace(['-', '_'], "").to_ascii_lowercase()
}

/// The encoding that `=encoding` takes `name` for, or the nearest that `encoding_rs` has.
pub(crate) fn encoding_named(name: &str) -> Option<&'static Encoding> {
    Charset::named(name).map(Charset::encoding)
}

impl Charset {
    pub const UTF8: Self = Self::Web(UTF_8);

    pub fn named(name: &str) -> Option<Self> {
        let squeezed = squeeze(name);
        let label = match squeezed.as_str() {
            "ascii" | "usascii" | "iso646us" | "ansix3.41968" => return Some(Self::Ascii),
            "utf8" | "utf8strict" => return Some(Self::UTF8),
            "cp1252" | "windows1252" | "winlatin1" => return Some(Self::Cp1252),
            "winlatin2" => "windows-1250",
            "wincyrillic" => "windows-1251",
            "cp874" => "windows-874",
            "koi8r" => "koi8-r",
            "koi8u" => "koi8-u",
            "macroman" => "macintosh",
            "maccyrillic" | "macukrainian" => "x-mac-cyrillic",
            "shiftjis" | "cp932" | "windows932" => "shift_jis",
            "eucjp" | "ujis" => "euc-jp",
            "iso2022jp" | "7bitjis" | "jis" => "iso-2022-jp",
            "euckr" | "cp949" | "uhc" => "euc-kr",
            "euccn" | "cp936" | "windows936" => "gbk",
            "big5eten" | "big5hkscs" | "cp950" | "windows950" => "big5",
            _ => name,
        };
        let encoding = match iso_8859_part(&squeezed) {
            Some(part) => Encoding::for_label(format!("iso-8859-{part}").as_bytes()),
            None => Encoding::for_label(label.as_bytes()),
        }?;
        if encoding == WINDOWS_1252 {
            return Some(Self::Latin1);
        }
        // This leaves out UTF-16, which a file cannot be in if its declaration reads as ASCII.
        let is_usable = encoding.output_encoding() == encoding;
        (is_usable && encoding != encoding_rs::X_USER_DEFINED).then_some(Self::Web(encoding))
    }

    /// The nearest encoding that `encoding_rs` has.
    pub fn encoding(self) -> &'static Encoding {
        match self {
            Self::Ascii | Self::Latin1 | Self::Cp1252 => WINDOWS_1252,
            Self::Web(encoding) => encoding,
        }
    }

    /// The text, with U+FFFD for bytes that mean nothing in this encoding.
    pub fn decode(self, bytes: Vec<u8>) -> String {
        let encoding = self.encoding();
        let bytes = if encoding == UTF_8 || (encoding.is_ascii_compatible() && bytes.is_ascii()) {
            match String::from_utf8(bytes) {
                Ok(text) => return text,
                Err(error) => error.into_bytes(),
            }
        } else {
            bytes
        };
        let latin1 = || encoding_rs::mem::decode_latin1(&bytes);
        let web = || encoding.decode_without_bom_handling(&bytes).0;
        match self {
            Self::Ascii => latin1().replace(|c: char| !c.is_ascii(), "\u{fffd}"),
            Self::Latin1 => latin1().into_owned(),
            Self::Cp1252 => web().replace(NOT_CP1252.map(char::from), "\u{fffd}"),
            Self::Web(_) => web().into_owned(),
        }
    }
}

fn iso_8859_part(squeezed: &str) -> Option<u8> {
    let name = squeezed.strip_prefix("iso").unwrap_or(squeezed);
    if let Some(part) = name.strip_prefix("8859") {
        return part.parse().ok();
    }
    let number: usize = name.strip_prefix("latin")?.parse().ok()?;
    LATIN_PARTS.get(number.checked_sub(1)?).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_perls() {
        let decoded = |name| Charset::named(name).map(|set| set.decode(b"\x80\xa4".to_vec()));
        assert_eq!(decoded("Latin-1").unwrap(), "\u{80}¤");
        assert_eq!(decoded("ISO8859_1").unwrap(), "\u{80}¤");
        assert_eq!(decoded("latin9").unwrap(), "\u{80}€");
        assert_eq!(decoded("CP1252").unwrap(), "€¤");
        assert_eq!(decoded("us-ascii").unwrap(), "\u{fffd}\u{fffd}");
        for unusable in ["cp437", "UTF-16", "iso-2022-kr", "latin0x", ""] {
            assert_eq!(decoded(unusable), None, "{unusable}");
        }
    }
}
