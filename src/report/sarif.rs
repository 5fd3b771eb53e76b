//! SARIF 2.1.0, for code scanning services and editors.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::json::write_json;
use super::line_hash::LineHashes;
use super::places::url_path;
use super::stable_hash::stable_hash;
use crate::rules::{Excuse, Finding, Rule};
use crate::source::Place;
use crate::verdict::Report;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

#[derive(Serialize)]
struct Log<'a> {
    #[serde(rename = "$schema")]
    schema: &'static str,
    version: &'static str,
    runs: [Run<'a>; 1],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Run<'a> {
    tool: Value,
    invocations: [Value; 1],
    column_kind: &'static str,
    results: Results<'a>,
}

#[derive(Clone, Copy)]
struct Results<'a> {
    report: &'a Report,
    /// GitHub pays no heed to `suppressions`, and would open an alert for each excused finding.
    with_excused: bool,
}

pub(super) fn write(out: &mut dyn Write, report: &Report, with_excused: bool) -> io::Result<()> {
    let results = Results {
        report,
        with_excused,
    };
    let findings = report.findings.iter().filter(|it| results.has(it));
    let rules: BTreeMap<_, _> = findings.map(|it| (it.rule.name, it.rule)).collect();
    let notification = |note: &String| json!({"level": "note", "message": message(note)});
    let run = Run {
        tool: json!({"driver": {
            "name": "diagcheck",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": Value::from_iter(rules.into_values().map(descriptor)),
        }}),
        invocations: [json!({
            "executionSuccessful": true,
            "toolExecutionNotifications": Value::from_iter(report.notes.iter().map(notification)),
        })],
        column_kind: "unicodeCodePoints",
        results,
    };
    write_json(
        out,
        &Log {
            schema: SCHEMA,
            version: "2.1.0",
            runs: [run],
        },
    )
}

impl Results<'_> {
    fn has(self, finding: &Finding) -> bool {
        self.with_excused || finding.excuse.is_none()
    }
}

/// Builds one result at a time: as a `Value`, each takes ten times the room of its text.
impl Serialize for Results<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut occurrences = HashMap::<u64, usize>::new();
        let mut line_hashes = LineHashes::default();
        serializer.collect_seq(self.report.findings.iter().filter_map(|finding| {
            // With no line in it, a finding stays the same one when code moves around it. Those
            // left out are counted too, so that excusing one does not rename its twins.
            let hash = stable_hash(&[finding.rule.name, finding.place.file(), &finding.subject]);
            let occurrence = occurrences.entry(hash).or_default();
            *occurrence += 1;
            self.has(finding).then(|| {
                let fingerprints = json!({
                    "diagcheck/v1": format!("{hash:016x}:{occurrence}"),
                    "primaryLocationLineHash": line_hashes.of(&finding.place),
                });
                result(finding, &fingerprints, &self.report.repository_prefix)
            })
        }))
    }
}

fn descriptor(rule: &Rule) -> Value {
    let configuration = match rule.default {
        Some(severity) => json!({"level": severity.name()}),
        None => json!({"enabled": false}),
    };
    let explanation = rule.explanation();
    let first_paragraph = explanation.split("\n\n").next().unwrap_or_default();
    let help = format!(
        "{explanation}\n\nTo accept today's findings, run with `--update-baseline`. \
         To turn the rule off, run with `--allow {}`.",
        rule.name
    );
    json!({
        "id": rule.name,
        "shortDescription": message(rule.summary),
        "fullDescription": {"text": first_paragraph.replace('\n', " ")},
        "help": {"text": help, "markdown": help},
        "defaultConfiguration": configuration,
    })
}

fn result(finding: &Finding, fingerprints: &Value, prefix: &str) -> Value {
    let text = match &finding.help {
        Some(help) => format!("{}\nhelp: {help}", finding.headline),
        None => finding.headline.clone(),
    };
    let labels = finding.labels.iter().map(|it| (&it.place, &*it.text));
    let others = finding.related.iter().map(|place| (place, "also here"));
    let related = labels.chain(others).enumerate().map(|(id, (place, text))| {
        json!({"id": id, "physicalLocation": location(place, prefix), "message": message(text)})
    });
    // An empty list says "not suppressed", where none would say "not known".
    let suppressions = finding.excuse.map(|excuse| {
        let justification = match excuse {
            Excuse::Exception => "A listed exception.",
            Excuse::Baseline => "In the baseline.",
        };
        json!({"kind": "external", "justification": justification})
    });
    json!({
        "ruleId": finding.rule.name,
        "level": finding.severity.name(),
        "message": message(&text),
        "locations": [{"physicalLocation": location(&finding.place, prefix)}],
        "relatedLocations": Value::from_iter(related),
        "partialFingerprints": fingerprints,
        "suppressions": Value::from_iter(suppressions),
    })
}

fn location(place: &Place, prefix: &str) -> Value {
    let (start, end) = (place.start(), place.end());
    json!({
        "artifactLocation": {
            "uri": url_path(prefix, place),
            "uriBaseId": "%SRCROOT%",
        },
        "region": {
            "startLine": start.line,
            "startColumn": start.column,
            "endLine": end.line,
            "endColumn": end.column,
        },
    })
}

/// In a SARIF message, braces mark placeholders and `[text](target)` is a link.
fn message(text: &str) -> Value {
    let mut text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") {
        text = text.replace('[', r"\[").replace(']', r"\]");
    }
    json!({"text": text})
}
