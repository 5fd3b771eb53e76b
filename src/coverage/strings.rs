//! The words in a tree's strings, for telling whether a message is written anywhere.
//!
//! Only words are compared. Punctuation is too often added by `%c`, or escaped one way or another.

use std::cmp::Reverse;
use std::sync::LazyLock;

use aho_corasick::AhoCorasick;
use memchr::memmem;
use miette::IntoDiagnostic;
use rayon::prelude::*;
use regex::Regex;

use crate::c::{File, FileId, Kind, decode_string};
use crate::message::{Ellipsis, Message, Pattern, Template};
use crate::project::{Project, SourceFile};
use crate::source::{ReadError, Source, read_bytes};

/// How far the other fixed parts of an entry may be from its longest, in bytes of phrases.
const WIDEST_STRING: usize = 300;

/// The strings of the C files and the scripts, leaving out comments, POD and tests.
pub(crate) struct TreeStrings {
    /// For each file, the phrases of each string, on a line of their own.
    files: Vec<String>,
}

impl TreeStrings {
    pub fn load(project: &Project) -> miette::Result<Self> {
        let files = project.non_test_files(|name| project.is_c(name) || project.is_script(name))?;
        let read = |file: &SourceFile| {
            let bytes = read_bytes(&file.path)?;
            let source = Source::decode_as(&file.name, bytes, project.config.encoding());
            Ok(if project.is_c(&file.name) {
                c_phrases(source)
            } else {
                script_phrases(source.text())
            })
        };
        let files: Vec<Result<_, ReadError>> = files.par_iter().map(read).collect();
        let files = files.into_iter().collect::<Result<_, _>>()?;
        Ok(Self { files })
    }

    /// For each entry, whether one string has all of its fixed text.
    pub fn have(&self, entries: &[Pattern]) -> miette::Result<Vec<bool>> {
        let parts_of = |entry: &Pattern| {
            let parts = entry
                .whole_parts()
                .map(phrase)
                .filter(|it| !it.trim().is_empty());
            let mut parts: Vec<_> = parts.collect();
            parts.sort_by_key(|part| Reverse(part.len()));
            parts
        };
        let parts: Vec<_> = entries.iter().map(parts_of).collect();
        let longest = parts
            .iter()
            .map(|parts| parts.first().map_or("\0", String::as_str));
        let searcher = AhoCorasick::new(longest).into_diagnostic()?;
        let mut is_found: Vec<_> = parts.iter().map(Vec::is_empty).collect();
        for strings in self.files.iter().flat_map(|file| file.lines()) {
            for found in searcher.find_overlapping_iter(strings) {
                let (entry, bytes) = (found.pattern().as_usize(), strings.as_bytes());
                let near = &bytes[found.start().saturating_sub(WIDEST_STRING)
                    ..bytes.len().min(found.end() + WIDEST_STRING)];
                is_found[entry] = is_found[entry]
                    || parts[entry]
                        .iter()
                        .all(|part| memmem::find(near, part.as_bytes()).is_some());
            }
        }
        Ok(is_found)
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric())
        .filter(|word| !word.is_empty())
}

/// The words of a text, with a space before and after each.
fn phrase(text: &str) -> String {
    words(text)
        .flat_map(|word| [" ", word])
        .chain([" "])
        .collect()
}

/// Adds a line with each fixed part of a message as a phrase.
fn add_phrases(phrases: &mut String, message: &Message) {
    for part in Pattern::new(message, Ellipsis::Literal).fixed_parts() {
        phrases.extend([&phrase(part), "%"]);
    }
    phrases.push('\n');
}

fn c_phrases(source: Source) -> String {
    let file = File::new(FileId::new(0), source);
    let (mut phrases, mut end) = (String::new(), 0);
    for span in file.strings() {
        if span.start() < end {
            continue;
        }
        let (mut format, tokens) = (Template::default(), file.tokens_from(span.start()));
        for token in tokens.take_while(|token| matches!(token.kind, Kind::String | Kind::Name)) {
            format.append(&match token.kind {
                Kind::String => Template::words(decode_string(&token.text)),
                _ => Template::hole(),
            });
            end = token.location.span.end();
        }
        add_phrases(&mut phrases, &format.format_to_message());
    }
    phrases
}

/// The `" . "` between two parts of a string.
static JOINT: LazyLock<Regex> = LazyLock::new(|| Regex::new(r#"["'] *\. *["']"#).expect("valid"));
/// An unescaped quote, a variable or an escape that ends a line.
static BREAK: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r#"\\["$@\\]|(["]|\\[nt]|[$@]\{?[[:word:]:]+)"#).expect("valid"));

/// Perl has too many ways to quote for its strings to be told from its code, so all of it counts.
fn script_phrases(text: &str) -> String {
    let (mut code, mut is_in_pod) = (String::new(), false);
    for line in text.lines() {
        if matches!(line.as_bytes(), [b'=', letter, ..] if letter.is_ascii_alphabetic()) {
            is_in_pod = !line.starts_with("=cut");
        } else if !is_in_pod {
            code.extend([without_comment(line), " "]);
        }
    }
    let joined = JOINT.replace_all(&code, "");
    let mark = |found: &regex::Captures| if found.get(1).is_some() { "%s" } else { " " };
    let mut phrases = String::new();
    add_phrases(
        &mut phrases,
        &Message::new(BREAK.replace_all(&joined, mark)),
    );
    // A quote may also be a part of a string that is quoted another way.
    add_phrases(&mut phrases, &Message::new(joined));
    phrases
}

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

    fn have(files: Vec<String>, entries: &[&str]) -> Vec<bool> {
        let messages: Vec<_> = entries.iter().copied().map(Message::new).collect();
        let patterns: Vec<_> = messages
            .iter()
            .map(|message| Pattern::new(message, Ellipsis::Literal))
            .collect();
        TreeStrings { files }.have(&patterns).unwrap()
    }

    fn c(text: &str) -> String {
        c_phrases(Source::new("a.c", text))
    }

    #[test]
    fn comments_and_dead_code_keep_nothing_alive() {
        let file =
            c("f(\"Too \" /* \"Too cold\" */\n\"hot: %\" SVf);\n#if 0\n\"Too wet\"\n#endif\n");
        assert_eq!(
            have(vec![file], &["Too hot: %s", "Too cold", "Too wet"]),
            [true, false, false]
        );
    }

    #[test]
    fn words_that_occur_apart_are_no_message() {
        let file = c(r#"f("%s on cold pot, with %d cups"); g("pour", "tea", "No more");"#);
        let entries = [
            "%s on cold pot, with %s cups",
            "pour tea",
            "No more %s cups",
        ];
        assert_eq!(have(vec![file], &entries), [true, false, false]);
    }

    #[test]
    fn a_script_counts_without_its_comments_and_pod() {
        let script = script_phrases(
            "die \"No # \\\"$tea\\\" is\"\n  . ' left'; # Too hot\n\n=pod\n\nToo cold\n\n=cut\n",
        );
        let entries = ["No # \"%s\" is left", "Too hot", "Too cold"];
        assert_eq!(have(vec![script], &entries), [true, false, false]);
    }
}
