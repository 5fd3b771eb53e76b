use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::FORMATS;
use crate::catalog::{Catalog, Conventions, Manual};
use crate::source::Source;

fn manual(format: &str, text: &str) -> Manual {
    let format = FORMATS.into_iter().find(|it| it.name() == format).unwrap();
    Manual::new(Source::new("test", text), format)
}

fn catalog(format: &str, text: &str) -> Catalog {
    Catalog::new(vec![manual(format, text)], Conventions::loose()).unwrap()
}

/// The messages, with ` | ` between them.
fn entries(format: &str, text: &str) -> String {
    let catalog = catalog(format, text);
    assert_eq!(catalog.manuals[0].faults, [], "{text}");
    let messages: Vec<_> = catalog.entries.iter().map(|it| it.message.text()).collect();
    messages.join(" | ")
}

fn faults(format: &str, text: &str) -> Vec<String> {
    let faults = manual(format, text).faults.into_iter();
    faults.map(|fault| fault.cause).collect()
}

#[test]
fn markdown_entries_are_whatever_the_section_uses() {
    for text in [
        "## no tea\nx\n\n## no milk\ny",
        "no tea\n---\nx\n\nno milk {#milk}\n---\ny",
        "- [no tea](#a)\n- [no milk](#b)\n\n## `no tea`\n- `cause` one\n\n## <a id=b></a>no milk\n",
        "## no tea\n### Cause\nx\n## no milk\n### Cause\ny",
        "## Fatal errors\n### no tea\nx\n## Others\n### no milk\ny",
        "## Errors\n- no tea\n## Warnings\n- no milk\n## See also\n",
        "- `no tea`: x\n- **no milk** means y\n  - inner",
        "1. no tea — x\n2. no milk\n   Buy some.",
        "* no tea\n\n  x\n\n* no milk  \n  y",
        "no tea\n: x\n\n`no milk`\n: y",
        "Remarks:\n- none\n\nMessage | Why\n--|--\nno tea | x\n<code>no milk</code> | y",
        "<!--\n## hidden\n-->\n## no tea\n```\n## code\n```\n> ## quoted\n\n## no&#32;milk",
    ] {
        let text = format!("# Tea\n## Options\n- `-v`\n# Diagnostics\n\n{text}\n\n# Bugs\n- z\n");
        assert_eq!(entries("Markdown", &text), "no tea | no milk", "{text}");
    }
}

#[test]
fn markdown_keeps_the_names_of_values() {
    let text = "# T\n## no <pot> for {n} or [x]\n## `tea` is \\*cold\\*\n";
    assert_eq!(
        entries("Markdown", text),
        "no <pot> for {n} or [x] | tea is *cold*"
    );
    assert_eq!(
        entries("Markdown", "- `tea` is cold\n- *pot*: no lid"),
        "tea is cold | pot: no lid"
    );
    assert_eq!(entries("Markdown", "- `\"%s\": cold`: x"), "\"%s\": cold");
}

#[test]
fn mdoc_macros_are_set_as_a_formatter_sets_them() {
    for (head, shown) in [
        ("Li no Dq Ar pot , No here", "no “pot, here”"),
        ("Sy no Sq tea .", "no ‘tea’."),
        (
            "Ar file : Ns Ar line : No bad ( Fl x )",
            "file:line: bad (-x)",
        ),
        (
            "Nm : No see Xr tea 1 Ap s Fn pour a b",
            "tea: see tea(1)'s pour(a, b)",
        ),
        ("Xo\n.Sy no\n.Pf ( Ar n\ncups\n.Xc", "no (n cups"),
        (
            "\"say \"\"No\"\"\" \\&No \\(lqa\\(rq\\e \\\" remark",
            "say \"No\" No “a”\\",
        ),
        ("no \\\nmilk", "no milk"),
    ] {
        let text = format!(".Nm tea\n.Sh DIAGNOSTICS\n.Bl -tag\n.It {head}\nx\n.El\n");
        assert_eq!(entries("mdoc", &text), shown);
    }
}

