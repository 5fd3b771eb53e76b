//! Who calls what: the calls of the diagnostic functions, and the callers of a sub.

use std::sync::{Arc, Mutex, OnceLock};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::functions::Shape;
use super::program::{Program, Spot, Target};
use super::trace::{Diagnostic, Tracer};
use crate::perl::{Callee, Definition, Kind};
use crate::project::Function;

/// A call on an unknown object is not guessed to be of any of more subs than this.
const MOST_NAMESAKES: usize = 64;

/// A place that names a sub.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Use {
    Call(Spot),
    /// A call that has its name, on an object or from a module that cannot be told.
    PossibleCall(Spot),
    /// It is handed to `%SIG`, to be called with errors that are raised elsewhere.
    Hook(Spot),
    /// A reference whose calls cannot be found.
    Escape(Spot),
}

type UsesBySub = FxHashMap<Spot, Vec<Use>>;

pub(super) struct Calls<'p> {
    pub program: &'p Program<'p>,
    /// What each call through a reference may call.
    computed: FxHashMap<Spot, Vec<Target>>,
    /// The same from the other end.
    computed_callers: FxHashMap<Spot, Vec<Spot>>,
    /// The references that those calls go through.
    followed: FxHashSet<Spot>,
    by_name: Mutex<FxHashMap<String, Arc<OnceLock<UsesBySub>>>>,
}

impl<'p> Calls<'p> {
    pub fn new(program: &'p Program<'p>) -> Self {
        let of_file = |&file: &usize| {
            let mut tracer = Tracer::new(program);
            let calls = program
                .module(file)
                .computed_calls
                .iter()
                .map(move |&id| Spot { file, id });
            calls.map(move |call| (call, tracer.callees(call)))
        };
        let found: Vec<_> = program.loud.par_iter().flat_map_iter(of_file).collect();
        let mut calls = Self {
            program,
            computed: FxHashMap::default(),
            computed_callers: FxHashMap::default(),
            followed: FxHashSet::default(),
            by_name: Mutex::default(),
        };
        for (call, callees) in found {
            for (reference, target) in callees {
                if let Target::Sub(sub) = target {
                    calls.computed_callers.entry(sub).or_default().push(call);
                }
                calls.followed.insert(reference);
                calls.computed.entry(call).or_default().push(target);
            }
        }
        calls
    }

    /// The calls of the functions of the settings, and the references to them, by file.
    pub fn diagnostic_uses(&self) -> Vec<Vec<Spot>> {
        let functions = self.program.functions;
        let mut names = FxHashSet::default();
        for &file in &self.program.loud {
            let module = self.program.module(file);
            names.extend(module.uses.keys().filter(|name| functions.knows(name)));
            let aliases = module.names.iter().filter(|&(&id, _)| {
                matches!(module.file.tree[id].kind, Kind::SubReference(_))
                    && !self.diagnostics(Spot { file, id }).is_empty()
            });
            names.extend(aliases.flat_map(|(_, names)| names));
        }
        let mut spots: Vec<_> = names
            .into_iter()
            .flat_map(|name| self.spots_of(name))
            .collect();
        spots.extend(self.computed.keys());
        spots.sort_unstable();
        spots
            .chunk_by(|a, b| a.file == b.file)
            .map(<[_]>::to_vec)
            .collect()
    }

    fn spots_of(&self, name: &str) -> impl Iterator<Item = Spot> {
        let of_file = move |&file: &usize| {
            self.program
                .module(file)
                .uses_of(name)
                .iter()
                .map(move |&id| Spot { file, id })
        };
        self.program.files_with(name).iter().flat_map(of_file)
    }

