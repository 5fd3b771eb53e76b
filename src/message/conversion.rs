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
        Self::read(text, "#0-+' ", "diouxXcspnfFeEgGaA")
    }

    /// The conversion at the start of a text in catalog form, where a percent sign also stands
    /// for itself: `100% done` and `%ENV` have none.
    pub fn in_catalog(text: &str) -> Option<Self> {
        Self::read(text, "#0-+", "diouxXcspfeg")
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
    modified.next().unwrap_or(rest)
}

/// Adds a plain conversion to a text. A run of `%s` is one.
pub(super) fn push(text: &mut String, letter: char) {
    if letter != 's' || !text.ends_with("%s") {
        text.extend(['%', letter]);
    }
}
