//! Every format, over findings that are hard to write.

use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::rules::{Excuse, Finding, Rule, Severity};
use crate::source::{Place, Source, Span};
use crate::terminal::is_unprintable;

static RULE: Rule = Rule {
    name: "some-rule",
    default: Some(Severity::Error),
    summary: "Something is wrong.",
};

fn source(name: &str, text: &str) -> Arc<Source> {
    Arc::new(Source::new(name, text))
}

fn place_of(source: &Arc<Source>, text: &str) -> Place {
    let start = source.text().find(text).unwrap();
    Place::new(source, Span::new(start, start + text.len()))
}

fn report_of(findings: Vec<Finding>) -> Report {
    Report {
        findings,
        passed: vec!["Lid is #1".into()],
        notes: vec!["100% of a note".into()],
        totals: vec![("files", 2)],
        coverage: "2 files".into(),
        repository_prefix: "tea room/".into(),
    }
}

fn written(report: &Report, format: Format) -> String {
    let mut out = Vec::new();
    let style = Style {
        colors: Colors::Off,
        sarif_excused: true,
    };
    report.write(&mut out, format, style).unwrap();
    String::from_utf8(out).unwrap()
}

fn pretty(finding: Finding) -> String {
    written(&report_of(vec![finding]), Format::Pretty)
}

/// An error in two files, a warning over two lines, and an excused finding.
fn sample() -> Report {
    let code =
        "\t/* thé 茶 */\tcroak(\"%s: a::b, {0} # TODO\\n\");\nwarn(\"Too\"\n     \" hot\");\n";
    let code = source("thé, 1.c", code);
    let catalog = source("errors.pod", "=item Cold\n\n(W misc) Wait.\n");
    let subject = "%s: a::b, {0} # TODO\nnext";
    let mut error = RULE
        .finding(
            place_of(&code, "croak"),
            subject,
            format!("\"{subject}\" is off"),
        )
        .label(place_of(&code, "\"%s: a::b"), "emitted here")
        .label(place_of(&catalog, "(W misc)"), "tagged here")
        .help("add this:\n\n=item %s\n\n(F) [a](b)");
    error.related = vec![place_of(&code, "warn"); 5];
    let mut warning = RULE.finding(
        place_of(&code, "\"Too\"\n     \" hot\""),
        "Too hot",
        "too hot",
    );
    warning.severity = Severity::Warning;
    let mut excused = RULE.finding(place_of(&catalog, "Cold"), "Cold", "cold");
    excused.excuse = Some(Excuse::Baseline);
    report_of(vec![error, warning, excused])
}

#[test]
fn each_format_has_its_shape() {
    for format in <Format as clap::ValueEnum>::value_variants() {
        let text = written(&sample(), *format).replace(env!("CARGO_PKG_VERSION"), "VERSION");
        insta::assert_snapshot!(format!("{format:?}").to_lowercase(), text);
    }
}

#[test]
fn no_format_passes_a_control_character_on() {
    let hostile = "a\x1b[2J\x07\u{9b}\u{202e}\x7fb";
    let code = source(hostile, hostile);
    let place = place_of(&code, "b");
    let mut finding = RULE.finding(place.clone(), hostile, hostile).help(hostile);
    finding.related.push(place.clone());
    let mut report = report_of(vec![finding.label(place, hostile)]);
    report.passed.push(hostile.into());
    report.notes.push(hostile.into());
    report.coverage = hostile.into();
    let formats = <Format as clap::ValueEnum>::value_variants().iter();
    let mut outputs: Vec<_> = formats.map(|format| written(&report, *format)).collect();
    outputs.push(report.to_markdown());
    let labels = vec![miette::LabeledSpan::at(0..1, hostile)];
    let failure = miette::miette!(labels = labels, help = hostile, "{hostile}")
        .with_source_code(miette::NamedSource::new(hostile, hostile));
    outputs.push(render_failure(&failure, Colors::Off));
    for output in outputs {
        assert!(output.contains("[2J"), "{output}");
        let is_raw = |character| character != '\n' && is_unprintable(character);
        assert!(!output.contains(is_raw), "{output:?}");
    }
}

