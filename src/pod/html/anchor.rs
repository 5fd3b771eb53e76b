//! The ids of headings and items. They are Pod::Simple::XHTML's, so that old links keep working.

use rustc_hash::FxHashMap;

/// The id of the top of a page.
pub(super) const TOP: &str = "_podtop_";

/// The id for a heading or item with this text, if it is the first such on its page.
pub(crate) fn slug(text: &str) -> String {
    // Pod::Simple::XHTML works on escaped text, and drops whatever had become an entity.
    let is_kept =
        |c| matches!(c, '\t' | '\n' | ' '..='~') && !matches!(c, '<' | '>' | '&' | '\'' | '"');
    let mut kept = text.to_owned();
    kept.retain(is_kept);
    let kept = kept.trim();
    let (mut slug, rest) = match kept.find(|c: char| c.is_ascii_alphabetic()) {
        Some(first_letter) => (String::with_capacity(kept.len()), &kept[first_letter..]),
        None if kept.is_empty() => return String::new(),
        None => ("pod".to_owned(), kept),
    };
    let mut is_in_gap = false;
    for c in rest.chars() {
        let is_allowed = c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | ':' | '.');
        if is_allowed {
            slug.push(c);
        } else if !is_in_gap {
            slug.push('-');
        }
        is_in_gap = !is_allowed;
    }
    slug.truncate(slug.trim_end_matches(['-', ':', '.']).len());
    slug
}

/// The ids given out on one page, each with the last number that was tried after it.
#[derive(Debug, Default)]
pub(super) struct Ids(FxHashMap<String, usize>);

impl Ids {
    /// The [`slug`] of `text`, with the lowest number after it that makes it new.
    pub fn unique(&mut self, text: &str) -> String {
        let slug = slug(text);
        let mut number = self.0.get(&slug).copied().unwrap_or(0);
        let mut id = slug.clone();
        while self.0.contains_key(&id) {
            number += 1;
            id = format!("{slug}{number}");
        }
        self.0.insert(id.clone(), 0);
        self.0.insert(slug, number);
        id
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slugs_are_those_of_pod_simple() {
        for (text, expected) in [
            ("SEE ALSO", "SEE-ALSO"),
            ("$kettle->boil( %options )", "kettle-boil-options"),
            ("Can't pour - yet?", "Cant-pour---yet"),
            ("Tea::Pot 1.5:", "Tea::Pot-1.5"),
            ("5.40", "pod5.40"),
            ("$_", "pod-_"),
            ("thé vert", "th-vert"),
            ("<>", ""),
        ] {
            assert_eq!(slug(text), expected);
        }
    }

    #[test]
    fn a_repeat_takes_the_lowest_free_number() {
        let mut ids = Ids::default();
        let given = ["Tea", "Tea2", "Tea", "Tea", "Tea1"].map(|text| ids.unique(text));
        assert_eq!(given, ["Tea", "Tea2", "Tea1", "Tea3", "Tea11"]);
    }
}
