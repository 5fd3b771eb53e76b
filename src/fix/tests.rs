use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::stub::Destination;
use super::*;
use crate::catalog::Conventions;
use crate::catalog::format::{FORMATS, Format, Pod};
use crate::message::Message;

/// A `|` stands for a blank line.
const STYLES: [&str; 7] = [
    "=over|=item m|x|=back",
    "=over|=item C<m>|x|=back",
    "=over|=item B<m>|x|=back",
    "=over|=item * m|x|=back",
    "=over|=item *|m|x|=back",
    "=head1 DIAGNOSTICS|=head2 m|x",
    "=head2 C<< m >>|x|=cut",
];

fn catalog_of(bytes: &[u8], format: &'static dyn Format) -> miette::Result<Catalog> {
    let manual = Manual::new(format.decode("test.pod", bytes.to_vec(), None), format);
    Catalog::new(vec![manual], Conventions::loose())
}

fn fixed_in(format: &'static dyn Format, old: &[u8], messages: &[&str]) -> miette::Result<Vec<u8>> {
    let catalog = catalog_of(old, format)?;
    let stub = |&text: &&str| Stub {
        message: Message::new(text),
        tags: Vec::new(),
        destination: catalog
            .first_home()
            .map_or(Destination::List(0), Destination::FirstList),
    };
    let stubs: Vec<_> = messages.iter().map(stub).collect();
    let mut edits = edits(&catalog, &stubs, |_| Ok(old.to_vec()))?;
    Ok(edits.remove(0).new)
}

fn fixed_bytes(old: &[u8], messages: &[&str]) -> miette::Result<Vec<u8>> {
    fixed_in(&Pod, old, messages)
}

/// The catalog with the stubs, whose placeholder is shown as `?`.
fn fixed(pod: &str, messages: &[&str]) -> String {
    let new = fixed_bytes(pod.replace('|', "\n\n").as_bytes(), messages).unwrap();
    String::from_utf8(new)
        .unwrap()
        .replace("\n\n", "|")
        .replace(PLACEHOLDER, "?")
}

/// The order of a list of these entries, once `new` is added.
fn order(entries: &str, new: &str) -> String {
    let items: String = entries
        .split(' ')
        .map(|it| format!("=item {it}|x|"))
        .collect();
    let pod = fixed(
        &format!("=over|{items}=back"),
        &new.split(' ').collect::<Vec<_>>(),
    );
    let items = pod.split('|').filter_map(|it| it.strip_prefix("=item "));
    items.collect::<Vec<_>>().join(" ")
}

#[test]
fn stubs_go_first_last_and_between() {
    assert_eq!(order("b E", "z d %s'C' a"), "a b %s'C' d E z");
}

#[test]
fn a_misplaced_entry_misleads_no_stub() {
    assert_eq!(order("aa zz ba ca da", "ab b cb"), "aa ab zz b ba ca cb da");
    assert_eq!(order("b c d a", "e"), "b c d e a");
}

#[test]
fn entries_in_a_row_keep_their_text() {
    assert_eq!(
        fixed("=over|=item a|=item c|x|=back", &["b"]),
        "=over|=item a|=item c|x|=item b|?|=back"
    );
    assert_eq!(
        fixed("=over|=item a|x|=item b|=back", &["c"]),
        "=over|=item a|x|=item c|?|=item b|=back"
    );
}

#[test]
fn an_entry_keeps_its_inner_lists_examples_and_regions() {
    for rest in [
        "=over|=item z|y|=back",
        "  code();|  more();  ",
        "=begin html|<hr>|=end html",
    ] {
        assert_eq!(
            fixed(
                &format!("=over|=item a|x|{rest}|=for comment On c|=item c|x|=back"),
                &["b"]
            ),
            format!("=over|=item a|x|{rest}|=item b|?|=for comment On c|=item c|x|=back")
        );
    }
}

#[test]
fn a_stub_stays_out_of_code_and_later_sections() {
    assert_eq!(
        fixed("=head2 a|x|=cut|1;|=head1 BUGS|y", &["b"]),
        "=head2 a|x|=head2 b|?|=cut|1;|=head1 BUGS|y"
    );
}

#[test]
fn a_stub_has_the_style_of_its_list() {
    let commands = [
        "=item z",
        "=item C<z>",
        "=item B<z>",
        "=item * z",
        "=item *|z",
        "=head2 z",
        "=head2 C<z>",
    ];
    for (style, command) in STYLES.into_iter().zip(commands) {
        assert_eq!(
            fixed(style, &["z"]),
            style.replace("|x", &format!("|x|{command}|?"))
        );
    }
}

#[test]
fn encodings_and_line_ends_stay() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
    ];
    for encode in encodings {
        for newline in ["\n", "\r\n", "\r"] {
            let saved = |pod: &str| {
                encode(
                    &pod.replace('|', &newline.repeat(2))
                        .replace('?', PLACEHOLDER),
                )
            };
            assert_eq!(
                fixed_bytes(&saved("=head2 b|Thé"), &["a", "é"]).unwrap(),
                saved("=head2 a|?|=head2 b|Thé|=head2 E<233>|?")
            );
        }
    }
}

