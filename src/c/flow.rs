//! The little that is worked out about the order in which a function runs.

use super::File;
use super::mention::{Mention, Role};
use crate::source::Span;

/// The words that can carry a later assignment back to an earlier use.
const JUMP_WORDS: [&str; 4] = ["for", "while", "do", "goto"];

/// One use of a variable.
pub(super) struct Flow<'a> {
    pub file: &'a File,
    /// The function or macro that it is in.
    pub region: Span,
    pub at: usize,
}

impl Flow<'_> {
    /// The last assignment that every way to the use goes through.
    pub fn last_overwrite(&self, writes: &[&Mention]) -> Option<usize> {
        let certain = writes.iter().filter(|write| {
            matches!(
                write.role,
                Role::Assigns {
                    is_certain: true,
                    ..
                }
            )
        });
        let mut earlier = certain
            .map(|write| write.span.start())
            .filter(|&start| start < self.at);
        let last = earlier.rfind(|&start| {
            let block = self.file.outline.blocks_at(start).next();
            block.is_some_and(|block| block.contains(self.at))
        })?;
        (!self.has_way_in(last)).then_some(last)
    }

    /// Whether a directive, a label or a loop lies between `start` and the use.
    fn has_way_in(&self, start: usize) -> bool {
        let directives = &self.file.outline.directives;
        let passed =
            |offset| directives.partition_point(|directive| directive.span.start() < offset);
        let mut tokens = self
            .file
            .tokens_from(start)
            .take_while(|token| token.location.span.start() < self.at);
        let mut open_conditionals = 0;
        passed(start) != passed(self.at)
            || tokens.any(|token| {
                open_conditionals += i32::from(token.is("?")) - i32::from(token.is(":"));
                open_conditionals < 0 || JUMP_WORDS.contains(&&*token.text)
            })
    }

    /// Whether the use could run again after the code that follows it.
    pub fn may_come_back(&self) -> bool {
        JUMP_WORDS.iter().any(|word| {
            self.file
                .mentions(word, self.region.range())
                .next()
                .is_some()
        })
    }
}
