//! The scan as a whole, on small programs.

mod hidden;
mod limits;
mod promise;
mod properties;

use std::sync::LazyLock;

use super::scan_texts;
use crate::c::Fault;
use crate::project::Project;
use crate::scan::{Categories, Content, Scan, Site};
use crate::threads::in_pool;

/// Also checks that it makes no difference whether the files stay in memory.
fn scan_of(files: &[(&str, &str)]) -> Scan {
    static PROJECT: LazyLock<Project> = LazyLock::new(|| Project::for_tests(""));
    let scan = |room| scan_texts(&PROJECT, files, room);
    let (held, reread) = in_pool(|| Ok((scan(usize::MAX)?, scan(0)?))).unwrap();
    let rows =
        |scan: &Scan| Vec::from_iter(scan.sites.iter().map(|it| (it.name.start(), spell(it))));
    assert_eq!(rows(&held), rows(&reread));
    held
}

/// The variants of a site with `|` between them, `?` if it is dynamic, in brackets if skipped.
fn spell(site: &Site) -> String {
    match &site.content {
        Content::Message(variants) => variants
            .iter()
            .map(|variant| variant.message().text())
            .collect::<Vec<_>>()
            .join("|"),
        Content::Skipped(variant, _) => format!("[{}]", variant.message()),
        Content::Dynamic => "?".to_owned(),
    }
}

fn messages_of(files: &[(&str, &str)]) -> Vec<String> {
    let scan = scan_of(files);
    assert_eq!(scan.unreadable.len(), 0, "{:?}", scan.unreadable);
    scan.sites.iter().map(spell).collect()
}

/// The messages of a function with this body, in a file that starts with `top`.
fn messages(top: &str, body: &str) -> Vec<String> {
    messages_of(&[("a.c", &format!("{top}\nvoid f(void) {{\n{body}\n}}\n"))])
}

/// The severities and categories of each site.
fn tags(top: &str, body: &str) -> Vec<String> {
    let scan = scan_of(&[("a.c", &format!("{top}\nvoid f(void) {{\n{body}\n}}\n"))]);
    let tag = |site: &Site| {
        let categories = match &site.expectation.categories {
            Categories::Unknown => "?".to_owned(),
            Categories::OneOf(sets) => sets
                .iter()
                .map(|set| set.join(","))
                .collect::<Vec<_>>()
                .join("|"),
        };
        format!(
            "{} {categories}",
            String::from_iter(&site.expectation.severities)
        )
    };
    scan.sites.iter().map(tag).collect()
}

fn faults(text: &str) -> Vec<String> {
    scan_of(&[("a.c", text)])
        .unreadable
        .into_iter()
        .map(|it| it.cause)
        .collect()
}

#[test]
fn the_interpreter_is_no_argument_however_it_is_passed() {
    let body = r#"Perl_croak(aTHX_ "a"); Perl_croak(aTHX, "b"); Perl_croak(p->proto_perl, "c");"#;
    assert_eq!(messages("", body), ["a", "b", "c"]);
}

#[test]
fn plain_text_keeps_its_percent_signs() {
    assert_eq!(
        messages(
            "",
            r#"yyerror("5% done"); croak("%s\n", "5% done"); croak("5% done");"#
        ),
        ["5% done", "5% done", "5%done"]
    );
}

