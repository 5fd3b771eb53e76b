//! The index of every macro of a program.

use super::location::FileId;

/// The entries of a bucket, on average.
const PER_BUCKET: usize = 4;

/// Each `#define` and `#undef` of a program. Perl has 17,000, so it spends no allocation on each.
pub(super) struct Definitions {
    /// In buckets by key, and within one in the order of the program.
    entries: Vec<Entry>,
    /// Where each bucket starts, and then where the last ends.
    starts: Vec<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub key: u32,
    pub file: FileId,
    /// Its index among those of the file.
    pub directive: u32,
}

impl Definitions {
    /// Takes the `macro_keys` of each file's outline.
    pub fn new(files: &[&[(u32, u32)]]) -> Self {
        let all = files.iter().enumerate().flat_map(|(index, keys)| {
            keys.iter().map(move |&(key, directive)| Entry {
                key,
                file: FileId::new(index),
                directive,
            })
        });
        let count = files.iter().map(|keys| keys.len()).sum();
        let blank = Entry {
            key: 0,
            file: FileId::new(0),
            directive: 0,
        };
        let mut this = Self {
            entries: vec![blank; count],
            starts: vec![0; count / PER_BUCKET + 2],
        };

        // A counting sort. Each start begins at its bucket's end, and moves down as that fills.
        all.clone()
            .for_each(|entry| this.starts[bucket(entry.key, count)] += 1);
        let mut total = 0;
        for start in &mut this.starts {
            total += *start;
            *start = total;
        }
        all.rev().for_each(|entry| {
            let start = &mut this.starts[bucket(entry.key, count)];
            *start -= 1;
            this.entries[*start as usize] = entry;
        });
        this
    }

    /// The entries with this key, among a few others.
    pub fn near(&self, key: u32) -> &[Entry] {
        let bucket = bucket(key, self.entries.len());
        &self.entries[self.starts[bucket] as usize..self.starts[bucket + 1] as usize]
    }
}

/// Scales a key down to the number of buckets.
fn bucket(key: u32, count: usize) -> usize {
    ((u64::from(key) * (count / PER_BUCKET) as u64) >> u32::BITS) as usize
}
