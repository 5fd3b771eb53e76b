//! A list, an item or a link with nothing in it, which is most often left over from an edit.

use super::{Check, Checking, Group};
use crate::pod::ProblemKind;
use crate::rules::{Rule, Severity};

static RULE: Rule = Rule {
    name: "empty-element",
    default: Some(Severity::Warning),
    summary: "A list, an item or a link has nothing in it.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Syntax(1),
    kind: "",
    run,
};

fn run(checking: &mut Checking<'_>) {
    for problem in checking.problems(ProblemKind::EmptyList) {
        let finding = checking.problem_finding(problem, "=back comes next");
        checking.report_as(
            "empty =over/=back block",
            finding.help("delete both commands"),
        );
    }
    for problem in checking.problems(ProblemKind::EmptyItem) {
        let finding = checking.problem_finding(problem, "no paragraph follows");
        checking.report_as(
            "=item has no contents",
            finding.help("fill it in, or delete it"),
        );
    }
    for node in checking.nodes() {
        let link = node.link();
        if link.is_some_and(|link| link.page_name().or(link.section_name()).is_none()) {
            let message = "the link names neither a page nor a section";
            let finding = checking.finding(node.span(), message, message, "leads nowhere");
            checking.report_as(
                "empty link",
                finding.help("write it as L<text|page/section>"),
            );
        }
    }
}
