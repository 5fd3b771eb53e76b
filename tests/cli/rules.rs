//! `diagcheck rules`, and the examples of docs/rules.md, each run before and after.

use crate::support::Sandbox;

const MANUAL: &str = include_str!("../../docs/rules.md");

/// Writes each fenced block of `text` to the file of its language.
fn write_examples(tree: &Sandbox, text: &str) {
    for block in text.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("c", code) => tree.write("kettle.c", format!("void f(void) {{\n{code}}}\n")),
            ("pod", items) => tree.write("pod/perldiag.pod", format!("=over\n\n{items}\n=back\n")),
            ("perl", script) => tree.write("t/porting/diag.t", script),
            (language, _) => panic!("no file for {language}"),
        }
    }
}

#[test]
fn each_example_has_its_fault_before_and_none_after() {
    let listing = Sandbox::new().run(&["rules"]).stdout;
    let of_check = listing.lines().skip(1).take_while(|line| !line.is_empty());
    let rules: Vec<_> = of_check
        .map(|line| line.split_whitespace().next().unwrap())
        .collect();
    let sections: Vec<_> = MANUAL
        .split("\n## ")
        .skip(1)
        .map(|section| section.split_once('\n').unwrap())
        .collect();
    assert_eq!(
        Vec::from_iter(sections.iter().map(|(rule, _)| *rule)),
        rules
    );

    for (rule, text) in sections {
        let tree = Sandbox::new()
            .file("kettle.c", "")
            .file(
                "warnings.h",
                "#define WARN_DEPRECATED 1\n#define WARN_IO 2\n#define WARN_MISC 3\n",
            )
            .file(
                "pod/perldiag.pod",
                "=over\n\n=item Spare\n\n(F) Unused.\n\n=back\n",
            );
        let rules_broken = || {
            let report = tree.run(&["--deny", rule, "--format", "json"]).json();
            let findings = report["findings"].as_array().unwrap().iter();
            findings
                .map(|finding| finding["rule"].as_str().unwrap().to_owned())
                .collect::<Vec<_>>()
        };
        let (before, after) = text.split_once("\nAfter:\n").unwrap();
        write_examples(&tree, before);
        let mut broken = rules_broken();
        // A call that has lost its annotation is undocumented too.
        broken.retain(|other| rule != "dangling-annotation" || other != "undocumented-message");
        assert_eq!(broken, [rule]);
        write_examples(&tree, after);
        assert_eq!(rules_broken(), [""; 0], "{rule}");
    }
}

#[test]
fn one_rule_is_explained_from_the_manual() {
    insta::assert_snapshot!(Sandbox::new().run(&["rules", "dynamic-message"]).stdout);
}

#[test]
fn an_unknown_rule_is_bad_usage() {
    let run = Sandbox::new().run(&["rules", "unused-entries"]);
    assert_eq!((run.code, run.stderr.contains("'unused-entry'")), (2, true));
}
