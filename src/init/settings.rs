//! The settings that were found, and their text.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use toml::Value;

use super::functions::Candidate;
use crate::catalog::Catalog;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Profile {
    #[default]
    Perl,
    None,
}

/// It displays as a `diagcheck.toml`.
#[derive(Debug, Default)]
pub(crate) struct Settings {
    pub profile: Profile,
    pub catalog: Option<String>,
    pub section: Option<&'static str>,
    pub ignore_prefix: Option<&'static str>,
    pub exclude: Vec<String>,
    pub transparent: Vec<String>,
    pub functions: Vec<Candidate>,
}

impl Settings {
    /// Drops the letters that a catalog with tags never uses: it may have letters of its own.
    pub(super) fn keep_severities_of(&mut self, catalog: &Catalog) {
        let tags = catalog.entries.iter().flat_map(|entry| &entry.tags);
        let used: BTreeSet<_> = tags.flat_map(|tag| &tag.severities).collect();
        for function in self.functions.iter_mut().filter(|_| !used.is_empty()) {
            function.severities.retain(|letter| used.contains(letter));
        }
    }

    /// A table for each set of the diagnostic functions, or of the others, that are alike.
    fn tables(&self, is_diagnostic: bool) -> Vec<String> {
        let mut sets: BTreeMap<_, Vec<String>> = BTreeMap::new();
        for function in self
            .functions
            .iter()
            .filter(|it| it.is_diagnostic == is_diagnostic)
        {
            let likeness = (function.message, &function.severities);
            sets.entry(likeness)
                .or_default()
                .push(function.name.clone());
        }
        let table = |((message, letters), names): ((usize, &Vec<char>), Vec<String>)| {
            let letters: Vec<_> = letters.iter().map(char::to_string).collect();
            let (names, letters) = (list("name", &names), list("severities", &letters));
            format!(
                "[[function]]\n{names}message-argument = {}\n{letters}",
                message + 1
            )
        };
        sets.into_iter().map(table).collect()
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let profile = match self.profile {
            Profile::Perl => "perl",
            Profile::None => "none",
        };
        for (key, value) in [
            ("profile", Some(profile)),
            ("catalog", self.catalog.as_deref()),
            ("section", self.section),
            ("ignore-prefix", self.ignore_prefix),
        ] {
            if let Some(value) = value {
                writeln!(f, "{key} = {}", Value::from(value))?;
            }
        }
        f.write_str(&list("exclude", &self.exclude))?;
        f.write_str(&list("transparent", &self.transparent))?;
        for table in self.tables(true) {
            write!(f, "\n{table}")?;
        }
        let others = self.tables(false);
        if !others.is_empty() {
            let note = "These take a format too. Add those whose messages belong in the catalog.";
            let text = format!("{note}\n\n{}", others.join("\n"));
            write!(f, "\n{}", textwrap::indent(&text, "# "))?;
        }
        Ok(())
    }
}

/// A key with its list, on as many lines as that needs. An empty list needs none.
fn list(key: &str, items: &[String]) -> String {
    const WIDTH: usize = 96;
    let items: Vec<_> = items
        .iter()
        .map(|item| Value::from(&**item).to_string())
        .collect();
    let items = items.join(", ");
    if items.is_empty() {
        String::new()
    } else if key.len() + items.len() + " = []".len() <= WIDTH {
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
