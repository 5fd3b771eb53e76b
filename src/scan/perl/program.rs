//! All the Perl files of a project, and what a name in one of them stands for.
//!
//! A file that mentions no diagnostic function is parsed only if a name leads to it.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::functions::{Functions, names_in, short};
use super::module::Module;
use crate::perl::{Call, Callee, Definition, File, Id, Kind, code_lines};
use crate::source::{Source, Span};

/// How many classes are searched for a method, and how many aliases may lead to a sub.
const MOST_HOPS: usize = 32;
/// What a method's own object or class is called.
const SELVES: [&str; 9] = [
    "$self",
    "$class",
    "$this",
    "$proto",
    "$pkg",
    "$me",
    "$_[0]",
    "shift",
    "__PACKAGE__",
];

/// A node of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Spot {
    pub file: usize,
    pub id: Id,
}

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Sub(Spot),
    Constant(Spot),
    /// The sub of this name, which may be defined outside the project.
    Named(String),
}

pub(super) struct Program<'a> {
    pub functions: &'a Functions<'a>,
    units: Vec<Unit>,
    /// The files that mention a diagnostic function or an annotation.
    pub loud: Vec<usize>,
    by_name: FxHashMap<Box<str>, Vec<usize>>,
    by_package: FxHashMap<Box<str>, Vec<usize>>,
}

struct Unit {
    source: Arc<Source>,
    module: OnceLock<Module>,
}

/// The names that a file has, and the packages in which it may define them.
#[derive(Default)]
struct Words<'t> {
    names: FxHashSet<&'t str>,
    packages: FxHashSet<&'t str>,
}

impl Unit {
    fn module(&self, functions: &Functions) -> &Module {
        let parse = || File::parse(Arc::clone(&self.source), &|name| functions.is_fatal(name));
        self.module.get_or_init(|| Module::new(parse()))
    }

    fn words(&self, functions: &Functions, keyword: Option<&str>) -> Words<'_> {
        let (text, mut words) = (self.source.text(), Words::default());
        // POD counts here, since a line of a string can look like its start.
        let is_loud = keyword.is_some_and(|keyword| text.contains(keyword))
            || names_in(text).any(|(_, name)| functions.knows(short(name)));
        if is_loud {
            let module = self.module(functions);
            words.names.extend(
                module
                    .uses
                    .keys()
                    .chain(module.definitions.keys())
                    .map(String::as_str),
            );
            let defined = module
                .definitions
                .values()
                .flatten()
                .filter_map(|(name, _)| Some(name.rsplit_once("::")?.0));
            words
                .packages
                .extend(defined.chain(module.file.outline.parents.keys().map(String::as_str)));
            return words;
        }
        let mut previous = "";
        for (_, name) in code_lines(text).flat_map(|(_, line)| names_in(line)) {
            words.packages.extend(match previous {
                "package" | "class" | "role" => Some(name),
                "sub" => name.rsplit_once("::").map(|(package, _)| package),
                _ => None,
            });
            words.names.insert(short(name));
            previous = name;
        }
        if words.packages.is_empty() {
            words.packages.insert("main");
        }
        words
    }
}

