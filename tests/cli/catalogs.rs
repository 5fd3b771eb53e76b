//! Catalogs as modules write them.

use crate::support::Sandbox;

const XS: &str = r#"MODULE = Tea  PACKAGE = Tea

void
brew(n)
    CODE:
        if (n > 6) croak("More than %d cups", 6);
        warn("Pot is <cold>");
"#;

/// The rule and subject of each finding. In `pod`, a `|` stands for a blank line.
fn findings(settings: &str, pod: &str) -> Vec<String> {
    let project = Sandbox::new()
        .file("diagcheck.toml", format!("catalog = 'Tea.pm'\n{settings}"))
        .file(
            "Tea.pm",
            format!("package Tea;|1;|__END__|{pod}|=cut\n").replace('|', "\n\n"),
        )
        .file("Tea.xs", XS);
    project.run(&["--format", "json"]).findings()
}

#[test]
fn every_style_documents_its_messages_and_no_others() {
    for list in [
        "=over|=item More than %d cups|(F) x|=item Pot is <cold>|(S) x|=back",
        "=over|=item C<More than %d cups>|B<(F)> x|=item C<< Pot is <cold> >>|B<(S)> x|=back",
        "=over|=item * More than %d cups|x|=item *|Pot is E<lt>coldE<gt>|x|=back",
        "=head2 More than ... cups|x|=head2 Pot is <cold>|x",
        "=head2 Errors|=over|=item More than ...|x|=back|=head2 Warnings|=over|=item Pot is <cold>|x|=back",
    ] {
        let pod = format!(
            "=head1 METHODS|=over|=item More than %d cups|x|=back|=head1 DIAGNOSTICS|{list}|=head1 BUGS|x"
        );
        assert_eq!(findings("", &pod), [""; 0], "{list}");
        let lacking = pod.replace(list, &list.replace("More", "Fewer"));
        assert_eq!(
            findings("", &lacking),
            ["undocumented-message: More than %d cups"],
            "{list}"
        );
    }
}

#[test]
fn tags_are_checked_once_there_are_any() {
    let pod = "=over|=item More than %d cups|B<(W)> x|=item Pot is <cold>|x|=back";
    assert_eq!(
        findings("", pod),
        [
            "missing-severity: Pot is <cold>",
            "severity-mismatch: More than %d cups"
        ]
    );
}

#[test]
fn another_section_can_be_named() {
    let pod = "=head1 DIAGNOSTICS|=head2 Pot is <cold>|x|=head1 Errors|=head2 More than %d cups|x";
    assert_eq!(
        findings("section = 'ERRORS'", pod),
        ["undocumented-message: Pot is <cold>"]
    );
}

#[test]
fn an_entry_may_leave_out_a_prefix_that_the_settings_name() {
    let pod = "=head2 More than %d cups|x|=head2 is <cold>|x";
    assert_eq!(findings("", pod), ["undocumented-message: Pot is <cold>"]);
    assert_eq!(findings("ignore-prefix = 'Pot '", pod), [""; 0]);
}

#[test]
fn only_the_pod_errors_of_the_section_count() {
    let list = "=over|=item More than %d cups|x|=item Pot is <cold>|x";
    assert_eq!(
        findings(
            "",
            &format!("=head1 NAME|B<Tea|=head1 DIAGNOSTICS|{list}|=back")
        ),
        [""; 0]
    );
    let open = findings("", &format!("=head1 DIAGNOSTICS|{list}|=head1 BUGS"));
    assert_eq!(open, ["malformed-catalog: =head1 stands inside a list"]);
}
