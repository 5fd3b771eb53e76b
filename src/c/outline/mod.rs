//! Where things are in a file, found quickly and without making tokens.

mod build;
mod directives;
mod marks;
mod xs;

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::characters::{is_blank, spaces_before, splice_start};
use super::problem::Problem;
use crate::source::Span;

/// Each `Vec` is in the order of the file.
#[derive(Debug, Default)]
pub(super) struct Outline {
    /// Comments, and the POD of an XS file.
    pub comments: Vec<Span>,
    /// Those of them that do not end in `/`, which are few in most C.
    pub line_comments: Vec<Span>,
    /// String literals and character constants.
    pub literals: Vec<Span>,
    pub directives: Vec<Directive>,
    /// For each `#define` and `#undef`, the [`name_key`] of its name and its index among the
    /// directives. The name is hashed here, while it is in the cache.
    pub macro_keys: Vec<(u32, u32)>,
    /// The `#include` lines among the directives.
    pub includes: Vec<Span>,
    /// The code under `#if 0`.
    pub dead_code: Vec<Span>,
    pub functions: Vec<Function>,
    /// The outermost braces that are no function's: the bodies of types, and initializers.
    pub data: Vec<Span>,
    /// Where each top-level declaration or function ends.
    pub boundaries: Vec<u32>,
    /// Where the `MODULE` line of an XS file starts.
    pub xs_section: Option<usize>,
    pub problems: Vec<Problem>,
}

#[derive(Debug)]
pub(super) struct Directive {
    /// From the `#` to the end of the last continuation line.
    pub span: Span,
    /// The end of the keyword.
    pub operand: u32,
    pub kind: DirectiveKind,
    /// How many directives back the branch of an `#if` starts that it is in, or 0 if it is in none.
    pub branch_distance: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DirectiveKind {
    Define {
        name: Span,
    },
    Undefine {
        name: Span,
    },
    Include,
    /// `#if`, `#ifdef` or `#ifndef`, with the index of the directive that ends its branch.
    If {
        next: Option<u32>,
    },
    /// `#elif` or `#else`, likewise.
    Else {
        next: Option<u32>,
    },
    Endif,
    Other,
}

/// An outermost block of code and what leads up to it, or an XSUB.
#[derive(Debug)]
pub(super) struct Function {
    pub head: Span,
    pub body: Span,
}

impl Outline {
    pub fn directive_at(&self, offset: usize) -> Option<&Directive> {
        item_at(&self.directives, offset, |directive| directive.span)
    }

    /// The directive that opens the branch which holds the one at `index`, and where that branch ends.
    pub fn branch_around(&self, index: usize) -> Option<(&Directive, usize)> {
        let distance = self.directives.get(index)?.branch_distance as usize;
        let start = self
            .directives
            .get(index - distance)
            .filter(|_| distance > 0)?;
        let (DirectiveKind::If { next } | DirectiveKind::Else { next }) = start.kind else {
            return None;
        };
        Some((start, self.directives[next? as usize].span.start()))
    }

    pub fn dead_code_at(&self, offset: usize) -> Option<Span> {
        item_at(&self.dead_code, offset, |&span| span).copied()
    }

    pub fn function_at(&self, offset: usize) -> Option<&Function> {
        item_at(&self.functions, offset, |function| function.body)
    }

    pub fn data_at(&self, offset: usize) -> Option<Span> {
        item_at(&self.data, offset, |&span| span).copied()
    }

    /// The comment or literal that holds `offset`.
    pub fn text_at(&self, offset: usize) -> Option<Span> {
        let holder = |spans| item_at(spans, offset, |&span| span).copied();
        holder(&self.comments).or_else(|| holder(&self.literals))
    }

    /// The end of the last token before `offset`. From inside a comment it does not leave that,
    /// or each `(` in a run of comments would be followed back through them all.
    pub fn token_end_before(&self, text: &[u8], mut offset: usize) -> usize {
        let from = offset;
        let comment_at = |comments, offset| {
            item_at(comments, offset, |&span| span).filter(|comment| comment.end() <= from)
        };
        while let Some(&byte) = text[..offset].last() {
            if byte == b'\n' {
                offset = splice_start(text, offset).unwrap_or(offset - 1);
            } else if is_blank(byte) {
                offset -= 1 + spaces_before(text, offset - 1);
            } else if let Some(comment) = match byte {
                b'/' => comment_at(&self.comments, offset - 1),
                _ => comment_at(&self.line_comments, offset - 1),
            } {
                offset = comment.start();
            } else {
                break;
            }
        }
        offset
    }
}

/// A hash of a name. Two names may have the same.
pub(super) fn name_key(name: &str) -> u32 {
    FxBuildHasher.hash_one(name) as u32
}

/// The item whose span holds `offset`, among items whose spans are in order and apart.
fn item_at<T>(items: &[T], offset: usize, span: impl Fn(&T) -> Span) -> Option<&T> {
    let has_started = |item: &T| span(item).start() <= offset;
    // While an outline is made, it is nearly always the last.
    let started = match items.last().is_some_and(has_started) {
        true => items.len(),
        false => items.partition_point(has_started),
    };
    items[..started]
        .last()
        .filter(|item| span(item).contains(offset))
}
