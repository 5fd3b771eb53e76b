//! A line that looks empty but is not. Old formatters do not end a paragraph there.

use super::{Check, Checking, Group};
use crate::pod::ProblemKind;
use crate::rules::{Rule, Severity};

static RULE: Rule = Rule {
    name: "whitespace-line",
    default: Some(Severity::Warning),
    summary: "A line between paragraphs holds spaces or tabs.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Syntax(1),
    kind: "line containing nothing but whitespace in paragraph",
    run,
};

fn run(checking: &mut Checking<'_>) {
    for problem in checking.problems(ProblemKind::WhitespaceLine) {
        let finding = checking.problem_finding(problem, "white space");
        checking.report(finding.help("delete the spaces and tabs, and keep the line"));
    }
}
