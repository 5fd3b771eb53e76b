//! Recursion, cycles and texts that multiply end as a dynamic call or a fault, never as a pass.

use super::{faults, messages, scan_of, spell};
use crate::c::Fault;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(line).collect()
}

fn assert_dynamic(top: &str, body: &str) {
    let scan = scan_of(&[("a.c", &format!("{top}\nvoid f(int n) {{\n{body}\n}}\n"))]);
    let rows: Vec<_> = scan.sites.iter().map(spell).collect();
    assert!(rows.contains(&"?".to_owned()), "{rows:?}");
}

#[test]
fn a_text_that_multiplies_is_dynamic() {
    let appends = lines(40, |n| format!("if (c{n}) strcat(b, \" w{n}\");\n"));
    assert_dynamic("", &format!("char b[999] = \"Start\"; {appends} croak(b);"));
    let tail =
        format!("char a[999] = \"Start\", b[999] = \"Tail\"; {appends} strcat(a, b); croak(a);");
    assert_dynamic("", &tail);
    let doublings = lines(40, |_| "strcat(b, b);\n".to_owned());
    assert_dynamic(
        "",
        &format!("char b[999] = \"Start\"; {doublings} croak(b);"),
    );
}

#[test]
fn a_long_trail_is_dynamic() {
    let variables = lines(500, |n| format!("const char *v{n} = v{};\n", n - 1));
    assert_dynamic(
        "",
        &format!("const char *v0 = \"a\"; {variables} croak(v500);"),
    );
    let functions = lines(500, |n| {
        format!("const char *g{n}(void) {{ return g{}(); }}\n", n - 1)
    });
    assert_dynamic(
        &format!("const char *g0(void) {{ return \"a\"; }}\n{functions}"),
        "croak(g500());",
    );
}

#[test]
fn a_function_that_builds_on_its_own_result_is_no_pass() {
    let top =
        "SV *g(int n) { SV *s = n ? g(n - 1) : newSVpvs(\"a\"); sv_catpvs(s, \"b\"); return s; }";
    let rows = messages(top, "croak_sv(g(n));");
    assert!(
        rows.contains(&"ab".to_owned()) && rows.len() > 1,
        "{rows:?}"
    );
}

#[test]
fn wrappers_that_call_themselves_with_longer_texts_are_no_fault() {
    let walk = |name, next| {
        let head = format!("void {name}(const char *p, const char *q)");
        format!(
            "{head} {{ char b[99]; warn(p); strcpy(b, p); strcat(b, n ? p : q); {next}(b, q); }}\n"
        )
    };
    for top in [walk("g", "g"), walk("g", "h") + &walk("h", "g")] {
        let rows = messages(&top, r#"g("top", "s");"#);
        assert!(rows.contains(&"?".to_owned()) && rows.contains(&"top".to_owned()));
    }
}

#[test]
fn a_cycle_with_no_text_is_dynamic() {
    assert_dynamic(
        "char *a(void) { return b(); }\nchar *b(void) { return a(); }",
        "croak(a());",
    );
    assert_dynamic(
        "extern char *x, *y;\nvoid g(void) { x = y; y = x; }",
        "croak(x);",
    );
}

#[test]
fn statements_that_nest_too_deep_make_a_variable_unknown() {
    let nested = "if (n) { v = \"b\"; ".repeat(5000) + &"}".repeat(5000);
    assert_dynamic("", &format!("const char *v = \"a\"; {nested} croak(v);"));
}

#[test]
fn a_very_deep_expression_is_only_unreadable() {
    assert_eq!(
        messages("", &format!("croak({}a);", "!".repeat(50_000))),
        ["?"]
    );
}

#[test]
fn each_limit_is_a_fault() {
    let lines = |count, line: fn(usize) -> String| (1..=count).map(line).collect::<String>();
    let doubling = lines(40, |n| format!("#define D{n} D{0} D{0}\n", n - 1));
    assert_eq!(
        faults(&format!(
            "#define D0 \"a\"\n{doubling}f() {{ croak(D40); }}"
        )),
        [Fault::TooLarge.to_string()]
    );
    let chain = lines(200, |n| format!("#define C{n} C{}\n", n - 1));
    assert_eq!(
        faults(&format!("{chain}f() {{ croak(C200); }}")),
        [Fault::TooIndirect.to_string()]
    );
    let wrappers = lines(200, |n| {
        format!("void w{n}(char *s) {{ w{}(s); }}\n", n - 1)
    });
    assert_eq!(
        faults(&format!("#define w0 croak\n{wrappers}")),
        [Fault::TooIndirect.to_string()]
    );
    let branches = lines(40, |n| format!("#if A{n}\n\"a{n}\"\n#endif\n"));
    assert_eq!(
        faults(&format!("f() {{ croak(\n{branches}); }}")),
        [Fault::TooManyVariants.to_string()]
    );
    assert_eq!(
        faults(&format!("f() {{ croak{}", "(".repeat(100_000))),
        [Fault::TooDeep.to_string()]
    );
}
