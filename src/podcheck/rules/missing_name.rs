//! A pod with no name. Nothing can link to it, and no index lists it.

use super::missing_description;
use super::{Check, Checking, Group};
use crate::rules::{Rule, Severity};
use crate::source::Span;

static RULE: Rule = Rule {
    name: "missing-name",
    default: Some(Severity::Error),
    summary: "A pod has no NAME section that gives its name.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Page,
    kind: "There is no NAME",
    run,
};

fn run(checking: &mut Checking<'_>) {
    let (pod, document) = (checking.pod, checking.document);
    // podcheck.t counts a bare name under both rules. Elsewhere one finding says enough.
    let is_said = checking.set.perl_tree.is_none()
        && (pod.is_script() || missing_description::bare_name(document).is_some());
    if pod.name.is_some() || !document.has_content() || is_said {
        return;
    }
    let finding = match document.name_section().next() {
        Some(block) => {
            let headline = "the NAME section gives no name";
            checking.finding(
                block.span(),
                "NAME",
                headline,
                "no single word before a dash",
            )
        }
        None => {
            let start = document.root().span().start();
            let line = pod.source.line_span(pod.source.line_of(start));
            let span = Span::new(start, line.end());
            checking.finding(
                span,
                "NAME",
                "the POD has no NAME section",
                "it starts here",
            )
        }
    };
    let help = "start with \"=head1 NAME\" and a paragraph \"Some::Name - what it is for\"";
    checking.report(finding.help(help));
}
