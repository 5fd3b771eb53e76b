//! What a browser may do with the page.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

/// The Content Security Policy of a page with this style sheet and this script. Whatever a source
/// or a catalog holds, the page then loads nothing, and runs nothing else.
pub(super) fn allowing(style: &str, script: &str) -> String {
    let (style, script) = (hash_source(style), hash_source(script));
    format!("default-src 'none'; style-src {style}; script-src {script}; img-src data:")
}

fn hash_source(text: &str) -> String {
    // A browser hashes what it has parsed, in which CRLF from a Windows checkout has become LF.
    let hash = hmac_sha256::Hash::hash(text.replace("\r\n", "\n").as_bytes());
    format!("'sha256-{}'", STANDARD.encode(hash))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hash_is_that_of_the_parsed_text() {
        // printf 'a\nb' | openssl sha256 -binary | base64
        let expected = "'sha256-fhj3NzEbLcOy8mndeDlrA1HxT7Zu+oefdoyyMYGIPHg='";
        assert_eq!(hash_source("a\nb"), expected);
        assert_eq!(hash_source("a\r\nb"), expected);
    }
}
