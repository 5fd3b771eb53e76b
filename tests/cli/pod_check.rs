//! `pod check` in a project that is not the Perl core.

use crate::support::{Run, Sandbox};

pub const NAME: &str = "=head1 NAME\n\nKettle - boils water\n\n=head1 DESCRIPTION\n\n";
const STOVE: &str = "=head1 NAME\n\nStove - heats\n\n=head1 light BURNER\n\nOn.\n\n\
    =head1 Care\n\nWipe.\n\n=head2 Care\n\nScrub.\n";

/// Each finding as `file:line:column severity rule`.
pub fn findings(sandbox: &Sandbox, options: &[&str]) -> Vec<String> {
    let report = sandbox
        .run(&[&["pod", "check", "--format", "json"], options].concat())
        .json();
    let findings = report["findings"].as_array().unwrap().iter();
    let fields = |finding: &serde_json::Value| {
        let [file, line, column, severity, rule] =
            ["file", "line", "column", "severity", "rule"].map(|field| &finding[field]);
        format!("{file}:{line}:{column} {severity} {rule}").replace('"', "")
    };
    findings.map(fields).collect()
}

/// A project whose page Kettle has `body` from line 7 on.
fn project(body: &str) -> Sandbox {
    let sandbox = Sandbox::new().file("Stove.pod", STOVE);
    sandbox.file("K.pm", format!("{NAME}{body}\n"))
}

#[track_caller]
fn assert_finds(body: &str, options: &[&str], expected: &[&str]) {
    let expected: Vec<_> = expected.iter().map(|rest| format!("K.pm:{rest}")).collect();
    assert_eq!(findings(&project(body), options), expected, "{body}");
}

