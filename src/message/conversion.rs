//! One printf conversion, such as `%-8lu`.

const LENGTH_MODIFIERS: [&str; 12] = [
    "hh", "ll", "I64", "I32", "h", "l", "L", "q", "j", "z", "t", "V",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Conversion {
    pub letter: char,
    /// In bytes, from the `%`.
    pub length: usize,
}

impl Conversion {
    /// The conversion at the start of a format, as printf reads it.
    pub fn in_format(text: &str) -> Option<Self> {
        Self::read_perl_string(text).or_else(|| Self::read(text, "#0-+' ", "diouxXbBcspnfFeEgGaA"))
    }

    /// The conversion at the start of a text in catalog form, where a percent sign also stands
    /// for itself: `100% done` and `%ENV` have none.
    pub fn in_catalog(text: &str) -> Option<Self> {
        Self::read_perl_string(text).or_else(|| Self::read(text, "#0-+", "diouxXbcspfeg"))
    }

    /// Perl's own ways to print a string, which have no use in other C: `%-p` for a scalar, and
    /// a vector such as `%vd` or `%*v02x` for the characters of one as numbers.
    fn read_perl_string(text: &str) -> Option<Self> {
        let is_digit = |c: char| c.is_ascii_digit();
        let rest = text.strip_prefix("%-p").or_else(|| {
            let flagged = text
                .strip_prefix('%')?
                .trim_start_matches(['#', '0', '-', '+']);
            let vector = flagged
                .strip_prefix('*')
                .unwrap_or(flagged)
                .strip_prefix('v')?;
            vector
                .trim_start_matches(is_digit)
                .strip_prefix(['d', 'x', 'X', 'b'])
        })?;
        let length = text.len() - rest.len();
        Some(Self {
            letter: 's',
            length,
        })
    }

    fn read(text: &str, flags: &str, letters: &str) -> Option<Self> {
        let rest = text.strip_prefix('%')?;
        let is_bare = rest.starts_with(['s', 'd', 'c']);
        let rest = if is_bare {
            rest
        } else {
            after_modifiers(rest, flags)
        };
        let letter = rest
            .chars()
            .next()
            .filter(|&letter| letters.contains(letter))?;
        let length = text.len() - rest.len() + 1;
        Some(Self { letter, length })
    }
}

/// What follows the position, flags, width, precision and length modifier that start `text`.
pub(super) fn after_modifiers<'t>(text: &'t str, flags: &str) -> &'t str {
    let is_size = |c: char| c.is_ascii_digit() || matches!(c, '*' | '$');
    let position = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = position
        .strip_prefix('$')
        .filter(|_| position.len() < text.len())
        .unwrap_or(text);
    let rest = rest.trim_start_matches(|c| flags.contains(c));
    let rest = if rest.starts_with('$') {
        rest
    } else {
        rest.trim_start_matches(is_size)
    };
    let rest = rest
        .strip_prefix('.')
        .map_or(rest, |rest| rest.trim_start_matches(is_size));
    let mut modified = LENGTH_MODIFIERS
        .iter()
        .filter_map(|modifier| rest.strip_prefix(modifier));
    modified
        .next()
        .or_else(|| after_bit_width(rest))
        .unwrap_or(rest)
}

/// What follows C23's `w32` or `wf32`.
fn after_bit_width(text: &str) -> Option<&str> {
    let bits = text.strip_prefix("wf").or_else(|| text.strip_prefix('w'))?;
    let rest = bits.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() < bits.len()).then_some(rest)
}

/// Adds a plain conversion to a text. A run of `%s` is one.
pub(super) fn push(text: &mut String, letter: char) {
    if letter != 's' || !text.ends_with("%s") {
        text.extend(['%', letter]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn c23_and_perl_add_conversions() {
        let cases = [
            ("%#010b", 'b'),
            ("%w32d", 'd'),
            ("%02wf8x", 'x'),
            ("%-p", 's'),
            ("%-8p", 'p'),
            ("%vd", 's'),
            ("%*v02X", 's'),
        ];
        for (text, letter) in cases {
            let whole = Some(Conversion {
                letter,
                length: text.len(),
            });
            assert_eq!(Conversion::in_format(text), whole, "{text}");
            assert_eq!(Conversion::in_catalog(text), whole, "{text}");
        }
    }

    #[test]
    fn the_names_of_hashes_are_no_conversions() {
        for text in ["%words", "%values", "%visited", "%B::sv", "%-"] {
            assert_eq!(Conversion::in_catalog(text), None, "{text}");
        }
    }
}
