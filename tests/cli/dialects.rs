//! Which files an XS source brings with it, and where reports point in them.

use crate::support::Sandbox;

fn xsub(message: &str) -> String {
    format!("void\nf()\n  CODE:\n    croak(\"{message}\");\n\n")
}

fn module(xs: &str) -> Sandbox {
    Sandbox::new()
        .file(
            "diagcheck.toml",
            "catalog = 'errors.pod'\nexclude = ['vendor.inc']",
        )
        .file("errors.pod", "=over\n\n=item Aground\n\nWait.\n\n=back\n")
        .file(
            "lib/Ferry.xs",
            format!("MODULE = Ferry\n\n{}{xs}", xsub("Aground")),
        )
}

#[test]
fn parts_are_found_from_the_outermost_file_and_checked_with_it() {
    let project = module("INCLUDE: xs/crew.xs\n\nINCLUDE: vendor.inc\n")
        .file("lib/xs/crew.xs", xsub("No crew") + "INCLUDE: ../deck.xsi\n")
        .file(
            "deck.xsi",
            xsub("No deck") + "INCLUDE: xs/crew.xs\nINCLUDE: Ferry.xs\n",
        )
        .file("lib/vendor.inc", xsub("Excluded"))
        .file("other.c", "void f() { croak(\"Not asked for\"); }");
    let run = project.run(&["--format=json", "lib/Ferry.xs"]);
    let expected = ["No deck", "No crew"].map(|text| format!("undocumented-message: {text}"));
    assert_eq!(run.findings(), expected);
    let run = project.run(&["--format=json"]);
    assert_eq!(run.findings().len(), 3);
    assert_eq!(run.json()["notes"], serde_json::json!([]));
}

#[test]
fn what_the_build_makes_is_noted_whether_or_not_it_has_run() {
    let project =
        module("INCLUDE: made.inc\n\nINCLUDE: ./make-xs |\n\nINCLUDE_COMMAND: $^X gen.pl\n")
            .file(".gitignore", "made.inc\n");
    let before = project.run(&["--format=json"]);
    let notes = [
        "lib/Ferry.xs:8: no call is checked in made.inc, which is missing or ignored by git",
        "lib/Ferry.xs:10: no call is checked in the output of `./make-xs`",
        "lib/Ferry.xs:12: no call is checked in the output of `$^X gen.pl`",
    ];
    assert_eq!(
        (before.code, &before.json()["notes"]),
        (0, &serde_json::json!(notes))
    );
    project.write("lib/made.inc", xsub("Made"));
    assert_eq!(project.run(&["--format=json"]), before);
    assert!(project.run(&["list"]).stderr.contains(notes[0]));
}

#[test]
fn a_typemap_with_no_end_hides_no_call() {
    let project = module(&format!("TYPEMAP: <<END\n\n{}", xsub("Adrift")));
    let findings = project.run(&["--format=json"]).findings();
    assert_eq!(findings, ["undocumented-message: Adrift"]);
}

#[test]
fn a_report_quotes_a_typemap_as_it_is_written() {
    let line = r#"    croak(\"Café $var is shut\\n\");"#;
    let project = module("").file("typemap", format!("INPUT\r\nT_CAFE\r\n{line}\r\n"));
    let report = project.run(&[]).stdout;
    assert!(
        report.contains("\"Café %s is shut\" has no entry"),
        "{report}"
    );
    assert!(
        report.contains("[typemap:3:11]") && report.contains(line),
        "{report}"
    );
}