#[test]
fn every_kind_of_mdoc_list_holds_entries() {
    for list in [
        "-diag\n.It No tea\nx\n.Bl -tag\n.It inner\n.El",
        "-column a b\n.It \"No tea\" Ta x",
        "-column a b\n.It \\&No tea\tx",
        "-bullet\n.It\n.Sy \"No tea\" :\nx",
    ] {
        assert_eq!(entries("mdoc", &format!(".Bl {list}\n.El\n")), "No tea");
    }
}

#[test]
fn an_mdoc_paragraph_is_a_term_if_its_text_is_indented_straight_below() {
    let display = ".Bd -ragged -offset 4n -compact\nx\n.Pp\ny\n.Bl -tag\n.It inner\n.El\n.Ed";
    let text = format!(
        ".Sh DIAGNOSTICS\n.Pp\nno tea\n{display}\n.Pp\nno\n.Dq milk\n{display}\n.Pp\nFor example:\n.Bd -ragged -offset 4n -compact\nz\n.Ed\n.Pp\nRun\n.Bd -literal\nz\n.Ed\n"
    );
    assert_eq!(entries("mdoc", &text), "no tea | no “milk”");
}

#[test]
fn a_bullet_may_give_a_number_before_its_message() {
    let text = "- **1** - No tea\n- **2** - `no milk`: Buy some.\n- **3 cups are cracked**\n";
    assert_eq!(
        entries("Markdown", text),
        "1 - No tea | 2 - no milk | 3 cups are cracked"
    );
}

#[test]
fn a_row_may_give_a_number_before_its_message() {
    let text = "No | Old | Text\n-|-|-\n| 1 | | `no tea` |\n| `-2` | no milk | x |\n| 3 |\n| no lid | 4 | y |\n";
    assert_eq!(
        entries("Markdown", text),
        "1: no tea | -2: no milk | 3 | no lid"
    );
}

#[test]
fn man_tags_are_entries_in_each_spelling() {
    for item in [
        ".TP 8\nno tea",
        ".TP\n.\\\" remark\n.B\nno tea",
        ".TP\n.B no \\c\n.I tea",
        ".TP\n.BR \"no t\" ea",
        ".IP \"\\fBno\\ \\s-1tea\\s0\\fP\" 4",
        ".ds T tea\n.ie n .IP \"no \\*T\"\n.el \\{\\\n.IP other\n.\\}",
        ".de X\n.TP\nhidden\n..\n.ig\n.TP\nhidden\n..\n.TP\nno tea",
        ".IP \\(bu 2\n\\fBno tea\\fR",
        ".PP\n\\fBno tea\\fR\n.RS 4",
        ".PP\nno tea\n.RS 4n",
    ] {
        let text =
            format!(".SH\nDIAGNOSTICS\n{item}\nText\n.RS\n.TP\ninner\n.RE\n.SH BUGS\n.TP\nz\n");
        assert_eq!(entries("man", &text), "no tea", "{item}");
    }
}

#[test]
fn texinfo_items_are_entries_in_each_spelling() {
    for list in [
        "@table @samp\n@item no @var{tea}@c remark\n@cindex x\nx\n@table @t\n@item inner\n@end table\n@end table",
        "@itemize\n@item\n@samp{no\ntea} means x\n@item Other text\n@end itemize",
        "@multitable {a} {b}\n@headitem A @tab B\n@item @code{no tea}\n@tab x\n@end multitable",
        "@set T tea\n@macro not{x}\nno \\x\\\n@end macro\n@ftable @asis\n@item @not{@value{T}}\n@end ftable",
        "@table @t\n@ignore\n@item a\n@end ignore\n@ifset X\n@item b\n@end ifset\n@ifclear X\n@item no tea\n@end ifclear\n@verbatim\n@item c\n@end verbatim\n@end table",
    ] {
        let text = format!(
            "@node Diagnostics, B\n@section Said\n{list}\n@node B\n@section B\n@table @t\n@item z\n@end table"
        );
        assert_eq!(entries("Texinfo", &text), "no tea", "{list}");
    }
    let text = "@table @t\n@item @@@{a@}@dots{} th@'e @verb{|@x|} @samp{b}\n@end table";
    assert_eq!(entries("Texinfo", text), "@{a}... thé @x ‘b’");
}

