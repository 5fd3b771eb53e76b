//! All the text that a tree's code could print, however it is put together.

use std::sync::LazyLock;

use rayon::prelude::*;
use regex::Regex;

use crate::c::{File, FileId, Kind, decode_string};
use crate::message::{Format, Message, Pattern};
use crate::project::{Project, SourceFile};
use crate::source::{Source, read_bytes};

/// The strings of the C files and the code of the scripts, leaving out comments, POD and tests.
pub(crate) struct TreeStrings {
    /// Each in the form of a message's key. Literals side by side are one string.
    pub of_c: Vec<String>,
    /// One for each script. Perl has too many ways to quote for its strings to be told apart.
    pub of_scripts: Vec<String>,
}

impl TreeStrings {
    pub fn load(project: &Project) -> miette::Result<Self> {
        let files = project.non_test_files(|name| project.is_c(name) || project.is_script(name))?;
        let (c, scripts): (Vec<_>, Vec<_>) =
            files.iter().partition(|file| project.is_c(&file.name));
        let read = |file: &SourceFile| {
            read_bytes(&file.path).map(|bytes| Source::decode(&file.name, bytes))
        };
        let of_c: Vec<_> = c
            .into_par_iter()
            .map(|file| read(file).map(c_strings))
            .collect();
        let of_scripts: Vec<_> = scripts
            .into_par_iter()
            .map(|file| read(file).map(|source| script_code(source.text())))
            .collect();
        Ok(Self {
            of_c: of_c.into_iter().collect::<Result<Vec<_>, _>>()?.concat(),
            of_scripts: of_scripts.into_iter().collect::<Result<_, _>>()?,
        })
    }

    /// Whether the fixed text of an entry is there.
    pub fn can_make(&self, entry: &Pattern) -> bool {
        let longest = entry
            .fixed_parts()
            .map(str::trim)
            .max_by_key(|part| part.len())
            .unwrap_or_default();
        let finder = memchr::memmem::Finder::new(longest);
        self.of_c
            .iter()
            .chain(&self.of_scripts)
            .any(|text| finder.find(text.as_bytes()).is_some())
    }
}

fn c_strings(source: Source) -> Vec<String> {
    let file = File::new(FileId::new(0), source);
    let (mut strings, mut end) = (Vec::new(), 0);
    for span in file.strings() {
        if span.start() < end {
            continue;
        }
        let mut format = Format::default();
        let run = file
            .tokens_from(span.start())
            .take_while(|token| matches!(token.kind, Kind::String | Kind::Name));
        let mut is_after_name = false;
        for token in run {
            if token.kind == Kind::String {
                format.append(&Format::new(decode_string(&token.text)));
            } else if !is_after_name {
                format.append(&Format::completion("%s"));
            }
            is_after_name = token.is_name();
            end = token.location.span.end();
        }
        strings.push(format.to_message().key().to_owned());
    }
    strings
}

/// A script without its POD and comments, and with its strings as they print.
fn script_code(text: &str) -> String {
    let (mut code, mut is_in_pod) = (String::new(), false);
    for line in text.lines() {
        if matches!(line.as_bytes(), [b'=', letter, ..] if letter.is_ascii_alphabetic()) {
            is_in_pod = !line.starts_with("=cut");
        } else if !is_in_pod {
            code.push_str(without_comment(line));
            code.push(' ');
        }
    }
    let joined = JOINT.replace_all(Message::new(code).key(), "").into_owned();
    ESCAPE.replace_all(&joined, "$1").into_owned()
}

/// The `" . "` between two parts of a string.
static JOINT: LazyLock<Regex> = LazyLock::new(|| Regex::new(r#"["'] ?\. ?["']"#).expect("valid"));
static ESCAPE: LazyLock<Regex> = LazyLock::new(|| Regex::new(r#"\\([\\"'$@])"#).expect("valid"));

fn without_comment(line: &str) -> &str {
    let (mut quote, mut previous) = (None, b' ');
    for (at, byte) in line.bytes().enumerate() {
        match (byte, quote) {
            _ if previous == b'\\' => {}
            (b'#', None) if matches!(previous, b' ' | b'\t' | b';') => return &line[..at],
            (b'"' | b'\'', None) if previous != b'$' => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
        previous = byte;
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn c_comments_and_dead_code_hold_no_strings() {
        let text = "f(\"Too \" /* \"no\" */\n\"hot %\" SVf \"!\", \"b\");\n#if 0\n\"no\"\n#endif\n";
        assert_eq!(c_strings(Source::new("a.c", text)), ["Too hot %s!", "b"]);
    }

    #[test]
    fn a_script_loses_its_comments_and_pod() {
        let text = "die \"No # \\\"tea\\\"\"\n  . ' left'; # gone\n\n=pod\n\ngone\n\n=cut\n$#a";
        assert_eq!(script_code(text), "die \"No # \"tea\" left'; $#a");
    }
}
