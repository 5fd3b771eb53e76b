//! How the formats name the places of a finding.

use crate::pod::html::encode_path;
use crate::rules::Finding;
use crate::source::{Place, name_as_bytes};
use crate::terminal::printable;

/// How many of a finding's other places are named in the formats that people read.
const RELATED_SHOWN: usize = 4;

/// Names the first few of a finding's other places, if it has any.
pub(super) fn also_at(finding: &Finding) -> Option<String> {
    let (shown, rest) = (finding.related).split_at(finding.related.len().min(RELATED_SHOWN));
    let places: Vec<_> = shown.iter().map(ToString::to_string).collect();
    let places = places.join(", ");
    let places = printable(&places);
    match (shown.len(), rest.len()) {
        (0, _) => None,
        (_, 0) => Some(format!("also at {places}")),
        (_, more) => Some(format!("also at {places} and {more} more")),
    }
}

/// The lines that follow a headline in a format with no excerpts.
pub(super) fn details(finding: &Finding) -> impl Iterator<Item = String> {
    let help = finding.help.iter().map(|help| format!("help: {help}"));
    also_at(finding).into_iter().chain(help)
}

/// The way to a file from the top of its repository, as part of a URL.
pub(super) fn url_path(repository_prefix: &str, place: &Place) -> String {
    encode_path(name_as_bytes(&[repository_prefix, place.file()].concat()))
}
