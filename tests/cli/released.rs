//! What users have stored with version 0.1.0 goes on opening whole.
//!
//! `tests/released/project` uses every key of that version's `diagcheck.toml`, and has a version 1
//! baseline. The JSON beside it is what that version printed. None of it is ever to be renewed.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{Run, Sandbox, command_in};

const BASELINE: &str = "diagcheck-baseline.txt";
/// The fields whose wording may change.
const PROSE: [&str; 4] = ["headline", "help", "text", "reason"];

fn released(name: &str) -> PathBuf {
    let top = Path::new(env!("CARGO_MANIFEST_DIR"));
    top.join("tests/released").join(name)
}

/// Fields may be added, but each old one keeps its value.
fn assert_keeps(old: &Value, new: &Value, at: &str) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (field, old) in old {
                let at = format!("{at}.{field}");
                let new = new.get(field).unwrap_or_else(|| panic!("{at} is gone"));
                if PROSE.contains(&field.as_str()) {
                    assert!(new.is_string() || new == old, "{at} is {new}");
                } else {
                    assert_keeps(old, new, &at);
                }
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            for (index, (old, new)) in old.iter().zip(new).enumerate() {
                assert_keeps(old, new, &format!("{at}[{index}]"));
            }
        }
        _ => assert_eq!(old, new, "{at}"),
    }
}

fn assert_prints_as_released(command: &[&str], flags: &[&str], code: i32) {
    let name = format!("{}.json", command.join("-"));
    let old = serde_json::from_slice(&fs::read(released(&name)).unwrap()).unwrap();
    let run = Run::of(
        command_in(&released("project"))
            .args(command)
            .args(flags)
            .arg("--format=json"),
    );
    assert_eq!((run.code, run.stderr.as_str()), (code, ""));
    assert_keeps(&old, &run.json(), &name);
}

#[test]
fn list_gives_the_same_sites() {
    assert_prints_as_released(&["list"], &[], 0);
}

#[test]
fn check_gives_the_same_findings_past_the_same_baseline() {
    // That rule was off, and now warns.
    assert_prints_as_released(&["check"], &["--allow=dynamic-message"], 1);
}

#[test]
fn pod_check_gives_the_same_findings_past_the_same_baseline() {
    assert_prints_as_released(&["pod", "check"], &[], 1);
}

#[test]
fn an_update_keeps_the_lines_and_comments_of_the_baseline() {
    let (project, copy) = (released("project"), Sandbox::new());
    let entries = ignore::WalkBuilder::new(&project)
        .standard_filters(false)
        .build();
    for path in entries
        .map(|entry| entry.unwrap().into_path())
        .filter(|it| it.is_file())
    {
        let name = path.strip_prefix(&project).unwrap().to_str().unwrap();
        copy.write(name, fs::read(&path).unwrap());
    }
    let old = copy.read(BASELINE);
    assert_eq!(copy.run(&["--update-baseline"]).code, 0);
    let new = copy.read(BASELINE);
    assert!(new.len() > old.len());
    for line in old.lines().skip_while(|line| *line != "version 1") {
        assert!(new.lines().any(|kept| kept == line), "{line}");
    }
}
