//! tree-sitter's parser for Perl, with a bound on its work.

use std::cell::RefCell;
use std::ops::ControlFlow;

use tree_sitter::{Language, ParseOptions, ParseState, Parser, Query, Tree};

/// The parser reports once in a hundred steps. Real code takes under two steps a byte.
const BYTES_A_REPORT: usize = 5;
const FREE_REPORTS: usize = 100;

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
