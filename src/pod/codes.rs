//! Matches the brackets of the formatting codes in one paragraph.

use super::builder::Builder;
use super::extend::{Extension, Meanings, Standard};
use super::text::Slice;
use super::{MAX_DEPTH, ProblemKind};
use crate::source::Span;

/// Text or a code, before links and escapes are resolved.
///
/// A `>` that closes nothing is a piece of its own. That matters in links, whose forms
/// Pod::Simple tells apart piece by piece.
#[derive(Clone, Debug)]
pub(super) enum Piece<'s> {
    Text(Slice<'s>),
    Code(Code<'s>),
}

#[derive(Clone, Debug)]
pub(super) struct Code<'s> {
    pub meaning: Standard,
    pub span: Span,
    pub content: Vec<Piece<'s>>,
}

impl<'s> Piece<'s> {
    pub fn text(&self) -> Option<Slice<'s>> {
        match self {
            Self::Text(text) => Some(*text),
            Self::Code(_) => None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.text().is_some_and(Slice::is_empty)
    }
}

/// Whether a code holds nothing at all.
pub(super) fn is_empty(content: &[Piece<'_>]) -> bool {
    content.len() <= 1 && content.iter().all(Piece::is_empty)
}

/// A code whose closing bracket has not come yet.
struct Opener {
    letter: char,
    span: Span,
    brackets: usize,
    depth: usize,
    /// Where its content starts in the list of pieces.
    first_piece: usize,
}

struct Matcher<'s, 'a> {
    meanings: &'a Meanings,
    out: &'a mut Builder,
    pieces: Vec<Piece<'s>>,
    open: Vec<Opener>,
    /// The text that is not yet in a piece.
    rest: Slice<'s>,
}

/// The pieces of `text`, which has no white space at its ends.
pub(super) fn split<'s>(text: Slice<'s>, meanings: &Meanings, out: &mut Builder) -> Vec<Piece<'s>> {
    let mut matcher = Matcher {
        meanings,
        out,
        pieces: Vec::new(),
        open: Vec::new(),
        rest: text,
    };
    for at in memchr::memchr2_iter(b'<', b'>', text.text.as_bytes()) {
        // The earlier brackets of a run have dealt with the later ones.
        if let Some(at) = (text.start + at).checked_sub(matcher.rest.start) {
            matcher.bracket(at);
        }
        if let Some(opener) = matcher.open.last().filter(|last| last.depth > MAX_DEPTH) {
            out.report(ProblemKind::TooDeep("formatting codes"), opener.span);
            return vec![Piece::Text(text)];
        }
    }
    matcher.finish()
}

impl<'s> Matcher<'s, '_> {
    /// Deals with the bracket at the offset `at` of the rest.
    fn bracket(&mut self, at: usize) {
        match self.rest.text.as_bytes()[..=at] {
            [.., letter @ b'A'..=b'Z', b'<'] => self.opening(letter.into(), at - 1),
            [.., b'>'] => self.closing(at),
            _ => {}
        }
    }

    fn opening(&mut self, mut letter: char, at: usize) {
        self.keep(at);
        let run = self.run_of(b'<', 1);
        let after = self.rest.skip(1 + run);
        let is_multiple = run > 1 && after.text.starts_with(char::is_whitespace);
        let brackets = if is_multiple { run } else { 1 };
        let span = self.rest.take(1 + brackets).span();
        self.rest = if is_multiple {
            after.trim_start()
        } else {
            self.rest.skip(2)
        };
        if letter == 'L' && self.open.iter().any(|opener| opener.letter == 'L') {
            self.out.report(ProblemKind::NestedLink, span);
            letter = 'X';
        }
        let outer_depth = self.open.last().map_or(0, |outer| outer.depth);
        self.open.push(Opener {
            depth: outer_depth + self.meanings.levels(letter),
            letter,
            span,
            brackets,
            first_piece: self.pieces.len(),
        });
    }

    fn closing(&mut self, at: usize) {
        let space = self.rest.text[..at].trim_end().len();
        let run = if space < at { self.run_of(b'>', at) } else { 1 };
        let needed = self.open.last().map(|opener| opener.brackets);
        if run > 1 {
            self.keep(space);
        }
        // What is left before the bracket: after the step above, only white space.
        let before = if run > 1 { at - space } else { at };
        match needed {
            Some(1) => {
                self.keep(before);
                self.close(1);
            }
            Some(brackets) if brackets <= run => self.close(before + brackets),
            _ => {
                self.keep(before);
                self.keep(run);
            }
        }
    }

    fn run_of(&self, bracket: u8, from: usize) -> usize {
        let bytes = self.rest.text[from..].bytes();
        bytes.take_while(|&byte| byte == bracket).count()
    }

    /// Makes a piece of the next `length` bytes.
    fn keep(&mut self, length: usize) {
        if length > 0 {
            self.pieces.push(Piece::Text(self.rest.take(length)));
            self.rest = self.rest.skip(length);
        }
    }

    /// Ends the innermost code with the next `length` bytes.
    fn close(&mut self, length: usize) {
        let Some(opener) = self.open.pop() else {
            return;
        };
        if self.pieces.len() == opener.first_piece {
            self.pieces.push(Piece::Text(self.rest.take(0)));
        }
        self.rest = self.rest.skip(length);
        let span = Span::new(opener.span.start(), self.rest.start);
        if let Some(meaning) = Standard::of(opener.letter) {
            return self.wrap(opener.first_piece, meaning, span);
        }
        match self.meanings.of(opener.letter) {
            None => self
                .out
                .report(ProblemKind::UnknownCode(opener.letter), span),
            Some(Extension::Dropped) => self.pieces.truncate(opener.first_piece),
            Some(Extension::StandIns(codes)) => {
                for &meaning in codes.iter().rev() {
                    self.wrap(opener.first_piece, meaning, span);
                }
            }
        }
    }

    fn wrap(&mut self, first_piece: usize, meaning: Standard, span: Span) {
        let content = self.pieces.split_off(first_piece);
        self.pieces.push(Piece::Code(Code {
            meaning,
            span,
            content,
        }));
    }

    fn finish(mut self) -> Vec<Piece<'s>> {
        self.keep(self.rest.text.len());
        if let Some(outermost) = self.open.first() {
            let problem = ProblemKind::UnclosedCode(outermost.letter);
            self.out.report(problem, outermost.span);
        }
        while !self.open.is_empty() {
            self.close(0);
        }
        drop_null_codes(&mut self.pieces, self.out);
        self.pieces
    }
}

fn drop_null_codes(pieces: &mut Vec<Piece<'_>>, out: &mut Builder) {
    pieces.retain_mut(|piece| match piece {
        Piece::Text(_) => true,
        Piece::Code(code) if code.meaning == Standard::Null => {
            if !is_empty(&code.content) {
                out.report(ProblemKind::TextInNullCode, code.span);
            }
            false
        }
        Piece::Code(code) => {
            drop_null_codes(&mut code.content, out);
            true
        }
    });
}
