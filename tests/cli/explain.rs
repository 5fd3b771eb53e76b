//! `diagcheck explain`.

use crate::support::{Run, Sandbox, command_in};

const CATALOG: &str = r#"=over

=item Can't brew %s

(F) Something went wrong with the C<brew>, for a reason that takes rather more than one line to
give. See L<tea/Brewing> and L<the shop|https://example.org/>.

    brew("tea");

=over

=item *

Is it I<on>?

=back

=for comment Not shown.

=item Can't brew %s at dawn

=item Kettle %d is empty.

(W io) Fill it.

=item (Did you mean %s?)

(W io) A guess.

=item Odd ( in regex; marked by S<<-- HERE> in m/%s/

(F) Close it.

=item panic: %s

(P) A bug.

=item Stopped at %s line %d: too hot

(F) Wait.

=back
"#;

const SOURCE: &str = r#"void brew(void) {
    croak("Can't brew %s",
          name);
    /* diag_listed_as: Can't brew %s */
    croak("Can't brew %s: %d", name, code);
    croak("Can't brew %s at dawn", name);
    croak("panic: lid");
    croak("panic: spout %d", n);
    croak("Leaves are\nstale");
#if 0
    croak("Can't brew %s", name);
#endif
}
"#;

fn project() -> Sandbox {
    Sandbox::new()
        .file("pod/perldiag.pod", CATALOG)
        .file("tea.c", SOURCE)
}

/// The message of the entry that is shown.
fn entry(run: &Run) -> Option<&str> {
    let lines: Vec<_> = run.stdout.lines().collect();
    let pair = lines
        .windows(2)
        .find(|pair| pair[1].contains(".pod:") || pair[1].contains(".pm:"))?;
    Some(pair[0].trim_start())
}

#[test]
fn a_log_is_copied_and_each_message_explained_once() {
    let log = "Starting\x1b[2J\nCan't brew tea at a.pl line 1.\npanic: spout 3\nCan't brew soup at a.pl line 2.\nLeaves are\n";
    let run = Run::of(project().command().arg("explain").write_stdin(log));
    assert_eq!((run.code, &*run.stderr), (0, ""));
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn what_is_printed_around_a_message_does_not_hide_it() {
    let (project, regex) = (project(), "Odd ( in regex; marked by <-- HERE in m/%s/");
    for (text, expected) in [
        (
            "Can't brew tea at dawn at my a.pl line 3, <FH> line 5.",
            "Can't brew %s at dawn",
        ),
        (
            "Can't brew tea at a.pl line 3, near \"x at dawn\"",
            "Can't brew %s",
        ),
        (
            "Kettle 2 is empty at a.pl line 3 during global destruction.",
            "Kettle %d is empty.",
        ),
        (
            "[12:00] tea: fatal: Kettle 2 is empty, again",
            "Kettle %d is empty.",
        ),
        (
            "2025-01-02T03:04:05.6Z Kettle 2 is empty",
            "Kettle %d is empty.",
        ),
        ("\t(Kettle 2 is  empty)", "Kettle %d is empty."),
        ("\t(Did you mean pot?)", "(Did you mean %s?)"),
        (
            "Odd ( in regex; marked by <-- HERE in m/( <-- HERE at b line 2/ at a line 3.",
            regex,
        ),
        (
            "Odd ( in regex; marked by <-- HERE in m/a\n( <-- HERE\nb/ at a line 3.",
            regex,
        ),
        (
            "Stopped at a.pl line 3: too hot",
            "Stopped at %s line %d: too hot",
        ),
    ] {
        let run = project.run(&["explain", text]);
        assert_eq!((run.code, entry(&run)), (0, Some(expected)), "{text}");
    }
}

#[test]
fn a_text_with_no_entry_fails() {
    for text in ["Kettle two is empty", "-i is odd", "Leaves are stale", ""] {
        let run = project().run(&["explain", text]);
        assert_eq!((run.code, entry(&run)), (1, None), "{text}");
        assert_eq!(run.stderr, "no entry of pod/perldiag.pod fits this text\n");
    }
}

#[test]
fn a_call_leads_to_an_entry_that_leaves_out_its_start() {
    let project = Sandbox::new()
        .file("diagcheck.toml", "catalog = 'Tea.pm'")
        .file(
            "Tea.pm",
            "=head1 DIAGNOSTICS\n\n=head2 more than ... cups\n\nToo many.\n",
        )
        .file(
            "Tea.xs",
            r#"void f() { croak("Tea::pour(%d): more than %d cups", a, b); }"#,
        );
    let run = project.run(&["explain", "Tea::pour(9): more than 6 cups at a.pl line 1."]);
    assert_eq!(entry(&run), Some("more than ... cups"));
    assert!(run.stdout.contains("Tea.xs:1: croak("), "{run:?}");
}

#[test]
fn any_folder_of_a_project_will_do() {
    let project = project();
    let run = Run::of(command_in(&project.path("pod")).args(["explain", "panic: lid"]));
    assert!(run.stdout.contains("tea.c:7: croak("), "{run:?}");
}

#[test]
fn the_entry_is_shown_though_the_sources_cannot_be_read() {
    let run = project()
        .file("bad.c", b"\0\0\0")
        .run(&["explain", "panic: lid"]);
    assert_eq!((run.code, entry(&run)), (0, Some("panic: %s")));
    assert!(run.stderr.contains("bad.c"), "{run:?}");
}

#[cfg(unix)]
#[test]
fn outside_a_project_perl_is_asked_for_its_catalog() {
    let folder = Sandbox::new()
        .file("lib/pods/perldiag.pod", CATALOG)
        .file("tea.c", SOURCE);
    let explain = || {
        Run::of(
            folder
                .command()
                .env("PATH", folder.path("bin"))
                .args(["explain", "panic: lid"]),
        )
    };
    let run = explain();
    assert!(
        run.code == 2 && run.stderr.contains("perl cannot be run"),
        "{run:?}"
    );

    folder.write("bin/perl", "#!/bin/sh\nprintf lib\n");
    let executable = std::os::unix::fs::PermissionsExt::from_mode(0o755);
    std::fs::set_permissions(folder.path("bin/perl"), executable).unwrap();
    let run = explain();
    assert_eq!(entry(&run), Some("panic: %s"));
    assert!(!run.stdout.contains("tea.c"), "{run:?}");
}
