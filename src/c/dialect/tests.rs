use proptest::prelude::*;

use super::*;
use crate::c::{File, FileId};
use crate::source::Source;

/// The tokens of a file, with a space between each two.
fn tokens(name: &str, text: &str) -> String {
    let file = File::new(FileId::new(0), Source::new(name, text));
    assert_eq!(file.problems(), []);
    let tokens: Vec<_> = file.tokens_from(0).map(|token| token.text).collect();
    tokens.join(" ").replace("; ;", ";")
}

fn rules(text: &str) -> String {
    let all = tokens("a.l", &format!("%%\n{text}\n%%\n"));
    all.replace(';', "")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn a_pattern_ends_at_white_space_that_it_does_not_quote() {
    for pattern in [
        ".",
        r#""a \" b""#,
        r"a\ b",
        r#"[ "']"#,
        "[] ]",
        "[^] ]",
        r"[\] ]",
        "[[:alpha:] ]",
        "<A, B>x",
        "<*><<EOF>>",
        "{NAME}{1,2}",
        "(?x: a /* ) */\n (b c) )",
        "a(?# b c )",
        "é/\\*",
    ] {
        assert_eq!(rules(&format!("{pattern} f();")), "{ f ( ) }", "{pattern}");
    }
}

#[test]
fn an_action_ends_with_its_braces() {
    assert_eq!(
        rules("a { '}'; /* } */\nb }\nc |\nd e // }"),
        "{ { '}' b } } { e }"
    );
    assert_eq!(rules("a %{ if (b)\nc\n%}\nd"), "{ if ( b ) c }");
}

#[test]
fn a_pattern_with_no_room_for_a_brace_shares_a_block() {
    assert_eq!(rules("a b\né c\néd e"), "{ b c } { e }");
}

#[test]
fn indented_lines_are_c_only_before_the_first_rule() {
    assert_eq!(rules("  int a\n<A>{\n  /* \" */\n  b c\n}"), "int a { c }");
}

#[test]
fn a_group_that_is_never_closed_hides_no_action() {
    assert_eq!(rules("(?x:a b\nc d"), "{ b } { d }");
}

#[test]
fn a_file_that_is_no_scanner_has_no_c() {
    assert_eq!(
        tokens("a.ll", "define void @f() {\n  call void @die(ptr %0)\n}\n"),
        ""
    );
}

#[test]
fn the_code_of_a_typemap_is_unquoted() {
    let code = |text: &str| tokens("typemap", &format!("a\tT_A\nINPUT\nT_A\n\t{text}\n"));
    assert_eq!(
        code(r#"f($arg, \"a\\n\\\"\$b\\\\\")"#),
        r#"{ f ( $arg , "a\n\"$b\\" ) ;"#
    );
    assert_eq!(
        code(r#"\"$var: ${ \$a }!\""#),
        r#"{ "" $$$ ": " $$$$$$ "!" ;"#
    );
    assert_eq!(code(r#"'\"' /* \" */ a_${ntype}"#), r#"{ '"' a_$$$$$$$$ ;"#);
    assert_eq!(code(r#"@{[ $a ? 'f("b")' : '' ]}"#), "{ ( $a f ( b ) ) ;");
}

#[test]
fn a_name_that_says_nothing_leaves_the_dialect_to_the_text() {
    assert_eq!(Dialect::of("a.inc", "void\nf()\n  PPCODE:\n"), Dialect::Xs);
    assert_eq!(
        Dialect::of("a.map", "a T_A\nOUTPUT\nT_A\n"),
        Dialect::Typemap
    );
    assert_eq!(Dialect::of("a.inc", "CLEANUP:\n  CODE::f();\n"), Dialect::C);
    assert_eq!(Dialect::of("a.c", "CODE:\n"), Dialect::C);
}

/// Pieces that mean something to some dialect.
const PIECES: &str = r#"(\n|\n|\n\t| |%%|%\{|%\}|%top|MODULE = A|CODE:|INCLUDE: |TYPEMAP: <<E\n|\nE\n|\nINPUT\nT\n\t|=pod|=cut|\(\?x:|/\*|\*/|\$var|\\"|\[:|[-#\\"'$@{}()\[\]<>/|é€a]){0,60}"#;

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(0),
        ..ProptestConfig::default()
    })]

    #[test]
    fn tokens_keep_their_places(text in PIECES) {
        for (name, start) in [("a.l", "%%\n"), ("a.l", "%{"), ("a.xs", "MODULE = A\n"), ("typemap", "INPUT\nT\n\t")] {
            let text = [start, &text].concat();
            let code = Dialect::of(name, &text).rewrite(&text);
            prop_assert_eq!(code.map(|code| code.len()), Some(text.len()));
            let file = File::new(FileId::new(0), Source::new(name, &text));
            for token in file.tokens_from(0) {
                prop_assert!(text.get(token.location.span.range()).is_some(), "{:?}", token);
            }
        }
    }
}
