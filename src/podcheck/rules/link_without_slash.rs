//! `L<Section>` where `L</Section>` was meant. Without the slash it names a page.
//!
//! Outside a Perl tree nothing says which pages exist, and a section is often named after one. So
//! there it is only a warning, unless the name is in capitals as no module's is.

use super::links::Fault;
use super::{Check, Checking, Group};
use crate::rules::{Rule, Severity};

static RULE: Rule = Rule {
    name: "link-without-slash",
    default: Some(Severity::Error),
    summary: "A link names a page that does not exist, but its own page has a section of that name.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Project,
    kind: "Apparent internal link is missing its forward slash",
    run,
};

/// Modules in capitals are short: CGI, JSON.
const SHORTEST_HEADING: usize = 5;

fn run(checking: &mut Checking<'_>) {
    for (node, _, fault) in checking.links.faulty(checking.pod) {
        let Fault::LacksSlash(anchor) = fault else {
            continue;
        };
        let name = &anchor.text;
        let headline = format!("{name} is a section of this page, but the link names a page");
        let mut finding = (checking.finding(node.span(), name, headline, "no slash"))
            .label(checking.place(anchor.span), "the section")
            .help(format!("write L</{name}>"));
        let is_shouted = name.len() >= SHORTEST_HEADING && !name.contains(char::is_lowercase);
        if checking.set.perl_tree.is_none() && !is_shouted {
            finding.severity = Severity::Warning;
        }
        checking.report(finding);
    }
}
