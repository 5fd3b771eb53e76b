//! Making one stream of marks out of every branch of the `#if`s in a function.
//!
//! An `#if` whose branches are whole statements becomes an `if`. Of any other, the last branch
//! gives the braces and the keywords, and what the others do becomes optional.

use std::ops::Range;

use super::marks::{Braces, Class, Mark, NameKey, Role};
use crate::c::file::File;
use crate::c::lexer::Item;
use crate::c::outline::DirectiveKind;
use crate::source::Span;

/// Deeper conditionals are passed over, as if each of their branches were taken.
const MOST_NESTED: usize = 64;
/// In the usual function, with its comments and its indentation.
const BYTES_PER_TOKEN: usize = 8;

struct Branch {
    directive: Span,
    is_else: bool,
    /// The index of its first mark.
    start: usize,
}

pub(super) fn marks_of(file: &File, region: Span) -> Vec<Mark> {
    let mut lexer = file.lexer(region.range());
    let mut marks = Vec::<Mark>::with_capacity(region.range().len() / BYTES_PER_TOKEN);
    let mut open = Vec::<Vec<Branch>>::new();
    while let Some(item) = lexer.next_item() {
        let directive = match item {
            Item::Token(token) => {
                marks.push(Mark::new(Class::of(&token), token.location.span));
                continue;
            }
            Item::Directive(directive) => directive,
        };
        match directive.kind {
            DirectiveKind::If { .. } => open.push(Vec::new()),
            DirectiveKind::Else { .. } => {}
            DirectiveKind::Endif => {
                if let Some(branches) = open.pop().filter(|_| open.len() < MOST_NESTED) {
                    let is_before_else = lexer.clone().next().is_some_and(|next| next.is("else"));
                    join(&mut marks, &branches, directive.span, is_before_else);
                }
                continue;
            }
            DirectiveKind::Include
                if marks
                    .last()
                    .is_some_and(|it| ends_statement(it) || it.is(b'{')) =>
            {
                marks.push(Mark::new(Class::Ready(Role::Include), directive.span));
                continue;
            }
            _ => continue,
        }
        if let Some(dead) = file.outline.dead_code_at(directive.span.end()) {
            lexer.jump_to(dead.end());
        } else if let Some(branches) = open.last_mut() {
            branches.push(Branch {
                directive: directive.span,
                is_else: file.text()[..directive.operand as usize].ends_with("else"),
                start: marks.len(),
            });
        }
    }
    marks
}

fn join(marks: &mut Vec<Mark>, branches: &[Branch], endif: Span, is_before_else: bool) {
    let (Some(first), Some(last)) = (branches.first(), branches.last()) else {
        return;
    };
    if first.is_else || first.start == marks.len() {
        return;
    }
    let ends = branches[1..].iter().map(|it| it.start).chain([marks.len()]);
    let ranges: Vec<_> = branches
        .iter()
        .zip(ends)
        .map(|(it, end)| it.start..end)
        .collect();
    let may_start_statement = marks[..first.start].last().is_none_or(|before| {
        ends_statement(before)
            || before.is(b'{')
            || before.is(b')')
            || matches!(before.class, Class::Keyword(Role::Else | Role::Do))
    });
    if may_start_statement
        && !is_before_else
        && ranges.iter().all(|it| is_whole(&marks[it.clone()]))
    {
        let old = marks.split_off(first.start);
        let ready = |role, span| Mark::new(Class::Ready(role), span);
        let at = |offset| Span::new(offset, offset);
        marks.push(ready(
            Role::Open(Braces::Added),
            at(first.directive.start()),
        ));
        for (index, (branch, range)) in branches.iter().zip(ranges).enumerate() {
            let (before, after) = (at(branch.directive.start()), at(branch.directive.end()));
            if index > 0 {
                marks.extend(
                    [Role::Close(Braces::Added), Role::Else].map(|role| ready(role, before)),
                );
            }
            marks.extend((!branch.is_else).then(|| ready(Role::BuildIf, branch.directive)));
            marks.push(ready(Role::Open(Braces::Added), after));
            marks.extend(&old[range.start - first.start..range.end - first.start]);
        }
        marks.extend([ready(Role::Close(Braces::Added), at(endif.end())); 2]);
        return;
    }

    let has_statements = marks[first.start..].iter().any(|mark| {
        mark.is(b'{') || mark.is(b'}') || matches!(mark.class, Class::Keyword(_) | Class::Ready(_))
    }) || ranges.iter().any(|range| {
        marks[range.clone()]
            .iter()
            .rev()
            .skip(1)
            .any(|mark| mark.is(b';'))
    });
    let keywords = |range: &Range<usize>| {
        let classes = marks[range.clone()].iter().map(|it| it.class);
        classes
            .filter(|it| matches!(it, Class::Keyword(_)))
            .collect::<Vec<_>>()
    };
    let kept = keywords(&(last.start..marks.len()));
    let has_other_flow = ranges
        .iter()
        .map(keywords)
        .any(|it| !it.is_empty() && it != kept);
    for mark in &mut marks[first.start..last.start] {
        mark.class = match mark.class {
            Class::Sign(b';' | b'{' | b'}') | Class::Ready(_) if has_statements => {
                Class::Sign(b';')
            }
            Class::Sign(b'&') | Class::Name(_) | Class::Assign | Class::Step => mark.class,
            Class::Keyword(_) if has_other_flow => Class::Name(NameKey::UNORDERED),
            _ => Class::Other,
        };
    }
    if has_statements {
        marks[first.start..]
            .iter_mut()
            .for_each(|mark| mark.is_optional = true);
        if first.start < last.start {
            let end = marks[last.start - 1].span.end();
            marks.insert(
                last.start,
                Mark::new(Class::Sign(b';'), Span::new(end, end)),
            );
        }
    } else {
        // The statement then holds the whole conditional, and has a variant for each branch.
        marks[first.start].span = marks[first.start].span.to(first.directive);
    }
}

fn ends_statement(mark: &Mark) -> bool {
    matches!(
        mark.class,
        Class::Sign(b';' | b'}' | b':') | Class::Ready(_)
    )
}

/// Whether a branch is a run of statements.
fn is_whole(branch: &[Mark]) -> bool {
    let depth = branch.iter().try_fold(0, |depth, mark| {
        Some(depth + mark.nesting()).filter(|it| *it >= 0)
    });
    depth == Some(0)
        && branch.last().is_none_or(ends_statement)
        && branch
            .first()
            .is_none_or(|first| first.class != Class::Keyword(Role::Else))
}
