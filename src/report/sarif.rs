//! SARIF 2.1.0, for code scanning services and editors.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{Report, stable_hash, write_json};
use crate::pod::html::encode_path;
use crate::rules::{Excuse, Finding, Rule};
use crate::source::Place;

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
    #[serde(serialize_with = "results")]
    results: &'a Report,
}

pub(super) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let findings = report.findings.iter();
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
        results: report,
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

/// Builds one result at a time: as a `Value`, each takes ten times the room of its text.
fn results<S: Serializer>(report: &Report, serializer: S) -> Result<S::Ok, S::Error> {
    let mut occurrences = HashMap::<u64, usize>::new();
    serializer.collect_seq(report.findings.iter().map(|finding| {
        // With no line in it, a finding stays the same one when code moves around it.
        let hash = stable_hash(&[finding.rule.name, finding.place.file(), &finding.subject]);
        let occurrence = occurrences.entry(hash).or_default();
        *occurrence += 1;
        let fingerprint = format!("{hash:016x}:{occurrence}");
        result(finding, &fingerprint, &report.repository_prefix)
    }))
}

fn descriptor(rule: &Rule) -> Value {
    let configuration = match rule.default {
        Some(severity) => json!({"level": severity.name()}),
        None => json!({"enabled": false}),
    };
    json!({
        "id": rule.name,
        "shortDescription": message(rule.summary),
        "defaultConfiguration": configuration,
    })
}

fn result(finding: &Finding, fingerprint: &str, prefix: &str) -> Value {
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
        "partialFingerprints": {"diagcheck/v1": fingerprint},
        "suppressions": Value::from_iter(suppressions),
    })
}

fn location(place: &Place, prefix: &str) -> Value {
    let (start, end) = (place.start(), place.end());
    json!({
        "artifactLocation": {
            "uri": encode_path(&format!("{prefix}{}", place.file())),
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
