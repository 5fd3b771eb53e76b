//! The parser as a whole. Each expected tree is the one that Pod::Simple gives.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::source::Source;

/// The tree in one line: a node is `Kind(children)`, and text is quoted.
fn outline(node: Node<'_>) -> String {
    let children: Vec<_> = node.children().map(outline).collect();
    let name = match node.kind() {
        NodeKind::Document => return children.join(" "),
        NodeKind::Text => return format!("{:?}", node.text()).replace('"', "'"),
        NodeKind::Styled(style) => style.letter().to_string(),
        NodeKind::List(list) => format!("{:?}List", list.kind),
        NodeKind::Item(Marker::Number(number)) => format!("Item{number}"),
        NodeKind::Item(_) => "Item".to_owned(),
        NodeKind::Heading(level) => format!("Head{level}"),
        NodeKind::Region(region) => format!("For[{}]", region.target),
        NodeKind::Link(_) => "L".to_owned(),
        kind => format!("{kind:?}"),
    };
    format!("{name}({})", children.join(" "))
}

/// Checks the outline, and the text that each problem lies on.
#[track_caller]
fn assert_parses(pod: &str, tree: &str, faults: &[&str]) {
    let source = Source::new("a.pod", pod);
    let document = Document::parse(&source);
    assert_eq!(outline(document.root()), tree);
    let spans = document.problems().iter().map(|problem| problem.span);
    assert_eq!(
        spans.map(|span| source.slice(span)).collect::<Vec<_>>(),
        faults
    );
}

#[track_caller]
fn assert_text_parses(text: &str, tree: &str, faults: &[&str]) {
    assert_parses(
        &format!("=pod\n\n{text}"),
        &format!("Paragraph({tree})"),
        faults,
    );
}

#[test]
fn code_between_blocks_is_passed_over() {
    let pod = "my $x\n=1;\n=head1 A\n=cut\nB<code>\n=cut\n=pod\n\ntext\n=head2 inside\n";
    assert_parses(pod, "Head1('A') Paragraph('text =head2 inside')", &["=cut"]);
}

#[test]
fn verbatim_paragraphs_in_a_row_are_one() {
    let pod = "=pod\n\n a\tB<b>\nc\n\n\n  d\n\ntext";
    assert_parses(
        pod,
        r"Verbatim(' a      B<b>\nc\n\n\n  d') Paragraph('text')",
        &[],
    );
}

#[test]
fn the_first_item_sets_the_kind_of_list() {
    let list = |items: &str| format!("=over\n\n{items}\n\n=back");
    assert_parses(
        &list("=item *\n\na\n\nb\n\n=item * c"),
        "BulletList(Item('a') Paragraph('b') Item('c'))",
        &[],
    );
    assert_parses(
        &list("=item 1.\n\na\n\n=item 3\n\nb"),
        "NumberList(Item1('a') Item2('b'))",
        &["=item 3"],
    );
    assert_parses(
        &list("=item 2\n\n=item *"),
        "TextList(Item('2') Item('*'))",
        &["=item *"],
    );
    assert_parses(
        &list("a\n\n=item b\n\n=item c"),
        "BlockList(Paragraph('a') Paragraph('b') Paragraph('c'))",
        &["=item b"],
    );
}

#[test]
fn broken_lists_are_mended() {
    assert_parses("=item a\n\n=back", "TextList(Item('a'))", &["=item a"]);
    assert_parses(
        "=over 0\n\na\n\n=head1 B\n\n=back",
        "BlockList(Paragraph('a')) Head1('B')",
        &["0", "=head1 B", "=back"],
    );
    assert_parses("=over\n\n=item a", "TextList(Item('a'))", &["=over"]);
}

#[test]
fn regions_hold_data_unless_a_colon_says_pod() {
    let pod = "=begin html\n\n<b>B<a></b>\n\n=end html\n\n=for :text B<a>\n\n=for man\n.B a";
    let tree =
        r"For[html](Data('<b>B<a></b>')) For[:text](Paragraph(B('a'))) For[man](Data('\n.B a'))";
    assert_parses(pod, tree, &[]);
    assert_parses("=begin a\n\n=end b", "For[a]()", &["=begin a", "=end b"]);
}

