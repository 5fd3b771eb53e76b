//! Which files are read, and what is said of those that cannot be.

use std::fs;

use crate::support::{Run, Sandbox};

const CATALOG: &str = "=over\n\n=item Known\n\nText.\n\n=back\n";
const SETTINGS: &str = "catalog = 'tea.pod'\n";

fn project() -> Sandbox {
    Sandbox::new()
        .file("diagcheck.toml", SETTINGS)
        .file("tea.pod", CATALOG)
}

fn emitting(message: &str) -> String {
    format!("void f(void) {{ croak(\"{message}\"); }}\n")
}

/// A project in which each of these files emits its own name.
fn with_sources(names: &[&str]) -> Sandbox {
    let add = |project: Sandbox, name: &&str| project.file(name, emitting(name));
    names.iter().fold(project(), add)
}

#[track_caller]
fn undocumented(project: &Sandbox, arguments: &[&str]) -> Vec<String> {
    let run = project.run(&[arguments, &["--format", "json"]].concat());
    let findings = run.findings().into_iter();
    findings
        .map(|finding| finding.replace("undocumented-message: ", ""))
        .collect()
}

#[track_caller]
fn assert_stops(run: &Run, cause: &str) {
    assert!(run.code == 2 && run.stderr.contains(cause), "{run:?}");
}

/// An index of version 2 with these paths, which are in order.
fn git_index(paths: &[&str]) -> Vec<u8> {
    let mut index = [*b"DIRC", [0, 0, 0, 2], [0, 0, 0, paths.len() as u8]].concat();
    for path in paths {
        let mut entry = [&[0; 61][..], &[path.len() as u8], path.as_bytes(), &[0]].concat();
        entry.resize(entry.len().next_multiple_of(8), 0);
        index.extend(entry);
    }
    [index, vec![0; 20]].concat()
}

#[test]
fn a_file_that_git_tracks_is_read_whatever_gitignore_says() {
    let tracked = ["gen/deep/kept.c", "kept.tab.c", "sub/kept.c"];
    let made = ["gen/deep/made.c", "made.tab.c", "sub/made.c"];
    let index = git_index(&["gen/deep/kept.c", "gone.tab.c", "kept.tab.c"]);
    let project = with_sources(&[tracked, made].concat())
        .file(".gitignore", "gen/\n*.tab.c\n")
        .file("gen/.gitignore", "!made.c\n")
        .file(".git/index", index)
        .file("sub/.git", "gitdir: ../.git/modules/sub\n")
        .file("sub/.gitignore", "*.c\n")
        .file(".git/modules/sub/index", git_index(&["kept.c"]));
    assert_eq!(undocumented(&project, &[]), tracked);

    project.write(".git/index", "DIRC");
    assert_stops(&project.run(&[]), "index: it is damaged");
}

#[test]
fn a_gitignore_is_read_as_git_reads_it() {
    let lines = b"\xef\xbb\xbfa.c\r\n[z-a]\r\n# th\xe9\r\n{b,c}.c\r\nd.c\r\n";
    let project = Sandbox::new()
        .file(".gitignore", lines)
        .file("inner/diagcheck.toml", SETTINGS)
        .file("inner/tea.pod", CATALOG);
    for name in ["a.c", "b.c", "{b,c}.c", "d.c"] {
        project.write(&format!("inner/{name}"), emitting(name));
    }
    assert_eq!(undocumented(&project, &["inner"]), ["b.c"]);
    assert_ne!(project.run(&["pod", "check", "inner"]).code, 2);
}

#[test]
fn a_gitignore_that_hides_every_source_is_named() {
    let project = with_sources(&["src/a.c"]).file(".gitignore", "/*\n!/debian/\n");
    let cause = "the line `/*` of .gitignore hides sources such as src/a.c";
    assert_stops(&project.run(&[]), cause);
}

/// Root can read any folder, but not one whose path is too long to open.
#[cfg(unix)]
fn bury_a_folder(project: &Sandbox, under: &str) {
    let long = "d".repeat(200);
    fs::create_dir(project.path(under)).unwrap();
    for _ in 0..30 {
        fs::create_dir(project.path("outer")).unwrap();
        fs::rename(project.path(under), project.path("outer").join(&long)).unwrap();
        fs::rename(project.path("outer"), project.path(under)).unwrap();
    }
}

#[cfg(unix)]
#[test]
fn a_folder_that_is_left_out_need_not_be_readable() {
    let project = with_sources(&["src/a.c"]);
    bury_a_folder(&project, "data");
    let with = |setting: &str| project.write("diagcheck.toml", format!("{SETTINGS}{setting}"));
    for setting in ["", "exclude = ['data/**/*.h']", "include = ['*.c']"] {
        with(setting);
        assert_stops(&project.run(&[]), "cannot list the files of");
    }
    for setting in [
        "include = ['src/*.c']",
        "exclude = ['data/**']",
        "exclude = ['data/']",
    ] {
        with(setting);
        assert_eq!(
            undocumented(&project, &["--warn", "unused-entry"])[0],
            "src/a.c"
        );
    }
    assert_ne!(project.run(&["pod", "check"]).code, 2);
    assert_stops(&project.run(&["data"]), "cannot list the files of");
}

