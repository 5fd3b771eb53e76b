//! A regular expression from the settings.

use std::fmt;
use std::ops::Range;

use regex_syntax::hir::Look;
use regex_syntax::hir::literal::Extractor;
use serde::Deserialize;

use crate::source::holds;

/// Every message meets each of these, and nearly none matches. So the text that a match must
/// start with is looked for first, which needs none of the state that threads share in a regex.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Regex {
    compiled: regex::Regex,
    /// Every match starts with this, which may be empty.
    start: String,
    is_anchored: bool,
}

impl Regex {
    pub fn is_match(&self, text: &str) -> bool {
        let may_match = match self.is_anchored {
            true => text.starts_with(&self.start),
            false => holds(text, &self.start),
        };
        may_match && self.compiled.is_match(text)
    }

    /// Where each match is, and its name: the first group that took part, or else all of it.
    pub fn names_in(&self, text: &str) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        self.compiled.captures_iter(text).filter_map(|groups| {
            let whole = groups.get(0)?;
            let name = groups.iter().skip(1).flatten().next().unwrap_or(whole);
            (!name.is_empty()).then(|| (whole.range(), name.range()))
        })
    }

    /// The length of a match at the very start of `text`.
    pub fn prefix_length(&self, text: &str) -> Option<usize> {
        let found = self.compiled.find(text)?;
        (found.start() == 0).then_some(found.end())
    }
}

impl TryFrom<String> for Regex {
    type Error = regex::Error;

    fn try_from(pattern: String) -> Result<Self, Self::Error> {
        let syntax = regex_syntax::parse(&pattern).ok();
        let start = syntax.as_ref().and_then(|syntax| {
            let starts = Extractor::new().extract(syntax);
            String::from_utf8(starts.longest_common_prefix()?.to_vec()).ok()
        });
        Ok(Self {
            compiled: regex::Regex::new(&pattern)?,
            start: start.unwrap_or_default(),
            is_anchored: syntax
                .is_some_and(|syntax| syntax.properties().look_set_prefix().contains(Look::Start)),
        })
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.compiled.fmt(f)
    }
}

#[test]
fn the_quick_test_loses_no_match() {
    let patterns = r"^ab ab ^a|b ^(a|b)c ^a?b (?i)^ab (?m)^b ^ ^\w+c é+b é|è \bb a*$";
    let texts = ["", "ab", "AB", "cab", "b", "bc", "a\nb", "c b", "xc", "céb"];
    for pattern in patterns.split(' ') {
        let ours = Regex::try_from(pattern.to_owned()).unwrap();
        for text in texts {
            assert_eq!(
                ours.is_match(text),
                ours.compiled.is_match(text),
                "{pattern} {text}"
            );
        }
    }
}
