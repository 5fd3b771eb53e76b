//! The part of the outline pass for what XS adds to C: POD, and XSUBs with no braces.

use super::build::Builder;
use crate::c::characters::{is_name_byte, line_end};
use crate::c::{Dialect, Fault};
use crate::source::Span;

impl Builder<'_> {
    /// Looks at the line that starts at `start`, and gives the offset to go on from.
    pub fn enter_xs_line(&mut self, start: usize) -> usize {
        if self.dialect != Dialect::Xs {
            return start;
        }
        let line = &self.bytes[start..];
        if matches!(line, [b'=', letter, ..] if letter.is_ascii_alphabetic()) {
            return self.skip_pod(start);
        }
        let is_module = (line.strip_prefix(b"MODULE"))
            .is_some_and(|rest| rest.trim_ascii_start().starts_with(b"="));
        if is_module {
            self.outline.xs_section.get_or_insert(start);
        }
        if is_module || self.starts_xsub(start) {
            self.pop_all_blocks(start);
            self.push_block(start);
        }
        start
    }

    /// An XSUB starts in the first column, after a blank line or a directive.
    fn starts_xsub(&self, start: usize) -> bool {
        if self.outline.xs_section.is_none()
            || !self
                .bytes
                .get(start)
                .is_some_and(|&byte| is_name_byte(byte))
        {
            return false;
        }
        let mut earlier_lines = self.text[..start].lines().rev();
        let previous = earlier_lines.find(|line| !line.starts_with('#'));
        previous.is_some_and(|line| line.trim().is_empty())
    }

    fn skip_pod(&mut self, start: usize) -> usize {
        let pod = &self.text[start..];
        let cut = if pod.starts_with("=cut") {
            Some(0)
        } else {
            pod.find("\n=cut")
        };
        if cut.is_none() {
            self.report(Span::new(start, start + 1), Fault::UnclosedPod);
        }
        let end = cut.map_or(self.text.len(), |cut| line_end(self.bytes, start + cut + 1));
        self.add_comment(Span::new(start, end));
        end
    }
}
