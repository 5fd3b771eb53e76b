//! The diagnostic functions of the settings, by the names that Perl code gives them.

use rustc_hash::FxHashMap;

use crate::perl::name_length;
use crate::project::{Function, PerlSettings};

pub(super) struct Functions<'a> {
    /// By each name, with its package if the settings give one.
    by_name: FxHashMap<&'a str, Vec<&'a Function>>,
    /// Those whose names end in `*`, each with the start of its name.
    by_start: Vec<(&'a str, &'a Function)>,
    transparent: &'a [String],
}

/// How a call picks a function among those of one name.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub is_method: bool,
    /// Without the invocant.
    pub arguments: usize,
}

impl<'a> Functions<'a> {
    pub fn new(settings: &'a PerlSettings) -> Self {
        let (mut by_name, mut by_start) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for function in &settings.function {
            for name in &function.name.0 {
                match name.strip_suffix('*') {
                    Some(start) => by_start.push((start, function)),
                    None => {
                        by_name.entry(short(name)).or_default();
                        by_name.entry(name).or_default().push(function);
                    }
                }
            }
        }
        Self {
            by_name,
            by_start,
            transparent: &settings.transparent,
        }
    }

    /// Whether some function has this name, whatever its package.
    pub fn knows(&self, short_name: &str) -> bool {
        self.by_name.contains_key(short_name)
            || self
                .by_start
                .iter()
                .any(|(start, _)| short_name.starts_with(short(start)))
    }

    /// The function that is listed with the package of `name`, or else with none.
    pub fn find(&self, name: &str, shape: Shape) -> Option<&'a Function> {
        self.named(name).find(|function| {
            function
                .method
                .is_none_or(|is_method| is_method == shape.is_method)
                && function
                    .arguments
                    .is_none_or(|count| count == shape.arguments)
        })
    }

    fn named(&self, name: &str) -> impl Iterator<Item = &'a Function> {
        [name, short(name)].into_iter().flat_map(|name| {
            let patterned = self
                .by_start
                .iter()
                .filter(move |(start, _)| name.starts_with(start));
            let exact = self.by_name.get(name).into_iter().flatten();
            exact
                .chain(patterned.map(|(_, function)| function))
                .copied()
        })
    }

    /// Whether the settings have the last word on the sub of this name, and on all its calls.
    pub fn settles(&self, name: &str) -> bool {
        self.named(name)
            .any(|function| !function.fallback && function.method != Some(false))
    }

    /// Whether a call by this name always throws.
    pub fn is_fatal(&self, name: &str) -> bool {
        self.named(name).next().is_some_and(|function| {
            let mut letters = function.severities.iter();
            letters.len() > 0 && letters.all(|letter| matches!(letter.0, 'F' | 'P' | 'X'))
        })
    }

    pub fn is_transparent(&self, name: &str) -> bool {
        self.transparent
            .iter()
            .any(|transparent| transparent == name)
    }
}

/// A name without its package.
pub(super) fn short(name: &str) -> &str {
    name.rsplit_once("::").map_or(name, |(_, last)| last)
}

/// The names in a text that is not parsed which could be those of subs, each with its offset.
pub(super) fn names_in(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let start = at + text[at..].find(|c: char| c.is_alphanumeric() || c == '_')?;
            at = start + name_length(&text[start..]);
            let (before, name, after) = (&text[..start], &text[start..at], &text[at..]);
            let is_data = before.ends_with(['$', '@', '%'])
                || before.ends_with('{') && after.starts_with('}')
                || after.trim_start_matches(' ').starts_with("=>");
            if !is_data && !name.starts_with(|c: char| c.is_ascii_digit()) {
                return Some((start, name));
            }
        }
    })
}
