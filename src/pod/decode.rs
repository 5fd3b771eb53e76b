//! Bytes to text, in the encoding that the POD declares or that its first accent suggests.

use std::path::Path;

use encoding_rs::Encoding;
use unicode_script::{Script, ScriptExtension, UnicodeScript};

use super::charset::{Charset, NOT_CP1252};
use super::declaration::{declared_name, is_utf16};
use super::paragraphs::command_name;
use crate::source::{ReadError, Source, read_bytes};

/// Unmarked UTF-16 has a zero byte in each newline and each ASCII character.
const UTF16_SHOWS_WITHIN: usize = 512;

/// Reads and [`decode`]s a file. `name` is what reports call it.
///
/// # Errors
///
/// If the file is missing, not regular, too large or binary.
pub fn read(path: &Path, name: impl Into<String>) -> Result<Source, ReadError> {
    let source = decode(name, read_bytes(path)?);
    // A script may carry binary data after its POD.
    let starts_pod = |line: &str| command_name(line).is_some();
    let before_nul = || source.text().split('\0').next().unwrap_or_default();
    if source.looks_binary() && !before_nul().lines().any(starts_pod) {
        return Err(ReadError::binary(path));
    }
    Ok(source)
}

/// Decodes a file that holds POD.
///
/// A byte-order mark decides first. Without one, whichever comes first in the POD decides: an
/// `=encoding` line, or a line outside ASCII, which is taken for UTF-8 or CP1252. An encoding that
/// is not supported is read as Latin-1, and parsing reports it.
pub fn decode(name: impl Into<String>, mut bytes: Vec<u8>) -> Source {
    let name = name.into();
    let mark = Encoding::for_bom(&bytes);
    let head = &bytes[..bytes.len().min(UTF16_SHOWS_WITHIN)];
    if head.contains(&0) || mark.is_some_and(|(_, length)| length == 2) {
        let source = Source::decode(name.clone(), bytes.clone());
        if is_utf16(&source) {
            return source;
        }
    }
    if let Some((_, length)) = mark {
        bytes.drain(..length);
        let text = Charset::UTF8.decode(bytes);
        return Source::from_parts(name, text, encoding_rs::UTF_8).with_byte_order_mark(true);
    }
    match charset_of(&bytes) {
        Some(charset) => Source::from_parts(name, charset.decode(bytes), charset.encoding()),
        None => Source::decode(name, bytes),
    }
}

/// `None` if the POD is all ASCII and declares nothing.
fn charset_of(bytes: &[u8]) -> Option<Charset> {
    if bytes.is_ascii() && memchr::memmem::find(bytes, b"=encoding").is_none() {
        return None;
    }
    let mut is_in_pod = false;
    let mut start = 0;
    for end in memchr::memchr2_iter(b'\n', b'\r', bytes).chain([bytes.len()]) {
        let line = &bytes[std::mem::replace(&mut start, end + 1)..end];
        let may_be_command = line.starts_with(b"=");
        if (is_in_pod || may_be_command) && !line.is_ascii() {
            return Some(guess(line));
        }
        if may_be_command && let Ok(line) = str::from_utf8(line) {
            if let Some(name) = declared_name(line) {
                return Some(Charset::named(name).unwrap_or(Charset::Latin1));
            }
            is_in_pod = !line.starts_with("=cut") && (is_in_pod || command_name(line).is_some());
        }
    }
    None
}

/// Valid UTF-8 is taken for UTF-8, unless it spells something that nobody would write.
fn guess(line: &[u8]) -> Charset {
    let is_utf8 = str::from_utf8(line).is_ok_and(|text| {
        line.iter().any(|byte| NOT_CP1252.contains(byte))
            || (!text.chars().any(is_unlikely) && is_one_script(text))
    });
    if is_utf8 {
        Charset::UTF8
    } else {
        Charset::Cp1252
    }
}

fn is_unlikely(c: char) -> bool {
    match c as u32 {
        // Controls; phonetic and modifier letters.
        0x80..=0x9F | 0x250..=0x2FF => true,
        // Deprecated.
        0x149 | 0x673 | 0xF77 | 0xF79 | 0x17A3 | 0x17A4 | 0x206A..=0x206F | 0x2329 | 0x232A => true,
        // Where the Latin letters of Unicode 1.1 lie. Those added later are rare.
        0..=0x1F5 | 0x1FA..=0x217 | 0x1E00..=0x1E9A | 0x1EA0..=0x1EF9 | 0x207F => false,
        0x212A | 0x212B | 0x2160..=0x2182 | 0xFB00..=0xFB06 | 0xFF21..=0xFF5A => false,
        _ => matches!(c.script(), Script::Latin | Script::Unknown),
    }
}

/// Whether the line, less its POD markup, could be in one language.
fn is_one_script(line: &str) -> bool {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    let after_command = line.strip_prefix('=');
    let line = after_command.map_or(line, |rest| rest.trim_start_matches(is_letter));
    let is_code = |at: usize, c: char| "BCEFILSXZ".contains(c) && line[at + 1..].starts_with('<');
    let letters = line.char_indices().filter(|&(at, c)| !is_code(at, c));
    let scripts = letters.map(|(_, c)| match c.script() {
        // These are written together with Han.
        Script::Hiragana | Script::Katakana | Script::Hangul | Script::Bopomofo => {
            Script::Han.into()
        }
        _ => c.script_extension(),
    });
    let shared = scripts.reduce(ScriptExtension::intersection);
    shared.is_none_or(|shared| !shared.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn last_line(bytes: &[u8]) -> String {
        let source = decode("a.pod", bytes.to_vec());
        source.text().lines().last().unwrap().to_owned()
    }

    #[test]
    fn the_declaration_decides() {
        assert_eq!(last_line(b"=encoding koi8-r\r\r\xde\xc1\xca"), "чай");
        assert_eq!(last_line(b"=encoding latin1\n\nth\xc3\xa9"), "thÃ©");
        assert_eq!(last_line(b"=encoding utf8\n\nth\xe9"), "th\u{fffd}");
    }

    #[test]
    fn a_mark_outranks_the_declaration() {
        let text = "\u{feff}=encoding latin1\n\nthé";
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert_eq!(last_line(text.as_bytes()), "thé");
        assert_eq!(last_line(&utf16), "thé");
    }

    #[test]
    fn the_guess_looks_at_pod_only() {
        assert_eq!(last_line(b"# \xa9\n=pod\n\nth\xc3\xa9"), "thé");
        assert_eq!(last_line(b"# \xc2\xa9\n=pod\n\n\x93th\xe9\x94"), "“thé”");
    }

    #[test]
    fn valid_utf8_that_mixes_scripts_is_cp1252() {
        assert_eq!(last_line(b"=pod\n\nCAF\xc9\x92S"), "CAFÉ’S");
        assert_eq!(last_line(b"=pod\n\nBJ\xd6\xaeRN"), "BJÖ®RN");
        assert_eq!(last_line("=head1 B<чай>".as_bytes()), "=head1 B<чай>");
    }
}
