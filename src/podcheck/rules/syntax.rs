//! POD that breaks its specification: all that Pod::Checker calls an error, but for links.
//!
//! Formatters recover as the parser does, and most then end the page with a list of the errors.

use super::podcheck_kinds;
use super::{Check, Checking, Group};
use crate::pod::{DEEPEST_ANCHOR, NodeKind, ProblemKind};
use crate::rules::{Rule, Severity};

static RULE: Rule = Rule {
    name: "pod-syntax",
    default: Some(Severity::Error),
    summary: "POD breaks its specification, so formatters lose text or add a list of errors.",
};

pub(super) static CHECK: Check = Check {
    rule: &RULE,
    group: Group::Syntax(0),
    kind: "",
    run,
};

fn run(checking: &mut Checking<'_>) {
    let problems = checking.document.problems().iter();
    for problem in problems.filter(|problem| problem.kind.is_error()) {
        let (label, help) = advice(&problem.kind);
        let finding = checking.problem_finding(problem, label).help(help);
        checking.report_as(podcheck_kinds::of(problem, &checking.pod.source), finding);
    }
    for node in checking.nodes() {
        let (name, kind) = match node.kind() {
            NodeKind::Heading(level @ ..=DEEPEST_ANCHOR) if node.plain_text().trim().is_empty() => {
                (format!("=head{level}"), format!("empty =head{level}"))
            }
            NodeKind::IndexEntry if node.plain_text().is_empty() => {
                ("X<>".to_owned(), "An empty X<>".to_owned())
            }
            _ => continue,
        };
        let message = format!("{name} is empty");
        let finding = checking.finding(node.span(), &message, &message, "no text");
        checking.report_as(kind, finding.help("give it a text, or delete it"));
    }
}

/// What to say under the fault, and what to do about it.
fn advice(kind: &ProblemKind) -> (&'static str, &'static str) {
    use ProblemKind as Kind;
    match kind {
        Kind::UnknownCommand(_) => (
            "this paragraph is lost",
            "correct the command, or write Z<> before an = that is text",
        ),
        Kind::StrayCut => (
            "no POD is open here",
            "delete it, or start the POD above it with =pod",
        ),
        Kind::TextAfterCommand(_) | Kind::LinesAfterPod | Kind::TextAfterEnd => (
            "this text is lost",
            "leave a blank line between the command and the text",
        ),
        Kind::BadExtend => ("ignored", "write it as in \"=extend N B,I\""),
        Kind::TooDeep(_) => (
            "from here on it is not checked",
            "close each one that is finished",
        ),
        Kind::UnclosedList => ("the list starts here", "add =back after its last item"),
        Kind::HeadingInList(_) => ("a list is still open here", "add =back before the heading"),
        Kind::OverAtEnd => (
            "the POD ends after this",
            "add the items and =back, or delete it",
        ),
        Kind::BadIndent => (
            "not an indent",
            "write \"=over 4\", with a blank line after it",
        ),
        Kind::StrayBack => (
            "no list to close here",
            "delete it, or add the =over that it closes",
        ),
        Kind::StrayItem => (
            "no list is open here",
            "add =over before it, and =back after the last",
        ),
        Kind::ItemInBlock => (
            "shown as a paragraph",
            "move what precedes it to above the =over",
        ),
        Kind::WrongMarker(_) => (
            "this item does not fit",
            "the first item sets the form of all",
        ),
        Kind::MissingTarget(_) => ("ignored", "name a format after it, such as html or comment"),
        Kind::UnclosedRegion(_) => ("the region starts here", "add =end with the same format"),
        Kind::StrayEnd(_) | Kind::MismatchedEnd { .. } => (
            "ignored",
            "close lists and regions in the reverse of the order they were opened in",
        ),
        Kind::UnknownCode(_) => (
            "only its content is shown",
            "use one of B C E F I L S X Z, or write E<lt> for a < that is text",
        ),
        Kind::UnclosedCode(_) => (
            "opened here",
            "close it, or write E<lt> for a < that is text",
        ),
        Kind::UnknownEscape(_) | Kind::MarkupInEscape => (
            "shown as it is written",
            "give a name such as E<eacute> or a number such as E<0xE9>",
        ),
        Kind::EmptyCode(_) | Kind::OnlySlashInLink => {
            ("shown as it is written", "fill it in, or delete it")
        }
        Kind::NestedLink => ("the inner link", "write the two links side by side"),
        Kind::PaddedLink => ("this link", "delete the white space next to its brackets"),
        Kind::SlashInLinkText => ("this slash", "write it as E<sol>"),
        Kind::UndeclaredEncoding(_) => (
            "the first such text",
            "start the POD with =encoding and the name of the file's encoding",
        ),
        Kind::UnsupportedEncoding(_) | Kind::IgnoredEncoding(_) => (
            "the file is read as Latin-1",
            "convert the file to UTF-8, and declare that",
        ),
        Kind::ConflictingEncoding { .. } | Kind::RepeatedEncoding | Kind::BadEncodingCommand => (
            "ignored",
            "keep one line such as \"=encoding UTF-8\", at the start of the POD",
        ),
        Kind::WhitespaceLine | Kind::EmptyList | Kind::EmptyItem | Kind::TextInNullCode => {
            ("here", "delete it")
        }
    }
}
