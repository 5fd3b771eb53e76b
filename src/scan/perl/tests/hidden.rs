//! Programs that hide the way of the text `Sought` to its call, each in another manner.

use super::{messages, scan_of};

const FOUND: &[&str] = &[
    r#"my $m = "Other"; sub g { $m = "Sought" } sub f { $m = "Other"; g(); die $m }"#,
    r#"sub f { my $m = "Other"; ($n ? $m : $k) = "Sought"; die $m }"#,
    r#"sub f { my $m = "Other"; { warn $m; $m = "Sought"; redo if $n } }"#,
    r#"sub f { my $m = "Other"; A: warn $m; $m = "Sought"; goto A if $n; }"#,
    r#"sub f { my $m = "Other"; while ($n) { $m = "Sought"; next if $k; $m = "Other" } continue { warn $m } }"#,
    r#"use feature "state"; sub f { state $m = "Other"; warn $m; $m = "Sought" }"#,
    r#"my %h = (a => "Other"); sub g { my $r = \%h; $r->{a} = "Sought" } sub f { die $h{a} }"#,
    r#"my $h = {a => "Other"}; sub g { my $r = $h; $r->{a} = "Sought" } sub f { die $h->{a} }"#,
    r#"package A; sub t { "Other" } sub f { die $_[0]->t } package B; our @ISA = "A"; sub t { "Sought" }"#,
    r#"sub t { eval { return "Sought" if $n; "Other" } } sub f { die t() }"#,
    r#"my $m = "Other"; END { warn $m } $m = "Sought";"#,
    r#"use feature "defer"; sub f { my $m = "Other"; defer { warn $m } $m = "Sought"; }"#,
    r#"use feature "try"; sub t { try { return "Sought" } catch ($e) { } "Other" } sub f { die t() }"#,
];

const DYNAMIC: &[&str] = &[
    r#"sub f { my $m = "Other"; my $r = \$m; $m = "Other"; $$r = "Sought"; die $m }"#,
    r#"sub f { my $m = "Other"; my @r = \($m, $n); ${$r[0]} = "Sought"; die $m }"#,
    r#"my %h = (a => "Other"); $_ = "Sought" for values %h; sub f { die $h{a} }"#,
    r#"my @a = ("Other"); sub g { splice @a, 0, 1, "Sought" } sub f { die $a[0] }"#,
    r#"my @a = ("Other"); for (@a) { $_ = "Sought" } sub f { die $a[0] }"#,
];

#[test]
fn a_text_is_found_however_control_or_a_reference_brings_it() {
    for code in FOUND {
        assert!(messages(&scan_of(code)).contains(&"Sought"), "{code}");
    }
}

#[test]
fn a_write_that_is_not_followed_makes_the_call_dynamic() {
    for code in DYNAMIC {
        assert!(messages(&scan_of(code)).contains(&"?"), "{code}");
    }
}

#[test]
fn a_write_that_cannot_come_back_adds_no_text() {
    for code in [
        r#"sub f { my $m = "Live"; warn $m; goto END if $n; $m = "Dead"; END: 1 }"#,
        r#"my $m; sub g { $m = "Dead" } sub f { $m = "Live"; die $m }"#,
        r#"package A; sub t { "Live" } sub f { die $_[0]->t } package B; sub t { "Dead" }"#,
        r#"sub t { eval { return "Dead" }; "Live" } sub f { die t() }"#,
    ] {
        assert_eq!(messages(&scan_of(code)), ["Live"], "{code}");
    }
}
