//! lex and flex: definitions, `%%`, rules, `%%`, and C.
//!
//! Definitions and patterns are wiped, and each action becomes a block of its own, since actions
//! run in no set order.

use super::lines::{Line, lines_from, wipe};
use crate::c::characters::{character_end, comment_end, string_end};

/// A pattern that has not ended within this many bytes ends at its first white space, so that a
/// group which is never closed hides no action.
const LONGEST_PATTERN: usize = 4096;

pub(super) fn rewrite(text: &str, code: &mut [u8]) {
    let is_mark = |line: Line| line.text.starts_with("%%") || line.text.starts_with("%{");
    if !lines_from(text, 0).any(is_mark) {
        // Lisp, LLVM and dictionaries use the same extensions.
        return code.fill(b' ');
    }
    let mut reader = Reader {
        text,
        code,
        part: Part::Definitions,
        is_in_action: false,
    };
    let mut start = 0;
    while let Some(line) = Line::at(text, start).filter(|_| reader.part != Part::Code) {
        start = reader.read(line) + 1;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Definitions,
    /// Between the first `%%` and the first rule, where an indented line is still C.
    Prologue,
    Rules,
    Code,
}

struct Reader<'a> {
    text: &'a str,
    code: &'a mut [u8],
    part: Part,
    /// Whether the block of an action is open. The next thing to be wiped closes it, since the
    /// action's own line may end in a comment or a directive.
    is_in_action: bool,
}

