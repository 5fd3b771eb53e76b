//! The syntax of a statement or an expression, read by tree-sitter with `queries/c.scm`.
//!
//! The parser never sees the source, only its [shape].

mod form;
mod shape;
mod tree;

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

pub(crate) use form::Form;
use tree::Tree;
pub(crate) use tree::prepare_syntax;

use super::token::Token;
use shape::Shape;

/// A longer shape counts as unparsed. Its tree may be as deep, and a query is slow on that.
const MOST_WORDS: usize = 4096;

/// Some tokens with their tree.
pub(crate) struct Syntax<'t, 'a> {
    tokens: &'t [Token<'a>],
    words: SmallVec<[Range<u32>; 12]>,
    tree: Arc<Tree>,
}

#[derive(Clone, Copy)]
pub(crate) struct Node<'s, 't, 'a> {
    syntax: &'s Syntax<'t, 'a>,
    index: usize,
}

impl<'t, 'a> Syntax<'t, 'a> {
    pub fn expression(tokens: &'t [Token<'a>]) -> Option<Self> {
        Self::new(tokens, Shape::of_expression(tokens)?)
    }

    /// The value of each declarator is a [constant](Form::Constant), yet to be parsed.
    pub(super) fn declaration(tokens: &'t [Token<'a>]) -> Option<Self> {
        let syntax = Self::new(tokens, Shape::of_declaration(tokens)?)?;
        (syntax.root().form() == Form::Declaration).then_some(syntax)
    }

    fn new(tokens: &'t [Token<'a>], Shape { text, words }: Shape) -> Option<Self> {
        (words.len() <= MOST_WORDS).then_some(())?;
        let tree = Tree::parse(&text)?;
        Some(Self {
            tokens,
            words,
            tree,
        })
    }

    pub fn root(&self) -> Node<'_, 't, 'a> {
        Node {
            syntax: self,
            index: 0,
        }
    }

    /// The tokens that a run of words stands for.
    fn tokens_of(&self, words: Range<usize>) -> &'t [Token<'a>] {
        &self.tokens[self.words[words.start].start as usize..self.words[words.end - 1].end as usize]
    }
}

impl<'s, 't, 'a> Node<'s, 't, 'a> {
    pub fn form(self) -> Form {
        match self.syntax.tree.0[self.index].form {
            Form::Constant if self.tokens().first().is_some_and(|it| it.is("{")) => Form::List,
            form => form,
        }
    }

    pub fn tokens(self) -> &'t [Token<'a>] {
        self.syntax.tokens_of(self.words())
    }

    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> {
        let indexes = self.syntax.tree.0[self.index].children.iter();
        indexes.map(move |&index| Self {
            index: index as usize,
            ..self
        })
    }

    pub fn first(self) -> Option<Self> {
        self.children().next()
    }

    pub fn last(self) -> Option<Self> {
        self.children().next_back()
    }

    /// What is between the brackets that it ends with.
    pub fn inside(self) -> &'t [Token<'a>] {
        let end = self.words().end;
        without_ends(self.syntax.tokens_of(end - 1..end))
    }

    /// The tokens of its first word: a prefix operator, a cast, or the type of a declaration.
    pub fn head(self) -> &'t [Token<'a>] {
        let start = self.words().start;
        self.syntax.tokens_of(start..start + 1)
    }

    /// The token that follows its first child.
    pub fn operator(self) -> &'t str {
        let word = self.first().map_or(0, |left| left.words().end);
        let words = self.syntax.words.get(word);
        let token = words.and_then(|it| self.syntax.tokens.get(it.start as usize));
        token.map_or("", |token| &token.text)
    }

    /// For a call by name, that name.
    pub fn callee(self) -> Option<&'t Token<'a>> {
        let callee = self
            .first()
            .filter(|it| self.form() == Form::Call && it.form() == Form::Name);
        callee?.tokens().first()
    }

    fn words(self) -> Range<usize> {
        self.syntax.tree.0[self.index].words.clone()
    }
}

/// What is between the first token and the last.
pub(crate) fn without_ends<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    match tokens {
        [_, inside @ .., _] => inside,
        _ => &[],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::c::File;

    fn sketch(node: Node) -> String {
        let children: Vec<_> = node.children().map(sketch).collect();
        match node.form() {
            Form::Name | Form::Text | Form::Constant | Form::Group | Form::List => {
                node.tokens().iter().map(|token| &*token.text).collect()
            }
            Form::Index => format!("Index({})", children[0]),
            form => format!("{form:?}({})", children.join(" ")),
        }
    }

    fn parsed(text: &str) -> String {
        let file = File::of_text(text);
        let tokens: Vec<_> = file.tokens_from(0).collect();
        Syntax::expression(&tokens).map_or("?".to_owned(), |syntax| sketch(syntax.root()))
    }

    #[test]
    fn strings_and_macros_side_by_side_are_one_text() {
        assert_eq!(parsed(r#""a" B C(1) "d""#), r#""a"BC(1)"d""#);
        assert_eq!(parsed("x ? A B : C"), "Choice(x AB C)");
    }

    #[test]
    fn a_cast_is_told_from_parentheses() {
        assert_eq!(parsed("(const char *)(a ? b : c)"), "Cast((a?b:c))");
        assert_eq!(parsed(r#"(LPSTR)"c""#), r#"Cast("c")"#);
        assert_eq!(parsed("(a * b) - (c)"), "Binary((a*b) (c))");
        assert_eq!(parsed("(*f)(x)"), "Call((*f))");
    }

    #[test]
    fn what_is_in_brackets_need_not_be_c() {
        assert_eq!(
            parsed("p->t[for].s = f(aTHX_ ;)"),
            "Assignment(Member(Index(Member(p))) Call(f))"
        );
    }

    #[test]
    fn anything_else_does_not_parse() {
        for text in ["a ? b", "", "a (", "a; b", "@"] {
            assert_eq!(parsed(text), "?", "{text}");
        }
    }
}