#[test]
fn brackets_match_by_number() {
    assert_text_parses(
        "C<< $a->b > 1 >>> B<I<a>>",
        "C('$a->b > 1') '> ' B(I('a'))",
        &[],
    );
    assert_text_parses(
        "C<<<\n a >> b\n>>> C<<a>>",
        "C('a >> b') ' ' C('<a') '>'",
        &[],
    );
    assert_text_parses("a B<b I<c>", "'a ' B('b ' I('c'))", &["B<"]);
}

#[test]
fn codes_that_leave_no_node_join_the_text() {
    assert_text_parses(
        "aE<lt>Z<>Q<b>Z<c>E<no>",
        "'a<bE<no>'",
        &["Q<b>", "Z<c>", "E<no>"],
    );
    assert_parses("=extend N B,I\n\nN<a>", "Paragraph(B(I('a')))", &[]);
}

#[test]
fn a_link_without_text_gets_one() {
    assert_text_parses("L<a/C<b>>", r"L('\'' C('b') '\' in a')", &[]);
    assert_text_parses("L<a L<b>|c>", "L('a ' IndexEntry('b'))", &["L<"]);
}

#[test]
fn links_have_their_parts() {
    use LinkKind::{Man, Pod, Url};
    for (content, kind, parts) in [
        ("Net::Ping", Pod, [None, Some("Net::Ping"), None]),
        (
            "text|perlvar/\"$.\"",
            Pod,
            [Some("text"), Some("perlvar"), Some("$.")],
        ),
        ("/C<< a->b >>", Pod, [None, None, Some("a->b")]),
        (
            "aE<sol>bE<verbar>|c/d/e",
            Pod,
            [Some("a/b|"), Some("c"), Some("d/e")],
        ),
        ("\"Old\"", Pod, [None, None, Some("Old")]),
        ("Old Words", Pod, [None, None, Some("Old Words")]),
        (
            "crontab(5)/FILES",
            Man,
            [None, Some("crontab(5)"), Some("FILES")],
        ),
        (
            "home|https://a.b/c|d",
            Url,
            [Some("home"), Some("https://a.b/c|d"), None],
        ),
    ] {
        let link = Link::parse(content).unwrap();
        let found = [&link.text, &link.page, &link.section].map(Option::as_deref);
        assert_eq!((link.kind, found), (kind, parts), "{content}");
    }
    assert_eq!(Link::parse(" "), None);
}

#[test]
fn plain_text_leaves_out_index_entries() {
    let document = Document::parse(&Source::new("a.pod", "=head1 X<a>B<b>X<c X<d>>e"));
    let heading = document.root().children().next().unwrap();
    assert_eq!((heading.text(), &*heading.plain_text()), ("abc de", "be"));
}

#[test]
fn encodings_are_declared_once_and_first() {
    assert_parses(
        "=encoding utf8\n\nthé\n\n=encoding UTF-8",
        "Paragraph('thé')",
        &[],
    );
    assert_parses(
        "=pod\n\nthé\n\n=encoding latin1",
        "Paragraph('thé')",
        &["é", "=encoding latin1"],
    );
}

/// Text made of POD's own marks, which finds more than random characters would.
fn tangled_pod() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    let marks = prop::sample::select(&[
        "\n\n=over", "\n\n=item", "\n\n=back", "\n\n=head1", "\n\n=begin", "\n\n=end", "\n\n=for",
        "\n=cut", "\n\n=pod", "\n=encoding", "\n\n=extend N ", "\n\n", "\n", " ", " ", "\t", "\u{a0}",
        "B<", "L<", "E<", "X<", "Z<", "N<", "C<< ", " >>", ">", ">", "<", "|", "/", "\"", "*", "1",
        ":", "a", "é", "lt", "a(1)", "a:b",
    ]);
    prop::collection::vec(marks, 0..40).prop_map(|marks| format!("=pod\n\n{}", marks.concat()))
}

fn assert_children_lie_inside(node: Node<'_>, text: &str) {
    let span = node.span();
    assert!(text.get(span.range()).is_some(), "{node:?}");
    for child in node.children() {
        assert_eq!(span.to(child.span()), span, "{child:?} in {node:?}");
        assert_children_lie_inside(child, text);
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 4000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn every_span_lies_inside_its_parent_and_its_file(pod in tangled_pod()) {
        let source = Source::new("a.pod", pod);
        let document = Document::parse(&source);
        assert_children_lie_inside(document.root(), source.text());
        for problem in document.problems() {
            prop_assert!(source.text().get(problem.span.range()).is_some(), "{problem:?}");
        }
    }
}
