//! The rules of `pod check`: those of Pod::Checker, and those that Perl's podcheck.t adds.

mod ambiguous_link;
mod broken_link;
mod checking;
mod duplicate_anchor;
mod duplicate_name;
mod empty_element;
mod empty_section;
mod link_without_slash;
mod links;
mod long_verbatim_line;
mod missing_description;
mod missing_name;
mod nested_code;
mod path_in_code;
mod podcheck_kinds;
mod replacement_character;
mod skipped_heading_level;
mod stale_copy;
mod syntax;
mod text_in_null_code;
mod unlinked_reference;
mod unresolved_link;
mod verbatim_name;
mod whitespace_line;

use rayon::prelude::*;

use crate::podcheck::pods::{Pod, PodSet, Scrutiny};
use crate::rules::{Levels, Rule};
use checking::Checking;
pub(crate) use checking::{Check, Group, Issue};
pub(crate) use links::Links;

/// In the order of the manual.
pub(crate) static CHECKS: [&Check; 21] = [
    &syntax::CHECK,
    &unresolved_link::CHECK,
    &empty_element::CHECK,
    &empty_section::CHECK,
    &nested_code::CHECK,
    &skipped_heading_level::CHECK,
    &text_in_null_code::CHECK,
    &verbatim_name::CHECK,
    &whitespace_line::CHECK,
    &duplicate_anchor::CHECK,
    &broken_link::CHECK,
    &ambiguous_link::CHECK,
    &link_without_slash::CHECK,
    &missing_name::CHECK,
    &missing_description::CHECK,
    &duplicate_name::CHECK,
    &replacement_character::CHECK,
    &stale_copy::CHECK,
    &long_verbatim_line::CHECK,
    &unlinked_reference::CHECK,
    &path_in_code::CHECK,
];

/// The rules of `diagcheck pod check`.
pub(crate) fn all() -> impl Iterator<Item = &'static Rule> {
    CHECKS.iter().map(|check| check.rule)
}

/// Whether every rule that may find this kind of podcheck.t's problems is on.
pub(crate) fn looks_for(levels: &Levels, kind: &str) -> bool {
    // podcheck.t leaves out the second level of warnings.
    let shared = CHECKS.iter().filter(|it| it.group != Group::Syntax(2));
    let mut finders = shared.filter(|check| kind.starts_with(check.kind));
    finders.all(|check| levels.is_on(check.rule))
}

/// Runs `checks` on each pod of the set that is to be checked.
pub(crate) fn run(set: &PodSet, links: &Links<'_>, checks: &[&'static Check]) -> Vec<Issue> {
    let check_pod = |pod: &Pod| {
        let applies =
            |check: &&&Check| check.group != Group::Project || pod.scrutiny == Scrutiny::Full;
        let issues = checks
            .iter()
            .filter(applies)
            .flat_map(|check| check.issues(set, links, pod));
        issues.collect::<Vec<_>>()
    };
    let pods: Vec<&Pod> = set.checked().collect();
    pods.into_par_iter().flat_map_iter(check_pod).collect()
}
