//! The tag at the start of an entry's text, such as `(W misc)` or `(S|P)`.

use std::fmt;

use smallvec::SmallVec;

use crate::source::Span;

/// Severities, such as the `S` and `P` of `(S|P)`.
pub(crate) type Letters = SmallVec<[char; 4]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tag {
    pub severities: Letters,
    /// Sorted.
    pub categories: Vec<String>,
    pub span: Span,
}

impl Tag {
    /// The tags that `text` starts with, side by side. `written` is the POD of that text, which
    /// starts at the offset `start`.
    pub(super) fn all_leading(mut text: &str, written: &str, start: usize) -> Vec<Self> {
        let (mut tags, mut searched) = (Vec::new(), 0);
        while let Some((inside, rest)) =
            text.strip_prefix('(').and_then(|text| text.split_once(')'))
            && let Some((severities, categories)) = read(inside)
        {
            let offset = |mark, from: usize| written[from..].find(mark).map(|at| from + at);
            let open = offset('(', searched).unwrap_or(searched);
            searched = offset(')', open).map_or(written.len(), |close| close + 1);
            let span = Span::new(start + open, start + searched);
            tags.push(Self {
                severities,
                categories,
                span,
            });
            let rest = rest.trim_start_matches([' ', ',', '/']);
            text = rest.strip_prefix("or ").unwrap_or(rest);
        }
        tags
    }
}

fn read(inside: &str) -> Option<(Letters, Vec<String>)> {
    let (letters, categories) = inside.split_once(' ').unwrap_or((inside, ""));
    let letter = |text: &str| text.parse().ok().filter(char::is_ascii_uppercase);
    let severities = letters.split('|').map(letter).collect::<Option<_>>()?;
    let is_category = |byte: u8| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_' | b':' | b'-');
    let words = categories.split([',', ' ']).filter(|word| !word.is_empty());
    let mut categories: Vec<String> = words.map(String::from).collect();
    // "(I think so)" is a remark, while "(S non_unicode portable)" is a tag that lacks a comma.
    let is_remark =
        categories.len() > 1 && !inside.contains([',', '_', ':']) && matches!(letters, "A" | "I");
    if is_remark || !categories.iter().all(|word| word.bytes().all(is_category)) {
        return None;
    }
    categories.sort();
    Some((severities, categories))
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letters: Vec<_> = self.severities.iter().map(char::to_string).collect();
        let space = if self.categories.is_empty() { "" } else { " " };
        write!(
            f,
            "({}{space}{})",
            letters.join("|"),
            self.categories.join(", ")
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tags(text: &str) -> Vec<String> {
        Tag::all_leading(text, text, 0)
            .iter()
            .map(Tag::to_string)
            .collect()
    }

    #[test]
    fn a_tag_has_letters_and_categories() {
        assert_eq!(tags("(S|P) Text (F)"), ["(S|P)"]);
        assert_eq!(
            tags("(W syntax, a::b)(F) (In short.)"),
            ["(W a::b, syntax)", "(F)"]
        );
    }

    #[test]
    fn a_remark_is_no_tag() {
        for text in [
            "(See above)",
            "(I think so) Text",
            "Text (F)",
            "(W, D & S)",
            "()",
        ] {
            assert_eq!(tags(text), [""; 0], "{text}");
        }
    }
}
