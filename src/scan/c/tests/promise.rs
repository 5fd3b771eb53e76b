//! The promise, on seeded random programs: however a text reaches a call, and however that call
//! names its function, the text is listed or the call is dynamic.

use proptest::prelude::*;
use proptest::sample::select;

use super::properties::seeded;
use super::{scan_of, spell};

/// Ways to hand a text on: top-level code, statements, and the expression that then has the text.
/// `@` is the expression so far, and `_N` a suffix that makes a name unique.
#[rustfmt::skip]
const ROUTES: [[&str; 3]; 30] = [
    ["", "", "(const char *)(@)"],
    ["", "", "(n ? @ : \"Other\")"],
    ["#define SAME_N(x) (x)", "", "SAME_N(@)"],
    ["", "const char *v_N = \"Other\"; if (n) v_N = @;", "v_N"],
    ["", "const char *v_N = @; if (n) goto l_N; v_N = \"Other\"; l_N:;", "v_N"],
    ["", "const char *v_N; switch (n) { case 1: v_N = @; break; default: v_N = \"Other\"; }", "v_N"],
    ["", "const char *v_N = \"Other\", *w_N = v_N; while (n--) { w_N = v_N; v_N = @; }", "w_N"],
    ["", "const char *v_N;\n#ifdef A\nv_N = @;\n#else\nv_N = \"Other\";\n#endif\n", "v_N"],
    ["", "const char *v_N = \"Other\", **p_N = &v_N; *p_N = @;", "v_N"],
    ["#define SET_N(x) v_N = (x)", "const char *v_N = \"Other\"; SET_N(@);", "v_N"],
    ["", "const char *t_N[] = { \"Other\", @ };", "t_N[n]"],
    ["", "const char *t_N[] = { \"Other\", 0 }; t_N[1] = @;", "t_N[1]"],
    ["struct s_N { int a; const char *m; };", "struct s_N v_N = { 1, @ };", "v_N.m"],
    ["struct s_N { const char *m; };", "struct s_N v_N = { \"Other\" }, *p_N = &v_N; p_N->m = @;", "v_N.m"],
    ["struct s_N { const char *m; };\nvoid set_N(struct s_N *p, const char *x) { p->m = x; }",
        "struct s_N v_N = { \"Other\" }; set_N(&v_N, @);", "v_N.m"],
    ["const char *g_N = \"Other\";\nvoid set_N(const char *x) { g_N = x; }", "set_N(@);", "g_N"],
    ["const char *id_N(const char *x) { return x; }", "", "id_N(@)"],
    ["void put_N(const char **out, const char *x) { *out = x; }", "const char *v_N = \"Other\"; put_N(&v_N, @);", "v_N"],
    ["", "char b_N[99] = \"Other\"; strcpy(b_N, @);", "b_N"],
    ["", "char b_N[99] = \"Other\", *p_N = b_N; snprintf(p_N, 99, \"%s\", @);", "b_N"],
    ["void fill_N(char *b, const char *x) { strcpy(b, x); }", "char b_N[99] = \"Other\"; fill_N(b_N, @);", "b_N"],
    ["", "char b_N[99] = \"Other\"; outside(b_N, @);", "b_N"],
    ["", "SV *s_N = newSVpvs(\"Other\"); sv_setpv(s_N, @);", "SvPV_nolen(s_N)"],
    ["", "", "outside(@)"],
    ["struct s_N { const char *m; };", "struct s_N v_N = { \"Other\" }; outside(&v_N, @);", "v_N.m"],
    ["void fill_N(const char **t, const char *x) { t[1] = x; }", "const char *t_N[2] = { \"Other\" }; fill_N(t_N, @);", "t_N[n]"],
    ["const char *g_N = \"Other\", **p_N = &g_N;", "*p_N = @;", "g_N"],
    ["#define TRY_N(x) (n || (v_N = (x), 0))", "const char *v_N = \"Other\"; if (TRY_N(@)) n++;", "v_N"],
    ["const char *g_N;\nvoid set_N(const char *x) { g_N = x; }",
        "const char *v_N; g_N = \"Other\"; while (n--) { v_N = g_N; set_N(@); }", "v_N"],
    ["struct s_N { const char *m; } a_N = { \"Other\" };\nstruct o_N { struct s_N in; };\nconst char *m_N(struct s_N *p) { return p->m; }",
        "struct o_N v_N = { { @ } };", "m_N(&v_N.in)"],
];

/// Ways to call the function: top-level code, and statements.
#[rustfmt::skip]
const CALLS: [[&str; 2]; 18] = [
    ["", "croak(\"%s\", @);"],
    ["", "(n ? croak : warn)(@);"],
    ["", "void (*p)(const char *, ...) = croak; p(@);"],
    ["", "void (*t[])(const char *, ...) = { printf, &croak }; (*t[n])(@);"],
    ["", "outside(croak, @);"],
    ["#define ALIAS croak", "ALIAS(@);"],
    ["#define WRAP(...) do { croak(__VA_ARGS__); } while (0)", "WRAP(\"%s\", @);"],
    ["#define APPLY(f, x) f(x)", "APPLY(croak, @);"],
    ["#define LIST(x) croak x", "LIST((@));"],
    ["#define PASTE(k, x) Perl_##k(aTHX_ x)", "PASTE(croak, @);"],
    ["#define NAME(k) Perl_##k", "NAME(croak)(aTHX_ @);"],
    ["#define PICK(n) (n ? croak : warn)", "PICK(n)(@);"],
    ["void wrap(const char *x) { croak(\"%s\", x); }", "wrap(@);"],
    ["void wrap(const char *x) { croak(\"%s\", x); }", "void (*p)(const char *) = wrap; p(@);"],
    ["void with(void (*f)(const char *, ...), const char *x) { f(x); }", "with(croak, @);"],
    ["typedef void (*r)(const char *, ...);\nr get(void) { return croak; }", "get()(@);"],
    ["struct o { void (*say)(const char *, ...); };\nstruct o ops = { croak };", "ops.say(@);"],
    ["struct o { void (*say)(const char *, ...); } ops;\nvoid init(void) { ops.say = croak; }", "ops.say(@);"],
];

fn program(routes: &[[&str; 3]], [callee, call]: [&str; 2]) -> String {
    let (mut top, mut body, mut text) = (callee.to_owned(), String::new(), "\"Sought\"".to_owned());
    for (index, route) in routes.iter().enumerate() {
        let [above, before, value] =
            route.map(|it| it.replace("_N", &format!("_{index}")).replace('@', &text));
        top += &format!("\n{above}");
        body += &format!("{before}\n");
        text = value;
    }
    format!(
        "{top}\nvoid f(int n) {{\n{body}{}\n}}\n",
        call.replace('@', &text)
    )
}

fn assert_not_silent(program: &str) {
    let scan = scan_of(&[("a.c", program)]);
    let rows: Vec<_> = scan.sites.iter().map(spell).collect();
    assert!(
        rows.iter().any(|row| row == "Sought" || row == "?"),
        "{rows:?} for\n{program}"
    );
}

#[test]
fn no_route_and_no_call_is_silent() {
    ROUTES
        .iter()
        .for_each(|&route| assert_not_silent(&program(&[route], CALLS[0])));
    CALLS
        .iter()
        .for_each(|&call| assert_not_silent(&program(&[], call)));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, ..seeded() })]

    #[test]
    fn nor_is_any_chain_of_them(routes in prop::collection::vec(select(&ROUTES[..]), 1..4), call in select(&CALLS[..])) {
        assert_not_silent(&program(&routes, call));
    }
}
