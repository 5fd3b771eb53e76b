//! Two pods with one name, of which a link can reach only one. A copy or a README does not count.

use super::{Check, Checking, Group};
use crate::rules::{Rule, Severity};
use crate::source::Place;

static RULE: Rule = Rule {
    name: "duplicate-name",
    default: Some(Severity::Error),
    summary: "Two different pods have the same name.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Project,
    kind: "Pod NAME already used",
    run,
};

fn run(checking: &mut Checking<'_>) {
    let pod = checking.pod;
    let name = pod.name.as_deref().unwrap_or_default();
    for rival in checking.set.rivals(pod) {
        let headline = format!("{} is also named {name}", rival.source.name());
        let finding = (checking.finding(pod.name_span(), name, headline, "named here"))
            .label(Place::new(&rival.source, rival.name_span()), "and here")
            .help("give each its own name");
        checking.report(finding);
    }
}
