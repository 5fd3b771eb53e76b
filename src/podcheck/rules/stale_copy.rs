//! A verbatim block whose first line says `copied from: FILE` or `file source: FILE`, and whose
//! other lines are no longer in that file. The amount of white space does not matter.

use std::path::{Component, Path};
use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashMap;

use super::{Check, Checking, Group};
use crate::pod::{Node, NodeKind};
use crate::rules::{Rule, Severity};
use crate::source::{Source, Span};

static RULE: Rule = Rule {
    name: "stale-copy",
    default: Some(Severity::Error),
    summary: "A verbatim block that is marked as a copy no longer matches its source file.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Page,
    kind: "Copied verbatim text is out of sync with source file",
    run,
};

fn run(checking: &mut Checking<'_>) {
    let root = &checking.set.root;
    let mut originals = FxHashMap::default();
    for node in checking.shown_nodes() {
        let Some(file) = copied_from(node, root) else {
            continue;
        };
        let original = originals.entry(file).or_insert_with(|| {
            let source = Source::read(&root.join(file), file);
            source.map(|source| words(source.text()))
        });
        let written = checking.pod.source.slice(node.span());
        let (mark, copy) = written.split_once('\n').unwrap_or((written, ""));
        let start = node.span().start();
        let (span, headline, label) = match original {
            Ok(original) if original.contains(&words(copy)) => continue,
            Ok(original) => {
                let line = first_difference(copy, original);
                let offset = start + mark.len() + 1;
                let span = Span::new(offset + line.start(), offset + line.end());
                (
                    span,
                    format!("the copy no longer matches {file}"),
                    "it differs from here on",
                )
            }
            Err(error) => (
                Span::new(start, start + mark.len()),
                error.to_string(),
                "named here",
            ),
        };
        let finding = checking.finding(span, file, headline, label);
        checking.report(finding.help(format!("copy the text from {file} again")));
    }
}

/// The file of the project that `node` is marked as a copy from.
pub(super) fn copied_from<'d>(node: Node<'d>, root: &Path) -> Option<&'d str> {
    static MARK: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?i-u)(?:file source|copied from):\s*([-/\w.]+)").expect("a valid pattern")
    });
    if *node.kind() != NodeKind::Verbatim {
        return None;
    }
    let file = MARK.captures(node.text().lines().next()?)?.get(1)?.as_str();
    // A pull request must not be able to ask what is in files outside the project.
    let mut parts = Path::new(file).components();
    let is_inside = parts.all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
    (is_inside && root.join(file).is_file()).then_some(file)
}

/// The words of `text`, each between single spaces.
fn words(text: &str) -> String {
    let words = text.split_whitespace().flat_map(|word| [word, " "]);
    std::iter::once(" ").chain(words).collect()
}

/// The first line that makes `copy` differ from every part of `original`.
fn first_difference(copy: &str, original: &str) -> Span {
    let ends: Vec<usize> = copy.match_indices('\n').map(|(at, _)| at).collect();
    let line = ends.partition_point(|&end| original.contains(&words(&copy[..end])));
    let start = line.checked_sub(1).map_or(0, |previous| ends[previous] + 1);
    let end = ends.get(line).copied().unwrap_or(copy.len());
    Span::new(end - copy[start..end].trim_start().len(), end)
}
