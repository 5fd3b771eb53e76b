//! Programs that hide the way of the text `Sought` to its call, each in another manner.

use super::{scan_of, spell};

/// Each program follows `== found: TITLE`, or `== dynamic: TITLE` if its call can only be that.
/// It is `a.c` up to a line `-- NAME`, which starts another file.
fn assert_none_is_silent(programs: &str) {
    let programs: Vec<_> = programs.split("\n== ").collect();
    assert!(programs.len() > 1);
    for program in programs {
        let (title, code) = program.trim_start_matches("== ").split_once('\n').unwrap();
        let named = format!("a.c\n{code}");
        let files = named
            .split("\n-- ")
            .filter_map(|file| file.split_once('\n'));
        let scan = scan_of(&Vec::from_iter(files));
        let rows: Vec<_> = scan.sites.iter().map(spell).collect();
        let wanted = if title.starts_with("found") {
            "Sought"
        } else {
            "?"
        };
        assert!(rows.iter().any(|row| row == wanted), "{title}: {rows:?}");
    }
}

#[test]
fn control_flow_that_is_not_written_out() {
    assert_none_is_silent(include_str!("hidden/flow.txt"));
}

#[test]
fn conditions_that_change_between_two_tests() {
    assert_none_is_silent(include_str!("hidden/conditions.txt"));
}

#[test]
fn macros_that_write_or_stand_for_something() {
    assert_none_is_silent(include_str!("hidden/macros.txt"));
}

#[test]
fn writes_through_pointers_and_calls() {
    assert_none_is_silent(include_str!("hidden/pointers.txt"));
}

#[test]
fn writes_to_members() {
    assert_none_is_silent(include_str!("hidden/members.txt"));
}

#[test]
fn second_names_of_a_function() {
    assert_none_is_silent(include_str!("hidden/names.txt"));
}

#[test]
fn what_only_looks_like_those_adds_no_text() {
    for (top, body) in [
        (
            "#define TIDY(x) do { if (x) break; } while (0)",
            r#"const char *m = "Dead"; TIDY(n); m = "Live"; warn(m);"#,
        ),
        (
            "#define WAIT(x) ({ if (x) goto out; out: 0; })",
            r#"const char *m = "Dead"; n = WAIT(n); m = "Live"; warn(m);"#,
        ),
        (
            "#define TRACE(x) log(x);",
            "const char *m = \"Dead\";\nTRACE(n)\nm = \"Live\"; warn(m);",
        ),
        (
            "#define IS_SET(x) ((x) & 1)",
            r#"int k = g(); const char *m = "Live"; if (IS_SET(k)) m = "Dead"; g(); if (!IS_SET(k)) warn(m);"#,
        ),
        (
            "",
            r#"char b[9] = "Live", *end = strchr(b, 10); *end = 0; warn(b);"#,
        ),
        (
            "",
            r#"const char *m = "Live"; n = sizeof(m = "Dead"); warn(m);"#,
        ),
        (
            "#define SAY(m) warn(\"Dead\")\n#undef SAY\n#define SAY(m) warn(m)",
            r#"SAY("Live");"#,
        ),
    ] {
        let rows = super::messages(top, body);
        assert_eq!(rows.last().unwrap(), "Live", "{body}");
        assert_eq!(
            rows.len(),
            1 + usize::from(top.contains("Dead")),
            "{body}: {rows:?}"
        );
    }
}
