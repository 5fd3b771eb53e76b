//! `check` and `list`: on the sample, and on small trees laid out as Perl's is.

use std::path::Path;
use std::process::Stdio;

use crate::support::{Run, Sandbox, command_in};

fn on_sample(arguments: &[&str]) -> Run {
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("perldiag-sample");
    Run::of(command_in(&sample).args(arguments))
}

/// A tree with these statements in `a.c`. Each entry is `message|text`.
fn tree(code: &str, entries: &[&str]) -> Sandbox {
    let items: String = entries
        .iter()
        .map(|entry| format!("=item {}\n\n", entry.replace('|', "\n\n")))
        .collect();
    Sandbox::new()
        .file("a.c", format!("void f(void) {{\n{code}\n}}\n"))
        .file("pod/perldiag.pod", format!("=over\n\n{items}=back\n"))
}

fn findings(tree: &Sandbox, arguments: &[&str]) -> Vec<String> {
    tree.run(&[arguments, &["--format", "json"]].concat())
        .findings()
}

fn statuses(tree: &Sandbox) -> Vec<String> {
    let lines = tree.run(&["list"]).stdout;
    lines
        .lines()
        .map(|line| line.split_once(": ").unwrap().1.to_owned())
        .collect()
}

#[test]
fn the_sample_in_each_format() {
    for format in ["pretty", "concise", "json"] {
        let run = on_sample(&["check", "--format", format]);
        assert_eq!((run.code, &*run.stderr), (1, ""));
        insta::assert_snapshot!(format!("sample_{format}"), run.stdout);
    }
    assert_eq!(on_sample(&["--exit-zero"]).code, 0);
}

#[test]
fn the_sample_listed() {
    insta::assert_snapshot!("sample_list", on_sample(&["list"]).stdout);
    insta::assert_snapshot!(
        "sample_undocumented",
        on_sample(&["list", "--undocumented", "--format", "json"]).stdout
    );
}

#[test]
fn one_file_gives_its_part_of_the_full_run() {
    let of_vars = |run: Run| {
        Vec::from_iter(
            run.stdout
                .lines()
                .filter(|line| line.starts_with("vars.c"))
                .map(String::from),
        )
    };
    let alone = on_sample(&["vars.c", "--format", "concise"]);
    assert_eq!(alone.stdout.lines().count(), 3);
    assert_eq!(of_vars(alone), of_vars(on_sample(&["--format", "concise"])));
}

#[test]
fn the_catalog_is_checked_unless_a_part_of_a_project_is_asked_for() {
    let project = Sandbox::new()
        .file("src/a.c", "void f(void) { croak(\"a\"); }")
        .file(
            "errors.pod",
            "=over\n\n=item a\n\n(F) x\n\n=item b\n\nx\n\n=back\n",
        );
    let with_catalog = |path| findings(&project, &[path, "--catalog", "errors.pod"]);
    assert_eq!(with_catalog("src/a.c"), ["missing-severity: b"]);
    project.write("diagcheck.toml", "");
    assert_eq!(with_catalog("src"), ["missing-severity: b"]);
    assert_eq!(with_catalog("src/a.c"), [""; 0]);
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("perldiag-sample");
    let with = |threads| Run::of(command_in(&sample).env("RAYON_NUM_THREADS", threads));
    assert_eq!(with("1"), with("7"));
}

#[test]
fn a_message_has_one_finding_and_every_call_is_compared() {
    let code = r#"croak("a"); croak("a"); croak("b"); warn("b"); warn("b");"#;
    let report = tree(code, &["b|(F) x"]).run(&["--format", "json"]).json();
    let spell = |finding: &serde_json::Value| {
        (
            finding["column"].as_u64().unwrap(),
            finding["related"].as_array().unwrap().len(),
        )
    };
    assert_eq!(
        Vec::from_iter(report["findings"].as_array().unwrap().iter().map(spell)),
        [(1, 1), (37, 1)]
    );
}

#[test]
fn a_call_must_fit_one_tag_whole() {
    let entries = [
        "a|(F) x|(W io) y",
        "b|(S misc) x|(W io) y",
        "c|Once:\n(P) x",
    ];
    let code = r#"croak("a"); ck_warner(packWARN(WARN_IO), "a"); ck_warner(packWARN(WARN_MISC), "b"); croak("c");"#;
    assert_eq!(
        findings(&tree(code, &entries), &[]),
        ["category-mismatch: b"]
    );
}

#[test]
fn a_family_needs_one_entry_and_its_own_wording_counts_too() {
    let code = r#"croak("panic: a"); croak("Usage: b"); croak("Usage: c");"#;
    let expected = [
        "documented: panic: %s",
        "documented: Usage: %s",
        "undocumented: Usage: %s",
    ];
    assert_eq!(
        statuses(&tree(code, &["panic: %s|(P) x", "Usage: b|(F) x"])),
        expected
    );
}

#[test]
fn several_lines_are_documented_whole_or_one_by_one() {
    let code = r#"croak("a\nb\n"); croak("c\nd"); croak("c\ne");"#;
    let expected = [
        r"documented: a\nb",
        r"documented: c\nd",
        r"undocumented: c\ne",
    ];
    assert_eq!(
        statuses(&tree(code, &["a b|(F) x", "c|(F) x", "d|(F) x"])),
        expected
    );
}

#[test]
fn one_documented_reading_of_a_macro_is_enough() {
    let code = "#if A\n#define M \"x\"\n#else\n#define M \"y\"\n#endif\ncroak(\"a \" M); croak(\"b \" M); croak(\"c \" M);";
    let tree = tree(code, &["a y|(F) x", "b %s|(F) x"]);
    let expected = [
        "documented: a y",
        "documented: b %s",
        "undocumented: c x",
        "undocumented: c y",
    ];
    assert_eq!(statuses(&tree), expected);
    assert_eq!(findings(&tree, &[]), ["undocumented-message: c x"]);
}

