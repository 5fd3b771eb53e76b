//! `/* diag_listed_as: TEXT */`, and the call that each belongs to.

use crate::c::{File, unsplice};
use crate::message::{Annotation, Message};
use crate::source::Span;

/// The most tokens between an annotation and its call.
const LONGEST_REACH: usize = 200;

/// An annotation in its file.
pub(super) struct Note {
    pub message: Message,
    pub span: Span,
    /// Where the next token starts.
    next: usize,
    /// The end of the statement that follows it. It reaches no further.
    reach: usize,
    /// Whether it is under `#if 0`.
    pub is_dead: bool,
}

impl Note {
    pub fn all_in(file: &File, keyword: &str) -> Vec<Self> {
        let mut annotations: Vec<Self> = Vec::new();
        for span in file.comments_starting_like(keyword) {
            let Some(text) = text_of(&unsplice(file.source.slice(span)), keyword) else {
                continue;
            };
            let (next, reach) = match annotations.last() {
                Some(above)
                    if file.text()[above.span.end()..span.start()]
                        .trim()
                        .is_empty()
                        && file.macro_body_at(above.span.start()).is_none() =>
                {
                    (above.next, above.reach)
                }
                _ => statement_after(file, span.end()),
            };
            annotations.push(Self {
                message: Message::new(text),
                span,
                next,
                reach,
                is_dead: file.is_dead(span.start()),
            });
        }
        annotations
    }

    pub fn is_skip(&self) -> bool {
        self.message.text() == Annotation::SKIP
    }

    /// Those of a file's that stand before the statement which holds `offset`.
    pub fn over(notes: &[Self], offset: usize) -> &[Self] {
        let begun = &notes[..notes.partition_point(|note| note.next <= offset)];
        let Some(last) = begun.last().filter(|last| offset < last.reach) else {
            return &[];
        };
        &begun[begun.partition_point(|note| note.next < last.next)..]
    }

    /// The index of its call among `calls`, which are in the order of the file.
    pub fn owner(&self, calls: &[Span]) -> Option<usize> {
        /// Calls do not nest deeper than this in real code.
        const MOST_ENCLOSING: usize = 16;
        let following = calls.partition_point(|call| call.start() < self.span.start());
        let next_call = calls.get(following).map(|call| call.start());
        if next_call == Some(self.next) {
            return Some(following);
        }
        let mut earlier = (0..following).rev().take(MOST_ENCLOSING);
        let enclosing = earlier.find(|&index| calls[index].contains(self.span.start()));
        enclosing.or(next_call
            .filter(|&start| start < self.reach)
            .map(|_| following))
    }
}

/// Where the first token after `offset` starts, and where its statement or `#define` ends.
fn statement_after(file: &File, offset: usize) -> (usize, usize) {
    let mut tokens = file.tokens_from(offset).peekable();
    let next = tokens
        .peek()
        .map_or(file.text().len(), |token| token.location.span.start());
    let reach = file.end_of_definition_after(offset).unwrap_or_else(|| {
        let statement = tokens.take_while(|token| !token.is(";") && !token.is("}"));
        statement
            .take(LONGEST_REACH)
            .last()
            .map_or(offset, |token| token.location.span.end())
    });
    (next, reach)
}

/// The text of a comment that starts with the keyword, on one line.
fn text_of(comment: &str, keyword: &str) -> Option<String> {
    let inside = match comment.strip_prefix("/*") {
        Some(block) => block.strip_suffix("*/")?.trim_start_matches('*'),
        None => comment.trim_start_matches('/'),
    };
    let mut lines = inside
        .lines()
        .map(str::trim)
        .enumerate()
        .map(|(index, line)| match line.strip_prefix('*') {
            // The stars down the side of a comment.
            Some(rest) if index > 0 && (rest.is_empty() || rest.starts_with(' ')) => {
                rest.trim_start()
            }
            _ => line,
        })
        .filter(|line| !line.is_empty());
    let first = lines.next()?.strip_prefix(keyword)?.strip_prefix(':')?;
    Some(
        std::iter::once(first)
            .chain(lines)
            .collect::<Vec<_>>()
            .join(" ")
            .trim()
            .to_owned(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_keyword_must_start_the_comment() {
        let text = |comment| text_of(comment, "as");
        assert_eq!(text("/* as: Too\n   * hot\n */").unwrap(), "Too hot");
        assert_eq!(text("// as: Cold").unwrap(), "Cold");
        assert_eq!(text("/* Write as: Cold */"), None);
    }
}
