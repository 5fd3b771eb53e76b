//! A NAME section with the name alone. Indexes and `whatis` show the words after the dash.

use super::{Check, Checking, Group};
use crate::pod::{Document, Node, NodeKind};
use crate::rules::{Rule, Severity};

static RULE: Rule = Rule {
    name: "missing-description",
    default: Some(Severity::Error),
    summary: "The name of a pod is not followed by a dash and a description.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Page,
    kind: "The NAME should have a dash and short description after it",
    run,
};

fn run(checking: &mut Checking<'_>) {
    if let Some(node) = bare_name(checking.document) {
        let text = node.plain_text();
        let name = text.trim();
        let headline = format!("the name {name} has no description");
        let finding = checking.finding(node.span(), name, headline, "nothing follows");
        checking.report(finding.help(format!("write \"{name} - what it is for\"")));
    }
}

/// The first paragraph of the NAME section, if it is one word.
pub(super) fn bare_name(document: &Document) -> Option<Node<'_>> {
    let mut blocks = document.name_section();
    let first = blocks.find(|node| *node.kind() == NodeKind::Paragraph)?;
    (first.plain_text().split_whitespace().count() == 1).then_some(first)
}
