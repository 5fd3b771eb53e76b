//! Programs that are too deep or too large to follow. They end, and with a row for the call.

use super::{messages, scan_of};

const MANY: usize = 3000;

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn deep_nesting_is_unreadable() {
    for (open, close) in [
        ("{", "}"),
        ("if ($x) {", "}"),
        ("for (1) {", "}"),
        ("sub {", "}"),
        ("eval {", "}"),
        ("f(", ")"),
        ("[", "]"),
        ("$x = ", ""),
        ("not ", ""),
        ("s{a}{", "}e"),
    ] {
        let code = format!("{}die('Deep'){};", open.repeat(MANY), close.repeat(MANY));
        let scan = scan_of(&code);
        assert_eq!(messages(&scan), ["?"], "{open}");
        assert_eq!(scan.unreadable.len(), 1, "{open}");
    }
    let scan = scan_of(&format!(
        "die {}'Deep'{};",
        "(".repeat(MANY),
        ")".repeat(MANY)
    ));
    assert!(scan.unreadable[0].cause.contains("nests more than 256"));
}

#[test]
fn a_long_chain_is_no_nesting() {
    let scan = scan_of(&format!("die 'a'{};", " . 'a'".repeat(MANY)));
    assert_eq!(messages(&scan), ["a".repeat(MANY + 1)]);
    let arms = "elsif ($x) { 1 }\n".repeat(MANY);
    let scan = scan_of(&format!("if ($x) {{ 1 }} {arms} else {{ die 'Last' }}"));
    assert_eq!(messages(&scan), ["Last"]);
}

#[test]
fn a_long_line_is_read_as_one() {
    for shift in 0..12 {
        let line = "$é=a1;".repeat(200);
        let code = format!(
            "use utf8;{}{line} die <<A; warn 'Thé'; # {line} die 1;\nText\nA\n",
            " ".repeat(shift)
        );
        assert_eq!(messages(&scan_of(&code)), ["Text", "Thé"]);
    }
}

#[test]
fn a_long_trail_ends_as_dynamic() {
    let variables = numbered(MANY, |n| format!("my $m{} = $m{n};\n", n + 1));
    let variables = format!("my $m0 = 'Far away';\n{variables}die $m{MANY};");
    let results = numbered(MANY, |n| format!("sub r{} {{ r{n}() }}\n", n + 1));
    let results = format!("sub r0 {{ 'Far away' }}\n{results}die r{MANY}();");
    let wrappers = numbered(MANY, |n| format!("sub w{} {{ w{n}(@_) }}\n", n + 1));
    let wrappers = format!("sub w0 {{ die @_ }}\n{wrappers}w{MANY}('Far away');");
    for code in [variables, results, wrappers] {
        assert_eq!(messages(&scan_of(&code)), ["?"]);
    }
}

#[test]
fn what_doubles_at_each_line_ends_as_dynamic() {
    for (sigil, joint) in [('$', '.'), ('@', ',')] {
        let name = |n| format!("{sigil}m{n}");
        let line = |n| format!("my {} = ({1} {joint} {1});\n", name(n + 1), name(n));
        let code = format!(
            "my {} = 'a b';\n{}die {};",
            name(0),
            numbered(60, line),
            name(60)
        );
        assert_eq!(messages(&scan_of(&code)), ["?"]);
    }
}

#[test]
fn a_large_table_gives_each_call_its_text() {
    let pairs = numbered(MANY, |n| format!("k{n} => 'Text {n}',\n"));
    let calls = numbered(MANY, |n| format!("die $h{{k{n}}};\n"));
    let scan = scan_of(&format!("my %h = ({pairs});\n{calls}"));
    assert_eq!(
        messages(&scan),
        Vec::from_iter((0..MANY).map(|n| format!("Text {n}")))
    );
}
