//! The settings, arranged for looking up names and messages.

use rustc_hash::FxHashMap;

use super::site::{Reason, Variant};
use crate::message::Message;
use crate::project::{Config, Function};

pub(super) struct Vocabulary<'a> {
    pub config: &'a Config,
    /// The functions by each spelling of their names, in the order of the settings.
    by_name: FxHashMap<String, Vec<&'a Function>>,
    /// Those whose names end in `*`, each with the start of its name.
    by_start: Vec<(&'a str, &'a Function)>,
    patterns: Vec<&'a str>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(config: &'a Config, functions: &'a [Function]) -> Self {
        let (mut by_name, mut by_start, mut patterns) =
            (FxHashMap::<_, Vec<_>>::default(), Vec::new(), Vec::new());
        for function in functions {
            for name in &function.name.0 {
                if let Some(start) = name.strip_suffix('*') {
                    by_start.push((start, function));
                    patterns.push(name.as_str());
                } else {
                    for spelling in spellings(config, name) {
                        by_name.entry(spelling).or_default().push(function);
                    }
                }
            }
        }
        Self {
            config,
            by_name,
            by_start,
            patterns,
        }
    }

    /// Every name to look for.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name
            .keys()
            .map(String::as_str)
            .chain(self.patterns.iter().copied())
    }

    /// The function that a call by this name with this many arguments is of.
    pub fn function(&self, name: &str, arguments: usize) -> Option<&'a Function> {
        let mut all = self.functions(name);
        all.find(|function| function.arguments.is_none_or(|count| count == arguments))
    }

    pub fn has_fallback(&self, name: &str) -> bool {
        self.functions(name).any(|function| function.fallback)
    }

    pub fn names_function(&self, name: &str) -> bool {
        self.functions(name).next().is_some()
    }

    /// All that have this name, in the order of the settings.
    pub fn functions(&self, name: &str) -> impl Iterator<Item = &'a Function> {
        let exact = self.by_name.get(name).into_iter().flatten().copied();
        let patterned = self
            .by_start
            .iter()
            .filter(move |(start, _)| name.starts_with(start));
        exact.chain(patterned.map(|&(_, function)| function))
    }

    /// Whether the settings have the last word on this name, whatever its definition does.
    pub fn is_settled(&self, name: &str, arguments: usize) -> bool {
        self.function(name, arguments)
            .is_some_and(|function| !function.fallback)
    }

    pub fn variant(&self, mut wording: Message) -> Variant {
        let prefix = self.config.ignore_prefix.as_ref();
        if let Some(end) = prefix.and_then(|prefix| prefix.prefix_length(wording.text())) {
            wording = Message::new(&wording.text()[end..]);
        }
        let family = self
            .config
            .family
            .iter()
            .find(|family| family.pattern.is_match(wording.text()));
        let family = family.map(|family| Message::new(&family.entry).into());
        Variant {
            wording,
            family,
            readings: Vec::new(),
            replaced: Vec::new(),
        }
    }

    pub fn reason_to_skip(&self, message: &Message) -> Option<Reason> {
        if message.text().is_empty() {
            return Some(Reason::Empty);
        }
        let mut patterns = self.config.skip_messages.iter();
        patterns
            .any(|pattern| pattern.is_match(message.text()))
            .then_some(Reason::Pattern)
    }
}

fn spellings(config: &Config, name: &str) -> Vec<String> {
    let or_none =
        |affixes| std::iter::once("").chain(<[String]>::iter(affixes).map(String::as_str));
    let spelled = or_none(&config.name_prefixes).flat_map(|prefix| {
        or_none(&config.name_suffixes).map(move |suffix| [prefix, name, suffix].concat())
    });
    spelled.collect()
}
