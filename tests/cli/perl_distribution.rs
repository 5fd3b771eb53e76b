//! A distribution in which each module lists its own messages: `init`, the check and `--fix`.

use std::collections::BTreeSet;

use crate::perl::{findings, module};
use crate::support::Sandbox;

const NO_CLAY: &str = "=item No clay left\n\n(F) Dig.\n\n";
const SECTION: &str = "=head1 DIAGNOSTICS\n\n=over";

fn initialised(files: &[(&str, &str)]) -> Sandbox {
    let project = Sandbox::new();
    files
        .iter()
        .for_each(|(name, text)| project.write(name, text));
    let run = project.run(&["init"]);
    assert_eq!(run.code, 0, "{run:?}");
    project
}

#[test]
fn init_knows_a_distribution_by_its_modules() {
    let project = initialised(&[
        (
            "lib/Kiln.pm",
            &module("die 'No clay left' if $x; die 'No wood left';", NO_CLAY),
        ),
        ("bin/fire", "#!/usr/bin/env perl\ndie 'No kiln given';\n"),
        ("t/kiln.t", "die 'In a test';"),
        ("demo/kiln.c", r#"int main() { croak("In a demo"); }"#),
        ("win32/prepare.pl", "die 'In a helper';"),
    ]);
    assert!(
        project
            .read("diagcheck.toml")
            .contains("languages = [\"perl\"]\n")
    );
    assert_eq!(
        findings(&project),
        [
            "undocumented-message: No kiln given",
            "undocumented-message: No wood left"
        ]
    );
}

#[test]
fn a_ppport_h_is_left_out_under_any_name() {
    let head = "#if 0\n<<'SKIP';\n#endif\n/*\n\n\n  kilnport.h -- Perl/Pollution/Portability Version 3\n*/";
    let project = initialised(&[
        ("lib/Kiln.pm", &module("die 'No clay left';", NO_CLAY)),
        ("Kiln.xs", r#"void f() { croak("No wood left"); }"#),
        (
            "kilnport.h",
            &format!("{head}\nvoid g() {{ croak(\"Not ours\"); }}"),
        ),
    ]);
    assert_eq!(findings(&project), ["undocumented-message: No wood left"]);
}

#[test]
fn init_passes_over_what_is_made_from_the_modules() {
    let kiln = module("die 'No clay left';", NO_CLAY);
    let project = initialised(&[
        ("lib/Kiln.pm", &kiln),
        (
            "README.md",
            "# DIAGNOSTICS\n\n- No clay left\n\n    (F) Dig.\n",
        ),
        ("Kiln-1.02/lib/Kiln.pm", &kiln),
        ("Kiln-1.02/MANIFEST", "lib/Kiln.pm\n"),
    ]);
    let expected = "catalog = \"lib/Kiln.pm\"\nexclude = [\"/Kiln-1.02/\"]\n";
    assert!(project.read("diagcheck.toml").contains(expected));
}

#[test]
fn a_module_is_no_example_for_its_name() {
    let project = initialised(&[
        ("lib/Kiln.pm", &module("die 'No clay left';", NO_CLAY)),
        ("lib/Kiln/demo/Pot.pm", "die 'Pot is wet';"),
        ("lib/Kiln/t/lib/Fake.pm", "die 'In a test';"),
    ]);
    assert_eq!(findings(&project), ["undocumented-message: Pot is wet"]);
}

#[test]
fn init_keeps_a_script_that_the_build_installs() {
    let project = initialised(&[
        (
            "Makefile.PL",
            "WriteMakefile(EXE_FILES => ['utils/fire.pl']);",
        ),
        ("lib/Kiln.pm", &module("die 'No clay left';", NO_CLAY)),
        ("utils/fire.pl", "die 'No kiln given';"),
    ]);
    assert_eq!(findings(&project), ["undocumented-message: No kiln given"]);
}

#[test]
fn init_takes_a_sub_whose_texts_the_manual_lists() {
    let code = "sub fire { _keep_failure('No clay left'); _keep_failure('No wood left');
        $_[0]->set_error(1, 'Door will not shut'); die _as_error('No clay left') }";
    let project = initialised(&[("lib/Kiln.pm", &module(code, NO_CLAY))]);
    let expected = [
        "dynamic-message: die(_as_error('No clay left'))",
        "undocumented-message: No wood left",
    ];
    assert_eq!(
        BTreeSet::from_iter(findings(&project)),
        expected.map(String::from).into()
    );
    assert!(!project.read("diagcheck.toml").contains("_as_error"));
    let offer = "# name = [\"set_error\"]\n# message-argument = 2\n";
    assert!(project.read("diagcheck.toml").contains(offer));
}

#[test]
fn an_entry_counts_only_for_its_own_module() {
    let pot = "die 'No clay left' if $x; warn 'Pot is wet';";
    let project = initialised(&[
        ("lib/Kiln.pm", &module("die 'No clay left';", NO_CLAY)),
        (
            "lib/Kiln/Pot.pm",
            &module(pot, "=item Pot is wet\n\nDry it.\n\n"),
        ),
    ]);
    assert_eq!(findings(&project), ["undocumented-message: No clay left"]);
    let report = project.run(&[]).stdout;
    assert!(
        report.contains("has no entry in lib/Kiln/Pot.pm"),
        "{report}"
    );
    assert!(
        report.contains("in the manual of another module"),
        "{report}"
    );

    project.run(&["--fix"]);
    let fixed = project.read("lib/Kiln/Pot.pm");
    assert!(
        fixed.contains("=item No clay left\n") && !fixed.contains("(F)"),
        "{fixed}"
    );
    assert_eq!(findings(&project), ["placeholder-entry: No clay left"]);
}

#[test]
fn one_manual_may_list_the_messages_of_all_modules() {
    let items = format!("{NO_CLAY}=item Pot is wet\n\n(W) Dry it.\n\n");
    let project = initialised(&[
        ("lib/Kiln.pm", &module("die 'No clay left';", &items)),
        ("lib/Kiln/Pot.pm", "warn 'Pot is wet';"),
    ]);
    assert!(
        project
            .read("diagcheck.toml")
            .contains("catalog = \"lib/Kiln.pm\"\n")
    );
    assert_eq!(findings(&project), [""; 0]);
}

#[test]
fn fix_adds_the_section_where_it_changes_no_code_or_data() {
    let template = "print <<END;\n\n=head1 AUTHOR\n\n=cut\n\n__DATA__\nEND\n";
    for (before, after) in [
        ("1;\n", ""),
        (
            "1;\n__END__\n\n=head1 NAME\n\nPot\n\n",
            "=head1 AUTHOR\n\nA potter\n",
        ),
        ("1;\n", "__DATA__\nglaze\n"),
        ("read DATA, $x, 5;\n", "__END__\nglaze\n\n=head1 AUTHOR\n"),
        (template, ""),
    ] {
        let before = format!("die 'Pot is wet' if $x;\n{before}");
        let project = initialised(&[
            ("lib/Kiln.pm", &module("die 'No clay left';", NO_CLAY)),
            ("lib/Kiln/Pot.pm", &format!("{before}{after}")),
            ("lib/Kiln/Quiet.pm", "1;\n"),
        ]);
        project.run(&["--fix"]);
        let fixed = project.read("lib/Kiln/Pot.pm");
        let added = fixed
            .strip_prefix(&before)
            .and_then(|it| it.strip_suffix(after));
        let added = added.unwrap_or_else(|| panic!("{fixed}")).trim_start();
        assert!(
            added.starts_with(SECTION) && added.contains("=item Pot is wet\n\n(F) "),
            "{fixed}"
        );
        assert_eq!(project.read("lib/Kiln/Quiet.pm"), "1;\n");
        assert_eq!(findings(&project), ["placeholder-entry: Pot is wet"]);
    }
}

#[test]
fn fix_writes_to_the_pod_beside_a_module() {
    let code = "die 'Pot is wet';\n";
    let project = initialised(&[
        ("lib/Pot.pm", code),
        ("lib/Pot.pod", "=head1 NAME\n\nPot\n"),
    ]);
    project.run(&["--fix"]);
    assert_eq!(project.read("lib/Pot.pm"), code);
    assert!(project.read("lib/Pot.pod").contains(SECTION));
}