#[test]
fn a_span_is_the_message_as_it_is_written() {
    for (format, text, written) in [
        ("Markdown", "é\n\n- `no %s`: x", "no %s"),
        (
            "Markdown",
            "| A | B |\n|-|-|\n|  no *é* tea | x |",
            "no *é* tea",
        ),
        (
            "mdoc",
            ".Bl -tag\n.It Sy no Ar é No tea\nx\n.El",
            "no Ar é No tea",
        ),
        (
            "man",
            ".TP\n\\fBno \\fIé\\fB tea\\fR\nx",
            "no \\fIé\\fB tea",
        ),
        (
            "Texinfo",
            "@table @t\n@item  no @var{é} tea \nx\n@end table",
            "no @var{é} tea",
        ),
    ] {
        let entry = &catalog(format, text).entries[0];
        assert_eq!(entry.source.slice(entry.span), written);
    }
}

#[test]
fn lists_that_do_not_close_are_faults() {
    assert_eq!(
        faults("mdoc", ".It a\n.El\n.Bl -tag\n.Sh B"),
        [
            ".It stands outside any list",
            ".El has no .Bl",
            ".Bl has no .El"
        ]
    );
    assert_eq!(
        faults("Texinfo", "@table @t\n@end itemize\n@node B\n@ignore"),
        [
            "@table has no @end table",
            "@end itemize has no @itemize",
            "@ignore has no @end ignore"
        ]
    );
}

#[test]
fn depth_and_expansion_have_limits() {
    let too_deep = "lists are nested more than 64 deep";
    for (format, step) in [
        ("Markdown", "- "),
        ("mdoc", ".Bl -tag\n"),
        ("man", ".TP\na\n.RS\n"),
        ("Texinfo", "@table @t\n"),
    ] {
        let found = faults(format, &format!("{}x", step.repeat(5000)));
        assert!(found.iter().any(|it| it == too_deep), "{format}");
    }
    let doubling = "@macro a\n@a{}@a{}@a{}@a{}@a{}@a{}@a{}@a{}\n@end macro\n@a{}";
    assert_eq!(
        faults("Texinfo", doubling),
        ["macros expand beyond the limit"]
    );
}

/// Pieces of every markup, in any order.
fn markup() -> impl Strategy<Value = String> {
    let roff = r#"\n\.(Sh|Bl -(tag|diag|column|bullet)|It|El|Bd -literal|Bd -ragged -offset 4n -compact|Pp|Ed|Sm|SH|TP|IP|RS 4|RE|PP|nf|BI|ds a|if n|ie t|el|de|\.) ?| (Ar|Ns|Xo|Xc|Dq|Ta|Fn|Xr|Pf|Nm) |\\[-fs(*\[c{}"hN\n]?"#;
    let texinfo = r"\n@(node|section|(end )?(table|itemize|multitable|example|macro|verbatim|ifset)|item|set) ?|@(samp|var|verb|value|U|a|tab|c|')?\{?";
    let markdown = r"\n(#{1,3} |- |1\. |: |> |    |```|\|-\|-\|\n)?|[*`|<>\[\]{}]|</?(b|br)>|&amp;";
    let piece = prop_oneof![
        roff,
        texinfo,
        markdown,
        "[a \t\"',:é%]",
        any::<char>().prop_map(String::from)
    ];
    prop::collection::vec(piece, 0..40).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_gives_spans_within_it_whatever_its_line_ends(text in markup()) {
        for format in FORMATS {
            let read = |text: &str| Manual::new(Source::new("test", text), format);
            let (manual, other) = (read(&text.replace('\r', "")), read(&text.replace('\r', "").replace('\n', "\r\n")));
            prop_assert_eq!(manual.document.root().text(), other.document.root().text());
            let nodes = manual.document.root().descendants().map(|node| node.span());
            for span in nodes.chain(manual.faults.iter().map(|fault| fault.span)) {
                prop_assert!(manual.source.text().get(span.range()).is_some(), "{format:?} {span:?}");
            }
            for catalog in Catalog::new(vec![manual], Conventions::loose()).iter() {
                for entry in &catalog.entries {
                    prop_assert!(catalog.entries_for(&entry.message).any(|it| it.id() == entry.id()));
                }
            }
        }
    }
}
