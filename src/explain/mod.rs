//! From a message as a program printed it to its entry, and to the calls that can emit it.

mod log;
mod lookup;
mod printed;
mod prose;
mod search;

use std::cmp::Reverse;
use std::io::{self, Write};

use rustc_hash::FxHashMap;

pub(crate) use log::{Line, Log};
pub(crate) use lookup::Lookup;

use crate::catalog::{Catalog, Entry, EntryId};
use crate::coverage::{Row, Ties};
use crate::message::Ellipsis;
use crate::report::Colors;
use crate::scan::{Content, Reason, Site};
use crate::source::Span;
use crate::terminal::{printable, printable_lines};
use printed::Printed;
use search::Search;

/// How many lines one message may have.
const MOST_LINES: usize = 8;
const MOST_CALLS_SHOWN: usize = 10;
const INDENT: &str = "    ";

/// Copies a log, and explains each message in it the first time that it comes up.
pub(crate) struct Explainer<'a> {
    catalog: &'a Catalog,
    entries: Search<&'a Entry>,
    rows: &'a [Row<'a>],
    calls: Search<&'a Row<'a>>,
    ties: Ties<'a, 'a>,
    colors: Colors,
    /// The number of each explanation so far.
    given: FxHashMap<Identity<'a>, usize>,
    /// The last lines, if they may be the start of a message of several.
    unexplained: Vec<String>,
}

/// What is known about one message. It has an entry or a call, or both.
struct Explanation<'a> {
    entry: Option<&'a Entry>,
    calls: Vec<&'a Site>,
}

