//! What each pod is called, and which of those that share a name it belongs to.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::perl_tree::{is_readme, podcheck_order};
use super::{PerlTree, Pod, Scrutiny};
use crate::pod::{NodeKind, name_in};
use crate::source::ReadError;

/// Gives each name its owner, and finds the copies and the rivals.
pub(super) fn settle(pods: &mut [Pod], tree: Option<&PerlTree>) -> Result<(), ReadError> {
    let mut order: Vec<usize> = (0..pods.len()).collect();
    order.sort_by_cached_key(|&index| {
        let pod = &pods[index];
        let file = pod.source.name();
        let is_upstream = tree.is_some() && file.starts_with("cpan/") && pod.name.is_some();
        // The first claim to a name holds. podcheck.t lets cpan/ claim before all others.
        let (rank, path) = podcheck_order(file);
        let is_astray = (is_upstream || tree.is_none()) && !is_at_own_path(pod);
        (!is_upstream, is_astray, rank, path)
    });

    let mut owners: FxHashMap<String, usize> = FxHashMap::default();
    let mut nameless_texts = FxHashSet::default();
    for index in order {
        let Some(name) = pods[index].name.clone() else {
            let text = || pods[index].document().root().text().to_owned();
            if tree.is_some()
                && pods[index].scrutiny != Scrutiny::None
                && !nameless_texts.insert(text())
            {
                pods[index].scrutiny = Scrutiny::None;
            }
            continue;
        };
        let owner = match owners.entry(name) {
            Entry::Occupied(owner) => *owner.get(),
            Entry::Vacant(vacant) => {
                vacant.insert(index);
                pods[index].owns_name = true;
                continue;
            }
        };
        if !is_copy(pods, [index, owner], tree)? {
            pods[index].rivals.push(owner);
            pods[owner].rivals.push(index);
        } else if tree.is_some() {
            pods[index].scrutiny = Scrutiny::None;
        }
    }
    Ok(())
}

/// Gives its name to a pod that is not skipped, and has it checked if it is a real one.
pub(super) fn introduced(mut pod: Pod, tree: Option<&PerlTree>) -> Pod {
    let file = pod.source.name();
    let is_lenient = tree.is_some() && (file.starts_with("lib/") || file.starts_with("cpan/"));
    pod.name = given(&pod).or_else(|| is_lenient.then(|| sighted(&pod)).flatten());
    if pod.document().has_content() || (tree.is_none() && !pod.is_script()) {
        pod.scrutiny = Scrutiny::Full;
    }
    pod
}

/// The name that the parsed NAME section gives, even in a verbatim paragraph.
pub(super) fn given(pod: &Pod) -> Option<String> {
    let name = pod.page().name().or_else(|| {
        let first = pod.document().name_section().next()?;
        name_in(first.text()).filter(|_| *first.kind() == NodeKind::Verbatim)
    });
    name.map(str::to_owned)
}

/// The name, if it can be told without parsing. It needs no dash after it.
pub(super) fn sighted(pod: &Pod) -> Option<String> {
    let paragraphs = after_heading(pod.source.text())?
        .split("\n\n")
        .map(str::trim);
    let mut paragraphs = paragraphs.filter(|it| !it.is_empty() && !it.starts_with("=for"));
    let line = paragraphs.next()?.lines().next()?.trim_end();
    let name = name_in(line).or((!line.contains(char::is_whitespace)).then_some(line));
    name.filter(|name| !name.contains('<')).map(str::to_owned)
}

/// The text after the first line that starts with `=head1 NAME`.
pub(super) fn after_heading(text: &str) -> Option<&str> {
    memchr::memmem::find_iter(text.as_bytes(), "=head1 ").find_map(|at| {
        let title = text[at + "=head1".len()..].trim_start_matches(' ');
        let starts_line = at == 0 || text[..at].ends_with('\n');
        let rest = title.strip_prefix("NAME").filter(|_| starts_line)?;
        Some(rest.split_once('\n').map_or("", |(_, rest)| rest))
    })
}

/// Whether `Some::Name` is in a file `Some/Name.*`.
fn is_at_own_path(pod: &Pod) -> bool {
    let file = pod.source.name();
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    let name = pod.name.as_deref();
    name.is_some_and(|name| stem.ends_with(&name.replace("::", "/")))
}

/// Whether the first of the two has the name of the second because it is made from it.
fn is_copy(pods: &mut [Pod], pair: [usize; 2], tree: Option<&PerlTree>) -> Result<bool, ReadError> {
    let [file, original] = pair.map(|index| pods[index].source.name());
    let is_excused = tree.is_some_and(|tree| tree.excuses_twin(file, original));
    if is_excused || is_readme(file) || is_readme(original) {
        return Ok(true);
    }
    for index in pair {
        pods[index].unshelve()?;
    }
    let [text, original] = pair.map(|index| pods[index].document().root().text());
    Ok(text == original)
}
