//! Sites in Perl: the rules, the formats, the baseline, `explain`, the page, and bad input.

use crate::support::Sandbox;

const SETTINGS: &str = "languages = ['perl']\ncatalog = 'lib/Kiln.pm'\n";
const COLD: &str = "=item Kiln %s is cold\n\n(F) Light it.\n\n";

/// A module with this code from its second line on, and these items.
pub fn module(code: &str, items: &str) -> String {
    format!("use Carp;\n{code}\n1;\n__END__\n\n=head1 DIAGNOSTICS\n\n=over\n\n{items}=back\n")
}

fn kiln(settings: &str, code: &str, items: &str) -> Sandbox {
    Sandbox::new()
        .file("diagcheck.toml", format!("{SETTINGS}{settings}"))
        .file("lib/Kiln.pm", module(code, items))
}

pub fn findings(project: &Sandbox) -> Vec<String> {
    project.run(&["--format", "json"]).findings()
}

#[test]
fn perl_is_read_only_if_it_is_among_the_languages() {
    let project = kiln("", "die 'In Perl';", COLD).file("kiln.c", r#"void f() { croak("In C"); }"#);
    for (languages, expected) in [
        ("", &["In C"][..]),
        ("languages = ['perl']", &["In Perl"]),
        ("languages = ['c', 'perl']", &["In C", "In Perl"]),
    ] {
        project.write(
            "diagcheck.toml",
            format!("catalog = 'lib/Kiln.pm'\n{languages}"),
        );
        let expected = expected
            .iter()
            .map(|it| format!("undocumented-message: {it}"));
        assert_eq!(findings(&project), Vec::from_iter(expected));
    }
}

#[test]
fn each_rule_about_calls_applies() {
    let settings = r#"
        version-pattern = '^v\d+$'
        [[function]]
        name = "retire"
        version-argument = 2
        [[function]]
        name = "warn_*"
        categories = ["*"]
    "#;
    let items = format!("{COLD}=item Door is ajar\n\n(W io) Shut it.\n\n");
    let door = "Door is ajar";
    for (code, expected) in [
        (r#"croak "Kiln $name is cold\n""#, None),
        ("carp 'Door is ajar'", None),
        ("warnings::warnif(io => 'Door is ajar')", None),
        ("warn_io('Door is ajar')", None),
        ("retire('Door is ajar', 'v2')", None),
        ("die $@", None),
        ("# diag_listed_as: Door is ajar\nwarn $door->state", None),
        ("die 'No clay'", Some(("undocumented-message", "No clay"))),
        (
            "die 'Kiln two is cold'",
            Some(("inexact-entry", "Kiln two is cold")),
        ),
        ("cluck 'Door is ajar'", None),
        (
            r#"warn "Kiln $name is cold""#,
            Some(("severity-mismatch", "Kiln %s is cold")),
        ),
        (
            "warnings::warnif(void => 'Door is ajar')",
            Some(("category-mismatch", door)),
        ),
        (
            "warn_void('Door is ajar')",
            Some(("category-mismatch", door)),
        ),
        (
            "retire('Door is ajar', 'soon')",
            Some(("deprecation-version", "soon")),
        ),
        (
            "die $door->state",
            Some(("dynamic-message", "die($door->state)")),
        ),
        (
            "# diag_listed_as: Door is ajar\nf()",
            Some(("dangling-annotation", door)),
        ),
    ] {
        let expected = expected.map(|(rule, subject)| format!("{rule}: {subject}"));
        let project = kiln(settings, &format!("{code};"), &items);
        assert_eq!(findings(&project), Vec::from_iter(expected), "{code}");
    }
}

#[test]
fn an_entry_is_in_use_while_the_code_has_its_text() {
    let settings = "[rules]\nunused-entry = 'warn'";
    let used = kiln(settings, "die 'Kiln ', $name, ' is cold';", COLD);
    assert_eq!(findings(&used), [""; 0]);
    let unused = kiln(settings, "# die 'Kiln %s is cold';", COLD);
    assert_eq!(findings(&unused), ["unused-entry: Kiln %s is cold"]);
}

#[test]
fn a_message_is_documented_by_its_readings_or_its_first_line() {
    let items = "=item Lid is loose\n\nFit it.\n\n=item Rim is loose\n\nGlue it.\n\n";
    let with = |code: &str| findings(&kiln("", code, items));
    assert_eq!(
        with(r#"my $part = $x ? 'Lid' : 'Rim'; die "$part is loose";"#),
        [""; 0]
    );
    assert_eq!(
        with(r#"my $part = $x ? 'Lid' : 'Base'; die "$part is loose";"#),
        ["undocumented-message: %s is loose"]
    );
    assert_eq!(
        with(r#"die "Lid is loose\n  (was it dropped?)\n";"#),
        [""; 0]
    );
    assert_eq!(
        with(r#"die "Lid is loose\nBase is loose\n";"#),
        ["undocumented-message: Lid is loose\nBase is loose"]
    );
}

#[test]
fn an_entry_may_give_a_type_to_a_value_in_perl_but_not_in_c() {
    let project = kiln(
        "",
        r#"die "no cone $number in $kiln";"#,
        "=item No cone %d in %s.\n\nAdd it.\n\n",
    );
    assert_eq!(findings(&project), [""; 0]);
    project.write("diagcheck.toml", "catalog = 'lib/Kiln.pm'");
    project.write("kiln.c", r#"void f() { croak("no cone %s in %s", a, b); }"#);
    assert_eq!(
        findings(&project),
        ["undocumented-message: no cone %s in %s"]
    );
}

#[test]
fn advice_writes_an_annotation_as_perl_does() {
    let report = kiln("", "die 'Kiln two is cold' if $x; die f();", COLD)
        .run(&[])
        .stdout;
    assert!(
        report.contains("# diag_listed_as: Kiln %s is cold"),
        "{report}"
    );
    assert!(
        report.contains("# diag_listed_as: ...") && !report.contains("/*"),
        "{report}"
    );
}

#[test]
fn each_format_places_the_call() {
    let project = kiln("", "sub fire {\n  croak qq{No \"$clay\"};\n}", COLD);
    for (format, place) in [
        ("pretty", "[lib/Kiln.pm:3:"),
        (
            "concise",
            "lib/Kiln.pm:3:3: error: \"No \"%s\"\" has no entry in lib/Kiln.pm",
        ),
        ("github", "::error file=lib/Kiln.pm,line=3,"),
        ("tap", "lib/Kiln.pm:3"),
    ] {
        let run = project.run(&["--format", format]);
        assert!(run.code == 1 && run.stdout.contains(place), "{run:?}");
    }
    let sarif = project.run(&["--format", "sarif"]).json();
    let place = &sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "lib/Kiln.pm");
    assert_eq!(place["region"]["startLine"], 3);
}

#[test]
fn a_baseline_accepts_what_is_there_and_no_more() {
    let project = kiln("", "die 'No clay' if $x; die f();", COLD);
    assert_eq!(project.run(&["--update-baseline"]).code, 0);
    project.write(
        "lib/Kiln.pm",
        module("\n\ndie 'No clay' if $x; die f();", COLD),
    );
    assert_eq!(project.run(&["--deny", "dynamic-message"]).code, 0);
    project.write(
        "lib/Kiln.pm",
        module("die 'No clay' if $x; die 'No glaze';", COLD),
    );
    let run = project.run(&["--format", "concise"]);
    assert!(
        run.code == 1 && run.stdout.contains("No glaze") && !run.stdout.contains("No clay"),
        "{run:?}"
    );
}

#[test]
fn explain_and_the_page_show_the_entry_and_its_call() {
    let project = kiln(
        "",
        r#"croak "Kiln $name is cold"; die '</script><b>';"#,
        COLD,
    );
    let run = project.run(&["explain", "Kiln two is cold at fire.pl line 9."]);
    assert!(run.stdout.contains("Light it."), "{run:?}");
    assert!(
        run.stdout
            .contains(r#"lib/Kiln.pm:2: croak "Kiln $name is cold""#),
        "{run:?}"
    );
    let page = project.run(&["report"]).stdout;
    assert!(page.contains("Light it.") && page.contains("lib/Kiln.pm:2"));
    assert!(page.contains("&lt;/script&gt;&lt;b&gt;") && !page.contains("</script><b>"));
}

#[test]
fn code_that_does_not_parse_fails_only_where_it_may_have_a_message() {
    assert_eq!(
        findings(&kiln("", "sub a { 1 ) ] }\nsub b { die $@ }", COLD)),
        [""; 0]
    );
    let run = kiln("", "sub a {\n  die 'Lost' ) ];\n}", COLD).run(&["--format", "concise"]);
    let expected =
        "lib/Kiln.pm:3:3: error: cannot read part of lib/Kiln.pm: this Perl code cannot be parsed";
    assert!(run.code == 1 && run.stdout.contains(expected), "{run:?}");
}

#[test]
fn a_file_that_is_binary_or_too_large_ends_the_run() {
    let project = kiln("", "", COLD).file("lib/Pot.pm", b"die 'x';\0\0\x01\x02\0\xff\0\0\0");
    let run = project.run(&[]);
    assert!(
        run.code == 2 && run.stderr.contains("lib/Pot.pm"),
        "{run:?}"
    );
    let file = std::fs::File::create(project.path("lib/Pot.pm")).unwrap();
    file.set_len(129 << 20).unwrap();
    let run = project.run(&[]);
    assert!(run.code == 2 && run.stderr.contains("128 MiB"), "{run:?}");
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let code = "#!/usr/bin/perl\ndie <<END;\nThé froid\nEND\n";
    let utf16 = "\u{feff}".encode_utf16().chain(code.encode_utf16());
    for bytes in [
        code.into(),
        format!("\u{feff}{code}").into(),
        code.replace('\n', "\r\n").into(),
        code.chars().map(|it| it as u8).collect(),
        Vec::from_iter(utf16.flat_map(u16::to_le_bytes)),
    ] {
        for name in ["lib/Pot.pm", "bin/pot"] {
            let project = kiln("", "", COLD).file(name, &bytes);
            assert_eq!(
                findings(&project),
                ["undocumented-message: Thé froid"],
                "{name} {bytes:?}"
            );
        }
    }
}
