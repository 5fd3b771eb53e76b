use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::catalog::PLACEHOLDER;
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

fn fixed_bytes(old: &[u8], messages: &[&str]) -> miette::Result<Vec<u8>> {
    let catalog = Catalog::new(pod::decode("test.pod", old.to_vec()), None, true)?;
    let stub = |&text: &&str| Stub {
        message: Message::new(text),
        tags: Vec::new(),
        list: catalog.entries[0].list,
    };
    with_stubs(
        &catalog,
        None,
        old,
        &messages.iter().map(stub).collect::<Vec<_>>(),
    )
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
    fn a_stub_reads_back_as_its_message(message in message(), style in prop::sample::select(&STYLES[..])) {
        let new = fixed_bytes(style.replace('|', "\n\n").as_bytes(), &[message.text()]).unwrap();
        let catalog = Catalog::new(pod::decode("test.pod", new), None, true).unwrap();
        prop_assert_eq!(catalog.entries.len(), 2);
        prop_assert_eq!(catalog.entries_for(&message).count(), 1);
        prop_assert_eq!(catalog.document.problems(), []);
    }
}
