//! `=begin`, `=end` and `=for`.

use super::blocks::{Container, Parser};
use super::paragraphs::Paragraph;
use super::text::Slice;
use super::{NodeKind, ProblemKind, Region};

impl<'s> Parser<'s> {
    pub(super) fn begin(&mut self, begin: Paragraph<'s>) {
        if let Some((target, rest)) = self.target("begin", begin) {
            let title = rest.trim().text.replace('\n', " ");
            self.open_region(target, (!title.is_empty()).then_some(title), begin);
        }
    }

    /// `=for`, which is a region of one paragraph.
    pub(super) fn short_region(&mut self, command: Paragraph<'s>) {
        if let Some((target, rest)) = self.target("for", command) {
            self.open_region(target, None, command);
            self.paragraph(rest.trim_line_start(), command.span());
            self.pop_at(command);
        }
    }

    pub(super) fn end(&mut self, end: Paragraph<'s>) {
        let Some((target, rest)) = self.target("end", end) else {
            return;
        };
        let rest = rest.trim();
        if !rest.is_empty() {
            return self.out.report(ProblemKind::TextAfterEnd, rest.span());
        }
        let problem = match self.innermost() {
            Some(Container::Region(open)) if open.target == target => {
                return self.close_region(end);
            }
            Some(Container::Region(open)) => ProblemKind::MismatchedEnd {
                found: target.to_owned(),
                open: open.target.clone(),
            },
            _ => ProblemKind::StrayEnd(target.to_owned()),
        };
        self.out.report(problem, end.span());
    }

    /// Whether the innermost region holds data.
    pub(super) fn is_in_data(&self) -> bool {
        let region = self
            .frames
            .iter()
            .rev()
            .find_map(|frame| match &frame.container {
                Container::Region(region) => Some(region),
                Container::List(_) => None,
            });
        region.is_some_and(|region| !region.holds_pod())
    }

    /// The format that a command names, and what follows that.
    fn target(
        &mut self,
        name: &'static str,
        command: Paragraph<'s>,
    ) -> Option<(&'s str, Slice<'s>)> {
        let (target, rest) = command.content().split_word();
        if target.is_empty() {
            let problem = ProblemKind::MissingTarget(name);
            self.out.report(problem, command.span());
            return None;
        }
        Some((target.text, rest))
    }

    fn close_region(&mut self, end: Paragraph<'s>) {
        if let Some(frame) = self.frames.last()
            && let NodeKind::Region(region) = self.out.kind_mut(frame.node)
        {
            region.end = Some(end.span());
        }
        self.pop_at(end);
    }

    fn open_region(&mut self, target: &str, title: Option<String>, command: Paragraph<'s>) {
        let target = target.to_owned();
        let region = Region {
            target,
            title,
            end: None,
        };
        let node = NodeKind::Region(Box::new(region.clone()));
        self.push(Container::Region(region), node, command.first_line());
    }
}
