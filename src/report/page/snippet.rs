//! A few lines of source, with the message marked.

use std::ops::Range;

use maud::{Markup, html};

use crate::report::excerpt::{Quote, TAB_WIDTH};
use crate::source::Place;

/// Shows `marked`, within `lines` if those are few enough.
pub(super) fn snippet(marked: &Place, lines: Range<usize>) -> Markup {
    let Quote {
        text,
        first_line,
        marked,
    } = Quote::of(marked, lines);
    let filled = text.lines().filter(|line| !line.trim().is_empty());
    let margin = filled.map(indent_of).min().unwrap_or_default();
    let mut end = 0;
    html! {
        pre.source {
            @for (number, line) in (first_line..).zip(text.split_inclusive('\n')) {
                @let code = {
                    end += line.len();
                    end - line.trim_start_matches([' ', '\t']).len()..end - 1
                };
                @let [from, to] = [marked.start, marked.end].map(|at| at.clamp(code.start, code.end));
                span data-line=(number) {}
                (" ".repeat(indent_of(line).saturating_sub(margin)))
                (text[code.start..from])
                @if from < to { mark { (text[from..to]) } }
                (text[to..code.end]) "\n"
            }
        }
    }
}

fn indent_of(line: &str) -> usize {
    let blanks = line.chars().take_while(|c| matches!(c, ' ' | '\t'));
    blanks.fold(0, |width, c| {
        width
            + if c == '\t' {
                TAB_WIDTH - width % TAB_WIDTH
            } else {
                1
            }
    })
}
