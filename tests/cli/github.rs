//! What GitHub is given: SARIF, annotations, the job summary, and the steps of the action.
//!
//! The step that fetches a release needs curl, so `.ci/action-test` has its tests.

use crate::distribution::faulty_project;

#[test]
fn sarif_has_excused_findings_only_on_request() {
    let project = faulty_project();
    project.run(&["--update-baseline"]);
    project.write("new.c", r#"void g() { croak("Weak"); }"#);
    let results = |more: &[&str]| {
        let log = project.run(&[&["--format", "sarif"], more].concat()).json();
        log["runs"][0]["results"].as_array().unwrap().clone()
    };
    let (usual, all) = (results(&[]), results(&["--sarif-excused"]));
    assert_eq!((usual.len(), all.len()), (1, 2));
    assert_eq!(usual[0], all[0]);
    assert!(usual[0]["partialFingerprints"]["primaryLocationLineHash"].is_string());
    assert_eq!(all[1]["suppressions"][0]["kind"], "external");
}

#[test]
fn sarif_explains_its_rules() {
    for (command, in_description, in_help) in [
        (&["check"][..], "No entry matches a message", "    croak("),
        (&["pod", "check"], "link", "--allow "),
    ] {
        let run = faulty_project().run(&[command, &["--format", "sarif"]].concat());
        let rules = run.json()["runs"][0]["tool"]["driver"]["rules"].take();
        let rule = rules.as_array().unwrap().last().unwrap();
        let text = |field: &str, form: &str| rule[field][form].as_str().unwrap();
        assert!(text("fullDescription", "text").contains(in_description));
        assert!(text("help", "text").contains(in_help));
        assert!(text("help", "markdown").contains(in_help));
    }
}

#[test]
fn the_log_line_of_an_annotation_has_its_place() {
    let run = faulty_project().run(&["--format", "github"]);
    assert!(run.stdout.contains("::tea.c:1: \"Cold\" has no"), "{run:?}");
}

#[test]
fn a_summary_that_cannot_be_written_is_an_error() {
    let run = faulty_project().run(&["--summary", "missing/summary.md"]);
    assert!(run.code == 2 && run.stderr.contains("cannot write missing/summary.md"));
}

#[cfg(unix)]
mod action {
    use super::*;
    use crate::support::{Run, Sandbox};

    /// Runs a step as the runner would, with the project for the runner's temporary folder.
    fn step(project: &Sandbox, name: &str, variables: &[(&str, &str)]) -> Run {
        let mut shell = assert_cmd::Command::new("bash");
        shell
            .args([
                concat!(env!("CARGO_MANIFEST_DIR"), "/packaging/action"),
                name,
            ])
            .current_dir(project.path(""))
            .envs([
                ("RUNNER_TEMP", "."),
                ("GITHUB_OUTPUT", "outputs"),
                ("GITHUB_STEP_SUMMARY", "summary"),
                ("INPUT_COMMAND", "check"),
                ("INPUT_ARGS", ""),
                ("INPUT_OUTPUT", ""),
            ]);
        Run::of(shell.envs(variables.iter().copied()))
    }

    fn installed() -> Sandbox {
        let project = faulty_project().file("diagcheck/bin/.keep", "");
        let program = project.path("diagcheck/bin/diagcheck");
        std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_diagcheck"), program).unwrap();
        project
    }

    #[test]
    fn inputs_are_words_and_not_code() {
        let run = |arguments| step(&installed(), "run", &[("INPUT_ARGS", arguments)]);
        let failed = run("");
        assert!(
            failed.code == 1 && failed.stdout.starts_with("::error file=tea.c,line=1,"),
            "{failed:?}"
        );
        assert_eq!(run("--warn\nundocumented-message\n").code, 0);
        assert!(run("$(true)").stderr.contains("cannot read $(true)"));
        assert!(run("*.c").stderr.contains("cannot read *.c"));
    }

    #[test]
    fn the_arguments_may_choose_the_output() {
        for (arguments, start) in [
            ("--format sarif", "{"),
            ("--format=concise", "tea.c:1:"),
            ("--diff", "--- "),
            ("--summary mine.md", "::error"),
        ] {
            let project = installed();
            let inputs = [("INPUT_ARGS", arguments), ("INPUT_OUTPUT", "my report")];
            let run = step(&project, "run", &inputs);
            assert_eq!(run.code, 1, "{run:?}");
            assert!(project.read("my report").starts_with(start), "{arguments}");
        }
    }

    #[test]
    fn the_summary_has_every_finding() {
        let calls: String = (1..=30).map(|n| format!("croak(\"Cup {n}\");\n")).collect();
        let project = installed().file("tea.c", format!("void f() {{ {calls} }}"));
        step(&project, "run", &[]);
        step(&project, "run", &[("INPUT_COMMAND", "pod check")]);
        let summary = project.read("summary");
        assert_eq!(summary.matches("| undocumented-message |").count(), 30);
        assert!(summary.contains(r"| tea.c\:30 | error |"), "{summary}");
        assert!(summary.contains("| unresolved-link |"), "{summary}");
    }

    #[test]
    fn a_build_is_cached_for_its_image_alone() {
        let project = faulty_project();
        for image in ["ubuntu22", "ubuntu24", "ubuntu22"] {
            assert_eq!(step(&project, "cache_key", &[("ImageOS", image)]).code, 0);
        }
        let keys = project.read("outputs");
        let keys = Vec::from_iter(keys.lines());
        assert!(keys[0] != keys[1] && keys[0] == keys[2], "{keys:?}");
    }
}
