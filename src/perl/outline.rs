//! What a file defines and loads: its packages, subs, constants, modules and parents.

use rustc_hash::FxHashMap;

use super::tree::{Assign, Callee, Id, Kind, Sigil, Tree};
use crate::source::Span;

/// What a full name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Definition {
    Sub(Id),
    /// The value that `use constant` gives it.
    Constant(Id),
    /// The code that is assigned to its glob.
    Alias(Id),
}

#[derive(Debug, Default)]
pub(crate) struct Outline {
    /// Each offset at which the package changes, with its name. `main` has none.
    packages: Vec<(usize, Option<Span>)>,
    pub definitions: Vec<(String, Definition)>,
    /// The modules that it loads with `use` or `require`.
    pub modules: Vec<String>,
    /// The classes and roles that each package takes methods from.
    pub parents: FxHashMap<String, Vec<String>>,
}

impl Outline {
    pub(super) fn new(tree: &Tree, text: &str) -> Self {
        let mut outline = Self {
            packages: package_changes(tree),
            ..Self::default()
        };
        for (id, node) in tree.nodes() {
            outline.note(tree, text, id, node.span.start());
        }
        outline.modules.sort();
        outline.modules.dedup();
        outline
    }

    pub(super) fn package_at<'t>(&self, text: &'t str, offset: usize) -> &'t str {
        let after = self.packages.partition_point(|change| change.0 <= offset);
        let name = self.packages[..after].last().and_then(|change| change.1);
        name.map_or("main", |name| &text[name.range()])
    }

    /// The full name of what `name` means at `offset`, lexical variables apart.
    pub(super) fn qualify(&self, text: &str, name: &str, offset: usize) -> String {
        match name.strip_prefix("::") {
            Some(name) if !name.contains("::") => format!("main::{name}"),
            Some(name) => name.to_owned(),
            None if name.contains("::") => name.to_owned(),
            None => [self.package_at(text, offset), "::", name].concat(),
        }
    }

    fn note(&mut self, tree: &Tree, text: &str, id: Id, offset: usize) {
        let spelling = |span: Span| &text[span.range()];
        let mut define = |name: &str, definition| {
            let name = self.qualify(text, name, offset);
            self.definitions.push((name, definition));
        };
        let parents = match &tree[id].kind {
            Kind::Sub(sub) => {
                return sub
                    .name
                    .into_iter()
                    .for_each(|name| define(spelling(name), Definition::Sub(id)));
            }
            Kind::Use { module, list } if spelling(*module) == "constant" => {
                let pairs = match &tree[*list].kind {
                    Kind::Anonymous(Sigil::Hash, pairs) => tree.items(pairs),
                    Kind::List(pair) if pair.len() == 2 => pair,
                    _ => &[],
                };
                for pair in pairs.chunks_exact(2) {
                    words(tree, text, &pair[..1])
                        .for_each(|name| define(&name, Definition::Constant(pair[1])));
                }
                return;
            }
            Kind::Use { module, list }
                if matches!(spelling(*module), "parent" | "base" | "Mojo::Base") =>
            {
                tree.items(list)
            }
            Kind::Use { module, .. } => return self.modules.push(spelling(*module).to_owned()),
            Kind::Assignment {
                target,
                operator: Assign::Set,
                value,
            } => match variable(tree, *target) {
                Some((Sigil::Glob, name)) => {
                    return define(spelling(name), Definition::Alias(*value));
                }
                Some((Sigil::Array, name)) if spelling(name).rsplit("::").next() == Some("ISA") => {
                    tree.items(value)
                }
                _ => return,
            },
            Kind::Call(call) if call.callee != Callee::Method => {
                match (spelling(call.name), &call.arguments[..]) {
                    ("extends" | "with", parents) => parents,
                    ("push" | "unshift", [array, parents @ ..])
                        if spelling(tree[*array].span).ends_with("@ISA") =>
                    {
                        parents
                    }
                    _ => return,
                }
            }
            Kind::Package(package) => {
                let parents = self
                    .parents
                    .entry(spelling(package.name).to_owned())
                    .or_default();
                return parents.extend(package.parent.map(|parent| spelling(parent).to_owned()));
            }
            Kind::Other(operands) if operands.len() == 1 => {
                let module = spelling(tree[id].span).strip_prefix("require ");
                return self
                    .modules
                    .extend(module.map(|module| module.trim().to_owned()));
            }
            _ => return,
        };
        let package = self.package_at(text, offset).to_owned();
        self.parents
            .entry(package)
            .or_default()
            .extend(words(tree, text, parents));
    }
}

fn variable(tree: &Tree, id: Id) -> Option<(Sigil, Span)> {
    match tree[id].kind {
        Kind::Variable(sigil, name) => Some((sigil, name)),
        Kind::Declaration(_, inner) => variable(tree, inner),
        _ => None,
    }
}

fn words(tree: &Tree, text: &str, ids: &[Id]) -> impl Iterator<Item = String> {
    ids.iter().filter_map(|&id| tree.literal(text, id))
}

fn package_changes(tree: &Tree) -> Vec<(usize, Option<Span>)> {
    let mut extents = Vec::new();
    for (_, block) in tree.nodes() {
        let Kind::Block(statements) = &block.kind else {
            continue;
        };
        for statement in statements.iter().map(|&id| &tree[id]) {
            if let Kind::Package(package) = &statement.kind {
                let end = if package.body.is_some() {
                    statement.span.end()
                } else {
                    block.span.end()
                };
                extents.push((statement.span.start(), end, Some(package.name)));
            }
        }
    }
    extents.sort_unstable();
    let (mut changes, mut open) = (Vec::new(), Vec::<(usize, Option<Span>)>::new());
    for (start, end, name) in extents.into_iter().chain([(usize::MAX, usize::MAX, None)]) {
        while let Some((end, _)) = open.pop_if(|extent| extent.0 <= start) {
            changes.push((end, open.last().and_then(|outer| outer.1)));
        }
        changes.push((start, name));
        open.push((end, name));
    }
    changes
}
