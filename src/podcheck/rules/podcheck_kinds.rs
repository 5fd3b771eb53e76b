//! The names that `known_pod_issues.dat` has for syntax errors.
//!
//! podcheck.t names a kind of problem by Pod::Simple's message, less all that is in quotes or
//! parentheses. The names are part of the file's format, so they are spelt exactly as it spells them.

use crate::pod::{Marker, Problem, ProblemKind};
use crate::source::Source;

/// Empty for a problem that has no fixed name there.
pub(super) fn of(problem: &Problem, source: &Source) -> String {
    use ProblemKind as Kind;
    let written = source.slice(problem.span);
    let one_line = || written.replace('\n', " ");
    let argument = || {
        one_line()
            .split_once(' ')
            .map(|(_, rest)| rest.trim().to_owned())
    };
    match &problem.kind {
        Kind::UnknownCommand(name) => format!("Unknown directive: ={name}"),
        Kind::StrayCut => "=cut found outside a pod block.  Skipping to next block.".into(),
        Kind::TextAfterCommand("back") => {
            let starts_line = source.position(problem.span.start()).column == 1;
            let gap = if starts_line { "  " } else { " " };
            format!(
                "=back doesn't take any parameters, but you said =back{gap}{}",
                one_line()
            )
        }
        Kind::TextAfterCommand(name) => format!("Spurious text after ={name}"),
        Kind::LinesAfterPod => format!(
            "=pod directives shouldn't be over one line long!  Ignoring all {} lines of content",
            written.lines().count() + 1
        ),
        Kind::UnclosedList => "=over without closing =back".into(),
        Kind::HeadingInList(_) => "You forgot a before".into(),
        Kind::OverAtEnd => "=over is the last thing in the document?!".into(),
        Kind::BadIndent if written == "0" => "Can't have a 0 in =over 0".into(),
        Kind::BadIndent => "=over should be: or".into(),
        Kind::StrayBack => "=back without =over".into(),
        Kind::StrayItem => " outside of any".into(),
        Kind::ItemInBlock => {
            "You can't have =items (as unless the first thing after the =over is an =item".into()
        }
        Kind::WrongMarker(marker) => {
            let argument = argument().unwrap_or_default();
            let is_number = argument.trim_end_matches('.').parse::<u64>().is_ok();
            let name = match marker {
                Marker::Text if is_number => "Expected text after =item, not a number",
                Marker::Text => "Expected text after =item, not a bullet",
                Marker::Number(_) if is_number => "You have instead of the expected",
                _ => "Expected",
            };
            name.into()
        }
        Kind::MissingTarget("end") => " without a target?".into(),
        Kind::MissingTarget(name) => format!("={name} without a target?"),
        Kind::UnclosedRegion(name) => format!("=begin {name} without matching =end {name}"),
        Kind::TextAfterEnd => " is invalid.".into(),
        Kind::StrayEnd(name) => format!("=end {name} without matching =begin."),
        Kind::MismatchedEnd { found, open } => {
            format!("=end {found} doesn't match =begin {open}.  (Stack: =begin {open})")
        }
        Kind::UnknownCode(letter) => format!("Deleting unknown formatting code {letter}<>"),
        Kind::UnclosedCode(letter) => match written.len().saturating_sub(2) {
            0 => format!("Unterminated {letter}<...> sequence"),
            extra => {
                let (open, close) = ("<".repeat(extra), ">".repeat(extra));
                format!("Unterminated {letter}{open} ... {close} sequence")
            }
        },
        Kind::EmptyCode(letter) => format!("An empty {letter}<>"),
        Kind::UnknownEscape(name) => format!("Unknown E content in E<{name}>"),
        Kind::MarkupInEscape => "An E<...> surrounding strange content".into(),
        Kind::NestedLink => "Nested L<> are illegal.  Pretending inner one is X<...> so can \
                             continue looking for other errors."
            .into(),
        Kind::OnlySlashInLink => "L<> contains only".into(),
        Kind::PaddedLink => "L<> starts or ends with whitespace".into(),
        Kind::SlashInLinkText => "alternative text contains non-escaped | or /".into(),
        Kind::UndeclaredEncoding(guess) => {
            format!("Non-ASCII character seen before =encoding. Assuming {guess}")
        }
        Kind::ConflictingEncoding { found, current } => {
            format!("Couldn't do =encoding {found}: Encoding is already set to {current}")
        }
        Kind::RepeatedEncoding => "Cannot have multiple =encoding directives".into(),
        Kind::BadEncodingCommand => {
            format!(
                "Invalid =encoding syntax: {}",
                argument().unwrap_or_default()
            )
        }
        _ => String::new(),
    }
}
