//! `diagcheck init`.

use crate::support::Sandbox;

const CONFIG: &str = "diagcheck.toml";
const HEADER: &str = r#"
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
const MAIN: &str = r#"#include "tea.h"
int main(void) {
    quit(1, "No <tea> in %s", pot);
    logWarningf("Weak tea");
    error("No milk");
    die_if(cold, "Cold tea");
    BUG("no pot");
    oops("Spilt");
    append(&order, "%d cups", join("a", "b", NULL));
    debug("No lid on %s", pot);
    show("Tea is not ready");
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
    let short = "profile = \"perl\"\nlanguages = [\"c\", \"perl\"]\ncatalog = \"lib/Tea.pm\"\n";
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
        assert_eq!(
            project.read(CONFIG),
            [short, more, "\n[rules]\nunused-entry = \"warn\"\n"].concat()
        );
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
    let project = Sandbox::new().file("a.c", "#include <err.h>\nint main() { errx(1, \"Hot\"); }");
    project.run(&["init"]);
    let config = project.read(CONFIG);
    assert!(
        config.contains("name = [\"errx\"]\nmessage-argument = 2\n"),
        "{config}"
    );
}

#[test]
fn no_file_is_ever_replaced() {
    let project = c_project().file(CONFIG, "# mine\n");
    let run = project.run(&["init"]);
    assert_eq!((run.code, &*project.read(CONFIG)), (2, "# mine\n"));
    assert!(
        run.stderr.contains("diagcheck.toml exists already"),
        "{run:?}"
    );

    let project = c_project().file("docs/diagnostics.md", "Mine\n");
    assert!(settings_of(&project).contains("catalog = \"docs/diagnostics-2.md\""));
    assert_eq!(project.read("docs/diagnostics.md"), "Mine\n");
}

/// What `init` writes, less its comments. With a baseline, the check must then pass.
fn settings_of(project: &Sandbox) -> String {
    for command in [&["init"][..], &["--update-baseline"], &[]] {
        let run = project.run(command);
        assert_eq!(run.code, 0, "{run:?}");
    }
    let config = project.read(CONFIG);
    let lines = config.lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| format!("{line}\n")).collect()
}

#[test]
fn functions_are_chosen_by_what_they_do_and_are_given() {
    let project = Sandbox::new().file(
        "tea.c",
        r#"
static const char no_pot[] = "there is no pot";
static void tell(const char *text) { fputs(text, stderr); }
static void grumble(const char *why) { tell(why); }
static void leave(const char *why) { screen(why); exit(1); }
static void note_name(const char *name) { grumble(name); }
void brew(void) {
    grumble(no_pot);
    leave("tea time is over");
    balloon("no cup"); balloon("no lid"); balloon("too hot"); balloon("bad milk"); balloon("can't pour");
    label("Green tea"); label("Black tea"); label("White tea"); label("No tea"); label("Herb tea");
    text = format_error_text; copy = xstrdup("no sugar"); printf("no spoon");
    report(LEVEL_ERROR, "no saucer"); report(LEVEL_DEBUG, "pouring now");
    fprintf(stderr, "cannot stir %s", cup); fprintf(menu, "not on the menu");
}"#,
    );
    insta::assert_snapshot!(settings_of(&project));
}

#[test]
fn a_function_that_macros_call_is_found() {
    let project = Sandbox::new().file(
        "tea.c",
        r#"#define AT(function, text) function(here, text)
#define WHINE(list) whine list
void brew(void) { AT(fatal, "no tea"); WHINE((0, 1, "no milk")); }"#,
    );
    let config = settings_of(&project);
    for keys in [
        "[\"fatal\"]\nmessage-argument = 2",
        "[\"whine\"]\nmessage-argument = 3",
    ] {
        assert!(config.contains(keys), "{config}");
    }
}

const BREW: &str = r#"
void stop(const char *format, ...) { vfprintf(stderr, format, list); fputs(".  Stop.\n", stderr); exit(1); }
void brew(void) {
    stop("no tea in %s", pot); stop("milk is sour"); stop("lid is stuck");
    warning("pot is cold"); warning("cup is chipped");
}"#;

