//! The syntax of an argument, read by tree-sitter with the query in `queries/message.scm`.
//!
//! The parser never sees the source. It gets the argument's shape, in which every name is `n` and
//! every run of strings is `""`. Thousands of calls share a few dozen shapes, each parsed once.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tree_sitter::{Language, Parser, Query, QueryCursor, StreamingIterator};

use super::memo::Memo;
use super::{Kind, Token, atoms};

/// An initializer holds any expression, and allows the braces of `char a[] = { "b" }`.
const BEFORE: &str = "int x=";
const AFTER: &str = ";";

static QUERY: LazyLock<Query> = LazyLock::new(|| {
    Query::new(&language(), include_str!("../../queries/message.scm"))
        .expect("the embedded query fits the grammar")
});

/// Something that an expression can evaluate to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    /// Strings side by side, with the macros among them.
    Text,
    Name,
    /// A name with arguments.
    Call,
    Other,
}

/// The operands of a shape, each with the range of the shape's words that it covers.
type Operands = Vec<(Operand, Range<usize>)>;

/// Reads shapes, and remembers them.
#[derive(Default)]
struct Reader {
    parser: Parser,
    shapes: FxHashMap<String, Operands>,
    /// The present shape, with a space after each word.
    shape: String,
    /// The index of the token where each of its words starts.
    word_starts: Vec<usize>,
}

/// What any thread has parsed. Each also keeps its own copies, which need no lock.
static PARSED: LazyLock<Memo<String, Operands>> = LazyLock::new(Memo::default);

thread_local! {
    static READER: RefCell<Reader> = RefCell::default();
}

/// Compiles the query, which takes long enough to be worth doing while files load.
pub(crate) fn prepare_syntax() {
    LazyLock::force(&QUERY);
}

/// What `tokens` can evaluate to, looking through parentheses, casts and conditionals.
pub(crate) fn operands<'t, 'a>(
    tokens: &'t [Token<'a>],
) -> SmallVec<[(Operand, &'t [Token<'a>]); 2]> {
    READER.with_borrow_mut(|reader| {
        reader.take_shape(tokens);
        let Reader {
            parser,
            shapes,
            shape,
            word_starts,
        } = reader;
        let operands = match shapes.get(shape) {
            Some(operands) => operands,
            None => {
                let unreadable = || vec![(Operand::Other, 0..word_starts.len() - 1)];
                let operands = PARSED.get_or_make(shape.clone(), |shape| {
                    parse(parser, shape).unwrap_or_else(unreadable)
                });
                shapes.entry(shape.clone()).or_insert(operands)
            }
        };
        let covered =
            |words: &Range<usize>| &tokens[word_starts[words.start]..word_starts[words.end]];
        (operands
            .iter()
            .map(|(operand, words)| (*operand, covered(words))))
        .collect()
    })
}

fn language() -> Language {
    tree_sitter_c::LANGUAGE.into()
}

impl Reader {
    fn take_shape(&mut self, tokens: &[Token]) {
        self.shape.clear();
        self.word_starts.clear();
        self.word_starts.push(0);
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let (count, length) = atoms(&tokens[at..]).fold((0, 0), |(count, length), atom| {
                (count + 1, length + atom.len())
            });
            self.shape.push_str(match (token.kind, count, length) {
                (Kind::Number | Kind::Character, ..) => "0",
                (Kind::Punctuator, ..) => &token.text,
                (Kind::String, ..) => "\"\"",
                (_, 1, 1) if token.is("const") => "const",
                (_, 0, _) | (_, 1, 1) => "n",
                (_, 1, _) => "n()",
                _ if is_in_cast(tokens, at, length) => "int",
                _ => "\"\"",
            });
            self.shape.push(' ');
            at += length.max(1);
            self.word_starts.push(at);
        }
    }
}

/// Whether a run of names is a type such as `const char`, rather than a run of string macros.
fn is_in_cast(tokens: &[Token], start: usize, length: usize) -> bool {
    let is_type_word =
        |token: &Token| token.is("const") || token.is("unsigned") || token.is("struct");
    let run = &tokens[start..start + length];
    run.iter().all(Token::is_name)
        && (run.iter().any(is_type_word)
            || tokens.get(start + length).is_some_and(|next| next.is("*")))
}

