//! C that is written as a Perl string in double quotes, as the code of a typemap is.
//!
//! `\"` becomes a quote. What Perl would put in becomes a name that nothing defines, so
//! `\"$var is odd\"` is read as `"" $$ " is odd"`, which is `%s is odd`.

use crate::c::characters::is_name_byte;

/// A `${` that is not closed within this many bytes is taken as it stands.
const LONGEST_BLOCK: usize = 4096;

/// What the C that has been written so far leaves open.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Nothing,
    /// A string or a character constant, by its quote.
    Literal(u8),
    /// The same, just after a backslash.
    Escape(u8),
    /// By the offset of its slash.
    Comment(usize),
    LineComment,
}

struct Writer {
    c: Vec<u8>,
    open: Open,
}

/// The C that `perl` stands for, with the same length. Its last newline becomes the semicolon that
/// xsubpp would add, unless it is needed to end something.
pub(super) fn interpolate(perl: &[u8]) -> Vec<u8> {
    let mut writer = Writer {
        c: Vec::with_capacity(perl.len()),
        open: Open::Nothing,
    };
    let mut at = 0;
    while at < perl.len() {
        if let Some(length) = value_length(&perl[at..]) {
            writer.write_value(&perl[at..at + length], at + length);
            at += length;
        } else if let [b'\\', escaped @ 0..0x80, ..] = perl[at..] {
            writer.write_escaped(escaped);
            at += 2;
        } else if perl[at..] == *b"\n" && writer.open == Open::Nothing {
            writer.write(b';');
            at += 1;
        } else {
            if writer.must_be_in_place(perl[at]) {
                writer.c.resize(at, b' ');
            }
            writer.write(perl[at]);
            at += 1;
        }
        writer.catch_up(at);
    }
    // A comment that is never closed must not hide the entries that follow.
    if let Open::Comment(start) = writer.open {
        writer.c.truncate(start);
    }
    writer.c.resize(perl.len(), b' ');
    writer.c
}

/// The length of the `$name`, `${ ... }` or `@{ ... }` that `perl` starts with.
fn value_length(perl: &[u8]) -> Option<usize> {
    match perl {
        [b'$' | b'@', b'{', ..] => {
            let mut depth = 0usize;
            let closer = perl.iter().take(LONGEST_BLOCK).position(|&byte| {
                depth += usize::from(byte == b'{');
                depth -= usize::from(byte == b'}');
                byte == b'}' && depth == 0
            });
            Some(closer? + 1)
        }
        [b'$', name @ ..] => {
            let is_named = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
            // Those that xsubpp sets are all long enough to make room for two quotes.
            Some(1 + name.iter().take_while(is_named).count()).filter(|&length| length > 2)
        }
        _ => None,
    }
}

impl Writer {
    fn write(&mut self, byte: u8) {
        self.open = match (self.open, self.c.as_slice(), byte) {
            (Open::Nothing, _, b'"' | b'\'') => Open::Literal(byte),
            (Open::Nothing, [.., b'/'], b'*') => Open::Comment(self.c.len() - 1),
            (Open::Nothing, [.., b'/'], b'/') => Open::LineComment,
            (Open::Comment(start), [.., b'*'], b'/') if self.c.len() > start + 2 => Open::Nothing,
            (Open::LineComment | Open::Literal(_), _, b'\n') => Open::Nothing,
            (Open::Literal(quote), _, _) if byte == quote => Open::Nothing,
            (Open::Literal(quote), _, b'\\') => Open::Escape(quote),
            (Open::Escape(quote), _, _) => Open::Literal(quote),
            (open, _, _) => open,
        };
        self.c.push(byte);
    }

    /// Writes what Perl makes of a backslash and this byte.
    fn write_escaped(&mut self, byte: u8) {
        match (self.open, byte) {
            // Perl's `\n` and `\x41` mean what C's do.
            (Open::Literal(_), _) if byte.is_ascii_alphanumeric() => {
                self.write(b'\\');
                self.write(byte);
            }
            (_, b'n') => self.write(b'\n'),
            (_, b't') => self.write(b'\t'),
            _ => self.write(byte),
        }
    }

    /// Writes something unknown in the place of `perl`, up to the offset `end`.
    fn write_value(&mut self, perl: &[u8], end: usize) {
        match self.open {
            Open::Literal(b'"') => {
                self.c.push(b'"');
                self.c.resize(end - 1, b'$');
                self.c.push(b'"');
            }
            Open::Nothing if perl[1] != b'{' => self.c.extend(perl),
            Open::Nothing if self.may_hold_calls(perl) => self.write_block(perl),
            _ => self.c.resize(end, b'$'),
        }
    }

    /// Keeps the names and the calls in a block of Perl, which may choose between pieces of C. Any
    /// of those calls is then seen, with arguments that are unknown.
    fn write_block(&mut self, block: &[u8]) {
        let kept = |&byte: &u8| match byte {
            b'(' | b')' | b',' => byte,
            _ if byte.is_ascii() && is_name_byte(byte) => byte,
            _ => b' ',
        };
        self.c.extend(b"( ");
        self.c.extend(block[2..block.len() - 1].iter().map(kept));
        self.c.push(b')');
    }

    /// Whether a block has whole pairs of parentheses, and is no part of a name.
    fn may_hold_calls(&self, block: &[u8]) -> bool {
        let follows_name = self.c.last().is_some_and(|&byte| is_name_byte(byte));
        !follows_name && block.contains(&b'(') && is_balanced(block)
    }

    /// Whether staying behind at this byte could make a token end in the middle of a character: it
    /// ends a string that is not closed, or shows an apostrophe to be prose.
    fn must_be_in_place(&self, byte: u8) -> bool {
        byte == b'\n' || !byte.is_ascii() && self.open != Open::Literal(b'"')
    }

    /// Fills the room that escapes have left, so that no token strays from its place. Inside a
    /// literal only a splice means nothing, so there it may stay one byte behind.
    fn catch_up(&mut self, offset: usize) {
        match self.open {
            Open::Literal(_) | Open::Escape(_) if self.c.len() + 2 <= offset => {
                self.c.extend(b"\\\n");
            }
            Open::Literal(_) | Open::Escape(_) => {}
            _ => self.c.resize(offset, b' '),
        }
    }
}

fn is_balanced(text: &[u8]) -> bool {
    let depth = text.iter().try_fold(0usize, |depth, byte| match byte {
        b'(' => Some(depth + 1),
        b')' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}
