//! What the checking commands share: the baseline, levels, colours and exit codes.

use crate::support::{Run, Sandbox};

const BASELINE: &str = "diagcheck-baseline.txt";

fn emitting(message: &str) -> String {
    format!("void f(void) {{ croak(\"{message}\"); }}\n")
}

fn project() -> Sandbox {
    Sandbox::new()
        .file(
            "pod/perldiag.pod",
            "=over\n\n=item Known\n\n(F) Text.\n\n=back\n",
        )
        .file("a.c", emitting("Kettle is empty"))
        .file("b.c", emitting("Lid\\tis off"))
}

fn accepted_project() -> Sandbox {
    let sandbox = project();
    assert_eq!(sandbox.run(&["--update-baseline"]).code, 0);
    sandbox
}

#[test]
fn a_baseline_fails_only_what_is_new() {
    let sandbox = accepted_project();
    insta::assert_snapshot!(sandbox.read(BASELINE));
    assert_eq!(sandbox.run(&[]).code, 0);
    assert_eq!(sandbox.run(&["--no-baseline"]).code, 1);

    std::fs::rename(sandbox.path("a.c"), sandbox.path("moved.c")).unwrap();
    sandbox.write("new.c", emitting("Stove is cold"));
    let run = sandbox.run(&["--format", "json"]);
    assert_eq!(run.code, 1);
    assert_eq!(run.json()["findings"].as_array().unwrap().len(), 1);
    assert_eq!(run.json()["findings"][0]["subject"], "Stove is cold");
}

#[test]
fn a_partial_run_keeps_the_other_lines() {
    let sandbox = accepted_project();
    let before = sandbox.read(BASELINE);
    sandbox.write("b.c", emitting("Known"));
    for part in ["a.c", "--allow=undocumented-message"] {
        assert_eq!(sandbox.run(&[part, "--deny", "stale-exception"]).code, 0);
        assert_eq!(sandbox.run(&[part, "--update-baseline"]).code, 0);
        assert_eq!(sandbox.read(BASELINE), before);
    }
    assert_eq!(sandbox.run(&[]).code, 0);
    assert_eq!(sandbox.run(&["--deny", "stale-exception"]).code, 1);
    let run = sandbox.run(&["b.c", "--update-baseline"]);
    assert!(run.stdout.contains("0 lines added, 1 removed"), "{run:?}");
}

#[test]
fn a_malformed_baseline_stops_the_run_and_stays_as_it_is() {
    let text = "version 1\nundocumented-message Kettle\n";
    let sandbox = project().file(BASELINE, text);
    for arguments in [&[][..], &["--update-baseline"]] {
        let run = sandbox.run(arguments);
        assert_eq!(run.code, 2);
        assert!(run.stderr.contains("diagcheck-baseline.txt:2:1"), "{run:?}");
    }
    assert_eq!(sandbox.read(BASELINE), text);
}

#[test]
fn only_errors_fail_the_run() {
    let sandbox = project();
    assert_eq!(sandbox.run(&[]).code, 1);
    assert_eq!(sandbox.run(&["--exit-zero"]).code, 0);
    assert_eq!(sandbox.run(&["--warn", "undocumented-message"]).code, 0);
}

#[test]
fn a_pipe_gets_colours_only_on_request() {
    let sandbox = project();
    assert!(!sandbox.run(&[]).stdout.contains('\x1b'));
    let forced = Run::of(sandbox.command().env("CLICOLOR_FORCE", "1"));
    assert!(forced.stdout.contains("\x1b[31m"));
}