#[cfg(target_os = "linux")]
#[test]
fn names_that_are_not_utf8_stay_apart() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let project = project();
    for (stem, message) in [
        (&b"\xe8"[..], "Grave"),
        (b"\xe9", "Acute"),
        (br"\xe9", "Plain"),
    ] {
        let path = project.path("").join(OsStr::from_bytes(stem));
        fs::write(path.with_extension("c"), emitting(message)).unwrap();
        fs::write(path.with_extension("pod"), format!("=head1 {message}\n")).unwrap();
    }
    assert_eq!(undocumented(&project, &[]), ["Plain", "Grave", "Acute"]);
    let sarif = project.run(&["--format", "sarif"]).stdout;
    assert!(sarif.contains("\"%E9.c\"") && sarif.contains("\"%5Cxe9.c\""));

    project.run(&["pod", "check", "--update-baseline"]);
    let baseline = project.read("diagcheck-baseline.txt");
    let lossy = (baseline.replace(r"\xe8", "\u{fffd}")).replace(r"\xe9", "\u{fffd}");
    assert!(baseline.contains(r" \xe8.pod"), "{baseline}");
    for baseline in [baseline, lossy] {
        project.write("diagcheck-baseline.txt", baseline);
        assert_eq!(
            project
                .run(&["pod", "check", "--deny", "stale-exception"])
                .code,
            0
        );
    }

    project.run(&["pod", "html", ".", "-o", "html"]);
    assert!(project.read(r"html/\xe8.html").contains("Grave"));
    assert!(project.read(r"html/\xe9.html").contains("Acute"));
}

#[test]
fn an_error_that_comes_from_the_manifest_names_it() {
    let project = with_sources(&["a.c", "folder.c/b.c"])
        .file("diagcheck.toml", format!("{SETTINGS}manifest = 'MANIFEST'"));
    for (list, cause) in [
        ("a.c\ngone.c\tIt was here\n", "MANIFEST:2 lists gone.c"),
        ("folder.c\n", "MANIFEST:1 lists folder.c"),
        ("README\n", "MANIFEST lists none"),
    ] {
        project.write("MANIFEST", list);
        assert_stops(&project.run(&[]), cause);
    }
}

#[test]
fn a_merge_conflict_is_named_as_one() {
    const CONFLICT: &str = "\n<<<<<<< HEAD\n=======\n>>>>>>> topic\n";
    for (name, command) in [
        ("diagcheck.toml", "check"),
        ("diagcheck-baseline.txt", "check"),
        ("diagcheck-baseline.txt", "check --update-baseline"),
        ("MANIFEST", "check"),
        ("embed.fnc", "check"),
        ("t/porting/diag.t", "check"),
        ("t/porting/known_pod_issues.dat", "pod check --regen"),
    ] {
        let project = Sandbox::new()
            .file("pod/perldiag.pod", CATALOG)
            .file("t/porting/podcheck.t", "")
            .file("a.c", emitting("Known"))
            .file(name, CONFLICT);
        let run = project.run(&Vec::from_iter(command.split(' ')));
        assert_stops(&run, &format!("{name}:2: a merge conflict"));
        assert_eq!(project.read(name), CONFLICT);
    }
}

#[test]
fn a_merge_conflict_in_a_catalog_of_any_format_is_named_as_one() {
    for (name, start, entry, end) in [
        (
            "a.pod",
            "=head1 Errors\n\n=over\n\n",
            "=item #\n\n",
            "=back\n",
        ),
        ("a.md", "Tea.\n\n# Errors\n\n", "- `#`\n", ""),
        (
            "a.1",
            ".TH A 1\n.SH Errors\n.PP\nAll:\n",
            ".TP\n#\nText.\n",
            "",
        ),
        (
            "a.8",
            ".Dd May 1, 2024\n.Dt A 8\n.Sh Errors\n.Bl -tag\n",
            ".It #\n",
            ".El\n",
        ),
        (
            "a.texi",
            "@node Errors\n@chapter Errors\n\n@table @samp\n",
            "@item #\n",
            "@end table\n",
        ),
    ] {
        let [ours, theirs] = ["Cold", "Weak"].map(|message| entry.replace('#', message));
        let text = format!("{start}<<<<<<< HEAD\n{ours}=======\n{theirs}>>>>>>> topic\n{end}");
        for section in ["", "section = 'Errors'"] {
            let project = with_sources(&["a.c"])
                .file("diagcheck.toml", format!("catalog = '{name}'\n{section}"))
                .file(name, &text);
            let cause = format!("{name}:5: a merge conflict");
            assert_stops(&project.run(&[]), &cause);
            assert_stops(&project.run(&["--fix"]), &cause);
            assert_eq!(project.read(name), text);
        }
    }
}

#[test]
fn conflict_marks_outside_the_section_may_be_an_example() {
    let manual =
        "# Merging\n\n```\n<<<<<<< a\n=======\n>>>>>>> b\n```\n\n# Errors\n\n- `Too cold`\n";
    let project = Sandbox::new()
        .file("diagcheck.toml", "catalog = 'a.md'\nsection = 'Errors'")
        .file("a.md", manual)
        .file("a.c", emitting("Too cold"));
    assert_eq!(project.run(&[]).code, 0);
}

#[test]
fn the_settings_name_the_encoding_of_the_sources() {
    // In each encoding, the last byte of the character is that of a backslash.
    for (name, bytes, character) in [
        ("Shift_JIS", b"\x95\x5c", "表"),
        ("cp932", b"\x83\x5c", "ソ"),
        ("gbk", b"\xd5\x5c", "誠"),
        ("big5", b"\xb3\x5c", "許"),
    ] {
        let code = [
            b"void f(void) { // ",
            &bytes[..],
            b"\ncroak(\"",
            bytes,
            b"\"); }\n",
        ];
        let project = with_sources(&["thé.c"])
            .file("diagcheck.toml", format!("{SETTINGS}encoding = '{name}'"))
            .file("a.c", code.concat());
        assert_eq!(undocumented(&project, &[]), [character, "thé.c"]);
    }
    let project = project().file("diagcheck.toml", "encoding = 'shift-jus'");
    assert_stops(&project.run(&[]), "did you mean `shift_jis`?");
}
