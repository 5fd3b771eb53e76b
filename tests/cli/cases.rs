//! `list` against the marks in `tests/cases`.
//!
//! A mark `/*> TEXT */` says that a call which starts on its line has the message TEXT, and
//! `/*> ? */` that its message is known only at run time. A line with no mark has no message.
//! In Perl a mark is `#> TEXT <#`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::support::{Run, command_in};

/// How a mark starts and ends, in C and in Perl.
const MARKS: [(&str, &str); 2] = [("/*> ", " */"), ("#> ", " <#")];

pub fn assert_marks_are_met(name: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/cases")
        .join(name);
    let mut marked = BTreeSet::new();
    for file in files_under(&folder) {
        for (line, text) in (1..).zip(fs::read_to_string(folder.join(&file)).unwrap().lines()) {
            let marks = MARKS.iter().flat_map(|&(start, end)| {
                let rests = text.split(start).skip(1);
                rests.map(move |rest| rest.split(end).next().unwrap())
            });
            marked.extend(marks.map(|mark| format!("{file}:{line} {mark}")));
        }
    }
    let listing = Run::of(command_in(&folder).args(["list", "--format", "json"])).json();
    let sites = listing["sites"].as_array().unwrap().iter();
    let listed: BTreeSet<_> = sites
        .filter(|site| site["status"] != "skipped")
        .map(|site| {
            format!(
                "{}:{} {}",
                site["file"].as_str().unwrap(),
                site["line"],
                site["message"].as_str().unwrap_or("?")
            )
        })
        .collect();
    assert!(marked.len() > 2);
    assert_eq!(listed, marked);
}

/// Their paths from `folder`, with `/`.
fn files_under(folder: &Path) -> Vec<String> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        match entry.path().is_dir() {
            true => files.extend(
                files_under(&entry.path())
                    .iter()
                    .map(|it| format!("{name}/{it}")),
            ),
            false => files.push(name),
        }
    }
    files
}

#[test]
fn messages_in_perl() {
    assert_marks_are_met("perl");
}

#[test]
fn messages_written_in_the_call() {
    assert_marks_are_met("direct");
}

#[test]
fn messages_written_elsewhere() {
    assert_marks_are_met("indirect");
}

#[test]
fn messages_from_tables_functions_and_builders() {
    assert_marks_are_met("flow");
}

#[test]
fn functions_that_are_not_simply_called() {
    assert_marks_are_met("callees");
}

#[test]
fn other_spellings_of_those() {
    assert_marks_are_met("spellings");
}

#[test]
fn macros_apply_where_they_can_be_included() {
    assert_marks_are_met("scope");
}

#[test]
fn messages_in_the_actions_of_a_scanner() {
    assert_marks_are_met("lex");
}

#[test]
fn messages_in_xs_with_its_parts_and_typemaps() {
    assert_marks_are_met("xs");
}

#[test]
fn messages_that_are_translated() {
    assert_marks_are_met("gettext");
}

#[test]
fn conversions_and_escapes_of_c23_and_perl() {
    assert_marks_are_met("printf");
}
