//! Cutting marks into clauses, and rewriting the macros that stand in for syntax.

use std::ops::Range;

use super::marks::{Braces, Class, Mark, NameKey, Role};
use crate::c::token::Token;
use crate::source::Span;

#[derive(Clone, Debug)]
pub(super) struct Clause {
    pub role: Role,
    /// Its code: a statement without its `;`, a condition, or the value of a `return`.
    pub span: Span,
    /// The same, among the marks.
    pub marks: Range<u32>,
    pub is_optional: bool,
    /// Whether it is just a name, with or without arguments, which may be a macro for any code.
    pub is_atom: bool,
    /// Whether a macro or a bracket in it may hold a jump, or a `return`. Its index tells.
    pub hides_jump: bool,
    pub hides_return: bool,
    /// Whether it has control flow that the clauses do not show.
    pub is_disorderly: bool,
}

/// Whether a name is a macro for the head of a loop or a branch, if that can be told.
type Governs<'g> = &'g mut dyn FnMut(&Mark) -> Option<bool>;

struct Cutter<'m> {
    marks: &'m [Mark],
    /// Whether a line ends between two marks.
    is_broken: &'m dyn Fn(&Mark, &Mark) -> bool,
    governs: Governs<'m>,
    /// Whether the next clause follows what may be the head of a loop or a branch.
    is_doubtful: bool,
    at: usize,
    clauses: Vec<Clause>,
    /// For each open block, the clause of the macro that opens it, as `STMT_START` does.
    blocks: Vec<Option<usize>>,
    /// The depth of each `do` that is yet to have its `while`.
    loops: Vec<usize>,
}

pub(super) fn cut<'m>(
    marks: &'m [Mark],
    is_broken: &'m dyn Fn(&Mark, &Mark) -> bool,
    governs: Governs<'m>,
) -> Vec<Clause> {
    let mut cutter = Cutter {
        marks,
        is_broken,
        governs,
        is_doubtful: false,
        at: 0,
        clauses: Vec::new(),
        blocks: Vec::new(),
        loops: Vec::new(),
    };
    while cutter.at < marks.len() {
        cutter.read_clause();
    }
    for _ in std::mem::take(&mut cutter.blocks) {
        cutter.push(
            Role::Close(Braces::Written),
            marks.len()..marks.len(),
            marks.len(),
        );
    }
    cutter.clauses
}

/// The clauses of some tokens, such as those that a macro gives, each with its code.
pub(crate) fn statements<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<(Role, &'t [Token<'a>])> {
    let clauses = cut_tokens(tokens).into_iter();
    clauses
        .map(|it| (it.role, &tokens[it.span.range()]))
        .collect()
}

/// The spans of these clauses are among the tokens.
pub(super) fn cut_tokens(tokens: &[Token]) -> Vec<Clause> {
    cut(&Mark::all_of(tokens), &|_, _| true, &mut |_| None)
}

