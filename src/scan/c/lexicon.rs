//! What the settings say of the names in C that are no diagnostic functions.

use rustc_hash::FxHashMap;

use crate::c::{Arguments, Token, split_arguments};
use crate::message::Template;
use crate::project::{Builder, Config};

static FORMATTER: Builder = Builder::FORMATTER;
static TRANSPARENT: Builder = Builder::TRANSPARENT;

pub(super) struct Lexicon<'v> {
    config: &'v Config,
    exact: FxHashMap<&'v str, Meaning<'v>>,
    /// Those whose names end in `*`, each with the start of its name.
    by_start: Vec<(&'v str, Meaning<'v>)>,
    /// For each byte, the indexes of those that a name which starts with it may fit.
    by_initial: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
enum Meaning<'v> {
    Builder(&'v Builder),
    /// It changes none of its arguments.
    Reader,
}

impl<'v> Lexicon<'v> {
    pub fn new(config: &'v Config) -> Self {
        let builders = config.builder.iter().flat_map(|builder| {
            (builder.name.0.iter()).map(move |name| (name, Meaning::Builder(builder)))
        });
        let formatters = config
            .formatters
            .iter()
            .map(|name| (name, Meaning::Builder(&FORMATTER)));
        let transparent = config
            .transparent
            .iter()
            .map(|name| (name, Meaning::Builder(&TRANSPARENT)));
        let readers = config.readers.iter().map(|name| (name, Meaning::Reader));
        let (mut exact, mut by_start) = (FxHashMap::default(), Vec::new());
        for (name, meaning) in formatters.chain(transparent).chain(builders).chain(readers) {
            match name.strip_suffix('*') {
                Some(start) => by_start.push((start, meaning)),
                None => _ = exact.entry(name.as_str()).or_insert(meaning),
            }
        }
        let fitting = |byte| {
            let may_fit =
                |&index: &usize| by_start[index].0.bytes().next().is_none_or(|it| it == byte);
            (0..by_start.len()).filter(may_fit).collect()
        };
        Self {
            config,
            exact,
            by_initial: (0..=u8::MAX).map(fitting).collect(),
            by_start,
        }
    }

    pub fn builder(&self, name: &str) -> Option<&'v Builder> {
        match self.meaning(name)? {
            Meaning::Builder(builder) => Some(builder),
            Meaning::Reader => None,
        }
    }

    /// Whether it is a builder or a reader, whose definition then does not count.
    pub fn knows(&self, name: &str) -> bool {
        self.meaning(name).is_some()
    }

    pub fn never_returns(&self, name: &str) -> bool {
        let spellings = [name, self.without_affixes(name)];
        self.config
            .no_return
            .iter()
            .any(|it| spellings.contains(&it.as_str()))
    }

    /// Whether it names the state of an interpreter, which is passed around but is no argument.
    pub fn is_context(&self, name: &str) -> bool {
        self.config.context.iter().any(|it| it == name)
    }

    pub fn is_caught_error(&self, name: &str) -> bool {
        self.config.caught_errors.iter().any(|it| it == name)
    }

    /// What a macro such as `SVf` or `PRIu64` stands for in a format.
    pub fn conversion(&self, name: &str) -> Option<Template> {
        if let Some(conversion) = self.config.format_macros.get(name) {
            return Some(Template::completion(conversion));
        }
        let letter = name.strip_prefix("PRI")?.chars().next();
        let letter = letter.filter(|letter| "diouxX".contains(*letter))?;
        Some(Template::completion(&format!("%{letter}")))
    }

    /// The arguments that count, out of the tokens between a call's parentheses.
    pub fn arguments<'t, 'k>(&self, tokens: &'t [Token<'k>]) -> Arguments<'t, 'k> {
        let is_context = |token: &Token| token.is_name() && self.is_context(&token.text);
        let mut arguments = split_arguments(tokens);
        match arguments[0] {
            [.., last] if is_context(last) && arguments.len() > 1 => drop(arguments.remove(0)),
            [first, rest @ ..] if is_context(first) => arguments[0] = rest,
            _ => {}
        }
        arguments
    }

    fn meaning(&self, name: &str) -> Option<Meaning<'v>> {
        let bare = self.without_affixes(name);
        let spellings = || std::iter::once(name).chain((bare.len() < name.len()).then_some(bare));
        let first_fit = |name: &str| {
            let mut indexes = self.by_initial[usize::from(name.bytes().next()?)].iter();
            indexes.find(|&&index| starts_with(name, self.by_start[index].0))
        };
        let exact = spellings().find_map(|name| self.exact.get(name)).copied();
        exact.or_else(|| Some(self.by_start[*spellings().filter_map(first_fit).min()?].1))
    }

    fn without_affixes<'n>(&self, name: &'n str) -> &'n str {
        let (prefixes, suffixes) = (&self.config.name_prefixes, &self.config.name_suffixes);
        let name = prefixes
            .iter()
            .find_map(|it| starts_with(name, it).then(|| &name[it.len()..]))
            .unwrap_or(name);
        suffixes
            .iter()
            .find_map(|it| name.strip_suffix(it))
            .unwrap_or(name)
    }
}

/// Most names differ from most starts in their first bytes, which takes no call to tell.
fn starts_with(name: &str, start: &str) -> bool {
    name.bytes().zip(start.bytes()).all(|(a, b)| a == b) && name.len() >= start.len()
}
