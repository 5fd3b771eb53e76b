//! A verbatim line that a pager in 80 columns would wrap. Formatters cannot refill such lines.
//!
//! A copy from a source file is left alone, since it must stay as the source has it.

use super::stale_copy;
use super::{Check, Checking, Group};
use crate::pod::{Node, NodeKind};
use crate::podcheck::pods::Layout;
use crate::rules::Rule;
use crate::source::Span;

static RULE: Rule = Rule {
    name: "long-verbatim-line",
    default: None,
    summary: "A verbatim line, with its indent, does not fit in 78 columns.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Pedantic,
    kind: "Verbatim line length including indents exceeds",
    run,
};

fn run(checking: &mut Checking<'_>) {
    let tree = checking.set.perl_tree.as_ref();
    let layout = tree.map_or_else(Layout::default, |tree| tree.layout);
    visit(
        checking.document.root(),
        layout.margin.into(),
        layout,
        checking,
    );
}

fn visit(parent: Node<'_>, indent: f64, layout: Layout, checking: &mut Checking<'_>) {
    for node in parent.children() {
        match node.kind() {
            NodeKind::List(list) => {
                let deeper = indent + list.indent.parse().unwrap_or(0.0);
                visit(node, deeper, layout, checking);
            }
            NodeKind::Verbatim => check_block(node, indent.ceil() as usize, layout, checking),
            _ => {}
        }
    }
}

fn check_block(block: Node<'_>, indent: usize, layout: Layout, checking: &mut Checking<'_>) {
    let (source, limit) = (&checking.pod.source, usize::from(layout.width));
    let room = limit.saturating_sub(indent);
    let widths = block.text().lines().map(str::trim_end).enumerate();
    let mut long = (widths.filter(|(_, line)| line.len() > room))
        .map(|(index, line)| (index, line.chars().count()))
        .filter(|&(_, width)| width > room)
        .peekable();
    if long.peek().is_none() || stale_copy::copied_from(block, &checking.set.root).is_some() {
        return;
    }
    let first_line = source.line_of(block.span().start());
    for (index, width) in long {
        let line = source.line_span(first_line + index);
        let written = source.slice(line).trim_end();
        let excess = width - room;
        let (cut, _) = written
            .char_indices()
            .rev()
            .nth(excess - 1)
            .unwrap_or_default();
        let span = Span::new(line.start() + cut, line.start() + written.len());
        let total = width.saturating_add(indent);
        let headline = format!("the verbatim line takes {total} columns, of {limit}");
        let finding = (checking.finding(span, written.trim_start(), headline, "does not fit"))
            .help(format!(
                "shorten it by {excess}; formatters indent it by {indent}, and one space of your \
                 own is enough"
            ));
        checking.report_as(format!("{} {limit} by", CHECK.kind), finding);
    }
}