impl Reader<'_> {
    /// Reads what starts on this line, and gives the offset of its last newline.
    fn read(&mut self, line: Line) -> usize {
        let words = line.text.trim_ascii_start();
        let first = line.end() - words.len();
        let is_c = words.is_empty()
            || words.starts_with("/*")
            || words.starts_with("//")
            || line.is_indented() && self.part != Part::Rules;
        if line.text.starts_with("%%") {
            self.wipe(line.start, line.end());
            self.part = match self.part {
                Part::Definitions => Part::Prologue,
                _ => Part::Code,
            };
            line.end()
        } else if words.starts_with("%{") {
            self.wipe(first, first + 2);
            self.read_to_percent_brace(first + 2)
        } else if is_c {
            self.end_of_c(first, Braces::Ignored)
        } else if self.part == Part::Definitions {
            self.read_definition(line)
        } else {
            self.part = Part::Rules;
            self.read_rule(first)
        }
    }

    fn read_definition(&mut self, line: Line) -> usize {
        let is_code_block = ["%top", "%class", "%init"].iter().any(|word| {
            let rest = line.text.strip_prefix(word);
            rest.is_some_and(|rest| rest.trim_ascii_start().starts_with('{'))
        });
        if let Some(brace) = line.text.find('{').filter(|_| is_code_block) {
            let brace = line.start + brace;
            let end = self.end_of_c(brace, Braces::Matched);
            self.wipe(line.start, brace + 1);
            return end;
        }
        // A comment that starts after an option may run on over several lines.
        let comment = line.text.find("/*").filter(|_| line.text.starts_with('%'));
        let end = comment.map_or(line.end(), |at| line.start + at);
        self.wipe(line.start, end);
        self.end_of_c(end, Braces::Ignored)
    }

    fn read_rule(&mut self, start: usize) -> usize {
        let end = pattern_end(self.text.as_bytes(), start);
        self.wipe(start, end);
        let rest = Line::at(self.text, end).map_or("", |line| line.text);
        let action = rest.trim_ascii_start();
        let first = end + rest.len() - action.len();
        if action.is_empty() || action.starts_with('|') {
            self.code[end..end + rest.len()].fill(b' ');
            return end + rest.len();
        }
        if !std::mem::replace(&mut self.is_in_action, true) {
            self.code[end] = b'{';
        }
        if action.starts_with("%{") {
            self.code[first..first + 2].fill(b' ');
            return self.read_to_percent_brace(first + 2);
        }
        self.end_of_c(first, Braces::Matched)
    }

    /// Passes the C of a `%{`, and the rest of the line that closes it.
    fn read_to_percent_brace(&mut self, start: usize) -> usize {
        let text = self.text.as_bytes();
        let mut at = start;
        while at < text.len() && !text[at..].starts_with(b"%}") {
            at = token_end(text, at);
        }
        if at < text.len() {
            self.wipe(at, at + 2);
        }
        self.end_of_c((at + 2).min(text.len()), Braces::Ignored)
    }

    /// The end of the first line from `at` that leaves nothing open.
    fn end_of_c(&self, mut at: usize, braces: Braces) -> usize {
        let (text, mut depth) = (self.text.as_bytes(), 0usize);
        while let Some(&byte) = text.get(at) {
            match byte {
                b'\n' if depth == 0 => break,
                b'{' if braces == Braces::Matched => depth += 1,
                b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            at = token_end(text, at);
        }
        at
    }

    /// Wipes what is not C, and ends the action or the declaration before it.
    fn wipe(&mut self, start: usize, end: usize) {
        let mark = if self.is_in_action { b'}' } else { b';' };
        if wipe(self.code, start..end, mark) {
            self.is_in_action = false;
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Braces {
    Matched,
    Ignored,
}

/// The offset after the comment, literal or byte of C at `at`.
fn token_end(text: &[u8], at: usize) -> usize {
    let end = match text[at] {
        b'/' => comment_end(text, at).map(|end| end.offset()),
        b'"' => Some(string_end(text, at).offset()),
        b'\'' => character_end(text, at),
        // A directive may go on over several lines.
        b'\\' if text.get(at + 1) == Some(&b'\n') => Some(at + 2),
        _ => None,
    };
    end.unwrap_or(at + 1)
}

/// The end of the pattern at `start`, with its start conditions: the first white space that is not
/// quoted, escaped, in a class or in a `(?x: )` group.
fn pattern_end(text: &[u8], start: usize) -> usize {
    let (mut at, mut loose_depth) = (conditions_end(text, start), 0usize);
    let near = &text[..text.len().min(start + LONGEST_PATTERN)];
    while let Some(&byte) = near.get(at) {
        at = match byte {
            _ if byte.is_ascii_whitespace() && loose_depth == 0 => return at,
            b'\\' if text.get(at + 1) != Some(&b'\n') => at + 2,
            b'"' => closing(text, at + 1, b'"'),
            b'[' => class_end(text, at),
            b'(' if loose_depth > 0 || opens_loose_group(&text[at..]) => {
                loose_depth += 1;
                at + 1
            }
            b')' => {
                loose_depth = loose_depth.saturating_sub(1);
                at + 1
            }
            b'/' if loose_depth > 0 => token_end(near, at),
            _ => at + 1,
        };
    }
    let space = text[start..].iter().position(u8::is_ascii_whitespace);
    space.map_or(text.len(), |space| start + space)
}

/// The end of a list such as `<A, B>`, or `start` if there is none.
fn conditions_end(text: &[u8], start: usize) -> usize {
    let is_listed = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_-*, \t".contains(byte);
    let length = text[start + 1..].iter().take_while(is_listed).count();
    match (text[start], text.get(start + 1 + length)) {
        (b'<', Some(b'>')) => start + length + 2,
        _ => start,
    }
}

/// Whether white space means nothing in this group, as in `(?x:a b)` and the comment `(?# a b)`.
fn opens_loose_group(text: &[u8]) -> bool {
    let rest = text.strip_prefix(b"(?").unwrap_or_default();
    let mut flags = rest.iter().take_while(|byte| b"isx#".contains(byte));
    flags.any(|flag| b"x#".contains(flag))
}

fn class_end(text: &[u8], bracket: usize) -> usize {
    let mut at = bracket + 1;
    for first in *b"^]" {
        at += usize::from(text.get(at) == Some(&first));
    }
    closing(text, at, b']')
}

/// The offset after the `closer` of a quoted text or a class, or else the end of the line.
fn closing(text: &[u8], mut at: usize, closer: u8) -> usize {
    loop {
        at += match text[at..] {
            [] | [b'\n', ..] => return at,
            [byte, ..] if byte == closer => return at + 1,
            [b'\\', next, ..] if next != b'\n' => 2,
            [b'[', b':', ref rest @ ..] if closer == b']' => {
                let is_name = |byte: &&u8| byte.is_ascii_alphabetic() || **byte == b'^';
                let name = rest.iter().take_while(is_name).count();
                if rest[name..].starts_with(b":]") {
                    name + 4
                } else {
                    1
                }
            }
            _ => 1,
        };
    }
}
