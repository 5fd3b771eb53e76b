//! The library's check, which must say what the binary says.

use diagcheck::check::{self, Location, Options, Totals};
use serde_json::{Value, json};

use crate::support::{Run, Sandbox, command_in};

fn fields(rows: &Value, names: [&str; 6]) -> Vec<Value> {
    let rows = rows.as_array().unwrap().iter();
    rows.map(|row| json!(names.map(|name| &row[name])))
        .collect()
}

fn row(location: &Location, name: &str, kind: impl std::fmt::Debug, text: Option<&str>) -> Value {
    let kind = format!("{kind:?}").to_lowercase();
    json!([
        location.file,
        location.line,
        location.column,
        name,
        kind,
        text
    ])
}

fn kettle() -> Sandbox {
    Sandbox::new()
        .file("diagcheck.toml", "catalog = 'errors.pod'")
        .file("errors.pod", "=over\n\n=item Cold\n\nHeat it.\n\n=back\n")
        .file(
            "kettle.c",
            "void f() { croak(\"Cold\"); croak(\"Dry\"); }\n",
        )
}

fn subjects(project: &Sandbox, options: &Options) -> Vec<String> {
    let findings = check::run(project.path("."), options).unwrap().findings;
    findings.into_iter().map(|it| it.subject).collect()
}

#[test]
fn findings_sites_and_totals_are_those_of_the_commands() {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/perldiag-sample");
    let outcome = check::run(sample, &Options::default()).unwrap();
    let printed =
        |command| Run::of(command_in(&outcome.root).args([command, "--format", "json"])).json();
    let (report, listing) = (printed("check"), printed("list"));
    assert!(!outcome.passed());

    let findings: Vec<_> = (outcome.findings.iter())
        .map(|it| row(&it.location, it.rule, it.severity, Some(&it.subject)))
        .collect();
    let names = ["file", "line", "column", "rule", "severity", "subject"];
    assert_eq!(findings, fields(&report["findings"], names));

    let sites: Vec<_> = (outcome.sites.iter())
        .map(|it| row(&it.location, &it.function, it.status, it.message.as_deref()))
        .collect();
    let names = ["file", "line", "column", "function", "status", "message"];
    assert_eq!(sites, fields(&listing["sites"], names));

    let totals: Totals = outcome.totals;
    for (name, total) in [
        ("files", totals.files),
        ("entries", totals.entries),
        ("messages", totals.messages),
        ("documented", totals.documented),
        ("covered", totals.covered),
        ("excepted", totals.excepted),
        ("undocumented", totals.undocumented),
        ("dynamic", totals.dynamic),
    ] {
        assert_eq!(report["summary"][name], total, "{name}");
    }
}

#[test]
fn the_baseline_applies_unless_it_is_turned_off() {
    let project = kettle();
    project.run(&["--update-baseline"]);
    let outcome = check::run(project.path("kettle.c"), &Options::default()).unwrap();
    assert!(outcome.passed() && outcome.findings.is_empty());
    assert_eq!(
        subjects(&project, &Options::default().no_baseline()),
        ["Dry"]
    );
}

#[test]
fn another_catalog_or_configuration_may_be_named() {
    let project = kettle()
        .file("other.pod", "=over\n\n=item Dry\n\nFill it.\n\n=back\n")
        .file("other.toml", "catalog = 'other.pod'");
    let options = Options::default;
    assert_eq!(subjects(&project, &options()), ["Dry"]);
    assert_eq!(
        subjects(&project, &options().catalog(project.path("other.pod"))),
        ["Cold"]
    );
    assert_eq!(
        subjects(&project, &options().config(project.path("other.toml"))),
        ["Cold"]
    );
}

#[test]
fn an_error_names_the_file_and_the_cause() {
    let project = kettle().file("diagcheck.toml", "catalogg = 'errors.pod'");
    let failure = |name| check::run(project.path(name), &Options::default()).unwrap_err();
    let misspelt = failure(".");
    assert_eq!(
        misspelt.to_string(),
        "diagcheck.toml:1: unknown field `catalogg`"
    );
    assert_eq!(misspelt.help(), Some("did you mean `catalog`?"));
    let missing = failure("gone.c").to_string();
    assert!(
        missing.contains("gone.c: ") && missing.matches("os error").count() <= 1,
        "{missing}"
    );
}
