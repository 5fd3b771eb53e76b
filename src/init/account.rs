//! What `init` tells of its choices.

use super::candidate::{Candidate, Verdict, When};
use super::manual::Part;
use super::settings::Settings;
use super::sources::Exclusion;
use super::trial::Trial;
use crate::catalog::USUAL_SECTION;
use crate::coverage::Status;
use crate::project::CONFIG_FILE;
use crate::wording::counted;

/// How many other documents are named.
const MOST_DOCUMENTS: usize = 4;
/// How many rows a block shows.
const MOST_ROWS: usize = 60;

pub(super) struct Account<'a> {
    pub settings: &'a Settings,
    pub trial: &'a Trial,
    pub exclusions: &'a [Exclusion],
    pub other_documents: &'a [Part],
    pub is_catalog_new: bool,
}

impl Account<'_> {
    pub fn lines(&self) -> Vec<String> {
        let settings = self.settings;
        let mut chosen: Vec<_> = settings.chosen().collect();
        chosen.sort_by_key(|it| std::cmp::Reverse(it.texts.len()));
        let table = |name: &String| [format!("{name}[]"), "a table of messages".to_owned()];
        let document = |part: &Part| {
            let title = part
                .title
                .as_ref()
                .map(|it| format!("\"{it}\" "))
                .unwrap_or_default();
            [
                part.file.clone(),
                format!("{title}lists {}", counted(part.listed(), "message")),
            ]
        };
        let excluded = self
            .exclusions
            .iter()
            .map(|(path, why)| [path.clone(), why.to_string()]);
        let tracing = |name: &String| {
            [
                name.clone(),
                "a macro for debugging, which `skip-bodies` leaves out".to_owned(),
            ]
        };
        let passed_over = settings.offered().into_iter().map(function);
        let documents = self
            .other_documents
            .iter()
            .take(MOST_DOCUMENTS)
            .map(document);
        let mut lines = block(
            "Chosen",
            chosen
                .into_iter()
                .map(function)
                .chain(settings.tables.iter().map(table)),
        );
        lines.extend(block(
            "Passed over",
            passed_over
                .chain(settings.skip_bodies.iter().map(tracing))
                .chain(documents)
                .chain(excluded),
        ));
        lines.extend(self.catalog());
        lines.extend(self.coverage());
        lines
    }

    fn catalog(&self) -> Vec<String> {
        let (settings, files) = (self.settings, self.settings.catalog.join(", "));
        if self.is_catalog_new {
            return vec![format!(
                "No document lists the messages, so {files} is a new, empty catalog."
            )];
        }
        let manuals = self
            .trial
            .inputs
            .catalog
            .iter()
            .flat_map(|catalog| &catalog.manuals);
        let mut titles: Vec<_> = settings
            .sections
            .iter()
            .map(|it| format!("\"{it}\""))
            .collect();
        if titles.is_empty()
            && manuals
                .clone()
                .any(|it| it.section.as_ref().is_some_and(|it| it.heading.is_some()))
        {
            titles.push(format!("\"{USUAL_SECTION}\""));
        }
        let under = if titles.is_empty() {
            String::new()
        } else {
            format!(", under {}", titles.join(" and "))
        };
        let entries = match self.trial.totals.entries {
            1 => "1 entry".to_owned(),
            count => format!("{count} entries"),
        };
        let mut lines = vec![format!("The catalog is {files}{under}, with {entries}.")];
        if manuals
            .into_iter()
            .any(|manual| manual.module.is_some() && manual.section.is_none())
        {
            lines.push("Each module lists its own messages. `--fix` adds the section to one that needs it.".to_owned());
        }
        lines.extend(
            settings
                .code_pattern
                .as_ref()
                .map(|it| format!("Messages are matched by their codes, {it}.")),
        );
        lines.extend(
            settings
                .ignore_prefix
                .as_ref()
                .map(|it| format!("A start that matches `{it}` is left out.")),
        );
        if !settings.finds_unused && settings.entry_pattern.is_some() {
            lines.push(
                "Most of its entries are not messages, so `unused-entry` is left off.".to_owned(),
            );
        }
        for function in settings.chosen() {
            lines.extend(function.suffix.as_ref().map(|it| {
                format!(
                    "Its entries end in the \"{it}\" that {} adds.",
                    function.name
                )
            }));
        }
        lines
    }

    fn coverage(&self) -> Vec<String> {
        let (totals, calls) = (&self.trial.totals, self.trial.messages().count());
        let finds = match self.settings.sample.len() {
            0 => "It finds".to_owned(),
            count => format!("In a sample of {count} files it finds"),
        };
        let mut line = format!(
            "{finds} {} with a message: {} of {} documented",
            counted(calls, "call"),
            totals.messages(Status::Documented),
            counted(totals.all_messages(), "message"),
        );
        match totals.sites(Status::Dynamic) {
            0 => {}
            count => {
                line += &format!(
                    ", and {} known only at run time",
                    counted(count, "more call")
                )
            }
        }
        let next = match calls {
            0 => {
                "If the code does emit messages, add a [[function]] for each function that takes one."
            }
            _ => {
                "Next, run `diagcheck`. `--fix` adds stubs, and `--update-baseline` accepts the gaps."
            }
        };
        vec![line + ".", next.to_owned()]
    }
}

fn function(function: &Candidate) -> [String; 2] {
    let name = match &function.when {
        Some(When::Stderr(_)) => format!("{} to stderr", function.name),
        _ => function.name.clone(),
    };
    let reason = match function.verdict {
        Verdict::Chosen(reason) | Verdict::Wrapper(reason) | Verdict::PassedOver(reason) => reason,
        Verdict::Chatter | Verdict::Unwanted => "is for debugging, help or progress",
    };
    [
        name,
        format!("{reason} ({})", counted(function.texts.len(), "text")),
    ]
}

/// A title and two columns under it, if there is any row.
fn block(title: &str, rows: impl Iterator<Item = [String; 2]>) -> Vec<String> {
    let mut rows: Vec<_> = rows.collect();
    if rows.len() > MOST_ROWS {
        let more = format!("and {} more", rows.drain(MOST_ROWS - 1..).count());
        rows.push([more, format!("see {CONFIG_FILE}")]);
    }
    let Some(width) = rows.iter().map(|[name, _]| name.chars().count()).max() else {
        return Vec::new();
    };
    let rows = rows
        .iter()
        .map(|[name, remark]| format!("  {name:width$}  {remark}"));
    std::iter::once(format!("{title}:"))
        .chain(rows)
        .chain([String::new()])
        .collect()
}
