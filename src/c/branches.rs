//! Reading an argument list or a statement that may have directives in it.

use smallvec::{SmallVec, smallvec};

use super::file::File;
use super::lexer::{Item, Lexer};
use super::outline::{Directive, DirectiveKind};
use super::problem::{Fault, MAX_CALL_TOKENS, MAX_NESTING};
use super::token::Token;
use crate::source::Span;

/// Few calls or statements have more.
const USUAL_TOKENS: usize = 16;

/// The tokens of each way through the `#if`s of a call.
pub(crate) type Variants<'a> = SmallVec<[Vec<Token<'a>>; 1]>;

/// One way through the `#if`s of a call, as far as it has been read.
#[derive(Clone)]
struct Path<'a> {
    lexer: Lexer<'a>,
    goal: Goal,
    tokens: Vec<Token<'a>>,
    depth: usize,
    /// The conditions that were taken as true or false on the way, so that `#ifdef A` and a later
    /// `#ifndef A` are never both followed.
    assumed: Vec<Condition>,
}

/// What ends a path.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Parenthesis,
    /// A `;`, or the end of the tokens.
    Statement,
}

impl Goal {
    fn most_variants(self) -> usize {
        match self {
            Self::Parenthesis => Fault::MAX_VARIANTS,
            Self::Statement => 16,
        }
    }
}

/// What an `#if` asks.
#[derive(Clone, PartialEq)]
pub(crate) struct Condition {
    pub test: String,
    pub holds: bool,
}

impl File {
    /// The tokens of a statement, once for each way through its `#if`s. If it has braces, as a
    /// table has, or many ways, the branches follow each other instead.
    pub fn variants(&self, span: Span) -> Variants<'_> {
        // Flows keep these, so they get no room to spare.
        let all: SmallVec<[_; USUAL_TOKENS]> = self.lexer(span.range()).collect();
        if self.has_directive_in(span)
            && !all.iter().any(|token| token.is("{"))
            && let Ok((variants, _)) = read(self, self.lexer(span.range()), Goal::Statement)
        {
            return variants;
        }
        smallvec![all.into_iter().collect()]
    }

    /// What the `#if` or `#elif` at `offset` asks.
    pub fn condition_at(&self, offset: usize) -> Option<Condition> {
        Condition::of(self, self.outline.directive_at(offset)?)
    }
}

/// Reads from just after a `(` to its `)`. Gives the tokens of each way through, and the end.
pub(super) fn read_arguments<'a>(
    file: &'a File,
    lexer: Lexer<'a>,
) -> Result<(Variants<'a>, usize), Fault> {
    read(file, lexer, Goal::Parenthesis)
}

fn read<'a>(file: &'a File, lexer: Lexer<'a>, goal: Goal) -> Result<(Variants<'a>, usize), Fault> {
    let mut pending: SmallVec<[_; 1]> = smallvec![Path {
        lexer,
        goal,
        tokens: Vec::with_capacity(USUAL_TOKENS),
        depth: 0,
        assumed: Vec::new(),
    }];
    let (mut variants, mut end, mut work) = (Variants::new(), 0, 0);
    while let Some(mut path) = pending.pop() {
        match path.advance(&mut work) {
            Ok(Stop::Closed(at)) => {
                end = end.max(at);
                variants.push(path.tokens);
            }
            Ok(Stop::Conditional(directive)) => {
                pending.extend(path.fork(file, directive, &mut work)?.into_iter().rev());
            }
            Ok(Stop::EndOfBranch(directive)) => {
                let last = branches(file, directive).last().unwrap_or(directive);
                path.lexer.jump_to(last.span.end());
                pending.push(path);
            }
            // Conditions that exclude each other in ways not seen here make paths that no
            // compiler takes, so a call is unclosed only if no path closes it.
            Err(Fault::UnclosedCall) => {}
            Err(fault) => return Err(fault),
        }
        if variants.len() + pending.len() > goal.most_variants() {
            return Err(Fault::TooManyVariants);
        }
    }
    if variants.is_empty() {
        return Err(Fault::UnclosedCall);
    }
    Ok((variants, end))
}

