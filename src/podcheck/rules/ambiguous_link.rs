//! A link to a section that another page has several times. A reader lands on the first.

use super::links::{self, Fault};
use super::{Check, Checking, Group};
use crate::rules::{Rule, Severity};
use crate::source::Place;

static RULE: Rule = Rule {
    name: "ambiguous-link",
    default: Some(Severity::Error),
    summary: "A link names a section that another page has more than once.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Project,
    kind: "There is more than one target",
    run,
};

/// Two show the fault, and a third that there can be more.
const TARGETS_SHOWN: usize = 3;

fn run(checking: &mut Checking<'_>) {
    for (node, link, fault) in checking.links.faulty(checking.pod) {
        let Fault::Several(anchors) = fault else {
            continue;
        };
        let (page, count) = (link.page_name().unwrap_or_default(), anchors.len());
        let section = link.section_name().unwrap_or_default();
        let headline = format!("{page} has {count} sections named \"{section}\"");
        let subject = links::target_name(link);
        let mut finding = checking.finding(node.span(), subject, headline, "could lead to any");
        if let Some((_, target)) = checking.set.pages().find(|&(name, _)| name == page) {
            for anchor in anchors.iter().take(TARGETS_SHOWN) {
                finding = finding.label(Place::new(&target.source, anchor.span), "one of them");
            }
        }
        checking.report(finding.help("link to a heading near the one you mean, or rename it"));
    }
}