#[test]
fn a_message_with_no_words_of_its_own_is_dynamic() {
    assert_eq!(
        messages("", r#"croak("%" SVf, sv); croak("%s%s", a, b); croak();"#),
        ["?"; 3]
    );
}

#[test]
fn each_definition_of_a_macro_is_a_variant() {
    let top = "#ifdef A\n#define WHO \" in %p\"\n#else\n#define WHO\n#endif";
    assert_eq!(messages(top, r#"croak("Cold" WHO);"#), ["Cold|Cold in %p"]);
}

#[test]
fn a_macro_means_what_it_was_last_defined_as() {
    let body = "#define M \"a\"\ncroak(M);\n#undef M\n#define M \"b\"\ncroak(M);";
    assert_eq!(messages("", body), ["a", "b"]);
}

#[test]
fn a_file_sees_the_headers_that_it_includes_and_no_other_source() {
    let files = [
        (
            "a.c",
            "#include \"a.h\"\n#define OWN \"own\"\nstatic char *s = \"s\"; f() { croak(M); }",
        ),
        ("a.h", "#define M \"a\""),
        (
            "b.c",
            "#include \"b.h\"\nf() { croak(M); croak(OWN); croak(s); }",
        ),
        ("b.h", "#define M \"b\""),
    ];
    assert_eq!(messages_of(&files), ["a", "b", "?", "?"]);
}

#[test]
fn a_macro_may_paste_quote_or_bring_arguments() {
    let top = "#define E_1 \"one\"\n#define FAIL_AS(n) croak(E_ ## n)\n#define TODO(f) croak(#f \" is missing\")\n#define BOTH \"%s\", E_1";
    assert_eq!(
        messages(top, "FAIL_AS(1); TODO(tea); croak(BOTH);"),
        ["one", "tea is missing", "one"]
    );
}

#[test]
fn wrappers_are_followed_through_macros_aliases_and_functions() {
    let top = "static void S_stop(pTHX_ int code, const char *why, ...) { vcroak(why, &args); }\n\
               #define stop(...) S_stop(aTHX_ __VA_ARGS__)\n#define halt stop\n\
               #define HALT(why, ...) halt(1, \"Halted: \" why, ##__VA_ARGS__)";
    assert_eq!(
        messages(
            top,
            r#"stop(1, "a"); halt(1, "%s", "b"); HALT("c %d", 1); stop(1, x);"#
        ),
        ["a", "b", "Halted: c %d", "?"]
    );
}

#[test]
fn a_static_wrapper_belongs_to_its_file() {
    let files = [
        (
            "a.c",
            "static void say(char *s) { warn(\"%s\", s); } void shout(char *s) { say(s); }",
        ),
        ("b.c", "f() { say(\"a\"); shout(\"b\"); }"),
        (
            "c.c",
            "static void shout(char *s) { puts(s); } f() { shout(\"c\"); }",
        ),
    ];
    assert_eq!(messages_of(&files), ["b"]);
}

#[test]
fn a_wrapper_that_is_a_callback_is_dynamic_too() {
    let top = "void g(char *s) { croak(s); }";
    assert_eq!(messages(top, r#"g("a"); on_error(g);"#), ["a", "?"]);
}

#[test]
fn a_header_may_use_the_wrapper_of_its_includer() {
    let files = [
        ("a.c", "#define OOPS(m) croak(m)\n#include \"a.h\""),
        ("a.h", "#define CHECK OOPS(\"a\")"),
    ];
    assert_eq!(messages_of(&files), ["a"]);
}

#[test]
fn a_wrapper_has_its_own_text_once() {
    let top =
        "#define M(s) croak(ok ? s : \"own\")\nvoid g(char *s) { croak(s ? s : \"default\"); }";
    assert_eq!(
        messages(top, r#"M("a"); g("b");"#),
        ["own", "default", "a", "b"]
    );
}

#[test]
fn a_macros_parameter_hides_a_function_of_its_name() {
    assert_eq!(messages("#define APPLY(warn) warn(\"a\")", ""), [""; 0]);
}

#[test]
fn recursion_ends() {
    let top = "#define A(s) B(s); croak(s)\n#define B(s) A(s \"!\")\nvoid g(char *s) { if (n) g(s); warn(s); }";
    assert_eq!(
        messages(
            top,
            r#"A("a"); g("b"); char *x = "c", *y = x; x = y; croak(x);"#
        ),
        ["a", "b", "c"]
    );
}

#[test]
fn a_wrapper_has_the_tag_of_the_call_inside() {
    let top = "void g(U32 c, char *s) { ck_warner(packWARN(c), s); }\n#define M(c, s) ck_warner_d(packWARN2(c, WARN_IO), s)\n\
               void h(char *s) { if (x) warn(s); else croak(s); }";
    assert_eq!(
        tags(top, r#"g(WARN_A__B, "a"); M(WARN_MISC, "b"); h("c");"#),
        ["W a::b", "DS io,misc", "SFPX "]
    );
}

#[test]
fn categories_are_followed_too() {
    let body = r#"U32 c = packWARN(WARN_IO); warner(c, "a"); warner(packWARN(x ? WARN_A : WARN_B), "b"); warner(g(), "c");"#;
    assert_eq!(tags("", body), ["WDS io", "WDS a|b", "WDS ?"]);
}

#[test]
fn an_old_deprecation_takes_its_wording_from_its_macro() {
    let top = "#define deprecate_fatal_in(when, m) ck_warner_d(packWARN(WARN_DEPRECATED), m \" goes in \" when)";
    assert_eq!(
        messages(
            top,
            r#"deprecate_fatal_in("5.30", "Gas"); deprecate("gas");"#
        ),
        ["Gas goes in 5.30", "Use of gas is deprecated"]
    );
}

#[test]
fn an_alias_may_end_in_either_kind_of_comment() {
    let top = "#define halt croak // Old.\n#define stop croak /* New. */";
    assert_eq!(messages(top, r#"halt("a"); stop("b");"#), ["a", "b"]);
}

#[test]
fn a_define_with_no_name_is_no_wrapper() {
    assert_eq!(messages("#define *(a) croak(a)", "g(1); h("), ["?"]);
}

#[test]
fn a_macro_that_passes_on_no_message_does_not_hide_a_fallback() {
    let top = "#define deprecate(what) note_deprecation(what)
        #define OLD(what) deprecate(what)";
    assert_eq!(
        messages(top, r#"deprecate("gas"); OLD("coal");"#),
        ["Use of gas is deprecated", "Use of coal is deprecated"]
    );
}

#[test]
fn a_marked_text_is_checked_where_it_is_marked() {
    let body = r#"char *m = PERL_DIAG_WARN_SYNTAX("a"); warner(c, m); yyerror(mess("b"));"#;
    assert_eq!(messages("", body), ["a", "[a]", "[b]", "b"]);
}

#[test]
fn an_annotation_never_reaches_a_later_statement() {
    let text = "f() {\n/* diag_listed_as: a */\nx = 1;\ncroak(\"b\");\n/* diag_listed_as: c */\nif (x) croak(\"d\"); else croak(\"e\");\n}";
    let scan = scan_of(&[("a.c", text)]);
    assert_eq!(
        Vec::from_iter(scan.sites.iter().map(spell)),
        ["b", "c", "e"]
    );
    assert_eq!(
        Vec::from_iter(
            scan.dangling
                .iter()
                .map(|it| (it.message.text(), it.place.line()))
        ),
        [("a", 2)]
    );
}

#[test]
fn an_annotated_call_is_a_site_and_no_wrapper() {
    let top = "void g(char *s) { /* diag_listed_as: a */ croak(s); }\n/* diag_listed_as: b */\n#define M(s) croak(s)";
    assert_eq!(messages(top, r#"g("c"); M("d");"#), ["a", "b"]);
}

#[test]
fn what_is_skipped_is_still_listed() {
    let top = "XS(g) { croak(\"a\"); }\n#if 0\ncroak(\"b\"); croak(\n#endif";
    assert_eq!(
        messages(
            top,
            "/* diag_listed_as: SKIPME */ croak(\"c\"); croak(\"d\");"
        ),
        ["[a]", "[b]", "[c]", "d"]
    );
}

#[test]
fn xs_and_yacc_hold_c() {
    let xs = "=pod\n\ncroak(\"no\n\n=cut\nMODULE = A\n\n# isn't /* C\n\nvoid\nwarn(s)\n  char *s\n  CODE:\n    croak(\"a\");\n    warn(s);\n";
    let yacc =
        "%%\na: '(' b ')' { yyerror(\"b\"); $$ = '\"'; }\n | error { croak(\"c %d\", $<i>1); };";
    assert_eq!(
        messages_of(&[("a.xs", xs), ("b.y", yacc)]),
        ["a", "?", "b", "c %d"]
    );
}

#[test]
fn an_unclosed_call_swallows_no_other() {
    let scan = scan_of(&[(
        "a.c",
        "f() { croak(\"a\"; warn(\"b\"); }\ng() { warn(\"c\"); }",
    )]);
    assert_eq!(
        Vec::from_iter(scan.sites.iter().map(spell)),
        ["?", "b", "c"]
    );
    assert_eq!(scan.unreadable[0].cause, Fault::UnclosedCall.to_string());
}

#[test]
fn a_chain_of_conditionals_is_a_message_each() {
    let chain: String = (0..40).map(|n| format!("c{n} ? \"m{n}\" : ")).collect();
    assert_eq!(messages("", &format!("croak({chain} \"last\");")).len(), 41);
}

#[test]
fn a_call_that_only_rethrows_is_skipped() {
    assert_eq!(
        messages("", "croak(NULL); croak_sv(ERRSV);"),
        ["[]", "[%s]"]
    );
}

#[test]
fn an_error_that_is_given_a_text_is_not_only_rethrown() {
    for call in ["croak(NULL);", "croak_sv(ERRSV);"] {
        assert_eq!(
            messages("", &format!("sv_setpvs(ERRSV, \"a\"); {call}")),
            ["a"]
        );
    }
}

#[test]
fn an_annotation_before_a_builder_belongs_to_the_call_that_emits_its_text() {
    let text = "f() {\n/* diag_listed_as: a */\nchar *m = form(\"b\");\ng(1);\nyyerror(m);\n}";
    let scan = scan_of(&[("a.c", text)]);
    assert_eq!(Vec::from_iter(scan.sites.iter().map(spell)), ["a"]);
    assert_eq!(scan.dangling.len(), 0);
}

#[test]
fn a_macro_hides_no_function_that_the_file_declares() {
    let files = [
        (
            "a.c",
            "#include \"b.h\"\nvoid note(char *);\nf() { note(\"a\"); }",
        ),
        ("b.c", "#include \"b.h\"\nf() { note(\"b\"); }"),
        ("b.h", "#ifdef B\n#define note(s) warn(s)\n#endif"),
        ("c.c", "f() { note(\"c\"); }"),
    ];
    assert_eq!(messages_of(&files), ["b"]);
}