#[test]
fn an_underline_follows_the_escapes_before_it() {
    let code = source("a.c", "\x1b\u{202e} die");
    let text = pretty(RULE.finding(place_of(&code, "die"), "", "off"));
    assert!(
        text.contains(" 1 │ \\x1b\\u{202e} die\n   ·              ───\n"),
        "{text}"
    );
}

#[test]
fn huge_lines_and_spans_stay_short() {
    let padding = "é".repeat(1_000_000);
    let lines = "line\n".repeat(100_000);
    let code = source("a.c", &format!("{padding}first{padding}second\n{lines}"));
    let finding = RULE
        .finding(place_of(&code, "first"), "", &padding)
        .label(place_of(&code, "first"), "one")
        .label(place_of(&code, "second"), "two")
        .label(place_of(&code, &lines), "three");
    let text = pretty(finding);
    assert!(text.len() < 5000, "{}", text.len());
    for part in [
        "a.c:1:1000001",
        "éfirsté",
        "ésecond\n",
        "three (and on to line 100001)",
    ] {
        assert!(text.contains(part), "{part} in {text}");
    }
}

#[test]
fn a_fingerprint_outlasts_moved_code_and_tells_twins_apart() {
    let fingerprints = |text: &str| {
        let finding = RULE.finding(place_of(&source("a.c", text), "die"), "Cold", "cold");
        let log = written(&report_of(vec![finding; 2]), Format::Sarif);
        let log: serde_json::Value = serde_json::from_str(&log).unwrap();
        let results = &log["runs"][0]["results"];
        [0, 1].map(|index| results[index]["partialFingerprints"]["diagcheck/v1"].clone())
    };
    let [first, second] = fingerprints("die");
    assert_ne!(first, second);
    assert_eq!(fingerprints("\n\n  die"), [first, second]);
}

#[test]
fn a_line_has_the_hash_that_github_gives_it() {
    let hash = |text: &str, from_the_end: usize| {
        let start = text.len() - from_the_end;
        let place = Place::new(&source("a.c", text), Span::new(start, start));
        line_hash::LineHashes::default().of(&place)
    };
    // These values are what github/codeql-action computes.
    let twins = "\tdie(\"thé 🍵\");\n".repeat(20);
    let line = twins.len() / 20;
    assert_eq!(hash("", 0), "c129715d7a2bc9a3:1");
    assert_eq!(hash(&twins, line), "155113ef2d7be7b5:1");
    assert_eq!(hash(&twins, 18 * line), "4967f21485fab313:3");
}

#[test]
fn the_summary_is_text_in_a_table() {
    let mut report = sample();
    report.findings.reverse();
    report.findings[1].headline = "a | <b> *c* [d](e) `f` &amp; \\".into();
    insta::assert_snapshot!("summary", report.to_markdown());
}

#[test]
fn a_summary_stays_within_what_github_shows() {
    let finding = RULE.finding(place_of(&source("a.c", "die"), "die"), "", "x".repeat(1000));
    let text = report_of(vec![finding; 2000]).to_markdown();
    let rest = 2000 - text.matches("some-rule").count();
    assert!(text.len() < 1 << 20 && rest < 1100);
    assert!(text.contains(&format!("no room for the other {rest}.")));
}

#[test]
fn tap_with_nothing_to_say_still_passes_a_test() {
    let mut report = report_of(Vec::new());
    report.passed.clear();
    assert!(written(&report, Format::Tap).starts_with("1..1\nok 1 "));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_label_is_drawn_whatever_its_span(
        text in "([a\t\x1bé茶]{0,3}\n|\n|é{120}){0,14}",
        spans in prop::collection::vec((0..400_usize, 0..60_usize), 1..4),
    ) {
        let code = source("a.c", &text);
        let mut finding = RULE.finding(Place::new(&code, Span::default()), "", "off");
        for (index, (start, length)) in spans.iter().enumerate() {
            let start = start % (text.len() + 2);
            let place = Place::new(&code, Span::new(start, start + length));
            finding = finding.label(place, format!("label {index}"));
        }
        let drawn = pretty(finding);
        for index in 0..spans.len() {
            prop_assert_eq!(drawn.matches(&format!("label {index}")).count(), 1, "{}", drawn);
        }
    }
}
