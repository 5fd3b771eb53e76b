//! `pod check` in place of podcheck.t.

use crate::pod_check::findings;
use crate::support::Sandbox;

const LIST: &str = "t/porting/known_pod_issues.dat";
const NONE: [&str; 0] = [];

/// A pod whose `body` starts at line 7.
fn page(name: &str, body: &str) -> String {
    format!("=head1 NAME\n\n{name} - a page\n\n=head1 DESCRIPTION\n\n{body}\n")
}

fn tree(known: &str, body: &str) -> Sandbox {
    (Sandbox::new().file(LIST, known))
        .file("pod/perldiag.pod", page("perldiag", "Messages."))
        .file("pod/perltea.pod", page("perltea", body))
}

#[test]
fn files_are_picked_as_podcheck_picks_them() {
    let broken = |name| page(name, "E<bad>");
    let sandbox = tree("", "L<Cup/DESCRIPTION> L<perl100delta/DESCRIPTION>")
        .file("cpan/Cup/lib/Cup.pm", broken("Cup"))
        .file("lib/Cup.pm", broken("Cup"))
        .file("cpan/Mug/Mug.pm", broken("C<Mug>"))
        .file("lib/Mug.pm", broken("C<Mug>"))
        .file("pod/perl100delta.pod", broken("perl100delta"))
        .file("pod/perltoc.pod", broken("perltoc"))
        .file("ext/Pot/t/Fixture.pm", broken("Fixture"))
        .file("notes.txt", broken("notes"))
        .file("Porting/brew", broken("brew"));
    let fault = |file| format!("{file}:7:1 error pod-syntax");
    let [brew, cup, delta] = [
        "Porting/brew",
        "cpan/Cup/lib/Cup.pm",
        "pod/perl100delta.pod",
    ]
    .map(fault);
    assert_eq!(findings(&sandbox, &[]), [&*brew]);
    assert_eq!(
        findings(&sandbox, &["--cpan"]),
        [&*brew, &*cup, &*fault("cpan/Mug/Mug.pm")]
    );
    assert_eq!(findings(&sandbox, &["--deltas"]), [&*brew, &*delta]);
    assert_eq!(findings(&sandbox, &["cpan/Cup"]), [&*cup]);
    assert_eq!(
        findings(&sandbox, &["ext/Pot/t/Fixture.pm"]),
        [fault("ext/Pot/t/Fixture.pm")]
    );
}

#[test]
fn a_link_out_of_the_tree_must_be_known() {
    let sandbox = tree(
        "# Ours.\nzip(1)\n",
        "L<zip(1)> L<Tea::Cosy> L<https://a.b/>",
    );
    assert_eq!(
        findings(&sandbox, &[]),
        ["pod/perltea.pod:7:11 error broken-link"]
    );
    assert_eq!(
        sandbox
            .run(&["pod", "check", "--add-link", "Tea::Cosy", "not a page"])
            .code,
        2
    );
    assert_eq!(
        sandbox
            .run(&["pod", "check", "--add-link", "Tea::Cosy", "brew(3c)"])
            .code,
        0
    );
    assert_eq!(sandbox.read(LIST), "# Ours.\nbrew(3c)\nTea::Cosy\nzip(1)\n");
    assert_eq!(findings(&sandbox, &[]), NONE);
}

#[test]
fn a_count_accepts_that_many_problems() {
    let with = |count: i32, options: &[&str]| {
        let known = format!("pod/perltea.pod\tA non-empty Z<>\t{count}\n");
        findings(&tree(&known, "Z<a> Z<b>"), options)
    };
    let both = [1, 6].map(|column| format!("pod/perltea.pod:7:{column} error text-in-null-code"));
    assert_eq!(with(1, &[]), both);
    assert_eq!(with(2, &[]), NONE);
    assert_eq!(
        with(3, &[]),
        [format!("{LIST}:1:1 warning stale-exception")]
    );
    assert_eq!(with(-1, &[]), NONE);
    assert_eq!(with(2, &["--show-all"]), both);
    assert_eq!(with(-1, &["--show-all"]), NONE);
    assert_eq!(with(-1, &["pod/perltea.pod"]), both);
}

