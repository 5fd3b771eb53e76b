//! `--fix`, `--diff` and `--make-exceptions-list`.

use crate::support::{Run, Sandbox, command_in};

const CATALOG: &str = "pod/perldiag.pod";
const ENTRIES: &str = "\
=over

=item Kettle is empty

(F) Fill it.

=item Urns are new

(S experimental::urn) Take care.

=back
";
const PLACEHOLDER: &str = "FIXME: explain this message.";

fn project(calls: &str) -> Sandbox {
    Sandbox::new()
        .file(CATALOG, ENTRIES)
        .file("tea.c", format!("void brew(void) {{\n{calls}\n}}\n"))
}

fn with_stub(stub: &str) -> String {
    ENTRIES.replace("=item Urns", &format!("{stub} {PLACEHOLDER}\n\n=item Urns"))
}

#[test]
fn a_stub_fails_until_it_is_filled_in() {
    let project = project(r#"croak("Lid %" SVf " is OFF<", lid);"#);
    let run = project.run(&["--fix", "--format", "concise"]);
    assert_eq!(run.code, 1);
    insta::assert_snapshot!(run.stdout, @r#"
    pod/perldiag.pod:7:7: error: the entry "Lid %s is OFF<" is still a stub [placeholder-entry]
    note: pod/perldiag.pod: 1 stub added
    1 of 1 message documented (100%) in 1 file; 1 error, 0 warnings
    "#);
    let fixed = with_stub("=item Lid %s is OFFE<lt>\n\n(F)");
    assert_eq!(project.read(CATALOG), fixed);

    assert_eq!(project.run(&["--fix"]).code, 1);
    assert_eq!(project.read(CATALOG), fixed);

    project.write(CATALOG, fixed.replace(PLACEHOLDER, "Put it on."));
    assert_eq!(project.run(&[]).code, 0);
}

#[test]
fn the_tags_fit_every_call() {
    let warn = |function, category| format!(r#"{function}(packWARN(WARN_{category}), "Pot");"#);
    for (calls, tags) in [
        (warn("warner", "IO") + &warn("ck_warner_d", "IO"), "(D io)"),
        (
            warn("ck_warner_d", "EXPERIMENTAL__POT"),
            "(S experimental::pot)",
        ),
        (warn("ck_warner", "IO") + r#"croak("Pot");"#, "(W io) (F)"),
    ] {
        let project = project(&calls);
        let run = project.run(&["--fix", "--allow", "placeholder-entry"]);
        assert_eq!(
            project.read(CATALOG),
            with_stub(&format!("=item Pot\n\n{tags}"))
        );
        assert_eq!(run.code, 0, "{run:?}");
    }
}

#[test]
fn a_stub_joins_the_list_of_its_kind() {
    let manual = "=head1 DIAGNOSTICS|=head2 Errors|=over|=item C<a>|B<(F)> x|=item C<b>|B<(F)> x|=back|\
        =head2 Warnings|=over|=item * c|(S) x|=back\n";
    let project = project(r#"croak("d"); warn("e");"#)
        .file("diagcheck.toml", "catalog = 'Tea.pm'")
        .file("Tea.pm", manual.replace('|', "\n\n"));
    project.run(&["--fix"]);
    let expected = manual
        .replace("=back|", &format!("=item C<d>|B<(F)> {PLACEHOLDER}|=back|"))
        .replace("=back\n", &format!("=item * e|(S) {PLACEHOLDER}|=back\n"));
    assert_eq!(project.read("Tea.pm").replace("\n\n", "|"), expected);
}

#[test]
fn what_the_baseline_accepts_gets_no_stub_unless_asked() {
    let project = project(r#"croak("Pot");"#);
    project.run(&["--update-baseline"]);
    assert_eq!(project.run(&["--fix"]).code, 0);
    assert_eq!(project.read(CATALOG), ENTRIES);
    project.run(&["--fix", "--no-baseline"]);
    assert_eq!(project.read(CATALOG), with_stub("=item Pot\n\n(F)"));
}

#[test]
fn a_run_on_one_file_adds_and_fails_for_its_own_stubs() {
    let project = project(r#"croak("Pot");"#)
        .file("cup.c", r#"void f() { croak("Cup"); }"#)
        .file("empty.c", "");
    assert_eq!(project.run(&["--fix", "tea.c"]).code, 1);
    assert_eq!(project.read(CATALOG), with_stub("=item Pot\n\n(F)"));
    assert_eq!(project.run(&["empty.c"]).code, 0);
}

#[test]
fn a_diff_writes_nothing() {
    let project = project(r#"croak("Pot");"#);
    let run = project.run(&["--diff"]);
    assert_eq!((run.code, project.read(CATALOG)), (1, ENTRIES.to_owned()));
    let patch = "--- a/pod/perldiag.pod\n+++ b/pod/perldiag.pod\n@@ -4,6 +4,10 @@\n \n (F) Fill it.\n \n\
        +=item Pot\n+\n+(F) FIXME: explain this message.\n+\n \
        =item Urns are new\n \n (S experimental::urn) Take care.\n";
    assert_eq!(run.stdout, patch);

    let nearer = Run::of(command_in(&project.path("pod")).args(["--fix", "--diff", ".."]));
    assert_eq!(nearer.stdout, run.stdout.replace("/pod/", "/"));
    assert_eq!(project.read(CATALOG), ENTRIES);
}

#[test]
fn an_empty_diff_hides_no_failure() {
    let run = project(r#"warn("Kettle is empty");"#).run(&["--diff"]);
    assert_eq!((run.code, &*run.stdout), (1, ""));
    assert_eq!(
        project(r#"croak("Kettle is empty");"#)
            .run(&["--diff"])
            .code,
        0
    );
}

#[test]
fn a_catalog_whose_entries_are_in_doubt_is_left_alone() {
    let broken = ENTRIES.replace("=back", "");
    let project = project(r#"croak("Pot");"#).file(CATALOG, &broken);
    let run = project.run(&["--fix"]);
    assert_eq!((run.code, project.read(CATALOG)), (2, broken));
    assert!(
        run.stderr
            .contains("pod/perldiag.pod:1: =over has no =back"),
        "{run:?}"
    );
}

#[cfg(unix)]
#[test]
fn a_linked_catalog_is_changed_where_it_lies() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = project(r#"croak("Pot");"#).file("real.pod", ENTRIES);
    fs::remove_file(project.path(CATALOG)).unwrap();
    symlink("../real.pod", project.path(CATALOG)).unwrap();
    fs::set_permissions(project.path("real.pod"), fs::Permissions::from_mode(0o640)).unwrap();
    assert!(
        project
            .run(&["--diff"])
            .stdout
            .starts_with("--- a/real.pod\n")
    );
    project.run(&["--fix"]);
    assert!(project.path(CATALOG).is_symlink());
    assert_eq!(project.read("real.pod"), with_stub("=item Pot\n\n(F)"));
    assert_eq!(
        project
            .path("real.pod")
            .metadata()
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o640
    );
}

#[test]
fn the_list_of_exceptions_excuses_what_it_lists() {
    const LIST: &str = "t/porting/diag.t";
    let calls = r#"croak("Old"); croak("New %ld", n); croak("New %ld", n); croak("Two\nlines");"#;
    let project = project(calls).file(LIST, "__DATA__\nOld\n");
    let run = project.run(&["--make-exceptions-list"]);
    assert_eq!((run.code, &*run.stderr), (0, "New %d\nTwo lines\n"));
    assert_eq!(project.run(&[]).code, 1);
    project.write(LIST, project.read(LIST) + &run.stderr);
    assert_eq!(project.run(&[]).code, 0);
}
