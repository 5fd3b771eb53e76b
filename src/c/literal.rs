//! The bytes that a string literal stands for.

use std::iter::Peekable;
use std::str::Bytes;

/// Decodes the escapes of a string token, which may have a prefix such as `L`.
pub(crate) fn decode_string(spelling: &str) -> Vec<u8> {
    let (prefix, rest) = spelling.split_once('"').unwrap_or_default();
    let inside = rest.strip_suffix('"').unwrap_or(rest);
    if prefix.ends_with('R')
        && let Some((delimiter, rest)) = inside.split_once('(')
    {
        let length = rest.len().saturating_sub(delimiter.len() + 1);
        return rest.as_bytes()[..length].to_vec();
    }
    if !inside.contains('\\') {
        return inside.into();
    }
    let mut decoded = Vec::with_capacity(inside.len());
    let mut bytes = inside.bytes().peekable();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => decode_escape(&mut bytes, &mut decoded),
            _ => decoded.push(byte),
        }
    }
    decoded
}

fn decode_escape(bytes: &mut Peekable<Bytes>, decoded: &mut Vec<u8>) {
    if matches!(bytes.peek(), Some(b'0'..=b'7')) {
        return decoded.push(number(bytes, 8, 3) as u8);
    }
    let Some(letter) = bytes.next() else { return };
    let byte = match letter {
        b'a' => 0x07,
        b'b' => 0x08,
        b'e' => 0x1B,
        b'f' => 0x0C,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0B,
        b'o' if bytes.peek() == Some(&b'{') => delimited(bytes, 8, 0) as u8,
        b'x' => delimited(bytes, 16, usize::MAX) as u8,
        b'u' | b'U' => {
            let code = delimited(bytes, 16, if letter == b'u' { 4 } else { 8 });
            let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
            return decoded.extend(character.encode_utf8(&mut [0; 4]).bytes());
        }
        itself => itself,
    };
    decoded.push(byte);
}

/// A number that may stand in braces, as in `\x{41}`, and may then be of any length.
fn delimited(bytes: &mut Peekable<Bytes>, radix: u32, most_digits: usize) -> u32 {
    if bytes.next_if_eq(&b'{').is_none() {
        return number(bytes, radix, most_digits);
    }
    let value = number(bytes, radix, usize::MAX);
    bytes.next_if_eq(&b'}');
    value
}

fn number(bytes: &mut Peekable<Bytes>, radix: u32, most_digits: usize) -> u32 {
    std::iter::from_fn(|| bytes.next_if(|&byte| char::from(byte).is_digit(radix)))
        .take(most_digits)
        .filter_map(|byte| char::from(byte).to_digit(radix))
        .fold(0, |value, digit| {
            value.wrapping_mul(radix).wrapping_add(digit)
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_decoded() {
        assert_eq!(decode_string(r#""a\t\"\\n\1011\x41z\?""#), b"a\t\"\\nA1Az?");
        assert_eq!(decode_string(r#"u8"th\u00e9""#), "thé".as_bytes());
    }

    #[test]
    fn braces_end_the_digits_of_an_escape() {
        assert_eq!(decode_string(r#""\x{41}B\o{103}1\o}""#), b"ABC1o}");
        assert_eq!(
            decode_string(r#""th\u{e9}e\u{1F375}""#),
            "thée🍵".as_bytes()
        );
    }

    #[test]
    fn a_raw_string_has_no_escapes() {
        assert_eq!(decode_string(r#"R"x(a\n")x""#), br#"a\n""#);
    }
}
