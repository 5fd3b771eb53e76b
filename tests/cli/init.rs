//! `diagcheck init`.

use crate::support::Sandbox;

const CONFIG: &str = "diagcheck.toml";
const HEADER: &str = r#"
#include <libintl.h>
#define _(text) gettext(text)
void quit(int status, const char *format, ...) __attribute__((noreturn));
void logWarningf(const char *format, ...);
int error(const char *format, ...);
void die_if(int condition, const char *format, ...);
void unused_error(const char *format, ...);
char *join(const char *first, ...);
void append(struct buffer *to, const char *format, ...);
#define BUG(...) quit(9, "BUG: " __VA_ARGS__)
#define oops(...) fprintf(stderr, __VA_ARGS__)
"#;
const MAIN: &str = r#"
int main(void) {
    quit(1, _("No <tea> in %s"), pot);
    logWarningf("Weak tea");
    error("No milk");
    die_if(cold, "Cold tea");
    BUG("no pot");
    oops("Spilt");
    append(&order, "%d cups", join("a", "b", NULL));
}
"#;

fn c_project() -> Sandbox {
    Sandbox::new()
        .file("src/tea.h", HEADER)
        .file("src/tea.c", MAIN)
        .file("tests/a.c", r#"void f() { error("Test"); }"#)
}

#[test]
fn a_c_project_with_no_catalog_gets_one() {
    let project = c_project();
    let run = project.run(&["init"]);
    assert_eq!(run.code, 0, "{run:?}");
    let written = [
        run.stdout,
        project.read(CONFIG),
        project.read("docs/diagnostics.md"),
    ];
    insta::assert_snapshot!(written.join("----\n"));

    let run = project.run(&["--fix", "--allow", "placeholder-entry"]);
    assert!(
        run.code == 0 && run.stdout.contains("6 of 6 messages"),
        "{run:?}"
    );
    assert!(
        project
            .read("docs/diagnostics.md")
            .contains("## `BUG: no pot`\n")
    );
}

#[test]
fn the_catalog_is_the_pod_that_lists_the_messages() {
    let list = |item| format!("=over\n\n=item {item}\n\n(E) x\n\n=item y\n\n(W) y\n\n=back\n");
    let project = c_project().file("messages.pod", list("Other")).file(
        "doc/tea.pod",
        format!(
            "=head1 OPTIONS\n\n{}\n=head1 ERRORS\n\n{}",
            list("-v"),
            list("No milk")
        ),
    );
    project.run(&["init"]);
    let config = project.read(CONFIG);
    assert!(
        config.contains("catalog = \"doc/tea.pod\"\nsection = \"ERRORS\"\n"),
        "{config}"
    );
    let severities: Vec<_> = config
        .lines()
        .filter(|line| line.starts_with("severities"))
        .collect();
    assert_eq!(severities, ["severities = [\"W\"]"]);
    assert!(!project.path("docs").exists());
}

#[test]
fn an_xs_module_needs_little_more_than_its_manual() {
    let manual = |entry| format!("package Tea;\n\n=head1 DIAGNOSTICS\n\n=head2 {entry}\n\nx\n");
    let short = "profile = \"perl\"\ncatalog = \"lib/Tea.pm\"\n";
    for (entry, more) in [
        ("Tea::brew(%d): too hot", ""),
        ("too hot", "ignore-prefix = '[\\w:]+(\\([^)]*\\))?: '\n"),
    ] {
        let project = Sandbox::new()
            .file(
                "Tea.xs",
                r#"void brew(int n) { croak("Tea::brew(%d): too hot", n); }"#,
            )
            .file("blib/lib/Tea.pm", manual(entry))
            .file("lib/Tea.pm", manual(entry));
        project.run(&["init"]);
        assert_eq!(project.read(CONFIG), [short, more].concat());
        assert_eq!(project.run(&[]).code, 0);
    }
}

#[test]
fn the_perl_core_is_left_to_its_profile() {
    let project = c_project()
        .file("embed.fnc", "")
        .file("pod/perldiag.pod", "=over\n\n=item a\n\n=back\n");
    project.run(&["init"]);
    assert_eq!(
        project.read(CONFIG),
        "profile = \"perl\"\ncatalog = \"pod/perldiag.pod\"\n"
    );
}

#[test]
fn the_functions_of_err_h_need_no_declaration() {
    let project = Sandbox::new().file(
        "a.c",
        "#include <err.h>\nint main() { errx(1, _(\"Cold\"), 0); errx(1, \"Hot\"); }",
    );
    project.run(&["init"]);
    let config = project.read(CONFIG);
    assert!(
        config.contains("name = [\"errx\"]\nmessage-argument = 2\n")
            && !config.contains("transparent"),
        "{config}"
    );
}

#[test]
fn no_file_is_ever_replaced() {
    for name in [CONFIG, "docs/diagnostics.md"] {
        let project = c_project().file(name, "# mine\n");
        let run = project.run(&["init"]);
        assert_eq!((run.code, &*project.read(name)), (2, "# mine\n"));
        assert!(
            run.stderr.contains(&format!("{name} exists already")),
            "{run:?}"
        );
    }
}

#[test]
fn a_folder_with_no_sources_gets_nothing() {
    let folder = Sandbox::new();
    assert_eq!(folder.run(&["init"]).code, 2);
    assert!(!folder.path(CONFIG).exists());
}
