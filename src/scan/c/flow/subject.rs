//! The thing whose value is followed, and how an expression is related to it.

use crate::c::{Form, Kind, Node, Syntax, Token};
use crate::scan::c::context::spelling;
use crate::scan::c::lexicon::Lexicon;

/// Brackets are looked through this deep.
const MOST_NESTED: usize = 32;
/// Each gives a pointer into its first argument.
const SEARCHERS: [&str; 5] = ["strchr", "strrchr", "strstr", "strpbrk", "memchr"];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::scan::c) enum Subject {
    Variable(String),
    /// What a parameter points to, such as `*message`.
    Pointee(String),
    /// A member by its name, and the whole of an expression such as `state->error`.
    Member {
        name: String,
        path: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Itself,
    Address,
    /// A pointer into it, such as `buffer + length`.
    Offset,
    /// One of its elements or characters.
    Element,
}

/// The expression that some tokens end in, which is a member such as `a->b[1].c`.
pub(in crate::scan::c) fn path_ending<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let is_link = |token: &Token| token.is(".") || token.is("->");
    let is_step = |token: &Token| token.is("++") || token.is("--");
    let (mut start, mut depth) = (tokens.len().saturating_sub(1), 0);
    while let Some(token) = tokens[..start].last() {
        let is_operand = (token.kind != Kind::Punctuator && !token.is_keyword()
            || token.nesting() < 0
            || is_step(token) && is_link(&tokens[start]))
            && (is_link(&tokens[start]) || is_step(&tokens[start]) || tokens[start].nesting() > 0);
        if depth == 0 && !is_link(token) && !is_operand {
            break;
        }
        depth -= token.nesting();
        start -= 1;
    }
    &tokens[start..]
}

impl Subject {
    /// Takes the tokens of an expression that ends in a member.
    pub fn member(path: &[Token]) -> Self {
        Self::Member {
            name: path
                .last()
                .map(|it| it.text.to_string())
                .unwrap_or_default(),
            path: spelling(path),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Variable(name) | Self::Pointee(name) | Self::Member { name, .. } => name,
        }
    }

    /// The first name of a member's path.
    pub(super) fn root(&self) -> Option<&str> {
        let Self::Member { path, .. } = self else {
            return None;
        };
        path.split(|c: char| !c.is_alphanumeric() && c != '_')
            .find(|it| !it.is_empty())
    }

    /// Where a member's whole path stands among some tokens.
    pub(super) fn path_in<'t, 'a>(&self, tokens: &'t [Token<'a>]) -> Option<&'t [Token<'a>]> {
        let Self::Member { name, path } = self else {
            return None;
        };
        let ends = (0..tokens.len()).filter(|&end| tokens[end].is(name));
        ends.map(|end| path_ending(&tokens[..=end]))
            .find(|it| spelling(it) == *path)
    }

    pub(super) fn is_in(&self, tokens: &[Token]) -> bool {
        tokens
            .iter()
            .any(|token| token.is_name() && token.is(self.name()))
    }

    pub(super) fn relation_of(&self, tokens: &[Token], lexicon: &Lexicon) -> Option<Relation> {
        self.relation_within(tokens, lexicon, 0)
    }

    fn relation_within(
        &self,
        tokens: &[Token],
        lexicon: &Lexicon,
        depth: usize,
    ) -> Option<Relation> {
        let syntax = Syntax::expression(Some(tokens).filter(|it| self.is_in(it))?)?;
        self.relation(syntax.root(), lexicon, depth)
    }

    pub(super) fn relation(&self, node: Node, lexicon: &Lexicon, depth: usize) -> Option<Relation> {
        use Relation::*;
        (depth < MOST_NESTED).then_some(())?;
        let of = |node: Option<Node>| self.relation(node?, lexicon, depth + 1);
        match (node.form(), self) {
            (Form::Name, Self::Variable(_)) => self.is_in(node.tokens()).then_some(Itself),
            (Form::Name, Self::Pointee(_)) => self.is_in(node.tokens()).then_some(Address),
            (Form::Member, Self::Member { path, .. }) => {
                (spelling(node.tokens()) == *path).then_some(Itself)
            }
            (Form::Group, _) => self.relation_within(node.inside(), lexicon, depth + 1),
            (Form::Cast | Form::Sequence, _) => of(node.last()),
            (Form::Assignment, _) => of(node.first()),
            (Form::Choice, _) => node.children().skip(1).find_map(|it| of(Some(it))),
            (Form::Pointer, _) if node.head()[0].is("&") => match of(node.first())? {
                Itself => Some(Address),
                Element => Some(Offset),
                _ => None,
            },
            (Form::Pointer | Form::Index, _) => match of(node.first())? {
                Address => Some(Itself),
                Itself | Offset => Some(Element),
                Element => None,
            },
            (Form::Binary, _) if !matches!(node.operator(), "+" | "-") => None,
            (Form::Binary | Form::Update, _) => match of(node.first())? {
                Itself | Offset => Some(Offset),
                Address => Some(Address).filter(|_| !matches!(self, Self::Pointee(_))),
                Element => None,
            },
            (Form::Call, _) if SEARCHERS.contains(&&*node.callee()?.text) => {
                let searched =
                    self.relation_within(lexicon.arguments(node.inside())[0], lexicon, depth + 1)?;
                matches!(searched, Itself | Offset).then_some(Offset)
            }
            // A builder gives back its target, and an accessor its argument.
            (Form::Call, _) => {
                let builder = lexicon.builder(&node.callee()?.text)?;
                let given_back = builder.target_argument.or(builder
                    .text_argument
                    .all()
                    .first()
                    .copied()
                    .filter(|_| !builder.copy))?;
                self.relation_within(
                    lexicon.arguments(node.inside()).get(given_back.0)?,
                    lexicon,
                    depth + 1,
                )
            }
            _ => None,
        }
    }
}
