//! The diagnostic functions of the settings, by the names that Perl code gives them.

use rustc_hash::FxHashMap;

use crate::perl::{File, Id, name_length};
use crate::project::{Condition, Function, PerlSettings};

pub(super) struct Functions<'a> {
    /// By each name, with its package if the settings give one.
    by_name: FxHashMap<&'a str, Vec<&'a Function>>,
    /// Those whose names end in `*`, each with the start of its name.
    by_start: Vec<(&'a str, &'a Function)>,
    /// The user's own, by their names without a package.
    as_methods: FxHashMap<&'a str, Vec<&'a Function>>,
    builders: FxHashMap<&'a str, TextArgument>,
}

/// The argument that a function makes its result from.
#[derive(Clone, Copy)]
pub(super) struct TextArgument {
    pub index: usize,
    /// Whether it is a format for the arguments after it.
    pub is_format: bool,
}

/// How a call picks a function among those of one name.
#[derive(Clone, Copy)]
pub(super) struct Shape<'f> {
    pub file: &'f File,
    pub is_method: bool,
    /// Without the invocant.
    pub arguments: &'f [Id],
}

impl Shape<'_> {
    fn fits(self, function: &Function) -> bool {
        let has_level = |when: &Condition| when.holds_for(self.name_at(when.argument.0).as_deref());
        function.method.is_none_or(|it| it == self.is_method)
            && function
                .arguments
                .is_none_or(|it| it == self.arguments.len())
            && function.when.as_ref().is_none_or(has_level)
    }

    /// An argument that is a fixed text, or the name of a constant or a handle.
    fn name_at(self, index: usize) -> Option<String> {
        let &id = self.arguments.get(index)?;
        match self.file.tree.call(id) {
            Some(call) if call.arguments.is_empty() => {
                Some(self.file.spelling(call.name).to_owned())
            }
            _ => self.file.literal(id),
        }
    }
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
        let mut as_methods = FxHashMap::<_, Vec<_>>::default();
        for function in &settings.function[..settings.own_functions] {
            for name in &function.name.0 {
                as_methods.entry(short(name)).or_default().push(function);
            }
        }
        let first = TextArgument {
            index: 0,
            is_format: false,
        };
        let transparent = settings.transparent.iter();
        let mut builders: FxHashMap<_, _> = transparent.map(|name| (&**name, first)).collect();
        for builder in settings.builder.iter().rev() {
            if let [argument] = builder.text_argument.all() {
                let text = TextArgument {
                    index: argument.0,
                    is_format: builder.printf,
                };
                builders.extend(builder.name.0.iter().map(|name| (&**name, text)));
            }
        }
        Self {
            by_name,
            by_start,
            as_methods,
            builders,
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
        self.named(name).find(|function| shape.fits(function))
    }

    /// The function that a method may be, in whatever package, if its class cannot be told.
    pub fn find_in_any_class(&self, name: &str, shape: Shape) -> Option<&'a Function> {
        let mut listed = self.as_methods.get(short(name))?.iter().copied();
        listed.find(|function| shape.fits(function))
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

    /// What a function of this name returns, if the settings say.
    pub fn builder(&self, name: &str) -> Option<TextArgument> {
        let mut names = [name, short(name)].into_iter();
        names.find_map(|name| self.builders.get(name).copied())
    }
}

/// The categories that the settings give to the messages of a call by this name.
pub(super) fn categories_of(function: &Function, name: &str) -> Option<Vec<String>> {
    let mut starts = function.name.0.iter().filter_map(|it| it.strip_suffix('*'));
    let starred = starts.find_map(|start| short(name).strip_prefix(short(start)));
    let named = |listed: &String| {
        starred
            .filter(|_| listed == "*")
            .unwrap_or(listed)
            .to_owned()
    };
    let mut names: Vec<_> = function.categories.as_ref()?.iter().map(named).collect();
    names.sort();
    Some(names)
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
