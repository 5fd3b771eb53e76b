//! `pod tree`, and POD in every form that a file can have.

use serde_json::json;

use crate::pod_check::{NAME, findings};
use crate::support::Sandbox;

#[test]
fn the_tree_has_the_shape_of_pod_simples() {
    let pod =
        "# line 10\n=over 2\n\n=item 1\n\nL<a|b/c>\n\n=back\n\n=begin html T\n\n<p>\n\n=end html\n";
    let link = json!(["L", {"type": "pod", "to": "b", "section": "c"}, "a"]);
    let expected = json!(["Document", {"start_line": 10},
        ["over-number", {"start_line": 10, "indent": 2},
            ["item-number", {"start_line": 12, "number": 1}, link]],
        ["for", {"start_line": 22, "target": "html", "title": "T"},
            ["Data", {"start_line": 20, "xml:space": "preserve"}, "<p>"]]]);
    let run = Sandbox::new()
        .file("a.pod", pod)
        .run(&["pod", "tree", "a.pod"]);
    assert_eq!(run.json(), expected);
}

#[test]
fn each_way_to_save_a_file_gives_the_same_result() {
    let pod = format!("=encoding utf8\n\n{NAME}thé\tE<bad>\n\n\tcode\n");
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("\u{feff}{pod}")
            .encode_utf16()
            .flat_map(to_bytes)
            .collect()
    };
    let latin1 = pod
        .replace("utf8", "latin1")
        .chars()
        .map(|c| c as u8)
        .collect();
    let tree = |sandbox: &Sandbox| sandbox.run(&["pod", "tree", "thé vert.pod"]).json();
    let expected = tree(&Sandbox::new().file("thé vert.pod", &pod));
    for bytes in [
        pod.replace('\n', "\r\n").into_bytes(),
        pod.replace('\n', "\r").into_bytes(),
        pod.trim_end().into(),
        format!("\u{feff}{pod}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        latin1,
    ] {
        let sandbox = Sandbox::new().file("thé vert.pod", bytes);
        assert_eq!(tree(&sandbox), expected);
        assert_eq!(
            findings(&sandbox, &[]),
            ["thé vert.pod:9:5 error pod-syntax"]
        );
    }
}

#[test]
fn an_unsupported_encoding_is_refused() {
    let sandbox = Sandbox::new().file("a.pod", b"=encoding cp437\n\nth\x82\n");
    let run = sandbox.run(&["pod", "tree", "a.pod"]);
    assert_eq!((run.code, run.stdout.as_str()), (2, ""));
    assert!(
        run.stderr
            .contains("a.pod:1: the encoding cp437 is not supported"),
        "{run:?}"
    );
}

#[test]
fn deep_nesting_is_one_clear_error() {
    for opener in ["=over\n\n", "=begin :a\n\n", "B<", "L<", "C<< "] {
        let sandbox = Sandbox::new().file("a.pod", format!("{NAME}{}a", opener.repeat(100_000)));
        let check = sandbox.run(&["pod", "check", "--format", "concise"]);
        assert_eq!(check.code, 1);
        assert_eq!(check.stdout.matches("nest more than 200 deep").count(), 1);
        let tree = sandbox.run(&["pod", "tree", "a.pod"]);
        assert!(
            tree.code == 2 && tree.stderr.contains("nest more than"),
            "{tree:?}"
        );
    }
}

#[test]
fn nesting_up_to_the_limit_is_read() {
    let [over, open, close, back] = ["=over\n\n", "B<I<", ">>", "\n\n=back"];
    let body = [
        over.repeat(200),
        open.repeat(100),
        close.repeat(100),
        back.repeat(200),
    ];
    let sandbox = Sandbox::new().file("a.pod", format!("{NAME}{}", body.concat()));
    assert_eq!(
        findings(&sandbox, &["--pedantic", "--warnings", "0"]),
        [""; 0]
    );
    assert_eq!(sandbox.run(&["pod", "tree", "a.pod"]).code, 0);
}

#[test]
fn control_characters_stay_off_the_terminal() {
    let sandbox = Sandbox::new().file(
        "a.pod",
        format!("=encoding utf8\n\n{NAME}L</\x1b[2J\u{9b}>"),
    );
    for arguments in [&["pod", "check"][..], &["pod", "tree", "a.pod"]] {
        let output = sandbox.run(arguments).stdout;
        assert!(
            output.contains("[2J") && !output.contains(['\x1b', '\u{9b}']),
            "{output:?}"
        );
    }
}

#[test]
fn a_binary_file_is_an_error_only_if_it_should_be_pod() {
    let binary = b"\x7fELF\0\0\x01\n=head1 NAME\n";
    let script = [NAME.as_bytes(), b"Text.\n\n=cut\n__DATA__\n\0\x01"].concat();
    let sandbox = Sandbox::new().file("K.pm", script).file("program", binary);
    assert_eq!(sandbox.run(&["pod", "check"]).code, 0);
    sandbox.write("B.pm", binary);
    let run = sandbox.run(&["pod", "check"]);
    assert!(run.code == 2 && run.stderr.contains("binary"), "{run:?}");
}

#[cfg(unix)]
#[test]
fn pipes_and_loops_of_links_do_not_hang() {
    let sandbox = Sandbox::new().file("lib/K.pm", format!("{NAME}Text."));
    std::os::unix::fs::symlink("..", sandbox.path("lib/up")).unwrap();
    std::os::unix::fs::symlink("self", sandbox.path("self")).unwrap();
    let run = sandbox.run(&["pod", "check"]);
    assert!(
        run.code == 0 && run.stdout.starts_with("note: cannot read"),
        "{run:?}"
    );

    let made = std::process::Command::new("mkfifo")
        .arg(sandbox.path("pipe.pod"))
        .status();
    assert!(made.unwrap().success());
    for arguments in [&["pod", "check"][..], &["pod", "tree", "pipe.pod"]] {
        let run = sandbox.run(arguments);
        assert!(run.code == 2 && run.stderr.contains("regular"), "{run:?}");
    }
}
