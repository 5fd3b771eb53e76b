//! What holds of any program, tried on seeded random ones.

use proptest::prelude::*;
use proptest::test_runner::{Config as Runs, RngSeed};

use super::{messages, scan_of};

pub(super) fn seeded() -> Runs {
    Runs {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: 200,
        ..Runs::default()
    }
}

/// Pieces of C that are hard on a scanner when they are thrown together.
const FRAGMENTS: [&str; 36] = [
    "croak(",
    "warner(",
    "form(",
    "M(",
    "M",
    "s",
    "(",
    ")",
    "{",
    "}",
    ",",
    ";",
    "?",
    ":",
    "=",
    "\"",
    "\"é%\"",
    "'",
    "\\",
    "\\\n",
    "\n",
    " ",
    "/*",
    "*/",
    "//",
    "\n#if 0\n",
    "\n#if A\n",
    "\n#else\n",
    "\n#endif\n",
    "\n#define M",
    "(s)",
    "#",
    "char *",
    "/* diag_listed_as: x */",
    "\nMODULE =",
    "\n=pod\n",
];

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn layout_never_changes_a_message(
        words in prop::collection::vec(prop::sample::select(&["Tea", " ", "%", "d", r#"\""#, r"\\", ");", "/*", "é", "'"][..]), 0..12),
        gaps in prop::collection::vec(prop::sample::select(&["", " ", "\n\t", "/* \") */", "// ');\n", "\\\n"][..]), 32),
        splits in prop::collection::vec(any::<bool>(), 12),
        splices in prop::collection::vec(any::<prop::sample::Index>(), 0..4),
    ) {
        let plain = format!("Perl_croak(aTHX_ x ? \"A{}\" : \"B%\" SVf, a->b);", words.concat());
        let mut gaps = gaps.into_iter();
        let mut gap = || gaps.next().unwrap();
        let literal: String = words.iter().zip(splits).map(|(word, is_split)| match is_split {
            true => format!("\"{}\"{word}", gap()),
            false => word.to_string(),
        }).collect();
        let tokens = ["Perl_croak", "(", "aTHX_ ", "x", "?", &format!("\"A{literal}\""), ":", "\"B%\"", "SVf", ",", "a", "->", "b", ")", ";"];
        let mut laid_out: Vec<String> = tokens.iter().flat_map(|token| [token, gap()].concat().chars().map(String::from).collect::<Vec<_>>()).collect();
        for splice in splices {
            let at = splice.index(laid_out.len());
            // A splice within a splice is not one.
            if laid_out[at] != "\n" {
                laid_out[at].insert_str(0, "\\\n");
            }
        }
        prop_assert_eq!(messages("", &laid_out.concat()), messages("", &plain));
    }

    #[test]
    fn every_span_lies_inside_its_file(
        fragments in prop::collection::vec(prop::sample::select(&FRAGMENTS[..]), 0..60),
        name in prop::sample::select(&["a.c", "a.xs", "a.y"][..]),
    ) {
        let scan = scan_of(&[(name, &fragments.concat())]);
        for place in scan.places() {
            prop_assert!(place.source.text().get(place.span.range()).is_some(), "{place:?}");
        }
    }
}
