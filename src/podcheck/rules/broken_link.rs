//! A link to a section that another page of the project does not have.
//!
//! In a Perl tree, also a link to a page that is neither in the tree nor on its list of known pages.

use super::links::{self, Fault, Suggestions};
use super::{Check, Checking, Group};
use crate::rules::{Rule, Severity};

static RULE: Rule = Rule {
    name: "broken-link",
    default: Some(Severity::Error),
    summary: "A link names a page, or a section of another page, that does not exist.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Project,
    kind: "Apparent broken link",
    run,
};

fn run(checking: &mut Checking<'_>) {
    let index = &checking.links.index;
    let mut suggestions = Suggestions::default();
    for (node, link, fault) in checking.links.faulty(checking.pod) {
        let page = link.page_name().unwrap_or_default();
        let (headline, help) = match fault {
            Fault::NoSuchPage => {
                let names = index.names().chain(checking.links.known_pages());
                let guess = suggestions.nearest(page, names);
                let guess = guess.map_or(String::new(), |name| format!("did you mean {name}?\n"));
                let add = format!("diagcheck pod check --add-link '{page}'");
                (
                    format!("there is no page {page}"),
                    format!("{guess}if it exists outside the tree, run {add}"),
                )
            }
            Fault::NoSuchSection => {
                let section = link.section_name().unwrap_or_default();
                let anchors = index.page(page).into_iter().flat_map(|page| page.anchors());
                let names = anchors
                    .filter(|it| it.is_public())
                    .map(|it| it.text.as_str());
                let help = match suggestions.nearest(section, names) {
                    Some(nearest) => format!("did you mean \"{nearest}\"?"),
                    None => format!("name a heading of {page}, or an =item that is a term"),
                };
                (format!("{page} has no section \"{section}\""), help)
            }
            Fault::Several(_) | Fault::LacksSlash(_) => continue,
        };
        let subject = links::target_name(link);
        let finding = checking.finding(node.span(), subject, headline, "leads nowhere");
        checking.report(finding.help(help));
    }
}