#[test]
fn a_line_is_stale_only_if_its_problem_was_looked_for() {
    let known = "pod/perltea.pod\t? Should you be using L<...> instead of\t1\n\
                 pod/perlgone.pod\tApparent broken link\t1\n";
    let sandbox = tree(known, "Tea.");
    let [fixed, gone] = [
        format!("{LIST}:1:1 warning stale-exception"),
        format!("{LIST}:2:1 error stale-exception"),
    ];
    assert_eq!(findings(&sandbox, &[]), [&*gone]);
    assert_eq!(findings(&sandbox, &["--pedantic"]), [&*fixed, &*gone]);
    assert_eq!(findings(&sandbox, &["pod"]), NONE);
}

#[test]
fn generated_pages_are_noted_once() {
    let sandbox =
        tree("", "L<perlapi/newSV> L<perlapi> L<urn>").file("utils/urn.PL", page("urn", "E<bad>"));
    let run = sandbox.run(&["pod", "check"]);
    let note =
        "note: the tree is not built, so 3 links to generated pages went unchecked: perlapi, urn\n";
    assert!(run.code == 0 && run.stdout.starts_with(note), "{run:?}");
    sandbox.write("pod/perlapi.pod", page("perlapi", "Functions."));
    assert_eq!(
        findings(&sandbox, &[]),
        ["pod/perltea.pod:7:1 error broken-link"]
    );
}

#[test]
fn regen_writes_the_list_of_a_built_tree() {
    let known = "# Ours.\nTea::Cosy\n\
                 pod/perlgone.pod\tApparent broken link\t1\n\
                 pod/perlapi.pod\tApparent broken link\t4\n\
                 pod/perltea.pod\tApparent broken link\t-1\n";
    let sandbox = tree(known, "L<Nowhere> C<a/b> C<c/d>")
        .file("lib/Cup.pm", page("Cup", "=back"))
        .file(
            "README.urn",
            page("perlurn", &format!(" {}", "x".repeat(80))),
        );
    assert_eq!(sandbox.run(&["pod", "check", "--regen"]).code, 0);
    let expected = "# Ours.\nTea::Cosy\n\
                    pod/perlapi.pod\tApparent broken link\t4\n\
                    pod/perltea.pod\t? Should you be using F<...> or maybe L<...> instead of\t2\n\
                    pod/perltea.pod\tApparent broken link\t-1\n\
                    pod/perlurn.pod\tVerbatim line length including indents exceeds 78 by\t1\n\
                    lib/cup.pm\t=back without =over\t1\n";
    assert_eq!(sandbox.read(LIST), expected);
    assert_eq!(findings(&sandbox, &["--pedantic"]), NONE);
    insta::assert_snapshot!(sandbox.run(&["pod", "check", "--counts"]).stdout);
}

#[test]
fn the_width_is_that_of_the_trees_own_podcheck() {
    let sandbox = tree("", &format!(" {}", "x".repeat(72)));
    assert_eq!(findings(&sandbox, &["--pedantic"]), NONE);
    sandbox.write(
        "t/porting/podcheck.t",
        "my $MAX_LINE_LENGTH = 79;\nmy $INDENT = 7;\n",
    );
    assert_eq!(
        findings(&sandbox, &["--pedantic"]),
        ["pod/perltea.pod:7:73 error long-verbatim-line"]
    );
}

#[test]
fn a_damaged_list_is_refused_and_left_alone() {
    let known = "Tea::Cosy\npod/perltea.pod\tApparent broken link\tmany\n";
    let sandbox = tree(known, "Tea.");
    let run = sandbox.run(&["pod", "check", "--regen"]);
    assert!(
        run.code == 2 && run.stderr.contains("known_pod_issues.dat:2"),
        "{run:?}"
    );
    assert_eq!(sandbox.read(LIST), known);
}
