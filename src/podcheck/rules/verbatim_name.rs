//! An indented paragraph under `=head1 NAME`. Indexers such as `whatis` want an ordinary one.

use super::{Check, Checking, Group};
use crate::pod::NodeKind;
use crate::rules::{Rule, Severity};

static RULE: Rule = Rule {
    name: "verbatim-name",
    default: Some(Severity::Warning),
    summary: "The NAME section holds an indented paragraph.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Syntax(1),
    kind: "Verbatim paragraph in NAME section",
    run,
};

fn run(checking: &mut Checking<'_>) {
    for node in checking.document.name_section() {
        if *node.kind() == NodeKind::Verbatim {
            let headline = "the NAME section holds a verbatim paragraph";
            let finding = checking.finding(node.span(), "NAME", headline, "indented");
            checking.report(finding.help("start it in the first column"));
        }
    }
}
