//! What a POD rule is, what it is given, and where it puts its findings.

use super::Links;
use crate::pod::{Document, Node, NodeKind, Problem, ProblemKind};
use crate::podcheck::pods::{Pod, PodSet};
use crate::rules::{Finding, Rule};
use crate::source::{Place, Span};

/// Which option calls for a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    /// Pod::Checker's, from this level of `--warnings` up.
    Syntax(u8),
    /// What podcheck.t adds within one file.
    Page,
    /// What podcheck.t adds between files.
    Project,
    /// `--pedantic`
    Pedantic,
}

/// A rule, and how to run it.
pub(crate) struct Check {
    pub rule: &'static Rule,
    pub group: Group,
    /// How podcheck.t's names for its problems start. It is empty if they have nothing in common.
    pub(super) kind: &'static str,
    pub(super) run: fn(&mut Checking<'_>),
}

/// A finding, with the name that `known_pod_issues.dat` counts it under.
#[derive(Debug)]
pub(crate) struct Issue {
    pub finding: Finding,
    /// Empty if podcheck.t does not look for it.
    pub kind: String,
}

/// The checking of one pod by one rule.
pub(super) struct Checking<'a> {
    pub set: &'a PodSet,
    pub links: &'a Links<'a>,
    pub pod: &'a Pod,
    pub document: &'a Document,
    pub issues: Vec<Issue>,
    check: &'static Check,
}

impl Check {
    /// What this rule finds in `pod`.
    pub(super) fn issues(&'static self, set: &PodSet, links: &Links<'_>, pod: &Pod) -> Vec<Issue> {
        let mut checking = Checking {
            set,
            links,
            pod,
            document: pod.document(),
            issues: Vec::new(),
            check: self,
        };
        (self.run)(&mut checking);
        checking.issues
    }
}

impl<'a> Checking<'a> {
    pub fn place(&self, span: Span) -> Place {
        Place::new(&self.pod.source, span)
    }

    /// Starts a finding of the running rule, with `label` under `span`.
    pub fn finding(
        &self,
        span: Span,
        subject: impl Into<String>,
        headline: impl Into<String>,
        label: impl Into<String>,
    ) -> Finding {
        let finding = self.check.rule.finding(self.place(span), subject, headline);
        finding.label(self.place(span), label)
    }

    /// Starts a finding for a problem that the parser found.
    pub fn problem_finding(&self, problem: &Problem, label: &str) -> Finding {
        let message = problem.kind.to_string();
        self.finding(problem.span, &message, &message, label)
    }

    pub fn report(&mut self, finding: Finding) {
        self.report_as(self.check.kind, finding);
    }

    /// For a rule that podcheck.t has several names for.
    pub fn report_as(&mut self, kind: impl Into<String>, finding: Finding) {
        let kind = kind.into();
        self.issues.push(Issue { finding, kind });
    }

    pub fn problems(&self, kind: ProblemKind) -> impl Iterator<Item = &'a Problem> + use<'a> {
        let problems = self.document.problems().iter();
        problems.filter(move |problem| problem.kind == kind)
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.document.root().descendants()
    }

    /// The nodes that every reader sees: those outside regions and index entries.
    pub fn shown_nodes(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let mut hidden = 0;
        self.nodes().filter(move |node| {
            if hidden > 0 {
                hidden -= 1;
                return false;
            }
            let hides = matches!(node.kind(), NodeKind::Region(_) | NodeKind::IndexEntry);
            if hides {
                hidden = node.descendants().count();
            }
            !hides
        })
    }
}
