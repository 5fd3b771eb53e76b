//! The text of a baseline: a version, then `rule "subject" file...` on each line.
//!
//! A word in quotes is a JSON string, so a subject or a file name may hold anything.

use std::collections::BTreeSet;

use miette::{NamedSource, SourceSpan};

use crate::source::{Source, Span};
use crate::terminal::{is_unprintable, printable_json};

const VERSION: u32 = 1;
const PREAMBLE: &str = "\
# Findings that diagcheck accepts for now: the rule, the subject, and the files.
# `diagcheck --update-baseline` rewrites this file. A comment stays with the line below it.
";

/// One accepted finding. The fields are in the order that lines are sorted by.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Line {
    pub rule: String,
    pub subject: String,
    pub files: BTreeSet<String>,
    /// The comment lines above it.
    pub comments: Vec<String>,
    pub span: Span,
}

/// A baseline that cannot be understood.
#[derive(Debug, thiserror::Error, miette::Diagnostic)]
#[error("cannot read {}: {}", file.name(), fault.problem)]
pub(super) struct SyntaxError {
    fault: Fault,
    #[source_code]
    file: NamedSource<String>,
    #[label]
    span: SourceSpan,
    #[help]
    help: &'static str,
}

#[derive(Debug)]
struct Fault {
    problem: String,
    help: &'static str,
}

impl Fault {
    fn malformed(problem: &str) -> Self {
        Self {
            problem: problem.to_owned(),
            help: "mend the line, or delete the file and run again with --update-baseline",
        }
    }
}

pub(super) fn parse(source: &Source) -> Result<Vec<Line>, Box<SyntaxError>> {
    let mut lines = Vec::new();
    let mut comments = Vec::new();
    let mut has_version = false;
    for number in 1..=source.line_of(source.text().len()) {
        let span = source.line_span(number);
        let text = source.slice(span).trim();
        let locate = |fault: Fault| SyntaxError {
            file: NamedSource::new(source.name(), source.text().to_owned()),
            span: span.range().into(),
            help: fault.help,
            fault,
        };
        if text.starts_with('#') {
            comments.push(text.to_owned());
        } else if text.is_empty() {
        } else if has_version {
            let line = parse_line(text).map_err(locate)?;
            let comments = std::mem::take(&mut comments);
            lines.push(Line {
                comments,
                span,
                ..line
            });
        } else {
            check_version(text).map_err(locate)?;
            comments.clear();
            has_version = true;
        }
    }
    Ok(lines)
}

fn check_version(text: &str) -> Result<(), Fault> {
    let number = text.strip_prefix("version");
    match number.and_then(|number| number.trim().parse::<u32>().ok()) {
        Some(VERSION) => Ok(()),
        Some(newer) if newer > VERSION => Err(Fault {
            problem: format!(
                "it is of version {newer}, and this diagcheck reads version {VERSION}"
            ),
            help: "upgrade diagcheck",
        }),
        _ => Err(Fault::malformed(&format!(
            "it must start with \"version {VERSION}\""
        ))),
    }
}

fn parse_line(mut text: &str) -> Result<Line, Fault> {
    if ["<<<<<<<", "=======", ">>>>>>>"]
        .iter()
        .any(|marker| text.starts_with(marker))
    {
        return Err(Fault::malformed("it holds an unresolved merge conflict"));
    }
    let rule = take_word(&mut text)?;
    if !text.starts_with('"') {
        return Err(Fault::malformed(
            "a subject in double quotes must follow the rule's name",
        ));
    }
    let subject = take_word(&mut text)?;
    let mut files = BTreeSet::new();
    while !text.is_empty() {
        files.insert(take_word(&mut text)?);
    }
    if files.is_empty() {
        return Err(Fault::malformed("a file name must follow the subject"));
    }
    Ok(Line {
        rule,
        subject,
        files,
        ..Line::default()
    })
}

/// Takes a bare or quoted word, and the white space after it, off the front of `text`.
fn take_word(text: &mut &str) -> Result<String, Fault> {
    let (word, length) = if text.starts_with('"') {
        let mut strings = serde_json::Deserializer::from_str(text).into_iter();
        let word = strings.next().and_then(Result::ok);
        word.map(|word| (word, strings.byte_offset()))
            .ok_or_else(|| Fault::malformed("a quoted text is not closed, or has a bad escape"))?
    } else {
        let length = text.find(char::is_whitespace).unwrap_or(text.len());
        (text[..length].to_owned(), length)
    };
    *text = text[length..].trim_start();
    Ok(word)
}

pub(super) fn write(lines: &[Line]) -> String {
    let mut text = format!("{PREAMBLE}version {VERSION}\n\n");
    for line in lines {
        for comment in &line.comments {
            text += &format!("{comment}\n");
        }
        let mut words = vec![quoted_if_needed(&line.rule), quoted(&line.subject)];
        words.extend(line.files.iter().map(|file| quoted_if_needed(file)));
        text += &words.join(" ");
        text.push('\n');
    }
    text
}

fn quoted(word: &str) -> String {
    printable_json(&serde_json::Value::from(word).to_string()).into_owned()
}

fn quoted_if_needed(word: &str) -> String {
    let is_special = |it: char| it.is_whitespace() || is_unprintable(it) || matches!(it, '"' | '#');
    if word.is_empty() || word.contains(is_special) {
        quoted(word)
    } else {
        word.to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_subject_and_file_name_reads_back() {
        for word in [
            "",
            " a\tb\r\n",
            "\"# \\",
            "thé\u{a0}",
            "\0\x1b\u{85}\u{202e}",
        ] {
            let line = Line {
                rule: "some-rule".into(),
                subject: word.into(),
                files: [word.into(), "a.c".into()].into(),
                comments: vec!["# why".into()],
                span: Span::default(),
            };
            let text = write(std::slice::from_ref(&line));
            assert!(!text.replace('\n', "").contains(is_unprintable));
            let read = parse(&Source::new("baseline", text)).unwrap();
            assert_eq!(
                read,
                [Line {
                    span: read[0].span,
                    ..line
                }]
            );
        }
    }

    #[test]
    fn each_fault_is_named_on_its_line() {
        for (text, problem) in [
            ("version 2", "it is of version 2"),
            ("rule \"Cold\" a.c", "must start with \"version 1\""),
            ("version 1\nrule Cold a.c", "a subject in double quotes"),
            ("version 1\nrule \"Cold a.c", "not closed"),
            ("version 1\nrule \"Cold\"", "a file name must follow"),
            ("version 1\n<<<<<<< HEAD", "merge conflict"),
        ] {
            let error = parse(&Source::new("baseline", text)).unwrap_err();
            assert!(error.to_string().contains(problem), "{error}");
            assert_eq!(error.span.offset(), text.rfind('\n').map_or(0, |at| at + 1));
        }
    }
}
