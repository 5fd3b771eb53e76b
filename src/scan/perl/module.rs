//! One parsed file, with its names in order.

use rustc_hash::{FxHashMap, FxHashSet};

use super::functions::short;
use crate::perl::{Callee, Definition, File, Id, Kind};

pub(super) struct Module {
    pub file: File,
    /// By their names without a package, each with its full name.
    pub definitions: FxHashMap<String, Vec<(String, Definition)>>,
    /// The calls and the references of each name, without its package.
    pub uses: FxHashMap<String, Vec<Id>>,
    /// The calls of code that an expression gives.
    pub computed_calls: Vec<Id>,
    /// The names that subs and references to subs are given.
    pub names: FxHashMap<Id, Vec<String>>,
    /// The code that `%SIG` hands errors and warnings to.
    pub hooks: FxHashSet<Id>,
}

impl Module {
    pub fn new(file: File) -> Self {
        let mut module = Self {
            definitions: FxHashMap::default(),
            uses: FxHashMap::default(),
            computed_calls: Vec::new(),
            names: FxHashMap::default(),
            hooks: FxHashSet::default(),
            file,
        };
        module.note_definitions();
        module.note_uses();
        module
    }

    fn note_definitions(&mut self) {
        for (name, definition) in std::mem::take(&mut self.file.outline.definitions) {
            if let Definition::Sub(id) | Definition::Alias(id) = definition {
                self.names
                    .entry(id)
                    .or_default()
                    .push(short(&name).to_owned());
            }
            self.definitions
                .entry(short(&name).to_owned())
                .or_default()
                .push((name, definition));
        }
    }

    fn note_uses(&mut self) {
        let file = &self.file;
        for (id, node) in file.tree.nodes() {
            let name = match &node.kind {
                Kind::Call(call) if matches!(call.callee, Callee::Computed(_)) => {
                    self.computed_calls.push(id);
                    continue;
                }
                Kind::Assignment { target, value, .. } => {
                    let target = file.spelling(file.tree[*target].span);
                    if target.contains("SIG")
                        && (target.contains("__DIE__") || target.contains("__WARN__"))
                    {
                        self.hooks.insert(*value);
                    }
                    continue;
                }
                Kind::Call(call) => short(file.spelling(call.name)),
                Kind::SubReference(name) => short(file.spelling(*name)),
                _ => continue,
            };
            match self.uses.get_mut(name) {
                Some(uses) => uses.push(id),
                None => drop(self.uses.insert(name.to_owned(), vec![id])),
            }
        }
    }

    pub fn uses_of(&self, name: &str) -> &[Id] {
        self.uses.get(name).map_or(&[], Vec::as_slice)
    }
}
