//! From tree-sitter's nodes to the [`Tree`].

mod call;
mod construct;
mod expression;
mod string;

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;
use smallvec::SmallVec;
use tree_sitter::{Node, QueryCursor};

use super::quote::Heredocs;
use super::tree::{Id, Ids, Kind, Tree};
use super::unparsed::{self, MAX_NESTING, MOST_LEVELS, Obstacle, Unparsed};
use super::{grammar, mend};
use crate::source::Span;

/// How often a text is mended and parsed again.
const MOST_MENDS: usize = 8;

static LABELLED_COMMENT: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(?-u)#[ \t]*[\w-]+:").expect("valid"));

/// What a file's text comes to.
#[derive(Debug, Default)]
pub(super) struct Lowered {
    pub tree: Tree,
    pub unparsed: Vec<Unparsed>,
    /// The comments that start with a word and a colon.
    pub labelled_comments: Vec<Span>,
}

/// Lowers one stretch of a file that was parsed on its own.
struct Lowerer<'a, 't> {
    out: &'a mut Lowered,
    text: &'a str,
    /// Where `text` starts in the file.
    base: usize,
    root: Node<'t>,
    errors: &'a [Range<usize>],
    depth: Depth,
    heredocs: Heredocs,
    queries: QueryCursor,
    /// Whether the grammar ended some quote in the wrong place.
    has_misread_quote: bool,
}

#[derive(Clone, Copy, Default)]
struct Depth {
    nesting: usize,
    levels: usize,
}

type Nodes<'t> = SmallVec<[Node<'t>; 4]>;

impl Lowered {
    /// Gives the file's block too.
    pub fn of_file(text: &str) -> (Self, Id) {
        let mut whole = Self {
            tree: Tree::with_room_for(text),
            ..Self::default()
        };
        let mut statements = whole.read(text, 0, Depth::default());
        let cuts = whole.subs_in_errors(text);
        if !cuts.is_empty() {
            // An error can swallow all that follows it. Read apart, it spoils only its own sub.
            (whole, statements) = (Self::default(), Vec::new());
            let starts = std::iter::once(0).chain(cuts.iter().copied());
            for (start, end) in starts.zip(cuts.iter().copied().chain([text.len()])) {
                statements.extend(whole.read(&text[start..end], start, Depth::default()));
            }
        }
        whole.unparsed.sort_by_key(|unparsed| unparsed.span);
        whole.unparsed.dedup_by(|later, earlier| {
            let overlaps = later.span.start() < earlier.span.end();
            if overlaps {
                earlier.span = earlier.span.to(later.span);
            }
            overlaps
        });
        whole.labelled_comments.sort();
        whole.labelled_comments.dedup();
        let root = whole
            .tree
            .push(Span::new(0, text.len()), Kind::Block(statements.into()));
        (whole, root)
    }

    /// Where a line starts a sub inside what could not be parsed.
    fn subs_in_errors(&self, text: &str) -> Vec<usize> {
        let errors = self
            .unparsed
            .iter()
            .filter(|unparsed| unparsed.obstacle == Obstacle::Syntax);
        let lines = errors.flat_map(|error| {
            let lines =
                unparsed::code_lines(text.get(error.span.range()).unwrap_or_default()).skip(1);
            lines.map(|(offset, line)| (error.span.start() + offset, line))
        });
        let mut cuts: Vec<_> = lines
            .filter(|(_, line)| line.starts_with("sub "))
            .map(|(start, _)| start)
            .collect();
        cuts.sort_unstable();
        cuts.dedup();
        cuts
    }

    /// Parses `text`, which starts at `base` in the file, and gives its statements.
    fn read(&mut self, text: &str, base: usize, depth: Depth) -> Vec<Id> {
        let whole = Span::new(base, base + text.len());
        if depth.levels > MOST_LEVELS {
            return vec![self.give_up(whole, Obstacle::Nesting)];
        }
        let mut copy = mend::first_copy(text);
        for mends in 0..=MOST_MENDS {
            let Some(parse) = grammar::parse(&copy) else {
                break;
            };
            let (root, may_mend) = (parse.root_node(), mends < MOST_MENDS);
            let errors = unparsed::errors(root, text);
            if may_mend
                && !errors.is_empty()
                && (mend::respell(&errors, &mut copy) | mend::empty_quotes(root, text, &mut copy))
            {
                continue;
            }
            let before = (self.tree.next_id(), self.unparsed.len());
            let mut lowerer = Lowerer {
                out: self,
                text,
                base,
                root,
                errors: &errors,
                depth,
                heredocs: Heredocs::default(),
                queries: QueryCursor::new(),
                has_misread_quote: false,
            };
            let statements = lowerer.statements();
            if may_mend && lowerer.has_misread_quote && mend::empty_quotes(root, text, &mut copy) {
                self.tree.truncate(before.0);
                self.unparsed.truncate(before.1);
                continue;
            }
            lowerer.note_comments_and_errors();
            return statements;
        }
        vec![self.give_up(whole, Obstacle::Syntax)]
    }

