//! Noticing the marks that a merge leaves in a file.
//!
//! They can hide an entry, or make one of a line from either side, so what follows from reading
//! such a file would point away from the cause.

use super::{Source, Span};

/// The length of a mark, unless git is told to make them longer.
const MARK_LENGTH: usize = 7;

/// A merge conflict in a file that cannot be read with one.
#[derive(Debug, thiserror::Error, miette::Diagnostic)]
#[error("{file}:{line}: a merge conflict has not been resolved")]
#[diagnostic(help("keep what is right of each side, and delete the lines that mark them"))]
pub(crate) struct MergeConflict {
    file: String,
    line: usize,
}

impl Source {
    /// Fails if the file has a merge conflict.
    pub(crate) fn refuse_conflict(&self) -> Result<(), MergeConflict> {
        self.refuse_conflict_where(|_| true)
    }

    /// Fails if the file has a merge conflict whose span `matters`.
    pub(crate) fn refuse_conflict_where(
        &self,
        matters: impl Fn(Span) -> bool,
    ) -> Result<(), MergeConflict> {
        let mut from = 0;
        while let Some(conflict) = next_conflict(self.text(), from) {
            if matters(conflict) {
                let (file, line) = (self.name().to_owned(), self.line_of(conflict.start()));
                return Err(MergeConflict { file, line });
            }
            from = conflict.end();
        }
        Ok(())
    }
}

/// It takes all three marks: any one of them may be a rule or an underline.
fn next_conflict(text: &str, from: usize) -> Option<Span> {
    let start = next_mark(text, from, b'<')?;
    let end = next_mark(text, next_mark(text, start, b'=')?, b'>')?;
    Some(Span::new(start, end + MARK_LENGTH))
}

/// The offset of the next line that is a row of `sign`, with or without a label after it.
fn next_mark(text: &str, from: usize, sign: u8) -> Option<usize> {
    let text = text.as_bytes();
    let is_mark = |&start: &usize| {
        let after = || text[start..].iter().find(|&&byte| byte != sign);
        (start == 0 || text[start - 1] == b'\n') && after().is_none_or(u8::is_ascii_whitespace)
    };
    memchr::memmem::find_iter(&text[from..], &[sign; MARK_LENGTH])
        .map(|offset| from + offset)
        .find(is_mark)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line_of_conflict(text: &str) -> Option<usize> {
        let result = Source::new("list", text).refuse_conflict();
        result.err().map(|conflict| conflict.line)
    }

    #[test]
    fn every_style_of_conflict_is_found() {
        for text in [
            "a\n<<<<<<< HEAD\nb\n=======\nc\n>>>>>>> topic\n",
            "a\r\n<<<<<<< ours\r\n||||||| base\r\nb\r\n=======\r\nc\r\n>>>>>>> theirs\r\n",
            "a\n<<<<<<<<<<<<<<<<\n================\n>>>>>>>>>>>>>>>>",
        ] {
            assert_eq!(line_of_conflict(text), Some(2), "{text}");
        }
    }

    #[test]
    fn rules_underlines_and_quoted_marks_are_no_conflict() {
        for text in [
            "Errors\n=======\n\n>>>>>>> a deep quote\n",
            "<<<<<<<<<<\nbanner\n>>>>>>>>>>\n",
            "  <<<<<<< HEAD\n  =======\n  >>>>>>> topic\n",
            "<<<<<<<x\n=======\n>>>>>>>\n",
        ] {
            assert_eq!(line_of_conflict(text), None, "{text}");
        }
    }
}
