//! Where a quote ends, and where the values in it are.
//!
//! Perl finds the end of a quote before it looks inside. The grammar does both at once, and a
//! stray `$` or `@` can make it lose its place, so these rules have the last word.

use std::ops::Range;

use super::escape::{Escapes, Quoting, closing, without_indent};

/// The inside of the quote whose delimiter is at `at`.
pub(super) fn inside(text: &str, at: usize) -> Option<Range<usize>> {
    let open = text.get(at..)?.chars().next()?;
    let (start, close, mut depth) = (at + open.len_utf8(), closing(open), 0);
    let mut rest = text[start..].char_indices();
    while let Some((offset, character)) = rest.next() {
        if character == close {
            if depth == 0 {
                return Some(start..start + offset);
            }
            depth -= 1;
        } else if character == open {
            depth += 1;
        } else if character == '\\' {
            rest.next();
        }
    }
    None
}

/// The inside of the second part of an `s///` or a `tr///`, given that of the first.
pub(super) fn second_inside(text: &str, first: &Range<usize>) -> Option<Range<usize>> {
    let Some(mut rest) = text[first.end..].strip_prefix([')', ']', '}', '>']) else {
        return inside(text, first.end);
    };
    while let Some(comment) = rest.trim_start().strip_prefix('#')
        && !rest.starts_with('#')
    {
        rest = &comment[comment.find('\n')?..];
    }
    inside(text, text.len() - rest.trim_start().len())
}

/// The text of a here-document.
pub(super) struct Heredoc {
    pub body: Range<usize>,
    pub quoting: Quoting,
}

/// Finds the bodies of here-documents. Those that start on one line follow each other.
#[derive(Default)]
pub(super) struct Heredocs {
    /// The end of the line that started the last one, and the end of its terminator.
    last: (usize, usize),
    /// Whether one had no end, so that all the rest is its text.
    pub is_endless: bool,
}

impl Heredocs {
    /// The here-document whose token, such as `<<~"END"`, starts at `at`.
    pub fn read(&mut self, text: &str, at: usize) -> Option<Heredoc> {
        let spelled = text
            .get(at..)
            .filter(|_| !self.is_endless)?
            .strip_prefix("<<")?;
        let is_indented = spelled.starts_with('~');
        let spelled = spelled.trim_start_matches(['~', ' ', '\t']);
        let escapes = match spelled.starts_with(['\'', '\\']) {
            true => Escapes::None,
            false => Escapes::Double,
        };
        let bare = spelled.trim_start_matches('\\');
        let terminator = match spelled.starts_with(['"', '\'', '`']) {
            true => &spelled[inside(spelled, 0)?],
            false => &bare[..name_length(bare)],
        };
        let line_end = at + text[at..].find('\n')? + 1;
        let start = if self.last.0 == line_end {
            self.last.1
        } else {
            line_end
        };
        let mut end = start;
        for line in text[start..].split_inclusive('\n') {
            let margin = line.trim_end_matches('\n').strip_suffix(terminator);
            let is_margin =
                |margin: &&str| margin.is_empty() || is_indented && margin.trim_ascii().is_empty();
            if let Some(margin) = margin.filter(is_margin) {
                self.last = (line_end, end + line.len());
                let indent = margin.len().min(u16::MAX.into());
                let first = without_indent(&text[start..end], indent);
                return Some(Heredoc {
                    body: end - first.len()..end,
                    quoting: Quoting {
                        escapes,
                        indent: indent as u16,
                    },
                });
            }
            end += line.len();
        }
        self.is_endless = true;
        None
    }
}

/// Where the values are in a text that interpolates.
pub(super) fn values(text: &str) -> Vec<Range<usize>> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(offset) = text
        .as_bytes()
        .get(at..)
        .and_then(|rest| memchr::memchr3(b'\\', b'$', b'@', rest))
    {
        at += offset;
        let length = variable_length(&text[at..])
            .map(|length| length + subscripts_length(&text[at..], length))
            .or_else(|| named_character_length(&text[at..]));
        found.extend(length.map(|length| at..at + length));
        at += length.unwrap_or(if text[at..].starts_with('\\') { 2 } else { 1 });
    }
    found
}

