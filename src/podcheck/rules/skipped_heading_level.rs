//! A `=head2` before any `=head1`, and so on down. It leaves a hole in the table of contents.

use super::{Check, Checking, Group};
use crate::pod::{DEEPEST_ANCHOR, NodeKind};
use crate::rules::{Rule, Severity};

static RULE: Rule = Rule {
    name: "skipped-heading-level",
    default: Some(Severity::Warning),
    summary: "A heading comes before any heading of the level above it.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Syntax(1),
    kind: "=head",
    run,
};

fn run(checking: &mut Checking<'_>) {
    let mut is_seen = [false; DEEPEST_ANCHOR as usize + 1];
    is_seen[0] = true;
    for node in checking.nodes() {
        let &NodeKind::Heading(level @ 1..=DEEPEST_ANCHOR) = node.kind() else {
            continue;
        };
        is_seen[usize::from(level)] = true;
        let above = level - 1;
        if !is_seen[usize::from(above)] {
            let headline = format!("=head{level} comes before any =head{above}");
            let finding = (checking.finding(node.span(), node.plain_text(), headline, "too deep"))
                .help(format!("make it a =head{above}, or add one before it"));
            checking.report_as(
                format!("=head{level} without preceding higher level"),
                finding,
            );
        }
    }
}