#[test]
fn the_section_is_found_in_each_format_with_the_text_that_its_entries_add() {
    let entries = [
        "No tea in <pot>.  Stop.",
        "Milk is sour.  Stop.",
        "tea: pot is cold",
        "tea: cup is chipped",
    ];
    for (name, start, each, end) in [
        (
            "README.md",
            "# Tea\n## Usage\n- `-v`\n## Mishaps\n",
            "### ?\nx\n",
            "## Bugs",
        ),
        (
            "man/tea.1",
            ".Dd\n.Sh Mishaps\n.Bl -tag\n",
            ".It \"?\"\nx\n",
            ".El\n",
        ),
        ("tea.8.in", ".TH T 8\n.SH Mishaps\n", ".TP\n.B ?\nx\n", ""),
        (
            "doc/tea.texi",
            "@node Mishaps\n@chapter Oh\n@table @samp\n",
            "@item ?\nx\n",
            "@end table\n",
        ),
    ] {
        let list: String = entries.iter().map(|it| each.replace('?', it)).collect();
        let project = Sandbox::new()
            .file("tea.c", BREW)
            .file("docs/errors.md", "# Errors\n## milk is sour\nx\n")
            .file(
                "CHANGES.md",
                "- no tea in %s\n- milk is sour\n- lid is stuck\n- pot is cold\n- cup is chipped",
            )
            .file(name, [start, &list, end].concat());
        let config = settings_of(&project);
        assert!(
            config.contains(&format!("catalog = \"{name}\"\nsection = \"Mishaps\"\n")),
            "{config}"
        );
        assert!(config.contains("suffix = \".  Stop.\""), "{config}");
        let baseline = project.read("diagcheck-baseline.txt");
        assert_eq!(
            baseline.matches("undocumented-message").count(),
            1,
            "{baseline}"
        );
        assert!(baseline.contains("lid is stuck.  Stop."), "{baseline}");
    }
}

