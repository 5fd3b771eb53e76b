//! A heading that is followed at once by another of the same or a higher rank.
//!
//! Code between the two counts as content, since a heading may stand above what it describes.

use super::{Check, Checking, Group};
use crate::pod::{DEEPEST_ANCHOR, Node, NodeKind};
use crate::rules::{Rule, Severity};

static RULE: Rule = Rule {
    name: "empty-section",
    default: Some(Severity::Warning),
    summary: "A heading has nothing under it.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Syntax(1),
    kind: "empty section in previous paragraph",
    run,
};

fn run(checking: &mut Checking<'_>) {
    let is_counted = |node: &Node<'_>| match node.kind() {
        NodeKind::Heading(level) => *level <= DEEPEST_ANCHOR,
        kind => !kind.is_inline(),
    };
    let switches = checking.document.switches();
    let switches_before = |node: Node<'_>| switches.partition_point(|&it| it < node.span());
    let mut previous = None;
    for next in checking.nodes().filter(is_counted) {
        if let Some(heading) = previous.replace(next)
            && let (NodeKind::Heading(level), NodeKind::Heading(next_level)) =
                (heading.kind(), next.kind())
            && level >= next_level
            && switches_before(heading) == switches_before(next)
        {
            let text = heading.plain_text();
            let headline = format!("the section \"{}\" is empty", text.trim());
            let finding = (checking.finding(heading.span(), text.trim(), headline, "this section"))
                .label(checking.place(next.span()), "ends here")
                .help("write its text, or delete the heading");
            checking.report(finding);
        }
    }
}