    fn give_up(&mut self, span: Span, obstacle: Obstacle) -> Id {
        self.unparsed.push(Unparsed { span, obstacle });
        self.tree.push(span, Kind::Unparsed)
    }
}

impl<'t> Lowerer<'_, 't> {
    fn statements(&mut self) -> Vec<Id> {
        match self.root.is_error() {
            true => vec![self.lower(self.root)],
            false => self.lower_all(&operands(self.root)).into(),
        }
    }

    fn note_comments_and_errors(&mut self) {
        for found in LABELLED_COMMENT.find_iter(self.text) {
            let node = self
                .root
                .descendant_for_byte_range(found.start(), found.end());
            let comment = node.filter(|node| node.kind() == "comment");
            self.out
                .labelled_comments
                .extend(comment.map(|comment| self.span(comment)));
        }
        for error in self.errors {
            let span = self.span_of(error.clone());
            self.out.unparsed.push(Unparsed {
                span,
                obstacle: Obstacle::Syntax,
            });
        }
    }

    fn lower(&mut self, node: Node<'t>) -> Id {
        if self.is_in_error(node) {
            return self.push(node, Kind::Unparsed);
        }
        if self.depth.nesting == MAX_NESTING {
            return self.out.give_up(self.span(node), Obstacle::Nesting);
        }
        self.depth.nesting += 1;
        let id = self.expression(node);
        self.depth.nesting -= 1;
        id
    }

    fn is_in_error(&self, node: Node) -> bool {
        if self.errors.is_empty() {
            return false;
        }
        let after = self
            .errors
            .partition_point(|error| error.start <= node.start_byte());
        self.errors[..after]
            .last()
            .is_some_and(|error| node.end_byte() <= error.end)
    }

    fn lower_all(&mut self, nodes: &[Node<'t>]) -> Ids {
        nodes.iter().map(|&node| self.lower(node)).collect()
    }

    /// Lowers nodes as one list, in which nested lists are flattened as Perl does.
    fn items(&mut self, nodes: &[Node<'t>]) -> Ids {
        let mut items = Vec::with_capacity(nodes.len());
        for &node in nodes {
            let id = self.lower(node);
            items.extend(self.out.tree.items(&id));
        }
        items.into()
    }

    /// The one node, or a list of them that stands at `whole`.
    fn list(&mut self, whole: Node, nodes: &[Node<'t>]) -> Id {
        if let [only] = nodes {
            return self.lower(*only);
        }
        let items = self.items(nodes);
        self.push(whole, Kind::List(items))
    }

    /// Code that the grammar took for quoted text.
    fn quoted_code(&mut self, range: Range<usize>) -> Id {
        let depth = Depth {
            levels: self.depth.levels + 1,
            ..self.depth
        };
        let statements = self
            .out
            .read(&self.text[range.clone()], self.base + range.start, depth);
        self.out
            .tree
            .push(self.span_of(range), Kind::Block(statements.into()))
    }

    fn push(&mut self, node: Node, kind: Kind) -> Id {
        self.out.tree.push(self.span(node), kind)
    }

    fn span(&self, node: Node) -> Span {
        self.span_of(node.byte_range())
    }

    /// A node may split a character that was blanked, or that the grammar rejects.
    fn span_of(&self, range: Range<usize>) -> Span {
        let edge = |at: usize| (at..self.text.len()).find(|&at| self.text.is_char_boundary(at));
        let place = |at| self.base + edge(at).unwrap_or(self.text.len());
        Span::new(place(range.start), place(range.end))
    }

    fn spelling(&self, node: Node) -> &str {
        self.text.get(node.byte_range()).unwrap_or_default()
    }
}

/// The named children that are code.
fn operands(node: Node) -> Nodes {
    // Most nodes have one or none, for which a cursor is not worth its allocation.
    let children: Nodes = match node.named_child_count() {
        0 | 1 => node.named_child(0).into_iter().collect(),
        _ => node.named_children(&mut node.walk()).collect(),
    };
    children
        .into_iter()
        .filter(|child| !child.is_extra() || child.is_error())
        .collect()
}
