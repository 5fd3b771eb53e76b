//! Text inside `Z<>`, which is meant to be empty. Formatters drop it.

use super::{Check, Checking, Group};
use crate::pod::ProblemKind;
use crate::rules::{Rule, Severity};

static RULE: Rule = Rule {
    name: "text-in-null-code",
    default: Some(Severity::Warning),
    summary: "A Z<> holds text, which no formatter shows.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Syntax(1),
    kind: "A non-empty Z<>",
    run,
};

fn run(checking: &mut Checking<'_>) {
    for problem in checking.problems(ProblemKind::TextInNullCode) {
        let finding = checking.problem_finding(problem, "not shown");
        checking.report(finding.help("for a comment, write a paragraph \"=for comment ...\""));
    }
}
