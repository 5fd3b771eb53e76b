//! Catalogs in the formats other than POD, in several files, and by codes.

use std::fs;
use std::path::Path;

use crate::support::{Run, Sandbox, command_in};

const SOURCE: &str = r#"void brew(void) {
    die("pot '%s' is cracked", pot);
    die("only %d cups of thé", n);
    die("lid is missing");
}"#;

/// Each has the first two messages under "Mishaps", and one that is gone.
const MANUALS: [(&str, &str); 4] = [
    (
        "tea.md",
        "# Tea\n\n## Mishaps\n\n### Pot \"<name>\" is cracked.\n\nBuy a *new* <pot>.\n\n\
         ### only *n* cups of thé\n\nBrew more.\n\n### kettle is furred\n\nScrub it.\n\n## Bugs\n",
    ),
    (
        "tea.1",
        ".Dd\n.Sh MISHAPS\n.Bl -tag\n.It Pot Do Ar name Dc is cracked .\nBuy a\n.Em new\n<pot>.\n\
         .It only Ar n No cups of thé\nBrew more.\n.It kettle is furred\nScrub it.\n.El\n.Sh BUGS\n",
    ),
    (
        "tea.8",
        ".TH TEA 8\n.SH MISHAPS\n.TP\nPot \\(lq\\fIname\\fP\\(rq is cracked.\nBuy a \\fInew\\fP <pot>.\n\
         .TP\n.BI \"only \" n \" cups of thé\"\nBrew more.\n.IP \"kettle is furred\"\nScrub it.\n.SH BUGS\n",
    ),
    (
        "tea.texi",
        "@node Mishaps\n@chapter Oh dear\n@table @samp\n@item Pot `@var{name}' is cracked.\nBuy a @emph{new} <pot>.\n\n\
         @item only @var{n} cups of thé\nBrew more.\n\n@item kettle is furred\nScrub it.\n@end table\n",
    ),
];
const FINDINGS: [&str; 2] = [
    "undocumented-message: lid is missing",
    "unused-entry: kettle is furred",
];

fn project(settings: &str) -> Sandbox {
    let rest = "[[function]]\nname = 'die'\n[rules]\nunused-entry = 'warn'\n";
    Sandbox::new()
        .file(
            "diagcheck.toml",
            format!("profile = 'none'\n{settings}\n{rest}"),
        )
        .file("tea.c", SOURCE)
}

fn with_manual(name: &str, text: impl AsRef<[u8]>) -> Sandbox {
    project(&format!("catalog = '{name}'\nsection = 'Mishaps'")).file(name, text)
}

fn findings(project: &Sandbox) -> Vec<String> {
    let mut findings = project.run(&["--format", "json"]).findings();
    findings.sort();
    findings
}

#[test]
fn each_format_is_checked_and_fixed_in_each_encoding_and_line_end() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| {
            text.replace('\n', "\r")
                .chars()
                .map(|it| it as u8)
                .collect()
        },
        |text| {
            let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        },
    ];
    for (name, text) in MANUALS {
        for encode in encodings {
            let project = with_manual(name, encode(text));
            assert_eq!(findings(&project), FINDINGS, "{name}");
            project.run(&["--fix"]);
            assert_eq!(
                findings(&project),
                ["placeholder-entry: lid is missing", FINDINGS[1]],
                "{name}"
            );
        }
    }
}

#[test]
fn an_entry_is_explained_and_shown_as_text() {
    for (name, text) in MANUALS {
        let project = with_manual(name, text);
        let run = project.run(&["explain", "tea: pot 'brown' is cracked"]);
        assert!(
            run.stdout.contains("    Buy a new <pot>.\n") && run.stdout.contains("tea.c:2"),
            "{run:?}"
        );
        let page = project.run(&["report"]).stdout;
        assert!(
            page.contains(" &lt;pot&gt;.</p>") && !page.contains("<pot>"),
            "{name}"
        );
    }
}