#[test]
fn codes_lead_to_the_files_that_set_them_apart() {
    let project = Sandbox::new()
        .file("tea.c", r#"void f() { error("T1: cold"); error("T2: weak"); error("T3: sour"); error("T4: spilt"); }"#)
        .file("help/pot.txt", "Pots *T1* *T2*\n\nSee |T3|, and T4 or |T1|.\n")
        .file("doc/tags", "T1\tpot.txt\t/*T1*\nT2\tpot.txt\t/*T2*\nT3\tmilk.txt\t/*T3*\nT4\told.txt\t/*T4*\n")
        .file("help/milk.txt", "Milk *T3* *T9*\n");
    let config = settings_of(&project);
    let keys = r#"catalog = "help/*.txt"
entry-pattern = '\*(T\d+)\*'
code-pattern = '\bT\d+\b'"#;
    assert!(config.contains(keys), "{config}");
    let baseline = project.read("diagcheck-baseline.txt");
    assert!(
        baseline.contains("T4: spilt") && !baseline.contains("T3"),
        "{baseline}"
    );
}

#[test]
fn a_code_may_be_an_argument_of_its_own() {
    let project = Sandbox::new()
        .file(
            "tea.c",
            r#"void f() { fail("T1", "no tea"); fail("T2", "no pot"); fail("T3", "no cup"); }"#,
        )
        .file(
            "README.md",
            "# Tea\n## Errors\n- `T1`: no leaves.\n- `T2`: no vessel.\n",
        );
    assert!(settings_of(&project).contains("message-argument = 1\nprintf = false"));
    let baseline = project.read("diagcheck-baseline.txt");
    assert!(
        baseline.contains("T3") && !baseline.contains("T1"),
        "{baseline}"
    );
}

#[test]
fn plain_text_is_a_catalog_if_it_is_mostly_messages() {
    let things = ["tea", "pot", "cup", "lid", "milk"];
    let calls = things
        .map(|it| format!("error(\"no {it} in %s\", place);"))
        .concat();
    let list = things
        .map(|it| format!("No {it} in FILE.\n    Get some {it}.\n\n"))
        .concat();
    let project = Sandbox::new()
        .file("tea.c", format!("void f() {{ {calls} }}"))
        .file("docs/Mishaps.txt", list);
    assert!(settings_of(&project).contains("catalog = \"docs/Mishaps.txt\"\nentry-pattern"));
    assert!(
        project
            .run(&[])
            .stdout
            .contains("5 of 5 messages documented")
    );
    assert!(
        project
            .run(&["explain", "no lid in x"])
            .stdout
            .contains("\n    Get some lid.\n")
    );
}

#[test]
fn what_is_not_the_projects_own_or_cannot_be_read_is_left_out() {
    let call = r#"void f() { error("no tea"); }"#;
    let project = Sandbox::new()
        .file("src/tea.y", "%%\n")
        .file("src/tea.c", call)
        .file("src/pot.c", "int pot;")
        .file("src/pot_test.c", call)
        .file("src/regress/a.c", call)
        .file("src/[icon].h", b"\x01\0\0\0\0\x02");
    let config = settings_of(&project);
    let exclude = r#"exclude = ["*_test.c", '/src/\[icon\].h', "/src/regress/", "/src/tea.c"]"#;
    assert!(
        config.contains(exclude) && !config.contains("error"),
        "{config}"
    );
}

#[test]
fn a_folder_with_no_sources_gets_nothing() {
    let folder = Sandbox::new();
    assert_eq!(folder.run(&["init"]).code, 2);
    assert!(!folder.path(CONFIG).exists());
}

/// The messages that a check finds with what `init` writes.
fn messages_of(project: &Sandbox) -> Vec<String> {
    settings_of(project);
    let listing = project.run(&["list", "--format", "json"]).json();
    let sites = listing["sites"].as_array().unwrap().iter();
    let checked = sites.filter(|site| site["status"] != "skipped");
    let mut messages: Vec<_> = checked
        .map(|site| site["message"].as_str().unwrap_or("?").to_owned())
        .collect();
    messages.sort();
    messages
}

#[test]
fn a_text_that_only_fills_a_hole_or_speaks_to_the_compiler_is_no_message() {
    let project = Sandbox::new().file(
        "tea.c",
        r#"#define WARN_ON_USE(f, why) extern int f __attribute__((warning(why)))
#define OLD(f) WARN_ON_USE(f, "this is not portable")
void expect_error(const char *what) { error("the pot has no %s", what); }
void pour(const char *cup, const char *how) { if (!spout(how)) error("%s", cup); }
void write_or_die(const char *text) { if (put(text)) exit(1); }
void wanted_error(const char *what) { snprintf(line, 80, "wanted %s but found more", what); error(line); }
void brew(void) {
    error("no tea"); wanted_error("a lid"); wanted_error("green tea");
    pour(cup, "not too fast"); write_or_die("tea time");
}"#,
    );
    assert_eq!(
        messages_of(&project),
        [
            "?",
            "no tea",
            "the pot has no %s",
            "wanted %s but found more"
        ]
    );
}

#[test]
fn a_text_is_followed_through_buffers_to_stderr() {
    let project = Sandbox::new().file(
        "tea.c",
        r#"#define tell(...) tell_from(__func__, __VA_ARGS__)
void tell_from(const char *caller, const char *format, ...) {
    snprintf(both, 80, "%s: %s", caller, format); vsnprintf(line, 80, both, list); write(2, line, 80);
}
void brew(void) { tell("no tea"); }"#,
    );
    assert_eq!(messages_of(&project), ["no tea"]);
}

#[test]
fn a_macro_is_named_if_the_scan_does_not_follow_it_and_left_out_if_it_is_for_debugging() {
    let project = Sandbox::new().file(
        "tea.c",
        r#"#define FAIL(why) die("error: %s", why)
#define BUG(why) die("BUG: " why)
#define DEBUG_LOG(...) fprintf(stderr, __VA_ARGS__)
void brew(void) {
    die("no tea"); FAIL("no pot"); BUG("no lid"); DEBUG_LOG("pouring now");
    fprintf(stderr, "cannot stir");
}"#,
    );
    assert_eq!(
        messages_of(&project),
        ["BUG: no lid", "cannot stir", "no pot", "no tea"]
    );
}

#[test]
fn a_table_of_errors_is_taken_and_found_in_a_list_by_numbers() {
    let project = Sandbox::new().file(
        "tea.c",
        r#"const char *const errors[] = {"no tea", "too hot", "bad milk", "lid is missing"};
const char *const teas[] = {"Green tea", "Black tea", "White tea"};
void brew(void) { die("no pot"); }"#,
    );
    assert_eq!(
        messages_of(&project),
        ["bad milk", "lid is missing", "no pot", "no tea", "too hot"]
    );

    std::fs::remove_file(project.path(CONFIG)).unwrap();
    project.write(
        "tea.1.md",
        "# Exit values\n- **1** - No tea\n- **2** - Too hot\n- **3** - Bad milk\n",
    );
    let run = project.run(&["init"]);
    assert!(run.stdout.contains("3 of 5 messages documented"), "{run:?}");
}

/// Calls with a message for each of so many cups, and those messages.
fn cups(count: usize) -> (Sandbox, Vec<String>) {
    let messages: Vec<_> = (0..count)
        .map(|it| format!("cup c{it} is not clean"))
        .collect();
    let calls: String = messages
        .iter()
        .map(|it| format!("error({it:?});"))
        .collect();
    (
        Sandbox::new().file("tea.c", format!("void f() {{ {calls} }}")),
        messages,
    )
}

#[test]
fn a_list_of_other_things_and_a_page_that_is_made_are_left_out() {
    let (project, messages) = cups(6);
    let list = |items: &[String]| {
        items
            .iter()
            .map(|it| format!(".TP\n{it}\nx\n"))
            .collect::<String>()
    };
    let fields = ["date", "host", "user"].map(String::from);
    let page = format!(
        ".TH T 1\n.SH LOGS\n.SS Fields\n{}.SS Refusals\n{}.SS Errors\n{}",
        list(&fields),
        list(&messages[..3]),
        list(&messages[3..]),
    );
    let config = settings_of(&project.file("tea.1", &page).file("tea.1.in", &page));
    let keys = "catalog = \"tea.1.in\"\nsection = [\"Errors\", \"Refusals\"]\n";
    assert!(config.contains(keys), "{config}");
}

#[test]
fn terms_are_found_by_a_pattern_in_other_markups() {
    for (name, each) in [
        (
            "doc/tea.html",
            "<dt id=a><code>?</code></dt>\n<dd>Wash it.\n",
        ),
        ("doc/tea.adoc", "`?`::\n\tWash it.\n\n"),
        ("doc/tea.rst", "``?``\n    Wash it.\n\n"),
    ] {
        let (project, messages) = cups(5);
        project.write(
            name,
            String::from_iter(messages.iter().map(|it| each.replace('?', it))),
        );
        assert!(settings_of(&project).contains("unused-entry"), "{name}");
        assert!(
            project.run(&[]).stdout.contains("5 of 5 messages"),
            "{name}"
        );
    }
}

#[test]
fn a_text_that_lists_more_of_other_things_is_not_searched_for_unused_entries() {
    let (project, messages) = cups(20);
    let terms = (0..80).map(|it| format!("--option{it}")).chain(messages);
    project.write(
        "README",
        String::from_iter(terms.map(|it| it + "\n    Text.\n")),
    );
    let config = settings_of(&project);
    assert!(
        config.contains("catalog = \"README\"") && !config.contains("unused-entry"),
        "{config}"
    );
}

#[test]
fn a_long_table_of_complaints_is_taken_whatever_its_name() {
    let (_, messages) = cups(8);
    let rows: String = messages.iter().map(|it| format!("{it:?}, ")).collect();
    let project = Sandbox::new().file("tea.c", format!("char *txt[] = {{ {rows} }};"));
    assert_eq!(messages_of(&project), messages);
}

#[test]
fn a_very_large_tree_is_tried_by_a_sample_and_checked_whole() {
    let project = Sandbox::new();
    for index in 0..4000 {
        project.write(&format!("src/{index:04}.c"), "");
    }
    project.write("src/0000.c", r#"void f() { die("no tea"); }"#);
    project.write("src/0001.c", r#"void g() { warning("no milk"); }"#);
    project.write(
        "src/0003.c",
        r#"char *errors[] = {"no cup", "no lid", "no pot"};"#,
    );
    let run = project.run(&["init"]);
    assert!(
        run.stdout
            .contains("In a sample of 2001 files it finds 4 calls"),
        "{run:?}"
    );
    assert!(project.run(&[]).stdout.contains("0 of 5 messages"));
}

#[test]
fn a_list_of_what_is_printed_is_no_catalog_unless_it_has_complaints() {
    let teas = ["green", "black", "white", "red", "herb"].map(|it| format!("pouring {it} tea"));
    let each = |form: &str| String::from_iter(teas.iter().map(|it| form.replace('?', it)));
    let project = Sandbox::new()
        .file("tea.c", format!("void f() {{ {} }}", each("warnx(\"?\");")))
        .file("README.md", format!("# Steps\n{}", each("- `?`\n")))
        .file("steps.txt", each("?\n    Wait.\n"));
    assert!(settings_of(&project).contains("catalog = \"docs/diagnostics.md\""));
}

#[test]
fn a_long_list_of_functions_is_printed_in_part_and_written_whole() {
    let calls: String = (0..70)
        .map(|it| format!("error_{it}(\"no tea\");"))
        .collect();
    let project = Sandbox::new().file("tea.c", format!("void f() {{ {calls} }}"));
    let run = project.run(&["init"]);
    assert!(
        run.stdout.contains("  and 11 more  see diagcheck.toml\n"),
        "{run:?}"
    );
    assert_eq!(project.read(CONFIG).matches("\"error_").count(), 70);
}
