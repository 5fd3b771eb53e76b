//! The faults of `=encoding` commands. The text was decoded before: see `decode`.
//!
//! Pod::Simple acts on an `=encoding` line as soon as it reads it, wherever it stands, and checks
//! the paragraph only when that ends. Both steps are here, so that the same faults are found.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::ProblemKind;
use super::builder::Builder;
use super::charset::{self, Charset};
use super::text::Slice;
use crate::source::{Source, Span};

pub(super) struct Declarations<'s> {
    source: &'s Source,
    /// The name of the encoding in force.
    current: Option<&'s str>,
    /// The outcome of an `=encoding` line whose paragraph has not ended.
    pending: Option<Result<(), ProblemKind>>,
}

/// The name on a well-formed `=encoding` line.
pub(super) fn declared_name(line: &str) -> Option<&str> {
    let rest = line.strip_prefix("=encoding")?;
    let name = rest.strip_prefix(char::is_whitespace)?.trim();
    (!name.is_empty() && !name.contains(char::is_whitespace)).then_some(name)
}

impl<'s> Declarations<'s> {
    pub fn new(source: &'s Source) -> Self {
        let is_known = source.has_byte_order_mark() || is_utf16(source);
        Self {
            source,
            current: is_known.then(|| source.encoding().name()),
            pending: None,
        }
    }

    /// Notes a line that may be the first to need an encoding.
    pub fn see_text(&mut self, line: Slice<'s>, out: &mut Builder) {
        if self.current.is_some() || line.text.is_ascii() {
            return;
        }
        let is_utf8 = self.source.encoding() == UTF_8;
        let guess = if is_utf8 { "UTF-8" } else { "CP1252" };
        self.current = Some(guess);
        let rest = line.skip(line.text.bytes().take_while(u8::is_ascii).count());
        let length = rest.text.bytes().take_while(|b| !b.is_ascii()).count();
        let span = rest.take(length).span();
        out.report(ProblemKind::UndeclaredEncoding(guess), span);
    }

    /// Notes a line that may declare the encoding.
    pub fn see_command(&mut self, line: Slice<'s>, out: &mut Builder) {
        let Some(name) = declared_name(line.text) else {
            return;
        };
        let outcome = match self.current {
            // An editor that saves as UTF-16 leaves the old declaration in place.
            Some(_) if is_utf16(self.source) => Ok(()),
            Some(current) if charset::squeeze(current) == charset::squeeze(name) => Ok(()),
            Some(current) => Err(ProblemKind::ConflictingEncoding {
                found: name.to_owned(),
                current: current.to_owned(),
            }),
            None if Charset::named(name).is_some() => Ok(()),
            None => {
                let span = line.split_word().1.trim().span();
                out.report(ProblemKind::UnsupportedEncoding(name.to_owned()), span);
                Err(ProblemKind::IgnoredEncoding(name.to_owned()))
            }
        };
        self.current.get_or_insert(name);
        if self.pending.replace(outcome).is_some() {
            out.report(ProblemKind::RepeatedEncoding, line.trim().span());
        }
    }

    /// Notes the end of an `=encoding` paragraph.
    pub fn settle(&mut self, paragraph: Span, out: &mut Builder) {
        let outcome = self.pending.take();
        if let Err(problem) = outcome.unwrap_or(Err(ProblemKind::BadEncodingCommand)) {
            out.report(problem, paragraph);
        }
    }
}

pub(super) fn is_utf16(source: &Source) -> bool {
    [UTF_16LE, UTF_16BE].contains(&source.encoding())
}