impl Cutter<'_> {
    fn read_clause(&mut self) {
        let at = self.at;
        let next = self.class(at + 1);
        match self.marks[at].class {
            Class::Ready(role) => self.push(role, at..at + 1, at + 1),
            Class::Sign(b'{') => self.open(None),
            Class::Sign(b'}') => self.close(),
            Class::Keyword(role @ (Role::If | Role::Switch | Role::While(_)))
                if next == Class::Sign(b'(') =>
            {
                self.read_head(role);
            }
            Class::Keyword(Role::ForStart) if next == Class::Sign(b'(') => self.read_for(),
            Class::Keyword(Role::Else) => self.push(Role::Else, at..at, at + 1),
            Class::Keyword(Role::Do) => {
                self.loops.push(self.blocks.len());
                self.push(Role::Do, at..at, at + 1);
            }
            Class::Keyword(role @ (Role::Case | Role::Default)) => {
                let end = self.find(at, |mark| mark.is(b':') || mark.is(b';'));
                self.push(role, at..at, end + 1);
            }
            Class::Keyword(Role::Goto(_)) => match next {
                Class::Name(label) => self.read_simple(Role::Goto(label), at + 2),
                _ => self.read_simple(Role::Goto(NameKey::default()), at + 1),
            },
            Class::Keyword(role @ (Role::Return | Role::Break | Role::Continue)) => {
                self.read_simple(role, at + 1);
            }
            Class::Keyword(_) => self.at += 1,
            Class::Name(label) if next == Class::Sign(b':') => {
                self.push(Role::Label(label), at..at, at + 2)
            }
            Class::Name(_) => self.read_named(),
            _ => self.read_simple(Role::Simple, at),
        }
    }

    /// A statement that starts with a name, which may be a macro for a loop or need no `;`.
    fn read_named(&mut self) {
        let (at, end) = (self.at, self.atom_end(self.at));
        let Some(after) = self.marks.get(end) else {
            return self.read_simple(Role::Simple, at);
        };
        let may_start_statement = matches!(
            after.class,
            Class::Name(_) | Class::Keyword(_) | Class::Sign(b'*')
        );
        let governs = may_start_statement.then(|| (self.governs)(&self.marks[at]));
        if after.is(b'{') {
            self.push(Role::While(None), at..end, end);
            self.open((end == at + 1).then_some(self.clauses.len() - 1));
        } else if governs == Some(Some(true)) {
            self.push(Role::While(None), at..end, end);
        } else if end > at + 1
            && matches!(after.class, Class::Name(_) | Class::Keyword(_))
            && (self.is_broken)(&self.marks[end - 1], after)
        {
            self.push(Role::Simple, at..end, end);
            self.is_doubtful = governs == Some(None);
        } else {
            self.read_simple(Role::Simple, at);
        }
    }

    fn read_simple(&mut self, role: Role, start: usize) {
        let (mut end, mut choices) = (start, 0);
        while let Some(mark) = self.marks.get(end) {
            match mark.class {
                Class::Sign(b';' | b'}') | Class::Keyword(_) | Class::Ready(_) => break,
                Class::Sign(b'?') => choices += 1,
                Class::Sign(b':') if choices > 0 => choices -= 1,
                // A label after a line with no `;`, as the sections of an XSUB are.
                Class::Name(_)
                    if choices == 0
                        && end > start
                        && self.class(end + 1) == Class::Sign(b':')
                        && (self.is_broken)(&self.marks[end - 1], mark) =>
                {
                    break;
                }
                _ if mark.nesting() > 0 => end = self.closing(end),
                _ => {}
            }
            end += 1;
        }
        let end = end.min(self.marks.len());
        self.push(
            role,
            start..end,
            end + usize::from(self.class(end) == Class::Sign(b';')),
        );
    }

    fn read_head(&mut self, role: Role) {
        let (start, end) = (self.at + 2, self.closing(self.at + 1));
        let is_tail = matches!(
            self.marks.get(end + 1).map(|it| it.class),
            None | Some(Class::Sign(b';' | b'}'))
        );
        match role {
            Role::While(_) if is_tail && self.loops.last() == Some(&self.blocks.len()) => {
                self.loops.pop();
                let next = end + 1 + usize::from(self.class(end + 1) == Class::Sign(b';'));
                self.push(Role::Until(self.outcome(start..end)), start..end, next);
            }
            Role::While(_) => self.push(Role::While(self.outcome(start..end)), start..end, end + 1),
            _ => self.push(role, start..end, end + 1),
        }
    }

    fn read_for(&mut self) {
        let (start, end) = (self.at + 2, self.closing(self.at + 1));
        let first = self.find(start, |mark| mark.is(b';')).min(end);
        let second = self.find(first + 1, |mark| mark.is(b';')).min(end);
        let test = (first + 1).min(second)..second;
        let outcome = if test.is_empty() && second < end {
            Some(true)
        } else {
            self.outcome(test.clone())
        };
        self.push(Role::ForStart, start..first, end + 1);
        self.push(Role::While(outcome), test, end + 1);
        self.push(Role::ForNext, (second + 1).min(end)..end, end + 1);
    }

    fn open(&mut self, opener: Option<usize>) {
        self.blocks.push(opener);
        self.push(Role::Open(Braces::Written), self.at..self.at, self.at + 1);
    }

    fn close(&mut self) {
        let at = self.at;
        let Some(opener) = self.blocks.pop() else {
            self.at += 1;
            return;
        };
        self.push(Role::Close(Braces::Written), at..at, at + 1);
        let has_closer = matches!(self.class(at + 1), Class::Name(_))
            && self
                .marks
                .get(at + 2)
                .is_none_or(|next| next.is(b';') || next.is(b'}'));
        if let Some(opener) = opener.filter(|_| has_closer) {
            self.clauses[opener].role = Role::Do;
            let next = at + 2 + usize::from(self.class(at + 2) == Class::Sign(b';'));
            self.push(Role::Until(Some(false)), at + 1..at + 1, next);
        }
    }

    /// Adds a clause, and goes on at the mark `next`.
    fn push(&mut self, role: Role, marks: Range<usize>, next: usize) {
        let marks = marks.start.min(self.marks.len())..marks.end.min(self.marks.len());
        let first = &self.marks[marks.start.min(self.marks.len() - 1)];
        let span = match self.marks[marks.clone()].last() {
            Some(last) => first.span.to(last.span),
            None if marks.start < self.marks.len() => {
                Span::new(first.span.start(), first.span.start())
            }
            None => Span::new(first.span.end(), first.span.end()),
        };
        let is_named = role == Role::Simple && matches!(first.class, Class::Name(_));
        self.clauses.push(Clause {
            role,
            span,
            is_optional: std::mem::take(&mut self.is_doubtful) || first.is_optional,
            is_atom: is_named && self.atom_end(marks.start) == marks.end,
            hides_jump: false,
            hides_return: false,
            is_disorderly: false,
            marks: marks.start as u32..marks.end as u32,
        });
        self.at = next;
    }

    fn class(&self, at: usize) -> Class {
        self.marks.get(at).map_or(Class::Other, |mark| mark.class)
    }

    fn outcome(&self, condition: Range<usize>) -> Option<bool> {
        match self.class(condition.start) {
            Class::Always(outcome) if condition.len() == 1 => Some(outcome),
            _ => None,
        }
    }

    /// The end of the name at `at`, with its arguments if it has any.
    fn atom_end(&self, at: usize) -> usize {
        match self.class(at + 1) {
            Class::Sign(b'(') => (self.closing(at + 1) + 1).min(self.marks.len()),
            _ => at + 1,
        }
    }

    /// The bracket that closes the one at `open`, or the end.
    fn closing(&self, open: usize) -> usize {
        self.find(open + 1, |_| false)
    }

    /// The first mark from `start` that is wanted and in no brackets, or else that closes one.
    fn find(&self, start: usize, is_wanted: impl Fn(&Mark) -> bool) -> usize {
        let mut depth = 0;
        let found = (start..self.marks.len()).find(|&at| {
            depth += self.marks[at].nesting();
            depth < 0 || depth == 0 && is_wanted(&self.marks[at])
        });
        found.unwrap_or(self.marks.len())
    }
}