#[test]
fn the_report_points_at_the_fault_within_its_paragraph() {
    let run = project("It has a lid\nand a B<spout.\n\nSee L<Stove/lihgt>.").run(&["pod", "check"]);
    assert_eq!(run.code, 1);
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn sound_pod_passes() {
    let run = project("L<Stove/light>, L</NAME>, L<Not::Here/x>, L<ls(1)>.").run(&["pod", "check"]);
    assert_eq!(
        run.stdout,
        "checked the POD of 2 files; 0 errors, 0 warnings\n"
    );
    assert_eq!(run.code, 0);
}

#[test]
fn each_check_of_podchecker_has_a_rule() {
    for (body, expected) in [
        ("a E<bogus>", "7:3 error pod-syntax"),
        ("a X<>", "7:3 error pod-syntax"),
        ("=head2\n\na", "7:1 error pod-syntax"),
        ("a L</Lid>", "7:3 error unresolved-link"),
        ("a L<Kettle/Lid>", "7:3 error unresolved-link"),
        ("=over\n\n=back", "7:1 warning empty-element"),
        ("=over\n\n=item *\n\n=back", "9:1 warning empty-element"),
        ("a L<b|>", "7:3 warning empty-element"),
        ("=head1 LID\n\na", "5:1 warning empty-section"),
        ("B<a I<B<b>>>", "7:7 warning nested-code"),
        ("=head3 Lid\n\na", "7:1 warning skipped-heading-level"),
        ("a Z<b>", "7:3 warning text-in-null-code"),
        ("a\n\n=head1 NAME\n\n b", "11:1 warning verbatim-name"),
        ("a\n \nb", "8:1 warning whitespace-line"),
    ] {
        assert_finds(body, &["--syntax-only"], &[expected]);
    }
}

#[test]
fn what_podchecker_allows_is_allowed() {
    for body in [
        "=cut\n\nsub boil {}\n\n=head1 LID\n\na",
        "=over\n\n=item *\n\n example\n\n=back",
        "=head2 fill AMOUNT\n\nL</fill>, L</term>X<term>",
    ] {
        assert_finds(body, &[], &[]);
    }
}

#[test]
fn warnings_have_levels() {
    let body = "=head2 Lid\n\nZ<a>\n\n=head2 Lid\n\nb";
    let [usual, repeated] = [
        "9:1 warning text-in-null-code",
        "11:8 warning duplicate-anchor",
    ];
    assert_finds(body, &["K.pm", "--warnings", "0"], &[]);
    assert_finds(body, &["K.pm"], &[usual]);
    assert_finds(body, &["K.pm", "--warnings", "2"], &[usual, repeated]);
}

#[test]
fn links_are_followed_into_the_other_pages() {
    let body = "L<Stove/Clean>\nL<Stove/Care>\nL<DESCRIPTION>";
    let expected = [
        "7:1 error broken-link",
        "8:1 error ambiguous-link",
        "9:1 error link-without-slash",
    ];
    assert_finds(body, &[], &expected);
    assert_finds(body, &["K.pm"], &expected);
    assert_finds(body, &["--syntax-only"], &[]);
}

#[test]
fn a_section_may_be_named_after_an_outside_page() {
    assert_finds(
        "=head2 L<Moose>\n\nL<Moose>\n\n=head2 A::B\n\nL<A::B>",
        &[],
        &[],
    );
    assert_finds(
        "=head2 Moose\n\nL<Moose>",
        &[],
        &["9:1 warning link-without-slash"],
    );
}

#[test]
fn a_page_needs_a_name_of_its_own() {
    let sandbox = Sandbox::new()
        .file("bare.pod", "=head1 NAME\n\nBare\n")
        .file("none.pod", "=head1 INTRO\n\na\n")
        .file("script.pl", "=for comment Scripts need none.\n")
        .file("lib/Stove.pm", STOVE)
        .file("blib/Stove.pm", STOVE)
        .file("README.pod", format!("{STOVE}\nInstall it.\n"))
        .file("old.pod", format!("{STOVE}\nIt smokes.\n"));
    let expected = [
        "bare.pod:3:1 error missing-description",
        "blib/Stove.pm:3:1 error duplicate-name",
        "none.pod:1:1 error missing-name",
        "old.pod:3:1 error duplicate-name",
    ];
    assert_eq!(findings(&sandbox, &[]), expected);
}

#[test]
fn bytes_outside_the_declared_encoding_are_reported() {
    let pod = [b"=encoding utf8\n\n", NAME.as_bytes(), b"th\xe9\n"].concat();
    let sandbox = Sandbox::new().file("K.pm", pod);
    assert_eq!(
        findings(&sandbox, &[]),
        ["K.pm:9:3 error replacement-character"]
    );
}

#[test]
fn a_copy_must_match_its_source() {
    let sandbox = project(" /* copied from: lid.h */\n struct lid {\n   int open;\n };");
    sandbox.write("lid.h", "#pragma once\nstruct lid {\n\tint  open;\n};\n");
    assert_eq!(findings(&sandbox, &[]), [""; 0]);
    sandbox.write("lid.h", "struct lid {\n\tbool open;\n};\n");
    assert_eq!(findings(&sandbox, &[]), ["K.pm:9:4 error stale-copy"]);
}

#[test]
fn pedantic_rules_are_off_until_asked_for() {
    let fits = format!(" {}", "x".repeat(69));
    let body = format!(
        "See C<Stove> in C<lib/Stove.pm>. If you see C<Hot>, try C<s/a/b> or C</hot/i>.\n\n\
         =over\n\n{fits}\n{fits}y\n\n=back"
    );
    let expected = [
        "7:5 error unlinked-reference",
        "7:17 error path-in-code",
        "12:71 error long-verbatim-line",
    ];
    assert_finds(&body, &[], &[]);
    assert_finds(&body, &["--pedantic"], &expected);
    let sandbox = project(&body);
    let code = |value| {
        Run::of(
            sandbox
                .command()
                .env("PERL_POD_PEDANTIC", value)
                .args(["pod", "check"]),
        )
        .code
    };
    assert_eq!([code("1"), code("0")], [1, 0]);
}

#[test]
fn flags_outrank_the_configuration() {
    let sandbox = project("Z<a> E<b>");
    sandbox.write(
        "diagcheck.toml",
        "[rules]\ntext-in-null-code = \"deny\"\npod-syntax = \"allow\"\n",
    );
    assert_eq!(
        findings(&sandbox, &[]),
        ["K.pm:7:1 error text-in-null-code"]
    );
    let flags = ["--allow", "text-in-null-code", "--warn", "pod-syntax"];
    assert_eq!(findings(&sandbox, &flags), ["K.pm:7:6 warning pod-syntax"]);
    assert_eq!(sandbox.run(&["pod", "check", "--exit-zero"]).code, 0);
}

#[test]
fn ignored_and_excluded_files_are_checked_only_when_named() {
    let broken = format!("{NAME}E<b>");
    let sandbox = (Sandbox::new().file("Stove.pod", STOVE))
        .file(".gitignore", "blib/\n")
        .file("diagcheck.toml", "exclude = [\"vendor/**\"]\n")
        .file("blib/K.pm", &broken)
        .file("vendor/K.pm", &broken);
    assert_eq!(findings(&sandbox, &[]), [""; 0]);
    assert_eq!(
        findings(&sandbox, &["blib"]),
        ["blib/K.pm:7:1 error pod-syntax"]
    );
    assert_eq!(
        findings(&sandbox, &["vendor"]),
        ["vendor/K.pm:7:1 error pod-syntax"]
    );
}

#[test]
fn the_baseline_accepts_a_fault_once() {
    let sandbox = project("E<b>");
    assert_eq!(sandbox.run(&["pod", "check", "--update-baseline"]).code, 0);
    assert_eq!(findings(&sandbox, &[]), [""; 0]);
    assert_eq!(
        findings(&sandbox, &["--no-baseline"]),
        ["K.pm:7:1 error pod-syntax"]
    );
    sandbox.write("K.pm", format!("{NAME}Moved.\n\nE<b> E<b>"));
    assert_eq!(findings(&sandbox, &[]), ["K.pm:9:6 error pod-syntax"]);
}

#[test]
fn nothing_to_check_is_no_pass() {
    let sandbox = Sandbox::new().file("code.pm", "1;\n");
    for (arguments, cause) in [
        (&["pod", "check"][..], "there is no POD in ."),
        (&["pod", "check", "code.pm"], "there is no POD in code.pm"),
        (&["pod", "check", "gone.pod"], "cannot read gone.pod"),
        (
            &["pod", "check", "--regen"],
            "--regen works only in a Perl tree",
        ),
    ] {
        let run = sandbox.run(arguments);
        assert!(run.code == 2 && run.stderr.contains(cause), "{run:?}");
    }
}
