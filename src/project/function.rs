//! What the settings say about one diagnostic function.

use serde::Deserialize;

use super::values::{Argument, Language, Letter, Names};

/// One `[[function]]`.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Function {
    pub name: Names,
    #[serde(default = "first")]
    pub message_argument: Argument,
    /// Whether the message is a printf format, and not text to print as it is.
    #[serde(default = "yes")]
    pub printf: bool,
    /// What the function adds to the message, in catalog form.
    #[serde(default)]
    pub prefix: String,
    #[serde(default)]
    pub suffix: String,
    /// The tags that its messages may have. With none, any will do.
    #[serde(default)]
    pub severities: Vec<Letter>,
    /// The categories of all its messages. `*` is what the `*` of its name stands for.
    pub categories: Option<Vec<String>>,
    pub category_argument: Option<Argument>,
    /// The argument that names the release in which a deprecated feature will go.
    pub version_argument: Option<Argument>,
    /// Applies only to calls with this many arguments.
    pub arguments: Option<usize>,
    /// Applies only to calls with such an argument. The others emit no diagnostic.
    pub when: Option<Condition>,
    /// Applies only if the sources do not define it as a wrapper of another.
    #[serde(default)]
    pub fallback: bool,
    /// Applies only to code in this language.
    pub language: Option<Language>,
    /// In Perl, whether the message is all the arguments from that one on, joined.
    #[serde(default)]
    pub list: bool,
    /// In Perl, whether it applies only to calls of a method, or only to others.
    pub method: Option<bool>,
}

impl Function {
    /// One that prints its first argument as it is, and asks nothing of an entry's tag.
    pub fn plain(name: &str) -> Self {
        Self {
            name: Names(vec![name.to_owned()]),
            message_argument: first(),
            printf: false,
            prefix: String::new(),
            suffix: String::new(),
            severities: Vec::new(),
            categories: None,
            category_argument: None,
            version_argument: None,
            arguments: None,
            when: None,
            fallback: false,
            language: None,
            list: false,
            method: None,
        }
    }

    pub fn is_for(&self, language: Language) -> bool {
        self.language.is_none_or(|only| only == language)
    }
}

/// What one argument of a call has to be, such as the stream of `fprintf` or the level of a log.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Condition {
    pub argument: Argument,
    is: Option<Names>,
    is_not: Option<Names>,
}

impl Condition {
    /// Whether it holds for an argument that is this one name, or anything else if `None`.
    pub fn holds_for(&self, name: Option<&str>) -> bool {
        let has = |names: &Names| {
            let fits = |listed: &String| match listed.strip_suffix('*') {
                Some(start) => name.is_some_and(|name| name.starts_with(start)),
                None => name == Some(listed),
            };
            names.0.iter().any(fits)
        };
        self.is.as_ref().is_none_or(has) && !self.is_not.as_ref().is_some_and(has)
    }
}

fn first() -> Argument {
    Argument(0)
}

fn yes() -> bool {
    true
}
