//! `diagcheck report`. What the page does in a browser is tested in tests/browser.

use regex::Regex;

use crate::support::Sandbox;

const CATALOG: &str = "=over

=item Kettle is empty

(F) Fill it, or see L</Lid is %s> and L</Nothing>. L<Run|javascript:go()> </script>

=for html <script>go()</script>

=item Lid is %s

(W io) Close it.

=back
";

const CODE: &str = r#"void boil(char *why) {
	if (a < b)
	    croak(
		"Kettle is empty");
    croak("</script><b onload=\"go()\">");
    croak(why + 1);
}
"#;

fn project() -> Sandbox {
    let sandbox = Sandbox::new().file("tea/pod/perldiag.pod", CATALOG);
    sandbox.file("tea/the kettle.c", CODE)
}

fn page(sandbox: &Sandbox, flags: &[&str]) -> String {
    let run = sandbox.run(&[&["report", "tea", "-o", "out/page.html"], flags].concat());
    assert_eq!((run.code, &*run.stderr), (0, ""));
    sandbox.read("out/page.html")
}

/// What the first group of `pattern` matches, each time.
fn all(pattern: &str, html: &str) -> Vec<String> {
    let pattern = Regex::new(pattern).unwrap();
    let found = pattern.captures_iter(html);
    found.map(|groups| groups[1].to_owned()).collect()
}

#[test]
fn each_item_opens_to_its_entry_and_its_calls() {
    let items = all(
        r#"(?s)<div id="list">(.*)</div><p id="nothing""#,
        &page(&project(), &[]),
    );
    insta::assert_snapshot!(items[0].replace("<div", "\n<div"));
}

#[test]
fn the_totals_are_those_of_check_with_the_baseline() {
    let sandbox = project();
    sandbox.run(&["check", "tea", "--update-baseline"]);
    let summary = &sandbox.run(&["check", "tea", "--format", "json"]).json()["summary"];
    assert_eq!(summary["excused"], 2);
    let html = page(&sandbox, &[]);
    for (name, count) in summary.as_object().unwrap() {
        assert_eq!(
            all(&format!(r#"data-total="{name}">(\d+)"#), &html),
            [count.to_string()]
        );
    }
}

#[test]
fn text_stays_text() {
    let html = page(&project(), &["--title", "</title><script>"]);
    assert_eq!(
        all("(</?script|<b onload|javascript:)", &html),
        ["<script", "</script"]
    );
}

#[test]
fn anchors_outlast_changes_to_the_code_and_the_catalog() {
    let sandbox = project();
    let anchors = || all(r#"<details [^>]*id="([^"]+)""#, &page(&sandbox, &[]));
    let before = anchors();
    let code =
        format!("void f(void) {{ croak(\"Kettle is empty!\"); warn(\"Lid is %s\", x); }}\n{CODE}");
    sandbox.write("tea/the kettle.c", code);
    let after = anchors();
    assert_eq!((before.len(), after.len()), (4, 5));
    assert!(before.iter().all(|anchor| after.contains(anchor)));
}

#[test]
fn lines_link_to_the_repository() {
    for (given, link) in [
        (
            "https://example.org/blob/v1/",
            "https://example.org/blob/v1/tea/the%20kettle.c#L3",
        ),
        (
            "/src?f={file}&n={line}",
            "/src?f=tea/the%20kettle.c&amp;n=3",
        ),
    ] {
        let html = page(&project(), &["--source-url", given]);
        assert_eq!(all(r#"href="([^"]+)">the kettle.c:3<"#, &html), [link]);
    }
    for refused in ["javascript:{file}", "/src/{path}"] {
        assert_eq!(
            project()
                .run(&["report", "tea", "--source-url", refused])
                .code,
            2
        );
    }
}

#[test]
fn the_page_never_replaces_an_input() {
    let sandbox = project();
    for (file, text) in [
        ("tea/pod/perldiag.pod", CATALOG),
        ("tea/the kettle.c", CODE),
    ] {
        assert_eq!(sandbox.run(&["report", "tea", "-o", file]).code, 2);
        assert_eq!(sandbox.read(file), text);
    }
}
