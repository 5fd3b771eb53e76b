use std::fs;

use tempfile::TempDir;

use super::*;
use crate::source::Span;

static RULE: Rule = Rule {
    name: "rule",
    default: None,
    summary: "",
};

fn finding(subject: &str, files: &[&str]) -> Finding {
    let place = |file: &&str| Place::new(&Arc::new(Source::new(*file, "")), Span::default());
    let mut finding = RULE.finding(place(&files[0]), subject, "");
    finding.related = files[1..].iter().map(place).collect();
    finding
}

fn scope(matching: Matching, paths: &[&str]) -> Scope {
    let files = match paths {
        [] => Files::All,
        _ => Files::Only(paths.iter().map(|&path| path.to_owned()).collect()),
    };
    let rules = vec![&RULE];
    Scope {
        rules,
        files,
        matching,
    }
}

fn project(lines: &str) -> TempDir {
    let root = TempDir::new().unwrap();
    fs::write(root.path().join(FILE_NAME), format!("version 1\n{lines}")).unwrap();
    root
}

/// The findings that stand after the baseline is applied.
fn standing(root: &TempDir, mut findings: Vec<Finding>, scope: &Scope) -> Vec<String> {
    Baseline::load(root.path())
        .unwrap()
        .apply(&mut findings, scope);
    findings.retain(|finding| finding.excuse.is_none());
    let describe = |it: &Finding| format!("{} {} {}", it.rule.name, it.subject, it.place);
    findings.iter().map(describe).collect()
}

/// The lines of the file after an update.
fn updated(root: &TempDir, mut findings: Vec<Finding>, scope: &Scope) -> String {
    let baseline = Baseline::load(root.path()).unwrap();
    baseline.update(&mut findings, scope).unwrap();
    assert!(findings.iter().all(|finding| finding.excuse.is_some()));
    let text = fs::read_to_string(root.path().join(FILE_NAME)).unwrap();
    text.split_once("version 1\n\n").unwrap().1.to_owned()
}

#[test]
fn a_message_may_move_to_another_file() {
    let root = project("rule \"Cold\" a.c\nrule \"Gone\" a.c\n");
    let findings = vec![finding("Cold", &["b.c"]), finding("New", &["a.c"])];
    assert_eq!(
        standing(&root, findings, &scope(Matching::Anywhere, &[])),
        [
            "rule New a.c:1",
            "stale-exception Gone diagcheck-baseline.txt:3"
        ]
    );
}

#[test]
fn a_pod_finding_is_accepted_once_and_in_its_own_file() {
    let root = project("rule \"Slip\" a.pod\n");
    let findings = ["b.pod", "a.pod", "a.pod"].map(|file| finding("Slip", &[file]));
    let scope = scope(Matching::OncePerFile, &[]);
    assert_eq!(
        standing(&root, findings.to_vec(), &scope),
        ["rule Slip b.pod:1", "rule Slip a.pod:1"]
    );
    assert_eq!(
        updated(&root, findings.to_vec(), &scope),
        "rule \"Slip\" a.pod\nrule \"Slip\" a.pod\nrule \"Slip\" b.pod\n"
    );
    assert_eq!(standing(&root, findings.to_vec(), &scope), [""; 0]);
}

#[test]
fn a_partial_run_leaves_other_files_and_rules_alone() {
    let root = project(concat!(
        "other \"Cold\" src/a.c\n",
        "# why\n",
        "rule \"Both\" b.c src/a.c\n",
        "rule \"Gone\" src/a.c\n",
        "rule \"Theirs\" srcs/c.c\n",
    ));
    let scope = scope(Matching::Anywhere, &["src"]);
    assert_eq!(
        standing(&root, Vec::new(), &scope),
        ["stale-exception Gone diagcheck-baseline.txt:5"]
    );
    assert_eq!(
        updated(&root, vec![finding("Theirs", &["src/a.c"])], &scope),
        "other \"Cold\" src/a.c\n# why\nrule \"Both\" b.c\nrule \"Theirs\" src/a.c srcs/c.c\n"
    );
}

#[test]
fn an_update_is_sorted_and_leaves_out_what_has_an_excuse() {
    let root = TempDir::new().unwrap();
    let mut excepted = finding("Excepted", &["a.c"]);
    excepted.excuse = Some(Excuse::Exception);
    let findings = vec![
        finding("Two\nlines", &["b.c", "a b.c"]),
        excepted,
        finding("Cold", &["b.c"]),
        finding("Cold", &["c.c"]),
    ];
    let scope = scope(Matching::Anywhere, &[]);
    for _ in 0..2 {
        assert_eq!(
            updated(&root, findings.clone(), &scope),
            "rule \"Cold\" b.c c.c\nrule \"Two\\nlines\" \"a b.c\" b.c\n"
        );
    }
}

#[test]
fn the_file_reads_the_same_however_it_is_saved() {
    let text = "version 1\nrule \"Thé\" a.c\n";
    let utf16 = format!("\u{feff}{text}");
    for bytes in [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace(' ', "\t").trim_end().into(),
        format!("\u{feff}{text}").into_bytes(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        b"version 1\nrule \"Th\xe9\" a.c\n".to_vec(),
    ] {
        let root = TempDir::new().unwrap();
        fs::write(root.path().join(FILE_NAME), bytes).unwrap();
        let scope = scope(Matching::Anywhere, &[]);
        assert_eq!(
            standing(&root, vec![finding("Thé", &["a.c"])], &scope),
            [""; 0]
        );
    }
}