#[test]
fn exceptions_excuse_an_entry_or_only_a_tag() {
    let tree = tree(r#"croak("a"); warn("b"); croak("c");"#, &["b|(F) x"]);
    tree.write("t/porting/diag.t", "__DATA__\na\n__CATEGORIES__\nb\nc\n");
    assert_eq!(
        findings(&tree, &[]),
        ["undocumented-message: c", "stale-exception: c"]
    );
}

#[test]
fn an_exception_that_diag_t_needs_is_not_stale() {
    let tree = tree(
        r#"croak("a %#o"); croak("b");"#,
        &["a %#o|(F) x", "b|(W) x|(F) y"],
    );
    tree.write("t/porting/diag.t", "__DATA__\na %o\n__CATEGORIES__\nb\n");
    assert_eq!(findings(&tree, &[]), [""; 0]);
}

#[test]
fn the_manifest_and_the_prototypes_say_what_is_read() {
    let tree = tree(r#"Perl_tea_croak(aTHX_ "a");"#, &["x|(F) x"])
        .file("embed.fnc", "pf|void|tea_croak|NN const char *pat|...\n");
    let files = [
        "ext/DynaLoader/b.xs",
        "ext/Tea/c.c",
        "perly.act",
        "universal.c",
        "util.c",
    ];
    for name in files.iter().chain(&["unlisted.c"]) {
        let head = if name.starts_with('u') {
            "XS(g)"
        } else {
            "g()"
        };
        tree.write(name, format!("{head} {{ croak(\"{name}\"); }}"));
    }
    tree.write("MANIFEST", format!("a.c\t\tThe a\n{}\n", files.join("\n")));
    let expected = ["a", "ext/DynaLoader/b.xs", "perly.act", "universal.c"];
    assert_eq!(
        findings(&tree, &[]),
        expected.map(|subject| format!("undocumented-message: {subject}"))
    );
}

#[test]
fn a_module_may_register_a_category() {
    let tree = tree("", &["a|(W tea) x", "b|(W milk) x"])
        .file("warnings.h", "#define WARN_IO 1\n")
        .file("lib/tea.pm", "use warnings::register;\n");
    assert_eq!(findings(&tree, &[]), ["unknown-category: b"]);
}

#[test]
fn modules_keep_an_entry_alive_and_tests_do_not() {
    let tree = tree("", &["Too cold|(F) x", "Too dry|(A) x", "Too hot|(F) x"])
        .file("lib/Tea.pm", "die 'Too cold';\n")
        .file("t/tea.pl", "die 'Too hot';\n");
    assert_eq!(
        findings(&tree, &["--warn", "unused-entry"]),
        ["unused-entry: Too hot"]
    );
}

#[test]
fn a_check_that_cannot_be_made_is_never_a_pass() {
    let whole = || tree("", &["a|(F) x"]);
    let cases: [(Sandbox, &[&str], &str); 7] = [
        (Sandbox::new().file("a.c", ""), &[], "no catalog"),
        (whole(), &["--catalog", "gone.pod"], "gone.pod"),
        (
            whole().file("pod/perldiag.pod", "=head1 NAME\n"),
            &[],
            "has no entries",
        ),
        (whole(), &["./pod"], "no source files"),
        (
            whole().file("notes.txt", ""),
            &["notes.txt"],
            "not a C source",
        ),
        (whole().file("MANIFEST", "a.c\ngone.c\n"), &[], "gone.c"),
        (
            whole().file("b.c", b"\x7fELF\x02\0\0\0\x01\x01\x01\x01"),
            &[],
            "binary",
        ),
    ];
    for (tree, arguments, cause) in cases {
        let run = tree.run(&[arguments, &["--exit-zero"]].concat());
        assert_eq!((run.code, &*run.stdout), (2, ""), "{cause}");
        assert!(run.stderr.contains(cause), "{cause}: {}", run.stderr);
    }
}

#[cfg(unix)]
#[test]
fn link_loops_and_fifos_do_not_hang_it() {
    let tree = tree("", &["a|(F) x"]);
    std::os::unix::fs::symlink(".", tree.path("loop")).unwrap();
    assert_eq!(tree.run(&[]).code, 0);
    assert!(
        std::process::Command::new("mkfifo")
            .arg(tree.path("pipe.c"))
            .status()
            .unwrap()
            .success()
    );
    assert!(
        tree.run(&[])
            .stderr
            .contains("pipe.c: it is not a regular file")
    );
}

#[test]
fn an_open_comment_is_reported_by_list_too() {
    let tree = tree("croak(\"a\"); /* croak(\"b\");", &["a|(F) x"]);
    assert_eq!(tree.run(&[]).code, 1);
    assert!(
        tree.run(&["list"])
            .stderr
            .contains("a.c:2:13: the list may be incomplete")
    );
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let tree = tree("croak(\"a\\033[2J\u{1b}[1m\u{202e}\");", &["a|(F) x"]);
    for arguments in [
        &["check"][..],
        &["list"],
        &["--format", "concise"],
        &["list", "--format", "json"],
    ] {
        let output = tree.run(arguments).stdout;
        assert!(
            output.contains("[2J") && !output.contains(['\u{1b}', '\u{202e}']),
            "{output}"
        );
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let calls: String = (0..2000).map(|n| format!("croak(\"m{n}\");\n")).collect();
    let tree = tree(&calls, &["a|(F) x"]);
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_diagcheck"));
    let mut child = command
        .arg(tree.path(""))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(1), &b""[..]));
}
