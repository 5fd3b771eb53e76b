//! Which definitions of a macro may be in force at a place.

use super::characters::unsplice;
use super::outline::{Directive, DirectiveKind, name_key};
use super::{File, FileId, Location, Macro, Program};

/// Each `#define` and `#undef` of a program. Perl has 17,000, so it spends no allocation on each.
pub(super) struct Definitions {
    /// In buckets by key, and within one in the order of the program.
    entries: Vec<Entry>,
    /// Where each bucket starts, and then where the last ends.
    starts: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Entry {
    key: u32,
    file: FileId,
    directive: u32,
}

impl Definitions {
    pub fn new(files: &[File]) -> Self {
        let all = files.iter().flat_map(|file| {
            let keys = file.outline.macro_keys.iter();
            keys.map(|&(key, directive)| Entry {
                key,
                file: file.id,
                directive,
            })
        });
        let count = files.iter().map(|file| file.outline.macro_keys.len()).sum();
        let blank = Entry {
            key: 0,
            file: FileId::new(0),
            directive: 0,
        };
        let mut this = Self {
            entries: vec![blank; count],
            starts: vec![0; count + 2],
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
    fn near(&self, key: u32) -> &[Entry] {
        let bucket = bucket(key, self.entries.len());
        &self.entries[self.starts[bucket] as usize..self.starts[bucket + 1] as usize]
    }
}

/// Scales a key down to the number of buckets.
fn bucket(key: u32, count: usize) -> usize {
    ((u64::from(key) * count as u64) >> u32::BITS) as usize
}

impl<'a> Program<'a> {
    /// The definitions of a macro that may be in force at `place`.
    pub fn macros_named(&self, name: &str, place: Location) -> Vec<Macro<'a>> {
        let key = name_key(name);
        let near = self.definitions.near(key);
        if near.iter().all(|entry| entry.key != key) {
            return Vec::new();
        }
        let directive =
            |entry: &Entry| &self.file(entry.file).outline.directives[entry.directive as usize];
        let named = |entry: &Entry| {
            let directive = (entry.key == key).then(|| directive(entry))?;
            let (DirectiveKind::Define { name: own } | DirectiveKind::Undefine { name: own }) =
                directive.kind
            else {
                return None;
            };
            (unsplice(self.file(entry.file).source.slice(own)) == name)
                .then_some((entry.file, directive))
        };
        let is_definition = |(_, directive): &(FileId, &Directive)| {
            matches!(directive.kind, DirectiveKind::Define { .. })
        };

        let (before, rest) = near.split_at(near.partition_point(|entry| entry.file < place.file));
        let (own, after) = rest.split_at(rest.partition_point(|entry| entry.file == place.file));
        let (earlier, later) = own.split_at(
            own.partition_point(|entry| directive(entry).span.start() < place.span.start()),
        );
        let foreign = || {
            before
                .iter()
                .chain(after)
                .filter_map(named)
                .filter(is_definition)
        };

        let since_undefined = earlier
            .iter()
            .rev()
            .filter_map(named)
            .take_while(is_definition);
        let mut chosen: Vec<_> = since_undefined.collect();
        chosen.reverse();
        // The body of a macro may use one that is defined further down.
        if chosen.is_empty()
            && self
                .file(place.file)
                .macro_body_at(place.span.start())
                .is_some()
        {
            chosen.extend(later.iter().filter_map(named).filter(is_definition));
        }
        if chosen.is_empty() {
            let shared = foreign().filter(|(file, _)| self.is_shared(*file));
            chosen = self.nearest(shared.collect(), place.file, |(file, _)| *file);
        }
        // A file may also leave a macro to those that include it.
        if chosen.is_empty() && self.is_shared(place.file) {
            chosen.extend(foreign().filter(|(file, _)| self.reach(*file).contains(&place.file)));
        }
        let read = |(file, directive)| Macro::new(self.file(file), directive);
        chosen.into_iter().filter_map(read).collect()
    }
}