    /// What a call or a reference is as a use of the functions of the settings.
    pub fn diagnostics(&self, spot: Spot) -> Vec<Diagnostic<'p>> {
        let file = self.program.file(spot.file);
        let call = file.tree.call(spot.id);
        let is_method = call.is_some_and(|call| call.callee == Callee::Method);
        let arguments = call
            .and_then(|call| call.arguments.get(usize::from(is_method)..))
            .unwrap_or_default();
        let shape = Shape {
            file,
            is_method,
            arguments,
        };
        let targets = self
            .computed
            .get(&spot)
            .cloned()
            .unwrap_or_else(|| self.program.targets(spot));
        let is_class_open =
            is_method && targets.len() == 1 && self.may_be_of_the_project(spot, Callee::Method);
        let listed = self.program.functions;
        let function = |target: &Target| match target {
            Target::Named(name) if is_class_open => {
                (listed.find(name, shape)).or_else(|| listed.find_in_any_class(name, shape))
            }
            Target::Named(name) => listed.find(name, shape),
            _ => None,
        };
        let mut functions: Vec<&Function> = targets.iter().filter_map(function).collect();
        functions.dedup();
        functions
            .into_iter()
            .map(|function| Diagnostic {
                call: spot,
                function,
                arguments,
            })
            .collect()
    }

    /// Whether the settings have the last word on a call, whatever the sub that it names does.
    pub fn is_settled(&self, call: Spot) -> bool {
        self.diagnostics(call)
            .iter()
            .any(|diagnostic| !diagnostic.function.fallback)
    }

    /// Whether a call has a string among its arguments.
    pub fn has_string(&self, call: Spot) -> bool {
        let file = self.program.file(call.file);
        let mut arguments = file
            .tree
            .call(call.id)
            .into_iter()
            .flat_map(|call| &call.arguments);
        arguments.any(|&id| {
            file.tree
                .descendants(id)
                .any(|(_, node)| matches!(node.kind, Kind::String(_)))
        })
    }

    /// Whether the settings list a sub, so that each of its calls has a row of its own.
    pub fn is_listed(&self, sub: Spot) -> bool {
        let file = self.program.file(sub.file);
        let Kind::Sub(definition) = &file.tree[sub.id].kind else {
            return false;
        };
        definition
            .name
            .is_some_and(|name| self.program.functions.settles(&file.qualify(name)))
    }

    /// What a reference to a sub is, unless its calls are found under another name or through it.
    pub fn use_of_reference(&self, spot: Spot) -> Option<Use> {
        let module = self.program.module(spot.file);
        if module.hooks.contains(&spot.id) {
            return Some(Use::Hook(spot));
        }
        (!module.names.contains_key(&spot.id) && !self.followed.contains(&spot))
            .then_some(Use::Escape(spot))
    }

    pub fn names_of(&self, spot: Spot) -> &'p [String] {
        self.program
            .module(spot.file)
            .names
            .get(&spot.id)
            .map_or(&[], Vec::as_slice)
    }

    /// The calls of a sub, if no other code can call it: by custom, its name starts with `_`.
    pub fn all_calls_of(&self, sub: Spot) -> Option<Vec<Spot>> {
        let names = self.names_of(sub);
        if names.is_empty() || !names.iter().all(|name| name.starts_with('_')) {
            return None;
        }
        let call = |found| match found {
            Use::Call(call) => Some(call),
            _ => None,
        };
        self.uses_of(sub).into_iter().map(call).collect()
    }

    /// In order.
    pub fn uses_of(&self, sub: Spot) -> Vec<Use> {
        let computed = self.computed_callers.get(&sub).into_iter().flatten();
        let mut uses: Vec<_> = computed.map(|&call| Use::Call(call)).collect();
        uses.extend(
            self.use_of_reference(sub)
                .filter(|it| matches!(it, Use::Hook(_))),
        );
        let (mut names, mut next) = (Vec::from_iter(self.names_of(sub)), 0);
        while let Some(&name) = names.get(next) {
            next += 1;
            let cell = Arc::clone(
                self.by_name
                    .lock()
                    .expect("no holder panics")
                    .entry(name.clone())
                    .or_default(),
            );
            for &found in cell
                .get_or_init(|| self.sort_uses(name))
                .get(&sub)
                .into_iter()
                .flatten()
            {
                let Use::Escape(reference) = found else {
                    uses.push(found);
                    continue;
                };
                uses.extend(self.use_of_reference(reference));
                let aliases: Vec<_> = self
                    .names_of(reference)
                    .iter()
                    .filter(|alias| !names.contains(alias))
                    .collect();
                names.extend(aliases);
            }
        }
        uses.sort_unstable();
        uses.dedup();
        uses
    }

    /// The uses of a name, by the sub that each stands for. Every reference is still an escape.
    fn sort_uses(&self, name: &str) -> UsesBySub {
        let program = self.program;
        let namesakes = program.files_with(name).iter().flat_map(|&file| {
            let definitions = program
                .module(file)
                .definitions
                .get(name)
                .into_iter()
                .flatten();
            definitions.flat_map(move |&(_, definition)| match definition {
                Definition::Sub(id) | Definition::Alias(id) => {
                    subs(program.targets(Spot { file, id }))
                }
                Definition::Constant(_) => Vec::new(),
            })
        });
        let (namesakes, mut uses) = (Vec::from_iter(namesakes), UsesBySub::default());
        for spot in self.spots_of(name) {
            let file = program.file(spot.file);
            let sure = subs(program.targets(spot));
            let (found, subs) = match file.tree.call(spot.id) {
                None => (Use::Escape(spot), &sure),
                Some(_) if !sure.is_empty() => (Use::Call(spot), &sure),
                Some(call) if !self.may_be_of_the_project(spot, call.callee) => continue,
                Some(_) if namesakes.len() == 1 => (Use::Call(spot), &namesakes),
                Some(_) if namesakes.len() > MOST_NAMESAKES => continue,
                Some(_) => (Use::PossibleCall(spot), &namesakes),
            };
            subs.iter()
                .for_each(|&sub| uses.entry(sub).or_default().push(found));
        }
        uses
    }

    /// Whether a call whose sub was not found could still be of one in the project.
    fn may_be_of_the_project(&self, spot: Spot, callee: Callee) -> bool {
        let file = self.program.file(spot.file);
        let Some(call) = file.tree.call(spot.id) else {
            return false;
        };
        let name = file.spelling(call.name);
        match callee {
            Callee::Function => !name.contains("::") && !self.program.functions.knows(name),
            Callee::Method => {
                let invocant = call
                    .arguments
                    .first()
                    .and_then(|&invocant| file.tree.call(invocant));
                !name.contains("::")
                    && invocant.is_none_or(|class| class.callee != Callee::Bareword)
            }
            _ => false,
        }
    }
}

fn subs(targets: Vec<Target>) -> Vec<Spot> {
    let sub = |target| match target {
        Target::Sub(sub) => Some(sub),
        _ => None,
    };
    targets.into_iter().filter_map(sub).collect()
}
