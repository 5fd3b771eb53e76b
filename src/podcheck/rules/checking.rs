//! What a POD rule is given, and where it puts its findings.

use super::{Check, Issue, Links};
use crate::pod::{Document, Node, NodeKind, Problem, ProblemKind};
use crate::podcheck::pods::{Pod, PodSet};
use crate::rules::Finding;
use crate::source::{Place, Span};

/// The checking of one pod.
pub(super) struct Checking<'a> {
    pub set: &'a PodSet,
    pub links: &'a Links<'a>,
    pub pod: &'a Pod,
    pub document: &'a Document,
    pub issues: Vec<Issue>,
    check: &'static Check,
}

impl<'a> Checking<'a> {
    pub fn new(set: &'a PodSet, links: &'a Links<'a>, pod: &'a Pod) -> Self {
        Self {
            set,
            links,
            pod,
            document: pod.document(),
            issues: Vec::new(),
            check: &super::syntax::CHECK,
        }
    }

    pub fn run(&mut self, check: &'static Check) {
        self.check = check;
        (check.run)(self);
    }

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