#[test]
fn a_catalog_that_cannot_take_a_stub_is_refused() {
    for (pod, cause) in [
        ("=over|=item a|x", "test.pod:1: =over has no =back"),
        (
            "=over|=item a|x|=itme b|x|=back",
            "test.pod:7: =itme is not",
        ),
        ("=over|=item 1|a|x|=back", "would not read back"),
    ] {
        let error = fixed_bytes(pod.replace('|', "\n\n").as_bytes(), &["b"]).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

/// A catalog in each other format and style, and what it gains for the message `z %d`.
const OTHER_STYLES: [(&str, &str, &str); 19] = [
    (
        "Markdown",
        "# Diagnostics\n",
        "# Diagnostics\n\n## `z %d`\n\n?\n",
    ),
    ("Markdown", "# T\n\n## m *n* m\n\nx\n", "\n## z *n*\n\n?\n"),
    ("Markdown", "- `m`: x\n", "- `z %d`: ?\n"),
    ("Markdown", "* **m m**\n", "* **z %d**: ?\n"),
    ("Markdown", "1. m\n\n   x\n", "\n1. z %d\n\n   ?\n"),
    ("Markdown", "m\n: x\n", "\nz %d\n: ?\n"),
    ("Markdown", "A|B|C\n-|-|-\n`m`|x|\n", "| `z %d` | | ? |\n"),
    (
        "mdoc",
        ".Sh DIAGNOSTICS\n",
        ".Bl -tag -width Ds\n.It Sy \"z %d\"\n?\n.El\n",
    ),
    (
        "mdoc",
        ".Bl -tag\n.It Li m Ar n\n.Bd -literal\nx\n.Ed\n.El\n",
        ".Ed\n.It Li \"\\&z\" Ar n\n?\n.El\n",
    ),
    (
        "mdoc",
        ".Bl -tag\n.It m\nx\n.El\n",
        ".It \"z %d\"\n?\n.El\n",
    ),
    (
        "mdoc",
        ".Bl -diag\n.It m\nx\n.El\n",
        ".It \"z %d\"\n?\n.El\n",
    ),
    (
        "mdoc",
        ".Bl -column\n.It Sy m Ta x\n.El\n",
        ".It Sy \"z %d\" Ta \"?\"\n.El\n",
    ),
    ("man", ".SH DIAGNOSTICS\n", ".TP\n\\fBz %d\\fR\n?\n"),
    (
        "man",
        ".TP 4\n.BI m \" n\"\nx\n.RS\ny\n.RE\n",
        ".RE\n.TP 4\n\\fBz \\fIn\\fR\n?\n",
    ),
    ("man", ".IP m\nx\n", ".IP \"z %d\"\n?\n"),
    (
        "man",
        ".IP \\(bu\n.B m\nx\n",
        ".IP \\(bu\n\\fBz %d\\fR\n?\n",
    ),
    (
        "Texinfo",
        "@node Diagnostics\n",
        "\n@table @samp\n@item z %d\n?\n@end table\n",
    ),
    (
        "Texinfo",
        "@table @t\n@item m @var{n}\nx\n@end table\n",
        "\n@item z @var{n}\n?\n@end table\n",
    ),
    (
        "Texinfo",
        "@itemize\n@item @samp{m}: x\n@end itemize\n",
        "\n@item\n@samp{z %d}\n\n?\n@end itemize\n",
    ),
];

fn format_named(name: &str) -> &'static dyn Format {
    FORMATS.into_iter().find(|it| it.name() == name).unwrap()
}

#[test]
fn a_stub_has_the_markup_of_its_catalog() {
    for (format, old, end) in OTHER_STYLES {
        let new = fixed_in(format_named(format), old.as_bytes(), &["z %d"]).expect(old);
        let new = String::from_utf8(new).unwrap().replace(PLACEHOLDER, "?");
        assert!(new.ends_with(end), "{new}");
    }
}

#[test]
fn a_table_of_one_column_has_no_room_for_a_stub() {
    let error = fixed_in(format_named("Markdown"), b"|A|\n|-|\n|m|\n", &["z"]).unwrap_err();
    assert!(error.to_string().contains("no column for an explanation"));
}

/// Texts made of what POD or printf would act on, with any character between.
fn message() -> impl Strategy<Value = Message> {
    let marks = r#"[BCELSXZ]<|[<>]{1,3}|E<gt>|=cut|=item|%[-0.l]?[sdu%]?|\.\.\.|[*o1.|/"\\]|[ \t\n\r]|\n\n|[\x01-\xff]|\s"#;
    let piece = prop_oneof![5 => marks, 1 => r"[^\x00]"];
    let pieces = prop::collection::vec(piece, 1..8);
    pieces
        .prop_map(|pieces| Message::new(pieces.concat()))
        .prop_filter("needs a stub", |it| !["", "m"].contains(&it.key()))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_stub_in_any_markup_reads_back(
        pieces in prop::collection::vec(r#"[!-~é]|%[sd]|%d %x| |No|Ar|[a-z]{3}|@c|\\f|<b>|&lt;|\n"#, 1..8),
        (format, old, _) in prop::sample::select(&OTHER_STYLES[..]),
    ) {
        let (message, format) = (Message::new(pieces.concat()), format_named(format));
        let is_listed = catalog_of(old.as_bytes(), format).unwrap().entries_for(&message).count() > 0;
        // A bare number is read as that of the message after it.
        let is_number = message.key().trim_start_matches('-').bytes().all(|it| it.is_ascii_digit());
        prop_assume!(!is_listed && !is_number);
        let new = fixed_in(format, old.as_bytes(), &[message.text()]).unwrap();
        prop_assert_eq!(catalog_of(&new, format).unwrap().entries_for(&message).count(), 1);
    }

    #[test]
    fn a_stub_reads_back_as_its_message(message in message(), style in prop::sample::select(&STYLES[..])) {
        let new = fixed_bytes(style.replace('|', "\n\n").as_bytes(), &[message.text()]).unwrap();
        let catalog = catalog_of(&new, &Pod).unwrap();
        prop_assert_eq!(catalog.entries.len(), 2);
        prop_assert_eq!(catalog.entries_for(&message).count(), 1);
        prop_assert_eq!(catalog.manuals[0].document.problems(), []);
    }
}
