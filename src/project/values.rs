//! The kinds of value in a configuration. Each is checked as it is read, so that an error can
//! point at it.

use std::num::NonZeroUsize;

use encoding_rs::Encoding;
use ignore::gitignore::GitignoreBuilder;
use serde::Deserialize;

use crate::pod;

/// How a rule's findings count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Level {
    #[serde(alias = "allow")]
    Off,
    #[serde(alias = "warning")]
    Warn,
    #[serde(alias = "deny")]
    Error,
}

/// A language that sources are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Language {
    C,
    Perl,
}

/// A pattern for paths, as in a `.gitignore`.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Glob(pub String);

impl TryFrom<String> for Glob {
    type Error = ignore::Error;

    fn try_from(pattern: String) -> Result<Self, Self::Error> {
        let pattern = pattern
            .strip_prefix("./")
            .map_or_else(|| pattern.clone(), |rest| format!("/{rest}"));
        GitignoreBuilder::new("")
            .allow_unclosed_class(false)
            .add_line(None, &pattern)?;
        Ok(Self(pattern))
    }
}

impl Glob {
    /// False only if it starts at the root and leads away from `folder`.
    pub fn may_match_in(&self, folder: &str) -> bool {
        let pattern = self.0.trim_end_matches('/');
        let parts = pattern.trim_start_matches('/').split('/');
        let fixed = parts.take_while(|part| !part.contains(['*', '?', '[', '{', '\\', '!']));
        !pattern.contains('/') || fixed.zip(folder.split('/')).all(|(ours, its)| ours == its)
    }
}

/// An encoding, by any name that `=encoding` takes.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct NamedEncoding(pub &'static Encoding);

impl TryFrom<String> for NamedEncoding {
    type Error = &'static str;

    fn try_from(name: String) -> Result<Self, Self::Error> {
        pod::encoding_named(&name).map(Self).ok_or(
            "no such encoding: some are `shift_jis`, `euc-jp`, `gbk`, `big5` and `koi8-r`, and \
             UTF-16 needs no setting",
        )
    }
}

/// Which argument of a call. It is written from 1, and held from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "i64")]
pub(crate) struct Argument(pub usize);

impl TryFrom<i64> for Argument {
    type Error = &'static str;

    fn try_from(number: i64) -> Result<Self, Self::Error> {
        let number = usize::try_from(number).ok().and_then(NonZeroUsize::new);
        number
            .map(|number| Self(number.get() - 1))
            .ok_or("arguments are counted from 1")
    }
}

/// The letter of a tag, such as the `W` of `(W misc)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Letter(pub char);

impl TryFrom<String> for Letter {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        match text.as_bytes() {
            &[letter] if letter.is_ascii_uppercase() => Ok(Self(letter.into())),
            _ => Err("a severity is one capital letter, such as \"F\""),
        }
    }
}

/// One name of a function, or a list of them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(try_from = "OneOrMore")]
pub(crate) struct Names(pub Vec<String>);

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a name or a list of names")]
enum OneOrMore {
    One(String),
    More(Vec<String>),
}

impl TryFrom<OneOrMore> for Names {
    type Error = String;

    fn try_from(names: OneOrMore) -> Result<Self, Self::Error> {
        let names = match names {
            OneOrMore::One(name) => vec![name],
            OneOrMore::More(names) => names,
        };
        let is_name = |name: &str| {
            !name.is_empty()
                && name
                    .chars()
                    .all(|c| c.is_alphanumeric() || matches!(c, '_' | '$' | ':'))
        };
        match names
            .iter()
            .find(|name| !is_name(name.strip_suffix('*').unwrap_or(name)))
        {
            Some(name) => Err(format!(
                "{name:?} is not a function's name, or the start of one and a `*`"
            )),
            None if names.is_empty() => Err("the list of names is empty".to_owned()),
            None => Ok(Self(names)),
        }
    }
}

/// One text, or a list of them.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(try_from = "OneOrMoreTexts")]
pub(crate) struct Texts(pub Vec<String>);

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a string or a list of strings")]
enum OneOrMoreTexts {
    One(String),
    More(Vec<String>),
}

impl TryFrom<OneOrMoreTexts> for Texts {
    type Error = &'static str;

    fn try_from(texts: OneOrMoreTexts) -> Result<Self, Self::Error> {
        match texts {
            OneOrMoreTexts::One(text) => Ok(Self(vec![text])),
            OneOrMoreTexts::More(texts) if texts.is_empty() => Err("the list is empty"),
            OneOrMoreTexts::More(texts) => Ok(Self(texts)),
        }
    }
}
