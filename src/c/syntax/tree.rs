//! Parsing normalised C with tree-sitter, and taking its parts with `queries/c.scm`.

use std::cell::RefCell;
use std::ops::{ControlFlow, Range};
use std::sync::{Arc, LazyLock};

use serde::Deserialize;
use serde::de::value::{Error, StrDeserializer};
use smallvec::SmallVec;
use tree_sitter::{
    Language, ParseOptions, ParseState, Parser, Query, QueryCursor, StreamingIterator,
};

use super::form::Form;
use crate::c::memo::Memo;

/// A longer text is unlikely to come again.
const LONGEST_REMEMBERED: usize = 256;

/// The query, and the form for each of its captures.
static QUERY: LazyLock<(Query, Vec<Form>)> = LazyLock::new(|| {
    let query = Query::new(&language(), include_str!("../../../queries/c.scm"))
        .expect("the embedded query fits the grammar");
    let form = |name: &&str| Form::deserialize(StrDeserializer::<Error>::new(name));
    let forms = query
        .capture_names()
        .iter()
        .map(form)
        .collect::<Result<_, _>>();
    (query, forms.expect("each capture is a form"))
});

/// Thousands of statements share a few hundred texts.
static PARSED: LazyLock<Memo<String, Option<Arc<Tree>>>> = LazyLock::new(Memo::default);

thread_local! {
    static TOOLS: RefCell<(Parser, QueryCursor)> = RefCell::default();
}

/// The captures of a text, each before those inside it.
pub(super) struct Tree(pub Vec<Capture>);

pub(super) struct Capture {
    pub form: Form,
    /// The indexes of the words that it touches.
    pub words: Range<usize>,
    pub children: SmallVec<[u32; 3]>,
}

/// Compiles the query, which takes long enough to be worth doing while files load.
pub(crate) fn prepare_syntax() {
    LazyLock::force(&QUERY);
}

fn language() -> Language {
    tree_sitter_c::LANGUAGE.into()
}

impl Tree {
    /// Parses one statement, which has a newline after each word. Gives `None` for any error.
    pub fn parse(text: &str) -> Option<Arc<Self>> {
        let parse = || TOOLS.with_borrow_mut(|(parser, cursor)| Self::new(parser, cursor, text));
        if text.len() > LONGEST_REMEMBERED {
            return parse().map(Arc::new);
        }
        PARSED.get_or_make_from(text, || parse().map(Arc::new))
    }

    fn new(parser: &mut Parser, cursor: &mut QueryCursor, text: &str) -> Option<Self> {
        if parser.language().is_none() {
            parser.set_language(&language()).ok()?;
        }
        // Recovering from an error costs far more than parsing, and the tree would be of no use.
        let mut stop_at_error = |state: &ParseState| match state.has_error() {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let options = ParseOptions::new().progress_callback(&mut stop_at_error);
        let mut read = |offset, _| text.as_bytes().get(offset..).unwrap_or_default();
        let Some(tree) = parser.parse_with_options(&mut read, None, Some(options)) else {
            parser.reset();
            return None;
        };
        let root = tree.root_node();
        if root.has_error() || root.child_count() != 1 {
            return None;
        }
        let (query, forms) = &*QUERY;
        let mut captures: Vec<Capture> = Vec::new();
        // Each with the offset of its end.
        let mut open: Vec<(usize, usize)> = Vec::new();
        let mut matches = cursor.matches(query, root, text.as_bytes());
        while let Some(found) = matches.next() {
            let found = found.captures().first()?;
            let node = found.node;
            while open.pop_if(|(_, end)| *end <= node.start_byte()).is_some() {}
            let index = captures.len();
            if let Some(&(parent, _)) = open.last() {
                captures[parent].children.push(index as u32);
            }
            open.push((index, node.end_byte()));
            captures.push(Capture {
                form: forms[found.index as usize],
                words: node.start_position().row..node.end_position().row + 1,
                children: SmallVec::new(),
            });
        }
        (!captures.is_empty()).then_some(Self(captures))
    }
}
