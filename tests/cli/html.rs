//! `diagcheck pod html`.

use crate::support::Sandbox;

const POT: &str = r#"=head1 NAME

Tea::Pot - brews I<tea>

=head1 The C<pour> method X<pour>

B<Warm> it, S<then wait>; see F<pot.txt>, L</NAME>, L<Tea::Cup/"Rim & base">, L<crontab(5)>
and L<this|https://example.org/?a=1&b="2">.

  if ($a < $b) { ... }

=head3 Deep

=over

=item fill WATER

=item NAME

Shared text.

=over

=item 1

One.

=item 2

=back

=back

=over

=item * A point

More of it.

=back

=over

A quotation.

=back

=for text Not shown.

=for :html Shown, as B<POD>.
"#;

fn page(pod: &str, flags: &[&str]) -> String {
    let sandbox = Sandbox::new().file("Pot.pod", pod);
    let run = sandbox.run(&[&["pod", "html", "Pot.pod"], flags].concat());
    assert_eq!(run.code, 0, "{run:?}");
    run.stdout
}

#[track_caller]
fn assert_holds(html: &str, parts: &[&str]) {
    for part in parts {
        assert!(html.contains(part), "{part} is not in {html}");
    }
}

#[test]
fn a_page_has_every_kind_of_node() {
    insta::assert_snapshot!(page(POT, &["--css", "tea.css", "--js", "tea.js"]));
}

#[test]
fn flags_shape_the_text_and_its_links() {
    let flags = "--fragment --backlinks --no-item-anchors --heading-level 5 --pod-url-prefix= \
                 --pod-url-postfix .html --man-url-prefix /man --man-url-postfix .txt";
    let html = page(POT, &flags.split(' ').collect::<Vec<_>>());
    assert!(
        html.starts_with("<div id=\"_podtop_\"></div>\n<h5 id=\"NAME\">"),
        "{html}"
    );
    assert_holds(
        &html,
        &[
            "href=\"#_podtop_\"",
            "<h6 id=\"Deep\">Deep</h6>",
            "<dt>fill WATER</dt>",
            "href=\"./Tea::Cup.html#Rim-base\"",
            "href=\"/man5/crontab.txt\"",
        ],
    );
    assert!(page(POT, &["--fragment", "--toc"]).starts_with("<nav"));
    assert!(!page(POT, &["--no-toc"]).contains("<nav"));
}

#[test]
fn the_title_is_forced_or_named_or_a_default() {
    let nameless = "=head1 Tea\n";
    for (pod, flags, title) in [
        (POT, &["--default-title", "Other"][..], "Tea::Pot"),
        (POT, &["--title", "A & B"], "A &amp; B"),
        (
            POT,
            &["--title-prefix", "[", "--title-postfix", "]"],
            "[Tea::Pot]",
        ),
        (nameless, &["--default-title", "Other"], "Other"),
        (nameless, &[], "Pot"),
    ] {
        assert_holds(&page(pod, flags), &[&format!("<title>{title}</title>")]);
    }
}

#[test]
fn a_header_and_a_footer_replace_ours() {
    let sandbox = Sandbox::new()
        .file("Pot.pod", "=encoding utf8\n\nThé\n")
        .file("top", "<main title=\"{{title}}\">")
        .file("end", "</main>");
    let command = "pod html Pot.pod --header top --footer end --title \" --charset latin1";
    let run = sandbox.run(&command.split(' ').collect::<Vec<_>>());
    assert_eq!(
        run.stdout,
        "<main title=\"&quot;\"><p>Th&#233;</p>\n</main>"
    );
}

