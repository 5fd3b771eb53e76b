//! The words in a tree's strings, for telling whether a message could be put together from them.
//!
//! Only words are compared. Punctuation is too often added by `%c`, or escaped one way or another.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;
use miette::IntoDiagnostic;
use rayon::prelude::*;
use regex::Regex;
use rustc_hash::FxHashMap;

use crate::c::{File, FileId, Kind, decode_string};
use crate::message::{Ellipsis, Format, Message, Pattern};
use crate::project::{Project, SourceFile};
use crate::source::{ReadError, Source, read_bytes};

/// The most words that may come from outside the file that has the rest, as the name of an
/// operator does.
const MOST_FOREIGN_WORDS: usize = 2;
/// The most pieces that a message is believed to be built from.
const MOST_PIECES: usize = 6;
/// Pieces longer than this are only searched for whole.
const LONGEST_PIECE: usize = 32;

/// The strings of the C files and the scripts, leaving out comments, POD and tests.
pub(crate) struct TreeStrings {
    /// For each file, its phrases, each on a line of its own.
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

    /// For each entry, whether its fixed text is in a string or can be pieced together from some.
    pub fn can_make(&self, entries: &[Pattern]) -> miette::Result<Vec<bool>> {
        let longest_phrase = |entry: &Pattern| {
            entry
                .fixed_parts()
                .map(phrase)
                .max_by_key(String::len)
                .unwrap_or_default()
        };
        let needles: Vec<_> = entries.iter().map(longest_phrase).collect();
        let mut is_found: Vec<_> = needles
            .iter()
            .map(|needle| needle.trim().is_empty())
            .collect();
        let searcher = AhoCorasick::new(needles.iter().map(|needle| {
            if needle.trim().is_empty() {
                "\0"
            } else {
                needle
            }
        }))
        .into_diagnostic()?;
        let mut owners: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, phrases) in self.files.iter().enumerate() {
            for found in searcher.find_overlapping_iter(phrases) {
                is_found[found.pattern().as_usize()] = true;
            }
            for phrase in phrases.lines() {
                owners.entry(phrase.trim()).or_default().push(index);
            }
        }
        let judge = |(entry, is_found): (&Pattern, bool)| {
            // In `get%sname`, the word in the code may be `getsockname`.
            let wordings = [
                entry.fixed_parts().flat_map(words).collect::<Vec<_>>(),
                entry.whole_parts().flat_map(words).collect(),
            ];
            is_found
                || wordings
                    .iter()
                    .any(|words| !words.is_empty() && can_piece_together(words, &owners))
        };
        Ok(entries.par_iter().zip(is_found).map(judge).collect())
    }
}

/// Whether whole phrases of one file, and at most one short one of another, make up the entry.
fn can_piece_together(words: &[&str], owners: &FxHashMap<&str, Vec<usize>>) -> bool {
    let mut by_file: FxHashMap<usize, Vec<(usize, usize)>> = FxHashMap::default();
    let mut foreign = vec![None];
    for start in 0..words.len() {
        for end in start + 1..=words.len().min(start + LONGEST_PIECE) {
            let Some(files) = owners.get(&*words[start..end].join(" ")) else {
                continue;
            };
            for &file in files {
                by_file.entry(file).or_default().push((start, end));
            }
            if end - start <= MOST_FOREIGN_WORDS && (end - start) * 2 < words.len() {
                foreign.push(Some((start, end)));
            }
        }
    }
    let covers = |own: &[(usize, usize)], foreign: Option<(usize, usize)>| {
        let mut pieces: Vec<_> = own.iter().copied().chain(foreign).collect();
        pieces.sort_unstable();
        let mut fewest = vec![MOST_PIECES + 1; words.len() + 1];
        fewest[0] = 0;
        for (start, end) in pieces {
            fewest[end] = fewest[end].min(fewest[start] + 1);
        }
        fewest[words.len()] <= MOST_PIECES
    };
    by_file
        .values()
        .any(|own| foreign.iter().any(|&foreign| covers(own, foreign)))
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

/// Adds each fixed part of a message as a phrase.
fn add_phrases(phrases: &mut String, message: &Message) {
    for part in Pattern::new(message, Ellipsis::Literal).fixed_parts() {
        phrases.extend([&phrase(part), "\n"]);
    }
}

fn c_phrases(source: Source) -> String {
    let file = File::new(FileId::new(0), source);
    let (mut phrases, mut end) = (String::new(), 0);
    for span in file.strings() {
        if span.start() < end {
            continue;
        }
        let (mut format, tokens) = (Format::default(), file.tokens_from(span.start()));
        for token in tokens.take_while(|token| matches!(token.kind, Kind::String | Kind::Name)) {
            format.append(&match token.kind {
                Kind::String => Format::new(decode_string(&token.text)),
                _ => Format::completion("%s"),
            });
            end = token.location.span.end();
        }
        add_phrases(&mut phrases, &format.to_message());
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

    fn can_make(files: Vec<String>, entries: &[&str]) -> Vec<bool> {
        let messages: Vec<_> = entries.iter().copied().map(Message::new).collect();
        let patterns: Vec<_> = messages
            .iter()
            .map(|message| Pattern::new(message, Ellipsis::Literal))
            .collect();
        TreeStrings { files }.can_make(&patterns).unwrap()
    }

    fn c(text: &str) -> String {
        c_phrases(Source::new("a.c", text))
    }

    #[test]
    fn comments_and_dead_code_keep_nothing_alive() {
        let file =
            c("f(\"Too \" /* \"Too cold\" */\n\"hot: %\" SVf);\n#if 0\n\"Too wet\"\n#endif\n");
        assert_eq!(
            can_make(vec![file], &["Too hot: %s", "Too cold", "Too wet"]),
            [true, false, false]
        );
    }

    #[test]
    fn a_message_may_be_pieced_together_within_a_file() {
        let files = vec![
            c(r#"f("%s() on %s pot", a ? "cold" : "hot");"#),
            c(r#""pour", "Too", "much", "tea";"#),
            c(r#""milk";"#),
        ];
        let entries = [
            "pour() on cold pot",
            "pour() on warm pot",
            "cold milk, pour tea",
        ];
        assert_eq!(can_make(files, &entries), [true, false, false]);
    }

    #[test]
    fn a_script_counts_without_its_comments_and_pod() {
        let script = script_phrases(
            "die \"No # \\\"$tea\\\" is\"\n  . ' left'; # Too hot\n\n=pod\n\nToo cold\n\n=cut\n",
        );
        let entries = ["No # \"%s\" is left", "Too hot", "Too cold"];
        assert_eq!(can_make(vec![script], &entries), [true, false, false]);
    }
}