enum Stop<'a> {
    Closed(usize),
    Conditional(&'a Directive),
    EndOfBranch(&'a Directive),
}

impl<'a> Path<'a> {
    fn advance(&mut self, work: &mut usize) -> Result<Stop<'a>, Fault> {
        loop {
            spend(work, 1)?;
            let token = match self.lexer.next_item() {
                None if self.goal == Goal::Statement => return Ok(Stop::Closed(0)),
                None => return Err(Fault::UnclosedCall),
                Some(Item::Token(token)) => token,
                Some(Item::Directive(directive)) => match directive.kind {
                    DirectiveKind::If { .. } => return Ok(Stop::Conditional(directive)),
                    DirectiveKind::Else { .. } => return Ok(Stop::EndOfBranch(directive)),
                    _ => continue,
                },
            };
            if self.depth == 0
                && token.is(if self.goal == Goal::Statement {
                    ";"
                } else {
                    ")"
                })
            {
                return Ok(Stop::Closed(token.location.span.end()));
            }
            let depth = self.depth.checked_add_signed(token.nesting());
            self.depth = depth.ok_or(Fault::UnclosedCall)?;
            if self.depth > MAX_NESTING {
                return Err(Fault::TooDeep);
            }
            self.tokens.push(token);
        }
    }

    /// The paths into each branch of a conditional, and past it if it has no `#else`.
    fn fork(
        mut self,
        file: &'a File,
        first: &'a Directive,
        work: &mut usize,
    ) -> Result<Vec<Self>, Fault> {
        let mut paths = Vec::new();
        for directive in branches(file, first) {
            spend(work, self.tokens.len() / 8 + self.assumed.len() + 1)?;
            self.lexer.jump_to(directive.span.end());
            if file.is_dead(directive.span.end()) && !file.is_dead(first.span.start()) {
                continue;
            }
            let Some(condition) = Condition::of(file, directive) else {
                paths.push(self);
                break;
            };
            if !self.assumed.contains(&condition.negated()) {
                let mut taken = self.clone();
                taken.assumed.push(condition.clone());
                paths.push(taken);
            }
            if self.assumed.contains(&condition) {
                break;
            }
            self.assumed.push(condition.negated());
        }
        Ok(paths)
    }
}

fn spend(work: &mut usize, amount: usize) -> Result<(), Fault> {
    *work += amount;
    if *work > MAX_CALL_TOKENS {
        Err(Fault::TooLong)
    } else {
        Ok(())
    }
}

/// A directive and the later ones of its conditional, up to the `#endif`.
fn branches<'a>(file: &'a File, first: &'a Directive) -> impl Iterator<Item = &'a Directive> {
    std::iter::successors(Some(first), |directive| match directive.kind {
        DirectiveKind::If { next } | DirectiveKind::Else { next } => {
            file.outline.directives.get(next? as usize)
        }
        _ => None,
    })
}

impl Condition {
    /// What a directive tests, in one spelling for `#ifdef A` and `#if defined(A)`.
    fn of(file: &File, directive: &Directive) -> Option<Self> {
        let mut words = file.lexer(directive.span.start() + 1..directive.span.end());
        let keyword = words.next()?.text;
        let operand: Vec<_> = words.map(|token| token.text).collect();
        let operand: Vec<&str> = operand.iter().map(AsRef::as_ref).collect();
        let defined = |name| format!("defined {name}");
        let (test, holds) = match (&*keyword, &operand[..]) {
            ("else" | "endif", _) => return None,
            ("ifdef" | "elifdef", [name])
            | (_, ["defined", name] | ["defined", "(", name, ")"]) => (defined(name), true),
            ("ifndef" | "elifndef", [name])
            | (_, ["!", "defined", name] | ["!", "defined", "(", name, ")"]) => {
                (defined(name), false)
            }
            (_, ["!", name]) => ((*name).to_owned(), false),
            _ => (operand.join(" "), true),
        };
        Some(Self { test, holds })
    }

    fn negated(&self) -> Self {
        Self {
            test: self.test.clone(),
            holds: !self.holds,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads from the first `(` that starts a line or follows `f`.
    fn variants(text: &str) -> Result<Vec<String>, Fault> {
        let file = File::of_text(text);
        let lexer = file.lexer_from(text.find("f(").unwrap() + 2);
        let (variants, _) = read_arguments(&file, lexer)?;
        let spell = |tokens: &Vec<Token>| tokens.iter().map(|token| &*token.text).collect();
        Ok(variants.iter().map(spell).collect())
    }

    #[test]
    fn each_live_branch_is_a_variant() {
        let text = "f(a\n#if A\nb\n#elif 0\nc\n#elif C\nd\n#endif\ne)";
        assert_eq!(variants(text).unwrap(), ["abe", "ade", "ae"]);
    }

    #[test]
    fn a_call_may_start_or_end_in_a_branch() {
        assert_eq!(
            variants("#if A\nf(a,\n#else\ng(b,\n#endif\nc)").unwrap(),
            ["a,c"]
        );
        assert_eq!(
            variants("f(\n#if A\na);\n#else\nb);\n#endif\n").unwrap(),
            ["a", "b"]
        );
    }

    #[test]
    fn opposite_conditions_are_not_both_taken() {
        let text = "f(\n#ifdef A\na\n#endif\n#if !defined(A)\nb\n#endif\n)";
        assert_eq!(variants(text).unwrap(), ["a", "b"]);
    }

    #[test]
    fn reading_stops_at_the_end_of_the_block_or_macro() {
        assert_eq!(variants("{ f(a; } g(b))"), Err(Fault::UnclosedCall));
        assert_eq!(variants("#define A f(a\n)"), Err(Fault::UnclosedCall));
        assert_eq!(
            variants(&format!("f{}", "(".repeat(999))),
            Err(Fault::TooDeep)
        );
    }
}
