//! `diagcheck.toml`, the root, the set of files, and the baseline as `check` uses it.

use crate::support::{Run, Sandbox, command_in};

const CONFIG: &str = "diagcheck.toml";
const BASELINE: &str = "diagcheck-baseline.txt";
const CATALOG: &str = "=over\n\n=item Known\n\n(F) x\n\n=back\n";

fn source(message: &str) -> String {
    format!("void f(void) {{ croak(\"{message}\"); }}\n")
}

/// Each of `files` emits its own name.
fn project(settings: &str, files: &[&str]) -> Sandbox {
    let project = Sandbox::new()
        .file(CONFIG, format!("catalog = 'errors.pod'\n{settings}"))
        .file("errors.pod", CATALOG);
    files
        .iter()
        .fold(project, |project, name| project.file(name, source(name)))
}

fn undocumented(run: &Run) -> Vec<String> {
    let findings = run.findings().into_iter();
    findings
        .map(|finding| finding.replace("undocumented-message: ", ""))
        .collect()
}

fn check(project: &Sandbox, arguments: &[&str]) -> Vec<String> {
    undocumented(&project.run(&[&["--format", "json"], arguments].concat()))
}

#[test]
fn a_fault_in_the_settings_is_shown_where_it_is() {
    let faults = [
        "exclued = []",
        "profile = 'pearl'",
        "include = 'src'",
        "exclude = ['a[']",
        "skip-messages = ['(']",
        "[rules]\nunused-entyr = 'warn'",
        "[rules]\nunused-entry = 'loud'",
        "[[function]]\nname = 'die()'",
        "[[function]]\nname = 'die'\nmessage-argument = 0",
        "[[function]]\nname = 'die'\nseverities = ['fatal']",
        "[[function]]\nname = 'die'\nmessage_argument = 1",
        "[[function]\n",
    ];
    let report = |fault| {
        let run = project(fault, &["a.c"]).run(&[]);
        assert_eq!((run.code, &*run.stdout), (2, ""), "{fault}");
        run.stderr
    };
    insta::assert_snapshot!(faults.map(report).join("\n"));
}

#[test]
fn what_the_settings_name_must_be_there() {
    for (settings, cause) in [
        ("section = 'ERRORS'", "errors.pod has no =head1 ERRORS"),
        ("exceptions = 'gone.t'", "gone.t"),
        ("include = ['lib/']", "no source files"),
        ("profile = 'none'", "names no diagnostic function"),
    ] {
        let run = project(settings, &["a.c"]).run(&[]);
        assert!(run.code == 2 && run.stderr.contains(cause), "{run:?}");
    }
}

#[test]
fn a_check_that_meets_no_call_says_so() {
    let run = project("profile = 'none'\n[[function]]\nname = 'craok'", &["a.c"]).run(&[]);
    assert!(
        run.stdout.starts_with("note: the sources call none"),
        "{run:?}"
    );
}

#[test]
fn ignored_bundled_and_generated_files_are_not_the_projects_own() {
    let project = project(
        "",
        &[
            "a.c",
            "out/b.c",
            "src/c.c",
            "src/d.c",
            "ppport.h",
            "src/ppport.h",
            "blib/e.c",
        ],
    )
    .file(".gitignore", "/out/\n")
    .file("src/.gitignore", "d.c\n")
    .file(
        "Tea.c",
        format!(
            "/* generated automatically by ExtUtils::ParseXS */\n{}",
            source("Tea.c")
        ),
    );
    assert_eq!(check(&project, &[]), ["a.c", "src/c.c"]);
    assert_eq!(
        check(&project, &["out", "ppport.h"]),
        ["out/b.c", "ppport.h"]
    );
}

#[test]
fn include_and_exclude_choose_the_files() {
    let files = [
        "a.c",
        "src/b.c",
        "src/c.inc",
        "src/vendor/d.c",
        "src/ppport.h",
    ];
    let chosen = |settings| check(&project(settings, &files), &[]);
    assert_eq!(
        chosen("include = ['src/**']\nexclude = ['src/vendor/**']"),
        ["src/b.c"]
    );
    assert_eq!(chosen("include = ['*.inc', '/a.c']"), ["a.c", "src/c.inc"]);
    assert_eq!(chosen("exclude = ['*.c', '!ppport.h']"), ["src/ppport.h"]);
}

#[test]
fn a_function_of_the_users_outranks_the_profiles() {
    let settings =
        "transparent = ['_']\n[[function]]\nname = ['croak', 'log_*']\nmessage-argument = 2";
    let project = project(settings, &[]).file(
        "a.c",
        r#"void f() { croak("a", _("b")); log_bad(1, "c"); warn("d"); }"#,
    );
    assert_eq!(check(&project, &[]), ["b", "c", "d"]);
}

#[test]
fn flags_outrank_the_levels_of_the_settings() {
    let project = project("[rules]\nundocumented-message = 'warn'", &["a.c"]);
    assert_eq!(project.run(&[]).code, 0);
    assert_eq!(project.run(&["--deny", "undocumented-message"]).code, 1);
}

#[test]
fn the_nearest_root_counts() {
    let project = project("", &["src/a.c", "ext/b.c"])
        .file("ext/diagcheck.toml", "catalog = 'own.pod'")
        .file("ext/own.pod", CATALOG);
    let from =
        |folder| Run::of(command_in(&project.path(folder)).args(["--format", "concise"])).stdout;
    assert!(from("src").starts_with("src/a.c:1:16: error: \"src/a.c\" has no entry in errors.pod"));
    assert!(from("ext").starts_with("b.c:1:16: error: \"ext/b.c\" has no entry in own.pod"));
}

#[test]
fn a_baseline_accepts_old_messages_wherever_they_move() {
    let project = project("", &["a.c"]);
    assert_eq!(project.run(&["--update-baseline"]).code, 0);
    project.write("a.c", "");
    project.write("b.c", source("a.c"));
    assert_eq!(check(&project, &[]), [""; 0]);
    assert_eq!(check(&project, &["--no-baseline"]), ["a.c"]);
    project.write("b.c", source("New"));
    assert_eq!(check(&project, &[]), ["New", "stale-exception: a.c"]);
}

#[test]
fn a_run_on_some_files_leaves_the_other_lines_alone() {
    let project = project("", &["a.c", "src/b.c"]).file(
        "errors.pod",
        CATALOG.replace("=back", "=item Bare\n\nx\n\n=back"),
    );
    project.run(&["--update-baseline"]);
    let whole = project.read(BASELINE);
    assert!(whole.contains("missing-severity \"Bare\""), "{whole}");
    project.write("a.c", source("Known"));
    assert_eq!(check(&project, &["src"]), [""; 0]);
    assert_eq!(check(&project, &["a.c"]), ["stale-exception: a.c"]);
    project.run(&["a.c", "--update-baseline"]);
    assert_eq!(
        project.read(BASELINE),
        whole.replace("undocumented-message \"a.c\" a.c\n", "")
    );
}

#[test]
fn no_annotation_is_offered_once_they_are_turned_off() {
    let advice = |settings| {
        let project = project(settings, &[]).file("a.c", "void f(void) { croak(g()); }");
        project.run(&["--warn", "dynamic-message"]).stdout
    };
    assert!(advice("").contains("/* diag_listed_as: ... */"));
    assert!(advice("annotation = ''").contains("or set `annotation`"));
}
