//! A formatting code inside another of the same letter. It adds nothing, and often shows that the
//! outer one was closed too late.

use super::{Check, Checking, Group};
use crate::pod::{Node, NodeKind};
use crate::rules::{Rule, Severity};
use crate::source::Span;

static RULE: Rule = Rule {
    name: "nested-code",
    default: Some(Severity::Warning),
    summary: "A formatting code stands inside another of the same letter.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Syntax(1),
    kind: "nested commands",
    run,
};

fn run(checking: &mut Checking<'_>) {
    visit(checking.document.root(), &mut Vec::new(), checking);
}

fn visit(node: Node<'_>, around: &mut Vec<(char, Span)>, checking: &mut Checking<'_>) {
    let letter = match node.kind() {
        NodeKind::Styled(style) => Some(style.letter()),
        NodeKind::IndexEntry => Some('X'),
        _ => None,
    };
    let depth = around.len();
    if let Some(letter) = letter {
        if let Some(&(_, outer)) = around.iter().rfind(|(outer, _)| *outer == letter) {
            let message = format!("{letter}<> stands inside another {letter}<>");
            let opener = checking.place(Span::new(outer.start(), outer.start() + 2));
            let finding = (checking.finding(node.span(), &message, &message, "the inner one"))
                .label(opener, "the outer one starts here")
                .help("take one of the two away");
            let kind = format!("nested commands {letter}<...{letter}<...>...>");
            checking.report_as(kind, finding);
        }
        around.push((letter, node.span()));
    }
    for child in node.children() {
        visit(child, around, checking);
    }
    around.truncate(depth);
}
