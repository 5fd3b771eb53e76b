//! XS, as xsubpp reads it: C up to the first `MODULE` line, and then lines of its own.

use super::lines::{Line, lines_from, wipe};
use super::typemap;
use crate::c::characters::{End, is_name_byte};

/// The directives that xsubpp passes on. Any other line that starts with `#` is a comment.
const DIRECTIVES: [&str; 14] = [
    "if", "ifdef", "ifndef", "elif", "elifdef", "elifndef", "else", "endif", "define", "undef",
    "pragma", "error", "warning", "ident",
];
/// The keywords of XS that nobody would use as a label in C.
const SURE_KEYWORDS: [&str; 9] = [
    "BOOT",
    "CODE",
    "C_ARGS",
    "INCLUDE",
    "POSTCALL",
    "PPCODE",
    "PREINIT",
    "PROTOTYPE",
    "TYPEMAP",
];

/// What an `INCLUDE:` or `INCLUDE_COMMAND:` line takes more XS from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Included<'a> {
    /// By its path from the folder of the outermost XS file.
    File(&'a str),
    /// The output of a command.
    Command(&'a str),
}

/// A piece of the XS section.
enum Item<'a> {
    /// With its continuation lines.
    Line(Line<'a>),
    /// A `TYPEMAP: <<END`, and the line that ends it.
    Typemap(Line<'a>, Line<'a>),
}

pub(super) fn rewrite(text: &str, code: &mut [u8]) {
    for item in items(text) {
        match item {
            // An empty directive is passed over as a comment is, and is no blank line.
            Item::Line(line) if is_comment(line.text) || included(line.text).is_some() => {
                wipe(code, line.range(), b'#');
            }
            Item::Line(_) => {}
            Item::Typemap(first, last) => {
                wipe(code, first.range(), b' ');
                let closer = typemap::rewrite(&text[..last.start], first.end() + 1, code);
                wipe(code, last.range(), closer);
            }
        }
    }
}

/// What this XS includes, each with the offset of its line.
pub(crate) fn xs_includes(text: &str) -> impl Iterator<Item = (usize, Included<'_>)> {
    items(text).filter_map(|item| match item {
        Item::Line(line) => Some((line.start, included(line.text)?)),
        Item::Typemap(..) => None,
    })
}

/// Where the C of a file ends and its XS starts. An included part needs no `MODULE` line, and is XS
/// from the top.
pub(in crate::c) fn xs_section_start(text: &str) -> Option<usize> {
    let is_xs = |line: Line| {
        let text = line.text.trim_ascii_start();
        text.starts_with(|c: char| c.is_ascii_uppercase())
            && SURE_KEYWORDS
                .iter()
                .any(|it| after_keyword(text, it).is_some())
    };
    let (mut start, mut is_part) = (0, false);
    while let Some(line) = next_outside_pod(text, start) {
        if is_module_line(line.text) {
            return Some(line.start);
        }
        is_part |= is_xs(line);
        start = line.end() + 1;
    }
    is_part.then_some(0)
}

pub(in crate::c) fn is_module_line(line: &str) -> bool {
    let rest = line.strip_prefix("MODULE");
    rest.is_some_and(|rest| rest.trim_start_matches([' ', '\t']).starts_with('='))
}

/// The end of the `=cut` line, if POD starts on the line at `start`.
pub(in crate::c) fn pod_end(text: &str, start: usize) -> Option<End> {
    let [b'=', b'a'..=b'z' | b'A'..=b'Z', ..] = text.as_bytes()[start..] else {
        return None;
    };
    let cut = lines_from(text, start).find(|line| line.text.starts_with("=cut"));
    Some(cut.map_or(End::Unclosed(text.len()), |cut| End::Closed(cut.end())))
}

fn next_outside_pod(text: &str, mut start: usize) -> Option<Line<'_>> {
    loop {
        let line = Line::at(text, start)?;
        match pod_end(text, start) {
            Some(end) => start = end.offset() + 1,
            None => return Some(line),
        }
    }
}

fn items(text: &str) -> impl Iterator<Item = Item<'_>> {
    let mut start = xs_section_start(text).unwrap_or(text.len());
    // A typemap with no end is read as XS, so that it hides nothing. No more are sought after it.
    let mut seeks_typemaps = true;
    std::iter::from_fn(move || {
        let first = next_outside_pod(text, start)?;
        let lines = || lines_from(text, first.start);
        if seeks_typemaps && let Some(marker) = typemap_marker(first.text) {
            if let Some(last) = lines().find(|line| line.text.trim_ascii_end() == marker) {
                start = last.end() + 1;
                return Some(Item::Typemap(first, last));
            }
            seeks_typemaps = false;
        }
        let last = lines().find(|line| !line.text.ends_with('\\'));
        let end = last.map_or(text.len(), Line::end);
        start = end + 1;
        let text = &text[first.start..end];
        Some(Item::Line(Line { text, ..first }))
    })
}

/// What follows `KEYWORD:` on a line that starts with that.
fn after_keyword<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let rest = line.trim_ascii_start().strip_prefix(keyword)?;
    let rest = rest.trim_ascii_start().strip_prefix(':')?;
    (!rest.starts_with(':')).then(|| rest.trim_ascii())
}

/// The `END` of `TYPEMAP: <<END`.
fn typemap_marker(line: &str) -> Option<&str> {
    let marker = after_keyword(line, "TYPEMAP")?.strip_prefix("<<")?;
    let marker = marker.trim_end_matches(';').trim_ascii();
    Some(marker.trim_matches(['"', '\''])).filter(|marker| !marker.is_empty())
}

fn included(line: &str) -> Option<Included<'_>> {
    if let Some(command) = after_keyword(line, "INCLUDE_COMMAND") {
        return Some(Included::Command(command));
    }
    let name = after_keyword(line, "INCLUDE").filter(|name| !name.is_empty())?;
    Some(match name.strip_suffix('|') {
        Some(command) => Included::Command(command.trim_ascii_end()),
        None => Included::File(name),
    })
}

/// A directive has its `#` in the first column, so an indented `# if` is prose.
fn is_comment(line: &str) -> bool {
    let Some(rest) = line.strip_prefix('#') else {
        return line.trim_ascii_start().starts_with('#');
    };
    let rest = rest.trim_start_matches([' ', '\t']);
    let (word, rest) = rest.split_at(rest.bytes().take_while(|&it| is_name_byte(it)).count());
    let operand = rest.trim_ascii_start();
    !match word {
        "include" | "include_next" | "import" => operand.starts_with(['"', '<']),
        "line" => operand.starts_with(|first: char| first.is_ascii_digit()),
        _ => DIRECTIVES.contains(&word),
    }
}
