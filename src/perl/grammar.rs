//! tree-sitter's parser for Perl, with a bound on its work.

use std::cell::RefCell;
use std::ops::ControlFlow;

use tree_sitter::{Language, ParseOptions, ParseState, Parser, Point, Query, Range, Tree};

/// The parser reports once in a hundred steps. Real code takes under two steps a byte.
const BYTES_A_REPORT: usize = 5;
const FREE_REPORTS: usize = 100;
/// A line of this length is never given to the parser in parts.
const LONG_LINE: usize = 256;

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::default();
}

fn language() -> Language {
    ts_parser_perl::LANGUAGE.into()
}

pub(super) fn query(source: &str) -> Query {
    Query::new(&language(), source).expect("the embedded query fits the grammar")
}

/// Gives up on a text that takes far more steps than code of its size would.
pub(super) fn parse(text: &[u8]) -> Option<Tree> {
    PARSER.with_borrow_mut(|parser| {
        if parser.language().is_none() {
            parser.set_language(&language()).ok()?;
        }
        parser.reset();
        parser.set_included_ranges(&short_lines(text)).ok()?;
        let mut reports = 0..FREE_REPORTS + text.len() / BYTES_A_REPORT;
        let mut count = |_: &ParseState| match reports.next() {
            Some(_) => ControlFlow::Continue(()),
            None => ControlFlow::Break(()),
        };
        let options = ParseOptions::new().progress_callback(&mut count);
        let mut read = |offset: usize, _| text.get(offset..).unwrap_or_default();
        parser.parse_with_options(&mut read, None, Some(options))
    })
}

/// The whole text, in parts that each claim to start in the second column of a new line.
///
/// At each token the grammar counts its column from the start of the line, which on a long line
/// takes quadratic time. All that it asks is whether the column is the first.
fn short_lines(text: &[u8]) -> Vec<Range> {
    // The parser also goes through all the parts at each token.
    let longest = LONG_LINE.max(text.len().isqrt() / 2);
    let mut starts = vec![(0, Point::default())];
    let (mut row, mut line_start) = (0, 0);
    for line_end in memchr::memchr_iter(b'\n', text).chain([text.len()]) {
        let mut rest = line_start + longest;
        while let Some(ascii) = (rest..line_end).find(|&at| text[at - 1].is_ascii()) {
            row += 1;
            starts.push((ascii, Point::new(row, 1)));
            rest = ascii + longest;
        }
        (row, line_start) = (row + 1, line_end + 1);
    }
    starts.push((text.len(), Point::new(row, 0)));
    let part = |ends: &[(usize, Point)]| Range {
        start_byte: ends[0].0,
        start_point: ends[0].1,
        end_byte: ends[1].0,
        end_point: ends[1].1,
    };
    match starts.len() {
        // No range at all stands for the whole text.
        2 => Vec::new(),
        _ => starts.windows(2).map(part).collect(),
    }
}
