//! The part of the outline pass that reads directives and follows `#if`.

use std::borrow::Cow;

use super::build::{Builder, Conditional};
use super::marks::Within;
use super::{Directive, DirectiveKind, name_key};
use crate::c::characters::{self, is_blank, name_at, skip_splices, spaces_from, splice_start};
use crate::source::Span;

impl<'a> Builder<'a> {
    /// Reads the directive that the `#` at `hash` may start, and gives the offset to go on from.
    pub fn read_directive(&mut self, hash: usize) -> usize {
        if !self.starts_line(hash) {
            return hash + 1;
        }
        let (keyword, word) = self.next_word(hash + 1);
        let mut operand = word.end();
        let kind = match &*keyword {
            "if" | "ifdef" | "ifndef" => DirectiveKind::If { next: None },
            "else" | "elif" | "elifdef" | "elifndef" => DirectiveKind::Else { next: None },
            "endif" => DirectiveKind::Endif,
            _ if self.dead_since.is_some() => DirectiveKind::Other,
            "include" | "include_next" | "import" => DirectiveKind::Include,
            keyword @ ("define" | "undef") => {
                let (spelling, name) = self.next_word(operand);
                operand = name.end();
                let key = name_key(&spelling);
                self.outline
                    .macro_keys
                    .push((key, self.outline.directives.len() as u32));
                match keyword {
                    "define" => DirectiveKind::Define { name },
                    _ => DirectiveKind::Undefine { name },
                }
            }
            _ => DirectiveKind::Other,
        };
        let end = self.read_operand(operand, kind);
        let span = Span::new(hash, end);
        let operand = word.end() as u32;
        let index = self.outline.directives.len();
        self.outline.directives.push(Directive {
            branch_distance: self.conditionals.last().map_or(0, |it| index - it.branch) as u32,
            span,
            operand,
            kind,
        });
        match kind {
            DirectiveKind::If { .. } => self.open_conditional(),
            DirectiveKind::Else { .. } => self.switch_branch(),
            DirectiveKind::Endif => self.close_conditional(),
            DirectiveKind::Define { .. } | DirectiveKind::Include if self.depth == 0 => {
                self.head_start = end;
            }
            _ => {}
        }
        if kind == DirectiveKind::Include {
            self.outline.includes.push(span);
        }
        end
    }

    /// Whether only blanks and comments precede `at` on its line.
    fn starts_line(&self, mut at: usize) -> bool {
        let mut comments = self.outline.comments.iter().rev();
        loop {
            match self.bytes[..at] {
                [] => return true,
                [.., b'\n'] => match splice_start(self.bytes, at) {
                    Some(start) => at = start,
                    None => return true,
                },
                [.., byte] if is_blank(byte) => at -= 1,
                _ => match comments.next() {
                    Some(comment) if comment.end() == at => at = comment.start(),
                    _ => return false,
                },
            }
        }
    }

    /// The name that comes next on this line, which may be empty.
    #[inline(always)]
    fn next_word(&mut self, mut at: usize) -> (Cow<'a, str>, Span) {
        loop {
            at += spaces_from(self.bytes, at);
            match self.bytes[at..] {
                [byte, ..] if is_blank(byte) => at += 1,
                [b'\\', ..] if skip_splices(self.bytes, at) > at => {
                    at = skip_splices(self.bytes, at)
                }
                [b'/', b'*', ..] => at = self.skip_comment(at),
                _ => {
                    let (word, end) = name_at(self.text, at);
                    return (word, Span::new(at, end));
                }
            }
        }
    }

    /// Reads to the end of the directive. Only a macro's body is code; the rest may be prose.
    fn read_operand(&mut self, start: usize, kind: DirectiveKind) -> usize {
        let is_code = matches!(kind, DirectiveKind::Define { .. });
        let mut from = start;
        loop {
            let Some(at) = self.marks.next(from, Within::Directive) else {
                break self.bytes.len();
            };
            from = at + 1;
            match self.bytes[at] {
                b'\n' if splice_start(self.bytes, from).is_none() => break at,
                b'\n' => {}
                b'/' => from = self.skip_comment(at),
                b'"' | b'\'' if is_code => from = self.skip_text(at),
                b'"' => from = characters::string_end(self.bytes, at).offset(),
                _ => {}
            }
        }
    }

    fn open_conditional(&mut self) {
        let index = self.outline.directives.len() - 1;
        self.conditionals.push(Conditional {
            first: index,
            branch: index,
            depth: self.depth,
            is_in_dead_code: self.dead_since.is_some(),
        });
        self.enter_branch(index);
    }

    fn switch_branch(&mut self) {
        let Some(mut conditional) = self.leave_branch() else {
            return;
        };
        // Each branch starts from the same braces, whatever the one before it opened or closed.
        self.depth = conditional.depth;
        conditional.branch = self.outline.directives.len() - 1;
        self.enter_branch(conditional.branch);
        self.conditionals.push(conditional);
    }

    fn close_conditional(&mut self) {
        if let Some(conditional) = self.leave_branch() {
            self.is_uneven |= self.depth > 0 && self.depth != conditional.depth;
        }
    }

    fn enter_branch(&mut self, index: usize) {
        let directive = &self.outline.directives[index];
        let condition = &self.text[directive.operand as usize..directive.span.end()];
        if self.dead_since.is_none() && is_never(condition) {
            self.dead_since = Some(directive.span.end());
        }
    }

    /// Ends the present branch at the directive that was read last.
    fn leave_branch(&mut self) -> Option<Conditional> {
        let conditional = self.conditionals.pop()?;
        let index = self.outline.directives.len() - 1;
        if let DirectiveKind::If { next } | DirectiveKind::Else { next } =
            &mut self.outline.directives[conditional.branch].kind
        {
            *next = Some(index as u32);
        }
        if !conditional.is_in_dead_code
            && let Some(start) = self.dead_since.take()
        {
            let end = self.outline.directives[index].span.start();
            self.outline.dead_code.push(Span::new(start, end));
        }
        Some(conditional)
    }

    /// The open `#if` that hides the rest of the file, if one does.
    pub fn unclosed_conditional(&self) -> Option<Span> {
        self.dead_since?;
        let mut open = self.conditionals.iter().rev();
        let culprit = open.find(|conditional| !conditional.is_in_dead_code)?;
        Some(self.outline.directives[culprit.first].span)
    }
}

/// Whether a condition is `0`, perhaps in parentheses or followed by `&&`.
fn is_never(condition: &str) -> bool {
    let Some(rest) = condition
        .trim_start_matches([' ', '\t', '('])
        .strip_prefix('0')
    else {
        return false;
    };
    let rest = rest.trim_start_matches([' ', '\t', ')']);
    let is_alone = rest.is_empty() || rest.starts_with("/*") || rest.starts_with("//");
    let may_be_revived = rest.contains("||") || rest.contains('?') && !is_alone;
    (is_alone || rest.starts_with("&&")) && !may_be_revived
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_sure_zero_is_never_true() {
        for condition in [" 0", " (0) /* why? */", " 0 && defined(A)"] {
            assert!(is_never(condition), "{condition}");
        }
        for condition in [" 01", " 0 || A", " 0 && A || B", " 0 == A", " A"] {
            assert!(!is_never(condition), "{condition}");
        }
    }
}
