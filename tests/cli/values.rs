//! `check`, `list` and `explain` on texts that are not written in their calls.

use serde_json::json;

use crate::support::{Run, Sandbox, command_in};

fn project(code: &str, entries: &[&str]) -> Sandbox {
    let item = |entry: &&str| format!("=item {entry}\n\n(F) It is so.\n\n");
    let items: String = entries.iter().map(item).collect();
    Sandbox::new()
        .file("kettle.c", code)
        .file("pod/perldiag.pod", format!("=over\n\n{items}=back\n"))
}

fn findings(tree: &Sandbox, arguments: &[&str]) -> Vec<serde_json::Value> {
    let report = tree
        .run(&[arguments, &["--format", "json"]].concat())
        .json();
    report["findings"].as_array().unwrap().clone()
}

fn subjects(tree: &Sandbox, arguments: &[&str]) -> Vec<String> {
    tree.run(&[arguments, &["--format", "json"]].concat())
        .findings()
}

const BREW: &str = r#"void f(int n, char *name) { croak("Can't brew %s tea in %s", n ? "green" : "black", name); }"#;

#[test]
fn a_message_is_documented_if_each_of_its_readings_is() {
    let entries = ["Can't brew black tea in %s", "Can't brew green tea in %s"];
    let tree = project(BREW, &entries);
    assert_eq!(subjects(&tree, &["--deny", "unused-entry"]), [""; 0]);
    let row = &tree.run(&["list", "--format", "json"]).json()["sites"][0];
    assert_eq!(row["message"], "Can't brew %s tea in %s");
    assert_eq!(row["readings"], json!([entries[1], entries[0]]));
    let explained = tree
        .run(&["explain", "Can't brew green tea in a cup"])
        .stdout;
    assert!(explained.contains("kettle.c:1"), "{explained}");
}

#[test]
fn the_help_names_a_reading_that_has_no_entry() {
    let found = findings(&project(BREW, &["Can't brew green tea in %s"]), &[]);
    assert_eq!(found[0]["subject"], "Can't brew %s tea in %s");
    assert!(
        found[0]["help"]
            .as_str()
            .unwrap()
            .contains("\"Can't brew black tea in %s\"")
    );
}

#[test]
fn a_dynamic_call_warns_shows_where_its_trail_ends_and_can_be_accepted() {
    let code =
        "void f(void) {\n    char text[9];\n    describe(text);\n    croak(\"%s\", text);\n}\n";
    let tree = project(code, &["Cold"]);
    let run = tree.run(&[]);
    assert_eq!(run.code, 0);
    insta::assert_snapshot!(run.stdout);
    assert_eq!(tree.run(&["--deny", "dynamic-message"]).code, 1);
    tree.run(&["--update-baseline"]);
    assert_eq!(tree.run(&["--deny", "dynamic-message"]).code, 0);
}

#[test]
fn a_builder_of_the_settings_mends_a_trail() {
    let code = r#"void f(void) { char text[9]; put(text, 9, "Lid %d", 1); add(text, " is off"); croak(tidy(text)); }"#;
    let settings = "[[builder]]\nname = [\"put\"]\ntext-argument = 3\ntarget-argument = 1\n\
        [[builder]]\nname = \"add\"\ntext-argument = 2\ntarget-argument = 1\nprintf = false\nappend = true\n\
        [[builder]]\nname = \"tidy\"\ntext-argument = 1\nprintf = false\n";
    let tree = project(code, &["Cold"]).file("diagcheck.toml", settings);
    assert_eq!(
        subjects(&tree, &[]),
        ["undocumented-message: Lid %d is off"]
    );
}

#[test]
fn one_call_gives_at_most_three_findings_and_a_baseline_takes_them_all() {
    let code =
        "char *t[] = {\n\"A\",\n\"B\",\n\"C\",\n\"D\",\n\"E\" };\nvoid f(int n) { croak(t[n]); }";
    let tree = project(code, &["Cold"]);
    let found = findings(&tree, &[]);
    assert_eq!(found.len(), 3);
    assert_eq!(found[2]["related_subjects"], json!(["D", "E"]));
    let related = found[2]["related"].as_array().unwrap().iter();
    assert_eq!(Vec::from_iter(related.map(|it| &it["line"])), [5, 6]);
    tree.run(&["--update-baseline"]);
    assert_eq!(tree.run(&[]).code, 0);
}