#[test]
fn text_stays_text_and_scripts_are_never_linked() {
    let pod = "=pod\n\n</script>E<27> L<a|JavaScript:go()> L<b|data:text/html,x>\n\n\
               =for html <hr/><a href=\"javascript:go()\">c</a>\n";
    let text = "<p>&lt;/script&gt;␛ <a>a</a> <a>b</a></p>\n";
    assert_eq!(page(pod, &["--fragment"]), text);
    let raw = page(pod, &["--fragment", "--raw-html"]);
    assert_eq!(raw.trim_end(), format!("{text}<hr/><a >c</a>"));
}

#[test]
fn a_folder_becomes_pages_that_link_to_each_other() {
    let sandbox = Sandbox::new()
        .file("in/lib/Tea/Pot.pod", POT)
        .file("in/lib/Tea/Pot.pm", "=head1 Not this one\n")
        .file("in/lib/Tea/Bare.pm", "1;\n")
        .file(
            "in/bin/brew it",
            "#!/usr/bin/perl\n\n=head1 Use\n\nL<Tea::Pot/fill>, L<Oven>\n",
        );
    let run = sandbox.run(&["pod", "html", "in", "-o", "out", "--css", "tea.css"]);
    assert_eq!((run.code, &*run.stderr), (0, ""));
    assert_holds(
        &sandbox.read("out/bin/brew it.html"),
        &[
            "href=\"../lib/Tea/Pot.html#fill-WATER\"",
            "href=\"https://metacpan.org/pod/Oven\"",
            "href=\"../index.html\"",
            "href=\"../tea.css\"",
        ],
    );
    assert_holds(
        &sandbox.read("out/index.html"),
        &[
            "href=\"bin/brew%20it.html\"",
            "Pot.html\">Tea::Pot</a> brews tea",
        ],
    );
    assert_holds(&sandbox.read("out/lib/Tea/Pot.html"), &["Warm"]);
    assert!(!sandbox.path("out/lib/Tea/Bare.html").exists());
}

#[test]
fn the_contents_page_gives_way_to_a_page_named_index() {
    let sandbox = Sandbox::new().file("in/index.pod", "=head1 Mine\n");
    sandbox.run(&["pod", "html", "in", "-o", "out"]);
    assert_holds(
        &sandbox.read("out/index.html"),
        &["Mine", "href=\"_index.html\""],
    );
    assert_holds(&sandbox.read("out/_index.html"), &["href=\"index.html\""]);
}

#[test]
fn what_cannot_be_rendered_is_said() {
    let sandbox = Sandbox::new()
        .file("code/a.pm", "1;\n")
        .file("Pot.pod", POT)
        .file("open.pod", "=over\n\n=item a\n")
        .file("deep.pod", format!("=pod\n\n{}", "B<".repeat(100_000)));
    for (arguments, code, complaint) in [
        (&["code/a.pm"][..], 2, "code/a.pm holds no POD"),
        (&["code"], 2, "need a folder"),
        (&["code", "-o", "out"], 2, "no file in code holds POD"),
        (&["Pot.pod", "-o", "./Pot.pod"], 2, "replace its own source"),
        (&["deep.pod"], 2, "cannot render deep.pod:3"),
        (&["open.pod"], 0, "warning: open.pod:1"),
    ] {
        let run = sandbox.run(&[&["pod", "html"], arguments].concat());
        assert_eq!(run.code, code, "{run:?}");
        assert_holds(&run.stderr, &[complaint]);
    }
    assert_eq!(sandbox.read("Pot.pod"), POT);
}

#[test]
fn the_deepest_nesting_allowed_is_rendered() {
    let depth = diagcheck::pod::MAX_DEPTH - 1;
    let (open, close) = ("B<".repeat(depth), ">".repeat(depth));
    let pod = format!("{}{open}tea{close}\n", "=over\n\n=item a\n\n".repeat(depth));
    let sandbox = Sandbox::new().file("in/a.pod", &pod).file("in/b.pod", &pod);
    assert_eq!(sandbox.run(&["pod", "html", "in", "-o", "out"]).code, 0);
    assert_eq!(sandbox.read("out/b.html").matches("<b>").count(), depth);
}
