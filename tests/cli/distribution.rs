//! Completions, and the hooks for pre-commit.

use crate::support::Sandbox;

const HOOKS: &str = include_str!("../../.pre-commit-hooks.yaml");

/// A project with a fault for each check.
pub fn faulty_project() -> Sandbox {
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
