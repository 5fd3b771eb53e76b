//! What the settings say about a function that makes text, and about a table of messages.

use serde::Deserialize;
use toml::Spanned;

use super::values::{Argument, Names};

/// One `[[builder]]`.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Builder {
    pub name: Names,
    #[serde(default = "Arguments::first")]
    pub text_argument: Arguments,
    /// The buffer that it writes to. Without one, it returns the text.
    pub target_argument: Option<Argument>,
    /// Whether the text is a printf format, which its arguments follow.
    #[serde(default = "yes")]
    pub printf: bool,
    /// Whether the text goes after what the target holds.
    #[serde(default)]
    pub append: bool,
    /// Whether what it returns is a new buffer, and not its argument itself.
    #[serde(default = "yes")]
    pub copy: bool,
}

/// The arguments of which a builder uses one. With none, its text is empty.
#[derive(Clone, Debug, Deserialize)]
#[serde(
    untagged,
    expecting = "expected the number of an argument, from 1, or a list of them"
)]
pub(crate) enum Arguments {
    One(Argument),
    AnyOf(Vec<Argument>),
}

/// One `[[table]]`.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Table {
    pub name: Spanned<String>,
    /// The member of each row that is the message. Without one, every string is.
    pub member: Option<Spanned<String>>,
}

impl Builder {
    /// What each of `formatters` is.
    pub const FORMATTER: Self = Self {
        name: Names(Vec::new()),
        text_argument: Arguments::first(),
        target_argument: None,
        printf: true,
        append: false,
        copy: true,
    };

    /// What each of `transparent` is.
    pub const TRANSPARENT: Self = Self {
        name: Names(Vec::new()),
        text_argument: Arguments::first(),
        target_argument: None,
        printf: false,
        append: false,
        copy: false,
    };
}

impl Arguments {
    const fn first() -> Self {
        Self::One(Argument(0))
    }

    pub fn all(&self) -> &[Argument] {
        match self {
            Self::One(only) => std::slice::from_ref(only),
            Self::AnyOf(all) => all,
        }
    }
}

fn yes() -> bool {
    true
}