fn parse(parser: &mut Parser, shape: &str) -> Option<Operands> {
    let text = [BEFORE, shape, AFTER].concat();
    if parser.language().is_none() {
        parser.set_language(&language()).ok()?;
    }
    let tree = parser.parse(&text, None)?;
    let root = tree.root_node();
    if root.has_error() || root.child_count() != 1 {
        return None;
    }
    let declarator = root.child(0)?.child_by_field_name("declarator")?;
    let expression = declarator.child_by_field_name("value")?;

    let spaces: Vec<_> = shape
        .match_indices(' ')
        .map(|(at, _)| at + BEFORE.len())
        .collect();
    let word_at = |offset| spaces.partition_point(|&space| space < offset);
    // One node at a time, since over a whole tree the query takes the square of its depth.
    let mut cursor = QueryCursor::new();
    cursor.set_max_start_depth(Some(0));
    let (mut operands, mut pending) = (Vec::new(), vec![expression]);
    while let Some(node) = pending.pop() {
        let (waiting, mut operand) = (pending.len(), Operand::Other);
        let mut matches = cursor.matches(&QUERY, node, text.as_bytes());
        while let Some(found) = matches.next() {
            for capture in found.captures() {
                match QUERY.capture_names()[capture.index as usize] {
                    "value" => pending.push(capture.node),
                    "text" => operand = Operand::Text,
                    "name" => operand = Operand::Name,
                    "call" => operand = Operand::Call,
                    _ => {}
                }
            }
        }
        if pending.len() == waiting {
            operands.push((
                operand,
                word_at(node.start_byte())..word_at(node.end_byte()) + 1,
            ));
        }
    }
    operands.sort_by_key(|(_, words)| words.start);
    Some(operands)
}

#[cfg(test)]
mod tests {
    use super::Operand::*;
    use super::*;
    use crate::c::File;

    #[track_caller]
    fn assert_operands(text: &str, expected: &[(Operand, &str)]) {
        let file = File::of_text(text);
        let tokens: Vec<_> = file.tokens_from(0).collect();
        let spell = |tokens: &[Token]| tokens.iter().map(|token| &*token.text).collect::<String>();
        let operands = super::operands(&tokens);
        let found: Vec<_> = operands
            .into_iter()
            .map(|(kind, tokens)| (kind, spell(tokens)))
            .collect();
        let expected: Vec<_> = expected
            .iter()
            .map(|&(kind, text)| (kind, text.to_owned()))
            .collect();
        assert_eq!(found, expected);
    }

    #[test]
    fn strings_and_macros_side_by_side_are_one_text() {
        assert_operands(r#""a" B C(1) "d""#, &[(Text, r#""a"BC(1)"d""#)]);
        assert_operands("A B", &[(Text, "AB")]);
    }

    #[test]
    fn conditionals_casts_and_parentheses_are_seen_through() {
        let text =
            r#"(const char *)(*p == '?' ? f(1, 2) : q->r & 1 ? (char *const)s : (g(), "t"))"#;
        assert_operands(text, &[(Call, "f(1,2)"), (Name, "s"), (Text, r#""t""#)]);
        assert_operands(r#"a ?: "b""#, &[(Name, "a"), (Text, r#""b""#)]);
        assert_operands(
            r#"(a * b) ? (LPSTR)"c" : d"#,
            &[(Text, r#""c""#), (Name, "d")],
        );
    }

    #[test]
    fn only_a_plain_assignment_has_its_right_side_for_a_value() {
        assert_operands(r#"{ a = "b" }"#, &[(Text, r#""b""#)]);
        assert_operands(r#"a += "b""#, &[(Other, r#"a+="b""#)]);
        assert_operands(r#"a == "b""#, &[(Other, r#"a=="b""#)]);
        assert_operands("p->f()", &[(Other, "p->f()")]);
    }

    #[test]
    fn anything_else_is_unreadable() {
        assert_operands(r#""ab" + 1"#, &[(Other, r#""ab"+1"#)]);
        assert_operands("a[1]", &[(Other, "a[1]")]);
        assert_operands("a ? b", &[(Other, "a?b")]);
        assert_operands("", &[(Other, "")]);
    }
}
