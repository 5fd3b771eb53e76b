//! `C<lib/Some/File.pm>`, where `F<>` would mark it as a file.

use std::sync::LazyLock;

use regex::RegexSet;

use super::{Check, Checking, Group};
use crate::pod::{Node, NodeKind, Style};
use crate::rules::Rule;

static RULE: Rule = Rule {
    name: "path-in-code",
    default: None,
    summary: "A C<> holds what looks like the path of a file.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Pedantic,
    kind: "? Should you be using F<...> or maybe L<...> instead of",
    run,
};

/// The shape of a path, then of the things with slashes that are not paths.
static SHAPES: LazyLock<RegexSet> = LazyLock::new(|| {
    RegexSet::new([
        r"(?-u)^/?\w+(?:/[-\w]+)+(?:\.\w+)?>*$",
        r"^(?:s|qr|m|tr|y)/",
        r"(?-u)^\d+/\d+\b",
        r"(?-u)^(?:OS/2|Perl/perl5?\.git|Perl/Tk|origin/blead|origin/maint)\b",
    ])
    .expect("valid patterns")
});

const PATTERN_MODIFIERS: &str = "msixpodualngcr";

fn run(checking: &mut Checking<'_>) {
    let is_code = |node: Node<'_>| *node.kind() == NodeKind::Styled(Style::Code);
    for node in checking.shown_nodes() {
        if !is_code(node) || !node.text().contains('/') || node.descendants().any(is_code) {
            continue;
        }
        let text = node.plain_text();
        if SHAPES.matches(&text).iter().eq([0]) && !is_pattern(&text) {
            let headline = format!("C<{text}> looks like the path of a file");
            let finding = checking.finding(node.span(), text.as_ref(), headline, "marked as code");
            checking.report(finding.help(format!("write F<{text}>, or L<> if it is a link")));
        }
    }
}

/// Whether it reads as a match with valid modifiers, such as `/word/gi`.
fn is_pattern(text: &str) -> bool {
    let Some((_, modifiers)) = text.strip_prefix('/').and_then(|rest| rest.split_once('/')) else {
        return false;
    };
    modifiers.chars().all(|modifier| {
        let allowed = if modifier == 'a' { 2 } else { 1 };
        PATTERN_MODIFIERS.contains(modifier) && modifiers.matches(modifier).count() <= allowed
    })
}
