//! U+FFFD in the text: the file is not in the encoding that it declares, or was once damaged so.

use super::{Check, Checking, Group};
use crate::pod::NodeKind;
use crate::rules::{Rule, Severity};
use crate::source::Span;

static RULE: Rule = Rule {
    name: "replacement-character",
    default: Some(Severity::Error),
    summary: "The text holds U+FFFD, which stands for bytes that its encoding does not have.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Page,
    kind: "Unicode replacement character found",
    run,
};

const REPLACEMENT: &str = "\u{fffd}";

fn run(checking: &mut Checking<'_>) {
    if !checking.document.root().text().contains(REPLACEMENT) {
        return;
    }
    let source = &checking.pod.source;
    let mut last_line = 0;
    for node in checking.shown_nodes() {
        if *node.kind() != NodeKind::Text || !node.text().contains(REPLACEMENT) {
            continue;
        }
        let start = node.span().start();
        let written = source.slice(node.span()).match_indices(REPLACEMENT);
        let mut spans: Vec<_> = written
            .map(|(at, _)| Span::new(start + at, start + at + REPLACEMENT.len()))
            .collect();
        if spans.is_empty() {
            // It comes from an E<>.
            spans.push(node.span());
        }
        for span in spans {
            let line = source.line_of(span.start());
            if std::mem::replace(&mut last_line, line) != line {
                let headline = "the text holds a replacement character";
                let finding = (checking.finding(span, "U+FFFD", headline, "no valid character"))
                    .help("type the character again, or make =encoding name the file's encoding");
                checking.report(finding);
            }
        }
    }
}
