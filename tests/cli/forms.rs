//! Files as people save them: each form of each file gives the report of the clean one.

use crate::support::{Run, Sandbox};

const SOURCE: &str = "src/thé pot.c";
const FILES: [(&str, &str); 5] = [
    (
        "diagcheck.toml",
        "# Thé\ncatalog = \"dôcs/my errors.pod\"\nexceptions = \"diag.t\"\n",
    ),
    (
        SOURCE,
        "#define HOT(what) \\\n  croak(what \" is too \\\nhot\")\nvoid f(void) { // thé\n\tHOT(\"Thé\");\n\
         \t/* é */ croak(\"Café “%s” is cold\");\n\tcroak(\"Crème\"); croak(\"Brûlé\");\n}\n",
    ),
    (
        "dôcs/my errors.pod",
        "=over\n\n=item Thé is too\nhot\n\n(F) Wait.\n\n=back\n",
    ),
    ("diag.t", "__DATA__\nBrûlé\n"),
    ("diagcheck-baseline.txt", ""),
];

/// The name of a form, and how it saves a text.
type Form = (&'static str, fn(&str) -> Vec<u8>);

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

const FORMS: [Form; 9] = [
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("no final newline", |text| text.trim_end().into()),
    ("UTF-8 with a mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE", |text| {
        utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)
    }),
    ("UTF-16BE", |text| {
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)
    }),
    ("UTF-16LE with CRLF", |text| {
        utf16(
            &format!("\u{feff}{}", text.replace('\n', "\r\n")),
            u16::to_le_bytes,
        )
    }),
    ("UTF-16LE with no mark", |text| {
        utf16(text, u16::to_le_bytes)
    }),
    ("CP1252", |text| {
        encoding_rs::WINDOWS_1252.encode(text).0.into()
    }),
];

/// A project whose baseline accepts "Crème", and in which one message is left to report.
fn project() -> Sandbox {
    let project = Sandbox::new();
    for (name, text) in &FILES[..4] {
        project.write(name, text.replace("Café", "panic: "));
    }
    assert_eq!(project.run(&["--update-baseline"]).code, 0);
    let baseline = project.read(FILES[4].0);
    let lines = baseline
        .split_inclusive('\n')
        .filter(|line| !line.contains("panic"));
    project.write(FILES[4].0, lines.collect::<String>());
    project.file(SOURCE, FILES[1].1)
}

fn reports(project: &Sandbox) -> [Run; 2] {
    [project.run(&[]), project.run(&["list"])]
}

#[test]
fn carets_stand_under_the_message() {
    insta::assert_snapshot!(project().run(&[]).stdout);
}

#[test]
fn every_form_of_every_file_gives_the_same_report() {
    let project = project();
    let clean = reports(&project);
    for (name, _) in FILES {
        let text = project.read(name);
        for (form, save) in FORMS {
            project.write(name, save(&text));
            assert_eq!(reports(&project), clean, "{name} as {form}");
        }
        project.write(name, text);
    }
}