impl<'a> Program<'a> {
    /// `keyword` starts an annotation.
    pub fn new(sources: Vec<Source>, functions: &'a Functions<'a>, keyword: Option<&str>) -> Self {
        let unit = |source| Unit {
            source: Arc::new(source),
            module: OnceLock::new(),
        };
        let units: Vec<_> = sources.into_iter().map(unit).collect();
        // The largest first, so that no core is left alone with one at the end.
        let mut order: Vec<_> = units.iter().enumerate().collect();
        order.sort_by_key(|(_, unit)| Reverse(unit.source.text().len()));
        let mut words: Vec<_> = (order.into_iter().par_bridge())
            .map(|(file, unit)| (file, unit.words(functions, keyword)))
            .collect();
        words.sort_unstable_by_key(|(file, _)| *file);
        let index = |pick: for<'w> fn(&'w Words) -> &'w FxHashSet<&'w str>| {
            let mut index = FxHashMap::<&str, Vec<usize>>::default();
            for (file, words) in &words {
                pick(words)
                    .iter()
                    .for_each(|word| index.entry(word).or_default().push(*file));
            }
            index
                .into_iter()
                .map(|(word, files)| (word.into(), files))
                .collect()
        };
        let (by_name, by_package) = (index(|words| &words.names), index(|words| &words.packages));
        let loud = (0..units.len())
            .filter(|&file| units[file].module.get().is_some())
            .collect();
        Self {
            functions,
            units,
            loud,
            by_name,
            by_package,
        }
    }

    pub fn module(&self, file: usize) -> &Module {
        self.units[file].module(self.functions)
    }

    pub fn file(&self, file: usize) -> &File {
        &self.module(file).file
    }

    /// The files that something has led to so far.
    pub fn parsed(&self) -> impl Iterator<Item = usize> {
        (0..self.units.len()).filter(|&file| self.units[file].module.get().is_some())
    }

    pub fn files_with(&self, name: &str) -> &[usize] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn files_of(&self, package: &str) -> &[usize] {
        self.by_package.get(package).map_or(&[], Vec::as_slice)
    }

    /// What a call by name, or a reference to a named sub, is sure to stand for.
    pub fn targets(&self, spot: Spot) -> Vec<Target> {
        self.targets_within(spot, &mut (0..MOST_HOPS))
    }

    /// For a call of a method on its own object, the subs that subclasses have in its place.
    pub fn overrides(&self, spot: Spot) -> Vec<Target> {
        let file = self.file(spot.file);
        let is_on_self = |call: &&Call| {
            let invocant = call
                .arguments
                .first()
                .map(|&id| file.spelling(file.tree[id].span));
            call.callee == Callee::Method && invocant.is_some_and(|it| SELVES.contains(&it))
        };
        let Some(call) = file.tree.call(spot.id).filter(is_on_self) else {
            return Vec::new();
        };
        let (name, class) = (file.spelling(call.name), file.package_at(call.name.start()));
        let mut found = Vec::new();
        // Only a file that names the class is parsed to tell.
        let head = format!("sub {name}");
        let may_override = |file: &&usize| {
            [class, &head]
                .iter()
                .all(|it| self.units[**file].source.text().contains(it))
        };
        for &file in self
            .files_with(name)
            .iter()
            .filter(may_override)
            .take(MOST_HOPS)
        {
            for (full_name, definition) in self
                .module(file)
                .definitions
                .get(name)
                .into_iter()
                .flatten()
            {
                let package = full_name.rsplit_once("::").unwrap_or_default().0;
                if let Definition::Sub(id) = *definition
                    && self.inherits(package, class)
                {
                    found.push(Target::Sub(Spot { file, id }));
                }
            }
        }
        found
    }

    fn inherits(&self, package: &str, ancestor: &str) -> bool {
        let mut pending = self.parents(package);
        for _ in 0..MOST_HOPS {
            match pending.pop() {
                Some(class) if class == ancestor => return true,
                Some(class) => pending.extend(self.parents(&class)),
                None => break,
            }
        }
        false
    }

    fn targets_within(&self, spot: Spot, hops: &mut impl Iterator) -> Vec<Target> {
        let file = self.file(spot.file);
        let (name, definitions) = match &file.tree[spot.id].kind {
            Kind::Sub(_) => return vec![Target::Sub(spot)],
            Kind::Call(call) if call.callee == Callee::Builtin => {
                return vec![Target::Named(file.spelling(call.name).to_owned())];
            }
            Kind::Call(call) if call.callee == Callee::Method => self.method(spot.file, call),
            Kind::Call(call) => self.function(spot.file, call.name),
            Kind::SubReference(name) => self.function(spot.file, *name),
            _ => return Vec::new(),
        };
        let mut targets = vec![Target::Named(name)];
        for (file, definition) in definitions {
            match definition {
                Definition::Sub(id) => targets.push(Target::Sub(Spot { file, id })),
                Definition::Constant(id) => targets.push(Target::Constant(Spot { file, id })),
                Definition::Alias(id)
                    if self.file(file).tree.call(id).is_none() && hops.next().is_some() =>
                {
                    targets.extend(self.targets_within(Spot { file, id }, hops));
                }
                Definition::Alias(_) => {}
            }
        }
        targets
    }

    /// Those of the file `near`, if it has any: each script has its own `main`.
    fn definitions(&self, near: usize, full_name: &str) -> Vec<(usize, Definition)> {
        let (package, name) = full_name.rsplit_once("::").unwrap_or_default();
        let of_file = |file: usize| {
            let named = self
                .module(file)
                .definitions
                .get(name)
                .into_iter()
                .flatten();
            named
                .filter(|it| it.0 == full_name)
                .map(move |it| (file, it.1))
        };
        let own: Vec<_> = of_file(near).collect();
        if !own.is_empty() {
            return own;
        }
        let has_name = |file: &usize| self.files_with(name).binary_search(file).is_ok();
        let is_script = |file: usize| self.units[file].source.text().starts_with("#!");
        let others = self.files_of(package).iter().copied();
        // A constant's name is data to the quick look at a file that is not parsed.
        let others =
            others.filter(|&file| package != "main" || has_name(&file) && !is_script(file));
        others.flat_map(of_file).collect()
    }

    fn function(&self, near: usize, span: Span) -> (String, Vec<(usize, Definition)>) {
        let file = self.file(near);
        let (name, own) = (file.spelling(span), file.qualify(span));
        let mut names = vec![own];
        if !name.contains("::") {
            // Carp comes first, since a method of another module may have one of its names.
            let (modules, imported) = (&file.outline.modules, |module: &String| {
                format!("{module}::{name}")
            });
            let is_carps = modules.iter().any(|module| module.starts_with("Carp"))
                && self.functions.knows(name);
            let candidates = modules
                .iter()
                .filter(|module| !is_carps && !self.files_of(module).is_empty());
            names.extend(candidates.map(imported));
        }
        let defined = names
            .into_iter()
            .map(|full| (self.definitions(near, &full), full));
        let mut defined = defined.filter(|(definitions, _)| !definitions.is_empty());
        defined.next().map_or_else(
            || (name.to_owned(), Vec::new()),
            |(definitions, full)| (full, definitions),
        )
    }

    fn method(&self, near: usize, call: &Call) -> (String, Vec<(usize, Definition)>) {
        let file = self.file(near);
        let (written, package) = (file.spelling(call.name), file.package_at(call.name.start()));
        let name = short(written);
        let mut classes = match written.rsplit_once("::") {
            Some(("SUPER", _)) => self.parents(package),
            Some((class, _)) => vec![class.to_owned()],
            None => Vec::from_iter(
                call.arguments
                    .first()
                    .and_then(|&invocant| class_of(file, invocant)),
            ),
        };
        let fallback = classes
            .first()
            .map_or_else(|| name.to_owned(), |class| format!("{class}::{name}"));
        classes.reverse();
        for _ in 0..MOST_HOPS {
            let Some(class) = classes.pop() else { break };
            let full = format!("{class}::{name}");
            let definitions = self.definitions(near, &full);
            if !definitions.is_empty() {
                return (full, definitions);
            }
            classes.extend(self.parents(&class).into_iter().rev());
        }
        (fallback, Vec::new())
    }

    fn parents(&self, package: &str) -> Vec<String> {
        let listed = self
            .files_of(package)
            .iter()
            .filter_map(|&file| self.file(file).outline.parents.get(package));
        listed.flatten().cloned().collect()
    }
}

/// The class whose method is called on `invocant`, if the call shows it.
pub(super) fn class_of(file: &File, invocant: Id) -> Option<String> {
    let span = file.tree[invocant].span;
    match file.tree.call(invocant) {
        _ if SELVES.contains(&file.spelling(span)) => {
            Some(file.package_at(span.start()).to_owned())
        }
        Some(call) if call.callee == Callee::Bareword => {
            Some(file.spelling(span).trim_end_matches("::").to_owned())
        }
        Some(call) if call.callee == Callee::Method && file.spelling(call.name) == "new" => {
            class_of(file, *call.arguments.first()?)
        }
        _ => file.literal(invocant),
    }
}
