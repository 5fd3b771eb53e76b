//! Links from the page to lines in a repository.

use std::str::FromStr;

use crate::pod::html::runs_script;
use crate::report::places::url_path;
use crate::source::Place;

/// A URL with `{file}` and perhaps `{line}` in it.
#[derive(Clone, Debug)]
pub(crate) struct SourceUrl(String);

impl SourceUrl {
    /// `prefix` is the root as seen from the top of the repository.
    pub(super) fn of(&self, place: &Place, prefix: &str) -> String {
        let file = url_path(prefix, place);
        let url = self.0.replace("{line}", &place.line().to_string());
        url.replace("{file}", &file)
    }
}

impl FromStr for SourceUrl {
    type Err = &'static str;

    /// A URL with no placeholder is the top of a repository on GitHub, GitLab or their like.
    fn from_str(url: &str) -> Result<Self, Self::Err> {
        if url.is_empty() || runs_script(url) {
            Err("that is not the address of a repository")
        } else if url.contains("{file}") {
            Ok(Self(url.to_owned()))
        } else if url.contains(['{', '}']) {
            Err("the placeholders are {file} and {line}, and {file} is needed")
        } else {
            Ok(Self(format!(
                "{}/{{file}}#L{{line}}",
                url.trim_end_matches('/')
            )))
        }
    }
}
