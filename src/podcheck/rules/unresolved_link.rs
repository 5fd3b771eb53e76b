//! A link to a section of its own page, which has no such heading, item or index entry.

use rustc_hash::FxHashSet;

use super::links::{self, Suggestions};
use super::{Check, Checking, Group};
use crate::rules::{Rule, Severity};

static RULE: Rule = Rule {
    name: "unresolved-link",
    default: Some(Severity::Error),
    summary: "A link names a section that its own page does not have.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Syntax(0),
    kind: "unresolved internal link",
    run,
};

fn run(checking: &mut Checking<'_>) {
    let mut internal = links::internal(checking.pod).peekable();
    if internal.peek().is_none() {
        return;
    }
    let anchors = checking.pod.page().anchors();
    let texts = anchors.iter().map(|anchor| anchor.text.as_str());
    let first_words = anchors.iter().filter_map(|anchor| anchor.first_word());
    let names: FxHashSet<&str> = texts.clone().chain(first_words).collect();
    let mut suggestions = Suggestions::default();
    for (node, link) in internal {
        let section = link.section.as_deref().unwrap_or_default();
        if names.contains(section) {
            continue;
        }
        let headline = format!("this page has no section \"{section}\"");
        let help = match suggestions.nearest(section, texts.clone()) {
            Some(nearest) => format!("did you mean \"{nearest}\"?"),
            None if link.lacks_slash => "with a space or quotes, a link names a section".into(),
            None => "name an =item, or a heading from =head1 to =head4".into(),
        };
        let finding = checking.finding(node.span(), section, headline, "leads nowhere");
        checking.report(finding.help(help));
    }
}
