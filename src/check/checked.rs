//! The steps of a check, in their order.

use std::collections::HashSet;

use super::load::open_with_catalog;
use crate::baseline::{Files, Matching, Scope};
use crate::coverage::{Coverage, Inputs, Readings, Status, Totals};
use crate::fix::Fix;
use crate::podcheck;
use crate::project::{Project, Request, Selection, repository_prefix};
use crate::rules::{
    self, Check, Excuse, Finding, Levels, Rule, inexact_entry, undocumented_message, unused_entry,
};
use crate::source::Lock;
use crate::verdict::{Grading, Report};
use crate::wording::counted;

/// A project that has been checked.
pub(crate) struct Checked {
    pub inputs: Inputs,
    pub report: Report,
}

/// The rules of both kinds of check, in the order of the manual.
pub(crate) fn all_rules() -> impl Iterator<Item = &'static Rule> {
    rules::of_check().chain(podcheck::rules())
}

impl Checked {
    /// Reads the project, matches its messages with its entries, runs the rules, and grades what
    /// they find.
    pub fn run(request: &Request, grading: &Grading) -> miette::Result<Self> {
        Self::run_with(request, grading, Readings::OfUnlisted)
    }

    /// The same with at least these readings. The rules get those that they need anyway.
    pub fn run_with(
        request: &Request,
        grading: &Grading,
        readings: Readings,
    ) -> miette::Result<Self> {
        let project = open_with_catalog(request)?;
        let levels = grading.over(Levels::configured(&project, all_rules())?);
        let needs_all = levels.is_on(&unused_entry::RULE);
        let inputs = Inputs::load_with(project, if needs_all { Readings::All } else { readings })?;
        let (root, catalog) = (inputs.project.root.path(), inputs.required_catalog()?);
        let coverage = &Coverage::new(&inputs);
        let (findings, totals) = rayon::join(
            || Check { coverage, catalog }.run(&levels),
            || Totals::new(coverage),
        );
        let findings = findings?;
        let mut report = Report {
            passed: passed(coverage, &findings),
            findings,
            notes: notes(&inputs),
            totals: totals.named(),
            coverage: coverage_line(&totals),
            repository_prefix: repository_prefix(root),
        };
        grading.settle(&mut report, &levels, root, scope(&inputs))?;
        Ok(Self { inputs, report })
    }

    /// Like [`Self::run`], after adding a stub to the catalog for each undocumented message.
    pub fn run_with_fix(request: &Request, grading: &Grading) -> miette::Result<Self> {
        // Taken before the catalog is read, so that the stubs of other runs are seen and kept.
        let files = Project::open(request)?.catalog_files()?;
        let lock = Lock::on(files.iter().map(|file| &file.path))?;
        let before = Self::run(request, grading)?;
        let Some(fix) = before.plan_fix()? else {
            return Ok(before);
        };
        fix.apply()?;
        drop((lock, before));
        // The report is of the catalog as it now is, so that its places are right.
        let mut after = Self::run(request, grading)?;
        let note = |(name, stubs)| format!("{name}: {} added", counted(stubs, "stub"));
        after.report.notes.extend(fix.stubs_by_file().map(note));
        Ok(after)
    }

    /// How each message is documented. It borrows from the inputs, so it is made anew.
    pub fn coverage(&self) -> Coverage<'_> {
        Coverage::new(&self.inputs)
    }

    /// The change to the catalog that the findings call for, if any.
    pub fn plan_fix(&self) -> miette::Result<Option<Fix>> {
        Fix::plan(&self.coverage(), &self.report.findings)
    }

    /// Takes out of the report the messages that diag.t needs an exception for. It knows neither
    /// general entries nor the baseline, so those excuse nothing here.
    pub fn take_needed_exceptions(&mut self) -> Vec<String> {
        let needs_exception = |finding: &mut Finding| {
            [undocumented_message::RULE.name, inexact_entry::RULE.name].contains(&finding.rule.name)
                && finding.excuse != Some(Excuse::Exception)
        };
        let needed = self.report.findings.extract_if(.., needs_exception);
        needed.map(|it| it.subject.replace('\n', " ")).collect()
    }
}

fn notes(inputs: &Inputs) -> Vec<String> {
    let mut notes: Vec<_> = inputs
        .unread_parts
        .iter()
        .map(ToString::to_string)
        .collect();
    if inputs.scan.sites.is_empty() {
        notes.push("the sources call none of the functions that the settings name".to_owned());
    }
    notes
}

/// What a check of these inputs covers, for the baseline.
fn scope(inputs: &Inputs) -> Scope {
    Scope {
        rules: rules::of_check().collect(),
        files: match &inputs.selection {
            Selection::All => Files::All,
            Selection::Only(names) => Files::Only(names.clone()),
        },
        matching: Matching::Anywhere,
    }
}

fn passed(coverage: &Coverage, findings: &[Finding]) -> Vec<String> {
    let failed: HashSet<_> = findings.iter().map(|finding| &*finding.subject).collect();
    let groups = coverage.by_message(|row| row.status == Status::Documented);
    let messages = groups
        .iter()
        .filter_map(|rows| rows[0].message())
        .map(|message| message.text());
    messages
        .filter(|text| !failed.contains(text))
        .map(String::from)
        .collect()
}

fn coverage_line(totals: &Totals) -> String {
    let (documented, all) = (totals.messages(Status::Documented), totals.all_messages());
    // Rounded down, so that 100% means all.
    let share = (documented * 100)
        .checked_div(all)
        .map(|share| format!(" ({share}%)"))
        .unwrap_or_default();
    let mut line = format!(
        "{documented} of {} documented{share} in {}",
        counted(all, "message"),
        counted(totals.files, "file")
    );
    match totals.sites(Status::Dynamic) {
        0 => {}
        count => line += &format!(", {} known only at run time", counted(count, "call")),
    }
    line
}
