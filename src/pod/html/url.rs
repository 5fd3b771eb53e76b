//! Where links lead, and which of them a page must not hold.

use std::borrow::Cow;
use std::sync::LazyLock;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use regex::{Captures, Regex};

use super::slug;
use crate::pod::Link;

/// Where other POD pages are, unless the user says otherwise.
pub(crate) const POD_PREFIX: &str = "https://metacpan.org/pod/";
/// Where manual pages are, unless the user says otherwise.
pub(crate) const MAN_PREFIX: &str = "http://man.he.net/man";

/// Following a link with one of these runs its text as code.
const SCRIPT_SCHEMES: [&str; 3] = ["javascript", "vbscript", "data"];

/// All but the unreserved characters of RFC 3986, and the slash.
const ENCODED_IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// What stands before and after a name.
#[derive(Clone, Debug, Default)]
pub(crate) struct Affixes {
    pub prefix: String,
    pub postfix: String,
}

impl Affixes {
    pub(super) fn around(&self, name: &str) -> String {
        format!("{}{name}{}", self.prefix, self.postfix)
    }

    pub(super) fn pod_url(&self, link: &Link) -> String {
        let page = link.page.as_deref().map(|page| {
            // With nothing before it, the `Tea:` of `Tea::Pot` would be a scheme.
            let needs_dot = self.prefix.is_empty() && page.contains(':');
            self.around(&format!("{}{page}", if needs_dot { "./" } else { "" }))
        });
        page.unwrap_or_default() + &fragment(link)
    }

    pub(super) fn man_url(&self, page: &str) -> Option<String> {
        let (name, section) = page.strip_suffix(')')?.rsplit_once('(')?;
        // Sites file `3pm` and its like in different ways, so any link would be a guess.
        let is_number = section.bytes().all(|byte| byte.is_ascii_digit());
        (is_number && !name.contains('(')).then(|| self.around(&format!("{section}/{name}")))
    }
}

/// `#section`, or nothing.
pub(super) fn fragment(link: &Link) -> String {
    let section = link.section.as_deref();
    section.map_or_else(String::new, |section| format!("#{}", slug(section)))
}

/// A path with `/`, as part of a URL.
pub(crate) fn encode_path(path: impl AsRef<[u8]>) -> String {
    percent_encode(path.as_ref(), ENCODED_IN_PATHS).to_string()
}

/// Whether following a link to `url` would run code.
pub(crate) fn runs_script(url: &str) -> bool {
    url.split_once(':').is_some_and(|(scheme, _)| {
        // Browsers pass over white space and control characters here.
        let scheme = scheme.replace(|c| c <= ' ', "").to_ascii_lowercase();
        SCRIPT_SCHEMES.contains(&scheme.as_str())
    })
}

/// Raw HTML less its links to scripts. This does not make it safe: it may hold a `<script>`.
pub(super) fn without_script_links(html: &str) -> Cow<'_, str> {
    static ATTRIBUTE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(?i-u:\b(href|src|(?:form)?action)\s*=\s*)("[^"]*"|'[^']*'|[^ \t\n>]+)"#)
            .expect("the pattern is valid")
    });
    ATTRIBUTE.replace_all(html, |found: &Captures| {
        let url = found[2].trim_start_matches(['"', '\'']);
        let is_image = found[1].eq_ignore_ascii_case("src") && url.starts_with("data:image/");
        // An entity this early could spell any scheme.
        let is_disguised = url.chars().find(|c| "/?#:&".contains(*c)) == Some('&');
        if is_disguised || (runs_script(url) && !is_image) {
            String::new()
        } else {
            found[0].to_owned()
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn script_links_leave_raw_html() {
        for link in [
            r#"href="javascript:go()""#,
            "HREF = ' Java\tScript:go()'",
            "href=javascript:go()",
            r#"href="&#106;avascript:go()""#,
            r#"href="javascript&colon;go()""#,
            r#"src="data:text/html,x""#,
        ] {
            assert_eq!(without_script_links(&format!("<a {link}>")), "<a >");
        }
        let harmless = r#"<a href="tea.html?a&amp;b"><img src="data:image/png;base64,AA"/></a>"#;
        assert_eq!(without_script_links(harmless), harmless);
    }
}
