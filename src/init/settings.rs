//! The settings that were found, and their text.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use toml::Value;

use super::candidate::{Candidate, Verdict, When};
use crate::catalog::Catalog;

/// How many of the functions that were passed over are offered.
const MOST_OFFERED: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Profile {
    #[default]
    Perl,
    None,
}

/// It displays as a `diagcheck.toml`.
#[derive(Debug, Default)]
pub(super) struct Settings {
    pub profile: Profile,
    pub languages: Vec<String>,
    pub catalog: Vec<String>,
    pub sections: Vec<String>,
    pub entry_pattern: Option<String>,
    pub code_pattern: Option<String>,
    pub ignore_prefix: Option<String>,
    pub exclude: Vec<String>,
    pub skip_messages: Vec<String>,
    pub skip_bodies: Vec<String>,
    /// Those that were not chosen too.
    pub functions: Vec<Candidate>,
    pub tables: Vec<String>,
    pub finds_unused: bool,
    /// In a very large tree, patterns for the only files that trials read. They are not written.
    pub sample: Vec<String>,
}

impl Settings {
    /// Drops the letters that a catalog with tags never uses: it may have letters of its own.
    pub fn keep_severities_of(&mut self, catalog: &Catalog) {
        let tags = catalog.entries.iter().flat_map(|entry| &entry.tags);
        let used: BTreeSet<_> = tags.flat_map(|tag| &tag.severities).collect();
        for function in self.functions.iter_mut().filter(|_| !used.is_empty()) {
            function.severities.retain(|letter| used.contains(letter));
        }
    }

    /// The text that a trial is run with.
    pub fn for_trial(&self) -> String {
        format!("{}{self}", list("include", &self.sample))
    }

    pub fn chosen(&self) -> impl Iterator<Item = &Candidate> {
        self.functions.iter().filter(|it| it.is_chosen())
    }

    /// The functions that came nearest to being chosen, the nearest first.
    pub fn offered(&self) -> Vec<&Candidate> {
        let mut others: Vec<_> = self
            .functions
            .iter()
            .filter(|it| it.nearness() > 0 && !self.skip_bodies.contains(&it.name))
            .collect();
        others.sort_by_key(|it| {
            (
                it.verdict == Verdict::Chatter,
                std::cmp::Reverse(it.nearness()),
            )
        });
        others.truncate(MOST_OFFERED);
        others
    }
}

/// A table for each set of functions that are alike.
fn function_tables<'c>(functions: impl Iterator<Item = &'c Candidate>) -> Vec<String> {
    let mut sets: BTreeMap<_, Vec<String>> = BTreeMap::new();
    for function in functions {
        let mut keys = format!("message-argument = {}\n", function.message + 1);
        if !function.is_printf {
            keys += "printf = false\n";
        }
        if let Some(when) = &function.when {
            let (index, key, names) = match when {
                When::Stderr(index) => (index, "is", vec!["stderr".to_owned()]),
                When::NotLevel(index, levels) => (index, "is-not", levels.clone()),
            };
            let names = Value::from(names);
            keys += &format!("when = {{ argument = {}, {key} = {names} }}\n", index + 1);
        }
        keys += &text("suffix", function.suffix.as_deref());
        let letters: Vec<_> = function.severities.iter().map(char::to_string).collect();
        keys += &list("severities", &letters);
        sets.entry(keys).or_default().push(function.name.clone());
    }
    let table = |(keys, names): (String, Vec<String>)| {
        format!("[[function]]\n{}{keys}", list("name", &names))
    };
    sets.into_iter().map(table).collect()
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let profile = match self.profile {
            Profile::Perl => "perl",
            Profile::None => "none",
        };
        let keys = [
            text("profile", Some(profile)),
            list("languages", &self.languages),
            one_or_more("catalog", &self.catalog),
            one_or_more("section", &self.sections),
            text("entry-pattern", self.entry_pattern.as_deref()),
            text("code-pattern", self.code_pattern.as_deref()),
            text("ignore-prefix", self.ignore_prefix.as_deref()),
            list("exclude", &self.exclude),
            list("skip-messages", &self.skip_messages),
            list("skip-bodies", &self.skip_bodies),
        ];
        f.write_str(&keys.concat())?;
        for table in function_tables(self.chosen()) {
            write!(f, "\n{table}")?;
        }
        for name in &self.tables {
            write!(f, "\n[[table]]\n{}", text("name", Some(name)))?;
        }
        let others = function_tables(
            self.offered()
                .into_iter()
                .filter(|it| it.verdict != Verdict::Chatter),
        );
        if !others.is_empty() {
            let note = "These take a text too. Add those whose messages belong in the catalog.";
            let text = format!("{note}\n\n{}", others.join("\n"));
            write!(f, "\n{}", textwrap::indent(&text, "# "))?;
        }
        if self.finds_unused {
            f.write_str("\n[rules]\nunused-entry = \"warn\"\n")?;
        }
        Ok(())
    }
}

fn text(key: &str, value: Option<&str>) -> String {
    let line = value.map(|value| format!("{key} = {}\n", Value::from(value)));
    line.unwrap_or_default()
}

fn one_or_more(key: &str, items: &[String]) -> String {
    match items {
        [only] => text(key, Some(only)),
        _ => list(key, items),
    }
}

/// A key with its list, on as many lines as that needs. An empty list needs none.
fn list(key: &str, items: &[String]) -> String {
    const WIDTH: usize = 96;
    let has_spaces = items.iter().any(|item| item.contains(' '));
    let items: Vec<_> = items
        .iter()
        .map(|item| Value::from(&**item).to_string())
        .collect();
    let items = items.join(", ");
    if items.is_empty() {
        String::new()
    } else if has_spaces || key.len() + items.len() + " = []".len() <= WIDTH {
        format!("{key} = [{items}]\n")
    } else {
        let options = textwrap::Options::new(WIDTH - 4)
            .word_separator(textwrap::WordSeparator::AsciiSpace)
            .word_splitter(textwrap::WordSplitter::NoHyphenation)
            .break_words(false);
        format!(
            "{key} = [\n{},\n]\n",
            textwrap::indent(&textwrap::fill(&items, options), "    ")
        )
    }
}
