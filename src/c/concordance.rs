//! Which sections of which files may hold a name.
//!
//! The filters of one size are stored side by side, so that a search reads one run of memory for a
//! thousand of them. On a large tree that is forty times as quick as asking each in turn.

use rayon::prelude::*;

use super::digest::{Depth, Filter, probes};
use super::location::FileId;
use super::names::Key;

const FILTERS_PER_PAGE: usize = 1024;

pub(super) struct Concordance {
    pages: Vec<Page>,
    /// For each file and depth, the page of each filter and the position there, from the top.
    slots: Vec<[Vec<(u32, u32)>; 2]>,
}

struct Page {
    depth: Depth,
    /// The file and the section of each filter.
    owners: Vec<(FileId, u32)>,
    /// The first word of each, then the second of each, and so on.
    words: Vec<u64>,
    /// How many words each has.
    size: usize,
}

impl Concordance {
    /// Takes the filters of each file.
    pub fn new(files: Vec<Vec<Filter>>) -> Self {
        let (mut groups, mut slots) = (Vec::<Vec<_>>::new(), Vec::with_capacity(files.len()));
        // For each depth and size, the group that is being filled.
        let mut open = [[None; usize::BITS as usize]; 2];
        for (index, filters) in files.into_iter().enumerate() {
            let mut own = [Vec::new(), Vec::new()];
            for filter in filters {
                let page: &mut Option<usize> =
                    &mut open[filter.depth as usize][filter.words.len().ilog2() as usize];
                page.take_if(|page| groups[*page].len() == FILTERS_PER_PAGE);
                let page = *page.get_or_insert_with(|| {
                    groups.push(Vec::new());
                    groups.len() - 1
                });
                own[filter.depth as usize].push((page as u32, groups[page].len() as u32));
                groups[page].push((FileId::new(index), filter));
            }
            slots.push(own);
        }
        let pages = groups
            .into_par_iter()
            .with_min_len(32)
            .map(Page::new)
            .collect();
        Self { pages, slots }
    }

    /// The sections of one file that may hold a name, from the top.
    pub fn sections(&self, file: FileId, key: Key, depth: Depth) -> impl Iterator<Item = usize> {
        self.slots[file.index()][depth as usize]
            .iter()
            .filter_map(move |&(page, position)| {
                let (page, position) = (&self.pages[page as usize], position as usize);
                let has = |(index, bits)| page.row(index)[position] & bits == bits;
                let may_hold = probes(key, page.size).into_iter().all(has);
                may_hold.then(|| page.owners[position].1 as usize)
            })
    }

    /// Those of all files, in order.
    pub fn find(&self, key: Key, depth: Depth) -> Vec<(FileId, u32)> {
        let mut found = Vec::new();
        for page in self.pages.iter().filter(|page| page.depth == depth) {
            let [(first, bits), (second, more)] = probes(key, page.size);
            for (position, word) in page.row(first).iter().enumerate() {
                if word & bits == bits && page.row(second)[position] & more == more {
                    found.push(page.owners[position]);
                }
            }
        }
        found.sort_unstable();
        found
    }
}

impl Page {
    /// Takes at least one filter.
    fn new(filters: Vec<(FileId, Filter)>) -> Self {
        let (depth, size) = (filters[0].1.depth, filters[0].1.words.len());
        let mut words = Vec::with_capacity(size * filters.len());
        for index in 0..size {
            words.extend(filters.iter().map(|(_, filter)| filter.words[index]));
        }
        let owners = filters
            .iter()
            .map(|(file, filter)| (*file, filter.section))
            .collect();
        Self {
            depth,
            owners,
            words,
            size,
        }
    }

    fn row(&self, index: usize) -> &[u64] {
        &self.words[index * self.owners.len()..][..self.owners.len()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::c::digest::Digest;
    use crate::c::{File, Names};

    #[test]
    fn every_name_is_found_in_its_file_and_at_its_depth() {
        let text = |file: usize| {
            let names: String = (0..file % 7 * 20)
                .map(|n| format!("inner{file}_{n} "))
                .collect();
            format!("void outer{file}(void) {{ {names} }}")
        };
        let digest = |file| {
            Digest::new(&File::of_text(&text(file)), &Names::new([]))
                .0
                .filters
        };
        let concordance = Concordance::new((0..1500).map(digest).collect());
        let mut strays = 0;
        for file in (0..1500).filter(|file| file % 7 > 0) {
            let (id, inner) = (FileId::new(file), Key::of(&format!("inner{file}_3")));
            let outer = concordance.find(Key::of(&format!("outer{file}")), Depth::Top);
            assert!(outer.contains(&(id, 0)));
            assert!(concordance.find(inner, Depth::Anywhere).contains(&(id, 0)));
            assert!(concordance.sections(id, inner, Depth::Anywhere).eq([0]));
            strays += concordance.find(inner, Depth::Top).len();
        }
        assert!(strays < 300, "{strays}");
    }
}