#[test]
fn the_format_may_be_named() {
    let project =
        project("catalog = 'tea.pod'\ncatalog-format = 'man'").file("tea.pod", MANUALS[2].1);
    assert_eq!(findings(&project), FINDINGS);
}

#[test]
fn several_files_are_one_catalog() {
    let project = project("catalog = ['README.md', 'man/*.[18]']\nsection = ['Mishaps', 'Errors']")
        .file(
            "README.md",
            "# Errors\n\n- `lid is missing`: look.\n- `kettle is furred`: scrub.\n",
        )
        .file("man/tea.1", MANUALS[1].1)
        .file("man/cup.8", ".SH OPTIONS\n.TP\nlid is missing\n")
        .file("man/old/tea.8", MANUALS[2].1);
    let run = project.run(&["--format", "concise", "--allow", "unused-entry"]);
    assert!(
        run.stdout
            .starts_with("man/tea.1:10:5: warning: the entry \"kettle is furred\" is given twice"),
        "{run:?}"
    );
    assert_eq!(run.code, 0);
    project.write("tea.c", r#"void f() { die("new"); }"#);
    assert_eq!(project.run(&["man/tea.1"]).code, 1);
}

#[test]
fn a_code_matches_whatever_the_wording() {
    let project = project(
        "catalog = 'help.txt'\nentry-pattern = '\\[(T\\d+)\\]'\ncode-pattern = '\\bT\\d+\\b'",
    )
    .file("help.txt", "Pots [T1] [T2]\n  Warm it first. See T12.\n")
    .file(
        "tea.c",
        r#"void f() { die("T1: cold pot"); die("T12: no lid"); }"#,
    );
    assert_eq!(
        findings(&project),
        ["undocumented-message: T12: no lid", "unused-entry: T2"]
    );
    let run = project.run(&["explain", "T1: kalte Kanne"]);
    assert!(
        run.stdout.contains("Warm it first.") && run.stdout.contains("tea.c:1"),
        "{run:?}"
    );
    let run = project.run(&["--fix"]);
    assert!(
        run.code == 2 && run.stderr.contains("cannot add stubs to help.txt"),
        "{run:?}"
    );
}

#[test]
fn a_catalog_that_is_not_as_the_settings_say_is_an_error_with_the_nearest_candidate() {
    for (settings, cause, nearest) in [
        (
            "catalog = 'tea.md'\nsection = 'Mishap'",
            "tea.md has no heading Mishap",
            "\"Mishaps\"",
        ),
        (
            "catalog = 'tea.md'\nsection = 'Notes'",
            "tea.md has no entries under heading Notes",
            "\"Mishaps\"",
        ),
        (
            "catalog = ['*.mb']",
            "the catalog pattern *.mb matches no file",
            "tea.md",
        ),
        (
            "catalog = 'tea.md'\nentry-pattern = 'T1'",
            "tea.md has no entries",
            "entry-pattern",
        ),
        (
            "catalog = 'tea.md'\ncatalog-format = 'markdwon'",
            "the formats of a catalog are",
            "`markdown`",
        ),
        (
            "catalog = 'tea.md'\n[[table]]\nname = 'falts'",
            "no table named `falts`",
            "`faults`",
        ),
        ("catalog = []", "the list is empty", "diagcheck.toml:2"),
    ] {
        let run = project(settings)
            .file("faults.c", r#"char *faults[] = {"no tea"};"#)
            .file("tea.md", format!("{}## Notes\nNone.\n", MANUALS[0].1))
            .run(&[]);
        assert!(
            run.code == 2 && run.stderr.contains(cause) && run.stderr.contains(nearest),
            "{run:?}"
        );
    }
}

#[test]
fn a_list_that_is_left_open_is_reported_and_not_added_to() {
    let project = with_manual("tea.1", MANUALS[1].1.replace(".El\n", ""));
    assert!(findings(&project).contains(&"malformed-catalog: .Bl has no .El".to_owned()));
    assert_eq!(project.run(&["--fix"]).code, 2);
}

#[test]
fn a_huge_manual_is_refused() {
    let run = with_manual("tea.md", "x".repeat((16 << 20) + 1)).run(&[]);
    assert!(
        run.code == 2 && run.stderr.contains("limit of 16 MiB"),
        "{run:?}"
    );
}

/// Each folder of `tests/cases/catalogs` has the rule and the subject of each finding in a file.
#[test]
fn each_case_has_the_findings_that_it_expects() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/catalogs");
    let folders: Vec<_> = fs::read_dir(cases)
        .unwrap()
        .map(|it| it.unwrap().path())
        .collect();
    assert_eq!(folders.len(), 7);
    for folder in folders {
        let expected = fs::read_to_string(folder.join("expected.txt"))
            .unwrap()
            .replace('\t', ": ");
        let mut found = Run::of(command_in(&folder).args(["--format", "json"])).findings();
        found.sort();
        let mut expected: Vec<_> = expected.lines().collect();
        expected.sort_unstable();
        assert_eq!(found, expected, "{}", folder.display());
    }
}

#[test]
fn an_unused_entry_is_shown_the_nearest_message() {
    let project = with_manual("tea.md", "# Mishaps\n- `the lid of the pot is gone`\n- `the lid of the pot is on`\n- `kettle is furred`\n")
        .file("tea.c", "void f() {\ndie(\"the lid of the pot is on\");\ndie(\"the lid of the pot is missing\"); }");
    let report = project
        .run(&["--format", "json", "--allow", "undocumented-message"])
        .json();
    let findings = report["findings"].as_array().unwrap().iter();
    let helps: Vec<_> = findings.map(|it| it["help"].as_str().unwrap()).collect();
    assert_eq!(
        helps,
        [
            "the nearest message is \"the lid of the pot is missing\" (tea.c:3); reword the entry, or remove it",
            "remove the entry, or bring it up to date if the message was reworded",
        ]
    );
}

#[test]
fn an_entry_is_not_unused_if_a_string_has_its_words_or_it_has_none() {
    let manual = "# Mishaps\n### No lid for *pot*.\nx\n### *file*: *reason*\nx\n### No cup for *guest*.\nx\n";
    let project = with_manual("tea.md", manual)
        .file("tea.c", r#"void f() { show("%sNo lid for %s", a, b); }"#);
    assert_eq!(findings(&project), ["unused-entry: No cup for guest."]);
}

#[test]
fn a_stub_among_paragraphs_that_are_terms_is_one_too() {
    let entry = |term| format!(".Pp\n{term}\n.Bd -ragged -offset 4n -compact\nText.\n.Ed\n");
    let manual = [
        ".Dd\n.Sh MISHAPS\n",
        &entry("only %d cups of thé"),
        ".Sh BUGS\n",
    ]
    .concat();
    let project = with_manual("tea.1", manual);
    project.run(&["--fix"]);
    assert_eq!(
        findings(&project),
        [
            "placeholder-entry: lid is missing",
            "placeholder-entry: pot '%s' is cracked"
        ]
    );
    assert_eq!(
        project
            .read("tea.1")
            .matches("\n.Bd -ragged -offset 4n -compact\n")
            .count(),
        3
    );
}

#[test]
fn a_table_by_numbers_documents_its_messages_and_takes_no_stub() {
    let manual =
        "# Mishaps\n| No | Text |\n|-|-|\n| 1 | Lid is missing |\n| -2 | Only N cups of thé |\n";
    let project = with_manual("tea.md", manual);
    assert_eq!(
        findings(&project),
        ["undocumented-message: pot '%s' is cracked"]
    );
    let run = project.run(&["--fix"]);
    assert!(
        run.code == 2 && run.stderr.contains("start with a number"),
        "{run:?}"
    );
    assert_eq!(project.read("tea.md"), manual);
}
