//! What holds of any program, tried on seeded random ones.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config as Runs, RngSeed};

use super::{scan_of, spell};

/// Ways to name a diagnostic function. `§` stands for a message.
const MENTIONS: &[&str] = &[
    "die §",
    "die(§)",
    "warn §",
    "CORE::warn(§)",
    "croak §",
    "Carp::confess(§)",
    "&carp(§)",
    "Carp->cluck(§)",
    "warnings::warnif('io', §)",
    r"(\&croak)->(§)",
    r"&{\&carp}(§)",
    r"hook(\&confess, §)",
    "die",
    "goto &Carp::croak",
];
const TEXTS: &[&str] = &[
    "'Too hot'",
    "\"No $pot\"",
    "q{A {b}}",
    "$m",
    "$@",
    "@_",
    "f()",
    "{}",
];
/// Code with a place, `§`, for an expression.
const SURROUNDINGS: &[&str] = &[
    "(§)",
    "$x or §",
    "$x ? (§) : 0",
    "do { §; 1 }",
    "do { § unless $x / 2 }",
    "eval { § }",
    "sub { § }",
    "do { for my $i (@x) { § } }",
    "do { while (<F>) { § } continue { } }",
    "do { if ($x) { } elsif (§) { } }",
    "do { return; § }",
    "do { L: { § } }",
    "do { package B { sub f { § } } }",
    "do { BEGIN { § } }",
    "do { try { 1 } catch ($e) { § } }",
    "map({ ; § } @x)",
    "sort({ ; § } @x)",
    "$h{ do { § } }",
    "+{ a => [§] }",
    "$x->m(§)",
    "(my $y = §)",
    "print({ *STDERR } do { § })",
    "$x =~ s{a}{§}e",
    "qq{@{[ § ]}}",
];
/// Pieces of Perl that are hard on a parser when they are thrown together.
const FRAGMENTS: &[&str] = &[
    "die ",
    "croak(",
    "sub f ",
    "f(",
    "my $m",
    "$m",
    "@_",
    "shift",
    "goto &",
    "\\",
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    ",",
    ";",
    "?",
    ":",
    "=",
    ".",
    "->",
    "=>",
    "\"",
    "'",
    "é",
    "\"é$",
    "@{[",
    "q",
    "s",
    "/",
    "e",
    "<<",
    "<<~A",
    "\nA\n",
    "\n",
    " ",
    "#",
    "# diag_listed_as: x\n",
    "\n=pod\n",
    "\n=cut\n",
    "\n__END__\n",
    "use constant ",
    "eval ",
    "for ",
    "*",
    "%",
];

/// An expression with just one mention in it.
fn expression() -> impl Strategy<Value = String> {
    let around = prop::collection::vec(select(SURROUNDINGS), 0..4);
    (select(MENTIONS), select(TEXTS), around).prop_map(|(mention, text, around)| {
        let inner = mention.replace('§', text);
        around
            .iter()
            .fold(inner, |inner, outer| outer.replace('§', &inner))
    })
}

proptest! {
    #![proptest_config(Runs { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 300, ..Runs::default() })]

    #[test]
    fn every_mention_has_a_row(lines in prop::collection::vec(expression(), 1..5)) {
        let scan = scan_of(&(lines.join(";\n") + ";\n"));
        for (number, line) in (1..).zip(&lines) {
            let mut sites = scan.sites.iter();
            prop_assert!(sites.any(|it| it.name.start().line == number), "{line}");
        }
    }

    #[test]
    fn a_stray_token_hides_no_mention(
        before in expression(),
        stray in select(&[")", "]", "}", "(", "[", "{", "= =", "? :", "sub", "my"][..]),
        after in expression(),
    ) {
        let scan = scan_of(&format!("{before};\n$x {stray} $y;\n{after};\n"));
        for line in [1, 3] {
            prop_assert!(scan.sites.iter().any(|it| it.name.start().line == line));
        }
    }

    #[test]
    fn any_text_is_scanned(parts in prop::collection::vec(select(FRAGMENTS), 0..40)) {
        let scan = scan_of(&format!("warn 'First of all';\n{}", parts.concat()));
        for place in scan.places() {
            prop_assert!(place.source.text().get(place.span.range()).is_some());
        }
        let first = scan.sites.first().map(spell);
        prop_assert!(first == Some("First of all") || !scan.unreadable.is_empty());
    }
}
