//! Headings, items or index entries with the same text, which a link cannot tell apart.
//!
//! Most pages have some for good reason. `ambiguous-link` reports those that do harm.

use rustc_hash::FxHashMap;

use super::{Check, Checking, Group};
use crate::rules::Rule;
use crate::source::Span;

static RULE: Rule = Rule {
    name: "duplicate-anchor",
    default: None,
    summary: "Headings, items or index entries of one page have the same text.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Syntax(2),
    kind: "",
    run,
};

fn run(checking: &mut Checking<'_>) {
    let mut by_text: FxHashMap<&str, Vec<Span>> = FxHashMap::default();
    for anchor in checking.pod.page().anchors() {
        by_text.entry(&anchor.text).or_default().push(anchor.span);
    }
    for (text, spans) in by_text {
        let [first, second, rest @ ..] = spans.as_slice() else {
            continue;
        };
        let headline = format!("{} link targets are named \"{text}\"", spans.len());
        let mut finding = (checking.finding(*second, text, headline, "again here"))
            .label(checking.place(*first), "first here")
            .help("reword those that links should lead to");
        finding.related = rest.iter().map(|&span| checking.place(span)).collect();
        checking.report(finding);
    }
}