/// What two explanations have in common if they read the same.
type Identity<'a> = (Option<EntryId<'a>>, Vec<(&'a str, Span)>);

impl<'a> Explainer<'a> {
    /// `rows` are the calls of the project, if there is one.
    pub fn new(catalog: &'a Catalog, rows: &'a [Row<'a>], colors: Colors) -> miette::Result<Self> {
        let entries = catalog
            .entries
            .iter()
            .filter(|entry| entry.codes.is_empty())
            .flat_map(|entry| entry.patterns().map(move |it| (it.clone(), entry)));
        let is_live =
            |row: &&Row| !matches!(row.site.content, Content::Skipped(_, Reason::DeadCode));
        let calls = rows.iter().filter(is_live).flat_map(|row| {
            let wordings = row.variant.into_iter().map(|variant| &variant.wording);
            let wordings = wordings.chain(row.readings().iter().map(|reading| &reading.text));
            let texts = wordings.flat_map(|whole| whole.lines().into_iter().chain([whole.clone()]));
            texts.map(move |text| (text, row))
        });
        Ok(Self {
            catalog,
            entries: Search::new(entries, catalog.ellipsis())?,
            rows,
            ties: Ties::new(catalog, rows),
            calls: Search::new(calls, Ellipsis::Literal)?,
            colors,
            given: FxHashMap::default(),
            unexplained: Vec::new(),
        })
    }

    /// Whether any line so far had an entry.
    pub fn has_found_an_entry(&self) -> bool {
        self.given.keys().any(|(entry, _)| entry.is_some())
    }

    /// Writes the next line of the log, and what there is to say about it.
    pub fn write_line(&mut self, out: &mut dyn Write, line: &str) -> io::Result<()> {
        write!(out, "{}", printable_lines(line))?;
        let Some(explanation) = self.explain_next(line) else {
            return writeln!(out);
        };
        let places = explanation.calls.iter().map(|site| site.name.sort_key());
        let identity = (explanation.entry.map(Entry::id), places.collect());
        let next = self.given.len() + 1;
        let number = *self.given.entry(identity).or_insert(next);
        writeln!(out, " (#{number})")?;
        if number == next {
            self.write_explanation(out, &explanation)?;
        }
        Ok(())
    }

    /// Looking back for the start of a message, and not ahead, lets a live log be followed.
    fn explain_next(&mut self, line: &str) -> Option<Explanation<'a>> {
        self.unexplained.push(line.to_owned());
        let mut starts = (0..self.unexplained.len()).rev();
        let found = starts.find_map(|start| self.explain(&self.unexplained[start..].join("\n")));
        if found.is_some() || printed::has_location(line) {
            self.unexplained.clear();
        } else if self.unexplained.len() == MOST_LINES {
            self.unexplained.remove(0);
        }
        found
    }

    fn explain(&self, text: &str) -> Option<Explanation<'a>> {
        let worded = self.explain_by_words(text);
        let Some(entry) = self.catalog.entry_by_code(text) else {
            return worded;
        };
        // A code alone, or a translated message, stands for all the calls with that code.
        let has_entry = |row: &&Row| row.entries.iter().flatten().any(|it| it.id() == entry.id());
        let all = || {
            self.rows
                .iter()
                .filter(has_entry)
                .map(|row| row.site)
                .collect()
        };
        let own = worded.filter(|it| it.entry.map(Entry::id) == Some(entry.id()));
        Some(Explanation {
            entry: Some(entry),
            calls: own.map_or_else(all, |it| it.calls),
        })
    }

    fn explain_by_words(&self, text: &str) -> Option<Explanation<'a>> {
        Printed::readings(text).find_map(|printed| {
            let fitting = [&printed, &printed.folded()].map(|it| self.entries.fitting(it));
            let firsts = fitting.iter().take(1 + usize::from(self.catalog.is_loose));
            let entry = firsts
                .filter_map(|it| it.first().copied())
                .min_by_key(|it| Reverse(it.0));
            let calls = self.calls.fitting(&printed);
            // A call that says less than the entry is of some other message, which only fits too,
            // unless its readings tie it to the entry.
            let tied = entry.map(|it| self.ties.rows_of(it.1)).unwrap_or_default();
            let least = entry.map(|it| it.0).or(calls.first().map(|it| it.0))?;
            let rows: Vec<_> = calls
                .iter()
                .filter(|it| it.0 >= least || tied.iter().any(|row| std::ptr::eq(*row, it.1)))
                .map(|it| it.1)
                .collect();
            // An entry may leave out how its messages start, which only the call then shows.
            let listed = || {
                rows.iter()
                    .find_map(|row| row.entries.first()?.first().copied())
            };
            let entry = entry.map(|it| it.1).or_else(listed);
            let mut calls: Vec<_> = rows.iter().map(|row| row.site).collect();
            calls.sort_by_key(|site| site.name.sort_key());
            calls.dedup_by_key(|site| site.name.sort_key());
            Some(Explanation { entry, calls })
        })
    }

    fn write_explanation(&self, out: &mut dyn Write, explanation: &Explanation) -> io::Result<()> {
        let mut paragraphs = match explanation.entry {
            Some(entry) => prose::of_entry(self.catalog, entry, self.colors),
            None => vec![format!(
                "{} has no entry for this message.",
                printable(self.catalog.name())
            )],
        };
        if !explanation.calls.is_empty() {
            paragraphs.push(list_calls(&explanation.calls));
        }
        for paragraph in paragraphs {
            write!(out, "\n{}\n", textwrap::indent(&paragraph, INDENT))?;
        }
        writeln!(out)
    }
}

fn list_calls(calls: &[&Site]) -> String {
    let mut lines = vec!["Emitted at".to_owned()];
    for site in calls.iter().take(MOST_CALLS_SHOWN) {
        lines.push(printable(&format!("  {}: {}", site.name, on_one_line(site))).into_owned());
    }
    if calls.len() > MOST_CALLS_SHOWN {
        lines.push(format!("  and {} more", calls.len() - MOST_CALLS_SHOWN));
    }
    lines.join("\n")
}

/// The start of a call, without its layout.
fn on_one_line(site: &Site) -> String {
    const LONGEST: usize = 100;
    let call = site.call.source.slice(site.call.span);
    let words: Vec<_> = call
        .split_whitespace()
        .filter(|&word| word != "\\")
        .collect();
    let mut code = words.join(" ");
    if let Some((end, _)) = code.char_indices().nth(LONGEST) {
        code.replace_range(end.., "…");
    }
    code
}
