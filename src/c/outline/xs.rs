//! The part of the outline pass for what XS adds to C: POD, and XSUBs with no braces.

use super::build::Builder;
use crate::c::characters::{End, is_name_byte};
use crate::c::dialect::{is_module_line, pod_end, xs_section_start};
use crate::c::{Dialect, Fault};
use crate::source::Span;

impl Builder<'_> {
    /// Looks at the line that starts at `start`, and gives the offset to go on from.
    pub fn enter_xs_line(&mut self, start: usize) -> usize {
        if self.dialect != Dialect::Xs {
            return start;
        }
        let is_module = is_module_line(&self.text[start..]);
        if is_module || start == 0 && xs_section_start(self.text) == Some(0) {
            self.outline.xs_section.get_or_insert(start);
        }
        if let Some(end) = pod_end(self.text, start) {
            return self.skip_pod(start, end);
        }
        if is_module || self.starts_xsub(start) {
            self.close_all_blocks(start);
            self.open_function(start);
        }
        start
    }

    /// An XSUB starts in the first column, at the top or after a blank line.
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
        previous.is_none_or(|line| line.trim().is_empty())
    }

    fn skip_pod(&mut self, start: usize, end: End) -> usize {
        if let End::Unclosed(_) = end {
            self.report(Span::new(start, start + 1), Fault::UnclosedPod);
        }
        self.add_comment(Span::new(start, end.offset()));
        end.offset()
    }
}
