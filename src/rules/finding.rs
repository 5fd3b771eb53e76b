//! What a rule is, and what it reports.

use crate::catalog::Entry;
use crate::source::Place;

/// The description of one rule. Each is a `static` in the file that implements it.
#[derive(Debug)]
pub(crate) struct Rule {
    /// The name in reports, flags and configuration.
    pub name: &'static str,
    /// How its findings count unless the user says otherwise; `None` is off.
    pub default: Option<Severity>,
    /// What it reports, as one sentence.
    pub summary: &'static str,
}

/// How much a finding counts. Only an error fails the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Severity {
    Warning,
    Error,
}

/// One fault, with all that a report needs to show it.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub rule: &'static Rule,
    pub severity: Severity,
    /// What the finding is about: a message or entry in catalog form. With the rule's name it
    /// identifies the finding in a baseline, so it never holds a line number.
    pub subject: String,
    /// What is wrong, as one sentence.
    pub headline: String,
    /// Where it is filed. For a call this is the function's name.
    pub place: Place,
    /// What to underline, the main thing first. Labels may lie in different files.
    pub labels: Vec<Label>,
    /// The other places with the same fault.
    pub related: Vec<Place>,
    /// The subjects of the further findings of its call, which it stands for in a report.
    pub related_subjects: Vec<String>,
    /// What to type next. It may have several lines.
    pub help: Option<String>,
    /// Why the finding does not count, if it does not.
    pub excuse: Option<Excuse>,
}

/// An underlined piece of a file, and what to say about it.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub place: Place,
    pub text: String,
}

/// The list that accepts a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Excuse {
    /// A list that the Perl tree keeps: diag.t's exceptions or podcheck.t's known issues.
    Exception,
    /// `diagcheck-baseline.txt`.
    Baseline,
}

impl Severity {
    /// The word for it in every format.
    pub fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

impl Rule {
    /// Starts a finding of this rule, at its default severity.
    pub fn finding(
        &'static self,
        place: Place,
        subject: impl Into<String>,
        headline: impl Into<String>,
    ) -> Finding {
        Finding {
            rule: self,
            severity: self.default.unwrap_or(Severity::Warning),
            subject: subject.into(),
            headline: headline.into(),
            place,
            labels: Vec::new(),
            related: Vec::new(),
            related_subjects: Vec::new(),
            help: None,
            excuse: None,
        }
    }

    /// Starts a finding about an entry, with its message underlined.
    pub(super) fn entry_finding(
        &'static self,
        entry: &Entry,
        headline: String,
        label: &str,
    ) -> Finding {
        let place = entry.place();
        self.finding(place.clone(), entry.message.text(), headline)
            .label(place, label)
    }
}

impl Finding {
    pub fn label(mut self, place: Place, text: impl Into<String>) -> Self {
        let text = text.into();
        self.labels.push(Label { place, text });
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    /// Whether this finding fails the run.
    pub fn is_failure(&self) -> bool {
        self.severity == Severity::Error && self.excuse.is_none()
    }
}
