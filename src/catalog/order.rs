//! The alphabetical order of a list, as far as the list keeps it.

use super::entry::Entry;

/// One list, and the most of it that is in order.
pub(crate) struct Order<'c> {
    /// Entries that share a text move together, and any of them may decide where they stand.
    pub groups: Vec<&'c [Entry]>,
    sorted: Vec<Sorted>,
}

/// A group that is in order.
pub(crate) struct Sorted {
    /// Its index in the list.
    pub group: usize,
    /// The sort key that puts it there.
    pub key: String,
}

impl<'c> Order<'c> {
    pub fn new(list: &'c [Entry]) -> Self {
        let groups: Vec<_> = list.chunk_by(|a, b| a.text == b.text).collect();
        let keys_of = |group: &&[Entry]| group.iter().map(|it| it.message.sort_key()).collect();
        let keys: Vec<Vec<String>> = groups.iter().map(keys_of).collect();
        let run = longest_sorted_run(&keys).into_iter();
        let sorted = run
            .map(|(group, key)| Sorted {
                group,
                key: key.to_owned(),
            })
            .collect();
        Self { groups, sorted }
    }

    /// The indexes of the groups that are out of order.
    pub fn misplaced(&self) -> impl Iterator<Item = usize> {
        (0..self.groups.len()).filter(|group| {
            self.sorted
                .binary_search_by_key(group, |it| it.group)
                .is_err()
        })
    }

    /// Of the groups that are in order, the two that a sort key falls between.
    pub fn neighbours(&self, key: &str) -> (Option<&Sorted>, Option<&Sorted>) {
        let position = self.sorted.partition_point(|it| *it.key <= *key);
        (self.sorted[..position].last(), self.sorted.get(position))
    }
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
