//! What each pod is called, and which of those that share a name it belongs to.

use std::collections::hash_map::Entry;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::perl_tree::{is_readme, podcheck_order};
use super::{PerlTree, Pod, Scrutiny};
use crate::pod::{NodeKind, name_in};

/// Gives each pod its name and its scrutiny, and each name its owner.
pub(super) fn settle(pods: &mut [Pod], tree: Option<&PerlTree>) {
    pods.par_iter_mut().for_each(|pod| introduce(pod, tree));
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
            if tree.is_some() && !nameless_texts.insert(text()) {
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
        if !is_copy(&pods[index], &pods[owner], tree) {
            pods[index].rivals.push(owner);
            pods[owner].rivals.push(index);
        } else if tree.is_some() {
            pods[index].scrutiny = Scrutiny::None;
        }
    }
}

fn introduce(pod: &mut Pod, tree: Option<&PerlTree>) {
    let file = pod.source.name();
    if tree.is_some_and(|tree| tree.skips(file)) {
        // Sparing these the parser saves most of the work.
        pod.name = sighted(pod).or_else(|| given(pod));
        return;
    }
    let is_lenient = tree.is_some() && (file.starts_with("lib/") || file.starts_with("cpan/"));
    pod.name = given(pod).or_else(|| is_lenient.then(|| sighted(pod)).flatten());
    if pod.document().has_content() || (tree.is_none() && !pod.is_script()) {
        pod.scrutiny = Scrutiny::Full;
    }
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

/// Whether `pod` has the name of `owner` because it is made from it.
fn is_copy(pod: &Pod, owner: &Pod, tree: Option<&PerlTree>) -> bool {
    let (file, original) = (pod.source.name(), owner.source.name());
    is_readme(file)
        || is_readme(original)
        || tree.is_some_and(|tree| tree.excuses_twin(file, original))
        || pod.source.text() == owner.source.text()
        || pod.document().root().text() == owner.document().root().text()
}
