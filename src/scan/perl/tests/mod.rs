//! The scan as a whole, on programs that `tests/cases/perl` cannot hold.

mod hidden;
mod limits;
mod properties;

use crate::project::Project;
use crate::scan::{Content, Scan, Site, scan_perl};
use crate::source::Source;

fn scan_of(text: &str) -> Scan {
    let config = Project::for_tests("").config;
    scan_perl(vec![Source::new("A.pm", text)], &config)
}

/// Its message, `?` if it is dynamic, and `-` if it is skipped.
fn spell(site: &Site) -> &str {
    match &site.content {
        Content::Message(variants) => variants[0].message().text(),
        Content::Skipped(..) => "-",
        Content::Dynamic => "?",
    }
}

fn messages(scan: &Scan) -> Vec<&str> {
    scan.sites.iter().map(spell).collect()
}

fn readings(text: &str) -> Vec<String> {
    let scan = scan_of(text);
    let Content::Message(variants) = &scan.sites[0].content else {
        panic!("{:?}", scan.sites);
    };
    let readings = variants[0].readings.iter();
    readings.map(|it| it.text.to_string()).collect()
}

#[test]
fn the_callers_of_a_private_sub_fill_its_holes() {
    let code = r#"sub _bad { die "$_[0] value is refused" } _bad("Odd"); _bad("Even");"#;
    assert_eq!(
        readings(code),
        ["Odd value is refused", "Even value is refused"]
    );
    let open = format!("{code} _bad($kind);");
    assert!(readings(&open).contains(&"%s value is refused".to_owned()));
    assert_eq!(readings(&code.replace("_bad", "bad")), [""; 0]);
    assert_eq!(readings(&format!(r"{code} hook(\&_bad);")), [""; 0]);
}

#[test]
fn code_that_does_not_parse_is_reported_where_it_names_a_function() {
    let scan = scan_of(
        "sub a {\n  die 'Lost' ) ];\n}\nsub b {\n  1 ) ];\n}\nsub c {\n  die 'Found';\n}\n",
    );
    let lines = scan.unreadable.iter().map(|it| it.place.start().line);
    assert_eq!(Vec::from_iter(lines), [2]);
    assert_eq!(messages(&scan), ["?", "Found"]);
}

#[test]
fn a_file_may_end_within_a_line_of_a_here_document() {
    let scan = scan_of("die <<END;\nNo $pot and");
    assert_eq!((messages(&scan), scan.unreadable.len()), (vec!["?"], 1));
}

#[test]
fn a_quote_that_is_never_closed_hides_no_call() {
    for open in ["\"", "'", "q{", "<<END;", "s/a/", "qw("] {
        let scan = scan_of(&format!("warn 'Before';\nprint {open}\ncroak 1;\n"));
        assert_eq!(messages(&scan)[0], "Before", "{open}");
        assert!(scan.sites.iter().any(|it| it.function == "croak"), "{open}");
        assert!(!scan.unreadable.is_empty(), "{open}");
    }
}
