//! Completions, the hooks for pre-commit, and the action for GitHub.

use crate::support::{Run, Sandbox};

const HOOKS: &str = include_str!("../../.pre-commit-hooks.yaml");
const ACTION: &str = include_str!("../../action.yml");

/// A project with a fault for each check.
fn faulty_project() -> Sandbox {
    Sandbox::new()
        .file("diagcheck.toml", "catalog = 'tea.pod'")
        .file(
            "tea.pod",
            "=over\n\n=item Hot\n\nSee L</Nowhere>.\n\n=back\n",
        )
        .file("tea.c", r#"void f() { croak("Cold"); }"#)
}

#[test]
fn every_shell_completes_commands_and_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let run = Sandbox::new().run(&["completions", shell]);
        assert_eq!(run.code, 0);
        assert!(
            run.stdout.contains("explain") && run.stdout.contains("update-baseline"),
            "{shell}"
        );
    }
}

#[test]
fn each_hook_finds_its_fault() {
    let entries = HOOKS
        .lines()
        .filter_map(|line| line.strip_prefix("  entry: diagcheck "));
    let runs: Vec<_> = entries
        .map(|entry| faulty_project().run(&Vec::from_iter(entry.split(' '))))
        .collect();
    assert!(
        runs[0].code == 1 && runs[0].stdout.contains("\"Cold\" has no entry"),
        "{runs:?}"
    );
    assert!(
        runs[1].code == 1 && runs[1].stdout.contains("Nowhere"),
        "{runs:?}"
    );
}

#[cfg(unix)]
#[test]
fn the_action_takes_its_inputs_as_words_and_not_as_code() {
    let (_, script) = ACTION.rsplit_once("run: |").unwrap();
    let project = faulty_project().file("diagcheck/bin/.keep", "");
    std::os::unix::fs::symlink(
        env!("CARGO_BIN_EXE_diagcheck"),
        project.path("diagcheck/bin/diagcheck"),
    )
    .unwrap();
    let run = |arguments| {
        let mut shell = assert_cmd::Command::new("/bin/sh");
        shell.args(["-ec", script]).current_dir(project.path(""));
        Run::of(shell.envs([
            ("RUNNER_TEMP", "."),
            ("INPUT_COMMAND", "check"),
            ("INPUT_ARGS", arguments),
        ]))
    };
    let failed = run("");
    assert!(
        failed.code == 1 && failed.stdout.starts_with("::error file=tea.c,line=1,"),
        "{failed:?}"
    );
    assert_eq!(run("--warn\nundocumented-message").code, 0);
    assert!(run("$(true)").stderr.contains("cannot read $(true)"));
}
