//! An entry that is out of order: by letters alone, whatever their case, ignoring conversions.
//!
//! The most entries that are in order among themselves stay, and only the others are named.

use super::{Check, Finding, Rule};
use crate::catalog::Entry;

pub(crate) static RULE: Rule = Rule {
    name: "entry-order",
    default: None,
    summary: "An entry is out of alphabetical order.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let lists = check.catalog.entries.chunk_by(|a, b| a.list == b.list);
    Ok(lists.flat_map(|list| misplaced(check, list)).collect())
}

fn misplaced(check: &Check, list: &[Entry]) -> Vec<Finding> {
    // Entries that share a text move together, and any of them may decide where they stand.
    let groups: Vec<&[Entry]> = list.chunk_by(|a, b| a.text == b.text).collect();
    let keys_of = |group: &&[Entry]| group.iter().map(|entry| entry.message.sort_key()).collect();
    let keys: Vec<Vec<String>> = groups.iter().map(keys_of).collect();
    let staying = longest_sorted_run(&keys);

    let finding = |moving: usize| {
        let entry = &groups[moving][0];
        let position = staying.partition_point(|&(_, key)| *key <= *keys[moving][0]);
        let (side, (neighbour, _)) = match staying.get(position) {
            Some(next) => ("before", next),
            None => ("after", staying.last()?),
        };
        let neighbour = &groups[*neighbour][0];
        let (place, target) = (
            check.catalog.place(entry.span),
            check.catalog.place(neighbour.span),
        );
        let finding = RULE
            .finding(
                place.clone(),
                entry.message.text(),
                format!("the entry \"{}\" is out of order", entry.message),
            )
            .label(place, "this entry");
        Some(finding.help(format!(
            "move it {side} \"{}\" ({target})",
            neighbour.message
        )))
    };
    let is_staying = |group: &usize| {
        staying
            .binary_search_by_key(group, |&(index, _)| index)
            .is_ok()
    };
    (0..groups.len())
        .filter(|group| !is_staying(group))
        .filter_map(finding)
        .collect()
}

/// The most groups that are in order when one key is chosen from each, with those keys.
fn longest_sorted_run(groups: &[Vec<String>]) -> Vec<(usize, &str)> {
    struct Link<'k> {
        group: usize,
        key: &'k str,
        previous: Option<usize>,
    }
    // `ends[n]` is the link that ends a run of n + 1 groups with the least key.
    let (mut links, mut ends) = (Vec::<Link>::new(), Vec::<usize>::new());
    for (group, keys) in groups.iter().enumerate() {
        let mut steps = Vec::new();
        for key in keys {
            let length = ends.partition_point(|&end| links[end].key <= key.as_str());
            let previous = length.checked_sub(1).map(|shorter| ends[shorter]);
            steps.push((length, links.len()));
            links.push(Link {
                group,
                key,
                previous,
            });
        }
        for (length, link) in steps {
            match ends.get_mut(length) {
                Some(end) if links[link].key < links[*end].key => *end = link,
                Some(_) => {}
                None => ends.push(link),
            }
        }
    }
    let chain = std::iter::successors(ends.last().copied(), |&link| links[link].previous);
    let mut run: Vec<_> = chain
        .map(|link| (links[link].group, links[link].key))
        .collect();
    run.reverse();
    run
}

#[cfg(test)]
mod tests {
    /// The keys that stay. Each word is a group, and each letter a key.
    fn staying(groups: &str) -> String {
        let groups: Vec<Vec<_>> = groups
            .split(' ')
            .map(|group| group.chars().map(String::from).collect())
            .collect();
        super::longest_sorted_run(&groups)
            .into_iter()
            .map(|(_, key)| key)
            .collect()
    }

    #[test]
    fn one_stray_entry_moves_no_other() {
        assert_eq!(staying("a z b b c d"), "abbcd");
        assert_eq!(staying("b c d a e"), "bcde");
    }

    #[test]
    fn a_group_counts_once_by_any_of_its_keys() {
        assert_eq!(staying("a zb cde f"), "abcf");
    }
}