#[test]
fn an_entry_whose_words_only_occur_apart_is_unused() {
    let code = r#"void f(SV *m) { puts("Kettle"); puts("has no plug"); sv_setpvs(m, "Lid"); sv_catpvs(m, " is off"); croak_sv(m); }"#;
    let tree = project(code, &["Kettle has no plug", "Lid is off"]);
    assert_eq!(
        subjects(&tree, &["--warn", "unused-entry"]),
        ["unused-entry: Kettle has no plug"]
    );
}

#[test]
fn a_fragment_is_checked_with_its_includer_unless_it_is_left_out() {
    let tree = project("void f(void) {\n#include \"parts/lid.inc\"\n}\n", &["Cold"])
        .file("parts/lid.inc", "croak(\"Lid is off\");\n")
        .file("parts/spare.inc", "croak(\"Never included\");\n");
    for arguments in [&[][..], &["kettle.c"]] {
        assert_eq!(
            subjects(&tree, arguments),
            ["undocumented-message: Lid is off"]
        );
    }
    tree.write("diagcheck.toml", "exclude = [\"parts/\"]\n");
    assert_eq!(subjects(&tree, &[]), [""; 0]);
}

#[test]
fn a_fragment_is_checked_however_the_manifest_lists_it() {
    let tree = project("void f(void) {\n#include \"lid.inc\"\n}\n", &["Cold"])
        .file("lid.inc", "croak(\"Lid is off\");\n")
        .file("diagcheck.toml", "manifest = 'MANIFEST'\n");
    for line in [
        "lid.inc\tThe lid\n",
        "'lid.inc'\n",
        "  lid.inc\n",
        "lid.inc",
    ] {
        tree.write("MANIFEST", format!("kettle.c\n{line}"));
        assert_eq!(
            subjects(&tree, &[]),
            ["undocumented-message: Lid is off"],
            "{line}"
        );
    }
    tree.write("MANIFEST", "kettle.c\n# lid.inc\n");
    assert_eq!(subjects(&tree, &[]), [""; 0]);
}

#[test]
fn a_comment_that_ends_in_a_character_with_a_backslash_hides_no_call_in_silence() {
    // 0x95 0x5C is one character of Shift-JIS.
    let code = b"#define FAIL_NOW(m) croak(m)\nvoid f(void) {\n// \x95\x5C\nFAIL_NOW(\"Lid is off\");\n// old: \\\n// croak(\"x\");\n}\n";
    let tree = project("", &["Cold"]).file("kettle.c", code);
    assert_eq!(subjects(&tree, &[]), ["swallowed-call: kettle.c: FAIL_NOW"]);
    tree.write("diagcheck.toml", "encoding = \"shift_jis\"\n");
    assert_eq!(subjects(&tree, &[]), ["undocumented-message: Lid is off"]);
}

#[test]
fn a_table_or_a_member_that_is_not_there_is_named_with_the_nearest() {
    let code =
        "struct row { int code; char *text; };\nstruct row faults[] = { { 1, \"Lid is off\" } };\n";
    let tree = project(code, &["Cold"]);
    let run_with = |table: &str| {
        tree.write("diagcheck.toml", format!("[[table]]\n{table}\n"));
        tree.run(&[])
    };
    for (table, nearest) in [
        ("name = \"fault\"", "`faults`"),
        ("name = \"faults\"\nmember = \"texts\"", "`text`"),
    ] {
        let run = run_with(table);
        assert_eq!(
            (run.code, run.stderr.contains(nearest)),
            (2, true),
            "{}",
            run.stderr
        );
    }
    assert!(
        run_with("name = \"faults\"\nmember = \"text\"")
            .stdout
            .contains("Lid is off")
    );
}

#[test]
fn holes_are_filled_from_variables_tables_and_choices() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/holes");
    let expected = std::fs::read_to_string(folder.join("expected.txt")).unwrap();
    let found = Run::of(command_in(&folder).args(["--format", "json"])).findings();
    assert_eq!(found, Vec::from_iter(expected.replace('\t', ": ").lines()));
}

#[test]
fn an_annotated_call_keeps_alive_what_its_own_text_can_print() {
    let code = "void f(void) {\n/* diag_listed_as: No lid for the pot */\ncroak(\"No lid for the %s\", name());\n}";
    let tree = project(
        code,
        &["No lid for the pan", "No lid for the pot", "No spout"],
    );
    assert_eq!(
        subjects(&tree, &["--warn", "unused-entry"]),
        ["unused-entry: No spout"]
    );
}
