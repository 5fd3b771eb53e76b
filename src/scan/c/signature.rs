//! Where a function takes its message, and what it does with it.

use crate::message::{Parameter, Template};
use crate::project::{Function, category_name};
use crate::scan::Categories;

#[derive(PartialEq)]
pub(super) struct Signature<'v> {
    /// The function of the settings that it is, or leads to.
    pub function: &'v Function,
    /// Its message, in terms of its parameters.
    pub text: Template,
    /// Whether the arguments after a format are that format's.
    pub is_variadic: bool,
    pub categories: CategorySource,
    pub version: Option<usize>,
}

#[derive(Clone, PartialEq)]
pub(super) enum CategorySource {
    Argument(usize),
    Fixed(Categories),
}

impl<'v> Signature<'v> {
    /// That of a function of the settings, when it is called by this name.
    pub fn configured(function: &'v Function, name: &str) -> Self {
        let starred = || {
            let mut starts = function
                .name
                .0
                .iter()
                .filter_map(|pattern| pattern.strip_suffix('*'));
            category_name(
                starts
                    .find_map(|start| name.strip_prefix(start))
                    .unwrap_or_default(),
            )
        };
        let categories = match (function.category_argument, &function.categories) {
            (Some(argument), _) => CategorySource::Argument(argument.0),
            (None, None) => CategorySource::Fixed(Categories::Unknown),
            (None, Some(names)) => {
                let named = |name: &String| if name == "*" { starred() } else { name.clone() };
                let mut set: Vec<_> = names.iter().map(named).collect();
                set.sort();
                CategorySource::Fixed(Categories::OneOf(vec![set]))
            }
        };
        Self {
            function,
            text: Template::parameter(Parameter {
                index: Some(function.message_argument.0),
                is_format: function.printf,
            }),
            is_variadic: true,
            categories,
            version: function.version_argument.map(|argument| argument.0),
        }
    }
}

impl CategorySource {
    /// What a site asks of its entry.
    pub fn into_categories(self) -> Categories {
        match self {
            Self::Fixed(categories) => categories,
            Self::Argument(_) => Categories::Unknown,
        }
    }
}