/// The length of the name, with any packages, that starts `text`.
pub(crate) fn name_length(text: &str) -> usize {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let mut rest = text.trim_start_matches(is_word);
    while let Some(next) = rest
        .strip_prefix("::")
        .filter(|next| next.starts_with(is_word))
    {
        rest = next.trim_start_matches(is_word);
    }
    text.len() - rest.len()
}

/// `\N{NAME}` counts as a value, since only perl has the table of names.
fn named_character_length(text: &str) -> Option<usize> {
    let braced = text.strip_prefix("\\N")?;
    let is_named = braced.starts_with('{') && !braced.starts_with("{U+");
    is_named.then(|| "\\N".len() + bracketed_length(braced))
}

fn variable_length(text: &str) -> Option<usize> {
    let starts_name = |rest: &str| rest.starts_with(['{', '$']) || name_length(rest) > 0;
    let after_sigil = text.strip_prefix(['$', '@'])?;
    let is_scalar = text.starts_with('$');
    let rest = after_sigil
        .strip_prefix('#')
        .filter(|rest| is_scalar && starts_name(rest))
        .unwrap_or(after_sigil);
    let referent = rest.trim_start_matches('$');
    let rest = if starts_name(referent) {
        referent
    } else {
        rest
    };
    let length = match rest.chars().next()? {
        '{' => bracketed_length(rest),
        '0'..='9' if is_scalar => rest.bytes().take_while(u8::is_ascii_digit).count(),
        '0'..='9' => return None,
        _ if name_length(rest) > 0 => name_length(rest),
        '^' if is_scalar
            && rest[1..].starts_with(char::is_uppercase)
            && rest.is_char_boundary(2) =>
        {
            2
        }
        mark if is_scalar && mark.is_ascii_punctuation() && mark != '\\' => 1,
        _ => return None,
    };
    Some(text.len() - rest.len() + length)
}

/// A bracket that is never closed is an error, and takes all the rest with it.
fn bracketed_length(text: &str) -> usize {
    inside(text, 0).map_or(text.len(), |inside| inside.end + 1)
}

/// The length of the subscripts after a variable of the length `start`.
fn subscripts_length(text: &str, start: usize) -> usize {
    let (variable, mut rest) = text.split_at(start);
    // In `${name}[0]` the braces keep the name from what follows.
    let braced = variable[1..].strip_prefix('{');
    if braced.is_some_and(|name| name_length(name) + 1 == name.len()) {
        return 0;
    }
    loop {
        let next = rest.strip_prefix("->").unwrap_or(rest);
        let is_index = |index: &str| index.starts_with(['$', '-']) || name_length(index) > 0;
        let length = if next.starts_with('{') || next.strip_prefix('[').is_some_and(is_index) {
            Some(bracketed_length(next))
        } else {
            (rest.starts_with("->@*") || rest.starts_with("->$*")).then_some(2)
        };
        match length {
            Some(length) => rest = &next[length..],
            None => return text.len() - start - rest.len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_values(text: &str, expected: &[&str]) {
        let found: Vec<_> = values(text).into_iter().map(|range| &text[range]).collect();
        assert_eq!(found, expected);
    }

    #[test]
    fn a_value_takes_its_subscripts() {
        assert_values(
            "$a->{b}[0]->c $d[-1] @e{f} $g->@*",
            &["$a->{b}[0]", "$d[-1]", "@e{f}", "$g->@*"],
        );
        assert_values(
            "${a}[0] ${\\ b()} @{[ 1 ]} $$c{d}",
            &["${a}", "${\\ b()}", "@{[ 1 ]}", "$$c{d}"],
        );
    }

    #[test]
    fn punctuation_may_be_a_name() {
        assert_values(
            "$$ is $! in $^O, $1st $#a $A::b: $c::",
            &["$$", "$!", "$^O", "$1", "$#a", "$A::b", "$c"],
        );
    }

    #[test]
    fn some_sigils_are_text() {
        assert_values(r"\$a \@b @ 5$ @# \é $", &[]);
    }

    #[test]
    fn brackets_nest_in_a_quote() {
        let text = r"s{a{b}\}} # why
            <c>";
        let first = inside(text, 1).unwrap();
        assert_eq!(&text[first.clone()], r"a{b}\}");
        assert_eq!(&text[second_inside(text, &first).unwrap()], "c");
        assert_eq!(inside("'never", 0), None);
    }
}
